"""What the other implementation gave: from a file, a program or a Python function."""

import contextlib
import importlib
import importlib.util
import inspect
import io
import os
import shlex
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from ..core import boundary
from ..core.errors import InputError, nearest, shorten
from ..core.plan import Plan
from ..core.procedure import Procedure
from ..core.symbols import Meaning
from ..files.batch import Batch, groups, result_heading
from ..files.reader import TableReader, open_table
from ..files.sources import Dialect
from ..files.writer import write_table
from .tolerance import Precision
from .vectors import FORMAT_VERSION, step_meanings

MAX_OUTPUT_BYTES = 100 * 2**20


@dataclass
class Submission:
    """Cases in raw units, with `outputs["result"]` and any intermediates. NaN is a value not delivered."""

    plan: Plan
    inputs: dict[str, Any]
    rows: Any  # what the user calls each case: its row in their file, or its place among our cases
    outputs: dict[str, Any]
    precision: dict[str, Precision]
    problems: dict[int, str] = field(default_factory=dict)  # by position: why a case has no result
    missing: int = 0
    notes: list[str] = field(default_factory=list)

    def grouped(self, plan: Plan | None = None) -> Iterator[tuple[Any, dict[Any, Any]]]:
        return groups(plan or self.plan, self.inputs, {}, len(self.rows))

    def compute(self, nodes: Sequence[Any], plan: Plan | None = None) -> Any:
        """Nodes of the graph, for every case."""
        found = np.empty((len(nodes), len(self.rows)))
        for rows, arrays in self.grouped(plan) if nodes else ():
            found[:, rows] = [np.broadcast_to(x, len(rows)) for x in (plan or self.plan).compute(nodes, arrays)]
        return found

    def subset(self, which: Any) -> "Submission":
        inputs = {n: [v[i] for i in which] if type(v) is list else v[which] for n, v in self.inputs.items()}
        return replace(self, inputs=inputs, rows=self.rows[which], outputs={n: v[which] for n, v in self.outputs.items()})


def _result_meaning(procedure: Procedure) -> dict[str, Meaning]:
    return {"result": replace(procedure.output.meaning, argument="result")}


def _stated(table: TableReader, procedure: Procedure, edition: int | None, reading: str | None) -> dict[str, Any]:
    """The edition and reading: the caller's, else the file's."""
    stated = {key: value.strip(" ,;\t") for key, value in table.metadata.items()}
    if stated.get("format_version", "1") not in map(str, range(1, FORMAT_VERSION + 1)):
        raise InputError(f"{table.path} has format version {shorten(stated['format_version'])}: upgrade itu-ref to read it.")
    if stated.get("method", procedure.id) != procedure.id and "format" in stated:
        raise InputError(f"{table.path} holds vectors for {shorten(stated['method'])}, not for {procedure.id}.")
    if edition is None and "edition" in stated:
        known = {str(number): number for number in procedure.editions}
        edition = known.get(stated["edition"], stated["edition"])  # type: ignore[assignment]
    return {"edition": edition, "reading": reading or stated.get("reading", "intended").lower()}


def _collect(table: TableReader, each: Callable[[Any], None]) -> tuple[dict[str, Any], Any, dict[str, Precision]]:
    parts: dict[str, list[Any]] = {name: [] for name in table.columns}
    precision = {name: Precision(scale=table.scale(name)) for name, c in table.columns.items() if c.is_output}
    rows = []
    for chunk in table.chunks():
        each(chunk)
        rows.append(np.array(chunk.numbers))
        for name, values in chunk.values.items():
            parts[name].append(values)
        precision = {name: found.including(chunk.digits[name]) for name, found in precision.items()}
    if not rows:
        raise InputError(f"{table.path} has a header, but no cases.")
    joined = {n: [x for c in p for x in c] if type(p[0]) is list else np.concatenate(p) for n, p in parts.items()}
    return joined, np.concatenate(rows), precision


def from_file(
    procedure: Procedure, path: str | os.PathLike[str], edition: int | None, reading: str | None,
    fixed: Mapping[str, Any], dialect: Dialect, progress: Callable[[float], None] | None,
) -> Submission:  # fmt: skip
    held = {name: boundary.from_quantity(procedure.argument(name).meaning, value) for name, value in fixed.items()}
    result = _result_meaning(procedure)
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

        values, rows, precision = _collect(table, each)
    inputs = {name: values.pop(name) for name in batch.names}
    missing = 0
    if (promised := table.metadata.get("count", "").strip(" ,;\t")).isdecimal() and "format" in table.metadata:
        distinct = len(set(zip(*inputs.values(), strict=True))) if inputs else len(rows)
        missing = max(int(promised[:9]) - distinct, 0)
    for name, value in held.items():
        inputs[name] = [tuple(value)] * len(rows) if procedure.inputs[name].meaning.axis else np.full(len(rows), value)
    return Submission(batch.plan, inputs, rows, values, precision, missing=missing, notes=table.notes + batch.warnings())


def _run(command: Sequence[str], folder: Path, timeout: float) -> str:
    """Run the program on the files in `folder`, with no shell. Return what went wrong, if anything."""
    with contextlib.ExitStack() as stack:
        source, out, err = (stack.enter_context((folder / n).open(m)) for n, m in (("in", "rb"), ("out", "wb"), ("err", "wb")))
        try:
            process = subprocess.Popen(command, stdin=source, stdout=out, stderr=err, start_new_session=True)
        except OSError as error:
            raise InputError(f"Cannot run {shorten(command[0])}: {error.strerror}.") from None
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
    return f"the program ended with status {process.returncode}{''.join(f': {shorten(x, 200)}' for x in last)}" if process.returncode else ""


