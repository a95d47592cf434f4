"""What ITU publishes for P.2145, P.840-9 and P.676-13: each file's name, shape and plausible values."""

import re
from typing import NamedTuple

LEVELS = "0.01 0.02 0.03 0.05 0.1 0.2 0.3 0.5 1 2 3 5 10 20 30 50 60 70 80 90 95 99 100".split()  # noqa: SIM905
TAGS = [level.replace(".", "") for level in LEVELS]
PERIODS = ["year", *(f"month{month:02}" for month in range(1, 13))]
MAP_SHAPE = (721, 1441)


class Kind(NamedTuple):
    """`low` and `high` bound the values, so that a map under another's name, or in other units, is refused."""

    recommendation: str
    low: float
    high: float
    shape: tuple[int, int] = MAP_SHAPE


_QUANTITIES = {
    "P": Kind("P.2145", 300, 1150), "T": Kind("P.2145", 150, 350), "RHO": Kind("P.2145", 0, 60),
    "V": Kind("P.2145", 0, 150), "L": Kind("P.840", 0, 30),
}  # fmt: skip
KINDS = {
    **{f"{stem}_{tag}": kind for stem, kind in _QUANTITIES.items() for tag in [*TAGS, "mean"]},
    **{f"{stem}_std": kind._replace(low=0) for stem, kind in _QUANTITIES.items()},
    "PSCH": Kind("P.2145", 1, 30), "TSCH": Kind("P.2145", -50, 50), "VSCH": Kind("P.2145", 0, 100),
    "Z_ground": Kind("P.2145", -1, 9), "kV": Kind("P.2145", 0, 100), "lambdaV": Kind("P.2145", 0, 150),
    "mL": Kind("P.840", -30, 10), "sL": Kind("P.840", 0, 10), "PL": Kind("P.840", 0, 100),
    "R11010000020001TXTM": Kind("P.676", -1000, 1000, (700, 5)),
    "R11010000020002TXTM": Kind("P.676", -1000, 1000, (699, 5)),
}  # fmt: skip
_BY_FILE = {f"{name.lower()}.txt": name for name in KINDS}
_ANNUAL_ONLY = ("kV", "lambdaV", "mL", "sL", "PL", "R11010000020001TXTM", "R11010000020002TXTM")


def stem_of(file: str) -> str | None:
    return _BY_FILE.get(file.lower())


def period_of(stem: str, places: list[str]) -> str | None:
    """The files of each month have the year's names, so only the folders and archives round them can tell."""
    if stem in _ANNUAL_ONLY:
        return "year"
    for place in reversed(places):
        if found := re.search(r"(?i)month[ _-]?(0?[1-9]|1[0-2])(?!\d)", place):
            return PERIODS[int(found[1])]
        if re.search("(?i)annual", place):
            return "year"
        if found := re.search(r"(?i)part[ _-]?(0?[1-9]|1[0-4])(?!\d)", place):
            return PERIODS[(int(found[1]) - 1) % 13]
    return None


def name_of(stem: str, period: str = "year") -> str:
    return f"{KINDS[stem].recommendation}/{period}/{stem}"


def _statistics(stems: str, periods: list[str], others: str = "") -> list[str]:
    """The maps that our methods read. Monthly levels start at 0.1 %, and only cloud has one at 100 %."""
    names = []
    for period in periods:
        tags = TAGS[0 if period == "year" else 4 : None if stems == "L" else -1]
        files = [f"{stem}_{tag}" for stem in stems.split() for tag in [*tags, *["mean"] * (stem != "L")]]
        names += [name_of(stem, period) for stem in [*files, *others.split()]]
    return names


class Part(NamedTuple):
    title: str
    download: str
    allows: str
    names: list[str]


_SCALES = "PSCH TSCH VSCH Z_ground"
PARTS = [
    Part("P.676-13 coefficients", "R11010000020001TXTM.txt and R11010000020002TXTM.txt",
         "gas by Annex 2 of P.676-13, and the total of P.618-14", [name_of(stem) for stem in _ANNUAL_ONLY[-2:]]),
    Part("P.2145 annual", "P.2145 Part01", "gas from a site, and the total of P.618-14",
         _statistics("P T RHO V", ["year"], _SCALES)),
    Part("P.840-9 annual", "P.840 Part01", "cloud from a site, and the total of P.618-14", _statistics("L", ["year"])),
    Part("P.2145 monthly", "P.2145 Part02 to Part13", "gas with month=",
         _statistics("P T RHO V", PERIODS[1:], _SCALES)),
    Part("P.840-9 monthly", "P.840 Part02 to Part13", "cloud with month=", _statistics("L", PERIODS[1:])),
    Part("P.2145 Weibull", "P.2145 Part14", "p676.weibull_vapour_attenuation", [name_of("kV"), name_of("lambdaV")]),
    Part("P.840-9 log-normal", "P.840 Part14", "p840.lognormal_cloud_attenuation",
         [name_of(stem) for stem in ("mL", "sL", "PL")]),
]  # fmt: skip
