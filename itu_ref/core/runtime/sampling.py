"""Inputs chosen from a record: a spread over its valid range, and the boundaries of its branches.

Tests, vectors, worked examples and the audit all start here. Nothing is random, so they repeat exactly.
"""

from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import sympy
from sympy.core.relational import Relational

from ..compiler.graph import Node
from ..compiler.lower import Branch
from ..errors import InputError
from ..notation import nodes
from ..notation.symbols import Meaning, Option, Var
from ..notation.types import Array, Expr, Given, Mask, Values
from .plan import Plan

Cases = dict[str, Values]  # raw arguments: an array for each, with one element a case, or one row of samples
Box = dict[str, tuple[float, float]]
SAMPLES = 6
_LOW, _HIGH = 0, 1


def stated_bounds(plan: Plan) -> dict[str, list[float | None]]:
    """The low and high ends that the limits state outright for single arguments."""
    bounds: dict[str, list[float | None]] = {}

    def narrow(symbol: Expr, end: Expr, side: int, tighter: Callable[[float, float], float]) -> None:
        if symbol in plan.given and end.is_number:
            ends = bounds.setdefault(symbol.meaning.argument, [None, None])
            value, known = float(nodes.exact(end)), ends[side]
            ends[side] = value if known is None else tighter(value, known)

    def read(condition: Expr) -> None:
        if isinstance(condition, nodes.AllOf):
            for term in condition.args:
                read(term)
        elif isinstance(condition, Relational) and hasattr(condition, "lts"):
            narrow(condition.gts, condition.lts, _LOW, max)
            narrow(condition.lts, condition.gts, _HIGH, min)

    for limit, _ in plan.program.limits:
        read(limit.expr)
    return bounds


def box(plan: Plan) -> Box:
    """For each numeric argument, the stated range where there is one, and typical values where not."""
    stated, result = stated_bounds(plan), {}
    for meaning in (v.meaning for v in plan.given if v.meaning.span):
        low, high = stated.get(meaning.argument, (None, None))
        assert meaning.span
        result[meaning.argument] = (meaning.span[0] if low is None else low, meaning.span[1] if high is None else high)
    return result


def is_logarithmic(low: float, high: float) -> bool:
    return 0 < 60 * low <= high


def is_swept_in_logs(meaning: Meaning, span: tuple[float, float]) -> bool:
    return is_logarithmic(*span) and meaning.unit_text in ("%", "m", "m^(-2/3)")


def sweep(meaning: Meaning, span: tuple[float, float], count: int, in_logs: bool | None = None) -> Array:
    """Points from one end of a span to the other."""
    in_logs = is_swept_in_logs(meaning, span) if in_logs is None else in_logs
    values = np.geomspace(*span, count) if in_logs else np.linspace(*span, count)
    return np.unique(np.round(values)) if meaning.whole else values


def along(low: float, high: float, fraction: Values) -> Values:
    return low * (high / low) ** fraction if is_logarithmic(low, high) else low + (high - low) * fraction


def tidy(values: Values, digits: int = 4) -> Array:
    """Round to significant digits, so that a case can be typed."""
    return np.array([float(f"{value:.{digits}g}") for value in np.ravel(values)]).reshape(np.shape(values))


def _column(meaning: Meaning, ends: tuple[float, float] | None, fraction: Values) -> Values:
    if ends is None:
        return np.array(meaning.choices)[(fraction * len(meaning.choices)).astype(int)]
    if meaning.whole:
        return np.round(along(*ends, fraction))
    if meaning.axis:  # abscissae rise, and what is sampled falls along them
        rising = np.linspace(0, 1, SAMPLES)
        fraction = rising if meaning.axis == meaning.argument else (1 - rising) ** 2
    narrowness = max(map(abs, ends)) / ((ends[1] - ends[0]) or 1)
    return np.clip(tidy(along(*ends, fraction), 4 + int(np.log10(max(narrowness, 1)))), *ends)


def select(plan: Plan, cases: Cases, which: Values) -> Cases:
    """Some of the cases. Sampled data is common to all."""
    shared = {v.meaning.argument for v in plan.given if v.meaning.axis}
    return {name: values if name in shared else values[which] for name, values in cases.items()}


def survey(plan: Plan, cases: Cases) -> tuple[Array, Mask]:
    """Each case's result, and whether it is inside every limit."""
    values, broken = plan.survey(plan.arrays(cases))
    inside = np.ones(values.shape, dtype=bool)
    for limit, mask in broken.items():
        if limit:  # None stands for a result that is not finite
            inside &= ~mask
    return values, inside


def candidates(plan: Plan, count: int, seed: int = 0, within: Box | None = None, corners: bool = False) -> Cases:
    """An even spread over the box, by Kronecker's sequence. With `corners`, half the values lie on its ends."""
    ends = box(plan) | (within or {})
    index = np.arange(count) + 1 + 7919 * seed
    cases = {}
    for k, meaning in enumerate(v.meaning for v in plan.given):
        fraction = (0.5 + index * np.sqrt(float(sympy.prime(k + 1)))) % 1
        if corners and not meaning.choices:
            fraction = np.clip(2 * fraction - 0.5, 0, 1)
        cases[meaning.argument] = _column(meaning, ends.get(meaning.argument), fraction)
    return cases


