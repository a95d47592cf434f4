"""P.618: the normal tail, and the log-normal fit that frequency scaling and site diversity share."""

from ..core.records import Provenance
from ..vocabulary.naming import Naming
from . import rain
from .base import OURS, P618, SINCE_11, in_every

s = P618.section("lognormal", "Log-normal fit", {11: "§2.2.1.2.1", 14: "§2.2.1.3.1"}, rain.s,
                 editions=SINCE_11)
s.symbol("x", "1", "standard normal deviate", "", (-3, 7))
s.symbol("t", "1", "variable of integration")
s.symbol("Q_x", "1", "probability that a standard normal variable exceeds x", tex="Q(x)")
s.symbol("A_i", "dB", "rain attenuation exceeded for each of those percentages", "> 0", (0.5, 50),
         name=Naming("rain_curve", "attenuation, rain attenuation, rain"),
         axis="curve_p")
s.symbol("z", "1", "normal deviate of a percentage, given rain")
s.symbol("y", "1", "natural logarithm of the attenuation in dB")
s.symbol("fitted", "1", "answer: whether a percentage takes part in the fit", flag=True, tex=r"\text{fitted}")
s.symbol("n", "1", "number of points fitted", "> 1", (3, 12))
s.symbol("z_mean", "1", "mean of the deviates", "", (0.5, 2), tex=r"\bar{z}")
s.symbol("y_mean", "1", "mean of the logarithms", "", (0, 3), tex=r"\bar{y}")
s.symbol("sigma", "1", "standard deviation of ln A, given rain", "> 0", (0.6, 1.4), name="log_sigma")
s.symbol("mu", "1", "mean of ln A, given rain", "", (-1, 2), name="log_mean")

tail = s.equation(in_every(None, "11", "17", "18"), "Normal tail",
    "Q_x = 1/sqrt(2*pi)*integral(exp(-t**2/2), t, x, oo)")
s.equation(in_every(None, "z", "33", "35"), "A percentage as a normal deviate", "z(p) = Qinv(p/P_rain)",
           clause={11: "§2.2.1.2.1", 14: "§2.2.4.1"})
# The text allows equality, at which z would be infinite.
s.equation("fitted", "Which percentages are fitted", "fitted(p) = p < P_rain", source=OURS)
s.equation("y_measured", "Logarithm of a measured attenuation", "y(p) = ln(interp_logx(p, P_i, A_i)/1[dB])",
           source=OURS)
s.equation("y_predicted", "Logarithm of a predicted attenuation", "y(p) = ln(A_R(p)/1[dB])")


def _total(term: str) -> str:
    return f"sum(cases(({term}, fitted(P_i[i])), 0), i, 1, count(P_i))"


LEAST_SQUARES = Provenance("inferred", "ordinary least squares, as the text asks; reproduces ITU's workbook")
size = s.equation("n", "Points fitted", f"n = {_total('1')}", source=LEAST_SQUARES)
z_mean = s.equation("z_mean", "Mean deviate", f"z_mean = {_total('z(P_i[i])')}/n", source=LEAST_SQUARES)
y_mean = s.equation("y_mean", "Mean logarithm", f"y_mean = {_total('y(P_i[i])')}/n", source=LEAST_SQUARES)
slope = s.equation("sigma", "Slope of the fit",
    f"sigma = {_total('(z(P_i[i]) - z_mean)*(y(P_i[i]) - y_mean)')}/{_total('(z(P_i[i]) - z_mean)**2')}",
    source=LEAST_SQUARES)
intercept = s.equation("mu", "Intercept of the fit", "mu = y_mean - sigma*z_mean", source=LEAST_SQUARES)

FIT = (size, z_mean, y_mean, slope)
enough = [s.limit("n >= 2", "the fit needs two percentages below the probability of rain")]
lognormal_sigma = s.method(
    "lognormal_sigma", "Log-normal fit to a curve of rain attenuation: σ", "P_rain P_i A_i", *FIT, limits=enough
)
lognormal_mean = s.method(
    "lognormal_mean", "Log-normal fit to a curve of rain attenuation: μ", "P_rain P_i A_i", *FIT, intercept,
    limits=enough
)

# The same fits to the attenuation that §2.2.1.1 predicts for a path.
_PATH = "P_i f theta phi h_s h_R R_001 P_rain"
for name, steps in (("sigma_fit", FIT), ("mu_fit", (*FIT, intercept))):
    fit = s.method(name, "Log-normal fit to a prediction", f"{_PATH} tau", *rain.UP_TO_001, *steps, public=False)
    s.function(f"{name}({_PATH})", fit)
    s.function(f"{name}_here(P_i, f)", fit)

SUGGESTED = "0.01; 0.02; 0.03; 0.05; 0.1; 0.2; 0.3; 0.5; 1; 2; 3; 5"
