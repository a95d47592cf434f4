"""Results in a file."""

import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..core.errors import InputError, shorten
from ..core.runtime.convert import in_raw_units
from ..core.runtime.procedure import Procedure
from ..files.batch import Batch, result_heading
from ..files.reader import TableReader, open_table
from ..files.sources import Dialect
from .submission import Submission, collect, result_meaning
from .vectors import FORMAT_VERSION, step_meanings


def _stated(table: TableReader, procedure: Procedure, edition: int | None, reading: str | None) -> dict[str, Any]:
    """The edition and reading: the caller's, else the file's."""
    stated = {key: value.strip(" ,;\t") for key, value in table.metadata.items()}
    if stated.get("format_version", "1") not in map(str, range(1, FORMAT_VERSION + 1)):
        raise InputError(
            f"{table.path} has format version {shorten(stated['format_version'])}: upgrade itu-ref to read it."
        )
    if stated.get("method", procedure.id) != procedure.id and "format" in stated:
        raise InputError(f"{table.path} holds vectors for {shorten(stated['method'])}, not for {procedure.id}.")
    if edition is None and "edition" in stated:
        known: dict[str, Any] = {str(number): number for number in procedure.editions}
        edition = known.get(stated["edition"].removesuffix(".0"), stated["edition"])
    return {"edition": edition, "reading": reading or stated.get("reading", "intended").lower()}


def from_file(
    procedure: Procedure, path: str | os.PathLike[str], edition: int | None, reading: str | None,
    fixed: Mapping[str, Any], dialect: Dialect, progress: Callable[[float], None] | None,
) -> Submission:  # fmt: skip
    held = in_raw_units(procedure.record, fixed)
    result = result_meaning(procedure)
    with open_table(path, {n: v.meaning for n, v in procedure.inputs.items()} | result, dialect) as table:
        batch = Batch(procedure, table, held, **_stated(table, procedure, edition, reading))
        if not table.use(result, outputs=True):
            raise InputError(f"{path}, row {table.header_row}: no column is headed {result_heading(procedure)!r}.")
        table.use(step_meanings(batch.plan), outputs=True)
        table.refuse_near_misses(batch.absent)

        def each(chunk: Any) -> None:
            batch.evaluate(chunk, "warn")
            if progress:
                progress(table.source.fraction_read())

        values, rows, precision = collect(table, each)
    inputs = {name: values.pop(name) for name in batch.names}
    missing = 0
    if (promised := table.metadata.get("count", "").strip(" ,;\t")).isdecimal() and "format" in table.metadata:
        distinct = len(set(zip(*inputs.values(), strict=True))) if inputs else len(rows)
        missing = max(int(promised[:9]) - distinct, 0)
    for name, value in held.items():
        inputs[name] = [tuple(value)] * len(rows) if procedure.inputs[name].meaning.axis else np.full(len(rows), value)
    return Submission(
        batch.plan, inputs, rows, values, precision, missing=missing, notes=batch.notes(True) + batch.warnings()
    )
