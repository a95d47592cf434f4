"""The ways in which a variable of theirs can be taken on ordinary links.

A variable that has the values of one of our pieces is right, and earns a reward. One that has not is either left in
doubt, or mended: it is taken for a piece that it resembles, and hands that piece's values on. An unlikely mend is worth
its cost only if enough of what follows then comes right.
"""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np

from ....core.notation.naming import letters
from ...code.columns import Column
from ...code.expressions import Term, copied
from ...code.statements import Read
from ...worksheet import Run
from ..evidence import EXACT, Evidence, is_close
from ..likeness import numbers_in
from . import costs
from .beam import Choice, Inputs
from .flow import Flow, integrates, is_a_quantity
from .mends import Mends
from .numbers import foreign_numbers
from .pieces import Piece, Pieces, size_key
from .replay import Replay, is_unknown
from .resembling import Resemblance

_FEWEST_KNOWN = 6  # rows that show a variable to be right, where a mend has led the others down another branch
# Of the inputs that a variable may have, the cheapest first: those under which it may be mended too, and those under
# which our own formulas are worked out where theirs cannot be.
_MOST_MENDED, _MOST_VOUCHED = 24, 12


def _weight(term: Term) -> float:
    if copied(term) or term.function is operator.neg:
        return 0.0
    reads = {inner.variable for inner in term.within() if isinstance(inner.variable, Read)}
    return costs.OPERATION_ON_SEVERAL if len(reads) > 1 else costs.OPERATION_ON_ONE * len(reads)


def _agree(ours: Any, theirs: Any) -> bool:
    known = np.isfinite(theirs + ours)
    return bool(known.any() and is_close(ours, theirs, EXACT * abs(theirs))[known].all())


