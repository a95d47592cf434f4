"""From a unit, or from a label as people write one, to an argument's raw unit."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Real

import numpy as np
import sympy

from ...errors import InputError, shorten
from ...notation.naming import letters
from ...notation.symbols import Meaning
from ...notation.types import Exact, Given
from ...notation.units import ONE, RECASED, Unit, parse_unit

LEVELS = {"dBW": "W", "decibelwatt": "W", "dBm": "mW", "decibelmilliwatt": "mW"}
COMPASS = {"N": "north", "S": "south", "E": "east", "W": "west"}
_CASE = RECASED | {"c": "C", "f": "F", "k": "K", "dbw": "dBW", "dbm": "dBm", "celsius": "Celsius"}
_RUN_TOGETHER = {"ms": "m/s", "mps": "m/s", "ms-1": "m/s", "kmh": "km/h", "kms": "km/s", "mmh": "mm/h", "mmhr": "mm/h",
                 "gm3": "g/m^3", "kgm2": "kg/m^2", "dbkm": "dB/km"}  # fmt: skip
_SCALE = re.compile(
    r"[x×*]?\s*(?:10\s*(?:\^|\*\*|(?=-))\s*[({]?([-+]?\d\d?)[)}]?|(\d[\d.]{0,15}(?:[eE][-+]?\d\d?)?))(?![\d/])\s*\*?(.*)"
)
_POWER_OF_TEN = re.compile("10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_SIDE = re.compile(
    r"(?i)(°|º|deg(?:rees?)?)?[ _,]*\+?(north|south|east|west|[NSEW])(\s*/\s*(?:north|south|east|west|[NSEW])|\s*\+)?"
)


@dataclass(frozen=True)
class Conversion:
    """raw = value × factor + offset. A `level` is in decibels of that; `side` is a hemisphere that was named."""

    factor: Exact = sympy.S.One
    offset: Exact = sympy.S.Zero
    scale: float = 1.0
    shift: float = 0.0
    level: bool = False
    side: str = ""

    def times(self, factor: Exact) -> "Conversion":
        return replace(self, factor=self.factor * factor, scale=float(self.factor * factor))

    def exactly(self, value: Exact) -> Exact:
        return (10 ** (value / 10) if self.level else value) * self.factor + self.offset

    def back(self, raw: Given) -> Given:
        """From the raw unit to this one."""
        value = (np.asarray(raw, dtype=float) - self.shift) / self.scale
        with np.errstate(all="ignore"):
            return 10 * np.log10(value) if self.level else value

    def __call__(self, value: Given) -> Given:
        if self.level:
            return 10 ** (value / 10) * self.scale
        if self.scale == 1 and not self.shift:
            return value
        # Undo the conversion's own rounding: 25° given in radians must not fall short of a branch at 25°.
        raw = value * self.scale + self.shift
        noise = 7e-16 * (abs(raw) + abs(self.shift))
        if isinstance(raw, float):
            tidy = round(float(raw), 9)
            return tidy if abs(tidy - raw) <= noise else raw
        with np.errstate(all="ignore"):
            tidy = np.round(raw, 9)
            return np.where(abs(tidy - raw) <= noise, tidy, raw)


IDENTITY = Conversion()


def wanted(meaning: Meaning) -> str:
    words = "".join(f", or {names.replace(', ', '/')}" for _, names in meaning.naming.words)
    return (
        "a plain number" if meaning.unit == ONE else f"a value in {meaning.unit_text} or a unit of the same kind{words}"
    )


def _is_difference(unit: Unit) -> bool:
    return len(unit.names) == 1 and unit.names[0][0].startswith("delta_degree")


def conversion(unit: Unit, meaning: Meaning) -> Conversion | None:
    """From `unit` to the raw unit, or None if they are of different kinds."""
    return None if _is_difference(unit) else _conversion(unit, meaning)  # to the cache, Δ°C equals K


@lru_cache(maxsize=1024)
def _conversion(unit: Unit, meaning: Meaning) -> Conversion | None:
    target = meaning.unit
    if unit == ONE and target == parse_unit("N_unit"):  # there is no other unit to mistake it for
        return IDENTITY
    if target == ONE and 0 <= meaning.interval.low <= meaning.interval.high <= 1 and unit == parse_unit("%"):
        return Conversion(sympy.Rational(1, 100), scale=0.01)  # an efficiency or another fraction
    if unit.dimension != target.dimension:
        for other, here in meaning.naming.units:
            if unit.names and unit.dimension == parse_unit(other).dimension:
                return read_label(here, meaning).times(unit.factor / parse_unit(other).factor)
        return None
    factor = unit.factor / target.factor
    offset = sympy.Rational(unit.offset - target.offset) / target.factor
    return Conversion(factor, offset, float(factor), float(offset))


def checked_conversion(meaning: Meaning, unit: Unit, value: Given) -> Conversion:
    if found := conversion(unit, meaning):
        return found
    if unit == ONE:
        example = f"{value} {meaning.unit_text}" if isinstance(value, Real | str) else meaning.unit_text
        problem = f"it needs a unit, such as {shorten(example)}"
    elif _is_difference(unit):
        problem = f"{unit} is a difference of temperatures; it needs {wanted(meaning)}"
    else:
        problem = f"{unit} is the wrong kind of unit; it needs {wanted(meaning)}"
    raise InputError(f"{meaning.argument} = {shorten(value)}: {problem}.")


def check_side(letter: str, meaning: Meaning) -> bool:
    """Whether a hemisphere is the argument's negative one."""
    sides = meaning.naming.hemispheres
    if letter not in sides:
        allowed = f"it is {' or '.join(COMPASS[side] for side in sides)}" if sides else "it has no hemisphere"
        raise InputError(f"{meaning.argument} cannot be {COMPASS[letter]}: {allowed}")
    return letter == sides[1]


