"""What a target is, and what those in Python share. No user's text reaches the source: names are generated."""

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from ..graph import BINDERS, Node
from ..schedule import Region, Schedule

OPERATORS = {"add": {1: "+", -1: "-"}, "mul": {1: "*", -1: "/"}}


class Kernel(NamedTuple):
    """Source that defines `kernel(data, ndim, *inputs)`, which gives the outputs."""

    source: str
    data: list[Node]  # tables, maps and constants, passed beside the source
    namespace: Mapping[str, object]  # what the source calls


def indent(lines: Iterable[str]) -> list[str]:
    return [f"    {line}" for line in lines]


class Printer:
    """Writes one statement for each node. A target overrides what it spells otherwise."""

    namespace: ClassVar[Mapping[str, object]]

    def __init__(self, outputs: Sequence[Node], inputs: Sequence[Node], arrays: Sequence[Node] = ()) -> None:
        self.outputs, self.inputs, self.arrays = outputs, inputs, arrays
        self.schedule = Schedule(outputs, arrays)
        self.data: dict[Node, int] = {}

    def kernel(self) -> Kernel:
        head = f"def kernel({', '.join(['data', 'ndim', *map(self.name, self.inputs)])}):"
        return Kernel("\n".join([head, *indent(self.body())]), list(self.data), self.namespace)

    def body(self) -> list[str]:
        results = "".join(f"{self.name(output)}, " for output in self.outputs)
        return [*self.region(self.schedule.loop, self.outputs), f"return ({results})"]

    def region(self, region: Region, keep: Iterable[Node]) -> list[str]:
        """Its statements. The nodes to `keep` are read after it."""
        return [line for node in region.nodes for line in self.statement(node)]

    def inside(self, node: Node, position: int) -> list[str]:
        """The statements that only that argument needs."""
        return indent(self.region(self.schedule.inner[node][position], [node.args[position]]))

    def name(self, node: Node) -> str:
        if node.op == "const":
            return self.constant(node)
        if node.op == "name":
            return str(node.data)
        return f"x{node.data}" if node.op == "input" else f"v{node.serial}"

    def constant(self, node: Node) -> str:
        return f"({float(node.data)!r})"

    def datum(self, node: Node) -> str:
        return f"data[{self.data.setdefault(node, len(self.data))}]"

    def operand(self, operand: Node, node: Node) -> str:
        return self.name(operand)

    def operation(self, left: str, operator: str, right: str) -> str:
        return f"({left} {operator} {right})"

    def chain(self, node: Node) -> tuple[str, list[tuple[str, str]]]:
        """The first operand of a sum or a product, and each later one with its operator."""
        # What varies least comes first, so that scalars are combined before they meet an array.
        parts = sorted(node.signed, key=lambda part: (self.schedule.depth(part.node), -part.sign))
        if parts[0].sign < 0 and len(parts) > 1 and parts[1].sign > 0:  # b − a needs one operation less than −a + b
            parts[:2] = parts[1], parts[0]
        links = [(OPERATORS[node.op][sign], self.operand(operand, node)) for operand, sign in parts]
        if parts[0].sign < 0:
            return "0.0" if node.op == "add" else "1.0", links
        (_, first), *rest = links
        return first, rest

    def arithmetic(self, node: Node) -> list[str]:
        text, links = self.chain(node)
        for operator, operand in links:
            text = self.operation(text, operator, operand)
        return [f"{self.name(node)} = {text}"]

    def select(self, node: Node) -> list[str]:
        v, (condition, then, otherwise) = self.name(node), map(self.name, node.args)
        first, second = self.inside(node, 1), self.inside(node, 2)
        return [f"if {condition}:", *first, f"    {v} = {then}", "else:", *second, f"    {v} = {otherwise}"]

    def statement(self, node: Node) -> list[str]:
        v, args = self.name(node), [self.name(argument) for argument in node.args]
        if node.op in OPERATORS:
            return self.arithmetic(node)
        if node.op == "select":
            return self.select(node)
        if node.op in BINDERS:
            function = [f"def f{node.serial}({args[0]}):", *self.inside(node, 1), f"    return {args[1]}"]
            settings = f"f{node.serial}, ndim + {self.schedule.home[node].axes}, {node.data!r}"
            return [*function, f"{v} = {node.op}({settings}, {', '.join(args[2:])})"]
        if node.op == "table":
            return [f"{v} = {self.datum(node)}"]
        if node.op == "grid":
            return [f"{v} = {self.datum(node)}.load({self.datum(node)})"]
        if node.op == "cell":
            return [f"{v} = cell({args[0]}, {args[1]}, {node.data})"]
        if node.op == "call":
            return [f"{v} = {node.data}({', '.join(args)})"]
        return [f"{v} = " + f" {node.data} ".join(args)]
