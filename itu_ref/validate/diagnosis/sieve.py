"""Try thousands of slips at once, and millions of pairs, in a method with no loop and no map.

One graph holds every slip, as a choice at the place where it is made. Its nodes are worked out once for all first
slips, as arrays. A second slip then costs only the nodes between its place and the result.
"""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np
import sympy
from sympy.functions.elementary.piecewise import ExprCondPair

from ...core.compiler.graph import Node, reachable
from ...core.compiler.lower import lower
from ...core.compiler.primitives import FORMS
from ...core.notation.symbols import Constant, Meaning, Var
from ...core.notation.types import Expr
from ...core.records import EquationRecord
from ...core.runtime.plan import Plan
from ..cases import is_costly
from .evidence import Evidence

Trees = Mapping[EquationRecord, Expr]
SLIP, FACTOR = (Var(name, Meaning(name, "1", "")) for name in ("slip_number", "fitted_factor"))
NO_SLIP = -1
MAX_NODES = 600  # beyond that, a graph of every slip takes too long to build
_OPERATORS: dict[object, Callable[[Any, Any], Any]] = {
    ("add", 1): operator.add, ("add", -1): operator.sub, ("mul", 1): operator.mul, ("mul", -1): operator.truediv,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq,
    "&": np.logical_and, "|": np.logical_or,
}  # fmt: skip


def can_sift(plan: Plan) -> bool:
    return not (is_costly(plan) or plan.uses_maps) and len(reachable([plan.program.result])) <= MAX_NODES


def _apply(node: Node, values: Sequence[Any]) -> Any:
    if node.op in ("add", "mul"):
        is_plain = node.data[0] > 0
        total = values[0] if is_plain else np.float64(node.op == "mul")
        for value, sign in list(zip(values, node.data, strict=True))[is_plain:]:
            total = _OPERATORS[node.op, sign](total, value)
        return total
    if node.op == "select":
        return np.where(*values)
    if node.op == "call":
        return abs(*values) if node.data == "abs" else FORMS[node.data].numpy(*values)
    if node.op in ("compare", "join"):
        return reduce(_OPERATORS[node.data], values)
    if node.op == "table":
        return np.array(node.data, dtype=float)
    return np.float64(getattr(np, node.data) if node.op == "name" else node.data)


def _node(kind: type[Expr], *args: Expr) -> Expr:
    """Made past SymPy's cache, which would compare trees that share parts as if they did not."""
    return sympy.Basic.__new__(kind, *args)


def _reads_a_table(tree: Expr) -> bool:
    """Then it is chosen whole, for a table has no value by case."""
    return any(isinstance(a, Var) and (a.meaning.values or a.meaning.axis) for a in tree.args)


def _replaced(tree: Expr, parts: Mapping[int, Expr]) -> Expr:
    if id(tree) in parts or not tree.args:
        return parts.get(id(tree), tree)
    return _node(type(tree), *(_replaced(argument, parts) for argument in tree.args))


