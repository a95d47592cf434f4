"""What a check measures, and whether an erratum accounts for it.

A check gives an Outcome. `judge` joins that to the erratum of the same key, which says whose fault it is and in which
editions, and to its effect on realistic links, which gives its severity. The result is a Finding.
"""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from .. import __version__
from ..core.claims import Kind, claims_of
from ..core.errors import InputError, RecordError
from ..core.notation.symbols import Constant
from ..core.recommendation import Recommendation
from ..core.records import Document, EquationRecord, Erratum
from ..core.runtime.procedure import Equation
from ..drafts.overlay import in_force
from .impact import Comparison, Impact, assess, declared_comparison

SEVERITIES = ("serious", "moderate", "minor", "none")
CATEGORIES = {
    "error": "a formula, constant or table contradicts the text itself, mathematics or physics",
    "limitation": "a true property of a model, such as a seam, a fit's error, or two fits that disagree",
    "wording": "a sentence or a reference is wrong or can be read in two ways, and no formula need change",
    "copy": "damage in our copy, which is not counted against the Recommendation",
}
_NO_EFFECT = {
    "wording": "No result changes, for the methods here follow what is meant.",
    "copy": "None, for the records have the intended form.",
    "error": "No method here gives another result for it.",
    "limitation": "Not measured on links, for there is no second result to compare.",
}


class Traced(NamedTuple):
    """A constant that a check judged: how it fared, and its class."""

    equation: Equation
    printed: Constant
    verdict: str
    kind: str


@dataclass(frozen=True)
class Outcome:
    """What one check measured. A `place` that names no edition is in the newest one whose text we hold."""

    key: str
    kind: Kind | Literal["relation"]
    place: str
    title: str
    holds: bool
    printed: str = ""
    derived: str = ""
    evidence: str = ""
    size: float = 0.0
    constant: Traced | None = None
    comparison: Comparison | None = None  # how to measure its effect on links
    impact: Impact | None = None  # or that effect, measured already
    is_property: bool = False  # failing it is a limitation of a model, and no error
    where: str = ""  # where it fails, if the check can say that better than the links do


