"""One value as people type it: `1550 nm`, `1.7×10^-14 m^-2/3`, `33°55'12"S`, `RHCP`."""

import re
from dataclasses import replace
from decimal import Decimal

import sympy

from ...errors import InputError, shorten
from ...notation.symbols import Meaning
from ...notation.units import ONE, parse_unit
from .conversion import IDENTITY, LEVELS, Conversion, check_side, checked_conversion, read_label, wanted

MAX_NUMBER_LENGTH = 1100  # room for a golden value at the most digits
NUMBER = re.compile(r"\s*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d{1,3}(?!\d))?|nan\b|inf\b))", re.ASCII | re.I)
Typed = tuple[str, Conversion]  # digits, and how to convert them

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


def read_word(meaning: Meaning, text: str) -> Typed | None:
    """A value given by name, such as a polarisation."""
    word = text.strip().lower()
    return next(((value, IDENTITY) for value, words in meaning.naming.words if word in words.lower().split(", ")), None)


def read_angle(meaning: Meaning, text: str) -> Typed | None:
    """Degrees with a hemisphere, or with minutes. None for anything else, a plain number included."""
    found = _ANGLE.fullmatch(text.strip().translate(_MARKS)) if meaning.unit_text == "deg" and len(text) < 90 else None
    if not found:
        return None
    before, sign, after = found["before"], found["sign"] or "", found["after"]
    parts = [found[name] for name in ("degrees", "minutes", "seconds") if found[name]]
    if found["mark"] == "d" and found["seconds"] and not found["end"] and after in ("s", "S"):
        if after == "S":
            raise InputError("its S may be seconds or south; write it as 33°55'12\"S")
        after = None  # as in 33d55m12s
    is_marked = found["mark"] == "°" or "m" in text or meaning.naming.hemispheres
    if not (before or after or (len(parts) > 1 and is_marked)):
        return None
    if before and after:
        raise InputError("it names two hemispheres")
    if side := (before or after or "")[:1].upper():
        negative = check_side(side, meaning)
        if sign == "-" or (sign and negative):
            raise InputError("it has both a sign and a hemisphere; keep one")
        sign = "-" * negative
    if any("." in part for part in parts[:-1]) or any(float(part) >= 60 for part in parts[1:]):
        raise InputError("minutes and seconds must be below 60, and follow a whole number")
    if len(parts) == 1:
        return sign + parts[0], replace(IDENTITY, side=side)
    seconds = sum(Decimal(part) * size for part, size in zip(parts, (3600, 60, 1), strict=False))
    return f"{sign}{seconds}", replace(_ARCSECONDS, side=side)


def split_number(text: str) -> tuple[str, str] | None:
    """The digits with which a text starts, and the rest."""
    if len(text) > MAX_NUMBER_LENGTH:
        return None
    if not text.isascii():
        plain = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
        text = _RAISED.sub(lambda power: f"^{power[0].translate(plain)} ", text.replace("\N{MINUS SIGN}", "-"))
    text = _TIMES_TEN.sub(r"e\1", text, count=1) if "10" in text else text
    match = NUMBER.match(text)
    return (match[1].lower().replace("d", "e"), text[match.end() :].strip()) if match else None


def split_text(meaning: Meaning, text: str, bare: bool = False) -> Typed:
    """An argument given as text. `bare` digits are in raw units."""
    number = split_number(text)
    if number and (number[1] == meaning.unit_text or (bare and not number[1])):
        return number[0], IDENTITY
    try:
        if special := read_word(meaning, text) or read_angle(meaning, text):
            return special
        if not number:
            raise InputError(f"it needs {wanted(meaning)}")
        digits, rest = number
        if rest in LEVELS:
            return digits, read_label(rest, meaning)
        unit = parse_unit(rest.removeprefix("*")) if rest else ONE
    except InputError as error:
        raise InputError(f"{meaning.argument} = {shorten(text)}: {error}.") from None
    return digits, checked_conversion(meaning, unit, text)
