"""Convert what the caller passed into numbers in raw units, once, or say what is wrong with it."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Real

import numpy as np
import sympy

from ..errors import InputError, nearest, shorten
from ..notation.symbols import Meaning
from ..notation.types import Array, Exact, Given
from ..notation.units import ONE, Unit, canonical_name, parse_unit, product
from ..records import Record

MAX_NUMBER_LENGTH = 1100  # room for a golden value at the most digits
NUMBER = re.compile(r"\s*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d{1,3}(?!\d))?|nan\b|inf\b))", re.ASCII | re.I)


@dataclass(frozen=True)
class Conversion:
    """raw = value × factor + offset"""

    factor: Exact = sympy.S.One
    offset: Exact = sympy.S.Zero
    scale: float = 1.0
    shift: float = 0.0

    def __call__(self, value: Given) -> Given:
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


def _wanted(meaning: Meaning) -> str:
    return "a plain number" if meaning.unit == ONE else f"a value in {meaning.unit_text} or a unit of the same kind"


@lru_cache(maxsize=1024)
def conversion(unit: Unit, meaning: Meaning) -> Conversion | None:
    """From `unit` to the raw unit, or None if they are of different kinds."""
    target = meaning.unit
    if unit == ONE and target == parse_unit("N_unit"):  # there is no other unit to mistake it for
        return IDENTITY
    if target == ONE and 0 <= meaning.interval.low <= meaning.interval.high <= 1 and unit == parse_unit("%"):
        return Conversion(sympy.Rational(1, 100), scale=0.01)  # an efficiency or another fraction
    if unit.dimension != target.dimension:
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
    else:
        problem = f"{unit} is the wrong kind of unit; it needs {_wanted(meaning)}"
    raise InputError(f"{meaning.argument} = {shorten(value)}: {problem}.")


@lru_cache(maxsize=1024)
def _known_unit(powers: tuple[tuple[str, float], ...]) -> Unit | None:
    names = [(canonical_name(name), Fraction(float(power)).limit_denominator(1000)) for name, power in powers]
    return product(tuple(names)) if all(name for name, _ in names) else None


def _powers(quantity: Given) -> tuple[tuple[str, float], ...]:
    if hasattr(quantity, "unit_items"):
        return tuple(quantity.unit_items())
    unit = quantity.unit
    return tuple(zip(map(str, unit.bases), unit.powers, strict=True)) if hasattr(unit, "bases") else ((str(unit), 1),)


def is_quantity(value: Given) -> bool:
    """From any Pint registry, or from astropy, whose tables' columns have units too."""
    kind = type(value)
    return hasattr(kind, "unit_items") or hasattr(kind, "to_value") or (hasattr(kind, "quantity") and bool(value.unit))


def split_quantity(meaning: Meaning, value: Given) -> tuple[Given, Conversion]:
    """A Quantity's magnitude, and how to convert it. Units are matched by name, which keeps their kinds."""
    from_pint = hasattr(value, "unit_items")
    plain: Given = value
    if (unit := _known_unit(_powers(value))) is None:  # one that only the caller's library knows
        plain = (
            value.to_root_units()
            if from_pint
            else (value.quantity if hasattr(value, "quantity") else value).decompose()
        )
        unit = _known_unit(_powers(plain))
        if unit is None or unit == ONE:
            raise InputError(f"{meaning.argument} = {shorten(value)}: it needs {_wanted(meaning)}.")
    magnitude = plain.magnitude if from_pint else plain.value * getattr(plain.unit, "scale", 1)
    return magnitude, checked_conversion(meaning, unit, value)


def split_text(meaning: Meaning, text: str, bare: bool = False) -> tuple[str, Conversion]:
    """The digits of a text such as `1550 nm`, and how to convert them. `bare` digits are in raw units."""
    match = NUMBER.match(text.replace("\N{MINUS SIGN}", "-")) if len(text) <= MAX_NUMBER_LENGTH else None
    if not match:
        raise InputError(f"{meaning.argument} = {shorten(text)}: it needs {_wanted(meaning)}.")
    digits, rest = match[1].lower().replace("d", "e"), text[match.end() :].strip()
    if bare and not rest:
        return digits, IDENTITY
    try:
        unit = parse_unit(rest.removeprefix("*"))
    except InputError as error:
        raise InputError(f"{meaning.argument} = {shorten(text)}: {error}.") from None
    return digits, checked_conversion(meaning, unit, text)


