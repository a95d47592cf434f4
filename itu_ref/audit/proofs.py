"""Write formulas out in plain SymPy, to prove that two of them differ only by a constant factor."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from ..core.notation import nodes
from ..core.notation.symbols import Var
from ..core.records.algebra import unfold
from ..core.runtime.procedure import Equation


def written_out(
    equation: Equation, edition: int, where: Sequence[Equation], fixed: Mapping[str, Any], keep: Sequence[str]
) -> Any:
    """The right side in plain SymPy, with the `fixed` arguments put in."""
    given = {}
    for symbol in (v for e in (equation, *where) for v in e.arguments if v.meaning.argument in fixed):
        value, choices = fixed[symbol.meaning.argument], symbol.meaning.choices
        given[symbol] = sympy.Rational(choices.index(value) if choices else str(value))
    seen = equation.at(edition) if edition in equation.editions else equation
    return unfold(seen.record.expr, equation.record, edition, [step.record for step in where], given=given, keep=keep)


def _positive(*sides: Any) -> list[Any]:
    """Take symbols, unevaluated integrals, and sines of elevations as positive, as they are where the formulas hold."""
    names: dict[Any, Any] = {}

    def stand_in(node: Any) -> Any:
        return names.setdefault(node, sympy.Dummy(str(node)[:40], positive=True))

    def prepare(side: Any) -> Any:
        side = side.replace(lambda n: isinstance(n, sympy.Integral) and n.has(nodes.Call), stand_in)
        side = side.xreplace({v: stand_in(v) for v in side.atoms(Var)})
        side = side.replace(lambda n: isinstance(n, sympy.sin | sympy.cos), lambda n: n.func(sympy.expand(n.args[0])))
        return side.replace(
            lambda n: isinstance(n, sympy.sin) and n.args[0].has(sympy.pi) and not n.is_number, stand_in
        )

    return [prepare(side).doit() for side in sides]


def ratio(left: Any, right: Any) -> Any:
    """The quotient, with its powers gathered, so that what both sides share cancels."""
    a, b = _positive(left, right)
    return sympy.powsimp(sympy.expand_power_base(a / b))
