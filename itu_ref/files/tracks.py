"""A propagator's table of times and elevations."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from ..core.errors import InputError
from ..core.notation.naming import Naming, letters
from ..core.notation.symbols import Meaning
from ..core.notation.types import Array, Mask
from ..core.runtime.inputs.conversion import fits
from ..core.runtime.tables.columns import Column, HeadingError, Unread, plain_numbers
from ..core.runtime.tables.headings import Headings
from ..core.runtime.tables.names import Vocabulary
from ..core.runtime.tables.rows import Positions
from ..vocabulary.naming import ELEVATION
from .passes import EVENTS_ARE_NO_TRACK, Passes, number_passes
from .reader import Chunk, TableReader, open_table
from .sources import Dialect
from .track_times import TIME, TimeColumn

__all__ = ["Track", "number_passes", "read_track", "track_of"]

MAX_ROWS = 2_000_000


def _meaning(name: str, unit: str, also: str, possible: str = "") -> Meaning:
    return Meaning(name, unit, name, possible, naming=Naming(name, also))


# No elevation in radians is above π/2, so a bare column that goes above 2 is in degrees.
_ELEVATION = Meaning("elevation", "deg", "elevation", "[-90, 90]", naming=replace(ELEVATION, bare_above=2))
# Astronomers' name for it. It serves only if there is no other, for it may be the satellite's height.
_ALTITUDE = replace(_ELEVATION, naming=replace(_ELEVATION.naming, also="altitude, alt, altitude angle"))
_OPTIONAL = {
    "distance": _meaning("distance", "km", "range, slant range, dist", "> 0"),
    "azimuth": Meaning("azimuth", "deg", "azimuth", naming=Naming("azimuth", "az, azi, azim", bare_above=7)),
}
_PASS_HEADINGS = {"pass", "passid", "passno", "passnumber", "access", "accessnumber"}
_STATION_HEADINGS = {"station", "groundstation", "site", "facility", "observer", "gateway"}
_EVENT = re.compile(r"(?i)\b(rises?|sets?|aos|los|tca|peak|max|maximum|culminat\w+|transit|start|end)\b")


@dataclass(frozen=True)
class Track:
    """Where a satellite is, seen from one station. The arrays have one element for each time."""

    time: Array  # in seconds, rising
    elevation: Array  # in degrees, and below the horizon too if the file is
    passes: Passes  # the step between two passes counts for nothing
    distance: Array | None = None  # in km
    azimuth: Array | None = None  # in degrees
    extra: dict[str, Array] = field(default_factory=dict)  # in raw units
    start: datetime | None = None  # of the first time, if the file has dates
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _refuse_other_angle(headings: Headings) -> None:
    """Beside an altitude in degrees, a bare `elevation` may be the station's height."""
    vocabulary = Vocabulary({"elevation": _ALTITUDE})
    for other in headings.others():
        if any(match.label and fits(match.label, _ALTITUDE) for match in vocabulary.matches(other.heading, other.unit)):
            raise HeadingError(other.index, "two columns may be the elevation angle; head that one `elevation [deg]`")


def _use_elevation(headings: Headings) -> None:
    if not (headings.use({"elevation": _ELEVATION}) or headings.use({"elevation": _ALTITUDE})):
        if any(letters(heading).startswith(("maxel", "aos")) for heading in headings.header):
            raise InputError(f"{EVENTS_ARE_NO_TRACK}.")
        raise InputError("a track needs a column `elevation [deg]`.")
    if headings.columns["elevation"].is_unit_assumed:
        _refuse_other_angle(headings)


def _has_unit(other: Unread, label: str, meaning: Meaning) -> bool:
    """In its heading; or by its numbers, as no azimuth in radians is above 7."""
    if label or other.unit:
        return fits(label or other.unit, meaning)
    least = meaning.naming.bare_above
    return least is not None and any(number > least for number in plain_numbers(other.cells))


