"""Start on the large maps that a call will need. They take longer to unpack than the call to compile."""

import math
import threading
from contextlib import suppress
from functools import cache

from ...errors import InputError
from ...records import Grid, Record
from ...records.method import grids_called

_LARGE = 2e6  # points


def _read(grid: Grid) -> None:
    with suppress(InputError):  # the call meets it again, if it needs that map
        grid.load(grid)


@cache
def read_ahead(record: Record, given: tuple[str, ...]) -> None:
    steps = (step for step in record.equations if step.output.meaning.argument not in given)
    for grid in set(grids_called(steps)):
        if grid.layers == 1 and math.prod(grid.shape) > _LARGE:
            threading.Thread(target=_read, args=(grid,)).start()
