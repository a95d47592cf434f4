"""Explain one departure by itself: a step, their values of it, and the few steps before it that are in doubt.

Where their code shows no intermediates, the step is the result and every step is in doubt. Guesses are tried in
rounds, the likeliest first, on a few rows; one that does well there is then tried on all. It counts only if it breaks
no row that agreed. A number in a guess is fitted on the few rows, and then cut to the fewest digits that hold on all.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..worksheet import FAULTS, Run, Step, key_of
from . import guesses
from .edits import Editor, Kind
from .evidence import Clock, evenly, is_close
from .guesses import Guess
from .likeness import numbers_in
from .slips import clamps, usual_slips

_FEW_FAILING, _FEW_PASSING = 12, 6
_FINALISTS = 40  # guesses of one round that are tried on all the rows
_FITTED = 8  # numbers of one round whose fit is carried to the end
_STARTS = np.array([1e-3, 0.1, 0.3, 0.6, 0.9, 1, 1.1, 1.5, 3, 10, 1e3, -1])
_SHORT_FORMULAS = 260  # characters, up to which two slips at once are sought
_ORDER = {kind: place for place, kind in enumerate(Kind)}


class Explained(NamedTuple):
    """A guess, and the rows in which it gives their values."""

    guess: Guess
    rows: Any
    mended: int
    is_complete: bool


def _digits(value: float) -> int:
    return len(f"{abs(value):.11e}".partition("e")[0].replace(".", "").rstrip("0"))


def is_plain(guess: Guess) -> bool:
    """Whether any number in it is short enough to have been typed, and so is not the trace of another slip."""
    if guess.value is None or guess.number is None:
        return True
    if guess.kind in (Kind.CONSTANT, Kind.PAIR) and not guess.is_threshold:
        is_structure = guess.number in (1, 2)  # nobody mistypes the 1 of 1 + x
        return _digits(guess.value) <= _digits(guess.number) + 1 and guess.value > 0 and not is_structure
    return _digits(guess.value) <= 3


@dataclass(eq=False)
class Problem:
    """`region` has the steps in doubt, with the one to explain last."""

    run: Run
    region: Sequence[Step]
    theirs: Any
    allowed: Any
    clock: Clock
    misread: Sequence[Step] = ()
    lacking: Sequence[Step] = ()
    by_variable: Sequence[set[float]] = ()  # the numbers in the lines of each variable of theirs in the region
    read: Sequence[Step] = ()  # the arguments that their lines are seen to read
    can_clamp: bool = True  # false if their lines are seen to have no max, min or the like

    def __post_init__(self) -> None:
        self.step = self.region[-1]
        self.ours = np.broadcast_to(self.run.computed(self.step), self.theirs.shape)
        self.failing = ~is_close(self.ours, self.theirs, self.allowed)
        self.nearest: list[tuple[float, Guess]] = []  # of the guesses that did not fit, those that came close
        self._parts: dict[Step, dict[str, Any]] = {}

    @cached_property
    def written(self) -> set[float]:
        return set().union(*self.by_variable)

    @cached_property
    def few(self) -> "Problem":
        failing, passing = np.flatnonzero(self.failing), np.flatnonzero(~self.failing)
        rows = np.concatenate([evenly(failing, _FEW_FAILING), evenly(passing, _FEW_PASSING)])
        return Problem(self.run.on(rows), self.region, self.theirs[rows], self.allowed[rows], self.clock)

    def _value(self, run: Run) -> Any:
        return run.computed(self.step) if self.step.equation else run.value(self.step)

    def predicted(self, guess: Guess, free: Any = None) -> Any:
        shape = np.broadcast_shapes(np.shape(free), self.theirs.shape)
        try:
            if step := self._only_step(guess):
                return np.broadcast_to(self._from(step, self._edited(step, guess, free)), shape)
            return np.broadcast_to(self._value(guess.laid_on(self.run, free)), shape)
        except FAULTS:
            return np.full(shape, np.nan)

    def _only_step(self, guess: Guess) -> Step | None:
        """The one step that a guess changes, if it is that simple."""
        if len(guess.rewrites) != 1 or guess.arguments:
            return None
        (equation,) = guess.rewrites
        users = self.run.sheet.users(key_of(equation))
        return users[0] if len(users) == 1 and users[0].equation is equation else None

    def _edited(self, step: Step, guess: Guess, free: Any = None) -> Any:
        """The step's value under a guess. What an edit leaves of the formula is not worked out again."""
        (rewrite,) = guess.rewrites.values()
        if step not in self._parts:
            self._parts[step] = self.run.parts(step)
        run = self.run if free is None else self.run.varied(free=free)
        return run.evaluated(rewrite.theirs, step.scope, None if rewrite.older else dict(self._parts[step]))

    def _from(self, step: Step, values: Any) -> Any:
        if step is self.step:
            return values
        # A NaN in a pin would stand for "not pinned". An infinity spoils the result as well.
        return self.run.varied({step: np.where(np.isnan(values), np.inf, values)}).computed(self.step)

    def predictions(self, tried: Sequence[Guess]) -> Any:
        """A row for each guess. Those in one step go through the later steps together."""
        found = np.full((len(tried), len(self.theirs)), np.nan)
        by_step: dict[Step, list[int]] = defaultdict(list)
        for at, guess in enumerate(tried):
            if self.clock.is_late():
                break
            if not (step := self._only_step(guess)):
                found[at] = self.predicted(guess)
                continue
            try:
                found[at] = self._edited(step, guess)
                by_step[step].append(at)
            except FAULTS:
                continue
        for step, members in by_step.items():
            try:
                found[members] = self._from(step, found[members])
            except FAULTS:
                found[members] = np.nan
        return found

    def holds(self, predicted: Any) -> Any:
        close = is_close(predicted, self.theirs, self.allowed)
        # At a pole, such as 1/cos 90°, code in radians gives a huge number. Few cases lie on one.
        on_pole = (
            ~(abs(predicted) < 1e9 * abs(self.ours)) & (abs(self.theirs) > 1e6 * abs(self.ours)) & (self.ours != 0)
        )
        on_pole &= np.isfinite(predicted).any(axis=-1, keepdims=True)
        return close | (on_pole & (on_pole.mean(axis=-1, keepdims=True) < 0.2))

    def judged(self, guess: Guess, predicted: Any) -> Explained | None:
        rows = self.holds(predicted)
        mended = rows & self.failing
        if not mended.any() or not rows[~self.failing].all():
            return None
        # Many slips give a zero, and a fitted number can meet any one value.
        distinct = len(np.unique(self.theirs[mended & (self.theirs != 0)]))
        if guess.number is not None and guess.kind not in (Kind.CLAMP, Kind.IGNORED) and self.step.inputs:
            is_borne_out = distinct >= 3 or (guess.is_threshold and rows.all() and mended.sum() >= 2)
        elif rows.all():
            is_borne_out = distinct > 0 or guess.kind in (Kind.BOUNDARY, Kind.BRANCH, Kind.CONDITION, Kind.CLAMP)
        else:
            is_borne_out = distinct >= (1 if guess.kind is Kind.BOUNDARY else 3)
        if not rows.all() and np.median(self.allowed[mended] / abs(self.theirs[mended])) > 1e-5:
            is_borne_out &= 2 * mended.sum() > self.failing.sum()  # rounded values agree by chance
        return Explained(guess, rows, int(mended.sum()), bool(rows.all())) if is_borne_out else None

    def _distance(self, predicted: Any) -> Any:
        """It counts a row that is matched far above one that is near."""
        gap = abs(predicted - self.theirs) / np.maximum(abs(predicted) + abs(self.theirs), 1e-300)
        return np.where(self.holds(predicted), 0, np.nan_to_num(gap, nan=1) ** 0.5).mean(axis=-1)

    def tried(self, offered: Iterable[Guess]) -> list[Explained]:
        every = [guess for guess in offered if self.can_clamp or guess.kind is not Kind.CLAMP]
        fixed = [guess for guess in every if guess.number is None]
        predicted, few = self.few.predictions(fixed), self.few
        holds, distances = few.holds(predicted), few._distance(predicted)
        mended = np.where(holds[:, ~few.failing].all(axis=1), holds[:, few.failing].sum(axis=1), 0)
        order = sorted(np.flatnonzero(mended), key=lambda at: (-mended[at], self.rank(fixed[at])))
        finalists = [fixed[at] for at in order[:_FINALISTS]]
        finalists += [guess for guess in fixed if guess.kind is Kind.BOUNDARY and guess not in finalists]
        self.nearest += [(distances[at], fixed[at]) for at in np.argsort(distances)[:_FINALISTS] if distances[at]]
        found = [self.judged(guess, row) for guess, row in zip(finalists, self.predictions(finalists), strict=True)]
        found += [self._bracketed(guess) for guess in every if guess.number is not None and guess.is_threshold]
        found += self._fitted([guess for guess in every if guess.number is not None and not guess.is_threshold])
        return [explained for explained in found if explained and self._is_credible(explained)]

    def _is_credible(self, explained: Explained) -> bool:
        """A number that was found by fitting can mimic much else, such as a term that is not there."""
        guess = explained.guess
        if guess.value is None or guess.number is None:
            return True
        is_written = abs(guess.value) in self.written
        if guess.kind is Kind.CLAMP:  # one that holds every case is no clamp
            return (is_written or not self.written) and explained.mended < 0.9 * len(self.theirs)
        if guess.kind is Kind.IGNORED:
            (argument,) = guess.arguments
            (low, high), is_lacking = argument.meaning.span or (0, 0), argument in self.lacking
            return 2 * low - high <= guess.value <= 2 * high - low and (
                is_plain(guess) or is_lacking and explained.is_complete
            )
        if (
            guess.kind in (Kind.CONSTANT, Kind.PAIR)
            and not is_written
            and not 1e-7 < abs(guess.value / guess.number) < 1e7
        ):
            return False
        return is_plain(guess) or (explained.is_complete and guess.kind is not Kind.PAIR)

    def _first_that_holds(self, guess: Guess, values: Sequence[float]) -> Explained | None:
        """Of the values that mend most, the first."""
        if self.clock.is_late():
            return None
        holds = self.few.holds(self.few.predicted(guess, np.array(values)[:, None]))
        mended = np.where(holds[:, ~self.few.failing].all(axis=1), holds[:, self.few.failing].sum(axis=1), 0)
        if not mended.any():
            return None
        kept = np.array(values)[mended == mended.max()][:60]
        rows = self.predicted(guess, kept[:, None])
        found = [self.judged(guess, row) for row in rows]
        best = max(range(len(kept)), key=lambda at: own.mended if (own := found[at]) else 0)
        return (own := found[best]) and own._replace(guess=guess.at(float(kept[best])))

    def _bracketed(self, guess: Guess) -> Explained | None:
        """What a threshold may have become. The rows only bracket it, so their own and the roundest come first."""
        printed = guess.number or 1.0
        if guess.kind is Kind.CLAMP:
            near = {0.0, *(digit * 10.0**power for digit in (1, 2, 3, 4, 5, 6, 8) for power in range(-3, 3))}
            near |= {15.0, 25.0, 35.0, 55.0, 1e-6, *np.unique(self.theirs[self.failing])[:2].tolist()}
        else:
            near = {float(f"{printed * factor:.{n}g}") for factor in np.geomspace(0.01, 100, 300) for n in (1, 2)}
            near |= {float(f"{printed * factor:.3g}") for factor in np.linspace(0.97, 1.03, 31)}
        values = sorted(near | self.written, key=lambda x: (x not in self.written, _digits(x), abs(x - printed)))
        if guess.kind is not Kind.CLAMP:  # beyond all the cases, a threshold is a test that is missing
            far = self.holds(self.predicted(guess, np.array([[-1e9], [1e9]])))
            if far.all(axis=1).any():
                return None
        return self._first_that_holds(guess, values)

    def _misfit(self, guess: Guess, values: Any) -> tuple[Any, Any]:
        """For each value: the residuals on the failing rows, and their slope."""
        steps = 1e-7 * np.where(values == 0, 1, abs(values))
        predicted = self.predicted(guess, np.concatenate([values, values + steps])[:, None])[:, self.failing]
        theirs = self.theirs[self.failing]
        scale = 1e-3 * np.median(abs(theirs)) or 1e-30
        residuals = np.nan_to_num(
            np.arcsinh(predicted / scale) - np.arcsinh(theirs / scale), nan=50, posinf=50, neginf=50
        )
        here, beside = np.split(residuals, 2)
        return here, (beside - here) / steps[:, None]

    def _start(self, guess: Guess) -> float:
        theirs, ours = self.theirs[self.failing], self.ours[self.failing]
        if guess.kind is Kind.OFFSET and not guess.arguments:
            return float(np.median(theirs - ours)) or 1.0
        if guess.kind is Kind.FACTOR:
            return float(np.nan_to_num(np.median(theirs / ours), posinf=1, neginf=1)) or 1.0
        return guess.number or 1.0

    def _fitted(self, offered: Sequence[Guess]) -> Iterator[Explained | None]:
        """Each row says where the number should go. For the right number, most rows say the same."""
        starts = []
        for guess in (guess for guess in offered if not self.clock.is_late()):
            values = self._start(guess) * _STARTS
            for _ in range(2):
                residuals, slopes = self.few._misfit(guess, values)
                moves = _median(np.where(slopes != 0, residuals / slopes, np.nan))
                left = np.median(abs(residuals - slopes * moves[:, None]), axis=1)
                best = int(np.argmin(np.nan_to_num(left + 0.1 * np.median(abs(residuals), axis=1), nan=np.inf)))
                values = values[best] - np.nan_to_num(moves[best]) * np.array([1, 0.5, 0])
            starts.append((float(np.nan_to_num(left[best], nan=np.inf)), guess, values))
        for _, guess, values in sorted(starts, key=lambda start: start[0])[:_FITTED]:
            for _ in range(8):
                residuals, slopes = self.few._misfit(guess, values)
                best = int(np.argmin(np.median(abs(residuals), axis=1)))
                move = _median(np.where(slopes != 0, residuals / slopes, np.nan))[best]
                values = values[best] - np.nan_to_num(move) * np.array([1, 0.3, 0])
            roundings = dict.fromkeys(float(f"{values[0]:.{digits}g}") for digits in range(1, 13))
            yield self._first_that_holds(guess, [0.0, *roundings] if guess.kind is Kind.IGNORED else list(roundings))

    def rank(self, guess: Guess) -> tuple[float, ...]:
        """The lower, the likelier. Their own lines say most: a guess should keep the numbers that they have."""
        at_odds = 0
        for rewrite in guess.rewrites.values() if self.written else ():
            ours, theirs = numbers_in(rewrite.ours.text), numbers_in(rewrite.theirs.text)
            at_odds += len((ours - theirs) & self.written)
        if self.written and guess.kind in (Kind.CONSTANT, Kind.FACTOR, Kind.OFFSET) and guess.number and guess.value:
            at_odds += -1 if abs(guess.value) in self.written - {1, 2} else 1
        if guess.kind is Kind.IGNORED and any(step in self.read for step in guess.arguments):
            at_odds += 2
        order = _ORDER[guess.kind] if is_plain(guess) else len(_ORDER)
        if guess.kind is Kind.FACTOR and guess.number is None:  # another unit
            order = _ORDER[Kind.UNIT]
        length = _digits(guess.value) if guess.value and guess.number else 0
        is_sure = guess.kind in (Kind.EDITION, Kind.READING, Kind.VANISHES)
        return -9 if is_sure else at_odds, order, length, guess.rank

    def _best_first(self, found: Iterable[Explained]) -> list[Explained]:
        return sorted(found, key=lambda explained: (-explained.mended, self.rank(explained.guess)))

    @cached_property
    def by_other_texts(self) -> list[Explained]:
        older = guesses.older_guesses(self.run, self.region, self.lacking)
        return self._best_first(self.tried(chain(older, guesses.reading_guesses(self.run, self.region))))

    @cached_property
    def quickly(self) -> list[Explained]:
        """By the guesses that have names: older texts, misread arguments, and the usual slips."""
        run, region, found = self.run, self.region, list(self.by_other_texts)
        if not any(explained.is_complete for explained in found):
            found += self.tried([
                *guesses.argument_guesses(run, region, self.misread), *guesses.whole_guesses(run, region),
                *guesses.edit_guesses(run, region, usual_slips),
            ])  # fmt: skip
        for explained in found:
            numbers = numbers_in(explained.guess.subject) if explained.guess.kind is Kind.TERM else set()
            if explained.is_complete and numbers and any(numbers <= own for own in self.by_variable):
                # Their line has the term's numbers. Any slip that makes it vanish would fit, so none is named.
                text = (
                    f"The term {explained.guess.subject} is written, but comes to nothing: check its powers and units."
                )
                return [explained._replace(guess=replace(explained.guess, kind=Kind.VANISHES, text=text))]
        return self._best_first(found)

    @cached_property
    def by_one_edit(self) -> list[Explained]:
        """As far as is cheap."""
        if self._is_settled(self.quickly) or not self.is_short:
            return self.quickly
        return self._best_first([*self.quickly, *self.tried(guesses.edit_guesses(self.run, self.region, Editor.edits))])

    def _is_settled(self, found: Sequence[Explained]) -> bool:
        """Whether a likely guess mends nearly all. What it leaves is a problem of its own."""
        most = self.failing.sum() * (0.85 if self.by_variable else 1)
        return any(e.mended >= most and is_plain(e.guess) and self.rank(e.guess)[0] <= 0 for e in found)

    @cached_property
    def thoroughly(self) -> list[Explained]:
        """Also by every small edit, and in short formulas by two at once."""
        run, found = self.run, list(self.by_one_edit)
        # The method's own Recommendation comes before those that it calls on.
        home = run.sheet.plan.record.recommendation
        own = [step for step in self.region if step.equation and step.equation.recommendation is home]
        called = [step for step in self.region if step.equation and step not in own]
        rounds = (
            () if self.is_short else guesses.edit_guesses(run, own, Editor.edits),
            chain(*(guesses.one_call_guesses(run, own, family) for family in (usual_slips, Editor.edits))),
            guesses.edit_guesses(run, own, Editor.mix_ups),
            () if self.is_short else guesses.edit_guesses(run, called, Editor.edits),
            guesses.edit_guesses(run, self.region, clamps) if self.is_short else (),
            self._second_slips(),
        )
        for number, offered in enumerate(rounds):
            if self._is_settled(found) or (number and any(e.is_complete for e in found)) or self.clock.is_late():
                break
            found += self.tried(offered)
        return self._best_first(found)

    @cached_property
    def through_a_coarse_integral(self) -> list[Explained]:
        """Their integral is seldom exact. A guess that leaves a thirtieth of the difference is as good as can be."""
        if not any("integral(" in self.run.formula(step).text for step in self.region if step.equation):
            return []
        gap = float(np.median(abs(self.theirs / self.ours - 1)))
        if not gap > 3e-4:
            return []
        tolerance = min(gap / 30, 3e-3)
        found = replace(self, allowed=self.allowed + tolerance * abs(self.theirs)).by_one_edit
        within = f" That holds to {100 * tolerance:.1g} %, and the rest may be how it integrates."
        complete = (
            explained for explained in found if explained.is_complete and explained.guess.kind is not Kind.IGNORED
        )
        return [e._replace(guess=replace(e.guess, remark=within)) for e in complete]

    @property
    def is_short(self) -> bool:
        return sum(len(self.run.formula(step).text) for step in self.region if step.equation) <= _SHORT_FORMULAS

    def leads(self) -> list[Guess]:
        """The guesses that came closer than our own formula, the closest first, and no two alike."""
        ours = self.few._distance(self.few.ours)
        closer = {round(distance, 9): guess for distance, guess in self.nearest[::-1] if distance < ours}
        return [closer[distance] for distance in sorted(closer)]

    def _second_slips(self) -> Iterator[Guess]:
        if not self.is_short or self.failing.sum() < _FEW_FAILING:
            return
        older = guesses.older_guesses(self.run, self.region)
        for first in [*older, *(guess for guess in self.leads() if guess.rewrites and not guess.arguments)][:4]:
            for family in (usual_slips, Editor.edits):
                try:
                    yield from guesses.edit_guesses(self.run, self.region, family, first)
                except (*FAULTS, SyntaxError):
                    continue


def _median(values: Any) -> Any:
    """Of each row's numbers; NaN if it has none."""
    ordered = np.sort(values, axis=1)  # NaN goes last
    middle = np.maximum(np.isfinite(values).sum(axis=1) - 1, 0) // 2
    return ordered[np.arange(len(values)), middle]
