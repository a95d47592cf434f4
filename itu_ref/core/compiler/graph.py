"""The form that all compilers share: a graph in which equal subexpressions are one node.

Nodes are made only through a `Graph`, which hands back the same node for the same operation. So `is` compares two
expressions, and what two equations have in common is computed once. Sums and products keep the printed grouping unless
something cancels, so that results round as the text's own order would have them.

| op | args | data |
|---|---|---|
| const, name | | a Fraction; "pi", "inf" or "nan" |
| input, bound | | the position of an argument; a serial number for a loop's variable |
| table, grid | | a printed column; a map |
| add, mul | terms, factors | for each its sign, or its exponent of ±1 |
| call, compare, join | operands | the function, the relation, or the logical operator |
| select | condition, then, otherwise | |
| cell | map, index | an offset from the index |
| sum, integral, root | variable, body, ends | an integral's rule |
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

Signed = tuple["Node", int]  # a term with its sign, or a factor with its exponent of ±1

BINDERS = ("integral", "root", "sum")  # their first two arguments are a variable and a body
LEAVES = ("const", "name", "input", "bound")


class Operand(NamedTuple):
    node: "Node"
    sign: int


class Node:
    """One operation. `free` holds the input and bound-variable leaves that it depends on."""

    __slots__ = ("args", "data", "free", "op", "serial")

    def __init__(self, op: str, args: tuple["Node", ...], data: Any, serial: int) -> None:
        self.op, self.args, self.data, self.serial = op, args, data, serial
        self.free: frozenset[Node] = frozenset().union(*(argument.free for argument in args))
        if op in ("input", "bound"):
            self.free = frozenset([self])
        elif op in BINDERS:
            self.free -= {args[0]}

    @property
    def signed(self) -> list[Operand]:
        """The operands of a sum or a product."""
        return list(map(Operand, self.args, self.data))

    def is_const(self, value: Fraction | int | None = None) -> bool:
        return self.op == "const" and value in (None, self.data)

    def is_call(self, *names: str) -> bool:
        return self.op == "call" and self.data in names


def reachable(roots: Iterable[Node]) -> list[Node]:
    """The nodes under `roots`, each after its arguments."""
    seen: dict[Node, None] = {}

    def visit(node: Node) -> None:
        if node not in seen:
            for argument in node.args:
                visit(argument)
            seen[node] = None

    for root in roots:
        visit(root)
    return list(seen)


def _serial(part: Signed) -> int:
    node, _ = part
    return node.serial


def _flatten(op: str, parts: Iterable[Signed]) -> Iterator[Signed]:
    for node, sign in parts:
        if node.op == op:
            yield from _flatten(op, ((inner, sign * own) for inner, own in node.signed))
        else:
            yield node, sign


def _cancel(op: str, parts: list[Signed]) -> list[Signed]:
    """Open brackets only if something then cancels; otherwise the printed grouping stands."""
    flat = list(_flatten(op, parts))
    net: Counter[Node] = Counter()
    for node, sign in flat:
        net[node] += sign
    left = [(node, 1 if n > 0 else -1) for node, n in net.items() for _ in range(abs(n))]
    return left if len(left) < len(flat) else parts


class Graph:
    """Makes nodes, folding exact constants and sharing what it has made before."""

    def __init__(self, keep_powers: bool = False) -> None:
        self.keep_powers = keep_powers  # for people to read: a square is not multiplied out
        self._nodes: dict[Hashable, Node] = {}
        self.zero, self.one = self.const(0), self.const(1)

    def node(self, op: str, args: Iterable[Node] = (), data: Any = None) -> Node:
        key = (op, tuple(args), data)
        if key not in self._nodes:
            self._nodes[key] = Node(*key, len(self._nodes))
        return self._nodes[key]

    def const(self, value: Fraction | int) -> Node:
        key = value.numerator, value.denominator  # a Fraction is slow to hash
        return self._nodes.get(key) or self._nodes.setdefault(key, Node("const", (), Fraction(value), len(self._nodes)))

    def bound(self) -> Node:
        return self.node("bound", data=len(self._nodes))

    def _collect(self, op: str, parts: list[Signed], neutral: Node) -> Node:
        """Operands go in the order in which they were made, so that a + b and b + a are one node."""
        kept = [(node, sign) for node, sign in parts if node is not neutral]
        if not kept:
            return neutral
        operands, signs = zip(*sorted(kept, key=_serial), strict=True)
        return operands[0] if signs == (1,) else self.node(op, operands, signs)

    def _unsigned(self, node: Node, sign: int) -> Signed:
        """Move a term's own minus into its sign."""
        if node.is_const() and node.data < 0:
            return self.const(-node.data), -sign
        return (node.args[0], -sign) if node.op == "add" and len(node.args) == 1 else (node, sign)

    def sum_of(self, terms: Iterable[Signed]) -> Node:
        parts = _cancel("add", [self._unsigned(node, sign) for node, sign in terms])
        total = sum((n.data * s for n, s in parts if n.is_const()), Fraction(0))
        rest = [(n, s) for n, s in parts if not n.is_const()]
        if not rest:
            return self.const(total)
        return self._collect("add", [*rest, (self.const(abs(total)), -1 if total < 0 else 1)], self.zero)

    def product_of(self, factors: Iterable[Signed]) -> Node:
        scale, rest = Fraction(1), []
        for node, sign in _cancel("mul", list(factors)):
            if node.op == "add" and len(node.args) == 1:  # a negation joins the constant
                scale, node = -scale, node.args[0]
            if node.op == "mul" and node.data == (1, 1) and (scales := [a for a in node.args if a.is_const()]):
                scale *= scales[0].data ** sign  # and so does the constant of a bracket such as (x/c)
                node = next(a for a in node.args if a is not scales[0])
            if node.is_const() and (node.data or sign > 0):
                scale *= node.data**sign
            else:
                rest.append((node, sign))
        if scale == 0 and (self.zero, -1) not in rest:
            return self.zero
        return self._collect("mul", [*rest, (self.const(scale), 1)], self.one)

    def add(self, *terms: Node) -> Node:
        return self.sum_of((term, 1) for term in terms)

    def sub(self, a: Node, b: Node) -> Node:
        return self.sum_of([(a, 1), (b, -1)])

    def neg(self, a: Node) -> Node:
        return self.sub(self.zero, a)

    def mul(self, *factors: Node) -> Node:
        return self.product_of((factor, 1) for factor in factors)

    def div(self, a: Node, b: Node) -> Node:
        return self.product_of([(a, 1), (b, -1)])

    def _most_factors(self, base: Node) -> int:
        """Up to this whole power, multiplying is better: it is faster, and for a constant it is exact."""
        if base.is_const():
            return 400
        return 1 if self.keep_powers else 3

    def power(self, base: Node, exponent: Node) -> Node:
        if base is self.one:
            return base
        if exponent.is_const():
            n = exponent.data
            if n.denominator == 1 and abs(n) <= self._most_factors(base):
                return self.product_of([(base, 1 if n > 0 else -1)] * abs(n.numerator))
            if n == Fraction(1, 2):
                return self.call("sqrt", base)
        return self.call("pow", base, exponent)

    def call(self, name: str, *args: Node) -> Node:
        if name == "exp" and args[0] is self.zero:
            return self.one
        if name == "floor" and args[0].is_const():
            return self.const(math.floor(args[0].data))
        return self.node("call", args, name)

    def compare(self, operator: str, a: Node, b: Node) -> Node:
        return self.node("compare", (a, b), operator)

    def select(self, condition: Node, then: Node, otherwise: Node) -> Node:
        return then if then is otherwise else self.node("select", (condition, then, otherwise))

    def rebound(self, binder: Node, body: Node, ends: Iterable[Node]) -> Node:
        """The same kind of loop over another body. It gets a variable of its own, for two loops can share no pass."""
        variable = self.bound()
        return self.node(binder.op, (variable, self.substitute(body, {binder.args[0]: variable}), *ends), binder.data)

    def substitute(self, root: Node, mapping: Mapping[Node, Node]) -> Node:
        """`root` with leaves replaced, simplified again on the way up."""
        done = dict(mapping)
        for node in reachable([root]):
            if node in done or node.free.isdisjoint(mapping):
                continue
            args = [done.get(argument, argument) for argument in node.args]
            if node.op in ("add", "mul"):
                build = self.sum_of if node.op == "add" else self.product_of
                done[node] = build(zip(args, node.data, strict=True))
            elif node.op in BINDERS:
                done[node] = self.rebound(node, args[1], args[2:])
            else:
                done[node] = self.call(node.data, *args) if node.op == "call" else self.node(node.op, args, node.data)
        return done.get(root, root)
