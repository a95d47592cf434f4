"""P.618's scintillation fade in an engineer's own names and units. It is correct; tests put slips into copies."""

import math


def fade_depth(freq_hz, el_rad, avail_pct, dish_m, eff, nwet):
    ghz = freq_hz / 1e9
    base = 3.6e-3 + 1e-4 * nwet
    up = math.sin(el_rad)
    path = 2000 / (math.sqrt(up**2 + 2.35e-4) + up)
    size = math.sqrt(eff) * dish_m
    u = 1.22 * size**2 * ghz / path
    if u >= 7:
        return 0.0
    smooth = math.sqrt(3.86 * (u**2 + 1) ** (11 / 12) * math.sin(11 / 6 * math.atan(1 / u)) - 7.08 * u ** (5 / 6))
    spread = base * ghz ** (7 / 12) * smooth / up**1.2
    lg = math.log10(100 - avail_pct)
    times = -0.061 * lg**3 + 0.072 * lg**2 - 1.71 * lg + 3
    return times * spread
