"""The derivations in the audit: whether each holds, where one disagrees with the text, and what a draft breaks."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from importlib import import_module
from importlib.util import find_spec

from .. import catalog
from ..core.claims import claims_of
from ..core.recommendation import Recommendation
from ..core.records import revision
from ..core.theory import Conclusion, Derivation, Line, Verdict, Working, derivations_of, laws_behind
from ..drafts import Draft
from .findings import Outcome, place_of


def derivations(text: Recommendation) -> list[Derivation]:
    """A Recommendation's derivations. They are declared only now, for evaluation does not need them."""
    module = f"{catalog.__package__}.{text.module}.derivations"
    if find_spec(module):
        with revision.in_force(revision.PUBLISHED):  # they are declared once, and for the published text
            import_module(module)
    return derivations_of(text.document)


def verdict(derivation: Derivation) -> Verdict:
    """Whether it holds for the records as they stand, under a draft if one is in force."""
    return _verdict(derivation, revision.IN_FORCE.get())


@lru_cache(maxsize=512)  # the pages show what the audit has just checked
def _verdict(derivation: Derivation, standing: revision.Revision) -> Verdict:
    with revision.in_force(standing):
        return Working().check(derivation)


def current_id(identifier: str) -> str:
    """The id of the derivation that has taken in a released one. Any other id stays as it is."""
    name, _, key = identifier.partition("/derivation-")
    for text in (text for text in catalog.recommendations() if key and text.name == name):
        for derivation in derivations(text):
            if key in derivation.former_keys:
                return derivation.id
    return identifier


def _names(laws: list[Line]) -> list[str]:
    return list(dict.fromkeys(law.name for law in laws))


def _why_false(checked: Verdict) -> str:
    clauses = "; ".join(fault.why for fault in checked.faults)
    return f"{clauses[0].upper()}{clauses[1:]}."


def _chain(checked: Verdict) -> Outcome:
    derivation = checked.derivation
    reached = [conclusion.equation for conclusion in derivation.conclusions if conclusion.equation]
    place = place_of(reached[0]) if reached else derivation.home.topic.title
    evidence = f"Its {len(derivation.lines)} lines follow from one another."
    if laws := _names(derivation.laws):
        evidence += f" It rests on: {'; '.join(laws)}."
    if not checked.holds:
        evidence = _why_false(checked)
    sizes = [abs(checked.gaps[fault.step].size) for fault in checked.faults if fault.step in checked.gaps]
    key = f"derivation-{derivation.key}"
    return Outcome(key, "equivalence", place, f"{derivation.title}.", checked.holds, "", "", evidence, max([0, *sizes]))


def _disagreement(conclusion: Conclusion, checked: Verdict) -> Outcome:
    assert conclusion.equation
    gap, derivation = checked.gaps[conclusion], checked.derivation
    distance = "within rounding of" if gap.is_rounding else conclusion.in_words(gap.size)
    evidence = f"The formula is {distance} line {conclusion.line.number} of {derivation.id}. {derivation.title}."
    return Outcome(
        conclusion.finding, "equivalence", place_of(conclusion.equation), "The formula is what its derivation gives.",
        gap.is_rounding, conclusion.equation.text, f"line {conclusion.line.number} of {derivation.id}", evidence,
        gap.size, is_property=True,
    )  # fmt: skip


def outcomes(derivation: Derivation, text: Recommendation) -> Iterator[Outcome]:
    """That the chain holds, and each disagreement with the text that no check of checks.py measures already."""
    checked = verdict(derivation)
    yield _chain(checked)
    measured = {check.key for check in claims_of(text).checks}
    for conclusion in derivation.conclusions:
        if conclusion.finding and conclusion.finding not in measured and conclusion in checked.gaps:
            yield _disagreement(conclusion, checked)


@dataclass(frozen=True)
class Broken:
    """A derivation that a draft breaks. `laws` names the physics, geometry or probability that it contradicts."""

    id: str
    title: str
    reason: str
    laws: tuple[str, ...]


def _broken(checked: Verdict) -> Broken:
    derivation = checked.derivation
    disproved = [fault.step for fault in checked.faults if fault.is_disproof]
    lines = [step if isinstance(step, Line) else step.line for step in disproved]
    laws = _names([law for line in lines for law in laws_behind(line)])
    if not disproved:
        contradicted = (
            "The derivation cannot follow the draft's form, so it neither bears the draft out nor refutes it."
        )
    elif laws:
        contradicted = f"So the draft contradicts what follows from: {'; '.join(laws)}."
    else:
        contradicted = "No law is at stake, but the text's own formulas no longer follow from one another."
    return Broken(derivation.id, derivation.title, f"{_why_false(checked)} {contradicted}", tuple(laws))


def broken_derivations(draft: Draft) -> list[Broken]:
    """The derivations, of any Recommendation, that hold for the published text and not for `draft`.

    A draft that brings a formula closer to its derivation breaks nothing, and neither does an equal rewriting.

        for broken in broken_derivations(read_draft("beta.toml")):
            print(broken.id, broken.laws)
    """
    drafted = (_verdict(d, draft) for text in catalog.recommendations() for d in derivations(text))
    failing = (checked for checked in drafted if not checked.holds)
    return [_broken(checked) for checked in failing if _verdict(checked.derivation, revision.PUBLISHED).holds]
