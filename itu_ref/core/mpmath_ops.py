"""The primitives in mpmath, on a private context. Like NumPy's, they give NaN where there is no real value."""

import threading
from bisect import bisect_right
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from statistics import NormalDist
from typing import Any

import mpmath

from .errors import PrecisionError

Function = Callable[[Any], Any]
mp: Any = mpmath.MPContext()
LOCK = threading.RLock()  # guards `mp`, and mpmath's caches of constants, which are not thread-safe
SLACK = 8  # digits of the working precision that an iteration need not reach
MAX_LEVEL = 13


def from_fraction(value: Fraction) -> Any:
    return mp.make_mpf(mpmath.libmp.from_rational(value.numerator, value.denominator, mp.prec, "n"))


def divide(a: Any, b: Any) -> Any:
    return a / b if b else mp.inf * a


def _real(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        try:
            value = function(*arguments)
        except ZeroDivisionError:
            return mp.inf
        return mp.nan if isinstance(value, mp.mpc) else value

    return call


def _tolerance() -> Any:
    return mp.mpf(10) ** (SLACK - mp.dps)


@lru_cache(maxsize=256)
def _nodes(decaying: bool, level: int, prec: int) -> list[tuple[Any, Any]]:
    """The double-exponential nodes that `level` adds, close enough to 0 for a 1/√x singularity."""

    def point(t: Any) -> tuple[Any, Any]:
        if decaying:
            x = mp.exp(t - mp.exp(-t))
            return x, x * (1 + mp.exp(-t))
        tail = mp.exp(-mp.pi * mp.sinh(t))
        return 1 / (1 + tail), mp.pi * mp.cosh(t) * tail / (1 + tail) ** 2

    def side(sign: int) -> Iterator[tuple[Any, Any]]:
        k = 1 if level else max(sign, 0)
        while True:
            x, weight = point(mp.ldexp(sign * k, -level))
            if x < mp.eps**2 or (x > 3 * prec if decaying else sign > 0 and weight < mp.eps):
                return
            yield x, weight
            k += 2 if level else 1

    return [*side(-1), *side(1)]


def _quadrature(f: Function, start: Any, width: Any, decaying: bool = False) -> Any:
    """The tolerance is relative: mpmath's own is absolute, and C_n² is tiny."""
    total = size = previous = mp.zero
    for level in range(MAX_LEVEL):
        terms = [weight * f(start + width * x) for x, weight in _nodes(decaying, level, mp.prec)]
        total, size = total + mp.fsum(terms), size + mp.fsum(terms, absolute=True)
        if not mp.isfinite(total) or (level > 2 and abs(total - 2 * previous) <= _tolerance() * size):
            return mp.ldexp(width * total, -level)
        previous = total
    raise PrecisionError("an integral does not converge to the digits asked for")


def run_integral(f: Function, ndim: int, name: str, width: Any, start: Any = None, kinks: Any = ()) -> Any:
    edges = [mp.zero, *(kink - start for kink in kinks if 0 < kink - start < width), width]
    return mp.fsum(_quadrature(f, a, b - a, name == "decaying") for a, b in pairwise(edges))


def run_sum(f: Function, ndim: int, _: None, count: Any) -> Any:
    return mp.fsum(f(mp.mpf(i)) for i in range(1, int(count) + 1))


def run_root(f: Function, ndim: int, _: None, a: Any, b: Any) -> Any:
    """Ridders' bracketed method. NaN where the sign does not change."""
    fa, fb = f(a), f(b)
    if not fa * fb < 0:
        return a if fa == 0 else b if fb == 0 else mp.nan
    floor, last = mp.eps * abs(b - a), mp.inf
    for _step in range(4 * mp.prec):
        middle = (a + b) / 2
        fm = f(middle)
        x = middle + (middle - a) * mp.sign(fa - fb) * fm / mp.sqrt(fm * fm - fa * fb)
        fx = f(x)
        if mp.isnan(fx) or fx == 0 or abs(x - last) <= _tolerance() * abs(x) + floor:
            return x + 0 * fx
        if fx * fm < 0:
            a, fa, b, fb = middle, fm, x, fx
        elif fx * fa < 0:
            b, fb = x, fx
        else:
            a, fa = x, fx
        last = x
    raise PrecisionError("a root search does not converge to the digits asked for")


def normal_tail(x: Any) -> Any:
    return x if mp.isnan(x) else mp.erfc(x / mp.sqrt(2)) / 2


def inverse_normal_tail(p: Any) -> Any:
    """Newton's method on ln Q. mpmath's erfinv would lose the digits of a small p."""
    if not 0 < p < 1:
        return mp.inf if p == 0 else -mp.inf if p == 1 else mp.nan
    if 2 * p >= 1:
        return mp.zero if 2 * p == 1 else -inverse_normal_tail(1 - p)
    x = mp.mpf(-NormalDist().inv_cdf(max(float(p), 1e-300)))
    for _step in range(100):
        tail = normal_tail(x)
        change = mp.log(tail / p) * tail / mp.npdf(x)
        x += change
        if change**2 <= mp.eps * min(x * x, 1):
            break
    return x


def bivariate_tail(h: Any, k: Any, rho: Any) -> Any:
    """Plackett's integral over the correlation, with ρ = cos φ."""
    if mp.isnan(h + 0 * rho) or mp.isnan(k):
        return mp.nan
    if rho == 1 or mp.isinf(h) or mp.isinf(k):
        return normal_tail(max(h, k))
    gap, product, start = (h - k) ** 2 / 2, h * k, mp.acos(rho)

    def density(phi: Any) -> Any:
        cosine, sine = mp.cos_sin(phi)
        return mp.exp(-gap / (sine * sine) - product / (1 + cosine))

    return normal_tail(h) * normal_tail(k) + _quadrature(density, start, mp.asin(rho)) / (2 * mp.pi)


def interp(x: Any, xs: Any, ys: Any, log_x: Any, log_y: Any) -> Any:
    i = min(max(bisect_right(xs, x) - 1, 0), len(xs) - 2)
    x0, x1, y0, y1 = xs[i], xs[i + 1], ys[i], ys[i + 1]
    t = mp.log(x / x0) / mp.log(x1 / x0) if log_x else (x - x0) / (x1 - x0)
    return y0 * (y1 / y0) ** t if log_y else (1 - t) * y0 + t * y1


NAMESPACE: dict[str, Any] = {
    **{name: getattr(mp, name) for name in ("pi", "inf", "nan", "exp", "expm1", "sin", "cos", "tan", "atan", "atan2")},
    **{name: _real(getattr(mp, name)) for name in ("log", "log10", "sqrt", "acos")},
    "pow": _real(mp.power), "divide": divide, "interp": _real(interp), "floor": mp.floor,
    "sind": lambda x: mp.sinpi(x / 180), "cosd": lambda x: mp.cospi(x / 180),
    "max": lambda a, b: b if b > a or mp.isnan(b) else a,
    "min": lambda a, b: b if b < a or mp.isnan(b) else a,
    "uppergamma": mp.gammainc, "Q": normal_tail, "Qinv": inverse_normal_tail, "Q2": bivariate_tail,
    "count": lambda samples: mp.mpf(len(samples)), "item": lambda samples, i: samples[int(i) - 1], "index": int,
    # A map holds decimals that were rounded to floats, so the shortest decimal restores them.
    "cell": lambda values, corner, offset: mp.mpf(repr(values.item(corner + offset))),
    "run_integral": run_integral, "run_sum": run_sum, "run_root": run_root,
}  # fmt: skip
