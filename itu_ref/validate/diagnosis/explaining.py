"""Seek what one departure is, in rounds of guesses: the likeliest and the cheapest first.

Each round is tried on a few rows, and the guesses that do well there are then tried on all.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain

import numpy as np

from ..worksheet import FAULTS
from . import guesses
from .edits import Editor, Kind
from .fitting import bracketed, fitted
from .guesses import Guess
from .likeness import numbers_in
from .problem import FEW_FAILING, Explained, Problem, is_plain
from .slips import clamps, usual_slips

_FINALISTS = 40  # guesses of one round that are tried on all the rows
_SHORT_FORMULAS = 260  # characters, up to which two slips at once are sought


def _is_in_a_condition(guess: Guess) -> bool:
    return guess.kind in (Kind.BOUNDARY, Kind.CONDITION) or (guess.kind is Kind.CONSTANT and guess.is_threshold)


class Explainer(Problem):
    """Each way of searching gives the guesses that fit, the best first, and remembers them."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.nearest: list[tuple[float, Guess]] = []  # of the guesses that did not fit, those that came close

    def tried(self, offered: Iterable[Guess]) -> list[Explained]:
        every = [guess for guess in offered if self.can_clamp or guess.kind is not Kind.CLAMP]
        every = [guess for guess in every if self.can_choose or not _is_in_a_condition(guess)]
        fixed = [guess for guess in every if guess.number is None]
        predicted, few = self.few.predictions(fixed), self.few
        holds, distances = few.holds(predicted), few.distance(predicted)
        mended = np.where(holds[:, ~few.failing].all(axis=1), holds[:, few.failing].sum(axis=1), 0)
        order = sorted(np.flatnonzero(mended), key=lambda at: (-mended[at], self.rank(fixed[at])))
        finalists = [fixed[at] for at in order[:_FINALISTS]]
        finalists += [guess for guess in fixed if guess.kind is Kind.BOUNDARY and guess not in finalists]
        self.nearest += [(distances[at], fixed[at]) for at in np.argsort(distances)[:_FINALISTS] if distances[at]]
        found = [self.judged(guess, row) for guess, row in zip(finalists, self.predictions(finalists), strict=True)]
        found += [bracketed(self, guess) for guess in every if guess.number is not None and guess.is_threshold]
        found += fitted(self, [guess for guess in every if guess.number is not None and not guess.is_threshold])
        return [explained for explained in found if explained and self.is_credible(explained)]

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
                *guesses.argument_guesses(run, region, self.misread, self.written),
                *guesses.whole_guesses(run, region),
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
        complete = (e for e in found if e.is_complete and (e.guess.kind is not Kind.IGNORED or e.guess.is_written))
        return [e._replace(guess=replace(e.guess, remark=within)) for e in complete]

    @property
    def is_short(self) -> bool:
        return sum(len(self.run.formula(step).text) for step in self.region if step.equation) <= _SHORT_FORMULAS

    def leads(self) -> list[Guess]:
        """The guesses that came closer than our own formula, the closest first, and no two alike."""
        ours = self.few.distance(self.few.ours)
        closer = {round(distance, 9): guess for distance, guess in self.nearest[::-1] if distance < ours}
        return [closer[distance] for distance in sorted(closer)]

    def _second_slips(self) -> Iterator[Guess]:
        if not self.is_short or self.failing.sum() < FEW_FAILING:
            return
        older = guesses.older_guesses(self.run, self.region)
        leads = [guess for guess in self.leads() if guess.rewrites and not guess.arguments]
        if self.by_variable:  # two odd edits may fit, and their own line would then say it better
            leads = [guess for guess in leads if guess.kind is not Kind.FORMULA]
        for first in [*older, *leads][:4]:
            for family in (usual_slips, Editor.edits):
                try:
                    yield from guesses.edit_guesses(self.run, self.region, family, first)
                except (*FAULTS, SyntaxError):
                    continue
