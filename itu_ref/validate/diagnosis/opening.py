"""Open a finding on one step: the rows in which it departs, the steps in doubt, and the problem of explaining it."""

import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..code.columns import Column
from ..steps import Step
from ..worksheet import Run
from .evidence import Match, floor_of, is_close
from .explaining import Explainer
from .findings import Finding
from .likeness import numbers_at
from .mending.numbers import numbers_of
from .problem import Explained
from .walk import Walk


class Open(NamedTuple):
    """A finding that is not yet explained, and the problem of explaining it."""

    finding: Finding
    problem: Explainer

    @property
    def is_no_formula(self) -> bool:
        """Many edits give a constant or an input, and none gives an interpolation."""
        finding = self.finding
        is_blank = finding.step is finding.run.sheet.result and not np.nanmax(abs(finding.match.values))
        if (finding.is_frozen and not is_blank) or (finding.passed_on and not finding.lacking):
            return True
        own = (finding.match.column, *finding.behind)
        return any(site.interpolates for column in own for site in column.sites) and finding.is_from_a_table

    def quickly(self) -> list[Explained]:
        return self.problem.by_other_texts if self.is_no_formula else self.problem.quickly

    def cheaply(self) -> list[Explained]:
        is_early_return = self.finding.is_a_guard and self.finding.is_wide and bool(self.finding.behind)
        return self.problem.by_other_texts if self.is_no_formula or is_early_return else self.problem.by_one_edit

    def thoroughly(self) -> list[Explained]:
        if self.finding.is_from_a_table:  # its end rows look like clamps, and its knots like slips
            return [explained for explained in self.quickly() if explained.mended > 0.7 * self.problem.failing.sum()]
        if self.is_no_formula or (self.finding.is_a_guard and self.finding.match.column.sites):
            return self.cheaply()
        # No edit can make up for an argument whose value is unknown.
        found = self.problem.quickly if self.finding.lacking and self.finding.step.equation else self.problem.thoroughly
        return found if is_explained(found) else self.problem.through_a_coarse_integral or found


class Opener:
    """It follows the walk as that goes on, and keeps each problem with what has been found of it."""

    def __init__(self, walk: Walk) -> None:
        self.walk, self.evidence, self.sheet = walk, walk.evidence, walk.sheet
        self._problems: dict[object, Explainer] = {}

    def allowed_for(self, step: Step, match: Match, expected: Any) -> Any:
        slack = self.walk.slack({other: pin for other, pin in self.walk.pins.items() if other in step.upstream})
        floor = min(floor_of(expected), floor_of(match.values) or np.inf)
        return self.evidence.spread(match.half_unit + slack * abs(match.values) + floor)

    def matters(self, run: Run, step: Step, match: Match) -> Any:
        """The rows that fail, and whose result depends on whether the step has their value or ours."""
        if step is self.sheet.result:
            return self.evidence.failing
        before = {other: x for other, x in run.pins.items() if other is not step and step not in other.upstream}
        ours = Run(self.sheet, run.arguments, before, run.guess)
        theirs = ours.varied({step: match.values})
        return self.evidence.failing & ~is_close(ours.result, theirs.result, self.evidence.result.half_unit / 2)

    def _as_rearranged(self, step: Step, match: Match, run: Run, allowed: Any) -> Any:
        """The rows in which they only reach the step by another road, such as L_s*r for L_G*r/cos θ.

        Such a road gives our value with a departing input worked out aright, and all else as they have it.
        """
        found = np.zeros(self.evidence.count, dtype=bool)
        held = {
            other: self.evidence.spread(run.value(other))
            for other in step.inputs
            if other.equation and not other.is_branch
        }
        # So too where they clamp an argument for one step only, and use it as it was given for this one.
        given = (other for other in step.inputs if not other.equation and other not in self.evidence.lacking)
        for other in (other for other in (*held, *given) if other in run.pins):
            right = self.evidence.spread(run.computed(other))
            found |= is_close(run.varied({**held, other: right}).computed(step), match.values, allowed)
        return found

    def opened(self, step: Step, match: Match, run: Run, cut: Collection[Step] = ()) -> Open | None:
        """None if the step does not depart. `cut` are the leads that `run` has pinned, though the walk has not yet."""
        expected = self.evidence.spread(run.computed(step))
        allowed, known = self.allowed_for(step, match, expected), np.isfinite(match.values) & np.isfinite(expected)
        differs = known & ~is_close(expected, match.values, allowed)
        if not differs.any() or not (rows := differs & self.matters(run, step, match)).any():
            return None
        if (rearranged := self._as_rearranged(step, match, run, allowed) & rows).any():
            rows, known = rows & ~rearranged, known & ~rearranged
            if not rows.any():
                return None
        region = self.walk.region(step, rows, cut)
        behind = self.walk.unexplained_columns(match.column, region)
        finding = Finding(step, match, region, run, expected, rows, self.walk, behind)
        key = (step, match.column, tuple(region), expected.tobytes())
        if key not in self._problems:
            self._problems[key] = self.problem_of(finding, np.flatnonzero(rows | (known & ~differs)), allowed)
        return Open(finding, self._problems[key])

    def _misread(self, finding: Finding) -> list[Step]:
        """The arguments that vary, and that no step outside the region shows to be read aright."""
        walk = self.walk

        def is_shown(reader: Step) -> bool:
            return reader not in finding.region and (reader in walk.matches or walk.is_needless(reader))

        def can_be_misread(step: Step) -> bool:
            if step is finding.step or step.symbol not in self.sheet.plan.given:
                return True
            return np.ptp(finding.run.value(step)) > 0 and not any(map(is_shown, self.sheet.readers(step)))

        arguments = (step for step in finding.region if not step.equation and not step.meaning.axis)
        return [step for step in arguments if step in self.evidence.lacking or can_be_misread(step)]

    def problem_of(self, finding: Finding, rows: Any, allowed: Any) -> Explainer:
        evidence, run, column = self.evidence, finding.run, finding.match.column
        pins = {step: values for step, values in run.pins.items() if step is not finding.step}
        problem = Explainer(
            Run(self.sheet, run.arguments, pins, run.guess).on(rows), finding.region, finding.match.values[rows],
            allowed[rows], evidence.clock, self._misread(finding), evidence.lacking,
        )  # fmt: skip
        if column.reads is not None and column.sites:
            own = [copy for other in (column, *finding.behind) for copy in evidence.copies.get(other, ())]
            if finding.fault:  # a later variable that only takes the value has no part in it
                own = [column, *finding.behind]
            problem.by_variable = [numbers_at(copy) | numbers_of(copy) for copy in own]
            problem.can_clamp = any(site.can_clamp for copy in own for site in copy.sites)
            problem.can_choose = any(map(_may_choose, own))
            given = ((step, match) for step in problem.misread for match in evidence.given.get(step, ()))
            problem.read = [step for step, match in given if evidence.feeds(match.column, column)]
        return problem


def _may_choose(column: Column) -> bool:
    """Whether its statements have a condition, or call something that we cannot see into and that may have one."""
    if len(column.sites) > 1 or not all(statement.recipes for statement in column.statements):
        return True
    tests = r"[<>]|\bif\b|where|select"
    return any(re.search(tests, site.text) or site.sets_a_part or site.within for site in column.sites)


def is_explained(found: Sequence[Explained]) -> bool:
    return any(explained.is_complete for explained in found)
