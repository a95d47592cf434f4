"""Take faults one at a time where the walk would see them mixed.

The walk knows whole steps. Two faults within one step give values that no guess explains, and one wrong sine spoils
several steps whose own lines are right. Each such fault is replayed with all the others mended, and is then a problem
of one slip.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ..steps import Step
from ..units import Other
from ..worksheet import Run
from .blame import with_fault
from .evidence import EXACT, Match, floor_of, is_close
from .findings import Finding
from .mending.faults import Fault, Mended
from .mending.pieces import Piece
from .opening import Open, Opener


def entangled(mended: Mended) -> dict[Step, list[Fault]]:
    """The steps that have several faults, or one that they share with another step, such as a wrong sine."""
    steps = (step for step in mended.evidence.sheet.steps if step in mended.steps)
    faults = {step: mended.faults_in(mended.steps[step]) for step in steps}
    parts = {step: [fault for fault in own if not fault.is_a_step] for step, own in faults.items()}
    shared = {fault for fault, count in Counter(chain(*parts.values())).items() if count > 1}
    return {step: faults[step] for step, own in parts.items() if own and (len(faults[step]) > 1 or own[0] in shared)}


def overlooked(mended: Mended, findings: Sequence[Finding]) -> dict[Step, list[Fault]]:
    """The steps that mending shows to be wrong, and that no finding has in doubt or accounts for by an input."""
    seen = {step for finding in findings for step in (finding.step, *(() if finding.guess else finding.region))}
    edited = {equation for finding in findings if finding.guess for equation in finding.guess.rewrites}
    found = {}
    for fault in (fault for fault in mended.faults if fault.is_a_step and fault.rows.mean() > 0.5):
        step = fault.piece.step
        is_its_variable = mended.steps.get(step) is fault.column and mended.match(step)
        if is_its_variable and step.equation not in (None, *edited) and seen.isdisjoint((step, *step.inputs)):
            found[step] = [fault]
    return found


def repeats(finding: Finding, isolated: Finding) -> bool:
    """The walk may put a fault that spoils several steps down to an argument of them all."""
    is_given = not finding.step.equation and finding.step not in finding.lacking
    is_gross = finding.rows[isolated.rows].mean() > 0.5
    return bool(is_given and is_gross and isolated.part and finding.step in isolated.part.arguments)


def _region(step: Step, mended: Mended) -> list[Step]:
    """A step, and those before it that have no variable of their own, in our order."""
    found = [step]
    for current in found:
        found += [other for other in current.inputs if other not in found and other not in mended.steps]
    return [other for other in mended.evidence.sheet.steps if other in found]


def _opened(step: Step, fault: Fault, mended: Mended, opener: Opener, run: Run) -> Open | None:
    evidence, walk = mended.evidence, opener.walk
    holder = walk.matches[step].column if step in walk.matches else mended.steps[step]
    alone = Match(replace(holder, values=mended.with_only(fault, step)), Other("", 1.0))
    evidence.copies[alone.column] = evidence.copies.get(holder, [holder])
    expected = evidence.spread(run.computed(step))
    allowed, known = EXACT * abs(expected) + floor_of(expected), np.isfinite(alone.values + expected)
    if not (rows := known & ~is_close(expected, alone.values, allowed)).any():
        return None
    behind = [evidence.first_of.get(fault.column, fault.column)]
    finding = Finding(step, alone, _region(step, mended), run, expected, rows, walk, behind)
    problem, repair = opener.problem_of(finding, np.flatnonzero(known), allowed), mended.repair(fault)
    meant = repair.needed if repair and isinstance(repair.needed, Piece) else fault.piece
    problem.misread = [other for other in finding.region if other in meant.arguments and not other.meaning.axis]
    return Open(finding, problem)


def in_isolation(faults: Mapping[Step, Sequence[Fault]], mended: Mended, opener: Opener, run: Run) -> Iterator[Finding]:
    """`run` has no pins. A fault that spoils several steps is explained in the first."""
    seen = set()
    for step, own in faults.items():
        for fault in own:
            if not (found := _opened(step, fault, mended, opener, run)):
                continue
            finding = found.finding
            if fault not in seen and (explained := found.thoroughly()) and explained[0].is_complete:
                finding = replace(finding, guess=explained[0].guess)
            yield with_fault(finding, fault, mended)
            seen.add(fault)
