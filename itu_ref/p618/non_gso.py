"""P.618 §8: statistics for a satellite whose elevation changes."""

from ..core.records import Provenance
from ..vocabulary import naming
from ..vocabulary.naming import Naming
from . import exceedance, geometry
from .base import FROM_MAPS, OURS, P618
from .rain import CLIMATE, DRY, band

s = P618.section("non_gso", "Non-geostationary paths", "§8", exceedance.s, geometry.s)
s.symbol("theta_i", "deg", "elevations at the middle of each interval", "[0, 90]", (10, 85),
         name=Naming("elevations", f"elevation, {naming.ELEVATION.also}"),
         axis="elevations", tex=r"\Theta")
s.symbol("w_i", "%", "percentage of time that the satellite spends in each interval", "[0, 100]", (1, 12),
         name=Naming("time_percentages", "time percentage, percentage, time, share"), axis="elevations", tex="W")
s.symbol("M_i", "dB", "margin in each interval", ">= 0", (4, 15), name=Naming("margins", "margin"), axis="elevations",
         tex="M")
s.symbol("M_0", "dB", "margin; with an altitude, that at the zenith", ">= 0", (8, 20), name="margin")
s.symbol("H", "km", "altitude of the satellite; the margin then falls with the range", "> 0", (500, 2000),
         name=Naming("altitude", "orbit height, satellite altitude"))
s.symbol("d", "km", "range to the satellite")
s.symbol("M", "dB", "margin at an elevation")
s.symbol("p_total", "%", "percentage of time for which rain attenuation exceeds the margin")

WORKBOOK = Provenance("inferred", "not in the text; as in ITU's workbook")
s.equation("range", "Range to the satellite", "d(theta) = sqrt((a*sind(theta))**2 + 2*a*H + H**2) - a*sind(theta)",
    source=WORKBOOK)
s.equation("M_listed", "Margin, as listed", "M(theta) = interp(theta, theta_i, M_i)", source=OURS)
s.equation("M_range", "Margin, less the extra free-space loss", "M(theta) = M_0 - 20[dB]*log10(d(theta)/H)",
    source=WORKBOOK)
s.equation("M_fixed", "Margin, fixed", "M(theta) = M_0", source=OURS)

_EACH = "p_A(theta_i[i], M(theta_i[i]))"
total = s.equation("p_non_gso", "Percentage of time above the margin",
    f"p_total = sum(w_i[i]*{_EACH}/100[percent], i, 1, count(theta_i))", source=OURS)

non_gso_exceedance_probability = s.method(
    "non_gso_exceedance_probability", "Percentage of time for which rain exceeds the margin, on a non-GSO path",
    f"f theta_i w_i M_0 {CLIMATE}", *FROM_MAPS, total, optional="H M_i lon",
    limits=[
        band,
        s.requirement("sum(w_i[i], i, 1, count(w_i)) <= 100.5[percent]",
                      "the percentages of time add up to over 100 %"),
        s.limit(f"{DRY} or sum(cases((0, 0.001[percent] <= {_EACH} <= 5[percent]), 1), i, 1, count(theta_i)) == 0",
                "at some elevation the percentage is beyond those of (8)", clause="§2.2.1.1"),
    ],
    note="The percentages of time are used as given: make them add up to 100 for a share of the time in view.",
    rises_with="frequency rain_height rain_rate", falls_with="margin station_height",
)
