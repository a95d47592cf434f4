"""Sums, and the samples that they run over."""

import numpy as np

from ...notation.types import Mpf, Values
from .forms import BLOCK, Body, Forms, leading, mp


def in_numpy(f: Body, ndim: int, _: None, count: Values) -> Values:
    """The terms go in as many at a time as fit the cache. The first shows how large each is."""
    longest = np.fmax.reduce(np.ravel(count), initial=0)  # fmax passes over NaN
    indices = leading(np.arange(1.0, longest + 1), ndim)
    total, start, step = 0.0, 0, 1
    while start < longest:
        index = indices[start : start + step]
        terms = f(index)
        if np.ndim(terms) < index.ndim or len(terms) < len(index):  # no branch that was taken has the index
            terms = np.broadcast_arrays(terms, index)[0]
        if np.ndim(count):  # each element has its own number of terms
            terms = np.where(index <= count, terms, 0)
        total = total + terms.sum(axis=0)
        start, step = start + step, max(BLOCK // np.size(total), 1)
    return total


def in_mpmath(f: Body, ndim: int, _: None, count: Mpf) -> Mpf:
    if mp.isnan(count):
        return count
    return mp.fsum(f(mp.mpf(i)) for i in range(1, int(count) + 1))


FORMS = {
    "sum": Forms(in_numpy, in_mpmath),
    "count": Forms(lambda xs: np.float64(len(xs)), lambda xs: mp.mpf(len(xs)), len),
    "item": Forms(lambda xs, i: xs.take(np.asarray(i, np.intp) - 1, mode="clip"), lambda xs, i: xs[int(i) - 1]),
}
