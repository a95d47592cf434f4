"""Checks that search a method's whole stated range for its worst case."""

from collections.abc import Callable, Iterator

import numpy as np

from ..core.claims import Order
from ..core.compiler.graph import Node, reachable
from ..core.notation.types import Array, Mask
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Method
from ..core.runtime.sampling import Cases
from . import links
from .findings import Outcome
from .impact import Comparison, Pair, percent, show_sample, whole_range

ROUNDS = 4
SLACK = 1e-3  # of the result; a reversal below it is no more than a seam's


def is_heavy(plan: Plan) -> bool:
    """Whether one value takes a walk through hundreds of layers, so that few cases can be afforded."""
    return "top_height" in plan.record.inputs


def worst(plan: Plan, score: Callable[[Cases], Array], count: int) -> tuple[Cases, float, float]:
    """The case of greatest score, that score, and the share of the range that scores above 0.

    An even spread is followed by spreads over ever smaller boxes about the best case so far.
    """
    whole = {n: ends for n, ends in sampling.box(plan).items() if not plan.record.inputs[n].meaning.axis}
    within, best, top, share = whole, {}, -np.inf, 0.0
    for step in range(1 if is_heavy(plan) else ROUNDS + 1):
        cases = sampling.candidates(plan, count, step, within, corners=step > 0 or is_heavy(plan))
        scores = sampling.tidy(np.broadcast_to(score(cases), count), 6)
        known = ~np.isnan(scores)
        if not step:
            share = float(np.mean(scores[known] > 0)) if known.any() else 0.0
        if known.any() and np.nanmax(scores) > top:
            top, best = float(np.nanmax(scores)), sampling.select(plan, cases, [int(np.nanargmax(scores))])
        for name, (low, high) in whole.items() if best and step else ():
            centre, reach = best[name][0], 0.4**step
            within = within | {name: (sampling.along(low, centre, 1 - reach), sampling.along(centre, high, reach))}
    return best, top, share


def _reversal(plan: Plan, name: str, sign: int, cases: Cases) -> tuple[Array, Array, Array, Array]:
    """Along one argument, the greatest move the wrong way in each case: the results at its ends, and where they are."""
    meaning = plan.record.inputs[name].meaning
    ends = sampling.box(plan)[name]
    x = sampling.sweep(meaning, ends, 7 if is_heavy(plan) else 25, sampling.is_logarithmic(*ends))
    lines = {n: v if plan.record.inputs[n].meaning.axis else v[:, None] for n, v in cases.items()} | {name: x[None]}
    values, inside = sampling.survey(plan, lines)
    y = np.where(inside & np.isfinite(values), sign * values, np.nan)
    end = np.nan_to_num(np.fmax.accumulate(y, axis=1) - y, nan=-1).argmax(axis=1)
    start = np.where((np.arange(len(x)) <= end[:, None]) & ~np.isnan(y), y, -np.inf).argmax(axis=1)
    rows = np.arange(len(y))
    return sign * y[rows, start], sign * y[rows, end], x[start], x[end]


def _trend(method: Method, plan: Plan, name: str, sign: int) -> Outcome:
    def score(cases: Cases) -> Array:
        a, b, _, _ = _reversal(plan, name, sign, cases)
        return abs(b - a) / np.maximum(np.maximum(abs(a), abs(b)), 1e-9 * np.nanmax(abs(a), initial=1e-290)) - SLACK

    def pair(cases: Cases, columns: Cases) -> Pair:
        a, b, start, _ = _reversal(plan, name, sign, cases)
        cases = cases | {name: start}
        kept = links.usable(plan, cases)
        return sampling.select(plan, cases, kept), a[kept], b[kept]

    case, size, share = worst(plan, score, 3 if is_heavy(plan) else 48)
    key, title = f"trend-{method.name}-{name}", f"{method.id} {'rises' if sign > 0 else 'falls'} with {name}."
    if size <= 0:
        return Outcome(
            key, "sanity", method.citation(), title, True, "", "", "A search of its range finds no exception."
        )
    a, b, start, end = (x.item() for x in _reversal(plan, name, sign, case))
    meaning, argument = method.output.meaning, method.inputs[name].meaning
    others = show_sample(plan, {n: v for n, v in case.items() if n != name}, 0)
    moved = f"from {meaning.show(f'{a:.4g}')} to {meaning.show(f'{b:.4g}')}"
    evidence = (
        f"As {name} rises from {start:.3g} to {argument.show(f'{end:.3g}')}, {method.id} goes {moved}"
        f"{f', at {others}' * bool(others)}. It turns somewhere for {percent(share)} of the other arguments' range."
    )
    comparison = Comparison(plan, pair, f"the wrong way as {name} rises")
    return Outcome(key, "sanity", method.citation(), title, False, "", moved, evidence, size, comparison=comparison)


