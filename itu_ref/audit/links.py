"""Realistic links, on which a finding's effect is measured.

Each of 24 cities meets the usual frequencies, percentages and antennas in a mixed but fixed order, so that the same
480 links come out in every run. A method takes from this pool the columns whose headings are those of its arguments.
"""

import re
from collections.abc import Mapping

import numpy as np

from ..core.notation.symbols import Meaning
from ..core.notation.types import Array, Given, Mask
from ..core.records import Record
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.sampling import Cases
from . import climates

COUNT = 480
DEEPEST_FADE = 40  # dB; no link survives more
LOWEST_ELEVATION = 10  # degrees

SITE_COLUMNS, SITES = climates.COLUMNS, climates.CITIES.values
RADIO = {
    "frequency [GHz]": (12, 20, 30, 40), "p [%]": (1, 0.1, 0.01),
    "apparent_elevation [deg]": (2, 5, 10, 30, 60), "diameter [m]": (0.6, 1.2, 2.4, 9),
    "from_frequency [GHz]": (12, 20), "to_frequency [GHz]": (20, 30), "attenuation [dB]": (1, 3, 6, 10),
    "probability [1]": (0.01, 0.1, 0.5), "gas_attenuation [dB]": (0.3, 0.6, 1.2), "cloud_attenuation [dB]": (0.1, 0.5),
}  # fmt: skip
OPTICAL = {
    "wavelength [um]": (0.85, 1.064, 1.55), "elevation [deg]": (20, 30, 45, 60, 90), "diameter [m]": (0.1, 0.3, 0.5, 1),
    "antenna_height [m]": (2, 5.5, 15, 30), "temperature [degC]": (-20, -5, 5, 15, 25, 35),
}  # fmt: skip
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31)
_OPTICAL_ARGUMENTS = {"wavelength", "ground_cn2", "radiance", "coherence_length"}


def is_optical(record: Record) -> bool:
    return not _OPTICAL_ARGUMENTS.isdisjoint(record.inputs)


def _fractions(prime: int) -> Array:
    """A number from 0 to 1 for each link. Those of different primes are evenly spread and unrelated."""
    return np.arange(COUNT) * np.sqrt(prime) % 1


def mixed(values: tuple[float, ...], prime: int) -> Array:
    """One of the values for each link."""
    return np.array(values, dtype=float)[(_fractions(prime) * len(values)).astype(int)]


def pool(record: Record) -> Cases:
    """Every column of the links, by heading."""
    city = np.arange(COUNT) % len(SITES)
    columns: Cases = dict(zip(SITE_COLUMNS, SITES[city].T, strict=True))
    # A radio link points at a geostationary satellite, anywhere along the arc that its city sees.
    arc = climates.CITIES.highest_elevation[city] - LOWEST_ELEVATION
    columns["elevation [deg]"] = np.round(LOWEST_ELEVATION + arc * _fractions(37))
    usual = OPTICAL if is_optical(record) else RADIO
    for prime, (heading, values) in zip(_PRIMES, usual.items(), strict=False):
        columns[heading] = mixed(values, prime)
    return columns


def heading_of(meaning: Meaning) -> str:
    """The column of the pool for an argument. The two sites of a pair, such as latitude_1 and _2, share one."""
    return re.sub(r"_[12] ", " ", meaning.heading)


def holding(plan: Plan, cases: Cases, held: Mapping[str, Given]) -> Cases:
    return cases | {name: np.full(sampling.size(plan, cases), value) for name, value in held.items()}


def survivable(record: Record, values: Array) -> Mask:
    """Where a result is one that a link can meet. What a formula does at a fade of 300 dB is no evidence against it."""
    meaning = record.output.meaning
    if meaning.unit_text == "dB" and not meaning.is_isolation:
        return np.isfinite(values) & (values <= DEEPEST_FADE)
    return np.isfinite(values)


def usable(plan: Plan, cases: Cases) -> np.ndarray:
    """The positions of the cases that are in range, and that a link would survive."""
    values, inside = np.atleast_1d(*sampling.survey(plan, cases))
    return np.flatnonzero(inside & survivable(plan.record, values))


def realistic(plan: Plan, held: Mapping[str, Given]) -> tuple[Cases, Cases]:
    """The links that a method covers, as its cases and as the pool's columns.

    An argument that the pool lacks keeps its default, or else spreads over its typical values.
    """
    columns, spread = pool(plan.record), sampling.candidates(plan, COUNT)
    cases = dict(spread)
    for meaning in (v.meaning for v in plan.given if not v.meaning.axis):
        if heading_of(meaning) in columns:
            cases[meaning.argument] = columns[heading_of(meaning)]
        elif meaning.default is not None:
            default = meaning.default if meaning.choices else float(meaning.default)
            cases[meaning.argument] = np.full(COUNT, default)
    kept = usable(plan, holding(plan, cases, held))
    if len(kept) < COUNT / 20 and "elevation" in cases:  # a method for low angles
        cases["elevation"] = spread["elevation"]
        kept = usable(plan, holding(plan, cases, held))
    kept_columns = {heading: column[kept] for heading, column in columns.items()}
    return sampling.select(plan, holding(plan, cases, held), kept), kept_columns
