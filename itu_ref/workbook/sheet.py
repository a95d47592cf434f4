"""One sheet of ITU's workbook, and the comparisons made with it."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.runtime.procedure import Procedure
from ..core.runtime.ranges import evaluate

TOLERANCE = 1e-9


class Comparison(NamedTuple):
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


def _index(column: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(column[::-1])) - 1


def letters(first: str, count: int) -> list[str]:
    """`count` column names, from `first` on."""
    indices = range(_index(first), _index(first) + count)
    return [(chr(64 + i // 26) if i >= 26 else "") + chr(65 + i % 26) for i in indices]


@dataclass
class Sheet:
    name: str
    cells: Sequence[Sequence[Any]]
    comparisons: list[Comparison] = field(default_factory=list)
    inputs: set[int] = field(default_factory=set)  # rows that were read, and hold nothing to check
    notes: list[str] = field(default_factory=list)

    def cell(self, column: str, row: int) -> Any:
        line = self.cells[row - 1] if row <= len(self.cells) else ()
        return line[_index(column)] if _index(column) < len(line) else None

    def number(self, column: str, row: int) -> float:
        value = self.cell(column, row)
        return float(value) if type(value) in (int, float) else math.nan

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
        return {name: self.column(column, rows) for name, column in columns.items()}

    def numeric_rows(self) -> set[int]:
        return {n for n, line in enumerate(self.cells, 1) if any(type(c) in (int, float) for c in line)}

    def compare(
        self, rows: Sequence[int], column: str, name: str, ours: Any, is_result: bool = False,
        tolerance: float = TOLERANCE,
    ) -> None:  # fmt: skip
        """The error is relative to their value, or absolute if that is zero."""
        for row, value in zip(rows, np.broadcast_to(ours, len(rows)), strict=True):
            theirs = self.number(column, row)
            error = abs(float(value) - theirs) / (abs(theirs) or 1)
            error = math.inf if math.isnan(error) else error
            self.comparisons.append(
                Comparison(row, f"{column}{row}", name, is_result, theirs, float(value), error, tolerance)
            )

    def check(
        self, rows: Sequence[int], procedure: Procedure, arguments: Mapping[str, Any], result: str = "",
        tolerance: float = TOLERANCE, **columns: str,
    ) -> dict[str, Any]:  # fmt: skip
        """Compare the result and the named steps with their columns, and return all the steps."""
        plan = procedure.plan(arguments)
        arrays = plan.arrays(arguments)
        steps = plan.program.intermediates
        values = dict(zip((s.name for s in steps), plan.compute([s.node for s in steps], arrays), strict=True))
        values["result"] = evaluate(plan, arrays, "ignore")  # the workbook leaves the stated ranges in places
        if result:
            self.compare(rows, result, procedure.id, values["result"], True, tolerance)
        for name, column in columns.items():
            self.compare(rows, column, name, values[name], tolerance=tolerance)
        return values


Book = Mapping[str, Sheet]
Check = Callable[[Sheet, Book], None]
