"""A result as a Quantity: ours, or of the caller's own library."""

from functools import cache

import pint

from ..errors import InputError, shorten
from ..notation.registry import Q_
from ..notation.symbols import Meaning
from ..notation.types import Given
from ..notation.units import parse_unit

_ASTROPY = {"degree_Celsius": "deg_C", "kelvin": "K", "decibel": "dB"}
_PURE = ("N_unit", "neper")  # pure numbers, for which other libraries have no linear unit


@cache
def _ours(unit_text: str) -> pint.Unit:
    return parse_unit(unit_text).to_pint()


def with_unit(value: Given, meaning: Meaning, units: Given = None) -> Given:
    """`units` is a Pint registry, or the module `astropy.units`. A yes or no stays as it is."""
    if meaning.flag:
        return value
    if units is None or getattr(units, "Quantity", None) is Q_:
        return Q_(value, _ours(meaning.unit_text))
    powers = {name: power for name, power in meaning.unit.names if name not in _PURE}
    if getattr(units, "__name__", "") == "astropy.units":
        unit = units.dimensionless_unscaled
        for name, power in powers.items():
            unit *= units.Unit(_ASTROPY.get(name, name)) ** power
        return units.Quantity(value, unit, subok=True)
    if not hasattr(units, "parse_units"):
        raise InputError(f"units = {shorten(units)}: it must be a Pint registry, or the module astropy.units.")
    exponents = {name: int(power) if power.denominator == 1 else float(power) for name, power in powers.items()}
    return units.Quantity(value, units.Unit(pint.util.UnitsContainer(exponents)))
