"""P.618 §2.5: total attenuation."""

from ..naming import Naming
from . import rain, scintillation
from .base import LINK, OURS, P618, numbered
from .scintillation import WEATHER

s = P618.section("total", "Total attenuation", "§2.5", LINK, rain.s, scintillation.s)
s.symbol("A_T", "dB", "total attenuation exceeded for p % of the time", ">= 0")

floors = []
for symbol, what, numbers in (("A_C", "cloud", ("56", "67")), ("A_G", "gas", ("57", "68"))):
    s.symbol(symbol, "dB", f"attenuation by {what}, used as given", ">= 0", (0.05, 3), name=f"{what}_attenuation")
    s.symbol(f"{symbol}i", "dB", f"attenuation by {what} at each of those percentages", ">= 0", (0.05, 3),
             name=Naming(f"{what}_curve", f"{what}, {what} attenuation"), axis="curve_p")
    s.equation(f"{what}_curve", f"Attenuation by {what}, linear in ln p between the samples",
        f"{symbol}(p) = interp_logx(min(max(p, P_i[1]), P_i[count(P_i)]), P_i, {symbol}i)", source=OURS)
    held = "{0} = cases(({0}({1}[percent]), p < {1}[percent]), {0}(p))"
    old = s.equation({11: numbers[0]}, f"Attenuation by {what}, held below 1 %", held.format(symbol, "1.0"))
    new = s.equation({14: numbers[1]}, f"Attenuation by {what}, held below 5 %", held.format(symbol, "5"), revises=old)
    floors += [old, new]

eq55 = s.equation(numbered("55", "65"), "Total attenuation", "A_T = A_G + sqrt((A_p + A_C)**2 + A_s**2)")
eq66 = s.equation({14: "66"}, "Total attenuation above 5 %, without rain", "A_T = A_G + sqrt(A_C**2 + A_s**2)")
by_time = s.equation({14: "A_T"}, "Total attenuation, by percentage", "A_T = cases((wet, p <= 5[percent]), dry)",
    parts={"wet": eq55, "dry": eq66}, on_demand=True)

total_attenuation = s.method(
    "total_attenuation", "Total attenuation", "p A_G A_C A_p A_s",
    rain.rain_attenuation, scintillation.scintillation_fade, *floors, by_time, eq55,
    optional=f"P_i A_Gi A_Ci f theta {rain.CLIMATE} D eta N_wet {WEATHER} lon",
    limits=[
        s.limit("0.001[percent] <= p <= 50[percent]"), rain.band, *scintillation.path_limits,
        *(
            s.limit(f"P_i[1] <= max(p, {floor}[percent]) <= P_i[count(P_i)]",
                    f"curve_p must span p, or {floor} % if p is below that; its end values are held", editions=(n,))
            for n, floor in ((11, 1), (14, 5))
        ),
    ],
    note="Given gas and cloud as curves over p, it holds them at the edition's floor; given numbers, that is "
    "up to you. Rain and scintillation are predicted from the link's arguments unless you give them.",
)
