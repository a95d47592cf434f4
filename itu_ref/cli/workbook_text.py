"""What `validate --workbook` prints."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from . import terminal

if TYPE_CHECKING:
    from ..workbook import WorkbookReport

CELLS_SHOWN = 12


def _worst(comparison: dict[str, Any] | None) -> str:
    return f"{comparison['error']:.1e} ({comparison['cell']})" if comparison else ""


def _line(sheet: dict[str, Any]) -> dict[str, Any]:
    return {
        "Sheet": f"{sheet['sheet']}, from the maps" if sheet["from_maps"] else sheet["sheet"],
        "Rows": sheet["rows"],
        "Failed": sheet["failed"],
        "Worst result": _worst(sheet["worst_result"]),
        "Worst intermediate": _worst(sheet["worst_intermediate"]),
    }


def _failures(cells: Sequence[str]) -> str:
    shown = f"Failed: {', '.join(cells[:CELLS_SHOWN])}"
    return f"{shown} and {len(cells) - CELLS_SHOWN} more" if len(cells) > CELLS_SHOWN else shown


def _as_runs(rows: Sequence[int] | str) -> str:
    """Such as "22, 26-29". The report has a word in place of the numbers for a whole sheet."""
    if isinstance(rows, str):
        return rows
    present = set(rows)
    firsts = [row for row in rows if row - 1 not in present]
    lasts = [row for row in rows if row + 1 not in present]
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts, strict=True))


def _verdict(report: "WorkbookReport") -> str:
    sentences = [
        f"{report.passed} rows passed and {report.failed} failed.",
        "Errors are relative; the tolerance is 1e-9 unless noted.",
    ]
    for error in report.workbook_errors:
        sentences.append(f"Column {error['column']} of {error['sheet']} is wrong in the workbook: see its note.")
    return " ".join(sentences)


def workbook_text(report: "WorkbookReport", kind: str) -> str:
    if kind == "json":
        return terminal.as_json(report.as_dict())
    lines = [_line(sheet) for sheet in report.sheets]
    if kind == "csv":
        return terminal.as_csv(lines)
    notes = [[sheet["sheet"], note] for sheet in report.sheets for note in sheet["notes"]]
    notes += [[sheet["sheet"], _failures(sheet["failed_cells"])] for sheet in report.sheets if sheet["failed"]]
    not_covered = [[entry["sheet"], _as_runs(entry["rows"]), entry["reason"]] for entry in report.not_covered]
    return "\n\n".join(
        [
            terminal.grid(list(lines[0]), (list(line.values()) for line in lines)),
            terminal.grid(["Sheet", "Note"], notes),
            terminal.grid(["Not covered", "Rows", "Why"], not_covered),
            _verdict(report),
        ]
    )
