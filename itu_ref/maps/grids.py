"""Each map's file and geometry. A test holds these against the coordinate files that come with the maps."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..core.records import Grid
from .files import imported, on_first_use, packaged
from .published import MAP_SHAPE, PERIODS, TAGS


def _grid(title: str, file: str, shape: tuple[int, int], first_cell: str, **details: Any) -> Grid:
    """A map of the `maps` extra."""
    latitude, longitude, step = map(Fraction, first_cell.split())
    layers = len(TAGS) if "{tag}" in file else 12 if "{" in file else 1
    return Grid(title, shape, latitude, longitude, step, on_first_use(packaged), file, layers=layers, **details)


def coarse(title: str, file: str, **details: Any) -> Grid:
    """A map of P.836-6 or P.840-8."""
    return _grid(title, file, (161, 321), "90 0 -1.125", has_gaps=True, **details)


def own(title: str, file: str, **details: Any) -> Grid:
    """A map of P.2145 or P.840-9, which the user imports."""
    layers = len(PERIODS) * (len(TAGS) if "{tag}" in file else 1)
    corner = (Fraction(-90), Fraction(-180), Fraction(1, 4))
    return Grid(
        title,
        MAP_SHAPE,
        *corner,
        on_first_use(imported),
        file,
        has_gaps=True,
        layers=layers,
        annual_layers=layers // len(PERIODS),
        **details,
    )


def coefficients(part: int) -> list[Grid]:
    """The four columns of a data file of P.676-13, against the frequency."""
    columns = [own(f"P.676-13 Part {part}", f"R1101000002000{part}TXTM {n}", kind="curve") for n in range(5)]
    return [replace(column, abscissae=columns[0]) for column in columns[1:]]


# The last field gives the first cell's latitude and longitude, and the step from row to row, in degrees.
ISOTHERM_HEIGHT = _grid("P.839-4 isotherm height", "839/v4_esa0height.npz", (121, 241), "90 0 -1.5")
RAIN_RATE = _grid("P.837-7 rain rate", "837/v7_r001.npz", (1441, 2881), "-90 -180 0.125")
MONTHLY_RAINFALL = _grid("P.837-7 monthly rainfall", "837/v7_mt_month{:02}.npz", (722, 1442), "-90.125 -180.125 0.25")
MONTHLY_TEMPERATURE = _grid("P.1510-1 monthly temperature", "1510/v1_t_month{:02}.npz", (241, 481), "-90 -180 0.75")
ANNUAL_TEMPERATURE = _grid("P.1510-1 annual temperature", "1510/v1_t_annual.npz", (241, 481), "-90 -180 0.75")
WET_REFRACTIVITY = _grid("P.453 median wet refractivity", "453/v13_nwet_annual_50.npz", (241, 481), "-90 -180 0.75")
TOPOGRAPHY = _grid("P.1511-2 topography", "1511/v2_topo.npz", (2164, 4324), "90.125 -180.125 -1/12", kind="bicubic")
COARSE_TOPOGRAPHY = _grid("P.836-6 topography", "836/v6_topo_0dot5.npz", (363, 723), "90.5 -0.5 -0.5", kind="bicubic")
