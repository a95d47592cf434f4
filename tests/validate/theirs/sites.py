"""P.618's diversity gain in an engineer's own names. It is correct."""

import math


def second_site(dist_km, fade_db, f_ghz, el_deg, baseline_deg):
    most = 0.78 * fade_db - 1.94 * (1 - math.exp(-0.11 * fade_db))
    rate = 0.59 * (1 - math.exp(-0.1 * fade_db))
    apart = most * (1 - math.exp(-rate * dist_km))
    band = math.exp(-0.025 * f_ghz)
    slope = 1 + 0.006 * el_deg
    across = 1 + 0.002 * baseline_deg
    return apart * band * slope * across
