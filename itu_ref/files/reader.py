"""The one reader of users' tables: cases, sites, tracks, profiles and measurements.

    with open_table(path, known, Dialect()) as table:
        with table.reading_headings() as headings:
            names = headings.use(known)
            headings.refuse_near_misses(absent)
        for chunk in table.chunks():
            ...  # chunk.values[name] is in raw units
    table.notes(), table.warnings()

Rows come in chunks, so that memory does not grow with the file.
"""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

import numpy as np

from ..core.errors import InputError, shorten
from ..core.notation.symbols import Meaning
from ..core.runtime.inputs.conversion import IDENTITY
from ..core.runtime.tables.cells import with_side, with_unit
from ..core.runtime.tables.columns import Column, HeadingError
from ..core.runtime.tables.headings import Headings
from ..core.runtime.tables.names import Vocabulary
from ..core.runtime.tables.rows import Cases, Problem, refusal_of
from ..core.runtime.tables.summaries import find_summaries
from . import header
from .cells import Numbers, Parsed, with_thousands_in_doubt
from .sources import Dialect, open_source
from .table import HEAD, Row

MAX_CELL = 10_000
MAX_COLUMNS = 1000
CHUNK_CELLS = 200_000
_ANY_NUMBER = Meaning("number", "1", "a number as it is written")


@dataclass
class Chunk(Cases):
    """Some rows of a file."""

    cells: list[Sequence[str]] = field(default_factory=list)  # by column, as read
    digits: dict[str, Sequence[str]] = field(default_factory=dict)  # as written, in the column's own unit

    def bad_rows(self) -> list[tuple[object, Problem]]:
        return [(self.numbers[row], problem) for row, problem in sorted(self.problems.items())]


class NoHeaderError(InputError):
    """No row of the file names its columns."""


