"""The targets that take one case at a time: plain floats, and mpmath."""

import math

import numpy as np

from ..graph import Node
from ..primitives import FORMS
from ..primitives.forms import Function, mp
from .printer import Printer


def _borrowed(function: Function) -> Function:
    def call(*arguments: object) -> float:
        with np.errstate(all="ignore"):
            return float(function(*arguments))

    return call


class MathPrinter(Printer):
    """Where this raises, the caller falls back on NumPy."""

    namespace = {
        **{name: forms.math or _borrowed(forms.numpy) for name, forms in FORMS.items()},
        "pi": math.pi, "inf": math.inf, "nan": math.nan,
    }  # fmt: skip


class MpmathPrinter(Printer):
    """Its kernel gives the outputs, and then its local variables, so that the caller can look for lost terms."""

    namespace = {
        **{name: forms.mpmath for name, forms in FORMS.items()},
        "pi": mp.pi, "inf": mp.inf, "nan": mp.nan, "divide": lambda a, b: a / b if b else mp.inf * a,
    }  # fmt: skip

    def body(self) -> list[str]:
        *statements, last = super().body()
        return [*statements, f"{last}, locals()"]

    def constant(self, node: Node) -> str:
        return self.datum(node)  # made anew for each precision

    def operation(self, left: str, operator: str, right: str) -> str:
        return f"divide({left}, {right})" if operator == "/" else super().operation(left, operator, right)
