"""The elementary and gamma functions."""

import math

import numpy as np

from ...notation.types import Mpf, Values
from .forms import Forms, mp, real, special

_DEGREE = math.pi / 180
_HALF_DEGREE = math.pi / 360


def sind(x: Values) -> Values:
    # NumPy has a vectorised tangent in double precision, and a sine that costs five times as much.
    t = np.tan(x * _HALF_DEGREE)
    square = t * t
    square += 1.0
    t += t
    t /= square
    return t


def cosd(x: Values) -> Values:
    return sind(90.0 - abs(x))  # exactly 0 at 90°, and accurate close to it


def _greater(a: Mpf, b: Mpf) -> Mpf:
    return b if b > a or b != b else a  # the built-in loses a NaN


def _lesser(a: Mpf, b: Mpf) -> Mpf:
    return b if b < a or b != b else a


FORMS = {
    name: Forms(getattr(np, name), real(getattr(mp, name)), getattr(math, name))
    for name in ("exp", "expm1", "log", "log10", "sqrt", "sin", "cos", "tan", "atan", "acos", "asin", "atan2")
} | {
    "floor": Forms(np.floor, mp.floor, lambda x: float(math.floor(x))),
    "pow": Forms(np.power, real(mp.power), math.pow),
    "sind": Forms(sind, lambda x: mp.sinpi(x / 180), lambda x: math.sin(x * _DEGREE)),
    "cosd": Forms(cosd, lambda x: mp.cospi(x / 180), lambda x: math.sin((90.0 - abs(x)) * _DEGREE)),
    "max": Forms(np.maximum, _greater, _greater),
    "min": Forms(np.minimum, _lesser, _lesser),
    "lowergamma": Forms(lambda a, x: special().gamma(a) * special().gammainc(a, x), None),  # only in closed forms
    "uppergamma": Forms(lambda a, x: special().gamma(a) * special().gammaincc(a, x), mp.gammainc),
}
