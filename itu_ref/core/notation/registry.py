"""The package's private Pint registries, both built from units.txt."""

from fractions import Fraction
from functools import cache
from importlib import resources
from typing import Any

import pint


class Quantity(pint.UnitRegistry.Quantity):
    """A Pint quantity that unpickles into this registry, where a decibel is linear."""

    def __reduce__(self) -> tuple[object, ...]:
        return _rebuild, (self.magnitude, dict(self.unit_items()))


class _Registry(pint.UnitRegistry):
    Quantity = Quantity


def _definitions() -> list[str]:
    return resources.files(__package__).joinpath("units.txt").read_text("utf-8").splitlines()


def _rebuild(magnitude: object, powers: dict[str, float]) -> Quantity:
    return Q_(magnitude, pint.util.UnitsContainer(powers))


ureg: Any = _Registry(_definitions(), autoconvert_offset_to_baseunit=True)
Q_: Any = ureg.Quantity


@cache
def exact_registry() -> pint.UnitRegistry:
    """The same units with rational factors, and π as a base unit so that it stays exact."""
    lines = ["pi = [pi]" if line.startswith("pi =") else line for line in _definitions() if "logbase" not in line]
    return pint.UnitRegistry(lines, non_int_type=Fraction)
