"""Run their Python without letting it hang, exit, wait for the keyboard or write to our output."""

import contextlib
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator

import numpy as np

from ...core.errors import shorten


class Hung(BaseException):
    """Not an Exception, so that their own `except Exception` does not swallow it."""


@contextlib.contextmanager
def limited(seconds: float) -> Iterator[None]:
    """Raise Hung in the code inside once the time is up."""
    if hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread():

        def interrupt(*_: object) -> None:
            raise Hung

        handler = signal.signal(signal.SIGALRM, interrupt)
        earlier = signal.setitimer(signal.ITIMER_REAL, seconds, 0.2)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)
            signal.setitimer(signal.ITIMER_REAL, *earlier)
        return
    import ctypes  # without alarms, as on Windows, only code that runs Python statements can be stopped

    target = (ctypes.c_ulong(threading.get_ident()), ctypes.py_object(Hung))
    timer = threading.Timer(seconds, ctypes.pythonapi.PyThreadState_SetAsyncExc, target)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


@contextlib.contextmanager
def contained(quiet: bool) -> Iterator[None]:
    """Their prints stay off our output, they get no keyboard, and an exit is an exception."""
    saved = sys.stdin, os._exit, sys.dont_write_bytecode, sys.argv
    sys.stdin, os._exit, sys.dont_write_bytecode, sys.argv = io.StringIO(), sys.exit, True, sys.argv[:1]  # type: ignore[assignment]
    printed = io.StringIO() if quiet else sys.stderr
    try:
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with np.errstate(all="ignore"):
                yield
    finally:
        sys.stdin, os._exit, sys.dont_write_bytecode, sys.argv = saved


def described(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return f"it exits the program, with {shorten(error.code, 200)}"
    return f"{type(error).__name__}: {shorten(error, 200)}"
