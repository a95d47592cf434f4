"""ITU-R P.1511-2: topography."""

from ..maps import grids
from ..vocabulary.radio import RADIO
from .base import P1511

s = P1511.section("height", "Topography", "", RADIO)
s.symbol("z", "m", "height of the ground above sea level")
s.function("z(phi, lon)", grids.TOPOGRAPHY, output="z")

from_map = s.equation("h_s", "Height of the ground, from the map", "h_s = z(phi, lon)*scale(km/m)")
s.function("ground_height(phi, lon)", from_map)

station_height = s.method("station_height", "Height of the ground above sea level", "phi lon", from_map)
