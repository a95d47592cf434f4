"""Interpolation between samples, continued beyond them. Either axis may be logarithmic."""

from bisect import bisect_right

import numpy as np

from ...notation.types import Values
from .forms import Forms, Function, mp, real


def _between(log: Function, i: Values, x: Values, xs: Values, ys: Values, log_x: float, log_y: float) -> Values:
    if len(xs) == 1:
        return ys[0] + 0 * x
    x0, x1, y0, y1 = xs[i], xs[i + 1], ys[i], ys[i + 1]
    t = log(x / x0) / log(x1 / x0) if log_x else (x - x0) / (x1 - x0)
    return y0 * (y1 / y0) ** t if log_y else (1 - t) * y0 + t * y1


def _segment(x: Values, xs: Values) -> Values:
    return np.clip(np.searchsorted(xs, x, side="right") - 1, 0, len(xs) - 2)


def in_numpy(x: Values, xs: Values, *rest: Values) -> Values:
    return _between(np.log, _segment(x, xs), x, xs, *rest)


def in_mpmath(x: Values, xs: Values, *rest: Values) -> Values:
    return _between(mp.log, min(max(bisect_right(xs, x) - 1, 0), len(xs) - 2), x, xs, *rest)


def slope(x: Values, xs: Values, ys: Values, log_x: float, log_y: float) -> Values:
    if len(xs) == 1:
        return 0 * x
    i = _segment(x, xs)
    rise = in_numpy(x, xs, ys, log_x, log_y) * np.log(ys[i + 1] / ys[i]) if log_y else ys[i + 1] - ys[i]
    return rise / (x * np.log(xs[i + 1] / xs[i]) if log_x else xs[i + 1] - xs[i])


FORMS = {"interp": Forms(in_numpy, real(in_mpmath)), "interp_slope": Forms(slope, None)}
