"""ITU-R P.1144: interpolation between the nodes of a map, and between its levels of probability."""

from ..maps.published import LEVELS
from ..vocabulary.radio import AIR
from .base import P1144

s = P1144.section("interpolation", "Corners and levels", "Annex 1", AIR)
s.symbol("step", "deg", "distance between the nodes of a map", "> 0", (0.25, 1.5), tex=r"\Delta")
s.symbol("c", "1", "corner of the cell, from 1 to 4", "[1, 4]", (1, 4), name="corner", whole=True)
s.symbol("y", "deg", "latitude of a corner", "[-90, 90]", (-80, 80), name="node_latitude")
s.symbol("x", "deg", "longitude of a corner", "[-362, 362]", (-180, 180), name="node_longitude")
s.symbol("w", "1", "weight of a corner")
s.symbol("level", "1", "number of a level, from 1 for 0.01 %; between two, linear in ln p", "[1, 23]", (5, 22),
         tex=r"\ell")
s.symbol("rank", "1", "position of a percentage among the levels")
s.symbol("k", "1", "number of a level", "[1, 23]", (5, 22), name="level_number", whole=True)
s.symbol("layer", "1", "number of a map among those of all levels and months", tex=r"\mathrm{layer}")
s.symbol("p_min", "%", "lowest level that has a map", "(0, 100]", (0.01, 1), name="lowest_level")
s.symbol("p_max", "%", "highest level that has a map", "(0, 100]", (99, 100), name="highest_level")
levels = s.table("levels", "Levels of probability", "p [%], number [1]",
                 "; ".join(f"{level} {number}" for number, level in enumerate(LEVELS, 1)))
s.column("P_level", levels, "p")
s.column("N_level", levels, "number")

s.equation("y", "Latitude of a corner",
    "y(phi, step, c) = step*(min(floor(phi/step), floor(90[deg]/step) - 1) + floor((c - 1)/2))")
s.equation("x", "Longitude of a corner", "x(lon, step, c) = step*(floor(lon/step) + c - 1 - 2*floor((c - 1)/2))")
s.equation("w", "Bilinear weight of a corner",
    "w(step, c) = (1 - abs(phi - y(phi, step, c))/step)*(1 - abs(lon - x(lon, step, c))/step)")
s.equation("level", "Position of a percentage among the levels",
    "rank(p, p_min, p_max) = interp_logx(min(max(p, p_min), p_max), P_level, N_level)")
s.equation("layer", "The map of a level in a month", "layer(k) = count(P_level)*month + k")


def over_corners(term: str, step: str) -> str:
    """The bilinear sum of `term`, in which {y} and {x} are a corner. One of no weight may be a gap in the map."""
    corner = term.format(y=f"y(phi, {step}[deg], c)", x=f"x(lon, {step}[deg], c)")
    return f"sum(cases((w({step}[deg], c)*{corner}, w({step}[deg], c) > 0), 0), c, 1, 4)"


def between_levels(value: str) -> str:
    """`value`, in which {} is a level's number, at `level`. On a level, the next one's map is not read."""
    below, above = value.format("floor(level)"), value.format("-floor(-level)")
    return f"{below} + (level - floor(level))*({above} - {below})"
