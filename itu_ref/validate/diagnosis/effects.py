"""What a difference costs on ordinary links."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.notation.symbols import Meaning
from ..steps import Step
from ..worksheet import FAULTS
from .evidence import Evidence
from .findings import Finding


@dataclass(frozen=True)
class Effect:
    """In the result's unit. It changes `links` of the `among` that were tried; `typical` is the median of those."""

    typical: float
    worst: float
    unit: str
    links: int
    among: int
    too_high: int = 0  # of the links that it changes
    worst_anywhere: float = 0.0  # in any case that was tried, corners included

    @property
    def size(self) -> float:
        return self.typical * self.links

    def shown(self, size: float) -> str:
        digits = f"{size:.0f}" if 100 <= size < 1e6 else f"{size:.3g}"
        return digits if self.unit == "1" else f"{digits} {self.unit}"


def effect_of(results: Any, reference: Any, allowed: Any, is_link: Any, meaning: Meaning) -> Effect:
    gaps = results - reference
    changed = gaps[is_link & np.isfinite(gaps) & (abs(gaps) > allowed)]
    anywhere = float(abs(gaps[np.isfinite(gaps)]).max(initial=0))
    typical, worst = (float(np.median(abs(changed))), float(abs(changed).max())) if len(changed) else (0.0, 0.0)
    return Effect(
        typical, worst, meaning.unit_text, len(changed), int(is_link.sum()), int((changed > 0).sum()), anywhere
    )


def _alone(evidence: Evidence, finding: Finding) -> Any:
    """The step's value if this were their only departure."""
    run, step, theirs = evidence.run, finding.step, finding.match.values
    if finding.guess and step.equation:
        try:
            return finding.guess.laid_on(run).computed(step)
        except FAULTS:
            pass
    ours = evidence.spread(run.value(step))
    if not step.equation or finding.match.column.is_constant:
        return theirs
    # We know their formula only on their own inputs, so its error there is carried over to ours.
    is_in_proportion = (finding.expected * theirs > 0) & (step.meaning.interval.low >= 0)
    carried = np.where(is_in_proportion, ours * theirs / finding.expected, ours + theirs - finding.expected)
    return np.where(finding.rows, carried, ours)


def results_with(evidence: Evidence, findings: list[Finding]) -> Any:
    """Our results, with these departures and no others."""
    first = findings[0]
    if first.guess and first.earlier and first.guess.rewrites.keys() & first.earlier.rewrites.keys():
        # Its formula has the earlier guess in it, whose effect is taken out again.
        before = replace(first, guess=first.earlier, earlier=None)
        both = results_with(evidence, [replace(first, earlier=None)])
        return evidence.reference + both - results_with(evidence, [before])
    pins: dict[Step, Any] = {}
    for finding in findings:
        values = evidence.spread(_alone(evidence, finding))
        pins[finding.step] = np.where(finding.rows, values, pins[finding.step]) if finding.step in pins else values
    apart = {step: evidence.run.value(step) for finding in findings for step in _worked_out_apart(evidence, finding)}
    return evidence.spread(evidence.run.varied(apart | pins).result)


def _worked_out_apart(evidence: Evidence, finding: Finding) -> Iterator[Step]:
    """Steps that read this one in our method and not in their code, as α does k where each has a fit of its own."""
    column, pins = finding.match.column, finding.walk.pins
    for reader in evidence.sheet.readers(finding.step) if finding.step.equation and not finding.part else ():
        if reader in pins and column is not pins[reader].column and not evidence.feeds(column, pins[reader].column):
            yield reader
