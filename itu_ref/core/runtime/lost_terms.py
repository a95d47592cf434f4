"""Find where two precisions could agree on a wrong value.

Rounding usually shows, for it differs between precisions. It does not when a term is so small that both lose it whole,
as 100 + 1e-70 does, and what is left then cancels: log(100/100) is exactly 0 at both. So we look through one
evaluation for a value that has cancelled, or a comparison that is tied. From the terms that went into it we work out
how many bits would have kept the smallest of them in sight.

Values inside a sum, an integral or a root search are not seen one by one. Such a loop is doubted if it gives zero.
"""

from collections.abc import Mapping
from fractions import Fraction

from ..compiler.graph import BINDERS, Node, reachable
from ..compiler.primitives.forms import mp
from ..notation.types import Exact, Mpf

CANCELLED_BITS = 20  # a smaller loss is covered by the guard digits
_PASS_THROUGH_ZERO = ("log", "log10", "sin", "cos", "tan", "sind", "cosd", "acos", "Qinv")
_NOT_ZERO_AT_ZERO = ("exp", "cos", "cosd", "acos", "Q")  # so they hide a small argument


def _size(value: Mpf) -> int | None:
    """About log2 of its magnitude. None for zero, and for what is no finite number."""
    if not isinstance(value, mp.mpf) or not value or not mp.isfinite(value):
        return None
    return int(mp.mag(value))


class Evaluation:
    """The nodes that one evaluation computed, with the exact values of its inputs."""

    def __init__(self, values: Mapping[Node, Mpf], exact_inputs: Mapping[Node, Exact]) -> None:
        self.values, self.exact_inputs = values, exact_inputs
        self._widths: dict[Node, int] = {}

    def bits_needed(self) -> int:
        """The precision at which no term that matters is lost whole."""
        widest = max((self._width(node) for node in self.values if self._has_cancelled(node)), default=0)
        return 2 * widest  # first orders can cancel too, as in (1 + e)(1 − e)

    def _sizes(self, nodes: tuple[Node, ...]) -> dict[Node, int]:
        sizes = {node: _size(self.values.get(node)) for node in nodes}
        return {node: size for node, size in sizes.items() if size is not None}

    def _has_cancelled(self, node: Node) -> bool:
        value = self.values[node]
        if node.op == "compare":
            return bool(self.values.get(node.args[0]) == self.values.get(node.args[1]))
        if node.op in BINDERS:
            return bool(value == 0)
        if node.op != "add" and not node.is_call(*_PASS_THROUGH_ZERO):
            return False
        operands, size = self._sizes(node.args), _size(value)
        if not operands:
            return False
        return bool(value == 0) or (size is not None and size < max(operands.values()) - CANCELLED_BITS)

    def _width(self, node: Node) -> int:
        """The bits from the largest part of a value down to the smallest that was added into it."""
        if node not in self._widths:
            self._widths[node] = self._measure(node) if node in self.values else 0
        return self._widths[node]

    def _measure(self, node: Node) -> int:
        if node.op in ("input", "const"):
            return _written_bits(self.exact_inputs.get(node, node.data))
        if node.op in BINDERS:  # anything that it reads may have been added to 1
            read = self._sizes(tuple(reachable(node.args)))
            return max((abs(size) + self._width(other) for other, size in read.items()), default=0)
        if node.op == "select":
            condition, then, otherwise = node.args
            return self._width(then if self.values[condition] else otherwise)
        sizes = self._sizes(node.args)
        if node.op == "add" and sizes:
            largest = max(sizes.values())
            return max(largest - size + self._width(term) for term, size in sizes.items())
        inherited = max(map(self._width, node.args), default=0)
        return inherited + self._hidden_by_function(node, sizes)

    def _hidden_by_function(self, node: Node, sizes: Mapping[Node, int]) -> int:
        """Where a function is flat, its value is a constant plus a small term."""
        if node.op != "call" or not sizes:
            return 0
        x = self.values[node.args[0]]
        if node.is_call("expm1") and -mp.inf < x < -1:
            return int(-1.5 * x)  # −1 + eˣ
        if node.is_call("Q") and -mp.inf < x < -1:
            return int(0.75 * x * x)  # 1 less a normal tail
        if node.is_call("atan", "atan2"):
            return sum(map(abs, sizes.values()))  # π/2 − 1/x
        if node.is_call("pow"):
            return max(-sizes.get(node.args[1], 0), 0)
        if node.is_call(*_NOT_ZERO_AT_ZERO):
            return max(-sizes.get(node.args[0], 0), 0)
        return 0


def _written_bits(number: Exact) -> int:
    """The bits of an exact number's own digits: many for 1.000…01, and one for 1e-70."""
    if isinstance(number, Fraction) or getattr(number, "is_Rational", False):
        numerator = abs(int(number.numerator))
        while numerator and numerator % 10 == 0:
            numerator //= 10
        return numerator.bit_length()
    return 0
