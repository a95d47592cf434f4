"""Results from a program that reads and writes CSV."""

import contextlib
import io
import os
import shlex
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError, shorten
from ..core.runtime.plan import Plan
from ..files.sources import Dialect
from ..files.writer import write_table
from .from_results import read_results
from .submission import Submission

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
            values, submission.precision = read_results(plan, folder / "out", inputs, count, Dialect())
            if (given := len(values["result"])) > count:
                raise InputError(f"the program gave {given} rows for {count} cases")
        except InputError as error:
            problem = str(error).replace(str(folder / "out"), "the program's output").rstrip(".")
            submission.problems = dict.fromkeys(range(count), problem)
            return submission
    submission.outputs = {name: np.append(found, np.full(count - given, np.nan)) for name, found in values.items()}
    submission.problems = dict.fromkeys(range(given, count), "the program gave no row for it")
    return submission