@dataclass(frozen=True)
class Finding:
    """A discrepancy, or with severity "none" a confirmation.

    `accounted` says that an erratum covers it, and `withdrawn` is the reason why it is no finding, or none of its own.
    `edition` is the one that `place` cites, and `editions` are all that are known to have the fault.
    For a fault that shows only at a seam, `near_seam` is the share of the realistic links that lie near it.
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
    edition: int | None = None
    editions: tuple[int, ...] = ()
    near_seam: float | None = None


def edition_to_cite(text: Document, among: Collection[int]) -> int:
    """The newest of these editions whose text we hold, for a reader must be able to look the clause up."""
    held = [edition for edition in among if text.editions[edition].grade == "text"]
    return max(held or among)


def place_of(equation: Equation | EquationRecord, edition: int | None = None) -> str:
    """Such as `P.618-14 §2.4.1 (45)`. A formula that the text does not number has only its clause."""
    if edition is None:
        edition = edition_to_cite(equation.recommendation, equation.numbers)
    record = equation.record if isinstance(equation, Equation) else equation
    seen = record.at(edition)
    if not seen.is_numbered:
        return seen.citation(edition)
    return f"{seen.citation(edition)} ({seen.number})"


def _cited(text: Recommendation, finding: Finding, erratum: Erratum | None) -> Finding:
    """Name the edition of its place, and the clause in each other edition that has the fault."""
    if erratum and erratum.places:
        clauses = dict(sorted(erratum.places.items()))
    elif named := re.fullmatch(rf"{re.escape(text.name)}-(\d+) ?(.*)", finding.place):
        clauses = {int(named[1]): named[2]}
    else:
        clauses = {edition_to_cite(text.document, text.editions): finding.place}
    places = {edition: f"{text.name}-{edition} {clause}".strip() for edition, clause in clauses.items()}
    edition = edition_to_cite(text.document, places)
    citation = f"itu-ref {__version__}, audit, {finding.id}, on Recommendation ITU-R {places[edition]}"
    if others := [place for other, place in places.items() if other != edition]:
        citation += f"; also in {', '.join(others)}"
    faulty = () if finding.severity == "none" else tuple(places)
    return replace(finding, place=places[edition], edition=edition, editions=faulty, citation=f"{citation}.")


def _same_size(recorded: str | None, measured: float) -> bool:
    """Equal to within one unit of the last digit recorded. An erratum that records no size accounts for any."""
    if recorded is None:
        return True
    if recorded == "inf":
        return math.isinf(measured)
    return abs(abs(measured) - float(recorded)) <= Constant(recorded).last_place


def _impact(text: Recommendation, outcome: Outcome, erratum: Erratum | None) -> Impact | None:
    if erratum and (erratum.withdrawn or erratum.category in ("wording", "copy")):
        return None
    effect = claims_of(text).effects.get(outcome.key)
    try:
        comparison = declared_comparison(effect, erratum) if effect and erratum else outcome.comparison
        return assess(comparison) if comparison else outcome.impact
    except (RecordError, InputError):  # the dimension check reports a bad record; a draft may drop an argument
        return None


def _withdrawn(finding: Finding, erratum: Erratum) -> Finding:
    return replace(
        finding, title=erratum.summary, withdrawn=erratum.withdrawn, category=erratum.category, severity="none"
    )


def _explained(finding: Finding, erratum: Erratum) -> Finding:
    return replace(
        finding, title=erratum.summary, printed=erratum.says or finding.printed, origin=erratum.origin,
        witness=erratum.witness, category=erratum.category, proposal=erratum.proposal,
        effect=finding.effect or _NO_EFFECT[erratum.category],
    )  # fmt: skip


def _unexplained(finding: Finding, outcome: Outcome, erratum: Erratum | None) -> Finding:
    if erratum:
        category, why = erratum.category, f"Its erratum is for a size of {erratum.size}, not {finding.size:.3g}."
    elif outcome.is_property:
        category, why = "limitation", "It has no erratum."
    else:
        category, why = "error", "It has no erratum."
    finding = replace(finding, title=f"Not so: {outcome.title}", accounted=False, category=category)
    if not in_force():  # a draft is not expected to have errata
        finding = replace(finding, evidence=f"{outcome.evidence} {why}")
    if not finding.effect:  # nobody has looked at it, so it must not sink to the end of the list
        finding = replace(finding, effect="Not assessed.", severity="serious")
    return finding


def _failed(finding: Finding, outcome: Outcome, erratum: Erratum | None, impact: Impact | None) -> Finding:
    finding = replace(finding, severity="minor")
    if impact:
        where = outcome.where or impact.where
        finding = replace(
            finding, effect=impact.sentence, where=where, severity=impact.severity, near_seam=impact.near_share
        )
    if not erratum or not _same_size(erratum.size, outcome.size):
        return _unexplained(finding, outcome, erratum)
    if erratum.withdrawn:
        return _withdrawn(finding, erratum)
    return _explained(finding, erratum)


def judge(text: Recommendation, outcome: Outcome) -> tuple[Finding, Impact | None]:
    """The finding or confirmation that an outcome makes, and its effect on links if it has one."""
    identifier = f"{text.name}/{outcome.key}"
    erratum = text.errata.get(identifier)
    finding = Finding(
        id=identifier, recommendation=text.name, kind=outcome.kind, place=outcome.place, title=outcome.title,
        printed=outcome.printed, derived=outcome.derived, evidence=outcome.evidence, effect="",
        size=float(abs(outcome.size)), severity="none", origin="unknown", witness="", accounted=True,
    )  # fmt: skip
    if outcome.holds:
        if erratum and erratum.withdrawn:  # an earlier release reported it, so its id says why this one does not
            finding = _withdrawn(finding, erratum)
        return _cited(text, finding, None), None
    impact = _impact(text, outcome, erratum)
    return _cited(text, _failed(finding, outcome, erratum, impact), erratum), impact
