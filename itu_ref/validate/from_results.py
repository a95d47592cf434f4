"""Results that answer our cases in their order: bare numbers, a table with no header, or one with a result column."""

import os
import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.runtime.inputs.conversion import IDENTITY
from ..core.runtime.inputs.typed import NUMBER
from ..core.runtime.plan import Plan
from ..core.runtime.tables.headings import result_heading
from ..files.reader import open_table
from ..files.sources import Dialect
from .code.program import Language, Source
from .submission import Collected, Submission, collect, result_meaning, take_by_name
from .vectors import step_meanings

MAX_BYTES = 100 * 2**20


def decoded(content: bytes) -> str:
    return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace")


def _with_header(plan: Plan, content: bytes, names: Sequence[str], count: int, has_extras: bool) -> bytes | None:
    """The table under a header of ours, if it has none. With `has_extras`, any columns may come before the result."""
    text = decoded(content)
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.startswith(("#", "%"))]
    result = result_heading(plan.record.output.meaning)
    if lines and lines[0].lower() == "result":
        return "\n".join([result, *lines[1:]]).encode()
    delimiter = next((mark for mark in ";\t," if lines and mark in lines[0]), " ")
    rows = [re.split(r"\s+" if delimiter == " " else rf" *{delimiter} *", line) for line in lines]
    if not rows or not NUMBER.fullmatch(rows[0][-1].replace(",", ".")):
        return None
    if len(rows) == 1 and len(rows[0]) == count:  # a row vector
        rows = [[cell] for cell in rows[0]]
    has_points = any("." in cell for row in rows for cell in row)
    if delimiter == "," and {len(row) for row in rows} <= {1, 2} and len(names) != 1 and not has_points:
        rows = [[",".join(row)] for row in rows]  # decimal commas
    header, width = [*(plan.record.inputs[name].meaning.heading for name in names), result], len(rows[0])
    if has_extras and width > 1:
        header = [*(f"column {number}" for number in range(1, width)), result]
    elif width not in (1, len(header)):
        raise InputError(f"it has no header, and {width} columns; the vectors have {len(header)}.")
    return "\n".join(";".join(row) for row in (header[-width:], *rows)).encode()


def read_results(
    plan: Plan, path: Path, inputs: Mapping[str, Any], count: int, dialect: Dialect, program: str = ""
) -> Collected:
    """The results and any intermediates, from a file or from what a `program` wrote. Bare numbers are in raw units."""
    echoed = {name: plan.record.inputs[name].meaning for name, values in inputs.items() if type(values) is not list}
    result = result_meaning(plan.record)
    with tempfile.TemporaryDirectory() as folder:
        source = path
        try:
            with path.open("rb") as stream:
                content = stream.read(MAX_BYTES + 1)
            if len(content) <= MAX_BYTES and (
                headed := _with_header(plan, content, list(inputs), count, bool(program))
            ):
                (source := Path(folder, "results.csv")).write_bytes(headed)
        except (InputError, OSError) as error:
            raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from None
        try:
            with open_table(source, echoed | result, dialect) as table:
                if not table.use_outputs(result):
                    raise InputError(f"{path} has no column headed {result_heading(result['result'])!r}; see --map.")
                if program and not table.columns["result"].to_raw:
                    table.columns["result"] = table.columns["result"]._replace(to_raw=IDENTITY)
                take_by_name(table, step_meanings(plan))
                names = take_by_name(table, {name: meaning for name, meaning in echoed.items() if not meaning.choices})
                origin = Source(program or str(path), table.as_written, Language.PROGRAM)
                values, _, precision, _ = read = collect(table, table.chunks(), origin)
        except InputError as error:
            raise InputError(str(error).replace(str(source), str(path))) from None
    for name in names:  # rows are matched by order, so inputs that come back must be in that order
        theirs = values.pop(name)
        ours = inputs[name][: len(theirs)]
        wrong = abs(theirs[: len(ours)] - ours) > 1e-5 * abs(ours) + precision.pop(name).half_unit(ours)
        if wrong.any():
            raise InputError(f"{path} has another {name} in case {wrong.argmax() + 1}: is a row left out or moved?")
    return read


def beside(cases: Submission, path: str | os.PathLike[str], dialect: Dialect) -> Submission:
    """The cases of a vector file, with the results of another file."""
    count = len(cases.rows)
    outputs, _, precision, columns = read_results(cases.plan, Path(path), cases.inputs, count, dialect)
    if (given := len(outputs["result"])) != count:
        raise InputError(f"{path} has {given} results for {count} cases, so they cannot be paired by their order.")
    return replace(cases, rows=np.arange(1, count + 1), outputs=outputs, precision=precision, columns=columns)
