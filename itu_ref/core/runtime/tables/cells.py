"""One cell of a table, whatever held it."""

import re

from ...errors import InputError
from ...notation.symbols import Meaning
from ...notation.units import ONE
from ..inputs.conversion import COMPASS, Conversion, conversion, other_words, read_label
from ..inputs.typed import Typed, read_angle, read_word, split_number
from .columns import Column, plain_number
from .companions import side_of
from .names import fold

# No coordinate has four digits before its point, but NMEA's ddmm.mm does, and near the equator it would pass for one.
PACKED_ANGLE = re.compile(r"^[^\d.,\n]*\d{4}", re.M)


def with_side(cell: str, side: str, column: Column) -> str:
    """A coordinate, joined to the hemisphere that another column gives for it."""
    letter, own = side_of(side), column.meaning.naming.hemispheres
    number, text = plain_number(cell), cell.strip()
    is_negative = text[:1] in "-\N{MINUS SIGN}"
    if not text or number == 0 or (is_negative and (letter == own[1] or not side.strip())):
        return cell  # the sign already says it
    if letter not in tuple(own):
        raise InputError(f"its hemisphere is {side.strip()!r}, and must be {own[0]} or {own[1]}")
    if letter in (side_of(text[0]), side_of(text[-1])):
        return cell
    if letter == own[1] and number is not None and 180 < number <= 360:
        raise InputError(f"it is over 180 and {COMPASS[letter]}, so it may be counted either way; give it a sign")
    return f"{text.removeprefix('+')} {letter}"


def with_unit(cell: str, unit: str, column: Column) -> str:
    """A number, joined to the unit that another column gives for it."""
    if plain_number(cell) is None or (unit.strip() in ("", "-") and column.to_raw):
        return cell
    return f"{cell.strip()} {unit.strip()}"


def read_special(text: str, meaning: Meaning, heading: Conversion | None) -> Typed | None:
    """A word, or an angle in parts. One with no hemisphere of its own takes that of its heading."""
    if meaning.naming.hemispheres and heading and abs(heading.scale) == 1 and PACKED_ANGLE.match(text):
        raise InputError("it may be degrees and minutes run together, as NMEA's ddmm.mm; write 48°07.04'N or 48.117")
    angle = read_angle(meaning, text)
    if angle is None:
        return read_word(meaning, text)
    return angle if angle.to_raw.side else _towards(angle, heading)


def _towards(typed: Typed, heading: Conversion | None) -> Typed:
    """Turned round, if the heading names the negative hemisphere."""
    if not (heading and heading.side):
        return typed
    if typed.digits.startswith("-") and float(typed.digits):
        raise InputError(f"it has a sign, and its heading says {COMPASS[heading.side]}; keep one")
    return Typed(typed.digits, typed.to_raw.times(-1))


def read_number(text: str, meaning: Meaning, heading: Conversion | None) -> Typed:
    """A number in its own unit, or else in that of its heading."""
    digits, own = split_number(text) or ("", "")
    if not digits or (own and not (own[0].isalpha() or own[0] in "%‰°([")):
        raise InputError(f"it is not a number{other_words(meaning)}")
    if own:
        return _towards(Typed(digits, read_label(own, meaning)), heading)
    if heading and heading.side:
        return _towards(Typed(digits, heading.times(-1)), heading)
    if to_raw := heading or conversion(ONE, meaning):
        return Typed(digits, to_raw)
    raise InputError(f"it has no unit; head the column {meaning.heading!r}, or give the unit in a second row")


def read_choice(text: str, meaning: Meaning) -> str:
    if (label := fold(text)) not in meaning.choices:
        raise InputError(f"it must be one of {', '.join(meaning.choices)}")
    return label
