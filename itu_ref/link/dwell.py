"""How long a satellite spends at each elevation.

A month has many thousand instants in view, and the methods are too slow to run at each for every site. But what they
give is smooth in the elevation, so they run at a few dozen nodes, and an instant takes the value interpolated between
the two nodes beside it. Summing such values by duration is the same as sharing each duration between those two nodes,
which is what is stored. Unlike a bin, this moves no instant to another elevation.
"""

from dataclasses import dataclass

import numpy as np

from ..core.notation.types import Array, Given

NODES = 42
# Near the equator, P.618's rain attenuation jumps at 25°. A node on each side keeps interpolation from crossing that.
AT_THE_JUMP = (25 - 1e-9, 25.0)
LOWEST_NODE = 0.01  # deg; at the horizon itself most methods have no value


@dataclass
class Dwell:
    """For each link, the `seconds` that fall to each of the `elevations`. The last axis runs over the nodes."""

    elevations: Array
    seconds: Array

    @classmethod
    def empty(cls, lowest: Given, highest: Given) -> "Dwell":
        """Nodes for links that keep between these elevations. They are closer low down, where losses change fastest."""
        low = np.maximum(lowest, LOWEST_NODE)
        high = np.maximum(highest, low)
        spread = np.geomspace(low + 1, high + 1, NODES - len(AT_THE_JUMP), axis=-1) - 1
        fixed = np.broadcast_to(AT_THE_JUMP, (*spread.shape[:-1], len(AT_THE_JUMP)))
        elevations = np.clip(np.sort(np.concatenate([spread, fixed], axis=-1)), low[..., None], high[..., None])
        return cls(elevations, np.zeros_like(elevations))

    def add(self, link: tuple[int, ...], elevations: Array, seconds: Given) -> None:
        """Count some instants of one link, each with its own duration."""
        position = np.interp(elevations, self.elevations[link], np.arange(NODES))
        below = np.minimum(position.astype(int), NODES - 2)
        share_above = position - below
        self.seconds[link] += np.bincount(below, seconds * (1 - share_above), NODES)
        self.seconds[link] += np.bincount(below + 1, seconds * share_above, NODES)

    @property
    def total(self) -> Array:
        """The seconds in view."""
        return self.seconds.sum(axis=-1)
