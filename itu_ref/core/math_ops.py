"""The primitives on plain floats. Where one raises, the caller falls back on NumPy."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from . import numpy_ops

_DEGREE = math.pi / 180


def _borrowed(name: str) -> Callable[..., float]:
    function = numpy_ops.NAMESPACE[name]

    def call(*arguments: Any) -> float:
        with np.errstate(all="ignore"):
            return float(function(*arguments))

    return call


NAMESPACE: dict[str, Any] = {
    **{
        name: getattr(math, name)
        for name in (
            "pi",
            "inf",
            "nan",
            "exp",
            "expm1",
            "log",
            "log10",
            "sqrt",
            "pow",
            "sin",
            "cos",
            "tan",
            "atan",
            "acos",
            "atan2",
        )
    },
    **{name: _borrowed(name) for name in ("Qinv", "Q2", "lowergamma", "uppergamma", "interp", "item")},
    "sind": lambda x: math.sin(x * _DEGREE),
    "cosd": lambda x: math.sin((90.0 - abs(x)) * _DEGREE),
    "Q": lambda x: math.erfc(x / math.sqrt(2)) / 2,
    "max": lambda a, b: b if b > a or b != b else a,  # the built-ins lose a NaN
    "min": lambda a, b: b if b < a or b != b else a,
    "floor": math.floor,
    "index": int,
    "count": len,
    "cell": lambda values, corner, offset: values.item(corner + offset),
}
