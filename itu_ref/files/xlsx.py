"""Open a workbook within stated limits."""

import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from itertools import repeat
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import InputError, require, shorten

MAX_FILE_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 1_048_576
ABOUT = "about"  # the sheet in which a workbook of ours says how it was made
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')  # the parts of a number format that are only shown


class Uncalculated(str):
    """A formula, in place of the value that was not saved with it."""

    reason = "the formula was saved without its value; open the workbook in a spreadsheet, and save it again"


class Formulas(NamedTuple):
    sheet: Any  # with formulas in place of their values
    is_stale: bool  # the workbook asks to be calculated when it is opened, so its saved zeros are mere stand-ins


@contextmanager
def open_workbook(path: Path, data_only: bool = True) -> Iterator[Any]:
    """The workbook, with formulas replaced by their stored values. Damage met while reading becomes an InputError."""
    openpyxl = require("openpyxl", "xlsx")
    try:
        with path.open("rb") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about drawings and styles, which we do not read
            unpacked = sum(member.file_size for member in zipfile.ZipFile(stream).infolist())
            if path.stat().st_size > MAX_FILE_BYTES or unpacked > MAX_UNPACKED_BYTES:
                limits = f"{MAX_FILE_BYTES >> 20} MB, or {MAX_UNPACKED_BYTES >> 20} MB unpacked"
                raise InputError(f"{path} is over the limit for a workbook ({limits}): save it as CSV.")
            yield openpyxl.load_workbook(stream, read_only=True, data_only=data_only)
    except InputError:
        raise
    except (
        zipfile.BadZipFile, zlib.error, KeyError, ValueError, SyntaxError, EOFError, TypeError, IndexError,
    ) as error:  # fmt: skip
        raise InputError(f"{path} is not a readable .xlsx workbook ({shorten(error, 100)}).") from error


def sheet_rows(sheet: Any, values_only: bool = True) -> Iterator[tuple[Any, ...]]:
    """Every row from the first, whatever size the sheet claims to have."""
    sheet.reset_dimensions()
    for number, row in enumerate(sheet.iter_rows(values_only=values_only), 1):
        if number > MAX_ROWS:
            raise InputError(f"The sheet {shorten(sheet.title)} has over {MAX_ROWS} rows.")
        yield row


@contextmanager
def open_formulas(path: Path, sheet: str) -> Iterator[Formulas | None]:
    """The sheet with its formulas, or None if the workbook has none."""
    with zipfile.ZipFile(path) as archive:
        parts = [name for name in archive.namelist() if name.endswith(".xml")]
        has_formulas = any(re.search(rb"<(\w+:)?f[ >/]", archive.read(name)) for name in parts if "sheets/" in name)
        is_stale = any(b'fullCalcOnLoad="1"' in archive.read(name) for name in parts if name.endswith("workbook.xml"))
    if not has_formulas:
        yield None
        return
    with open_workbook(path, data_only=False) as workbook:
        yield Formulas(workbook[sheet], is_stale)


def _text(cell: Any) -> str:
    """A number as the sheet shows it, to all its digits: only a true percentage format scales it."""
    value, style = cell.value, cell.number_format or ""
    if type(value) in (int, float) and "%" in _LITERAL.sub("", style):
        return f"{(Decimal(repr(value)) * 100).normalize():f} %"
    if type(value) in (int, float) and "%" in re.sub(r"[_*].", "", style):
        return f"{value} %"
    return "" if value is None else str(value)


def _lacks_value(cell: Any, is_stale: bool) -> bool:
    """Of a cell that holds a formula."""
    if cell.value is None:
        return bool(cell.data_type != "str")  # a formula may rightly give an empty text
    return is_stale and cell.value == 0


def text_rows(sheet: Any, formulas: Formulas | None = None) -> Iterator[list[str]]:
    """Every row as text."""
    written = sheet_rows(formulas.sheet, values_only=False) if formulas else repeat(())
    for cells, sources in zip(sheet_rows(sheet, values_only=False), written, strict=False):
        texts = [_text(cell) for cell in cells]
        for index, (cell, source) in enumerate(zip(cells, sources, strict=False)):
            if formulas and source.data_type == "f" and _lacks_value(cell, formulas.is_stale):
                texts[index] = Uncalculated(source.value if isinstance(source.value, str) else "=")
        yield texts
