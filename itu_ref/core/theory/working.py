"""Work a derivation through, and judge it.

Its lines are made afresh from the laws and from the records as they stand, so a draft in force is seen. Each
conclusion is then tried at points spread over the ranges of all its symbols. The gap may be no more than half a last
digit of each rounded constant can explain. Where the gap has a stated size, as for a fit, a disagreement or an
approximation, it must have that size to its last digit: a wide tolerance would let a false law pass.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import sympy

from ..errors import RecordError
from ..notation import nodes
from ..notation.symbols import Constant
from ..notation.types import Array, Expr, Values
from ..records.revision import IN_FORCE, PUBLISHED, in_force
from ..runtime.procedure import Equation
from . import formulas
from .algebra import tidy
from .chain import Claim, Conclusion, Derivation, Line, Step
from .formulas import Equality
from .numeric import NUDGE
from .points import Extent, Points, angles_in, head_of

EXACT = 1e-8  # the relative gap that quadrature and floating point may leave
_SLIGHT = 1e-4  # a change by which a draft makes a known disagreement no worse
# What SymPy and NumPy raise when a changed law or record leaves an operation nothing sensible to do.
_FAILURES = (RecordError, ArithmeticError, ValueError, TypeError, AttributeError, LookupError)


@dataclass(frozen=True)
class Gap:
    """How far one side is from the other at each point, and how much of that the printed digits explain."""

    at_points: Array
    rounding: Values
    tried: Mapping[str, Extent]
    exact_constant: float | None = None  # the value of its one rounded constant that would close the gap everywhere

    @property
    def size(self) -> float:
        """The worst, with its sign. A NaN counts as the worst."""
        return float(self.at_points[np.argmax(abs(self.at_points))])

    @property
    def is_rounding(self) -> bool:
        return bool(np.all(abs(self.at_points) <= self.rounding))


class Fault(NamedTuple):
    """A step that does not hold, and a clause that says why."""

    step: Step
    why: str
    is_disproof: bool = True  # false if the step could not be carried out, which shows nothing either way


@dataclass
class Verdict:
    """Whether a derivation holds. A line that cannot be made ends it, and then the later gaps are missing."""

    derivation: Derivation
    faults: list[Fault] = field(default_factory=list)
    gaps: dict[Step, Gap] = field(default_factory=dict)
    lines: dict[Line, Equality] = field(default_factory=dict)

    @property
    def holds(self) -> bool:
        return not self.faults


class Working:
    """One pass through a derivation. `changed` has trees to take for some laws or records, to test the chain."""

    def __init__(self, changed: Mapping[Line | Equation, Equality | Expr] | None = None) -> None:
        self.changed = changed or {}
        self._lines: dict[Line, Equality] = {}
        self._gaps: dict[Step, Gap] = {}

    def tree(self, equation: Equation) -> Expr:
        """A record's right side, as it stands now."""
        return self.changed.get(equation, equation.record.expr)

    def line(self, line: Line) -> Equality:
        """Both sides of a line, in plain SymPy."""
        if line not in self._lines:
            self._lines[line] = self._made(line)
        return self._lines[line]

    def _made(self, line: Line) -> Equality:
        if line.make:
            return line.make(*map(self.line, line.parents))
        if not line.equation:
            typed = self.changed.get(line) or formulas.trees(line.formula)
            return Equality(*(tidy(formulas.plain(side)) for side in typed))
        angles, record = angles_in(line.derivation), line.equation.record
        right = formulas.plain(self.tree(line.equation), angles)
        if record.output.name in angles:
            right = sympy.expand_mul(right * nodes.DEGREE, deep=False)
        return Equality(formulas.read(record.head), tidy(right))

    def points(self, conclusion: Conclusion) -> Points:
        points = Points(self, conclusion.line.derivation, [*conclusion.given, *conclusion.through], conclusion.ranges)
        points.home = conclusion.equation.record if conclusion.equation else None
        return points

    def gap(self, step: Step) -> Gap:
        """How far a record is from its line, or what an approximation costs."""
        if step not in self._gaps:
            with np.errstate(all="ignore"):  # a changed formula may have no value, and that is reported as its gap
                self._gaps[step] = self._compared(step) if isinstance(step, Conclusion) else self._cost(step)
        return self._gaps[step]

    def _compared(self, conclusion: Conclusion) -> Gap:
        points, line, equation = self.points(conclusion), self.line(conclusion.line), conclusion.equation
        head_of(line.left)  # refuses a line that has not been solved for anything
        target = self.tree(equation) if equation else formulas.trees(conclusion.formula).right
        derived, printed = points.value(line.right), points.value(target)
        if equation and equation.output.name in points.angles:
            derived = np.degrees(derived)
        # The median keeps a point at which the result passes through zero from asking the impossible.
        noise = EXACT * (abs(derived - conclusion.origin) + 1e-4 * np.median(abs(derived)))
        noise = np.where(np.isfinite(noise), noise, 0)  # a line that overflows excuses nothing
        rounding, exact_constant = np.zeros_like(derived), None
        for digits in conclusion.rounded.split():
            constant = _nearest_constant(digits, [target, *map(self.tree, conclusion.through)])
            slope = (points.value(target, constant) - printed) / (NUDGE * float(digits))
            rounding += abs(slope) * float(Constant(digits).last_place) / 2
            if digits == conclusion.rounded:
                exact_constant = _common_value(float(digits) + (derived - printed) / slope)
        scale = _scale(conclusion, derived)
        gaps = np.where(abs(printed - derived) <= noise, 0, (printed - derived) / scale)
        return Gap(gaps, np.nan_to_num((rounding + noise) / scale, posinf=0), points.tried, exact_constant)

    def _cost(self, line: Line) -> Gap:
        """The relative change in the side that an approximation changes."""
        assert line.approximation
        points = Points(self, line.derivation, line.approximation.given, line.approximation.ranges)
        before, after = self.line(line.parents[0]), self.line(line)
        sides = (before.right, after.right) if before.right != after.right else (before.left, after.left)
        exact, approximate = map(points.value, sides)
        return Gap(np.where(exact == approximate, 0, abs(approximate / exact - 1)), 0.0, points.tried)

    def _has_size(self, step: Step, stated: str) -> bool:
        gap, last_place = self.gap(step), float(Constant(stated).last_place)
        if IN_FORCE.get() is PUBLISHED:
            return abs(gap.size - float(stated)) <= last_place
        if isinstance(step, Line):
            return True  # an approximation's error moves with a drafted constant, and that contradicts nothing
        # A draft may do better than the text. A new fit may be worse at some points, if its worst is no worse.
        if step.claim is not Claim.DIFFERS:
            return abs(gap.size) <= abs(float(stated)) + last_place
        # But a known disagreement at one point excuses no new one at another.
        with in_force(PUBLISHED):
            known = Working().gap(step)
        allowed = abs(known.at_points) + gap.rounding + _SLIGHT * (1 + abs(known.at_points))
        return bool(np.all(abs(gap.at_points) <= allowed))

    def _why_false(self, step: Step) -> str:
        """An empty string if the step holds."""
        if isinstance(step, Line):
            self.line(step)
            if not step.approximation or self._has_size(step, step.approximation.error):
                return ""
            return f"the error of line {step.number} is {self.gap(step).size:.3g}, and not {step.approximation.error}"
        target = step.equation.record.id if step.equation else "the known result"
        found = f"{target} is {step.in_words(self.gap(step).size)} line {step.line.number}"
        if not step.size:
            return "" if self.gap(step).is_rounding else f"{found}, which is more than rounding explains"
        if self._has_size(step, step.size):
            return ""
        return f"{found}, where the published formula is known to be {step.in_words(float(step.size))} it"

    def faults(self, derivation: Derivation) -> Iterator[Fault]:
        """The steps that do not hold, in order."""
        for line in _idle_lines(derivation):
            yield Fault(line, f"no conclusion uses line {line.number} ({line.name or line.operation})")
        for step in derivation.steps:
            try:
                why = self._why_false(step)
            except _FAILURES as error:
                line = step if isinstance(step, Line) else step.line
                yield Fault(step, f"line {line.number} ({line.operation}) cannot be worked out: {error}", False)
                if isinstance(step, Line):
                    return
            else:
                if why:
                    yield Fault(step, why)

    def check(self, derivation: Derivation) -> Verdict:
        faults = list(self.faults(derivation))
        return Verdict(derivation, faults, self._gaps, self._lines)


