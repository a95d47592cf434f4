"""What `eval` writes for the arguments on its command line."""

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, BinaryIO

import mpmath
import numpy as np
import sympy

from .. import __version__
from ..core.errors import InputError, RangeWarning, shorten
from ..core.runtime import golden
from ..core.runtime.inputs.conversion import IDENTITY, Conversion, read_label
from ..core.runtime.inputs.convert import in_raw_units
from ..core.runtime.procedure import Procedure
from ..core.runtime.steps import Step, collect_steps
from ..core.runtime.tables.headings import result_heading
from ..files.writer import Digits, write_table
from . import terminal

MAX_TABLE_ROWS = 2000


def _shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return " ".join(map(_shown, value))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Job:
    """What to evaluate, and how to write it. `typed` are the arguments as the user wrote them."""

    procedure: Procedure
    edition: int
    reading: str
    policy: str
    with_steps: bool
    kind: str
    title: str | None
    unit: str | None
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
    def facts(self) -> dict[str, Any]:
        return {"method": self.procedure.id, "edition": self.edition, "reading": self.reading}

    def write(self, stream: BinaryIO, header: list[str], chunks: Iterable[Sequence[Any]]) -> None:
        if self.kind != "table":
            typed = {f"fixed {name}": v if type(v) is str else ", ".join(v) for name, v in self.typed.items()}
            about = {"written by": "itu-ref", "version": __version__, **self.facts, **typed}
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


def _decimal(value: Any, digits: int, to_raw: Conversion = IDENTITY) -> Any:
    if isinstance(value, np.ndarray):
        return [_decimal(item, digits, to_raw) for item in value]
    if to_raw != IDENTITY and mpmath.isfinite(value):
        scaled = (sympy.Float(value, digits + 5) - to_raw.offset) / to_raw.factor
        if to_raw.per_decade is not None:
            scaled = to_raw.per_decade * sympy.log(scaled, 10)
        value = scaled.evalf(digits + 5)._to_mpmath(4 * digits + 20)
    return value if isinstance(value, bool) else Digits(mpmath.nstr(value, digits, strip_zeros=False, min_fixed=-5))


def _evaluate(job: Job, arguments: Mapping[str, Any], digits: int | None) -> tuple[Any, list[tuple[Step, Any]]]:
    """The result in the unit asked for, and each step with its value."""
    procedure, version = job.procedure, {"edition": job.edition, "reading": job.reading}
    given = in_raw_units(procedure.record, arguments)  # this also insists on units, which `.golden` would not
    plan = procedure.plan(given, job.edition, job.reading)
    raw = procedure.raw(**given, **version, out_of_range=job.policy if digits is None else "ignore")
    steps = collect_steps(plan, plan.arrays(given), "ignore") if job.with_steps else ()
    if digits is None:
        values = [np.asarray(getattr(step.value, "magnitude", step.value)).tolist() for step in steps]
        values[-1:] = [np.asarray(raw).tolist()] * len(values[-1:])
        return np.asarray(job.to_raw.back(raw) if job.unit else raw).tolist(), list(zip(steps, values, strict=True))
    result, *exact = golden.evaluate(plan, arguments, digits, job.policy, job.with_steps)
    values = [_decimal(value, digits) for value in exact]
    return _decimal(result, digits, job.to_raw), list(zip(steps, values, strict=True))


def write_case(stream: BinaryIO, job: Job, arguments: Mapping[str, Any], digits: int | None) -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RangeWarning)
        result, steps = _evaluate(job, arguments, digits)
    notes = [str(warning.message) for warning in caught]
    terminal.warn(notes)
    unit = job.unit or job.procedure.output.meaning.unit_text
    given = {job.procedure.inputs[n].meaning: v for n, v in in_raw_units(job.procedure.record, arguments).items()}
    inputs = {meaning: np.asarray(value).tolist() for meaning, value in given.items()}
    if job.kind == "json":
        facts = job.facts | {"inputs": {meaning.heading: value for meaning, value in inputs.items()}}
        facts |= {"result": result, "unit": unit, "warnings": notes}
        fields = ("name", "value", "unit", "equation", "maps", "description")
        listed = [{field: getattr(step, field) for field in fields} | {"value": value} for step, value in steps]
        text = terminal.as_json(facts | ({"steps": listed} if steps else {}))
    elif job.kind == "table" and steps and not isinstance(result, list):
        rows = [[s.name, f"{_shown(v)} {s.unit * (s.unit != '1')}", s.source, s.description] for s, v in steps]
        rows += [["", f"{_shown(result)} {unit}", "", "the result, in the unit asked for"]] * bool(job.unit)
        text = terminal.grid(["Step", "Value", "Equation", "Meaning"], rows, 2)
    elif job.kind == "table" and not isinstance(result, list) and not job.title:
        text = f"{_shown(result)} {unit}".removesuffix(" 1")
    else:
        count = len(result) if isinstance(result, list) else 1
        columns = {m.heading: tuple(value) if m.axis else value for m, value in inputs.items()}
        columns = {f"given {h}" if h.split(" ")[0] == job.title else h: value for h, value in columns.items()}
        columns |= {f"{step.name} [{step.unit}]": value for step, value in steps[:-1]} | {job.heading: result}
        full = [value * (count // len(value)) if type(value) is list else [value] * count for value in columns.values()]
        job.write(stream, list(columns), [full])
        return
    stream.write(f"{text}\n".encode())


def write_sensitivity(stream: BinaryIO, job: Job, arguments: Mapping[str, Any]) -> None:
    procedure = job.procedure
    version: dict[str, Any] = {"edition": job.edition, "reading": job.reading}
    given, meanings = in_raw_units(procedure.record, arguments), procedure.record.meanings
    slopes = procedure.gradient(**given, **version, out_of_range=job.policy)
    with warnings.catch_warnings(action="ignore"):  # they have just been given
        result = procedure.raw(**given, **version, out_of_range="ignore")
    if np.ndim(result):
        raise InputError("--sensitivity is for one case, and does not go with a list or a span.")
    values = {name: float(given[name] if name in given else str(meanings[name].default)) for name in slopes}
    relative = {name: float(slopes[name] * value / result) if result else np.nan for name, value in values.items()}
    ranked = sorted(slopes, key=lambda name: -abs(np.nan_to_num(relative[name])))
    rows = [(name, values[name], meanings[name].unit_text, float(slopes[name]), relative[name]) for name in ranked]
    header = ["argument", "value", "unit", "derivative", "per cent for per cent"]
    if job.kind == "table":
        stream.write(f"{procedure.output.meaning.show(result)}\n\n".encode())
    job.write(stream, header, [list(zip(*rows, strict=True))] if rows else [])
