"""Import a download from ITU: zips within zips, or unpacked folders, whole or in part."""

import hashlib
import io
import os
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

import numpy as np

from ..core.errors import InputError, shorten
from ..core.notation.types import Array
from . import files, published, store

MAX_FILE_BYTES = 64 * 2**20  # a map is about 10 MB of text
MAX_ARCHIVE_BYTES = 2**30  # of a zip inside another, which is held in memory
MAX_DEPTH = 3
MAX_MEMBERS = 20_000


@dataclass
class ImportReport:
    """The names of the maps imported, of those among them that are mostly empty, and the files passed over."""

    imported: list[str] = field(default_factory=list)
    sparse: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


Member = tuple[list[str], Callable[[], bytes], float]  # its path through folders and archives, its content, its share


def _bounded(stream: IO[bytes], limit: int, path: Sequence[str]) -> bytes:
    with stream:
        content = stream.read(limit + 1)
    if len(content) > limit:
        raise InputError(f"{'/'.join(path)} is over the limit of {limit >> 20} MB.")
    return content


def _in_archive(source: Path | IO[bytes], path: list[str], share: float, depth: int) -> Iterator[Member]:
    """Nothing is unpacked to the disk, so no member's name is ever used as a path."""
    if depth > MAX_DEPTH:
        raise InputError(f"{'/'.join(path)} is nested over {MAX_DEPTH} archives deep.")
    with zipfile.ZipFile(source) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        for member in members:
            inner = [*path, *member.filename.replace("\\", "/").split("/")]
            if member.filename.lower().endswith(".zip") and "__MACOSX" not in inner:
                content = _bounded(archive.open(member), MAX_ARCHIVE_BYTES, inner)
                yield from _in_archive(io.BytesIO(content), inner, share / len(members), depth + 1)
            else:
                yield inner, lambda: _bounded(archive.open(member), MAX_FILE_BYTES, inner), share / len(members)  # noqa: B023


def _members(paths: Sequence[Path]) -> Iterator[Member]:
    if missing := [path for path in paths if not path.exists()]:
        raise InputError(f"There is no file or folder {missing[0]}.")
    found = [
        file for path in paths for file in (sorted(path.rglob("*")) if path.is_dir() else [path]) if file.is_file()
    ]
    total = sum(file.stat().st_size for file in found) or 1
    for file in found:
        parts, share = list(file.resolve().parts[1:]), file.stat().st_size / total
        if file.suffix.lower() != ".zip":
            yield parts, lambda: _bounded(file.open("rb"), MAX_FILE_BYTES, parts), share  # noqa: B023
            continue
        try:
            yield from _in_archive(file, parts, share, 1)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            raise InputError(f"{file} is not a readable zip ({shorten(error)}): download it again.") from None


def _parse(content: bytes, kind: published.Kind) -> Array:
    """Raises ValueError with the cause."""
    with warnings.catch_warnings(action="ignore"):  # of an empty file, whose shape is refused below
        values = np.loadtxt(io.StringIO(content.decode("utf-8-sig"), newline=None), ndmin=2)
    if values.shape != kind.shape:
        raise ValueError(f"it has {' × '.join(map(str, values.shape))} numbers, not {kind.shape[0]} × {kind.shape[1]}")
    wrong = values[(values < kind.low) | (values > kind.high)]
    if len(wrong):
        raise ValueError(f"it holds {wrong[0]:g}, where values lie from {kind.low} to {kind.high}")
    if kind.recommendation == "P.676" and not (np.isfinite(values).all() and (np.diff(values[:, 0]) > 0).all()):
        raise ValueError("its frequencies do not rise, or it has gaps")
    if np.isnan(values).all():
        raise ValueError("it has no values")
    return values


def _stage(
    paths: Sequence[Path], draft: Path, report: ImportReport, advance: Callable[[float], None]
) -> dict[str, str]:
    maps: dict[str, str] = {}
    done = 0.0
    for count, (path, read, share) in enumerate(_members(paths)):
        if count >= MAX_MEMBERS:
            raise InputError(f"That holds over {MAX_MEMBERS} files: name the download's own folder.")
        advance(done := done + share)
        where = "/".join(path[-3:])
        if not (stem := published.stem_of(path[-1])):
            report.skipped.append(where)
            continue
        if not (period := published.period_of(stem, path[:-1])):
            remedy = "keep ITU's names for its folders, or put it in one named Annual, or Month01 to Month12"
            raise InputError(f"{where} could be of the year or of any month: {remedy}.")
        try:
            values = _parse(read(), published.KINDS[stem])
        except (ValueError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            raise InputError(f"{where} is not ITU's map {stem}: {shorten(error, 150).rstrip('.')}.") from None
        name, file = published.name_of(stem, period), f"{hashlib.sha256(values.data).hexdigest()[:24]}.npy"
        if name in maps:  # ITU repeats the maps of scales and heights from zip to zip
            if not np.allclose(np.load(draft / maps[name]), values, rtol=0, atol=2e-3, equal_nan=True):
                raise InputError(f"{where} differs from another copy of {name} in this import: import them apart.")
            continue
        np.save(draft / file, values)
        maps[name] = file
        report.sparse += [name] * bool(np.isnan(values).mean() > 0.5)
    return maps


def import_maps(*paths: str | os.PathLike[str], progress: Callable[[float], None] | None = None) -> ImportReport:
    """Add ITU's files to the user's data folder. If anything fails, or is interrupted, that stays as it was."""
    report, folder = ImportReport(), store.folder()
    store.read_index()  # a newer or damaged store is refused before the work
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".import-") as name:
        draft = Path(name)
        maps = _stage([Path(path) for path in paths], draft, report, progress or (lambda done: None))
        if not maps:
            raise InputError("That holds none of the files of P.2145, P.840-9 or P.676-13; `itu-ref maps` lists them.")
        before = store.read_index()
        for file in set(maps.values()):
            os.replace(draft / file, folder / file)
        (draft / store.INDEX).write_text(store.index_text(before | maps), "utf-8")
        os.replace(draft / store.INDEX, folder / store.INDEX)
    files.forget()
    for file in set(before.values()) - set((before | maps).values()):
        (folder / file).unlink(missing_ok=True)
    report.imported = list(maps)
    return report


def inventory() -> list[dict[str, object]]:
    """For each part of ITU's downloads: how much of it is imported, and what it allows."""
    index = store.read_index()
    return [
        {"part": part.title, "imported": sum(name in index for name in part.names), "of": len(part.names)}
        | {"download": part.download, "allows": part.allows}
        for part in published.PARTS
    ]
