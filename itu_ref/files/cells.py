"""A file's cells: its decimal mark, its separators of thousands, and its ways to say that a result is lacking."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.notation.types import Given
from ..core.notation.units import ONE
from ..core.runtime.inputs.conversion import conversion
from ..core.runtime.inputs.typed import MAX_NUMBER_LENGTH
from ..core.runtime.tables.cells import read_choice, read_number, read_special
from ..core.runtime.tables.headings import Column

_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:([.,' ])\d{3})(?:\1\d{3})*(?![\d])")
# A mark that cannot be a separator of thousands: not one to three digits before it and three after.
_DECIMAL = {
    mark: re.compile(
        rf"(?:(?<![\d.,])0?|\d{{4}}|[ '{other}]\d{{3}})\{mark}\d|\d\{mark}(?:\d{{1,2}}(?!\d)|\d{{4}}|\d{{3}}[eEdD])"
    )
    for mark, other in (".,", ",.")
}
_FLAGS = {"true": "1", "false": "0", "yes": "1", "no": "0"}
_NO_RESULT = re.compile(r"|#.*|[-+]?nan(\(\w*\))?|n/?a|null|none|[-+]?1\.#\w+", re.I)


class Parsed(NamedTuple):
    """One column. `digits` are as written, `values` in raw units, and `errors` by position."""

    digits: Sequence[str]
    values: Given
    empty: Sequence[int] = ()
    errors: dict[int, str] = {}


class Numbers:
    """Reads one file's numbers, and remembers which decimal mark the file has shown."""

    def __init__(self, delimiter: str, decimal: str | None) -> None:
        self.mark = {"point": ".", "comma": ",", None: ""}[decimal]
        self.stated = bool(decimal)
        self.point_is_safe = delimiter != ";"  # only where commas are decimal does a point group thousands

    def observe(self, columns: Sequence[Sequence[str]]) -> None:
        if not self.mark:
            text = "\n".join("\n".join(column) for column in columns)
            found = [
                (m.start(), mark) for mark, pattern in _DECIMAL.items() if mark in text and (m := pattern.search(text))
            ]
            self.mark = min(found)[1] if found else ""

    def plain(self, cell: str) -> str:
        """The cell with a decimal point and no separators of thousands."""
        text = " ".join(cell.split()).lstrip("'").replace("\N{MINUS SIGN}", "-")
        number = re.match(r"[-+]?[\d.,' ]*\d", text)
        digits, rest = (number[0], text[number.end() :]) if number else ("", text)
        mark = self.mark or ("." if self.point_is_safe else "")
        if (group := _GROUPED.search(digits)) and group[1] != mark:
            certain = group[1] in "' " or group[0].count(group[1]) > 1 or (mark and mark in digits) or self.stated
            if not certain:
                raise InputError(
                    f"{group[1]!r} may mark decimals or thousands; say which with --decimal point or comma"
                )
            digits = digits.replace(group[0], group[0].replace(group[1], ""))
        if digits.count(".") + digits.count(",") > 1:
            raise InputError("it has two decimal marks, or marks its thousands unlike the rest of the file")
        # Fortran leaves out the E before an exponent of three digits.
        return digits.replace(",", ".") + (f"e{rest}" if "." in digits and re.fullmatch(r"[-+]\d{3}", rest) else rest)

    def _one(self, cell: str, column: Column, lenient: bool) -> tuple[str, float]:
        meaning = column.meaning
        text = _FLAGS.get(cell.strip().lower(), cell) if meaning.flag else cell
        if lenient and _NO_RESULT.fullmatch(text.strip()):
            return "nan", np.nan
        if len(text) > MAX_NUMBER_LENGTH:
            raise InputError("it has too many digits")
        # No angle has thousands, so its comma is decimal.
        typed = read_special(re.sub(r"(?<=\d),(?=\d)", ".", text).lstrip("'"), meaning, column.to_raw)
        digits, to_raw = typed or read_number(re.sub("(?i)infinity", "inf", self.plain(text)), meaning, column.to_raw)
        return digits, to_raw(float(digits))

    def _all_plain(self, cells: Sequence[str], column: Column) -> Parsed | None:
        """The quick way, for a column of bare numbers."""
        to_raw, joined = column.to_raw or conversion(ONE, column.meaning), "".join(cells)
        usual = "," not in joined if self.mark == "." or (not self.mark and self.point_is_safe) else "." not in joined
        if not (to_raw and usual and (self.mark or "," not in joined) and "_" not in joined and joined.isascii()):
            return None
        if to_raw.side and "-" in joined:
            return None
        digits = [cell.replace(",", ".") for cell in cells] if self.mark == "," else cells
        empty = [row for row, cell in enumerate(cells) if not cell] if "" in cells else []
        digits = [cell or "nan" for cell in digits] if empty else digits
        try:
            return Parsed(digits, to_raw(np.array(list(map(float, digits)))), empty)
        except ValueError:
            return None

    def _read(self, cell: str, column: Column, lenient: bool) -> tuple[str, Given]:
        if column.meaning.choices:
            return cell, read_choice(cell, column.meaning)
        if column.meaning.axis:
            return cell, tuple(self._one(sample, column, False)[1] for sample in cell.split())
        return self._one(cell, column, lenient)

    def column(self, cells: Sequence[str], column: Column, lenient: bool = False) -> Parsed:
        """If `lenient`, an error value such as #N/A is NaN."""
        meaning = column.meaning
        is_plain = not (meaning.choices or meaning.axis)
        if is_plain and (parsed := self._all_plain(cells, column)):
            return parsed
        read, reasons = {}, {}
        for cell in dict.fromkeys(cells):
            read[cell] = ("nan", np.nan if is_plain else "" if meaning.choices else ())
            try:
                read[cell] = self._read(cell, column, lenient) if cell.strip() else read[cell]
            except InputError as error:
                reasons[cell] = str(error)
        digits, values = zip(*(read[cell] for cell in cells), strict=True)
        empty = [row for row, cell in enumerate(cells) if not cell.strip()]
        errors = {row: reasons[cell] for row, cell in enumerate(cells) if cell in reasons}
        return Parsed(digits, list(values) if meaning.axis else np.array(values), empty, errors)
