"""P.1623 §3.2: fade slope, the rate at which attenuation changes."""

from ..core.records import Provenance
from .base import FADE, P1623

s = P1623.section("slope", "Fade slope", "§3.2", FADE)
s.symbol("zeta", "dB/s", "fade slope; positive while the fade deepens", "", (-0.2, 0.2), name="slope")
s.symbol("f_B", "Hz", "3 dB cut-off of the low-pass filter that removes scintillation", "> 0", (0.005, 1),
         name="cutoff_frequency")
s.symbol("Delta_t", "s", "interval over which the slope is taken", "> 0", (2, 200), name="interval", tex=r"\Delta t")
s.symbol("s", "1/s^(1/2)", "factor for the climate; the default is an average for Europe and the USA, from 10° to 50°",
         "> 0", (0.005, 0.02), name="climate_factor", default="0.01")
s.symbol("F", "1/s^(1/2)", "factor for the filter and the interval", "> 0", (0.3, 2), tex=r"F(f_B, \Delta t)")
s.symbol("sigma_zeta", "dB/s", "standard deviation of the slope at that attenuation", "> 0", (0.02, 0.3),
         name="slope_deviation", tex=r"\sigma_\zeta")
s.symbol("p_zeta", "s/dB", "probability density of the slope", ">= 0", tex=r"p(\zeta \mid A)")
s.symbol("P_zeta", "1", "probability that the slope is exceeded", "[0, 1]", tex=r"P(\zeta \mid A)")
s.symbol("P_size", "1", "probability that the slope's size is exceeded, in either direction", "[0, 1]",
         tex=r"P(\lvert\zeta\rvert \mid A)")
s.constant("b", "2.3", "1", "exponent that joins the filter's limit to the interval's")

eq18 = s.equation("18", "Factor for the filter and the interval",
    "F = 2*pi/sqrt(1[s]*((f_B/1[Hz])**-b + (2*Delta_t/1[s])**b)**(1/b))",
    source=Provenance("secondary", "ITU-Rpy, and one case of ITU's workbook; the two share a slip in (20), so they "
                      "count as one witness to the factor 2π"))
deviation = s.equation("sigma_zeta", "Standard deviation of the slope", "sigma_zeta = s*F*A")
eq20 = s.equation("20", "Density of the slope", "p_zeta = 2/(pi*sigma_zeta*(1 + (zeta/sigma_zeta)**2)**2)",
    source=Provenance("inferred", "the derivative of the distribution; ITU's workbook and ITU-Rpy misplace a bracket"))
exceeded = s.equation("P_zeta", "Probability that a slope is exceeded", """P_zeta(zeta) =
    1/2 - (zeta/sigma_zeta)/(pi*(1 + (zeta/sigma_zeta)**2)) - atan(zeta/sigma_zeta)/(pi*1[rad])""")
either_way = s.equation("P_size", "Probability that a slope's size is exceeded", "P_size = 2*P_zeta(abs(zeta))")

RANGES = [
    s.limit("A <= 20[dB]"),
    s.limit("0.001[Hz] <= f_B <= 1[Hz]"),
    s.limit("2[s] <= Delta_t <= 200[s]"),
]
FILTERED = "A f_B Delta_t s"

fade_slope_deviation = s.method(
    "fade_slope_deviation", "Standard deviation of the fade slope", FILTERED, eq18, deviation, limits=RANGES,
    rises_with="attenuation cutoff_frequency climate_factor", falls_with="interval",
    note="The model holds from 10 to 30 GHz, and from 10° to 50° of elevation.",
)
fade_slope_density = s.method(
    "fade_slope_density", "Probability density of the fade slope", f"zeta {FILTERED}", fade_slope_deviation, eq20,
    limits=RANGES, note="It has no trend: a wider distribution is lower at its centre and higher in its tails.",
)
fade_slope_probability = s.method(
    "fade_slope_probability", "Probability that a fade slope is exceeded", f"zeta {FILTERED}",
    fade_slope_deviation, exceeded, limits=RANGES, falls_with="slope",
)
absolute_fade_slope_probability = s.method(
    "absolute_fade_slope_probability", "Probability that a fade slope is exceeded in either direction",
    f"zeta {FILTERED}", fade_slope_deviation, either_way, limits=RANGES,
    rises_with="attenuation cutoff_frequency", falls_with="interval",
)
