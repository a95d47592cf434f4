"""P.1621 §5.1.3: the isoplanatic angle."""

from . import profile
from .base import BAND, ONE_WITNESS, P1621, UNCHANGED
from .profile import OPTIONS, PATH, path_limits

s = P1621.section("isoplanatic", "Isoplanatic angle", "§5.1.3", profile.s)
s.symbol("theta_0", "rad", "isoplanatic angle", "> 0", (1e-6, 1e-4), name="isoplanatic_angle")
s.symbol("C_wind", "m^2", "wind term of the weighted profile", "", (1e-7, 2e-6), tex=r"C'_{\mathrm{wind}}")
s.symbol("C_height", "m^2", "height term of the weighted profile", "", (1e-8, 1e-7), tex=r"C'_{\mathrm{height}}")
s.symbol("C_turb", "m^2", "surface term of the weighted profile", "", (1e-10, 1e-7), tex=r"C'_{\mathrm{turb}}")

eq14a = s.equation("14a", "Isoplanatic angle, traditional form",
    "theta_0 = (2.914*k**2*secd(zeta)**(8/3)*integral(C_n2(h)*h**(5/3), h, h_0, Z))**(-3/5)",
    limits=path_limits, source={2: UNCHANGED})
eq14b = s.equation("14b", "Isoplanatic angle",
    "theta_0 = 3.663e-9[(m/um)**1.2]*lam**1.2*sind(theta)**1.6/integral(C_n2(h)*h**(5/3), h, h_0, Z)**0.6",
    limits=[BAND, *path_limits], source={2: UNCHANGED})

low_station, high_elevation = s.limit("h_0 <= 5000[m]"), s.limit("theta >= 45[deg]")
eq15 = s.equation("15", "Wind term",
    "C_wind = 8.148e-10*v_rms**2*(0.002*(1 - exp(0.0018*h_0**1.014 - 9)) + 2.0043)",
    fit=True, limits=[low_station], source=ONE_WITNESS)
eq16 = s.equation("16", "Height term",
    "C_height = -7.0236e-23*h_0**4 + 1.5015e-18*h_0**3 - 8.9834e-15*h_0**2 + 2.3855e-12*h_0 + 9.6181e-8",
    fit=True, limits=[low_station], source=ONE_WITNESS)
eq17 = s.equation("17", "Surface term", "C_turb = 3.3e5*C_0*exp(-0.000222*h_0**1.45)",
    fit=True, limits=[low_station], source=ONE_WITNESS)
eq18 = s.equation("18", "Isoplanatic angle, approximated",
    "theta_0 = 3.663e-9[(m/um)**1.2]*lam**1.2*sind(theta)**1.6/(C_wind + C_height + C_turb)**0.6",
    limits=[BAND, high_elevation], source=ONE_WITNESS)

isoplanatic_angle = s.method(
    "isoplanatic_angle", "Isoplanatic angle", f"lam theta {PATH}", eq14b, optional=OPTIONS, limits=eq14b.limits,
    rises_with="wavelength elevation antenna_height", falls_with="rms_wind ground_cn2",
)
isoplanatic_angle_approx = s.method(
    "isoplanatic_angle_approx", "Isoplanatic angle, approximated", "lam theta h_0 v_rms C_0", eq15, eq16, eq17, eq18,
    limits=[*eq18.limits, low_station],
    rises_with="wavelength elevation antenna_height", falls_with="rms_wind ground_cn2",
)
