"""Numbers and units as people type them in cells."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.notation.symbols import Meaning
from ..core.notation.units import ONE, RECASED, Unit, parse_unit
from ..core.runtime import convert

_CASE = RECASED | {"c": "C", "f": "F", "e": "E"}
_WORDS = re.compile(r"[^\W\d_]+")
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


class CellError(InputError):
    """A cell that cannot be read. The reader adds its row and column."""

    def __init__(self, index: int, message: str) -> None:
        super().__init__(message)
        self.index = index


def unit_of_label(label: str, meaning: Meaning) -> Unit:
    """A unit from a header or a row of units: `GHz`, `[GHz]`, `θ(°)`, or the same in any letter case."""
    text = label.strip()
    for candidate in (text, *(m[1] for m in [re.fullmatch(r"[^\W\d]?\d?\s*[(\[](.*)[)\]]", text)] if m)):
        for spelling in (candidate, _WORDS.sub(lambda m: _CASE.get(m[0].lower(), m[0].lower()), candidate)):
            try:
                if convert.conversion(unit := parse_unit(spelling), meaning):
                    return unit
            except InputError:
                continue
    inner = re.sub(r"^[(\[](.*)[)\]]$", r"\1", text)
    raise InputError(f"{parse_unit(inner)} is the wrong kind of unit; it needs {meaning.unit_text} or the like")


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

    def _one(self, cell: str, meaning: Meaning, unit: Unit | None, lenient: bool) -> tuple[str, float]:
        text = _FLAGS.get(cell.strip().lower(), cell) if meaning.flag else cell
        if lenient and _NO_RESULT.fullmatch(text.strip()):
            return "nan", np.nan
        if not text.strip():
            raise InputError("the cell is empty, or is a formula saved without its value")
        text = re.sub("(?i)infinity", "inf", self.plain(text))
        if not (match := convert.NUMBER.match(text)) or len(text) > convert.MAX_NUMBER_LENGTH:
            raise InputError("it is not a number" if not match else "it has too many digits")
        digits, own = match[1].lower().replace("d", "e"), text[match.end() :].strip()
        if own and not (own[0].isalpha() or own[0] in "%°(["):
            raise InputError("it is not a number")
        to_raw = convert.conversion(unit_of_label(own, meaning) if own else unit or ONE, meaning)
        if to_raw is None:
            raise InputError(f"it has no unit; head the column {meaning.heading!r}, or give the unit in a second row")
        return digits, to_raw(float(digits))

    def column(
        self, cells: Sequence[str], meaning: Meaning, unit: Unit | None, lenient: bool
    ) -> tuple[Sequence[str], Any]:
        """Each cell's digits, and the values in raw units. If `lenient`, a gap or an error value is NaN."""
        to_raw, joined = convert.conversion(unit or ONE, meaning), "".join(cells)
        usual = "," not in joined if self.mark == "." or (not self.mark and self.point_is_safe) else "." not in joined
        if to_raw and usual and (self.mark or "," not in joined) and "_" not in joined and joined.isascii():
            try:
                digits = [cell.replace(",", ".") for cell in cells] if self.mark == "," else cells
                return digits, to_raw(np.array(list(map(float, digits))))
            except ValueError:
                pass
        pairs = []
        for index, cell in enumerate(cells):
            try:
                pairs.append(self._one(cell, meaning, unit, lenient))
            except InputError as error:
                raise CellError(index, str(error)) from None
        return [digits for digits, _ in pairs], np.array([value for _, value in pairs])
