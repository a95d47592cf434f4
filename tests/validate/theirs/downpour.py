"""P.618's rain attenuation in an engineer's own names. It is correct, and takes P.838 from us."""

import math

from itu_ref import p838

TILTS = {"horizontal": 0, "vertical": 90, "circular": 45}


def rain_loss(f_ghz, zenith_deg, lat, alt_m, freezing_km, r001, outage_pct, pol="circular"):
    el = 90 - zenith_deg
    rise = freezing_km + 0.36 - alt_m / 1000
    if rise <= 0 or r001 == 0:
        return 0.0
    up = math.sin(math.radians(el))
    slant = rise / up if el >= 5 else 2 * rise / (math.sqrt(up**2 + 2 * rise / 8500) + up)
    ground = slant * math.cos(math.radians(el))
    per_km = p838.specific_attenuation.raw(frequency=f_ghz, rain_rate=r001, elevation=el, tilt=TILTS[pol])
    shrink = 1 / (1 + 0.78 * math.sqrt(ground * per_km / f_ghz) - 0.38 * (1 - math.exp(-2 * ground)))
    corner = math.degrees(math.atan2(rise, ground * shrink))
    wet = slant * shrink if corner > el else rise / up
    tropic = 36 - abs(lat) if abs(lat) < 36 else 0
    lift = 31 * (1 - math.exp(-el / (1 + tropic))) * math.sqrt(wet * per_km) / f_ghz**2
    stretch = 1 / (1 + math.sqrt(up) * (lift - 0.45))
    worst = per_km * wet * stretch
    if outage_pct >= 1 or abs(lat) >= 36:
        bend = 0
    elif el >= 25:
        bend = -0.005 * (abs(lat) - 36)
    else:
        bend = -0.005 * (abs(lat) - 36) + 1.8 - 4.25 * up
    slope = 0.655 + 0.033 * math.log(outage_pct) - 0.045 * math.log(worst) - bend * (1 - outage_pct) * up
    return worst * (outage_pct / 0.01) ** -slope
