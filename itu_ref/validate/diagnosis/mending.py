"""Mend their code by experiment, one variable at a time, until it gives our result.

A variable that is wrong spoils all that is worked out from it. So it is given, in a replay, the values of each of our
pieces that it resembles. If later operations of theirs then give pieces of ours, that is what it was meant to be, and
it is left mended. In the end, a statement that is still wrong on mended inputs is at fault, and one that has come
right is cleared, however many faults there are and however its formula is arranged.
"""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from ..code.columns import Column
from ..code.expressions import Term, is_a_copy
from ..code.statements import Read, Statement
from ..worksheet import Run
from .evidence import Evidence, evenly, is_close
from .numbers import foreign_numbers
from .pieces import Piece, Pieces, size_key
from .replay import Recording, Replay
from .resembling import Resemblance

_ROWS, _FEWEST_ROWS = 32, 12
_TRIED = 60  # pieces in the place of one variable
_AHEAD = 12  # later statements in which a mend is sought to show
_MAX_MENDS = 30
_MAX_JOINT = 4000
# What a later operation counts, in each row, when it gives a piece:
_OF_ITSELF, _WITH_OTHERS, _A_STEP = 0.3, 1.0, 3.0


class _Offer(NamedTuple):
    piece: Piece
    likeness: float
    is_mostly_so: bool  # the variable has its values in most rows already


def _weight(term: Term, changed: Sequence[Statement]) -> float:
    """Many pieces have a square or a logarithm that is a piece too, so an operation on one variable shows little."""
    reads = {inner.variable for inner in term.within() if isinstance(inner.variable, Read)}
    varying = [read for read in reads if np.isnan(read.steady) or not set(read.options).isdisjoint(changed)]
    return _WITH_OTHERS if len(varying) > 1 else _OF_ITSELF


def is_passed_on(column: Column) -> bool:
    """Whether it only takes another variable's value."""
    return all(s.recipes and all(is_a_copy(recipe.term) for recipe in s.recipes) for s in column.statements)


def _is_a_number(column: Column) -> bool:
    """Not so a profile, a truth value, or a parameter that we gave."""
    is_given = len(column.call) == 1 and column.is_parameter and not column.is_constant
    known = column.values[np.isfinite(column.values)]
    return column.samples is None and not is_given and not np.array_equal(np.unique(known), [0, 1])


