"""Say in words where some cases lie: "elevation below 5 deg; or frequency above 30 GHz".

A region is put together from the method's own conditions and from bounds on single arguments. It may hold no case
from outside, and the conditions that cover most come first.
"""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ..core.notation.symbols import Meaning
from ..core.runtime import sampling
from .submission import Submission

_MAX_PARTS = 4
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!="}


class Condition(NamedTuple):
    text: str
    holds: Any
    is_the_methods: bool = False


def _roundest(inside: float, outside: float) -> float:
    """A number from the one to the other, with as few digits as can be."""
    low, high = sorted((inside, outside))
    for digits in range(1, 8):
        for near in (outside, inside, (low + high) / 2):
            for number in (float(f"{near:.{digits}g}"), float(f"{2 * near:.{digits}g}") / 2):
                if low <= number <= high:
                    return number
    return outside


def _bounds(name: str, meaning: Meaning, values: Any, inside: Any, outside: Any) -> Iterator[Condition]:
    """The widest stretch at each end of an argument's range that has no case from outside."""
    for sign, word, inclusive in ((1, "below", "at most"), (-1, "above", "at least")):
        edge = (sign * values[outside]).min(initial=np.inf)
        holds = sign * values < edge
        if np.isfinite(edge) and (members := values[holds & inside]).size:
            last = sign * (sign * members).max()
            bound = _roundest(last, sign * edge)
            if np.ptp(members) == 0:
                if last == float(f"{last:.2g}"):  # an end of the range, and not just the outermost case
                    yield Condition(f"{name} = {meaning.show(float(last))}", holds)
            else:
                yield Condition(f"{name} is {inclusive if bound == last else word} {meaning.show(float(bound))}", holds)


def _of_arguments(submission: Submission, inside: Any, outside: Any) -> Iterator[Condition]:
    meanings: Mapping[str, Meaning] = submission.plan.record.meanings
    for name, values in submission.inputs.items():
        meaning = meanings[name]
        if not (meaning.axis or meaning.choices):
            yield from _bounds(name, meaning, values, inside, outside)
            if len(answered := np.unique(values[outside])) <= 6 < outside.sum() / 2:
                listed = ", ".join(f"{value:g}" for value in answered)
                yield Condition(
                    f"{name} has any value that was tried but {meaning.show(listed)}", ~np.isin(values, answered)
                )
            if meaning.naming.hemispheres:
                yield from _bounds(f"|{name}|", meaning, abs(values), inside, outside)


def _of_intermediates(submission: Submission, inside: Any, outside: Any) -> Iterator[Condition]:
    """Only of those on which the method itself branches. Among all, one would fit by chance."""
    program = submission.plan.program
    sides = {side for branch in program.branches for side in branch.node.args}
    for step in (step for step in program.intermediates if step.node in sides):
        values = submission.compute([step.node])[0]
        if np.isfinite(values).all():
            yield from _bounds(step.name, step.meaning, values, inside, outside)


def _of_the_method(submission: Submission) -> Iterator[Condition]:
    plan = submission.plan
    branches = plan.program.branches
    for branch in branches:
        holds, left, right = submission.compute([branch.node, *branch.node.args])
        text = sampling.condition_text(branch)
        for symbol in plan.given:
            text = text.replace("(", "( ").replace(")", " )")
            text = " ".join(symbol.meaning.argument if word == symbol.name else word for word in text.split())
        text, sign = text.replace("( ", "(").replace(" )", ")"), f" {branch.expr.rel_op} "
        yield Condition(text, holds != 0, True)
        yield Condition(text.replace(sign, f" {_OPPOSITE[sign.strip()]} "), holds == 0, True)
        yield Condition(text.replace(sign, " = "), left == right, True)


def _joined(submission: Submission, own: list[Condition], left: Any, outside: Any) -> Iterator[Condition]:
    """Two conditions at once. They can be made to fit a few cases by chance, so they need more."""
    for a, b in combinations(own, 2):
        yield Condition(f"{a.text} and {b.text}", a.holds & b.holds)
    for first in own:
        for second in _of_arguments(submission, left & first.holds, outside & first.holds):
            yield Condition(f"{first.text} and {second.text}", first.holds & second.holds)


def region(submission: Submission, inside: Any, outside: Any) -> list[Condition]:
    """Conditions that between them hold as many of the cases `inside` as they can."""
    if not outside.any() or not inside.any():
        return []
    own, found, left = list(_of_the_method(submission)), list[Condition](), inside.copy()

    def best(conditions: Any, fewest: int) -> Condition | None:
        pure = [c for c in conditions if not (c.holds & outside).any() and (c.holds & left).sum() >= fewest]
        return max(pure, key=lambda c: ((c.holds & left).sum(), c.is_the_methods), default=None)

    while left.any() and len(found) < _MAX_PARTS:
        single = best(
            [*own, *_of_arguments(submission, left, outside), *_of_intermediates(submission, left, outside)],
            min(2, int(left.sum())),
        )
        double = best(
            _joined(submission, own, left, outside),
            max(5, int(left.sum()) // 3, 2 * int((single.holds & left).sum()) if single else 0),
        )
        if not (chosen := double or single):
            break
        found.append(chosen)
        left &= ~chosen.holds
    return found


def in_words(submission: Submission, inside: Any, outside: Any) -> str:
    """The region, if it holds nearly all of the cases inside; else nothing."""
    found = region(submission, inside, outside)
    if not found or np.any([condition.holds for condition in found], axis=0)[inside].mean() < 0.9:
        return ""
    return ", or ".join(condition.text for condition in found)
