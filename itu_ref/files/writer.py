"""Write files whole or not at all, and tables in which users' text stays text."""

import csv
import io
import json
import math
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

from ..core.errors import InputError, require
from .xlsx import ABOUT, MAX_ROWS

TABLE_FORMATS = ("csv", "json", "xlsx")
_FORMULA = re.compile(r"\s*[=@]|[\t\r]|\s*[-+](?![\d.,]*(?:[eEdD][-+]?\d+)?\s*$)")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")

Columns = Sequence[Sequence[Any]]


class Digits(str):
    """A number as text, so that it keeps more digits than a float has."""


def check_target(path: Path | None, overwrite: bool, sources: Iterable[str | Path | None] = ()) -> None:
    """Refuse early, before any long work. No file among the `sources` is ever replaced."""
    if path is None:
        return
    if path.exists() and any(source and os.path.exists(source) and path.samefile(source) for source in sources):
        raise InputError(f"{path} is also the input: choose another name.")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a regular file.")
    if path.exists() and not overwrite:
        raise InputError(f"{path} exists already: choose another name, or pass --force.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent}.")
    if not os.access(path.resolve().parent, os.W_OK):
        raise InputError(f"Cannot write {path}: its folder is read-only.")


@contextmanager
def atomic(path: Path | None, overwrite: bool = False) -> Iterator[BinaryIO]:
    """A stream that becomes the file, or goes to standard output, only if nothing fails."""
    check_target(path, overwrite)
    if path is None:
        with tempfile.TemporaryFile() as spool:
            yield spool
            spool.seek(0)
            sys.stdout.flush()
            shutil.copyfileobj(spool, sys.stdout.buffer)
            sys.stdout.buffer.flush()
        return
    path = path.resolve()
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".itu-ref-") as folder:
        draft = Path(folder) / "draft"
        with draft.open("wb") as stream:
            yield stream
        check_target(path, overwrite)
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path)


def json_ready(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(value, Mapping):
        return {key: json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    if hasattr(value, "tolist"):
        return json_ready(value.tolist())
    return None if isinstance(value, float) and not math.isfinite(value) else value


def as_text(cell: Any) -> Any:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text."""
    return f"'{cell}" if isinstance(cell, str) and type(cell) is not Digits and _FORMULA.match(cell) else cell


def _listed(cell: Any) -> Any:
    """Samples share one cell, with spaces between them."""
    return Digits(" ".join(map(repr, cell))) if type(cell) is tuple else cell


def _csv_column(cells: Sequence[Any]) -> Sequence[Any]:
    if set(map(type, cells)) <= {float, Digits}:  # most columns, and they need no look at each cell
        return cells
    return [_listed(as_text(cell)) for cell in cells]


def _write_csv(stream: BinaryIO, header: Sequence[str], chunks: Iterable[Columns], metadata: Mapping[str, Any]) -> None:
    text = io.TextIOWrapper(stream, "utf-8", "replace", newline="")
    text.writelines(f"# {key}: {value}\n" for key, value in metadata.items())
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(as_text, header))
    try:
        for columns in chunks:
            writer.writerows(zip(*map(_csv_column, columns), strict=True))
    finally:
        text.detach()  # or else it would close the caller's stream


def _write_json(
    stream: BinaryIO, header: Sequence[str], chunks: Iterable[Columns], metadata: Mapping[str, Any]
) -> None:
    opening = json.dumps({key: value for key, value in metadata.items() if key != "cases"} | {"cases": []})
    stream.write(opening.removesuffix("]}").encode())
    separator = "\n"
    for columns in chunks:
        for row in zip(*columns, strict=True):
            stream.write((separator + json.dumps(json_ready(dict(zip(header, row, strict=True))))).encode())
            separator = ",\n"
    stream.write(b"\n]}\n")


def _write_xlsx(
    stream: BinaryIO, header: Sequence[str], chunks: Iterable[Columns], metadata: Mapping[str, Any],
    about: Mapping[str, Any],
) -> None:  # fmt: skip
    openpyxl = require("openpyxl", "xlsx")
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet("cases")

    def cell(value: Any, sheet: Any = sheet) -> Any:
        value = _listed(value)
        if value is None or (not isinstance(value, str) and math.isfinite(value)):
            return value
        text = openpyxl.cell.WriteOnlyCell(sheet, _CONTROL.sub("\N{REPLACEMENT CHARACTER}", str(value)))
        text.data_type = "s"
        return text

    top = [*([f"# {key}: {value}"] for key, value in metadata.items()), header]
    rows = chain(top, chain.from_iterable(zip(*columns, strict=True) for columns in chunks))
    try:
        for count, row in enumerate(rows, 1):
            if count > MAX_ROWS:
                raise InputError(f"A sheet holds {MAX_ROWS} rows at most: write CSV.")
            sheet.append([cell(value) for value in row])
        if about:
            second = workbook.create_sheet(ABOUT)
            for row in about.items():
                second.append([cell(value, second) for value in row])
    finally:
        workbook.save(stream)  # also after an error, for it closes and removes openpyxl's temporary file


def write_table(
    stream: BinaryIO, kind: str, header: Sequence[str], chunks: Iterable[Columns], metadata: Mapping[str, Any],
    about: Mapping[str, Any] | None = None,
) -> None:  # fmt: skip
    """Each chunk is a list of columns; None is an empty cell.

    The metadata become leading `#` lines, or top-level keys in JSON. A workbook gets `about` as a second sheet.
    """
    if kind == "xlsx":
        _write_xlsx(stream, header, chunks, metadata, about or {})
    elif kind == "csv":
        _write_csv(stream, header, chunks, metadata)
    else:
        _write_json(stream, header, chunks, metadata)
