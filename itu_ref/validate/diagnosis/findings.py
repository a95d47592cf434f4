"""A finding: one step that departs, with what their values and their lines show of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..code.columns import Column
from ..steps import Step
from ..worksheet import Run
from .evidence import Match, is_close
from .guesses import Guess
from .mending.faults import Fault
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
    culprits: Mapping[Column, Sequence[float]] = field(default_factory=dict)  # to blame, with any foreign numbers
    fault: Fault | None = None  # that mending shows to be its cause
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
        return [step for step in self.region if step in self.walk.evidence.lacking]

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
        if np.median(abs(theirs / ours - 1)) > 0.5 or self.rows.mean() < 0.15:
            return False
        if self.match.column in self.walk.formulas:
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