def trend_checks(method: Method) -> Iterator[Outcome]:
    plan = whole_range(method.record, method.main_arguments())
    for name, sign in method.record.trends.items():
        yield _trend(method, plan, name, sign)


def _live(plan: Plan, cases: Cases) -> dict[Node, Mask]:
    """For each node outside the loops, the cases in which the result needs it."""
    nodes = [n for n in reachable([plan.program.result]) if all(leaf.op == "input" for leaf in n.free)]
    tests = [node for node in nodes if node.op in ("compare", "join")]
    tests = list(dict.fromkeys([*tests, *(node.args[0] for node in nodes if node.op == "select")]))
    holds = dict(zip(tests, plan.compute(tests, plan.arrays(cases)) if tests else [], strict=True))
    live = {plan.program.result: np.ones(sampling.size(plan, cases), dtype=bool)}
    for node in (node for node in reversed(nodes) if node in live):
        for index, argument in enumerate(node.args):
            taken = (holds[node.args[0]] != 0) == (index == 1) if node.op == "select" and index else True
            if node.op == "join":  # a condition is not read once those before it have decided
                taken = np.all([(holds[a] != 0) == (node.data == "&") for a in node.args[:index] if a in holds], axis=0)
            live[argument] = live.get(argument, False) | (live[node] & taken)
    return live


def defined_steps(method: Method) -> Outcome:
    """Wherever the text allows the arguments, each step that the result needs has a value."""
    plan = whole_range(method.record, method.main_arguments())
    plain = set(plan.given)
    # A limit on a step may be ours, put there because that step fails. Only those on arguments bound the search.
    bounding = [node for limit, node in plan.program.limits if limit.is_plain and limit.expr.free_symbols <= plain]
    cases = sampling.candidates(plan, 6 if is_heavy(plan) else 400, corners=True)
    live = _live(plan, cases)
    steps = [step for step in plan.program.intermediates if step.node in live]
    values = plan.compute([*bounding, *(step.node for step in steps)], plan.arrays(cases))
    inside = np.all(np.broadcast_arrays(live[plan.program.result], *values[: len(bounding)]), axis=0)
    key, title = f"defined-{method.name}", f"Every step of {method.id} has a value."
    for step, found in zip(steps, values[len(bounding) :], strict=True):
        if (wrong := inside & live[step.node] & np.isnan(found)).any():
            share = wrong.sum() / inside.sum()
            evidence = (
                f"{step.name} has no value at {percent(share)} of {inside.sum()} points of the range, corners among "
                f"them, as at {show_sample(plan, cases, int(wrong.argmax()))}."
            )
            printed = step.sources[-1][1].text
            return Outcome(key, "sanity", method.citation(), title, False, printed, "no value", evidence, share)
    return Outcome(key, "sanity", method.citation(), title, True, "", "", f"So it has at {inside.sum()} points.")


def handover(check: Order) -> Outcome:
    plan = whole_range(check.method.record, check.method.main_arguments())
    steps = {step.name: step for step in plan.program.intermediates}
    lower, upper = steps[check.lower], steps[check.upper]

    def sides(cases: Cases) -> list[Array]:
        return plan.compute([lower.node, upper.node], plan.arrays(cases))

    case, size, share = worst(plan, lambda cases: np.divide(*sides(cases)) - 1, 400)
    a, b = (step.meaning.show(f"{x.item():.3g}") for step, x in zip((lower, upper), sides(case), strict=True))
    found = f"{lower.name} is {a} where {upper.name} is {b}"
    evidence = f"The order fails over {percent(share)} of the range. At worst {found}: {show_sample(plan, case, 0)}."
    title = f"{lower.name} is below {upper.name}."
    return Outcome(check.key, "sanity", check.place, title, size < 0, "", found, evidence, size)
