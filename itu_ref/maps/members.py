"""Walk what a user hands to an import: files, folders, and zips within zips.

Nothing is unpacked to the disk, so no member's name is ever used as a path. Every read has a limit, so that a zip
cannot exhaust the memory.
"""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from ..core.errors import InputError, shorten

MAX_FILE_BYTES = 64 * 2**20  # a map is about 10 MB of text
MAX_ARCHIVE_BYTES = 2**30  # of a zip inside another, which is held in memory
MAX_DEPTH = 3
# What zipfile raises for a damaged or encrypted archive, or for a compression that it lacks.
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError)


class Member(NamedTuple):
    """One file. It can be read only until the walk moves on, which may close its archive."""

    places: list[str]  # the folders and archives round it, the outermost first
    file: str
    open: Callable[[], IO[bytes]]
    share: float  # of the whole work, for showing progress

    @property
    def label(self) -> str:
        return "/".join([*self.places[-2:], self.file])

    @property
    def is_archive(self) -> bool:
        # macOS adds a folder of small files that only bear the names of the real ones.
        return self.file.lower().endswith(".zip") and "__MACOSX" not in self.places

    def read(self) -> bytes:
        limit = MAX_ARCHIVE_BYTES if self.is_archive else MAX_FILE_BYTES
        with self.open() as stream:
            content = stream.read(limit + 1)
        if len(content) > limit:
            raise InputError(f"{self.label} is over the limit of {limit >> 20} MB.")
        return content


def _in_archive(outer: Member, source: Path | IO[bytes], depth: int) -> Iterator[Member]:
    if depth > MAX_DEPTH:
        raise InputError(f"{outer.label} is nested over {MAX_DEPTH} archives deep.")
    with zipfile.ZipFile(source) as archive:
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
        for entry in entries:
            *folders, file = entry.filename.replace("\\", "/").split("/")
            places = [*outer.places, outer.file, *folders]
            member = Member(places, file, partial(archive.open, entry), outer.share / len(entries))
            if member.is_archive:
                yield from _in_archive(member, io.BytesIO(member.read()), depth + 1)
            else:
                yield member


def _open_file(path: Path) -> IO[bytes]:
    return path.open("rb")


def _files_under(path: Path) -> list[Path]:
    if not path.exists():
        raise InputError(f"There is no file or folder {path}.")
    candidates = sorted(path.rglob("*")) if path.is_dir() else [path]
    return [file for file in candidates if file.is_file()]


def walk(paths: Sequence[Path]) -> Iterator[Member]:
    """Every file in or under these paths, but for the archives themselves."""
    files = [file for path in paths for file in _files_under(path)]
    total_bytes = max(sum(file.stat().st_size for file in files), 1)
    for file in files:
        _root, *places, name = file.resolve().parts
        member = Member(places, name, partial(_open_file, file), file.stat().st_size / total_bytes)
        if not member.is_archive:
            yield member
            continue
        try:
            yield from _in_archive(member, file, depth=1)
        except ZIP_ERRORS as error:
            raise InputError(f"{file.name} is not a readable zip ({shorten(error)}): download it again.") from None
