"""Translate one SymPy tree into graph nodes. Looking names up is left to a subclass."""

from abc import ABC, abstractmethod
from fractions import Fraction
from functools import cache
from typing import Generic, TypeVar

import sympy
from sympy.core.relational import Relational

from ..errors import RecordError
from ..notation import nodes
from ..notation.symbols import Constant, Var
from ..notation.types import Expr
from . import calculus, moments
from .derivatives import derivative
from .graph import Graph, Node, Signed
from .primitives import integral

Frame = TypeVar("Frame")  # where a subclass keeps the values in force
_fraction = cache(Fraction)
UNROLL = 16  # sums this short are written out, which keeps them on the plain-`math` path

_FUNCTIONS = {
    sympy.exp: "exp", sympy.log: "log", sympy.Abs: "abs", sympy.sin: "sin", sympy.cos: "cos", sympy.tan: "tan",
    sympy.atan: "atan", sympy.acos: "acos", sympy.atan2: "atan2", sympy.lowergamma: "lowergamma",
    sympy.uppergamma: "uppergamma", nodes.log10: "log10", nodes.sind: "sind", nodes.cosd: "cosd", nodes.Q: "Q",
    nodes.Qinv: "Qinv", nodes.Q2: "Q2", nodes.greater: "max", nodes.lesser: "min", nodes.Impulses: "impulses",
    sympy.asin: "asin", sympy.floor: "floor",
}  # fmt: skip
_SPECIAL = {sympy.pi: "pi", sympy.oo: "inf", sympy.nan: "nan"}


def _as_factor(node: Node) -> Signed:
    """SymPy has a/b as a·b⁻¹. A lone reciprocal becomes a divisor again."""
    is_reciprocal = node.op == "mul" and len(node.args) == 1
    return node.signed[0] if is_reciprocal else (node, 1)


