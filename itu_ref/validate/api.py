"""The Python entry points. In all of them, `fixed` holds arguments at one value, given with units."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..core.errors import InputError
from ..core.runtime.procedure import Procedure
from ..files.sources import Dialect
from .from_command import from_command
from .from_file import from_file
from .from_function import also_declared, from_function, not_taken
from .from_results import beside
from .proposing import propose
from .report import Report, compare
from .submission import Submission
from .tolerance import Tolerance
from .vectors import defaulted, planned_cases, resolve


def validate(
    method: str | Procedure, function: Callable[..., Any], *, edition: int | None = None, reading: str = "intended",
    rtol: float | None = None, atol: float | None = None, count: int | None = None,
    fixed: Mapping[str, Any] | None = None, diagnose: bool = True, progress: Callable[[float], None] | None = None,
) -> Report:  # fmt: skip
    """Call `function` on each default case, with keyword arguments in raw units, and compare.

    It returns the result, or a dict with `result` and any intermediates by their names in `.steps`.
    """
    procedure, tolerance = resolve(method), Tolerance(rtol, atol)
    lacking = not_taken(procedure, function, procedure.main_arguments(edition))
    plan, inputs, purposes = planned_cases(
        procedure, edition, reading, count, fixed, lacking, also_declared(procedure, function, edition)
    )
    given = from_function(plan, inputs, len(purposes), function)
    given.notes += [f"The function takes no {name}, so only its default was tested." for name in lacking]
    return compare(given, tolerance, diagnose, progress)


def validate_command(
    method: str | Procedure, command: str | Sequence[str], *, timeout: float = 60, edition: int | None = None,
    reading: str = "intended", rtol: float | None = None, atol: float | None = None, count: int | None = None,
    fixed: Mapping[str, Any] | None = None, diagnose: bool = True, all_arguments: bool = False,
    progress: Callable[[float], None] | None = None,
) -> Report:  # fmt: skip
    """Run a program, with no shell, that reads the cases as CSV and writes one result for each."""
    tolerance = Tolerance(rtol, atol)
    also = defaulted(resolve(method), edition) if all_arguments else ()
    plan, inputs, purposes = planned_cases(resolve(method), edition, reading, count, fixed, also=also)
    return compare(from_command(plan, inputs, len(purposes), command, timeout), tolerance, diagnose, progress)


def validate_file(
    method: str | Procedure, path: str | os.PathLike[str], *, edition: int | None = None, reading: str | None = None,
    rtol: float | None = None, atol: float | None = None, fixed: Mapping[str, Any] | None = None,
    diagnose: bool = True, encoding: str | None = None, decimal: str | None = None, sheet: str | None = None,
    progress: Callable[[float], None] | None = None, names: Mapping[str, str] | None = None,
    vectors: str | os.PathLike[str] | None = None,
) -> Report:  # fmt: skip
    """Compare a table of cases and results. The edition and reading default to those that the file names.

    `names` gives ours for the file's headings, as in {"hs": "station_height[m]", "A": "result"}. With `vectors`, the
    file answers the cases of that one in their order, and needs neither the inputs nor a header.
    """
    procedure, tolerance, dialect = (
        resolve(method),
        Tolerance(rtol, atol),
        Dialect(encoding, decimal, sheet, names or {}),
    )

    def read(how: Dialect, source: str | os.PathLike[str] = path) -> Submission:
        return from_file(procedure, source, edition, reading, fixed or {}, how, progress)

    try:
        given = beside(read(Dialect(), vectors), path, dialect) if vectors else read(dialect)
    except InputError as error:
        if options := not vectors and propose(procedure, path, dialect, read):
            raise InputError(f"{error}\nThis mapping fits; check it, and add it to the command:\n  {options}") from None
        hint = " If it answers our vectors in their order, add --vectors FILE." * ("no header row" in str(error))
        raise InputError(f"{error}{hint * (not vectors)}") from None
    return compare(given, tolerance, diagnose, progress)


def assert_conforms(method: str | Procedure, function: Callable[..., Any], **options: Any) -> Report:
    """For a test suite: as `validate`, but a failure raises AssertionError with the diagnosis."""
    __tracebackhide__ = True  # pytest then points at the caller's line
    report = validate(method, function, **options)
    if not report.ok:
        raise AssertionError(str(report))
    return report
