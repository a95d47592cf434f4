"""Check this package against the ITU-R Study Group 3 validation workbook, as published."""

from .report import WorkbookReport
from .run import validate_workbook

__all__ = ["WorkbookReport", "validate_workbook"]
