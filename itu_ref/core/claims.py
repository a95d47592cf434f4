"""What a Recommendation asserts, as records for the audit to measure and the docs to show.

A record's `key` becomes its finding's id, and links it to the erratum of the same key.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from .equation import Equation
from .method import Method
from .procedure import Procedure
from .recommendation import Recommendation, Section
from .records import Table
from .scope import Scope

Kind = Literal["dimensions", "equivalence", "constant", "fit", "sanity", "table", "prose", "editions"]


def scratch_section(home: Section, *uses: Scope) -> Section:
    """A section for formulas that are ours, which the catalogue does not list."""
    section = Section(home.recommendation, home.key, home.title, home.clause, (home, *uses), home.editions)
    section.symbol("value", "1", "value")
    return section


@dataclass(frozen=True)
class Equivalence:
    """The text calls `right` the same as `left`. If so, their ratio gives the true value of `right`'s constant."""

    key: str
    left: Equation
    right: Equation
    constant: str
    where: Sequence[Equation] = ()
    fixed: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Origin:
    """A printed constant, and the formula that it comes from."""

    key: str
    equation: Equation
    constant: str
    reason: str
    formula: str
    fixed: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Fit:
    """A fit and what it stands for, compared over `grid`. A figure of the error has the first argument across."""

    key: str
    place: Equation
    title: str
    fitted: Procedure | Callable[..., Any]
    reference: Procedure | Callable[..., Any]
    grid: Mapping[str, tuple[float, float]]
    tolerance: float
    claim: str  # the accuracy claimed, and how we take it if the text gives no figure
    error: Literal["relative", "absolute", "of the peak"] = "relative"


@dataclass(frozen=True)
class Figure:
    """A number in the prose. It is judged to its digits, or to `tolerance` (relative) if the text says "about"."""

    key: str
    place: str
    statement: str
    printed: str
    unit: str
    compute: Callable[[], Any]
    tolerance: float | None = None


class Verdict(NamedTuple):
    holds: Any
    evidence: str
    size: Any = 0.0


@dataclass(frozen=True)
class Statement:
    """A sentence of the text, or a physical limit, that the formulas can bear out or not."""

    key: str
    place: str
    statement: str
    test: Callable[[], Verdict]
    kind: Kind = "prose"


@dataclass(frozen=True)
class Law:
    """A table's column against what a formula or the other columns give, to half its last digit and `tolerance`."""

    key: str
    table: Table
    columns: str
    statement: str
    predict: Callable[[Table, str], Any]
    tolerance: float = 0.0


@dataclass(frozen=True)
class Reference:
    """The text cites equation `number` as the one that defines `symbol`, or, if not `defines`, that has it."""

    key: str
    place: str
    edition: int
    number: str
    symbol: Any
    defines: bool = True


@dataclass(frozen=True)
class Effect:
    """What a finding does to a result: against `other`, or with `changed` inputs, or else by its erratum's reading."""

    procedure: Procedure
    inputs: Mapping[str, Any]
    other: Procedure | None = None
    changed: Mapping[str, Any] | None = None


@dataclass(frozen=True)
class Plot:
    """A figure that formulas determine: one argument swept, and a curve for each entry of `curves`."""

    key: str
    title: str
    procedure: Procedure
    argument: str
    span: tuple[float, float]
    curves: Mapping[str, Mapping[str, Any]]
    log_y: bool = False
    y_limits: tuple[float, float] | None = None


class Move(NamedTuple):
    """One step of a derivation. Without a `tolerance`, it must equal the step before."""

    reason: str
    equation: Equation
    tolerance: float | None = None
    numeric: bool = False  # for mpmath to check; SymPy would not finish
    of_peak: bool = False


class Derivation:
    """A chain of formulas, each checked against the one before."""

    def __init__(
        self, home: Section, key: str, title: str, *uses: Scope, edition: int | None = None,
        where: Sequence[Equation | str] = (), fixed: Mapping[str, Any] | None = None,
        within: Mapping[str, tuple[float, float]] | None = None, keep: Sequence[str] = ("C_n2",),
        parts: Mapping[str, Equation | Method] | None = None,
    ) -> None:  # fmt: skip
        self.section, self.key, self.title = scratch_section(home, *uses), key, title
        self.edition = edition if edition is not None else home.editions[0]
        self.fixed, self.within, self.keep, self.parts = fixed or {}, dict(within or {}), keep, parts or {}
        self.where = [self.section.equation("where", "", w) if isinstance(w, str) else w for w in where]
        self.moves: list[Move] = []
        home.recommendation.checks.append(self)

    def then(self, reason: str, formula: Equation | str, tolerance: float | None = None, **how: bool) -> "Derivation":
        if isinstance(formula, str):
            formula = self.section.equation("step", reason, f"value = {formula}", parts=self.parts)
        self.moves.append(Move(reason, formula, tolerance, **how))
        return self

    start = then


class Claims:
    """Collects one Recommendation's records."""

    def __init__(self, recommendation: Recommendation) -> None:
        self.recommendation = recommendation

    def __call__(self, *records: Any) -> None:
        for record in records:
            (self.recommendation.plots if isinstance(record, Plot) else self.recommendation.checks).append(record)

    def effect(self, keys: str, procedure: Procedure, inputs: Mapping[str, Any], **versus: Any) -> None:
        for key in keys.split():
            self.recommendation.effects[key] = Effect(procedure, inputs, **versus)


def value(procedure: Procedure, **arguments: Any) -> Any:
    """A raw value, wherever the text's own examples take it."""
    return procedure.raw(out_of_range="ignore", **arguments)
