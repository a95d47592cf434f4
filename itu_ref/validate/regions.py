"""Say in words where some cases lie: "elevation is below 5 deg, or frequency is above 30 GHz".

The truth is nearly always simple, so only simple conditions are tried: one of the method's own, a bound on one
quantity, a few listed values, or the sign of a variable of theirs. The one that covers most is taken first. Among so
many, some would fit by chance, so each must hold far more of the cases inside than chance would put there, and a bound
must have the cases outside right beyond it. Cases that nothing covers are left undescribed.
"""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ..core.compiler.graph import Node
from ..core.notation.symbols import Meaning
from ..core.runtime import sampling
from .code.columns import Column, shown
from .code.program import RETURN, Source
from .submission import Submission
from .units import usual_units

_MAX_PARTS = 5
_MAX_LISTED = 12
_CHANCE = 0.05
_NEIGHBOURS = 8  # the cases just beyond a bound that show whether it is one
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_WORDS = {"<": "below", "<=": "at most", ">": "above", ">=": "at least"}
_HOLDS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}


class Kind(NamedTuple):
    """`rivals` is about how many conditions of a kind are tried. `weight` favours the plainer kinds."""

    rivals: int
    weight: float
    purity: float = 0.8  # the share of its cases that must be inside; an earlier guard of theirs may answer the others


METHODS = Kind(10, 1.0)
_EDGE = Kind(10, 0.99, purity=0.2)  # a 0/0 there may depend on the other arguments
_VALUE = Kind(20, 0.99, purity=0.2)
_WRITTEN = Kind(20, 0.98)  # a bound at zero, or at a number in their source
_BOUND = Kind(100, 0.9)
_STAND_IN = Kind(100, 0.9)
_SIGN = Kind(200, 0.8)
_PAIR = Kind(5000, 0.7)


class Gap(NamedTuple):
    """The values of an argument between which a bound lies. Both are NaN for a list of values."""

    argument: str
    inside: float
    outside: float


class Condition(NamedTuple):
    text: str
    holds: Any
    kind: Kind = METHODS
    gap: Gap | None = None
    is_sharp: bool = True  # whether the cases just beyond it are outside


class _Quantity(NamedTuple):
    name: str
    meaning: Meaning
    values: Any
    argument: str = ""


def sources_of(columns: Iterable[Column]) -> list[Source]:
    return list(dict.fromkeys(site.source for column in columns for site in column.sites))


def thresholds(submission: Submission, meaning: Meaning) -> list[float]:
    """Zero, and the numbers that their source compares with or names, read in each usual unit and put in ours."""
    written = [
        number
        for source in sources_of(submission.columns)
        for number, line in source.numbers
        if re.search(r"[<>]|[=!~]=|\bin\b|ismember|^\s*\w+\s*=[-\s\d.e,()\[\]{}]+(?:[;#%]|$)", source.lines[line - 1])
    ]
    units = [unit for unit in usual_units(meaning.unit_text) if unit.unit not in ("mrad", "urad", "arcsec", "arcmin")]
    converted = ((sign * x - unit.offset) / unit.factor for unit in units for x in written for sign in (1, -1))
    return list(dict.fromkeys([0.0, *(float(f"{number:.12g}") for number in converted)]))


def _roundest(inside: float, outside: float) -> float:
    """A short number from the one towards the other. It stays near the first, for the cases show no more."""
    reach = min(abs(outside - inside), 0.01 * abs(inside))
    low, high = sorted((inside, inside + math.copysign(reach, outside - inside)))
    nearby = (float(f"{near:.{digits}g}") for digits in range(1, 8) for near in (high, low, (low + high) / 2))
    return next((number for number in nearby if low - 1e-12 * abs(low) <= number <= high + 1e-12 * abs(high)), inside)


