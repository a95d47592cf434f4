"""Find and read a map's file."""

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
from . import published, store
from .stack import Stack

_loaded: dict[tuple[Grid, str, str], Values] = {}


def folder() -> Path | None:
    """`ITU_REF_MAPS`, or else the data folder of itur, found without importing it."""
    if chosen := os.environ.get("ITU_REF_MAPS"):
        return Path(chosen)
    spec = find_spec("itur")
    return Path(spec.origin).parent / "data" if spec and spec.origin else None


def _read(path: Path, shape: tuple[int, int], has_gaps: bool) -> Array:
    with zipfile.ZipFile(path) as archive:
        member = archive.infolist()[0]
        # The header is checked first, so that a false size cannot exhaust the memory.
        with archive.open(member) as stream:
            major, _ = np.lib.format.read_magic(stream)
            read_header = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
            found, is_fortran, dtype = read_header(stream)
            start = stream.tell()
        if found != shape or dtype.kind not in "fiu":
            raise ValueError(f"it holds {dtype} of shape {found}, not numbers of shape {shape}")
        with archive.open(member) as stream:  # in one piece, during which other threads can run
            content = stream.read(start + dtype.itemsize * shape[0] * shape[1])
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
    """A map of the `maps` extra. Its file's name has a place for a month's number, or for a level's tag."""
    if "{tag}" in grid.file:
        size = grid.shape[0] * grid.shape[1]

        def open_level(level: int) -> Array:
            is_mapped = 0.1 <= float(published.LEVELS[level]) <= 99  # the older editions have no other levels
            file = grid.file.format(tag=published.TAGS[level])
            return _packaged_file(grid, file) if is_mapped else np.full(size, np.nan)

        return Stack(grid.layers, size, open_level)
    layers = [_packaged_file(grid, grid.file.format(layer + 1)) for layer in range(grid.layers)]
    return np.concatenate(layers) if len(layers) > 1 else layers[0]


def imported(grid: Grid) -> Values:
    """A map that the user imported: its layers are the levels of the year, and then those of each month."""
    if grid.kind == "curve":
        stem, column = grid.file.split()
        shape = published.KINDS[stem].shape
        return store.open_map(published.name_of(stem), shape)[int(column) :: shape[1]].copy()

    def open_layer(layer: int) -> Array:
        period, level = divmod(layer, len(published.TAGS) if "{tag}" in grid.file else 1)
        stem = grid.file.format(tag=published.TAGS[level])
        return store.open_map(published.name_of(stem, published.PERIODS[period]), grid.shape)

    return Stack(grid.layers, grid.shape[0] * grid.shape[1], open_layer)


def on_first_use(read: Callable[[Grid], Values]) -> Callable[[Grid], Values]:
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
