"""What ITU publishes for P.2145, P.840-9, P.676-13 and P.834-9: each file's name, shape and plausible values.

A file goes by its stem, such as `V_5`. ITU gives a month's files the same names as the year's, so a stored map's full
name also has its period: `P.2145/month03/V_5`.
"""

import re
from typing import Literal, NamedTuple

# The percentages of time that have a map. A file's tag is its level without the point.
LEVELS = "0.01 0.02 0.03 0.05 0.1 0.2 0.3 0.5 1 2 3 5 10 20 30 50 60 70 80 90 95 99 100".split()  # noqa: SIM905
TAGS = [level.replace(".", "") for level in LEVELS]
YEAR = "year"
MONTHS = [f"month{month:02}" for month in range(1, 13)]
PERIODS = [YEAR, *MONTHS]
MAP_SHAPE = (721, 1441)
SEASONAL_SHAPE = (121, 241)

# Where a person can fetch each Recommendation's files by hand.
PAGES = {
    "P.676": "https://www.itu.int/oth/R1101000002/en",
    "P.2145": "https://www.itu.int/rec/R-REC-P.2145/en",
    "P.840": "https://www.itu.int/rec/R-REC-P.840/en",
    "P.834": "https://www.itu.int/rec/R-REC-P.834/en",
}


class Kind(NamedTuple):
    """What a file must hold. Its values are bounded, so that a map under another's name or in other units is refused.

    A "grid" has a line for each latitude. A "curves" file has a line for each frequency, which is its first column.
    A "nodes" file has a line for each node of a grid, with the latitude and the longitude first.
    """

    recommendation: str
    low: float
    high: float
    shape: tuple[int, int] = MAP_SHAPE
    layout: Literal["grid", "curves", "nodes"] = "grid"
    has_months: bool = False
    may_have_gaps: bool = True
    suffix: str = ".txt"


def _statistics_of(quantity: str, recommendation: str, low: float, high: float) -> dict[str, Kind]:
    kind = Kind(recommendation, low, high, has_months=True)
    return {f"{quantity}_{tag}": kind for tag in [*TAGS, "mean"]} | {f"{quantity}_std": kind._replace(low=0)}


def _seasonal_grid(low: float, high: float) -> Kind:
    return Kind("P.834", low, high, SEASONAL_SHAPE, may_have_gaps=False, suffix=".dat")


def _seasons_of(quantity: str, low: float, high: float, greatest_amplitude: float) -> dict[str, Kind]:
    """P.834 gives a quantity as its mean, its seasonal amplitude and the day of its minimum."""
    return {
        f"{quantity}_gd_a1": _seasonal_grid(low, high),
        f"{quantity}_gd_a2": _seasonal_grid(0, greatest_amplitude),
        f"{quantity}_gd_a3": _seasonal_grid(0, 366),
    }


GAS_COEFFICIENTS = ("R11010000020001TXTM", "R11010000020002TXTM")
MAPPING_COEFFICIENTS = "p834_mf_coeff_v1"
KINDS = {
    **_statistics_of("P", "P.2145", 300, 1150),
    **_statistics_of("T", "P.2145", 150, 350),
    **_statistics_of("RHO", "P.2145", 0, 60),
    **_statistics_of("V", "P.2145", 0, 150),
    "PSCH": Kind("P.2145", 1, 30, has_months=True),
    "TSCH": Kind("P.2145", -50, 50, has_months=True),
    "VSCH": Kind("P.2145", 0, 100, has_months=True),
    "Z_ground": Kind("P.2145", -1, 9, has_months=True),
    "kV": Kind("P.2145", 0, 100),
    "lambdaV": Kind("P.2145", 0, 150),
    **_statistics_of("L", "P.840", 0, 30),
    "mL": Kind("P.840", -30, 10),
    "sL": Kind("P.840", 0, 10),
    "PL": Kind("P.840", 0, 100),
    "R11010000020001TXTM": Kind("P.676", -1000, 1000, (700, 5), "curves", may_have_gaps=False),
    "R11010000020002TXTM": Kind("P.676", -1000, 1000, (699, 5), "curves", may_have_gaps=False),
    **_seasons_of("pres", 300, 1150, greatest_amplitude=50),
    **_seasons_of("vapr", 0, 60, greatest_amplitude=30),
    **_seasons_of("tmpm", 150, 350, greatest_amplitude=50),
    **_seasons_of("lamd", 0, 10, greatest_amplitude=5),
    **_seasons_of("alfm", 0, 10, greatest_amplitude=5),
    "hreflev": _seasonal_grid(-1000, 9000),
    MAPPING_COEFFICIENTS: Kind("P.834", -5, 5, (2592, 12), "nodes", may_have_gaps=False),
}
_STEMS_BY_FILE = {f"{stem}{kind.suffix}".lower(): stem for stem, kind in KINDS.items()}


def stem_of(file: str) -> str | None:
    """The stem of one of ITU's files, whatever its case; None for any other file."""
    return _STEMS_BY_FILE.get(file.lower())


def period_of(stem: str, places: list[str]) -> str | None:
    """Whether a file is of the year or of a month. Only the folders and archives round it tell, the nearest first."""
    if not KINDS[stem].has_months:
        return YEAR
    for place in reversed(places):
        if found := re.search(r"(?i)month[ _-]?(?P<month>0?[1-9]|1[0-2])(?!\d)", place):
            return PERIODS[int(found["month"])]
        if re.search("(?i)annual", place):
            return YEAR
        if found := re.search(r"(?i)part[ _-]?(?P<part>0?[1-9]|1[0-4])(?!\d)", place):
            part = int(found["part"])
            return YEAR if part in (1, 14) else PERIODS[part - 1]  # Part02 is January
    return None


def name_of(stem: str, period: str = YEAR) -> str:
    """The name under which a map is stored."""
    return f"{KINDS[stem].recommendation}/{period}/{stem}"
