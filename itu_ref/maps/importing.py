"""Import ITU's files into the user's data folder: zips within zips, or unpacked folders, whole or in part.

Every file is first checked and written to a staging folder. Only when all have passed do they join the store, so an
import that fails or is interrupted changes nothing.
"""

import os
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..core.errors import InputError, shorten
from ..core.notation.types import Array
from . import files, members, parsing, parts, published, store

MAX_MEMBERS = 20_000
Progress = Callable[[float], None]


@dataclass
class ImportReport:
    """The names of the maps imported, of those among them that are mostly empty, and the files passed over."""

    imported: list[str] = field(default_factory=list)
    sparse: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


def _name_of(member: members.Member, stem: str) -> str:
    period = published.period_of(stem, member.places)
    if period is None:
        remedy = "keep ITU's names for its folders, or put it in one named Annual, or Month01 to Month12"
        raise InputError(f"{member.label} could be of the year or of any month: {remedy}.")
    return published.name_of(stem, period)


def _values_of(member: members.Member, stem: str) -> Array:
    try:
        return parsing.parse(member.read(), published.KINDS[stem])
    except InputError:  # it is over the limit, and says so
        raise
    except (ValueError, *members.ZIP_ERRORS) as error:
        raise InputError(f"{member.label} is not ITU's map {stem}: {shorten(error, 150).rstrip('.')}.") from None


def _stage(paths: Sequence[Path], staging: Path, report: ImportReport, progress: Progress | None) -> dict[str, str]:
    """Write each map into `staging`, and return its file by its name."""
    staged: dict[str, str] = {}
    done = 0.0
    for count, member in enumerate(members.walk(paths)):
        if count >= MAX_MEMBERS:
            raise InputError(f"That holds over {MAX_MEMBERS} files: name the download's own folder.")
        done += member.share
        if progress:
            progress(done)
        stem = published.stem_of(member.file)
        if stem is None:
            report.skipped.append(member.label)
            continue
        name, values = _name_of(member, stem), _values_of(member, stem)
        if name in staged:
            # ITU repeats the maps of scales and heights from zip to zip, with three decimals or more.
            if not np.allclose(np.load(staging / staged[name]), values, rtol=0, atol=2e-3, equal_nan=True):
                raise InputError(f"{member.label} differs from another copy of {name} here: import them apart.")
            continue
        staged[name] = store.file_for(values)
        np.save(staging / staged[name], values)
        if np.isnan(values).mean() > 0.5:
            report.sparse.append(name)
    return staged


def import_maps(*paths: str | os.PathLike[str], progress: Progress | None = None) -> ImportReport:
    """Add ITU's files to the user's data folder. If anything fails, or is interrupted, that stays as it was.

    `paths` are ITU's zips, or folders or files unpacked from them. `progress` is called with the fraction done.

        report = import_maps("R-REC-P.840Part01-0-202308-I!!ZIP-E.zip")
        print(len(report.imported), report.skipped)
    """
    report = ImportReport()
    store.read_index()  # a newer or damaged store is refused before the work
    store.folder().mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=store.folder(), prefix=".import-") as staging:
        staged = _stage([Path(path) for path in paths], Path(staging), report, progress)
        if not staged:
            raise InputError(
                "That holds none of the files of P.2145, P.840-9, P.676-13 or P.834-9; `itu-ref maps` lists them."
            )
        store.add(staged, Path(staging))
    files.forget()
    store.remove_unused()
    report.imported = list(staged)
    return report


def inventory() -> list[dict[str, object]]:
    """For each part of ITU's downloads: how many of its maps are imported, out of how many, and what it allows.

    To find what is incomplete:

        missing = [part["part"] for part in inventory() if part["imported"] < part["of"]]
    """
    index = store.read_index()
    return [
        {
            "part": part.title,
            "imported": len(index.keys() & part.names),
            "of": len(part.names),
            "download": part.download,
            "allows": part.allows,
        }
        for part in parts.PARTS
    ]
