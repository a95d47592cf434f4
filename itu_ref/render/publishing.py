"""Write the built pages into a folder without touching anyone else's files.

A manifest in the folder has a digest of each file that we wrote. Only a file that still has its digest is replaced
or removed.
"""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path

from ..core.errors import InputError
from ..files.writer import atomic

MANIFEST = ".itu-ref-docs.json"
Manifest = dict[str, dict[str, str]]  # for each format, its files' digests


def _digest(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]  # git may change line endings


def _read_manifest(folder: Path) -> Manifest:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        return {kind: {str(name): str(digest) for name, digest in files.items()} for kind, files in manifest.items()}
    except FileNotFoundError:
        return {}
    except (ValueError, AttributeError):
        raise InputError(
            f"{folder / MANIFEST} is damaged, so our files cannot be told from yours: use another folder."
        ) from None


def _is_ours(folder: Path, manifest: Manifest, name: str) -> bool:
    """Whether an earlier run wrote this file, and nobody has changed it since."""
    path = folder / name
    if path.is_symlink() or not path.is_file() or not path.resolve().is_relative_to(folder.resolve()):
        return False
    digest = _digest(path.read_bytes())
    return any(written.get(name) == digest for written in manifest.values())


def refuse_foreign(folder: Path, files: Mapping[str, bytes | None]) -> None:
    """Raise InputError if writing these files would replace one that is not ours."""
    manifest = _read_manifest(folder)
    for name, content in files.items():
        path = folder / name
        is_unchanged = path.is_file() and path.read_bytes() == content
        if os.path.lexists(path) and not is_unchanged and not _is_ours(folder, manifest, name):
            raise InputError(f"{path} was not written by itu-ref, or was edited since: move it, or use another folder.")
        if os.path.lexists(path.parent) and not path.parent.is_dir():
            raise InputError(f"{path.parent} is not a folder.")


def publish(folder: Path, kind: str, files: dict[str, bytes]) -> None:
    """Write `files`, and remove those that an earlier run wrote and this one does not. Nothing else is touched."""
    refuse_foreign(folder, files)
    manifest = _read_manifest(folder)
    shared = {name for other, known in manifest.items() if other != kind for name in known}
    stale = [
        name
        for name in manifest.get(kind, {})
        if name not in files and name not in shared and _is_ours(folder, manifest, name)
    ]
    manifest[kind] = {name: _digest(content) for name, content in sorted(files.items())}
    for name, content in {**files, MANIFEST: json.dumps(manifest, indent=1).encode() + b"\n"}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with atomic(folder / name, overwrite=True) as stream:
            stream.write(content)
    for name in stale:
        (folder / name).unlink()
