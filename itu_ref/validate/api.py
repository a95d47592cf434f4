"""The Python entry points.

In all of them, `fixed` keeps arguments to one value, given with its unit. Where we choose the cases, it may also keep
them to a list of values or within a span: {"frequency": "10..30 GHz", "tilt": ["0 deg", "90 deg"]}.
"""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.runtime.inputs.convert import in_raw_units
from ..core.runtime.procedure import Procedure
from ..files.reader import NoHeaderError
from ..files.sources import Dialect
from .cases import Held
from .code.octave import OctaveProgram
from .code.program import Program
from .code.python import PythonProgram, load_function
from .comparing import compare
from .from_command import from_command
from .from_file import from_file
from .from_function import from_function
from .from_results import beside
from .processes import check_timeout
from .proposing import Proposal, propose
from .report import Report
from .submission import Submission
from .tolerance import Tolerance
from .vectors import defaulted, planned_cases, resolve


def _program(function: Callable[..., Any] | str | os.PathLike[str], timeout: float | None) -> Program:
    if callable(function):
        return PythonProgram(function, timeout)
    reference = os.fspath(function)
    if reference.endswith(".m") or reference.rpartition(":")[0].endswith(".m"):
        return OctaveProgram(reference, timeout)
    return load_function(reference, timeout)


def validate(
    method: str | Procedure, function: Callable[..., Any] | str | os.PathLike[str], *, edition: int | None = None,
    reading: str = "intended", rtol: float | None = None, atol: float | None = None, count: int | None = None,
    fixed: Mapping[str, Any] | None = None, diagnose: bool = True, progress: Callable[[float], None] | None = None,
    names: Mapping[str, str] | None = None, timeout: float | None = None,
) -> Report:  # fmt: skip
    """Call a function as it is on each of our cases, compare, and name every place where it departs.

    `function` is a callable, a class's method, "file.py:name" or a MATLAB "file.m". Which parameter is which argument,
    and in what unit, is worked out; `names` overrides that, as in {"eps": "elevation[rad]", "result": "return.0[dB]"}.
    `timeout` is in seconds, for one call in Python and for one run of Octave.

        report = validate("p618.rain_attenuation", rain_loss)
        for departure in report.departures:
            print(departure.line, departure.text, departure.effect.worst)
    """
    procedure, tolerance = resolve(method), Tolerance(rtol, atol)
    check_timeout(timeout)
    with np.errstate(all="ignore"):
        given = from_function(procedure, _program(function, timeout), edition, reading, count, fixed, names or {})
    return compare(given, tolerance, diagnose, progress)


def validate_command(
    method: str | Procedure, command: str | Sequence[str], *, timeout: float = 60, edition: int | None = None,
    reading: str = "intended", rtol: float | None = None, atol: float | None = None, count: int | None = None,
    fixed: Mapping[str, Any] | None = None, diagnose: bool = True, all_arguments: bool = False,
    progress: Callable[[float], None] | None = None, names: Mapping[str, str] | None = None,
) -> Report:  # fmt: skip
    """Run a program, with no shell, that reads the cases as CSV and writes one result for each.

    Other columns, and lines such as `gamma = 2.1`, are taken for its intermediates. To diagnose a failure, it is run a
    second time, with ordinary links among the cases. `names` gives ours for its headings, as in {"A": "result"}.

        validate_command("p618.diversity_gain", ["./gain", "--quiet"])
    """
    procedure, tolerance = resolve(method), Tolerance(rtol, atol)
    also = defaulted(procedure, edition) if all_arguments else ()
    plan, inputs, purposes = planned_cases(procedure, edition, reading, count, fixed, also)
    given = from_command(plan, inputs, len(purposes), command, timeout, names or {})
    return compare(replace(given, held=Held.read(procedure.record, fixed)), tolerance, diagnose, progress)


def validate_file(
    method: str | Procedure, path: str | os.PathLike[str], *, edition: int | None = None, reading: str | None = None,
    rtol: float | None = None, atol: float | None = None, fixed: Mapping[str, Any] | None = None,
    diagnose: bool = True, encoding: str | None = None, decimal: str | None = None, sheet: str | None = None,
    progress: Callable[[float], None] | None = None, names: Mapping[str, str] | None = None,
    vectors: str | os.PathLike[str] | None = None,
) -> Report:  # fmt: skip
    """Compare a table of cases and results. The edition and reading default to those that the file names.

    `names` gives ours for the file's headings, as in {"hs": "station_height[m]", "A": "result"}. With `vectors`, the
    file answers the cases of that one in their order, and needs neither the inputs nor a header. Any other column of
    numbers may be one of their intermediates.

        validate_file("p618.rain_attenuation", "links.xlsx", names={"Rain fade": "result[dB]"})
    """
    procedure, tolerance = resolve(method), Tolerance(rtol, atol)
    dialect, raw = Dialect(encoding, decimal, sheet, names or {}), in_raw_units(procedure.record, fixed or {})

    def read(how: Dialect, source: str | os.PathLike[str] = path) -> Submission:
        return from_file(procedure, source, edition, reading, fixed or {}, how, progress)

    if vectors:
        return compare(beside(read(Dialect(), vectors), path, dialect), tolerance, diagnose, progress)
    given = _read_table(procedure, dialect, read, partial(propose, procedure, path, dialect, raw, edition, read))
    return compare(given, tolerance, diagnose, progress)


def _read_table(
    procedure: Procedure, dialect: Dialect, read: Callable[[Dialect], Submission],
    propose: Callable[[], Proposal | None],
) -> Submission:  # fmt: skip
    """As it is headed, unless its values bear out a mapping without which it is refused or an argument is missed."""
    try:
        given = read(dialect)
    except InputError as error:
        proposal = propose()
        if not (proposal and proposal.is_borne_out):
            raise _with_advice(error, proposal) from None
    else:
        is_whole = {*procedure.main_arguments(given.plan.setting.edition)} <= given.inputs.keys()
        if is_whole or all(column.variable in given.wiring for column in given.columns):
            return given
        proposal = propose()
        if not (proposal and proposal.is_borne_out and set(proposal.names.values()) - {"-", *dialect.names.values()}):
            return given
    given = read(replace(dialect, names=proposal.names))
    given.notes.insert(0, f"Its headings were read as with {proposal.options}, which its values bear out.")
    return given


def _with_advice(error: InputError, proposal: Proposal | None) -> InputError:
    if proposal and not proposal.problem:
        return InputError(f"{error}\nThis mapping fits; check it, and add it to the command:\n  {proposal.options}")
    if isinstance(error, NoHeaderError):
        return InputError(f"{error} If it answers our vectors in their order, add --vectors FILE.")
    if proposal and proposal.problem != str(error):
        advice = "This mapping was tried; complete it, and add it to the command"
        return InputError(f"{proposal.problem}\n{advice}:\n  {proposal.options}")
    return error


def assert_conforms(method: str | Procedure, function: Callable[..., Any], **options: Any) -> Report:
    """For a test suite: as `validate`, but a failure raises AssertionError with the diagnosis."""
    __tracebackhide__ = True  # pytest then points at the caller's line
    report = validate(method, function, **options)
    if not report.ok:
        raise AssertionError(str(report))
    return report
