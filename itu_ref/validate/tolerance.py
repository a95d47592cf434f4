"""How close is close enough."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core.errors import InputError, shorten

RTOL = 1e-9
FLOOR = 1e-12  # of the typical result: what rounding leaves of a difference that should be zero


@dataclass(frozen=True)
class Precision:
    """The most significant digits, and the most decimals, that any number of a column was written with."""

    significant: int = 0
    decimals: int = -400
    scale: float = 1.0  # the column's unit, in raw units

    def including(self, numbers: Iterable[str]) -> "Precision":
        significant, decimals = self.significant, self.decimals
        for number in numbers:
            if significant >= 15:
                break
            mantissa, _, exponent = number.strip().lstrip("+-").lower().partition("e")
            whole, _, fraction = mantissa.partition(".")
            if mantissa[:1] not in "ni" and (digits := (whole + fraction).lstrip("0")):
                significant, decimals = max(significant, len(digits)), max(decimals, len(fraction) - int(exponent or 0))
        return replace(self, significant=significant, decimals=decimals)

    def half_unit(self, values: Any) -> Any:
        """Half the last place, whether the column has fixed decimals or fixed significant digits."""
        if not 2 <= self.significant < 15:  # a lone digit shows nothing, and must not excuse anything
            return np.zeros(np.shape(values))
        with np.errstate(all="ignore"):
            place = np.floor(np.log10(abs(values / self.scale))) - self.significant + 1
        place = np.maximum(np.where(np.isfinite(place), place, -400), -self.decimals)
        return 0.5000001 * self.scale * 10.0 ** np.minimum(place, 300)


@dataclass(frozen=True)
class Tolerance:
    """With neither `rtol` nor `atol` set, rounded results are judged to their digits."""

    rtol: float | None = None
    atol: float | None = None

    def __post_init__(self) -> None:
        for name, value in (("rtol", self.rtol), ("atol", self.atol)):
            if value is not None and not (isinstance(value, int | float) and 0 <= value < math.inf):
                raise InputError(f"{name} = {shorten(value)}: it must be a finite number, at least 0.")

    @property
    def relative(self) -> float:
        return RTOL if self.rtol is None else self.rtol

    def absolute(self, reference: Any) -> float:
        if self.atol is not None:
            return self.atol
        sizes = abs(reference[np.isfinite(reference) & (reference != 0)])
        return min(FLOOR, self.relative) * (float(np.median(sizes)) if len(sizes) else 0.0)

    def rounding(self, theirs: Any, precision: Precision | None) -> Any:
        automatic = precision and self.rtol is None and self.atol is None
        return precision.half_unit(theirs) if precision and automatic else np.zeros(np.shape(theirs))

    def allowed(self, reference: Any, theirs: Any, precision: Precision | None) -> Any:
        size = np.where(np.isfinite(reference), abs(reference), 0)
        return self.relative * size + self.absolute(reference) + self.rounding(theirs, precision)


def agree(a: Any, b: Any, allowed: Any) -> Any:
    """False wherever either is NaN."""
    with np.errstate(invalid="ignore"):
        return (abs(a - b) <= allowed) | (a == b)
