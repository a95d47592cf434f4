"""What a variable of theirs could be meant for.

Nearly any variable can make some later operation come out right if it is given the right one of several hundred
pieces. So it is offered only those that it resembles, and none if it is plainly something already.
"""

from typing import Any, NamedTuple

import numpy as np

from ...code.columns import Column
from ..likeness import numbers_in
from .flow import is_passed_on
from .numbers import foreign_numbers, numbers_of
from .pieces import Piece
from .trial import Bench, Trial

_MOST = 40
# On the scale of `Resemblance`, where a step with one slip in it has about 3:
_LEAST, _LIKE_A_STEP, _LIKE_AN_ARGUMENT = 1.0, 2.0, 2.5
_PLAIN_IF_WRONG, _PLAIN, _UNMISTAKABLE = 2.7, 3.2, 4.0


class Offer(NamedTuple):
    piece: Piece
    likeness: float
    is_mostly_so: bool  # the variable has its values in most rows already


class Offers:
    """`changeable` are the variables that can be mended at all."""

    def __init__(self, bench: Bench) -> None:
        self.bench, self.pieces, self.flow = bench, bench.pieces, bench.flow
        statements = (statement for column in self.flow.columns for statement in column.statements)
        in_use = {earlier for statement in statements if statement.recipes for earlier in statement.earlier()}
        used = (c for c in bench.quantities if not (in_use.isdisjoint(c.statements) or c.is_a_cell))
        self.changeable = {c for c in used if bench.recording.finals(c) and not self._is_a_knot(c)}
        self._made: dict[object, list[Offer]] = {}

    def _is_a_knot(self, column: Column) -> bool:
        """A table's row that is used beside its neighbour is near the value between them, and would be taken for it."""
        beside = (other for reader in self.flow.readers[column] for other in self.flow.reads[reader])
        rows = (other for other in beside if other is not column and self._is_from_a_row(other))
        is_near = any(0.2 < np.nanmedian(other.values / column.values) < 5 for other in rows)
        return self._is_from_a_row(column) and is_near

    def _is_from_a_row(self, column: Column) -> bool:
        if any(site.looks_up and not site.interpolates and not site.sets_a_part for site in column.sites):
            return not column.is_constant and not any(statement.recipes for statement in column.statements)
        return is_passed_on(column) and any(map(self._is_from_a_row, self.flow.reads[column]))

    def to(self, column: Column, trial: Trial) -> list[Offer]:
        """The likest first."""
        key = (column, trial.values[column].tobytes(), trial.arguments(column), trial.is_right(column))
        if key not in self._made:
            self._made[key] = self._made_to(column, trial)
        return self._made[key]

    def _made_to(self, column: Column, trial: Trial) -> list[Offer]:
        pieces, values, present = self.pieces, trial.values[column], trial.holds(column)
        scores = self.bench.resemblance.scores(column, values, trial.arguments(column))
        is_like = self._may_become(column, trial, scores) & ((scores > _LEAST) | column.is_constant)
        if (plainest := scores[pieces.is_whole].max()) > _UNMISTAKABLE:
            is_like &= scores > plainest - 1.5
        is_mostly_so = pieces.mostly_equal(values)
        if present and present.unit:
            is_mostly_so &= pieces.is_whole
        is_open = is_like | is_mostly_so
        if not trial.has_gaps(column):  # or else what it is already would fill them
            is_open &= ~(pieces.agreement(values) | np.isnan(values)).all(axis=1)
        best = sorted(np.flatnonzero(is_open), key=lambda at: -scores[at])[:_MOST]
        return [Offer(pieces.every[at], scores[at], is_mostly_so[at]) for at in best]

    def _may_become(self, column: Column, trial: Trial, scores: Any) -> Any:
        """For each piece."""
        pieces, present = self.pieces, trial.holds(column)
        step = present.step if present and present.unit else None
        if is_passed_on(column) or (step and not column.is_constant):
            # It is right, and any fault is in its use, unless it stands where a change of unit would.
            varying = [other for other in self.flow.reads[column] if not other.is_constant]
            converts = not column.is_parameter and len(varying) == 1
            return pieces.is_whole & pieces.of(step if converts else None)
        is_open = ~pieces.is_given | (scores > _LIKE_AN_ARGUMENT)
        if not column.is_constant:
            return is_open & ~pieces.is_constant
        if trial.is_right(column):
            is_zero = not np.nanmax(abs(column.values))  # as for a station at sea level
            is_lacking = ~pieces.is_given & ~pieces.is_step
            return is_open & pieces.is_whole & ((scores > _LIKE_A_STEP) | (is_zero & is_lacking))
        return is_open & (pieces.is_whole | pieces.is_constant | pieces.is_short)  # as is the sine of a frozen angle

    def is_plain(self, column: Column, offer: Offer, trial: Trial) -> bool:
        """Whether a variable looks so like a piece that nothing need confirm it."""
        step = offer.piece.step
        if is_passed_on(column) or not (step.equation or step in self.bench.evidence.lacking):
            return False
        if not offer.piece.unit:  # parts are many, so it must share their constants too
            return offer.likeness > _PLAIN_IF_WRONG and len(numbers_in(offer.piece.text) & numbers_of(column)) > 1
        if step in self.bench.resemblance.named(column) and (column.is_constant or not step.equation):
            return offer.likeness > _LEAST + 0.2 or (column.is_constant and not step.equation)
        own = (column, *trial.doubted_behind(column))
        # A sum in place of an integral never equals it.
        is_wrong = step.integral is not None or any(foreign_numbers(other, self.pieces.numbers) for other in own)
        return offer.likeness > (_PLAIN_IF_WRONG if is_wrong else _PLAIN)
