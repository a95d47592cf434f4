"""Tell what kind of file a path holds, by its content and not its name, and hand it to the reader of that kind."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from io import TextIOWrapper
from itertools import islice
from pathlib import Path

from ..core.errors import InputError, nearest, shorten
from .delimited import read_delimited
from .jsons import load_json, looks_like_json, read_json
from .layouts import geojson, gpredict, horizons, stk, wyoming
from .table import HEAD, Row, Score, Source
from .text import FALLBACK, check_exists, decoded, lines_of, read_text
from .xlsx import ABOUT, open_formulas, open_workbook, text_rows

__all__ = ["Dialect", "open_source", "read_text"]

LAYOUTS = (horizons, stk, gpredict, wyoming)
PREAMBLE = 1000  # lines in which a layout is recognised. Horizons tells a spacecraft's whole story first
_ZIP, _OLD_OFFICE = b"PK\3\4", b"\xd0\xcf\x11\xe0"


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


def _best_sheet(path: Path, heads: Mapping[str, list[list[str]]], score: Score) -> str:
    scores = {name: max(map(score, head), default=0) for name, head in heads.items()}
    best, *tied = (name for name, points in scores.items() if points == max(scores.values()))
    if tied and scores[best]:
        raise InputError(f"{path}: the sheets {shorten(best)} and {shorten(tied[0])} both fit; choose with --sheet.")
    return best


def _read_workbook(path: Path, stack: ExitStack, score: Score, chosen: str | None) -> Source:
    workbook = stack.enter_context(open_workbook(path))

    def head(name: str) -> list[list[str]]:
        return list(islice(text_rows(workbook[name]), HEAD))

    sheets, metadata, notes = [sheet.title for sheet in workbook.worksheets], {}, []
    if ABOUT in sheets[1:]:
        about = dict(row[:2] for row in head(ABOUT) if len(row) > 1)
        if about.get("written by", "").startswith("itu-ref"):
            metadata = about
            sheets.remove(ABOUT)
    if chosen is None:
        heads = {name: head(name) for name in sheets}
        chosen = _best_sheet(path, heads, score)
        if others := [shorten(name) for name in sheets if name != chosen and any(map(any, heads[name]))]:
            notes.append(f"The sheet {shorten(chosen)} is read, and not {', '.join(others[:10])}.")
    if chosen not in sheets:
        raise InputError(f"{path} has no sheet {shorten(chosen)}.{nearest(chosen, sheets)}")
    rows = text_rows(workbook[chosen], stack.enter_context(open_formulas(path, chosen)))
    if stk.recognises(["\t".join(row) for row in head(chosen)]):  # its CSV, saved again from a spreadsheet
        source = stk.read(path, ("\t".join(row) for row in rows))
    else:
        source = Source(Row(number, cells) for number, cells in enumerate(rows, 1))
    source.metadata, source.has_true_numbers = metadata, True
    source.notes += notes
    return source


def _read_layout(path: Path, lines: Callable[[], Iterator[str]]) -> Source | None:
    """The table of a program whose layout we know. `lines` starts from the first at each call."""
    preamble = [line[:5000].rstrip("\r\n") for line in islice(lines(), PREAMBLE)]
    for layout in LAYOUTS:
        if layout.recognises(preamble):
            source: Source = layout.read(path, (line.rstrip("\r\n") for line in lines()))
            return source
    return None


def _read_text(path: Path, text: TextIOWrapper, score: Score) -> Source:
    start = text.read(4096)
    text.seek(0)
    if looks_like_json(path, start):
        data = load_json(path, text)
        if geojson.recognises(data):
            return geojson.read(path, data)
        if isinstance(data, dict) and isinstance(report := data.get("result"), str):  # as Horizons' API wraps its text
            return _read_layout(path, lambda: iter(report.splitlines())) or read_json(path, data)
        return read_json(path, data)
    if source := _read_layout(path, lambda: lines_of(path, text)):
        return source
    head = list(islice(lines_of(path, text), HEAD))
    return read_delimited(path, head, lines_of(path, text), score)


def open_source(path: Path, stack: ExitStack, score: Score, dialect: Dialect) -> Source:
    """The rows of a file. `score` helps to find its header, and `stack` closes it."""
    check_exists(path)
    stream = stack.enter_context(path.open("rb"))
    signature = stream.read(4)
    if signature == _OLD_OFFICE:
        raise InputError(f"{path} is an old or encrypted Excel file: save it as .xlsx or CSV.")
    if signature == _ZIP:
        source = _read_workbook(path, stack, score, dialect.sheet)
        if dialect.encoding:
            source.notes.append(f"{path} is a workbook, so --encoding has no effect.")
        return source
    text = stack.enter_context(decoded(path, stream, dialect.encoding))
    source = _read_text(path, text, score)
    size = max(path.stat().st_size, 1)
    source.fraction_read = lambda: 1.0 if stream.closed else stream.tell() / size
    if dialect.sheet:
        source.notes.append(f"{path} is no workbook, so --sheet has no effect.")
    if text.encoding == FALLBACK and not dialect.encoding:
        source.notes.append(f"{path} is not UTF-8, and was read as Windows-1252; --encoding names another code page.")
    return source
