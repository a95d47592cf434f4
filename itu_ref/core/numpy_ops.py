"""The primitives on NumPy arrays. Sums and integrals put their own variable on a new leading axis."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

Function = Callable[[Any], Any]
NONE, SOME, ALL = 0, 1, 2
_HALF_DEGREE = np.pi / 360


@cache
def _special() -> Any:
    return import_module("scipy.special")  # a tenth of a second that most methods do not need


def share(condition: Any) -> int:
    """Whether a condition holds for none, some or all of a block."""
    if type(condition) is not np.ndarray:
        return ALL if condition else NONE
    count = np.count_nonzero(condition)
    return ALL if count == condition.size else SOME if count else NONE


def sind(x: Any) -> Any:
    # NumPy has a vectorised tangent in double precision, and a sine that costs five times as much.
    t = np.tan(x * _HALF_DEGREE)
    square = t * t
    square += 1.0
    t += t
    t /= square
    return t


def cosd(x: Any) -> Any:
    return sind(90.0 - abs(x))  # exactly 0 at 90°, and accurate close to it


def normal_tail(x: Any) -> Any:
    return _special().ndtr(-x)


@cache
def rule(name: str) -> tuple[Any, Any]:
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
        return _legendre(48)
    # Gauss-Legendre in √x, which crowds the nodes where a profile is steepest.
    root, weight = _legendre(64)
    return root**2, 2 * root * weight


@cache
def _legendre(count: int) -> tuple[Any, Any]:
    x, _ = np.polynomial.legendre.leggauss(count)
    slope = np.polynomial.legendre.Legendre.basis(count).deriv()(x)
    return (x + 1) / 2, 1 / ((1 - x) * (1 + x) * slope**2)


def _leading(values: Any, ndim: int) -> Any:
    return values.reshape((-1,) + (1,) * ndim)


def _weighted(values: Any, weights: Any) -> Any:
    if np.ndim(values) == weights.ndim and len(values) == len(weights):
        return np.einsum("k...,k->...", values, weights.ravel())
    return values * weights.sum()


def run_integral(f: Function, ndim: int, name: str, width: Any, start: Any = None, kinks: Any = None) -> Any:
    """The integral of f(u) for u from 0 to `width`, in pieces between the `kinks` less `start`."""
    x, w = (_leading(part, ndim) for part in rule(name))
    if kinks is None:
        return width * _weighted(f(width * x), w)
    edges = np.clip(_leading(np.concatenate([[-np.inf], kinks, [np.inf]]), ndim) - start, 0, width)
    total = 0.0
    for first in range(0, len(edges) - 1, 64):  # a long profile goes in parts, to bound the memory
        part = edges[first : first + 65, np.newaxis]
        widths = np.diff(part, axis=0)
        u, weights = (a.reshape(-1, *a.shape[2:]) for a in (part[:-1] + widths * x, widths * w))
        total += np.where(weights == 0, 0, weights * f(u)).sum(axis=0)
    return total


def run_sum(f: Function, ndim: int, _: None, count: float) -> Any:
    index = _leading(np.arange(1.0, count + 1), ndim)
    return np.broadcast_arrays(f(index), index)[0].sum(axis=0)


def run_root(f: Function, ndim: int, _: None, low: Any, high: Any) -> Any:
    """Chandrupatla's bracketed search, on every element at once. NaN where the sign does not change."""
    a, b = np.float64(0) + low, np.float64(0) + high
    a, b, fa, fb = np.broadcast_arrays(a, b, f(a), f(b))
    floor = 1e-19 * abs(b - a)
    root = np.where(fa == 0, a, np.where(fb == 0, b, np.nan))
    active = np.sign(fa) * np.sign(fb) < 0
    t: Any = 0.5
    for _step in range(200):
        if not active.any():
            break
        x = np.where(active, a + t * (b - a), a)
        fx = f(x)
        same = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        best = np.where(abs(fa) < abs(fb), a, b)
        least = (2.3e-16 * abs(best) + floor) / abs(b - a)
        root = np.where(active, np.where(np.isnan(fa), np.nan, best), root)
        active = active & (least < 0.5) & (abs(fa) > 0)
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        parabola = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        t = np.clip(np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), parabola, 0.5), least, 1 - least)
    return root[()]


def bivariate_tail(h: Any, k: Any, rho: Any) -> Any:
    """P(X > h, Y > k) for a correlation from 0 to 1, as a sum of positive terms.

    It is Plackett's integral over the correlation, with ρ = −tanh s; the integrand is then smooth.
    """
    h, k, rho = np.broadcast_arrays(h, k, rho)
    finite = np.isfinite(h) & np.isfinite(k) & (rho < 1)
    length = np.where(finite, np.arctanh(np.where(finite, rho, 0)), 0)
    panels = max(1, int(np.ceil(np.nanmax(length, initial=0))))
    x, w = (_leading(part, h.ndim) for part in _legendre(32))
    near, far, base, step = (h - k) ** 2 / 8, (h + k) ** 2 / 8, (h * h + k * k) / 4, length / panels
    total = 0.0
    for panel in range(panels):
        t = np.exp(-step * (panel + x))
        square = t * t
        total += _weighted(np.exp(-base - near / square - far * square) * t / (1 + square), w)
    joint = normal_tail(h) * normal_tail(k) + total * step / np.pi
    return np.where(finite, joint, normal_tail(np.maximum(h, k)) + 0 * rho)[()]


def interp(x: Any, xs: Any, ys: Any, log_x: float, log_y: float) -> Any:
    i = np.clip(np.searchsorted(xs, x, side="right") - 1, 0, len(xs) - 2)
    x0, x1, y0, y1 = xs[i], xs[i + 1], ys[i], ys[i + 1]
    t = np.log(x / x0) / np.log(x1 / x0) if log_x else (x - x0) / (x1 - x0)
    return y0 * (y1 / y0) ** t if log_y else (1 - t) * y0 + t * y1


def index(x: Any) -> Any:
    return np.asarray(x).astype(np.intp)


NAMESPACE: dict[str, Any] = {
    "pi": np.pi, "inf": np.inf, "nan": np.nan, "NONE": NONE, "ALL": ALL, "share": share, "where": np.where,
    "exp": np.exp, "expm1": np.expm1, "log": np.log, "log10": np.log10, "sqrt": np.sqrt, "pow": np.power,
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "atan": np.arctan, "acos": np.arccos, "atan2": np.arctan2,
    "sind": sind, "cosd": cosd, "max": np.maximum, "min": np.minimum, "floor": np.floor,
    "Q": normal_tail, "Qinv": lambda p: -_special().ndtri(p), "Q2": bivariate_tail,
    "lowergamma": lambda a, x: _special().gamma(a) * _special().gammainc(a, x),
    "uppergamma": lambda a, x: _special().gamma(a) * _special().gammaincc(a, x),
    "interp": interp, "count": lambda samples: np.float64(len(samples)), "index": index,
    "item": lambda samples, i: samples.take(index(i) - 1, mode="clip"),
    "cell": lambda values, corner, offset: values[offset:].take(corner, mode="clip"),
    "run_integral": run_integral, "run_sum": run_sum, "run_root": run_root,
}  # fmt: skip
