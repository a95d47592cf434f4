"""Names for the nodes of a graph, for the targets that people read."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from ..graph import BINDERS, LEAVES, Node, reachable
from ..lower import Program


class Namer:
    """Gives each name once, whatever its letter case, as Fortran needs."""

    def __init__(self, reserved: Collection[str] = (), fold: bool = True) -> None:
        self.fold = str.lower if fold else str
        self.taken = set(map(self.fold, reserved))

    def fresh(self, wanted: str) -> str:
        stem = re.sub(r"\W+", "_", wanted).strip("_")
        name = next(n for n in (stem, *(f"{stem}_{k}" for k in range(2, 9999))) if self.fold(n) not in self.taken)
        self.taken.add(self.fold(name))
        return name


def is_condition(node: Node) -> bool:
    return node.op in ("compare", "join")


def worth_naming(program: Program, outputs: Iterable[Node]) -> dict[Node, str]:
    """The nodes that get a statement of their own, each after those it needs, with the name wanted.

    They are the results of equations, and whatever else is used twice or is a loop.
    """
    nodes = reachable(outputs)
    uses = Counter(argument for node in nodes for argument in node.args)
    steps = {step.node: step.name for step in program.intermediates[::-1] if step.name.isidentifier()}
    wanted = {}
    for node in nodes:
        if node.op in (*LEAVES, "table", "grid") or is_condition(node):
            continue
        if node in steps or node in program.labels:
            wanted[node] = steps.get(node) or program.labels[node].output.name
        elif node.op in BINDERS:
            wanted[node] = {"sum": "total", "integral": "area", "root": "solution"}[node.op]
        elif uses[node] > 1 and not (
            node.op in ("add", "mul") and len(node.args) < 3 and all(a.op in LEAVES for a in node.args)
        ):
            wanted[node] = "term"
    return wanted
