"""How ITU groups its files into downloads, and what each group lets the package compute."""

from typing import NamedTuple

from .published import GAS_COEFFICIENTS, KINDS, LEVELS, MONTHS, TAGS, YEAR, name_of

_RECOMMENDATIONS = "https://www.itu.int/dms_pubrec/itu-r/rec/p/"
_OTHER_FILES = "https://www.itu.int/dms_pub/itu-r/oth/11/01/"
_DATES = {"P.2145": "202208", "P.840": "202308"}


class Download(NamedTuple):
    """One file on ITU's site. The addresses are those that other programs use; we have not tried them."""

    title: str
    recommendation: str
    folder: str  # its address, less the file's name
    files: tuple[str, ...]  # its names, to be tried in this order
    names: list[str]  # the maps in it that our methods read


def _tags(period: str, highest: float) -> list[str]:
    lowest = 0.01 if period == YEAR else 0.1
    return [tag for tag, level in zip(TAGS, LEVELS, strict=True) if lowest <= float(level) <= highest]


def _air(period: str) -> list[str]:
    stems = [f"{quantity}_{tag}" for quantity in ("P", "T", "RHO", "V") for tag in [*_tags(period, 99), "mean"]]
    return [name_of(stem, period) for stem in [*stems, "PSCH", "TSCH", "VSCH", "Z_ground"]]


def _cloud(period: str) -> list[str]:
    return [name_of(f"L_{tag}", period) for tag in _tags(period, 100)]


def _archive(recommendation: str, part: int, names: list[str]) -> Download:
    # The I, for "in force", becomes S once a later edition supersedes this one.
    files = tuple(
        f"R-REC-{recommendation}Part{part:02}-0-{_DATES[recommendation]}-{state}!!ZIP-E.zip" for state in "IS"
    )
    return Download(f"{recommendation} Part{part:02}", recommendation, _RECOMMENDATIONS, files, names)


_COEFFICIENTS = [
    Download(f"P.676-13 Part {part}", "P.676", _OTHER_FILES, (f"{stem}.txt",), [name_of(stem)])
    for part, stem in enumerate(GAS_COEFFICIENTS, 1)
]
_AIR = _archive("P.2145", 1, _air(YEAR))
_CLOUD = _archive("P.840", 1, _cloud(YEAR))
_WEIBULL = _archive("P.2145", 14, [name_of("kV"), name_of("lambdaV")])
_LOGNORMAL = _archive("P.840", 14, [name_of("mL"), name_of("sL"), name_of("PL")])

ANNUAL = [*_COEFFICIENTS, _AIR, _CLOUD, _WEIBULL, _LOGNORMAL]
MONTHLY = {
    month: [_archive("P.2145", month + 1, _air(period)), _archive("P.840", month + 1, _cloud(period))]
    for month, period in enumerate(MONTHS, 1)
}


class Part(NamedTuple):
    """A line of `itu-ref maps`."""

    title: str
    download: str
    allows: str
    names: list[str]


PARTS = [
    Part("P.676-13 coefficients", "R11010000020001TXTM.txt and R11010000020002TXTM.txt",
         "gas by Annex 2 of P.676-13, and the total of P.618-14", [name_of(stem) for stem in GAS_COEFFICIENTS]),
    Part("P.2145 annual", _AIR.title, "gas from a site, and the total of P.618-14", _AIR.names),
    Part("P.840-9 annual", _CLOUD.title, "cloud from a site, and the total of P.618-14", _CLOUD.names),
    Part("P.2145 monthly", "P.2145 Part02 to Part13", "gas with month=",
         [name for month in MONTHS for name in _air(month)]),
    Part("P.840-9 monthly", "P.840 Part02 to Part13", "cloud with month=",
         [name for month in MONTHS for name in _cloud(month)]),
    Part("P.2145 Weibull", _WEIBULL.title, "p676.weibull_vapour_attenuation", _WEIBULL.names),
    Part("P.840-9 log-normal", _LOGNORMAL.title, "p840.lognormal_cloud_attenuation", _LOGNORMAL.names),
    Part("P.834-9 seasons", "P.834's data files, by hand", "p834.seasonal_excess_path_length",
         [name_of(stem) for stem, kind in KINDS.items() if kind.recommendation == "P.834"]),
]  # fmt: skip
