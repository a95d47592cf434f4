"""One sheet of ITU's workbook, and the comparisons made with it."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError, UnusedArgumentWarning
from ..core.notation.registry import Q_
from ..core.runtime.procedure import Procedure

TOLERANCE = 1e-9
COLUMNS = [*ascii_uppercase, *(first + second for first in ascii_uppercase for second in ascii_uppercase)]
_POSITIONS = {column: position for position, column in enumerate(COLUMNS)}


class Comparison(NamedTuple):
    """One cell of the sheet against our value for it."""

    row: int
    cell: str
    name: str
    is_result: bool
    theirs: float
    ours: float
    error: float
    tolerance: float

    @property
    def passed(self) -> bool:
        return self.error <= self.tolerance


class WrongColumn(NamedTuple):
    """A column that is shown to be the workbook's own error. Its cells neither pass nor fail."""

    column: str
    rows: list[int]
    name: str
    evidence: str


def letters(first: str, count: int) -> list[str]:
    """`count` column names, from `first` on."""
    return COLUMNS[_POSITIONS[first] :][:count]


def is_number(cell: object) -> bool:
    return type(cell) in (int, float)  # TRUE and FALSE are no numbers here


def steps_of(procedure: Procedure, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Each step's value by its symbol, and the last also as "result". Arguments and values are in raw units."""
    meaning_of = procedure.record.meaning_of
    quantities = {name: Q_(value, meaning_of(name).unit.to_pint()) for name, value in arguments.items()}
    # The workbook leaves the stated ranges in places, and a draft may leave some of its inputs unread.
    with warnings.catch_warnings(action="ignore", category=UnusedArgumentWarning):
        steps = procedure.steps(**quantities, out_of_range="ignore")
    values = {step.name: step.value for step in steps} | {"result": steps.result}
    return {name: getattr(value, "magnitude", value) for name, value in values.items()}


@dataclass
class Sheet:
    """The cells of a sheet, and what a check has found in them so far. Rows count from 1, as in a spreadsheet."""

    name: str
    cells: Sequence[Sequence[Any]]
    comparisons: list[Comparison] = field(default_factory=list)
    inputs: set[int] = field(default_factory=set)  # rows that were read, and hold nothing to check
    notes: list[str] = field(default_factory=list)
    not_compared: dict[str, str] = field(default_factory=dict)  # by column: the step, which is no longer computed
    wrong_columns: list[WrongColumn] = field(default_factory=list)

    def cell(self, column: str, row: int) -> Any:
        try:
            return self.cells[row - 1][_POSITIONS[column]]
        except IndexError:  # empty cells at the end of a row, or of the sheet, are not stored
            return None

    def number(self, column: str, row: int) -> float:
        value = self.cell(column, row)
        return float(value) if is_number(value) else math.nan

    def expect(self, column: str, row: int, heading: str) -> None:
        """Refuse another layout, in which the columns would be misread."""
        if not str(self.cell(column, row)).strip().startswith(heading):
            raise InputError(
                f"Sheet {self.name!r} is not laid out as in Rev 8.3.0: {column}{row} should be {heading!r}."
            )

    def rows(self, first: int, column: str) -> list[int]:
        """The block of rows that starts at `first` and lasts while `column` is filled."""
        last = first
        while self.cell(column, last + 1) is not None:
            last += 1
        return list(range(first, last + 1))

    def column(self, column: str, rows: Iterable[int]) -> Any:
        rows = list(rows)
        self.inputs.update(rows)
        return np.array([self.number(column, row) for row in rows])

    def read(self, rows: Iterable[int], **columns: str) -> dict[str, Any]:
        """Arguments from columns, as in `read(rows, frequency="G")`."""
        return {name: self.column(column, rows) for name, column in columns.items()}

    def by_latitude(self, first: int, column: str, latitudes: Any) -> Any:
        """The values of `column` at these sites, from the block that starts at `first` with latitudes in column C."""
        known = {self.number("C", row): self.number(column, row) for row in self.rows(first, "C")}
        return np.array([known.get(latitude, np.nan) for latitude in np.atleast_1d(latitudes)])

    def numeric_rows(self) -> set[int]:
        return {row for row, line in enumerate(self.cells, 1) if any(map(is_number, line))}

    def compare(
        self, rows: Sequence[int], column: str, name: str, ours: Any, *, is_result: bool = False,
        tolerance: float = TOLERANCE,
    ) -> None:  # fmt: skip
        """Record each cell against our value. The error is relative to theirs, or absolute if that is zero."""
        for row, value in zip(rows, np.broadcast_to(ours, len(rows)), strict=True):
            theirs = self.number(column, row)
            error = abs(float(value) - theirs)
            if theirs != 0:
                error /= abs(theirs)
            if math.isnan(error):
                error = math.inf
            self.comparisons.append(
                Comparison(row, f"{column}{row}", name, is_result, theirs, float(value), error, tolerance)
            )

    def check(
        self, rows: Sequence[int], procedure: Procedure, arguments: Mapping[str, Any], result: str | None = None,
        steps: Mapping[str, str] | None = None, tolerance: float = TOLERANCE,
    ) -> dict[str, Any]:  # fmt: skip
        """Compare the result with the column `result`, and each of `steps` with its column. Return all the steps.

        A draft may replace a formula by one that needs fewer steps. The columns of the others are then noted.
        """
        values = steps_of(procedure, arguments)
        if result:
            self.compare(rows, result, procedure.id, values["result"], is_result=True, tolerance=tolerance)
        for name, column in (steps or {}).items():
            if name in values:
                self.compare(rows, column, name, values[name], tolerance=tolerance)
            else:
                self.not_compared[column] = name
        return values


Book = Mapping[str, Sheet]
Check = Callable[[Sheet, Book], None]
