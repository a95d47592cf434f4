"""Sums, and the samples that they run over."""

import numpy as np

from ...notation.types import Mpf, Values
from .forms import Body, Forms, leading, mp


def in_numpy(f: Body, ndim: int, _: None, count: float) -> Values:
    index = leading(np.arange(1.0, count + 1), ndim)
    return np.broadcast_arrays(f(index), index)[0].sum(axis=0)


def in_mpmath(f: Body, ndim: int, _: None, count: Mpf) -> Mpf:
    return mp.fsum(f(mp.mpf(i)) for i in range(1, int(count) + 1))


FORMS = {
    "sum": Forms(in_numpy, in_mpmath),
    "count": Forms(lambda xs: np.float64(len(xs)), lambda xs: mp.mpf(len(xs)), len),
    "item": Forms(lambda xs, i: xs.take(np.asarray(i, np.intp) - 1, mode="clip"), lambda xs, i: xs[int(i) - 1]),
}
