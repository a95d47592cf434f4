"""A radiosonde's sounding from the University of Wyoming: its text list, as text or as a saved page, or its CSV.

The list has fixed columns, with blanks where a quantity was not measured. It starts with the standard levels that lie
below the ground, which have a height and nothing else, and it ends with the station's indices.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ...core.errors import InputError, shorten
from ...core.runtime.tables.columns import plain_number
from ..table import Row, Source

_PRESSURE, _HEIGHT, _TEMPERATURE = "pressure [hPa]", "height [m]", "temperature [degC]"
# The first of each pair is the list's heading, and the second that of the CSV.
_HEADINGS = {
    "PRES": _PRESSURE, "pressure_hPa": _PRESSURE,
    "HGHT": _HEIGHT, "geopotential height_m": _HEIGHT,
    "TEMP": _TEMPERATURE, "temperature_C": _TEMPERATURE,
    "DWPT": "dew point [degC]", "dew point temperature_C": "dew point [degC]",
    "RELH": "relative humidity [%]", "relative humidity_%": "relative humidity [%]",
    "SKNT": "wind speed [knot]", "SPED": "wind speed [m/s]", "wind speed_m/s": "wind speed [m/s]",
    "latitude": "balloon north [deg]", "longitude": "balloon east [deg]", "time": "launch",
}  # fmt: skip
_UNITS = {"PRES": "hPa", "HGHT": "m", "TEMP": "C", "DWPT": "C", "RELH": "%", "SKNT": "knot", "SPED": "m/s"}
_HEADER = re.compile(r"\s*PRES\s+HGHT\s+TEMP\s+DWPT\b|.*,pressure_hPa,geopotential height_m,")
_END = re.compile(r"(?i)\s*(</pre|<h\d|station (information|identifier|number))")


def recognises(lines: Sequence[str]) -> bool:
    return any(map(_HEADER.match, lines))


def _fixed(header: str, line: str) -> list[str]:
    """Each value ends under the end of its heading."""
    ends = [heading.end() for heading in re.finditer(r"\S+", header)]
    if len(words := line.split()) == len(ends):
        return words
    values = {value.end(): value[0] for value in re.finditer(r"\S+", line)}
    if not values.keys() <= set(ends):
        raise InputError("some cells are blank, and the others do not line up with the header")
    return [values.get(end, "") for end in ends]


def _check_units(path: Path, number: int, header: str, line: str) -> None:
    """The headings above have the list's usual units. A list that was converted may state others."""
    for name, unit in zip(header.split(), line.split(), strict=True):
        if unit.removesuffix("s").lower() != _UNITS.get(name, unit).removesuffix("s").lower():
            problem = f"{name} is in {shorten(unit)}, but a Wyoming sounding has it in {_UNITS[name]}"
            raise InputError(f"{path}, row {number}: {problem}. Save it as a plain table, with units in the headings.")


def _levels(path: Path, lines: Iterable[str]) -> Iterator[Row]:
    """The header, and every level."""
    header, has_ended = "", False
    for number, line in enumerate(lines, 1):
        if _HEADER.match(line):
            if header:
                raise InputError(f"{path}, row {number}: a second sounding starts here. Keep one in the file.")
            header = line
            names = line.split(",") if "," in line else line.split()
            yield Row(number, [_HEADINGS.get(name.strip(), name) for name in names])
        elif header and _END.match(line):
            has_ended = True
        elif header and not has_ended and line.lstrip()[:1].isalpha() and len(line.split()) == len(header.split()):
            _check_units(path, number, header, line)
        elif header and not has_ended and re.search(r"\d", line):
            try:
                yield Row(number, [cell.strip() for cell in line.split(",")] if "," in header else _fixed(header, line))
            except InputError as error:
                raise InputError(f"{path}, row {number}: {error}.") from None


def read(path: Path, lines: Iterable[str]) -> Source:
    header, *levels = _levels(path, lines)
    kept, incomplete, repeated, heights = [], [], [], set()
    for level in levels:
        cells = dict(zip(header.cells, level.cells, strict=False))
        if not all(cells.get(name) for name in (_PRESSURE, _HEIGHT, _TEMPERATURE)):
            incomplete.append(level.number)
        elif (height := plain_number(cells[_HEIGHT])) in heights:
            repeated.append(level.number)
        else:
            heights.add(height)
            kept.append(level)
    source = Source(iter([header, *kept]), layout="a Wyoming sounding", starts_at_ground=True)
    for numbers, fault in ((incomplete, "no temperature or height"), (repeated, "a height again")):
        if numbers:
            source.notes.append(f"{len(numbers)} level(s) with {fault} are left out, from row {numbers[0]}.")
    return source
