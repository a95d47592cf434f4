"""P.1623 §2.2: fade duration. Short fades follow a power law, and long ones a log-normal law."""

from ..core.records import Provenance
from .base import FADE, P1623

s = P1623.section("duration", "Fade duration", "§2.2", FADE)
s.symbol("D", "s", "duration that a fade exceeds", "> 0", (1, 3600), name="duration")
s.symbol("D_0", "s", "centre of the log-normal law of fading time", "> 0", (200, 3000))
s.symbol("sigma", "1", "standard deviation of the logarithm of a long fade's duration", "> 0", (1.35, 1.65))
s.symbol("gamma", "1", "exponent of the power law of short fades", "> 0", (0.25, 0.7))
s.symbol("p_1", "1", "coefficient of σ² in the boundary", "", (-0.6, -0.2))
s.symbol("p_2", "1", "coefficient of σ in the boundary", "", (-1.1, -0.55))
s.symbol("D_t", "s", "boundary between short and long fades", "> 0", (10, 400))
s.symbol("D_2", "s", "centre of the log-normal law of the number of fades", "> 0", (20, 400))
s.symbol("k", "1", "fraction of the fading time that short fades take", "[0, 1]", (0.03, 0.35))
s.symbol("P", "1", "fraction of the fades that last longer than D", "[0, 1]", (0.001, 1), tex=r"P(d \gt D)")
s.symbol("F", "1", "fraction of the fading time in fades longer than D", "[0, 1]", (0.1, 1), tex=r"F(d \gt D)")
s.symbol("T_tot", "s", "time for which the threshold is exceeded, in a year or another period", ">= 0", (300, 300000),
         name="total_fade_time")
s.symbol("N_tot", "1", "number of fades of at least 1 s", ">= 0", (10, 5000))
s.symbol("N", "1", "number of fades longer than D, in an average year or the period of the total fade time", ">= 0")
s.symbol("T", "s", "time spent in fades longer than D", ">= 0")

RANGES = [
    s.limit("10[GHz] <= f <= 50[GHz]"),
    s.limit("5[deg] <= theta <= 60[deg]"),
    s.limit("D >= 1[s]"),
]

time_centre = s.equation("D_0", "Centre of the law of fading time", "D_0 = 80*theta**-0.4*f**1.4*A**-0.39", fit=True)
spread = s.equation("sigma", "Spread of long fades", "sigma = 1.85*f**-0.05*A**-0.027", fit=True)
exponent = s.equation("gamma", "Exponent of short fades", "gamma = 0.055*f**0.65*A**-0.003", fit=True)
first = s.equation("p_1", "First coefficient of the boundary", "p_1 = 0.885*gamma - 0.814")
second = s.equation("p_2", "Second coefficient of the boundary", "p_2 = -1.05*gamma**2 + 2.23*gamma - 1.61")
boundary = s.equation("D_t", "Boundary between short and long fades", "D_t = D_0*exp(p_1*sigma**2 + p_2*sigma - 0.39)")
number_centre = s.equation("D_2", "Centre of the law of the number of fades", "D_2 = D_0*exp(-sigma**2)")
short_share = s.equation("k", "Fraction of the fading time in short fades",
    "k = 1/(1 + sqrt(D_0*D_2)*(1 - gamma)*Q(ln(D_t/D_0)/sigma)/(D_t*gamma*Q(ln(D_t/D_2)/sigma)))")

of_fades = s.equation("P", "Fraction of the fades that are longer", """P = cases(
    ((D/1[s])**-gamma, D <= D_t),
    (D_t/1[s])**-gamma*Q(ln(D/D_2)/sigma)/Q(ln(D_t/D_2)/sigma))""")
of_time = s.equation("F", "Fraction of the fading time in longer fades", """F = cases(
    (1 - k*(D/D_t)**(1 - gamma), D <= D_t),
    (1 - k)*Q(ln(D/D_0)/sigma)/Q(ln(D_t/D_0)/sigma))""")

in_a_year = s.equation("T_tot", "Fading time in an average year", "T_tot = p/100[percent]*365.25[day]*scale(s/day)",
    source=Provenance("inferred", "ITU's workbook takes a year of 365.25 days"))
all_fades = s.equation("N_tot", "Number of all fades",
    "N_tot = T_tot/1[s]*(k/gamma)*(1 - gamma)/(D_t/1[s])**(1 - gamma)")
count = s.equation("N", "Number of longer fades", "N = P*N_tot")
time = s.equation("T", "Time in longer fades", "T = F*T_tot")

LAWS = (time_centre, spread, exponent, first, second, boundary, number_centre, short_share)
PERIOD = "p is the share of the year for which the threshold is exceeded. Or give total_fade_time, of any period."

fade_duration_probability = s.method(
    "fade_duration_probability", "Fraction of the fades that last longer than a duration", "D A theta f",
    *LAWS, of_fades, limits=RANGES, falls_with="duration",
)
fade_time_fraction = s.method(
    "fade_time_fraction", "Fraction of the fading time in fades longer than a duration", "D A theta f",
    *LAWS, of_time, limits=RANGES, falls_with="duration elevation",
)
fade_count = s.method(
    "fade_count", "Number of fades a year that last longer than a duration", "D A theta f p",
    *LAWS, of_fades, in_a_year, all_fades, count, optional="T_tot", limits=RANGES, note=PERIOD,
    rises_with="p", falls_with="duration",
)
fade_time = s.method(
    "fade_time", "Time a year in fades longer than a duration", "D A theta f p",
    *LAWS, of_time, in_a_year, time, optional="T_tot", limits=RANGES, note=PERIOD,
    rises_with="p", falls_with="duration elevation",
)
