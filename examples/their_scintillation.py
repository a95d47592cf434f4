"""Scintillation fade as an engineer might code it from P.618. We put in two departures from the text."""

import math


def fade_db(freq_hz, el_rad, avail_pct, dish_m, eff, nwet):
    ghz = freq_hz / 1e9
    up = math.sin(el_rad)
    path = 2000 / (math.sqrt(up**2 + 2.35e-4) + up)
    u = 1.22 * eff * dish_m**2 * ghz / path
    if u >= 7:
        return 0.0
    avg = math.sqrt(3.86 * (u**2 + 1) ** (11 / 12) * math.sin(11 / 6 * math.atan(1 / u)) - 7.08 * u ** (5 / 6))
    sig_ref = 3.6e-4 + 1e-4 * nwet
    sig = sig_ref * ghz ** (7 / 12) * avg / up
    lg = math.log10(100 - avail_pct)
    return (-0.061 * lg**3 + 0.072 * lg**2 - 1.71 * lg + 3) * sig
