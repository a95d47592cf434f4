"""ITU-R P.839-4: rain height."""

from ..maps import grids
from ..vocabulary.radio import RADIO
from .base import P839

s = P839.section("height", "Rain height", "", RADIO)
s.symbol("h_0", "km", "mean height of the 0 °C isotherm above sea level")
s.function("h_0(phi, lon)", grids.ISOTHERM_HEIGHT, output="h_0")

from_map = s.equation("h_R", "Rain height, from the map", "h_R = h_0(phi, lon) + 0.36[km]")
s.function("rain_height(phi, lon)", from_map)

rain_height = s.method("rain_height", "Rain height", "phi lon", from_map)
