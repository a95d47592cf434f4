"""Fit a draft's new symbols to measurements, and try the fit on stations that it has not seen.

The fit makes P.311's overall r.m.s. least. Its score on the rows that it was fitted to flatters it, so it is made
again without each station in turn, and predicts that station. Each fit starts from the draft's own defaults: starting
from the full fit would let the station that is left out speak through a symbol that no other station constrains.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from ..core.errors import InputError
from ..core.notation.types import Array
from ..drafts import Draft
from .measurements import Measurements
from .statistics import testing_variable

Predict = Callable[[Measurements, Mapping[str, float]], Array]  # the draft's results, for values of its symbols
Progress = Callable[[int, int], None]

DIGITS = 6  # of a fitted value, in the draft that is written
_NO_VALUE = 100.0  # stands for the testing variable where trial values give no attenuation, to turn the search back
_DEPENDENT = 1e-5  # the least singular value of the scaled slopes, below which symbols only mimic one another


@dataclass(frozen=True)
class Fit:
    """The fitted `values`, in each symbol's own unit, and the `draft` that has them for its defaults.

    `spread` has the least and the greatest value of each among the fits that leave out one station. It is empty if
    there is only one station.
    """

    start: Mapping[str, float]
    values: Mapping[str, float]
    spread: Mapping[str, tuple[float, float]]
    draft: Draft


@dataclass(frozen=True)
class Solution:
    values: dict[str, float]
    slopes: Array  # of each row's residual by each symbol
    converged: bool

    def warnings(self) -> list[str]:
        found = []
        if not self.converged:
            found.append("The fit did not settle: give the draft defaults that are nearer, or fit fewer symbols.")
        lengths = np.linalg.norm(self.slopes, axis=0)
        if not lengths.all() or np.linalg.svd(self.slopes / lengths, compute_uv=False).min() < _DEPENDENT:
            found.append(f"These rows do not fix {' and '.join(self.values)}: other values fit them as well.")
        return found


def _residuals(predict: Predict, measurements: Measurements, values: Mapping[str, float]) -> Array:
    """Their sum of squares is the overall r.m.s. squared."""
    predicted = predict(measurements, values)
    has_value = np.isfinite(predicted) & (predicted > 0)
    variable = np.full(len(predicted), _NO_VALUE)
    variable[has_value] = testing_variable(predicted[has_value], measurements.attenuation[has_value])
    return variable * np.sqrt(measurements.years / measurements.years.sum())


def check_each_counts(predict: Predict, measurements: Measurements, start: Mapping[str, float]) -> None:
    """Refuse a symbol on which no row depends: its default would come back as if it had been fitted."""
    if len(measurements.rows) < len(start):
        raise InputError(f"{len(start)} symbols cannot be fitted to {len(measurements.rows)} row(s).")
    # Off the defaults too, since a factor that starts at 0 hides the symbols that it multiplies.
    nudged = {name: value * 1.01 or 0.01 for name, value in start.items()}
    there = predict(measurements, nudged)
    for name, value in start.items():
        if np.array_equal(there, predict(measurements, nudged | {name: value}), equal_nan=True):
            raise InputError(
                f"No measured link depends on {name} near {value:g}, so it cannot be fitted to them. "
                "Bring links on which it acts, or start it from another default."
            )


def solve(predict: Predict, measurements: Measurements, start: Mapping[str, float]) -> Solution:
    # The search counts in half of each starting value. So 1e-8 and 1e3 are searched alike, and its first step, which
    # is of length 1, does not land on 0.
    origin = np.array(list(start.values()))
    sizes = np.where(origin == 0, 1, abs(origin)) / 2

    def named(scaled: Array) -> dict[str, float]:
        return dict(zip(start, (origin + scaled * sizes).tolist(), strict=True))

    def residuals(scaled: Array) -> Array:
        return _residuals(predict, measurements, named(scaled))

    found = least_squares(residuals, np.zeros(len(start)), gtol=1e-12, xtol=1e-10, ftol=1e-12)
    values = {name: float(f"{value:.{DIGITS}g}") for name, value in named(found.x).items()}
    return Solution(values, found.jac, found.success)


def leave_one_out(
    predict: Predict, measurements: Measurements, start: Mapping[str, float], progress: Progress | None
) -> tuple[Array, dict[str, tuple[float, float]]]:
    """Each row as a fit to the other stations predicts it, and the ends of each symbol's values in those fits."""
    predicted, fits = np.empty(len(measurements.rows)), []
    stations = np.unique(measurements.station)
    for done, station in enumerate(stations, 1):
        left_out = measurements.station == station
        fits.append(solve(predict, measurements.select(~left_out), start).values)
        predicted[left_out] = predict(measurements.select(left_out), fits[-1])
        if progress:
            progress(done, len(stations))
    return predicted, {name: (min(fit[name] for fit in fits), max(fit[name] for fit in fits)) for name in start}
