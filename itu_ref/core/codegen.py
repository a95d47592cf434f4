"""Write a graph as Python source, for NumPy, `math` or mpmath.

Each node is placed in the innermost region that serves all its uses, so a branch is evaluated
only when taken. It is then lifted out of any loop, integral or root search that it does not vary in.
The source holds only generated names and our records' numbers: no user's text reaches `exec`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from .graph import BINDERS, Node, reachable

Dialect = Literal["numpy", "math", "mpmath"]
_LEAVES = ("const", "name", "input", "bound")


@dataclass(eq=False)
class Region:
    parent: "Region | None" = None
    varying: frozenset[Node] = frozenset()  # the leaves that change from one pass to the next
    axes: int = 0  # leading array axes added by the sums and integrals around it
    nodes: list[Node] = field(default_factory=list)

    def lineage(self) -> Iterator["Region"]:
        region: Region | None = self
        while region:
            yield region
            region = region.parent


class _Writer:
    def __init__(self, outputs: Sequence[Node], arrays: frozenset[Node], dialect: Dialect, uniform: bool) -> None:
        self.outputs, self.dialect, self.uniform = outputs, dialect, uniform
        self.top = Region()
        self.loop = Region(self.top, arrays) if arrays else self.top
        self.home: dict[Node, Region] = dict.fromkeys(outputs, self.loop)
        self.inner: dict[Node, dict[int, Region]] = {}
        self.data: dict[Node, int] = {}  # tables, maps and mpmath constants, passed beside the source
        for node in reversed(reachable(outputs)):
            self._place(node)

    def _place(self, node: Node) -> None:
        region = self.home[node]
        for outer in region.lineage():
            if outer.varying & node.free:
                break
            if outer.varying and outer.parent:
                region = outer.parent
        self.home[node] = region
        if node.op not in _LEAVES:
            region.nodes.insert(0, node)
        self.inner[node] = {}
        if node.op == "select":
            self.inner[node] = {i: Region(region, axes=region.axes) for i in (1, 2)}
        elif node.op in BINDERS:
            self.inner[node] = {1: Region(region, frozenset(node.args[:1]), region.axes + (node.op != "root"))}
        for index, argument in enumerate(node.args):
            use = self.inner[node].get(index, region)
            earlier = list(self.home.get(argument, use).lineage())
            self.home[argument] = next(r for r in use.lineage() if r in earlier)

    def name(self, node: Node) -> str:
        if node.op == "const":
            return self.datum(node) if self.dialect == "mpmath" else f"({float(node.data)!r})"
        return str(node.data) if node.op == "name" else f"x{node.data}" if node.op == "input" else f"v{node.serial}"

    def datum(self, node: Node) -> str:
        return f"data[{self.data.setdefault(node, len(self.data))}]"

    def _operand(self, operand: Node, node: Node) -> str:
        """Beside an array, a constant is itself one: NumPy spends a quarter of a short operation converting a float."""
        beside_array = self.dialect == "numpy" and any(self._loops(node))
        return self.datum(operand) if operand.is_const() and beside_array else self.name(operand)

    def _arithmetic(self, node: Node) -> list[str]:
        # What varies least comes first, so that scalars are combined before they meet an array.
        parts = sorted(node.signed, key=lambda part: (len(list(self._loops(part[0]))), -part[1]))
        v = self.name(node)
        operators = {1: "+", -1: "-"} if node.op == "add" else {1: "*", -1: "/"}
        if parts[0][1] < 0 and len(parts) > 1 and parts[1][1] > 0:
            parts[:2] = parts[1], parts[0]
        if parts[0][1] < 0:
            text, rest = "0.0" if node.op == "add" else "1.0", parts
        else:
            text, rest = self._operand(parts[0][0], node), parts[1:]
        lines = []
        for operand, sign in rest:
            operator, name = operators[sign], self._operand(operand, node)
            if self.dialect == "mpmath" and operator == "/":
                text = f"divide({text}, {name})"
            elif self.uniform and text == v:  # all arrays have one shape, so a fresh one can be reused
                lines.append(f"{v} {operator}= {name}")
            elif self.uniform:
                lines.append(f"{v} = {text} {operator} {name}")
                text = v
            else:
                text = f"({text} {operator} {name})"
        return lines or [f"{v} = {text}"]

    def _loops(self, node: Node) -> Iterable[Region]:
        return (region for region in self.home[node].lineage() if region.varying & node.free)

    def _select(self, node: Node) -> list[str]:
        v = self.name(node)
        condition, then, otherwise = map(self.name, node.args)
        first, second = (_indent(self.region(self.inner[node][i], [node.args[i]]) or ["pass"]) for i in (1, 2))
        if self.dialect != "numpy":
            return [f"if {condition}:", *first, f"    {v} = {then}", "else:", *second, f"    {v} = {otherwise}"]
        # A constant that is chosen must divide as NumPy's numbers do, without raising.
        then, otherwise = (self.datum(n) if n.is_const() else self.name(n) for n in node.args[1:])
        choice = f"{then} if {v} == ALL else {otherwise} if {v} == NONE else where({condition}, {then}, {otherwise})"
        return [
            f"{v} = share({condition})", f"if {v} != NONE:", *first, f"if {v} != ALL:", *second, f"{v} = {choice}",
        ]  # fmt: skip

    def statement(self, node: Node) -> list[str]:
        v, args = self.name(node), [self.name(argument) for argument in node.args]
        if node.op in ("add", "mul"):
            return self._arithmetic(node)
        if node.op == "select":
            return self._select(node)
        if node.op in BINDERS:
            body = _indent([*self.region(self.inner[node][1], node.args[1:2]), f"return {args[1]}"])
            settings = f"f{node.serial}, ndim + {self.home[node].axes}, {node.data!r}"
            return [f"def f{node.serial}({args[0]}):", *body, f"{v} = run_{node.op}({settings}, {', '.join(args[2:])})"]
        if node.op in ("table", "grid"):
            return [f"{v} = {self.datum(node)}" + (".load(" + self.datum(node) + ")") * (node.op == "grid")]
        if node.op == "cell":
            return [f"{v} = cell({args[0]}, {args[1]}, {node.data})"]
        if node.op == "call":
            return [f"{v} = {node.data}({', '.join(args)})"]
        return [f"{v} = " + f" {node.data} ".join(args)]

    def region(self, region: Region, keep: Iterable[Node], free: bool = True) -> list[str]:
        """Its statements. Arrays are dropped after their last use, so that a block stays in cache."""
        last: dict[Node, Node] = {}
        if self.dialect == "numpy" and free:
            for node in region.nodes:
                last |= {used: node for used in self._reads(node) if self.home[used] is region}
        for node in keep:
            last.pop(node, None)
        lines = []
        for node in region.nodes:
            lines += self.statement(node)
            if dead := [self.name(n) for n, user in last.items() if user is node and n.op not in _LEAVES]:
                lines.append(f"del {', '.join(dead)}")
        return lines

    def _reads(self, node: Node) -> Iterator[Node]:
        yield from node.args
        for region in self.inner[node].values():
            for inner in region.nodes:
                yield from self._reads(inner)


def _indent(lines: Iterable[str]) -> list[str]:
    return [f"    {line}" for line in lines]


@dataclass
class Kernel:
    """`kernel(data, ndim, *inputs)` gives the outputs, or, with arrays, a function that gives them for a block."""

    source: str
    data: list[Node]

    def function(self, namespace: dict[str, Any]) -> Any:
        scope = dict(namespace)
        exec(compile(self.source, "<itu_ref kernel>", "exec"), scope)
        return scope["kernel"]


def write(
    outputs: Sequence[Node], inputs: Sequence[Node], dialect: Dialect, arrays: Sequence[Node] = (),
    uniform: bool = False,
) -> Kernel:  # fmt: skip
    """`arrays` are the inputs that change from block to block; `uniform` says that they share one shape."""
    uniform = uniform and not any(node.op in ("integral", "sum") for node in reachable(outputs))
    writer = _Writer(outputs, frozenset(arrays), dialect, uniform)
    body = [*writer.region(writer.loop, outputs), f"return ({''.join(f'{writer.name(o)}, ' for o in outputs)})"]
    if arrays:
        head = f"def block({', '.join(map(writer.name, arrays))}):"
        body = [*writer.region(writer.top, (), free=False), head, *_indent(body), "return block"]
    head = f"def kernel({', '.join(['data', 'ndim', *map(writer.name, inputs)])}):"
    return Kernel("\n".join([head, *_indent(body)]), list(writer.data))
