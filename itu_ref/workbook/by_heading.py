"""Any revision of the workbook: find a sheet's topic by its name, and its columns by their headings."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .. import catalog
from ..core.claims import value
from ..core.errors import InputError
from .sheet import COLUMNS, Sheet, is_number

# How a column's two heading rows begin, when joined, in small letters and without spaces.
_HEADINGS = {
    "latitude": r"lat",
    "longitude": r"lon",
    "station_height": r"hs(?!\(m\))",
    "height_in_metres": r"hs\(m\)",
    "frequency": r"f(\(ghz\))?$",
    "elevation": r"elevation",
    "tilt": r"polari[sz]ationtilt",
    "p": r"p(\(%\))?$|percentageoftime",
    "rain_height": r"hr",
    "slant_path": r"ls",
    "rain_rate": r"r0[,.]01",
    "rain_probability": r"p0",
    "diameter": r"antennadiam",
    "efficiency": r"ant\.?efficiency",
    "wet_refractivity": r"nwet",
    "separation": r"d\(km\)$",
    "baseline_angle": r"baseline",
    "attenuation": r"a\((p|db)\)|att\.threshold",
    "duration": r"duration",
    "liquid_water": r"l(red)?\(p\)",
    "rain_attenuation": r"ar\(p\)",
    "scintillation_fade": r"as\(p\)",
    "gas_attenuation": r"ag\(1%\)",
    "cloud_attenuation": r"ac\(1%\)",
}


class Topic(NamedTuple):
    """What a kind of sheet holds."""

    method: str
    columns: str  # the keys in _HEADINGS of its inputs
    result: str  # how the heading of its result begins

    @property
    def reads_maps(self) -> bool:
        return "longitude" in self.columns.split()


_SITE = "latitude longitude"
# By the Recommendation's number, and the letters of the rest of the sheet's name.
_TOPICS = {
    "453 nwet": Topic("p453.median_wet_refractivity", _SITE, r"nwet"),
    "836 wv": Topic("p836.vapour_density", f"{_SITE} p height_in_metres", r"ρ\(p\).*year"),
    "837 rp": Topic("p837.rain_probability", _SITE, r"p0annual"),
    "838 spatt": Topic("p838.specific_attenuation", "frequency rain_rate elevation tilt", r"gr"),
    "839 rainheight": Topic("p839.rain_height", _SITE, r"hr"),
    "840 aclouds": Topic("p840.cloud_attenuation", "frequency elevation liquid_water", r"ac"),
    "840 lred": Topic("p840.liquid_water", f"{_SITE} p", r"lred.*year"),
    "618 arain": Topic(
        "p618.rain_attenuation", "latitude station_height frequency elevation tilt p rain_height rain_rate", r"ap"
    ),
    "618 pofa": Topic(
        "p618.rain_attenuation_probability", "station_height elevation rain_probability slant_path", r"p\(a>0"
    ),
    "618 sdgain": Topic("p618.diversity_gain", "separation attenuation frequency elevation baseline_angle", r"g\(db\)"),
    "618 ascint": Topic("p618.scintillation_fade", "frequency elevation diameter efficiency p wet_refractivity", r"as"),
    "618 atttot": Topic(
        "p618.total_attenuation", "p gas_attenuation cloud_attenuation rain_attenuation scintillation_fade", r"at\(p\)"
    ),
    "618 xpd": Topic("p618.cross_polarization_discrimination", "attenuation frequency elevation p tilt", r"xpd\(p\)"),
    "676 agas": Topic("p676.gas_attenuation", f"{_SITE} station_height p elevation frequency", r"a_gas"),
    "1623 fadedur": Topic("p1623.fade_count", "duration attenuation elevation frequency p", r"n$"),
}


class Layout(NamedTuple):
    """How to read one sheet by its headings."""

    topic: Topic
    edition: int

    def check(self, sheet: Sheet, _book: object) -> None:
        """Compare the result of each block that has the topic's columns."""
        method = catalog.lookup(self.topic.method)
        if self.edition not in method.editions:
            raise InputError(f"{method.id} is not here in edition {self.edition}")
        patterns = {name: _HEADINGS[name] for name in self.topic.columns.split()} | {"result": self.topic.result}
        for block in _blocks(sheet):
            columns = block.find(patterns)
            if len(columns) < len(patterns):
                continue
            rows = [row for row in block.rows if all(is_number(sheet.cell(c, row)) for c in columns.values())]
            result = columns.pop("result")
            ours = value(method, **_as_arguments(sheet.read(rows, **columns)), edition=self.edition)
            sheet.compare(rows, result, method.id, ours, is_result=True)
        if not sheet.comparisons:
            raise InputError(f"no block has headings for {', '.join(patterns)}")
        sheet.notes.append(f"Read by its headings, as edition {self.edition}; only the results are checked.")


def layout_of(name: str) -> Layout | None:
    """For a name such as `P618-13 A_Rain`: what the sheet holds, and the edition."""
    match = re.fullmatch(r"\s*P\.?\s?(?P<number>\d+)-(?P<edition>\d+)\s+(?P<subject>.*)", name)
    if not match:
        return None
    subject = re.sub("[^a-z]", "", match["subject"].lower())
    topic = _TOPICS.get(f"{match['number']} {subject}")
    return Layout(topic, int(match["edition"])) if topic else None


class Block(NamedTuple):
    """A run of rows of numbers, with the heading above each column."""

    headings: dict[str, str]
    rows: list[int]

    def find(self, patterns: dict[str, str]) -> dict[str, str]:
        """The leftmost column that each pattern fits, if any does."""
        found: dict[str, str] = {}
        for column, heading in self.headings.items():
            for name, pattern in patterns.items():
                if re.match(pattern, heading):
                    found.setdefault(name, column)
        return found


def _blocks(sheet: Sheet) -> Iterator[Block]:
    filled = {row for row, line in enumerate(sheet.cells, 1) if len(list(filter(is_number, line))) >= 3}
    width = max(map(len, sheet.cells), default=0)
    for first in sorted(filled):
        if first - 1 in filled or first <= 2:
            continue
        last = first
        while last + 1 in filled:
            last += 1
        headings = {column: _heading(sheet, column, first) for column in COLUMNS[:width]}
        yield Block(headings, list(range(first, last + 1)))


def _heading(sheet: Sheet, column: str, first_row: int) -> str:
    text = "".join(str(sheet.cell(column, row) or "") for row in (first_row - 2, first_row - 1))
    return "".join(text.lower().split())


def _as_arguments(columns: dict[str, Any]) -> dict[str, Any]:
    """Turn the two columns that are no arguments of ours into ones that are."""
    given = dict(columns)
    if "height_in_metres" in given:
        given["station_height"] = given.pop("height_in_metres") / 1000
    if "slant_path" in given:
        rise = given.pop("slant_path") * np.sin(np.radians(given["elevation"]))
        given["rain_height"] = given["station_height"] + rise
    return given
