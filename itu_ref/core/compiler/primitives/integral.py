"""Quadrature: fixed rules on arrays, and refinement until the digits settle in mpmath.

An adaptive rule would take other points for each element of an array, and so could not be vectorised. The fast path
therefore picks one fixed rule for an integral when it is compiled, from the form of the integrand: whether it runs to
infinity, has a fractional power at an end, or has the kinks of a measured profile. The tests compare each with mpmath.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from ...errors import PrecisionError
from ...notation.types import Array, Mpf, Values
from .. import calculus
from ..graph import Graph, Node, reachable
from .forms import Body, Forms, leading, mp, tolerance

MAX_LEVEL = 13


def _is_fractional_power(node: Node) -> bool:
    return node.is_call("pow") and not (node.args[1].is_const() and node.args[1].data.denominator == 1)


def _is_curved(node: Node, u: Node) -> bool:
    """A power of such a base is taken to have no branch point near the ends of the interval."""
    return any(inner.op == "call" and u in inner.free for inner in reachable([node]))


def over_layers(g: Graph, integrand: Node, x: Node, start: Node, end: Node) -> Node | None:
    """The integral as a sum, if its integrand is thin layers times a weight."""
    layers = next((node for node in reachable([integrand]) if node.is_call("impulses") and x in node.free), None)
    if layers is None:
        return None
    shifted, positions, strengths = layers.args
    i = g.bound()
    position = g.sub(g.call("item", positions, i), g.substitute(shifted, {x: g.zero}))
    term = g.substitute(integrand, {layers: g.call("item", strengths, i), x: position})
    inside = g.node("join", (g.compare("<=", start, position), g.compare("<=", position, end)), "&")
    return g.node("sum", (i, g.select(inside, term, g.zero), g.call("count", positions)))


def _origin(g: Graph, position: Node, u: Node) -> Node:
    """Where, on its own axis, an interpolation is read at u = 0. Holding it between ends moves no kink."""
    while position.is_call("min", "max"):
        position = next(argument for argument in position.args if u in argument.free)
    return g.substitute(position, {u: g.zero})


def build(g: Graph, integrand: Node, u: Node, start: Node, end: Node | None, decay: int, fast: bool) -> Node:
    """The node of an integral over u from 0, with a rule chosen from the integrand's form."""
    if end is None:
        if fast and (smooth := calculus.without_square_root(g, integrand, u, decay)):
            return g.node("integral", (u, smooth, g.one), "plain")
        return g.node("integral", (u, integrand, g.const(decay)), "decaying")
    inside = [node for node in reachable([integrand]) if u in node.free]
    if sampled := [node.args for node in inside if node.is_call("interp")]:
        position, kinks = sampled[0][:2]
        return g.node("integral", (u, integrand, g.sub(end, start), _origin(g, position, u), kinks), "singular")
    singular = any(_is_fractional_power(node) and not _is_curved(node.args[0], u) for node in inside)
    return g.node("integral", (u, integrand, g.sub(end, start)), "singular" if singular else "smooth")


@cache
def rule(name: str) -> tuple[Array, Array]:
    """Fixed nodes and weights on [0, 1], or on [0, ∞) for an integrand that decays like e^−x."""
    if name == "decaying":  # Ooura and Mori's map
        step = 1 / 22
        t = np.arange(-92, 82) * step
        x = np.exp(t - np.exp(-t))
        return x, step * x * (1 + np.exp(-t))
    if name == "singular":  # tanh-sinh, for a branch point at or near an end
        step = 1 / 24
        t = np.arange(-78, 79) * step
        x = 1 / (1 + np.exp(-np.pi * np.sinh(t)))
        return x, step * np.pi * np.cosh(t) * x * x[::-1]
    if name == "plain":
        return legendre(48)
    # Gauss-Legendre in √x, which crowds the nodes where a profile is steepest.
    root, weight = legendre(64)
    return root**2, 2 * root * weight


