"""Look-ups in a digital map."""

from fractions import Fraction

import numpy as np

from ...notation.types import Values
from ...records import Grid
from ..graph import Graph, Node
from .forms import Forms, mp


def _cubic_weights(g: Graph, t: Node) -> list[Node]:
    """Keys' cubic convolution with a = −1/2, as in P.1144, for the samples at −1, 0, 1 and 2."""
    rows = ((-1, 2, -1, 0), (3, -5, 0, 2), (-3, 4, 1, 0), (1, -1, 0, 0))
    weights = []
    for row in rows:
        value = g.zero
        for coefficient in row:
            value = g.add(g.mul(value, t), g.const(Fraction(coefficient, 2)))
        weights.append(value)
    return weights


def look_up(g: Graph, grid: Grid, *position: Node) -> Node:
    if grid.abscissae is None:
        return _on_map(g, grid, *position)
    xs, ys = (g.call("decimals", g.node("grid", data=column)) for column in (grid.abscissae, grid))
    return g.call("interp", *position, xs, ys, g.zero, g.zero)


def _on_map(g: Graph, grid: Grid, latitude: Node, longitude: Node, layer: Node | None = None) -> Node:
    """Interpolate the grid, with cells found by arithmetic and not by search."""
    rows, columns = grid.shape
    margin = 1 if grid.kind == "bicubic" else 0  # cells read beyond the four around the site
    # Bring the longitude into the 360° that the grid covers, inside any border of repeated cells.
    west = 180 * round(grid.longitude / 180)
    turns = g.call("floor", g.div(g.sub(longitude, g.const(west)), g.const(360)))
    longitude = g.sub(longitude, g.mul(g.const(360), turns))
    row = g.div(g.sub(latitude, g.const(grid.latitude)), g.const(grid.row_step))
    column = g.div(g.sub(longitude, g.const(grid.longitude)), g.const(abs(grid.row_step)))
    top = g.call("min", g.call("floor", row), g.const(rows - 2 - margin))
    left = g.call("min", g.call("floor", column), g.const(columns - 2 - margin))
    if grid.kind == "node":
        top, left = (g.call("floor", g.add(x, g.const(Fraction(1, 2)))) for x in (row, column))
    start = g.mul(g.sub(layer or g.one, g.one), g.const(rows * columns))
    skip = 0
    if start.is_const():  # a fixed layer becomes an offset, so that all layers share one array of indices
        skip, start = int(start.data), g.zero
    corner = g.call("index", g.add(start, g.add(g.mul(top, g.const(columns)), left), g.const(-margin * (columns + 1))))
    values = g.node("grid", data=grid)

    def blend(samples: list[Node], t: Node) -> Node:
        if margin:
            return g.add(*(g.mul(w, sample) for w, sample in zip(_cubic_weights(g, t), samples, strict=True)))
        between = g.add(g.mul(g.sub(g.one, t), samples[0]), g.mul(t, samples[1]))
        if grid.has_gaps:  # exactly on a cell, a NaN in its neighbour must not spoil the result
            for end, sample in zip((g.zero, g.one), samples, strict=True):
                between = g.select(g.compare("==", t, end), sample, between)
        return between

    if grid.kind == "node":
        return g.node("cell", (values, corner), skip)
    size = range(2 + 2 * margin)
    cells = [[g.node("cell", (values, corner), skip + i * columns + j) for j in size] for i in size]
    return blend([blend(line, g.sub(column, left)) for line in cells], g.sub(row, top))


def _cell(values: Values, corner: Values, offset: int) -> Values:
    return values[offset:].take(corner, mode="clip") if type(values) is np.ndarray else values.take(corner + offset)


FORMS = {
    "decimals": Forms(lambda xs: xs, lambda xs: [mp.mpf(repr(x)) for x in xs.tolist()], lambda xs: xs),
    "index": Forms(lambda x: np.asarray(x).astype(np.intp), int, int),
    "cell": Forms(
        _cell,
        # A map holds decimals that were rounded to floats, so the shortest decimal restores them.
        lambda values, corner, offset: mp.mpf(repr(values.item(corner + offset))),
        lambda values, corner, offset: values.item(corner + offset),
    ),
}
