"""A table's columns: those that are read as arguments, and those that are passed over."""

from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError
from ...notation.naming import Datum
from ...notation.symbols import Meaning
from ..inputs.conversion import Conversion


class HeadingError(InputError):
    """An error about one column. The caller adds where the column is."""

    def __init__(self, index: int, message: str) -> None:
        super().__init__(message)
        self.index = index


class Column(NamedTuple):
    """A column that is read as an argument."""

    index: int  # type: ignore[assignment]
    meaning: Meaning
    to_raw: Conversion | None  # None if only the cells can give the unit
    is_unit_assumed: bool = False
    is_complement: bool = False  # it holds 100 % less the argument
    datum: Datum | None = None  # what the table says that a height is above
    side_index: int | None = None  # the column that holds each cell's hemisphere
    unit_index: int | None = None  # the column that holds each cell's unit

    @property
    def companions(self) -> list[int]:
        """The other columns that are read with this one."""
        return [index for index in (self.side_index, self.unit_index) if index is not None]


class Unread(NamedTuple):
    """A column that no argument's name accounts for."""

    index: int  # type: ignore[assignment]
    heading: str
    unit: str  # from a second row
    cells: Sequence[str]  # those of the first rows that are filled


def plain_number(cell: str) -> float | None:
    """A cell that holds a number and nothing else. It serves to judge a column, never to read one."""
    try:
        return float(cell.strip().removesuffix("%").replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None


def plain_numbers(cells: Sequence[str]) -> list[float]:
    """The numbers among some cells."""
    return [number for number in map(plain_number, cells) if number is not None]
