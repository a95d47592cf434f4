"""Where the satellite is: at one elevation, along a circular pass, or along the user's own track."""

import os
from collections.abc import Mapping
from datetime import UTC, datetime

import numpy as np

from .. import p618, p1621
from ..core.errors import InputError, shorten
from ..core.notation.types import Array, Given
from ..core.runtime.tables.headings import Vocabulary
from ..files.reader import open_table
from ..files.sources import Dialect
from .arguments import RADIO
from .ledger import Ledger

PASS_POINTS = 41
BIN = 5  # degrees, as §8 of P.618 suggests
TRACK = {
    "time": p618.pass_elevation.inputs["time"].meaning,
    "elevation": RADIO["elevation"],
    "satellite_velocity": p1621.point_ahead_angle.inputs["satellite_velocity"].meaning,
}


def seconds_of(stamps: list[str]) -> Array | None:
    """Dates and times in ISO 8601, as seconds from the first. None if they are anything else."""
    try:
        times = [datetime.fromisoformat(stamp.strip()) for stamp in stamps if "-" in stamp[1:]]
    except ValueError:
        return None
    times = [time if time.tzinfo else time.replace(tzinfo=UTC) for time in times]
    return np.array([(time - times[0]).total_seconds() for time in times]) if len(times) == len(stamps) else None


def read_track(path: str | os.PathLike[str], dialect: Dialect) -> tuple[dict[str, Array], list[str]]:
    """A propagator's table in raw units, and notes on how it was read."""
    with open_table(path, TRACK, dialect) as table:
        with table.reading_headings() as headings:
            timed = [
                i
                for i, heading in enumerate(table.header)
                if Vocabulary({"time": TRACK["time"]}).matches(heading) or "utc" in heading.lower()
            ]
            names = headings.use({name: meaning for name, meaning in TRACK.items() if name != "time"})
            if "elevation" not in names or not timed:
                raise InputError("it needs a column `elevation [deg]`, and `time [s]` or a `time` in ISO 8601.")
        chunks = list(table.chunks("times"))
        table.refuse([bad for chunk in chunks for bad in chunk.bad_rows()])
        stamps = [cell for chunk in chunks for cell in chunk.cells[timed[0]]]
        if (seconds := seconds_of(stamps)) is None:
            with table.reading_headings() as headings:
                if not headings.use({"time": TRACK["time"]}):
                    raise InputError(f"its times, such as {shorten(stamps[0])}, are not in ISO 8601.")
            parsed = table.numbers.column(stamps, table.columns["time"])
            for row, reason in parsed.errors.items():
                raise InputError(f"{table.name}: the time {shorten(stamps[row])}: {reason}, or write ISO 8601.")
            seconds = parsed.values
        else:
            headings.set_aside(timed[0])
    return {"time": seconds} | {name: np.concatenate([c.values[name] for c in chunks]) for name in names}, table.notes()


def follow_track(ledger: Ledger, track: Mapping[str, Array]) -> None:
    times = track["time"]
    if len(times) < 2 or not (np.diff(times) > 0).all() or np.isnan(track["elevation"]).any():
        raise InputError("A track needs two or more times that rise, each with an elevation.")
    if twice := track.keys() & ledger.given.keys():
        raise InputError(f"{min(twice)} is given both in the track and as an argument.")
    ledger.known |= track
    ledger.enter("time", times, "s", "time", "the track")


def follow_pass(ledger: Ledger) -> None:
    half = ledger.run(p618.pass_duration)["result"] / 2
    ledger.known["time"] = ledger.enter("time", np.linspace(-half, half, PASS_POINTS), "s", "time", "a circular pass")
    ledger.run(p618.pass_distance, "distance", "range")
    # The ends of the pass lie on the end of several ranges, and must not fall out of them by a rounding.
    ledger.known["elevation"] = np.round(ledger.run(p618.pass_elevation)["result"], 10)


def locate(ledger: Ledger, track: Mapping[str, Array] | None) -> None:
    """Find the elevation, in whichever one way it is given."""
    ways = [name for name in ("elevation", "satellite_longitude", "max_elevation") if name in ledger.given]
    ways += ["a track"] * (track is not None)
    if len(ways) != 1:
        fixed = "elevation or satellite_longitude" if ledger.report.kind == "radio" else "elevation"
        wanted = f"Give {fixed}, or orbit_height with max_elevation, or a track"
        raise InputError(f"{wanted}{', and not both ' + ' and '.join(ways[:2]) if ways else ''}.")
    lists = [name for name, value in ledger.given.items() if np.ndim(value) and not ledger.meanings[name].axis]
    if lists and ways[0] in ("max_elevation", "a track"):
        raise InputError(f"A pass is for one link, so {lists[0]} must be one value.")
    source = "given"
    if track is not None:
        follow_track(ledger, track)
        source = "the track"
    elif ways == ["max_elevation"]:
        follow_pass(ledger)
        source = "a circular pass"
    elif ways == ["satellite_longitude"]:
        ledger.known["elevation"] = ledger.run(p618.geostationary_elevation)["result"]
        source = "a geostationary orbit"
    ledger.see_above_horizon(ledger.enter("elevation", ledger.take("elevation"), "deg", "elevation", source))


def time_shares(times: Array, elevations: Given, lowest: float) -> tuple[Array, Array]:
    """Steps a to c of P.618 §8: the mean elevation in each interval, and its percentage of the time in use."""
    steps = np.diff(times)
    steps = np.where(steps > 10 * np.median(steps), 0, steps)  # a gap between two passes
    weights = (np.append(steps, 0) + np.append(0, steps)) * (elevations >= lowest)
    if not weights.any():
        raise InputError(f"The satellite is never above min_elevation, {lowest:g} deg.")
    heights = np.nan_to_num(elevations)
    intervals = (np.minimum(heights, 89.999) // BIN).astype(int)
    spent = np.bincount(intervals, weights)
    used = spent > 0
    return np.bincount(intervals, weights * heights)[used] / spent[used], 100 * spent[used] / spent.sum()
