"""P.1622 §4.1: scintillation on the uplink and the downlink."""

from ..core.records import Provenance
from ..core.runtime.procedure import Equation, Method
from ..p1621 import profile
from ..p1621.base import BAND
from ..p1621.profile import OPTIONS, PATH, path_limits
from ..vocabulary import naming
from .base import FROM_H0, P1622

s = P1622.section("scintillation", "Optical scintillation", "Annex 1 §4.1", profile.s)
s.symbol("D", "m", "diameter of the earth station's aperture", "> 0", (0.02, 2), name=naming.DIAMETER)
s.symbol("var_ln", "Np^2", "variance of the log irradiance", ">= 0", (0.01, 1), tex=r"\sigma^2_{\ln N}")
s.symbol("var_dB", "dB^2", "variance of the irradiance in decibels", ">= 0", (0.2, 20), tex=r"\sigma^2_{\mathrm{dB}N}")
s.symbol("var_up", "Np^2", "variance of the log irradiance on the uplink", tex=r"\sigma^2_{E-s}")
s.symbol("var_down", "Np^2", "variance of the log irradiance on the downlink", tex=r"\sigma^2_{s-E}")
s.symbol("var_down_dB", "dB^2", "variance of the downlink's irradiance in decibels", tex=r"\sigma^2_{s-E,\mathrm{dB}}")
s.symbol("z_0", "m", "scale height of the turbulence", "> 0", (2000, 12000), name="scale_height")
s.symbol("A", "1", "aperture-averaging factor", "[0, 1]", (0.01, 1))

limits = [BAND, *path_limits]
SATURATED = "the theory is for weak turbulence; real scintillation saturates, and is then less than this"
weak = {"Np": s.caution("var_ln <= 1[Np**2]", SATURATED), "dB": s.caution("var_dB <= (10[dB]/ln(10))**2", SATURATED)}
eq4a = s.equation("4a", "Variance of the log irradiance, traditional form",
    "var_ln = 2.253*k**(7/6)*secd(zeta)**(11/6)*integral(C_n2(h)*h**(5/6), h, h_0, Z)",
    limits=[*path_limits, weak["Np"]])
eq4b = s.equation("4b", "Variance of the log irradiance", """var_ln =
    1.924e8[(um/m)**(7/6)]*integral(C_n2(h)*(h - h_0)**(5/6), h, h_0, Z)/(lam**(7/6)*sind(theta)**(11/6))""",
    limits=[*limits, weak["Np"]], source=FROM_H0)
in_decibels = s.equation("4c_left", "From nepers to decibels", "var_dB = (10[dB/Np]/ln(10))**2*var_ln")
eq4c = s.equation("4c", "Variance in decibels", """var_dB =
    3.622e9[dB**2*(um/m)**(7/6)]*integral(C_n2(h)*(h - h_0)**(5/6), h, h_0, Z)/(lam**(7/6)*sind(theta)**(11/6))""",
    limits=[*limits, weak["dB"]], source=FROM_H0)

COLUMNS = "np2_21 [Np^2], db2_21 [dB^2], np2_30 [Np^2], db2_30 [dB^2]"
table2 = s.table(
    "table2", "Examples at 75°, 5.5 m above ground, for r.m.s. winds of 21 and 30 m/s",
    f"frequency [THz], wavelength [um], {COLUMNS}",
    """
    563.9  0.532  0.23  4.41  0.36  6.88
    352.9  0.850  0.14  2.58  0.21  3.98
    282.0  1.064  0.10  1.93  0.16  3.12
    193.5  1.55   0.07  1.29  0.10  1.93
    """,
)
table2_english = s.table(
    "table2_english", "The same examples in the English text", f"wavelength [um], {COLUMNS}",
    "0.532 0.23 4.35 - 6.84; 0.850 0.13 2.52 - -; 1.064 0.10 1.94 - -; 1.55 0.07 1.25 - -",
    Provenance("secondary", "third-party quotations of the English text"),
)

eq5 = s.equation("5", "Uplink", "var_up = var_ln")
eq6 = s.equation("6", "Scale height of the turbulence",
    "z_0 = (integral(C_n2(h)*h**2, h, h_0, Z)/integral(C_n2(h)*h**(5/6), h, h_0, Z))**(6/7)", limits=path_limits)
eq7 = s.equation("7", "Aperture-averaging factor",
    "A = 1/(1 + 1.1e7[(um/m)**(7/6)]*(D**2*sind(theta)/(z_0*lam))**(7/6))")
MISSING = Provenance("secondary", "missing from our copy; third parties give it, and it follows from the prose")
eq8 = s.equation("8", "Downlink", "var_down = A*var_ln", source=MISSING)
eq8_db = s.equation("8_dB", "Downlink, in decibels", "var_down_dB = A*var_dB",
    source=Provenance("inferred", "(8) applied to (4c)"))


def _method(name: str, title: str, *steps: Equation, rises_with: str = "rms_wind ground_cn2",
            falls_with: str = "wavelength elevation antenna_height") -> Method:
    aperture = "D" if eq7 in steps else ""
    return s.method(name, title, f"lam theta {aperture} {PATH}", *steps, optional=OPTIONS,
                    limits=[*limits, *weak.values()], rises_with=rises_with, falls_with=falls_with)


log_irradiance_variance = _method("log_irradiance_variance", "Variance of the log irradiance", eq4b)
log_irradiance_variance_traditional = _method(
    "log_irradiance_variance_traditional", "Variance of the log irradiance by (4a), which gives Table 2",
    profile.wavenumber, profile.zenith, eq4a,
)
uplink_scintillation = _method("uplink_scintillation", "Scintillation on the uplink", eq4b, eq5)
uplink_scintillation_db = _method("uplink_scintillation_db", "Scintillation on the uplink, in dB²", eq4c)
aperture_averaging_factor = _method("aperture_averaging_factor", "Aperture-averaging factor", eq6, eq7,
                                    rises_with="wavelength", falls_with="diameter elevation")
downlink_scintillation = _method("downlink_scintillation", "Scintillation on the downlink", eq4b, eq6, eq7, eq8,
                                 falls_with="diameter elevation")
downlink_scintillation_db = _method(
    "downlink_scintillation_db", "Scintillation on the downlink, in dB²", eq4c, eq6, eq7, eq8_db,
    falls_with="diameter elevation",
)
turbulence_scale_height = s.method(
    "turbulence_scale_height", "Scale height of the turbulence", PATH, eq6, optional=OPTIONS, limits=path_limits,
    rises_with="rms_wind", falls_with="ground_cn2",
)
