"""Turn the text of one of ITU's files into numbers, and check that it is the file that its name says."""

import io
import warnings

import numpy as np

from ..core.notation.types import Array
from .published import Kind

# The nodes of P.834's mapping coefficients: the middles of cells of 5°.
NODE_LATITUDES = np.arange(87.5, -90, -5)
NODE_LONGITUDES = np.arange(2.5, 360, 5)


def _in_grid_order(table: Array) -> Array:
    """The lines of a table of nodes, from north to south and then eastwards from Greenwich."""
    latitudes, longitudes = table[:, 0], table[:, 1] % 360
    order = np.lexsort((longitudes, -latitudes))
    expected = np.meshgrid(NODE_LATITUDES, NODE_LONGITUDES, indexing="ij")
    if not np.array_equal([latitudes[order], longitudes[order]], np.reshape(expected, (2, -1))):
        raise ValueError("its latitudes and longitudes are not those of a 5° grid, each node once")
    return table[order]


def parse(content: bytes, kind: Kind) -> Array:
    """The file's numbers. If it is not of that kind, ValueError says why."""
    with warnings.catch_warnings(action="ignore"):  # of an empty file, whose shape is refused below
        table = np.loadtxt(io.StringIO(content.decode("utf-8-sig"), newline=None), ndmin=2)
    if table.shape != kind.shape:
        raise ValueError("it has {} × {} numbers, not {} × {}".format(*table.shape, *kind.shape))
    gaps = np.isnan(table)
    if gaps.all():
        raise ValueError("it has no values")
    if gaps.any() and not kind.may_have_gaps:
        raise ValueError("it has gaps")

    values = table[:, 2:] if kind.layout == "nodes" else table
    wrong = values[(values < kind.low) | (values > kind.high)]
    if len(wrong):
        raise ValueError(f"it holds {wrong[0]:g}, where values lie from {kind.low} to {kind.high}")
    if kind.layout == "curves" and not (np.diff(table[:, 0]) > 0).all():
        raise ValueError("its frequencies do not rise")
    return _in_grid_order(table) if kind.layout == "nodes" else table
