"""Decide where each node is computed, for any target.

A node goes in the innermost region that serves all its uses, so a branch is evaluated only when taken.
It is then lifted out of any loop, integral or root search that it does not vary in.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from .graph import BINDERS, LEAVES, Node, reachable


@dataclass(eq=False)
class Region:
    """Statements that run together: the whole kernel, one branch, or the body of a loop."""

    parent: "Region | None" = None
    varying: frozenset[Node] = frozenset()  # the leaves that change from one pass to the next
    axes: int = 0  # leading array axes added by the sums and integrals around it
    nodes: list[Node] = field(default_factory=list)

    def lineage(self) -> Iterator["Region"]:
        region: Region | None = self
        while region:
            yield region
            region = region.parent


class Schedule:
    """`arrays` are the inputs that change from one block to the next: `loop` runs for each, and `top` once."""

    def __init__(self, outputs: Sequence[Node], arrays: Sequence[Node] = ()) -> None:
        self.top = Region()
        self.loop = Region(self.top, frozenset(arrays)) if arrays else self.top
        self.home: dict[Node, Region] = dict.fromkeys(outputs, self.loop)
        self.inner: dict[Node, dict[int, Region]] = {}  # by the position of the argument that each computes
        for node in reversed(reachable(outputs)):
            self._place(node)

    def _place(self, node: Node) -> None:
        """All the users of the node have been placed, so its home now serves them all."""
        region = self.home[node]
        for outer in region.lineage():  # lift it out of each loop in which it does not vary
            if outer.varying & node.free:
                break
            if outer.varying and outer.parent:
                region = outer.parent
        self.home[node] = region
        if node.op not in LEAVES:
            region.nodes.insert(0, node)
        self.inner[node] = {}
        if node.op == "select":
            self.inner[node] = {i: Region(region, axes=region.axes) for i in (1, 2)}
        elif node.op in BINDERS:
            axes = region.axes if node.op == "root" else region.axes + 1  # a root search takes one point at a time
            self.inner[node] = {1: Region(region, frozenset(node.args[:1]), axes)}
        for index, argument in enumerate(node.args):  # it moves out to the region that its uses so far share
            use = self.inner[node].get(index, region)
            earlier = list(self.home.get(argument, use).lineage())
            self.home[argument] = next(r for r in use.lineage() if r in earlier)

    def depth(self, node: Node) -> int:
        """In how many loops the node varies."""
        return sum(bool(region.varying & node.free) for region in self.home[node].lineage())

    def reads(self, node: Node) -> Iterator[Node]:
        yield from node.args
        for region in self.inner[node].values():
            for inner in region.nodes:
                yield from self.reads(inner)
