"""A satellite that follows the user's own table of times and elevations."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.notation.types import Array
from ..files.sources import Dialect
from ..files.tracks import Track, read_track, track_of
from .arguments import TRACK, in_raw_units
from .calculation import Calculation
from .dwell import Dwell
from .paths import Motion, View, lowest_elevation, set_instants
from .report import Entry

MOST_PARTS = 64  # into which a step is cut, so that the crossing of min_elevation falls within a short one
MOST_INSTANTS = 500_000  # a long track has short steps already, and they are cut less


class TrackedPath(Motion):
    """Within a pass, the elevation between two rows is interpolated. The time between two passes counts for nothing."""

    name = "a track"

    def __init__(self, track: Track) -> None:
        self.track = track

    @classmethod
    def from_file(cls, path: str | os.PathLike[str], dialect: Dialect) -> "TrackedPath":
        return cls(read_track(path, dialect, {"satellite_velocity": TRACK["satellite_velocity"]}))

    @classmethod
    def from_columns(cls, columns: Mapping[str, Any]) -> "TrackedPath":
        """From arrays with units."""
        if not {"time", "elevation"} <= set(columns) <= set(TRACK):
            raise InputError("A track has time and elevation, and perhaps azimuth, distance and satellite_velocity.")
        raw = in_raw_units(dict(columns), TRACK)
        if len({np.shape(values) for values in raw.values()}) > 1 or np.ndim(raw["time"]) != 1:
            raise InputError("A track needs one row of times, and as many elevations.")
        time, elevation = raw.pop("time"), raw.pop("elevation")
        if len(time) < 2 or not (np.diff(time) > 0).all() or np.isnan(elevation).any():
            raise InputError("A track needs two or more times that rise, each with an elevation.")
        distance, azimuth = raw.pop("distance", None), raw.pop("azimuth", None)
        return cls(track_of(time, elevation, distance, azimuth, extra=raw))

    def _passes(self) -> Iterator[slice]:
        """The rows of each pass that has a duration."""
        firsts = [0, *(np.flatnonzero(np.diff(self.track.passes)) + 1).tolist()]
        for first, end in zip(firsts, [*firsts[1:], len(self.track.time)], strict=True):
            if end - first > 1:
                yield slice(first, end)

    def _instants(self) -> tuple[Array, Array]:
        """Elevations at the middles of short steps, and the durations of those steps."""
        from scipy.interpolate import PchipInterpolator  # a cubic that never overshoots its rows

        parts = int(np.clip(MOST_INSTANTS // len(self.track.time), 1, MOST_PARTS))
        elevations, seconds = [np.zeros(0)], [np.zeros(0)]
        for rows in self._passes():
            time = self.track.time[rows]
            steps = np.diff(time)
            middles = time[:-1, None] + steps[:, None] * (np.arange(parts) + 0.5) / parts
            elevations.append(PchipInterpolator(time, self.track.elevation[rows])(middles.ravel()))
            seconds.append(np.repeat(steps / parts, parts))
        return np.concatenate(elevations), np.concatenate(seconds)

    def view(self, calculation: Calculation) -> View:
        if {"latitude", "longitude"} & calculation.lists.keys():
            raise InputError("A track is for one site. For several, give the orbit: a TLE, or orbit_height.")
        elevations, seconds = self._instants()
        lowest = np.asarray(lowest_elevation(calculation))
        dwell = Dwell.empty(np.maximum(lowest, self.track.elevation.min()), self.track.elevation.max())
        for link in np.ndindex(lowest.shape):
            in_view = (elevations >= lowest[link]) & (elevations > 0)
            dwell.add(link, elevations[in_view], seconds[in_view])
        share = np.round(100 * dwell.total / np.ptp(self.track.time), 9)  # always in view is 100 % exactly
        return View(dwell, Entry(np.asarray(share), "%", "time in view, of the track's span", "the track"))

    def _slew_rates(self, azimuth: Array) -> Array:
        """How fast the line of sight turns, in rad/s. It is taken as a vector, for azimuth leaps near the zenith."""
        from scipy.interpolate import CubicSpline

        up, around = np.radians(self.track.elevation), np.radians(azimuth)
        sight = np.column_stack([np.cos(up) * np.sin(around), np.cos(up) * np.cos(around), np.sin(up)])
        if self.track.distance is not None and np.all(self.track.distance > 0):
            sight *= self.track.distance[:, None]  # then it moves almost in a straight line, and long steps do no harm
        rates = np.full(len(sight), np.nan)
        for rows in self._passes():
            velocity = CubicSpline(self.track.time[rows], sight[rows])(self.track.time[rows], 1)
            rates[rows] = np.linalg.norm(np.cross(sight[rows], velocity), axis=1) / (sight[rows] ** 2).sum(axis=1)
        return rates

    def follow(self, calculation: Calculation) -> View:
        track = self.track
        columns = dict(track.extra)
        if track.distance is not None:
            columns["distance"] = track.distance
        if twice := columns.keys() & calculation.given.keys():
            raise InputError(f"{min(twice)} is given both in the track and as an argument.")
        has_azimuth = track.azimuth is not None and np.isfinite(track.azimuth).all()
        if has_azimuth and calculation.report.kind == "optical" and "slew_rate" not in calculation.given:
            columns["slew_rate"] = self._slew_rates(np.asarray(track.azimuth))
        calculation.path |= columns
        calculation.report.start = track.start
        set_instants(calculation, track.time, track.elevation, track.passes, "the track")
        return self.view(calculation)
