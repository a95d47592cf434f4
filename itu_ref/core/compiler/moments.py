"""Closed forms for the fast path: sums of x^n (x − a)^ν e^(−x/s), and the normal tail.

Golden values never use them, so comparing the two tests these rules.
"""

from collections.abc import Callable
from fractions import Fraction
from math import comb
from typing import NamedTuple

import sympy

from ..notation.parse import parse
from ..notation.types import Expr
from .graph import Graph, Node

X, ORDER, LENGTH = sympy.symbols("x nu s", positive=True)


def _form(text: str) -> Expr:
    look_up = {symbol.name: symbol for symbol in (X, ORDER, LENGTH)}.__getitem__
    return parse(text, look_up, look_up)


DENSITY, GAUSSIAN = _form("x**nu*exp(-x/s)"), _form("exp(-x**2/2)")
# Two antiderivatives of DENSITY, which the tests have SymPy differentiate. A difference of
# the first keeps its digits before the density's peak, and of the second after it.
FROM_ZERO = _form("s**(nu + 1)*lowergamma(nu + 1, x/s)")
FROM_INFINITY = _form("-s**(nu + 1)*uppergamma(nu + 1, x/s)")

Lower = Callable[[Expr, dict[Expr, Node]], Node]


class Term(NamedTuple):
    """coefficient · x^power · (x − start)^shifted · e^(−rate·x)"""

    coefficient: Node
    power: Fraction = Fraction(0)
    shifted: Fraction = Fraction(0)
    rate: Fraction = Fraction(0)


def _terms(g: Graph, node: Node, x: Node, start: Node) -> list[Term] | None:
    """The node multiplied out into such terms, or None if it has another form."""
    if x not in node.free:
        return [Term(node)]
    if node is x:
        return [Term(g.one, Fraction(1))]
    if node.is_call("pow") and node.args[1].is_const():
        base, exponent = node.args
        if base is x:
            return [Term(g.one, exponent.data)]
        return [Term(g.one, shifted=exponent.data)] if base is g.sub(x, start) else None
    if node.op not in ("add", "mul") and not node.is_call("exp"):
        return None
    parts = [part for argument in node.args if (part := _terms(g, argument, x, start))]
    if not parts or len(parts) < len(node.args):
        return None
    if node.is_call("exp"):
        first, *others = parts[0]
        slope = first.coefficient
        is_linear = not others and slope.is_const() and first == Term(slope, power=Fraction(1))
        return [Term(g.one, rate=-slope.data)] if is_linear else None
    if node.op == "add":
        signed = zip(parts, node.data, strict=True)
        return [t._replace(coefficient=g.mul(g.const(sign), t.coefficient)) for part, sign in signed for t in part]
    if any(sign < 0 and x in factor.free for factor, sign in node.signed):
        return None
    result = [Term(g.one)]
    for part, sign in zip(parts, node.data, strict=True):
        result = [
            Term(
                g.product_of([(a.coefficient, 1), (b.coefficient, sign)]),
                a.power + b.power, a.shifted + b.shifted, a.rate + b.rate,
            )
            for a in result for b in part
        ]  # fmt: skip
    return result


def _moment(g: Graph, lower: Lower, term: Term, start: Node, end: Node) -> Node:
    def at(form: Expr, order: Fraction, x: Node) -> Node:
        return lower(form, {X: x, ORDER: g.const(order), LENGTH: g.const(1 / term.rate)})

    if term.shifted:  # expand x^n about the start; every term is positive
        n, width = int(term.power), g.sub(end, start)
        pieces = (
            g.mul(g.const(comb(n, k)), g.power(start, g.const(n - k)), at(FROM_ZERO, term.shifted + k, width))
            for k in range(n + 1)
        )
        return g.mul(g.call("exp", g.mul(g.const(-term.rate), start)), g.add(*pieces))
    before, after = (g.sub(at(f, term.power, end), at(f, term.power, start)) for f in (FROM_ZERO, FROM_INFINITY))
    return g.select(g.compare("<", end, g.const((term.power + 1) / term.rate)), before, after)


def closed_form(g: Graph, lower: Lower, body: Node, x: Node, start: Node, end: Node | None) -> Node | None:
    """The integral of `body` from `start` to `end` (None for infinity), if a rule knows it."""
    if end is None:
        if body is not lower(GAUSSIAN, {X: x}):
            return None
        return g.mul(lower(_form("sqrt(2*pi)"), {}), g.call("Q", start))
    terms = _terms(g, body, x, start)
    if not terms or any(t.rate <= 0 or t.power < 0 or (t.shifted and t.power.denominator > 1) for t in terms):
        return None
    return g.add(*(g.mul(term.coefficient, _moment(g, lower, term, start, end)) for term in terms))
