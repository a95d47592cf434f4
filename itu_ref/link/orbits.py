"""Satellites that follow two-line elements.

SGP4 gives their positions at even steps, a stretch of time at once, and each stretch serves every site before the next
is made. So memory depends on neither the duration nor the sites, and a site costs little more than its share of time
in view. Of several satellites, a site uses the highest at each instant, as P.618 §8 suggests.
"""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import p618
from ..core.errors import InputError, shorten
from ..core.errors import require as import_extra
from ..core.notation.types import Array, Given
from .arguments import require
from .calculation import Calculation
from .dwell import Dwell
from .paths import SWEEP_SHARE, Motion, View, lowest_elevation, never_in_view, set_instants, station_height
from .report import Entry
from .tle import J2000, J2000_JULIAN_DATE, Satellite, read_tle

HOUR, DAY = 3600.0, 86400.0  # s
DEFAULT_DAYS = 30
MAX_DAYS = 366
MAX_SATELLITES = 10_000
MAX_SATELLITE_DAYS = 100_000
STALE_DAYS = 30  # from the epoch to the start

STRETCH = 100_000  # positions
POSITIONS = 259_200  # in a whole run, if the steps allow: one satellite every 10 s for 30 days
SHORTEST_STEP, LONGEST_STEP = 1, 30  # s
STEPS_A_TURN = 4000  # more would add nothing, and only fill the report
UNSEEN_SWING = 0.1  # deg by which a geostationary satellite may pass the elevations that it has on the hour
MAX_LISTED = 20_000  # instants in one report
# Every station's horizon is further than this from the Earth's centre, so that a satellite nearer to it is hidden.
BELOW_EVERY_HORIZON = 6350.0  # km

Indices = NDArray[np.intp]


class OrbitError(InputError):
    """The elements cannot be followed as asked, whatever the site."""


class Stretch(NamedTuple):
    """Some instants. The vectors are Earth-fixed, in km and km/s, by axis, instant and satellite; NaN after a decay."""

    time: Array
    position: Array
    velocity: Array


class Sighting(NamedTuple):
    """The instants of a stretch at which a site has a satellite in view, with the highest at each."""

    instants: Indices
    satellites: Indices
    elevations: Array


def _instant(start: str | datetime) -> datetime:
    """A time without a zone is in UTC."""
    try:
        instant = (
            start if isinstance(start, datetime) else datetime.fromisoformat(str(start).removesuffix("UTC").strip())
        )
        instant = instant.astimezone(UTC) if instant.tzinfo else instant.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise InputError(f"start = {shorten(start)}: write it as 2026-03-01 or 2026-03-01T12:00:00Z.") from None
    if not 1957 <= instant.year <= 2100:
        raise InputError(f"start = {shorten(start)}: it must be from 1957 to 2100.")
    return instant


def _sight(stretch: Stretch, site: dict[str, Given], lowest: Given) -> Sighting:
    # Most positions are far below the horizon. One product rules them out, before the exact elevation is worked out.
    latitude, longitude = np.radians(site["latitude"]), np.radians(site["longitude"])
    zenith = np.array([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)])
    positions = stretch.position.reshape(3, -1)
    near = np.flatnonzero(zenith @ positions > BELOW_EVERY_HORIZON)
    x, y, z = positions[:, near]
    elevations = p618.satellite_elevation.raw(**site, x=x, y=y, z=z)

    in_view = (elevations >= lowest) & (elevations > 0)
    instants, satellites = np.divmod(near[in_view], stretch.position.shape[-1])
    elevations = elevations[in_view]
    highest_first = np.lexsort((-elevations, instants))
    _, firsts = np.unique(instants[highest_first], return_index=True)
    chosen = highest_first[firsts]
    return Sighting(instants[chosen], satellites[chosen], elevations[chosen])


