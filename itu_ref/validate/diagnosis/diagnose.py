"""Name every place where their code departs, and what each costs.

Real code departs in several places at once, so no search over the whole method could find them from the result alone.
But the code has its own intermediates, and they cut the problem up:

1. `gathering` gets what their code computed, as columns.
2. `evidence` matches columns to our steps by value, in any unit.
3. The other columns may be our steps gone wrong, and what follows from them is the proof. Where we can read their
   statements, `mending` works those out again on our values. Otherwise `walk` works ours out on their values.
4. Each step that departs is then a small `problem` of its own, which `explaining` solves from among the `guesses`.

Where there are no columns, the whole method is that one problem. The rest puts findings into words, lines and decibels.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...core.errors import InputError, MissingDataError
from ...core.records import READINGS
from ...core.runtime import sampling
from ...core.runtime.plan import plan_for
from .. import regions, rounding
from ..code.program import Source
from ..steps import key_of
from ..submission import Submission
from ..tolerance import agree
from ..worksheet import FAULTS, Run
from . import remainder
from .departures import Departure, Explanation, departure_of, explanation_of, joined
from .describing import Cause, Described, described
from .effects import Effect, effect_of, results_with
from .evidence import Clock, Evidence
from .findings import Finding
from .fixes import fix_for
from .gathering import Gathered, gathered
from .guesses import Guess
from .locating import culprits_of, slip_at
from .mending.flow import integrates
from .profiles import Profile, profiles, with_their_profile
from .searching import find
from .verdict import verdict_on

SECONDS = 20.0  # after which no more guesses are tried
_MOST_SUSPECTS = 2  # earlier statements that a departure may name as its other places
_SINGLE = "It is worked in single precision, and is otherwise right; --rtol 1e-4 would allow for that."
_THIN = "So few cases fail, with so few digits, that this is only a guess: give more of either."


@dataclass
class Diagnosis:
    """It is `accounted` for if the departures leave no difference in the cases that have a result."""

    departures: list[Departure] = field(default_factory=list)
    explanations: list[Explanation] = field(default_factory=list)
    accounted: bool = False
    verdict: str = ""
    effect: Effect | None = None  # of everything together
    where: str = ""  # what the effects were measured on
    summary: str = ""
    place: dict[str, Any] | None = None  # where the remainder lies
    timed_out: bool = False
    sources: dict[str, Sequence[str]] = field(default_factory=dict)  # the lines of their files that have departures


def _other_versions(cases: Submission) -> Iterator[tuple[Explanation, Any]]:
    """The method's results in its other editions and readings, whose steps may be others than ours."""
    plan = cases.plan
    record, setting, names = plan.record, plan.setting, [symbol.meaning.argument for symbol in plan.given]
    versions = [(edition, setting.reading) for edition in record.editions[::-1] if edition != setting.edition]
    if any(equation.errata for equation in plan.program.equations):
        versions += [(setting.edition, reading) for reading in READINGS if reading != setting.reading]
    for edition, reading in versions:
        try:
            other = plan_for(record, names, edition, reading)
            results = replace(cases, plan=other).compute([other.program.result])[0]
        except InputError:  # that edition needs other arguments, or a map that the user lacks
            continue
        if edition == setting.edition:
            yield Explanation("reading", f"It follows the {reading} reading.", True, 0, subject=reading), results
        else:
            text = f"It follows edition {edition} of {record.recommendation.name}, not edition {setting.edition}."
            yield Explanation("edition", text, True, 0, subject=str(edition)), results


