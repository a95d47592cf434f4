"""What `eval` writes for the arguments on its command line."""

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, BinaryIO, NamedTuple

import mpmath
import numpy as np
import sympy

from .. import __version__
from ..core.errors import InputError, RangeWarning, shorten
from ..core.notation.symbols import Meaning
from ..core.runtime import golden
from ..core.runtime.inputs.conversion import IDENTITY, Conversion, read_label
from ..core.runtime.inputs.convert import in_raw_units
from ..core.runtime.inputs.plausible import doubts
from ..core.runtime.procedure import Procedure
from ..core.runtime.steps import Step, collect_steps
from ..core.runtime.tables.headings import result_heading
from ..files.writer import Digits, write_table
from . import terminal

MAX_TABLE_ROWS = 2000

Inputs = Mapping[Meaning, Any]  # in raw units, as numbers or lists


def _shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return " ".join(map(_shown, value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    return "" if value is None else str(value)


@dataclass(frozen=True)
class Job:
    """What to evaluate, and how to write it. `typed` are the arguments as the user wrote them."""

    procedure: Procedure
    edition: int
    reading: str
    policy: str  # for input outside the stated range
    with_steps: bool
    kind: str  # the format
    title: str | None  # for the result's column, from --as
    unit: str | None  # from --unit
    typed: Mapping[str, Any]

    @cached_property
    def to_raw(self) -> Conversion:
        """From the unit that was asked for."""
        meaning = self.procedure.output.meaning
        if self.unit and meaning.flag:
            raise InputError(f"{self.procedure.id} gives yes or no, which has no unit.")
        try:
            return read_label(self.unit, meaning) if self.unit else IDENTITY
        except InputError as error:
            raise InputError(f"--unit {shorten(self.unit)}: {error}.") from None

    @property
    def heading(self) -> str:
        if self.title and not re.fullmatch(r"\w{1,80}", self.title):
            raise InputError(f"--as {shorten(self.title)}: it must be an argument's name, such as elevation.")
        return result_heading(self.procedure.output.meaning, self.title or "result", self.unit or "")

    @property
    def shown_unit(self) -> str:
        return self.unit or self.procedure.output.meaning.unit_text

    @property
    def version(self) -> dict[str, Any]:
        return {"edition": self.edition, "reading": self.reading}

    @property
    def facts(self) -> dict[str, Any]:
        return {"method": self.procedure.id, **self.version}

    def write(self, stream: BinaryIO, header: list[str], chunks: Iterable[Sequence[Any]]) -> None:
        if self.kind != "table":
            about = {"written by": "itu-ref", "version": __version__, **self.facts}
            for name, value in self.typed.items():
                about[f"fixed {name}"] = value if isinstance(value, str) else ", ".join(value)
            write_table(stream, self.kind, header, chunks, self.facts if self.kind == "json" else {}, about)
            return
        rows: list[Any] = []
        for columns in chunks:
            rows += zip(*columns, strict=True)
            if len(rows) > MAX_TABLE_ROWS:
                remedy = "add --format csv or --output"
                raise InputError(f"Over {MAX_TABLE_ROWS} rows are too many for the terminal: {remedy}.")
        text = terminal.grid(header, ([_shown(cell) for cell in row] for row in rows), len(header))
        stream.write(f"{text}\n".encode())


class _Outcome(NamedTuple):
    result: Any  # in the unit asked for; a list if some argument is
    steps: list[Step]  # the last is the result's; empty unless they were asked for
    values: list[Any]  # of those steps, in raw units


def _decimal(value: Any, digits: int, to_raw: Conversion = IDENTITY) -> Any:
    """A golden value as text, in the unit that `to_raw` converts from."""
    if isinstance(value, np.ndarray):
        return [_decimal(item, digits, to_raw) for item in value]
    if isinstance(value, bool):
        return value
    if to_raw != IDENTITY and mpmath.isfinite(value):
        scaled = (sympy.Float(value, digits + 5) - to_raw.offset) / to_raw.factor
        if to_raw.per_decade is not None:
            scaled = to_raw.per_decade * sympy.log(scaled, 10)
        value = scaled.evalf(digits + 5)._to_mpmath(4 * digits + 20)
    return Digits(mpmath.nstr(value, digits, strip_zeros=False, min_fixed=-5))


def _steps(job: Job, given: Mapping[str, Any]) -> list[Step]:
    if not job.with_steps:
        return []
    plan = job.procedure.plan(given, job.edition, job.reading)
    return list(collect_steps(plan, plan.arrays(given), "ignore"))


def _in_floats(job: Job, given: Mapping[str, Any]) -> _Outcome:
    raw = job.procedure.raw(**given, **job.version, out_of_range=job.policy)
    steps = _steps(job, given)
    values = [np.asarray(getattr(step.value, "magnitude", step.value)).tolist() for step in steps]
    if values:
        values[-1] = np.asarray(raw).tolist()  # which is NaN where the policy says so
    result = job.to_raw.back(raw) if job.unit else raw
    return _Outcome(np.asarray(result).tolist(), steps, values)


def _in_digits(job: Job, given: Mapping[str, Any], typed: Mapping[str, Any], digits: int) -> _Outcome:
    """The `typed` arguments keep all their digits."""
    job.procedure.raw(**given, **job.version, out_of_range="ignore")  # for its errors, and its warning of idle ones
    plan = job.procedure.plan(given, job.edition, job.reading)
    result, *exact = golden.evaluate(plan, typed, digits, job.policy, job.with_steps)
    values = [_decimal(value, digits) for value in exact]
    return _Outcome(_decimal(result, digits, job.to_raw), _steps(job, given), values)


def _as_json(job: Job, inputs: Inputs, outcome: _Outcome, cautions: list[str]) -> str:
    facts = job.facts | {
        "inputs": {meaning.heading: value for meaning, value in inputs.items()},
        "result": outcome.result,
        "unit": job.shown_unit,
        "warnings": cautions,
    }
    if outcome.steps:
        fields = ("name", "value", "unit", "equation", "maps", "description")
        facts["steps"] = [
            {field: getattr(step, field) for field in fields} | {"value": value}
            for step, value in zip(outcome.steps, outcome.values, strict=True)
        ]
    return terminal.as_json(facts)


def _with_unit(value: Any, unit: str) -> str:
    return _shown(value) if unit == "1" else f"{_shown(value)} {unit}"


def _as_steps(job: Job, outcome: _Outcome) -> str:
    rows = [
        [step.name, _with_unit(value, step.unit), step.source, step.description]
        for step, value in zip(outcome.steps, outcome.values, strict=True)
    ]
    if job.unit:
        rows.append(["", _with_unit(outcome.result, job.unit), "", "the result, in the unit asked for"])
    return terminal.grid(["Step", "Value", "Equation", "Meaning"], rows, 2)


def _write_rows(stream: BinaryIO, job: Job, inputs: Inputs, outcome: _Outcome) -> None:
    """One row for each case: its arguments, its intermediates and its result."""
    columns = {}
    for meaning, value in inputs.items():
        heading = f"given {meaning.heading}" if meaning.argument == job.title else meaning.heading
        columns[heading] = tuple(value) if meaning.axis else value  # samples go into one cell
    for step, value in zip(outcome.steps[:-1], outcome.values, strict=False):
        columns[f"{step.name} [{step.unit}]"] = value
    columns[job.heading] = outcome.result
    count = len(outcome.result) if isinstance(outcome.result, list) else 1
    lists = [value if type(value) is list else [value] for value in columns.values()]
    job.write(stream, list(columns), [[values * (count // len(values)) for values in lists]])


def write_case(stream: BinaryIO, job: Job, arguments: Mapping[str, Any], digits: int | None) -> None:
    """Evaluate the arguments of the command line, which are texts with units, and write the result."""
    meanings = job.procedure.record.meanings
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RangeWarning)
        given = in_raw_units(job.procedure.record, arguments)  # this also insists on units, which `.golden` would not
        outcome = _in_floats(job, given) if digits is None else _in_digits(job, given, arguments, digits)
    cautions = [*(str(warning.message) for warning in caught), *doubts(meanings, given)]
    terminal.warn(cautions)

    inputs = {meanings[name]: np.asarray(value).tolist() for name, value in given.items()}
    is_one_for_people = job.kind == "table" and not isinstance(outcome.result, list)
    if job.kind == "json":
        text = _as_json(job, inputs, outcome, cautions)
    elif is_one_for_people and outcome.steps:
        text = _as_steps(job, outcome)
    elif is_one_for_people and not job.title:
        text = _with_unit(outcome.result, job.shown_unit)
    else:
        _write_rows(stream, job, inputs, outcome)
        return
    stream.write(f"{text}\n".encode())


def write_sensitivity(stream: BinaryIO, job: Job, arguments: Mapping[str, Any]) -> None:
    """The result's derivative by each argument, the one that matters most first."""
    procedure = job.procedure
    given, meanings = in_raw_units(procedure.record, arguments), procedure.record.meanings
    slopes = procedure.gradient(**given, **job.version, out_of_range=job.policy)
    with warnings.catch_warnings(action="ignore"):  # they have just been given
        result = procedure.raw(**given, **job.version, out_of_range="ignore")
    if np.ndim(result):
        raise InputError("--sensitivity is for one case, and does not go with a list or a span.")
    terminal.warn(doubts(meanings, given))
    values = {name: float(given[name] if name in given else str(meanings[name].default)) for name in slopes}
    relative = {name: float(slopes[name] * value / result) if result else np.nan for name, value in values.items()}
    ranked = sorted(slopes, key=lambda name: -abs(np.nan_to_num(relative[name])))
    columns = {
        "argument": ranked,
        "value": [values[name] for name in ranked],
        "unit": [meanings[name].unit_text for name in ranked],
        "derivative": [float(slopes[name]) for name in ranked],
        "per cent for per cent": [relative[name] for name in ranked],
    }
    if job.kind == "table":
        stream.write(f"{procedure.output.meaning.show(result)}\n\n".encode())
    job.write(stream, list(columns), [list(columns.values())])
