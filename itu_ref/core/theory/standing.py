"""What each record rests on. A derivation that reaches a record says so; anything else has to be declared."""

from enum import Enum

from ..errors import RecordError
from ..recommendation import Section
from ..records import EquationRecord, Topic
from .chain import Claim, Conclusion, Line, derivations_of


class Standing(Enum):
    """The values are the words of the pages."""

    DERIVED = "derived"
    FOLLOWS = "derived from other formulas of the text, and no surer than they are"
    DIFFERS = "derived, but the printed formula differs from the result"
    FIT_TO_THEORY = "a fit to something derived"
    FIT_TO_MEASUREMENTS = "a fit to measurements"
    EMPIRICAL = "an empirical rule, for which we know no derivation"
    THEORY = "from theory, but not derived in these pages"
    DEFINITION = "a definition"
    CONSTANT = "a measured or agreed value"
    DATA = "read from a table, a map or your own data"
    CHOICE = "a choice among formulas"
    COMPUTATION = "a rule of computation, such as a sum, an interpolation or an inverse"
    UNCLASSED = "not yet classed"


_DECLARED: dict[tuple[Topic, str], Standing] = {}


def classify(section: Section, **numbers: str) -> None:
    """Declare the standing of records that no derivation reaches, by their numbers in the default edition.

    For example `classify(rain.s, fit_to_measurements="5 8", choice="L_s")`. The keywords are Standing's names.
    Where two editions give one number to different formulas, `32@12` is that of edition 12.
    """
    for name, listed in numbers.items():
        standing = Standing[name.upper()]
        if standing in (Standing.DERIVED, Standing.FOLLOWS, Standing.DIFFERS):
            raise RecordError("only a derivation can show that a record is derived")
        _DECLARED.update({(section.topic, number): standing for number in listed.split()})


def declared_numbers(topic: Topic) -> list[str]:
    return [number for home, number in _DECLARED if home is topic]


def conclusions_on(record: EquationRecord) -> list[Conclusion]:
    """The comparisons of derivations with a record."""
    conclusions = (c for derivation in derivations_of(record.recommendation) for c in derivation.conclusions)
    return [c for c in conclusions if any(e.declared.shared is record.shared.published for e in c.records)]


def laws_behind(line: Line) -> list[Line]:
    """The laws that a line rests on, with those from which the records among its ancestors are derived."""
    laws: dict[Line, None] = {}
    pending, seen = [line], {line}
    while pending:
        for earlier in pending.pop().ancestry():
            if earlier.is_law:
                laws[earlier] = None
            elif earlier.equation:
                further = {c.line: None for c in conclusions_on(earlier.equation.record) if c.claim is Claim.MEETS}
                pending += [end for end in further if end not in seen]
                seen.update(further)
    return list(laws)


def standing_of(record: EquationRecord) -> Standing:
    """What a record rests on. Import its Recommendation's derivations first."""
    shared = record.shared
    for number in (f"{shared.number}@{shared.edition}", shared.number):
        if declared := _DECLARED.get((record.section, number)):
            return declared
    conclusions = conclusions_on(record)
    claims = {conclusion.claim for conclusion in conclusions}
    if Claim.FITS in claims:
        return Standing.FIT_TO_THEORY
    if Claim.DIFFERS in claims:
        return Standing.DIFFERS
    if any(laws_behind(conclusion.line) for conclusion in conclusions):
        return Standing.DERIVED
    return Standing.FOLLOWS if conclusions else Standing.UNCLASSED
