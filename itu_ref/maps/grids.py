"""Each map's file and geometry. A test holds these against the coordinate files that come with the maps."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from ..core.notation.types import Values
from ..core.records import Grid
from . import files
from .published import GAS_COEFFICIENTS, MAP_SHAPE, MAPPING_COEFFICIENTS, PERIODS, SEASONAL_SHAPE, TAGS


def _grid(
    title: str, file: str, shape: tuple[int, int], *, latitude: str, longitude: str, step: str,
    read: Callable[[Grid], Values] = files.packaged, **details: Any,
) -> Grid:  # fmt: skip
    """`latitude` and `longitude` are those of the first value, and `step` leads from row to row, all in degrees."""
    corner = Fraction(latitude), Fraction(longitude)
    return Grid(title, shape, *corner, Fraction(step), files.on_first_use(read), file, **details)


def _has_levels(file: str) -> bool:
    """A quantity that has a map for each level of probability has a place for the level's tag in its file's name."""
    return "{tag}" in file


def coarse(title: str, file: str, **details: Any) -> Grid:
    """A map of P.836-6 or P.840-8, from the `maps` extra."""
    if _has_levels(file):
        details |= {"layers": len(TAGS), "read": files.packaged_levels}
    return _grid(title, file, (161, 321), latitude="90", longitude="0", step="-1.125", has_gaps=True, **details)


def own(title: str, file: str, read: Callable[[Grid], Values] = files.imported, **details: Any) -> Grid:
    """A map of P.2145 or P.840-9, which the user imports."""
    levels = len(TAGS) if _has_levels(file) else 1
    return _grid(
        title, file, MAP_SHAPE, latitude="-90", longitude="-180", step="1/4", read=read, has_gaps=True,
        layers=levels * len(PERIODS), annual_layers=levels, **details,
    )  # fmt: skip


def coefficients(part: int) -> list[Grid]:
    """The four columns of a data file of P.676-13, against the frequency."""
    frequencies, *columns = (
        own(f"P.676-13 Part {part}", GAS_COEFFICIENTS[part - 1], partial(files.imported_column, column), kind="curve")
        for column in range(5)
    )
    return [replace(column, abscissae=frequencies) for column in columns]


def seasonal(title: str, file: str) -> Grid:
    """A map of P.834-9's surface weather, which the user imports. It is read at its nodes."""
    return _grid(
        title, file, SEASONAL_SHAPE, latitude="90", longitude="0", step="-1.5", read=files.imported, kind="node"
    )


def mapping_coefficient(title: str, column: int) -> Grid:
    """A map of P.834-9's mapping functions, from that column of their file, counted from 0."""
    read = partial(files.imported_nodes, column)
    return _grid(title, MAPPING_COEFFICIENTS, (38, 74), latitude="92.5", longitude="-2.5", step="-5", read=read)


# fmt: off
ISOTHERM_HEIGHT = _grid("P.839-4 isotherm height", "839/v4_esa0height.npz", (121, 241),
                        latitude="90", longitude="0", step="-1.5")
RAIN_RATE = _grid("P.837-7 rain rate", "837/v7_r001.npz", (1441, 2881),
                  latitude="-90", longitude="-180", step="0.125")
MONTHLY_RAINFALL = _grid("P.837-7 monthly rainfall", "837/v7_mt_month{:02}.npz", (722, 1442),
                         latitude="-90.125", longitude="-180.125", step="0.25", layers=12)
MONTHLY_TEMPERATURE = _grid("P.1510-1 monthly temperature", "1510/v1_t_month{:02}.npz", (241, 481),
                            latitude="-90", longitude="-180", step="0.75", layers=12)
ANNUAL_TEMPERATURE = _grid("P.1510-1 annual temperature", "1510/v1_t_annual.npz", (241, 481),
                           latitude="-90", longitude="-180", step="0.75")
WET_REFRACTIVITY = _grid("P.453 median wet refractivity", "453/v13_nwet_annual_50.npz", (241, 481),
                         latitude="-90", longitude="-180", step="0.75")
TOPOGRAPHY = _grid("P.1511-2 topography", "1511/v2_topo.npz", (2164, 4324),
                   latitude="90.125", longitude="-180.125", step="-1/12", kind="bicubic")
COARSE_TOPOGRAPHY = _grid("P.836-6 topography", "836/v6_topo_0dot5.npz", (363, 723),
                          latitude="90.5", longitude="-0.5", step="-0.5", kind="bicubic")
# fmt: on
