"""Each map's file and geometry. A test holds these against the coordinate files that come with the maps."""

from fractions import Fraction

from ..core.records import Grid
from .files import load


def _grid(title: str, file: str, shape: tuple[int, int], first_cell: str, bicubic: bool = False) -> Grid:
    latitude, longitude, step = map(Fraction, first_cell.split())
    return Grid(title, shape, latitude, longitude, step, load, file, bicubic, layers=12 if "{" in file else 1)


# The last field gives the first cell's latitude and longitude, and the step from row to row, in degrees.
ISOTHERM_HEIGHT = _grid("P.839-4 isotherm height", "839/v4_esa0height.npz", (121, 241), "90 0 -1.5")
RAIN_RATE = _grid("P.837-7 rain rate", "837/v7_r001.npz", (1441, 2881), "-90 -180 0.125")
MONTHLY_RAINFALL = _grid("P.837-7 monthly rainfall", "837/v7_mt_month{:02}.npz", (722, 1442), "-90.125 -180.125 0.25")
MONTHLY_TEMPERATURE = _grid("P.1510-1 monthly temperature", "1510/v1_t_month{:02}.npz", (241, 481), "-90 -180 0.75")
ANNUAL_TEMPERATURE = _grid("P.1510-1 annual temperature", "1510/v1_t_annual.npz", (241, 481), "-90 -180 0.75")
WET_REFRACTIVITY = _grid("P.453 median wet refractivity", "453/v13_nwet_annual_50.npz", (241, 481), "-90 -180 0.75")
TOPOGRAPHY = _grid("P.1511-2 topography", "1511/v2_topo.npz", (2164, 4324), "90.125 -180.125 -1/12", bicubic=True)
