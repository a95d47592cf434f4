"""What the primitives share. Each form gives NaN where there is no real value, but one on plain floats may raise."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

import mpmath

from ...notation.types import Array, Mpf, Values

Function = Callable[..., Values]
Body = Callable[[Values], Values]  # of a sum, an integral or a root
mp = mpmath.MPContext()  # private, so that the caller's precision is left alone
BLOCK = 16000  # elements; a dozen such arrays fit the L2 cache, and each stays below malloc's mmap threshold
SLACK = 8  # digits of the working precision that an iteration need not reach


class Forms(NamedTuple):
    """One operation for each target. Without a form of its own, `math` borrows NumPy's."""

    numpy: Function
    mpmath: Function | None
    math: Function | None = None


@cache
def special() -> ModuleType:
    return import_module("scipy.special")  # a tenth of a second that most methods do not need


def leading(values: Array, ndim: int) -> Array:
    """Sums and integrals put their own variable on a new leading axis."""
    return values.reshape((-1,) + (1,) * ndim)


def from_fraction(value: Fraction) -> Mpf:
    return mp.make_mpf(mpmath.libmp.from_rational(value.numerator, value.denominator, mp.prec, "n"))


def real(function: Function) -> Function:
    def call(*arguments: Mpf) -> Mpf:
        try:
            value = function(*arguments)
        except ZeroDivisionError:
            return mp.inf
        return mp.nan if isinstance(value, mp.mpc) else value

    return call


def tolerance() -> Mpf:
    return mp.mpf(10) ** (SLACK - mp.dps)