class _Finder:
    def __init__(self, submission: Submission, outside: Any) -> None:
        self.submission, self.plan, self.outside = submission, submission.plan, outside
        inputs = self.plan.program.inputs
        self.lacking = {node for symbol, node in inputs.items() if symbol.meaning.argument in submission.lacking}
        self.branches = [branch for branch in self.plan.program.branches if self._is_theirs_too(branch.node)]
        self.quantities = [*self._arguments(), *self._intermediates()]
        self.thresholds = {quantity.name: thresholds(submission, quantity.meaning) for quantity in self.quantities}
        # Where the result is plainly zero, their code may say so before it comes to a guard.
        self.is_trivial = submission.compute([self.plan.program.result])[0] == 0
        self.own = list(self._of_the_method())

    def _is_theirs_too(self, node: Node) -> bool:
        """What depends on an argument that they lack cannot matter to them."""
        return self.lacking.isdisjoint(node.free)

    def _arguments(self) -> Iterator[_Quantity]:
        for name, values in self.submission.inputs.items():
            meaning = self.plan.record.meanings[name]
            if not (meaning.axis or meaning.choices or name in self.submission.lacking):
                yield _Quantity(name, meaning, values, name)
                if meaning.naming.hemispheres:
                    yield _Quantity(f"abs({name})", meaning, abs(values), name)

    def _intermediates(self) -> Iterator[_Quantity]:
        """Only those on which the method itself branches."""
        sides = {side for branch in self.branches for side in branch.node.args}
        for step in (step for step in self.plan.program.intermediates if step.node in sides):
            if np.isfinite(values := self.submission.compute([step.node])[0]).all():
                yield _Quantity(step.name, step.meaning, values)

    def _sides(self, branch: Any) -> list[str]:
        """The two sides of a condition, in the names of the arguments."""
        names = {symbol.name: symbol.meaning.argument for symbol in self.plan.given}
        text = re.sub(r"\w+", lambda word: names.get(word[0], word[0]), sampling.condition_text(branch))
        return text.split(f" {branch.expr.rel_op} ", 1)

    def _comparison(self, left: str, sign: str, right: str) -> str:
        meaning = next((quantity.meaning for quantity in self.quantities if quantity.name == left), None)
        if not (meaning and re.fullmatch(r"-?[\d.]+", right)):
            return f"{left} {sign} {right}"
        number = meaning.show(float(right))
        return f"{left} is {_WORDS[sign]} {number}" if sign in _WORDS else f"{left} {sign} {number}"

    def _of_the_method(self) -> Iterator[Condition]:
        for branch in self.branches:
            holds, left, right = self.submission.compute([branch.node, *branch.node.args])
            (first, second), sign, edge = self._sides(branch), branch.expr.rel_op, left == right
            if sign not in _OPPOSITE:
                yield Condition(self._comparison(first, "=", second), holds != 0, _EDGE)
                yield Condition(self._comparison(first, "!=", second), holds == 0)
                continue
            for own, side in ((sign, holds != 0), (_OPPOSITE[sign], holds == 0)):
                yield Condition(self._comparison(first, own, second), side)
                other_edge = own[0] if "=" in own else f"{own}="
                yield Condition(self._comparison(first, other_edge, second), side ^ edge)
            yield Condition(self._comparison(first, "=", second), edge, _EDGE)

    def _bound(self, quantity: _Quantity, side: str, inside: Any, outside: Any) -> Iterator[Condition]:
        """The widest stretch at one end of a quantity's range that has no case from outside."""
        name, meaning, values, argument = quantity
        sign = 1 if side == "<" else -1
        edge = float((sign * values[outside & ~self.is_trivial]).min(initial=np.inf))
        holds = sign * values < edge
        if not (np.isfinite(edge) and (members := values[holds & inside]).size):
            return
        beyond = np.flatnonzero(~holds & (inside | (outside & ~self.is_trivial)))
        nearest = beyond[np.argsort(sign * values[beyond], kind="stable")[: min(_NEIGHBOURS, max(len(members), 3))]]
        is_sharp = bool(inside[nearest].mean() < 0.4)
        last, edge = sign * float((sign * members).max()), sign * edge
        gap = Gap(argument, last, edge) if argument else None
        if np.ptp(members) == 0 and last == float(f"{last:.2g}"):  # an end of the range
            yield Condition(f"{name} = {meaning.show(last)}", values == last, _VALUE, gap, is_sharp)
            return
        written = [x for x in self.thresholds[name] if min(last, edge) <= x <= max(last, edge)]
        bound = written[0] if written else _roundest(last, edge)
        if not written and len(members) < 0.8 * inside.sum():  # it may be the tip of a region that lies aslant
            is_sharp = is_sharp and bound == float(f"{bound:.2g}") and not inside[nearest].any()
        relation = f"{side}=" if bound == last else side
        text = f"{name} is {_WORDS[relation]} {meaning.show(float(f'{bound:.6g}'))}"
        yield Condition(text, _HOLDS[relation](values, bound), _WRITTEN if written else _BOUND, gap, is_sharp)

    def of_quantities(self, inside: Any, outside: Any) -> Iterator[Condition]:
        for quantity in self.quantities:
            name, meaning, values, argument = quantity
            yield Condition(f"{name} = {meaning.show(0.0)}", values == 0, _VALUE)
            for side in "<>":
                yield from self._bound(quantity, side, inside, outside)
            answered = np.unique(values[outside & ~self.is_trivial])
            is_a_list = 0 < len(answered) <= min(_MAX_LISTED, outside.sum() / 2)
            if name == argument and is_a_list and len(np.unique(values[inside])) > 2 * len(answered):
                listed = " or ".join(", ".join(f"{value:g}" for value in answered).rsplit(", ", 1))
                text = f"{name} is other than {meaning.show(listed)}"
                yield Condition(text, ~np.isin(values, answered), _BOUND, Gap(name, np.nan, np.nan))

    def of_their_variables(self) -> Iterator[Condition]:
        """Code that works out an argument for itself, such as the rain height, has its own conditions on it."""
        compared = [
            quantity
            for branch in self.plan.program.branches
            if not self.lacking.isdisjoint(branch.node.args)
            for quantity in self.quantities
            if quantity.name in self._sides(branch)
        ]
        for column in self.submission.columns:
            if len(column.values) != len(self.outside) or column.is_parameter or column.variable.startswith(RETURN):
                continue
            name = f"your {shown(column)}"
            for sign in ("<", "<="):
                yield Condition(f"{name} is {_WORDS[sign]} 0", _HOLDS[sign](column.values, 0), _SIGN)
                for other in compared if column.reads is not None and not column.is_constant else ():
                    for unit in usual_units(other.meaning.unit_text)[:2]:
                        holds = _HOLDS[sign](column.values, other.values * unit.factor)
                        yield Condition(f"{name} {sign} {other.name}", holds, _STAND_IN)

    def pairs(self, left: Any) -> Iterator[Condition]:
        """Two conditions at once fit almost anything, so they must hold all of the cases that are left."""
        singles = [c for c in self.own if c.kind is METHODS and c.holds[left].all()]
        for quantity in self.quantities:
            written = [x for x in self.thresholds[quantity.name] if quantity.values.min() < x < quantity.values.max()]
            for sign, holds in _HOLDS.items():
                if fitting := [x for x in written if holds(quantity.values[left], x).all()]:
                    bound = min(fitting) if "<" in sign else max(fitting)
                    text = f"{quantity.name} is {_WORDS[sign]} {quantity.meaning.show(float(f'{bound:.6g}'))}"
                    singles.append(Condition(text, holds(quantity.values, bound)))
        for a, b in combinations(singles, 2):
            holds = a.holds & b.holds
            are_needed = all((one.holds & self.outside).sum() >= _NEIGHBOURS for one in (a, b))
            if are_needed and not (holds & self.outside & ~self.is_trivial).any():
                yield Condition(f"{a.text} and {b.text}", holds, _PAIR)


