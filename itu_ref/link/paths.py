"""Where the satellite is: at one elevation, in the geostationary orbit, or on the move.

A moving satellite is a `Motion`. The circular pass is here; a track and two-line elements have files of their own.
"""

from collections.abc import Collection
from typing import NamedTuple, Protocol

import numpy as np

from .. import p618, p1511
from ..core.errors import InputError
from ..core.notation.types import Array, Given
from .arguments import require
from .calculation import OURS, Calculation
from .dwell import Dwell
from .report import Entry

PASS_POINTS = 41  # in the report of a circular pass
PASS_INSTANTS = 2000  # in half of one, for its long-term margin
SWEEP_SHARE = 0.5  # of a progress bar, for following an orbit. The rest is for the margins
MIN_ELEVATION = 5.0  # deg, for a moving satellite


class View(NamedTuple):
    """What each link sees of a moving satellite."""

    dwell: Dwell
    share: Entry  # the percentage of time in view


class Motion(Protocol):
    name: str  # as in "Give elevation or a track"

    def fixed_longitude(self, calculation: Calculation) -> float | None:
        """That of the satellite, if it is known to be geostationary."""
        return None

    def view(self, calculation: Calculation) -> View:
        """For any number of links."""

    def follow(self, calculation: Calculation) -> View:
        """For one link. This also gives the calculation its path, instant by instant."""


def lowest_elevation(calculation: Calculation) -> Given:
    """Below this there is no link. A fixed path is trimmed only if the user asks."""
    return calculation.take("min_elevation", MIN_ELEVATION if calculation.report.is_moving else 0.0)


def station_height(calculation: Calculation) -> Given:
    if "station_height" in calculation.known:
        return calculation.take("station_height")
    return calculation.value(p1511.station_height)


def set_elevation(calculation: Calculation, elevation: Given, source: str) -> None:
    """Where the satellite is not in view, the methods get NaN, and the report says why."""
    calculation.enter("elevation", elevation, "deg", "elevation", source, needs_view=False)
    calculation.problems = np.select(
        [elevation <= 0, elevation < lowest_elevation(calculation)],
        ["the satellite is below the horizon", "the satellite is below min_elevation"],
        "",
    )
    calculation.path["elevation"] = np.where(calculation.in_view, elevation, np.nan)


def set_instants(calculation: Calculation, time: Array, elevation: Array, stretches: Given, source: str) -> None:
    """A moving satellite's path. Instants with one number in `stretches` have no gap between them."""
    calculation.enter("time", time, "s", "time", source, needs_view=False)
    set_elevation(calculation, elevation, source)
    in_view = calculation.in_view
    goes_on = in_view[:-1] & (np.diff(np.broadcast_to(stretches, in_view.shape)) == 0)
    begins = in_view & ~np.append(False, goes_on)
    calculation.report.passes = np.where(in_view, np.cumsum(begins), 0)


class CircularPass(Motion):
    """One pass of a satellite in a circular orbit, from `orbit_height` and `max_elevation`."""

    name = "max_elevation"

    def view(self, calculation: Calculation) -> View:
        lowest, highest = lowest_elevation(calculation), calculation.take("max_elevation")
        duration = calculation.value(p618.pass_duration)
        lowest, highest, height, duration = np.broadcast_arrays(
            lowest, highest, calculation.take("orbit_height"), duration
        )
        dwell = Dwell.empty(lowest, highest)
        middles = (np.arange(PASS_INSTANTS) + 0.5) / PASS_INSTANTS  # of equal steps from the peak to one end
        for link in np.ndindex(duration.shape):
            if np.isfinite(duration[link]):
                time = middles * duration[link] / 2
                elevations = p618.pass_elevation.raw(orbit_height=height[link], max_elevation=highest[link], time=time)
                dwell.add(link, elevations, duration[link] / PASS_INSTANTS)
        return View(dwell, Entry(calculation.value(p618.pass_share), "%", "time in view, of one revolution", OURS))

    def follow(self, calculation: Calculation) -> View:
        half = calculation.value(p618.pass_duration) / 2
        time = calculation.path["time"] = np.linspace(-half, half, PASS_POINTS)
        calculation.enter("time", time, "s", "time", "a circular pass")
        calculation.path["distance"] = calculation.add("distance", "range", p618.pass_distance)
        # The ends lie on min_elevation, and must not fall below it by a rounding.
        elevation = np.maximum(np.round(calculation.value(p618.pass_elevation), 10), lowest_elevation(calculation))
        set_instants(calculation, time, elevation, 0, "a circular pass")
        return self.view(calculation)


def chosen_motion(names: Collection[str], motions: Collection[Motion]) -> Motion | None:
    """Check that the arguments of these `names`, or one of the `motions`, give the path in just one way."""
    moving = [*motions, CircularPass()] if "max_elevation" in names else list(motions)
    ways = [name for name in ("elevation", "satellite_longitude") if name in names]
    ways += [motion.name for motion in moving]
    wanted = "Give elevation or satellite_longitude, or orbit_height with max_elevation, or a track, or a TLE"
    if not ways:
        raise InputError(f"{wanted}.")
    if len(ways) > 1:
        raise InputError(f"{wanted}, and not both {ways[0]} and {ways[1]}.")
    return moving[0] if moving else None


def locate(calculation: Calculation, motion: Motion | None) -> View | None:
    """Give the calculation its path. Several links to a moving satellite have none, and only a view of it."""
    if motion and calculation.shape:
        return motion.view(calculation)
    if motion:
        view = motion.follow(calculation)
        if not view.dwell.total:
            raise never_in_view(calculation)
        return view
    if "elevation" in calculation.given:
        set_elevation(calculation, calculation.take("elevation"), "given")
    else:
        require(calculation, "A geostationary path", "latitude", "longitude")
        set_elevation(calculation, calculation.value(p618.geostationary_elevation), "a geostationary orbit")
    return None


def never_in_view(calculation: Calculation) -> InputError:
    return InputError(f"The satellite is never above min_elevation, {lowest_elevation(calculation):g} deg.")
