"""A Recommendation as a whole: its editions, how they are attested, and its known slips."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

READINGS = ("printed", "intended", "derived")

Category = Literal["error", "limitation", "wording", "copy", "rounding"]
Origin = Literal["our copy only", "confirmed by a second witness", "unknown"]
Edits = Mapping[str, Mapping[str, str]]  # for a record's id: old text, and the new


@dataclass(frozen=True)
class Provenance:
    """How a record is attested."""

    grade: Literal["text", "secondary", "inferred"]
    note: str
    in_recommendation: bool = True  # false for what we add beside the text, such as the geometry of an orbit

    def __str__(self) -> str:
        return f"{self.grade}: {self.note}"


@dataclass(frozen=True)
class Mend:
    """A proposal as edits of the records, from which a draft of the default edition can be written.

    A constant that the text names is a record with a formula, so it is among `formulas`.
    """

    formulas: Edits = field(default_factory=dict)  # for an equation's id: a part of its formula, and the new part
    # For a table's id: a row's first cell and a column's name, and the new cell.
    cells: Mapping[str, Mapping[tuple[str, str], str]] = field(default_factory=dict)
    ranges: Edits = field(default_factory=dict)  # for a method's id: a limit's condition, and the new condition


@dataclass(frozen=True, eq=False)
class Erratum:
    """A known slip. `printed` and `derived` turn the intended formulas into those readings.

    Each maps an equation to replacements in its formula, so that no formula is typed twice.
    `size` is the discrepancy that the erratum accounts for: the audit fails if it measures another.
    """

    id: str
    category: Category
    origin: Origin
    summary: str
    size: str | None = None
    printed: Edits = field(default_factory=dict)
    derived: Edits = field(default_factory=dict)
    editions: tuple[int, ...] | None = None  # those in which `printed` and `derived` apply, if not all
    witness: str = ""  # why it is ascribed to that origin
    says: str = ""  # what the text has, in our words, where the check does not show that
    proposal: str = ""
    mend: Mend | None = None  # the proposal as edits; None where it changes only words
    places: Mapping[int, str] = field(default_factory=dict)  # each edition that has the fault, and the clause there
    withdrawn: str = ""  # why the check's outcome is no finding, or none of its own

    @property
    def key(self) -> str:
        """Its id within its Recommendation, which is the key of the check that measures it."""
        return self.id.partition("/")[2]

    def edits(self, equation: str, edition: int, reading: str) -> Mapping[str, str]:
        if reading == "intended" or edition not in (self.editions or (edition,)):
            return {}
        return (self.printed if reading == "printed" else self.derived).get(equation, {})


@dataclass(frozen=True, eq=False)
class Document:
    name: str
    title: str
    editions: Mapping[int, Provenance]
    default: int  # fixed at first release, so that a later edition moves no result
    pairs: Mapping[int, Mapping[str, int]] = field(default_factory=dict)  # the editions of others that each calls on
    errata: dict[str, Erratum] = field(default_factory=dict)

    @property
    def module(self) -> str:
        return self.name.replace(".", "").lower()