def _read_unit(text: str, meaning: Meaning) -> Conversion:
    if letters(text) in ("1", "fraction", "dimensionless") and "1" in dict(meaning.naming.units):
        return read_label(dict(meaning.naming.units)["1"], meaning)
    recased = re.sub(r"[^\W\d_]+", lambda word: _CASE.get(word[0].lower(), word[0].lower()), text)
    for spelling in (text, recased, _RUN_TOGETHER.get(text.lower(), text)):
        try:
            if found := conversion(parse_unit(LEVELS.get(spelling, spelling)), meaning):
                return replace(found, level=spelling in LEVELS)
        except InputError:
            continue
    unit = parse_unit(LEVELS.get(text, text))
    kind = "a difference of temperatures" if _is_difference(unit) else "the wrong kind of unit"
    raise InputError(f"{unit} is {kind}; it needs {meaning.unit_text} or the like")


@lru_cache(maxsize=1024)
def read_label(label: str, meaning: Meaning) -> Conversion:
    """A unit in a heading or an attribute: `GHz`, `[GHZ]`, `θ(°)`, `°S`, `1e-17 m^-2/3`, `dBm`."""
    text = label.strip()
    if bracketed := re.fullmatch(r"[^\W\d]?\d?\s*[(\[]([^\[\]]*)[)\]]", text):
        try:
            return read_label(bracketed[1], meaning)
        except InputError:
            if text[0] in "([":
                raise
    side = _SIDE.fullmatch(text)
    if side and (side[1] or meaning.naming.hemispheres):
        letter = side[2][0].upper()
        negative = check_side(letter, meaning) and "/" not in text
        return replace(IDENTITY.times(sympy.S.NegativeOne), side=letter) if negative else IDENTITY
    if meaning.naming.hemispheres and letters(text) in ("dms", "dd", "decimal", "decimaldegrees", "wgs84"):
        return IDENTITY
    superscripts = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
    scaled = _SCALE.fullmatch(_POWER_OF_TEN.sub(lambda m: f"10^{m[1].translate(superscripts)} ", text))
    if scaled and scaled[2] != "1" and not re.fullmatch(r"0-1(00)?", text):
        digits = scaled[2] or f"1e{scaled[1]}"
        found = _read_unit(scaled[3].strip(), meaning)
        if digits.count(".") > 1 or not float(digits) or found.level:
            raise InputError(f"cannot read the scale in the unit {shorten(text)}")
        return found.times(sympy.Rational(digits))
    return _read_unit("1" if text == "0-1" else text, meaning)


def fits(label: str, meaning: Meaning) -> bool:
    try:
        return bool(read_label(label, meaning))
    except InputError:
        return False
