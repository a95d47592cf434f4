"""A finding: one step that departs, with what their values and their lines show of it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..code.columns import Column
from ..steps import Step
from ..worksheet import Run
from .evidence import Match, is_close
from .guesses import Guess
from .likeness import numbers_at, numbers_in
from .mending.faults import Fault
from .mending.flow import is_a_choice_of_numbers, is_arithmetic, is_passed_on
from .mending.numbers import numbers_of
from .mending.pieces import Piece
from .mending.repairs import Repair
from .walk import Walk


@dataclass(eq=False)
class Finding:
    """A step that departs in some `rows`. `expected` is our formula on their inputs, and `run` has those inputs."""

    step: Step
    match: Match
    region: Sequence[Step]  # the step, last, and those before it that nothing vouches for
    run: Run
    expected: Any
    rows: Any
    walk: Walk
    behind: Sequence[Column] = ()  # their variables within the region
    guess: Guess | None = None
    earlier: Guess | None = None  # a guess about the same step that `guess` comes on top of
    others: Sequence[Guess] = ()  # that give the same values
    leads: Sequence[Guess] = ()  # that come closest, where none fits
    is_a_bypass: bool = False  # their code answers these rows without going through the method
    is_unguarded: bool = False  # our method does so, and their code does not
    is_unplaced: bool = False  # the result fails in these rows, and no fault shows why
    assumed: Collection[Step] = ()  # arguments that they lack, and that are held at a likely value
    culprits: Mapping[Column, Sequence[float]] = field(default_factory=dict)  # to blame, with any foreign numbers
    fault: Fault | None = None  # that mending shows to be its cause
    source: Column | None = None  # in which the fault's value is worked out
    is_in_the_call: bool = False  # that is in a helper, which is right when it is called for something else
    repair: Repair | None = None  # the smallest term of theirs that is wrong

    @property
    def part(self) -> Piece | None:
        """The part of our formula that a variable of theirs is meant to hold, if the fault is in that variable."""
        return self.fault.piece if self.fault and not self.fault.is_a_step else None

    @property
    def in_doubt(self) -> list[Step]:
        """The steps of the region that have formulas of their own."""
        return [step for step in self.region if step.equation and step.inputs and not step.is_branch]

    @property
    def is_wide(self) -> bool:
        """Whether too many equations are in doubt for it to be called a place."""
        return len(self.in_doubt) > 2

    @property
    def lacking(self) -> list[Step]:
        """The arguments in the region that their code does not take."""
        return [step for step in self.region if step in self.walk.evidence.lacking and step not in self.assumed]

    @property
    def suspects(self) -> list[Column]:
        """The variables behind it that are worked out from others, and that nothing clears."""
        evidence, sites = self.walk.evidence, self.match.column.sites
        own = (c for c in self.behind if c.reads and not (c.is_parameter or c.is_constant or c.sites == sites))
        unseen = (c for c in own if evidence.examined.isdisjoint(c.sites) and not is_passed_on(c))
        return [column for column in unseen if self.fault or not self.walk.stand_ins.is_a_piece(column)]

    @property
    def left_out(self) -> list[Step]:
        """The steps in doubt that have numbers of their own, none of which is anywhere in their lines."""
        if not self.fault or self.part:
            return []
        columns = (self.fault.column, *self.fault.column.upstream)
        theirs = {number for column in columns for number in numbers_of(column) | numbers_at(column)}
        home = self.run.sheet.plan.record.recommendation
        own = (step for step in self.in_doubt[:-1] if step.equation and step.equation.recommendation is home)
        numbers = {step: numbers_in(self.run.formula(step).text) for step in own}
        return [step for step, ours in numbers.items() if len(ours) > 1 and ours.isdisjoint(theirs)]

    @property
    def is_frozen(self) -> bool:
        return self.match.column.is_constant and bool(np.nanmax(self.expected) > np.nanmin(self.expected))

    @property
    def is_a_guard(self) -> bool:
        """Whether it gives one value wherever it departs, and not elsewhere."""
        theirs = self.match.values[self.rows]
        is_set = np.ptp(self.expected[self.rows]) > 0 or not theirs.any()
        return bool(np.ptp(theirs) == 0 and is_set and not self.match.column.is_constant)

    @property
    def is_from_a_table(self) -> bool:
        """Whether it is looked up, and stays near our formula over much of the range."""
        theirs, ours = self.match.values[self.rows], self.expected[self.rows]
        if self.fault and is_a_choice_of_numbers(self.source or self.fault.column) and np.ptp(theirs) > 0:
            return True
        if np.median(abs(theirs / ours - 1)) > 0.5 or self.rows.mean() < 0.15:
            return False
        if self.fault and not self.fault.doubted and is_arithmetic(self.fault.column):
            return False
        is_stepped = 4 * len(np.unique(theirs)) < len(np.unique(ours))
        return is_stepped or any(site.looks_up for column in (self.match.column, *self.behind) for site in column.sites)

    @property
    def passed_on(self) -> list[Step]:
        """The inputs that their code gives in place of the step's value, if it does so wherever it departs."""
        theirs, left, found = self.match.values, self.rows.copy(), []
        if (left & self.walk.evidence.is_ordinary).sum() > self.walk.evidence.is_ordinary.sum() / 2 > 0:
            left &= self.walk.evidence.is_ordinary  # at the corners, that input may have a fault of its own
        for step in (step for step in self.step.inputs if step.equation and not step.is_branch):
            if (same := left & is_close(self.run.value(step), theirs, 1e-13 * abs(theirs))).any():
                found.append(step)
                left &= ~same
        return [] if left.any() else found
