"""A table of sites, one link a row.

Rows that give the same arguments are evaluated together, a block at a time, so that memory does not grow with the
list. A bad row costs only its own result.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..core.errors import InputError, MissingDataError
from ..core.notation.types import Given
from ..core.runtime.survey import ElementError
from ..core.runtime.tables.rows import Positions, Problem
from ..files.batch import repeated
from ..files.reader import Chunk
from ..files.sites import Sites
from .api import evaluate, shown_input
from .arguments import RADIO, TILT_IS_WORD, are_words
from .orbits import OrbitError
from .paths import Motion
from .report import Bound, LinkReport

BLOCK = 2000  # links

Part = tuple[Positions, LinkReport]


def with_variants(sites: Sites, variants: Mapping[str, Given]) -> Sites:
    """Each row once for each element of some lists of arguments, which are all of one length."""
    if not variants:
        return sites
    copies = max(map(len, variants.values()))
    return replace(sites, chunk=repeated(sites.chunk, variants, copies))


def _blocks(chunk: Chunk) -> Iterator[tuple[Positions, list[str]]]:
    """The good rows, grouped by the arguments that they leave blank."""
    members: dict[tuple[str, ...], list[int]] = {}
    for row in range(len(chunk.numbers)):
        if row not in chunk.problems:
            members.setdefault(tuple(name for name, gap in chunk.gaps.items() if gap[row]), []).append(row)
    for blank, rows in members.items():
        for start in range(0, len(rows), BLOCK):
            yield np.array(rows[start : start + BLOCK]), list(blank)


def _arguments(sites: Sites, rows: Positions, blank: Sequence[str], fixed: Mapping[str, Given]) -> dict[str, Given]:
    raw = dict(fixed) | {name: values[rows] for name, values in sites.chunk.values.items() if name not in blank}
    if "tilt" in sites.names and "tilt" not in blank:
        written = sites.chunk.cells[sites.columns["tilt"]]
        raw[TILT_IS_WORD] = are_words([written[row].strip() for row in rows])
    if "diameter" in raw:  # every link has one. So these stay a list of links, even if all their cells are blank
        raw["diameter"] = np.broadcast_to(raw["diameter"], rows.shape)
    return raw


def _parts(chunk: Chunk, rows: Positions, run: Callable[[Positions], LinkReport]) -> Iterator[Part]:
    """A row that a method refuses is found by halving, so that the others still go together."""
    try:
        yield rows, run(rows)
    except ElementError as error:
        if len(rows) == 1:
            chunk.problems[int(rows[0])] = Problem(str(error))
            return
        for half in np.array_split(rows, 2):
            yield from _parts(chunk, half, run)


def _joined(count: int, parts: Sequence[Part]) -> LinkReport:
    _, first = parts[0]
    whole = LinkReport(first.kind, first.edition, first.inputs, solved_for=first.solved_for, is_moving=first.is_moving)
    whole.problems, whole.outside = np.full(count, "", object), np.full(count, "", object)
    whole.bounds = np.full(count, Bound.NONE.value, object)
    for rows, part in parts:
        for name, entry in part.entries.items():
            if name not in whole.entries:
                whole.entries[name] = entry._replace(values=np.full(count, np.nan))
            whole.entries[name].values[rows] = entry.values
        whole.problems[rows], whole.outside[rows], whole.bounds[rows] = part.problems, part.outside, part.bounds
        whole.editions = sorted({*whole.editions, *part.editions})
        whole.maps = sorted({*whole.maps, *part.maps})
        whole.notes += [note for note in part.notes if note not in whole.notes]
        for caution in part.warnings:
            whole.warn(caution, caution.category, caution.key)
    if any(whole.outside):
        whole.notes.append("The column `outside` marks each row that leaves a range.")
    return whole


def evaluate_sites(
    sites: Sites, fixed: Mapping[str, Given], edition: int | None, motions: Sequence[Motion],
    advance: Callable[[float], None],
) -> LinkReport:  # fmt: skip
    """One report on every row, beside the `fixed` raw arguments. `advance` is told the fraction that is done."""
    chunk, count = sites.chunk, len(sites.chunk.numbers)
    parts: list[Part] = []
    done = 0
    for block, blank in _blocks(chunk):

        def run(rows: Positions, blank: Sequence[str] = blank, before: int = done) -> LinkReport:
            raw = _arguments(sites, rows, blank, fixed)
            return evaluate(raw, edition, motions, lambda share: advance((before + share * len(rows)) / count))

        try:
            parts += _parts(chunk, block, run)
        except (MissingDataError, OrbitError):
            raise
        except InputError as error:
            if not chunk.gaps:  # every row has the same arguments, so the fault is not of these rows
                raise
            chunk.problems |= dict.fromkeys(block.tolist(), Problem(str(error)))
        done += len(block)
        advance(done / count)
    if not parts:
        sites.refuse(chunk.bad_rows())

    report = _joined(count, parts)
    for row, problem in chunk.problems.items():
        report.problems[row] = str(problem)
    report.varied = list(chunk.values)
    report.notes += sites.notes
    for text in sites.warnings:
        report.warn(text)
    report.inputs = {name: text for name, text in report.inputs.items() if name not in chunk.values}
    if "diameter" in fixed:
        report.inputs["diameter"] = shown_input("diameter", fixed["diameter"], RADIO)
    report.inputs["sites"] = Path(sites.name).name
    return report
