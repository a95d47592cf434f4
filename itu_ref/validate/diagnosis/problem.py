"""One departure as a problem by itself: a step, their values of it, and the few steps before it that are in doubt.

Where their code shows no intermediates, the step is the result and every step is in doubt. A guess counts only if it
mends enough rows not to be chance, and breaks none that agreed.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..steps import Step, key_of
from ..worksheet import FAULTS, Run
from .edits import Kind
from .evidence import Clock, evenly, is_close
from .guesses import Guess
from .likeness import numbers_in

FEW_FAILING, _FEW_PASSING = 12, 6  # the rows on which guesses are first tried
_ORDER = {kind: place for place, kind in enumerate(Kind)}


class Explained(NamedTuple):
    """A guess, and the rows in which it gives their values."""

    guess: Guess
    rows: Any
    mended: int
    is_complete: bool


def digits_in(value: float) -> int:
    return len(f"{abs(value):.11e}".partition("e")[0].replace(".", "").rstrip("0"))


def is_plain(guess: Guess) -> bool:
    """Whether any number in it is short enough to have been typed, and so is not the trace of another slip."""
    if guess.value is None or guess.number is None:
        return True
    if guess.kind in (Kind.CONSTANT, Kind.PAIR) and not guess.is_threshold:
        is_structure = guess.number in (1, 2)  # nobody mistypes the 1 of 1 + x
        return digits_in(guess.value) <= digits_in(guess.number) + 1 and guess.value > 0 and not is_structure
    return digits_in(guess.value) <= 3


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
    can_choose: bool = True  # or no condition of any kind

    def __post_init__(self) -> None:
        self.step = self.region[-1]
        self.ours = np.broadcast_to(self.run.computed(self.step), self.theirs.shape)
        self.failing = ~is_close(self.ours, self.theirs, self.allowed)
        self._parts: dict[Step, dict[str, Any]] = {}

    @cached_property
    def written(self) -> set[float]:
        return set().union(*self.by_variable)

    @cached_property
    def few(self) -> "Problem":
        failing, passing = np.flatnonzero(self.failing), np.flatnonzero(~self.failing)
        rows = np.concatenate([evenly(failing, FEW_FAILING), evenly(passing, _FEW_PASSING)])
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
            may_give_zero = (Kind.EDITION, Kind.BOUNDARY, Kind.BRANCH, Kind.CONDITION, Kind.CLAMP)
            is_borne_out = distinct > 0 or guess.kind in may_give_zero
        else:
            is_borne_out = distinct >= (1 if guess.kind is Kind.BOUNDARY else 3)
        if not rows.all() and np.median(self.allowed[mended] / abs(self.theirs[mended])) > 1e-5:
            is_borne_out &= 2 * mended.sum() > self.failing.sum()  # rounded values agree by chance
        return Explained(guess, rows, int(mended.sum()), bool(rows.all())) if is_borne_out else None

    def distance(self, predicted: Any) -> Any:
        """It counts a row that is matched far above one that is near."""
        gap = abs(predicted - self.theirs) / np.maximum(abs(predicted) + abs(self.theirs), 1e-300)
        return np.where(self.holds(predicted), 0, np.nan_to_num(gap, nan=1) ** 0.5).mean(axis=-1)

    def is_credible(self, explained: Explained) -> bool:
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
            is_possible = 2 * low - high <= guess.value <= 2 * high - low and (guess.value > 0 or low <= 0)
            return is_possible and (is_plain(guess) or is_lacking and explained.is_complete)
        if (
            guess.kind in (Kind.CONSTANT, Kind.PAIR)
            and not is_written
            and not 1e-7 < abs(guess.value / guess.number) < 1e7
        ):
            return False
        return is_plain(guess) or (explained.is_complete and guess.kind is not Kind.PAIR)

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
        order = _ORDER[guess.kind] if is_plain(guess) else len(_ORDER) + _ORDER[guess.kind]
        if guess.kind is Kind.FACTOR and guess.number is None:  # another unit
            order = _ORDER[Kind.UNIT]
        length = digits_in(guess.value) if guess.value and guess.number else 0
        is_sure = guess.kind in (Kind.EDITION, Kind.READING, Kind.VANISHES) or (
            guess.kind is Kind.UNIT and not self.step.equation
        )
        return -9 if is_sure else at_odds, order, length, guess.rank
