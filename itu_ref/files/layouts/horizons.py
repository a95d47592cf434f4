"""An observer table of JPL Horizons, in its fixed columns or as CSV.

The rows stand between `$$SOE` and `$$EOE`, and the header two lines above. Of its many quantities, those of a track
are handed on: the time, the azimuth, the elevation and the range.
"""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ...core.errors import InputError, shorten
from ..table import Row, Source

AU = "149597870.7 km"  # as a label, the scale of a range in astronomical units
_FARTHEST_AU = 200  # no probe has gone farther, and no satellite is so few kilometres away
_CUT_OFF = re.compile(r"\s*>\.+ .* \.+<")  # stands for the rows that were left out, and so ends a pass
_QUANTITIES = {
    "time": re.compile(r"Date_+\((?!ZONE|TT|.*JD)"),
    "local time": re.compile(r"Date_+\((ZONE|TT)"),  # any that is not UTC
    "JD": re.compile(r"Date_+JD"),
    "azimuth [deg]": re.compile(r"Azi(muth)?_"),  # the long names come with extra precision
    "elevation [deg]": re.compile(r"Elev(ation)?_"),
    "range": re.compile(r"delta$"),
}


def recognises(lines: Sequence[str]) -> bool:
    return any(line.startswith("$$SOE") for line in lines)


def _comma_separated(header: str, line: str) -> dict[str, str]:
    return dict(zip(map(str.strip, header.split(",")), map(str.strip, line.split(",")), strict=False))


def _fixed(header: str, line: str) -> dict[str, str]:
    """Each value ends under the end of its heading. One heading, `Azi_(a-appr)_Elev`, stands over two."""
    cells = {}
    for heading in re.finditer(r"\S+", header):
        name, words = heading[0], line[: heading.end()].split()
        if name.startswith("Date_"):
            cells[name] = line[heading.start() : heading.end()].strip()
        elif name.startswith("Azi") and len(words) > 1:
            cells["Azi_"], cells[f"Elev_{name}"] = words[-2:]
        else:
            cells[name] = words[-1] if words else ""
        if line[heading.end() : heading.end() + 1].strip() and name.startswith(("Date_", "Azi", "delta")):
            raise InputError(f"its cells do not line up with the heading {shorten(name)}")
    return cells


def _range_heading(stated: str, ranges: Sequence[str]) -> str:
    """The notes below the table give the unit, but they are often cut off."""
    if unit := re.search(r"(?is)\bdelta'?\s+'?deldot.{0,600}?Units:\s*(AU|KM)\b", stated):
        is_in_au = unit[1].upper() == "AU"
    else:
        is_in_au = all(float(cell) < _FARTHEST_AU for cell in ranges if re.fullmatch(r"[\d.]+(E[-+]\d+)?", cell))
    return f"range [{AU}]" if is_in_au else "range [km]"


def read(path: Path, lines: Iterable[str]) -> Source:
    every = list(lines)
    start = next(at for at, line in enumerate(every) if line.startswith("$$SOE"))
    end = next((at for at, line in enumerate(every) if line.startswith("$$EOE")), None)
    if end is None:
        raise InputError(f"{path} is a table of JPL Horizons, but it is cut short: it has no $$EOE.")
    if sum(line.startswith("$$SOE") for line in every) > 1:
        raise InputError(f"{path} has several tables of JPL Horizons: keep one.")
    header_at = next((at for at in reversed(range(start)) if every[at].strip("*, \t")), start)
    header = every[header_at]
    if "Elev" not in header:
        raise InputError(f"{path} has no elevations: ask Horizons for an observer table with quantity 4, AZ & EL.")

    split = _comma_separated if "," in header else _fixed
    found, passes = {}, 1
    for number, line in enumerate(every[start + 1 : end], start + 2):
        if _CUT_OFF.match(line):
            passes += 1
        elif line.strip(", \t"):
            try:
                found[number] = split(header, line) | {"pass": str(passes)}
            except InputError as error:
                raise InputError(f"{path}, row {number}: {error}.") from None
    theirs = list(split(header, header))
    ours = {name: key for name, pattern in _QUANTITIES.items() for key in theirs if pattern.match(key)}
    if found and all(cells.get(ours.get("elevation [deg]", "")) == "n.a." for cells in found.values()):
        raise InputError(f"{path} has no elevations, for its observer is at the Earth's centre: give Horizons a site.")
    if "time" in ours or "local time" in ours:
        ours.pop("JD", None)
    if "range" in ours:
        ranges = [cells.get("delta", "") for cells in found.values()]
        ours[_range_heading("\n".join(every[end:]), ranges)] = ours.pop("range")
    keys = [*ours.values(), "pass"]
    rows = [Row(number, [cells.get(key, "") for key in keys]) for number, cells in found.items()]

    source = Source(iter([Row(header_at + 1, [*ours, "pass"]), *rows]), layout="a table of JPL Horizons")
    source.notes.append("Only its times, azimuths, elevations and ranges are taken.")
    if "(r-app" in header:
        source.warnings.append(
            "its elevations include refraction, and are taken as free-space ones all the same; they are too high by "
            "0.1° at 10°, and 0.5° at the horizon. Ask Horizons for airless ones."
        )
    return source
