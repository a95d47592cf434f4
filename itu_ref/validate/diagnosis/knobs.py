"""One compiled plan in which every place where a slip is likely has a knob.

All knobs at 1 give the reference. A hypothesis turns a few, so hundreds are tried in one array call.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np
import sympy
from sympy.core.relational import Relational

from ...core.errors import InputError
from ...core.notation import nodes
from ...core.notation.nodes import unevaluated
from ...core.notation.parse import negate
from ...core.notation.symbols import Constant, Meaning, Option, Var
from ...core.records import EquationRecord
from ...core.runtime.plan import Plan
from ..cases import is_costly
from . import clock
from .evidence import Grouped, by_group

# What each kind of knob does when it is m:
#   constant, threshold, symbol, log, term, arc   multiplies the node by m
#   angle                                         multiplies the function's argument by m
#   temperature                                   adds (m − 1) × 273.15
#   abs, edge                                     with m < 0, drops the bars, or swaps < with ≤
_ANGLES = (nodes.sind, nodes.cosd, nodes.tand, nodes.secd)
_FROZEN = (nodes.Item, nodes.Count, Option)


@dataclass(frozen=True)
class Knob:
    kind: str
    equation: EquationRecord
    node: Any
    occurrence: int  # among the equation's knobs of this kind on the same text
    in_condition: bool = False


class Instrumented:
    def __init__(self, plan: Plan) -> None:
        self.is_costly = is_costly(plan)
        self.knobs: list[Knob] = []
        self.symbols: list[Var] = []
        reading, edited = plan.setting.reading, plan.setting.revision.trees
        trees = {e.shared: self._wrap(edited.get(e.shared, e.tree(reading)), e, False) for e in plan.program.equations}
        self.plan = Plan(plan.record, [*plan.given, *self.symbols], plan.setting.with_trees(trees))

    def _knob(self, kind: str, equation: EquationRecord, node: Any, in_condition: bool = False) -> Var:
        earlier = sum(
            k.equation is equation and k.node == node and (k.kind == kind or node.is_Atom) for k in self.knobs
        )
        self.knobs.append(Knob(kind, equation, node, earlier, in_condition))
        name = f"knob_{len(self.knobs)}"
        self.symbols.append(Var(name, Meaning(name, "1", "")))
        return self.symbols[-1]

    def _wrap(self, node: Any, equation: EquationRecord, in_condition: bool) -> Any:
        def scaled(kind: str, inner: Any) -> Any:
            return unevaluated(sympy.Mul, self._knob(kind, equation, node, in_condition), inner)

        kind = type(node)
        if isinstance(node, _FROZEN) or node in (sympy.S.NegativeOne, sympy.S.Half):
            return node
        if isinstance(node, Constant | sympy.Rational):
            return scaled("threshold" if in_condition else "constant", node) if nodes.exact(node) else node
        if isinstance(node, Var):
            meaning = node.meaning
            if meaning.axis or meaning.values or meaning.choices or meaning.unit_text == "1":
                return node
            if meaning.unit_text in ("degC", "K"):
                shift = (self._knob("temperature", equation, node) - 1) * sympy.Rational("273.15")
                return unevaluated(sympy.Add, node, shift)
            return scaled("symbol", node)
        if not node.args:
            return node
        # A bound variable, a sum's ends and a root's bracket are structure.
        open_ = 1 if kind in (sympy.Sum, nodes.Root, sympy.Derivative, sympy.Integral) else len(node.args)
        inside = in_condition or isinstance(node, Relational)
        args = [self._wrap(a, equation, inside) if i < open_ else a for i, a in enumerate(node.args)]
        if kind is sympy.Add:
            args = [
                unevaluated(sympy.Mul, self._knob("term", equation, old), new)
                for old, new in zip(node.args, args, strict=True)
            ]
        if kind in _ANGLES:
            return unevaluated(kind, scaled("angle", args[0]))
        built = unevaluated(kind, *args)
        if kind in (sympy.log, nodes.log10, nodes.atand, nodes.acosd):
            return scaled("log" if kind in (sympy.log, nodes.log10) else "arc", built)
        if kind is sympy.Abs:
            return unevaluated(nodes.greater, args[0], scaled("abs", negate(args[0])))
        if isinstance(node, Relational) and node.rel_op != "==":
            knob = self._knob("edge", equation, node)
            inclusive = unevaluated(sympy.Gt if "=" in node.rel_op else sympy.Lt, knob, sympy.S.Zero)
            on_edge = unevaluated(nodes.AllOf, unevaluated(sympy.Eq, *args), inclusive)
            return unevaluated(nodes.AnyOf, unevaluated(sympy.Lt if "<" in node.rel_op else sympy.Gt, *args), on_edge)
        return built

    def predict(self, grouped: Grouped, turned: Sequence[Sequence[int]], to: Any) -> Any:
        """A row of results for each hypothesis: the knobs that it turns, and the value that it turns them `to`."""
        settings = np.ones((len(self.knobs), len(turned), 1))
        for row, knobs in enumerate(turned):
            settings[list(knobs), row] = to[row]
        found = np.full((len(turned), sum(len(rows) for rows, _ in grouped)), np.nan)
        for batch in clock.paced(len(turned), 8 if self.is_costly else len(turned), len(turned)):
            knobbed = dict(zip(self.symbols, settings[:, batch], strict=True))
            with suppress(InputError):  # a turn may ask for a map that the user lacks
                found[batch] = by_group(grouped, partial(self._compute, knobbed), len(found[batch]))
        return found

    def _compute(self, knobbed: dict[Var, Any], arrays: dict[Var, Any]) -> Any:
        return self.plan.compute([self.plan.program.result], arrays | knobbed)[0]


@lru_cache(maxsize=8)
def instrumented(plan: Plan) -> Instrumented:
    return Instrumented(plan)
