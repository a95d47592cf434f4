"""Results from a program that reads and writes CSV."""

import io
import os
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.runtime.plan import Plan
from ..core.runtime.tables.headings import bare_name
from ..files.sources import Dialect
from ..files.writer import write_table
from .code.columns import Column
from .code.program import Language, Source
from .from_results import decoded, read_results
from .printout import Printout, sorted_out
from .processes import check_timeout, run_in, split_command
from .submission import Answers, Submission, table_column

_MAX_NAMES = 200
_MAX_ERROR_BYTES = 2**22


def _named_columns(printout: Printout, program: str, count: int) -> list[Column]:
    names = [name for name, values in printout.named.items() if len(values) > 2][:_MAX_NAMES]
    source, found = Source(program, names, Language.PROGRAM), []
    for index, name in enumerate(names):
        digits = [printout.named[name].get(case, "nan").lower().replace("d", "e") for case in range(count)]
        values = np.array([np.nan if "nan" in text else float(text) for text in digits])
        found.append(table_column(source, index, values, digits))
    return found


def _padded(values: Any, count: int) -> Any:
    return np.append(values, np.full(count - len(values), np.nan)) if np.ndim(values) else values


def _run(
    plan: Plan, inputs: dict[str, Any], count: int, words: Sequence[str], timeout: float, names: Mapping[str, str]
) -> Submission:
    submission = Submission(plan, inputs, np.arange(1, count + 1), {"result": np.full(count, np.nan)}, {})
    label = next((word for word in words[1:] if os.path.isfile(word)), words[0])  # a script, and not its interpreter
    with tempfile.TemporaryDirectory() as name:
        folder, buffer = Path(name), io.BytesIO()
        header = [plan.record.inputs[argument].meaning.heading for argument in inputs]
        write_table(buffer, "csv", header, [[v if type(v) is list else v.tolist() for v in inputs.values()]], {})
        (folder / "in").write_bytes(buffer.getvalue())
        crash = run_in(folder, words, timeout).problem
        output, errors = (
            decoded((folder / "out").read_bytes()),
            decoded((folder / "err").read_bytes()[:_MAX_ERROR_BYTES]),
        )
        if crash:  # the last line may be cut short
            output = output[: output.rfind("\n") + 1]
        printout = sorted_out(output, errors, [theirs for theirs, ours in names.items() if bare_name(ours) == "result"])
        (folder / "out").write_text("\n".join(printout.table) or output, "utf-8")
        try:
            dialect = Dialect(names={k: v for k, v in names.items() if k not in printout.named})
            read = read_results(plan, folder / "out", inputs, count, dialect, label)
            if (given := len(read.rows)) > count:
                raise InputError(f"the program gave {given} rows for {count} cases")
        except InputError as error:
            problem = crash or str(error).replace(str(folder / "out"), "the program's output").rstrip(".")
            return replace(submission, problems=dict.fromkeys(range(count), problem))
    columns = [replace(c, values=_padded(c.values, count), half_unit=_padded(c.half_unit, count)) for c in read.columns]
    notes = [f"It gave every result, but then {crash}."] if crash and given == count else []
    if printout.stray:
        notes.append(f"Lines of its output with no result and no `name = value` were passed over: {printout.stray}.")
    return replace(
        submission, outputs={name: _padded(values, count) for name, values in read.values.items()},
        problems=dict.fromkeys(range(given, count), crash or "the program gave no row for it"),
        precision=read.precision, unreached=range(given, count),
        columns=columns + _named_columns(printout, label, count), notes=notes,
    )  # fmt: skip


def from_command(
    plan: Plan, inputs: dict[str, Any], count: int, command: str | Sequence[str], timeout: float,
    names: Mapping[str, str],
) -> Submission:  # fmt: skip
    """`names` gives ours for the headings that it writes."""
    check_timeout(timeout)
    words = split_command(command) if isinstance(command, str) else list(map(os.fspath, command))
    if not words:
        raise InputError("The command is empty.")

    def ask(other_inputs: dict[str, Any], other_count: int) -> Answers:
        again = _run(plan, other_inputs, other_count, words, timeout, names)
        return Answers(again.outputs["result"], again.columns)

    started = time.monotonic()
    submission = _run(plan, inputs, count, words, timeout, names)
    seconds = time.monotonic() - started
    return replace(
        submission, ask=ask if seconds < timeout else None, seconds_a_case=seconds / count, wiring=dict(names)
    )