class Mender:
    """`mends` has the piece that each mended variable stands for. `columns` lead to their result, which is the last."""

    def __init__(self, evidence: Evidence, run: Run, columns: Sequence[Column], result: Piece | None) -> None:
        self.evidence, self.columns = evidence, columns
        usable = ~evidence.bypassed & np.isfinite(evidence.reference) & np.isfinite(evidence.result.values)
        usable &= evidence.reference != 0
        if (usable & evidence.is_link).sum() >= _FEWEST_ROWS:
            usable &= evidence.is_link  # clamps and guards act elsewhere, and would only confuse
        rows = evenly(np.flatnonzero(usable), _ROWS)
        self.pieces = Pieces(run, evidence.count, rows)
        self.recording = Recording(evidence.every_column, rows)
        self.resemblance = Resemblance(evidence, run, self.pieces)
        self.readers = {column: [other for other in columns if column in (other.reads or ())] for column in columns}
        self.mends: dict[Column, Piece] = {}
        self._equal: dict[tuple[bytes, bool], Piece | None] = {}
        self._numeric = {column for column in columns if _is_a_number(column)}
        self._own = {statement for column in columns for statement in column.statements}
        self._tried: set[tuple[object, ...]] = set()
        self._set({columns[-1]: result} if result else {})

    def _set(self, mends: dict[Column, Piece]) -> None:
        self.mends, rows = mends, self.pieces.rows
        self.replay = Replay(self.recording, {column: piece.values[rows] for column, piece in mends.items()})
        self.values = {column: self.replay.column(column) for column in self.columns}
        self._verdicts: dict[Column, bool] = {}
        self._behind: dict[Column, list[Column]] = {}

    def _equal_to(self, column: Column, up_to_sign: bool = False) -> Piece | None:
        if (key := (self.values[column].tobytes(), up_to_sign)) not in self._equal:
            self._equal[key] = self.pieces.equal_to(self.values[column], up_to_sign)
        return self._equal[key]

    def _has_gaps(self, column: Column) -> bool:
        return bool((np.isnan(self.values[column]) & np.isfinite(column.values[self.pieces.rows])).any())

    def _agrees(self, column: Column, piece: Piece) -> Any:
        """For each row, unless it is known not to."""
        ours, theirs = piece.values[self.pieces.rows], self.values[column]
        return is_close(ours, theirs, 1e-8 * abs(theirs) + 1e-15 * (ours == 0)) | np.isnan(theirs) | ~np.isfinite(ours)

    def is_right(self, column: Column) -> bool:
        """Whether its statements give a piece, on the inputs as they are mended."""
        if column not in self._verdicts:
            self._verdicts[column] = self._judged(column)
        return self._verdicts[column]

    def _judged(self, column: Column) -> bool:
        values = self.values[column]
        if column in self.mends:
            return bool(self._agrees(column, self.mends[column]).all())
        if column not in self._numeric or not np.isfinite(column.values[self.pieces.rows]).any():
            return column.samples is None
        if column.is_constant and np.nanmax(values) == np.nanmin(values):
            if named := self.resemblance.named(column):
                return any(piece.step in named and self._agrees(column, piece).all() for piece in self.pieces.whole)
            return not foreign_numbers(column, self.pieces.numbers)
        return bool(self._equal_to(column, up_to_sign=True))

    def doubted_behind(self, column: Column) -> list[Column]:
        """What a column is worked out from, back to the variables that are right or mended. The nearest come first."""
        if column not in self._behind:
            found = [column]
            for current in found:
                earlier = (c for c in self.columns[::-1] if c in (current.reads or ()) and c not in found)
                found += [c for c in earlier if c not in self.mends and not self.is_right(c)]
            self._behind[column] = found[1:]
        return self._behind[column]

    def _suspects(self) -> Iterator[Column]:
        """Those that something wrong is worked out from. First come those whose own inputs are beyond doubt."""
        free = [c for c in self.columns if c not in self.mends and c in self._numeric and self.recording.finals(c)]
        suspects = [column for column in free if self._spoils(column)]
        return iter(sorted(suspects, key=lambda column: bool(self.doubted_behind(column))))

    def _spoils(self, column: Column) -> bool:
        """Whether something that reads it, or a copy of it, is wrong or unknown."""
        return any(not self.is_right(user) or self._has_gaps(user) for user in self._users(column))

    def _users(self, column: Column) -> list[Column]:
        """Those that read it, or read a copy of it or a constant that is made from it."""
        found = list(self.readers[column])
        for reader in found:
            if reader not in self.mends and (is_passed_on(reader) or reader.is_constant):
                found += [other for other in self.readers[reader] if other not in found]
        return found

    def _offers(self, column: Column) -> list[_Offer]:
        """The pieces that it could be meant for, the likest first."""
        values, present = self.values[column], self._equal_to(column)
        scores = self.resemblance.scores(column, values)
        is_mostly_so = self.pieces.mostly_equal(values)
        found = []
        for at in np.argsort(-scores, kind="stable")[: 3 * _TRIED]:
            piece = self.pieces.every[at]
            if np.isfinite(scores[at]) and (is_mostly_so[at] or self._may_become(column, present, piece)):
                found.append(_Offer(piece, float(scores[at]), bool(is_mostly_so[at])))
        return found[:_TRIED]

    def _may_become(self, column: Column, present: Piece | None, piece: Piece) -> bool:
        """A variable that holds a step of ours is right, and the fault is in its use. So is one of our constants."""
        if is_passed_on(column) or (present and present.unit and not column.is_constant):
            return bool(present and present.unit and piece.unit and piece.step is present.step and self._is_a_conversion(column))
        if column.is_constant:
            if piece.unit or piece.is_constant:
                return bool(piece.unit) or not self.is_right(column)
            is_short = len(piece.text) < 25 and not piece.is_regrouped  # as is the sine of a frozen angle
            return is_short and not self.is_right(column)
        return not piece.is_constant

    def _is_a_conversion(self, column: Column) -> bool:
        """Whether it stands where a change of unit would: it is set from one variable, which it does not rename."""
        return not column.is_parameter and len([c for c in column.reads or () if not c.is_constant]) == 1

    def _ahead(self, column: Column) -> list[Statement]:
        later = (statement for statement in self.recording.after(column) if statement in self._own)
        return list(islice((s for s in later if any(not is_a_copy(r.term) for r in s.recipes)), _AHEAD))

    def _proof(self, column: Column, ahead: Sequence[Statement], tried: Any) -> Any:
        """How much of what follows gives pieces, for each of the values tried. An average over the rows."""
        replay, found, own = self.replay.varied({column: tried}), np.zeros(np.shape(tried)), size_key(tried)
        for statement in ahead:
            for term, values in replay.terms(statement):
                if values.ndim > 1:
                    keys = size_key(values)
                    found += _weight(term, column.statements) * (self.pieces.held(keys) & ~(abs(keys - own) < 1e-9))
            keys = size_key(replay.computed(statement))
            found += _A_STEP * (self.pieces.held(keys, by_a_step=True) & ~(abs(keys - own) < 1e-9))
        for later in (later for later in self.mends if column in later.upstream):
            values = self.mends[later].values[self.pieces.rows]
            found += _A_STEP * is_close(replay.column(later), values, 1e-8 * abs(values))
        return found.mean(axis=-1)

    def _by_what_follows(self, column: Column) -> Piece | None:
        ahead, present = self._ahead(column), self.values[column]
        state = (column, present.tobytes(), *(self.replay.computed(statement).tobytes() for statement in ahead))
        if state in self._tried or not (offers := self._offers(column)):
            return None
        self._tried.add(state)
        tried = np.array([present, *(offer.piece.values[self.pieces.rows] for offer in offers)])
        before, *after = self._proof(column, ahead, tried)
        merits = {}
        for offer, proof in zip(offers, after, strict=True):
            gain = proof - before
            # The less it resembles the piece, the more must come right.
            needed = 0.01 if offer.is_mostly_so else np.interp(offer.likeness, [0.5, 1.2, 2.0], [5.0, 2.0, 0.5])
            if gain > needed:
                merits[offer.piece] = gain + offer.likeness
        return max(merits, key=merits.__getitem__, default=None)

    def _by_what_is_made(self, column: Column) -> dict[Column, Piece]:
        """Inputs of a mended variable that are wrong together show nothing one at a time."""
        behind = self.doubted_behind(column)
        target = self.mends[column].values[self.pieces.rows]
        for inputs in self._cuts(column, behind):
            state = (column, *inputs, self.values[column].tobytes())
            if state in self._tried:
                continue
            self._tried.add(state)
            each = min(int(_MAX_JOINT ** (1 / len(inputs))), 12)
            options = [self._for_a_step(other, self.mends[column])[:each] for other in inputs]
            tries = [chosen for chosen in product(*options) if len({offer.piece for offer in chosen}) == len(chosen)]
            if not tries:
                continue
            rows = self.pieces.rows
            changes = {c: np.array([chosen[at].piece.values[rows] for chosen in tries]) for at, c in enumerate(inputs)}
            agrees = is_close(self.replay.varied(changes).column(column), target, 1e-8 * abs(target)) & (target != 0)
            if fitting := [tries[at] for at in np.flatnonzero(np.atleast_2d(agrees).mean(axis=1) > 0.5)]:
                best = max(fitting, key=lambda chosen: sum(offer.likeness for offer in chosen))
                return {other: offer.piece for other, offer in zip(inputs, best, strict=True)}
        return {}

    def _cuts(self, column: Column, behind: Sequence[Column]) -> Iterator[list[Column]]:
        """The doubted variables that a column reads, and then those further back, one replaced at a time."""
        cut, passed = [other for other in behind if other in (column.reads or ())], []
        for _ in behind:
            if 1 < len(cut) <= 6 and all(other in self._numeric and not is_passed_on(other) for other in cut):
                yield cut
            further = [other for other in cut if self.doubted_behind(other)]
            if not further:
                return
            passed.append(opened := next((other for other in further if is_passed_on(other)), further[0]))
            cut = [c for c in behind if c not in passed and (c in cut or c in (opened.reads or ()))]

    def _for_a_step(self, column: Column, later: Piece) -> list[_Offer]:
        steps = {later.step, *later.step.upstream}
        return [offer for offer in self._offers(column) if offer.piece.step in steps and offer.likeness > 0.3]

    def _by_its_looks(self, column: Column) -> Piece | None:
        """With nothing to confirm it, a variable must plainly look like a step, and plainly be wrong."""
        if self.is_right(column) or is_passed_on(column):
            return None
        taken = {piece.step for other in self.columns if (piece := self.piece_of(other)) and piece.unit}
        steps = (offer for offer in self._offers(column)[:3] if offer.piece.unit and offer.piece.step not in taken)
        best = next((offer for offer in steps if offer.piece.step.equation or offer.piece.step in self.evidence.lacking), None)
        if not best:
            return None
        is_foreign = any(foreign_numbers(other, self.pieces.numbers) for other in (column, *self.doubted_behind(column)))
        return best.piece if best.likeness > (2.0 if is_foreign or best.piece.step.integral is not None else 2.4) else None

    def piece_of(self, column: Column) -> Piece | None:
        """What a variable is, or is meant to be."""
        if column in self.mends:
            return self.mends[column]
        return self._equal_to(column) if column.samples is None else None

    def _next(self) -> dict[Column, Piece]:
        suspects = list(self._suspects())
        for column in suspects:
            if piece := self._by_what_follows(column):
                return {column: piece}
        for column in (column for column in self.mends if not self.is_right(column)):
            if mends := self._by_what_is_made(column):
                return mends
        return next(({column: piece} for column in suspects if (piece := self._by_its_looks(column))), {})

    def _go_on(self) -> None:
        for _ in range(_MAX_MENDS):
            if self.evidence.clock.is_late() or not (more := self._next()):
                return
            self._set(self.mends | more)

    def _cost(self) -> float:
        """The number of statements that are wrong, or whose value is unknown."""
        unknown = sum(np.isnan(self.values[c]).mean() for c in self.columns if c not in self.mends)
        own = (c for c in self.columns if c in self.mends or not is_passed_on(c))
        return sum(not self.is_right(column) for column in own) + 0.1 * float(unknown)

    def mend(self) -> None:
        """An early mend was chosen while much else was wrong, so each is undone once and sought afresh."""
        self._go_on()
        for column in [column for column in self.mends if column is not self.columns[-1]]:
            is_doubted = column in self.mends and any(not self.is_right(reader) for reader in self._users(column))
            if not is_doubted or self.evidence.clock.is_late():
                continue
            before, cost = self.mends, self._cost()
            self._set({other: piece for other, piece in before.items() if other is not column})
            self._go_on()
            if self._cost() >= cost:
                self._set(before)
