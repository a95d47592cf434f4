"""The ways in which a variable can be taken in all cases, once it is known what it is on ordinary links.

Clamps, guards and missing branches show only away from ordinary links. And pieces that are equal on those links part
company there, as the slant path and its formula for high elevations do. So each variable is offered those pieces, and
the fewest mends that leave the rest right are the faults.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...code.columns import Column
from .beam import Choice, Inputs
from .flow import is_a_quantity, is_passed_on
from .pieces import Piece, Pieces
from .replay import Replay

_MEND = 1.0
_A_COPY = 0.3  # more, for mending a variable that only passes a value on
_A_STEP = 0.2  # the reward for a whole step, which code keeps more often than a part


class CornerChooser:
    """`ordinary` has the choices on ordinary links. Only the `judged` cases count."""

    def __init__(self, ordinary: Mapping[Column, Choice], pieces: Pieces, judged: Any) -> None:
        self.ordinary, self.pieces, self.judged = ordinary, pieces, judged
        self._result = list(ordinary)[-1]
        steps = {c: x.piece for c, x in ordinary.items() if x.piece and x.piece.is_a_step and not is_passed_on(c)}
        counts = Counter(piece.step for piece in steps.values())
        # The only variable for a step is that step, even if it has just one of the step's branches.
        self._sole = {column for column, piece in steps.items() if counts[piece.step] == 1}

    def __call__(self, column: Column, replay: Replay, every: Sequence[Inputs]) -> list[list[Choice]]:
        computed = np.broadcast_to(replay.column(column), (len(every), len(self.judged)))
        return [self._choices(column, values) for values in computed]

    def _choices(self, column: Column, values: Any) -> list[Choice]:
        known, is_result = self.ordinary[column], column is self._result
        if not known.piece or not (is_result or known.is_mended or (is_a_quantity(column) and not column.is_constant)):
            return [Choice(known.piece, values, 0.0)]
        found = []
        is_settled = is_result or column in self._sole or (known.is_mended and known.piece.is_constant)
        for piece in [known.piece] if is_settled else self.pieces.like(known.piece):
            reward = _A_STEP if piece.unit and not piece.step.is_branch else 0.0
            if known.is_mended:
                found.append(Choice(piece, _handed(piece, values), -reward, is_mended=True))
            elif not piece.differs(values)[self.judged].any():
                # In a case that does not fail, they may differ and come right again.
                filled = np.where(np.isnan(values) & np.isfinite(column.values), piece.values, values)
                found.append(Choice(piece, filled, -reward))
            elif (piece.unit or not piece.is_constant) and (is_result or not _is_always_a_copy(column)):
                cost = _MEND - reward + (_A_COPY if is_passed_on(column) else 0)
                mended = np.where(self.judged, _handed(piece, values), values)
                found.append(Choice(piece, mended, cost, is_mended=True))
        if not found or (is_passed_on(column) and not (known.is_mended or is_result)):
            found.append(Choice(known.piece, values, 0.0))
        return found


def _is_always_a_copy(column: Column) -> bool:
    """No branch chooses it, so a limit or a condition that is missing could as well stand anywhere after it."""
    return is_passed_on(column) and not any(site.within for site in column.sites)


def _handed(piece: Piece, values: Any) -> Any:
    return np.where(np.isfinite(piece.values), piece.values, values)
