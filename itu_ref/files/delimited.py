"""Rows from text whose cells are set apart by commas, semicolons, tabs, bars or spaces.

The delimiter is the one under which some line near the top looks most like the header that the caller expects.
"""

import csv
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.errors import InputError
from .table import Row, Score, Source

LONG_LINE = 20_000  # characters; a longer line is not searched with patterns

# A quoted text, or a word with any unit in brackets after it.
_WORD = re.compile(r""""([^"]*)"(?!\S)|(\S+?(?:\s*(?:\[[^\]]*\]|\((?:[^()]|\([^()]*\))*\)))?)(?!\S)""")
_DATE_AND_TIME = re.compile(r"(?<!\S)(\d{1,4}[-/. ](?:\d\d?|[A-Za-z]{3})[-/. ]\d{1,4} \d\d?:\d\d[\d:.]*Z?)(?!\S)")


class _Header(NamedTuple):
    """A line that may be the header of a table set by spaces."""

    at: int
    cells: list[str]


def _split(path: Path, lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for number, cells in enumerate(reader, 1):
            yield Row(number, cells)
    except csv.Error as error:
        cause = "a cell is too long" if "field limit" in str(error) else "its quotation marks do not match"
        raise InputError(f"{path}, row {reader.line_num}: {cause}.") from None


def by_wide_gaps(line: str) -> list[str]:
    return [cell.strip('"') for cell in re.split(r"\s*\t\s*|\s{2,}", line.strip())]


def _by_any_gap(line: str) -> list[str]:
    """A unit in brackets stays with its name."""
    is_row_of_units = line.lstrip()[:1] in "[("
    if is_row_of_units or len(line) >= LONG_LINE:
        return line.split()
    return [quoted or word for quoted, word in _WORD.findall(line)]


def _by_spaces(line: str, width: int) -> list[str]:
    """Split in the first way that gives `width` cells, if one does."""
    if len(cells := by_wide_gaps(line)) == width:
        return cells
    if len(cells := _by_any_gap(line)) > width and len(line) < LONG_LINE:
        return _by_any_gap(_DATE_AND_TIME.sub(r'"\1"', line))
    return cells


def _spaced_header(head: Sequence[str], score: Score) -> _Header:
    """The line that is most like a header when split at spaces."""
    options = []
    for at, line in enumerate(head):
        text = line.lstrip("#%! ")
        if len(wide := by_wide_gaps(text)) > 1:
            options.append(_Header(at, wide))
        options.append(_Header(at, _by_any_gap(text)))

    def rank(header: _Header) -> tuple[int, int]:
        """A title may have as many known words as the header, but the row below it will not have as many cells."""
        below = next((line for line in head[header.at + 1 :] if re.search(r"\d", line)), "")
        width, points = len(header.cells), score(header.cells)
        suits_row_below = len(_by_spaces(below, width)) == width and not below.startswith("#")
        return (points if suits_row_below else 0), points

    return max(options, key=rank)


def _spaced(lines: Iterator[str], header: _Header) -> Iterator[Row]:
    for at, line in enumerate(lines):
        if at == header.at:
            cells = header.cells
        elif not line.strip("-=_ \t\r\n"):  # a rule
            cells = []
        elif at < header.at or line.startswith("#"):
            cells = [line.strip()]
        else:
            cells = _by_spaces(line, len(header.cells))
        yield Row(at + 1, cells)


def read_delimited(path: Path, head: Sequence[str], lines: Iterator[str], score: Score) -> Source:
    """`head` is the first of the `lines`."""
    head = [line[:LONG_LINE].strip("\r\n") for line in head] or [""]
    scores = {mark: max(score(line.replace('"', "").split(mark)) for line in head) for mark in ",;\t|"}
    delimiter = max(scores, key=scores.__getitem__)
    if not all(delimiter in line for line in head[-2:]):
        header = _spaced_header(head, score)
        if score(header.cells) > scores[delimiter]:
            return Source(_spaced(lines, header), " ")
    return Source(_split(path, lines, delimiter), delimiter)
