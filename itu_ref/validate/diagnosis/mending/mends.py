"""The pieces that a variable could be mended to, and what each mend costs.

Nearly any variable can make some later operation come out right if it is given the right one of several hundred
pieces. So a mend costs more the less the two are alike, and a variable that is plainly something already has few.
"""

from collections.abc import Iterable
from itertools import compress
from typing import Any

import numpy as np

from ...code.columns import Column
from ..evidence import EXACT
from . import costs
from .beam import Choice, Inputs
from .flow import Flow, as_in, is_passed_on
from .pieces import Piece, Pieces
from .resembling import Resemblance

Proposal = tuple[Column, Piece]  # a mend that is known to put a later statement right
_MOST_STEPS, _MOST_PARTS, _MOST_CONSTANTS = 7, 4, 2  # that one variable is tried as


def _is_from_a_row(column: Column, flow: Flow) -> bool:
    if any(site.looks_up and not site.interpolates and not site.sets_a_part for site in column.sites):
        return not column.is_constant and not any(statement.recipes for statement in column.statements)
    return is_passed_on(column) and any(_is_from_a_row(other, flow) for other in flow.reads[column])


def _is_a_knot(column: Column, flow: Flow) -> bool:
    """A table's row that is used beside its neighbour is near the value between them, and would be taken for it."""
    beside = (other for reader in flow.readers[column] for other in flow.reads[reader] if other is not column)
    is_shared = (np.isin(column.values, other.values) & (other.values != column.values) for other in beside)
    return any(shared.mean() > 0.6 and len(np.unique(column.values[shared])) > 2 for shared in is_shared)


def _is_only_tested(column: Column, flow: Flow) -> bool:
    """As a switch or a limit is."""
    statements = (statement for reader in flow.readers[column] for statement in reader.statements)
    options = {option for statement in statements for read in statement.inputs for option in read.options}
    return column.is_constant and options.isdisjoint(column.statements)


def _is_unfinished(column: Column, flow: Flow) -> bool:
    """As an array is that later statements go on to fill in by masks. Only its last state is a step."""
    same = (reader for reader in flow.readers[column] if reader.variable == column.variable)
    return any(site.sets_a_part for reader in same for site in reader.sites)


def _is_a_telling_constant(column: Column) -> bool:
    """Not so 0 or 1, which stand in for much, nor what is constant only on ordinary links."""
    return column.is_constant and np.nanmax(column.values) not in (0, 1)


def _is_limited(values: Any, free: Any) -> bool:
    """Whether they are the free values, but for being held at a limit or two."""
    return len(np.unique(values[np.isfinite(values) & ~np.isclose(values, free, EXACT, 0)])) <= 2


