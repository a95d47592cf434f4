"""The user's own folder of imported maps.

`index.json` gives the file of each map. A file is named after its content and never changes, so replacing the index
is the one step that makes an import count.
"""

import json
import os
import re
from pathlib import Path

import numpy as np

from ..core.errors import InputError, MissingDataError
from ..core.notation.types import Array

FORMAT, FORMAT_VERSION = "itu-ref maps", 1
INDEX = "index.json"
FILE = re.compile(r"[0-9a-f]{24}\.npy")
OTHER_WAY = (
    "Download it from ITU and run `itu-ref maps import PATH`; or use the older editions, which need only the maps "
    "extra: edition 13 of P.618, 12 of P.676, 8 of P.840"
)


def folder() -> Path:
    """`ITU_REF_DATA`, or else the platform's place for a user's data."""
    if chosen := os.environ.get("ITU_REF_DATA"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("itu-ref", appauthor=False) / "maps"


def read_index() -> dict[str, str]:
    """Each map's file, by a name such as `P.2145/year/V_5`."""
    path = folder() / INDEX
    try:
        index = json.loads(path.read_bytes())
        if index["format_version"] > FORMAT_VERSION:
            raise InputError(f"{path} has format version {index['format_version']}: upgrade itu-ref to read it.")
        if all(FILE.fullmatch(file) for file in index["maps"].values()):
            return dict(index["maps"])
    except FileNotFoundError:
        return {}
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError):
        pass
    raise InputError(f"{path} is damaged: remove it, and import the maps again.")


def index_text(maps: dict[str, str]) -> str:
    return json.dumps({"format": FORMAT, "format_version": FORMAT_VERSION, "maps": maps}, indent=0, sort_keys=True)


def open_map(name: str, shape: tuple[int, int]) -> Array:
    """A map as a flat array, of which only the pages that are read come from the disk."""
    if not (file := read_index().get(name)):
        raise MissingDataError(f"ITU's data file {name} is not imported. {OTHER_WAY}.", "see `itu-ref maps`")
    try:
        values = np.load(folder() / file, mmap_mode="r", allow_pickle=False)
        if values.shape == shape and values.dtype == np.float64:
            return np.asarray(values).reshape(-1)
    except (OSError, ValueError, EOFError):
        pass
    raise InputError(f"The stored copy of {name} is damaged ({folder() / file}): import it again.")
