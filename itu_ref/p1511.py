"""ITU-R P.1511-2: topography."""

from .core.recommendation import Recommendation
from .core.records import Provenance
from .maps import grids
from .radio import RADIO

__all__ = ["station_height"]

RECOMMENDATION = Recommendation(
    "P.1511", "Topography",
    {2: Provenance("secondary", "bicubic; reproduces the workbook's heights, which it labels edition 3")}, default=2
)
s = RECOMMENDATION.section("height", "Topography", "", RADIO)
s.symbol("z", "m", "height of the ground above sea level")
s.function("z(phi, lon)", grids.TOPOGRAPHY, output="z")

from_map = s.equation("h_s", "Height of the ground, from the map", "h_s = z(phi, lon)*scale(km/m)")
s.function("ground_height(phi, lon)", from_map)

station_height = s.method("station_height", "Height of the ground above sea level", "phi lon", from_map)
