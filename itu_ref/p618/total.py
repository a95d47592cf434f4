"""P.618 §2.5: total attenuation, and the time for which it exceeds a margin.

The total takes four parts, each of which the caller may give or leave to be predicted. The text has no inverse, so we
search for the percentage, in stretches over which the total is smooth.
"""

from .. import p676, p836, p840
from ..core.records import Limit, Provenance
from ..core.runtime.procedure import Equation
from ..vocabulary.naming import Naming
from . import rain, scintillation
from .base import EVERY, FROM_MAPS, LINK, OURS, P618, named
from .scintillation import WEATHER

s = P618.section("total", "Total attenuation", "§2.5", LINK, rain.s, scintillation.s, editions=EVERY)
s.symbol("A_T", "dB", "total attenuation exceeded for p % of the time", ">= 0")
s.symbol("A", "dB", "margin for the total attenuation", ">= 0", (1, 20), name=Naming("attenuation", "margin"))
s.symbol("u", "1", "natural logarithm of the percentage", "", (-7, 1.6))
s.symbol("q", "%", "percentage of time")
s.symbol("p_T", "%", "percentage of the year for which the total attenuation exceeds the margin")

EXAMPLES = Provenance("inferred", "as in ITU's examples, with the editions that they pair with this one")
s.function("cloud(phi, lon, f, theta, p)", p840.cloud_attenuation)
s.function("gas(phi, lon, h_s, f, theta, p)", p676.gas_attenuation)


def _slow_part(
    symbol: str, what: str, site: str, old_numbers: dict[int, str], new_number: str
) -> tuple[Equation, Equation]:
    """Declare gas or cloud: a number, a curve over p, or a prediction for the site. Return its two floors.

    At small percentages the rain term already holds most of both, so the text stops them from growing there.
    """
    s.symbol(symbol, "dB", f"attenuation by {what}, used as given", ">= 0", (0.05, 3), name=f"{what}_attenuation")
    s.symbol(f"{symbol}i", "dB", f"attenuation by {what} at each of those percentages", ">= 0", (0.05, 3),
             name=Naming(f"{what}_curve", f"{what}, {what} attenuation"), axis="curve_p")
    s.equation(f"{what}_curve", f"Attenuation by {what}, linear in ln p between the samples",
        f"{symbol}(p) = interp_logx(min(max(p, P_i[1]), P_i[count(P_i)]), P_i, {symbol}i)", source=OURS)
    s.equation(named(f"{what}_site", (13, 14)), f"Attenuation by {what}, predicted for the site",
        f"{symbol}(p) = {what}({site}, f, theta, p)", source=EXAMPLES)
    old = s.equation(old_numbers, f"Attenuation by {what}, held below 1 %",
        f"{symbol} = {symbol}(max(p, 1.0[percent]))")
    new = s.equation({14: new_number}, f"Attenuation by {what}, held below 5 %",
        f"{symbol} = {symbol}(max(p, 5[percent]))", revises=old)
    return old, new


floors = [
    *_slow_part("A_C", "cloud", "phi, lon", {8: "47", 11: "56", 12: "as_67", 13: "61"}, "67"),
    *_slow_part("A_G", "gas", "phi, lon, h_s", {8: "48", 11: "57", 12: "as_68", 13: "62"}, "68"),
]

eq55 = s.equation({8: "46", 11: "55", 12: "as_65", 13: "60", 14: "65"}, "Total attenuation",
    "A_T = A_G + sqrt((A_p + A_C)**2 + A_s**2)")
eq66 = s.equation({14: "66"}, "Total attenuation above 5 %, without rain", "A_T = A_G + sqrt(A_C**2 + A_s**2)")
by_time = s.equation({14: "A_T"}, "Total attenuation, by percentage", "A_T = cases((wet, p <= 5[percent]), dry)",
    parts={"wet": eq55, "dry": eq66}, on_demand=True)

PARTS = (rain.rain_attenuation, scintillation.scintillation_fade, *floors)
PATH = f"f theta {rain.CLIMATE} D eta N_wet"
CURVES = "P_i A_Gi A_Ci"
path_limits = [rain.band, *scintillation.path_limits]
DAMAGED = "phi <= 87.75[deg] or {} >= 0"


