"""The equation record."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import sympy

from . import dimensions, nodes
from .errors import RecordError
from .grid import Grid
from .latex import to_latex
from .procedure import Procedure
from .records import Erratum, Provenance
from .symbols import Var


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Equation(Procedure):
    """One formula of a Recommendation, under the number that one edition gives it."""

    head: str
    text: str
    numbers: Mapping[int, tuple[str, ...]]
    sources: Mapping[int, Provenance]
    parts: Mapping[str, Any]
    fit: bool = False
    revises: "Equation | None" = None
    view_of: "tuple[Equation, int] | None" = None  # the record, and the edition that it is seen in
    _trees: dict[str, Any] = field(default_factory=dict)
    _views: dict[int, "Equation"] = field(default_factory=dict)

    @property
    def record(self) -> "Equation":
        """The one record that all editions with this formula share."""
        return self.view_of[0] if self.view_of else self

    @property
    def edition(self) -> int:
        if self.view_of:
            return self.view_of[1]
        return self.recommendation.default if self.recommendation.default in self.numbers else max(self.numbers)

    @cached_property
    def equations(self) -> tuple["Equation", ...]:
        """This record, and those that stand in its place in other editions."""
        first = self.revises or self.record
        return (first, *(e for e in self.section.equations if e.revises is first))

    @property
    def editions(self) -> tuple[int, ...]:
        return tuple(sorted(edition for record in self.equations for edition in record.numbers))

    def at(self, edition: int | None) -> "Equation":
        """The same formula, or its revision, under another edition's number."""
        edition = self.checked_edition(edition)
        record = next(e for e in self.equations if edition in e.numbers)
        if edition != record.edition and edition not in record._views:
            record._views[edition] = replace(record, view_of=(record, edition))
        return record._views.get(edition, record)

    @property
    def oldest(self) -> "Equation":
        """Under its number in the oldest edition that has it, which is the text that we hold."""
        return self.at(min(self.numbers))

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

    @property
    def provenance(self) -> Provenance:
        return self.sources[self.edition]

    @property
    def errata(self) -> list[Erratum]:
        """The slips that give this equation another reading."""
        known = self.recommendation.errata.values()
        return [e for e in known if any(e.edits(self.record, self.edition, r) for r in ("printed", "derived"))]

    def formula(self, reading: str = "intended", only: Erratum | None = None) -> str:
        """The right-hand side in the package's notation, with all errata applied or `only` one."""
        text = self.text
        if reading == "intended":
            return text
        for erratum in [only] if only else self.recommendation.errata.values():
            for old, new in erratum.edits(self.record, self.edition, reading).items():
                if old not in text:
                    raise RecordError(f"erratum {erratum.id} expects {old!r} in {self.id}, which no longer has it")
                text = text.replace(old, new)
        return text

    def tree(self, reading: str = "intended", only: Erratum | None = None) -> Any:
        """The right-hand side in SymPy, in the printed order and digits."""
        text = self.formula(reading, only)
        if text not in self._trees:
            self._trees[text] = self.section.parse(text, self.parts)
        return self._trees[text]

    @property
    def expr(self) -> Any:
        """The intended right-hand side. `.doit(integrals=False)` turns its constants into plain rationals."""
        return self.tree()

    def typeset(self, reading: str = "intended", only: Erratum | None = None) -> str:
        """LaTeX for both sides of one reading."""
        sides = (self.section.parse(self.head), self.tree(reading, only))
        joint = r" \iff " if self.output.meaning.flag else " = "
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
        parts: tuple[Any, ...] = (self, *self.limits, *self.equations)
        found = [symbol for part in parts for symbol in self._needs(part.expr)]
        return tuple(dict.fromkeys(v for v in found if v != self.output))

    def _needs(self, expr: Any) -> list[Var]:
        tree = [node for _, node in nodes.walk(expr)]
        bound = {n.limits[0][0] for n in tree if isinstance(n, sympy.Integral | sympy.Sum)}
        bound |= {n.args[1] for n in tree if isinstance(n, nodes.Root)}
        found = [node for node in tree if isinstance(node, Var)]
        for callee in (node.callee for node in tree if isinstance(node, nodes.Call)):
            records = [c for c in callee.candidates if not isinstance(c, Grid) and c is not self.record]
            found += [v for record in records[::-1] for v in record.arguments if v not in callee.parameters]
        return [v for v in found if v not in bound and not v.meaning.values and not self.section.definition(v)]
