"""Any revision of the workbook: find a sheet's topic by its name, and its columns by their headings."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .. import catalog
from ..core.claims import value
from ..core.errors import InputError
from .sheet import Sheet, letters

# What a column's two heading rows look like, in small letters and without spaces.
_HEADINGS = {
    "latitude": r"lat", "longitude": r"lon", "station_height": r"hs(?!\(m\))", "frequency": r"f(\(ghz\))?$",
    "elevation": r"elevation", "tilt": r"polari[sz]ationtilt", "p": r"p(\(%\))?$", "rain_height": r"hr",
    "rain_rate": r"r0[,.]01", "diameter": r"antennadiam", "efficiency": r"ant\.?efficiency",
    "wet_refractivity": r"nwet", "rain_probability": r"p0", "separation": r"d\(km\)$", "baseline_angle": r"baseline",
    "attenuation": r"a\((p|db)\)", "liquid_water": r"l(red)?\(p\)", "rain_attenuation": r"ar\(p\)",
    "scintillation_fade": r"as\(p\)", "gas_attenuation": r"ag\(1%\)", "cloud_attenuation": r"ac\(1%\)",
    "station_height/m": r"hs\(m\)", "slant_path": r"ls",
}  # fmt: skip


class Topic(NamedTuple):
    method: str
    arguments: str
    result: str  # its heading


_SITE = "latitude longitude"
_TOPICS = {
    "453 nwet": Topic("p453.median_wet_refractivity", _SITE, r"nwet"),
    "836 wv": Topic("p836.vapour_density", f"{_SITE} p station_height/m", r"ρ\(p\).*year"),
    "837 rp": Topic("p837.rain_probability", _SITE, r"p0annual"),
    "838 spatt": Topic("p838.specific_attenuation", "frequency rain_rate elevation tilt", r"gr"),
    "839 rainheight": Topic("p839.rain_height", _SITE, r"hr"),
    "840 aclouds": Topic("p840.cloud_attenuation", "frequency elevation liquid_water", r"ac"),
    "840 lred": Topic("p840.liquid_water", f"{_SITE} p", r"lred.*year"),
    "618 arain": Topic(
        "p618.rain_attenuation", "latitude station_height frequency elevation tilt p rain_height rain_rate", r"ap"
    ),
    "618 pofa": Topic("p618.rain_attenuation_probability", "station_height elevation rain_probability slant_path",
                      r"p\(a>0"),
    "618 sdgain": Topic("p618.diversity_gain", "separation attenuation frequency elevation baseline_angle", r"g\(db\)"),
    "618 ascint": Topic("p618.scintillation_fade", "frequency elevation diameter efficiency p wet_refractivity", r"as"),
    "618 atttot": Topic(
        "p618.total_attenuation", "p gas_attenuation cloud_attenuation rain_attenuation scintillation_fade", r"at\(p\)"
    ),
    "618 xpd": Topic("p618.cross_polarization_discrimination", "attenuation frequency elevation p tilt", r"xpd\(p\)"),
    "676 agas": Topic("p676.gas_attenuation", f"{_SITE} station_height p elevation frequency", r"a_gas"),
}  # fmt: skip


def topic_of(name: str) -> tuple[Topic, int] | None:
    """For a name such as `P618-13 A_Rain`: what the sheet holds, and the edition."""
    match = re.fullmatch(r"\s*P\.?\s?(\d+)-(\d+)\s+(.*)", name)
    topic = match and _TOPICS.get(f"{match[1]} {re.sub('[^a-z]', '', match[3].lower())}")
    return (topic, int(match[2])) if match and topic else None


def _blocks(sheet: Sheet) -> Iterator[tuple[dict[str, str], list[int]]]:
    """Each run of rows of numbers, with the heading above each column."""
    filled = [n for n, line in enumerate(sheet.cells, 1) if sum(type(cell) in (int, float) for cell in line) >= 3]
    columns = letters("A", min(max(map(len, sheet.cells), default=0), 200))
    for first in (row for row in filled if row - 1 not in filled and row > 2):
        above = {c: "".join(str(sheet.cell(c, first - k) or "") for k in (2, 1)) for c in columns}
        last = next(row for row in filled if row >= first and row + 1 not in filled)
        yield {c: "".join(text.lower().split()) for c, text in above.items()}, list(range(first, last + 1))


def check(sheet: Sheet, topic: Topic, edition: int) -> None:
    """Compare the result of each block that has the topic's columns."""
    method = catalog.lookup(topic.method)
    if edition not in method.editions:
        raise InputError(f"{method.id} is not here in edition {edition}")
    patterns = {name: _HEADINGS[name] for name in topic.arguments.split()} | {"result": topic.result}
    for headings, rows in _blocks(sheet):
        found = {
            name: next((c for c, text in headings.items() if re.match(p, text)), "") for name, p in patterns.items()
        }
        if not all(found.values()):
            continue
        result = found.pop("result")
        rows = [row for row in rows if not np.isnan([sheet.number(c, row) for c in (result, *found.values())]).any()]
        given = sheet.read(rows, **found)
        if "station_height/m" in given:
            given["station_height"] = given.pop("station_height/m") / 1000
        if "slant_path" in given:  # the sheet has it in place of the rain height
            given["rain_height"] = given["station_height"] + given.pop("slant_path") * np.sin(
                np.radians(given["elevation"])
            )
        sheet.compare(rows, result, method.id, value(method, **given, edition=edition), True)
    if not sheet.comparisons:
        raise InputError(f"no block has headings for {', '.join(patterns)}")
    sheet.notes.append(f"Read by its headings, as edition {edition}; only the results are checked.")
