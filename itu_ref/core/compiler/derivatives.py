"""Exact derivatives of a graph, through sums, integrals and roots."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache

from ..errors import RecordError
from .graph import Graph, Node, Signed


def _pi(g: Graph) -> Node:
    return g.node("name", data="pi")


def _degree(g: Graph) -> Node:
    return g.div(_pi(g), g.const(180))


def _density(g: Graph, x: Node) -> Node:
    """Of the standard normal distribution."""
    return g.div(g.call("exp", g.mul(g.const(Fraction(-1, 2)), x, x)), g.call("sqrt", g.mul(g.const(2), _pi(g))))


def _cathetus(g: Graph, x: Node) -> Node:
    """√(1 − x²)."""
    return g.call("sqrt", g.sub(g.one, g.mul(x, x)))


_SLOPES: dict[str, Callable[[Graph, Node], Node]] = {
    "exp": lambda g, x: g.call("exp", x),
    "expm1": lambda g, x: g.call("exp", x),
    "log": lambda g, x: g.div(g.one, x),
    "log10": lambda g, x: g.div(g.one, g.mul(x, g.call("log", g.const(10)))),
    "sqrt": lambda g, x: g.div(g.const(Fraction(1, 2)), g.call("sqrt", x)),
    "sin": lambda g, x: g.call("cos", x),
    "cos": lambda g, x: g.neg(g.call("sin", x)),
    "atan": lambda g, x: g.div(g.one, g.add(g.one, g.mul(x, x))),
    "sind": lambda g, x: g.mul(_degree(g), g.call("cosd", x)),
    "cosd": lambda g, x: g.neg(g.mul(_degree(g), g.call("sind", x))),
    "tan": lambda g, x: g.div(g.one, g.mul(g.call("cos", x), g.call("cos", x))),
    "asin": lambda g, x: g.div(g.one, _cathetus(g, x)),
    "acos": lambda g, x: g.div(g.const(-1), _cathetus(g, x)),
    "abs": lambda g, x: g.select(g.compare("<", x, g.zero), g.const(-1), g.one),
    "Q": lambda g, x: g.neg(_density(g, x)),
    "Qinv": lambda g, x: g.div(g.const(-1), _density(g, g.call("Qinv", x))),
}
_STEPWISE = ("floor", "index", "item", "count", "impulses")


def _partials(g: Graph, node: Node) -> list[Node]:
    """A function's derivative by each of its first arguments."""
    name, (x, *rest) = node.data, node.args
    if name in _SLOPES:
        return [_SLOPES[name](g, x)]
    if name == "pow":
        (y,) = rest
        return [g.mul(y, g.power(x, g.sub(y, g.one))), g.mul(node, g.call("log", x))]
    if name == "atan2":
        square = g.add(g.mul(x, x), g.mul(rest[0], rest[0]))
        return [g.div(rest[0], square), g.neg(g.div(x, square))]
    if name == "interp":
        return [g.call("interp_slope", *node.args)]
    if name == "Q2":
        k, rho = rest
        given = [g.div(g.sub(b, g.mul(rho, a)), _cathetus(g, rho)) for a, b in ((x, k), (k, x))]
        edges = [g.neg(g.mul(_density(g, a), g.call("Q", z))) for a, z in zip((x, k), given, strict=True)]
        return [*edges, g.div(g.mul(_density(g, x), _density(g, given[0])), _cathetus(g, rho))]
    raise RecordError(f"no rule differentiates {name}")


def derivative(g: Graph, root: Node, leaf: Node) -> Node:
    """d root / d leaf. Where formulas meet, it is that of the one taken."""

    @cache
    def d(node: Node) -> Node:
        if leaf not in node.free or node.op == "cell" or node.is_call(*_STEPWISE):
            return g.zero
        if node is leaf:
            return g.one
        if node.op == "add":
            return g.sum_of((d(term), sign) for term, sign in node.signed)
        if node.op == "mul":
            parts, terms = node.signed, []
            for i, (factor, sign) in enumerate(parts):
                factors: list[Signed] = [*parts[:i], *parts[i + 1 :], (d(factor), 1)]
                if sign < 0:  # (1/x)′ = −x′/x²
                    factors += [(factor, -1), (factor, -1)]
                terms.append((g.product_of(factors), sign))
            return g.sum_of(terms)
        if node.op == "select":
            return g.select(node.args[0], d(node.args[1]), d(node.args[2]))
        if node.is_call("max", "min"):
            a, b = node.args
            return g.select(g.compare("<" if node.data == "max" else ">", a, b), d(b), d(a))
        if node.op == "call":
            return g.add(*(g.mul(slope, d(x)) for slope, x in zip(_partials(g, node), node.args, strict=False)))
        variable, body, *rest = node.args
        if node.op == "root":  # by the implicit function theorem
            return g.substitute(g.neg(g.div(d(body), derivative(g, body, variable))), {variable: node})
        inside = g.rebound(node, d(body), rest) if d(body) is not g.zero else g.zero
        if node.op == "sum":
            return inside
        return g.add(inside, g.mul(g.substitute(body, {variable: rest[0]}), d(rest[0])))  # by Leibniz's rule

    return d(root)
