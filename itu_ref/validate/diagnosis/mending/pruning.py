"""Take back the mends that are not needed, and the faults that only a mend makes.

A variable may look like a step and not yet be it, as before a last condition, or be held within a limit that a later
line would impose anyway. Mending it changes nothing that follows. And where two lines make up for each other, mending
the first spoils the second.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...code.columns import Column
from ..evidence import EXACT, floor_of, is_close
from .beam import Choice, replay_for
from .flow import Flow
from .replay import Recording, Replay


def _is_same(a: Any, b: Any) -> Any:
    return is_close(a, b, EXACT * abs(b) + floor_of(b))


class _Pruner:
    """The recording has all cases, of which only the `judged` count."""

    def __init__(self, choices: Mapping[Column, Choice], flow: Flow, recording: Recording, judged: Any) -> None:
        self.kept, self.flow, self.recording, self.judged = dict(choices), flow, recording, judged

    def _values(self, columns: Iterable[Column]) -> dict[Column, Any]:
        return {column: self.kept[column].values for column in columns}

    def _is_right(self, column: Column, values: Any) -> bool:
        known = self.judged & np.isfinite(column.values)
        is_right = _is_same(values, self.kept[column].values)
        return bool((is_right | np.isnan(values))[known].all() and is_right[known].mean() > 0.5)

    def clear_what_it_spoils(self, column: Column) -> None:
        """A statement that reads it, and is right until it is mended."""
        own = replay_for(column, self.kept, self.flow, self.recording).column(column)
        for reader in (reader for reader in self.flow.readers[column] if self.kept[reader].is_mended):
            inputs = self._values(self.flow.reads[reader])
            as_it_is, mended = (Replay(self.recording, x).column(reader) for x in (inputs | {column: own}, inputs))
            is_spoilt = self.judged & np.isfinite(mended) & ~_is_same(mended, self.kept[reader].values)
            if is_spoilt.any() and self._is_right(reader, as_it_is) and np.isfinite(as_it_is[is_spoilt]).all():
                self.kept[reader] = self.kept[reader]._replace(is_mended=False)

    def is_needed(self, column: Column) -> bool:
        """Whether the result, or the next fault, is another for its being mended."""
        later = [other for other in self.flow.columns if column in self.flow.upstream[other]]
        ends = [other for other in later if self.kept[other].is_mended or other is self.flow.columns[-1]]
        fixed = self._values(c for c in self.kept if c is not column and (c not in later or c in ends))
        without, mended = Replay(self.recording, fixed), Replay(self.recording, fixed | self._values([column]))
        changed = self.judged & np.isfinite(column.values) & ~_is_same(without.column(column), self.kept[column].values)
        return not all(
            _is_same(without.column(e), mended.column(e))[changed & np.isfinite(e.values)].all() for e in ends
        )


def pruned(choices: Mapping[Column, Choice], flow: Flow, recording: Recording, judged: Any) -> dict[Column, Choice]:
    pruner = _Pruner(choices, flow, recording, judged)
    for column in flow.columns[:-1]:
        if pruner.kept[column].is_mended:
            pruner.clear_what_it_spoils(column)
            if not pruner.is_needed(column):
                pruner.kept[column] = Choice(None, choices[column].values, 0.0)
    return pruner.kept