class _Diagnoser:
    def __init__(self, submission: Submission, data: Gathered) -> None:
        self.submission, self.data, self.cases = submission, data, data.cases
        self.theirs, self.meaning = data.cases.outputs["result"], data.cases.plan.record.output.meaning
        self.failing = ~agree(self.theirs, data.reference, data.allowed)
        self.measured, self.found = data.is_link, Diagnosis(where="ordinary links")
        if not data.is_link.any():
            self.measured = np.ones(len(self.theirs), dtype=bool)
            self.found.where = "test cases" if submission.ask else "rows of yours"

    def effect(self, results: Any) -> Effect:
        return effect_of(results, self.data.reference, self.data.allowed, self.measured, self.meaning)

    def diagnosis(self) -> Diagnosis:
        found, evidence = self.found, self.data.evidence
        found.effect = self.effect(self.theirs)
        errors = abs(self.theirs / self.data.reference - 1)[self.measured & self.failing]
        share = float(np.median(np.nan_to_num(errors))) if len(errors) else 0.0
        found.verdict = verdict_on(found.effect, share, self.meaning, found.where)
        if unanswered := self.data.links - int(self.data.is_link.sum()):
            found.verdict += f" It gives no result on {unanswered} of {self.data.links} ordinary links."
        if not self.failing.any():
            found.accounted = True
        elif rounding.is_single_precision(self.theirs, self.data.reference) and not self._has_integrals():
            self._as_a_whole(Explanation("precision", _SINGLE, True, 0), Cause.NUMERICAL)
        elif not (evidence and evidence.columns) and self._is_another_version():
            pass
        elif evidence and evidence.failing.any():
            self._step_by_step(evidence)
        else:
            found.summary = "There is no single explanation."
        return found

    def _has_integrals(self) -> bool:
        return any("integral(" in e.text for e in self.cases.plan.program.equations) and not rounding.are_singles(
            self.theirs
        )

    def _as_a_whole(self, explanation: Explanation, cause: Cause) -> None:
        found = self.found
        assert found.effect
        found.explanations = [replace(explanation, explained=int(self.failing.sum()))]
        found.departures = [Departure(None, None, None, None, None, cause.value, explanation.text, found.effect)]
        found.accounted, found.summary, found.place = True, "This accounts for all of the difference.", None

    def _version(self) -> Explanation | None:
        versions = _other_versions(self.cases)
        return next(
            (said for said, results in versions if agree(results, self.theirs, 1.02 * self.data.allowed).all()), None
        )

    def _is_another_version(self) -> bool:
        """A reading is left to the search of steps, which can tell its erratum."""
        version = self._version()
        if version and (version.kind == "edition" or not self.data.evidence):
            self._as_a_whole(version, Cause.OLDER if version.kind == "edition" else Cause.READING)
            return True
        return False

    def _describe(self, evidence: Evidence, finding: Finding, is_integrand_right: bool = False) -> Described:
        where = ""
        if evidence is self.data.evidence and not finding.guess and finding.rows.mean() < 0.7:
            agrees = np.isclose(finding.match.values, finding.expected, 1e-6, 0) & (finding.expected != 0)
            where = regions.in_words(self.cases, finding.rows, agrees & ~finding.rows)
        place = slip_at(evidence, finding)
        if place and (guess := finding.guess) and guess.value:
            numbers = {number for number, line in place.site.source.numbers if line == place.line}
            finding = replace(finding, guess=replace(guess, is_written=guess.is_written or abs(guess.value) in numbers))
        entry = described(evidence, finding, place, where, is_integrand_right)
        entry.fix = fix_for(evidence, finding, int(self.submission.rows[0]))
        return entry

    def _step_by_step(self, evidence: Evidence) -> None:
        inside, run = profiles(evidence), evidence.run
        for finding in (finding for profile in inside for finding in profile.findings):
            run = with_their_profile(run, finding) or run
        for profile in (profile for profile in inside if profile.is_known(run)):
            for step in evidence.sheet.users(key_of(profile.equation)):
                step.vouched.append(profile.equation)
        for column in (profile.evidence.result for profile in inside):
            evidence.examined.update(site for other in (column, *column.upstream) for site in other.sites)
        findings = find(evidence, run)
        measured = [
            self._inner(evidence, profile, finding, findings) for profile in inside for finding in profile.findings
        ]
        is_integrand_right = bool(inside) and all(profile.is_known(run) for profile in inside)
        entries = [self._describe(evidence, finding, is_integrand_right) for finding in findings]
        rest = [entry for entry in entries if _is_a_remainder(evidence, entry)]
        for entry in joined([entry for entry in entries if entry not in rest]):
            members = [member.finding for member in (entry, *entry.alike)]
            measured.append((entry, self.effect(results_with(evidence, members))))
        least = 1e-11 * np.median(abs(self.data.reference))
        measured = [(entry, effect) for entry, effect in measured if not 0 < effect.worst_anywhere < least]
        measured.sort(key=lambda pair: (-pair[1].size, -pair[1].worst_anywhere))
        found = self.found
        found.departures = [departure_of(entry, effect) for entry, effect in measured]
        found.departures += self._not_yet_named(evidence, [entry for entry, _ in measured], bool(rest))
        sources: set[Source] = {entry.place.site.source for entry, _ in measured if entry.place}
        found.sources = {source.path: source.lines for source in sources}
        found.accounted = bool(measured) and not rest and not any(entry.is_vague for entry, _ in measured)
        self._explanations(evidence, [entry for entry, _ in measured], bool(rest))
        if rest:
            found.place = remainder.place(self.cases, evidence, rest)
        found.summary = self._summary(evidence, [entry for entry, _ in measured])
        self._prefer_a_whole_version([entry for entry, _ in measured])

    def _prefer_a_whole_version(self, entries: Sequence[Described]) -> None:
        """Code that is true to another edition has made no slip, whatever its steps look like beside ours."""
        found = self.found
        is_older = found.accounted and all(entry.cause in (Cause.OLDER, Cause.READING) for entry in entries)
        if any(entry.argument for entry in entries) or not (version := self._version()):
            return
        cause = Cause.OLDER if version.kind == "edition" else Cause.READING
        if not is_older and not (found.accounted and all(entry.place for entry in entries)):
            self._as_a_whole(version, cause)
            return
        if not is_older:  # the places stand, and only their names do not
            found.departures = [replace(d, kind=cause.value, text=version.text) for d in found.departures]
            found.explanations = [replace(version, explained=int(self.failing.sum()))]
        if version.kind == "edition":
            found.explanations = [other for other in found.explanations if other.text != version.text]
            found.explanations.insert(0, replace(version, explained=int(self.failing.sum())))
            found.summary = f"{version.text} With --edition {version.subject} it agrees. {found.summary}"

    def _inner(
        self, evidence: Evidence, profile: Profile, finding: Finding, outer: list[Finding]
    ) -> tuple[Described, Effect]:
        """A departure inside an integral. If it has no name, the integral's own departure is put down to it."""
        entry = self._describe(profile.evidence, finding)
        if theirs := with_their_profile(evidence.run, finding):
            return entry, self.effect(evidence.spread(theirs.result))
        users = evidence.sheet.users(key_of(profile.equation))
        caused = [other for other in outer if not other.guess and not set(users).isdisjoint(other.region)]
        # One whose own line has a number that the method lacks departs by itself too.
        outer[:] = [other for other in outer if other not in caused or any(other.culprits.values())]
        if any(other not in outer for other in caused):
            entry.text += " Until this is mended, the integral's weight, limits and steps cannot be judged."
            entry.is_vague = True
        return entry, self.effect(results_with(evidence, caused) if caused else self.theirs)

    def _not_yet_named(self, evidence: Evidence, entries: Sequence[Described], has_rest: bool) -> Iterator[Departure]:
        """An argument that they lack is a departure even if nothing shows what they have in its place."""
        named = {departure.argument for departure in self.found.departures}
        named |= {step.name for entry in entries for step in entry.finding.lacking if not entry.finding.guess}
        if not has_rest and all(entry.finding.guess for entry in entries):  # their formulas do without these
            named |= {step.name for step in evidence.lacking if step.meaning.default is not None}
        for step in (step for step in evidence.lacking if step.name not in named):
            text = f"It takes no {step.name}, and nothing shows what it assumes."
            middle = evidence.run.varied({step: evidence.spread(np.median(evidence.run.value(step)))})
            effect = self.effect(evidence.spread(middle.result))
            yield Departure(None, step.name, None, None, None, Cause.IGNORED.value, text, effect)

    def _explanations(self, evidence: Evidence, entries: Sequence[Described], has_rest: bool) -> None:
        findings = [member.finding for entry in entries for member in (entry, *entry.alike)]
        slips = {(f.guess.kind, f.guess.subject) if f.guess and f.guess.subject else f for f in findings}
        is_alone = (len(entries) == 1 or len(slips) == 1) and not has_rest
        for finding in findings:
            count = int(self.failing.sum() if is_alone else finding.rows.sum())
            others = finding.others if len(findings) == 1 else ()
            guesses = [finding.guess, *others] if finding.guess else []
            self.found.explanations += [explanation_of(guess, is_alone, count) for guess in _distinct(guesses)]
        explanations = self.found.explanations
        if len(findings) > 1 and not is_alone and not has_rest and all(finding.guess for finding in findings):
            explanations.insert(0, _together(explanations, int(self.failing.sum())))
        # A constant that multiplies the whole formula cannot be told from a factor, so the first names both.
        if is_alone and {e.kind for e in explanations[:2]} in ({"factor", "constant"}, {"offset", "constant"}):
            first, second = explanations[:2]
            explanations[0] = replace(first, text=f"{first.text} Equally: t{second.text[1:]}")

    def _summary(self, evidence: Evidence, entries: Sequence[Described]) -> str:
        found = self.found
        if found.accounted:
            several = len(found.departures) > 1
            sentences = [
                "These account for all of the difference." if several else "This accounts for all of the difference."
            ]
            if len(entries) == 1 and not entries[0].place and (guess := entries[0].finding.guess):
                sentences.append(_doubt(evidence, _distinct([guess, *entries[0].finding.others])))
        elif entries:
            sentences = ["These may not account for all of the difference: there is no single explanation of the rest."]
        else:
            sentences = ["There is no single explanation."]
        if self.failing.sum() < 5 and np.min(self.data.allowed / abs(self.data.reference)) >= 1e-6:
            sentences.append(_THIN)
        if np.nanmax(abs(self.theirs / self.data.reference - 1)) < 1e-4:
            sentences.append("No error is above 0.01 %. If that is close enough for you, add --rtol 1e-4.")
        return " ".join(filter(None, [*sentences, remainder.in_words(found.place or {})]))