def _common_value(values: Array) -> float | None:
    """The one value that all points give, if they give one."""
    finite = values[np.isfinite(values)]
    return float(np.median(finite)) if finite.size and np.allclose(finite, finite[0], rtol=1e-4, atol=0) else None


def _scale(conclusion: Conclusion, derived: Array) -> Values:
    """What a gap is measured against."""
    if conclusion.scale == "relative":
        return abs(derived - conclusion.origin)
    if conclusion.scale == "of the peak":
        return np.max(abs(derived))
    return 1.0


def _nearest_constant(digits: str, trees: Sequence[Expr]) -> Constant | None:
    """A record that is rewritten may no longer print these very digits."""
    constants = [node for tree in trees for _, node in nodes.walk(tree) if type(node) is Constant and node.exact]
    return min(constants, key=lambda constant: abs(np.log(float(constant.exact) / float(digits))), default=None)


def _idle_lines(derivation: Derivation) -> Iterator[Line]:
    ends = [conclusion.line for conclusion in derivation.conclusions]
    helpers = [*derivation.given, *(item for conclusion in derivation.conclusions for item in conclusion.given)]
    ends += [item for item in helpers if isinstance(item, Line)]
    used = {earlier for line in ends for earlier in line.ancestry()}
    return (line for line in derivation.lines if line not in used)
