"""Read a file of two-line elements.

The format is one of fixed columns, and the propagator's own reader takes whatever digits it finds in them. So each
field is checked here first, for a line that has lost a space would otherwise be another orbit.
"""

import math
import os
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from ..core.errors import InputError, nearest, require, shorten
from ..files.text import read_text

MAX_BYTES = 20 * 2**20
LINE_LENGTH = 68  # without the checksum, which some files lack
J2000, J2000_JULIAN_DATE = datetime(2000, 1, 1, 12, tzinfo=UTC), 2451545.0


class Field(NamedTuple):
    name: str
    first: int  # columns count from 1, as in the format's description
    last: int
    pattern: str
    most: float | None = None


_ANGLE, _WITH_EXPONENT = r"[ \d]{3}\.[ \d]{4}", r"[-+ ][ \d]{5}[-+ ]\d"
_CATALOGUE = Field("catalogue number", 3, 7, r"[A-Z \d][ \d]{4}")
_FIELDS = {
    "1": (
        _CATALOGUE,
        Field("epoch", 19, 32, r"[ \d]{4}\d\.\d[ \d]{7}"),
        Field("day of the epoch", 21, 32, r" *\d+\.\d+ *", most=367),
        Field("rate of the mean motion", 34, 43, r"[-+ 0]\.\d{8}"),
        Field("second rate of the mean motion", 45, 52, _WITH_EXPONENT),
        Field("drag term", 54, 61, _WITH_EXPONENT),
    ),
    "2": (
        _CATALOGUE,
        Field("inclination", 9, 16, _ANGLE, most=180),
        Field("right ascension of the node", 18, 25, _ANGLE, most=360),
        Field("eccentricity", 27, 33, r" *\d+"),
        Field("argument of perigee", 35, 42, _ANGLE, most=360),
        Field("mean anomaly", 44, 51, _ANGLE, most=360),
        Field("mean motion", 53, 63, r"[ \d]\d\.[ \d]{8}", most=18),
    ),
}


class Line(NamedTuple):
    number: int
    text: str

    @property
    def kind(self) -> str:
        """ "1" or "2" for a line of elements, and "" for a name, which may itself start with a digit."""
        has_elements = re.match(r"[12]\s", self.text) and sum(map(str.isdigit, self.text)) > 12
        return self.text[0] if has_elements else ""

    @property
    def catalogue(self) -> str:
        return self.text[2:7].strip().lstrip("0")


class Written(NamedTuple):
    """One set of elements, not yet checked."""

    name: str
    first: Line
    second: Line

    @property
    def catalogue(self) -> str:
        return self.first.catalogue


class Satellite(NamedTuple):
    name: str
    catalogue: str
    epoch: datetime
    model: Any  # sgp4's Satrec

    @property
    def period(self) -> float:
        """In seconds."""
        return float(60 * math.tau / self.model.no_kozai)

    @property
    def is_geostationary(self) -> bool:
        """Whether it keeps within a few degrees of one place in the sky."""
        turns_a_day = self.model.no_kozai * 1440 / math.tau
        return bool(abs(turns_a_day - 1.0027) < 0.002 and self.model.inclo < math.radians(5) and self.model.ecco < 0.02)


def _checksum(text: str) -> str:
    body = text[:LINE_LENGTH]
    return str((sum(int(character) for character in body if character.isdigit()) + body.count("-")) % 10)


def _fault_of(line: Line) -> str:
    """What is wrong with a line of elements, or an empty string."""
    text = line.text
    if not text.isascii():
        return "it has a character that is not ASCII"
    if len(text) < LINE_LENGTH:
        return f"it has {len(text)} characters, and needs 69, or 68 without a checksum; spaces may have been lost"
    for field in _FIELDS[line.kind]:
        cell = text[field.first - 1 : field.last]
        place = f"the {field.name}, {cell!r} in columns {field.first} to {field.last},"
        if not re.fullmatch(field.pattern, cell):
            return f"{place} is not in the form of a TLE"
        if field.most and not (re.fullmatch(r" *\d*\.\d+ *", cell) and float(cell) <= field.most):
            return f"{place} must be a number up to {field.most:g}"
    stated = text[LINE_LENGTH : LINE_LENGTH + 1].strip()
    if stated and stated != _checksum(text):
        remedy = "if you edited the line on purpose, remove that last digit"
        return f"its checksum is {stated}, but its digits give {_checksum(text)}; {remedy}"
    return ""


