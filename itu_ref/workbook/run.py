"""Run the sheets' checks, and count rows."""

import math
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..core.errors import InputError, MissingDataError
from ..files.xlsx import open_workbook, sheet_rows
from . import by_heading
from .gases import IMPORT_CHECKS
from .layouts import CHECKS, MAP_CHECKS
from .sheet import Check, Comparison, Sheet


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
        cells = {name: list(sheet_rows(workbook[name])) for name in names if name in known or by_heading.topic_of(name)}
    if not cells:
        raise InputError(f"{path} is not ITU's validation workbook: it has no sheet such as {next(iter(known))!r}.")
    book = {name: Sheet(name, cells.get(name, [])) for name in known}  # for looking up other sheets
    is_other_revision = not cells.keys() >= known.keys()
    done: list[tuple[Sheet, bool]] = []
    reasons: dict[str, str] = {"NOTES": "no examples"}

    def run(name: str, check: Check, from_maps: bool) -> None:
        sheet = Sheet(name, cells[name])
        try:
            check(sheet, book)
            if is_other_revision and not all(math.isfinite(c.ours) for c in sheet.comparisons):
                raise InputError("its inputs are not where Rev 8.3.0 has them")
            done.append((sheet, from_maps))
        except MissingDataError as error:
            reasons[name] = f"it needs the maps: {error.remedy}"
        except InputError as error:
            reasons[name] = str(error).rstrip(".")

    if is_other_revision:  # Rev 8.1.1 has the liquid water to single precision only, so take the sheet's own
        reasons["P.840-9 A_Clouds"] = "its layout is not known"
    for from_maps, checks in ((False, CHECKS), (True, MAP_CHECKS | IMPORT_CHECKS)):
        for name in (name for name in checks if name in cells and name not in reasons):
            run(name, checks[name], from_maps)
    for name in (name for name in cells if all(sheet.name != name for sheet, _ in done)):
        if (topic := by_heading.topic_of(name)) and not reasons.get(name, "").startswith("it needs the maps"):
            run(name, lambda sheet, _, topic=topic: by_heading.check(sheet, *topic), "longitude" in topic[0].arguments)  # type: ignore[misc]
    if not done:
        raise InputError(
            f"{path}: no sheet could be checked. " + " ".join(f"{n}: {why}." for n, why in reasons.items())
        )
    compared = [(sheet.name, c) for sheet, _ in done for c in sheet.comparisons]
    checked, failed = {(name, c.row) for name, c in compared}, {(name, c.row) for name, c in compared if not c.passed}
    not_covered, others = [], "inputs, notes or another table" if is_other_revision else "inputs or notes"
    for name in names:
        runs = [sheet for sheet, _ in done if sheet.name == name]
        if not runs:
            not_covered.append({"sheet": name, "rows": "all", "reason": reasons.get(name, "not implemented")})
        elif rows := sorted(row for row in runs[0].numeric_rows() if (name, row) not in checked):
            inputs = all(any(row in sheet.inputs for sheet in runs) for row in rows)
            not_covered.append({"sheet": name, "rows": rows, "reason": "inputs only" if inputs else others})
    return WorkbookReport(len(checked - failed), len(failed), [_summary(*run) for run in done], not_covered)
