"""Work a method's steps out on some cases, while any of them is given another value or another formula.

The steps are found by working one case out, by the same rules as the compiler. A `Run` only finds and screens
guesses: the reference is always the plan's, and the diagnosis checks the one against the other before it starts.
"""

import ast
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ..core.compiler.graph import Graph
from ..core.compiler.primitives.maps import look_up
from ..core.errors import InputError, RecordError
from ..core.notation.names import Names
from ..core.notation.nodes import Callee
from ..core.notation.symbols import Meaning, Var
from ..core.records import EquationRecord, Grid, Record
from ..core.records.revision import PUBLISHED, Revision
from ..core.runtime.blocks import Runner
from ..core.runtime.plan import Plan
from .arithmetic import Arithmetic, Unworkable
from .steps import FREE, Formula, Passed, Scope, Step, Worksheet, integrals_in, key_of

FAULTS = (Unworkable, RecordError, InputError, ArithmeticError, ValueError, TypeError, LookupError, RecursionError)
_BISECTIONS = 60
_DECAYS = 80  # an integral to infinity ends this many e-folding lengths out


class Run:
    """A worksheet on some cases. `pins` hold steps at given values, and `guess` replaces equations.

    Values have the cases on their last axis. A pin may have one more axis before it, to try many at once. Where a
    pin is NaN, the step has its own value.
    """

    def __init__(
        self, sheet: Worksheet, arguments: Mapping[Var, Any], pins: Mapping[Step, Any] | None = None,
        guess: Revision = PUBLISHED, free: Any = None,
    ) -> None:  # fmt: skip
        self.sheet, self.arguments, self.free = sheet, arguments, free
        self.pins, self.guess = dict(pins or {}), guess
        self._computed: dict[Step, Any] = {}
        self._pinned: dict[Step, Any] = {}
        self._pending: set[Step] = set()

    def varied(self, pins: Mapping[Step, Any] | None = None, guess: Revision | None = None, free: Any = None) -> "Run":
        """This run with more changes. What they cannot reach is not worked out again."""
        guess = Revision(changed={**self.guess.changed, **guess.changed}) if guess else self.guess
        run = Run(self.sheet, self.arguments, {**self.pins, **(pins or {})}, guess, free)
        edited = {step for key in guess.changed for step in self.sheet.users(key)}
        changed = edited.union(pins or ())
        run._computed = {
            step: value
            for step, value in self._computed.items()
            if step not in edited and step.inputs and changed.isdisjoint(step.upstream)
        }
        return run

    def on(self, rows: Any) -> "Run":
        """The same run on some of its cases."""
        arguments = {v: x if v.meaning.axis or not np.ndim(x) else x[rows] for v, x in self.arguments.items()}
        pins = {step: values[..., rows] if np.ndim(values) else values for step, values in self.pins.items()}
        return Run(self.sheet, arguments, pins, self.guess)

    def whole_formula(self, equation: EquationRecord, reading: str = "") -> Formula:
        if guessed := self.guess.changed.get(key_of(equation)):
            return Formula(guessed, " ".join(guessed.text.split()))
        return self.sheet.formula(equation, reading)

    def formula(self, step: Step) -> Formula:
        assert step.equation
        whole = self.whole_formula(step.equation, step.scope.reading)
        if step.integral is None:
            return whole
        integrals = integrals_in(whole.text)  # a guess may have lost one, and nothing then reads its step
        return whole._replace(text=integrals[step.integral] if step.integral < len(integrals) else "nan")

    def value(self, step: Step) -> Any:
        if step in self.pins:
            if step not in self._pinned:
                gaps = np.isnan(pin := self.pins[step])
                self._pinned[step] = np.where(gaps, self.computed(step), pin) if gaps.any() else pin
            return self._pinned[step]
        found = self.computed(step)
        if self.sheet.reading_now and step not in self.sheet.reading_now[-1].inputs:
            self.sheet.reading_now[-1].inputs.append(step)
        return found

    @property
    def result(self) -> Any:
        return self.value(self.sheet.result)

    def computed(self, step: Step) -> Any:
        """What the step's own formula gives, whether or not the step is pinned."""
        if step not in self._computed:
            self._computed[step] = self._equation(step) if step.equation else self._argument(step.symbol)
            if self.sheet.reading_now is not None and step not in self.sheet.steps:
                self.sheet.steps.append(step)
        return self._computed[step]

    def evaluated(self, formula: Formula, scope: Scope, seen: dict[str, Any] | None = None) -> Any:
        """Any formula, on the values in a scope. `seen` gathers the value of each part."""
        return _InScope(self, formula, scope, seen).result()

    def parts(self, step: Step) -> dict[str, Any]:
        """The value of each part of a step's formula, by its text."""
        seen: dict[str, Any] = {}
        self.evaluated(self.formula(step), step.scope, seen)
        return seen

    def _argument(self, symbol: Var) -> Any:
        meaning = symbol.meaning
        if symbol in self.arguments:
            return self.arguments[symbol]
        assert meaning.default is not None
        return np.float64(meaning.choices.index(meaning.default) if meaning.choices else meaning.default)

    def _equation(self, step: Step) -> Any:
        if step in self._pending:
            raise Unworkable(f"{step.name} would depend on itself")
        under_way = self.sheet.reading_now
        self._pending.add(step)
        if under_way is not None:
            under_way.append(step)
        try:
            return self.evaluated(self.formula(step), step.scope)
        finally:
            self._pending.discard(step)
            if under_way is not None:
                under_way.pop()

    def symbol(self, symbol: Var, scope: Scope, formula: Formula) -> Any:
        if symbol.meaning.values:
            return _table(self.sheet.revision.columns.get(symbol, symbol.meaning.values))
        definition = formula.record.names.definition(symbol) if formula.record else None
        if definition and not self._is_bound(symbol, scope) and symbol not in self.sheet.plan.given:
            return self.value(self._step(definition, self.sheet.top))
        return self._found(symbol, scope)

    def _is_bound(self, symbol: Var, scope: Scope | None) -> bool:
        return scope is not None and (symbol in scope.bound or self._is_bound(symbol, scope.parent))

    def _found(self, symbol: Var, scope: Scope) -> Any:
        """A bound value, else the caller's, else a step's, else a default."""
        if symbol in scope.bound:
            passed = scope.bound[symbol]
            if isinstance(passed, Passed):
                return _InScope(self, passed.formula, passed.scope).value(passed.node)
            return passed
        if scope.parent and scope.owner is None:
            return self._found(symbol, scope.parent)
        if scope.parent and scope.owner and symbol in scope.owner.arguments and symbol not in scope.steps:
            try:
                return self._found(symbol, scope.parent)
            except Unworkable:
                pass
        return self.value(self.step_for(symbol, scope))

    def step_for(self, symbol: Var, scope: Scope) -> Step:
        """The step that gives a symbol: the first of the owner's whose own inputs are at hand."""
        sheet = self.sheet
        if symbol in scope.steps:
            return scope.steps[symbol]
        if symbol in sheet.plan.given:
            return sheet.top.steps.setdefault(symbol, Step(symbol, None, sheet.top))
        assert scope.owner
        stand_ins = (e for names in scope.owner.section.names.chain() for e in names.stand_ins)
        for record in sheet.serving(
            e for e in (*scope.owner.equations, *stand_ins, *sheet.revision.added) if e.output == symbol
        ):
            try:
                self.computed(step := self._step(record, scope))
            except Unworkable:
                continue
            return scope.steps.setdefault(symbol, step)
        if symbol.meaning.default is None:
            raise Unworkable(f"{symbol.name} is not at hand")
        return scope.steps.setdefault(symbol, Step(symbol, None, scope))

    def _step(self, record: EquationRecord, scope: Scope) -> Step:
        if record not in scope.steps:
            scope.steps[record] = Step(record.output, self.sheet.in_edition(record), scope)
        return scope.steps[record]

    def called(self, callee: Callee, passed: list[Passed], scope: Scope, label: str) -> Any:
        """The first of a function's records whose inputs are at hand."""
        key = (callee, label)
        inner = scope.steps.get(key)
        if inner is None:
            bound: dict[Var, Any] = dict(zip(callee.parameters, passed, strict=True))
            if scope.depth:  # worked out at once, for the scope does not outlive this run
                bound = {v: _InScope(self, p.formula, scope).value(p.node) for v, p in bound.items()}
            known = self.sheet.callees.get(callee)
            for record in [known] if known else self.sheet.serving(callee.candidates):
                if isinstance(record, Grid):
                    return _on_map(record, [_InScope(self, p.formula, scope).value(p.node) for p in passed])
                try:
                    inner = self._entered(
                        record, Scope(scope, callee.reading or scope.reading, bound, None, scope.depth)
                    )
                except Unworkable:
                    continue
                inner.is_branch = callee.cited and not passed
                self.sheet.callees[callee], scope.steps[key] = record, inner
                break
            else:
                raise Unworkable(f"{label} is not at hand")
        return self.value(inner)

    def _entered(self, record: Record, scope: Scope) -> Step:
        if isinstance(record, EquationRecord):
            step = self._step(record, scope)
        else:
            scope.owner = record
            step = self.step_for(record.output, scope)
        self.computed(step)
        return step