def _satellite(path: Path, written: Written) -> Satellite:
    name, first, second = written
    for line in (first, second):
        if fault := _fault_of(line):
            raise InputError(f"{path}, line {line.number}: {fault}.")
    if first.catalogue != second.catalogue:
        raise InputError(f"{path}, lines {first.number} and {second.number}: their catalogue numbers differ.")
    if not float(second.text[52:63]):
        raise InputError(f"{path}, line {second.number}: the mean motion is zero.")
    sgp4 = require("sgp4.api", "orbits")
    try:
        # The propagator needs neither the catalogue number nor the designator, and stumbles on blanks in them.
        model = sgp4.Satrec.twoline2rv(
            f"1 00001U 00001A   {first.text[18:32].replace(' ', '0')}{first.text[32:61]} 0  999",
            f"2 00001{second.text[7:63]}    1",
        )
    except ValueError:
        raise InputError(
            f"{path}, lines {first.number} and {second.number}: these are not two-line elements."
        ) from None
    epoch = J2000 + timedelta(days=model.jdsatepoch - J2000_JULIAN_DATE) + timedelta(days=model.jdsatepochF)
    return Satellite(name, first.catalogue, epoch, model)


def _sets(path: Path, lines: Iterator[Line]) -> Iterator[Written]:
    name = ""
    for line in lines:
        if not line.kind:
            name = line.text.removeprefix("0 ").strip()
            continue
        if line.kind == "2":
            raise InputError(f"{path}, line {line.number}: this second line of a TLE has no first line before it.")
        second = next(lines, None)
        if second is None or second.kind != "2":
            raise InputError(f"{path}, line {line.number}: this first line of a TLE has no second line after it.")
        yield Written(name or line.catalogue or "the satellite", line, second)
        name = ""


def read_tle(path: str | os.PathLike[str], name: str | None = None, encoding: str | None = None) -> list[Satellite]:
    """The sets of elements in a file, with or without lines for their names. With a `name`, only those are checked."""
    path = Path(path)
    if path.is_file() and path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path} is over the limit of {MAX_BYTES // 2**20} MB for two-line elements.")
    texts = read_text(path, encoding).replace("\N{NO-BREAK SPACE}", " ").splitlines()
    lines = [Line(number, text.strip(" \t\ufeff\x1a")) for number, text in enumerate(texts, 1)]
    found = list(_sets(path, (line for line in lines if line.text and not line.text.startswith("#"))))
    if not found:
        raise InputError(
            f"{path} has no two-line elements: they are pairs of lines that start with 1 and 2. "
            "Orbits in OMM, as XML, JSON or CSV, are not read."
        )
    return [_satellite(path, written) for written in (found if name is None else _named(found, name))]


def _named(satellites: Sequence[Written], name: str) -> list[Written]:
    """The sets of one satellite, by its name in any letter case, by its catalogue number, or by a word of its name."""
    wanted = " ".join(name.casefold().split())
    found = [s for s in satellites if " ".join(s.name.casefold().split()) == wanted]
    found = found or [s for s in satellites if wanted and s.catalogue.casefold() == wanted.lstrip("0")]
    found = found or [s for s in satellites if wanted and re.search(rf"\b{re.escape(wanted)}\b", s.name.casefold())]
    if not found:
        names = list(dict.fromkeys(satellite.name for satellite in satellites))
        offer = nearest(name, names) or f" It has {shorten(', '.join(names), 200)}."
        raise InputError(f"The TLE file has no satellite {shorten(name)}.{offer}")
    choices = {(s.name, s.catalogue) for s in found}
    if len({catalogue for _, catalogue in choices}) > 1:
        listed = shorten(", ".join(f"{name} ({catalogue})" for name, catalogue in sorted(choices)), 200)
        raise InputError(f"{shorten(name)} could be {listed}: give the whole name, or the catalogue number.")
    return found
