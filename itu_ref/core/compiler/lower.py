"""Resolve a record's symbols and calls, and turn its SymPy trees into one graph.

Lowering works backwards from the result. When a formula needs a symbol, it takes the caller's value if there is one,
else it lowers the step that gives the symbol, else it takes the default. If all fail it raises `Missing`, and whoever
asked may try another way: the next step for that symbol, or the next candidate of a call. So a step that no result
needs is never compiled, and an argument can replace any part of a method.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

import sympy

from ..errors import DimensionError, RecordError
from ..notation import nodes
from ..notation.dimensions import unit_of
from ..notation.names import Names
from ..notation.symbols import Meaning, Var
from ..notation.types import Expr
from ..records import EquationRecord, Grid, Limit, Record
from ..records.method import edition_of, in_edition
from ..records.revision import PUBLISHED, Revision, revision_of
from .graph import Graph, Node
from .primitives.maps import look_up
from .translate import Translator

T = TypeVar("T")


class Missing(Exception):
    """A symbol has no value. `wanted` are those that its stand-in step lacked."""

    def __init__(self, symbol: Var, wanted: Sequence[Var] = ()) -> None:
        self.symbol, self.wanted = symbol, wanted


@dataclass(frozen=True)
class Setting:
    edition: int
    reading: str = "intended"
    fast: bool = True  # closed forms are allowed; golden values integrate what is written
    readable: bool = False  # the graph is for people
    cautious: bool = True  # our own cautions count as limits
    partial: bool = False  # a branch of an `on_demand` equation may lack its arguments
    revision: Revision = PUBLISHED  # guesses, laid over the revision that the record itself carries

    def with_trees(self, trees: Mapping[EquationRecord, Expr]) -> "Setting":
        """This setting, with other right-hand sides for some records."""
        return replace(self, revision=self.revision.with_trees(trees))


class Intermediate(NamedTuple):
    name: str
    meaning: Meaning
    node: Node
    sources: list[tuple[Node | None, EquationRecord]]  # the first whose condition holds gave the value
    maps: tuple[str, ...]


class Branch(NamedTuple):
    """A comparison that chooses between formulas."""

    equation: EquationRecord
    expr: Expr
    node: Node


class Program(NamedTuple):
    """A record as a graph."""

    inputs: dict[Var, Node]
    result: Node
    limits: list[tuple[Limit, Node]]  # true inside each
    intermediates: list[Intermediate]  # in the order computed, with the result last
    equations: list[EquationRecord]
    branches: list[Branch]
    values: dict[Var, Node]  # of the record's own steps
    served: Node  # true where no branch that is taken lacks its arguments
    labels: dict[Node, EquationRecord]  # the equation that gave a node, inside sums and integrals too
    graph: Graph


@dataclass(eq=False)
class Frame:
    """The values in force while one record is lowered."""

    values: dict[Var, Node]
    names: Names[EquationRecord]
    reading: str
    parent: "Frame | None" = None
    owner: Record | None = None  # whose steps stand in for missing values
    equation: EquationRecord | None = None  # being lowered
    label: str | None = ""  # prefix of reported intermediates; None inside a sum or an integral
    pending: set[Var] = field(default_factory=set)

    def inner(self, values: dict[Var, Node], **changes: Any) -> "Frame":
        fields = {"names": self.names, "reading": self.reading, "equation": self.equation, "label": self.label}
        return Frame(values, parent=self, **(fields | changes))  # type: ignore[arg-type]


class _Lowering(Translator[Frame]):
    def __init__(self, record: Record, given: Sequence[Var], setting: Setting) -> None:
        super().__init__(Graph(setting.readable), setting.fast)
        self.record, self.setting = record, setting
        self.revision = revision_of(record)
        self.guesses = {equation.published: tree for equation, tree in setting.revision.trees.items()}
        self.inputs = {symbol: self.g.node("input", data=index) for index, symbol in enumerate(given)}
        self.intermediates: list[Intermediate] = []
        self.branches: list[Branch] = []
        self.equations: list[EquationRecord] = []
        self.served = self.g.one
        self.labels: dict[Node, EquationRecord] = {}
        self._maps: list[str] = []
        self._calls: dict[tuple[object, ...], tuple[Node, list[str]]] = {}
        self.top = Frame({}, record.section.names, setting.reading, owner=record)

    def program(self) -> Program:
        result = self.value(self.record.output, self.top)
        # Taken now, for what only a range needs is no step of the method.
        last = next(step for step in reversed(self.intermediates) if step.name == self.record.output.name)
        steps = [*(step for step in self.intermediates if step is not last), last]
        equations, branches = list(self.equations), list(self.branches)
        heeded = (limit for limit in self.record.limits if self.setting.cautious or not limit.caution)
        limits = [(limit, node) for limit in heeded if (node := self._limit(limit))]
        return Program(
            self.inputs, result, limits, steps, equations, branches, self.top.values, self.served, self.labels, self.g
        )

    def _limit(self, limit: Limit) -> Node | None:
        if self.setting.edition not in (limit.editions or [self.setting.edition]):
            return None
        try:
            return self.translate(limit.expr, self.top.inner({}, names=limit.names, label=None))
        except Missing:  # it concerns an alternative that this call does not take
            return None

    def value(self, symbol: Var, frame: Frame) -> Node:
        """A bound value, else the caller's, else a step's, else a default."""
        if symbol in frame.values:
            return frame.values[symbol]
        if symbol.meaning.values:
            cells = self.revision.columns.get(symbol, symbol.meaning.values)
            return self.g.node("table", data=tuple(map(Fraction, cells)))
        if symbol in self.inputs and (frame is self.top or symbol not in self.record.arguments):
            return self.inputs[symbol]
        if definition := frame.names.definition(symbol):
            return self._take_step(definition, self.top) if symbol not in self.top.values else self.top.values[symbol]
        if frame.parent and (frame.owner is None or symbol in frame.owner.arguments):
            try:
                return self.value(symbol, frame.parent)
            except Missing as lack:
                if frame.owner is None:
                    raise
                try:
                    return self._derive(symbol, frame)
                except Missing as own:  # the caller knows better what it lacked for this symbol
                    raise (lack if own.symbol == symbol else own) from None
        return self._derive(symbol, frame)

    def _derive(self, symbol: Var, frame: Frame) -> Node:
        """By the first step that gives the symbol and lacks nothing, or else by its default."""
        assert frame.owner
        is_argument = symbol in frame.owner.arguments
        stand_ins = [e for names in frame.owner.section.names.chain() for e in names.stand_ins] + self.revision.added
        steps = [e for e in (*frame.owner.equations, *stand_ins) if e.output == symbol and symbol not in frame.pending]
        failures: list[Missing] = []
        for step in self._in_edition(steps):
            frame.pending.add(symbol)
            try:
                return self._take_step(step, frame)
            except Missing as failure:
                failures.append(failure)
            finally:
                frame.pending.discard(symbol)
        if failures and not is_argument:
            raise failures[-1]
        meaning = symbol.meaning
        if meaning.default is not None:
            return self.g.const(
                meaning.choices.index(meaning.default) if meaning.choices else Fraction(meaning.default)
            )
        raise Missing(symbol, [failure.symbol for failure in failures])

    def _in_edition(self, sources: Iterable[T]) -> list[T]:
        serving = (source for source in sources if in_edition(source, self.record, self.setting.edition))
        return [self.revision.record(source) for source in serving]

    def _apply(self, record: EquationRecord, frame: Frame, values: dict[Var, Node], name: str, **changes: Any) -> Node:
        record = self.revision.record(record)
        edition = edition_of(record, self.record, self.setting.edition)
        equation = record if edition is None else record.at(edition)
        inner = frame.inner(values, names=record.section.names, equation=equation, **changes)
        tree = self.guesses.get(record.published, equation.tree(inner.reading))
        outer_maps, self._maps = self._maps, []
        try:
            if self.setting.partial and record.on_demand:
                node = self._at_hand(tree, inner)
            else:
                node = self.translate(tree, inner)
        finally:
            maps, self._maps = tuple(dict.fromkeys(self._maps)), outer_maps
        self.labels.setdefault(node, equation)
        if equation not in self.equations:
            self.equations.append(equation)
        if name:
            self._report(frame, name, record.output.meaning, node, self._sources(equation, tree, inner), maps)
        if name != record.output.name:  # a call passes its maps on to the step that made it
            self._maps += maps
        return node

    def _at_hand(self, cases: Expr, frame: Frame) -> Node:
        """The branches whose arguments were given. `served` learns where another would be taken."""
        g = self.g
        lacks = []
        result, served = g.node("name", data="nan"), g.zero
        for value, condition in reversed(cases.args):
            try:
                then, has = self.translate(value, frame), g.one
            except Missing as missing:
                then, has = g.node("name", data="nan"), g.zero
                lacks.append(missing)
            if condition is sympy.true:
                result, served = then, has
            else:
                holds = self.translate(condition, frame)
                result, served = g.select(holds, then, result), g.select(holds, has, served)
        if served is g.zero:
            raise lacks[0]
        self.served = g.mul(self.served, served)
        return result

    def _apply_once(
        self, record: EquationRecord, frame: Frame, values: dict[Var, Node], name: str, **changes: Any
    ) -> Node:
        """A call is lowered again only if something that it reads has another value."""
        home, bound = frame, dict(values)
        while home.owner is None and home.parent:
            home, bound = home.parent, home.values | bound
        key = (record, changes.get("reading", frame.reading), home, frame.label, *map(bound.get, record.arguments))
        if key not in self._calls:
            before = len(self._maps)
            self._calls[key] = self._apply(record, frame, values, name, **changes), self._maps[before:]
        node, maps = self._calls[key]
        self._maps += maps
        return node

    def _take_step(self, step: EquationRecord, frame: Frame) -> Node:
        frame.values[step.output] = self._apply(step, frame, {}, step.output.name)
        return frame.values[step.output]

    def _sources(self, equation: EquationRecord, tree: Expr, frame: Frame) -> list[tuple[Node | None, EquationRecord]]:
        """A step that only chooses among equations is credited to the one chosen."""
        if not isinstance(tree, sympy.Piecewise):
            return [(None, equation)]
        sources = []
        for value, condition in tree.args:
            part = value.callee.candidates[0] if isinstance(value, nodes.Call) and value.callee.cited else None
            source = next((e for e in self.equations if e.shared.published is part), equation)
            sources.append((None if condition is sympy.true else self.translate(condition, frame), source))
        return sources

    def _report(self, frame: Frame, name: str, meaning: Meaning, node: Node, *rest: Any) -> None:
        """Add to what `.steps` shows. A step of a called method is left out if it is a constant or a repeat."""
        if frame.label is None or any(step.name == frame.label + name for step in self.intermediates):
            return
        nested = frame.label or "(" in name
        if not (nested and (node.is_const() or any(step.node is node for step in self.intermediates))):
            self.intermediates.append(Intermediate(frame.label + name, meaning, node, *rest))

    def call(self, expr: Expr, frame: Frame) -> Node:
        callee = expr.callee
        values = dict(zip(callee.parameters, (self.translate(a, frame) for a in expr.args), strict=True))
        changes = {"reading": callee.reading} if callee.reading else {}
        name = "" if callee.cited or frame.label is None else str(expr).replace(" ", "")
        failure: Missing | None = None
        for record in self._in_edition(callee.candidates):
            try:
                if isinstance(record, Grid):
                    self._maps.append(record.title)
                    return look_up(self.g, record, *values.values())
                if isinstance(record, EquationRecord):
                    return self._apply_once(record, frame, values, name, **changes)
                assert isinstance(record, Record)
                label = frame.label if frame.label is None or callee.cited else f"{frame.label}{expr.func}."
                if label and any(step.name.startswith(label) for step in self.intermediates):
                    label = f"{frame.label}{name or expr.func}."
                inner = frame.inner(dict(values), names=record.section.names, owner=record, label=label, **changes)
                return self.value(record.output, inner)
            except Missing as missing:
                ours = self.record.arguments  # what the caller could give makes the better message
                if not (failure and failure.symbol in ours) or missing.symbol in ours:
                    failure = missing
        raise failure or RecordError(f"{expr} has no record in edition {self.setting.edition}")

    def bind(self, frame: Frame | None, values: dict[Var, Node]) -> Frame:
        return (frame or self.top).inner(values, label=None)

    def noted(self, expr: Expr, node: Node, frame: Frame) -> None:
        if frame.equation is None or any(leaf.op == "bound" for leaf in node.free):
            return
        is_edited = frame.equation.shared.published in self.guesses
        if node.op == "compare":
            if node.free and all(branch.node is not node for branch in self.branches):
                self.branches.append(Branch(frame.equation, expr, node))
        elif expr is not frame.equation.tree(frame.reading) and not is_edited:
            name = f"integral_{sum('integral_' in step.name for step in self.intermediates) + 1}"
            with suppress(DimensionError):  # a derivation's steps leave units out
                meaning = Meaning(
                    name, str(unit_of(expr)), f"integral in ({frame.equation.number}) over {expr.limits[0][0]}"
                )
                self._report(frame, name, meaning, node, [(None, frame.equation)], ())


def lower(record: Record, given: Sequence[Var], setting: Setting) -> Program:
    """The graph for a call that gives these arguments. It raises Missing if they do not suffice."""
    return _Lowering(record, given, setting).program()
