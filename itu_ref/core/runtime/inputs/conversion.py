"""From a unit, or from a label as people write one, to an argument's raw unit.

A unit is what `parse_unit` reads. A label is what stands in a heading or an attribute, and may say more: a scale
(`1e-17 m^-2/3`), a logarithm (`dBm`, `log10 m^-2/3`), a hemisphere (`°S`) or a datum (`m a.s.l.`). `read_label` takes
those off one by one, and gives all of it as one Conversion.
"""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Real

import numpy as np
import sympy

from ...errors import InputError, shorten
from ...notation.naming import Datum, letters
from ...notation.symbols import Meaning
from ...notation.types import Exact, Given
from ...notation.units import ONE, RECASED, Unit, parse_unit

LEVELS = {"dBW": "W", "decibelwatt": "W", "dBm": "mW", "decibelmilliwatt": "mW"}
COMPASS = {"N": "north", "S": "south", "E": "east", "W": "west"}
PLAIN_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
LOGARITHM = r"(?i:log_?(?:10|₁₀)|log|lg|ln)"

_CASE = RECASED | {"c": "C", "f": "F", "k": "K", "dbw": "dBW", "dbm": "dBm", "celsius": "Celsius"}
_RUN_TOGETHER = {"ms": "m/s", "mps": "m/s", "ms-1": "m/s", "kmh": "km/h", "kms": "km/s", "mmh": "mm/h", "mmhr": "mm/h",
                 "gm3": "g/m^3", "kgm2": "kg/m^2", "dbkm": "dB/km"}  # fmt: skip
