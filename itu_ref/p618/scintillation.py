"""P.618 §2.4.1: tropospheric scintillation, from 5° up (4° in edition 8)."""

from .. import p453
from ..vocabulary import naming
from .base import EVERY, HELD, LINK, OURS, P618, REPAIRED, SINCE_11, in_every

s = P618.section("scintillation", "Tropospheric scintillation", "§2.4.1", LINK, p453.wet.s, editions=EVERY)
s.symbol("D", "m", "diameter of the antenna", "> 0", (0.3, 15), name=naming.DIAMETER)
s.symbol("eta", "1", "efficiency of the antenna", "(0, 1]", (0.4, 0.8), name=naming.EFFICIENCY, default="0.5")
s.symbol("sigma_ref", "dB", "reference standard deviation", ">= 0", (0.004, 0.018))
s.symbol("L", "m", "effective path through the turbulence", "> 0", (1000, 11000))
s.symbol("D_eff", "m", "effective diameter of the antenna", "> 0", (0.2, 10))
s.symbol("x", "1", "size of the antenna against the Fresnel zone", "> 0", (0.001, 3))
s.symbol("g", "1", "antenna averaging factor", ">= 0", (0.1, 1), tex="g(x)")
s.symbol("sigma", "dB", "standard deviation of the signal", ">= 0", (0.02, 1))
s.symbol("a_p", "1", "factor for the percentage of time", "", (0, 7), tex="a(p)")
s.constant("h_L", "1000", "m", "height of the turbulent layer")

eq35 = s.equation(in_every("21", "35", "40", "42"), "Reference standard deviation",
    "sigma_ref = 3.6e-3[dB] + 1e-4[dB/N]*N_wet")
eq36 = s.equation(in_every("22", "36", "41", "43"), "Effective path length",
    "L = 2*h_L/(sqrt(sind(theta)**2 + 2.35e-4) + sind(theta))", source=REPAIRED)
eq37 = s.equation(in_every("23", "37", "42", "44"), "Effective diameter", "D_eff = sqrt(eta)*D")
eq38 = s.equation(in_every("24", "38", "43", "45"), "Antenna averaging factor",
    "g = sqrt(3.86*(x**2 + 1)**(11/12)*sin(11/6*atan(1/x)) - 7.08*x**(5/6))", source=REPAIRED,
    limits=[s.limit("x <= 7.0", "the radicand turns negative")])
eq38a = s.equation(in_every("x", "38a", "43a", "46"), "Size of the antenna", "x = 1.22[1/(m*GHz)]*D_eff**2*(f/L)")
averaging = s.equation("g", "No fade with so large an antenna", "g = cases((0, x >= 7.0), averaged)",
    parts={"averaged": eq38}, source=OURS)
eq39 = s.equation(in_every("25", "39", "44", "47"), "Standard deviation",
                  "sigma = sigma_ref*(f/1[GHz])**(7/12)*(g/sind(theta)**1.2)")
percentages = s.limit("0.01[percent] <= p <= 50[percent]")
eq40 = s.equation(in_every("26", "40", "45", "48"), "Factor for the percentage of time",
    "a_p = -0.061*log10(p)**3 + 0.072*log10(p)**2 - 1.71*log10(p) + 3.0", fit=True, limits=[percentages])
eq41 = s.equation(in_every("27", "41", "46", "49"), "Fade depth", "A_s = a_p*sigma")

OLD_BAND, BAND = "4[GHz] <= f <= 20[GHz]", "4[GHz] <= f <= 55[GHz]"
path_limits = [
    s.limit(OLD_BAND, editions=(8, 11, 12, 13)),
    s.limit(BAND, editions=(14,)),
    s.limit("theta >= 4[deg]", "use p618.low_angle_fade below", editions=(8,)),
    s.limit("theta >= 5[deg]", "use p618.low_angle_fade below", editions=SINCE_11),
]
WEATHER = "t H P"
_STEPS = (*p453.wet.FROM_WEATHER, p453.wet.from_map, eq35, eq36, eq37, eq38a, averaging, eq39)
_NOTE = "The wet refractivity may instead come from temperature and humidity, or from the map."
scintillation_sigma = s.method(
    "scintillation_sigma", "Standard deviation of scintillation", "f theta D eta N_wet", *_STEPS,
    optional=f"{WEATHER} phi lon", limits=path_limits, note=_NOTE,
    rises_with="wet_refractivity", falls_with="elevation diameter efficiency",
)
scintillation_fade = s.method(
    "scintillation_fade", "Scintillation fade", "f theta p D eta N_wet", *_STEPS, eq40, eq41,
    optional=f"{WEATHER} phi lon", limits=[*path_limits, percentages], note=_NOTE,
    rises_with="wet_refractivity", falls_with="elevation p diameter efficiency",
)
s.function("A_s(theta)", scintillation_fade)

s.symbol("A", "dB", "margin for scintillation", ">= 0", (0.1, 2), name="attenuation")
s.symbol("u", "1", "natural logarithm of the percentage", "", (-7, 1.6))
s.symbol("p_trop", "%", "percentage of time for which tropospheric scintillation exceeds the margin", "[0, 100]",
         (0.01, 50), name="tropospheric_percent")
s.symbol("p_ion", "%", "percentage of time for which ionospheric scintillation exceeds it, as by P.531", "[0, 100]",
         (0, 1), name="ionospheric_percent", default="0")
s.symbol("p_sum", "%", "percentage of time for which scintillation exceeds the margin")
s.function("a_p(p)", eq40)
inverse = s.equation("p_trop", "Percentage of time above a margin",
                     """p_trop = cases((0, A >= sigma*a_p(1e-12[percent])),
    1[percent]*exp(root(sigma*a_p(1[percent]*exp(u)) - A, u, ln(1e-12), ln(100))))""", source=OURS)
combined = s.equation("p_sum", "With ionospheric scintillation", "p_sum = p_trop + p_ion", source=OURS, clause="§2.4")
scintillation_exceedance_probability = s.method(
    "scintillation_exceedance_probability", "Percentage of time for which scintillation exceeds a margin",
    "f theta A D eta N_wet p_ion", *_STEPS, inverse, combined, optional=f"{WEATHER} phi lon",
    limits=[*path_limits, s.limit("sigma == 0 or 0.01[percent] <= p_trop <= 50[percent]")], editions=HELD,
    note="§2.4 adds the percentages for which the troposphere and the ionosphere each exceed the margin.",
    rises_with="wet_refractivity ionospheric_percent", falls_with="elevation attenuation",
)