def _use_optional(table: TableReader) -> None:
    """The range and the azimuth are taken only if their unit is plain, for a track can do without them."""
    for name, meaning in _OPTIONAL.items():
        vocabulary = Vocabulary({name: meaning})
        found = [(other, vocabulary.matches(other.heading, other.unit)) for other in table.headings.others()]
        are_plain = [_has_unit(other, matches[0].label, meaning) for other, matches in found if matches]
        if are_plain == [True]:
            table.use_outputs({name: meaning})
            table.headings.loose.pop(name, None)


def _pass_column(headings: Headings) -> int | None:
    for index, heading in headings.unread().items():
        if letters(heading) in _PASS_HEADINGS:
            headings.set_aside(index)
            return index
    return None


def _refuse_event_column(headings: Headings) -> None:
    """A true track may mark its events too, but most of its rows are none."""
    for other in headings.others():
        events = [cell for cell in other.cells if _EVENT.search(cell)]
        changes = sum(one != next_one for one, next_one in pairwise(events))
        if changes + 1 > 0.8 * len(headings.sample[other.index]) and changes:
            raise HeadingError(other.index, EVENTS_ARE_NO_TRACK)


def _question_several_stations(table: TableReader, chunk: Chunk) -> None:
    for index, heading in table.headings.unread().items():
        names = {cell.strip() for cell in chunk.cells[index]} - {""}
        if letters(heading) in _STATION_HEADINGS and len(names) > 1:
            table.source.warnings.append(
                f"{table.place(index)} names {len(names)} stations, but all the rows are taken as seen from one."
            )


def _looks_like_events(elevation: Array) -> bool:
    """Whether all the rows come in threes: low, high, and as low again."""
    if len(elevation) % 3:
        return False
    rise, peak, end = elevation.reshape(-1, 3).T
    return bool((abs(rise - end) < 2).all() and (peak >= rise).all() and (peak - rise).max() > 10)


def _rising_rows(column: TimeColumn, chunk: Chunk, seconds: Array, elevation: Array) -> Positions:
    """The rows in order of time, less any that repeats the one before."""
    rows = np.arange(len(seconds))
    if (np.diff(seconds) < 0).all():
        return rows[::-1]
    is_repeat = (np.diff(seconds) == 0) & (abs(np.diff(elevation)) < 0.01)
    if (backward := np.flatnonzero((np.diff(seconds) <= 0) & ~is_repeat)).size:
        problem = "it is not after the time above it. A track's times must rise, and be for one satellite and station"
        raise column.fault(chunk, int(backward[0]) + 1, problem)
    return rows[np.append(True, ~is_repeat)]


def _coarseness(elevation: Array, passes: Passes, place: Callable[[int], str]) -> list[str]:
    """A warning if the samples are too far apart to say how long is spent at each elevation.

    `place` says where a sample is, as the user would find it.
    """
    jumps = np.where(np.diff(passes) == 0, abs(np.diff(elevation)), 0)
    lows = np.minimum(elevation[:-1], elevation[1:])
    # Near the zenith even short steps jump far. What matters to a margin is the time spent low down.
    coarse = np.flatnonzero((jumps > 20) & (lows < 15) & (lows + jumps > 10))
    if len(coarse) < max(1, 0.1 * np.count_nonzero(elevation > 0)):
        return []
    at = int(coarse[0])
    return [
        f"{place(at + 1)}: the elevation moves by {jumps[at]:.0f}° in one step, which is too coarse for a margin. "
        "Give samples closer together."
    ]


def _unclear_gap(time: Array, elevation: Array, passes: Passes, place: Callable[[int], str]) -> list[str]:
    """With a sample or two in each pass, gaps cannot be told. A step in which it could circle the sky may be one."""
    steps = np.diff(time)
    if not steps.size:
        return []
    fastest = (abs(np.diff(elevation)) / steps).max()
    unclear = np.flatnonzero((np.diff(passes) == 0) & (steps * fastest > 360) & (steps > 10 * steps.min()))
    if not unclear.size:
        return []
    at = int(unclear[0])
    return [
        f"{place(at + 1)}: the step of {steps[at]:.0f} s counts as time in view. If it lies between two passes, give "
        "samples closer together, or a column `pass`."
    ]


def _sampling_doubts(time: Array, elevation: Array, passes: Passes, place: Callable[[int], str]) -> list[str]:
    return _coarseness(elevation, passes, place) or _unclear_gap(time, elevation, passes, place)


