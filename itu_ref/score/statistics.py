"""P.311's statistics of the testing variable, and whether one set of predictions beats another."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy.special import bdtr

from .. import p311
from ..core.notation.types import Array

SIGNIFICANCE = 0.05
# A draft that is no better wins at all of n stations by a chance of 2**-n. That is below 5 % from five on.
FEWEST_STATIONS = 5
_SAME = 1e-6  # two r.m.s. values that are closer than this are a tie


@dataclass(frozen=True)
class Statistics:
    """The testing variable over some rows, each weighted by its years. A positive `mean` is a prediction too high."""

    mean: float
    deviation: float
    rms: float


def testing_variable(predicted: Array, measured: Array) -> Array:
    return np.asarray(p311.testing_variable.raw(predicted=predicted, measured=measured))


def statistics(variable: Array, years: Array) -> Statistics:
    """The deviation divides by the years, not by one less, so that the r.m.s. squared is the mean square."""
    mean = float(np.average(variable, weights=years))
    deviation = float(np.sqrt(np.average((variable - mean) ** 2, weights=years)))
    return Statistics(mean, deviation, float(p311.rms_error.raw(mean=mean, deviation=deviation)))


class Outcome(StrEnum):
    """What the stations say of a draft."""

    BETTER = "better"
    WORSE = "worse"
    UNCLEAR = "unclear"
    UNCHANGED = "unchanged"
    TOO_FEW_STATIONS = "too_few_stations"


@dataclass(frozen=True)
class Comparison:
    """At how many stations a draft has the lower r.m.s., the higher, and the same.

    The rows of one station share their weather, so only stations count as independent trials, in a sign test.
    """

    better: int
    worse: int
    same: int

    @property
    def chance(self) -> float:
        """That of so uneven a split in this direction, if each station were the toss of a coin."""
        return float(bdtr(min(self.better, self.worse), self.better + self.worse, 0.5))

    @property
    def outcome(self) -> Outcome:
        if not self.better and not self.worse:
            return Outcome.UNCHANGED
        if self.better + self.worse < FEWEST_STATIONS:
            return Outcome.TOO_FEW_STATIONS
        if self.chance > SIGNIFICANCE:
            return Outcome.UNCLEAR
        return Outcome.BETTER if self.better > self.worse else Outcome.WORSE


def compare(published: Array, drafted: Array, years: Array, station: Array) -> Comparison:
    """The first two are the testing variable of each row."""
    gains = []
    for name in np.unique(station):
        rows = station == name
        gains.append(statistics(published[rows], years[rows]).rms - statistics(drafted[rows], years[rows]).rms)
    better = sum(1 for gain in gains if gain > _SAME)
    worse = sum(1 for gain in gains if gain < -_SAME)
    return Comparison(better, worse, len(gains) - better - worse)