class Orbits(Motion):
    """One satellite, or a constellation."""

    name = "a TLE"

    def __init__(self, sets: Sequence[Satellite], start: str | datetime | None = None) -> None:
        self.start = max(s.epoch for s in sets) if start is None else _instant(start)
        # A file may hold one satellite's history. Of its sets, the nearest to the start is written last, and stays.
        farthest_first = sorted(sets, key=lambda s: abs(s.epoch - self.start), reverse=True)
        latest = {s.catalogue or s.name: s.epoch for s in farthest_first}
        self.satellites = [s for s in sets if s.epoch == latest[s.catalogue or s.name]]
        if len(self.satellites) > MAX_SATELLITES:
            count = len(self.satellites)
            raise InputError(
                f"{count} satellites are over the limit of {MAX_SATELLITES}: name one with satellite=NAME."
            )
        self.is_geostationary = len(self.satellites) == 1 and self.satellites[0].is_geostationary
        self.unused_sets = len(sets) - len(self.satellites)

    @classmethod
    def from_file(
        cls, path: str | os.PathLike[str], satellite: str | None = None, start: str | datetime | None = None,
        encoding: str | None = None,
    ) -> "Orbits":  # fmt: skip
        return cls(read_tle(path, None if satellite is None else str(satellite), encoding), start)

    def _when(self, seconds: float) -> str:
        return f"{self.start + timedelta(seconds=seconds):%Y-%m-%d %H:%M} UTC"

    def _duration(self, calculation: Calculation) -> float:
        """In seconds."""
        days = calculation.take("duration", DEFAULT_DAYS)
        if np.ndim(days):
            raise OrbitError("duration must be one value, for all the links.")
        duration, count = np.round(days * DAY, 6), len(self.satellites)
        if not SHORTEST_STEP <= duration <= MAX_DAYS * DAY:
            raise OrbitError(f"duration = {days:g} d: it must be from {SHORTEST_STEP} s to {MAX_DAYS} d.")
        if days * count > MAX_SATELLITE_DAYS:
            raise OrbitError(
                f"{count} satellites for {days:g} d are over the limit of {MAX_SATELLITE_DAYS} satellite-days. "
                f"Give duration={MAX_SATELLITE_DAYS // count}d or less, or name one with satellite=NAME."
            )
        return float(duration)

    def _step(self, duration: float) -> int:
        """A short run has few passes, and so must catch the ends of each more closely. A slow orbit's are long."""
        by_run = duration * len(self.satellites) // POSITIONS
        by_orbit = min(duration, *(satellite.period for satellite in self.satellites)) // STEPS_A_TURN
        return int(np.clip(max(by_run, by_orbit), SHORTEST_STEP, LONGEST_STEP))

    def _describe(self, calculation: Calculation, duration: float) -> None:
        report, count = calculation.report, len(self.satellites)
        report.inputs["satellite"] = self.satellites[0].name if count == 1 else f"the highest of {count}"
        report.inputs["start"] = f"{self.start:%Y-%m-%dT%H:%M:%SZ}"
        if "duration" not in calculation.given:
            report.notes.append(f"No duration is given, so the orbit is followed for {duration / DAY:g} d.")
        if count > 1:
            report.notes.append(
                f"The {count} satellites are taken as a constellation: the link is to the highest in view. "
                "satellite=NAME picks one."
            )
        if self.unused_sets:
            report.notes.append(
                f"Of a satellite's elements at several epochs, those nearest the start are used; "
                f"{self.unused_sets} set(s) are not."
            )
        stalest = max(self.satellites, key=lambda s: abs(s.epoch - self.start))
        age = abs(stalest.epoch - self.start) / timedelta(days=1)
        if age > STALE_DAYS:
            report.warn(
                f"The start is {age:.0f} days from the epoch of {stalest.name}, {stalest.epoch:%Y-%m-%d}. So far from "
                "it, the times of passes are wrong, and drag or manoeuvres may have changed the orbit itself."
            )

    def _lose(self, calculation: Calculation, lost: NDArray[np.bool_], index: int, code: int, seconds: float) -> None:
        """Mark a satellite that SGP4 cannot follow. After a decay it may give numbers again, which mean nothing."""
        lost[index] = True
        reason = import_extra("sgp4.api", "orbits").SGP4_ERRORS.get(code, "its position is not a number")
        satellite = self.satellites[index]
        fact = (
            f"The orbit of {satellite.name}, with the epoch {satellite.epoch:%Y-%m-%d}, has decayed or is not valid by "
            f"{self._when(seconds)} (SGP4: {reason})."
        )
        if lost.all():
            raise OrbitError(f"{fact} Give an earlier start, a shorter duration or other elements.")
        calculation.report.warn(f"{fact} From then on it is left out, as is any other that fails.", key="decay")

    def _lost_before_start(self, calculation: Calculation) -> NDArray[np.bool_]:
        lost = np.zeros(len(self.satellites), dtype=bool)
        for index, satellite in enumerate(self.satellites):
            seconds = np.linspace((satellite.epoch - self.start).total_seconds(), 0, 200)
            codes, _, _ = satellite.model.sgp4_array(*self._julian_dates(seconds))
            if codes.any():
                first = np.flatnonzero(codes)[0]
                self._lose(calculation, lost, index, int(codes[first]), seconds[first])
        return lost

    def _julian_dates(self, seconds: Array) -> tuple[Array, Array]:
        """In two parts, for precision."""
        since = self.start - J2000
        whole = np.full(len(seconds), J2000_JULIAN_DATE + since.days)
        return whole, (since.seconds + since.microseconds / 1e6 + seconds) / DAY

    def _stretches(self, calculation: Calculation, time: Array) -> Iterator[Stretch]:
        models = import_extra("sgp4.api", "orbits").SatrecArray([s.model for s in self.satellites])
        sidereal_angle = import_extra("skyfield.sgp4lib", "orbits").theta_GMST1982
        time_scale = import_extra("skyfield.api", "orbits").load.timescale(builtin=True)  # it downloads nothing
        ut1_less_utc = float(time_scale.from_datetime(self.start).dut1)

        lost = self._lost_before_start(calculation)
        size = STRETCH // len(self.satellites)
        for first in range(0, len(time), size):
            seconds = time[first : first + size]
            codes, position, velocity = models.sgp4(*self._julian_dates(seconds))
            position[lost] = np.nan
            has_failed = (codes != 0) | np.isnan(position[..., 0])
            for index in np.flatnonzero(has_failed.any(axis=1) & ~lost).tolist():
                at = has_failed[index].argmax()
                self._lose(calculation, lost, index, int(codes[index, at]), seconds[at])
                position[index, at:] = np.nan

            # SGP4's axes stand still. Turn them with the Earth.
            angle, radians_a_day = sidereal_angle(*self._julian_dates(seconds + ut1_less_utc))
            position, velocity = _turned(position, angle), _turned(velocity, angle)
            rate = (radians_a_day / DAY)[:, None]
            velocity[0] += rate * position[1]
            velocity[1] -= rate * position[0]
            yield Stretch(seconds, position, velocity)

    def _span(self, calculation: Calculation, sites: Mapping[str, Array], duration: float) -> tuple[Array, Array]:
        """Elevations between which each site sees the satellite. A narrow span makes for a finer table of losses."""
        low, high = np.zeros(sites["latitude"].shape), np.full(sites["latitude"].shape, 90.0)
        if not self.is_geostationary:
            return low, high
        hours = np.linspace(0, duration, int(duration // HOUR) + 2)
        x, y, z = next(self._stretches(calculation, hours)).position[..., 0]
        for link in np.ndindex(low.shape):
            site: dict[str, Given] = {name: values[link] for name, values in sites.items()}
            elevations = p618.satellite_elevation.raw(**site, x=x, y=y, z=z)
            low[link], high[link] = elevations.min() - UNSEEN_SWING, min(elevations.max() + UNSEEN_SWING, 90)
        return low, high

    def _sweep(self, calculation: Calculation, keep: Callable[[Stretch, Sighting], None] | None = None) -> View:
        require(calculation, "A link by two-line elements", "latitude", "longitude")
        duration = self._duration(calculation)
        self._describe(calculation, duration)
        step = self._step(duration)
        time = np.arange(duration // step + 1) * step

        latitude, longitude, height, lowest = np.broadcast_arrays(
            calculation.take("latitude"), calculation.take("longitude"), station_height(calculation),
            lowest_elevation(calculation),
        )  # fmt: skip
        sites = {"latitude": latitude, "longitude": longitude, "station_height": height}
        low, high = self._span(calculation, sites, duration)
        dwell = Dwell.empty(np.maximum(low, lowest), high)
        for stretch in self._stretches(calculation, time):
            for done, link in enumerate(np.ndindex(lowest.shape), 1):
                site = {name: values[link] for name, values in sites.items()}
                sighting = _sight(stretch, site, lowest[link])
                dwell.add(link, sighting.elevations, step)
                if keep:
                    keep(stretch, sighting)
                instants_done = stretch.time[0] / step + len(stretch.time) * done / lowest.size
                calculation.progress(SWEEP_SHARE * instants_done / len(time))
        share = np.round(100 * dwell.total / (len(time) * step), 9)  # always in view is 100 % exactly
        source = f"SGP4, every {step} s for {duration / DAY:.4g} d"
        return View(dwell, Entry(np.asarray(share), "%", "time in view", source))

    def fixed_longitude(self, calculation: Calculation) -> float | None:
        if not self.is_geostationary:
            return None
        x, y, _ = next(self._stretches(calculation, np.zeros(1))).position.ravel()
        return float(np.degrees(np.arctan2(y, x)))

    def view(self, calculation: Calculation) -> View:
        return self._sweep(calculation)

    def follow(self, calculation: Calculation) -> View:
        parts: list[dict[str, Array]] = []

        def keep(stretch: Stretch, seen: Sighting) -> None:
            if sum(len(part["time"]) for part in parts) > MAX_LISTED:
                return
            x, y, z = stretch.position[:, seen.instants, seen.satellites]
            v_x, v_y, v_z = stretch.velocity[:, seen.instants, seen.satellites]
            state = {"x": x, "y": y, "z": z, "v_x": v_x, "v_y": v_y, "v_z": v_z}
            when = {"time": stretch.time[seen.instants], "satellite": seen.satellites.astype(float)}
            parts.append(state | when | {"elevation": seen.elevations})

        view = self._sweep(calculation, keep)
        if not view.dwell.total:
            raise never_in_view(calculation)
        columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        self._set_path(calculation, columns)
        return view

    def _set_path(self, calculation: Calculation, columns: dict[str, Array]) -> None:
        """Report the instants in view, or the first of very many."""
        report = calculation.report
        has_gap = np.diff(columns["time"]) > self._step(self._duration(calculation))
        columns["pass"] = np.cumsum(np.append(True, has_gap | (np.diff(columns["satellite"]) != 0)))
        count = len(columns["time"])
        if count > MAX_LISTED:  # a pass that is cut would show a false length and peak, so it goes, unless it is alone
            count = int(np.searchsorted(columns["pass"], columns["pass"][MAX_LISTED])) or MAX_LISTED
        state = {name: values[:count] for name, values in columns.items()}
        if count < len(columns["time"]):
            last = self._when(state["time"][-1])
            report.notes.append(f"Instants and passes are listed up to {last}. The long-term figures count them all.")

        report.start = self.start
        satellites = state.pop("satellite").astype(int)
        if len(self.satellites) > 1:
            report.satellites = np.array([satellite.name for satellite in self.satellites])[satellites]
        set_instants(calculation, state.pop("time"), state.pop("elevation"), state.pop("pass"), "SGP4")

        state["station_height"] = station_height(calculation)
        distance = calculation.path["distance"] = calculation.add("distance", "range", p618.satellite_distance, **state)
        if report.kind == "optical":
            speed = p618.satellite_transverse_speed
            # The speed is relative to the station already, so that the station's own has no more to add.
            calculation.path["satellite_velocity"] = calculation.value(speed, **state, axes="inertial")
            calculation.path["station_velocity"] = 0.0
            if "slew_rate" not in calculation.given:
                across = calculation.value(speed, **state, axes="earth")
                rate = calculation.value(p618.slew_rate, satellite_velocity=across, distance=distance)
                calculation.path["slew_rate"] = rate


def _turned(vectors: Array, angle: Array) -> Array:
    """Vectors by satellite, instant and axis, in axes turned about z. They come back by axis, instant and satellite."""
    x, y, z = vectors.T
    cos, sin = np.cos(angle)[:, None], np.sin(angle)[:, None]
    return np.ascontiguousarray([cos * x + sin * y, cos * y - sin * x, z])