@cache
def _table(cells: tuple[str, ...]) -> Any:
    return np.array([float(cell) for cell in cells])


@cache
def _map_reader(grid: Grid, count: int) -> tuple[Runner, Any]:
    graph = Graph()
    inputs = {Var(f"x{at}", Meaning(f"x{at}", "1", "")): graph.node("input", data=at) for at in range(count)}
    return Runner(inputs), look_up(graph, grid, *inputs.values())


def _on_map(grid: Grid, position: list[Any]) -> Any:
    runner, node = _map_reader(grid, len(position))
    arrays = np.broadcast_arrays(*map(np.nan_to_num, position))
    found = np.empty(arrays[0].shape)
    for place, (values,) in runner.blocks([node], dict(zip(runner.inputs, arrays, strict=True)), found.shape):
        place(found)[...] = values
    return found


@cache
def _quadrature() -> tuple[Any, Any]:
    """Nodes and weights on (0, 1). Panels crowd towards 0, where profiles are steep and powers are singular."""
    edges = np.concatenate([[0], 5.0 ** np.arange(-10, -1), [0.1, 0.2, 0.35, 0.5, 0.75, 1]])
    nodes, weights = np.polynomial.legendre.leggauss(12)
    widths = np.diff(edges)[:, None]
    return (edges[:-1, None] + widths * (nodes + 1) / 2).ravel(), (widths * weights / 2).ravel()


