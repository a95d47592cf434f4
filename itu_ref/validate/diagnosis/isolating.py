"""From the faults that `mending` finds in their statements to a list of findings.

Each fault is taken with all the others mended, and is then a problem of one slip in one step. A fault in a part of a
formula, such as a wrong sine, is seen through the steps that it spoils.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ..code.columns import Column
from ..steps import Step
from ..units import Other
from .dividing import divided
from .edits import Kind
from .evidence import Match, is_close
from .findings import Finding
from .mending.faults import Fault, Mended
from .mending.pieces import Piece
from .mending.replay import is_unknown
from .opening import Open, Opener
from .problem import is_plain
from .walk import Walk


def _walk_of(mended: Mended) -> Walk:
    """With each step pinned whose variable is not what our formula gives on their inputs."""
    evidence, run, pins = mended.evidence, mended.run, {}
    for step in evidence.sheet.steps:
        if step in mended.holders and (match := mended.match(mended.holders[step])):
            ours, theirs = evidence.spread(run.computed(step)), match.values
            if not (is_close(ours, theirs, evidence.slack * abs(theirs)) | np.isnan(theirs))[mended.usable].all():
                run, pins[step] = run.varied({step: theirs}), match
    return Walk(evidence, run, pins)


def _is_borne_out(finding: Finding) -> bool:
    """A number that was fitted can stand for whatever their line has in its place."""
    guess, foreign = finding.guess, set(chain(*finding.culprits.values()))
    is_fitted = guess and guess.number is not None and guess.kind in (Kind.IGNORED, Kind.PAIR, Kind.OFFSET)
    return not (guess and is_fitted and foreign and not is_plain(guess) and abs(guess.value or 0) not in foreign)


class _Isolator:
    def __init__(self, mended: Mended) -> None:
        self.mended, self.evidence, self.run = mended, mended.evidence, mended.run
        self.walk = _walk_of(mended)
        self.opener = Opener(self.walk)
        self.assumed = mended.alignment.assumed
        self.borne_out = [step for step in self.assumed if mended.alignment.bears_out(step)]

    def _region(self, step: Step) -> list[Step]:
        """A step, and those before it that have no variable of their own, in our order."""
        found = [step]
        for current in found:
            known = (self.mended.holders, self.borne_out, found)
            found += [o for o in current.inputs if not any(o in own for own in known) and not self.walk.agrees(o)]
        return [other for other in self.evidence.sheet.steps if other in found]

    def _is_unknown(self, column: Column, values: Any) -> bool:
        rows = self.mended.pieces.rows
        return is_unknown(values[rows], column.values[rows])

    def _may_inherit(self, fault: Fault) -> bool:
        """Our formulas can take their value of a step, but not of a part of one. So a fault there is not told apart."""
        parts = (other for other in self.mended.faults if not other.is_a_step and other.is_ordinary)
        is_spoilt = any(fault.column in self.mended.spoilt_by(other) for other in parts)
        return is_spoilt and self._is_unknown(fault.column, fault.values)

    def _opened(self, fault: Fault, holder: Column, values: Any) -> Open | None:
        """On the step that a variable holds, if it had these values. None if that changes no result."""
        evidence, piece = self.evidence, self.mended.choices[holder].piece
        assert piece and piece.unit
        run, step = self.run, piece.step
        if self._is_unknown(holder, values) and not self.mended.is_read(holder):
            run, values = self.walk.run, holder.values  # it cannot be worked out again, so we take their inputs
        values = np.where(self.mended.usable, values, np.nan)
        if not piece.back:
            match = Match(evidence.twin(holder, values), piece.unit)
        else:
            match = Match(evidence.twin(holder, piece.in_our_unit(values)), Other("", 1.0))
        expected = evidence.spread(run.computed(step) if step.equation else self.run.value(step))
        allowed, known = self.opener.allowed_for(step, match, expected), np.isfinite(match.values + expected)
        differs = known & ~is_close(expected, match.values, allowed)
        if not (rows := differs & self.opener.matters(run, step, match)).any():
            return None
        region = self._region(step)
        behind = [evidence.first_of.get(c, c) for c in (fault.column, *fault.doubted) if c is not holder]
        finding = Finding(step, match, region, run, expected, rows, self.walk, behind, fault=fault)
        finding.assumed = self.assumed
        problem = self.opener.problem_of(finding, np.flatnonzero(rows | (known & ~differs)), allowed)
        if holder is not fault.column:
            repair = self.mended.repair(fault)
            meant = repair.needed if repair and isinstance(repair.needed, Piece) else fault.piece
            problem.misread = [other for other in region if other in meant.arguments and not other.meaning.axis]
        return Open(finding, problem)

    def _blamed(self, finding: Finding, fault: Fault) -> Finding:
        """The fault's own statement is to blame, unless the doubted ones before it show more."""
        culprits = self.mended.strangers(fault, finding.rows)
        if not culprits and finding.guess and finding.guess.kind in (Kind.FACTOR, Kind.READING):
            culprits = self.mended.strangers(fault, finding.rows, is_a_factor=True)
        source = self.mended.worked_out_in(fault)
        found = replace(finding, culprits=culprits, repair=self.mended.repair(fault), source=source)
        found.is_in_the_call = not source.is_parameter and self.mended.is_in_the_call(source, fault)
        return found if _is_borne_out(found) else replace(found, guess=None, others=())

    def _of_a_fault(self, fault: Fault) -> Iterator[Finding]:
        if fault.is_a_step:
            if not self._may_inherit(fault) and (found := self._opened(fault, fault.column, fault.values)):
                yield from divided(found, self.opener)
            return
        if self._is_unknown(fault.column, fault.values):
            return  # it was mended only so that what follows could be worked out
        spoilt = dict.fromkeys(self.mended.spoilt_by(fault))
        if not (fault.is_ordinary or any(site.can_clamp or site.within for site in fault.column.sites)):
            # Before a step that is wrong anyway, a variable may equal a part of ours only by chance.
            spoilt = {later: None for later in spoilt if not self.mended.alignment.choices[later].is_mended}
        opened = filter(None, (self._opened(fault, later, self.mended.with_only(fault, later)) for later in spoilt))
        for at, found in enumerate(opened):  # a fault that spoils several steps is explained in the first
            explained = [] if at else found.thoroughly()
            is_explained = explained and explained[0].is_complete
            yield replace(found.finding, guess=explained[0].guess) if is_explained else found.finding

    def _of_an_assumption(self, step: Step) -> Finding:
        match, run = self.evidence.held_at(self.assumed[step]), self.evidence.run
        expected = self.evidence.spread(run.value(step))
        return Finding(step, match, [step], run, expected, match.values != expected, self.walk)

    def _elsewhere(self) -> Iterator[Finding]:
        """In the cases that their code, or our method, answers without going through the formulas."""
        evidence, step, theirs = self.evidence, self.evidence.sheet.result, self.mended.result_if_mended()
        expected = evidence.spread(self.run.result)
        rows = ~self.mended.usable & evidence.failing & np.isfinite(theirs + expected)
        rows &= ~is_close(expected, theirs, evidence.result.half_unit)
        # With our value for one that they assume, their own guard might have acted. A wrong last line is one already.
        if any(f.piece.step in evidence.lacking or f.column is self.mended.returned for f in self.mended.faults):
            rows &= evidence.bypassed
        match = Match(evidence.twin(evidence.result, theirs), Other("", 1.0))
        origins = evidence.result.origins or [None] * evidence.count
        for site in dict.fromkeys(origins[row] for row in np.flatnonzero(rows & evidence.bypassed)):
            own = rows & evidence.bypassed & np.array([origin is site for origin in origins])
            yield Finding(step, match, [step], self.run, expected, own, self.walk, is_a_bypass=True)
        if (rows := rows & ~evidence.bypassed).any():
            finding = Finding(step, match, [step], self.run, expected, rows, self.walk, is_unguarded=True)
            yield replace(finding, fault=self.mended.clamp_in(rows))

    def _unplaced(self, found: Sequence[Finding]) -> Iterator[Finding]:
        """A fault that could not be told apart, or worked out again, must not pass for none."""
        evidence, step, expected = self.evidence, self.evidence.sheet.result, self.evidence.spread(self.run.result)
        # Several faults that each stay within the tolerance may pass it together.
        rows = self.mended.usable & ~is_close(expected, evidence.result.values, 10 * evidence.result.half_unit)
        for finding in found:
            rows &= ~finding.rows
        if rows.any() and not any(step in evidence.lacking for step in self.mended.holders):
            match, region = Match(evidence.result, Other("", 1.0)), self._region(step)
            yield Finding(step, match, region, self.run, expected, rows, self.walk, is_unplaced=True)

    def findings(self) -> list[Finding]:
        found = [self._blamed(own, fault) for fault in self.mended.faults for own in self._of_a_fault(fault)]
        guessed = {step for finding in found if finding.guess for step in finding.guess.arguments}
        explained = {step for finding in found if finding.guess and not finding.earlier for step in finding.region}
        shown = (step for step in self.assumed if step in (*self.borne_out, *explained) and step not in guessed)
        found += self._elsewhere()
        return [*map(self._of_an_assumption, shown), *found, *self._unplaced(found)]


def in_isolation(mended: Mended) -> list[Finding]:
    return _Isolator(mended).findings()
