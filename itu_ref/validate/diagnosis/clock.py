"""Keep a diagnosis within its time, on methods whose cost differs a millionfold."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_END = ContextVar("end", default=math.inf)


@contextmanager
def allowing(seconds: float) -> Iterator[None]:
    token = _END.set(time.monotonic() + seconds)
    try:
        yield
    finally:
        _END.reset(token)


def is_late() -> bool:
    return time.monotonic() > _END.get()


def paced(count: int, first: int, largest: int) -> Iterator[slice]:
    """Batches of some work, each sized to take about a second. They stop when time is up."""
    start, size = 0, first
    while start < count and not is_late():
        began = time.monotonic()
        yield slice(start, min(start + size, count))
        start += size
        size = max(1, min(largest, round(size / max(time.monotonic() - began, 0.6))))  # the cost may grow faster
