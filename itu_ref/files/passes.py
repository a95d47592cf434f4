"""Where one pass of a track ends and the next begins.

A long step alone is no gap, for a propagator may step by seconds near the peak and by minutes elsewhere. A step is a
gap if the satellite cannot have gone straight from one sample to the next: it was setting before and is rising after,
or at its usual speed it would have crossed the sky in that time.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ..core.notation.types import Array, Mask

_NEIGHBOURS = 3  # steps on each side with which a step is compared
_LONGER = 2.5  # times those steps; one dropped sample makes 2
_DIP = 2  # degrees that the satellite would have sunk unseen. An inclined geostationary one sinks less
_WHOLE_SKY = 90  # degrees
_SHORTEST_UNSEEN = 600  # seconds

EVENTS_ARE_NO_TRACK = (
    "this is a table of each pass's rise, peak and set, which does not say how long the satellite spends at each "
    "elevation. Give samples all along the passes, 30 s apart or less for a low orbit; or give the orbit, with --tle"
)

Passes = NDArray[np.intp]


def _usual_steps(steps: Array) -> Array:
    """For each step, the median of those before it or of those after it, whichever is the longer."""
    edge = np.full(_NEIGHBOURS, np.median(steps))
    medians = np.median(sliding_window_view(np.concatenate([edge, steps, edge]), _NEIGHBOURS), axis=1)
    return np.asarray(np.maximum(medians[: len(steps)], medians[_NEIGHBOURS + 1 :]))


def _gaps(time: Array, elevation: Array) -> Mask:
    steps = np.diff(time)
    rates = np.diff(elevation) / steps
    before, after = np.append(0, rates[:-1]), np.append(rates[1:], 0)
    dip = np.minimum(-before, after) * steps / 2  # above zero only if it was setting, and then rising
    is_valley = (steps > _LONGER * _usual_steps(steps)) & (dip > _DIP)
    is_too_long = (steps > _SHORTEST_UNSEEN) & (np.median(abs(rates)) * steps > _WHOLE_SKY)
    return np.asarray(is_valley | (is_too_long & (steps > _LONGER * np.median(steps))))


def number_passes(time: Array, elevation: Array, breaks: Mask | None = None) -> Passes:
    """The pass that each sample is in, from 0. Times are in seconds and rise; elevations are in degrees.

    `breaks` marks the steps that are known to be gaps.
    """
    if len(time) < 2:
        return np.zeros(len(time), dtype=np.intp)
    gaps = _gaps(np.asarray(time, dtype=float), np.asarray(elevation, dtype=float))
    if breaks is not None:
        gaps |= breaks
    return np.append(0, np.cumsum(gaps))
