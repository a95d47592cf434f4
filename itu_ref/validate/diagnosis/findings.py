"""From the walk to a list of findings: each step that departs, with what can be said of it.

A pinned step departs where its column differs from our formula on their inputs, and where that changes a result that
fails. If no guess explains it, one of the steps before it may depart too, which no later step could then vouch for.
So their variables that look like those steps are tried as *leads*, and a lead is taken only on evidence of its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..code.columns import Column
from ..units import Other
from ..worksheet import Run, Step, all_parts
from .edits import Kind
from .evidence import Evidence, Match, floor_of, is_close
from .explaining import Explained, Problem, is_plain
from .guesses import Guess, usual_values
from .likeness import Likeness, likest, numbers_at
from .walk import Walk

_MAX_LEADS = 8
_MAX_GUESSES = 3  # that between them explain one step
# A column that one of these gives exactly is that step, mistaken. A lost factor may only be a part of it.
_TELLING = (Kind.EDITION, Kind.READING, Kind.BOUNDARY, Kind.ABS, Kind.LOG, Kind.CONSTANT, Kind.CONDITION, Kind.BRANCH)


@dataclass(eq=False)
class Finding:
    """A step that departs in some `rows`. `expected` is our formula on their inputs, and `run` has those inputs."""

    step: Step
    match: Match
    region: Sequence[Step]
    run: Run
    expected: Any
    rows: Any
    walk: Walk
    behind: Sequence[Column] = ()  # their variables within the region
    guess: Guess | None = None
    others: Sequence[Guess] = ()  # that give the same values
    leads: Sequence[Guess] = ()  # that come closest, where none fits


class _Lead(NamedTuple):
    step: Step
    likeness: Likeness
    is_partly_equal: bool


class _Finder:
    def __init__(self, evidence: Evidence, run: Run) -> None:
        self.evidence, self.sheet = evidence, evidence.sheet
        self.walk = Walk(evidence, run)
        self._problems: dict[object, Problem] = {}
        parts = (values for _, _, values in all_parts(run))
        self._parts = np.array([values for values in parts if len(values) == evidence.count]).reshape(
            -1, evidence.count
        )

    def _departing(self, run: Run, step: Step, match: Match) -> tuple[Any, Any, Any]:
        """The rows in which a step departs to some effect, those that can be compared, and the tolerance."""
        evidence, theirs = self.evidence, match.values
        expected = evidence.spread(run.computed(step))
        slack = self.walk.slack({other: pin for other, pin in self.walk.pins.items() if other in step.upstream})
        allowed = evidence.spread(
            match.half_unit + slack * abs(theirs) + min(floor_of(expected), floor_of(theirs) or np.inf)
        )
        known = np.isfinite(theirs) & np.isfinite(expected)
        differs = known & ~is_close(expected, theirs, allowed)
        matters = evidence.failing
        if step is not self.sheet.result:
            before = {other: values for other, values in run.pins.items() if other not in self._from(step)}
            ours = Run(self.sheet, run.arguments, before, run.guess)
            matters = matters & ~is_close(
                ours.result, ours.varied({step: theirs}).result, evidence.result.half_unit / 2
            )
        return differs & matters, known & (matters | ~differs), allowed

    def _from(self, step: Step) -> set[Step]:
        return {other for other in self.sheet.steps if other is step or step in other.upstream}

    def finding(self, step: Step, match: Match, run: Run, cut: Step | None = None) -> tuple[Finding, Problem] | None:
        """`cut` is a lead that `run` has pinned, though the walk has not yet."""
        walk, evidence = self.walk, self.evidence
        rows, usable, allowed = self._departing(run, step, match)
        if not rows.any():
            return None
        region = walk.region(step, rows, cut)
        behind = walk.unexplained_columns(match.column, region)
        expected = evidence.spread(run.computed(step))
        key = (step, match.column, tuple(region), expected.tobytes())
        if key not in self._problems:

            def is_shown(reader: Step) -> bool:
                return reader not in region and (reader in walk.matches or walk.is_needless(reader))

            arguments = [other for other in region if not other.equation and not other.meaning.axis]
            readers = {other: self.sheet.readers(other) for other in arguments}
            misread = [a for a in arguments if a in evidence.lacking or not any(map(is_shown, readers[a]))]
            own = [match.column, *behind] if match.column.reads is not None else []
            written = frozenset().union(*(numbers_at(copy) for c in own for copy in evidence.copies.get(c, ())))
            read = [
                a for a in misread if any(evidence.feeds(m.column, match.column) for m in evidence.given.get(a, ()))
            ]
            kept = np.flatnonzero(usable)
            unpinned = Run(self.sheet, run.arguments, {s: x for s, x in run.pins.items() if s is not step}, run.guess)
            self._problems[key] = Problem(
                unpinned.on(kept), region, match.values[kept], allowed[kept], evidence.clock, misread, evidence.lacking,
                written, read if own else (),
            )  # fmt: skip
        return Finding(step, match, region, run, expected, rows, walk, behind), self._problems[key]

    def _open(self) -> Iterator[tuple[Finding, Problem]]:
        """The departures as the walk now has them, the last first."""
        walk = self.walk
        for step in reversed(self.sheet.steps):
            match = walk.pins.get(step) or (walk.matches[step] if step is self.sheet.result else None)
            if match and (found := self.finding(step, match, walk.run)):
                yield found

    def _is_a_part(self, match: Match) -> bool:
        values, known = match.column.values, np.isfinite(match.column.values)
        same = np.isclose(abs(self._parts[:, known]), abs(values[known]), 1e-8, 0)
        return bool(same.all(axis=1).any())

    def _leads(self, finding: Finding) -> list[_Lead]:
        walk, evidence, found = self.walk, self.evidence, []
        for step in finding.region[:-1]:
            if step.is_branch or not (step.equation or step in evidence.lacking):
                continue
            if _is_no_formula(finding) and (step not in finding.step.inputs or not is_wide(finding)):
                continue  # what lies behind a look-up is the table's rows
            partly = walk.matches[step].column if step in walk.matches else None
            likenesses = likest(evidence, walk.run, step, [c for c in finding.behind if walk.can_stand_for(step, c)])
            chosen = [like for like in likenesses if like.match.column is partly] or likenesses[:2]
            for like in chosen:
                is_partly_equal = like.match.column is partly
                if is_partly_equal or (like.is_likely and not self._is_a_part(like.match)):
                    found.append(_Lead(step, like, is_partly_equal))
        found.sort(key=lambda lead: (not lead.is_partly_equal, -lead.likeness.score))
        return [lead for lead in found[: 2 * _MAX_LEADS] if walk.gain({lead.step: lead.likeness.match}) >= 0][
            :_MAX_LEADS
        ]

    def _speaks_for_itself(self, lead: _Lead) -> bool:
        found = self.finding(lead.step, lead.likeness.match, self.walk.run)
        if not found:
            return False
        finding, problem = found
        if lead.is_partly_equal:
            return True
        explained = problem.by_other_texts if _is_no_formula(finding) else problem.by_one_edit
        return any(e.is_complete and e.guess.kind in _TELLING and is_plain(e.guess) for e in explained[:1])

    def _makes_sense_of(self, finding: Finding, step: Step, match: Match) -> bool:
        found = self.finding(finding.step, finding.match, self.walk.with_pins({step: match}), cut=step)
        if not found:
            return True
        problem = found[1]
        if not match.column.sites:
            return _is_explained(_searched(*found))
        return not _is_no_formula(found[0]) and _is_explained(problem.by_one_edit)

    def _assumed(self, finding: Finding) -> Iterator[tuple[Step, Match]]:
        """An argument that they lack, at the value that they most likely assume."""
        for step in (step for step in self.evidence.lacking if step in finding.region):
            for value in usual_values(step)[:1]:
                yield step, Match(Column("", np.full(self.evidence.count, value), [], []), Other("", 1.0))

    def _narrower(self, finding: Finding, explained: Sequence[Explained]) -> tuple[Step, Match] | None:
        """An earlier step to which the guess gives the values of one of their variables."""
        return self.walk.shown_by(explained[0].guess, finding.region[:-1])

    def _next_pin(self, finding: Finding, problem: Problem) -> tuple[Step, Match] | None:
        """The cheap and the sure come first."""
        if not finding.step.equation:
            return None
        leads = self._leads(finding)
        if not leads and not any(self._assumed(finding)) and not finding.behind:
            return None
        if _is_explained(first := problem.by_other_texts if _is_no_formula(finding) else problem.quickly):
            return self._narrower(finding, first)
        for lead in leads:
            if self._speaks_for_itself(lead):
                return lead.step, lead.likeness.match
        for step, match in self._assumed(finding):
            if self._makes_sense_of(finding, step, match):
                return step, match
        if _is_explained(explained := _searched(finding, problem)):
            return self._narrower(finding, explained)
        for lead in leads:
            if self._makes_sense_of(finding, lead.step, lead.likeness.match):
                return lead.step, lead.likeness.match
        striking = (lead for lead in leads if lead.likeness.is_striking and is_wide(finding))
        return next(((lead.step, lead.likeness.match) for lead in striking), None)

    def findings(self) -> list[Finding]:
        self.walk.climb()
        for _ in self.sheet.steps:
            pins = (self._next_pin(*found) for found in self._open() if not self.evidence.clock.is_late())
            if not (pin := next(filter(None, pins), None)):
                break
            self.walk.pin(dict([pin]))
            self.walk.climb()
        return [part for found in list(self._open())[::-1] for part in self._explained(*found)]

    def _explained(self, finding: Finding, problem: Problem) -> Iterator[Finding]:
        """One finding for each guess, where each mends some of the rows; and one for the rows that are left."""
        for _ in range(_MAX_GUESSES):
            if not (explained := _searched(finding, problem)):
                break
            best, *others = explained
            after = best.guess.laid_on(finding.run)
            value = after.computed(finding.step) if finding.step.equation else after.value(finding.step)
            left = finding.rows & ~is_close(
                value, finding.match.values, self._departing(after, finding.step, finding.match)[2]
            )
            same = [other.guess for other in others if other.mended == best.mended]
            if best.is_complete or not finding.step.equation or not left.any():
                yield replace(finding, guess=best.guess, others=same, rows=finding.rows)
                return
            if best.guess.kind not in _TELLING and 3 * best.mended < finding.rows.sum():
                break  # it may only agree with them where neither has any effect
            yield replace(finding, guess=best.guess, others=same, rows=finding.rows & ~left)
            finding = replace(finding, run=after, rows=left, expected=self.evidence.spread(value))
            rest = best.guess.laid_on(problem.run)
            problem = replace(problem, run=rest, misread=[s for s in problem.misread if s not in best.guess.arguments])
        yield replace(finding, leads=problem.leads()[:30])


def is_from_a_table(finding: Finding) -> bool:
    """Whether it is looked up, and stays near our formula over much of the range."""
    rows, own = finding.rows, (finding.match.column, *finding.behind)
    if np.median(abs(finding.match.values[rows] / finding.expected[rows] - 1)) > 0.5 or rows.mean() < 0.15:
        return False
    is_stepped = 4 * len(np.unique(finding.match.values[rows])) < len(np.unique(finding.expected[rows]))
    return is_stepped or any(site.looks_up for column in own for site in column.sites)


def passed_on(finding: Finding) -> list[Step]:
    """The inputs that their code gives in place of the step's value, if it does so wherever it departs."""
    run, left, found = finding.run, finding.rows.copy(), []
    for step in (step for step in finding.step.inputs if step.equation and not step.is_branch):
        if (same := left & is_close(run.value(step), finding.match.values, 1e-13 * abs(finding.match.values))).any():
            found.append(step)
            left &= ~same
    return [] if left.any() else found


def _is_no_formula(finding: Finding) -> bool:
    """Many edits give a constant or an input, and none gives an interpolation."""
    if passed_on(finding) and not any(step in finding.region for step in finding.walk.evidence.lacking):
        return True
    if finding.match.column.is_constant:
        return bool(finding.step.inputs)
    own = (finding.match.column, *finding.behind)
    return any(site.interpolates for column in own for site in column.sites) and is_from_a_table(finding)


def _searched(finding: Finding, problem: Problem) -> list[Explained]:
    return problem.by_other_texts if _is_no_formula(finding) else problem.thoroughly


def _is_explained(found: Sequence[Explained]) -> bool:
    return any(explained.is_complete for explained in found)


def in_doubt(finding: Finding) -> list[Step]:
    """The steps of its region that have formulas of their own."""
    return [step for step in finding.region if step.equation and step.inputs and not step.is_branch]


def is_wide(finding: Finding) -> bool:
    """Whether too many equations are in doubt for it to be called a place."""
    return len(in_doubt(finding)) > 2


def find(evidence: Evidence, run: Run) -> list[Finding]:
    """`run` is the evidence's own, with any guesses that are already borne out."""
    return _Finder(evidence, run).findings()
