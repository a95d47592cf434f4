"""Choose the cases that show an implementation's faults, from the record alone."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..core.compiler.graph import BINDERS, reachable
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.sampling import Cases

BESIDE = 1e-4  # relative distance from a boundary: close, but safe from rounding
Labelled = tuple[str, Cases]


def is_costly(plan: Plan) -> bool:
    """Whether a golden value takes an integral or a search."""
    return any(node.op in BINDERS or node.is_call("Q2") for node in reachable(plan.exact.outputs[:1]))


def _best(surveyed: tuple[Any, Any], merit: Any, count: int) -> Any:
    """The cases of most merit, among those inside the stated ranges and with a finite result."""
    values, inside = surveyed
    merit = np.where(np.atleast_1d(inside & np.isfinite(values)), np.nan_to_num(merit), -1)
    order = np.argsort(-sampling.tidy(merit, 6), kind="stable")[:count]
    return order[merit[order] >= 0]


def _around(plan: Plan, boundary: sampling.Boundary, count: int) -> Iterator[Labelled]:
    """Cases on and beside a boundary, where crossing it matters most."""
    steps = (-BESIDE, BESIDE) if boundary.exact else (-100 * BESIDE, 100 * BESIDE)
    sides = [boundary.beside(plan, step) for step in steps]
    surveys = [sampling.survey(plan, side) for side in sides]
    below, above = (values for values, _ in surveys)
    with np.errstate(all="ignore"):
        merit = abs(above - below) / (abs(above) + abs(below))
    label = f"{sampling.condition_text(boundary.branch)} in {boundary.branch.equation.id}"
    if boundary.exact:
        chosen = _best(sampling.survey(plan, boundary.cases), merit, count)
        yield f"on {label}", sampling.select(plan, boundary.cases, chosen)
    for side, surveyed in zip(sides, surveys, strict=True):
        yield f"beside {label}", sampling.select(plan, side, _best(surveyed, merit, count))


def _ends(plan: Plan, base: Cases, fixed: Mapping[str, Any]) -> Iterator[Labelled]:
    """Each argument at the ends of its range, at the ends of what is possible, and at zero."""
    count = sampling.size(plan, base)
    for name, ends in sampling.box(plan).items():
        meaning = plan.record.inputs[name].meaning
        low, high = meaning.interval.low, meaning.interval.high
        special = [x for x in (low, 0.0, high) if low <= x <= high and abs(x) <= 90 and x == round(x)]
        for value in dict.fromkeys([*ends, *special]) if not meaning.axis and name not in fixed else ():
            cases = base | {name: np.full(count, float(value))}
            surveyed = sampling.survey(plan, cases)
            chosen = _best(surveyed, surveyed[0] != 0, 1)
            yield (
                f"{'end of the range' if value in ends else 'degenerate'}: {name}",
                sampling.select(plan, cases, chosen),
            )


def _branches(plan: Plan, base: Cases, count: int) -> Iterator[Labelled]:
    """Cases well inside both sides of each condition, which a spread may miss where one side is small."""
    branches = list({(b.equation, b.expr): b for b in plan.program.branches}.values())
    outcomes = plan.compute([branch.node for branch in branches], plan.arrays(base)) if branches else []
    nonzero = sampling.survey(plan, base)[0] != 0
    for branch, outcome in zip(branches, outcomes, strict=True):
        for side in (1, 0):
            rows = np.flatnonzero(outcome == side)
            label = f"{'inside' if side else 'outside'} {sampling.condition_text(branch)} in {branch.equation.id}"
            yield label, sampling.select(plan, base, rows[np.argsort(~nonzero[rows], kind="stable")[:count]])


def _labelled(plan: Plan, count: int, fixed: Mapping[str, Any]) -> Iterator[Labelled]:
    each = 1 if is_costly(plan) else 3
    yield "spread", sampling.spread(plan, count, fixed=fixed)
    yield "corner", sampling.spread(plan, count // 2, seed=1, corners=True, fixed=fixed)
    base = sampling.spread(plan, 400, seed=2, corners=True, fixed=fixed)
    if not sampling.size(plan, base) or all(v.meaning.axis for v in plan.given):
        return
    yield from _ends(plan, base, fixed)
    yield from _branches(plan, base, each)
    for boundary in sampling.boundaries(plan, base):
        if boundary.argument not in fixed:
            yield from _around(plan, boundary, each)


def choose(plan: Plan, count: int | None, fixed: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """A column for each argument, and each case's purpose. The same record always gives the same cases."""
    names = [v.meaning.argument for v in plan.given]
    series = {v.meaning.argument for v in plan.given if v.meaning.axis}
    found: dict[tuple[Any, ...], str] = {}
    for purpose, cases in _labelled(plan, count or (16 if is_costly(plan) else 60), fixed):
        for row in range(sampling.size(plan, cases)):
            case = tuple(tuple(cases[n].tolist()) if n in series else cases[n][row].item() for n in names)
            found.setdefault(case, purpose)
    columns = {name: [case[i] for case in found] for i, name in enumerate(names)}
    return {name: values if name in series else np.array(values) for name, values in columns.items()}, list(
        found.values()
    )
