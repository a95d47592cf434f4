"""From the walk to a list of findings: each step that departs, with what can be said of it.

A pinned step departs where its column differs from our formula on their inputs, and where that changes a result that
fails. If no guess explains it, one of the steps before it may depart too, which no later step could then vouch for.
So their variables that look like those steps are tried as *leads*, and a lead is taken only on evidence of its own.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..code.columns import Column
from ..steps import Step
from ..units import Other
from ..worksheet import Run
from .blame import blamed, entangled, repeats, suits_their_lines, with_fault
from .edits import Kind
from .evidence import Evidence, Match, floor_of, is_close
from .explaining import Explainer
from .faults import Fault, mended
from .findings import Finding
from .guesses import usual_values
from .likeness import Likeness, likest, numbers_at, numbers_in
from .locating import changed_condition
from .pieces import Piece
from .problem import Explained, is_plain
from .walk import Pins, Walk

_MAX_LEADS = 6
_MAX_GUESSES = 3  # that between them explain one step
# A column that one of these gives exactly is that step, mistaken. A lost factor may only be a part of it.
_TELLING = (Kind.EDITION, Kind.READING, Kind.BOUNDARY, Kind.ABS, Kind.LOG, Kind.CONSTANT, Kind.CONDITION, Kind.BRANCH)


class _Lead(NamedTuple):
    step: Step
    likeness: Likeness
    is_partly_equal: bool

    @property
    def pin(self) -> Pins:
        return {self.step: self.likeness.match}


class _Open(NamedTuple):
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
        return found if _is_explained(found) else self.problem.through_a_coarse_integral or found


def _gap(finding: Finding) -> float:
    return float(np.quantile(abs(finding.match.values / finding.expected - 1)[finding.rows], 0.9))


def _is_explained(found: Sequence[Explained]) -> bool:
    return any(explained.is_complete for explained in found)


def _is_mostly_explained(found: Sequence[Explained], problem: Explainer) -> bool:
    return any(explained.mended > 0.7 * problem.failing.sum() for explained in found)


class _Searcher:
    def __init__(self, evidence: Evidence, run: Run) -> None:
        self.evidence, self.sheet = evidence, evidence.sheet
        self.walk, self.true_run = Walk(evidence, run), run
        self._problems: dict[object, Explainer] = {}
        self.mended = mended(evidence, run)
        self.isolated: dict[Step, list[Fault]] = {}  # the steps whose faults are taken one at a time
        if self.mended:
            self.walk.pin_known(self.mended)
            self.isolated = entangled(self.mended)

    def _allowed(self, step: Step, match: Match, expected: Any) -> Any:
        slack = self.walk.slack({other: pin for other, pin in self.walk.pins.items() if other in step.upstream})
        floor = min(floor_of(expected), floor_of(match.values) or np.inf)
        return self.evidence.spread(match.half_unit + slack * abs(match.values) + floor)

    def _matters(self, run: Run, step: Step, match: Match) -> Any:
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
        for other in (other for other in held if other in run.pins):
            right = self.evidence.spread(run.computed(other))
            found |= is_close(run.varied({**held, other: right}).computed(step), match.values, allowed)
        return found

    def opened(self, step: Step, match: Match, run: Run, cut: Collection[Step] = ()) -> _Open | None:
        """None if the step does not depart. `cut` are the leads that `run` has pinned, though the walk has not yet."""
        expected = self.evidence.spread(run.computed(step))
        allowed, known = self._allowed(step, match, expected), np.isfinite(match.values) & np.isfinite(expected)
        if step is self.sheet.result:
            known &= ~self.evidence.bypassed
        differs = known & ~is_close(expected, match.values, allowed)
        if not differs.any() or not (rows := differs & self._matters(run, step, match)).any():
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
            self._problems[key] = self._problem(finding, np.flatnonzero(rows | (known & ~differs)), allowed)
        return _Open(finding, self._problems[key])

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

    def _problem(self, finding: Finding, rows: Any, allowed: Any) -> Explainer:
        evidence, run, column = self.evidence, finding.run, finding.match.column
        pins = {step: values for step, values in run.pins.items() if step is not finding.step}
        problem = Explainer(
            Run(self.sheet, run.arguments, pins, run.guess).on(rows), finding.region, finding.match.values[rows],
            allowed[rows], evidence.clock, self._misread(finding), evidence.lacking,
        )  # fmt: skip
        if column.reads is not None and column.sites:
            own = [copy for other in (column, *finding.behind) for copy in evidence.copies.get(other, ())]
            problem.by_variable = [numbers_at(copy) for copy in own]
            problem.can_clamp = any(site.can_clamp for copy in own for site in copy.sites)
            given = ((step, match) for step in problem.misread for match in evidence.given.get(step, ()))
            problem.read = [step for step, match in given if evidence.feeds(match.column, column)]
        return problem

    def _all_open(self) -> Iterator[_Open]:
        """The departures as the walk now has them, the last first."""
        walk = self.walk
        for step in reversed(self.sheet.steps):
            match = walk.matches[step] if step is self.sheet.result else walk.pins.get(step)
            if match and step not in self.isolated and (found := self.opened(step, match, walk.run)):
                yield found

    def _leads(self, found: _Open) -> list[_Lead]:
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
        if not (found := self.opened(lead.step, lead.likeness.match, self.walk.run)):
            return False
        if lead.step.integral is not None and lead.likeness.nearness > 0.85 and lead.likeness.correlation > 0.95:
            return True  # a sum in place of an integral never equals it
        if lead.is_partly_equal:
            return bool((found.finding.rows & rows).any())
        return any(e.is_complete and e.guess.kind in _TELLING and is_plain(e.guess) for e in found.cheaply()[:1])

    def _makes_sense_of(self, finding: Finding, pins: Pins) -> bool:
        """Whether the finding is explained, once earlier steps have these columns in their places."""
        if not (found := self.opened(finding.step, finding.match, self.walk.with_pins(pins), cut=pins.keys())):
            return True
        if any(step.equation for step in pins):
            return not found.is_no_formula and _is_explained(found.cheaply())
        agreeing = 1 - found.finding.rows.sum() / finding.rows.sum()
        is_far_nearer = 5 * _gap(found.finding) < _gap(finding)
        return agreeing > 0.7 or is_far_nearer or _is_mostly_explained(found.thoroughly(), found.problem)

    def _held_at(self, step: Step, value: float) -> Match:
        """Their constant of that value, if they have one that is named like the argument."""
        constants = (c for c in self.evidence.columns if c.is_constant and np.nanmax(c.values) == value)
        named = (column for column in constants if self.walk.stand_ins.is_named(step, column))
        column = next(named, None) or Column("", np.full(self.evidence.count, value), [], [])
        return Match(column, Other("", 1.0))

    def _assumed(self, finding: Finding) -> Iterator[Pins]:
        """Arguments that they lack, at their defaults or at the value for which a formula of ours drops out."""
        likely = {}
        for step in finding.lacking:
            formulas = (finding.run.formula(reader).text for reader in self.sheet.readers(step))
            neutral = (x for text in formulas for x in numbers_in(text) if f"{step.symbol.name}/{x:g})" in text)
            if (value := next(iter([*usual_values(step), *neutral]), None)) is not None:
                likely[step] = self._held_at(step, value)
        named = {step: match for step in finding.lacking if (match := self.walk.stand_ins.named_constant(step))}
        if named:
            yield likely | named
        if len(likely) > 1:
            yield likely
        yield from ({step: match} for step, match in likely.items())

    def _next_pin(self, found: _Open) -> Pins | None:
        """The cheap and the sure come first."""
        finding = found.finding
        if not finding.step.equation or not (finding.behind or finding.lacking):
            return None
        if finding.is_a_guard and finding.is_wide:  # an early return, which no variable lies behind
            return None
        named = {step: match for step in finding.lacking if (match := self.walk.stand_ins.named_constant(step))}
        if named and not self.opened(finding.step, finding.match, self.walk.with_pins(named), cut=named.keys()):
            return named
        if not _is_explained(explained := found.quickly()):
            leads = self._leads(found)
            if lead := next((lead for lead in leads if self._speaks_for_itself(lead, finding.rows)), None):
                return lead.pin
            if pin := next((pin for pin in self._assumed(finding) if self._makes_sense_of(finding, pin)), None):
                return pin
            if named:
                return named
            if not _is_explained(explained := found.thoroughly()):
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
        explained = [finding for found in list(self._all_open())[::-1] for finding in self._explained(found)]
        found = [finding for finding in explained if self._is_read(finding.step, explained)]
        if self.mended:
            isolated = list(self._in_isolation())
            own = (finding for finding in found if not any(repeats(finding, other) for other in isolated))
            found = [*filter(None, (blamed(finding, self.mended) for finding in own)), *isolated]
        return [*found, *self._bypasses()]

    def _in_isolation(self) -> Iterator[Finding]:
        """Each entangled fault as if it were the only one. If it spoils several steps, it is explained in the first."""
        assert self.mended
        run, seen = self.true_run, set()
        for step, faults in self.isolated.items():
            region = [step]
            for current in region:
                region += [other for other in current.inputs if other not in (*region, *self.mended.steps)]
            region = [other for other in self.sheet.steps if other in region]
            for fault in faults:
                holder = self.walk.matches[step].column if step in self.walk.matches else self.mended.steps[step]
                match = Match(replace(holder, values=self.mended.with_only(fault, step)), Other("", 1.0))
                self.evidence.copies[match.column] = self.evidence.copies.get(holder, [holder])
                expected = self.evidence.spread(run.computed(step))
                allowed, known = 1e-8 * abs(expected) + floor_of(expected), np.isfinite(match.values + expected)
                if not (rows := known & ~is_close(expected, match.values, allowed)).any():
                    continue
                own = self.evidence.first_of.get(fault.column, fault.column)
                finding = Finding(step, match, region, run, expected, rows, self.walk, [own])
                problem = self._problem(finding, np.flatnonzero(known), allowed)
                repair = self.mended.repair(fault)
                wanted = repair.needed if repair and isinstance(repair.needed, Piece) else fault.piece
                problem.misread = [other for other in region if other in wanted.arguments and not other.meaning.axis]
                found = _Open(finding, problem)
                if fault not in seen and (explained := found.thoroughly()) and explained[0].is_complete:
                    finding = replace(finding, guess=explained[0].guess)
                seen.add(fault)
                yield with_fault(finding, fault, self.mended)

    def _is_read(self, step: Step, findings: Sequence[Finding]) -> bool:
        """Not so a step that their formulas for all its readers do without. Its column is then something else."""

        def does_without(reader: Step) -> bool:
            guesses = [finding.guess for finding in findings if finding.step is reader]
            rewrite = guesses[0].rewrites.get(reader.equation) if guesses and guesses[0] and reader.equation else None
            return bool(rewrite and step.symbol.name not in re.findall(r"\w+", rewrite.theirs.text))

        readers = self.sheet.readers(step)
        return not (step.equation and readers and all(map(does_without, readers)))

    def _bypasses(self) -> Iterator[Finding]:
        """A finding for each statement that answers without going through the method, and answers otherwise."""
        evidence, run, step = self.evidence, self.walk.run, self.sheet.result
        match, expected = self.walk.matches[step], evidence.spread(run.computed(step))
        rows = (
            evidence.bypassed
            & evidence.failing
            & ~is_close(expected, match.values, self._allowed(step, match, expected))
        )
        origins = match.column.origins or [None] * evidence.count
        for site in dict.fromkeys(origins[row] for row in np.flatnonzero(rows)):
            own = rows & np.array([origin is site for origin in origins])
            yield Finding(step, match, [step], run, expected, own, self.walk, is_a_bypass=True)

    def _explained(self, found: _Open) -> Iterator[Finding]:
        """One finding for each guess, where each mends some of the rows; and one for the rows that are left."""
        for _ in range(_MAX_GUESSES):
            finding, problem = found
            if not (explained := found.thoroughly()):
                break
            best, *others = explained
            same = [other.guess for other in others if other.mended == best.mended]
            after = best.guess.laid_on(finding.run)
            value = self.evidence.spread(after.computed(finding.step))
            allowed = self._allowed(finding.step, finding.match, value)
            left = finding.rows & ~is_close(value, finding.match.values, allowed)
            if not suits_their_lines(finding, best.guess, finding.rows & ~left, bool(changed_condition(best.guess))):
                break
            if best.is_complete or not finding.step.equation or not left.any():
                yield replace(finding, guess=best.guess, others=same)
                return
            if best.guess.kind not in _TELLING and best.mended < 0.7 * finding.rows.sum():
                break  # many edits agree with them where only a part of the formula counts
            yield replace(finding, guess=best.guess, others=same, rows=finding.rows & ~left)
            misread = [step for step in problem.misread if step not in best.guess.arguments]
            found = _Open(
                replace(finding, run=after, rows=left, expected=value, earlier=best.guess),
                replace(problem, run=best.guess.laid_on(problem.run), misread=misread),
            )
        yield from _apart(replace(found.finding, leads=found.problem.leads()[:30]))


def _apart(finding: Finding) -> Iterator[Finding]:
    """The rows in which a guard sets the value, or an input is passed on, have another cause than the rest."""
    theirs, setters = finding.match.values, finding.match.column.setters
    rest = finding.rows.copy()
    for site in (
        dict.fromkeys(setters[row] for row in np.flatnonzero(rest)) if setters and not finding.is_from_a_table else ()
    ):
        own = replace(finding, rows=rest & np.array([setter is site for setter in setters]))
        if (rest & ~own.rows).any() and (own.passed_on or not theirs[own.rows].any()):
            rest &= ~own.rows
            yield own
    yield replace(finding, rows=rest)


def find(evidence: Evidence, run: Run) -> list[Finding]:
    """`run` is the evidence's own, with any guesses that are already borne out."""
    return _Searcher(evidence, run).findings()
