"""From their columns to a list of findings: each step that departs, with what can be said of it.

Where we can read their statements, `mending` tells which variable is which step. A table or a program shows only
values, so there the walk does. A pinned step departs where its column differs from our formula on their inputs, and
where that changes a result that fails. If no guess explains it, one of the steps before it may depart too, which no
later step could then vouch for. So their columns that look like those steps are tried as *leads*, and a lead is taken
only on evidence of its own.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..steps import Step
from ..worksheet import Run
from .dividing import TELLING, divided
from .evidence import Evidence
from .explaining import Explainer
from .findings import Finding
from .guesses import assumable_values
from .isolating import in_isolation
from .likeness import Likeness, likest
from .mending.faults import mended
from .opening import Open, Opener, is_explained
from .problem import Explained, is_plain
from .walk import Pins, Walk

_MAX_LEADS = 6


class _Lead(NamedTuple):
    step: Step
    likeness: Likeness
    is_partly_equal: bool

    @property
    def pin(self) -> Pins:
        return {self.step: self.likeness.match}


def _gap(finding: Finding) -> float:
    return float(np.quantile(abs(finding.match.values / finding.expected - 1)[finding.rows], 0.9))


def _is_mostly_explained(found: Sequence[Explained], problem: Explainer) -> bool:
    return any(explained.mended > 0.7 * problem.failing.sum() for explained in found)


class _Searcher:
    def __init__(self, evidence: Evidence, run: Run) -> None:
        self.evidence, self.sheet = evidence, evidence.sheet
        self.walk = Walk(evidence, run)
        self.opener = Opener(self.walk)

    def _all_open(self) -> Iterator[Open]:
        """The departures as the walk now has them, the last first."""
        walk = self.walk
        for step in reversed(self.sheet.steps):
            match = walk.matches[step] if step is self.sheet.result else walk.pins.get(step)
            if match and (found := self.opener.opened(step, match, walk.run)):
                yield found

    def _leads(self, found: Open) -> list[_Lead]:
        walk, finding, leads = self.walk, found.finding, []
        is_looked_up = found.is_no_formula or finding.is_from_a_table
        for step in finding.region[:-1]:
            if step.is_branch or not (step.equation or step in self.evidence.lacking):
                continue
            if is_looked_up and (step not in finding.step.inputs or not finding.is_wide):
                continue  # what lies behind a look-up is the table's rows
            partly = walk.matches[step].column if step in walk.matches else None
            columns = [column for column in finding.behind if walk.stand_ins.is_plausible(step, column)]
            if not step.equation:
                columns = [column for column in columns if walk.stand_ins.is_named(step, column)]
            likenesses = likest(self.evidence, walk.run, step, [partly] if partly in columns else columns)
            for like in likenesses[:2]:
                if partly in columns or (like.is_likely and not walk.stand_ins.is_a_piece(like.match.column)):
                    leads.append(_Lead(step, like, partly in columns))
        leads.sort(key=lambda lead: (False, 0) if lead.is_partly_equal else (True, -lead.likeness.score))
        leads = [*leads[:_MAX_LEADS], *self._altered_inputs(finding)]
        return [lead for lead in leads if walk.gain(lead.pin) >= 0]

    def _altered_inputs(self, finding: Finding) -> Iterator[_Lead]:
        """An input that agrees may be changed again, as by a clamp, before it is used."""
        walk = self.walk
        inputs = dict.fromkeys(other for step in finding.region for other in step.inputs if other not in finding.region)
        for step in (step for step in inputs if step.equation):
            for match in self.evidence.matches(step, walk.run.value(step), walk.slack(walk.pins)):
                is_used = match.column in finding.behind and not match.is_whole
                if (
                    is_used
                    and (likeness := walk.stand_ins.likeness(step, match.column))
                    and 2 * match.rows.sum() > len(match.rows)
                ):
                    yield _Lead(step, likeness, False)

    def _speaks_for_itself(self, lead: _Lead, rows: Any) -> bool:
        if not (found := self.opener.opened(lead.step, lead.likeness.match, self.walk.run)):
            return False
        if lead.step.integral is not None and lead.likeness.nearness > 0.85 and lead.likeness.correlation > 0.95:
            return True  # a sum in place of an integral never equals it
        if lead.is_partly_equal:
            return bool((found.finding.rows & rows).any())
        return any(e.is_complete and e.guess.kind in TELLING and is_plain(e.guess) for e in found.cheaply()[:1])

    def _makes_sense_of(self, finding: Finding, pins: Pins) -> bool:
        """Whether the finding is explained, once earlier steps have these columns in their places."""
        if not (found := self.opener.opened(finding.step, finding.match, self.walk.with_pins(pins), cut=pins.keys())):
            return True
        if any(step.equation for step in pins):
            return not found.is_no_formula and is_explained(found.cheaply())
        agreeing = 1 - found.finding.rows.sum() / finding.rows.sum()
        is_far_nearer = 5 * _gap(found.finding) < _gap(finding)
        return agreeing > 0.7 or is_far_nearer or _is_mostly_explained(found.thoroughly(), found.problem)

    def _assumed(self, finding: Finding) -> Iterator[Pins]:
        """Arguments that they lack, each at its likeliest value."""
        values = {step: own[0] for step in finding.lacking if (own := assumable_values(finding.run, step))}
        likely = {step: self.evidence.held_at(value) for step, value in values.items()}
        if len(likely) > 1:
            yield likely
        yield from ({step: match} for step, match in likely.items())

    def _next_pin(self, found: Open) -> Pins | None:
        """The cheap and the sure come first."""
        finding = found.finding
        if not finding.step.equation or not (finding.behind or finding.lacking):
            return None
        if finding.is_a_guard and finding.is_wide:  # an early return, which no variable lies behind
            return None
        if not is_explained(explained := found.quickly()):
            leads = self._leads(found)
            if lead := next((lead for lead in leads if self._speaks_for_itself(lead, finding.rows)), None):
                return lead.pin
            if pin := next((pin for pin in self._assumed(finding) if self._makes_sense_of(finding, pin)), None):
                return pin
            if not is_explained(explained := found.thoroughly()):
                proven = (lead for lead in leads if self._makes_sense_of(finding, lead.pin))
                striking = (lead for lead in leads if lead.likeness.is_striking and finding.is_wide)
                if lead := next(proven, None) or next(striking, None):
                    return lead.pin
        # The guess may give an earlier step the values of one of their variables, which is then the place.
        return self.walk.shown_by(explained[0].guess, finding.region[:-1]) if explained else None

    def findings(self) -> list[Finding]:
        self.walk.climb()
        for _ in self.sheet.steps:
            pins = (self._next_pin(found) for found in self._all_open() if not self.evidence.clock.is_late())
            if not (pin := next(filter(None, pins), None)):
                break
            self.walk.pin(pin)
            self.walk.climb()
        explained = [finding for found in list(self._all_open())[::-1] for finding in divided(found, self.opener)]
        return [finding for finding in explained if self._is_read(finding.step, explained)]

    def _is_read(self, step: Step, findings: Sequence[Finding]) -> bool:
        """Not so a step that their formulas for all its readers do without. Its column is then something else."""

        def does_without(reader: Step) -> bool:
            guesses = [finding.guess for finding in findings if finding.step is reader]
            rewrite = guesses[0].rewrites.get(reader.equation) if guesses and guesses[0] and reader.equation else None
            return bool(rewrite and step.symbol.name not in re.findall(r"\w+", rewrite.theirs.text))

        readers = self.sheet.readers(step)
        return not (step.equation and readers and all(map(does_without, readers)))


def find(evidence: Evidence, run: Run) -> list[Finding]:
    """`run` is the evidence's own, with any guesses that are already borne out."""
    if code := mended(evidence, run):
        return in_isolation(code)
    return _Searcher(evidence, run).findings()
