"""ITU-R P.839: rain height. Edition 4 reads a map, and edition 2 has a rule by latitude."""

from ..core.records import Provenance, older
from ..maps import grids
from ..vocabulary.radio import RADIO
from .base import P839

s = P839.section("height", "Rain height", "", RADIO)
s.symbol("h_0", "km", "mean height of the 0 °C isotherm above sea level")
s.function("h_0(phi, lon)", grids.ISOTHERM_HEIGHT, output="h_0")

by_latitude = s.equation({2: "h_R_latitude"}, "Rain height, by latitude", """h_R = cases(
    (5[km] - 0.075[km/deg]*(phi - 23[deg]), phi > 23[deg]),
    (5[km], phi >= -21[deg]),
    (5[km] + 0.1[km/deg]*(phi + 21[deg]), phi >= -71[deg]),
    0)""")
in_the_west = s.equation({2: "h_R_west"}, "Rain height in North America, and in Europe west of 60° E",
    "h_R = 3.2[km] - 0.075[km/deg]*(phi - 35[deg])", limits=[s.limit("35[deg] <= phi <= 70[deg]")])
# From 170° W to 60° E, in either convention for longitudes.
WEST = "(lon < -300[deg] or -170[deg] <= lon < 60[deg] or lon >= 190[deg])"
by_region = s.equation({2: "h_R"}, "Rain height, by region",
    f"h_R = cases((west, 35[deg] <= phi <= 70[deg] and {WEST}), elsewhere)",
    parts={"west": in_the_west, "elsewhere": by_latitude},
    source=Provenance("inferred", "the rule names continents; we take the longitudes from 170° W to 60° E"))

from_map = s.equation({4: "h_R"}, "Rain height, from the map", "h_R = h_0(phi, lon) + 0.36[km]", revises=by_region)
s.function("rain_height(phi, lon)", from_map)

rain_height = s.method("rain_height", "Rain height", "phi lon", from_map, by_region)

# Code that follows edition 2 seldom has a longitude, and takes one of its two rules everywhere.
older.declare("P.839-2's rule by latitude", from_map.declared, by_latitude.declared)
older.declare("P.839-2's rule for North America and Europe", from_map.declared, in_the_west.declared)

four_km = s.equation({2: "h_R_4km"}, "Rain height, by a rule older than edition 2",
    "h_R = cases((4[km], abs(phi) < 36[deg]), 4[km] - 0.075[km/deg]*(abs(phi) - 36[deg]))",
    source=Provenance("secondary", "one program, which names no edition", in_recommendation=False))
older.declare("the early 4 km rule for the rain height", from_map.declared, four_km.declared)
