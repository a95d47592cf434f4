"""Resolve a procedure's symbols and calls, and turn its SymPy trees into one graph."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy

from . import nodes
from .dimensions import unit_of
from .errors import DimensionError, RecordError
from .graph import Graph, Node
from .grid import Grid, look_up
from .records import Limit
from .symbols import Meaning, Var
from .translate import Translator

if TYPE_CHECKING:
    from .equation import Equation
    from .procedure import Procedure
    from .scope import Scope


class Missing(Exception):
    """A symbol has no value. `wanted` are those that its stand-in step lacked."""

    def __init__(self, symbol: Var, wanted: Sequence[Var] = ()) -> None:
        self.symbol, self.wanted = symbol, wanted


@dataclass(frozen=True)
class Setting:
    edition: int
    reading: str = "intended"
    fast: bool = True  # closed forms are allowed; golden values integrate what is written
    cautious: bool = True  # our own cautions count as limits
    overrides: Mapping["Equation", Any] = field(default_factory=dict)  # other trees for some records


class Intermediate(NamedTuple):
    name: str
    meaning: Meaning
    node: Node
    sources: list[tuple[Node | None, "Equation"]]  # the first whose condition holds gave the value
    maps: tuple[str, ...]


class Branch(NamedTuple):
    """A comparison that chooses between formulas."""

    equation: "Equation"
    expr: Any
    node: Node


@dataclass(eq=False)
class Frame:
    """The values in force while one record is lowered."""

    values: dict[Var, Node]
    scope: "Scope"
    reading: str
    parent: "Frame | None" = None
    procedure: "Procedure | None" = None  # whose steps stand in for missing values
    equation: "Equation | None" = None  # being lowered
    label: str | None = ""  # prefix of reported intermediates; None inside a sum or an integral
    pending: set[Var] = field(default_factory=set)

    def inner(self, values: dict[Var, Node], **changes: Any) -> "Frame":
        fields = {"scope": self.scope, "reading": self.reading, "equation": self.equation, "label": self.label}
        return Frame(values, parent=self, **(fields | changes))  # type: ignore[arg-type]


class Lowered(Translator):
    """A procedure as a graph: its result, its ranges and its intermediates."""

    def __init__(self, procedure: "Procedure", given: Sequence[Var], setting: Setting) -> None:
        super().__init__(Graph(), setting.fast)
        self.procedure, self.setting = procedure, setting
        self.inputs = {symbol: self.g.node("input", data=index) for index, symbol in enumerate(given)}
        self.used: set[Var] = set()
        self.intermediates: list[Intermediate] = []
        self.branches: list[Branch] = []
        self.equations: list[Equation] = []
        self._maps: list[str] = []
        self._calls: dict[Any, tuple[Node, list[str]]] = {}
        self.top = Frame({}, procedure.section, setting.reading, procedure=procedure)
        self.result = self.value(procedure.output, self.top)
        result = next(step for step in reversed(self.intermediates) if step.name == procedure.output.name)
        reported = len(self.intermediates), len(self.equations), len(self.branches)
        heeded = (limit for limit in procedure.limits if setting.cautious or not limit.caution)
        self.limits = [(limit, node) for limit in heeded if (node := self._limit(limit))]
        # What only a range needs is no step of the method.
        del self.intermediates[reported[0] :], self.equations[reported[1] :], self.branches[reported[2] :]
        self.intermediates.remove(result)
        self.intermediates.append(result)

    def _limit(self, limit: Limit) -> Node | None:
        if self.setting.edition not in (limit.editions or [self.setting.edition]):
            return None
        try:
            return self.translate(limit.expr, self.top.inner({}, scope=limit.scope, label=None))
        except Missing:  # it concerns an alternative that this call does not take
            return None

    def value(self, symbol: Any, frame: Frame) -> Node:
        """A bound value, else the caller's, else a step's, else a default."""
        if symbol in frame.values:
            return frame.values[symbol]
        if symbol.meaning.values:
            return self.g.node("table", data=tuple(map(Fraction, symbol.meaning.values)))
        if symbol in self.inputs and (frame is self.top or symbol not in self.procedure.arguments):
            self.used.add(symbol)
            return self.inputs[symbol]
        if definition := frame.scope.definition(symbol):
            return self._take_step(definition, self.top) if symbol not in self.top.values else self.top.values[symbol]
        if frame.parent and (frame.procedure is None or symbol in frame.procedure.arguments):
            try:
                return self.value(symbol, frame.parent)
            except Missing:
                if frame.procedure is None:
                    raise
        return self._derive(symbol, frame)

    def _derive(self, symbol: Var, frame: Frame) -> Node:
        assert frame.procedure
        is_argument = symbol in frame.procedure.arguments
        steps = [e for e in frame.procedure.equations if e.output == symbol and symbol not in frame.pending]
        failures: list[Missing] = []
        for step in filter(self._in_edition, steps):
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

    def _in_edition(self, record: Any) -> bool:
        """Another Recommendation's records are taken in their own default edition."""
        if isinstance(record, Grid) or record.recommendation is not self.procedure.recommendation:
            return True
        return self.setting.edition in getattr(record, "numbers", record.editions)

    def _apply(self, record: "Equation", frame: Frame, values: dict[Var, Node], name: str, **changes: Any) -> Node:
        own = record.recommendation is self.procedure.recommendation
        equation = record.at(self.setting.edition) if own else record
        inner = frame.inner(values, scope=record.section, equation=equation, **changes)
        tree = self.setting.overrides[record] if record in self.setting.overrides else equation.tree(inner.reading)
        outer_maps, self._maps = self._maps, []
        try:
            node = self.translate(tree, inner)
        finally:
            maps, self._maps = tuple(dict.fromkeys(self._maps)), outer_maps
        if equation not in self.equations:
            self.equations.append(equation)
        if name:
            self._report(frame, name, record.output.meaning, node, self._sources(equation, tree, inner), maps)
        if name != record.output.name:  # a call passes its maps on to the step that made it
            self._maps += maps
        return node

    def _apply_once(self, record: "Equation", frame: Frame, values: dict[Var, Node], name: str, **changes: Any) -> Node:
        """A call is lowered again only if something that it reads has another value."""
        home, bound = frame, dict(values)
        while home.procedure is None and home.parent:
            home, bound = home.parent, home.values | bound
        key = (record, changes.get("reading", frame.reading), home, frame.label, *map(bound.get, record.arguments))
        if key not in self._calls:
            before = len(self._maps)
            self._calls[key] = self._apply(record, frame, values, name, **changes), self._maps[before:]
        node, maps = self._calls[key]
        self._maps += maps
        return node

    def _take_step(self, step: "Equation", frame: Frame) -> Node:
        frame.values[step.output] = self._apply(step, frame, {}, step.output.name)
        return frame.values[step.output]

    def _sources(self, equation: "Equation", tree: Any, frame: Frame) -> list[tuple[Node | None, "Equation"]]:
        """A step that only chooses among equations is credited to the one chosen."""
        if not isinstance(tree, sympy.Piecewise):
            return [(None, equation)]
        sources = []
        for value, condition in tree.args:
            part = value.callee.candidates[0] if isinstance(value, nodes.Call) and value.callee.cited else None
            source = next((e for e in self.equations if e.record is part), equation)
            sources.append((None if condition is sympy.true else self.translate(condition, frame), source))
        return sources

    def _report(self, frame: Frame, name: str, meaning: Meaning, node: Node, *rest: Any) -> None:
        if frame.label is None or any(step.name == frame.label + name for step in self.intermediates):
            return
        nested = frame.label or "(" in name
        if not (nested and (node.is_const() or any(step.node is node for step in self.intermediates))):
            self.intermediates.append(Intermediate(frame.label + name, meaning, node, *rest))

    def call(self, expr: Any, frame: Frame) -> Node:
        callee = expr.callee
        values = dict(zip(callee.parameters, (self.translate(a, frame) for a in expr.args), strict=True))
        changes = {"reading": callee.reading} if callee.reading else {}
        name = "" if callee.cited or frame.label is None else str(expr).replace(" ", "")
        failure: Exception = RecordError(f"{expr} has no record in edition {self.setting.edition}")
        for record in filter(self._in_edition, callee.candidates):
            try:
                if isinstance(record, Grid):
                    self._maps.append(record.title)
                    return look_up(self.g, record, *values.values())
                if hasattr(record, "numbers"):
                    return self._apply_once(record, frame, values, name, **changes)
                label = frame.label if frame.label is None or callee.cited else f"{frame.label}{expr.func}."
                if label and any(step.name.startswith(label) for step in self.intermediates):
                    label = f"{frame.label}{name or expr.func}."
                inner = frame.inner(dict(values), scope=record.section, procedure=record, label=label, **changes)
                return self.value(record.output, inner)
            except Missing as missing:
                failure = missing
        raise failure

    def bind(self, frame: Frame | None, values: dict[Any, Node]) -> Frame:
        return (frame or self.top).inner(values, label=None)

    def noted(self, expr: Any, node: Node, frame: Frame) -> None:
        if frame.equation is None or any(leaf.op == "bound" for leaf in node.free):
            return
        if node.op == "compare":
            if node.free and all(branch.node is not node for branch in self.branches):
                self.branches.append(Branch(frame.equation, expr, node))
        elif expr is not frame.equation.tree(frame.reading) and frame.equation.record not in self.setting.overrides:
            name = f"integral_{sum('integral_' in step.name for step in self.intermediates) + 1}"
            with suppress(DimensionError):  # a derivation's steps leave units out
                meaning = Meaning(
                    name, str(unit_of(expr)), f"integral in ({frame.equation.number}) over {expr.limits[0][0]}"
                )
                self._report(frame, name, meaning, node, [(None, frame.equation)], ())
