"""Results in a file."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.errors import InputError, nearest, shorten
from ..core.notation.types import Array
from ..core.runtime.inputs.convert import in_raw_units
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.headings import Column, bare_name, result_heading
from ..core.runtime.tables.rows import Cases, Problem, Rows
from ..files.batch import Batch
from ..files.reader import Chunk, TableReader, open_table
from ..files.sources import Dialect
from .submission import Submission, collect, result_meaning, take_by_name
from .table_readings import Form
from .units import usual_units
from .vectors import FORMAT_VERSION, step_meanings


def _stated(table: TableReader, procedure: Procedure, edition: int | None, reading: str | None) -> dict[str, Any]:
    """The edition and reading: the caller's, else the file's."""
    stated = {key: value.strip(" ,;\t") for key, value in table.metadata.items()}
    if stated.get("format_version", "1") not in map(str, range(1, FORMAT_VERSION + 1)):
        raise InputError(
            f"{table.name} has format version {shorten(stated['format_version'])}: upgrade itu-ref to read it."
        )
    if stated.get("method", procedure.id) != procedure.id and "format" in stated:
        raise InputError(f"{table.name} holds vectors for {shorten(stated['method'])}, not for {procedure.id}.")
    if (draft := stated.get("draft", "")) and draft.split()[-1:] != procedure.revision.label.split()[-1:]:
        raise InputError(
            f"{table.name} holds vectors of the draft {shorten(draft.rpartition(' ')[0])}: give it, unchanged, as "
            f"--draft."
        )
    if edition is None and "edition" in stated:
        known: dict[str, Any] = {str(number): number for number in procedure.editions}
        edition = known.get(stated["edition"].removesuffix(".0"), stated["edition"])
    return {"edition": edition, "reading": reading or stated.get("reading", "intended").lower()}


def _filled(batch: Batch, chunk: Chunk, expected: Array) -> Chunk:
    """Put in each empty cell the value that stood in for it, so that one plan serves the whole diagnosis."""
    for plan, rows, arrays in batch.rows.groups(chunk):
        for name in (name for name, gap in chunk.gaps.items() if gap[rows[0]]):
            symbol = plan.record.inputs[name]
            meaning = symbol.meaning
            if meaning.choices:
                chunk.values[name] = np.where(chunk.gaps[name], meaning.default or "", chunk.values[name])
            elif symbol in plan.program.values:
                chunk.values[name][rows] = plan.compute([plan.program.values[symbol]], arrays)[0]
            elif not meaning.axis:  # a default, or a value that nothing reads
                chunk.values[name][rows] = float(meaning.default or (meaning.span or (0,))[0])
    found = Rows(batch.plan, batch.rows.fixed, "ignore").evaluate(Cases(chunk.numbers, chunk.values))[-1]
    unlike = Problem(
        "its empty cells make it another kind of case than the full rows; validate it in a file of its own"
    )
    chunk.problems |= dict.fromkeys(np.flatnonzero(~np.isclose(found, expected, 1e-12, 0, True)).tolist(), unlike)
    return chunk


def _wired(name: str, column: Column) -> str:
    """What a column was read as, in the notation of a function's wiring."""
    meaning, scale = column.meaning, column.to_raw.scale if column.to_raw else 1.0
    shift = column.to_raw.shift if column.to_raw and not column.is_complement else 0.0
    units = (other for other in usual_units(meaning.unit_text) if np.isclose(other.factor * abs(scale), 1))
    unit = next((other.unit for other in units if bool(other.offset) == bool(shift)), "")
    term = f"{name}[{unit}]" if unit and not meaning.choices else name
    whole = 100 if unit == "%" else 1
    return f"{whole} - {term}" if column.is_complement else term


def from_file(
    procedure: Procedure, path: str | os.PathLike[str], edition: int | None, reading: str | None,
    fixed: Mapping[str, Any], dialect: Dialect, progress: Callable[[float], None] | None,
) -> Submission:  # fmt: skip
    held = in_raw_units(procedure.record, fixed)
    result, mapped = result_meaning(procedure), dialect.names
    forms = {theirs: Form.read(ours, procedure.record.meanings) for theirs, ours in mapped.items()}
    dialect = replace(dialect, names={theirs: form.term for theirs, form in forms.items()})
    shifted = {bare_name(form.term): theirs for theirs, form in forms.items() if form.shift}
    with open_table(path, {n: v.meaning for n, v in procedure.inputs.items()} | result, dialect) as table:

        def take_outputs(plan: Plan) -> None:
            known = ["-", *procedure.inputs, *result, *step_meanings(plan)]
            for name in (name for name in map(bare_name, dialect.names.values()) if name not in known):
                raise InputError(f"{shorten(name)} is no argument, intermediate or `result`.{nearest(name, known)}")
            if not table.use_outputs(result):
                raise InputError(f"no column of row {table.header_row} is headed {result_heading(result['result'])!r}.")
            for name, theirs in shifted.items():
                if not ((column := table.columns.get(name)) and column.to_raw):
                    raise InputError(f"{shorten(mapped[theirs])} needs an argument with its unit, as in 100 - p[%].")
                table.columns[name] = column._replace(to_raw=forms[theirs].after(column.to_raw))
            take_by_name(table, step_meanings(plan))

        batch = Batch(
            procedure.record, table, held, **_stated(table, procedure, edition, reading), outputs=take_outputs,
            lenient=True,
        )  # fmt: skip

        def chunks() -> Iterator[Chunk]:
            for chunk, found in batch.results():
                yield _filled(batch, chunk, found[-1]) if chunk.gaps else chunk
                if progress:
                    progress(table.source.fraction_read())

        values, rows, precision, columns = collect(table, chunks())
    inputs = {name: values.pop(name) for name in batch.names}
    missing = 0
    if (promised := table.metadata.get("count", "").strip(" ,;\t")).isdecimal() and "format" in table.metadata:
        distinct = len(set(zip(*inputs.values(), strict=True))) if inputs else len(rows)
        missing = max(int(promised[:9]) - distinct, 0)
    for name, value in held.items():
        inputs[name] = [tuple(value)] * len(rows) if procedure.inputs[name].meaning.axis else np.full(len(rows), value)
    wiring = {table.as_written[c.index]: _wired(n, c) for n, c in table.columns.items() if n in (*inputs, "result")}
    wiring |= {table.as_written[table.columns[name].index]: mapped[theirs] for name, theirs in shifted.items()}
    notes = batch.notes(True) + batch.warnings()
    if any(column.variable in table.headings.unread().values() for column in columns):
        notes.append(
            "Such columns of numbers do not count in the verdict, but a diagnosis tries them as intermediates."
        )
    return Submission(
        batch.plan, inputs, rows, values, precision, missing=missing, notes=notes,
        columns=columns, wiring=wiring,
    )  # fmt: skip
