"""Mend their code by experiment, one variable at a time, until it gives our result.

A variable that is wrong spoils all that is worked out from it. So it is given, in a replay, the values of each of our
pieces that it resembles. If later operations of theirs then give pieces of ours, that is what it was meant to be, and
it is left mended. In the end, a statement that is still wrong on mended inputs is at fault, and one that has come
right is cleared, however many faults there are and however its formula is arranged.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product
from typing import Any, NamedTuple

import numpy as np

from ..code.columns import Column
from ..code.expressions import Term, is_a_copy
from ..code.statements import Read, Statement
from ..steps import Step
from ..worksheet import Run
from .evidence import Evidence, evenly, is_close
from .flow import Flow, is_passed_on
from .numbers import foreign_numbers
from .pieces import Piece, Pieces, size_key
from .replay import Recording, Replay
from .resembling import Resemblance

_ROWS, _FEWEST_ROWS = 36, 12
_LEAST_LIKENESS, _UNMISTAKABLE = 1.0, 4.0
_TRIED = 40  # pieces in the place of one variable
_AHEAD = 12  # later statements in which a mend is sought to show
_MAX_MENDS = 30
_MAX_JOINT, _MAX_INPUTS = 4000, 7
_AS_IT_IS = 3.0  # the likeness that another piece must beat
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


def _is_steady(ratios: Any) -> Any:
    """For each try: whether it is the same in all the rows in which it is known."""
    low, high = np.fmin.reduce(ratios, axis=-1, keepdims=True), np.fmax.reduce(ratios, axis=-1, keepdims=True)
    return (high - low < 1e-8 * abs(high)) & (np.isfinite(ratios).mean(axis=-1, keepdims=True) > 0.5)


def _is_a_number(column: Column) -> bool:
    """Not so a profile, a truth value, or a parameter that we gave."""
    is_given = len(column.call) == 1 and column.is_parameter and not column.is_constant
    known = column.values[np.isfinite(column.values)]
    return column.samples is None and not is_given and not np.array_equal(np.unique(known), [0, 1])


class Mender:
    """`mends` has the piece that each mended variable stands for. `columns` lead to their result, which is the last."""

    def __init__(self, evidence: Evidence, run: Run, flow: Flow, result: Piece | None) -> None:
        self.evidence, self.flow, self.columns = evidence, flow, flow.columns
        columns = flow.columns
        usable = ~evidence.bypassed & np.isfinite(evidence.reference) & np.isfinite(evidence.result.values)
        usable &= evidence.reference != 0
        if (usable & evidence.is_ordinary).sum() >= _FEWEST_ROWS:
            usable &= evidence.is_ordinary  # clamps and guards act elsewhere, and would only confuse
        self.usable, rows = usable, np.flatnonzero(usable)  # those near the links come first
        rows = np.union1d(rows[: _ROWS // 2], evenly(rows, _ROWS // 2))
        self.pieces = Pieces(run, evidence.count, rows, evidence.lacking)
        self.recording = Recording(evidence.every_column, rows)
        self.resemblance = Resemblance(evidence, run, self.pieces)
        self.mends: dict[Column, Piece] = {}
        self._equal: dict[tuple[bytes, bool], Piece | None] = {}
        self._numeric = {column for column in columns if _is_a_number(column)}
        self._own = {statement for column in columns for statement in column.statements}
        in_use = {o for s in self._own for read in s.inputs for o in read.options if s.recipes}
        self._changeable = {
            c for c in self._numeric if self.recording.finals(c) and not in_use.isdisjoint(c.statements)
        }
        self._changeable -= {column for column in columns if self._is_from_a_row(column)}
        self._offered: dict[object, list[_Offer]] = {}
        self._tried: set[tuple[object, ...]] = set()
        self._set({columns[-1]: result} if result else {})

    def _is_from_a_row(self, column: Column) -> bool:
        """A table's row is near the value that is then interpolated, and would be taken for it."""
        if any(site.looks_up and not site.interpolates and not site.sets_a_part for site in column.sites):
            return not column.is_constant and not any(statement.recipes for statement in column.statements)
        return is_passed_on(column) and any(map(self._is_from_a_row, self.flow.reads[column]))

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

    def agrees(self, column: Column, piece: Piece) -> Any:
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
            return bool(self.agrees(column, self.mends[column]).all())
        if column not in self._numeric or not np.isfinite(column.values[self.pieces.rows]).any():
            return column.samples is None
        if is_passed_on(column) and all(self._is_given(other) for other in self.flow.upstream[column]):
            return True
        if column.is_constant and np.nanmax(values) == np.nanmin(values):
            named = self.resemblance.named(column)
            if named and (not named.isdisjoint(self.evidence.lacking) or not self._equal_to(column, up_to_sign=True)):
                return any(piece.step in named and self.agrees(column, piece).all() for piece in self.pieces.whole)
            return not foreign_numbers(column, self.pieces.numbers) and not self.pieces.is_a_near_miss(
                np.nanmax(values)
            )
        return bool(self._equal_to(column, up_to_sign=True))

    def _is_given(self, column: Column) -> bool:
        return column not in self.mends and (column not in self._numeric or is_passed_on(column))

    def _arguments(self, column: Column) -> set[Step]:
        """Those of ours that it is worked out from."""
        found = set()
        for other in self.flow.reads[column]:
            piece = self.piece_of(other)
            found |= piece.arguments if piece else self._arguments(other)
        return found

    def doubted_behind(self, column: Column) -> list[Column]:
        """What a column is worked out from, back to the variables that are right or mended. The nearest come first."""
        if column not in self._behind:
            found = [column]
            for current in found:
                earlier = (c for c in self.columns[::-1] if c in self.flow.reads[current] and c not in found)
                found += [c for c in earlier if c not in self.mends and not self.is_right(c)]
            self._behind[column] = found[1:]
        return self._behind[column]

    def _suspects(self) -> Iterator[Column]:
        """Those that something wrong is worked out from. First come those whose own inputs are beyond doubt."""
        free = [c for c in self.columns if c not in self.mends and c in self._changeable]
        suspects = [column for column in free if self._spoils(column)]
        return iter(sorted(suspects, key=lambda column: bool(self.doubted_behind(column))))

    def _spoils(self, column: Column) -> bool:
        """Whether something that reads it, or a copy of it, is wrong or unknown."""
        return any(not self.is_right(user) or self._has_gaps(user) for user in self.users(column))

    def users(self, column: Column) -> list[Column]:
        """Those that read it, or read a copy of it or a constant that is made from it."""
        found = list(self.flow.readers[column])
        for reader in found:
            if reader not in self.mends and (is_passed_on(reader) or reader.is_constant):
                found += [other for other in self.flow.readers[reader] if other not in found]
        return found

    def _offers(self, column: Column) -> list[_Offer]:
        """The pieces that it could be meant for, the likest first."""
        values, arguments = self.values[column], frozenset(self._arguments(column))
        if (key := (column, values.tobytes(), arguments, self.is_right(column))) not in self._offered:
            scores, is_mostly_so = self.resemblance.scores(column, values, arguments), self.pieces.mostly_equal(values)
            if (present := self._equal_to(column)) and present.unit:
                is_mostly_so &= self.pieces.is_whole
            is_open = is_mostly_so | (
                self._may_become(column, scores) & ((scores > _LEAST_LIKENESS) | column.is_constant)
            )
            if (plainest := scores[self.pieces.is_whole].max()) > _UNMISTAKABLE:
                is_open &= is_mostly_so | (scores > plainest - 1.5)
            if not self._has_gaps(column):
                is_open &= ~(self.pieces.agreement(values) | np.isnan(values)).all(axis=1)
            best = sorted(np.flatnonzero(is_open), key=lambda at: -scores[at])[:_TRIED]
            self._offered[key] = [_Offer(self.pieces.every[at], scores[at], is_mostly_so[at]) for at in best]
        return self._offered[key]

    def _may_become(self, column: Column, scores: Any) -> Any:
        """For each piece. A variable that holds a step of ours is right, and any fault is in its use."""
        pieces, present = self.pieces, self._equal_to(column)
        if is_passed_on(column) or (present and present.unit and not column.is_constant):
            # Unless it stands where a change of unit would.
            converts = not column.is_parameter and len([c for c in self.flow.reads[column] if not c.is_constant]) == 1
            return pieces.is_whole & pieces.of(present.step if present and present.unit and converts else None)
        is_open = ~pieces.is_given | (scores > 2.5)
        if not column.is_constant:
            return is_open & ~pieces.is_constant
        if self.is_right(column):
            is_zero = not np.nanmax(abs(column.values))  # as for a station at sea level
            return is_open & pieces.is_whole & ((scores > 2) | (is_zero & ~pieces.is_given & ~pieces.is_step))
        return is_open & (pieces.is_whole | pieces.is_constant | pieces.is_short)  # as is the sine of a frozen angle

    def _ahead(self, column: Column) -> list[Statement]:
        later = (statement for statement in self.recording.after(column) if statement in self._own)
        return list(
            islice((s for s in later if not s.recipes or not all(is_a_copy(r.term) for r in s.recipes)), _AHEAD)
        )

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
        for later in (later for later in self.mends if column in self.flow.upstream[later]):
            if (ratios := replay.column(later) / self.mends[later].values[self.pieces.rows]).ndim > 1:
                # Its line may have a wrong constant too, as optical code often has.
                found += _A_STEP * np.maximum(abs(ratios - 1) < 1e-8, 0.9 * _is_steady(ratios))
        return found.mean(axis=-1)

    def _by_what_follows(self, column: Column) -> Piece | None:
        ahead, present = self._ahead(column), self.values[column]
        state = (column, present.tobytes(), *(self.replay.computed(statement).tobytes() for statement in ahead))
        if not ahead or state in self._tried or not (offers := self._offers(column)):
            return None
        self._tried.add(state)
        tried = np.array([present, *(offer.piece.values[self.pieces.rows] for offer in offers)])
        before, *after = self._proof(column, ahead, tried)
        merits, taken = {}, {piece.step for other in self.columns if (piece := self.piece_of(other)) and piece.unit}
        for offer, proof in zip(offers, after, strict=True):
            gain = proof - before
            # The less it resembles the piece, the more must come right.
            needed = 0.01 if offer.is_mostly_so else np.interp(offer.likeness, [1, 2, 3], [6.0, 2.5, 0.5])
            if self.is_right(column) and not offer.is_mostly_so:
                needed = max(needed, 2.0)
            is_a_free_step = offer.piece.unit and offer.piece.step not in taken and not self.is_right(column)
            is_plain = gain >= 0 and is_a_free_step and self._plainly_is(column, offer)
            if is_plain and offer.piece.step in self.resemblance.named(column):
                return offer.piece
            if is_plain or gain > needed:
                merits[offer.piece] = min(gain, 3 + gain / 4) + 2 * offer.likeness
        return max(merits, key=merits.__getitem__, default=None)

    def _by_what_is_made(self, column: Column) -> dict[Column, Piece]:
        """Inputs that are wrong together show nothing one at a time. They may also have been mended amiss."""
        piece, rows = self.mends[column], self.pieces.rows
        for inputs in self._cuts(column):
            if (state := (column, *inputs, *(self.values[c].tobytes() for c in (column, *inputs)))) in self._tried:
                continue
            self._tried.add(state)
            each = min(int(_MAX_JOINT ** (1 / len(inputs))), 12)
            every = product(*(self._as_an_input(other, piece)[:each] for other in inputs))
            tries = [chosen for chosen in every if len({offer.piece for offer in chosen}) == len(chosen)]
            if not tries:
                continue
            changes = {c: np.array([chosen[at].piece.values[rows] for chosen in tries]) for at, c in enumerate(inputs)}
            agrees = is_close(
                self.replay.varied(changes).column(column), piece.values[rows], 1e-8 * abs(piece.values[rows])
            )
            shares = np.atleast_2d(agrees & (piece.values[rows] != 0)).mean(axis=1)
            least = max(0.5, self.agrees(column, piece).mean() + 0.01, shares.max() - 0.01)
            if fitting := [tries[at] for at in np.flatnonzero(shares > least)]:
                best = max(fitting, key=lambda chosen: sum(offer.likeness for offer in chosen))
                return {c: o.piece for c, o in zip(inputs, best, strict=True) if o.piece is not self.piece_of(c)}
        return {}

    def _open_inputs(self, column: Column) -> list[Column]:
        """The variables that it reads, past any copies, but for our own constants, steps and arguments."""
        found = []
        for other in (
            other for other in self.columns if other in self.flow.reads[column] and other in self._changeable
        ):
            piece = self.piece_of(other)
            if self.is_right(other) and (other.is_constant or not piece or piece.unit):
                continue
            is_a_copy = is_passed_on(other) and other not in self.mends
            found += self._open_inputs(other) if is_a_copy else [other]
        return list(dict.fromkeys(found))

    def _cuts(self, column: Column) -> Iterator[list[Column]]:
        """A column's open inputs, and then those with one after another replaced by its own."""
        cut, opened = self._open_inputs(column), {column}
        while 0 < len(cut) <= _MAX_INPUTS:
            yield cut
            wrong = (other for other in cut if other not in self.mends and not self.is_right(other))
            if not (further := next((other for other in wrong if self._open_inputs(other)), None)):
                return
            opened.add(further)
            cut = [other for other in dict.fromkeys((*cut, *self._open_inputs(further))) if other not in opened]

    def _as_an_input(self, column: Column, later: Piece) -> list[_Offer]:
        """What it is taken for now, and what else it could be on the way to a later piece."""
        steps, present = {later.step, *later.step.upstream}, self.piece_of(column)
        offers = [o for o in self._offers(column) if o.piece.step in steps and o.piece is not present]
        offers = [offer for offer in offers if offer.piece.unit or not offer.piece.is_constant]
        return [_Offer(present, _AS_IT_IS, True), *offers] if present else offers

    def _plainly_is(self, column: Column, offer: _Offer) -> bool:
        """With nothing to confirm it, a variable must look very like a step."""
        if is_passed_on(column) or not (offer.piece.step.equation or offer.piece.step in self.evidence.lacking):
            return False
        is_foreign = any(
            foreign_numbers(other, self.pieces.numbers) for other in (column, *self.doubted_behind(column))
        )
        if column.is_constant and offer.piece.step in self.resemblance.named(column):
            return not offer.piece.step.equation or offer.likeness > 1.2
        return offer.likeness > (2.7 if is_foreign or offer.piece.step.integral is not None else 3.2)

    def is_plain(self, column: Column) -> bool:
        """Whether a mended variable is what it was taken for by its looks alone."""
        piece = self.mends[column]
        offers = (offer for offer in self._offers(column) if offer.piece is piece and piece.unit)
        return any(self._plainly_is(column, offer) for offer in offers)

    def piece_of(self, column: Column) -> Piece | None:
        """What a variable is, or is meant to be."""
        if column in self.mends:
            return self.mends[column]
        return self._equal_to(column) if column.samples is None else None

    def _next(self) -> dict[Column, Piece]:
        suspects = list(self._suspects())
        for column in (column for column in self.columns if column in self.mends and not self.is_right(column)):
            if mends := self._by_what_is_made(column):
                return mends
        return next(({column: piece} for column in suspects if (piece := self._by_what_follows(column))), {})

    def _go_on(self) -> None:
        for _ in range(_MAX_MENDS):
            if self.evidence.clock.is_late() or not (more := self._next()):
                return
            self._set(self.mends | more)
            # One that was mended while its inputs were wrong may now show what it really is.
            if known := [column for column in self.mends if column not in more and self._is_another_step(column)]:
                self._set({column: piece for column, piece in self.mends.items() if column not in known})

    def _is_another_step(self, column: Column) -> bool:
        piece = None if column is self.columns[-1] or self.is_right(column) else self._equal_to(column)
        if not (piece and piece.unit and piece.step.equation) or piece.is_constant:
            return False
        return piece.step not in self.mends[column].step.upstream

    def _cost(self) -> float:
        """The number of statements that are wrong, or whose value is unknown."""
        unknown = sum(np.isnan(self.values[c]).mean() for c in self.columns if c not in self.mends)
        own = (c for c in self.columns if c in self.mends or not is_passed_on(c))
        return sum(not self.is_right(column) for column in own) + 0.1 * float(unknown)

    def mend(self) -> None:
        """An early mend was chosen while much else was wrong, so each is undone once and sought afresh."""
        self._go_on()
        for a, b in combinations(list(self.mends), 2):
            if self._are_twins(a, b):
                self._try(self.mends | {a: self.mends[b], b: self.mends[a]})
        self._undo([column for column in self.mends if not self.is_right(column) and self._was_a_part(column)])
        for column in [column for column in self.mends if column is not self.columns[-1]]:
            is_doubted = column in self.mends and any(not self.is_right(reader) for reader in self.users(column))
            if is_doubted:
                self._undo([column])

    def _are_twins(self, a: Column, b: Column) -> bool:
        """As the horizontal and vertical coefficients are, which a wrong table makes hard to tell apart."""
        if a not in self.mends or b not in self.mends or self.is_right(a) or self.is_right(b):
            return False
        one, other = self.mends[a], self.mends[b]
        is_near = np.nanmedian(abs(one.values / other.values - 1)) < 0.3
        return bool(one is not other and one.unit and other.unit and one.arguments == other.arguments and is_near)

    def _was_a_part(self, column: Column) -> bool:
        piece = self._equal_to(column)
        return bool(piece and not piece.unit and column is not self.columns[-1])

    def _undo(self, columns: Sequence[Column]) -> None:
        if columns:
            self._try({other: piece for other, piece in self.mends.items() if other not in columns})

    def _try(self, mends: dict[Column, Piece]) -> None:
        """Go on from other mends, and keep the outcome if fewer statements are then wrong."""
        if not self.evidence.clock.is_late():
            before, cost = self.mends, self._cost()
            self._set(mends)
            self._go_on()
            if self._cost() >= cost:
                self._set(before)