def _log_choices(count: int, chosen: int) -> float:
    return math.lgamma(count + 1) - math.lgamma(chosen + 1) - math.lgamma(count - chosen + 1)


def _is_beyond_chance(condition: Condition, inside: Any, outside: Any) -> bool:
    """By an upper limit on the chance that as many cases, drawn at random, would have as many inside."""
    hits, misses = int((condition.holds & inside).sum()), int((condition.holds & outside).sum())
    all_inside = _log_choices(int(inside.sum()), hits) - _log_choices(int(inside.sum() + outside.sum()), hits)
    return all_inside + _log_choices(hits + misses, hits) <= math.log(_CHANCE / condition.kind.rivals)


def _merit(condition: Condition, inside: Any, outside: Any) -> float:
    hits, misses = int((condition.holds & inside).sum()), int((condition.holds & outside).sum())
    purity = hits / max(hits + misses, 1)
    return condition.kind.weight * hits * purity**2 if purity >= condition.kind.purity else 0.0


def _best(candidates: list[Condition], inside: Any, outside: Any) -> Condition:
    """One value, or the sign of a variable, often only follows from a plainer condition that holds the same cases."""
    best = max(candidates, key=lambda condition: _merit(condition, inside, outside))
    if best.kind not in (_VALUE, _SIGN):
        return best
    plainer = (c for kind in (_EDGE, _VALUE) for c in candidates if c.kind is kind)
    return next((condition for condition in plainer if condition.holds[best.holds & inside].all()), best)


def region(
    submission: Submission, inside: Any, outside: Any, *, by_variables: bool = False, tentative: bool = False
) -> list[Condition]:
    """Conditions that between them hold as many of the cases `inside` as they can, and few of those `outside`.

    With `by_variables` they may be on their variables. `tentative` ones may be due to chance, and are for testing.
    """
    if not outside.any() or not inside.any():
        return []
    finder, found, left = _Finder(submission, outside), list[Condition](), inside.copy()
    fixed = [*finder.own, *(finder.of_their_variables() if by_variables else ())]
    while left.any() and len(found) < _MAX_PARTS:
        candidates = [*fixed, *finder.of_quantities(left, outside), *finder.pairs(left)]
        candidates = [c for c in candidates if _merit(c, left, outside) > 0]
        if not tentative:
            candidates = [c for c in candidates if c.is_sharp and _is_beyond_chance(c, left, outside)]
        if not candidates:
            break
        found.append(_best(candidates, left, outside))
        left &= ~found[-1].holds
    return found


def in_words(submission: Submission, inside: Any, outside: Any) -> str:
    """The region, if it holds nearly all of the cases inside and is not just everywhere; else nothing."""
    found = region(submission, inside, outside)
    holds = np.any([condition.holds for condition in found], axis=0)
    if not found or holds[inside].mean() < 0.9 or holds.mean() > 0.95:
        return ""
    return ", or ".join(condition.text for condition in found)
