"""Derivations from physics. Each step is an assumption, or an equation in plain SymPy that the audit checks."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import sympy

from .claims import CLAIMS
from .errors import RecordError
from .notation import nodes
from .notation.symbols import Constant
from .notation.types import Expr, Given
from .recommendation import Section
from .runtime.procedure import Equation, Procedure

Points = Mapping[Expr, Sequence[float]]  # values for each symbol, taken side by side
Kind = Literal["assumption", "identity", "approximation"]


class Named(sympy.Dummy):
    """A number that is shown by its name or its digits, and checked by its exact value. SymPy cannot scramble it."""

    value: Expr

    def __new__(cls, name: str, value: Expr | None = None) -> "Named":
        named: Named = super().__new__(cls, name, positive=True)
        named.value = sympy.Rational(name) if value is None else spelt_out(sympy.S.One * value)
        return named


def spelt_out(expr: Expr) -> Expr:
    return expr.xreplace({named: named.value for named in expr.atoms(Named)})


class Recorded(NamedTuple):
    """A record's result, as one side of a step. Its arguments are expressions in the step's symbols."""

    procedure: Procedure
    arguments: Mapping[str, Given]


class Printed(NamedTuple):
    """A constant as an equation has it now, so that a step fails if the record changes."""

    equation: Equation
    digits: str

    @property
    def constant(self) -> Constant:
        found = (node for _, node in nodes.walk(self.equation.record.expr) if type(node) is Constant)
        return min(found, key=lambda constant: abs(float(constant.exact) - float(self.digits)))


class Step(NamedTuple):
    kind: Kind
    reason: str
    left: Expr
    right: Expr | Recorded | Printed
    at: Points = {}
    tolerance: float = 0.0


class Theory:
    def __init__(self, home: Section, key: str, title: str) -> None:
        self.home, self.key, self.title = home, key, title
        self.steps: list[Step] = []
        CLAIMS[home.topic.recommendation].theories.append(self)

    def _add(self, step: Step) -> "Theory":
        if step.left == step.right:
            raise RecordError(f"{self.key}: a step that restates its input derives nothing: {step.reason}")
        self.steps.append(step)
        return self

    def assume(self, reason: str, left: Expr, right: Expr) -> "Theory":
        return self._add(Step("assumption", reason, left, right))

    def identity(self, reason: str, left: Expr, right: Expr, at: Points | None = None) -> "Theory":
        return self._add(Step("identity", reason, left, right, at or {}))

    def approximation(
        self, reason: str, left: Expr, right: Expr | Recorded | Printed, tolerance: float, at: Points | None = None
    ) -> "Theory":
        return self._add(Step("approximation", reason, left, right, at or {}, tolerance))
