"""Names for the nodes of a graph, for the targets that people read."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable

from ..graph import BINDERS, LEAVES, Node, reachable
from ..lower import Program

_LOOP_NAMES = {"sum": "total", "integral": "area", "root": "solution"}


class Namer:
    """Gives each name once. None ends in an underscore, so a target can make further names by adding one.

    With `ignores_case`, as Fortran needs, `R` and `r` count as the same name.
    """

    def __init__(self, reserved: Iterable[str] = (), ignores_case: bool = True) -> None:
        self.key = str.lower if ignores_case else str
        self.taken = set(map(self.key, reserved))

    def fresh(self, wanted: str) -> str:
        stem = re.sub(r"\W+", "_", wanted).strip("_")
        numbered = (f"{stem}_{k}" for k in itertools.count(2))
        name = next(name for name in itertools.chain([stem], numbered) if self.key(name) not in self.taken)
        self.taken.add(self.key(name))
        return name


def is_condition(node: Node) -> bool:
    return node.op in ("compare", "join")


def _is_trivial(node: Node) -> bool:
    """A sum or product of two plain values reads better written out twice than named."""
    return node.op in ("add", "mul") and len(node.args) < 3 and all(argument.op in LEAVES for argument in node.args)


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
            wanted[node] = _LOOP_NAMES[node.op]
        elif uses[node] > 1 and not _is_trivial(node):
            wanted[node] = "term"
    return wanted
