"""Rewrites that keep digits which the printed form would cancel."""

from fractions import Fraction

from .derivatives import derivative
from .graph import Graph, Node, Signed, reachable


def one_minus(g: Graph, node: Node) -> Node | None:
    """1 − node without cancellation where node is near 1, if a rule knows how."""
    if node.is_call("exp"):
        return g.neg(g.call("expm1", node.args[0]))
    if node.is_call("pow") and not node.args[1].is_const():
        return g.neg(g.call("expm1", g.mul(node.args[1], g.call("log", node.args[0]))))
    if node.is_call("cosd"):
        half = g.call("sind", g.mul(g.const(Fraction(1, 2)), node.args[0]))
        return g.mul(g.const(2), half, half)
    if node.op == "mul" and node.data == (1, 1):  # 1 − ab = (1 − a) + a(1 − b)
        for a, b in (node.args, node.args[::-1]):
            if a.op == "add" and (g.one, 1) in a.signed and (rest := one_minus(g, b)):
                return g.add(g.sub(g.one, a), g.mul(a, rest))
    return None


def _increment(g: Graph, node: Node, leaf: Node) -> Node | None:
    """node(leaf) − node(0), exact to rounding however small leaf is."""
    if leaf not in node.free:
        return g.zero
    if node is leaf:
        return leaf
    if node.op not in ("add", "mul") and not node.is_call("exp"):
        return None
    steps = [step for argument in node.args if (step := _increment(g, argument, leaf))]
    if len(steps) < len(node.args):
        return None
    if node.op == "add":
        return g.sum_of(zip(steps, node.data, strict=True))
    if node.is_call("exp"):
        return g.mul(g.substitute(node, {leaf: g.zero}), g.call("expm1", steps[0]))
    # Telescope: move one factor at a time from its old value to its new one.
    new: list[Signed] = list(node.signed)
    old = [(g.substitute(factor, {leaf: g.zero}), sign) for factor, sign in new]
    terms = []
    for i, (step, (factor, sign)) in enumerate(zip(steps, new, strict=True)):
        change = [(step, 1)] if sign > 0 else [(step, 1), (factor, -1), old[i]]
        terms.append((g.product_of([*new[:i], *change, *old[i + 1 :]]), sign))
    return g.sum_of(terms)


def versine(g: Graph, cosine: Node) -> Node | None:
    """1 − cosine, from a point at which the cosine reduces to 1 or to a plain cosine.

    Snell's law gives a grazing ray's angle as the arccosine of nearly 1, which loses half
    the digits unless the distance from 1 is carried instead.
    """
    for leaf in sorted(cosine.free, key=lambda node: -node.serial):
        if step := _increment(g, cosine, leaf):
            start = g.substitute(cosine, {leaf: g.zero})
            gap = g.zero if start is g.one else one_minus(g, start)
            if gap:
                return g.sub(gap, step)
    return None


def apply_function(g: Graph, name: str, *args: Node) -> Node:
    """A function call, in its well-conditioned form."""
    x = args[0]
    if name == "acos" and (gap := versine(g, x)):
        return g.call("atan2", g.call("sqrt", g.mul(gap, g.add(g.one, x))), x)
    if name in ("sin", "tan") and x.is_call("atan2"):
        opposite, adjacent = x.args
        if name == "tan":
            return g.div(opposite, adjacent)
        return g.div(opposite, g.call("sqrt", g.add(g.mul(opposite, opposite), g.mul(adjacent, adjacent))))
    return g.call(name, *args)


def without_square_root(g: Graph, integrand: Node, u: Node, decay: int) -> Node | None:
    """The integrand over [0, 1] that equals a decaying one over [0, ∞), if that has one square root in u.

    The radicand vanishes just before the start, at u = −ε, which spoils a plain rule when ε is small.
    Putting u + ε = (t + √ε)² removes the root, and a third of the nodes then suffice.
    """
    roots = [node for node in reachable([integrand]) if node.is_call("sqrt") and u in node.free]
    if len(roots) != 1:
        return None
    radicand = roots[0].args[0]
    newton, gap = g.div(radicand, derivative(g, radicand, u)), g.zero
    for _ in range(3):  # further off than a quarter of the decay length, the zero does no harm
        gap = g.call("min", g.add(gap, g.substitute(newton, {u: g.neg(gap)})), g.const(Fraction(decay, 4)))
        gap = g.call("max", gap, g.zero)
    reach = g.const(38 * decay)  # beyond it, the integrand is below rounding
    start = g.call("sqrt", gap)
    width = g.sub(g.call("sqrt", g.add(gap, reach)), start)
    t = g.mul(width, u)
    moved = g.substitute(integrand, {u: g.mul(t, g.add(t, g.mul(g.const(2), start)))})
    return g.mul(moved, g.add(t, start), g.mul(g.const(2), width))
