"""The superseded forms of a formula, which much code in use still follows.

There are two kinds. An older *edition* of a formula is found through `revises=`. A *variant* is a form that we know
from other people's code and cannot date, so it has a name in place of an edition, and is declared with `declare`.
"""

from collections import defaultdict
from dataclasses import dataclass

from .equation import EquationRecord


@dataclass(frozen=True)
class OlderForm:
    """A record that gives the same symbol as a present one, in the way that was once usual."""

    record: EquationRecord  # under its number in the newest edition that has it
    name: str  # what a report calls it, such as "P.838-1"; the forms of one text or method share it
    edition: int | None = None  # None for a variant

    @property
    def citation(self) -> str:
        """Its name, with the equation's number if the text gives one, and a caveat if we lack the text."""
        place = self.name
        if self.edition is not None and self.record.is_numbered:
            place += f" ({self.record.number})"
        if self.record.provenance.grade == "secondary":
            return f"{place}, known from a secondary source"
        return place


_VARIANTS: dict[EquationRecord, list[OlderForm]] = defaultdict(list)


def declare(name: str, present: EquationRecord, older: EquationRecord) -> None:
    """Record that the variant called `name` has `older` in place of `present`."""
    _VARIANTS[present.shared].append(OlderForm(older, name))


def older_forms(record: EquationRecord) -> list[OlderForm]:
    """What came before this record: its older editions, the newest first, and then its variants.

    >>> [form.name for form in older_forms(itu_ref.equation("P.838-3:3H").record)]
    ['P.838-2', 'P.838-1']
    """
    forms = []
    for other in record.equations:
        edition = max(other.numbers)
        if other is not record.shared and edition < record.edition:
            forms.append(OlderForm(other.at(edition), f"{record.recommendation.name}-{edition}", edition))
    forms.sort(key=lambda form: form.record.edition, reverse=True)
    return forms + _VARIANTS.get(record.shared, [])
