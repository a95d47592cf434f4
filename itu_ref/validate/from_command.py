"""Results from a program that reads and writes CSV.

A program that crashes on one case would leave all the later ones untried. So that case is run alone, and if it
crashes again, it counts as refused and the program is started anew on the rest. A program that prints no result for
some cases would put all the later ones out of step, so it is run on ever smaller parts until each is complete.
"""

import io
import os
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError, shorten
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
_RESTART_SECONDS = 15.0
_MAX_ERROR_BYTES = 2**22
_FIRST_TRIES = 3
_OUT_OF_STEP = "the program leaves some cases out, so its results cannot be paired with them; print NaN for those"

Runner = Callable[[dict[str, Any], int], Submission]  # runs the program once, on so many cases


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
        mapped = [theirs for theirs, ours in names.items() if bare_name(ours) == "result"]
        printout = sorted_out(output, errors, count, mapped)
        if not printout.table:
            printed = f"has no header and no line of numbers, only {shorten(output.strip(), 80)}"
            problem = crash or f"the program gave no row: its output {printed if output.strip() else 'is empty'}"
            return replace(submission, problems=dict.fromkeys(range(count), problem), unreached=range(count))
        (folder / "out").write_text("\n".join(printout.table), "utf-8")
        try:
            headings = {theirs: ours for theirs, ours in names.items() if theirs not in printout.named}
            if printout.table and printout.result and printout.result in printout.table[0]:
                headings[printout.result] = "result"
            read = read_results(plan, folder / "out", inputs, count, Dialect(names=headings), label)
            if (given := len(read.rows)) > count:
                raise InputError(f"the program gave {given} rows for {count} cases")
        except InputError as error:
            problem = crash or str(error).replace(str(folder / "out"), "the program's output").rstrip(".")
            return replace(submission, problems=dict.fromkeys(range(count), problem))
    columns = [replace(c, values=_padded(c.values, count), half_unit=_padded(c.half_unit, count)) for c in read.columns]
    notes = [f"It gave every result, but then {crash}."] if crash and given == count else []
    if printout.result:
        notes.append(f"Nothing is called `result`, so the last value of each case was taken for it: {printout.result}.")
    if printout.stray:
        notes.append(f"Lines of its output with no result and no `name = value` were passed over: {printout.stray}.")
    return replace(
        submission, outputs={name: _padded(values, count) for name, values in read.values.items()},
        problems=dict.fromkeys(range(given, count), crash or "the program gave no row for it"),
        precision=read.precision, unreached=range(given, count),
        columns=columns + _named_columns(printout, label, count), notes=notes,
    )  # fmt: skip


def _placed(whole: Submission, part: Submission, start: int) -> Submission:
    """With the answers of a later run, which began at the case `start`."""
    count, end = len(whole.rows), start + len(part.rows)

    def spliced(old: Any, new: Any) -> Any:
        values = np.array(np.broadcast_to(old, count), dtype=float)
        values[start:end] = new
        return values

    outputs = whole.outputs | {n: spliced(whole.outputs.get(n, np.nan), new) for n, new in part.outputs.items()}
    columns = {column.variable: column for column in whole.columns}
    for new in part.columns:
        old = columns.get(new.variable) or replace(new, values=np.nan, half_unit=0.0)
        halves = spliced(old.half_unit, new.half_unit)
        columns[new.variable] = replace(old, values=spliced(old.values, new.values), half_unit=halves)
    problems = {row: text for row, text in whole.problems.items() if not start <= row < end}
    unreached = {*whole.unreached} - {*range(start, end)} | {start + row for row in part.unreached}
    precisions = [whole.precision, part.precision]
    return replace(
        whole, outputs=outputs, columns=list(columns.values()), unreached=sorted(unreached),
        problems=problems | {start + row: text for row, text in part.problems.items()}, notes=whole.notes or part.notes,
        precision=max(precisions, key=lambda found: found["result"].significant if found else -1),
    )  # fmt: skip


def _part(whole: Submission, run: Runner, start: int, end: int) -> Submission:
    return run(whole.subset(np.arange(start, end)).inputs, end - start)


def _past_crashes(first: Submission, run: Runner, deadline: float) -> Submission:
    """Go on after each case that stops the program by itself."""
    whole, count = first, len(first.rows)
    while whole.unreached and time.monotonic() < deadline:
        at = min(whole.unreached)
        if at >= _FIRST_TRIES and np.isnan(whole.outputs["result"]).all():  # it seems to answer nothing
            return first
        alone = _part(whole, run, at, at + 1)
        if not alone.unreached:
            break
        whole = _placed(whole, replace(alone, unreached=()), at)
        if at + 1 < count:
            whole = _placed(whole, _part(whole, run, at + 1, count), at + 1)
    return whole


def _in_parts(first: Submission, run: Runner, deadline: float) -> Submission:
    """Halve the cases until each part has a result for every case, or is one case with none."""
    count = len(first.rows)
    whole = replace(
        first, outputs={"result": np.full(count, np.nan)}, columns=[], unreached=range(count),
        problems=dict.fromkeys(range(count), _OUT_OF_STEP),
    )  # fmt: skip
    waiting = [(0, count // 2), (count // 2, count)]
    while waiting and time.monotonic() < deadline:
        start, end = waiting.pop(0)
        part = _part(whole, run, start, end)
        if not part.unreached or end - start == 1:
            whole = _placed(whole, replace(part, unreached=()), start)
        else:
            waiting += [(start, (start + end) // 2), ((start + end) // 2, end)]
    return whole


def _completed(first: Submission, run: Runner, deadline: float) -> Submission:
    """If the last result that came is not that of its case, the program has passed over some."""
    answered = np.flatnonzero(np.isfinite(first.outputs["result"]) & (first.outputs["result"] != 0))
    for last in answered[::-1][:_FIRST_TRIES].tolist():
        alone = _part(first, run, last, last + 1).outputs["result"][0]
        if np.isclose(alone, first.outputs["result"][last], 1e-6, 0):
            break
        if np.isfinite(alone):
            return _in_parts(first, run, deadline)
    return _past_crashes(first, run, deadline)


def from_command(
    plan: Plan, inputs: dict[str, Any], count: int, command: str | Sequence[str], timeout: float,
    names: Mapping[str, str],
) -> Submission:  # fmt: skip
    """`names` gives ours for the headings that it writes."""
    check_timeout(timeout)
    words = split_command(command) if isinstance(command, str) else list(map(os.fspath, command))
    if not words:
        raise InputError("The command is empty.")

    def run(cases: dict[str, Any], size: int) -> Submission:
        return _run(plan, cases, size, words, timeout, names)

    def answered(cases: dict[str, Any], size: int) -> Submission:
        started = time.monotonic()
        first = run(cases, size)
        seconds, allowed = time.monotonic() - started, min(timeout, _RESTART_SECONDS)
        if not first.unreached or seconds > allowed / 4:
            return replace(first, seconds_a_case=seconds / size)
        whole = _completed(first, run, started + allowed)
        each = (time.monotonic() - started) / max(len(whole.problems), 1)
        return replace(whole, seconds_a_case=seconds / size, seconds_a_refusal=each)

    def ask(cases: dict[str, Any], size: int) -> Answers:
        again = answered(cases, size)
        return Answers(again.outputs["result"], again.columns, again.unreached)

    submission = answered(inputs, count)
    is_in_time = submission.seconds_a_case * count < timeout
    return replace(submission, ask=ask if is_in_time else None, wiring=dict(names))
