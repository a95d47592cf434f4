"""Sort out what a program printed: its results, its `name = value` lines, and stray prints."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

_NUMBER = r"[-+]?(?:(?:\d+[.,]?\d*|\.\d+)(?:[ed][-+]?\d+)?|nan(?:\(\w*\))?|inf(?:inity)?)"
_CELL = re.compile(rf'"?(?:{_NUMBER})?"?', re.I)
_PAIR = re.compile(rf"([^\W\d][\w.]*)\s*(?:\[[^\]]*\]\s*)?[=:]\s*({_NUMBER.replace(',', '')})(?![\w.])", re.I)
_SINGLE = re.compile(_NUMBER.replace(",", ""), re.I)
_RESULT = re.compile(r"\s*\"?result\b", re.I)


class Printout(NamedTuple):
    table: list[str]  # the header, if there is one, and a line for each result
    named: dict[str, dict[int, str]]  # for each name, its value as written by the case that it goes with
    stray: int
    result: str = ""  # their name for what was taken as the result, if nothing says that it is


class _Pair(NamedTuple):
    at: int  # its line
    name: str
    value: str


def cells_of(line: str) -> list[str]:
    delimiter = next((mark for mark in ";\t," if mark in line), None)
    return [cell.strip() for cell in line.split(delimiter)]


def _is_a_row(line: str) -> bool:
    cells = cells_of(line)
    return any(cells) and all(_CELL.fullmatch(cell) for cell in cells)


def _header(lines: Sequence[str], mapped: Sequence[str]) -> int | None:
    def is_header(line: str) -> bool:
        return not _PAIR.search(line) and any(_RESULT.match(cell) or cell in mapped for cell in cells_of(line))

    return next((at for at, line in enumerate(lines) if is_header(line)), None)


def _rows(lines: Sequence[str], header: int | None) -> list[int]:
    if header is not None and (width := len(cells_of(lines[header]))) > 1:
        later = range(header + 1, len(lines))
        return [at for at in later if len(cells := cells_of(lines[at])) == width and any(map(_is_a_row, cells))]
    rows = [at for at, line in enumerate(lines) if _is_a_row(line)]
    widths = Counter(len(cells_of(lines[at])) for at in rows)
    usual = max(widths, key=widths.__getitem__, default=0)
    return rows if usual <= 2 else [at for at in rows if len(cells_of(lines[at])) == usual]  # 2 may be a decimal comma


def _own_header(lines: Sequence[str], rows: Sequence[int]) -> int | None:
    """The last line before the rows that has a word for each of their columns."""
    width = len(cells_of(lines[rows[0]])) if rows else 0
    earlier = (at for at in reversed(range(rows[0] if width > 1 else 0)) if len(cells_of(lines[at])) == width)
    return next((at for at in earlier if not any(map(_is_a_row, cells_of(lines[at])))), None)


def _result_name(pairs: Sequence[_Pair], mapped: Sequence[str], count: int) -> str:
    """Of the names in `name = value` lines, the result's: as it is called or mapped, or else the last of each case."""
    counts = Counter(pair.name for pair in pairs)
    called = (name for name in counts if name.lower() == "result" or name in mapped)
    return next(called, "") or next((pair.name for pair in reversed(pairs) if counts[pair.name] == count), "")


def sorted_out(output: str, errors: str, count: int, mapped: Sequence[str] = ()) -> Printout:
    """`count` cases were given. `mapped` are the user's names for the result.

    A `name = value` goes with the next result, or with the last one.
    """
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    header, result = _header(lines, mapped), ""
    rows = _rows(lines, header)
    pairs = [_Pair(at, pair[1], pair[2]) for at, line in enumerate(lines) for pair in _PAIR.finditer(line)]
    if header is None and (header := _own_header(lines, rows)) is not None:
        result = cells_of(lines[header])[-1].strip('"')
    each = len(rows) // count
    is_twice = [lines[at] for at in rows[:count]] == [lines[at] for at in rows[-count:]]
    if header is None and len(rows) == each * count and not is_twice:  # every case prints other bare numbers first
        others = ((n % each + 1, at) for n, at in enumerate(rows) if (n + 1) % each and _SINGLE.fullmatch(lines[at]))
        pairs += [_Pair(at, f"printed number {n}", lines[at]) for n, at in others]
        pairs, rows, result = sorted(pairs), rows[each - 1 :: each], f"printed number {each}"
    table = [lines[at] for at in ([] if header is None else [header]) + rows]
    if not rows and (name := _result_name(pairs, mapped, count)):
        rows, table = [p.at for p in pairs if p.name == name], [p.value for p in pairs if p.name == name]
        result = "" if name.lower() == "result" or name in mapped else name
    named: dict[str, dict[int, str]] = {}
    first: dict[str, int] = {}
    for at, name, value in pairs if rows else ():
        comes_after = first.setdefault(name, at) > rows[0] and pairs[-1].at > rows[-1]
        case = bisect_left(rows, at) - (1 if comes_after else 0)
        named.setdefault(name, {})[case] = value
    on_errors: dict[str, list[str]] = {}
    for name, value in _PAIR.findall(errors):
        on_errors.setdefault(name, []).append(value)
    # Nothing says how the two streams interleave, so there a name counts only if every case prints it.
    named |= {name: dict(enumerate(values)) for name, values in on_errors.items() if len(values) == len(rows)}
    used = {*rows, header, *(at for at, _, _ in pairs)}
    return Printout(table, named, sum(at not in used for at in range(len(lines))), result)