def _read_output(plan: Plan, path: Path, inputs: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Precision]]:
    """A table with a `result` column, or bare numbers in raw units, one a line."""
    procedure, content = plan.procedure, path.read_bytes()
    first, _, rest = content.lstrip().partition(b"\n")
    if first.strip().lower() == b"result" or boundary.NUMBER.fullmatch(first.strip().decode("latin-1")):
        path.write_bytes(result_heading(procedure).encode() + b"\n" + (rest if first[:1] in b"rR" else content))
    echoed = {name: procedure.inputs[name].meaning for name, values in inputs.items() if type(values) is not list}
    with open_table(path, echoed | _result_meaning(procedure), Dialect()) as table:
        if not table.use(_result_meaning(procedure), outputs=True):
            raise InputError(f"{path} has no column headed {result_heading(procedure)!r}.")
        table.use(step_meanings(plan), outputs=True)
        names = table.use({name: meaning for name, meaning in echoed.items() if not meaning.choices}, outputs=True)
        values, _, precision = _collect(table, lambda chunk: None)
    for name in names:  # rows are matched by order, so inputs that come back must be in that order
        theirs = values.pop(name)
        ours = inputs[name][: len(theirs)]
        wrong = abs(theirs[: len(ours)] - ours) > 1e-5 * abs(ours) + precision[name].half_unit(ours)
        if wrong.any():
            raise InputError(f"{path} has another {name} in case {wrong.argmax() + 1}: is a row left out or moved?")
    return values, precision


def from_command(plan: Plan, inputs: dict[str, Any], count: int, command: str | Sequence[str], timeout: float) -> Submission:
    if not 0 < timeout <= 86400:
        raise InputError(f"timeout = {timeout}: it must be above 0 and at most 86400 s.")
    try:
        words = shlex.split(command, posix=os.name != "nt") if isinstance(command, str) else list(map(os.fspath, command))
    except ValueError as error:
        raise InputError(f"Cannot read the command {shorten(command)}: {error}.") from None
    if not words:
        raise InputError("The command is empty.")
    submission = Submission(plan, inputs, np.arange(1, count + 1), {"result": np.full(count, np.nan)}, {})
    with tempfile.TemporaryDirectory() as name:
        folder, buffer = Path(name), io.BytesIO()
        header = [plan.procedure.inputs[argument].meaning.heading for argument in inputs]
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


def load_function(reference: str) -> Callable[..., Any]:
    """`module:function` or `file.py:function`. The current folder is searched first, as by `python -m`."""
    where, _, name = reference.rpartition(":")
    if not where or not name:
        raise InputError(f"{shorten(reference)} must have the form module:function.")
    file = Path(where)
    sys.path.insert(0, str((file.parent if file.suffix == ".py" else Path()).resolve()))
    try:
        with contextlib.redirect_stdout(sys.stderr):
            module = importlib.import_module(file.stem if file.suffix == ".py" else where)
    except (Exception, SystemExit) as error:
        raise InputError(f"Cannot import {shorten(where)}: {type(error).__name__}: {shorten(error, 200)}.") from None
    function = getattr(module, name, None)
    if not callable(function):
        raise InputError(f"{where} has no function {shorten(name)}.{nearest(name, dir(module))}")
    return function  # type: ignore[no-any-return]


def not_taken(procedure: Procedure, function: Callable[..., Any], names: Sequence[str]) -> tuple[str, ...]:
    """The arguments that the function lacks. They stay at their defaults, which they must have."""
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):
        return ()
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
        return ()
    lacking = tuple(name for name in names if name not in parameters)
    if needed := [name for name in lacking if procedure.inputs[name].meaning.default is None]:
        raise InputError(f"The function takes no {needed[0]}: it must take {', '.join(names)} by keyword, in raw units.")
    return lacking


def _number(meaning: Meaning, value: Any) -> float:
    value = np.asarray(boundary.from_quantity(meaning, value) if boundary.is_quantity(value) else value).item()
    if not isinstance(value, Real):
        raise TypeError(f"it returned {shorten(value)}, which is not a real number")
    return float(value)


def from_function(plan: Plan, inputs: dict[str, Any], count: int, function: Callable[..., Any]) -> Submission:
    """Call it once a case, with plain floats. It returns the result, or a dict with `result` and intermediates."""
    meanings = step_meanings(plan) | _result_meaning(plan.procedure)
    outputs, problems = {"result": np.full(count, np.nan)}, {}
    for row in range(count):
        case = {name: list(values[row]) if type(values) is list else values[row].item() for name, values in inputs.items()}
        try:
            with contextlib.redirect_stdout(sys.stderr):
                returned = function(**case)
            for name, value in (returned if isinstance(returned, Mapping) else {"result": returned}).items():
                if name in meanings:
                    outputs.setdefault(name, np.full(count, np.nan))[row] = _number(meanings[name], value)
        except (Exception, SystemExit) as error:
            problems[row] = f"{type(error).__name__}: {shorten(error, 200)}"
            outputs["result"][row] = np.nan
    precision = {name: Precision().including(map(repr, values.tolist())) for name, values in outputs.items()}
    return Submission(plan, inputs, np.arange(1, count + 1), outputs, precision, problems)