class _InScope(Arithmetic):
    def __init__(self, run: Run, formula: Formula, scope: Scope, seen: dict[str, Any] | None = None) -> None:
        super().__init__(formula.text, seen)
        self.run, self.formula, self.scope = run, formula, scope

    def name(self, name: str) -> Any:
        record = self.formula.record
        if name == FREE:
            return self.run.free
        if record is None:
            return self.run.value(self.run.sheet.named(name))
        if name in record.parts:
            return self.run.called(record.parts[name].callee, [], self.scope, name)
        return self.run.symbol(self._symbol(name), self.scope, self.formula)

    def _symbol(self, name: str) -> Var:
        assert self.formula.record
        return _symbol(self.formula.record.names, name)

    def option(self, name: str, choice: str) -> Any:
        return self._symbol(name).meaning.choices.index(choice)

    def call(self, name: str, node: ast.Call) -> Any:
        if name == "integral" and (step := self._as_step(node)):
            return self.run.value(step)
        if name in ("integral", "sum", "root", "diff"):
            return getattr(self, f"_{name}")(*node.args)
        if name == "impulses":
            for argument in node.args:  # if the layers were not given, another form of the profile serves
                self.value(argument)
            raise NotImplementedError("thin layers")
        if self.formula.record is None:
            raise Unworkable(f"{name} is not a known function")
        passed = [Passed(self.formula, argument, self.scope) for argument in node.args]
        callee = self.formula.record.names.function(name).callee
        return self.run.called(callee, passed, self.scope, self.source(node))

    def _as_step(self, node: ast.Call) -> Step | None:
        """Code holds an integral in a variable of its own, so within a longer formula it is a step of its own."""
        record = self.formula.record
        if self.scope.depth or record is None or self.source(node) == self.text:
            return None
        position = self.text.count("integral(", 0, node.col_offset)
        key = (record.id, position)
        if key not in self.scope.steps and self.run.sheet.reading_now is not None:
            symbol = Var("integral", Meaning("integral", "1", f"integral in {record.id}"))
            self.scope.steps[key] = Step(symbol, record, self.scope, integral=position)
        return self.scope.steps.get(key)

    def _at(self, body: ast.expr, variable: ast.expr, values: Any) -> Any:
        bound = {self._symbol(self.source(variable)): values}
        scope = Scope(self.scope, self.scope.reading, bound, depth=self.scope.depth + 1)
        return _InScope(self.run, self.formula, scope).value(body)

    def _along(self, points: Any) -> Any:
        """Points on an axis of their own, before those of the cases, the guesses and any outer loop."""
        return points.reshape(-1, *[1] * (2 + self.scope.depth))

    def _total(self, terms: Any) -> Any:
        total = terms.sum(axis=0)
        while total.ndim > 1 and total.shape[0] == 1:
            total = total[0]
        return total

    def _integral(self, body: ast.expr, variable: ast.expr, start: ast.expr, end: ast.expr) -> Any:
        low, high = self.value(start), self.value(end)
        reach = _DECAYS * self._symbol(self.source(variable)).meaning.decay
        low, high = np.where(np.isneginf(low), high - reach, low), np.where(np.isposinf(high), low + reach, high)
        nodes, weights = map(self._along, _quadrature())
        return self._total(self._at(body, variable, low + (high - low) * nodes) * weights * (high - low))

    def _sum(self, body: ast.expr, variable: ast.expr, start: ast.expr, end: ast.expr) -> Any:
        indices = self._along(np.arange(float(self.value(start)), float(self.value(end)) + 1))
        return self._total(self._at(body, variable, indices) + 0 * indices)

    def _root(self, body: ast.expr, variable: ast.expr, start: ast.expr, end: ast.expr) -> Any:
        low, high = self.value(start), self.value(end)
        sign = np.sign(self._at(body, variable, low))
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            is_short = np.sign(self._at(body, variable, middle)) == sign
            low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
        return (low + high) / 2

    def _diff(self, body: ast.expr, variable: ast.expr) -> Any:
        at = self.value(variable)
        step = 1e-4 * np.maximum(abs(at), 1)
        return (self._at(body, variable, at + step) - self._at(body, variable, at - step)) / (2 * step)


@lru_cache(maxsize=8192)
def _symbol(names: Names[EquationRecord], name: str) -> Var:
    return names.symbol(name)


def worksheet(plan: Plan, arguments: Mapping[Var, Any]) -> Worksheet | None:
    """The plan's steps, found by working out one case. None if it uses something that only the compiler can do."""
    one = {v: x if v.meaning.axis or not np.ndim(x) else x[:1] for v, x in arguments.items()}
    run = Run(Worksheet(plan), one)
    try:
        with np.errstate(all="ignore"):
            run.value(result := run.step_for(plan.record.output, run.sheet.top))
    except (*FAULTS, NotImplementedError):
        return None
    run.sheet.close(result)
    return run.sheet


def all_parts(run: Run) -> Iterator[tuple[Step, str, Any]]:
    """Every part of every formula that varies from case to case, with its step and its text."""
    for step in (step for step in run.sheet.steps if step.equation):
        for text, values in run.parts(step).items():
            is_table = text.isidentifier()  # or a step, which is listed by itself
            if not is_table and np.ndim(values) == 1 and values.dtype != bool:
                yield step, text, values
