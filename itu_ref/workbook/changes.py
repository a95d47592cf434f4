"""The rows of ITU's workbook that a draft would change."""

import os
from typing import Any

from ..drafts import Draft, laid_over
from .report import WorkbookReport
from .run import validate_workbook


def _checks_of(report: WorkbookReport, sheet: str) -> list[dict[str, Any]]:
    return [check for check in report.sheets if check["sheet"] == sheet]


def _failed_rows(report: WorkbookReport, sheet: str) -> set[int]:
    return {row for check in _checks_of(report, sheet) for row in check["failed_rows"]}


def _unread_columns(report: WorkbookReport, sheet: str) -> list[str]:
    columns = (column for check in _checks_of(report, sheet) for column in check["not_compared"])
    return list(dict.fromkeys(f"{column['column']} ({column['step']})" for column in columns))


def changed_rows(draft: Draft, path: str | os.PathLike[str]) -> list[dict[str, Any]]:
    """For each `sheet` that changes, the `rows` that the published text reproduces and the draft does not.

    A `note` names the columns of steps that the draft leaves unread, or says why it cannot compute the sheet.
    """
    before = validate_workbook(path)
    with laid_over(draft):
        after = validate_workbook(path)
    reasons = {entry["sheet"]: entry["reason"] for entry in after.not_covered}
    changed = []
    for sheet in sorted({check["sheet"] for check in before.sheets}):
        entry = {"sheet": sheet, "rows": sorted(_failed_rows(after, sheet) - _failed_rows(before, sheet))}
        if not _checks_of(after, sheet):
            entry["note"] = f"Not checked under the draft: {reasons[sheet]}."
        elif unread := _unread_columns(after, sheet):
            entry["note"] = f"The draft has no use for the columns {', '.join(unread)}."
        if entry["rows"] or "note" in entry:
            changed.append(entry)
    return changed
