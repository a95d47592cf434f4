"""P.618 §2.2.1.1 inverted, and §2.2.2: the time for which a margin is exceeded, and the worst month.

Equation (8) has no closed inverse, and for very deep fades it turns over at small p. So we first find that peak, and
then search between it and 100 %, where the curve only falls.
"""

from .. import p841
from . import rain
from .base import EVERY, OURS, P618
from .rain import CLIMATE, DRY, UP_TO_001, band

s = P618.section("exceedance", "Time above a margin, and the worst month", "§2.2.1.1-2.2.2", rain.s, p841.worst_month.s,
                 editions=EVERY)
s.symbol("A", "dB", "margin for rain attenuation", ">= 0", (1, 40), name="attenuation")
s.symbol("u", "1", "natural logarithm of the percentage", "", (-7, 1.6))
s.symbol("y", "dB", "attenuation, as a function of that logarithm")
s.symbol("u_peak", "1", "value of it at which (8) is greatest", "", (-14, -8))
s.symbol("p_A", "%", "percentage of the year for which the margin is exceeded")
s.symbol("A_w", "dB", "rain attenuation exceeded for p % of the worst month")

s.equation("y", "Equation (8) against the logarithm of p", "y(u) = A_R(1[percent]*exp(u))", source=OURS)
peak = s.equation("u_peak", "Where (8) stops rising as p falls", "u_peak = root(diff(y(u), u)/y(u), u, -60, 0)",
    source=OURS)
inverse = s.equation("p_A", "Percentage of time above a margin", f"""p_A = cases(
    (0, {DRY} or A > y(u_peak)), (100[percent], A <= y(ln(100))),
    1[percent]*exp(root(ln(y(u)/A), u, u_peak, ln(100))))""", source=OURS)
worst = s.equation("A_w", "Attenuation in the worst month", f"A_w = cases((0, {DRY}), A_R(p_a))", source=OURS)

IN_RANGE = "0.001[percent] <= {} <= 5[percent]"
rain_exceedance_probability = s.method(
    "rain_exceedance_probability", "Percentage of the year for which rain attenuation exceeds a margin",
    f"f theta A {CLIMATE}", *UP_TO_001, peak, inverse, optional="lon",
    limits=[band, s.limit(f"{DRY} or {IN_RANGE.format('p_A')}", clause="§2.2.1.1",
                          note="beyond 0.001 to 5 %, (8) is extrapolated, "
                          "and gives 0 % or 100 % for a margin that it never meets")],
    note="Where (8) is not monotonic, this is the larger of the two percentages.",
    rises_with="frequency rain_height rain_rate", falls_with="elevation attenuation station_height",
)
s.function("p_A(theta, A)", rain_exceedance_probability)
worst_month_rain_attenuation = s.method(
    "worst_month_rain_attenuation", "Rain attenuation in the worst month", f"f theta p_w {CLIMATE}",
    *UP_TO_001, p841.worst_month.inverse, worst, optional="lon Q_1 beta_w",
    limits=[band, s.limit(IN_RANGE.format("p_a"))],
    rises_with="frequency rain_height rain_rate", falls_with="elevation p station_height",
)
