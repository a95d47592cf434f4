"""A record in plain SymPy, with its steps and calls written out, for proofs and for users' own algebra."""

from collections.abc import Collection, Mapping, Sequence

import sympy

from ..notation import nodes
from ..notation.symbols import Constant, Var
from ..notation.types import Expr
from .equation import EquationRecord, Record
from .method import MethodRecord, in_edition

Steps = Sequence[EquationRecord]
Bindings = Mapping[Var, Expr]


def unfold(
    expr: Expr, owner: Record, edition: int, steps: Steps = (), given: Bindings | None = None,
    keep: Collection[str] | None = (),
) -> Expr:  # fmt: skip
    """Write out `expr`. Symbols take their `given` values, or those of `steps`, or stay as they are.

    Calls to the functions named in `keep` stay folded; with None, all of them do.
    """

    def write_out(equation: EquationRecord, values: Bindings, chain: Steps) -> Expr:
        own = equation.recommendation is owner.recommendation and edition in equation.editions
        return visit((equation.at(edition) if own else equation).expr, equation, values, chain)

    def visit(node: Expr, home: Record, values: Bindings, chain: Steps) -> Expr:
        if isinstance(node, Constant):
            return node.exact
        if isinstance(node, Var):
            defining = (step for step in chain if step.output == node and in_edition(step, owner, edition))
            step = next(defining, None) or home.section.names.definition(node)
            return values[node] if node in values else write_out(step, values, chain) if step else node
        if not node.args and not isinstance(node, nodes.Call):
            return node
        if isinstance(node, sympy.Derivative):
            (symbol,), dummy = node.variables, sympy.Dummy(positive=True)
            slope = visit(node.expr, home, {**values, symbol: dummy}, chain).diff(dummy)
            return slope.subs(dummy, visit(symbol, home, values, chain))
        if isinstance(node, sympy.Integral | sympy.Sum):
            values = {k: v for k, v in values.items() if k != node.limits[0][0]}
        arguments = [visit(argument, home, values, chain) for argument in node.args]
        if not isinstance(node, nodes.Call):
            return nodes.plain(node, arguments)
        # The last is the model, where a measurement could stand before it.
        target = [source for source in node.callee.candidates if in_edition(source, owner, edition)][-1]
        folded = not node.callee.cited and (keep is None or node.func.__name__ in keep)
        values = {**values, **dict(zip(node.callee.parameters, arguments, strict=True))}
        if isinstance(target, EquationRecord) and not folded:
            return write_out(target, values, chain)
        if isinstance(target, MethodRecord) and not folded:
            inner = [e for e in target.equations if e.output not in target.arguments]
            return visit(target.output, target, values, [*inner, *chain])
        return node.func(*arguments)

    return visit(expr, owner, given or {}, steps)