def spread(
    plan: Plan, count: int, seed: int = 0, corners: bool = False, fixed: Mapping[str, Given] | None = None
) -> Cases:
    """Up to `count` cases inside every limit, with finite results."""
    for factor in (2, 40):
        cases = candidates(plan, factor * count + 8, seed, corners=corners)
        for name, value in (fixed or {}).items():
            dimensions = 1 if plan.record.inputs[name].meaning.axis else 0
            if np.ndim(value) != dimensions:
                raise InputError(f"{name} must be {'one value' if np.ndim(value) else 'a list of samples'}.")
            cases[name] = np.array(value, dtype=float) if np.ndim(value) else np.full(len(cases[name]), value)
        values, inside = survey(plan, cases)
        valid = np.flatnonzero(inside & np.isfinite(values))
        if len(valid) >= count:
            break
    return select(plan, cases, valid[:count])


def size(plan: Plan, cases: Cases) -> int:
    return next((len(cases[v.meaning.argument]) for v in plan.given if not v.meaning.axis), 1)


def example(plan: Plan) -> Cases:
    """One ordinary case: short numbers from the middle of the range, with defaults kept."""
    cases = candidates(plan, 200)
    middle = {}
    for meaning in (v.meaning for v in plan.given if not v.meaning.axis):
        name = meaning.argument
        if meaning.default is not None:
            cases[name] = np.full(200, meaning.default if meaning.choices else float(meaning.default))
        elif not meaning.choices:
            short = tidy(cases[name], 2)
            low, high = box(plan)[name]
            cases[name] = np.where((low <= short) & (short <= high) & (np.ptp(short) > 0), short, cases[name])
            rank = np.argsort(np.argsort(cases[name])) / 200
            middle[name] = abs(rank - 0.45)
    values, inside = survey(plan, cases)
    cost = sum(middle.values(), np.zeros(200))
    cost[~(inside & np.isfinite(values))] += 100
    cost[values == 0] += 50  # valid, but it would show nothing
    return {name: value.tolist() for name, value in select(plan, cases, int(np.argmin(cost.round(6)))).items()}


@dataclass(frozen=True)
class Boundary:
    """Cases in which `argument` puts a branch's comparison on its edge; exactly so if `exact`."""

    branch: Branch
    argument: str
    cases: Cases
    exact: bool

    def beside(self, plan: Plan, step: float) -> Cases:
        """The same cases moved a relative `step`, as far as that is possible."""
        values, meaning = self.cases[self.argument], plan.record.inputs[self.argument].meaning
        moved = tidy(values + step * np.where(values == 0, 1, abs(values)), 5 - round(np.log10(abs(step))))
        moved = values + np.sign(step) if meaning.whole else moved
        return self.cases | {self.argument: np.clip(moved, meaning.interval.low, meaning.interval.high)}


def _thresholds(plan: Plan, cases: Cases, node: Node) -> Iterator[tuple[Var, Values]]:
    """Where an argument, or its absolute value, is compared with a constant or with another argument."""
    for side, other in (node.args, node.args[::-1]):
        leaf = side.args[0] if side.is_call("abs") else side
        if leaf.op == "input" and other.op in ("const", "input"):
            value = float(other.data) if other.op == "const" else cases[plan.given[other.data].meaning.argument]
            for sign in (1, -1) if side is not leaf else (1,):
                yield plan.given[leaf.data], sign * value
            return


def _crossing(plan: Plan, cases: Cases, node: Node) -> tuple[str, Cases] | None:
    """Find by bisection where the comparison flips, along the argument that flips it in most cases."""

    def outcome(trial: Cases) -> Array:
        return plan.compute([node], plan.arrays(trial))[0]

    count = size(plan, cases)
    best, most_flips = None, 0
    for name, (low, high) in box(plan).items():
        meaning = plan.record.inputs[name].meaning
        if plan.program.inputs[plan.record.inputs[name]] in node.free and not (meaning.axis or meaning.whole):
            high = min(high + 3 * (high - low), meaning.interval.high)  # typical values may stop short of it
            flips = outcome(cases | {name: np.full(count, low)}) != outcome(cases | {name: np.full(count, high)})
            if flips.sum() > most_flips:
                best, most_flips = (name, low, high, flips), flips.sum()
    if best is None:
        return None
    name, low, high, flips = best
    cases = select(plan, cases, flips)
    a, b = np.full(flips.sum(), float(low)), np.full(flips.sum(), float(high))
    start = outcome(cases | {name: a})
    for _ in range(55):
        middle = (a + b) / 2
        same = outcome(cases | {name: middle}) == start
        a, b = np.where(same, middle, a), np.where(same, b, middle)
    return name, cases | {name: b}


def boundaries(plan: Plan, cases: Cases, only: Container[Node] | None = None) -> Iterator[Boundary]:
    """For each comparison that chooses a formula, the given cases moved onto its edge."""
    count = size(plan, cases)
    for branch in plan.program.branches:
        if isinstance(branch.expr.rhs, Option) or (only is not None and branch.node not in only):
            continue
        direct = list(_thresholds(plan, cases, branch.node))
        for symbol, value in direct:
            name, interval = symbol.meaning.argument, symbol.meaning.interval
            if np.all((interval.low <= value) & (value <= interval.high)):
                yield Boundary(branch, name, cases | {name: np.full(count, value)}, exact=True)
        if not direct and branch.node.data != "==" and (found := _crossing(plan, cases, branch.node)):
            yield Boundary(branch, *found, exact=False)


def condition_text(branch: Branch) -> str:
    return str(branch.expr).replace("Abs", "abs") if branch.node.data != "==" else "{} == {}".format(*branch.expr.args)