def _breaks(marks: Sequence[str], rows: Positions) -> Mask:
    """The steps at which a column of passes changes. One that is filled only where a pass starts will do."""
    labels = np.char.strip(np.array(marks))[rows]
    return np.asarray((labels[1:] != labels[:-1]) & (labels[1:] != ""))


def _complete(table: TableReader, chunk: Chunk, column: Column) -> bool:
    """Whether an optional column has a value in every row. If not, the track goes without it."""
    values, meaning = chunk.values[column.meaning.argument], column.meaning
    if ((values >= meaning.interval.low) & (values <= meaning.interval.high)).all():
        return True
    table.source.warnings.append(f"{table.place(column.index)} is not read, for some rows have no {meaning.argument}.")
    return False


def track_of(
    time: Array, elevation: Array, distance: Array | None = None, azimuth: Array | None = None,
    extra: Mapping[str, Array] | None = None,
) -> Track:  # fmt: skip
    """A track from arrays of one length, in the units of `Track`. The times must rise.

    For example, `track_of(np.array([0, 60, 120]), np.array([10, 15, 22])).passes` is `[0, 0, 0]`.
    """
    passes = number_passes(time, elevation)
    if _looks_like_events(elevation):
        warnings = [f"The track: {EVENTS_ARE_NO_TRACK}."]
    else:
        warnings = _sampling_doubts(time, elevation, passes, lambda at: f"The track, at {time[at]:g} s")
    return Track(time, elevation, passes, distance, azimuth, dict(extra or {}), warnings=warnings)


def read_track(
    path: str | os.PathLike[str], dialect: Dialect | None = None, extra: Mapping[str, Meaning] | None = None
) -> Track:
    """A track from a table with a time and an elevation in each row, or from STK, Gpredict or JPL Horizons.

    Args:
        path: The file.
        dialect: What the user has said of its encoding, decimal mark or sheet.
        extra: Other columns to read if they are there, by name.

    For example, `read_track("pass.csv").elevation.max()` is the peak in degrees.
    """
    extra = extra or {}
    known = {
        "time": TIME,
        "elevation": _ELEVATION,
        "altitude": _meaning("altitude", "deg", "alt"),
        **_OPTIONAL,
        **extra,
    }
    with open_table(path, known, dialect or Dialect()) as table:
        with table.reading_headings() as headings:
            _use_elevation(headings)
            column = TimeColumn(table)
            more = headings.use(extra)
            _use_optional(table)
            marks = _pass_column(headings)
            _refuse_event_column(headings)
            headings.refuse_near_misses({})
        chunk = table.whole("times", MAX_ROWS)
        table.refuse_gaps(chunk, ["elevation", *more])
        seconds, start = column.read(chunk)
        _question_several_stations(table, chunk)
    rows = _rising_rows(column, chunk, seconds, chunk.values["elevation"])
    if len(rows) < 2:
        raise InputError(f"{table.name}: a track needs two or more times.")
    if len(rows) < len(seconds):
        table.source.notes.append(f"{len(seconds) - len(rows)} row(s) repeat the one above, and count once.")
    time, elevation = seconds[rows], chunk.values["elevation"][rows]
    if _looks_like_events(elevation):
        raise InputError(f"{table.name}, {table.place(table.columns['elevation'].index)}: {EVENTS_ARE_NO_TRACK}.")
    if start and time[0]:  # the file runs backward
        time, start = time - time[0], start + timedelta(seconds=time[0])
    passes = number_passes(time, elevation, None if marks is None else _breaks(chunk.cells[marks], rows))
    optional = {
        name: chunk.values[name][rows]
        for name in _OPTIONAL
        if name in table.outputs and _complete(table, chunk, table.columns[name])
    }
    doubts = _sampling_doubts(time, elevation, passes, lambda at: f"{table.name}, row {chunk.numbers[rows[at]]}")
    return Track(
        time, elevation, passes, optional.get("distance"), optional.get("azimuth"),
        {name: chunk.values[name][rows] for name in more}, start, table.notes(), table.warnings() + doubts,
    )  # fmt: skip
