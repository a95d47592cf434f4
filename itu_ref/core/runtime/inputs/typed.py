"""One value as people type it: `1550 nm`, `1.7×10^-14 m^-2/3`, `33°55'12"S`, `RHCP`."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import sympy

from ...errors import InputError, shorten
from ...notation.symbols import Meaning
from ...notation.units import ONE, parse_unit
from .conversion import (
    IDENTITY,
    LEVELS,
    PLAIN_DIGITS,
    Conversion,
    check_side,
    checked_conversion,
    read_label,
    split_datum,
    wanted,
)

MAX_NUMBER_LENGTH = 1100  # room for a golden value at the most digits
NUMBER = re.compile(r"\s*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d{1,3}(?!\d))?|nan\b|inf\b))", re.ASCII | re.I)

_MARKS = str.maketrans("−–º˚′’‘´″”“", "--°°" + "'" * 4 + '"' * 3)
_TIMES_TEN = re.compile(r"(?<=\d)\s*[x×*·]\s*10\s*(?:\^|\*\*)\s*[({]?([-+]?\d{1,3})[)}]?")
_RAISED = re.compile("(?<=10)[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PART = r"\d{1,3}(?:\.\d{1,20})?"
_SIDE = r"(?i:north|south|east|west|[NSEW])"
_ANGLE = re.compile(
    rf"""(?P<before>{_SIDE})?\s*(?P<sign>[-+])?\s*(?P<degrees>{_PART})
    (?:\s*(?P<mark>°|deg(?:rees?)?|d)[ _]*|[ :-]\s*|(?![\d.]))
    (?:(?P<minutes>{_PART})(?:\s*(?:'(?!')|min|m)\s*|[ :-]\s*|(?![\d.]))
       (?:(?P<seconds>{_PART})\s*(?P<end>"|''|sec|(?<=\d)s(?=\s*{_SIDE}$))?)?)?
    \s*(?P<after>{_SIDE})?""",
    re.X,
)
_ARCSECONDS = IDENTITY.times(sympy.Rational(1, 3600))


class Typed(NamedTuple):
    """A number as it was written, which keeps all its digits, and how to convert it."""

    digits: str
    to_raw: Conversion

    @property
    def raw(self) -> float:
        return float(self.to_raw(float(self.digits)))


def read_word(meaning: Meaning, text: str) -> Typed | None:
    """A value given by name, such as a polarisation."""
    for value, words in meaning.naming.words:
        if text.strip().lower() in words.lower().split(", "):
            return Typed(value, IDENTITY)
    return None


def _side_of(angle: re.Match[str]) -> str:
    """The letter of an angle's hemisphere, or an empty string."""
    before, after = angle["before"], angle["after"]
    if angle["mark"] == "d" and angle["seconds"] and not angle["end"]:
        if after == "S":
            raise InputError("its S may be seconds or south; write it as 33°55'12\"S")
        if after == "s":  # as in 33d55m12s
            after = None
    if before and after:
        raise InputError("it names two hemispheres")
    return (before or after or "")[:1].upper()


def read_angle(meaning: Meaning, text: str) -> Typed | None:
    """Degrees with a hemisphere, or with minutes. None for anything else, a plain number included."""
    if meaning.unit_text != "deg" or len(text) >= 90:
        return None
    angle = _ANGLE.fullmatch(text.strip().translate(_MARKS))
    if not angle:
        return None
    side, sign = _side_of(angle), angle["sign"] or ""
    parts = [angle[name] for name in ("degrees", "minutes", "seconds") if angle[name]]
    # `25-30` is degrees and minutes only in a coordinate. Elsewhere it is more likely a span.
    is_marked = angle["mark"] == "°" or "m" in text or meaning.naming.hemispheres
    if not (side or (len(parts) > 1 and is_marked)):
        return None
    if side:
        is_negative = check_side(side, meaning)
        if sign == "-" or (sign and is_negative):
            raise InputError("it has both a sign and a hemisphere; keep one")
        sign = "-" if is_negative else ""
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        raise InputError("minutes and seconds must be below 60, and follow a whole number")
    if len(parts) == 1:
        return Typed(sign + parts[0], replace(IDENTITY, side=side))
    # In seconds the angle is still a decimal with few digits, and so stays exact.
    seconds = sum(Decimal(part) * size for part, size in zip(parts, (3600, 60, 1), strict=False))
    return Typed(f"{sign}{seconds}", replace(_ARCSECONDS, side=side))


def split_number(text: str) -> tuple[str, str] | None:
    """The digits with which a text starts, and the rest."""
    if len(text) > MAX_NUMBER_LENGTH:
        return None
    if not text.isascii():
        text = text.replace("\N{MINUS SIGN}", "-")
        text = _RAISED.sub(lambda power: f"^{power[0].translate(PLAIN_DIGITS)} ", text)
    if "10" in text:
        text = _TIMES_TEN.sub(r"e\1", text, count=1)
    number = NUMBER.match(text)
    if not number:
        return None
    return number[1].lower().replace("d", "e"), text[number.end() :].strip()


def split_text(meaning: Meaning, text: str, bare: bool = False) -> Typed:
    """An argument given as text. If `bare`, digits with no unit are in raw units."""
    digits, label = split_number(text) or ("", "")
    if digits and (label == meaning.unit_text or (bare and not label)):
        return Typed(digits, IDENTITY)
    try:
        if special := read_word(meaning, text) or read_angle(meaning, text):
            return special
        if not digits:
            raise InputError(f"it needs {wanted(meaning)}")
        _, datum = split_datum(label) if meaning.naming.datums else (label, None)
        if label in LEVELS or datum:
            return Typed(digits, read_label(label, meaning))
        unit = parse_unit(label.removeprefix("*")) if label else ONE
    except InputError as error:
        raise InputError(f"{meaning.argument} = {shorten(text)}: {error}.") from None
    return Typed(digits, checked_conversion(meaning, unit, text))
