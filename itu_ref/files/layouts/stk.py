"""The report of azimuth, elevation and range (AER) of Ansys STK, as text or as CSV.

It repeats its header for each pass, and has titles and statistics between and after them.
"""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ...core.errors import InputError, shorten
from ..delimited import by_wide_gaps
from ..table import Row, Source

# STK puts the format of its times where a unit would be.
_TIME = re.compile(
    r"(?i)Time \((?P<format>(?:UTC|LCL|TAI|TDT|TDB|GPS)[GJ]|GMT|ISO-YMD|Ep(?:Sec|Min|Hr|Day)|(?:Mod)?JDate"
    r"|YYYY[:/]MM[:/]DD|DD/MM/YYYY)\)"
)
_TIME_HEADINGS = {
    "epsec": "time [s]", "epmin": "time [min]", "ephr": "time [h]", "epday": "time [d]", "jdate": "JD",
    "modjdate": "MJD", "lclg": "local time", "lclj": "local time",
}  # fmt: skip
_OTHER_TIME_SCALES = ("tai", "tdt", "tdb", "gps")  # these are up to 69 s from UTC
_RANGE_HEADINGS = {"Range (nm)": "range [nmi]", "Range (Re)": "range [6378.137 km]"}  # to STK, nm is a nautical mile
_STATISTIC = re.compile(r"(?i)(min|max|mean|total) |(\w+ )?statistics")
_SAMPLE = re.compile(r"""[^,;\t]{0,60}\d:\d\d[\d:.]*Z?(["\s,;]+-?\d[\d.]*){2}""")  # a time, and then numbers
_OBJECTS = re.compile(r"(?P<observer>\S+?)-To-\S+")


def _is_header(line: str) -> bool:
    """That of the samples. In CSV, the statistics may have one of their own."""
    return bool(_TIME.search(line) and re.search(r"(?i)Elevation \(", line)) and "Statistics" not in line


def recognises(lines: Sequence[str]) -> bool:
    return any(map(_is_header, lines))


def _cells(line: str, delimiter: str) -> list[str]:
    if not delimiter:
        return by_wide_gaps(line)
    return [cell.strip() for cell in next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])]


def _heading(cell: str) -> str:
    time = _TIME.fullmatch(cell)
    if not time:
        return _RANGE_HEADINGS.get(cell, cell)
    kind = time["format"].lower()
    return "local time" if kind.startswith(_OTHER_TIME_SCALES) else _TIME_HEADINGS.get(kind, "time")


def _check_title(path: Path, number: int, title: re.Match[str], observers: set[str]) -> None:
    """The elevations must all be those at one station."""
    if title["observer"].startswith("Satellite-"):
        problem = "its elevations are as the satellite sees them. Make the report from the facility to the satellite"
        raise InputError(f"{path}, row {number}: {problem}.")
    # The report's title has the classes too, as in Facility-Oslo-To-Satellite-Demo, and names all its objects.
    if ":" not in title.string:
        observers.add(re.sub(r"^(Facility|Place|Target)-", "", title["observer"]))
    if len(observers) > 1:
        listed = " and ".join(map(shorten, sorted(observers)))
        raise InputError(f"{path}, row {number}: it has tracks from both {listed}. Make one report for each station.")


def _rows(path: Path, lines: Iterable[str]) -> Iterator[Row]:
    header: list[str] = []
    observers: set[str] = set()
    delimiter, passes, is_in_table = "", 0, False
    for number, line in enumerate(lines, 1):
        if _is_header(line):
            delimiter = next((mark for mark in ";\t," if mark in line.strip()), "")
            cells = _cells(line, delimiter)
            if not header:
                header = cells
                yield Row(number, [*map(_heading, header), "pass"])
            elif list(map(str.lower, cells)) != list(map(str.lower, header)):
                raise InputError(f"{path}, row {number}: this header is not that of the first pass.")
            passes, is_in_table = passes + 1, True
            continue
        cells = _cells(line, delimiter)
        filled = [cell for cell in cells if cell.strip("-= ")]
        if not filled or _STATISTIC.match(filled[0]):
            continue
        if title := _OBJECTS.match(filled[0]):
            _check_title(path, number, title, observers)
        elif _TIME.search(line):  # the header of another table, such as that of the accesses
            is_in_table = False
        elif not header and _SAMPLE.match(line):
            raise InputError(f"{path}, row {number}: this sample has no header above it, such as the later ones have.")
        elif is_in_table and len(filled) > 1:
            if len(cells) != len(header):
                raise InputError(f"{path}, row {number}: it has {len(cells)} cells, and the header {len(header)}.")
            yield Row(number, [*cells, str(passes)])


def read(path: Path, lines: Iterable[str]) -> Source:
    return Source(_rows(path, lines), layout="an AER report of STK")
