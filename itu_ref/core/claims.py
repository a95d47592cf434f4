"""What a Recommendation asserts, as records for the audit to measure and the docs to show.

A record's `key` becomes its finding's id, and links it to the erratum of the same key.
"""

import warnings
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from .errors import RecordError, UnusedArgumentWarning
from .notation.names import Names
from .notation.symbols import Var
from .notation.types import Given
from .recommendation import Recommendation, Scope, Section
from .records import Document, Table, Topic
from .runtime.procedure import Equation, Procedure

Kind = Literal["dimensions", "equivalence", "constant", "fit", "sanity", "table", "prose", "editions"]


def scratch_section(home: Topic, *uses: Scope) -> Section:
    """A section for formulas that are ours, which the catalogue does not list."""
    section = Section(replace(home, names=Names((home.names, *(scope.names for scope in uses)))))
    section.symbol("value", "1", "value")
    return section


@dataclass(frozen=True)
class Equivalence:
    """The text calls `right` the same as `left`. If so, their ratio gives the true value of `right`'s constant.

    Without a `constant`, only their forms are compared.
    """

    key: str
    left: Equation
    right: Equation
    constant: str = ""
    where: Sequence[Equation] = ()
    fixed: Mapping[str, Given] = field(default_factory=dict)


@dataclass(frozen=True)
class Origin:
    """A printed constant, and the formula that it comes from.

    An origin is `surmised` if it is our guess at a fitted or measured constant. A mismatch then refutes only the guess.
    """

    key: str
    equation: Equation
    constant: str
    reason: str
    formula: str
    fixed: Mapping[str, Given] = field(default_factory=dict)
    kind: Literal["unit", "physical", "theory", "inherited"] = "theory"
    surmised: bool = False


@dataclass(frozen=True)
class Fit:
    """A fit and what it stands for, compared over `grid`. A figure of the error has the first argument across."""

    key: str
    place: Equation
    title: str
    fitted: Procedure | Callable[..., Given]
    reference: Procedure | Callable[..., Given]
    grid: Mapping[str, tuple[float, float]]
    tolerance: float = 0.1  # the text's own figure; where it gives none, we report an error only beyond a tenth
    claim: str = ""  # the accuracy that the text states, in words; empty if it gives no figure
    error: Literal["relative", "absolute", "of the peak"] = "relative"

    def __post_init__(self) -> None:
        if not self.claim and (self.tolerance != Fit.tolerance or self.error == "absolute"):
            raise RecordError(f"{self.key}: only the text can set a fit's tolerance, so give its `claim`")


@dataclass(frozen=True)
class Figure:
    """A number in the prose. It is judged to its own digits, or as loosely as the text's `hedge` asks."""

    key: str
    place: str
    statement: str
    printed: str
    unit: str
    compute: Callable[[], Given]
    hedge: Literal["", "about", "order"] = ""  # the text says "about", or "of the order of"


class Verdict(NamedTuple):
    holds: bool | np.bool_
    evidence: str
    size: float = 0.0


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
    predict: Callable[[Table, str], Given]
    tolerance: float = 0.0


@dataclass(frozen=True)
class Reference:
    """The text cites equation `number` as the one that defines `symbol`, or, if not `defines`, that has it."""

    key: str
    place: str
    edition: int
    number: str
    symbol: Var
    defines: bool = True


@dataclass(frozen=True)
class Effect:
    """What a finding does to a method's results on realistic links, with some arguments `held`.

    They are compared with those of `other`, or with `changed` arguments, or with what `instead` makes of the results
    and the cases; or else with those of its erratum's reading. A changed value may be a function of the link.
    """

    procedure: Procedure
    held: Mapping[str, Given] = field(default_factory=dict)
    takes: str = ""  # the arguments, where they are not the main ones
    other: Procedure | None = None
    changed: Mapping[str, Given] = field(default_factory=dict)
    instead: Callable[[Given, Given], Given] | None = None
    versus: str = ""  # the second result, in words
    premise: str = ""  # what the comparison takes for granted, and we have not shown


@dataclass(frozen=True)
class Order:
    """Where a method hands over from one formula to another, its text takes one step to be below another."""

    key: str
    place: str
    method: Procedure
    lower: str
    upper: str


@dataclass(frozen=True)
class Plot:
    """A figure that formulas determine: one argument swept, and a curve for each entry of `curves`."""

    key: str
    title: str
    procedure: Procedure
    argument: str
    span: tuple[float, float]
    curves: Mapping[str, Mapping[str, Given]]
    log_y: bool = False
    y_limits: tuple[float, float] | None = None


Check = Equivalence | Origin | Fit | Figure | Statement | Law | Reference | Order


class Claims:
    """Collects one Recommendation's claims, when its checks.py is imported."""

    def __init__(self) -> None:
        self.checks: list[Check] = []
        self.plots: list[Plot] = []
        self.effects: dict[str, Effect] = {}

    def __call__(self, *records: Check | Plot) -> None:
        self.plots += [record for record in records if isinstance(record, Plot)]
        self.checks += [record for record in records if not isinstance(record, Plot)]

    def effect(self, keys: str, procedure: Procedure, held: Mapping[str, Given] | None = None, **versus: Given) -> None:
        self.effects |= dict.fromkeys(keys.split(), Effect(procedure, held or {}, **versus))


CLAIMS: dict[Document, Claims] = defaultdict(Claims)


def claims_of(text: Recommendation) -> Claims:
    return CLAIMS[text.document]


def value(procedure: Procedure, **arguments: Given) -> Given:
    """A raw value, wherever the text's own examples take it."""
    with warnings.catch_warnings(action="ignore", category=UnusedArgumentWarning):
        return procedure.raw(out_of_range="ignore", **arguments)