class TableReader:
    """Finds the header among titles and comments, and then gives the rows in chunks."""

    def __init__(
        self, path: Path, stack: ExitStack, known: Mapping[str, Meaning], dialect: Dialect, by_shape: bool = False
    ) -> None:
        """`by_shape` takes for the header the row with the most words, if none has a name that is known."""
        vocabulary = Vocabulary(known)

        def score(cells: Sequence[str]) -> int:
            points = vocabulary.score(cells[:MAX_COLUMNS])
            if dialect.names:
                points += 2 * sum(header.is_among(cell, dialect.names) for cell in cells[:MAX_COLUMNS])
            if by_shape and len(cells) > 1:
                points += sum(cell.strip()[:1].isalpha() for cell in cells)
            return points

        self.source = open_source(path, stack, score, dialect)
        self.name, self.metadata = str(path), self.source.metadata
        self.numbers = Numbers(self.source.delimiter, dialect.decimal)
        self.outputs: set[str] = set()  # theirs to compute, so a gap in one is a failure and not bad input
        self._warnings: dict[object, str] = {}  # each subject once, however many chunks bring it up

        filled = (row for row in self.source.rows if "".join(row.cells).strip())
        head = list(islice(filled, HEAD))
        if not head:
            raise InputError(f"{self.name} is empty.")
        at = 0 if self.source.layout else header.find_header(head, score)
        if not score(head[at].cells):
            wanted = ", ".join(meaning.heading for meaning in list(known.values())[:4])
            kind = f" is {self.source.layout}, and" if self.source.layout else ""
            raise NoHeaderError(f"{self.name}{kind} has no header row with names such as {wanted}.")
        self.header_row, self.header, body = head[at].number, head[at].cells, head[at + 1 :]
        self._check_size([head[at]])
        self.as_written, self.header = list(self.header), header.without_empty_end(self.header, body)
        header.read_titles(head[:at], self.source, vocabulary)

        with_own_unit = header.rename(self.name, self.header, dialect.names, self.source.notes)
        self._written_units: list[str] = []
        if body and header.holds_units(body[0].cells, self.header, vocabulary):
            self._written_units = body.pop(0).cells
        units = ["" if index in with_own_unit else unit for index, unit in enumerate(self._written_units)]
        self.headings = Headings(self.header, units, [row.cells for row in body if self._is_case(row.cells)])
        self.columns = self.headings.columns
        self._rows = (row for row in chain(body, filled) if self._is_case(row.cells))

    def _is_case(self, cells: list[str]) -> bool:
        """Not a comment, a rule, or the header again, as where two files were joined. `#N/A` is no comment."""
        if cells == self.as_written or cells == self._written_units or not "".join(cells).strip("-=` "):
            return False
        return not cells[0].startswith("#") or cells[0][1:2].isupper() or bool("".join(cells[1:]).strip())

    def place(self, column: int) -> str:
        """A column as the user would find it."""
        if column >= len(self.header):
            return f"column {column + 1}"
        return f"column {column + 1} ({shorten(self.header[column], 40)})"

    @contextmanager
    def reading_headings(self) -> Iterator[Headings]:
        """Gives the file's name, and the place, to an error about its columns."""
        try:
            yield self.headings
        except HeadingError as error:
            row = f"row {self.header_row}, " if self.header_row else ""  # JSON has no row of headings
            raise InputError(f"{self.name}, {row}{self.place(error.index)}: {error}.") from None
        except InputError as error:
            raise InputError(" ".join([f"{self.name}: {error}", *self.headings.unread_note()])) from None

    def use_outputs(self, known: Mapping[str, Meaning]) -> list[str]:
        """Take columns that someone else computed, in which an empty cell or an error value is NaN."""
        names = self.headings.use(known)
        self.outputs.update(names)
        return names

    def notes(self) -> list[str]:
        """How the file was read."""
        of_file = self.source.notes
        if self.source.layout:
            of_file = [" ".join([f"{self.name} is read as {self.source.layout}.", *of_file])]
        return [*of_file, *self.headings.notes, *self.headings.unread_note()]

    def warnings(self) -> list[str]:
        """What may not be as the user meant. It is whole once the rows have been read."""
        of_file = [f"{self.name}: {text}" for text in (*self.source.warnings, *self.headings.warnings)]
        return [*of_file, *(f"{self.name}, {text}" for text in self._warnings.values())]

    def _check_size(self, rows: Sequence[Row]) -> None:
        if max(map(len, chain.from_iterable(row.cells for row in rows))) > MAX_CELL:
            row = next(row for row in rows if max(map(len, row.cells)) > MAX_CELL)
            place = self.place(row.cells.index(max(row.cells, key=len)))
            problem = f"the cell is over the limit of {MAX_CELL} characters"
            raise InputError(f"{self.name}, row {row.number}, {place}: {problem}.")
        if len(self.header) > MAX_COLUMNS:
            raise InputError(f"{self.name} is over the limit of {MAX_COLUMNS} columns.")

    def _rectangular(self, rows: Sequence[Row]) -> Chunk:
        """The rows by column, each as wide as the header."""
        chunk, width = Chunk([row.number for row in rows]), len(self.header)
        lines = [row.cells for row in rows]
        for at, cells in enumerate(lines):
            if len(cells) == width:
                continue
            if self.source.delimiter == " ":
                chunk.problems[at] = Problem(f"it has {len(cells)} cells set by spaces, and the header {width}")
            elif "".join(cells[width:]).strip():
                chunk.problems[at] = Problem("the row is longer than the header; is a decimal comma unquoted?")
            lines[at] = (cells + [""] * width)[:width]
        chunk.cells = list(zip(*lines, strict=True))
        return chunk

    def _without_summaries(self, rows: Sequence[Row]) -> Chunk:
        chunk = self._rectangular(rows)
        inputs = [column for name, column in self.columns.items() if name not in self.outputs]
        summaries = find_summaries(chunk.cells, inputs, chunk.numbers)
        self._warnings |= {text: text for text in summaries.warnings}
        if not summaries.rows:
            return chunk
        return self._rectangular([row for at, row in enumerate(rows) if at not in summaries.rows])

    def _whole_cells(self, chunk: Chunk, column: Column) -> Sequence[str]:
        """A column's cells, each with its unit and its hemisphere if other columns hold those."""
        cells = chunk.cells[column.index]
        for index, join in ((column.unit_index, with_unit), (column.side_index, with_side)):
            if index is None:
                continue
            cells = list(cells)
            for row, (cell, beside) in enumerate(zip(cells, chunk.cells[index], strict=True)):
                try:
                    cells[row] = join(cell, beside, column)
                except InputError as error:
                    place = f"{self.place(column.index)} with {self.place(index)}"
                    chunk.problems.setdefault(row, Problem(str(error), place, shorten(cell, 40)))
        return cells

    def _has_point_in_coordinates(self, chunk: Chunk) -> bool:
        """Such a point is decimal, for no angle has thousands."""
        coordinates = (chunk.cells[each.index] for each in self.columns.values() if each.meaning.naming.hemispheres)
        return any("." in cell for cells in coordinates for cell in cells)

    def _question_thousands(self, chunk: Chunk, column: Column) -> None:
        if self.numbers.stated or self.source.has_true_numbers:
            return
        cells = chunk.cells[column.index]
        if (row := with_thousands_in_doubt(cells, column, self.numbers.mark or ".")) is None:
            return
        where = f"row {chunk.numbers[row]}, {self.place(column.index)}: {shorten(cells[row], 40)}"
        question = f"{where}: its mark may be for decimals or thousands; say which with --decimal point or comma."
        if not (self.numbers.mark or self._has_point_in_coordinates(chunk)):
            raise InputError(f"{self.name}, {question}")
        # Other cells show that mark to be decimal, and so that is the likelier.
        self._warnings.setdefault(column.index, f"{question} It is taken as decimal.")

    def _parse(self, chunk: Chunk, name: str) -> None:
        column, is_output = self.columns[name], name in self.outputs
        cells, place = self._whole_cells(chunk, column), self.place(column.index)
        parsed = self.numbers.column(cells, column, is_output)
        chunk.digits[name], chunk.values[name] = parsed.digits, parsed.values
        for row, reason in parsed.errors.items():
            reason = getattr(cells[row], "reason", reason)  # a formula with no value has its own
            chunk.problems.setdefault(row, Problem(reason, place, shorten(str(cells[row]), 40)))
        if is_output:
            return
        if parsed.empty:
            chunk.gaps[name] = np.isin(np.arange(len(cells)), parsed.empty)
        if not (column.meaning.choices or column.meaning.axis):
            self._question_thousands(chunk, column)
            if doubt := chunk.finish(name, column, place):
                self._warnings.setdefault(name, doubt)

    def chunks(self, what: str = "cases", copies: int = 1, size: int = 0) -> Iterator[Chunk]:
        """The rows, `size` at a time if that is given. Bad rows come too, with their problems.

        `what` names the rows in an error, and `copies` is how often the caller will repeat each.
        """
        size = size or max(CHUNK_CELLS // (len(self.header) * copies), 1)
        is_empty = True
        while rows := list(islice(self._rows, size)):
            self._check_size(rows)
            chunk = self._without_summaries(rows)
            if not chunk.numbers:
                continue
            with self.reading_headings() as headings:
                headings.refuse_late_sides({index: chunk.cells[index] for index in headings.sides_in_doubt()})
            self.numbers.observe([chunk.cells[column.index] for column in self.columns.values()])
            for name in self.columns:
                self._parse(chunk, name)
            is_empty = False
            yield chunk
        if is_empty:
            raise InputError(f"{self.name} has a header, but no {what}.")

    def whole(self, what: str, most: int) -> Chunk:
        """All the rows in one chunk, for a caller that needs them together."""
        chunk = next(self.chunks(what, size=most))
        self.refuse_more()
        return chunk

    def numbers_in(self, chunk: Chunk, index: int) -> Parsed:
        """A column that is not read as an argument, as the numbers written in it. NaN where a cell is no number."""
        return self.numbers.column(chunk.cells[index], Column(index, _ANY_NUMBER, IDENTITY), lenient=True)

    def refuse_more(self) -> None:
        """For a caller that takes one chunk only."""
        if row := next(self._rows, None):
            raise InputError(f"{self.name} goes on at row {row.number}, beyond what one run takes: split it.")

    def refuse(self, bad: Sequence[tuple[object, Problem]], remedy: str = "") -> None:
        if bad:
            raise refusal_of(self.name, bad, remedy)

    def refuse_gaps(self, chunk: Chunk, names: Sequence[str]) -> None:
        """Stop at bad rows, among which are those where one of these columns is empty or NaN."""
        for name in names:
            empty = Problem("the cell is empty or NaN", self.place(self.columns[name].index))
            for row in np.flatnonzero(np.isnan(chunk.values[name])).tolist():
                chunk.problems.setdefault(row, empty)
        self.refuse(chunk.bad_rows())

    def scale(self, name: str) -> float:
        """The size of the column's unit in raw units."""
        to_raw = self.columns[name].to_raw
        return abs(to_raw.scale) if to_raw else 1.0


@contextmanager
def open_table(
    path: str | os.PathLike[str], known: Mapping[str, Meaning], dialect: Dialect, by_shape: bool = False
) -> Iterator[TableReader]:
    """Open a file of any kind, and find the header by the `known` names."""
    with ExitStack() as stack:
        yield TableReader(Path(path), stack, known, dialect, by_shape)
