"""Run the sheets' checks, and count rows."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..core.errors import InputError, MissingDataError
from ..files.xlsx import open_workbook, sheet_rows
from .gases import IMPORT_CHECKS
from .layouts import CHECKS, MAP_CHECKS
from .sheet import Comparison, Sheet


def _worst(comparisons: list[Comparison]) -> dict[str, Any] | None:
    worst = max(comparisons, key=lambda c: c.error, default=None)
    fields = ("cell", "name", "theirs", "ours", "error", "tolerance")
    return {name: getattr(worst, name) for name in fields} if worst else None


@dataclass(frozen=True)
class WorkbookReport:
    """`passed` and `failed` count rows. A row checked twice passes only if it passes both times."""

    passed: int
    failed: int
    sheets: list[dict[str, Any]]
    not_covered: list[dict[str, Any]]

    def as_dict(self) -> dict[str, Any]:
        return {"passed": self.passed, "failed": self.failed, "sheets": self.sheets, "not_covered": self.not_covered}


def _summary(sheet: Sheet, from_maps: bool) -> dict[str, Any]:
    failures = [c for c in sheet.comparisons if not c.passed]
    rows, failed = {c.row for c in sheet.comparisons}, {c.row for c in failures}
    return {
        "sheet": sheet.name, "from_maps": from_maps, "rows": len(rows), "passed": len(rows - failed),
        "failed": len(failed), "failed_cells": [c.cell for c in failures], "notes": sheet.notes,
        "worst_result": _worst([c for c in sheet.comparisons if c.is_result]),
        "worst_intermediate": _worst([c for c in sheet.comparisons if not c.is_result]),
    }  # fmt: skip


def validate_workbook(path: str | os.PathLike[str]) -> WorkbookReport:
    """Recompute every row that the package covers, and list the sheets and rows that it does not."""
    known = CHECKS | MAP_CHECKS | IMPORT_CHECKS
    with open_workbook(Path(path)) as workbook:
        names = workbook.sheetnames
        cells = {name: list(sheet_rows(workbook[name])) for name in names if name in known}
    if lacking := [name for name in known if name not in cells]:
        raise InputError(f"{path} is not ITU's validation workbook, Rev 8.3.0: it has no sheet {lacking[0]!r}.")
    book = {name: Sheet(name, rows) for name, rows in cells.items()}  # for looking up other sheets
    done: list[tuple[Sheet, bool]] = []
    reasons: dict[str, str] = {"NOTES": "no examples"}
    for from_maps, checks in ((False, CHECKS), (True, MAP_CHECKS | IMPORT_CHECKS)):
        for name, check in checks.items():
            sheet = Sheet(name, cells[name])
            try:
                check(sheet, book)
                done.append((sheet, from_maps))
            except MissingDataError as error:
                reasons[name] = f"it needs the maps: {error.remedy}"
            except InputError as error:
                raise InputError(f"{path}, sheet {name!r}: {error}") from error
    compared = [(sheet.name, c) for sheet, _ in done for c in sheet.comparisons]
    checked, failed = {(name, c.row) for name, c in compared}, {(name, c.row) for name, c in compared if not c.passed}
    not_covered = []
    for name in names:
        runs = [sheet for sheet, _ in done if sheet.name == name]
        if not runs:
            not_covered.append({"sheet": name, "rows": "all", "reason": reasons.get(name, "not implemented")})
        elif rows := sorted(row for row in runs[0].numeric_rows() if (name, row) not in checked):
            inputs = all(any(row in sheet.inputs for sheet in runs) for row in rows)
            not_covered.append({"sheet": name, "rows": rows, "reason": "inputs only" if inputs else "inputs or notes"})
    return WorkbookReport(len(checked - failed), len(failed), [_summary(*run) for run in done], not_covered)
