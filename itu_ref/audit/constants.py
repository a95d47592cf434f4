"""Class every constant. "Empirical" is what is left when no other class fits."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import sympy
from sympy.core.relational import Relational

from ..core.notation import nodes
from ..core.notation.symbols import Constant
from ..core.notation.types import Expr
from ..core.notation.units import parse_unit
from ..core.recommendation import Recommendation
from ..core.records import EquationRecord
from .declared import literal_constants
from .findings import Outcome

KINDS = {
    "unit": "a change of unit", "physical": "a physical constant", "theory": "derived from theory",
    "inherited": "inherited from another equation", "threshold": "a threshold", "empirical": "empirical",
}  # fmt: skip
ALGEBRAIC = (0, 1, 2)  # as in 1 + x or 2h: structure, not constants to be accounted for
_ZERO_CELSIUS = Fraction("273.15")


def _bounds(expr: Expr) -> Iterator[Expr]:
    """The parts of a formula that say where something begins or ends."""
    for _, node in nodes.walk(expr):
        if isinstance(node, Relational | nodes.greater | nodes.lesser):
            yield from node.args
        elif isinstance(node, sympy.Integral | sympy.Sum):
            yield from node.limits[0][1:]
        elif isinstance(node, nodes.Root):
            yield from node.args[2:]


def _by_its_place(equation: EquationRecord, constant: Constant) -> str:
    value, unit, tree = Fraction(constant.digits), parse_unit(constant.unit_text), equation.expr
    is_unity = constant.unit_text and not unit.dimension and constant.exact * unit.factor == 1
    has_decibels = "dB" in equation.text or equation.output.meaning.unit_text.startswith("dB")
    in_logs = value in (10, 20) and has_decibels and ("log10" in equation.text or "10**" in equation.text)
    is_base = any(isinstance(n, sympy.Pow) and n.base == constant and value == 10 for _, n in nodes.walk(tree))
    if is_unity or in_logs or is_base or value == _ZERO_CELSIUS or (value == 10 and "ln(10)" in equation.text):
        return "unit"
    if any(part == constant or (part.is_number and part.has(constant)) for part in _bounds(tree)):
        return "threshold"
    return "empirical"


def constants(text: Recommendation, outcomes: Sequence[Outcome]) -> Iterator[dict[str, str]]:
    """A verdict holds wherever its topic repeats the constant."""
    judged = {(o.constant.equation.section, o.constant.printed.digits): o for o in outcomes if o.constant}
    for equation in text.equations:
        for constant in (c for c in literal_constants(equation) if c.exact not in ALGEBRAIC):
            outcome = judged.get((equation.section, constant.digits))
            traced = outcome.constant if outcome else None
            yield {
                "equation": equation.oldest.id,
                "printed": constant.digits,
                "unit": constant.unit_text,
                "class": "derived" if outcome else "empirical",
                "derived": outcome.derived if outcome else "",
                "verdict": traced.verdict if traced else "",
                "kind": traced.kind if traced else _by_its_place(equation, constant),
                "check": f"{text.name}/{outcome.key}" if outcome else "",
            }
