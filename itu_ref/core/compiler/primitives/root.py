"""The root of a function between two ends."""

import numpy as np

from ...errors import PrecisionError
from ...notation.types import Mpf, Values
from .forms import Body, Forms, mp, tolerance


def in_numpy(f: Body, ndim: int, _: None, low: Values, high: Values) -> Values:
    """Chandrupatla's bracketed search, on every element at once. NaN where the sign does not change."""
    a, b = np.float64(0) + low, np.float64(0) + high
    a, b, fa, fb = np.broadcast_arrays(a, b, f(a), f(b))
    floor = 1e-19 * abs(b - a)
    root = np.where(fa == 0, a, np.where(fb == 0, b, np.nan))
    active = np.sign(fa) * np.sign(fb) < 0
    t: Values = 0.5
    for _step in range(200):
        if not active.any():
            break
        x = np.where(active, a + t * (b - a), a)
        fx = f(x)
        # Now a is the newest point, b the end with the other sign, and c the point that was dropped.
        same = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        best = np.where(abs(fa) < abs(fb), a, b)
        least = (2.3e-16 * abs(best) + floor) / abs(b - a)
        root = np.where(active, np.where(np.isnan(fa), np.nan, best), root)
        active = active & (least < 0.5) & (abs(fa) > 0)
        # The next point is a fraction t from a to b: by an inverse parabola where that is safe, or else half.
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        parabola = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        t = np.clip(np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), parabola, 0.5), least, 1 - least)
    return root[()]


def in_mpmath(f: Body, ndim: int, _: None, a: Mpf, b: Mpf) -> Mpf:
    """Ridders' bracketed method. NaN where the sign does not change."""
    fa, fb = f(a), f(b)
    if fa == 0 or fb == 0:
        return a if fa == 0 else b
    if not fa * fb < 0:
        return mp.nan
    floor, last = mp.eps * abs(b - a), mp.inf
    for _step in range(4 * mp.prec):
        middle = (a + b) / 2
        fm = f(middle)
        x = middle + (middle - a) * mp.sign(fa - fb) * fm / mp.sqrt(fm * fm - fa * fb)
        fx = f(x)
        if mp.isnan(fx) or fx == 0 or abs(x - last) <= tolerance() * abs(x) + floor:
            return x + 0 * fx
        if fx * fm < 0:
            a, fa, b, fb = middle, fm, x, fx
        elif fx * fa < 0:
            b, fb = x, fx
        else:
            a, fa = x, fx
        last = x
    raise PrecisionError("a root search does not converge to the digits asked for")


FORMS = {"root": Forms(in_numpy, in_mpmath)}
