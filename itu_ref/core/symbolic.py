"""A record in plain SymPy, with its steps and calls written out, for proofs and for users' own algebra."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import sympy

from . import nodes
from .symbols import Constant, Var


def unfold(
    expr: Any, scope: Any, edition: int, reading: str = "intended", steps: Sequence[Any] = (),
    given: Mapping[Any, Any] | None = None, keep: Collection[str] | None = (),
) -> Any:  # fmt: skip
    """Write out `expr`. Symbols take their `given` values, or those of `steps`, or stay as they are.

    Calls to the functions named in `keep` stay folded; with None, all of them do.
    """

    def pick(records: Sequence[Any]) -> list[Any]:
        own = [r for r in records if getattr(r, "recommendation", None) is scope.recommendation]
        return [r for r in records if r not in own or edition in getattr(r, "numbers", r.editions)]

    def record(equation: Any, values: Mapping[Any, Any], chain: Sequence[Any]) -> Any:
        own = equation.recommendation is scope.recommendation and edition in equation.editions
        return visit((equation.at(edition) if own else equation).tree(reading), equation.section, values, chain)

    def visit(node: Any, home: Any, values: Mapping[Any, Any], chain: Sequence[Any]) -> Any:
        if isinstance(node, Constant):
            return node.exact
        if isinstance(node, Var):
            step = next((s for s in pick(chain) if s.output == node), None) or home.definition(node)
            return values[node] if node in values else record(step, values, chain) if step else node
        if not node.args and not isinstance(node, nodes.Call):
            return node
        if isinstance(node, sympy.Derivative):
            (symbol,), dummy = node.variables, sympy.Dummy(positive=True)
            slope = visit(node.expr, home, {**values, symbol: dummy}, chain).diff(dummy)
            return slope.subs(dummy, visit(symbol, home, values, chain))
        if isinstance(node, sympy.Integral | sympy.Sum):
            values = {k: v for k, v in values.items() if k != node.limits[0][0]}
        arguments = [visit(argument, home, values, chain) for argument in node.args]
        if isinstance(node, nodes.Call):
            target = pick(node.callee.candidates)[-1]  # the model, where a measurement could stand before it
            folded = not node.callee.cited and (keep is None or node.func.__name__ in keep)
            if folded or not hasattr(target, "section"):
                return node.func(*arguments)
            values = {**values, **dict(zip(node.callee.parameters, arguments, strict=True))}
            if hasattr(target, "numbers"):
                return record(target, values, chain)
            inner = [e for e in target.equations if e.output not in target.arguments]
            return visit(target.output, target.section, values, [*inner, *chain])
        return nodes.plain(node, arguments)

    return visit(expr, scope, given or {}, steps)