class Mends:
    """`copies` are the variables that only pass a value on. Arrays here have an entry for each piece."""

    def __init__(self, flow: Flow, pieces: Pieces, resemblance: Resemblance) -> None:
        self.flow, self.pieces, self.resemblance = flow, pieces, resemblance
        self.copies = {column for column in flow.columns if is_passed_on(as_in(column, pieces.rows))}
        self._changeable = set(filter(self._is_changeable, flow.columns))
        self._proposals: set[Proposal] = set()

    def _is_changeable(self, column: Column) -> bool:
        is_a_knot = _is_a_knot(column, self.flow) and not self.resemblance.named(column)
        return not (
            column.is_a_cell or is_a_knot or _is_unfinished(column, self.flow) or _is_only_tested(column, self.flow)
        )

    def takes_in(self, proposals: Iterable[Proposal]) -> bool:
        """Whether any of them is new."""
        before = len(self._proposals)
        self._proposals.update((column, piece) for column, piece in proposals if column in self._changeable)
        return len(self._proposals) > before

    def _proposed(self, column: Column) -> Any:
        """What varies is never meant for a constant."""
        proposed = [self.pieces.every.index(piece) for other, piece in self._proposals if other is column]
        return np.isin(np.arange(len(self.pieces.every)), proposed) & (column.is_constant | ~self.pieces.is_constant)

    def _possible(self, column: Column, own: Choice, inputs: Inputs) -> Any:
        pieces, named_steps = self.pieces, self.resemblance.named(column)
        named = pieces.is_whole & pieces.of(named_steps)
        is_constant = np.nanmax(own.values) == np.nanmin(own.values) or (column.is_constant and not own.piece)
        if column in self.copies and (is_constant or not own.piece):
            return np.zeros(len(named), dtype=bool)  # what it copies is mended
        if is_constant:
            return named | (~pieces.is_given & (pieces.is_whole | pieces.is_short | pieces.is_constant))
        if not (own.piece and own.piece.unit) or own.piece.step.is_branch:
            possible = ~pieces.is_constant | (pieces.is_whole & pieces.is_lacking)
            return possible & ~pieces.is_given if _is_from_a_row(column, self.flow) else possible
        # It is one of our steps. It is wrong only if its name says so, or if it stands where a change of unit would.
        step = own.piece.step
        is_rightly_named = step in named_steps and column not in self.copies
        converts = inputs.steps == {step} and not column.is_parameter
        return (named & (not is_rightly_named)) | (pieces.is_whole & pieces.of([step]) & converts)

    def by_likeness(self, column: Column, values: Any, inputs: Inputs) -> Any:
        """The cost of each mend, by how the variable looks and by what it is worked out from."""
        earlier = {step for held in inputs.steps for step in held.upstream}
        arguments = {step for step in earlier | inputs.steps if not step.equation}
        likenesses = self.resemblance.scores(column, values, arguments)
        found = np.interp(likenesses, costs.LIKENESSES, costs.MENDS, left=np.inf)
        # If what it reads were that step, mended, only a limit could make it wrong again.
        mended = (holder.piece for holder in inputs.holders if holder.is_mended)
        again = {piece.step for piece in mended if not _is_limited(values, piece.values[self.pieces.rows])}
        return found + costs.BACKWARDS * self.pieces.of(earlier - inputs.steps) + costs.AGAIN * self.pieces.of(again)

    def _of_a_piece_already(self, column: Column, piece: Piece, found: Any) -> Any:
        """The fault may then be in its use. But a part or a branch of a step is often all that code has of it."""
        pieces, step = self.pieces, piece.step
        is_named_so = self.resemblance.names(column)
        # If only one statement reads it, nothing but its name can tell a fault in it from one in that statement.
        is_shared = len(self.flow.users(column)) > 1
        more = np.where(is_named_so, costs.OF_A_MISNAMED_PIECE, costs.OF_A_PIECE if is_shared else np.inf)
        if not piece.unit and piece in compress(pieces.every, is_named_so):
            return found + costs.OF_A_PIECE + costs.AGAINST_ITS_NAME
        if piece.is_constant:
            if piece.unit and is_shared:
                more = more + costs.OF_A_PIECE
            return found + np.where(is_named_so | pieces.is_lacking, 0.0, more)
        if piece.unit and not step.is_branch:
            found = found + (costs.OF_A_COPY if column in self.copies else more)
            return np.where(pieces.is_whole & pieces.of([step]), costs.ANOTHER_UNIT, found)
        own = self.resemblance.run.sheet.readers(step) if step.is_branch else [step]
        return found + np.where(pieces.is_whole & pieces.of(own), 0.0, more)

    def _costs(self, column: Column, values: Any, inputs: Inputs, own: Choice) -> Any:
        pieces, is_proposed = self.pieces, self._proposed(column)
        found = self.by_likeness(column, values, inputs) + costs.TO_A_PART * ~pieces.is_whole
        # Among the proposed ones, looks still break ties.
        proposed = costs.PROPOSED + (np.minimum(found, max(costs.MENDS)) - costs.PROPOSED) / 4
        found = np.where(is_proposed, np.minimum(found, proposed), found)
        if named := self.resemblance.named(column):
            found += costs.AGAINST_ITS_NAME * ~pieces.of(named)
        if own.piece and (not own.piece.is_constant or _is_a_telling_constant(column)):
            return self._of_a_piece_already(column, own.piece, found)
        if (mostly := pieces.mostly_equal(values))[pieces.is_whole].any():  # it is that step, with a limit or a branch
            found = found + costs.OF_A_PIECE * ~(mostly | self.resemblance.names(column))
        return found - costs.IN_PROPORTION * (pieces.in_proportion(values) & ~pieces.is_given)

    def of(self, column: Column, values: Any, inputs: Inputs, own: Choice) -> list[Choice]:
        """The cheapest few of each kind. `own` is what the variable is as it stands."""
        pieces = self.pieces
        if column not in self._changeable:
            return []
        is_open = (self._possible(column, own, inputs) | self._proposed(column)) & ~pieces.is_a_repeat
        if own.piece:
            is_open &= ~(pieces.agreement(own.values) | np.isnan(own.values)).all(axis=1)
        if not is_open.any():
            return []
        found = np.where(is_open, self._costs(column, values, inputs, own), np.inf)
        order = np.argsort(found, kind="stable")
        steps = order[pieces.is_whole[order]][:_MOST_STEPS]
        parts = order[(~pieces.is_whole & ~pieces.is_constant)[order]][:_MOST_PARTS]
        constants = order[(~pieces.is_whole & pieces.is_constant)[order]][:_MOST_CONSTANTS]
        best = (at for at in (*steps, *parts, *constants) if np.isfinite(found[at]))
        return [Choice(pieces.every[at], pieces.matrix[at], found[at], is_mended=True) for at in best]