class Translator(ABC, Generic[Frame]):
    def __init__(self, graph: Graph, closed_forms: bool) -> None:
        self.g, self.closed_forms = graph, closed_forms

    @abstractmethod
    def value(self, symbol: Var, frame: Frame) -> Node:
        """A symbol's node."""

    @abstractmethod
    def call(self, expr: Expr, frame: Frame) -> Node:
        """The node of a call to another record."""

    @abstractmethod
    def bind(self, frame: Frame | None, values: dict[Var, Node]) -> Frame:
        """A frame in which these symbols have these values."""

    @abstractmethod
    def noted(self, expr: Expr, node: Node, frame: Frame) -> None:
        """Told of each comparison and integral."""

    def translate(self, expr: Expr, frame: Frame) -> Node:
        g, kind = self.g, type(expr)
        if isinstance(expr, sympy.Symbol):
            return self.value(expr, frame)
        if kind is Constant:
            return g.const(_fraction(expr.digits))
        if isinstance(expr, Constant):
            return self.translate(expr.exact, frame)
        if isinstance(expr, sympy.Rational):
            return g.const(Fraction(expr.p, expr.q))
        if expr.is_Atom and expr in _SPECIAL:
            return g.node("name", data=_SPECIAL[expr])
        if isinstance(expr, nodes.Call):
            return self.call(expr, frame)
        if kind in _COMPOUND:
            return _COMPOUND[kind](self, expr, frame)
        args = [self.translate(argument, frame) for argument in expr.args]
        if kind is sympy.Add:
            return self._sum(args)
        if kind is sympy.Mul:
            return g.product_of(map(_as_factor, args))
        if kind is sympy.Pow:
            return g.power(*args)
        if kind in _FUNCTIONS:
            return calculus.apply_function(g, _FUNCTIONS[kind], *args)
        if kind is sympy.gamma:
            return g.call("uppergamma", *args, g.zero)
        if kind in (nodes.tand, nodes.secd):
            return g.div(g.call("sind", *args) if kind is nodes.tand else g.one, g.call("cosd", *args))
        if kind in (nodes.atand, nodes.acosd):
            angle = calculus.apply_function(g, kind.__name__[:-1], *args)
            return g.mul(angle, self.translate(180 / sympy.pi, frame))
        if isinstance(expr, Relational):
            node = g.compare(expr.rel_op, *args)
            self.noted(expr, node, frame)
            return node
        if isinstance(expr, nodes.Junction | sympy.And | sympy.Or):
            return g.node("join", args, "&" if isinstance(expr, nodes.AllOf | sympy.And) else "|")
        if isinstance(expr, nodes.Interpolate):
            return g.call("interp", *args, g.const(expr.log_x), g.const(expr.log_y))
        if kind is nodes.Count:
            return g.const(len(args[0].data)) if args[0].op == "table" else g.call("count", *args)
        if kind is nodes.Item:
            known = args[0].op == "table" and args[1].is_const()
            return g.const(args[0].data[int(args[1].data) - 1]) if known else g.call("item", *args)
        raise RecordError(f"cannot compile {kind.__name__}, in {expr}")

    def _as_term(self, node: Node) -> Signed:
        """SymPy has a − b as a + (−1)·b. That factor becomes a sign again."""
        minus_one = self.g.const(-1)
        if node.op == "mul" and minus_one in node.args:
            return self.g.product_of(part for part in node.signed if part.node is not minus_one), -1
        return node, 1

    def _sum(self, terms: list[Node]) -> Node:
        g = self.g
        signed = [self._as_term(term) for term in terms]
        match signed:
            case [(g.one, 1), (subtracted, -1)] if accurate := calculus.one_minus(g, subtracted):
                return accurate
        return g.sum_of(signed)

    def _piecewise(self, expr: Expr, frame: Frame) -> Node:
        # In reading order, for that is the order in which steps are reported.
        pieces = []
        for value, condition in expr.args:
            then = self.translate(value, frame)
            pieces.append((then, None if condition is sympy.true else self.translate(condition, frame)))
        result = self.g.node("name", data="nan")
        for then, holds in reversed(pieces):
            result = self.g.select(holds, then, result) if holds else then
        return result

    def _integral(self, expr: Expr, frame: Frame) -> Node:
        g = self.g
        symbol, low, high = expr.limits[0]
        backwards = nodes.exact(low) is -sympy.oo
        start = self.translate(high if backwards else low, frame)
        end = None if backwards or high is sympy.oo else self.translate(high, frame)

        def body(x: Node) -> Node:
            return self.translate(expr.function, self.bind(frame, {symbol: x}))

        def lower(form: Expr, values: dict[Var, Node]) -> Node:
            return self.translate(form, self.bind(None, values))

        node, u = None, g.bound()
        if end and (layers := integral.over_layers(g, body(u), u, start, end)):
            node = layers
        elif self.closed_forms and not backwards:
            node = moments.closed_form(g, lower, body(u), u, start, end)
        if node is None:  # u is the distance from the start, so that nothing is lost close to it
            integrand = body(g.sub(start, u) if backwards else g.add(start, u))
            node = integral.build(g, integrand, u, start, end, symbol.meaning.decay, self.closed_forms)
        self.noted(expr, node, frame)
        return node

    def _series(self, expr: Expr, frame: Frame) -> Node:
        g = self.g
        symbol, *ends = expr.limits[0]
        first, last = (self.translate(end, frame) for end in ends)
        if first is not g.one:
            raise RecordError(f"a sum must start at 1, in {expr}")
        if last.is_const() and last.data <= UNROLL:
            indices = map(g.const, range(1, int(last.data) + 1))
            return g.add(*(self.translate(expr.function, self.bind(frame, {symbol: i})) for i in indices))
        index = g.bound()
        return g.node("sum", (index, self.translate(expr.function, self.bind(frame, {symbol: index})), last))

    def _root(self, expr: Expr, frame: Frame) -> Node:
        function, symbol, *ends = expr.args
        x = self.g.bound()
        body = self.translate(function, self.bind(frame, {symbol: x}))
        return self.g.node("root", (x, body, *(self.translate(end, frame) for end in ends)))

    def _derivative(self, expr: Expr, frame: Frame) -> Node:
        (symbol,), x = expr.variables, self.g.bound()
        slope = derivative(self.g, self.translate(expr.expr, self.bind(frame, {symbol: x})), x)
        return self.g.substitute(slope, {x: self.value(symbol, frame)})


_COMPOUND = {
    sympy.Piecewise: Translator._piecewise, sympy.Integral: Translator._integral, sympy.Sum: Translator._series,
    nodes.Root: Translator._root, sympy.Derivative: Translator._derivative,
}  # fmt: skip
