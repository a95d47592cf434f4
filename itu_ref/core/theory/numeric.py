"""The value of a line or of a record's tree, at many points at once.

The tree is walked with NumPy, which takes a millisecond where compiling a record takes fifty. It also lets an unknown
function, such as a profile, be given by any formula. An integral is a fixed rule of quadrature along a new first axis.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Protocol

import numpy as np
import sympy
from scipy import special
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from ..compiler.primitives.normal import bivariate_tail
from ..errors import RecordError
from ..notation import nodes
from ..notation.symbols import Constant
from ..notation.types import Array, Expr, Values

NUDGE = 1e-6
_FUNCTIONS: dict[object, Callable[..., Values]] = {
    sympy.Add: lambda *terms: reduce(np.add, terms),
    sympy.Mul: lambda *factors: reduce(np.multiply, factors),
    sympy.Pow: np.power, sympy.exp: np.exp, sympy.log: np.log, nodes.log10: np.log10, sympy.Abs: np.abs,
    sympy.sin: np.sin, sympy.cos: np.cos, sympy.tan: np.tan, sympy.floor: np.floor,
    sympy.asin: np.arcsin, sympy.acos: np.arccos, sympy.atan: np.arctan, sympy.atan2: np.arctan2,
    nodes.sind: special.sindg, nodes.cosd: special.cosdg, nodes.tand: special.tandg,
    nodes.secd: lambda x: 1 / special.cosdg(x),
    nodes.atand: lambda x: np.degrees(np.arctan(x)),
    nodes.acosd: lambda x: np.degrees(np.arccos(x)),
    nodes.Q: lambda x: special.ndtr(-x),
    nodes.Qinv: lambda p: -special.ndtri(p),
    nodes.Q2: lambda *values: bivariate_tail(*np.broadcast_arrays(*values)),
    nodes.greater: np.maximum, sympy.Max: np.maximum, nodes.lesser: np.minimum, sympy.Min: np.minimum,
    nodes.AllOf: lambda *terms: reduce(np.logical_and, terms),
    nodes.AnyOf: lambda *terms: reduce(np.logical_or, terms),
    sympy.gamma: special.gamma,
    sympy.besselj: lambda order, x: special.j1(x),  # the notation of laws has no other order
}  # fmt: skip
_RELATIONS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal, "==": np.equal}


def _finite_rule() -> tuple[Array, Array]:
    """Nodes and weights of the tanh-sinh rule on (0, 1)."""
    step = 1 / 16
    t = np.arange(-3, 3 + step / 2, step)
    place = special.expit(np.pi * np.sinh(t))
    return place, step * np.pi * np.cosh(t) * place * (1 - place)


def _endless_rule(step: float) -> tuple[Array, Array]:
    """The trapezium rule in the logarithm, on (0, ∞). It needs to know no scale."""
    place = np.exp(np.arange(-26, 14, step))
    return place, step * place


_FINITE, _ENDLESS, _ENDLESS_WITHIN = _finite_rule(), _endless_rule(0.02), _endless_rule(0.08)


@dataclass(frozen=True)
class Definition:
    """What a name stands for: a formula, in these parameters if it is a function."""

    body: Expr
    parameters: tuple[str, ...] = ()


class Lookup(Protocol):
    """Where the names in a formula get their values."""

    def symbol(self, symbol: Expr, scope: "Scope") -> Values: ...

    def function(self, call: Expr) -> Definition: ...


@dataclass(frozen=True)
class Scope:
    """Evaluates formulas. The `nudged` constant is taken as slightly larger, which shows how much it matters."""

    source: Lookup
    bound: Mapping[str, Values] = field(default_factory=dict)
    depth: int = 0  # of the integrals around the formula
    nudged: Constant | None = None

    def value(self, node: Expr) -> Values:
        if isinstance(node, Constant):
            return float(node.exact) * (1 + NUDGE) if node == self.nudged else float(node.exact)
        if isinstance(node, sympy.Symbol):
            return self.bound[node.name] if node.name in self.bound else self.source.symbol(node, self)
        if isinstance(node, nodes.Call | AppliedUndef):
            definition = self.source.function(node)
            arguments = dict(zip(definition.parameters, map(self.value, node.args), strict=True))
            return self._with(arguments).value(definition.body)
        if node is sympy.true:
            return True
        if not node.args:
            return float(node) if node.is_extended_real else np.nan
        if type(node) in _FUNCTIONS:
            return _FUNCTIONS[type(node)](*map(self.value, node.args))
        return self._compound(node)

    def _with(self, values: Mapping[str, Values], deeper: int = 0) -> "Scope":
        return replace(self, bound={**self.bound, **values}, depth=self.depth + deeper)

    def _compound(self, node: Expr) -> Values:
        if isinstance(node, Relational):
            return _RELATIONS[node.rel_op](self.value(node.lhs), self.value(node.rhs))
        if isinstance(node, sympy.Piecewise):
            result: Values = np.nan
            for branch, condition in reversed(node.args):
                result = np.where(self.value(condition), self.value(branch), result)
            return result
        if isinstance(node, sympy.Integral):
            return self._integral(node.function, node.limits)
        if isinstance(node, sympy.Derivative):
            return self._derivative(node.expr, node.variables[0])
        if isinstance(node, nodes.Interpolate):
            return self._interpolated(node)
        raise RecordError(f"a derivation cannot evaluate {type(node).__name__}")

    def _integral(self, body: Expr, limits: tuple[Expr, ...]) -> Values:
        if not limits:
            return self.value(body)
        variable, low, high = limits[-1]
        start = self.value(low)
        if high is sympy.oo:
            length, rule = 1, _ENDLESS_WITHIN if self.depth else _ENDLESS
        else:
            length, rule = self.value(high) - start, _FINITE
        place, weight = (column.reshape(-1, *[1] * (self.depth + 1)) for column in rule)
        inside = self._with({variable.name: start + length * place}, deeper=1)
        return np.sum(inside._integral(body, limits[:-1]) * weight * length, axis=0)

    def _derivative(self, body: Expr, variable: Expr) -> Values:
        """The central difference of five points."""
        middle = self.value(variable)
        step = 1e-3 * np.maximum(abs(middle), 1)
        weights = {-2: 1, -1: -8, 1: 8, 2: -1}
        total = sum(w * self._with({variable.name: middle + n * step}).value(body) for n, w in weights.items())
        return total / (12 * step)

    def _interpolated(self, node: Expr) -> Values:
        x, xs, ys = map(self.value, node.args)
        if node.log_x:
            x, xs = np.log(x), np.log(xs)
        if node.log_y:
            return np.exp(np.interp(x, xs, np.log(ys)))
        return np.interp(x, xs, ys)
