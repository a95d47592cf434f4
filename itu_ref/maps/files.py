"""Find and read a map's values, on first use.

Some maps come with the `maps` extra, as compressed NumPy files in the data folder of the itur package. Users import
the others into their own store. Either way the engine gets one flat array, or a Stack that reads as one.
"""

import math
import os
import threading
import zipfile
import zlib
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from ..core.errors import InputError, MissingDataError, install_hint
from ..core.notation.types import Array, Values
from ..core.records import Grid
from . import parsing, published, store
from .stack import Stack

_loaded: dict[tuple[Grid, str, str], Values] = {}


def folder() -> Path | None:
    """`ITU_REF_MAPS`, or else the data folder of itur, found without importing it."""
    if chosen := os.environ.get("ITU_REF_MAPS"):
        return Path(chosen)
    spec = find_spec("itur")
    return Path(spec.origin).parent / "data" if spec and spec.origin else None


def _read(path: Path, shape: tuple[int, int], has_gaps: bool) -> Array:
    """The one array of a .npz file. Unlike `np.load`, this never unpickles and never trusts the size in a header."""
    with zipfile.ZipFile(path) as archive:
        member = archive.infolist()[0]
        with archive.open(member) as stream:
            major, _ = np.lib.format.read_magic(stream)
            read_header = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
            found, is_fortran, dtype = read_header(stream)
            start = stream.tell()
        if found != shape or dtype.kind not in "fiu":
            raise ValueError(f"it holds {dtype} of shape {found}, not numbers of shape {shape}")
        with archive.open(member) as stream:  # in one piece, during which other threads can run
            content = stream.read(start + dtype.itemsize * math.prod(shape))
    values = np.frombuffer(content, dtype, offset=start).reshape(shape, order="F" if is_fortran else "C")
    if not (has_gaps or np.isfinite(values).all()):
        raise ValueError("it has gaps")
    return values


def _packaged_file(grid: Grid, file: str) -> Array:
    remedy = f"{install_hint('maps')}, set ITU_REF_MAPS to a folder of maps, or pass the value yourself"
    if (root := folder()) is None:
        raise MissingDataError(f"The map of {grid.title} is not installed: {remedy}.", install_hint("maps"))
    path = root / file
    try:
        values = _read(path, grid.shape, grid.has_gaps).astype(float, copy=False).ravel()
    except FileNotFoundError:
        raise InputError(f"The map of {grid.title} is missing ({path}): {remedy}.") from None
    except (OSError, ValueError, EOFError, IndexError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"The map of {grid.title} is damaged ({path}: {error}): {remedy}.") from None
    values.flags.writeable = False
    return values


def packaged(grid: Grid) -> Values:
    """A map of the `maps` extra. If it has a layer for each month, its file's name has a place for the number."""
    layers = [_packaged_file(grid, grid.file.format(month)) for month in range(1, grid.layers + 1)]
    return np.concatenate(layers) if len(layers) > 1 else layers[0]


def packaged_levels(grid: Grid) -> Values:
    """A map of the `maps` extra with a layer for each level of probability."""
    size = math.prod(grid.shape)

    def open_level(level: int) -> Array:
        if not 0.1 <= float(published.LEVELS[level]) <= 99:  # the older editions have no other levels
            return np.full(size, np.nan)
        return _packaged_file(grid, grid.file.format(tag=published.TAGS[level]))

    return Stack(grid.layers, size, open_level)


def imported(grid: Grid) -> Values:
    """A map that the user imported. Its layers are those of the year, and then as many for each month."""

    def open_layer(layer: int) -> Array:
        period, level = divmod(layer, grid.annual_layers or 1)
        stem = grid.file.format(tag=published.TAGS[level])
        return store.open_map(stem, published.PERIODS[period]).reshape(-1)

    return Stack(grid.layers, math.prod(grid.shape), open_layer)


def imported_column(column: int, grid: Grid) -> Values:
    """One column of an imported table."""
    return store.open_map(grid.file)[:, column].copy()


def imported_nodes(column: int, grid: Grid) -> Values:
    """One column of an imported table of nodes, as a map with a border of one node.

    The nodes stop short of the poles and of Greenwich. The border repeats the last row at each pole, and wraps round
    in longitude, so that every site lies between four nodes.
    """
    values = imported_column(column, grid).reshape(len(parsing.NODE_LATITUDES), len(parsing.NODE_LONGITUDES))
    to_the_poles = np.pad(values, ((1, 1), (0, 0)), mode="edge")
    return np.pad(to_the_poles, ((0, 0), (1, 1)), mode="wrap").ravel()


def on_first_use(read: Callable[[Grid], Values]) -> Callable[[Grid], Values]:
    """Read a map once for each pair of data folders, also if several threads ask for it together."""
    lock = threading.Lock()

    def load(grid: Grid) -> Values:
        key = (grid, os.environ.get("ITU_REF_MAPS", ""), os.environ.get("ITU_REF_DATA", ""))
        if key not in _loaded:
            with lock:
                if key not in _loaded:
                    _loaded[key] = read(grid)
        return _loaded[key]

    return load


def forget() -> None:
    """After an import, maps are opened anew."""
    _loaded.clear()
