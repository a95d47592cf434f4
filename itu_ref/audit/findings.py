"""What a check measures, and whether an erratum accounts for it."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from .. import __version__
from ..core.claims import Kind, claims_of
from ..core.errors import RecordError
from ..core.notation.symbols import Constant
from ..core.recommendation import Recommendation
from ..core.records import EquationRecord, Erratum
from ..core.runtime.procedure import Equation
from ..drafts.overlay import IN_FORCE
from .impact import Comparison, Impact, assess, declared_comparison

SEVERITIES = ("serious", "moderate", "minor", "none")
CATEGORIES = {
    "error": "the text contradicts itself, mathematics or physics",
    "limitation": "a true property of a model, such as a seam or a fit's error",
    "wording": "no result changes",
    "copy": "damage in our copy, which is not counted against the Recommendation",
}
_NO_EFFECT = {
    "wording": "No result changes.",
    "copy": "None, for the records have the intended form.",
    "error": "No method here gives another result for it.",
    "limitation": "No realistic link comes near it.",
}


class Traced(NamedTuple):
    """A constant that a check judged: how it fared, and its class."""

    equation: Equation
    printed: Constant
    verdict: str
    kind: str


@dataclass(frozen=True)
class Outcome:
    key: str
    kind: Kind
    place: str
    title: str
    holds: bool
    printed: str
    derived: str
    evidence: str
    size: float = 0.0
    constant: Traced | None = None
    comparison: Comparison | None = None


@dataclass(frozen=True)
class Finding:
    """A discrepancy, or with severity "none" a confirmation. `accounted` says that an erratum covers it.

    `withdrawn` is the reason why it is no finding, or none of its own.
    """

    id: str
    recommendation: str
    kind: str
    place: str
    title: str
    printed: str
    derived: str
    evidence: str
    effect: str
    size: float
    severity: str
    origin: str
    witness: str
    accounted: bool
    category: str = ""
    where: str = ""
    proposal: str = ""
    citation: str = ""
    withdrawn: str = ""


def place_of(equation: Equation | EquationRecord) -> str:
    first = equation.oldest
    return f"{first.citation(first.edition)} ({first.number})"


def _same_size(recorded: str | None, measured: float) -> bool:
    """Equal to within one unit of the last digit recorded."""
    if recorded is None or recorded == "inf" or not math.isfinite(measured):
        return recorded is None or (recorded == "inf" and math.isinf(measured))
    return abs(abs(measured) - float(recorded)) <= Constant(recorded).last_place


def _impact(text: Recommendation, outcome: Outcome, erratum: Erratum | None) -> Impact | None:
    effect = claims_of(text).effects.get(outcome.key)
    if erratum and (erratum.withdrawn or erratum.category in ("wording", "copy")):
        return None
    try:
        comparison = declared_comparison(effect, erratum) if effect and erratum else outcome.comparison
        return assess(comparison) if comparison else None
    except RecordError:  # the dimension check reports this record
        return None


def _explained(finding: Finding, erratum: Erratum) -> Finding:
    return replace(
        finding, title=erratum.summary, printed=erratum.says or finding.printed, origin=erratum.origin,
        witness=erratum.witness, category=erratum.category, proposal=erratum.proposal, withdrawn=erratum.withdrawn,
        severity="none" if erratum.withdrawn else finding.severity,
        effect="" if erratum.withdrawn else finding.effect or _NO_EFFECT[erratum.category],
    )  # fmt: skip


def _unexplained(finding: Finding, outcome: Outcome, erratum: Erratum | None) -> Finding:
    why = f"Its erratum is for a size of {erratum.size}, not {finding.size:.3g}." if erratum else "It has no erratum."
    is_property = outcome.kind == "fit" or outcome.key.startswith(("seam-", "trend-"))
    return replace(
        finding, title=f"Not so: {outcome.title}",
        evidence=f"{outcome.evidence} {why}" if not IN_FORCE else outcome.evidence, accounted=False,
        category=erratum.category if erratum else "limitation" if is_property else "error",
        effect=finding.effect or "Not assessed.", severity=finding.severity if finding.effect else "serious",
    )  # fmt: skip


def judge(text: Recommendation, outcome: Outcome) -> tuple[Finding, Impact | None]:
    identifier = f"{text.name}/{outcome.key}"
    place = outcome.place if outcome.place.startswith(text.name) else f"{text.name} {outcome.place}".strip()
    finding = Finding(
        identifier, text.name, outcome.kind, place, outcome.title, outcome.printed, outcome.derived, outcome.evidence,
        "", float(abs(outcome.size)), "none", "unknown", "", True,
        citation=f"itu-ref {__version__}, audit, {identifier}, on Recommendation ITU-R {place}.",
    )  # fmt: skip
    if outcome.holds:
        return finding, None
    erratum = text.errata.get(identifier)
    finding = replace(finding, severity="minor")
    if impact := _impact(text, outcome, erratum):
        finding = replace(finding, effect=impact.sentence, where=impact.where, severity=impact.severity)
    if erratum and _same_size(erratum.size, outcome.size):
        return _explained(finding, erratum), impact
    return _unexplained(finding, outcome, erratum), impact
