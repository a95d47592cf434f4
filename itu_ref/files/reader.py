"""The one reader of users' tables: cases for `eval` and `validate`, and measured profiles."""

import os
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

import numpy as np

from ..core.errors import InputError, shorten
from ..core.notation.symbols import Meaning
from ..core.runtime.inputs.conversion import fits
from ..core.runtime.tables.headings import HeadingError, Headings, Vocabulary, bare_name, fold, unit_label
from ..core.runtime.tables.rows import Cases, Problem, refusal_of
from .cells import Numbers
from .sources import HEAD, Dialect, Row, open_source

MAX_CELL = 10_000
MAX_COLUMNS = 1000
CHUNK_CELLS = 200_000


@dataclass
class Chunk(Cases):
    cells: list[Sequence[str]] = field(default_factory=list)  # by column, as read
    digits: dict[str, Sequence[str]] = field(default_factory=dict)  # as written, in the column's own unit

    def bad_rows(self) -> list[tuple[object, Problem]]:
        return [(self.numbers[row], problem) for row, problem in sorted(self.problems.items())]


class TableReader:
    """Finds the header among titles and comments, and then gives the rows in chunks."""

    def __init__(
        self, path: Path, stack: ExitStack, known: Mapping[str, Meaning], dialect: Dialect, by_shape: bool = False
    ) -> None:
        """`by_shape` takes for the header the row with the most words, if none has a name that is known."""
        vocabulary = Vocabulary(known)

        def score(cells: Sequence[str]) -> int:
            named = 2 * sum(_theirs(cell, dialect.names) is not None for cell in cells[:MAX_COLUMNS] if dialect.names)
            words = sum(cell.strip()[:1].isalpha() for cell in cells) if by_shape and len(cells) > 1 else 0
            return vocabulary.score(cells[:MAX_COLUMNS]) + named + words

        self.source = open_source(path, stack, score, dialect)
        self.name, self.metadata = str(path), self.source.metadata
        self.numbers = Numbers(self.source.delimiter, dialect.decimal)
        filled = (row for row in self.source.rows if "".join(row[1]).strip())
        head = list(islice(filled, HEAD))
        if not head:
            raise InputError(f"{self.name} is empty.")
        # A comment may name the columns too, but counts only if no other row does as well.
        at = max(range(len(head)), key=lambda i: (score(head[i][1]), not head[i][1][0].startswith("#")))
        self.header_row, self.header = head[at][0], [cell.strip() for cell in head[at][1]]
        if not score(self.header):
            wanted = ", ".join(meaning.heading for meaning in list(known.values())[:4])
            raise InputError(f"{self.name} has no header row with names such as {wanted}.")
        self._check_size([head[at]])
        while not self.header[-1] and not any(row[len(self.header) - 1 :] > [""] for _, row in head[at + 1 :]):
            self.header.pop()
        self._read_titles(head[:at], vocabulary)
        body = head[at + 1 :]
        renamed = self._rename(dialect.names)
        has_units = bool(body) and (self._holds_units(body[0][1], vocabulary) or _all_bracketed(body[0][1]))
        units = list(body.pop(0)[1]) if has_units else []
        self.headings = Headings(self.header, ["" if renamed.get(i) else unit for i, unit in enumerate(units)])
        self.columns = self.headings.columns
        self.outputs: set[str] = set()  # theirs to compute, so a gap in one is a failure and not bad input
        self._rows = (row for row in chain(body, filled) if not _is_comment(row[1]))

    def _rename(self, names: Mapping[str, str]) -> dict[int, bool]:
        """Put our names for theirs. Return the columns renamed, and whether each got a unit too."""
        renamed = {}
        for theirs, ours in names.items():
            found = [i for i, heading in enumerate(self.header) if i not in renamed and _theirs(heading, [theirs])]
            if len(found) != 1:
                listed = shorten(", ".join(self.header), 300)
                raise InputError(
                    f"{self.name} has {len(found) or 'no'} columns headed {shorten(theirs)}: it has {listed}."
                )
            heading, unit = self.header[found[0]], unit_label(ours)
            ours = f"other column {found[0] + 1}" if ours == "-" else ours
            kept = unit or (unit_label(heading) if heading != theirs or "[" in heading else "")
            self.header[found[0]], renamed[found[0]] = bare_name(ours) + f" [{kept}]" * bool(kept), bool(unit)
        taken = {bare_name(self.header[index]) for index in renamed}
        for index, heading in enumerate(self.header):  # a column of that very name gives way
            if index not in renamed and bare_name(heading) in taken:
                self.header[index] = f"other column {index + 1}"
                self.source.notes.append(f"{shorten(heading)} gives way to the column that is mapped to it.")
        return renamed

    def _read_titles(self, rows: Sequence[Row], vocabulary: Vocabulary) -> None:
        """Take the `# key: value` lines. Name any line that seems to set an argument, for it does not."""
        for _, cells in rows:
            line = self.source.delimiter.join(cells).strip(",; \t")
            if match := re.fullmatch(r"#\s*([\w ]+?)\s*:\s*(.*)", line):
                self.metadata[fold(match[1])] = match[2]
            elif (key := re.split("[=:,;\t]", line)[0]) != line and vocabulary.matches(key):
                self.source.notes.append(f"{shorten(line)} is above the header, and is not read.")
        for key, value in self.metadata.items():
            if vocabulary.matches(key) and key != "result":
                self.source.notes.append(f"{shorten(f'{key}: {value}')} is outside the table, and is not read.")

    def _holds_units(self, cells: Sequence[str], vocabulary: Vocabulary) -> bool:
        found = (vocabulary.matches(heading) for heading in self.header)
        labels = [(c.strip(), vocabulary.known[m.name]) for ms, c in zip(found, cells, strict=False) for m in ms]
        named = [(label, meaning) for label, meaning in labels if label not in ("", "1", "-") and not meaning.choices]
        if any(re.match(r"(?i)(?!1/|(?:1e|10\^)-?\d+ *m)[-+−.,']*(\d|nan|inf)", label) for label, _ in named):
            return False
        return any(fits(label, meaning) for label, meaning in named)

    def place(self, column: int) -> str:
        return f"column {column + 1}" + (f" ({shorten(self.header[column], 40)})" if column < len(self.header) else "")

    @contextmanager
    def reading_headings(self) -> Iterator[Headings]:
        """Gives the file's name, and the place, to an error about its columns."""
        try:
            yield self.headings
        except HeadingError as error:
            raise InputError(f"{self.name}, row {self.header_row}, {self.place(error.index)}: {error}.") from None
        except InputError as error:
            raise InputError(" ".join([f"{self.name}: {error}", *self.headings.unread_note()])) from None

    def use_outputs(self, known: Mapping[str, Meaning]) -> list[str]:
        names = self.headings.use(known)
        self.outputs.update(names)
        return names

    def notes(self) -> list[str]:
        return [*self.source.notes, *self.headings.notes, *self.headings.unread_note()]

    def _check_size(self, rows: Sequence[Row]) -> None:
        if max(map(len, chain.from_iterable(cells for _, cells in rows))) > MAX_CELL:
            row, column = next((n, i) for n, cells in rows for i, cell in enumerate(cells) if len(cell) > MAX_CELL)
            problem = f"the cell is over the limit of {MAX_CELL} characters"
            raise InputError(f"{self.name}, row {row}, {self.place(column)}: {problem}.")
        if len(self.header) > MAX_COLUMNS:
            raise InputError(f"{self.name} is over the limit of {MAX_COLUMNS} columns.")

    def _rectangular(self, rows: Sequence[Row]) -> Chunk:
        chunk, width = Chunk([number for number, _ in rows]), len(self.header)
        for row, (_, cells) in enumerate(rows):
            if len(cells) == width:
                continue
            if self.source.delimiter == " ":
                chunk.problems[row] = Problem(f"it has {len(cells)} cells set by spaces, and the header {width}")
            elif "".join(cells[width:]).strip():
                chunk.problems[row] = Problem("the row is longer than the header; is a decimal comma unquoted?")
            cells[:] = (cells + [""] * width)[:width]
        chunk.cells = list(zip(*(cells for _, cells in rows), strict=True))
        return chunk

    def _parse(self, chunk: Chunk, name: str) -> None:
        column, is_output = self.columns[name], name in self.outputs
        cells, place = chunk.cells[column.index], self.place(column.index)
        parsed = self.numbers.column(cells, column, is_output)
        chunk.digits[name], chunk.values[name] = parsed.digits, parsed.values
        for row, reason in parsed.errors.items():
            reason = getattr(cells[row], "reason", reason)
            chunk.problems.setdefault(row, Problem(reason, place, shorten(str(cells[row]), 40)))
        if parsed.empty and not is_output:
            chunk.gaps[name] = np.isin(np.arange(len(cells)), parsed.empty)
        if not (is_output or column.meaning.choices or column.meaning.axis):
            chunk.refuse_impossible(name, column.meaning, place)

    def chunks(self, what: str = "cases", copies: int = 1, size: int = 0) -> Iterator[Chunk]:
        """Bad rows come too, with their problems. `copies` is how often the caller will repeat each row."""
        chunk = None
        while rows := list(islice(self._rows, size or max(CHUNK_CELLS // (len(self.header) * copies), 1))):
            self._check_size(rows)
            chunk = self._rectangular(rows)
            self.numbers.observe([chunk.cells[c.index] for c in self.columns.values()])
            for name in self.columns:
                self._parse(chunk, name)
            yield chunk
        if chunk is None:
            raise InputError(f"{self.name} has a header, but no {what}.")

    def refuse_more(self) -> None:
        """For a caller that takes one chunk only."""
        if row := next(self._rows, None):
            raise InputError(f"{self.name} goes on at row {row[0]}, beyond what one run takes: split it.")

    def refuse(self, bad: Sequence[tuple[object, Problem]], remedy: str = "") -> None:
        if bad:
            raise refusal_of(self.name, bad, remedy)

    def scale(self, name: str) -> float:
        """The size of the column's unit in raw units."""
        to_raw = self.columns[name].to_raw
        return abs(to_raw.scale) if to_raw else 1.0


def _theirs(heading: str, names: Collection[str]) -> str | None:
    """Letter case counts: `p` is not `P`."""
    return next((name for name in (heading.strip(), bare_name(heading)) if name in names), None)


def _all_bracketed(cells: Sequence[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) > 1 and all(cell[0] + cell[-1] in ("()", "[]") for cell in filled)


def _is_comment(cells: Sequence[str]) -> bool:
    return cells[0].startswith("#") and not cells[0][1:2].isupper() and not "".join(cells[1:]).strip()


@contextmanager
def open_table(
    path: str | os.PathLike[str], known: Mapping[str, Meaning], dialect: Dialect, by_shape: bool = False
) -> Iterator[TableReader]:
    with ExitStack() as stack:
        yield TableReader(Path(path), stack, known, dialect, by_shape)
