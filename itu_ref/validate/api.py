"""The Python entry points. In all of them, `fixed` holds arguments at one value, given with units."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..core.runtime.procedure import Procedure
from ..files.sources import Dialect
from .from_command import from_command
from .from_file import from_file
from .from_function import from_function, not_taken
from .report import Report, compare
from .tolerance import Tolerance
from .vectors import planned_cases, resolve


def validate(
    method: str | Procedure, function: Callable[..., Any], *, edition: int | None = None, reading: str = "intended",
    rtol: float | None = None, atol: float | None = None, count: int | None = None,
    fixed: Mapping[str, Any] | None = None, diagnose: bool = True,
) -> Report:  # fmt: skip
    """Call `function` on each default case, with keyword arguments in raw units, and compare.

    It returns the result, or a dict with `result` and any intermediates by their names in `.steps`.
    """
    procedure, tolerance = resolve(method), Tolerance(rtol, atol)
    lacking = not_taken(procedure, function, procedure.main_arguments(edition))
    plan, inputs, purposes = planned_cases(procedure, edition, reading, count, fixed, lacking)
    given = from_function(plan, inputs, len(purposes), function)
    given.notes += [f"The function takes no {name}, so only its default was tested." for name in lacking]
    return compare(given, tolerance, diagnose)


def validate_command(
    method: str | Procedure, command: str | Sequence[str], *, timeout: float = 60, edition: int | None = None,
    reading: str = "intended", rtol: float | None = None, atol: float | None = None, count: int | None = None,
    fixed: Mapping[str, Any] | None = None, diagnose: bool = True,
) -> Report:  # fmt: skip
    """Run a program, with no shell, that reads the cases as CSV and writes one result for each."""
    tolerance = Tolerance(rtol, atol)
    plan, inputs, purposes = planned_cases(resolve(method), edition, reading, count, fixed)
    return compare(from_command(plan, inputs, len(purposes), command, timeout), tolerance, diagnose)


def validate_file(
    method: str | Procedure, path: str | os.PathLike[str], *, edition: int | None = None, reading: str | None = None,
    rtol: float | None = None, atol: float | None = None, fixed: Mapping[str, Any] | None = None,
    diagnose: bool = True, encoding: str | None = None, decimal: str | None = None, sheet: str | None = None,
    progress: Callable[[float], None] | None = None,
) -> Report:  # fmt: skip
    """Compare a table of cases and results. The edition and reading default to those that the file names."""
    tolerance, dialect = Tolerance(rtol, atol), Dialect(encoding, decimal, sheet)
    given = from_file(resolve(method), path, edition, reading, fixed or {}, dialect, progress)
    return compare(given, tolerance, diagnose)


def assert_conforms(method: str | Procedure, function: Callable[..., Any], **options: Any) -> Report:
    """For a test suite: as `validate`, but a failure raises AssertionError with the diagnosis."""
    __tracebackhide__ = True  # pytest then points at the caller's line
    report = validate(method, function, **options)
    if not report.ok:
        raise AssertionError(str(report))
    return report
