"""The NumPy target. With `arrays`, its kernel does the rest once, and returns a function of a block of those."""

from collections.abc import Iterable, Sequence

import numpy as np

from ...notation.types import Values
from ..graph import LEAVES, Node, reachable
from ..primitives import FORMS
from ..schedule import Region
from .printer import Printer, indent

NONE, SOME, ALL = 0, 1, 2


def share(condition: Values) -> int:
    """Whether a condition holds for none, some or all of a block."""
    if type(condition) is not np.ndarray:
        return ALL if condition else NONE
    count = np.count_nonzero(condition)
    if count == condition.size:
        return ALL
    return SOME if count else NONE


class NumpyPrinter(Printer):
    namespace = {
        **{name: forms.numpy for name, forms in FORMS.items()},
        "pi": np.pi, "inf": np.inf, "nan": np.nan, "NONE": NONE, "ALL": ALL, "share": share, "where": np.where,
    }  # fmt: skip

    def __init__(self, outputs: Sequence[Node], inputs: Sequence[Node], arrays: Sequence[Node], uniform: bool) -> None:
        """`uniform` says that the arrays share one shape, so that a fresh one can be reused."""
        super().__init__(outputs, inputs, arrays)
        self.in_place = uniform and not any(node.op in ("integral", "sum") for node in reachable(outputs))

    def body(self) -> list[str]:
        if not self.arrays:
            return super().body()
        block = [f"def block({', '.join(map(self.name, self.arrays))}):", *indent(super().body())]
        return [*super().region(self.schedule.top, ()), *block, "return block"]

    def region(self, region: Region, keep: Iterable[Node]) -> list[str]:
        """Arrays are dropped after their last use, so that a block stays in cache."""
        last_user = {used: node for node in region.nodes for used in self.schedule.reads(node)}
        dead: dict[Node, list[str]] = {node: [] for node in region.nodes}
        for used, user in last_user.items():
            if self.schedule.home[used] is region and used.op not in LEAVES and used not in keep:
                dead[user].append(f"del {self.name(used)}")
        return [line for node in region.nodes for line in (*self.statement(node), *dead[node])]

    def operand(self, operand: Node, node: Node) -> str:
        """Beside an array, a constant is itself one: NumPy spends a quarter of a short operation converting a float."""
        return self.datum(operand) if operand.is_const() and self.schedule.depth(node) else self.name(operand)

    def arithmetic(self, node: Node) -> list[str]:
        v, (first, links) = self.name(node), self.chain(node)
        if not (self.in_place and links):
            return super().arithmetic(node)
        return [f"{v} = {first} {' '.join(links[0])}", *(f"{v} {operator}= {name}" for operator, name in links[1:])]

    def select(self, node: Node) -> list[str]:
        """A branch is computed only if some element of the block takes it. `v` first holds how many do."""
        v, condition = self.name(node), self.name(node.args[0])
        first, second = (self.inside(node, position) or ["    pass"] for position in (1, 2))
        # A constant that is chosen must divide as NumPy's numbers do, without raising.
        then, otherwise = (self.datum(n) if n.is_const() else self.name(n) for n in node.args[1:])
        choice = f"{then} if {v} == ALL else {otherwise} if {v} == NONE else where({condition}, {then}, {otherwise})"
        branches = [f"if {v} != NONE:", *first, f"if {v} != ALL:", *second]
        return [f"{v} = share({condition})", *branches, f"{v} = {choice}"]
