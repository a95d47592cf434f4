"""P.618: scaling rain attenuation to another frequency."""

from ..vocabulary import naming
from . import normal
from .base import FROM_MAPS, HELD_SINCE_11, OURS, P618, named, numbered
from .rain import CLIMATE

s = P618.section("scaling", "Frequency scaling", {8: "§2.2.1.2", 11: "§2.2.1.2", 14: "§2.2.1.3"}, normal.s)
s.symbol("f_1", "GHz", "frequency at which the attenuation is known", "> 0", (7, 30),
         name=naming.FREQUENCY.prefixed("from"))
s.symbol("f_2", "GHz", "frequency for which it is wanted", "> 0", (12, 55), name=naming.FREQUENCY.prefixed("to"))
s.symbol("a_1", "dB", "rain attenuation at the first frequency", "> 0", (0.5, 20), name="attenuation")
s.symbol("a_2", "dB", "rain attenuation at the second frequency", "> 0", (1, 40), name="threshold")
for k in "12":
    s.symbol(f"mu_{k}", "1", f"mean of ln A at frequency {k}, given rain", "", (0, 2), name=f"log_mean_{k}")
    s.symbol(f"sigma_{k}", "1", f"standard deviation of ln A at frequency {k}, given rain", "> 0", (0.8, 1.2),
             name=f"log_sigma_{k}")
    s.symbol(f"P_{k}", "1", f"probability of more attenuation at frequency {k}, given rain",
             tex=rf"P(A_{k} \gt a_{k} \mid A_{k} \gt 0)")
s.symbol("n", "1", "standard normal deviate", "", (-3, 3), name="deviate")
s.symbol("ln_A2", "1", "logarithm of the attenuation at the second frequency", tex=r"\ln A_2")
s.symbol("xi", "1", "decorrelation between the frequencies", "[0, 1]", (0.05, 0.5))
s.symbol("mu_21", "1", "conditional mean of ln A", "", (0, 3), tex=r"\mu_{2/1}")
s.symbol("sigma_21", "1", "conditional standard deviation of ln A", "> 0", (0.1, 0.5), tex=r"\sigma_{2/1}")
s.symbol("P", "1", "probability that the threshold is exceeded, given the first attenuation", "(0, 1)", (0.001, 0.9),
         name="probability")
s.symbol("A_1", "dB", "rain attenuation at the first frequency", ">= 0", (0.5, 30), name="attenuation")
s.symbol("A_2", "dB", "equally probable attenuation at the second frequency", ">= 0")
s.symbol("phi_f", "GHz^2", "frequency term", tex=r"\varphi")
s.symbol("H", "1", "correction to the exponent", "", (0.01, 0.3))
suggested = s.table("scaling_percentages", "Suggested percentages", "p [%]", normal.SUGGESTED, editions=HELD_SINCE_11)
s.column("P_s", suggested, "p")

CONDITIONAL_MEAN = "sigma_2/sigma_1*sqrt(1 - xi**2)*ln(a_1/1[dB]) + (mu_2 - sigma_2*mu_1/sigma_1*sqrt(1 - xi**2))"
eq9 = s.equation(numbered(None, "9", "15", "15"), "Instantaneous attenuation at the second frequency",
    f"ln_A2 = {CONDITIONAL_MEAN} + sigma_2*xi*n")
eq10a = s.equation(numbered(None, "10a", "16a", "16"), "Distribution at the first frequency",
                   "P_1 = Q((ln(a_1/1[dB]) - mu_1)/sigma_1)")
eq10b = s.equation(numbered(None, "10b", "16b", "17"), "Distribution at the second frequency",
                   "P_2 = Q((ln(a_2/1[dB]) - mu_2)/sigma_2)")
fits = [
    s.equation(named(f"{name}_{k}", HELD_SINCE_11), f"{title} of the fit at frequency {k}",
               f"{name}_{k} = {name}_fit_here(P_s, f_{k})", source=OURS)
    for k in "12" for name, title in (("sigma", "Slope"), ("mu", "Intercept"))
]
rising = s.requirement("f_1 < f_2", "the method scales to a higher frequency")
eq12 = s.equation(numbered(None, "12", "18", "19"), "Decorrelation", "xi = 0.19*(f_2/f_1 - 1)**0.57", limits=[rising])
eq13 = s.equation(numbered(None, "13", "19", "20"), "Conditional mean", f"mu_21 = {CONDITIONAL_MEAN}")
eq14 = s.equation(numbered(None, "14", "20", "21"), "Conditional standard deviation", "sigma_21 = sigma_2*xi")
eq15 = s.equation(numbered(None, "15", "21", "22"), "Conditional probability",
    "P = Q((ln(a_2/1[dB]) - mu_21)/sigma_21)")
eq16 = s.equation(numbered(None, "16", "22", "23"), "Attenuation at a given risk",
    "a_2 = 1[dB]*exp(sigma_21*Qinv(P) + mu_21)")

eq17 = s.equation(numbered("9", "17", "23", "24"), "Equally probable attenuation",
    "A_2 = A_1*(phi_f(f_2)/phi_f(f_1))**(1 - H)")
eq18a = s.equation(numbered("10a", "18a", "24a", "25"), "Frequency term", "phi_f(f) = f**2/(1 + 1e-4[1/GHz**2]*f**2)")
eq18b = s.equation(numbered("10b", "18b", "24b", "26"), "Correction to the exponent",
    "H = 1.12e-3*(phi_f(f_2)/phi_f(f_1))**0.5*(phi_f(f_1)*A_1)**0.55", fit=True)

scaled_rain_attenuation = s.method(
    "scaled_rain_attenuation", "Equally probable rain attenuation at another frequency", "A_1 f_1 f_2", eq18b, eq17,
    limits=[s.limit("7[GHz] <= f_1 <= 55[GHz]"), s.limit("7[GHz] <= f_2 <= 55[GHz]")],
    rises_with="attenuation to_frequency", falls_with="from_frequency",
)

_PATH = f"f_1 f_2 theta {CLIMATE} P_rain"
_CONDITIONAL = (*FROM_MAPS, *fits, eq12, eq13, eq14)
_FITTED = "lon mu_1 sigma_1 mu_2 sigma_2"
_LIMITS = [
    rising,
    s.limit("f_2 <= 55[GHz]"),
    s.limit("xi <= 1", "the conditional mean has no value beyond"),
    s.limit("h_R > h_s and R_001 > 0 and P_rain > 0.02[percent]", "there is too little rain to fit"),
]
_NOTE = "Give the log-normal parameters, or the path for which to predict and fit them."
conditional_rain_probability = s.method(
    "conditional_rain_probability", "Probability of passing a threshold at a higher frequency", f"a_1 a_2 {_PATH}",
    *_CONDITIONAL, eq15, optional=_FITTED, limits=_LIMITS, editions=HELD_SINCE_11, note=_NOTE,
    rises_with="attenuation", falls_with="threshold",
)
conditional_rain_attenuation = s.method(
    "conditional_rain_attenuation", "Rain attenuation at a higher frequency, at a given risk", f"a_1 P {_PATH}",
    *_CONDITIONAL, eq16, optional=_FITTED, limits=_LIMITS, editions=HELD_SINCE_11, note=_NOTE,
    rises_with="attenuation", falls_with="probability",
)
