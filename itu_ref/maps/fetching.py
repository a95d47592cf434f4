"""Fetch one of ITU's files over HTTP. This is the only code in the package that opens a connection to a server."""

from collections.abc import Callable, Iterable, Iterator
from http import HTTPStatus
from itertools import chain
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from ..core.errors import InputError, require, shorten
from .parts import Download

TIMEOUT = 60  # seconds of silence
CHUNK_BYTES = 2**16
MAX_BYTES = 4 * 2**30  # the largest archive holds about 1 GB of text


class FetchError(InputError):
    """One file could not be had."""


class NoServerError(FetchError):
    """The server cannot be reached, so no other file need be tried."""


def _size_of(reply: Any) -> int | None:
    length = reply.headers.get("Content-Length", "")
    return int(length) if length.isdecimal() else None


def _deepest_cause(error: BaseException) -> str:
    """The library wraps "Connection refused" in three errors of its own."""
    while error.__context__ is not None:
        error = error.__context__
    return shorten(getattr(error, "strerror", None) or error, 120)


def _checked(chunks: Iterator[bytes], file: str) -> Iterable[bytes]:
    """Refuse a wrong reply by its first bytes. Sites and proxies send their error pages with the status of success."""
    first = next(chunks, b"")
    if not first:
        raise FetchError("the server sent an empty file")
    if first.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"<"):
        raise FetchError(f"the server sent a web page in place of {file}")
    if file.endswith(".zip") and not first.startswith(b"PK"):
        raise FetchError(f"what the server sent as {file} is not a zip")
    return chain([first], chunks)


class Server:
    """ITU's site; or with `source`, the address of one folder that holds copies of its files under ITU's names."""

    def __init__(self, source: str | None) -> None:
        if source is not None and not _is_web_address(source):
            raise InputError(f"{shorten(source)} is no address of a web folder, such as https://example.org/itu/.")
        self.source = source
        self.requests = require("requests", "download")
        # Without compression in transit, the length that the server declares is that of the file.
        self.headers = {"User-Agent": "itu-ref", "Accept-Encoding": "identity"}

    def addresses(self, download: Download) -> dict[str, str]:
        """The address for each name that the file may have."""
        folder = download.folder if self.source is None else self.source.rstrip("/") + "/"
        return {file: folder + file for file in download.files}

    def _ask(self, method: str, address: str) -> Any:
        try:
            return self.requests.request(method, address, headers=self.headers, timeout=TIMEOUT, stream=True)
        except (self.requests.RequestException, ValueError) as error:
            raise NoServerError(f"{urlsplit(address).hostname} gave no answer ({_deepest_cause(error)})") from None

    def size(self, download: Download) -> int | None:
        """In bytes, if the server tells."""
        for address in self.addresses(download).values():
            with self._ask("HEAD", address) as reply:
                if reply.status_code == HTTPStatus.OK:
                    return _size_of(reply)
        return None

    def fetch(self, download: Download, folder: Path, progress: Callable[[float], None]) -> Path:
        """Write the file into `folder`, under ITU's name for it, which tells an import its month."""
        addresses = self.addresses(download)
        for file, address in addresses.items():
            with self._ask("GET", address) as reply:
                if reply.status_code == HTTPStatus.NOT_FOUND:
                    continue
                if reply.status_code != HTTPStatus.OK:
                    raise FetchError(f"the server answered with status {reply.status_code} for {address}")
                self._save(reply, folder / file, progress)
                return folder / file
        raise FetchError(f"the server has no {' and no '.join(addresses.values())}")

    def _save(self, reply: Any, path: Path, progress: Callable[[float], None]) -> None:
        size, received = _size_of(reply), 0
        try:
            with path.open("wb") as target:
                for chunk in _checked(reply.iter_content(CHUNK_BYTES), path.name):
                    received += target.write(chunk)
                    if received > MAX_BYTES:
                        raise FetchError(f"the server sent over {MAX_BYTES >> 30} GB")
                    if size:
                        progress(min(received / size, 1))
        except self.requests.RequestException as error:  # also for fewer bytes than the server declared
            raise FetchError(f"the transfer was cut short ({_deepest_cause(error)})") from None


def _is_web_address(text: str) -> bool:
    try:
        address = urlsplit(text)
    except ValueError:
        return False
    return address.scheme in ("http", "https") and bool(address.hostname) and not (address.query or address.fragment)
