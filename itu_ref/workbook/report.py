"""What a run over the workbook found, counted by rows."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from .sheet import Comparison, Sheet


class Checked(NamedTuple):
    """A sheet after one check."""

    sheet: Sheet
    from_maps: bool


@dataclass(frozen=True)
class WorkbookReport:
    """`passed` and `failed` count rows. A row checked twice passes only if it passes both times.

    `sheets` has a summary of each check, and `not_covered` the sheets and rows that none reached. `workbook_errors`
    has the columns that are shown to be wrong in the workbook, with the evidence; their cells neither pass nor fail.
    """

    passed: int
    failed: int
    sheets: list[dict[str, Any]]
    not_covered: list[dict[str, Any]]
    workbook_errors: list[dict[str, Any]] = field(default_factory=list)

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


def _worst(comparisons: Iterable[Comparison]) -> dict[str, Any] | None:
    worst = max(comparisons, key=lambda comparison: comparison.error, default=None)
    if worst is None:
        return None
    return {name: getattr(worst, name) for name in ("cell", "name", "theirs", "ours", "error", "tolerance")}


def _notes(sheet: Sheet) -> list[str]:
    notes = list(sheet.notes)
    for wrong in sheet.wrong_columns:
        notes.append(f"Column {wrong.column} is the workbook's error, and is not counted. {wrong.evidence}")
    if sheet.not_compared:
        columns = ", ".join(f"{column} ({step})" for column, step in sheet.not_compared.items())
        notes.append(f"These columns are not compared, for their steps are no longer computed: {columns}.")
    return notes


def _summary(sheet: Sheet, from_maps: bool) -> dict[str, Any]:
    failures = [comparison for comparison in sheet.comparisons if not comparison.passed]
    rows = {comparison.row for comparison in sheet.comparisons}
    failed_rows = {comparison.row for comparison in failures}
    return {
        "sheet": sheet.name,
        "from_maps": from_maps,
        "rows": len(rows),
        "passed": len(rows - failed_rows),
        "failed": len(failed_rows),
        "failed_cells": [comparison.cell for comparison in failures],
        "failed_rows": sorted(failed_rows),
        "not_compared": [{"column": column, "step": step} for column, step in sheet.not_compared.items()],
        "notes": _notes(sheet),
        "worst_result": _worst(c for c in sheet.comparisons if c.is_result),
        "worst_intermediate": _worst(c for c in sheet.comparisons if not c.is_result),
    }


def summarise(names: Sequence[str], done: Sequence[Checked], reasons: Mapping[str, str]) -> WorkbookReport:
    """The report on a workbook with these sheets. `reasons` says why a sheet was not checked."""
    passed = failed = 0
    not_covered: list[dict[str, Any]] = []
    for name in names:
        checks = [checked.sheet for checked in done if checked.sheet.name == name]
        if not checks:
            not_covered.append({"sheet": name, "rows": "all", "reason": reasons.get(name, "not implemented")})
            continue
        comparisons = [comparison for sheet in checks for comparison in sheet.comparisons]
        compared_rows = {comparison.row for comparison in comparisons}
        failed_rows = {comparison.row for comparison in comparisons if not comparison.passed}
        passed += len(compared_rows - failed_rows)
        failed += len(failed_rows)
        if left := checks[0].numeric_rows() - compared_rows:
            input_rows = {row for sheet in checks for row in sheet.inputs}
            reason = "inputs only" if left <= input_rows else "inputs, notes or another table"
            not_covered.append({"sheet": name, "rows": sorted(left), "reason": reason})
    errors = [{"sheet": sheet.name, **wrong._asdict()} for sheet, _ in done for wrong in sheet.wrong_columns]
    return WorkbookReport(passed, failed, [_summary(*checked) for checked in done], not_covered, errors)
