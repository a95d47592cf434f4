"""The one reader of users' tables: cases for `eval` and `validate`, and measured profiles."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import chain, islice, product
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError, shorten
from ..core.notation.registry import Q_
from ..core.notation.symbols import Meaning
from ..core.notation.units import Unit
from ..core.runtime import convert, possible
from ..core.runtime.procedure import Procedure
from .cells import CellError, Numbers, unit_of_label
from .headings import fold, recognise, resembles, unit_label
from .sources import HEAD, Dialect, Row, open_source

MAX_CELL = 10_000
MAX_COLUMNS = 1000
CHUNK_CELLS = 200_000


@dataclass(frozen=True)
class Column:
    index: int
    meaning: Meaning
    unit: Unit | None
    is_output: bool  # theirs to compute, so a gap in it is a failure and not bad input


@dataclass
class Chunk:
    """Some rows. `values` are in raw units; sampled data is one tuple a row."""

    numbers: Sequence[int]
    cells: list[Sequence[str]]  # by column, as read
    values: dict[str, Any]
    digits: dict[str, Sequence[str]]  # as written, in the column's own unit


def _fits(label: str, meaning: Meaning) -> bool:
    try:
        return bool(unit_of_label(label, meaning))
    except InputError:
        return False


class TableReader:
    """Finds the header among titles and comments, and then gives the rows in chunks."""

    def __init__(self, path: Path, stack: ExitStack, known: Mapping[str, Meaning], dialect: Dialect) -> None:
        def score(cells: Sequence[str]) -> int:
            return len({found[0] for cell in cells[:MAX_COLUMNS] if cell and (found := recognise(cell, known))})

        self.path, self.source = path, open_source(path, stack, score, dialect)
        self.notes, self.metadata = self.source.notes, self.source.metadata
        self.numbers = Numbers(self.source.delimiter, dialect.decimal)
        filled = (row for row in self.source.rows if "".join(row[1]).strip())
        head = list(islice(filled, HEAD))
        if not head:
            raise InputError(f"{path} is empty.")
        at = max(range(len(head)), key=lambda i: score(head[i][1]))
        self.header_row, self.header = head[at][0], [cell.strip() for cell in head[at][1]]
        if not score(self.header):
            wanted = ", ".join(meaning.heading for meaning in list(known.values())[:4])
            raise InputError(f"{path} has no header row with names such as {wanted}.")
        self._check_size([head[at]])
        while not self.header[-1] and not any(row[len(self.header) - 1 :] > [""] for _, row in head[at + 1 :]):
            self.header.pop()
        for _, cells in head[:at]:
            if match := re.fullmatch(r"#\s*([\w ]+?)\s*:\s*(.*)", cells[0].strip()):
                self.metadata[fold(match[1])] = match[2]
        body = head[at + 1 :]
        has_units = bool(body) and self._holds_units(body[0][1], known)
        self.units_row, self.units = body.pop(0) if has_units else (0, [])
        self._rows = (row for row in chain(body, filled) if not _is_comment(row[1]))
        self.columns: dict[str, Column] = {}

    def error(self, row: int, column: int, problem: str) -> InputError:
        heading = f" ({shorten(self.header[column], 40)})" if column < len(self.header) else ""
        return InputError(f"{self.path}, row {row}, column {column + 1}{heading}: {problem.rstrip('.')}.")

    def _holds_units(self, cells: Sequence[str], known: Mapping[str, Meaning]) -> bool:
        found = (recognise(heading, known) for heading in self.header)
        labels = [(c.strip(), known[f[0]]) for f, c in zip(found, cells, strict=False) if f and not known[f[0]].choices]
        named = [(label, meaning) for label, meaning in labels if label not in ("", "1", "-")]
        if any(re.match(r"(?i)(?!1/)[-+−.,']*(\d|nan|inf)", label) for label, _ in named):
            return False
        return any(_fits(label, meaning) for label, meaning in named)

    def _unit(self, index: int, label: str, meaning: Meaning) -> Unit | None:
        units = set()
        below = self.units[index] if index < len(self.units) else ""
        for row, text in ((self.header_row, label), (self.units_row, below)):
            if text.strip(" -–") and not meaning.choices:
                try:
                    units.add(unit_of_label(text, meaning))
                except InputError as error:
                    raise self.error(row, index, str(error)) from None
        if len(units) > 1:
            raise self.error(self.units_row, index, f"the unit {shorten(below)} is not that of the header")
        return units.pop() if units else None

    def use(self, known: Mapping[str, Meaning], outputs: bool = False) -> list[str]:
        """Read the columns with these names from now on, and return those that the file has."""
        for index, heading, _ in self.unread():
            if found := recognise(heading, known):
                name, label = found
                if name in self.columns:
                    raise self.error(self.header_row, index, f"column {self.columns[name].index + 1} is {name} too")
                self.columns[name] = Column(index, known[name], self._unit(index, label, known[name]), outputs)
        return [name for name in known if name in self.columns]

    def unread(self) -> Iterator[tuple[int, str, str]]:
        """The index, heading and unit label of each column that is not in use."""
        taken = {column.index for column in self.columns.values()}
        for index, heading in enumerate(self.header):
            if index not in taken:
                below = self.units[index].strip(" -–") if index < len(self.units) else ""
                yield index, heading, unit_label(heading) or below

    def ask_to_rename(self, index: int, name: str) -> InputError:
        return self.error(self.header_row, index, f"if this is {name}, call it that; if not, give it another name")

    def refuse_near_misses(self, absent: Mapping[str, str]) -> None:
        """A mistyped heading must not let a default or a map stand in unnoticed. `absent` maps names to symbols."""
        for index, heading, _ in self.unread():
            if name := resembles(heading, absent):
                raise self.ask_to_rename(index, name)

    def _check_size(self, rows: Sequence[Row]) -> None:
        if max(map(len, chain.from_iterable(cells for _, cells in rows))) > MAX_CELL:
            row, column = next((n, i) for n, cells in rows for i, cell in enumerate(cells) if len(cell) > MAX_CELL)
            raise self.error(row, column, f"the cell is over the limit of {MAX_CELL} characters")
        if len(self.header) > MAX_COLUMNS:
            raise InputError(f"{self.path} is over the limit of {MAX_COLUMNS} columns.")

    def _rectangular(self, rows: Sequence[Row]) -> list[Sequence[str]]:
        width = len(self.header)
        for number, cells in rows:
            if len(cells) != width:
                if "".join(cells[width:]).strip():
                    raise self.error(number, width, "the row is longer than the header; is a decimal comma unquoted?")
                cells[:] = (cells + [""] * width)[:width]
        return list(zip(*(cells for _, cells in rows), strict=True))

    def _parse(self, column: Column, cells: Sequence[str]) -> tuple[Sequence[str], Any]:
        meaning = column.meaning
        if meaning.choices:
            labels = [fold(cell) for cell in cells]
            for label in set(labels) - set(meaning.choices):
                raise CellError(labels.index(label), f"it must be one of {', '.join(meaning.choices)}")
            return labels, np.array(labels)
        if meaning.axis:
            samples = {}
            for cell in dict.fromkeys(cells):
                try:
                    samples[cell] = tuple(
                        self.numbers.column(cell.split() or [""], meaning, column.unit, False)[1].tolist()
                    )
                except CellError as error:
                    raise CellError(cells.index(cell), str(error)) from None
            return cells, [samples[cell] for cell in cells]
        digits, values = self.numbers.column(cells, meaning, column.unit, column.is_output)
        if not column.is_output and (wrong := possible.impossible(meaning, values)).any():
            raise CellError(int(wrong.argmax()), possible.refusal(meaning, float(values[wrong.argmax()])))
        return digits, values

    def chunks(self, what: str = "cases") -> Iterator[Chunk]:
        chunk = None
        while rows := list(islice(self._rows, CHUNK_CELLS // len(self.header))):
            self._check_size(rows)
            chunk = Chunk([number for number, _ in rows], self._rectangular(rows), {}, {})
            self.numbers.observe([chunk.cells[c.index] for c in self.columns.values()])
            for name, column in self.columns.items():
                cells = chunk.cells[column.index]
                try:
                    chunk.digits[name], chunk.values[name] = self._parse(column, cells)
                except CellError as error:
                    problem = f"{shorten(cells[error.index], 40)}: {error}"
                    raise self.error(chunk.numbers[error.index], column.index, problem) from None
            yield chunk
        if chunk is None:
            raise InputError(f"{self.path} has a header, but no {what}.")

    def scale(self, name: str) -> float:
        """The size of the column's unit in raw units."""
        column = self.columns[name]
        return (column.unit and (convert.conversion(column.unit, column.meaning) or convert.IDENTITY).scale) or 1.0


