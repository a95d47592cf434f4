"""A printed table."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..errors import InputError, nearest
from ..notation.registry import Q_, Quantity
from ..notation.symbols import Var
from ..notation.types import Array
from ..notation.units import parse_unit
from .document import Provenance
from .revision import IN_FORCE


@dataclass(frozen=True, eq=False)
class Table:
    """A printed table. Cells keep their digits; `-` is an empty cell."""

    id: str
    title: str
    columns: tuple[tuple[str, str | None], ...]  # name and unit; no unit for a column of labels
    rows: tuple[tuple[str, ...], ...]
    provenance: Provenance
    editions: tuple[int, ...] = ()  # all that print it
    symbols: dict[Var, str] = field(default_factory=dict, repr=False)  # the column that each reads

    def in_force(self) -> "Table":
        """This table, or what a draft that is laid over it has in its place."""
        rows = IN_FORCE.get().tables.get(self.rows)
        return replace(self, rows=rows, symbols={}) if rows else self

    def cells(self, name: str) -> tuple[str, ...]:
        """One column, as printed."""
        names = [column for column, _ in self.columns]
        if name not in names:
            raise InputError(f"{self.id} has no column {name!r}.{nearest(name, names)}")
        return tuple(row[names.index(name)] for row in self.in_force().rows)

    def raw(self, name: str) -> Array:
        """One column as floats in its printed unit. An empty cell is NaN, and an upper bound is that bound."""
        return np.array([np.nan if cell == "-" else float(cell.lstrip("<")) for cell in self.cells(name)])

    def __getitem__(self, name: str) -> Quantity | tuple[str, ...]:
        """One column as a Quantity, or as text if it holds labels."""
        cells = self.cells(name)
        unit = dict(self.columns)[name]
        return cells if unit is None else Q_(self.raw(name), parse_unit(unit).to_pint())
