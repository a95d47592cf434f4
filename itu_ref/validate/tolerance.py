"""How close is close enough."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core.errors import InputError, shorten

RTOL = 1e-9
FLOOR = 1e-12  # of the typical result: what rounding leaves of a difference that should be zero
GENERAL_WIDTH = 11  # characters of a number in a spreadsheet's General format, which a saved CSV keeps


@dataclass(frozen=True)
class Precision:
    """The most significant digits, decimals and characters that any number of a column was written with."""

    significant: int = 0
    decimals: int = -400
    width: int = 0
    scale: float = 1.0  # the column's unit, in raw units

    def including(self, numbers: Iterable[str]) -> "Precision":
        significant, decimals, width = self.significant, self.decimals, self.width
        for number in numbers:
            if significant >= 15:
                break
            number = number.strip().lstrip("+-").lower()
            width = max(width, len(number))
            mantissa, _, exponent = number.partition("e")
            whole, _, fraction = mantissa.partition(".")
            if mantissa[:1] not in "ni" and (digits := (whole + fraction).lstrip("0")):
                significant, decimals = max(significant, len(digits)), max(decimals, len(fraction) - int(exponent or 0))
        return replace(self, significant=significant, decimals=decimals, width=width)

    def half_unit(self, values: Any) -> Any:
        """Half the last place, whether the column has fixed decimals, significant digits or width."""
        if not 2 <= self.significant < 15:  # a lone digit shows nothing, and must not excuse anything
            return np.zeros(np.shape(values))
        with np.errstate(all="ignore"):
            power = np.floor(np.log10(abs(values / self.scale)))
        power = np.where(np.isfinite(power), power, -400)
        place = np.maximum(power - self.significant + 1, -self.decimals)
        if self.width == GENERAL_WIDTH:  # 58.88421518, 0.000157014, 1.17431E-05, 1.1743E-105
            plain = (power >= -4) & (power < GENERAL_WIDTH)
            place = np.maximum(place, np.where(plain, np.maximum(power, 0) - 9, power - 5 + (abs(power) > 99)))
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
