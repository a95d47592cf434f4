"""A digital map: a regular grid in latitude and longitude."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ..notation.symbols import Var
from ..notation.types import Values


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows run from `latitude` in steps of `row_step` degrees, and columns east from `longitude`."""

    title: str
    shape: tuple[int, int]
    latitude: Fraction
    longitude: Fraction
    row_step: Fraction
    load: Callable[["Grid"], Values]  # gives the values as a flat float array, or as what has its `take` and `item`
    file: str
    kind: Literal["bilinear", "bicubic", "node", "curve"] = "bilinear"  # a node is read alone; a curve is no map
    has_gaps: bool = False  # a NaN of no weight must then spoil nothing
    abscissae: "Grid | None" = None  # of a curve
    layers: int = 1  # one for each month, say; `file` then has a place for its number
    annual_layers: int | None = None  # if the layers of the months follow those of the year
    arguments: tuple[Var, ...] = ()

    def label(self, edition: int | None) -> str:
        return self.title
