"""P.1622 §4.2 and §4.3: angle of arrival and beam wander."""

from ..p1621 import profile
from ..p1621.profile import OPTIONS, PATH, path_limits
from ..vocabulary import naming
from .base import FROM_H0, P1622

s = P1622.section("wander", "Angle of arrival and beam wander", "Annex 1 §4.2-4.3", profile.s)
s.symbol("D_R", "m", "diameter of the receiving aperture", "> 0", (0.02, 2), name=naming.DIAMETER)
s.symbol("D_T", "m", "diameter of the transmitting aperture", "> 0", (0.02, 2), name=naming.DIAMETER)
s.symbol("L", "km", "distance from the earth station to the satellite", "> 0", (400, 40000), name="distance")
s.symbol("zeta_C", "m^(1/3)", "integrated profile", ">= 0", (1e-13, 1e-11), name="integrated_cn2", tex=r"\zeta")
s.symbol("var_beta", "rad^2", "variance of the angle of arrival", tex=r"\sigma^2_{\beta}")
s.symbol("sigma_rc", "m", "r.m.s. displacement of the beam", ">= 0", (1, 200))
s.symbol("sigma_wc", "rad", "r.m.s. angle of the beam's wander", tex=r"\sigma_{\omega c}")

eq9 = s.equation("9", "Integrated profile", "zeta_C = integral(C_n2(h), h, h_0, Z)", limits=path_limits)
eq10 = s.equation("10", "Variance of the angle of arrival", "var_beta = 2.914*zeta_C*D_R**(-1/3)/sind(theta)",
    limits=[s.limit("theta >= 45[deg]", clause="Annex 1 §4.2")])
eq11a = s.equation("11a", "Beam wander as a distance",
    "sigma_rc = 2080[m/km]*L*sqrt(integral(C_n2(h), h, h_0, Z)/(D_T**(1/3)*sind(theta)))",
    limits=path_limits, source=FROM_H0)
as_angle = s.equation("11b_left", "From distance to angle", "sigma_wc = sigma_rc/(L*1e3[m/km])")
eq11b = s.equation("11b", "Beam wander as an angle",
    "sigma_wc = 2.08*sqrt(integral(C_n2(h), h, h_0, Z)/(D_T**(1/3)*sind(theta)))", limits=path_limits)

integrated_turbulence = s.method(
    "integrated_turbulence", "Integrated profile", PATH, eq9, optional=OPTIONS, limits=path_limits,
    rises_with="rms_wind ground_cn2", falls_with="antenna_height",
)
angle_of_arrival_variance = s.method(
    "angle_of_arrival_variance", "Variance of the angle of arrival", f"D_R theta {PATH}", eq9, eq10,
    optional=f"zeta_C {OPTIONS}", limits=[*eq10.limits, *path_limits],
    rises_with="rms_wind ground_cn2", falls_with="diameter elevation antenna_height",
)
beam_wander_distance = s.method(
    "beam_wander_distance", "Beam wander as a distance", f"L D_T theta {PATH}", eq11a,
    optional=OPTIONS, limits=path_limits,
    rises_with="distance rms_wind ground_cn2", falls_with="diameter elevation antenna_height",
)
beam_wander_angle = s.method(
    "beam_wander_angle", "Beam wander as an angle", f"D_T theta {PATH}", eq11b, optional=OPTIONS, limits=path_limits,
    rises_with="rms_wind ground_cn2", falls_with="diameter elevation antenna_height",
)
