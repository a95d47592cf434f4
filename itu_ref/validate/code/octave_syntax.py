"""Rewrite a MATLAB expression in Python's syntax, so that one reader serves both languages.

A matrix or a cell array becomes a list, of rows if it has several. A range becomes a call of `colon`. An index stays a
call, since only the variables at hand tell the two apart.
"""

import ast
import keyword
import re
from collections.abc import Iterator

from .expressions import RENAMED

_SIGNS = {
    ".^": "**", "^": "**", ".*": "*", "./": "/", "~=": "!=", "&&": " and ", "&": " and ", "||": " or ", "|": " or ",
    "~": " not ", "(:)": "", "''": '""', ".'": "", "'": "",
}  # fmt: skip
_SIGN = re.compile("|".join(map(re.escape, _SIGNS)))
_RESERVED = re.compile(rf"\b({'|'.join(keyword.kwlist)})\b")
_IMAGINARY = re.compile(r"(?<![\w.])((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)i\b")
# In a matrix, `a -b` is two items and `a - b` is one.
_GAP = re.compile(r"(?<=[\w.')\]}]) +(?=[\w(\[{@]|\.\d|[-+~][^ =])")
_ROW_TIMES_COLUMN = re.compile(r"(?<=[\w)])\.?' ?\*|(?<!\.)\*(?= ?\w+\.?')")
_ENDS_A_VALUE = re.compile(r"[\w)\]}]\Z")


def _split(code: str, at: re.Pattern[str] | str) -> Iterator[str]:
    """At the marks that are outside all brackets."""
    start = 0
    for mark in re.finditer(at, code):
        before = code[start : mark.start()]
        if sum(map(before.count, "([{")) == sum(map(before.count, ")]}")):
            yield before
            start = mark.end()
    yield code[start:]


def _matrix(code: str) -> str:
    rows = []
    for row in (row for row in _split(code, ";") if row.strip()):
        items = [item for part in _split(row, ",") for item in _split(part.strip(), _GAP) if item]
        rows.append([_value(item) for item in items])
    if len(rows) == 1 and len(rows[0]) == 1:
        return f"({rows[0][0]})"
    if len(rows) == 1 or all(len(row) == 1 for row in rows):
        return f"[{', '.join(item for row in rows for item in row)}]"
    return "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"


def _value(code: str) -> str:
    ends = list(_split(code, ":"))
    if len(ends) > 1:
        return f"colon({', '.join(_value(end) for end in ends if end.strip())})"
    written, depth, start = "", 0, 0
    for bracket in re.finditer(r"[(\[{}\])]", code):
        if bracket[0] in "([{":
            if depth == 0:
                written, start = written + code[start : bracket.start()], bracket.start()
            depth += 1
        elif (depth := depth - 1) == 0:
            opening, inside = code[start], code[start + 1 : bracket.start()]
            if opening == "(" and inside == ":":
                written += "(:)"
            elif opening == "(" or (opening == "{" and _ENDS_A_VALUE.search(written)):
                written += f"({','.join(map(_value, _split(inside, ',')))})"
            else:
                written += _matrix(inside)
            start = bracket.end()
    return written + code[start:]


def from_matlab(code: str) -> ast.expr | None:
    """None for what has no likeness in Python."""
    try:
        code = _value(_IMAGINARY.sub(r"\1j", _RESERVED.sub(rf"\1{RENAMED}", code)))
        code = re.sub(r"@\s*\(([^()]*)\)", r"lambda \1:", code).replace("@", "")
        code = _SIGN.sub(lambda sign: _SIGNS[sign[0]], _ROW_TIMES_COLUMN.sub("@", code))
        return ast.parse(code.strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError):
        return None
