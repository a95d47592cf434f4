"""Realistic links, on which a finding's effect is measured."""

from collections.abc import Mapping

import numpy as np

from ..core.notation.types import Given
from ..core.records import Record
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.sampling import Cases

COUNT = 480
DEEPEST_FADE = 40  # dB; no link survives more

# Cities of every climate, with rounded values from the maps of P.1511, P.839, P.837 and P.453.
SITE_COLUMNS = (
    "latitude [deg]", "longitude [deg]", "station_height [km]", "rain_height [km]", "rain_rate [mm/h]",
    "rain_probability [%]", "wet_refractivity [N-units]",
)  # fmt: skip
_SITES = """
    London         51.51    -0.13   0.03  2.45   26.4  5.34   50.4
    Madrid         40.42    -3.70   0.65  3.01   25.3  3.73   44.4
    Rome           41.90    12.50   0.04  3.05   33.9  5.27   61.2
    Stockholm      59.33    18.07   0.03  2.15   23.2  4.96   38.4
    Tromso         69.65    18.96   0.17  1.80   20.1  9.82   31.0
    Moscow         55.76    37.62   0.15  2.74   27.0  4.88   34.9
    Cairo          30.04    31.24   0.04  3.39    5.6  0.11   62.5
    Lagos           6.52     3.38   0.01  4.87   83.3  3.22  130.1
    Nairobi        -1.29    36.82   1.69  4.94   46.0  3.08   69.0
    Johannesburg  -26.20    28.05   1.72  4.53   42.1  2.50   52.6
    Delhi          28.61    77.21   0.23  5.28   61.8  0.98   75.4
    Singapore       1.35   103.82   0.03  4.97  100.0  4.31  132.0
    Beijing        39.90   116.41   0.05  4.11   46.2  1.82   32.6
    Tokyo          35.68   139.69   0.04  4.22   55.9  7.26   58.3
    Sydney        -33.87   151.21   0.03  3.42   46.9  4.71   67.2
    Darwin        -12.46   130.84   0.01  5.07   93.9  2.69  115.8
    Anchorage      61.22  -149.90   0.02  2.60   17.4  3.92   29.5
    Denver         39.74  -104.99   1.61  4.33   21.6  2.38   26.0
    Washington     38.91   -77.04   0.04  3.96   44.7  6.82   51.7
    Miami          25.76   -80.19   0.01  4.57   78.2  2.88  113.5
    Mexico         19.43   -99.13   2.23  4.84   37.7  3.29   51.3
    Bogota          4.71   -74.07   2.62  4.79   47.0  4.06   81.6
    Rio           -22.91   -43.17   0.02  4.62   66.7  2.87  103.6
    Santiago      -33.45   -70.67   0.54  3.87   12.7  3.42   30.1
"""
SITES = np.array([line.split()[1:] for line in _SITES.strip().splitlines()], dtype=float)
RADIO = {
    "frequency [GHz]": (12, 20, 30, 40), "p [%]": (1, 0.1, 0.01), "elevation [deg]": (10, 20, 30, 45, 60),
    "apparent_elevation [deg]": (2, 5, 10, 30, 60), "diameter [m]": (0.6, 1.2, 2.4, 9),
    "from_frequency [GHz]": (12, 20), "to_frequency [GHz]": (20, 30), "attenuation [dB]": (1, 3, 6, 10),
    "probability [1]": (0.01, 0.1, 0.5), "gas_attenuation [dB]": (0.3, 0.6, 1.2), "cloud_attenuation [dB]": (0.1, 0.5),
}  # fmt: skip
OPTICAL = {
    "wavelength [um]": (0.85, 1.064, 1.55), "elevation [deg]": (20, 30, 45, 60, 90), "diameter [m]": (0.1, 0.3, 0.5, 1),
    "antenna_height [m]": (2, 5.5, 15, 30), "temperature [degC]": (-20, -5, 5, 15, 25, 35),
}  # fmt: skip


def is_optical(record: Record) -> bool:
    return bool({"wavelength", "ground_cn2", "radiance", "coherence_length"} & record.inputs.keys())


def pool(record: Record) -> Cases:
    """Every column of the links, by heading. Each site meets the usual values in a mixed, fixed order."""
    index = np.arange(COUNT)
    columns: Cases = dict(zip(SITE_COLUMNS, SITES[index % len(SITES)].T, strict=True))
    usual = OPTICAL if is_optical(record) else RADIO
    for prime, (heading, values) in zip((2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31), usual.items(), strict=False):
        columns[heading] = np.array(values, dtype=float)[(index * np.sqrt(prime) % 1 * len(values)).astype(int)]
    return columns


def holding(plan: Plan, cases: Cases, held: Mapping[str, Given]) -> Cases:
    return cases | {name: np.full(sampling.size(plan, cases), value) for name, value in held.items()}


def usable(plan: Plan, cases: Cases) -> np.ndarray:
    """The positions of the cases that are in range, and that a link would survive."""
    values, inside = np.atleast_1d(*sampling.survey(plan, cases))
    is_fade = plan.record.output.meaning.unit_text == "dB" and "discrimination" not in plan.record.id
    return np.flatnonzero(inside & np.isfinite(values) & ~(is_fade & (values > DEEPEST_FADE)))


def realistic(plan: Plan, held: Mapping[str, Given]) -> tuple[Cases, Cases]:
    """The links that a method covers, as its cases and as the pool's columns.

    An argument that the pool lacks keeps its default, or else spreads over its typical values.
    """
    columns, spread = pool(plan.record), sampling.candidates(plan, COUNT)
    cases = dict(spread)
    for meaning in (v.meaning for v in plan.given if not v.meaning.axis):
        heading = meaning.heading.replace("_1 ", " ").replace("_2 ", " ")
        if heading in columns:
            cases[meaning.argument] = columns[heading]
        elif meaning.default is not None:
            cases[meaning.argument] = np.full(COUNT, meaning.default if meaning.choices else float(meaning.default))
    kept = usable(plan, holding(plan, cases, held))
    if len(kept) < COUNT / 20 and "elevation" in cases:  # a method for low angles
        cases["elevation"] = spread["elevation"]
        kept = usable(plan, holding(plan, cases, held))
    return sampling.select(plan, holding(plan, cases, held), kept), {name: c[kept] for name, c in columns.items()}
