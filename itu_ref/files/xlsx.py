"""Open a workbook within stated limits."""

import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..core.errors import InputError, require, shorten

MAX_FILE_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 1_048_576


@contextmanager
def open_workbook(path: Path) -> Iterator[Any]:
    """The workbook, with formulas replaced by their stored values. Damage met while reading becomes an InputError."""
    openpyxl = require("openpyxl", "xlsx")
    try:
        with path.open("rb") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about drawings and styles, which we do not read
            unpacked = sum(member.file_size for member in zipfile.ZipFile(stream).infolist())
            if path.stat().st_size > MAX_FILE_BYTES or unpacked > MAX_UNPACKED_BYTES:
                limits = f"{MAX_FILE_BYTES >> 20} MB, or {MAX_UNPACKED_BYTES >> 20} MB unpacked"
                raise InputError(f"{path} is over the limit for a workbook ({limits}): save it as CSV.")
            yield openpyxl.load_workbook(stream, read_only=True, data_only=True)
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
