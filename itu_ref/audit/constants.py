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


def _changes_a_unit(equation: EquationRecord, constant: Constant) -> bool:
    """Whether it is 1000 m/km, say, or the zero of Celsius, or the 10 or 20 that goes with a logarithm."""
    value, unit = Fraction(constant.digits), parse_unit(constant.unit_text)
    if constant.unit_text and not unit.dimension and constant.exact * unit.factor == 1:
        return True
    if value == _ZERO_CELSIUS:
        return True
    parts = [node for _, node in nodes.walk(equation.expr)]
    tens = [part for part in parts if isinstance(part, Constant) and part.exact == 10]
    bases = [part.base for part in parts if isinstance(part, sympy.Pow) and part.base in tens]
    if constant in bases or (value == 10 and any(equation.expr.has(sympy.log(ten, evaluate=False)) for ten in tens)):
        return True
    units = [equation.output.meaning.unit_text, *(part.unit_text for part in parts if isinstance(part, Constant))]
    has_decibels = any(text.startswith("dB") for text in units)
    return value in (10, 20) and has_decibels and (bool(bases) or equation.expr.has(nodes.log10))


def _by_its_place(equation: EquationRecord, constant: Constant) -> str:
    """The kind of a constant that no check has worked out."""
    if _changes_a_unit(equation, constant):
        return "unit"
    if any(part == constant or (part.is_number and part.has(constant)) for part in _bounds(equation.expr)):
        return "threshold"
    return "empirical"


def constants(text: Recommendation, outcomes: Sequence[Outcome]) -> Iterator[dict[str, str]]:
    """A row for each constant of a Recommendation. A verdict holds wherever its topic repeats the constant."""
    judged = {(o.constant.equation.section, o.constant.printed.digits): o for o in outcomes if o.constant}
    for equation in text.equations:
        for constant in (c for c in literal_constants(equation) if c.exact not in ALGEBRAIC):
            row = {"equation": equation.oldest.id, "printed": constant.digits, "unit": constant.unit_text}
            outcome = judged.get((equation.section, constant.digits))
            if outcome and (traced := outcome.constant):
                row |= {"class": "derived", "derived": outcome.derived, "verdict": traced.verdict}
                yield row | {"kind": traced.kind, "check": f"{text.name}/{outcome.key}"}
            else:
                row |= {"class": "empirical", "derived": "", "verdict": ""}
                yield row | {"kind": _by_its_place(equation, constant), "check": ""}