def _is_comment(cells: Sequence[str]) -> bool:
    return cells[0].startswith("#") and not cells[0][1:2].isupper() and not "".join(cells[1:]).strip()


@contextmanager
def open_table(path: str | os.PathLike[str], known: Mapping[str, Meaning], dialect: Dialect) -> Iterator[TableReader]:
    with ExitStack() as stack:
        yield TableReader(Path(path), stack, known, dialect)


def read_profile(
    path: str | os.PathLike[str], method: Procedure, *, encoding: str | None = None, decimal: str | None = None,
    sheet: str | None = None,
) -> dict[str, Any]:  # fmt: skip
    """A file of measured samples, one a row, as keyword arguments for `method`.

    Its columns are named after the arguments, such as `profile_height [m]`, or just `height [m]`.
    """
    series = {name: v.meaning for name, v in method.inputs.items() if v.meaning.axis}
    if not series:
        raise InputError(f"{method.id} takes no measured profile.")
    aliases = {re.sub("^(profile|density|path|curve)_", "", name): name for name in series} | {n: n for n in series}
    known = {alias: Meaning(name, series[name].unit_text, "", series[name].possible) for alias, name in aliases.items()}
    with open_table(path, known, Dialect(encoding, decimal, sheet)) as table:
        found = table.use(known)
        names = [aliases[alias] for alias in found]
        if len(set(names)) < len(names):
            raise InputError(f"{path} has two columns for one argument, among {', '.join(found)}.")
        absent = {alias: method.inputs[name].name for alias, name in aliases.items() if name not in names}
        table.refuse_near_misses(absent)
        for (index, _, label), alias in product(table.unread(), absent):
            if label and _fits(label, known[alias]):  # a profile has few columns, so the unit gives one away
                raise table.ask_to_rename(index, alias)
        chunks = [chunk.values for chunk in table.chunks("samples")]
    return {aliases[a]: Q_(np.concatenate([c[a] for c in chunks]), known[a].unit.to_pint()) for a in found}
