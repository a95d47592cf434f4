"""Find and read a map's file."""

import os
import threading
import zipfile
import zlib
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError, install_hint
from ..core.records import Grid

_loaded: dict[tuple[Grid, str], Any] = {}
_lock = threading.Lock()


def folder() -> Path | None:
    """`ITU_REF_MAPS`, or else the data folder of itur, found without importing it."""
    if chosen := os.environ.get("ITU_REF_MAPS"):
        return Path(chosen)
    spec = find_spec("itur")
    return Path(spec.origin).parent / "data" if spec and spec.origin else None


def _read(path: Path, shape: tuple[int, int]) -> Any:
    with zipfile.ZipFile(path) as archive:
        member = archive.infolist()[0]
        # The header is checked first, so that a false size cannot exhaust the memory.
        with archive.open(member) as stream:
            major, _ = np.lib.format.read_magic(stream)
            read_header = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
            found, _, dtype = read_header(stream)
        if found != shape or dtype.kind not in "fiu":
            raise ValueError(f"it holds {dtype} of shape {found}, not numbers of shape {shape}")
        with archive.open(member) as stream:
            values = np.lib.format.read_array(stream, allow_pickle=False)
    if not np.isfinite(values).all():
        raise ValueError("it has gaps")
    return values


def _load(grid: Grid) -> Any:
    remedy = f"{install_hint('maps')}, set ITU_REF_MAPS to a folder of maps, or pass the value yourself"
    if (root := folder()) is None:
        raise InputError(f"The map of {grid.title} is not installed: {remedy}.")
    values = np.empty((grid.layers, *grid.shape))
    for layer in range(grid.layers):
        path = root / grid.file.format(layer + 1)
        try:
            values[layer] = _read(path, grid.shape)
        except FileNotFoundError:
            raise InputError(f"The map of {grid.title} is missing ({path}): {remedy}.") from None
        except (OSError, ValueError, EOFError, IndexError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
            raise InputError(f"The map of {grid.title} is damaged ({path}: {error}): {remedy}.") from None
    values.flags.writeable = False
    return values.ravel()


def load(grid: Grid) -> Any:
    """The grid's values, read on first use."""
    key = (grid, os.environ.get("ITU_REF_MAPS", ""))
    if key not in _loaded:
        with _lock:
            if key not in _loaded:
                _loaded[key] = _load(grid)
    return _loaded[key]