class Sieve:
    """Slips are known by their places in `variants`. The numbers after those each set one constant free."""

    def __init__(self, plan: Plan, usual: Trees, variants: Sequence[Trees]) -> None:
        self.count, self.free = len(variants), 0
        overrides = {
            record: self._merged(tree, {n: trees[record] for n, trees in enumerate(variants) if record in trees}, {})
            for record, tree in usual.items()
        }
        setting = replace(plan.setting.with_trees(overrides), tentative=True)
        program = lower(plan.record, [*plan.given, SLIP, FACTOR], setting)
        self.inputs, self.result = program.inputs, program.result
        self._choices: dict[Node, tuple[dict[int, Node], Sequence[Node]]] = {}
        self.under: dict[Node, set[int]] = {}  # our own nodes, each after its arguments, with the slips that reach it
        self._visit(self.result)

    def _merged(self, tree: Expr, variants: Mapping[int, Expr], parts: dict[int, Expr]) -> Expr:
        """The tree with each variant's difference as a choice, as deep as it will go. `parts` gathers what is done."""
        if type(tree) is sympy.Tuple:  # the ends of a loop are never edited
            return tree
        changed = {number: other for number, other in variants.items() if other is not tree}
        open_args = () if _reads_a_table(tree) else tree.args
        shape = (type(tree), len(open_args) or None)
        deeper = {number: other for number, other in changed.items() if (type(other), len(other.args)) == shape}
        own: dict[int, Expr] = {}
        args = [
            self._merged(a, {n: other.args[i] for n, other in deeper.items()}, own) for i, a in enumerate(open_args)
        ]
        merged = _node(type(tree), *args) if args else tree
        choices = {number: _replaced(other, own) for number, other in changed.items() if number not in deeper}
        if type(tree) is Constant and tree.exact:
            choices[self.count + self.free] = _node(sympy.Mul, FACTOR, tree)
            self.free += 1
        if choices:
            pairs = [(other, _node(sympy.Eq, SLIP, sympy.Integer(n))) for n, other in choices.items()]
            pairs.append((merged, sympy.true))
            merged = _node(sympy.Piecewise, *(_node(ExprCondPair, *pair) for pair in pairs))
        parts |= own | {id(tree): merged}
        return merged

    def choices(self, node: Node) -> tuple[dict[int, Node], Sequence[Node]]:
        """What each slip made here puts in the node's place, and what the node reads otherwise."""
        if node not in self._choices:
            found: dict[int, Node] = {}
            rest = node
            while rest.op == "select" and self.inputs[SLIP] in rest.args[0].args:
                found.setdefault(int(rest.args[0].args[1].data), rest.args[1])
                rest = rest.args[2]
            self._choices[node] = found, [rest] if found else node.args
        return self._choices[node]

    def _visit(self, node: Node) -> set[int]:
        if node not in self.under:
            found, reads = self.choices(node)
            self.under[node] = set(found).union(*map(self._visit, reads))
        return self.under[node]

    def singles(self, rows: Evidence) -> Any:
        """A row of results for each slip."""
        return _Table(self, rows, np.arange(self.count)).results(NO_SLIP)

    def pairs(self, rows: Evidence, probe: int) -> Iterator[tuple[list[int], int]]:
        """For each slip as the second, the first slips that give all the rows with it. One row, the `probe`, sifts."""
        earliest: dict[int, int] = {}
        latest: dict[int, int] = {}
        for place, node in enumerate(self.under):
            for number in self.choices(node)[0]:
                earliest.setdefault(number, place)
                latest[number] = place
        firsts = np.array([number for number in earliest if number < self.count], dtype=int)
        places, one = np.array([earliest[number] for number in firsts]), rows.subset([probe])
        table, reach = _Table(self, one, firsts), 2 * (one.allowed + one.relative * abs(one.theirs))
        for second in (number for number in range(self.count) if number in latest):
            # A pair is met once, with the slip that is worked out earlier as its first.
            stop = int(np.searchsorted(places, latest[second]))
            near = np.flatnonzero(abs(table.results(second, stop)[:, 0] - one.theirs) <= reach)
            if len(near):
                near = firsts[near[:200]]
                near = near[rows.matches(_Table(self, rows, near).results(second)).all(axis=1)]
            yield near.tolist(), second

    def beside_a_constant(self, rows: Evidence) -> Iterator[tuple[float, int]]:
        """For each constant, fitted to the first row: the slip that then comes closest to the others, and its miss."""
        table = _Table(self, rows, np.arange(self.count))
        for free in range(self.count, self.count + self.free):
            last, factor = np.ones((self.count, 1)), np.full((self.count, 1), 1.01)
            earlier = table.results(free, factor=last) / rows.theirs - 1
            for _ in range(8):  # the secant method
                error = table.results(free, factor=factor) / rows.theirs - 1
                step = np.nan_to_num(error * (factor - last) / (error - earlier), posinf=0, neginf=0)[:, :1]
                last, earlier, factor = factor, error, factor - step
            misses = np.nan_to_num(abs(error).max(axis=1), nan=np.inf)
            best = int(np.argmax(misses <= misses.min() + 1e-12))
            yield float(misses[best]), best


class _Table:
    """The value of each of our nodes under each of some first slips, as an array of slips by cases."""

    def __init__(self, sieve: Sieve, rows: Evidence, firsts: Any) -> None:
        self.sieve, self.shape = sieve, (len(firsts), len(rows.theirs))
        self.given = {sieve.inputs[symbol]: values for symbol, values in rows.grouped[0][1].items()}
        self.values: dict[Node, Any] = {}
        index = {number: row for row, number in enumerate(firsts.tolist())}
        for node in (node for node, slips in sieve.under.items() if slips):
            found, reads = sieve.choices(node)
            read = [self.values[a] if a in self.values else self._value(a, NO_SLIP, slice(0), {}) for a in reads]
            value = np.array(np.broadcast_to(read[0] if found else _apply(node, read), self.shape), dtype=float)
            for number in found.keys() & index.keys():
                value[index[number]] = self._value(found[number], number, index[number], {})
            self.values[node] = value

    def _value(self, node: Node, slip: int, firsts: int | slice, done: dict[Node, Any]) -> Any:
        """The node with `slip` made on top of some first slips; or under that slip alone, given its own row."""
        if node in self.given:
            return self.given[node]
        if node in self.values and (type(firsts) is int or slip not in self.sieve.under[node]):
            return self.values[node][firsts]
        if node not in done:
            found, reads = self.sieve.choices(node)
            read = [self._value(a, slip, firsts, done) for a in ([found[slip]] if slip in found else reads)]
            done[node] = read[0] if found else _apply(node, read)
            if node.free <= self.given.keys():
                self.given[node] = done[node]
        return done[node]

    def results(self, second: int, stop: int | None = None, factor: Any = 1.0) -> Any:
        found = self._value(self.sieve.result, second, slice(stop), {self.sieve.inputs[FACTOR]: factor})
        return np.broadcast_to(found, (self.shape[0] if stop is None else stop, self.shape[1]))
