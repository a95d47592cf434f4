"""P.1621 §5.1.2: the coherence length."""

from . import profile
from .base import BAND, ONE_WITNESS, P1621, UNCHANGED
from .profile import OPTIONS, PATH, path_limits

s = P1621.section("coherence", "Coherence length", "§5.1.2", profile.s)
s.symbol("r_0", "m", "coherence length")
s.symbol("C_wind", "m^(1/3)", "wind term of the integrated profile", "", (1e-14, 5e-13))
s.symbol("C_height", "m^(1/3)", "height term of the integrated profile", "", (1e-14, 4e-13))
s.symbol("C_turb", "m^(1/3)", "surface term of the integrated profile", "", (1e-14, 1e-11))
s.symbol("C_sum", "m^(1/3)", "integrated profile", tex=r"\int_{h_0}^{Z} C_n^2(h)\,\mathrm{d}h")

eq8a = s.equation("8a", "Coherence length, traditional form",
    "r_0 = (0.423*k**2*secd(zeta)*integral(C_n2(h), h, h_0, Z))**(-3/5)", limits=path_limits, source={2: UNCHANGED})
eq8b = s.equation("8b", "Coherence length",
    "r_0 = 1.1654e-8[(m/um)**1.2]*lam**1.2*sind(theta)**0.6/integral(C_n2(h), h, h_0, Z)**0.6",
    limits=[BAND, *path_limits], source={2: UNCHANGED})

low_station, high_elevation = s.limit("h_0 <= 5000[m]"), s.limit("theta >= 45[deg]")
eq9 = s.equation("9", "Wind term",
    "C_wind = (8.148e-17*v_rms**2)*(0.0026*(1 - exp(0.001*h_0**1.055 - 5)) + 3.587369)",
    fit=True, limits=[low_station], source=ONE_WITNESS)
eq10 = s.equation("10", "Height term",
    "C_height = -6.5594e-19[m**(1/3)] + 4.05e-13[m**(1/3)]*exp(-h_0/1500[m])", limits=[low_station], source=ONE_WITNESS)
eq11 = s.equation("11", "Surface term",
    "C_turb = -C_0*(1.383899e-85[m] - 100[m]*exp(-h_0/100[m]))", limits=[low_station], source=ONE_WITNESS)
eq12 = s.equation("12", "Integrated profile, approximated", "C_sum ≈ C_wind + C_height + C_turb")
eq13 = s.equation("13", "Coherence length, approximated",
    "r_0 = 1.1654e-8[(m/um)**1.2]*lam**1.2*sind(theta)**0.6/(C_wind + C_height + C_turb)**0.6",
    limits=[BAND, high_elevation])
profile.s.function("r_fit(lam, theta, C_wind, C_height, C_turb)", eq13)  # to get the integral back from a known r_0

coherence_length = s.method(
    "coherence_length", "Coherence length", f"lam theta {PATH}", eq8b, optional=OPTIONS, limits=eq8b.limits,
    rises_with="wavelength elevation antenna_height", falls_with="rms_wind ground_cn2",
)
integrated_turbulence_approx = s.method(
    "integrated_turbulence_approx", "Integrated profile, approximated", "h_0 v_rms C_0", eq9, eq10, eq11, eq12,
    limits=[low_station],
    rises_with="rms_wind ground_cn2", falls_with="antenna_height",
)
coherence_length_approx = s.method(
    "coherence_length_approx", "Coherence length, approximated", "lam theta h_0 v_rms C_0", eq9, eq10, eq11, eq13,
    limits=[*eq13.limits, low_station],
    rises_with="wavelength elevation antenna_height", falls_with="rms_wind ground_cn2",
)
