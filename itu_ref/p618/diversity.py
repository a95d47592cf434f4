"""P.618 §2.2.4.1: the probability that rain takes down both of two sites.

It is the chance of rain at both, times the chance that both fades pass their thresholds, given that rain. Each is the
tail of a bivariate normal distribution, whose correlation falls with the distance between the sites.
"""

from .. import p837, p839, p1511
from . import geometry, normal
from .base import OURS, P618, SINCE_11, in_every

s = P618.section("diversity", "Site diversity: joint outage", "§2.2.4.1", normal.s, geometry.s,
                 p837.rain.s, p839.height.s, p1511.height.s,
                 editions=SINCE_11)
s.symbol("rho_r", "1", "correlation of rain between the sites", "[0, 1]", (0.1, 0.99))
s.symbol("rho_a", "1", "correlation of attenuation between the sites", "[0, 1]", (0.05, 0.99))
s.symbol("P_r", "1", "probability of rain at both sites", "[0, 1]", (0.001, 0.05))
s.symbol("P_a", "1", "probability of passing both thresholds, given rain at both", "[0, 1]", (0.001, 0.5))
s.symbol("P_out", "%", "probability of passing both thresholds", "[0, 100]", tex=r"P(A_1 \ge a_1, A_2 \ge a_2)")
s.symbol("R_k", "1", "threshold of rain on a normal variable", "", (1, 2.6))
s.symbol("A", "dB", "rain attenuation", "> 0", (0.5, 30), name="attenuation")
s.symbol("P_A", "%", "percentage of time for which it is exceeded")
s.column("P_s", s.table("diversity_percentages", "Suggested percentages", "p [%]", f"{normal.SUGGESTED}; 10"), "p")

# The symbols that each site has its own copy of, with their LaTeX. The site's number replaces #.
AT_EACH_SITE = {
    "theta": r"\theta_#", "h_s": "h_{s,#}", "h_R": "h_{R,#}", "R_001": "R_{0.01,#}", "P_rain": r"P_{\mathrm{rain},#}",
    "mu": r"m_{\ln A,#}", "sigma": r"\sigma_{\ln A,#}",
}
site_steps = []
for k in "12":
    s.symbol(f"a_{k}", "dB", f"threshold of attenuation at site {k}", "> 0", (2, 25), name=f"threshold_{k}")
    s.symbol(f"R_{k}", "1", f"threshold of rain at site {k}, on a normal variable", "", (1, 2.6))
    for symbol, tex in AT_EACH_SITE.items():
        single = s[symbol].meaning
        s.symbol(f"{symbol}_{k}", single.unit_text, f"{single.description}, at site {k}", single.possible, single.span,
                 name=single.naming.numbered(k), tex=tex.replace("#", k))
    path = f"P_s, f, theta_{k}, phi_{k}, h_s_{k}, h_R_{k}, R_001_{k}, P_rain_{k}"
    site_steps += [
        s.equation(f"site{k}_{name}", f"{title}, at site {k}", f"{name}_{k} = {formula}", source=OURS)
        for name, title, formula in (
            ("h_s", "Height of the ground", f"ground_height(phi_{k}, lon_{k})"),
            ("h_R", "Rain height", f"rain_height(phi_{k}, lon_{k})"),
            ("R_001", "Rain rate", f"rain_rate(phi_{k}, lon_{k})"),
            ("P_rain", "Probability of rain", f"rain_probability(phi_{k}, lon_{k})"),
            ("R", "Threshold of rain", f"R_k(P_rain_{k})"),
            ("sigma", "Slope of the fit", f"sigma_fit({path})"),
            ("mu", "Intercept of the fit", f"mu_fit({path})"),
        )
    ]
separation = s.equation("d_sites", "Separation, from coordinates", "d = distance(phi_1, lon_1, phi_2, lon_2)",
                        source=OURS)

eq19 = s.equation(in_every(None, "19", "25", "27"), "Joint outage probability", "P_out = 100[percent]*P_r*P_a")
eq20 = s.equation(in_every(None, "20", "26", "28"), "Rain at both sites", "P_r = Q2(R_1, R_2, rho_r)")
eq21 = s.equation(in_every(None, "21", "27", "29"), "Correlation of rain",
    "rho_r = 0.7*exp(-d/60[km]) + 0.3*exp(-(d/700[km])**2)")
eq22 = s.equation(in_every(None, "22", "28", "30"), "Both thresholds passed, given rain",
    "P_a = Q2((ln(a_1/1[dB]) - mu_1)/sigma_1, (ln(a_2/1[dB]) - mu_2)/sigma_2, rho_a)")
eq23 = s.equation(in_every(None, "23", "29", "31"), "Correlation of attenuation",
    "rho_a = 0.94*exp(-d/30[km]) + 0.06*exp(-(d/500[km])**2)")
eq24 = s.equation(in_every(None, "24", "30", "32"), "Probability of rain, from its threshold",
    "P_rain = 100[percent]*Q(R_k)")
eq25 = s.equation(in_every(None, "25", "31", "33"), "Threshold of rain", "R_k(P_rain) = Qinv(P_rain/100[percent])")
eq26 = s.equation(in_every(None, "26", "32", "34"), "Log-normal distribution of attenuation",
    "P_A = P_rain*Q((ln(A/1[dB]) - mu)/sigma)")
s.equation({13: "34", 14: "36"}, "Normal tail", f"Q_x = {normal.tail.text}")

# The first needs the paths; the second serves when the log-normal parameters are given instead.
NO_RAIN = "P_rain_1 == 0 or P_rain_2 == 0"
if_wet = s.equation("P_out", "No outage if either path stays dry", f"""P_out = cases(
    (0, {NO_RAIN} or h_R_1 <= h_s_1 or h_R_2 <= h_s_2 or R_001_1 == 0 or R_001_2 == 0), wet)""",
    parts={"wet": eq19}, source=OURS)
if_rain = s.equation("P_out_fitted", "No outage if either site has no rain", f"P_out = cases((0, {NO_RAIN}), wet)",
    parts={"wet": eq19}, source=OURS)

diversity_outage_probability = s.method(
    "diversity_outage_probability", "Joint outage probability of two sites",
    "f d a_1 a_2 theta_1 theta_2 phi_1 phi_2 h_s_1 h_s_2 h_R_1 h_R_2 R_001_1 R_001_2 P_rain_1 P_rain_2 tau",
    separation, *site_steps, eq21, eq23, eq20, eq22, if_wet, if_rain, optional="lon_1 lon_2 mu_1 sigma_1 mu_2 sigma_2",
    limits=[
        s.limit("1[GHz] <= f <= 55[GHz]", clause="§2.2.1.1"),
        s.limit("P_out == 0 or min(P_rain_1, P_rain_2) > 0.02[percent]", "the fit needs two percentages below these"),
    ],
    note="Give each site's log-normal parameters, or its path and climate, or its coordinates.",
    rises_with="frequency rain_rate_1", falls_with="separation threshold_1 threshold_2",
)
