"""Results from a program that reads and writes CSV."""

import contextlib
import io
import os
import shlex
import signal
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError, shorten
from ..core.runtime.inputs.typed import NUMBER
from ..core.runtime.plan import Plan
from ..core.runtime.tables.headings import result_heading
from ..files.reader import open_table
from ..files.sources import Dialect
from ..files.writer import write_table
from .submission import Submission, collect, result_meaning
from .tolerance import Precision
from .vectors import step_meanings

MAX_OUTPUT_BYTES = 100 * 2**20


def _run(command: Sequence[str], folder: Path, timeout: float) -> str:
    """Run the program on the files in `folder`, with no shell. Return what went wrong, if anything."""
    with contextlib.ExitStack() as stack:
        source, out, err = (
            stack.enter_context((folder / n).open(m)) for n, m in (("in", "rb"), ("out", "wb"), ("err", "wb"))
        )
        process = subprocess.Popen(command, stdin=source, stdout=out, stderr=err, start_new_session=True)
        try:
            for _ in range(max(round(timeout / 0.05), 1)):
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(0.05)
                    break
                if sum((folder / name).stat().st_size for name in ("out", "err")) > MAX_OUTPUT_BYTES:
                    return f"the program wrote over {MAX_OUTPUT_BYTES >> 20} MB"
            else:
                return f"the program did not finish within {timeout:g} s"
        finally:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL) if hasattr(os, "killpg") else process.kill()
            process.wait()
    last = (folder / "err").read_bytes()[-2000:].decode(errors="replace").strip().splitlines()[-1:]
    return (
        f"the program ended with status {process.returncode}{''.join(f': {shorten(x, 200)}' for x in last)}"
        if process.returncode
        else ""
    )


def _read_output(plan: Plan, path: Path, inputs: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Precision]]:
    """A table with a `result` column, or bare numbers in raw units, one a line."""
    procedure, content = plan.record, path.read_bytes()
    first, _, rest = content.lstrip().partition(b"\n")
    if first.strip().lower() == b"result" or NUMBER.fullmatch(first.strip().decode("latin-1")):
        path.write_bytes(
            result_heading(procedure.output.meaning).encode() + b"\n" + (rest if first[:1] in b"rR" else content)
        )
    echoed = {name: procedure.inputs[name].meaning for name, values in inputs.items() if type(values) is not list}
    with open_table(path, echoed | result_meaning(procedure), Dialect()) as table:
        if not table.use_outputs(result_meaning(procedure)):
            raise InputError(f"{path} has no column headed {result_heading(procedure.output.meaning)!r}.")
        table.use_outputs(step_meanings(plan))
        names = table.use_outputs({name: meaning for name, meaning in echoed.items() if not meaning.choices})
        values, _, precision = collect(table, table.chunks())
    for name in names:  # rows are matched by order, so inputs that come back must be in that order
        theirs = values.pop(name)
        ours = inputs[name][: len(theirs)]
        wrong = abs(theirs[: len(ours)] - ours) > 1e-5 * abs(ours) + precision[name].half_unit(ours)
        if wrong.any():
            raise InputError(f"{path} has another {name} in case {wrong.argmax() + 1}: is a row left out or moved?")
    return values, precision


def from_command(
    plan: Plan, inputs: dict[str, Any], count: int, command: str | Sequence[str], timeout: float
) -> Submission:
    if not 0 < timeout <= 86400:
        raise InputError(f"timeout = {timeout}: it must be above 0 and at most 86400 s.")
    try:
        words = (
            shlex.split(command, posix=os.name != "nt") if isinstance(command, str) else list(map(os.fspath, command))
        )
    except ValueError as error:
        raise InputError(f"Cannot read the command {shorten(command)}: {error}.") from None
    if not words:
        raise InputError("The command is empty.")
    submission = Submission(plan, inputs, np.arange(1, count + 1), {"result": np.full(count, np.nan)}, {})
    with tempfile.TemporaryDirectory() as name:
        folder, buffer = Path(name), io.BytesIO()
        header = [plan.record.inputs[argument].meaning.heading for argument in inputs]
        write_table(buffer, "csv", header, [[v if type(v) is list else v.tolist() for v in inputs.values()]], {})
        (folder / "in").write_bytes(buffer.getvalue())
        try:
            if problem := _run(words, folder, timeout):
                submission.problems = dict.fromkeys(range(count), problem)
                return submission
        except OSError as error:
            raise InputError(f"Cannot run {shorten(words[0])}: {error.strerror}.") from None
        try:
            values, submission.precision = _read_output(plan, folder / "out", inputs)
            if (given := len(values["result"])) > count:
                raise InputError(f"the program gave {given} rows for {count} cases")
        except InputError as error:
            problem = str(error).replace(str(folder / "out"), "the program's output").rstrip(".")
            submission.problems = dict.fromkeys(range(count), problem)
            return submission
    submission.outputs = {name: np.append(found, np.full(count - given, np.nan)) for name, found in values.items()}
    submission.problems = dict.fromkeys(range(given, count), "the program gave no row for it")
    return submission
