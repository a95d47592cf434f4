"""The user's own folder of imported maps.

`index.json` gives the file of each map. A file is named after its content and never changes, so replacing the index
is the one step that makes an import count. That also suits Windows, which refuses to replace or delete a file while
any process has it mapped into memory.
"""

import filecmp
import hashlib
import json
import os
import re
from contextlib import suppress
from pathlib import Path

import numpy as np

from ..core.errors import InputError, MissingDataError
from ..core.notation.types import Array
from . import published

FORMAT, FORMAT_VERSION = "itu-ref maps", 1
INDEX = "index.json"
FILE = re.compile(r"[0-9a-f]{24}\.npy")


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
        is_newer = index["format_version"] > FORMAT_VERSION
        if not is_newer and all(FILE.fullmatch(file) for file in index["maps"].values()):
            return dict(index["maps"])
    except FileNotFoundError:
        return {}
    except (ValueError, KeyError, TypeError, AttributeError):
        is_newer = False
    if is_newer:
        raise InputError(f"{path} has format version {index['format_version']}: upgrade itu-ref to read it.")
    raise InputError(f"{path} is damaged: remove it, and run `itu-ref maps download` or import the maps again.")


def index_text(maps: dict[str, str]) -> str:
    return json.dumps({"format": FORMAT, "format_version": FORMAT_VERSION, "maps": maps}, indent=0, sort_keys=True)


def file_for(values: Array) -> str:
    return f"{hashlib.sha256(values.data).hexdigest()[:24]}.npy"


def add(maps: dict[str, str], staging: Path) -> None:
    """Move these maps' files in from `staging`, which is on the same disk, and then make them count."""
    index = read_index() | maps
    for file in set(maps.values()):
        new, stored = staging / file, folder() / file
        # A sound copy may be in use, and needs no replacing. A damaged one is mended by this.
        if not (stored.is_file() and filecmp.cmp(new, stored, shallow=False)):
            os.replace(new, stored)
    (staging / INDEX).write_text(index_text(index), "utf-8")
    os.replace(staging / INDEX, folder() / INDEX)


def remove_unused() -> None:
    """Delete the files of maps that have been replaced. One that is still mapped is left for the next import."""
    used = set(read_index().values())
    for path in folder().iterdir():
        if FILE.fullmatch(path.name) and path.name not in used:
            with suppress(OSError):
                path.unlink()


def _not_imported(stem: str, period: str) -> MissingDataError:
    lack = f"ITU's data file {published.name_of(stem, period)} is not imported."
    recommendation = published.KINDS[stem].recommendation
    if recommendation == "P.834":
        by_hand = f"fetch P.834's data files from {published.PAGES[recommendation]}, and run `itu-ref maps import PATH`"
        return MissingDataError(f"{lack} `itu-ref maps download` has no address for it: {by_hand}.", by_hand)
    month = published.PERIODS.index(period)
    command = "`itu-ref maps download`" if period == published.YEAR else f"`itu-ref maps download --month {month}`"
    return MissingDataError(
        f"{lack} Run {command}, or `itu-ref maps import PATH` on your own download; or use the older editions, which "
        f"need only the maps extra: edition 13 of P.618, 12 of P.676, 8 of P.840.",
        f"run {command}",
    )


def open_map(stem: str, period: str = published.YEAR) -> Array:
    """One of ITU's files as a table, of which only the pages that are read come from the disk."""
    name = published.name_of(stem, period)
    file = read_index().get(name)
    if file is None:
        raise _not_imported(stem, period)
    with suppress(OSError, ValueError, EOFError):
        values = np.load(folder() / file, mmap_mode="r", allow_pickle=False)
        if values.shape == published.KINDS[stem].shape and values.dtype == np.float64:
            return np.asarray(values)
    raise InputError(
        f"The stored copy of {name} is damaged ({folder() / file}): import it again, or run "
        f"`itu-ref maps download --again`."
    )
