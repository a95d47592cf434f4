"""A file's cells: its decimal mark, its separators of thousands, and its ways to say that a result is lacking.

`1,250` may be a little over one or over a thousand. Numbers that can be read in only one way, such as `0,5` or
`12.25`, show which mark the file uses. Where none does, the user is asked.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.notation.types import Given
from ..core.notation.units import ONE
from ..core.runtime.inputs.conversion import conversion
from ..core.runtime.inputs.typed import MAX_NUMBER_LENGTH
from ..core.runtime.tables.cells import PACKED_ANGLE, read_choice, read_number, read_special
from ..core.runtime.tables.columns import Column

_MARKS = {"point": ".", "comma": ",", None: ""}
_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?P<separator>[.,' ])\d{3}(?:(?P=separator)\d{3})*(?!\d)")
# A mark that cannot be a separator of thousands: not one to three digits before it and three after.
_DECIMAL = {
    mark: re.compile(
        rf"(?:(?<![\d.,])0?|\d{{4}}|[ '{other}]\d{{3}})\{mark}\d|\d\{mark}(?:\d{{1,2}}(?!\d)|\d{{4}}|\d{{3}}[eEdD])"
    )
    for mark, other in (".,", ",.")
}
_FLAGS = {"true": "1", "false": "0", "yes": "1", "no": "0"}
_NO_RESULT = re.compile(r"|#.*|[-+]?nan(\(\w*\))?|n[/.]?a\.?|null|none|[-+]?1\.#\w+", re.I)


class Parsed(NamedTuple):
    """One column. `digits` are as written, `values` in raw units, and `errors` by position."""

    digits: Sequence[str]
    values: Given
    empty: Sequence[int] = ()
    errors: dict[int, str] = {}


class _Cell(NamedTuple):
    digits: str
    value: Given


def _nothing(column: Column) -> _Cell:
    """What stands for a cell that is empty or bad."""
    if column.meaning.choices:
        return _Cell("nan", "")
    return _Cell("nan", () if column.meaning.axis else np.nan)


class Numbers:
    """Reads one file's numbers, and remembers which decimal mark the file has shown."""

    def __init__(self, delimiter: str, decimal: str | None) -> None:
        self.mark = _MARKS[decimal]
        self.stated = bool(decimal)
        # Semicolons are used where commas are decimal, and only there does a point group thousands.
        self._usual_mark = "" if delimiter == ";" else "."

    def observe(self, columns: Sequence[Sequence[str]]) -> None:
        """Take the first mark that some cell shows to be decimal."""
        if self.mark:
            return
        text = "\n".join("\n".join(column) for column in columns)
        shown = {mark: pattern.search(text) for mark, pattern in _DECIMAL.items() if mark in text}
        positions = {mark: found.start() for mark, found in shown.items() if found}
        self.mark = min(positions, key=positions.__getitem__, default="")

    def plain(self, cell: str) -> str:
        """The cell with a decimal point and no separators of thousands."""
        text = " ".join(cell.split()).lstrip("'").replace("\N{MINUS SIGN}", "-")
        number = re.match(r"[-+]?[\d.,' ]*\d", text)
        if not number:
            return text
        digits, rest = self._ungrouped(number[0]), text[number.end() :]
        if digits.count(".") + digits.count(",") > 1:
            raise InputError("it has two decimal marks, or marks its thousands unlike the rest of the file")
        if "." in digits and re.fullmatch(r"[-+]\d{3}", rest):  # Fortran leaves out the E before three digits
            rest = f"e{rest}"
        return digits.replace(",", ".") + rest

    def _ungrouped(self, digits: str) -> str:
        mark, group = self.mark or self._usual_mark, _GROUPED.search(digits)
        if not group or group["separator"] == mark:
            return digits
        separator = group["separator"]
        is_certain = separator in "' " or group[0].count(separator) > 1 or (mark and mark in digits) or self.stated
        if not is_certain:
            raise InputError(f"{separator!r} may mark decimals or thousands; say which with --decimal point or comma")
        return digits.replace(group[0], group[0].replace(separator, ""))

    def _number(self, cell: str, column: Column, lenient: bool) -> _Cell:
        meaning = column.meaning
        text = _FLAGS.get(cell.strip().lower(), cell) if meaning.flag else cell
        if lenient and _NO_RESULT.fullmatch(text.strip()):
            return _Cell("nan", np.nan)
        if len(text) > MAX_NUMBER_LENGTH:
            raise InputError("it has too many digits")
        # No angle has thousands, so its comma is decimal.
        typed = read_special(re.sub(r"(?<=\d),(?=\d)", ".", text).lstrip("'"), meaning, column.to_raw)
        typed = typed or read_number(re.sub("(?i)infinity", "inf", self.plain(text)), meaning, column.to_raw)
        return _Cell(typed.digits, typed.raw)

    def _bare_numbers(self, cells: Sequence[str], column: Column) -> Parsed | None:
        """The quick way, for a column that `float` can read. None sends it cell by cell."""
        to_raw, joined = column.to_raw or conversion(ONE, column.meaning), "\n".join(cells)
        strange_marks = {".": ",", ",": ".", "": ".,"}[self.mark or self._usual_mark]
        # `float` would take 2_5 and other scripts' digits.
        if not to_raw or not joined.isascii() or any(mark in joined for mark in f"_{strange_marks}"):
            return None
        if (to_raw.side and "-" in joined) or (column.meaning.naming.hemispheres and PACKED_ANGLE.search(joined)):
            return None
        digits, empty = cells, []
        if self.mark == ",":
            digits = [cell.replace(",", ".") for cell in cells]
        if "" in cells:
            empty = [row for row, cell in enumerate(cells) if not cell]
            digits = [cell or "nan" for cell in digits]
        try:
            return Parsed(digits, to_raw(np.array(list(map(float, digits)))), empty)
        except ValueError:
            return None

    def _read(self, cell: str, column: Column, lenient: bool) -> _Cell:
        if not cell.strip():
            return _nothing(column)
        if column.meaning.choices:
            return _Cell(cell, read_choice(cell, column.meaning))
        if column.meaning.axis:
            return _Cell(cell, tuple(self._number(sample, column, lenient=False).value for sample in cell.split()))
        return self._number(cell, column, lenient)

    def column(self, cells: Sequence[str], column: Column, lenient: bool = False) -> Parsed:
        """If `lenient`, an error value such as #N/A is NaN."""
        meaning = column.meaning
        if not (meaning.choices or meaning.axis) and (parsed := self._bare_numbers(cells, column)):
            return parsed
        read, reasons = {}, {}
        for cell in dict.fromkeys(cells):  # each distinct text once
            try:
                read[cell] = self._read(cell, column, lenient)
            except InputError as error:
                read[cell], reasons[cell] = _nothing(column), str(error)
        values = [read[cell].value for cell in cells]
        return Parsed(
            [read[cell].digits for cell in cells],
            values if meaning.axis else np.array(values),
            [row for row, cell in enumerate(cells) if not cell.strip()],
            {row: reasons[cell] for row, cell in enumerate(cells) if cell in reasons},
        )


def with_thousands_in_doubt(cells: Sequence[str], column: Column, mark: str) -> int | None:
    """The first row with a height such as `2.200` m, which is more likely 2200 m than given to a millimetre."""
    to_raw, meaning = column.to_raw, column.meaning
    if not (meaning.naming.datums and to_raw) or to_raw.scale * float(meaning.unit.factor) > 1:
        return None
    marked = {row: cell.strip().replace(mark, ".") for row, cell in enumerate(cells) if mark in cell}
    if marked and all(re.fullmatch(r"[1-9]\d?\.\d{3}|0\.000", cell) for cell in marked.values()):
        return next((row for row, cell in marked.items() if cell != "0.000"), None)
    return None