def _together(explanations: Sequence[Explanation], count: int) -> Explanation:
    equations = tuple(dict.fromkeys(name for explanation in explanations for name in explanation.equations))
    formulas = tuple(formula for explanation in explanations for formula in explanation.formulas)
    return Explanation("pair", " And: ".join(e.text for e in explanations), True, count, equations, formulas=formulas)


def _is_a_remainder(evidence: Evidence, entry: Described) -> bool:
    """A difference without a name accuses no line, if many of the method's equations lie behind it or we see none."""
    finding = entry.finding
    if finding.is_unplaced:
        return True
    if finding.is_unguarded or culprits_of(finding):
        return False
    if finding.fault:  # mending knows its statements, however many of our steps they fold together
        if finding.guess or not finding.step.equation or finding.step.integral is not None:
            return False
        is_a_long_sum = integrates(finding.fault.column) and entry.cause is Cause.TABLE  # as over spectral lines
        is_unnamed = is_a_long_sum or entry.cause in (Cause.UNNAMED, Cause.IGNORED, Cause.LEFT_OUT)
        return is_unnamed and _is_in_doubt(evidence, finding)
    if finding.guess or not finding.step.equation or entry.cause not in (Cause.UNNAMED, Cause.IGNORED, Cause.TABLE):
        return False
    is_result = finding.step is evidence.sheet.result
    if entry.cause is Cause.TABLE and not is_result and entry.place:
        return False
    home = evidence.sheet.plan.record.recommendation
    own = [step for step in finding.in_doubt if is_result or (step.equation and step.equation.recommendation is home)]
    return len(own) > 2 or not entry.place


