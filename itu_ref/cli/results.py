"""What `eval` writes, for one case or for a table of them."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import mpmath
import numpy as np

from ..core.errors import InputError, RangeWarning
from ..core.runtime import golden
from ..core.runtime.convert import in_raw_units
from ..core.runtime.procedure import Procedure
from ..core.runtime.steps import collect_steps
from ..files.batch import Batch, result_heading
from ..files.reader import open_table
from ..files.sources import Dialect
from ..files.writer import Digits, write_table
from . import terminal

MAX_TABLE_ROWS = 2000


def _shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return " ".join(map(_shown, value))
    return (
        str(value).lower() if isinstance(value, bool) else f"{value:.10g}" if isinstance(value, float) else str(value)
    )


def _write(
    stream: BinaryIO, kind: str, header: list[str], chunks: Iterator[Sequence[Any]], facts: Mapping[str, Any]
) -> None:
    if kind != "table":
        write_table(stream, kind, header, chunks, facts if kind == "json" else {})
        return
    rows: list[Any] = []
    for columns in chunks:
        rows += zip(*columns, strict=True)
        if len(rows) > MAX_TABLE_ROWS:
            raise InputError(f"Over {MAX_TABLE_ROWS} rows are too many for the terminal: add --format csv or --output.")
    stream.write(f"{terminal.grid(header, (map(_shown, row) for row in rows), len(header))}\n".encode())  # type: ignore[misc]


def write_batch(
    stream: BinaryIO, kind: str, procedure: Procedure, source: Path, arguments: Mapping[str, Any],
    version: Mapping[str, Any], policy: str, how: Mapping[str, Any],
) -> None:  # fmt: skip
    known = {name: symbol.meaning for name, symbol in procedure.inputs.items()}
    with open_table(source, known, Dialect(**how)) as table, terminal.progress_bar("Evaluating") as advance:
        batch = Batch(procedure, table, in_raw_units(procedure.record, arguments), **version)
        _write(stream, kind, batch.header(), batch.rows(policy, advance), {"method": procedure.id, **version})
    terminal.warn([*batch.notes(), *(batch.warnings() if policy == "warn" else ())])


def _decimal(value: Any, digits: int) -> Any:
    if isinstance(value, np.ndarray):
        return [_decimal(item, digits) for item in value]
    return value if isinstance(value, bool) else Digits(mpmath.nstr(value, digits, strip_zeros=False, min_fixed=-5))


def write_case(
    stream: BinaryIO, kind: str, procedure: Procedure, arguments: Mapping[str, Any], version: Mapping[str, Any],
    policy: str, with_steps: bool, digits: int | None,
) -> None:  # fmt: skip
    given = in_raw_units(procedure.record, arguments)  # this also insists on units, which `.golden` would not
    plan = procedure.plan(given, **version)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RangeWarning)
        if digits is not None:
            exact = [_decimal(value, digits) for value in golden.evaluate(plan, arguments, digits, policy, with_steps)]
        policy = policy if digits is None else "ignore"
        steps = collect_steps(plan, plan.arrays(given), policy) if with_steps else ()
        plain = [np.asarray(getattr(step.value, "magnitude", step.value)).tolist() for step in steps]
        result = plain[-1] if plain else np.asarray(procedure.raw(**given, **version, out_of_range=policy)).tolist()
    result, values = (result, plain) if digits is None else (exact[0], exact[1:])
    notes = [str(warning.message) for warning in caught]
    terminal.warn(notes)
    meaning = procedure.output.meaning
    listed = [
        {
            "name": s.name,
            "value": v,
            "unit": s.unit,
            "equation": s.equation,
            "maps": s.maps,
            "description": s.description,
        }
        for s, v in zip(steps, values, strict=True)
    ]
    inputs = {procedure.inputs[n].meaning.heading: np.asarray(value).tolist() for n, value in given.items()}
    if kind == "json":
        facts = {"method": procedure.id, **version, "inputs": inputs, "result": result, "unit": meaning.unit_text}
        text = terminal.as_json(facts | {"warnings": notes} | ({"steps": listed} if with_steps else {}))
    elif kind == "table" and with_steps:
        rows = (
            [s.name, f"{_shown(v)} {s.unit * (s.unit != '1')}", s.source, s.description]
            for s, v in zip(steps, values, strict=True)
        )
        text = terminal.grid(["Step", "Value", "Equation", "Meaning"], rows, 2)
    elif kind == "table" and not isinstance(result, list):
        text = meaning.show(_shown(result))
    else:
        count = len(result) if isinstance(result, list) else 1
        series = [v.meaning.heading for v in plan.given if v.meaning.axis]
        columns = {heading: tuple(value) if heading in series else value for heading, value in inputs.items()}
        columns |= {f"{s['name']} [{s['unit']}]": s["value"] for s in listed[:-1]} | {result_heading(procedure): result}
        full = [value * (count // len(value)) if type(value) is list else [value] * count for value in columns.values()]
        _write(stream, kind, list(columns), iter([full]), {})
        return
    stream.write(f"{text}\n".encode())