class Chooser:
    """The beam's judge on ordinary links. `meant` is what their result should be."""

    def __init__(self, evidence: Evidence, run: Run, flow: Flow, pieces: Pieces, meant: Piece) -> None:
        self.flow, self.pieces, self.meant, self.rows = flow, pieces, meant, pieces.rows
        self.run, self.resemblance = run.on(self.rows), Resemblance(evidence, run, pieces)
        self.mends = Mends(flow, pieces, self.resemblance)
        self._doubts: dict[Column, float] = {}
        self._vouched: dict[object, Piece | None] = {}

    def __call__(self, column: Column, replay: Replay, every: Sequence[Inputs]) -> list[list[Choice]]:
        computed = np.broadcast_to(replay.column(column), (len(every), len(self.rows)))
        is_result = column is self.flow.columns[-1]
        if not is_result and not (is_a_quantity(column) and np.isfinite(column.values[self.rows]).any()):
            pieces = (self.pieces.equal_to(values) if column.samples is None else None for values in computed)
            return [[Choice(piece, values, 0.0)] for piece, values in zip(pieces, computed, strict=True)]
        earned, most = self._operations(column, replay, len(every))
        found = []
        for at, (values, inputs) in enumerate(zip(computed, every, strict=True)):
            own = self._as_it_stands(column, values, inputs, may_vouch=at < _MOST_VOUCHED)
            if is_result:
                choices = [self._as_the_result(column, values, inputs, own)]
            else:
                choices = [own, *(self.mends.of(column, values, inputs, own) if at < _MOST_MENDED else ())]
            reward = most if own.piece else earned[at]
            # One wrong variable, read several times, leaves no operation right in a formula that is plainly ours.
            rewards = (max(reward, costs.OUR_FORMULA * most * self._has_its_numbers(column, c)) for c in choices)
            found.append([c._replace(cost=c.cost - x) for c, x in zip(choices, rewards, strict=True)])
        return found

    def _has_its_numbers(self, column: Column, choice: Choice) -> bool:
        if not (choice.is_mended and choice.piece and choice.piece.is_a_step):
            return False
        ours = numbers_in(self.run.formula(choice.piece.step).text)
        return len(ours & self.resemblance.telling_numbers(column)) > 1

    def _operations(self, column: Column, replay: Replay, count: int) -> tuple[Any, float]:
        """The reward for the operations of its statements that give pieces, and that for all of them."""
        earned, most = np.zeros(count), 0.0
        for statement, rows in replay.recording.finals(column):
            for term, values in replay.terms(statement):
                if weight := _weight(term):
                    earned += weight * self.pieces.held(size_key(values)).mean(axis=-1)
                    most += weight * rows.mean()
        scale = min(1.0, costs.ALL_OPERATIONS / most) if most else 0.0
        return np.minimum(earned, most) * scale, most * scale

    def _as_it_stands(self, column: Column, values: Any, inputs: Inputs, may_vouch: bool) -> Choice:
        recorded, piece = column.values[self.rows], self.pieces.equal_to(values)
        if column in self.mends.copies:
            return Choice(piece, values, 0.0)
        if is_unknown(values, recorded) and not (piece and np.isfinite(values).sum() >= _FEWEST_KNOWN):
            if may_vouch and (piece := self._vouched_for(column, inputs)):
                return Choice(piece, piece.values[self.rows], 0.0, reward=costs.A_STEP)
            return Choice(None, values, self._of_a_doubt(column) + costs.LEFT_UNKNOWN)
        if np.nanmax(values) == np.nanmin(values):
            if np.nanmax(recorded) == np.nanmin(recorded):
                return Choice(piece, values, self._of_a_constant(column, piece, np.nanmax(values)))
            return Choice(piece, values, self._of_a_doubt(column))  # a mend has only flattened it
        if piece:
            return self._as_right(column, piece)
        if piece := self.pieces.equal_to(values, up_to_sign=True):
            return Choice(piece.turned_to(values, self.rows), values, -costs.A_PART)
        cost, pieces = self._of_a_doubt(column) + self._of_its_name(column), [x.piece for x in inputs.handed]
        if all(pieces) and sum(piece.is_a_step for piece in pieces if piece) > 1:
            cost += costs.MADE_OF_STEPS
        return Choice(None, values, cost)

    def _as_right(self, column: Column, piece: Piece) -> Choice:
        """The piece's values also fill the cases in which a mend has led down another branch."""
        values = np.where(np.isnan(column.values[self.rows]), np.nan, piece.values[self.rows])
        if piece.is_a_step:
            return Choice(piece, values, 0.0, reward=costs.A_STEP)
        cost = 0.0 if piece.step in self.resemblance.named(column) else self._of_its_name(column)
        return Choice(piece, values, cost - costs.A_PART if piece.step.equation else cost)

    def _of_its_name(self, column: Column) -> float:
        """For a variable that has the very name of a step, and is not taken for it. A short name may be chance."""
        name = letters(column.variable.rpartition(".")[2])
        is_named = any(step.equation and letters(step.name) == name for step in self.resemblance.named(column))
        is_unfinished = any(reader.variable == column.variable for reader in self.flow.readers[column])
        if not is_named or len(name) < 2 or is_unfinished:
            return 0.0
        return costs.MISNAMED if len(name) > 3 else costs.MISNAMED / 3

    def _of_a_doubt(self, column: Column) -> float:
        """A line that has numbers of its own, or several of ours, is seldom just an odd step on the way."""
        if column not in self._doubts:
            self._doubts[column] = costs.IN_DOUBT
            if foreign_numbers(column, self.pieces.numbers):
                self._doubts[column] += costs.FOREIGN_NUMBERS
            if len(self.resemblance.telling_numbers(column)) > 1 or integrates(column):
                self._doubts[column] += costs.OUR_NUMBERS
        return self._doubts[column]

    def _of_a_constant(self, column: Column, piece: Piece | None, value: float) -> float:
        named = self.resemblance.named(column)
        if named and not any(p.step in named and (p.values[self.rows] == value).all() for p in self.pieces.whole):
            return costs.MISNAMED
        if piece and self.flow.reads[column]:  # it is worked out, and not just written down
            return -costs.A_STEP if piece.unit else -costs.A_PART
        if self.pieces.is_a_near_miss(value):
            return costs.NEAR_MISS
        return costs.FOREIGN_NUMBERS if foreign_numbers(column, self.pieces.numbers) else 0.0

    def _vouched_for(self, column: Column, inputs: Inputs) -> Piece | None:
        """Where their statement cannot be worked out again, our own formula may give its values from their inputs."""
        if (key := (column, inputs.holders)) not in self._vouched:
            theirs = column.values[self.rows]
            pins = {held.piece.step: held.piece.in_our_unit(held.column.values[self.rows]) for held in inputs.holders}
            run = self.run.varied(pins)
            later = (p for p in self.pieces.whole if p.step.equation and not p.step.upstream.isdisjoint(pins))
            self._vouched[key] = next((p for p in later if _agree(run.computed(p.step), p.in_our_unit(theirs))), None)
        return self._vouched[key]

    def _as_the_result(self, column: Column, values: Any, inputs: Inputs, own: Choice) -> Choice:
        meant, is_a_copy = self.meant.values[self.rows], column in self.mends.copies
        if _agree(meant, own.values):
            return Choice(self.meant, meant, 0.0, reward=0.0 if is_a_copy else costs.A_STEP)
        everywhere = np.full(len(column.values), np.nan)  # the form of their result may depend on the case
        everywhere[self.rows] = values
        values = self.meant.in_our_unit(everywhere)[self.rows]
        at = self.pieces.agreement(self.run.result).sum(axis=1).argmax()
        cost = min(self.mends.by_likeness(column, values, inputs)[at], max(costs.MENDS))
        if not own.piece and self.pieces.in_proportion(values)[at]:
            cost -= costs.IN_PROPORTION
        # A copy is no place for a fault that the statement before it can have.
        return Choice(self.meant, meant, cost + costs.OF_A_COPY if is_a_copy else cost, is_mended=True)
