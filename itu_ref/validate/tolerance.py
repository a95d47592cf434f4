"""How close is close enough.

A case passes within a relative tolerance, plus a small absolute one for results that should be zero. People also hand
in rounded numbers, so unless they set a tolerance themselves, half the last place is added. One number cannot show
where that place is, as "2.5" may be exact. So it is read from the most precise numbers of the whole column.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core.errors import InputError, shorten

RTOL = 1e-9
FLOOR = 1e-12  # of the typical result: what rounding leaves of a difference that should be zero
GENERAL_WIDTH = 11  # characters of a number in a spreadsheet's General format, which a saved CSV keeps
_ALL_DIGITS = 15  # a column with this many significant digits was not rounded
_NO_POWER = -400  # a power of ten below that of any double


@dataclass(frozen=True)
class Precision:
    """The most significant digits, decimals and characters that any number of a column was written with."""

    significant: int = 0
    decimals: int = _NO_POWER
    width: int = 0
    scale: float = 1.0  # the column's unit, in raw units

    def including(self, numbers: Iterable[str]) -> "Precision":
        """This precision, raised to take in more numbers as they were written."""
        significant, decimals, width = self.significant, self.decimals, self.width
        for number in numbers:
            if significant >= _ALL_DIGITS:
                break
            number = number.strip().lstrip("+-").lower()
            width = max(width, len(number))
            mantissa, _, exponent = number.partition("e")
            whole, _, fraction = mantissa.partition(".")
            digits = (whole + fraction).lstrip("0")
            if digits and not mantissa.startswith(("n", "i")):  # zero, NaN and infinity show no precision
                significant = max(significant, len(digits))
                decimals = max(decimals, len(fraction) - int(exponent or 0))
        return replace(self, significant=significant, decimals=decimals, width=width)

    def half_unit(self, values: Any) -> Any:
        """Half the last place, whether the column has fixed decimals, significant digits or width."""
        if not 2 <= self.significant < _ALL_DIGITS:  # a lone digit shows nothing, and must not excuse anything
            return np.zeros(np.shape(values))
        with np.errstate(all="ignore"):
            power = np.floor(np.log10(abs(values / self.scale)))
        power = np.where(np.isfinite(power), power, _NO_POWER)
        place = np.maximum(power - self.significant + 1, -self.decimals)
        if self.width == GENERAL_WIDTH:
            place = np.maximum(place, _last_place_in_general_format(power))
        # A hair over a half, so that a value that was rounded from exactly halfway passes.
        return 0.5000001 * self.scale * 10.0 ** np.minimum(place, 300)


def _last_place_in_general_format(power: Any) -> Any:
    """The power of ten of the last digit that fits, from that of the first."""
    in_plain = np.maximum(power, 0) - 9  # 58.88421518 and 0.000157014
    with_exponent = power - np.where(abs(power) > 99, 4, 5)  # 1.1743E-105 and 1.17431E-05
    is_plain = (power >= -4) & (power < GENERAL_WIDTH)
    return np.where(is_plain, in_plain, with_exponent)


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
        return min(FLOOR, self.relative) * typical_size(reference)

    def rounding(self, theirs: Any, precision: Precision | None) -> Any:
        """What the digits of their results excuse. A tolerance that the user set replaces it."""
        if precision is None or self.rtol is not None or self.atol is not None:
            return np.zeros(np.shape(theirs))
        return precision.half_unit(theirs)

    def allowed(self, reference: Any, theirs: Any, precision: Precision | None) -> Any:
        """The greatest difference that passes, for each case."""
        size = np.where(np.isfinite(reference), abs(reference), 0)
        return self.relative * size + self.absolute(reference) + self.rounding(theirs, precision)


def typical_size(values: Any) -> float:
    """The median size of the values that are finite and not zero; zero if there is none."""
    sizes = abs(values[np.isfinite(values) & (values != 0)])
    return float(np.median(sizes)) if len(sizes) else 0.0


def agree(a: Any, b: Any, allowed: Any) -> Any:
    """False wherever either is NaN."""
    with np.errstate(invalid="ignore"):
        return (abs(a - b) <= allowed) | (a == b)