def _is_in_doubt(evidence: Evidence, finding: Finding) -> bool:
    """Whether a fault may as well be in one of several statements before it, or in a result that we cannot read."""
    assert finding.fault
    suspects = {site for column in finding.suspects for site in column.sites}
    if finding.step is not evidence.sheet.result or finding.part:
        return len(suspects) > _MOST_SUSPECTS
    is_read = all(statement.recipes for statement in finding.fault.column.statements)
    return not is_read or len(suspects) > (_MOST_SUSPECTS if finding.left_out else 1)


def _distinct(guesses: Sequence[Guess]) -> list[Guess]:
    """The same numbers from the same equations say nothing new, and nor does the same slip at a narrower scope."""
    kept: list[Guess] = []
    for guess in guesses:
        is_named = guess.subject or guess.kind.value in ("log", "boundary")
        if not any(
            (guess.rewrites and guess.rewrites.keys() == other.rewrites.keys() and _is_whole(guess) == _is_whole(other))
            or (is_named and (guess.kind, guess.subject) == (other.kind, other.subject))
            for other in kept
        ):
            kept.append(guess)
    return kept[:5]


def _is_whole(guess: Guess) -> bool:
    return guess.kind.value in ("factor", "offset")


def _doubt(evidence: Evidence, guesses: Sequence[Guess]) -> str:
    """Whether some other case would tell the first two guesses apart."""
    if len(guesses) < 2:
        return ""
    plan = evidence.sheet.plan
    cases = sampling.spread(plan, 100, seed=5, corners=True)
    try:
        a, b = (guess.laid_on(Run(evidence.sheet, plan.arrays(cases))).result for guess in guesses[:2])
    except FAULTS:
        return ""
    gaps = np.atleast_1d(np.nan_to_num(abs(a - b) / (abs(a) + abs(b))))
    if gaps.max(initial=0) < 1e-6:
        return f"Another guess gives the same results on every case that was tried: {guesses[1].text}"
    at = int(gaps.argmax())
    case = " ".join(f"{n}={v.item()}" for n, v in sampling.select(plan, cases, at).items() if not np.ndim(v))
    return f"These cases cannot tell it from this: {guesses[1].text} The case {case} would."


def diagnose(
    submission: Submission, reference: Any, allowed: Any, progress: Callable[[float], None] | None = None
) -> Diagnosis:
    """Only the cases that have a result are looked at, so that no refusal is put down to a slip."""
    theirs = submission.outputs["result"]
    if not (np.isfinite(theirs) & np.isfinite(reference)).any():
        return Diagnosis()
    clock = Clock(SECONDS, progress)
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            data = gathered(submission, reference, allowed, clock)
            found = _Diagnoser(submission, data).diagnosis() if len(data.reference) else Diagnosis()
    except MissingDataError:  # for a case of ours, not of theirs: the verdict stands without a diagnosis
        return Diagnosis()
    except FAULTS as error:
        return Diagnosis(summary=f"The diagnosis could not be completed ({error}). The comparison stands without it.")
    found.timed_out = clock.ran_out
    if clock.ran_out:
        found.summary += f" The search ran out of time after {SECONDS:g} s, so there may be more to name."
    return found
