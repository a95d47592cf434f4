"""One cell of a table, whatever held it."""

from ...errors import InputError
from ...notation.symbols import Meaning
from ...notation.units import ONE
from ..inputs.conversion import COMPASS, Conversion, conversion, read_label
from ..inputs.typed import Typed, read_angle, read_word, split_number
from .headings import fold


def read_special(text: str, meaning: Meaning, heading: Conversion | None) -> Typed | None:
    """A word, or an angle in parts. One with no hemisphere of its own takes that of its heading."""
    if angle := read_angle(meaning, text):
        return angle if angle[1].side else _towards(angle, heading)
    return read_word(meaning, text)


def _towards(typed: Typed, heading: Conversion | None) -> Typed:
    digits, to_raw = typed
    if not (heading and heading.side):
        return typed
    if digits.startswith("-") and float(digits):
        raise InputError(f"it has a sign, and its heading says {COMPASS[heading.side]}; keep one")
    return digits, to_raw.times(-1)


def read_number(text: str, meaning: Meaning, heading: Conversion | None) -> Typed:
    """A number in its own unit, or else in that of its heading."""
    number = split_number(text)
    if not number or (number[1] and not (number[1][0].isalpha() or number[1][0] in "%‰°([")):
        words = "".join(f", or {names.replace(', ', '/')}" for _, names in meaning.naming.words)
        raise InputError(f"it is not a number{words}")
    digits, own = number
    if own:
        return _towards((digits, read_label(own, meaning)), heading)
    if heading and heading.side:
        return _towards((digits, heading.times(-1)), heading)
    if to_raw := heading or conversion(ONE, meaning):
        return digits, to_raw
    raise InputError(f"it has no unit; head the column {meaning.heading!r}, or give the unit in a second row")


def read_choice(text: str, meaning: Meaning) -> str:
    if (label := fold(text)) not in meaning.choices:
        raise InputError(f"it must be one of {', '.join(meaning.choices)}")
    return label
