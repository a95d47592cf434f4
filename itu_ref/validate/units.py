"""The units in which people's code holds a quantity."""

import math
from functools import cache
from typing import NamedTuple

from ..core.notation.units import parse_unit

_ANGLES = ("deg", "rad", "mrad", "urad", "arcsec", "arcmin")
_FAMILIES = (
    _ANGLES, ("km", "m", "cm", "mm"), ("um", "nm", "m"), ("GHz", "MHz", "Hz", "kHz"), ("hPa", "Pa", "kPa"),
    ("s", "ms", "min", "h"), ("W", "mW"), ("m/s", "km/h", "km/s"), ("dB/km", "dB/m"), ("rad^2", "urad^2"),
)  # fmt: skip
_NEPERS = math.log(10) / 10


class Other(NamedTuple):
    """A value in this unit is the raw value times `factor`, plus `offset`."""

    unit: str
    factor: float
    offset: float = 0.0


_SPECIAL = {
    "%": [Other("1", 0.01)],
    "degC": [Other("K", 1, 273.15)],
    "K": [Other("degC", 1, -273.15)],
    "Np^2": [Other("dB^2", _NEPERS**-2)],
    "dB^2": [Other("Np^2", _NEPERS**2)],
}


@cache
def usual_units(unit: str) -> tuple[Other, ...]:
    """The raw unit, and then the others, the commonest first."""
    family = next((family for family in _FAMILIES if unit in family), ())
    others = (Other(name, float(parse_unit(unit).factor / parse_unit(name).factor)) for name in family if name != unit)
    return (Other(unit, 1.0), *others, *_SPECIAL.get(unit, ()))
