"""The small records that accompany equations: provenance, ranges, errata and tables."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import numpy as np

from .errors import InputError, nearest
from .registry import Q_
from .symbols import Var
from .units import parse_unit

if TYPE_CHECKING:
    from .equation import Equation
    from .grid import Grid
    from .method import Method
    from .scope import Scope

T = TypeVar("T")
READINGS = ("printed", "intended", "derived")

Severity = Literal["serious", "moderate", "minor", "none"]
Origin = Literal["our copy only", "confirmed by a second witness", "unknown"]
Edits = Mapping["Equation", Mapping[str, str]]


def for_edition(value: T | Mapping[int, T], edition: int) -> T:
    """A field that is either the same in all editions, or given for each."""
    return value[edition] if isinstance(value, Mapping) else value


@dataclass(frozen=True)
class Provenance:
    """How a record is attested."""

    grade: Literal["text", "secondary", "inferred"]
    note: str

    def __str__(self) -> str:
        return f"{self.grade}: {self.note}"


@dataclass(frozen=True, eq=False)
class Limit:
    """A condition on arguments or intermediates: the range that the text states, or, if `hard`, what is possible."""

    scope: "Scope"
    text: str
    clause: str | Mapping[int, str]
    note: str = ""
    hard: bool = False
    editions: tuple[int, ...] | None = None
    caution: bool = False  # ours, and inside the text's range: it warns, but vectors go beyond it

    @cached_property
    def expr(self) -> Any:
        return self.scope.parse(self.text)

    @property
    def is_plain(self) -> bool:
        """Whether the condition can be read without the records: it is short, with no calls or indices."""
        return len(self.text) < 65 and not re.search(r"\b(?!abs|min\b)[a-zA-Z]\w*\(|[a-z]\[1\]", self.text)

    @property
    def wording(self) -> str:
        """The condition with its units written as people write them."""
        return re.sub(r"(?<=\d)\[(.*?)\]", r" \1", self.text).replace("percent", "%")


@dataclass(frozen=True, eq=False)
class Erratum:
    """A known slip. `printed` and `derived` turn the intended formulas into those readings.

    Each maps an equation to replacements in its formula, so that no formula is typed twice.
    `size` is the discrepancy that the erratum accounts for: the audit fails if it measures another.
    """

    id: str
    severity: Severity
    origin: Origin
    summary: str
    size: str | None = None
    printed: Edits = field(default_factory=dict)
    derived: Edits = field(default_factory=dict)
    editions: tuple[int, ...] | None = None
    witness: str = ""  # why it is ascribed to that origin

    def edits(self, equation: "Equation", edition: int, reading: str) -> Mapping[str, str]:
        if reading == "intended" or edition not in (self.editions or (edition,)):
            return {}
        return (self.printed if reading == "printed" else self.derived).get(equation, {})


@dataclass(frozen=True, eq=False)
class Callee:
    """What a formula may call: the first of `candidates` whose inputs are all at hand."""

    parameters: tuple[Var, ...]
    output: Var
    candidates: list["Equation | Method | Grid"]
    reading: str | None = None  # fixed, whatever the caller's
    cited: bool = False  # shown by its equation number and not by name


@dataclass(frozen=True, eq=False)
class Table:
    """A printed table. Cells keep their digits; `-` is an empty cell."""

    id: str
    title: str
    columns: tuple[tuple[str, str | None], ...]  # name and unit; no unit for a column of labels
    rows: tuple[tuple[str, ...], ...]
    provenance: Provenance

    def cells(self, name: str) -> tuple[str, ...]:
        """One column, as printed."""
        names = [column for column, _ in self.columns]
        if name not in names:
            raise InputError(f"{self.id} has no column {name!r}.{nearest(name, names)}")
        return tuple(row[names.index(name)] for row in self.rows)

    def raw(self, name: str) -> Any:
        """One column as floats in its printed unit. An empty cell is NaN, and an upper bound is that bound."""
        return np.array([np.nan if cell == "-" else float(cell.lstrip("<")) for cell in self.cells(name)])

    def __getitem__(self, name: str) -> Any:
        """One column as a Quantity, or as text if it holds labels."""
        cells = self.cells(name)
        unit = dict(self.columns)[name]
        return cells if unit is None else Q_(self.raw(name), parse_unit(unit).to_pint())
