"""A table of sites, one link a row."""

import re
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from ..core.errors import InputError, MissingDataError
from ..core.notation.types import Given
from ..core.runtime.tables.rows import Positions, Problem
from ..files.batch import repeated
from ..files.reader import Chunk, TableReader
from .api import evaluate
from .report import Entry, LinkReport

BLOCK = 2000  # links between two steps of the progress bar


def _groups(chunk: Chunk) -> Iterator[tuple[Positions, list[str]]]:
    """The good rows, by the arguments that they give."""
    members: dict[tuple[str, ...], list[int]] = {}
    for row in range(len(chunk.numbers)):
        if row not in chunk.problems:
            members.setdefault(tuple(name for name, gap in chunk.gaps.items() if gap[row]), []).append(row)
    for empty, rows in members.items():
        for start in range(0, len(rows), BLOCK):
            yield np.array(rows[start : start + BLOCK]), [name for name in chunk.values if name not in empty]


def _reports(
    chunk: Chunk, rows: Positions, names: list[str], fixed: Mapping[str, Given], edition: int | None
) -> Iterator[tuple[Positions, LinkReport]]:
    """A row that is refused is found by halving, so that the others still go together."""
    try:
        yield rows, evaluate({**fixed, **{name: chunk.values[name][rows] for name in names}}, edition)
    except MissingDataError:
        raise
    except InputError as error:
        if len(rows) == 1 or not str(error).startswith("p"):  # only a method's error can be about some of the rows
            chunk.problems |= dict.fromkeys(rows.tolist(), Problem(str(error)))
            return
        for half in np.array_split(rows, 2):
            yield from _reports(chunk, half, names, fixed, edition)


def _joined(count: int, parts: list[tuple[Positions, LinkReport]]) -> LinkReport:
    first = parts[0][1]
    whole = LinkReport(
        first.kind, first.edition, first.inputs, {}, np.full(count, "", object), np.full(count, "", object)
    )
    for rows, part in parts:
        for name, entry in part.entries.items():
            whole.entries.setdefault(name, Entry(np.full(count, np.nan), *entry[1:])).values[rows] = entry.values
        whole.problems[rows], whole.outside[rows] = part.problems, part.outside
    for key in ("editions", "maps", "notes"):
        setattr(whole, key, list(dict.fromkeys(text for _, part in parts for text in getattr(part, key))))
    # Parts break one range at different values, and each counts only its own rows.
    texts = [re.sub(r" \(\d+ of \d+ elements\)", "", text) for _, part in parts for text in part.warnings]
    whole.warnings = list({re.sub(r"= \S+", "", text): text for text in texts[::-1]}.values())[::-1]
    whole.notes += ["The column `outside` marks each row that leaves a range."] * any(whole.outside)
    return whole


def evaluate_sites(
    table: TableReader, fixed: Mapping[str, Given], variants: Mapping[str, Given], edition: int | None,
    advance: Callable[[float], None],
) -> tuple[Chunk, LinkReport]:  # fmt: skip
    """Every row, once for each variant. The table's columns must be in use already."""
    chunk = next(table.chunks("sites", size=10**6))
    table.refuse_more()
    if variants:
        chunk = repeated(chunk, variants, max(map(len, variants.values())))
    parts: list[tuple[Positions, LinkReport]] = []
    done = 0
    for rows, names in _groups(chunk):
        parts += _reports(chunk, rows, names, fixed, edition)
        advance((done := done + len(rows)) / len(chunk.numbers))
    if not parts:
        table.refuse(chunk.bad_rows())
    report = _joined(len(chunk.numbers), parts)
    for row, problem in chunk.problems.items():
        report.problems[row] = str(problem)
    return chunk, report
