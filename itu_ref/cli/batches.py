"""What `eval --input` writes."""

import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ..core.errors import InputError, shorten
from ..core.runtime.inputs.convert import as_array, in_raw_units
from ..core.runtime.inputs.possible import check_possible
from ..files.batch import Batch
from ..files.reader import Chunk, open_table
from ..files.sources import Dialect
from . import sweeps, terminal
from .results import Job


class _HasGaps(Exception):
    """An empty cell was met, and the header has no column in which to note it."""


@contextmanager
def as_file(source: Path) -> Iterator[Path]:
    """`-` is standard input. The reader goes over a file's start more than once, so a pipe is saved first."""
    if str(source) != "-":
        yield source
        return
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder) / "stdin").open("wb") as copy:
            shutil.copyfileobj(sys.stdin.buffer, copy)
        try:
            yield path
        except InputError as error:
            raise InputError(str(error).replace(str(path), "standard input")) from None


def _header(batch: Batch, added: Sequence[str], last: Sequence[str]) -> list[str]:
    """The user's columns, with arguments in raw units, and then ours. No name comes twice."""
    known = {column.index: column.meaning.heading for column in batch.table.columns.values()}
    ours = {"result", *(heading.split(" ")[0].lower() for heading in last)}
    names: list[str] = []
    for index, heading in enumerate(batch.table.header):
        name = known.get(index) or heading or f"column {index + 1}"
        if name.lower().split(" ")[0] in ours or name in added:
            name = f"given {name}"
        names.append(f"{name} ({index + 1})" if name in names else name)
    return [*names, *added, *last]


def _echoed(batch: Batch, chunk: Chunk) -> list[Sequence[Any]]:
    """The user's columns. A cell that could not be read stays as it was."""
    columns = list(chunk.cells)
    for name, column in batch.table.columns.items():
        values = chunk.values[name] if column.meaning.axis else chunk.values[name].tolist()
        for row in [*chunk.problems, *np.flatnonzero(chunk.gaps.get(name, ())).tolist()]:
            is_nan = values[row] != values[row]
            if is_nan or values[row] in ("", ()):
                values[row] = chunk.cells[column.index][row].strip() or None
        columns[column.index] = values
        if column.unit_index is not None:  # the numbers beside it are now in the raw unit
            units = enumerate(chunk.cells[column.unit_index])
            raw_unit = column.meaning.unit_text
            columns[column.unit_index] = [unit if row in chunk.problems else raw_unit for row, unit in units]
    return [*columns, *(chunk.values[name].tolist() for name in batch.variants)]


def _write(
    stream: BinaryIO, job: Job, batch: Batch, keep_going: bool, with_notes: bool, advance: Callable[[float], None]
) -> None:
    intermediates = batch.plan.program.intermediates[:-1] if job.with_steps else []
    steps = {step.name: f"{step.name} [{step.meaning.unit_text}]" for step in intermediates}

    def chunks() -> Iterator[list[Sequence[Any]]]:
        for chunk, found in batch.results(steps, keep_going, "--keep-going"):
            if chunk.gaps and not with_notes:
                raise _HasGaps
            found[-1] = job.to_raw.back(found[-1])
            computed = found.tolist()
            for values in computed:
                for row in chunk.problems:
                    values[row] = None
            columns = [*_echoed(batch, chunk), *computed]
            if with_notes:
                columns.append(chunk.left_out())
            if keep_going:
                columns.append([str(chunk.problems.get(row, "")) for row in range(len(chunk.numbers))])
            yield columns
            advance(batch.table.source.fraction_read())

    last = [job.heading]
    if with_notes:
        last.append("note")
    if keep_going:
        last.append("problem")
    added = [*(job.procedure.inputs[name].meaning.heading for name in batch.variants), *steps.values()]
    job.write(stream, _header(batch, added, last), chunks())


def _other_version(job: Job, metadata: Mapping[str, str]) -> Iterator[str]:
    """Warnings for a file that names another edition or reading of the same Recommendation."""
    if metadata.get("method", job.procedure.id).partition(".")[0] == job.procedure.id.partition(".")[0]:
        for key in ("edition", "reading"):
            if (stated := metadata.get(key, str(job.facts[key]))) != str(job.facts[key]):
                yield f"The file names {key} {shorten(stated)}, but {job.facts[key]} is used: --{key} chooses."


def write_batch(
    stream: BinaryIO, job: Job, source: Path, arguments: Mapping[str, Any], keep_going: bool, how: Mapping[str, Any]
) -> int:
    """Return the number of bad rows."""
    record = job.procedure.record
    known = record.meanings
    given = in_raw_units(record, arguments)
    variants = {name: np.array(values) for name, values in sweeps.lists_among(known, given).items()}
    for name, values in variants.items():
        check_possible(known[name], as_array(known[name], values))
    fixed = {name: value for name, value in given.items() if name not in variants}
    with as_file(source) as path, terminal.progress_bar("Evaluating") as advance:
        for with_notes in (False, True):  # a file with no empty cell gets no column of notes
            stream.seek(0)
            stream.truncate()
            with open_table(path, known, Dialect(**how)) as table, suppress(_HasGaps):
                batch = Batch(record, table, fixed, job.edition, job.reading, job.policy, variants)
                _write(stream, job, batch, keep_going, with_notes, advance)
                break
    terminal.note(note.replace(str(path), str(source)) for note in batch.notes())
    warnings = [*_other_version(job, table.metadata), *batch.warnings()]
    if batch.bad_count:
        warnings.append(f"{batch.bad_count} row(s) have no result; the column `problem` says why.")
    terminal.warn(text.replace(str(path), str(source)) for text in warnings)
    return batch.bad_count
