"""Rows of text cells from a CSV, TSV, JSON or xlsx file, however it was saved."""

import codecs
import csv
import io
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ..core.errors import InputError, nearest, shorten
from .xlsx import open_workbook, sheet_rows

MAX_LINE = 1_000_000
MAX_JSON_BYTES = 50 * 2**20
HEAD = 100  # rows in which the header is sought

Row = tuple[int, list[str]]  # its number as the user sees it, and its cells
Score = Callable[[Sequence[str]], int]  # how many cells of a row are names that the caller knows


@dataclass(frozen=True)
class Dialect:
    """What the user may state where a file is ambiguous."""

    encoding: str | None = None
    decimal: str | None = None  # "point" or "comma"
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"decimal = {shorten(self.decimal)}: it must be point or comma.")


@dataclass
class Source:
    rows: Iterator[Row]
    delimiter: str = ","
    metadata: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    fraction_read: Callable[[], float] = lambda: 0.0


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip


def _encoding(stream: Any) -> str:
    start = stream.read(4096)
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4:
            return name
    stream.seek(0)
    try:
        for _ in codecs.iterdecode(iter(lambda: stream.read(2**20), b""), "utf-8"):
            pass
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def _lines(path: Path, text: Any) -> Iterator[str]:
    try:
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE + 1), ""), 1):
            if len(line) > MAX_LINE:
                raise InputError(f"{path}, row {number}: it is over the limit of {MAX_LINE} characters.")
            if "\0" in line:
                raise InputError(f"{path}, row {number}: this is not a text file. Save it as CSV, JSON or xlsx.")
            yield line
    except UnicodeError as error:
        raise InputError(
            f"{path} is not {text.encoding} text ({shorten(error)}): name its encoding with --encoding."
        ) from None


def _split(path: Path, lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        yield from enumerate(reader, 1)
    except csv.Error as error:
        cause = "a cell is too long" if "field limit" in str(error) else "its quotation marks do not match"
        raise InputError(f"{path}, row {reader.line_num}: {cause}.") from None


def _delimited(path: Path, text: Any, score: Score) -> Source:
    head = [line[:20_000].strip("\r\n") for line in islice(_lines(path, text), HEAD)]
    delimiter = max(",;\t|", key=lambda d: max((score(line.replace('"', "").split(d)) for line in head), default=0))
    text.seek(0)
    return Source(_split(path, _lines(path, text), delimiter), delimiter)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        keys = [key for key, _ in pairs]
        raise ValueError(f"an object has the key {shorten(next(key for key in keys if keys.count(key) > 1))} twice")
    return found


def _json_cell(value: Any) -> str:
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return " ".join(value)
    return "" if value is None else value if isinstance(value, str) else json.dumps(value)


def _json(path: Path, text: Any) -> Source:
    """A list of cases, one case a line, an object with `cases`, or an object of columns."""
    if path.stat().st_size > MAX_JSON_BYTES:
        raise InputError(f"{path} is over the limit of {MAX_JSON_BYTES >> 20} MB for JSON: use CSV, which streams.")
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_unique)
    try:
        content, found, at = text.read().strip(), [], 0
        while at < len(content):
            value, at = decoder.raw_decode(content, at)
            found.append(value)
            at = json.decoder.WHITESPACE.match(content, at).end()  # type: ignore[attr-defined]
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {shorten(error, 100)}.") from None
    data, metadata = found[0] if len(found) == 1 else found, {}
    if isinstance(data, dict):
        folded = {key.strip().lower(): value for key, value in data.items()}
        if "cases" in folded:
            data, metadata = folded["cases"], {k: v for k, v in folded.items() if isinstance(v, str)}
        elif data and all(isinstance(column, list) for column in data.values()):
            if len({len(column) for column in data.values()}) > 1:
                raise InputError(f"{path}: its columns differ in length.")
            data = [dict(zip(data, row, strict=True)) for row in zip(*data.values(), strict=True)]
        else:
            data = [data]
    if not isinstance(data, list) or not all(isinstance(case, dict) for case in data):
        raise InputError(f'{path} must hold a list of objects, one a case, such as [{{"frequency [GHz]": 20}}].')
    names = list(dict.fromkeys(name for case in data for name in case))
    rows = ([_json_cell(case.get(name)) for name in names] for case in data)
    return Source(enumerate(chain([names], rows)), metadata=metadata)


def _xlsx_cell(cell: Any) -> str:
    value = cell.value
    if type(value) in (int, float) and "%" in cell.number_format.replace('"%"', "").replace("\\%", ""):
        return f"{(Decimal(repr(value)) * 100).normalize():f} %"  # as it is shown; the sheet stores a fraction
    return "" if value is None else str(value)


def _xlsx(path: Path, workbook: Any, score: Score, chosen: str | None) -> Source:
    def rows(sheet: Any) -> Iterator[Row]:
        return enumerate(([_xlsx_cell(cell) for cell in row] for row in sheet_rows(sheet, values_only=False)), 1)

    sheets = {sheet.title: sheet for sheet in workbook.worksheets}
    if chosen is None:
        scores = {name: max((score(c) for _, c in islice(rows(s), HEAD)), default=0) for name, s in sheets.items()}
        best = [name for name, found in scores.items() if found == max(scores.values())]
        if len(best) > 1 and scores[best[0]]:
            raise InputError(
                f"{path}: the sheets {shorten(best[0])} and {shorten(best[1])} both fit; choose with --sheet."
            )
        chosen = best[0]
    if chosen not in sheets:
        raise InputError(f"{path} has no sheet {shorten(chosen)}.{nearest(chosen, sheets)}")
    return Source(rows(sheets[chosen]))


def open_source(path: Path, stack: ExitStack, score: Score, dialect: Dialect) -> Source:
    """The kind of file is told by its content, not its name. `stack` closes it."""
    if not path.is_file():
        raise InputError(f"{path} is not a file." if path.exists() else f"There is no file {path}.")
    stream = stack.enter_context(path.open("rb"))
    signature = stream.read(4)
    if signature == b"PK\3\4":
        return _xlsx(path, stack.enter_context(open_workbook(path)), score, dialect.sheet)
    if signature == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path} is an old or encrypted Excel file: save it as .xlsx or CSV.")
    stream.seek(0)
    encoding = dialect.encoding or _encoding(stream)
    stream.seek(0)
    try:
        text = io.TextIOWrapper(stream, encoding, newline="")
        start = text.read(4096).lstrip()
    except LookupError:
        raise InputError(f"There is no text encoding {shorten(encoding)}.") from None
    except UnicodeError:
        raise InputError(f"{path} is not {encoding} text: name its encoding with --encoding.") from None
    text.seek(0)
    is_json = start[:1] == "{" or (start[:1] == "[" and start[1:].lstrip()[:1] in ("{", "[", "]", ""))
    is_json |= path.suffix.lower() == ".json" and bool(start)
    source = _json(path, text) if is_json else _delimited(path, text, score)
    source.fraction_read = lambda: 1.0 if stream.closed else stream.tell() / max(path.stat().st_size, 1)
    if encoding == "cp1252" and not dialect.encoding:
        source.notes.append(f"{path} is not UTF-8, and was read as Windows-1252; --encoding names another code page.")
    return source
