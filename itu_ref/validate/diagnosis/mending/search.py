"""Choose the mends, one after another, and then think again about those that leave something wrong."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product
from typing import Any

import numpy as np

from ...code.columns import Column
from ...code.expressions import Term, copied
from ...code.statements import Read, Statement
from ..evidence import EXACT, is_close
from .flow import is_passed_on
from .offers import Offer, Offers
from .pieces import Piece, size_key
from .trial import Bench, Trial

Mends = dict[Column, Piece]
_AHEAD = 12  # later statements in which a mend is sought to show
_MAX_MENDS = 30
_MAX_JOINT, _MAX_INPUTS = 4000, 7
_AS_IT_IS = 3.0  # the likeness that another piece must beat
# What a later operation counts, in each row, when it gives a piece:
_OF_ITSELF, _WITH_OTHERS, _A_STEP = 0.3, 1.0, 3.0


def _weight(term: Term, changed: Sequence[Statement]) -> float:
    """Many pieces have a square or a logarithm that is a piece too, so an operation on one variable shows little."""
    reads = {inner.variable for inner in term.within() if isinstance(inner.variable, Read)}
    varying = [read for read in reads if np.isnan(read.steady) or not set(read.options).isdisjoint(changed)]
    return _WITH_OTHERS if len(varying) > 1 else _OF_ITSELF


def _is_steady(ratios: Any) -> Any:
    """For each try: whether it is the same in all the rows in which it is known."""
    low, high = np.fmin.reduce(ratios, axis=-1, keepdims=True), np.fmax.reduce(ratios, axis=-1, keepdims=True)
    return (high - low < EXACT * abs(high)) & (np.isfinite(ratios).mean(axis=-1, keepdims=True) > 0.5)


def _proof_needed(offer: Offer, is_right: bool) -> float:
    """The less a variable resembles a piece, the more must come right. So too if it is a piece already."""
    if offer.is_mostly_so:
        return 0.01
    needed = float(np.interp(offer.likeness, [1, 2, 3], [2 * _A_STEP, 2.5, 0.5]))
    return max(needed, 2 * _WITH_OTHERS) if is_right else needed


def _are_twins(one: Piece, other: Piece) -> bool:
    """As the horizontal and vertical coefficients are, which a wrong table makes hard to tell apart."""
    is_near = np.nanmedian(abs(one.values / other.values - 1)) < 0.3
    return bool(one is not other and one.unit and other.unit and one.arguments == other.arguments and is_near)


class Search:
    def __init__(self, bench: Bench) -> None:
        self.bench, self.flow, self.pieces, self.offers = bench, bench.flow, bench.pieces, Offers(bench)
        self._statements = {statement for column in self.flow.columns for statement in column.statements}
        self._tried: set[tuple[object, ...]] = set()

    def _is_new(self, *state: object) -> bool:
        """Nothing is tried twice on the same values, so a mend that is undone does not simply come back."""
        is_new = state not in self._tried
        self._tried.add(state)
        return is_new

    def _ahead(self, column: Column) -> list[Statement]:
        later = (statement for statement in self.bench.recording.after(column) if statement in self._statements)
        working = (s for s in later if not s.recipes or not all(copied(recipe.term) for recipe in s.recipes))
        return list(islice(working, _AHEAD))

    def _proof(self, trial: Trial, column: Column, tried: Any) -> Any:
        """How much of what follows gives pieces, for each of the values tried. An average over the rows."""
        replay, found, own = trial.replay.varied({column: tried}), np.zeros(tried.shape), size_key(tried)

        def gives_a_piece(values: Any, by_a_step: bool = False) -> Any:
            keys = size_key(values)
            return self.pieces.held(keys, by_a_step) & ~(abs(keys - own) < 1e-9)

        for statement in self._ahead(column):
            for term, values in replay.terms(statement):
                if values.ndim > 1:
                    found += _weight(term, column.statements) * gives_a_piece(values)
            found += _A_STEP * gives_a_piece(replay.computed(statement), by_a_step=True)
        for later in (later for later in trial.mends if column in self.flow.upstream[later]):
            if (ratios := replay.column(later) / trial.mends[later].values[self.bench.rows]).ndim > 1:
                # Its line may have a wrong constant too, as optical code often has.
                found += _A_STEP * np.maximum(abs(ratios - 1) < EXACT, 0.9 * _is_steady(ratios))
        return found.mean(axis=-1)

    def _by_what_follows(self, trial: Trial, column: Column) -> Piece | None:
        present, ahead = trial.values[column], [trial.replay.computed(s).tobytes() for s in self._ahead(column)]
        if not (ahead and self._is_new(column, present.tobytes(), *ahead)):
            return None
        if not (offers := self.offers.to(column, trial)):
            return None
        tried = np.array([present, *(offer.piece.values[self.bench.rows] for offer in offers)])
        before, *after = self._proof(trial, column, tried)
        # A step may have a second variable, before the statement that clamps it.
        holders = (other for other in self.flow.columns if not self.flow.clamps(other, column))
        taken = {piece.step for piece in map(trial.piece_of, holders) if piece and piece.unit}
        merits, is_right = {}, trial.is_right(column)
        for offer, proof in zip(offers, after, strict=True):
            gain, step = proof - before, offer.piece.step
            is_free = not (is_right or (offer.piece.unit and step in taken))
            is_plain = gain >= 0 and is_free and self.offers.is_plain(column, offer, trial)
            if is_plain and offer.piece.unit and step in self.bench.resemblance.named(column):
                return offer.piece
            if is_plain or gain > _proof_needed(offer, is_right):
                # Beyond one step that comes right, more proof counts less than looks.
                merits[offer.piece] = min(gain, _A_STEP + gain / 4) + 2 * offer.likeness
        return max(merits, key=merits.__getitem__, default=None)

    def _open_inputs(self, trial: Trial, column: Column) -> list[Column]:
        """The variables that it reads, past any copies, but for our own constants, steps and arguments."""
        found = []
        for other in (other for other in self.flow.reads[column] if other in self.offers.changeable):
            piece = trial.piece_of(other)
            if trial.is_right(other) and (other.is_constant or not piece or piece.unit):
                continue
            is_only_a_copy = is_passed_on(other) and other not in trial.mends
            found += self._open_inputs(trial, other) if is_only_a_copy else [other]
        return list(dict.fromkeys(found))

    def _cuts(self, trial: Trial, column: Column) -> Iterator[list[Column]]:
        """A variable's open inputs, and then those with one after another replaced by its own."""
        cut, opened = self._open_inputs(trial, column), {column}
        while 0 < len(cut) <= _MAX_INPUTS:
            yield cut
            wrong = (other for other in cut if other not in trial.mends and not trial.is_right(other))
            if not (further := next((other for other in wrong if self._open_inputs(trial, other)), None)):
                return
            opened.add(further)
            cut = [other for other in dict.fromkeys((*cut, *self._open_inputs(trial, further))) if other not in opened]

    def _as_an_input(self, trial: Trial, column: Column, later: Piece) -> list[Offer]:
        """What it is taken for now, and what else it could be on the way to a later piece."""
        steps, present = {later.step, *later.step.upstream}, trial.piece_of(column)
        others = (offer for offer in self.offers.to(column, trial) if offer.piece is not present)
        offers = [o for o in others if o.piece.step in steps and (o.piece.unit or not o.piece.is_constant)]
        return [Offer(present, _AS_IT_IS, True), *offers] if present else offers

    def _jointly(self, trial: Trial, column: Column, inputs: Sequence[Column]) -> Sequence[Offer]:
        """A piece for each input, under which a mended variable comes right."""
        piece, rows, each = trial.mends[column], self.bench.rows, min(int(_MAX_JOINT ** (1 / len(inputs))), 12)
        every = product(*(self._as_an_input(trial, other, piece)[:each] for other in inputs))
        if not (tries := [chosen for chosen in every if len({offer.piece for offer in chosen}) == len(chosen)]):
            return ()
        changes = {c: np.array([chosen[at].piece.values[rows] for chosen in tries]) for at, c in enumerate(inputs)}
        theirs, ours = trial.replay.varied(changes).column(column), piece.values[rows]
        shares = np.atleast_2d(is_close(theirs, ours, EXACT * abs(ours)) & (ours != 0)).mean(axis=1)
        least = max(0.5, trial.agrees(column, piece).mean() + 0.01, shares.max() - 0.01)
        fitting = (tries[at] for at in np.flatnonzero(shares > least))
        return max(fitting, key=lambda chosen: sum(offer.likeness for offer in chosen), default=())

    def _by_what_is_made(self, trial: Trial, column: Column) -> Mends:
        """Inputs that are wrong together show nothing one at a time. They may also have been mended amiss."""
        for inputs in self._cuts(trial, column):
            is_new = self._is_new(column, *inputs, *(trial.values[other].tobytes() for other in (column, *inputs)))
            if is_new and (offers := self._jointly(trial, column, inputs)):
                return {c: o.piece for c, o in zip(inputs, offers, strict=True) if o.piece is not trial.piece_of(c)}
        return {}

    def _suspects(self, trial: Trial) -> list[Column]:
        """Those that something wrong or unknown is worked out from. First, those whose inputs are beyond doubt."""
        free = (c for c in self.flow.columns if c in self.offers.changeable and c not in trial.mends)
        suspects = (c for c in free if any(not trial.is_right(user) or trial.has_gaps(user) for user in trial.users(c)))
        return sorted(suspects, key=lambda column: bool(trial.doubted_behind(column)))

    def _next(self, trial: Trial) -> Mends:
        for column in (c for c in self.flow.columns if c in trial.mends and not trial.is_right(c)):
            if mends := self._by_what_is_made(trial, column):
                return mends
        for column in self._suspects(trial):
            if piece := self._by_what_follows(trial, column):
                return {column: piece}
        return {}

    def _is_another_step(self, trial: Trial, column: Column) -> bool:
        """One that was mended while its inputs were wrong may since have shown what it really is."""
        piece = trial.holds(column)
        if column is self.bench.returned or trial.is_right(column) or not piece or piece.is_constant:
            return False
        return bool(piece.unit and piece.step.equation and piece.step not in trial.mends[column].step.upstream)

    def _carried_on(self, trial: Trial) -> Trial:
        for _ in range(_MAX_MENDS):
            if self.bench.evidence.clock.is_late() or not (more := self._next(trial)):
                break
            trial = Trial(self.bench, trial.mends | more)
            if amiss := [c for c in trial.mends if c not in more and self._is_another_step(trial, c)]:
                trial = trial.without(amiss)
        return trial

    def _better(self, trial: Trial, other: Trial) -> Trial:
        other = self._carried_on(other)
        return other if other.cost() < trial.cost() else trial

    def _wrong(self, trial: Trial) -> list[Column]:
        return [column for column in trial.mends if column is not self.bench.returned and not trial.is_right(column)]

    def best(self, start: Mends) -> Trial:
        """An early mend was chosen while much else was wrong, so the doubtful ones are changed or sought afresh."""
        trial = self._carried_on(Trial(self.bench, start))
        for a, b in combinations(self._wrong(trial), 2):
            if {a, b} <= trial.mends.keys() and _are_twins(trial.mends[a], trial.mends[b]):
                trial = self._better(trial, Trial(self.bench, trial.mends | {a: trial.mends[b], b: trial.mends[a]}))
        if parts := [column for column in self._wrong(trial) if (piece := trial.holds(column)) and not piece.unit]:
            trial = self._better(trial, trial.without(parts))
        for column in [column for column in trial.mends if column is not self.bench.returned]:
            if column in trial.mends and not all(map(trial.is_right, trial.users(column))):
                trial = self._better(trial, trial.without([column]))
        return trial.without([column for column in self._wrong(trial) if not self._is_sure(trial, column)])

    def _is_sure(self, trial: Trial, column: Column) -> bool:
        """Whether a mended variable is surely what it was taken for: by what follows from it, or by its looks."""
        working = [user for user in trial.users(column) if not is_passed_on(user)]
        if not working or any(map(trial.is_right, working)):
            return True
        own = (offer for offer in self.offers.to(column, trial) if offer.piece is trial.mends[column])
        return any(self.offers.is_plain(column, offer, trial) for offer in own)