def from_quantity(meaning: Meaning, value: Given) -> Given:
    """A Quantity, a text with a unit, or a list of either, in raw units."""
    if meaning.choices:
        return value
    if isinstance(value, str):
        digits, convert = split_text(meaning, value)
        return convert(float(digits))
    if is_quantity(value):
        magnitude, convert = split_quantity(meaning, value)
        return convert(magnitude if type(magnitude) in (float, int) else as_array(meaning, magnitude) * np.float64(1))
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.dtype.kind == "U" and value.ndim):
        return [from_quantity(meaning, item) for item in value]
    if "units" in getattr(value, "attrs", ()):
        raise InputError(f"{meaning.argument}: only the method itself takes a DataArray; give a Quantity here.")
    return checked_conversion(meaning, ONE, value)(value)


def in_raw_units(record: Record, arguments: Mapping[str, Given]) -> dict[str, Given]:
    return {name: from_quantity(record.argument(name).meaning, value) for name, value in arguments.items()}


def _choice(meaning: Meaning, value: Given) -> float:
    if not isinstance(value, str) or value not in meaning.choices:
        options = ", ".join(meaning.choices)
        hint = nearest(str(value), meaning.choices)
        raise InputError(f"{meaning.argument} = {shorten(value)}: it must be one of {options}.{hint}")
    return float(meaning.choices.index(value))


def as_array(meaning: Meaning, value: Given) -> Array:
    """Raw numbers as an array. Masked elements become NaN."""
    if meaning.choices:
        labels = np.asarray(value, dtype=object)
        codes = np.full(labels.shape, -1.0)
        for code, choice in enumerate(meaning.choices):
            codes[labels == choice] = code
        for label in labels[codes < 0][:1]:
            _choice(meaning, label)
        return codes
    if type(value) is float or (type(value) is np.ndarray and value.dtype.kind == "f"):
        return np.asarray(value)
    listed = value if isinstance(value, list | tuple) else [value]
    if any(is_quantity(item) or isinstance(item, str) for item in listed[:1]):
        wanted = f"`.raw` takes plain numbers in {meaning.unit_text}; call the method itself to use units"
        raise InputError(f"{meaning.argument} = {shorten(value)}: {wanted}.")
    try:
        masked = np.ma.isMaskedArray(value) or hasattr(value, "unmasked")  # the latter is astropy's
        array = np.asarray(value.astype(float).filled(np.nan) if masked else value)
        if array.dtype.kind == "O" and all(isinstance(item, Real | Decimal) for item in array.flat):
            array = array.astype(float)
        if array.dtype.kind in "fiu":
            return array
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{meaning.argument} = {shorten(value)}: it needs real numbers, in a regular array.")


def as_exact(meaning: Meaning, value: Given) -> Exact:
    """One golden input as a SymPy number in raw units. A float stands for its shortest decimal."""
    if meaning.choices:
        return sympy.Integer(int(_choice(meaning, value)))
    convert = IDENTITY
    if is_quantity(value):
        value, convert = split_quantity(meaning, value)
        value = np.asarray(value).item()
    elif isinstance(value, str):
        value, convert = split_text(meaning, value, bare=True)
    if isinstance(value, bool | np.bool_) or not isinstance(value, str | Real | Decimal):
        raise InputError(f"{meaning.argument} = {shorten(value)}: it needs a real number or a decimal string.")
    if not isinstance(value, int | Fraction) and not math.isfinite(float(value)):
        return sympy.Float(float(value))
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        value = (-1) ** sign * int(mantissa) * Fraction(2) ** exponent
    number = Fraction(value if isinstance(value, int | Fraction) else str(value))
    return sympy.Rational(number) * convert.factor + convert.offset
