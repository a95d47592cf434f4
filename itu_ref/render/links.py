"""The names of the pages, and links to what is on them."""

import re

from .. import catalog
from ..audit import Finding
from ..core.records import EquationRecord, Topic
from ..core.theory import Derivation
from .formats.document import Link, anchor


def page_name(topic: Topic) -> str:
    return f"{topic.recommendation.module}-{topic.key.replace('_', '-')}"


def equation_link(equation: EquationRecord, text: str = "") -> Link:
    return Link(text or equation.id, page_name(equation.section), anchor(equation.oldest.id))


def derivation_link(derivation: Derivation) -> Link:
    return Link(derivation.title, page_name(derivation.home.topic), anchor(derivation.key))


def finding_link(identifier: str) -> Link:
    return Link(identifier, "audit", anchor(identifier))


def ids(equation: EquationRecord) -> list[str]:
    """Its id in each edition."""
    name = equation.recommendation.name
    return [f"{name}-{edition}:{number}" for edition, numbers in equation.numbers.items() for number in numbers]


def equations_of(finding: Finding) -> list[EquationRecord]:
    """The formulas that a finding is about: those that its erratum rewrites, or else those that its place cites."""
    text = catalog.recommendation(finding.recommendation)
    erratum = text.errata.get(finding.id)
    if erratum and (erratum.printed or erratum.derived):
        return [catalog.equation(key).record.shared for key in erratum.printed or erratum.derived]
    edition = finding.place.partition(" ")[0]
    cited = {f"{edition}:{number}" for number in re.findall(r"\((\w+)\)", finding.place)}
    return [equation for equation in text.equations if cited.intersection(ids(equation))]
