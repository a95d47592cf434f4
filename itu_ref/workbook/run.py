"""Run the checks of a workbook's sheets.

A sheet is first read at the places where Rev 8.3.0 keeps its columns, which checks the intermediates too. If it has
another name or layout, it is read by its headings, which checks only its results.
"""

import math
import os
from pathlib import Path
from typing import Any

from ..core.errors import InputError, MissingDataError
from ..files.xlsx import open_workbook, sheet_rows
from .by_heading import layout_of
from .layouts import CHECKS, MAP_CHECKS
from .report import Checked, WorkbookReport, summarise
from .sheet import Check, Sheet

KNOWN = [*CHECKS, *MAP_CHECKS]


class _Run:
    """The checks made so far on one workbook, and why the others could not be made."""

    def __init__(self, cells: dict[str, list[Any]]) -> None:
        self.cells = cells
        self.book = {name: Sheet(name, cells.get(name, [])) for name in KNOWN}  # a check may look up another sheet
        self.is_other_revision = any(name not in cells for name in KNOWN)
        self.done: list[Checked] = []
        self.reasons = {"NOTES": "no examples"}
        self.lacking_maps: set[str] = set()

    def attempt(self, name: str, check: Check, from_maps: bool) -> None:
        sheet = Sheet(name, self.cells[name])
        try:
            check(sheet, self.book)
        except MissingDataError as error:
            self.reasons[name] = f"it needs the maps: {error.remedy}"
            self.lacking_maps.add(name)
            return
        except InputError as error:
            self.reasons[name] = str(error).rstrip(".")
            return
        if self.is_other_revision and not all(math.isfinite(comparison.ours) for comparison in sheet.comparisons):
            self.reasons[name] = "its inputs are not where Rev 8.3.0 has them"
            return
        self.done.append(Checked(sheet, from_maps))

    def by_known_layouts(self) -> None:
        if self.is_other_revision:  # Rev 8.1.1 has the liquid water to single precision only, so take the sheet's own
            self.reasons["P.840-9 A_Clouds"] = "its layout is not known"
        for checks, from_maps in ((CHECKS, False), (MAP_CHECKS, True)):
            for name, check in checks.items():
                if name in self.cells and name not in self.reasons:
                    self.attempt(name, check, from_maps)

    def by_headings(self) -> None:
        settled = {checked.sheet.name for checked in self.done} | self.lacking_maps
        for name in self.cells:
            layout = layout_of(name)
            if layout and name not in settled:
                self.attempt(name, layout.check, layout.topic.reads_maps)


def validate_workbook(path: str | os.PathLike[str]) -> WorkbookReport:
    """Recompute every row that the package covers, and list the sheets and rows that it does not.

    `path` is the ITU-R Study Group 3 validation workbook, as published. Inside `drafts.laid_over`, the rows are
    recomputed as the draft has them. A file that is no such workbook raises InputError.

        report = validate_workbook("CG-3M3J-13-ValEx-Rev8.3.0.xlsx")
        print(report.passed, report.failed, report.not_covered)
    """
    with open_workbook(Path(path)) as workbook:
        names = workbook.sheetnames
        cells = {name: list(sheet_rows(workbook[name])) for name in names if name in KNOWN or layout_of(name)}
    if not cells:
        raise InputError(f"{path} is not ITU's validation workbook: it has no sheet such as {KNOWN[0]!r}.")
    run = _Run(cells)
    run.by_known_layouts()
    run.by_headings()
    if not run.done:
        causes = " ".join(f"{name}: {reason}." for name, reason in run.reasons.items() if name in cells)
        raise InputError(f"{path}: no sheet could be checked. {causes}")
    return summarise(names, run.done, run.reasons)
