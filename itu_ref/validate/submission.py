"""What the other implementation gave, however it was handed in."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.notation.naming import Naming
from ..core.notation.symbols import Meaning
from ..core.records import Record
from ..core.runtime.inputs.typed import NUMBER
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.rows import sharing_samples
from ..files.reader import Chunk, TableReader
from .cases import Held
from .code.columns import Column
from .code.program import Language, Site, Source
from .tolerance import Precision, Tolerance

SAMPLE = 300
MAX_COLUMN_ROWS = 2000  # of a long table, in which the other columns are read
_ALL_DIGITS = 13
_WITH_UNIT = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?+\s*([%°]|[^\W\d]\S{0,11})")


class Answers(NamedTuple):
    """Their results on some cases, and whatever else their code shows."""

    results: Any
    columns: list[Column]
    unreached: Collection[int] = ()


@dataclass
class Submission:
    """Cases in raw units, with `outputs["result"]` and any intermediates. NaN is a value not delivered."""

    plan: Plan
    inputs: dict[str, Any]
    rows: Any  # what the user calls each case: its row in their file, or its place among our cases
    outputs: dict[str, Any]
    precision: dict[str, Precision]
    problems: dict[int, str] = field(default_factory=dict)  # by position: why a case has no result
    missing: int = 0
    notes: list[str] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)  # of a table: candidates for intermediates
    wiring: dict[str, str] = field(default_factory=dict)
    lacking: Sequence[str] = ()  # the arguments that their code does not take, and that the user has not fixed
    held: Held = field(default_factory=Held)
    tolerance: Tolerance = field(default_factory=Tolerance)
    ask: Callable[[dict[str, Any], int], Answers] | None = None  # runs their code on so many other cases
    unreached: Collection[int] = ()  # by position: the cases that a hang or a crash kept from being tried
    seconds_a_case: float = 0.0
    seconds_a_refusal: float = 0.0  # more, for a program that must then be started anew

    def grouped(self) -> Iterator[tuple[Any, dict[Any, Any]]]:
        groups = sharing_samples(self.plan.record, self.inputs, np.arange(len(self.rows)))
        return ((rows, self.plan.arrays(arguments)) for rows, arguments in groups)

    def compute(self, nodes: Sequence[Any]) -> Any:
        """Nodes of the graph, for every case."""
        found = np.empty((len(nodes), len(self.rows)))
        for rows, arrays in self.grouped():
            found[:, rows] = [np.broadcast_to(x, len(rows)) for x in self.plan.compute(nodes, arrays)]
        return found

    def subset(self, which: Any) -> "Submission":
        inputs = {n: [v[i] for i in which] if type(v) is list else v[which] for n, v in self.inputs.items()}
        return replace(
            self, inputs=inputs, rows=self.rows[which], outputs={n: v[which] for n, v in self.outputs.items()}
        )


def result_meaning(procedure: Procedure | Record) -> dict[str, Meaning]:
    return {"result": replace(procedure.output.meaning, argument="result", naming=Naming("result"))}


def _numbers(cells: Sequence[str]) -> Iterator[str]:
    """A sample is enough to show how a column is written."""
    return (cell for cell in cells[:SAMPLE] if NUMBER.fullmatch(cell.strip()))


def half_units(values: Any, digits: Sequence[str]) -> Any:
    """Half the last place of each value in a column, by how its cells are written."""
    return Precision().including(_numbers(digits)).half_unit(values)


class Written(NamedTuple):
    values: Any
    digits: Sequence[str]
    unit: str


def numbers_in(table: TableReader, chunk: Chunk, index: int) -> Written:
    """A column's numbers as they are written, also where each is followed by the same unit."""
    cells = [cell.strip() for cell in chunk.cells[index]]
    endings = {found[1] if (found := _WITH_UNIT.fullmatch(cell)) else "" for cell in cells if cell}
    unit = endings.pop() if len(endings) == 1 else ""
    if unit:
        chunk = replace(chunk, cells=[*chunk.cells[:index], [cell.removesuffix(unit) for cell in cells]])
    parsed = table.numbers_in(chunk, index)
    return Written(parsed.values, parsed.digits, unit)


def take_by_name(table: TableReader, known: Mapping[str, Meaning]) -> list[str]:
    """Take the columns that plainly have these names and a unit. Any in doubt are left to be matched by value."""
    for name, meaning in known.items():
        with suppress(InputError):
            table.use_outputs({name: meaning})
        if name in table.columns and not table.columns[name].to_raw and meaning.unit_text != "1":
            del table.columns[name]
    found = [name for name in known if name in table.columns]
    table.outputs.update(found)
    return found


def table_column(source: Source, index: int, values: Any, digits: Sequence[str]) -> Column:
    """`source` has the headings for its lines."""
    site = Site(source, index + 1, index + 1)
    half_unit = half_units(values, digits)
    return Column(source.lines[index], np.asarray(values, dtype=float), [site], [], half_unit=half_unit)


def _columns(table: TableReader, chunk: Chunk, source: Source) -> list[Column]:
    """Every column of numbers, as written."""
    found, first = [], replace(chunk, cells=[cells[:MAX_COLUMN_ROWS] for cells in chunk.cells])
    for index in range(len(chunk.cells)):
        parsed = numbers_in(table, first, index)
        if np.isfinite(parsed.values).any():
            column = table_column(source, index, parsed.values, parsed.digits)
            if parsed.unit == "%":  # a spreadsheet's formulas see such a cell as a fraction
                column.values, column.half_unit = column.values / 100, column.half_unit / 100
            column.is_returned = index == table.columns["result"].index
            found.append(column)
    return found


def without_rounding(columns: list[Column], result: Precision) -> list[Column]:
    """Where the results have all their digits, a short number in another column is exact."""
    return [replace(column, half_unit=0.0) for column in columns] if result.significant >= _ALL_DIGITS else columns


class Collected(NamedTuple):
    values: dict[str, Any]
    rows: Any
    precision: dict[str, Precision]
    columns: list[Column]


def collect(table: TableReader, chunks: Iterable[Chunk], source: Source | None = None) -> Collected:
    """`source` names the columns for a diagnosis, if not as the table does."""
    parts: dict[str, list[Any]] = {name: [] for name in table.columns}
    precision = {name: Precision(scale=table.scale(name)) for name in table.columns}
    rows, columns = list[Any](), list[Column]()
    for chunk in chunks:
        table.refuse(chunk.bad_rows())
        if not rows:
            columns = _columns(table, chunk, source or Source(table.name, table.as_written, Language.TABLE))
        rows.append(np.array(chunk.numbers))
        for name, values in chunk.values.items():
            parts[name].append(values)
        precision = {
            name: found.including(chunk.digits[name] if name in table.outputs else _numbers(chunk.digits[name]))
            for name, found in precision.items()
        }
    joined = {n: [x for c in p for x in c] if type(p[0]) is list else np.concatenate(p) for n, p in parts.items()}
    return Collected(joined, np.concatenate(rows), precision, without_rounding(columns, precision["result"]))
