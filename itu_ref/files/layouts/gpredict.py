"""The details of a pass, as Gpredict saves them.

The user picks the columns and the format of the time, and no unit is written. So the units come from here, and each
line is split from its right end, which leaves the time whole however many spaces it has.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from ...core.errors import InputError
from ..passes import EVENTS_ARE_NO_TRACK
from ..table import Row, Source

# Lat, Lon and Alt are the satellite's, and get headings that cannot be taken for the station's.
_HEADINGS = {
    "Az": "azimuth [deg]", "El": "elevation [deg]", "Ra": "right ascension [deg]", "Dec": "declination [deg]",
    "Range": "range [km]", "Rate": "range rate [km/s]", "Lat": "ground track north [deg]",
    "Lon": "ground track east [deg]", "SSP": "locator", "Footp": "footprint [km]", "Alt": "orbit [km]",
    "Vel": "orbital speed [km/s]", "Dop": "Doppler at 100 MHz [Hz]", "Loss": "loss at 100 MHz [dB]",
    "Del": "delay [ms]", "MA": "mean anomaly [deg]", "Pha": "phase [deg]", "Vis": "visibility",
}  # fmt: skip
_SUMMARY = re.compile(r"\s*AOS\s+TCA\s+LOS\b")  # the header of a list of passes, which their details may follow
_OBSERVER = re.compile(r"LAT:\s*(\S+) LON:\s*(\S+)")
_PAGE_HEADER = re.compile(r"Pass details for |Observer:|AOS:|LOS:|Orbit \d+$")


def _names(line: str) -> list[str]:
    """The headings after the time's. That one is translated, and in some languages the others end in a point."""
    return [word.removesuffix(".") for word in line.split()[1:]]


def _is_header(line: str) -> bool:
    names = _names(line)
    return "El" in names and set(names) <= _HEADINGS.keys() and line.split()[0] not in _HEADINGS


def _is_rule(line: str) -> bool:
    return set(line.strip()) == {"-"}


def recognises(lines: Sequence[str]) -> bool:
    """Its headings are anyone's, so it must have the rule above them too."""
    filled = [line for line in lines if line.strip()]
    return any(_is_rule(above) and (_is_header(line) or _SUMMARY.match(line)) for above, line in pairwise(filled))


def _rows(path: Path, lines: Iterable[str], notes: list[str]) -> Iterator[Row]:
    names: list[str] = []
    passes, time_heading = 0, "time"
    for number, line in enumerate(lines, 1):
        text = line.strip()
        if _is_header(text):
            if not names:
                names = _names(text)
                yield Row(number, [time_heading, *(_HEADINGS[name] for name in names), "pass"])
            elif _names(text) != names:
                raise InputError(f"{path}, row {number}: this header is not that of the first pass.")
            passes += 1
        elif observer := _OBSERVER.match(text):
            note = f"Its observer is at {observer[1]} N, {observer[2]} E, but that does not set the site."
            if note not in notes:
                notes.append(note)
        elif text.startswith("AOS:") and text.endswith("Local"):
            time_heading = "local time"
        elif names and text and not _is_rule(text) and not _PAGE_HEADER.match(text):
            cells = text.rsplit(maxsplit=len(names))
            if len(cells) <= len(names) or any(":" in cell for cell in cells[1:]):
                raise InputError(f"{path}, row {number}: it has fewer cells than the header.")
            yield Row(number, [*cells, str(passes)])
    if not names:
        raise InputError(f"{path}: {EVENTS_ARE_NO_TRACK}.")


def read(path: Path, lines: Iterable[str]) -> Source:
    notes: list[str] = []
    return Source(_rows(path, lines, notes), notes=notes, layout="a pass of Gpredict")
