"""Rows of text cells from a CSV, TSV, JSON or xlsx file, however it was saved."""

import codecs
import csv
import io
import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ..core.errors import InputError, nearest, shorten
from .xlsx import ABOUT, open_formulas, open_workbook, text_rows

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
    names: Mapping[str, str] = field(default_factory=dict)  # their headings, and ours for them, with any [unit]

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


_WORD = re.compile(r""""([^"]*)"(?!\S)|(\S+?(?:\s*(?:\[[^\]]*\]|\((?:[^()]|\([^()]*\))*\)))?)(?!\S)""")


def _by_spaces(line: str, width: int | None = None) -> list[str]:
    """Cells set by wide gaps if that gives `width` of them, or else by any gap. A unit stays with its name."""
    wide = [cell.strip('"') for cell in re.split(r"\s*\t\s*|\s{2,}", line.strip())]
    if len(wide) == width or (width is None and len(wide) > 1):
        return wide
    if line.lstrip()[:1] in "[(":  # a row of units
        return line.split()
    return [quoted or word for quoted, word in _WORD.findall(line)] if len(line) < 20_000 else line.split()


def _spaced_header(head: Sequence[str], score: Score) -> tuple[int, list[str]]:
    """The line that is most like a header when split at spaces, and its cells."""
    texts = [line.lstrip("#%! ") for line in head]
    options = [(at, _by_spaces(text, width)) for at, text in enumerate(texts) for width in (None, 0)]

    def suits_next(at: int, cells: list[str]) -> bool:
        below = next((line for line in head[at + 1 :] if re.search(r"\d", line)), "")
        return len(_by_spaces(below, len(cells))) == len(cells) and not below.startswith("#")

    return max(options, key=lambda option: (suits_next(*option) and score(option[1]), score(option[1])))


def _spaced(lines: Iterator[str], at: int, header: list[str]) -> Iterator[Row]:
    for index, line in enumerate(lines):
        is_rule = not line.strip("-=_ \t\r\n")
        is_whole = index < at or line.startswith("#")
        cells = [] if is_rule else [line.strip()] if is_whole else _by_spaces(line, len(header))
        yield index + 1, header if index == at else cells


def _delimited(path: Path, text: Any, score: Score) -> Source:
    head = [line[:20_000].strip("\r\n") for line in islice(_lines(path, text), HEAD)] or [""]
    scores = {d: max(score(line.replace('"', "").split(d)) for line in head) for d in ",;\t|"}
    delimiter = max(scores, key=scores.__getitem__)
    text.seek(0)
    if not all(delimiter in line for line in head[-2:]):
        at, header = _spaced_header(head, score)
        if score(header) > scores[delimiter]:
            return Source(_spaced(_lines(path, text), at, header), " ")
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


def _xlsx(path: Path, stack: ExitStack, score: Score, chosen: str | None) -> Source:
    workbook = stack.enter_context(open_workbook(path))

    def head(name: str) -> list[list[str]]:
        return list(islice(text_rows(workbook[name]), HEAD))

    sheets = [sheet.title for sheet in workbook.worksheets]
    about = {row[0]: row[1] for row in head(ABOUT) if len(row) > 1} if ABOUT in sheets[1:] else {}
    metadata = about if about.get("written by", "").startswith("itu-ref") else {}
    sheets = [name for name in sheets if not (metadata and name == ABOUT)]
    notes = []
    if chosen is None:
        scores = {name: max(map(score, head(name)), default=0) for name in sheets}
        best = [name for name, found in scores.items() if found == max(scores.values())]
        if len(best) > 1 and scores[best[0]]:
            raise InputError(
                f"{path}: the sheets {shorten(best[0])} and {shorten(best[1])} both fit; choose with --sheet."
            )
        chosen = best[0]
        if others := [shorten(name) for name in sheets if name != chosen and any(map(any, head(name)))]:
            notes.append(f"The sheet {shorten(chosen)} is read, and not {', '.join(others[:10])}.")
    if chosen not in sheets:
        raise InputError(f"{path} has no sheet {shorten(chosen)}.{nearest(chosen, sheets)}")
    rows = text_rows(workbook[chosen], stack.enter_context(open_formulas(path, chosen)))
    return Source(enumerate(rows, 1), metadata=metadata, notes=notes)


def open_source(path: Path, stack: ExitStack, score: Score, dialect: Dialect) -> Source:
    """The kind of file is told by its content, not its name. `stack` closes it."""
    if not path.is_file():
        raise InputError(f"{path} is not a file." if path.exists() else f"There is no file {path}.")
    stream = stack.enter_context(path.open("rb"))
    signature = stream.read(4)
    if signature == b"PK\3\4":
        source = _xlsx(path, stack, score, dialect.sheet)
        source.notes += [f"{path} is a workbook, so --encoding has no effect."] * bool(dialect.encoding)
        return source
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
    source.notes += [f"{path} is no workbook, so --sheet has no effect."] * bool(dialect.sheet)
    if encoding == "cp1252" and not dialect.encoding:
        source.notes.append(f"{path} is not UTF-8, and was read as Windows-1252; --encoding names another code page.")
    return source
