"""The equation record, and what it shares with a method.

One formula is one record, however many editions print it. Three kinds of relative stand beside it. A *view* is the same
record under another edition's number (`at`, `shared`). A later edition that changes the formula has a record of its
own, which `revises` the first. A *twin* is the record as a draft has it (`twin_of`, `published`; see revision.py).
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol, Self, TypeAlias, TypeVar, cast

import sympy

from ..errors import InputError, RecordError, shorten
from ..notation import dimensions, nodes
from ..notation.latex import to_latex
from ..notation.names import Names
from ..notation.naming import is_misspelt, letters
from ..notation.symbols import Meaning, Scale, Var
from ..notation.types import Expr
from .document import Document, Erratum, Provenance

Clause: TypeAlias = str | Mapping[int, str]  # the same in all editions, or given for each
R = TypeVar("R")
_COMPOUND = (sympy.Function, sympy.Integral, sympy.Sum, Scale)
_FAMILIAR = (sympy.Abs, nodes.lesser)


class Reviser(Protocol):
    """What a record needs of the revision that made it. See revision.py."""

    @property
    def added(self) -> list["EquationRecord"]: ...

    def record(self, source: R) -> R: ...


@dataclass(frozen=True, eq=False)
class Topic:
    """Where records stand in their Recommendation, and the names that they use."""

    recommendation: Document
    key: str
    title: str
    clause: Clause
    editions: tuple[int, ...]
    names: Names["EquationRecord"]
    cited: tuple[int, ...] = ()  # the editions under whose numbers findings and pages name a record, by preference

    @property
    def home(self) -> int:
        """The edition under which its page and its checks stand."""
        return next((edition for edition in self.cited if edition in self.editions), self.editions[0])


@dataclass(frozen=True, eq=False)
class Limit:
    """A condition on arguments or intermediates: the range that the text states, or, if `hard`, what is possible."""

    names: Names["EquationRecord"]
    text: str
    clause: Clause
    note: str = ""
    hard: bool = False
    editions: tuple[int, ...] | None = None
    caution: bool = False  # ours, and inside the text's range: it warns, but vectors go beyond it

    @cached_property
    def expr(self) -> Expr:
        return self.names.parse(self.text)

    @property
    def is_plain(self) -> bool:
        """Whether the condition can be read without the records: it is short, with no calls or indices."""
        if len(self.text) >= 65:
            return False
        functions = (node for _, node in nodes.walk(self.expr) if isinstance(node, _COMPOUND))
        return all(isinstance(node, _FAMILIAR) for node in functions)

    @property
    def wording(self) -> str:
        """The condition with its units written as people write them."""
        return re.sub(r"(?<=\d)\[(.*?)\]", r" \1", self.text).replace("percent", "%")


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Record(ABC):
    """An equation or a method."""

    section: Topic
    title: str
    output: Var
    limits: tuple[Limit, ...]
    note: str = ""
    clause: Clause = ""  # where it is not that of its section
    revision: Reviser | None = None  # for a twin, the revision that made it
    twin_of: "Record | None" = None

    @abstractmethod
    def label(self, edition: int | None) -> str: ...
    @property
    @abstractmethod
    def id(self) -> str: ...
    @property
    @abstractmethod
    def edition(self) -> int: ...
    @property
    @abstractmethod
    def editions(self) -> tuple[int, ...]: ...
    @property
    @abstractmethod
    def equations(self) -> tuple["EquationRecord", ...]: ...
    @property
    @abstractmethod
    def arguments(self) -> tuple[Var, ...]: ...

    @property
    def recommendation(self) -> Document:
        return self.section.recommendation

    @property
    def published(self) -> Self:
        """This record without any revision."""
        return cast(Self, self.twin_of or self)

    def revised(self, source: R) -> R:
        """A step or a callee, as this record's revision has it."""
        return self.revision.record(source) if self.revision else source

    @cached_property
    def inputs(self) -> Mapping[str, Var]:
        """The symbol behind each keyword argument."""
        return {symbol.meaning.argument: symbol for symbol in self.arguments}

    @cached_property
    def meanings(self) -> Mapping[str, Meaning]:
        return {name: symbol.meaning for name, symbol in self.inputs.items()}

    def citation(self, edition: int | None = None, clause: Clause = "") -> str:
        edition, clause = self.checked_edition(edition), clause or self.clause or self.section.clause
        place = clause if isinstance(clause, str) else clause.get(edition, clause[max(clause)])
        return f"{self.recommendation.name}-{edition} {place}".strip()

    def origin_of(self, limit: Limit, edition: int | None) -> str:
        return "a limit of ours" if limit.caution else self.citation(edition, limit.clause)

    def checked_edition(self, edition: int | None) -> int:
        if edition is None:
            return self.edition
        if isinstance(edition, bool) or edition not in self.editions:
            known = " or ".join(map(str, self.editions))
            raise InputError(f"edition = {shorten(edition)}: {self.id} is in edition {known}.")
        return int(edition)

    def argument(self, name: str) -> Var:
        if name not in self.inputs:
            raise InputError(f"{self.id} has no argument {shorten(name)}. {self._offer(name)}")
        return self.inputs[name]

    def meaning_of(self, name: str) -> Meaning:
        return self.argument(name).meaning

    def _offer(self, name: str) -> str:
        """Only another name for an argument, or a slip in typing one, is offered: what looks alike may not be."""
        for argument, symbol in self.inputs.items():
            if letters(name) == symbol.meaning.naming.complement:
                return f"Give {argument}, which is 100 % less the {symbol.meaning.naming.complement}."
        meant = [n for n, v in self.inputs.items() if v.meaning.naming.answers_to(name)]
        meant = meant or [argument for argument in self.inputs if is_misspelt(name, argument)]
        offers = " or ".join(f"{n} ({self.inputs[n].meaning.description})" for n in meant)
        return f"Did you mean {offers}?" if meant else f"Its arguments are: {', '.join(self.inputs) or 'none'}."


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class EquationRecord(Record):
    """One formula of a Recommendation, under the number that one edition gives it."""

    head: str
    text: str
    numbers: Mapping[int, tuple[str, ...]]
    sources: Mapping[int, Provenance]
    parts: Mapping[str, type[nodes.Call]]
    fit: bool = False
    is_approximate: bool = False  # it is printed with ≈
    draft: str = ""  # the file that its formula comes from, if not the published text
    draft_names: Names["EquationRecord"] | None = None  # its section's names, with the draft's new symbols
    on_demand: bool = False  # its branches need their arguments only if some element takes them
    revises: "EquationRecord | None" = None
    revisions: list["EquationRecord"] = field(default_factory=list)
    view_of: "tuple[EquationRecord, int] | None" = None  # the record, and the edition that it is seen in
    _trees: dict[str, Expr] = field(default_factory=dict)
    _views: dict[int, "EquationRecord"] = field(default_factory=dict)

    @property
    def shared(self) -> "EquationRecord":
        """The one record that all editions with this formula share."""
        return self.view_of[0] if self.view_of else self

    @property
    def names(self) -> Names["EquationRecord"]:
        """The symbols and functions that its formula can use."""
        return self.draft_names or self.section.names

    @property
    def edition(self) -> int:
        if self.view_of:
            return self.view_of[1]
        return self.recommendation.default if self.recommendation.default in self.numbers else max(self.numbers)

    @cached_property
    def equations(self) -> tuple["EquationRecord", ...]:
        """This record, and those that stand in its place in other editions."""
        first = self.revises or self.shared.published
        return tuple(self.revised(record) for record in (first, *first.revisions))

    @property
    def editions(self) -> tuple[int, ...]:
        return tuple(sorted(edition for record in self.equations for edition in record.numbers))

    def at(self, edition: int | None) -> "EquationRecord":
        """The same formula, or its revision, under another edition's number."""
        edition = self.checked_edition(edition)
        record = next(e for e in self.equations if edition in e.numbers)
        if edition != record.edition and edition not in record._views:
            published = record.twin_of and record.published.at(edition)
            record._views.setdefault(edition, replace(record, view_of=(record, edition), twin_of=published))
        return record._views.get(edition, record)

    @property
    def oldest(self) -> "EquationRecord":
        """Under the number by which findings, errata and pages name it.

        That is its number in the oldest edition whose text we hold, unless the Recommendation pins other editions,
        so that a text added later moves no released id.
        """
        pinned = [edition for edition in self.section.cited if edition in self.numbers]
        if pinned:
            return self.at(pinned[0])
        held = [edition for edition in self.numbers if self.recommendation.editions[edition].grade == "text"]
        return self.at(min(held or self.numbers))

    @property
    def number(self) -> str:
        return self.numbers[self.edition][0]

    @property
    def is_numbered(self) -> bool:
        """Whether the text gives it this number; other formulas have names of ours."""
        return self.number[0].isdigit() and "_" not in self.number

    @property
    def id(self) -> str:
        return f"{self.recommendation.name}-{self.edition}:{self.number}"

    def label(self, edition: int | None) -> str:
        return f"by ({self.at(edition).number if edition in self.numbers else self.number})"

    @property
    def provenance(self) -> Provenance:
        return self.sources[self.edition]

    @property
    def errata(self) -> list[Erratum]:
        """The slips that give this equation another reading."""
        known = () if self.draft else self.recommendation.errata.values()
        return [e for e in known if any(e.edits(self.oldest.id, self.edition, r) for r in ("printed", "derived"))]

    def formula(self, reading: str = "intended", only: Erratum | None = None) -> str:
        """The right-hand side in the package's notation, with all errata applied or `only` one."""
        text = self.text
        if reading == "intended" or self.draft:
            return text
        for erratum in [only] if only else self.recommendation.errata.values():
            for old, new in erratum.edits(self.oldest.id, self.edition, reading).items():
                if old not in text:
                    raise RecordError(f"erratum {erratum.id} expects {old!r} in {self.id}, which no longer has it")
                text = text.replace(old, new)
        return text

    def tree(self, reading: str = "intended", only: Erratum | None = None) -> Expr:
        """The right-hand side in SymPy, in the printed order and digits."""
        text = self.formula(reading, only)
        if text not in self._trees:
            self._trees[text] = self.names.parse(text, self.parts)
        return self._trees[text]

    @property
    def expr(self) -> Expr:
        """The intended right-hand side. `.doit(integrals=False)` turns its constants into plain rationals."""
        return self.tree()

    def typeset(self, reading: str = "intended", only: Erratum | None = None) -> str:
        """LaTeX for both sides of one reading."""
        sides = (self.names.parse(self.head), self.tree(reading, only))
        joint = r" \approx " if self.is_approximate else " = "
        if self.output.meaning.flag:
            joint = r" \iff "
        return joint.join(to_latex(side, self.edition) for side in sides)

    @property
    def latex(self) -> str:
        return self.typeset()

    def check_dimensions(self, reading: str = "intended") -> str:
        """Return the dimension class, or raise DimensionError."""
        return dimensions.check(self.output, self.tree(reading), self.fit)

    @cached_property
    def arguments(self) -> tuple[Var, ...]:
        """Its symbols in reading order, then those of the records that it calls, and of its revisions."""
        trees = [self.expr, *(limit.expr for limit in self.limits), *(other.expr for other in self.equations)]
        found = [symbol for tree in trees for symbol in self._needs(tree)]
        return tuple(dict.fromkeys(v for v in found if v != self.output))

    def own_symbols(self) -> list[Var]:
        """The symbols that its own formula needs a value for, without those of the records that it calls."""
        return self._needs(self.expr, through_calls=False)

    def _needs(self, expr: Expr, through_calls: bool = True) -> list[Var]:
        tree = [node for _, node in nodes.walk(expr)]
        bound = {n.limits[0][0] for n in tree if isinstance(n, sympy.Integral | sympy.Sum)}
        bound |= {n.args[1] for n in tree if isinstance(n, nodes.Root)}
        found = [node for node in tree if isinstance(node, Var)]
        for callee in (node.callee for node in tree if isinstance(node, nodes.Call) and through_calls):
            records = [c for c in map(self.revised, callee.candidates) if c is not self.shared]
            found += [v for record in records[::-1] for v in record.arguments if v not in callee.parameters]
        if self.revision and through_calls:  # a draft's new steps stand in for their symbols
            steps = [self.revised(step) for step in self.revision.added if step.output in tree]
            found += [v for step in steps for v in step.arguments]
        return [v for v in found if v not in bound and not v.meaning.values and not self.section.names.definition(v)]
