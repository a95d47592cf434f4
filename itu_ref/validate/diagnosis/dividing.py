"""Divide the cases in which one step departs among their causes, each with the guess that explains it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..code.program import Site
from .edits import Kind
from .evidence import is_close
from .findings import Finding
from .guesses import Guess
from .locating import changed_condition
from .opening import Open, Opener

_MAX_GUESSES = 3  # that between them explain one step
# A column that one of these gives exactly is that step, mistaken. A lost factor may only be a part of it.
TELLING = (Kind.EDITION, Kind.READING, Kind.BOUNDARY, Kind.ABS, Kind.LOG, Kind.CONSTANT, Kind.CONDITION, Kind.BRANCH)
_OF_A_CHOICE = (Kind.BOUNDARY, Kind.BRANCH, Kind.CONDITION, Kind.CLAMP, Kind.EDITION, Kind.READING)


def _suits_their_lines(finding: Finding, guess: Guess, mended_rows: Any) -> bool:
    """Whether a guess agrees with which of their statements ran in the rows that it mends."""
    setters = finding.match.column.setters
    if not setters or not finding.step.equation:
        return True
    own = {setters[row] for row in np.flatnonzero(mended_rows)}
    if changed_condition(guess) and guess.kind is not Kind.BRANCH and len(finding.match.column.sites) > 1:
        # A wrong condition picks a statement that is right in other cases. One that never is, is itself wrong.
        agreeing = np.isclose(finding.match.values, finding.expected, 1e-8, 0)
        return not own.isdisjoint(setters[row] for row in np.flatnonzero(agreeing)) or not agreeing.any()
    left = finding.rows & ~mended_rows & finding.walk.evidence.is_ordinary
    # An edit that mends a statement only where the edited part vanishes is not its slip.
    is_whole = own.isdisjoint(setters[row] for row in np.flatnonzero(left))
    return guess.kind in _OF_A_CHOICE or bool(guess.arguments) or is_whole


def _setters_in(finding: Finding) -> list[Site | None]:
    setters = finding.match.column.setters
    return list(dict.fromkeys(setters[row] for row in np.flatnonzero(finding.rows))) if setters else []


def _apart(finding: Finding) -> Iterator[Finding]:
    """A statement that guards, passes an input on or is never right has another cause than the rest."""
    theirs, rest = finding.match.values, finding.rows.copy()
    for site in () if finding.is_from_a_table or not finding.step.equation else _setters_in(finding):
        is_set = np.array([setter is site for setter in finding.match.column.setters])
        own = replace(finding, rows=rest & is_set)
        is_never_right = finding.fault and not np.isclose(theirs, finding.expected, 1e-8, 0)[is_set].any()
        if (rest & ~own.rows).any() and (own.passed_on or is_never_right or not theirs[own.rows].any()):
            rest &= ~own.rows
            yield own
    yield replace(finding, rows=rest)


def divided(found: Open, opener: Opener) -> Iterator[Finding]:
    """One finding for each guess, where each mends some of the rows; and one for the rows that are left."""
    for _ in range(_MAX_GUESSES):
        finding, problem = found
        # Two slips in two statements are two departures.
        is_in_several = len(_setters_in(finding)) > 1
        if not (explained := [e for e in found.thoroughly() if not (is_in_several and e.guess.kind is Kind.PAIR)]):
            break
        best, *others = explained
        same = [other.guess for other in others if other.mended == best.mended]
        after = best.guess.laid_on(finding.run)
        value = opener.evidence.spread(after.computed(finding.step))
        allowed = opener.allowed_for(finding.step, finding.match, value)
        left = finding.rows & ~is_close(value, finding.match.values, allowed)
        if not _suits_their_lines(finding, best.guess, finding.rows & ~left):
            break
        if best.is_complete or not finding.step.equation or not left.any():
            yield replace(finding, guess=best.guess, others=same)
            return
        if best.guess.kind not in TELLING and best.mended < 0.7 * finding.rows.sum():
            break  # many edits agree with them where only a part of the formula counts
        yield replace(finding, guess=best.guess, others=same, rows=finding.rows & ~left)
        misread = [step for step in problem.misread if step not in best.guess.arguments]
        found = Open(
            replace(finding, run=after, rows=left, expected=value, earlier=best.guess),
            replace(problem, run=best.guess.laid_on(problem.run), misread=misread),
        )
    yield from _apart(replace(found.finding, leads=found.problem.leads()[:30]))
