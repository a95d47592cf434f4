"""Hold each finding against their own statements, before any line is blamed.

The walk sees only values, and other faults can give the same ones. Mending knows which statements are wrong in
themselves. So it clears lines, moves a finding to the statement that causes it, and throws out names that the lines
do not bear out.
"""

from dataclasses import replace
from itertools import chain

import numpy as np

from ..code.columns import Column
from .edits import Kind
from .findings import Finding
from .guesses import Guess
from .mending.faults import Fault, Mended
from .problem import is_plain

_OF_A_CHOICE = (Kind.BOUNDARY, Kind.BRANCH, Kind.CONDITION, Kind.CLAMP, Kind.EDITION, Kind.READING)


def with_fault(finding: Finding, fault: Fault, mended: Mended) -> Finding:
    """The fault's own statement is to blame, unless the doubted ones before it show more."""
    culprits = mended.strangers(fault.column)
    is_read = all(statement.recipes for statement in fault.column.statements)  # and not a call that we cannot see into
    if (fault.is_proven and is_read) or not (culprits or fault.is_a_step):
        culprits = {fault.column: culprits.get(fault.column, [])}
    repair = mended.repair(fault) if not fault.is_a_step or fault.piece.step is finding.step else None
    return _with_culprits(replace(finding, fault=fault, repair=repair), culprits, fault.column, mended)


def _with_culprits(finding: Finding, culprits: dict[Column, list[float]], column: Column, mended: Mended) -> Finding:
    if not culprits and finding.guess and finding.guess.kind is Kind.FACTOR:
        culprits = mended.strangers(column, is_a_factor=True)
    found = replace(finding, culprits=culprits)
    if not (found.repair or found.part or found.match.unit.offset):
        found = replace(found, repair=mended.repair_by(column, found.expected / found.match.values))
    return found if _is_borne_out(found) else replace(found, guess=None, others=())


def _is_borne_out(finding: Finding) -> bool:
    """A number that was fitted can stand for whatever their line has in its place."""
    guess, foreign = finding.guess, set(chain(*finding.culprits.values()))
    is_fitted = guess and guess.number is not None and guess.kind in (Kind.IGNORED, Kind.PAIR, Kind.OFFSET)
    return not (guess and is_fitted and foreign and not is_plain(guess) and abs(guess.value or 0) not in foreign)


def blamed(finding: Finding, mended: Mended) -> Finding | None:
    """With the statements that mending points to. None if it clears them all."""
    column = mended.own(finding.match.column)
    if column and finding.step.equation and column.is_parameter and len(column.call) == 1 and not column.is_constant:
        return None  # it is what we gave them
    if not column or not finding.rows[mended.rows].any():  # mending was tried on ordinary links only
        return finding
    if faults := [fault for fault in mended.faults_in(column) if (fault.rows & finding.rows[mended.rows]).any()]:
        return with_fault(finding, min(faults, key=lambda fault: fault.is_a_step), mended)
    if finding.step.equation and mended.is_cleared(column, finding.step):
        return None
    return _with_culprits(finding, mended.strangers(column), column, mended)


def suits_their_lines(finding: Finding, guess: Guess, mended_rows: np.ndarray, is_in_a_condition: bool) -> bool:
    """Whether a guess agrees with which of their statements ran in the rows that it mends."""
    setters = finding.match.column.setters
    if not setters or not finding.step.equation:
        return True
    own = {setters[row] for row in np.flatnonzero(mended_rows)}
    if is_in_a_condition and guess.kind is not Kind.BRANCH and len(finding.match.column.sites) > 1:
        # A wrong condition picks a statement that is right in other cases. One that never is, is itself wrong.
        agreeing = np.isclose(finding.match.values, finding.expected, 1e-8, 0)
        return not own.isdisjoint(setters[row] for row in np.flatnonzero(agreeing)) or not agreeing.any()
    left = finding.rows & ~mended_rows & finding.walk.evidence.is_ordinary
    # An edit that mends a statement only where the edited part vanishes is not its slip.
    return (
        guess.kind in _OF_A_CHOICE
        or bool(guess.arguments)
        or own.isdisjoint(setters[row] for row in np.flatnonzero(left))
    )
