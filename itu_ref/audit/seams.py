"""Find where a result jumps as one formula gives way to another.

Every comparison that chooses a formula is a possible seam. Cases from the whole range are moved onto it, and the
result is taken a hair to each side, and then a far finer hair: a steep stretch shrinks with the step, and a jump
does not.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.compiler.lower import Branch
from ..core.notation.types import Array, Mask
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Method
from ..core.runtime.sampling import Boundary, Cases
from . import links
from .findings import Outcome, place_of
from .impact import Comparison, Pair, show_sample
from .searches import is_heavy

WIDE, CLOSE = 1e-9, 1e-13  # relative steps to each side
LEAST_JUMP = 1e-5  # of the result; printed constants seldom have the digits to meet more closely
_POSITION = "position of the link"  # rides along with the arguments, for a search may drop some cases


class Crossing(NamedTuple):
    """For each case on a seam. Both jumps are 0 where it is continuous, or where the case does not count."""

    below: Array
    above: Array
    jump: Array
    own_jump: Array  # of the formula that has the seam
    counts: Mask


def _cross(plan: Plan, boundary: Boundary) -> Crossing:
    result, *limits = plan.outputs
    meaning = boundary.branch.equation.output.meaning
    own = next((step.node for step in plan.program.intermediates if step.meaning is meaning), result)
    sides = [plan.arrays(boundary.beside(plan, step)) for step in (-WIDE, WIDE, -CLOSE, CLOSE)]
    computed = np.array([plan.compute([result, own, *limits], side) for side in sides])
    # By side, then by output, then by case. The first two outputs are the method's result and the formula's own.
    values, inside = computed[:, :2], computed[:, 2:]
    counts = np.isfinite(values).all(axis=(0, 1)) & inside.all(axis=(0, 1))
    counts &= links.survivable(plan.record, values[:, 0]).all(axis=0)
    far_below, far_above, just_below, just_above = np.where(counts, values, 0)
    wide, close = abs(far_above - far_below), abs(just_above - just_below)
    rounding = LEAST_JUMP * abs(far_below).sum(axis=1, keepdims=True) / max(len(counts), 1)
    is_jump = ((close > wide / 2) & (wide > rounding)).all(axis=0)
    jump, own_jump = np.where(is_jump, wide, 0)
    return Crossing(far_below[0], far_above[0], jump, own_jump, counts)


def _across(plan: Plan, branch: Branch) -> Comparison:
    """The results on the two sides of a seam, for links that are moved onto it."""

    def pair(cases: Cases, columns: Cases) -> Pair:
        count = sampling.size(plan, cases)
        numbered = cases | {_POSITION: np.arange(count)}
        boundary = next(sampling.boundaries(plan, numbered, {branch.node}), None) if count else None
        if boundary is None:
            nothing = np.arange(0)
            return Pair(sampling.select(plan, cases, nothing), np.empty(0), np.empty(0), nothing)
        crossing = _cross(plan, boundary)
        moved = sampling.select(plan, boundary.cases, crossing.counts)
        kept = moved.pop(_POSITION)
        return Pair(moved, crossing.below[crossing.counts], crossing.above[crossing.counts], kept)

    return Comparison(plan, pair, f"across {sampling.condition_text(branch)}")


def _key(branch: Branch) -> str:
    """Such as `seam-beta-phi-36`: the formula, and the names and numbers of the condition."""
    condition = sampling.condition_text(branch).replace("abs", "")
    return "-".join(["seam", branch.equation.oldest.number, *re.findall(r"[\w.]+", condition)])


def _outcome(plan: Plan, boundary: Boundary, crossing: Crossing) -> Outcome:
    method, equation = plan.record, boundary.branch.equation
    at = int(np.argmax(sampling.tidy(crossing.jump, 5)))
    jump, show = crossing.jump[at], method.output.meaning.show
    condition, gap = sampling.condition_text(boundary.branch), show(f"{jump:.3g}")
    evidence = f"We tried {crossing.counts.sum()} cases across {condition}, with corners of the range. In those, "
    if jump:
        evidence += f"{method.id} jumps by up to {gap}"
        if equation.output != method.output:
            own_gap = equation.output.meaning.show(f"{crossing.own_jump.max():.2g}")
            evidence += f", and {equation.output.name} by up to {own_gap}"
        evidence += (
            f". {method.id}({show_sample(plan, boundary.cases, at)}) gives {show(f'{crossing.below[at]:.6g}')} just "
            f"below that {boundary.argument}, and {show(f'{crossing.above[at]:.6g}')} above."
        )
    else:
        evidence += f"{method.id} is continuous."
    return Outcome(
        key=_key(boundary.branch),
        kind="sanity",
        place=place_of(equation),
        title=f"The result is continuous across {condition}.",
        holds=not jump,
        printed=equation.text,
        derived=f"a step of {gap} at {condition}",
        evidence=evidence,
        size=jump,
        comparison=_across(plan, boundary.branch),
        is_property=True,
    )


def seams(method: Method, edition: int, seen: set[str]) -> Iterator[Outcome]:
    """The greatest jump at each seam of a method. `seen` has the keys of those that another method has shown."""
    plan = method.plan(method.main_arguments(edition), edition)
    own = [b for b in plan.program.branches if b.equation.recommendation is method.recommendation]
    fresh = {branch.node for branch in own if _key(branch) not in seen}
    if method.output.meaning.flag or not fresh:
        return
    cases = sampling.spread(plan, 4 if is_heavy(plan) else 100, corners=True)
    greatest: dict[str, Outcome] = {}
    for boundary in sampling.boundaries(plan, cases, fresh):
        crossing = _cross(plan, boundary)
        if crossing.counts.any():
            outcome = _outcome(plan, boundary, crossing)
            # Between north and south, rounding must not choose.
            if outcome.key not in greatest or outcome.size > 1.0001 * greatest[outcome.key].size:
                greatest[outcome.key] = outcome
    seen.update(greatest)
    yield from greatest.values()
