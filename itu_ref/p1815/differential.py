"""P.1815 Annex 1: the probability that one path is in a fade while another is not, from P.618's joint outage."""

from ..core.records import Provenance
from ..p618 import diversity, exceedance
from .base import P1815

s = P1815.section("differential", "Differential rain attenuation", "Annex 1", diversity.s)
s.symbol("A_a", "dB", "lower end of the band of attenuation on path 1", "> 0", (3, 6), name="lower_threshold", tex="a")
s.symbol("A_b", "dB", "upper end of that band", "> 0", (6, 9), name="upper_threshold", tex="b")
s.symbol("c", "dB", "least amount by which path 2 is less attenuated than path 1", "", (0, 2.5), name="difference")
s.symbol("step", "dB", "width wanted for the strips of the sum", ">= 0.001", (0.5, 1), name="strip_width",
         default="0.01", tex=r"\delta_0")
s.symbol("n_s", "1", "number of strips", ">= 1", (1, 8), whole=True, tex="n")
s.symbol("delta", "dB", "width of a strip", ">= 0", (0.5, 1))
s.symbol("x_s", "dB", "attenuation on path 1 at the middle of a strip", "> 0", (3, 9), tex="x")
s.symbol("S", "%", "probability that path 1 is in that strip, and path 2 above its limit")
s.symbol("P_low", "%", "percentage of time for which path 1 exceeds the lower end", "[0, 100]", (1, 3),
         name="lower_exceedance", tex=r"P(A_1 \ge a)")
s.symbol("P_high", "%", "percentage of time for which path 1 exceeds the upper end", "[0, 100]", (0.1, 0.5),
         name="upper_exceedance", tex=r"P(A_1 \ge b)")
s.symbol("P_band", "%", "probability that path 1 is in the band, and path 2 at most at its threshold", "[0, 100]",
         tex=r"P(a \lt A_1 \le b, A_2 \le a_2)")
s.symbol("P_diff", "%", "probability that path 1 is in the band, and path 2 less attenuated by the difference",
         "[0, 100]", tex=r"P(a \lt A_1 \le b, A_2 \le A_1 - c)")

# P.618's joint outage, from the point at which the two sites are fitted. The paths tell only whether one stays dry.
joint = s.method(
    "joint_outage", "Joint outage", "a_1 a_2 P_rain_1 P_rain_2 P_r rho_a mu_1 sigma_1 mu_2 sigma_2",
    diversity.eq22, diversity.if_wet, diversity.if_rain, optional="h_s_1 h_s_2 h_R_1 h_R_2 R_001_1 R_001_2",
    public=False,
)
s.function("J(a_1, a_2)", joint)
s.function("P_1(A, theta, phi, h_s, h_R, R_001)", exceedance.rain_exceedance_probability)

PATH_1 = "theta_1, phi_1, h_s_1, h_R_1, R_001_1"
above_lower = s.equation("P_low", "Path 1 above the lower end, by P.618's (8)", f"P_low = P_1(A_a, {PATH_1})")
above_upper = s.equation("P_high", "Path 1 above the upper end, by P.618's (8)", f"P_high = P_1(A_b, {PATH_1})")
below_threshold = s.equation("P_band", "Path 1 in the band, and path 2 below a threshold",
    "P_band = P_low - P_high - J(A_a, a_2) + J(A_b, a_2)")

WHOLE_STRIPS = Provenance("inferred", "ours, for a band that is no whole number of strips; ITU's example has 400")
strips = s.equation("n", "Number of strips", "n_s = max(1, floor((A_b - A_a)/step + 1/2))", source=WHOLE_STRIPS)
width = s.equation("delta", "Width of a strip", "delta = (A_b - A_a)/n_s", source=WHOLE_STRIPS)
s.equation("S", "One strip", "S(x_s) = J(x_s - delta/2, x_s - c) - J(x_s + delta/2, x_s - c)")
below_path_1 = s.equation("P_diff", "Path 1 in the band, and path 2 below it by a difference",
    "P_diff = P_low - P_high - sum(S(A_a + (i - 1)*delta), i, 1, n_s)")

SITES = "f d theta_1 theta_2 phi_1 phi_2 h_s_1 h_s_2 h_R_1 h_R_2 R_001_1 R_001_2 P_rain_1 P_rain_2 tau"
ALTERNATIVES = "lon_1 lon_2 mu_1 sigma_1 mu_2 sigma_2 P_low P_high"
FROM_SITES = (
    diversity.separation, *diversity.site_steps, diversity.eq21, diversity.eq23, diversity.eq20, above_lower,
    above_upper,
)
LIMITS = [
    s.requirement("A_a < A_b", "the band runs from lower_threshold up to upper_threshold"),
    s.limit("1[GHz] <= f <= 55[GHz]", "the lower end is that of P.838"),
    s.limit("theta_1 >= 10[deg]"),
    s.limit("theta_2 >= 10[deg]"),
    s.limit("d <= 250[km]", "it is stated to hold at least so far"),
    s.caution("P_low <= 5[percent]", "P.618's (8) is extrapolated above 5 %"),
]
NEGATIVE = "path 1's own distribution, by P.618's (8), disagrees here with the log-normal fit in the joint one"
NOTE = "Give each site's path and climate, or its coordinates; or the log-normal parameters and both exceedances."

band_probability = s.method(
    "band_probability", "Probability of a fade within a band on one path, and below a threshold on another",
    f"A_a A_b a_2 {SITES}", *FROM_SITES, below_threshold, optional=ALTERNATIVES, note=NOTE,
    limits=[*LIMITS, s.caution("P_band >= 0[percent]", NEGATIVE)], rises_with="threshold_2", falls_with="rain_rate_2",
)
differential_probability = s.method(
    "differential_probability", "Probability of a fade within a band on one path, and a lesser one on another",
    f"A_a A_b c {SITES} step", *FROM_SITES, strips, width, below_path_1, optional=ALTERNATIVES, note=NOTE,
    limits=[
        s.requirement("c < A_a", "path 2 cannot have less than no attenuation: start the band above the difference"),
        s.requirement("delta < 2*A_a", "the first strip must lie above 0 dB"),
        *LIMITS, s.caution("P_diff >= 0[percent]", NEGATIVE),
    ],
    falls_with="difference rain_rate_2",
)