# How weather data, such as ERA5's, say that a number is a fraction or a percentage.
_SPANS = {"0-1": "1", "0..1": "1", "0,1": "1", "0to1": "1", "~": "1", "0-100": "%", "0-100%": "%"}
_SCALE = re.compile(
    r"""[x×*]?\s*
    (?:10\s*(?:\^|\*\*|(?=-))\s*[({]?(?P<power>[-+]?\d\d?)[)}]? | (?P<number>\d[\d.]{0,15}(?:[eE][-+]?\d\d?)?))
    (?![\d/])\s*\*?(?P<unit>.*)""",
    re.X,
)
_POWER_OF_TEN = re.compile("10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_LOGARITHM_OF = re.compile(rf"(?P<logarithm>{LOGARITHM})(?![a-zA-Z0-9])[ _,]*(?:of )?(?P<unit>.*)")
_COMPASS_POINT = "north|south|east|west|[NSEW]"
_SIDE = re.compile(
    rf"""(?P<degrees>°|º|deg(?:rees?)?)?[ _,]*\+?(?P<side>{_COMPASS_POINT})
    (?:\s*/\s*(?P<or_side>{_COMPASS_POINT})|\s*\+)?""",
    re.I | re.X,
)
_DATUM_WORDS = {
    Datum.SEA: r"a\.?m?\.?s\.?l\.?|m\.?s\.?l\.?|(?:above|over)[ _](?:mean[ _])?(?:sea(?:[ _-]?level)?|msl|geoid)"
    r"|s\.?[nl]\.?m\.?|ü\.? ?(?:M|NN|NHN)\.?|NHN|AOD|EGM[ _-]?(?:96|2008)|orthometric",
    Datum.GROUND: r"a\.?g\.?l\.?|above[ _](?:the[ _])?(?:ground(?:[ _]level)?|surface|terrain|site|station)",
    Datum.ELLIPSOID: r"HAE|(?:above[ _])?(?:WGS[ _-]?84[ _])?ellipsoid(?:al)?|(?:above[ _])?WGS[ _-]?84",
}
# The unit may run into the words, as in `masl`.
_DATUMS = {
    datum: re.compile(rf"(?<![^\W\d_])(?P<unit>k?m|ft)?(?:{words})(?![^\W_])", re.I)
    for datum, words in _DATUM_WORDS.items()
}


@dataclass(frozen=True)
class Conversion:
    """raw = value × factor + offset. For a logarithm, the power of ten that it stands for takes the value's place."""

    factor: Exact = sympy.S.One
    offset: Exact = sympy.S.Zero
    scale: float = 1.0  # `factor` as a float
    shift: float = 0.0  # `offset` as a float
    per_decade: Exact | None = None  # for a logarithm: what a factor of ten adds to it, such as 10 for decibels
    side: str = ""  # the hemisphere that was named, as a letter

    def times(self, factor: Exact) -> "Conversion":
        return replace(self, factor=self.factor * factor, scale=float(self.factor * factor))

    def exactly(self, value: Exact) -> Exact:
        if self.per_decade is not None:
            value = 10 ** (value / self.per_decade)
        return value * self.factor + self.offset

    def back(self, raw: Given) -> Given:
        """From the raw unit to this one."""
        value = (np.asarray(raw, dtype=float) - self.shift) / self.scale
        if self.per_decade is None:
            return value
        with np.errstate(all="ignore"):
            return float(self.per_decade) * np.log10(value)

    def __call__(self, value: Given) -> Given:
        if self.per_decade is not None:
            with np.errstate(over="ignore"):
                power = np.power(10.0, value / float(self.per_decade)) * self.scale
            return power if np.ndim(power) else float(power)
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
COMPLEMENT = Conversion(sympy.S.NegativeOne, sympy.Integer(100), -1.0, 100.0)  # 100 % less a percentage


def other_words(meaning: Meaning) -> str:
    """The words that may stand for a number, as the end of a sentence: `, or H/horizontal, or V/vertical`."""
    return "".join(f", or {names.replace(', ', '/')}" for _, names in meaning.naming.words)


def wanted(meaning: Meaning) -> str:
    if meaning.unit == ONE:
        return "a plain number"
    return f"a value in {meaning.unit_text} or a unit of the same kind{other_words(meaning)}"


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
    if not meaning.naming.hemispheres:
        raise InputError(f"{meaning.argument} cannot be {COMPASS[letter]}: it has no hemisphere")
    positive, negative = tuple(meaning.naming.hemispheres)
    if letter not in (positive, negative):
        allowed = f"{COMPASS[positive]} or {COMPASS[negative]}"
        raise InputError(f"{meaning.argument} cannot be {COMPASS[letter]}: it is {allowed}")
    return letter == negative


def split_datum(text: str) -> tuple[str, Datum | None]:
    """A heading or a unit without its words on what a height is above, and what those say."""
    for datum, pattern in _DATUMS.items():
        if found := pattern.search(text):
            rest = f"{text[: found.start()]}{found['unit'] or ''}{text[found.end() :]}"
            rest = re.sub(r"[ ,_]+(?=[)\]])|(?<=[(\[])[ ,_]+", "", rest)
            return re.sub(r"\(\)|\[\]", "", rest).strip(" ,_"), datum
    return text, None


def check_datum(datum: Datum, meaning: Meaning) -> None:
    if datum not in meaning.naming.datums:
        allowed = " or ".join(own.value for own in meaning.naming.datums)
        raise InputError(f"it is above {datum.value}, but {meaning.argument} is a height above {allowed}")


def _read_unit(text: str, meaning: Meaning) -> Conversion:
    """A unit alone, in any letter case."""
    stand_ins = dict(meaning.naming.units)
    if letters(text) in ("1", "fraction", "dimensionless") and "1" in stand_ins:
        return read_label(stand_ins["1"], meaning)
    recased = re.sub(r"[^\W\d_]+", lambda word: _CASE.get(word[0].lower(), word[0].lower()), text)
    for spelling in (text, recased, _RUN_TOGETHER.get(text.lower(), text)):
        try:
            found = conversion(parse_unit(LEVELS.get(spelling, spelling)), meaning)
        except InputError:
            continue
        if found and spelling in LEVELS:
            return replace(found, per_decade=sympy.Integer(10))
        if found:
            return found
    unit = parse_unit(LEVELS.get(text, text))
    kind = "a difference of temperatures" if _is_difference(unit) else "the wrong kind of unit"
    raise InputError(f"{unit} is {kind}; it needs {meaning.unit_text} or the like")


def _read_side(text: str, meaning: Meaning) -> Conversion | None:
    """Degrees with a hemisphere, such as `°S`. None for any other label."""
    is_coordinate = bool(meaning.naming.hemispheres)
    if is_coordinate and letters(text) in ("dms", "dd", "decimal", "decimaldegrees", "wgs84"):
        return IDENTITY
    found = _SIDE.fullmatch(text)
    if not found or not (found["degrees"] or is_coordinate):
        return None
    letter = found["side"][0].upper()
    if check_side(letter, meaning) and not found["or_side"]:  # `S/N` leaves it to the cells
        return replace(IDENTITY.times(sympy.S.NegativeOne), side=letter)
    return IDENTITY


def _read_scaled(text: str, meaning: Meaning) -> Conversion | None:
    """A unit after a number, such as `100 m` or `×10⁻¹⁷ m^-2/3`. None for any other label."""
    found = _SCALE.fullmatch(_POWER_OF_TEN.sub(lambda power: f"10^{power[1].translate(PLAIN_DIGITS)} ", text))
    if not found or found["number"] == "1":
        return None
    digits = found["number"] or f"1e{found['power']}"
    to_raw = _read_unit(found["unit"].strip(), meaning)
    if digits.count(".") > 1 or not float(digits) or to_raw.per_decade is not None:
        raise InputError(f"cannot read the scale in the unit {shorten(text)}")
    return to_raw.times(sympy.Rational(digits))


def _read_logarithm(text: str, meaning: Meaning) -> Conversion | None:
    """The logarithm of a number in some unit, such as `log10 m^-2/3`. None for any other label."""
    found = _LOGARITHM_OF.fullmatch(text)
    if not found:
        return None
    logarithm, unit = found["logarithm"].lower(), found["unit"]
    if logarithm == "log":
        raise InputError("a bare log may be to either base; write log10 or ln")
    # C_n² and C_n² dh are only ever given in metres, and their logarithms are published with no unit.
    if not unit and any(power.denominator > 1 for _, power in meaning.unit.dimension):
        unit = meaning.unit_text
    to_raw = read_label(unit, meaning)
    if to_raw.shift or to_raw.side or to_raw.per_decade is not None:
        raise InputError(f"cannot read the logarithm in the unit {shorten(text)}")
    return replace(to_raw, per_decade=sympy.log(10) if logarithm == "ln" else sympy.S.One)


@lru_cache(maxsize=1024)
def read_label(label: str, meaning: Meaning) -> Conversion:
    """A unit in a heading or an attribute: `GHz`, `[GHZ]`, `θ(°)`, `°S`, `1e-17 m^-2/3`, `dBm`, `m a.s.l.`."""
    text = label.strip()
    if bracketed := re.fullmatch(r"[^\W\d]?\d?\s*[(\[]([^\[\]]*)[)\]]", text):
        try:
            return read_label(bracketed[1], meaning)
        except InputError:
            if text[0] in "([":  # otherwise the brackets may be an exponent, as in m(-2/3)
                raise
    if meaning.naming.datums:
        text, datum = split_datum(text)
        if datum:
            check_datum(datum, meaning)
    text = _SPANS.get(text.replace(" ", "").replace("–", "-"), text.removesuffix(" of water equivalent"))
    return (
        _read_side(text, meaning)
        or _read_logarithm(text, meaning)
        or _read_scaled(text, meaning)
        or _read_unit(text, meaning)
    )


def fits(label: str, meaning: Meaning) -> bool:
    """Whether the argument can be given under this label."""
    try:
        read_label(label, meaning)
    except InputError:
        return False
    return True
