"""Run another program, with no shell, within a time and a size of output."""

import contextlib
import os
import re
import shlex
import signal
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.errors import InputError, shorten

MAX_OUTPUT_BYTES = 100 * 2**20


class Ending(NamedTuple):
    problem: str = ""
    timed_out: bool = False


def check_timeout(timeout: float | None) -> None:
    if timeout is not None and not 0 < timeout <= 86400:
        raise InputError(f"timeout = {timeout}: it must be above 0 and at most 86400 s.")


def _split_as_windows(command: str) -> list[str]:
    """By the rules of Microsoft's C runtime: a backslash is special only before a double quote."""
    words: list[str] = []
    word, quoted = None, False
    for token in re.finditer(r'(\\*)"|.', command, re.S):
        if token[1] is not None:
            pairs, is_escaped = divmod(len(token[1]), 2)
            word = (word or "") + "\\" * pairs
            if is_escaped:
                word += '"'
            else:
                quoted = not quoted
        elif token[0] in " \t" and not quoted:
            if word is not None:
                words.append(word)
            word = None
        else:
            word = (word or "") + token[0]
    if quoted:
        raise ValueError("No closing quotation")
    return words if word is None else [*words, word]


def split_command(command: str, windows: bool = os.name == "nt") -> list[str]:
    """The words of a command line, as the system's own programs would take them."""
    try:
        return _split_as_windows(command) if windows else shlex.split(command)
    except ValueError as error:
        raise InputError(f"Cannot read the command {shorten(command)}: {error}.") from None


def _stop(process: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()
    process.wait()


def run_in(folder: Path, command: Sequence[str], timeout: float, cwd: Path | None = None) -> Ending:
    """Run it on the file `in` of a folder, and leave what it writes in `out` and `err`."""
    with (folder / "in").open("rb") as source, (folder / "out").open("wb") as out, (folder / "err").open("wb") as err:
        try:
            process = subprocess.Popen(command, stdin=source, stdout=out, stderr=err, cwd=cwd, start_new_session=True)
        except OSError as error:
            raise InputError(f"Cannot run {shorten(command[0])}: {error.strerror}.") from None
        deadline = time.monotonic() + timeout
        try:
            while process.poll() is None:
                if time.monotonic() > deadline:
                    return Ending(f"the program did not finish within {timeout:g} s", timed_out=True)
                if sum(path.stat().st_size for path in folder.iterdir()) > MAX_OUTPUT_BYTES:
                    return Ending(f"the program wrote over {MAX_OUTPUT_BYTES >> 20} MB")
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(0.05)
        finally:
            _stop(process)
    if not process.returncode:
        return Ending()
    problem = f"the program ended with status {process.returncode}"
    said = (folder / "err").read_bytes()[-2000:].decode(errors="replace").strip().splitlines()
    return Ending(f"{problem}: {shorten(said[-1], 200)}" if said else problem)