@cache
def legendre(count: int) -> tuple[Array, Array]:
    x, _ = np.polynomial.legendre.leggauss(count)
    slope = np.polynomial.legendre.Legendre.basis(count).deriv()(x)
    return (x + 1) / 2, 1 / ((1 - x) * (1 + x) * slope**2)


def weighted(values: Values, weights: Values) -> Values:
    if np.ndim(values) == weights.ndim and len(values) == len(weights):
        return np.einsum("k...,k->...", values, weights.ravel())
    return values * weights.sum()


def in_numpy(f: Body, ndim: int, name: str, width: Values, start: Values = None, kinks: Values = None) -> Values:
    """The integral of f(u) for u from 0 to `width`, in pieces between the `kinks` less `start`."""
    x, w = (leading(part, ndim) for part in rule(name))
    if kinks is None:
        return width * weighted(f(width * x), w)
    edges = np.clip(leading(np.concatenate([[-np.inf], kinks, [np.inf]]), ndim) - start, 0, width)
    total = 0.0
    for first in range(0, len(edges) - 1, 64):  # a long profile goes in parts, to bound the memory
        part = edges[first : first + 65, np.newaxis]
        widths = np.diff(part, axis=0)
        u, weights = (a.reshape(-1, *a.shape[2:]) for a in (part[:-1] + widths * x, widths * w))
        total += np.where(weights == 0, 0, weights * f(u)).sum(axis=0)
    return total


@lru_cache(maxsize=256)
def _nodes(decaying: bool, level: int, prec: int) -> list[tuple[Mpf, Mpf]]:
    """The double-exponential nodes that `level` adds, close enough to 0 for a 1/√x singularity."""

    def point(t: Mpf) -> tuple[Mpf, Mpf]:
        if decaying:
            x = mp.exp(t - mp.exp(-t))
            return x, x * (1 + mp.exp(-t))
        tail = mp.exp(-mp.pi * mp.sinh(t))
        return 1 / (1 + tail), mp.pi * mp.cosh(t) * tail / (1 + tail) ** 2

    def side(sign: int) -> Iterator[tuple[Mpf, Mpf]]:
        k = 1 if level else max(sign, 0)  # later levels add the odd points; the first has 0 on one side only
        while True:
            x, weight = point(mp.ldexp(sign * k, -level))
            is_beyond_the_end = x > 3 * prec if decaying else sign > 0 and weight < mp.eps
            if x < mp.eps**2 or is_beyond_the_end:
                return
            yield x, weight
            k += 2 if level else 1

    return [*side(-1), *side(1)]


def quadrature(f: Body, start: Mpf, width: Mpf, decaying: bool = False) -> Mpf:
    """The tolerance is relative: mpmath's own is absolute, and C_n² is tiny."""
    total = size = previous = mp.zero
    for level in range(MAX_LEVEL):
        terms = [weight * f(start + width * x) for x, weight in _nodes(decaying, level, mp.prec)]
        total, size = total + mp.fsum(terms), size + mp.fsum(terms, absolute=True)
        if not mp.isfinite(total) or (level > 2 and abs(total - 2 * previous) <= tolerance() * size):
            return mp.ldexp(width * total, -level)
        previous = total
    raise PrecisionError("an integral does not converge to the digits asked for")


def in_mpmath(f: Body, ndim: int, name: str, width: Mpf, start: Mpf = None, kinks: Mpf = ()) -> Mpf:
    edges = [mp.zero, *(kink - start for kink in kinks if 0 < kink - start < width), width]
    return mp.fsum(quadrature(f, a, b - a, name == "decaying") for a, b in pairwise(edges))


FORMS = {
    "integral": Forms(in_numpy, in_mpmath),
    # Outside an integral, thin layers are infinite where they are, and nothing elsewhere.
    "impulses": Forms(
        lambda x, xs, _: np.where(np.isin(x, xs), np.inf, 0.0), lambda x, xs, _: mp.inf if x in xs else mp.zero
    ),
}
