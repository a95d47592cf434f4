"""Start on the large maps that a call will need. They take longer to unpack than the call to compile."""

import math
import threading
from contextlib import suppress
from functools import cache

from ...errors import InputError
from ...notation import nodes
from ...records import Grid, Record


def _read(grid: Grid) -> None:
    with suppress(InputError):  # the call meets it again, if it needs that map
        grid.load(grid)


@cache
def read_ahead(record: Record, given: tuple[str, ...]) -> None:
    steps = (step for step in record.equations if step.output.meaning.argument not in given)
    calls = (node for step in steps for _, node in nodes.walk(step.expr) if isinstance(node, nodes.Call))
    for grid in {source for call in calls for source in call.callee.candidates if isinstance(source, Grid)}:
        if grid.layers == 1 and math.prod(grid.shape) > 2e6:
            threading.Thread(target=_read, args=(grid,)).start()
