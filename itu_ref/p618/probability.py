"""P.618 §2.2.1.2, since edition 12: the probability of rain attenuation."""

from ..core.records import Provenance
from . import normal, rain
from .base import FROM_MAPS, OURS, P618, in_every

s = P618.section("probability", "Probability of rain attenuation", "§2.2.1.2", normal.s, editions=(12, 13, 14))
s.symbol("P_0", "1", "probability of rain, as a fraction", "[0, 1]", (0.005, 0.15))
s.symbol("alpha", "1", "threshold of rain on a normal variable", "", (1, 2.6))
s.symbol("d", "km", "horizontal extent of the path in rain", "", (0.5, 40))
s.symbol("rho", "1", "correlation of rain along it", "[0, 1]", (0.5, 0.99))
s.symbol("c_B", "1", "probability of rain at both ends", "[0, 1]", (0.003, 0.1))
s.symbol("P_A", "%", "probability of rain attenuation", "[0, 100]", tex=r"P(A \gt 0)")

fraction = s.equation("P_0", "Probability of rain, as a fraction", "P_0 = P_rain/100[percent]")
eq9 = s.equation(in_every(None, None, "9", "9"), "Threshold", "alpha = Qinv(P_0)")
s.equation({13: "10", 14: "10"}, "Normal tail", f"Q_x = {normal.tail.text}")
eq11 = s.equation(in_every(None, None, "11", "11"), "Correlation",
    "rho = 0.59*exp(-abs(d)/31[km]) + 0.41*exp(-abs(d)/800[km])")
eq12 = s.equation(in_every(None, None, "12", "12"), "Horizontal extent", "d = L_s*cosd(theta)")
slant = s.equation("L_s_12", "Slant path for (12)", "L_s = either", parts={"either": rain.slant, "curved": rain.eq2},
    source=Provenance("inferred", "the text takes it from (2); ITU's workbook uses (1) from 5° up, and so do we"))
eq13 = s.equation(in_every(None, None, "13", "13"), "Bivariate normal tail", "c_B = Q2(alpha, alpha, rho)")
eq14 = s.equation(in_every(None, None, "14", "14"), "Probability of rain attenuation",
    "P_A = 100[percent]*(1 - (1 - P_0)*((c_B - P_0**2)/(P_0*(1 - P_0)))**P_0)")
if_wet = s.equation("P_A", "None above the rain, or without it",
                    "P_A = cases((0, h_R <= h_s or P_0 == 0), (P_rain, P_0 == 1), wet)",
    parts={"wet": eq14}, source=OURS)

rain_attenuation_probability = s.method(
    "rain_attenuation_probability", "Probability of rain attenuation", "theta h_s h_R P_rain",
    *FROM_MAPS, slant, fraction, eq9, eq12, eq11, eq13, if_wet, optional="phi lon",
    note="Both probabilities are in per cent, as in edition 14. Edition 13 prints them as fractions.",
    rises_with="rain_probability rain_height", falls_with="elevation station_height",
)
