"""The normal tail, its inverse, and the tail of two correlated normals."""

import math
from statistics import NormalDist

import numpy as np

from ...notation.types import Mpf, Values
from .forms import Forms, leading, mp, special
from .integral import legendre, quadrature, weighted


def tail(x: Values) -> Values:
    return special().ndtr(-x)


def mp_tail(x: Mpf) -> Mpf:
    return x if mp.isnan(x) else mp.erfc(x / mp.sqrt(2)) / 2


def mp_inverse_tail(p: Mpf) -> Mpf:
    """Newton's method on ln Q. mpmath's erfinv would lose the digits of a small p."""
    if p in (0, 1):
        return mp.inf if p == 0 else -mp.inf
    if not 0 < p < 1:
        return mp.nan
    if 2 * p >= 1:
        return mp.zero if 2 * p == 1 else -mp_inverse_tail(1 - p)
    x = mp.mpf(-NormalDist().inv_cdf(max(float(p), 1e-300)))
    for _step in range(100):
        tail = mp_tail(x)
        change = mp.log(tail / p) * tail / mp.npdf(x)
        x += change
        if change**2 <= mp.eps * min(x * x, 1):
            break
    return x


def bivariate_tail(h: Values, k: Values, rho: Values) -> Values:
    """P(X > h, Y > k) for a correlation from 0 to 1, as a sum of positive terms.

    It is Plackett's integral over the correlation, with ρ = −tanh s; the integrand is then smooth.
    """
    h, k, rho = np.broadcast_arrays(h, k, rho)
    finite = np.isfinite(h) & np.isfinite(k) & (rho < 1)
    length = np.where(finite, np.arctanh(np.where(finite, rho, 0)), 0)
    panels = max(1, int(np.ceil(np.nanmax(length, initial=0))))
    x, w = (leading(part, h.ndim) for part in legendre(32))
    near, far, base = (h - k) ** 2 / 8, (h + k) ** 2 / 8, (h * h + k * k) / 4  # the three terms of the exponent
    step = length / panels
    total = 0.0
    for panel in range(panels):
        t = np.exp(-step * (panel + x))
        square = t * t
        total += weighted(np.exp(-base - near / square - far * square) * t / (1 + square), w)
    joint = tail(h) * tail(k) + total * step / np.pi
    return np.where(finite, joint, tail(np.maximum(h, k)) + 0 * rho)[()]


def mp_bivariate_tail(h: Mpf, k: Mpf, rho: Mpf) -> Mpf:
    """Plackett's integral over the correlation, with ρ = cos φ."""
    if mp.isnan(h + 0 * rho) or mp.isnan(k):
        return mp.nan
    if rho == 1 or mp.isinf(h) or mp.isinf(k):
        return mp_tail(max(h, k))
    gap, product, start = (h - k) ** 2 / 2, h * k, mp.acos(rho)

    def density(phi: Mpf) -> Mpf:
        cosine, sine = mp.cos_sin(phi)
        return mp.exp(-gap / (sine * sine) - product / (1 + cosine))

    return mp_tail(h) * mp_tail(k) + quadrature(density, start, mp.asin(rho)) / (2 * mp.pi)


FORMS = {
    "Q": Forms(tail, mp_tail, lambda x: math.erfc(x / math.sqrt(2)) / 2),
    "Qinv": Forms(lambda p: -special().ndtri(p), mp_inverse_tail),
    "Q2": Forms(bivariate_tail, mp_bivariate_tail),
}
