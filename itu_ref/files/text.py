"""Open a text file in whichever encoding it was saved."""

import codecs
import io
import os
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from ..core.errors import InputError, shorten

MAX_LINE = 1_000_000
MAX_WHOLE_BYTES = 50 * 2**20  # of a file that is held in memory
FALLBACK = "cp1252"

# The mark of UTF-32 begins with that of UTF-16, and so comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16",
}  # fmt: skip


def check_exists(path: Path) -> None:
    if not path.exists():
        raise InputError(f"There is no file {path}.")
    if not path.is_file():
        raise InputError(f"{path} is not a file.")


def _encoding_of(stream: BinaryIO) -> str:
    start = stream.read(4096)
    for mark, name in _MARKS.items():
        if start.startswith(mark):
            return name
    # With no mark, UTF-16 shows by the zero in every other byte.
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4:
            return name
    stream.seek(0)
    try:
        for _ in codecs.iterdecode(iter(lambda: stream.read(2**20), b""), "utf-8"):
            pass
    except UnicodeDecodeError:
        return FALLBACK
    return "utf-8"


def decoded(path: Path, stream: BinaryIO, encoding: str | None) -> io.TextIOWrapper:
    """The stream as text, in the encoding that was stated or else in the one that it shows."""
    stream.seek(0)
    encoding = encoding or _encoding_of(stream)
    stream.seek(0)
    try:
        text = io.TextIOWrapper(stream, encoding, newline="")
        text.read(4096)
    except LookupError:
        raise InputError(f"There is no text encoding {shorten(encoding)}.") from None
    except UnicodeError:
        raise InputError(f"{path} is not {encoding} text: name its encoding with --encoding.") from None
    text.seek(0)
    return text


def lines_of(path: Path, text: io.TextIOWrapper) -> Iterator[str]:
    """Every line from the first, with its ending."""
    text.seek(0)
    try:
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE + 1), ""), 1):
            if len(line) > MAX_LINE:
                raise InputError(f"{path}, row {number}: it is over the limit of {MAX_LINE} characters.")
            if "\0" in line:
                raise InputError(f"{path}, row {number}: this is not a text file. Save it as CSV, JSON or xlsx.")
            yield line
    except UnicodeError as error:
        problem = f"{path} is not {text.encoding} text ({shorten(error)})"
        raise InputError(f"{problem}: name its encoding with --encoding.") from None


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    """A whole text file that is no table, such as a satellite's elements, with `\\n` between its lines."""
    path = Path(path)
    check_exists(path)
    if path.stat().st_size > MAX_WHOLE_BYTES:
        raise InputError(f"{path} is over the limit of {MAX_WHOLE_BYTES >> 20} MB.")
    with path.open("rb") as stream:
        return "".join(line.rstrip("\r\n") + "\n" for line in lines_of(path, decoded(path, stream, encoding)))
