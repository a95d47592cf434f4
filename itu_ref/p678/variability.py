"""P.678 Annexes 2 and 3: the variability of rain statistics from year to year, and the risk that it brings."""

from ..core.records import Provenance
from ..vocabulary.radio import RADIO
from .base import P678

s = P678.section("variability", "Variability from year to year, and risk", "Annexes 2 and 3", RADIO)
s.symbol("r_c", "1", "climatic ratio of the site, from the map of P.678", ">= 0", (0.05, 0.5), name="climatic_ratio")
s.symbol("q", "1", "long-term percentage of time, as a fraction", "(0, 1]", (0.0001, 0.02))
s.symbol("b", "1", "exponent of the correlation's decay", "> 0", (0.44, 0.65))
s.symbol("t", "s", "lag", "", (0, 20000), name="lag")
s.symbol("i", "1", "lag, in minutes")
s.symbol("c_U", "1", "correlation of exceedances at that lag", "[0, 1]")
s.symbol("u", "1", "logarithm of the lag in minutes")
s.symbol("I", "1", "integral of the correlation over the lags beyond 500 minutes", ">= 0", (0, 1))
s.symbol("C", "1", "sum of the correlation over the lags of a year", "> 0", (10, 180))
s.symbol("var_E", "1", "variance of estimation, from watching one year only", ">= 0", (2e-9, 7e-6), tex=r"\sigma_E^2")
s.symbol("var_C", "1", "variance of the climate", ">= 0", (1e-10, 1e-4), tex=r"\sigma_C^2")
s.symbol("var", "1", "variance of one year's fraction of time", ">= 0", (2e-9, 1e-4), tex=r"\sigma^2")
s.symbol("sigma", "%", "standard deviation of one year's percentage of time", "> 0", (0.1, 1))
s.symbol("p_R", "%", "percentage of time in one year", "[0, 100]", (0.01, 3), name="yearly_percentage", tex="p_R")
s.symbol("R", "%", "risk: the probability that one year's percentage is higher", "[0, 100]", (1, 50), name="risk")
s.constant("a", "0.0265", "1", "rate of the correlation's decay, for lags in seconds")
s.constant("Delta_t", "60", "s", "interval between samples", tex=r"\Delta t")
s.constant("N", "525960", "1", "number of minutes in a year")

OURS = Provenance("inferred", "the formula is ours")
fraction = s.equation("q", "Percentage of time, as a fraction", "q = p/100[percent]", source=OURS)
eq4 = s.equation("4", "Exponent of the decay", "b = -0.0396*ln(q) + 0.286")
eq3 = s.equation("3", "Correlation at a lag", "c_U(t) = exp(-a*abs(t/1[s])**b)")

# The sum runs over a million lags, from 1 - N to N - 1. It is even, and smooth far from zero. So the first 500 lags
# are added up, and the rest are an integral with the Euler-Maclaurin correction for its lower end.
long_lags = s.equation("I", "Integral of the correlation over the long lags",
    "I = integral(exp(u)*c_U(exp(u)*Delta_t), u, ln(500 + 1/2), ln(N - 1/2))", source=OURS)
eq2 = s.equation("2", "Sum of the correlation over a year",
    "C = 1 + 2*(sum(c_U(i*Delta_t), i, 1, 500) + I + (c_U(501*Delta_t) - c_U(500*Delta_t))/24)",
    source=Provenance("inferred", "ITU-Rpy's sum over 2N - 1 lags, which this form of ours meets to 1e-12"))

eq5 = s.equation("5", "Variance of estimation", "var_E = q*(1 - q)*C/N")
eq6 = s.equation("6", "Variance of the climate", "var_C = (r_c*q)**2")
eq1 = s.equation("1", "Variance from year to year", "var = var_C + var_E")
deviation = s.equation("sigma", "Standard deviation, as a percentage", "sigma = 100[percent]*sqrt(var)", source=OURS)
eq8 = s.equation("8", "Risk", "R = 100[percent]*Q((p_R - p)/sigma)")
at_risk = s.equation("p_R", "Percentage of time at a risk", "p_R = p + sigma*Qinv(R/100[percent])",
    source=Provenance("inferred", "the inverse of (8)"))

RANGE = [s.limit("0.01[percent] <= p <= 2[percent]")]
yearly_deviation = s.method(
    "yearly_deviation", "Standard deviation of the percentage of time, from year to year", "p r_c",
    fraction, eq4, long_lags, eq2, eq5, eq6, eq1, deviation, limits=RANGE, rises_with="p climatic_ratio",
    note="p is the long-term percentage of time for which a rain rate or a rain attenuation is exceeded.",
)
exceedance_risk = s.method(
    "exceedance_risk", "Risk that one year's percentage of time is above a given one", "p p_R r_c",
    yearly_deviation, eq8, limits=RANGE, falls_with="yearly_percentage",
)
percentage_at_risk = s.method(
    "percentage_at_risk", "Percentage of time that one year exceeds with a given risk", "p R r_c",
    yearly_deviation, at_risk, falls_with="risk",
    limits=[*RANGE, s.caution("p_R >= 0[percent]", "the normal law of (8) reaches below zero in the driest years")],
)