def _spanned(floor: int, editions: tuple[int, ...]) -> Limit:
    return s.limit(f"P_i[1] <= max(p, {floor}[percent]) <= P_i[count(P_i)]",
                   f"curve_p must span p, or {floor} % if p is below that; its end values are held", editions=editions)


total_attenuation = s.method(
    "total_attenuation", "Total attenuation", "p A_G A_C A_p A_s", *PARTS, by_time, eq55,
    optional=f"{CURVES} {PATH} {WEATHER} lon",
    limits=[
        s.limit("0.001[percent] <= p <= 50[percent]"), *path_limits,
        _spanned(floor=1, editions=(8, 11, 12, 13)), _spanned(floor=5, editions=(14,)),
        s.caution("p <= 5[percent] or A_001 == 0", "ITU's examples end at 5 %; beyond, rain is extrapolated", (12, 13)),
        s.requirement(DAMAGED.format("A_T"), p836.vapour.DAMAGED_ROW, (13,)),
    ],
    note="It predicts whichever of the four parts is left out: in editions 13 and 14, gas and cloud too. Predicted or "
    "given as curves over p, those two are held at the edition's floor; given as numbers, that is up to you.",
    rises_with="gas_attenuation cloud_attenuation rain_attenuation scintillation_fade", falls_with="p",
)

for name, last in (("A_wet", eq55), ("A_dry", eq66)):
    arguments = f"p A_G A_C {CURVES} {PATH} {WEATHER} lon"
    s.function(f"{name}(p)", s.method(name, "Total attenuation", arguments, *PARTS, last, public=False))
# Each search keeps to one formula. That above 20 % is apart, so that its maps are read only if it is needed.
RAINY = """(0.001[percent], A >= A_wet(0.001[percent])), (1[percent]*exp(root(
    ln(A_wet(min(1[percent]*exp(u), 5[percent]))/A), u, ln(0.001) - 1e-9, ln(5) + 1e-9)), A > A_wet(5[percent]))"""
CLEAR = """(root({0}(q) - A, q, 5[percent], 20[percent]), A > {0}(20[percent])),
    (root({0}(q) - A, q, 20[percent], 50[percent]), A > {0}(50[percent])),
    (50[percent], A <= {0}(50[percent]))"""
old_inverse = s.equation({13: "p_T"}, "Percentage of time above a margin",
    f"p_T = cases({RAINY}, {CLEAR.format('A_wet')})", source=OURS)
inverse = s.equation({14: "p_T"}, "Percentage of time above a margin",
    f"p_T = cases({RAINY}, (5[percent], A >= A_dry(5[percent])), {CLEAR.format('A_dry')})", source=OURS,
    revises=old_inverse)

BEYOND = "the margin is exceeded for {} % of the year, which is given as a bound"
UP_TO_50 = "cases((1, p_T < 50[percent]), (0, A < {}(p_T)*(1 - 1e-12)), 1) == 1"
total_exceedance_probability = s.method(
    "total_exceedance_probability", "Percentage of the year for which the total attenuation exceeds a margin",
    "A phi lon f theta D", *FROM_MAPS, old_inverse, inverse, editions=(13, 14),
    optional=f"h_s h_R R_001 tau eta N_wet A_G A_C {CURVES} {WEATHER}",
    limits=[
        *path_limits,
        # Each is false only for a margin known to be beyond, and so not where a map has a gap.
        s.limit("cases((0, A > A_wet(0.001[percent])*(1 + 1e-12)), 1) == 1", BEYOND.format("less than 0.001")),
        s.limit(UP_TO_50.format("A_wet"), BEYOND.format("more than 50"), editions=(13,)),
        s.limit(UP_TO_50.format("A_dry"), BEYOND.format("more than 50"), editions=(14,)),
        s.caution("p_T <= 5[percent]*(1 + 1e-9)", "ITU's examples end at 5 %; beyond, rain is extrapolated", (13,)),
        s.requirement(DAMAGED.format("A_wet(1[percent])"), p836.vapour.DAMAGED_ROW, (13,)),
    ],
    falls_with="attenuation",
    note="In edition 14 the total steps down at 5 %, where rain is dropped; a margin within that step gives 5 %. "
    "A margin beyond either end gives that end, 0.001 % or 50 %, with a warning.",
)
