"""Convert what the caller passed into numbers in raw units, once, or say what is wrong with it."""

import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Real

import numpy as np
import sympy

from ...errors import InputError, nearest, shorten
from ...notation.symbols import Meaning
from ...notation.types import Array, Exact, Given
from ...notation.units import ONE, Unit, canonical_name, product
from ...records import Record
from .conversion import IDENTITY, LEVELS, Conversion, checked_conversion, fits, read_label, wanted
from .typed import split_text


@lru_cache(maxsize=1024)
def _known_unit(powers: tuple[tuple[str, float], ...]) -> Unit | None:
    names = [(canonical_name(name), Fraction(float(power)).limit_denominator(1000)) for name, power in powers]
    known = tuple((name, power) for name, power in names if name)
    return product(known) if len(known) == len(names) else None


def _powers(quantity: Given) -> tuple[tuple[str, float], ...]:
    """The names in a Quantity's unit, each with its exponent."""
    if hasattr(quantity, "unit_items"):
        return tuple(quantity.unit_items())
    unit = quantity.unit
    return tuple(zip(map(str, unit.bases), unit.powers, strict=True)) if hasattr(unit, "bases") else ((str(unit), 1),)


def is_quantity(value: Given) -> bool:
    """From any Pint registry, or from astropy, whose tables' columns have units too."""
    kind = type(value)
    return hasattr(kind, "unit_items") or hasattr(kind, "to_value") or (hasattr(kind, "quantity") and bool(value.unit))


def _magnitude(quantity: Given) -> Given:
    if hasattr(quantity, "unit_items"):  # Pint's
        return quantity.magnitude
    return quantity.value * getattr(quantity.unit, "scale", 1)


def _in_base_units(quantity: Given) -> Given:
    if hasattr(quantity, "unit_items"):  # Pint's
        return quantity.to_root_units()
    if hasattr(quantity, "quantity"):  # a column of an astropy table
        return quantity.quantity.decompose()
    return quantity.decompose()


def split_quantity(meaning: Meaning, value: Given) -> tuple[Given, Conversion]:
    """A Quantity's magnitude, and how to convert it. Units are matched by name, which keeps their kinds."""
    plain: Given = value
    powers = _powers(value)
    if not powers and "1" in dict(meaning.naming.units):  # a Quantity with no unit is a fraction; a bare number is not
        return _magnitude(value), read_label("1", meaning)
    if len(powers) == 1:
        ((name, power),) = powers
        if name in LEVELS and power == 1 and fits(name, meaning):  # dBm or dBW
            return value.magnitude, read_label(name, meaning)
    if (unit := _known_unit(powers)) is None:  # one that only the caller's library knows
        plain = _in_base_units(value)
        unit = _known_unit(_powers(plain))
        if unit is None or unit == ONE:
            raise InputError(f"{meaning.argument} = {shorten(value)}: it needs {wanted(meaning)}.")
    return _magnitude(plain), checked_conversion(meaning, unit, value)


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
    if value is np.ma.masked:
        return np.nan
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.dtype.kind in "UO" and value.ndim):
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


def is_masked(value: Given) -> bool:
    return isinstance(value, np.ma.MaskedArray) or hasattr(value, "unmasked")  # the latter is astropy's


def unmasked(value: Given) -> Given:
    """Numbers with NaN for what is masked, at any depth of lists. NumPy alone would take what lies under the mask."""
    if is_masked(value):
        return value.astype(float).filled(np.nan)
    if isinstance(value, list | tuple) and not set(map(type, value)) <= {float, int}:
        if any(is_quantity(item) or isinstance(item, str) for item in value):
            raise TypeError("units")
        return [unmasked(item) for item in value]
    return value


def _codes(meaning: Meaning, value: Given) -> Array:
    """A categorical argument as indices into its choices."""
    labels: Given = np.ma.asarray(value, dtype=object)
    codes = np.where(np.ma.getmaskarray(labels), np.nan, -1.0)
    for code, choice in enumerate(meaning.choices):
        codes[(labels.data == choice) & (codes < 0)] = code
    for label in labels.data[codes < 0][:1]:
        _choice(meaning, label)
    return codes


def as_array(meaning: Meaning, value: Given) -> Array:
    """Raw numbers as an array. Masked elements become NaN."""
    if meaning.choices:
        return _codes(meaning, value)
    if type(value) is float or (type(value) is np.ndarray and value.dtype.kind == "f"):
        return np.asarray(value)
    first = value[0] if isinstance(value, list | tuple) and value else value
    if is_quantity(first) or isinstance(first, str):
        remedy = f"`.raw` takes plain numbers in {meaning.unit_text}; call the method itself to use units"
        raise InputError(f"{meaning.argument} = {shorten(value)}: {remedy}.")
    try:
        array = np.asarray(unmasked(value))
        if array.dtype.kind == "O" and all(isinstance(item, Real | Decimal) for item in array.flat):
            array = array.astype(float)
        if array.dtype.kind in "fiu":
            return array
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{meaning.argument} = {shorten(value)}: it needs real numbers, in a regular array.")


def as_exact(meaning: Meaning, value: Given) -> Exact:
    """One golden input as a SymPy number in raw units. A float stands for its shortest decimal."""
    if value is np.ma.masked:
        return sympy.Float(math.nan)
    if meaning.choices:
        return sympy.Integer(int(_choice(meaning, value)))
    convert = IDENTITY
    if is_quantity(value):
        value, convert = split_quantity(meaning, value)
        value = np.asarray(unmasked(value)).item()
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
    return convert.exactly(sympy.Rational(number))
