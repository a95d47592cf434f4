"""Checks that search a method's whole stated range for its worst case.

Nothing is random: the cases come from an even sequence, so a search finds the same case in every run.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.claims import Order
from ..core.compiler.graph import Node, reachable
from ..core.notation import nodes
from ..core.notation.types import Array, Mask
from ..core.records import Limit
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Method
from ..core.runtime.sampling import Cases
from . import links
from .findings import Outcome
from .impact import Comparison, Pair, percent, results, show_sample, whole_range

ROUNDS = 4
SHRINK = 0.4  # of the box, in each round
SLACK = 1e-3  # of the result; a reversal below it is no more than a seam's


def is_heavy(plan: Plan) -> bool:
    """Whether each term of a sum needs a sum of its own, as a layer needs all gas lines. Few cases can be afforded."""
    for outer in reachable([plan.program.result]):
        if outer.op == "sum":
            index, term = outer.args[:2]
            if any(inner.op == "sum" and index in inner.free for inner in reachable([term])):
                return True
    return False


class Worst(NamedTuple):
    case: Cases
    score: float
    share: float  # of the range, that scores above 0


def worst(plan: Plan, score: Callable[[Cases], Array], count: int) -> Worst:
    """The case of greatest score. An even spread is followed by spreads over ever smaller boxes about the best."""
    whole = {n: ends for n, ends in sampling.box(plan).items() if not plan.record.inputs[n].meaning.axis}
    rounds = 0 if is_heavy(plan) else ROUNDS
    within, best = dict(whole), Worst({}, -np.inf, 0.0)
    for step in range(rounds + 1):
        # The first spread measures the share, so it has no extra weight on the corners unless it is the only one.
        cases = sampling.candidates(plan, count, step, within, corners=step > 0 or rounds == 0)
        scores = sampling.tidy(np.broadcast_to(score(cases), count), 6)
        known = scores[~np.isnan(scores)]
        if known.size and step == 0:
            best = best._replace(share=float(np.mean(known > 0)))
        if known.size and known.max() > best.score:
            case = sampling.select(plan, cases, [int(np.nanargmax(scores))])
            best = best._replace(case=case, score=float(known.max()))
        if best.case and step > 0:
            reach = SHRINK**step
            for name, (low, high) in whole.items():
                centre = best.case[name].item()
                within[name] = (sampling.along(low, centre, 1 - reach), sampling.along(centre, high, reach))
    return best


class Reversal(NamedTuple):
    """For each case, the greatest move the wrong way along one argument."""

    start: Array
    end: Array
    first: Array  # the result at the start
    last: Array


class Trend:
    """That a method's result rises (`sign` is 1) or falls (-1) with one argument."""

    def __init__(self, method: Method, plan: Plan, name: str, sign: int) -> None:
        self.method, self.plan, self.name, self.sign = method, plan, name, sign
        self.meaning = plan.record.inputs[name].meaning
        ends = sampling.box(plan)[name]
        self.points = sampling.sweep(self.meaning, ends, 7 if is_heavy(plan) else 25, sampling.is_logarithmic(*ends))

    def curves(self, cases: Cases) -> Array:
        """A row for each case, along the argument, signed so that it should rise. NaN is where it does not count."""
        inputs = self.plan.record.inputs
        rows = {name: values if inputs[name].meaning.axis else values[:, None] for name, values in cases.items()}
        values, inside = sampling.survey(self.plan, rows | {self.name: self.points[None]})
        return np.where(inside & links.survivable(self.plan.record, values), self.sign * values, np.nan)

    def reversal(self, cases: Cases) -> Reversal:
        curves = self.curves(cases)
        below_peak = np.fmax.accumulate(curves, axis=1) - curves
        end = np.nan_to_num(below_peak, nan=-1).argmax(axis=1)
        before_end = (np.arange(len(self.points)) <= end[:, None]) & ~np.isnan(curves)
        start = np.where(before_end, curves, -np.inf).argmax(axis=1)
        rows = np.arange(len(curves))
        first, last = self.sign * curves[rows, start], self.sign * curves[rows, end]
        return Reversal(self.points[start], self.points[end], first, last)

    def score(self, cases: Cases) -> Array:
        """The reversal as a fraction of the result, less the slack."""
        found = self.reversal(cases)
        noise = 1e-9 * np.nanmax(abs(found.first), initial=1e-290)  # results far below the others are rounding
        scale = np.maximum(np.maximum(abs(found.first), abs(found.last)), noise)
        return abs(found.last - found.first) / scale - SLACK

    def pair(self, cases: Cases, columns: Cases) -> Pair:
        """Each link's result, against the one at a smaller argument that it should have passed."""
        own = results(self.plan, cases)
        earlier = np.where(self.points < cases[self.name][:, None], self.curves(cases), np.nan)
        peak = np.fmax(np.fmax.reduce(earlier, axis=1), self.sign * own)
        return Pair(cases, own, self.sign * peak)

    def check(self) -> Outcome:
        method, name = self.method, self.name
        found = worst(self.plan, self.score, 3 if is_heavy(self.plan) else 48)
        title = f"{method.id} {'rises' if self.sign > 0 else 'falls'} with {name}."
        confirmed = Outcome(f"trend-{method.name}-{name}", "sanity", method.citation(), title, holds=True)
        if found.score <= 0:
            return replace(confirmed, evidence="A search of its range finds no exception.")
        start, end, first, last = (column.item() for column in self.reversal(found.case))
        show = method.output.meaning.show
        moved = f"from {show(f'{first:.4g}')} to {show(f'{last:.4g}')}"
        evidence = f"As {name} rises from {start:.3g} to {self.meaning.show(f'{end:.3g}')}, {method.id} goes {moved}"
        if others := show_sample(self.plan, {n: v for n, v in found.case.items() if n != name}, 0):
            evidence += f", at {others}"
        evidence += f". It turns somewhere for {percent(found.share)} of the other arguments' range."
        comparison = Comparison(self.plan, self.pair, f"against its value at a lower {name}")
        return replace(
            confirmed, holds=False, derived=moved, evidence=evidence, size=found.score, comparison=comparison,
            is_property=True,
        )  # fmt: skip


def trend_checks(method: Method) -> Iterator[Outcome]:
    """Each trend that the method declares."""
    plan = whole_range(method.record, method.main_arguments())
    for name, sign in method.record.trends.items():
        if name in sampling.box(plan):  # a draft may leave an argument unread
            yield Trend(method, plan, name, sign).check()


def _reads(node: Node, position: int, holds: dict[Node, Array]) -> Mask | bool:
    """The cases in which a node reads its argument at this position."""
    if node.op == "select" and position > 0:
        condition = holds[node.args[0]] != 0
        return condition if position == 1 else ~condition
    if node.op == "join":  # a condition is not read once those before it have decided
        undecided = node.data == "&"
        return np.all([(holds[test] != 0) == undecided for test in node.args[:position] if test in holds], axis=0)
    return True


def _needed(plan: Plan, cases: Cases) -> dict[Node, Mask]:
    """For each node outside the loops, the cases in which the result needs it."""
    result = plan.program.result
    outside = [node for node in reachable([result]) if all(leaf.op == "input" for leaf in node.free)]
    tests = [node for node in outside if node.op in ("compare", "join")]
    tests = list(dict.fromkeys([*tests, *(node.args[0] for node in outside if node.op == "select")]))
    holds = dict(zip(tests, plan.compute(tests, plan.arrays(cases)), strict=True)) if tests else {}
    needed = {result: np.ones(sampling.size(plan, cases), dtype=bool)}
    for node in reversed(outside):  # each before its arguments
        if node in needed:
            for position, argument in enumerate(node.args):
                needed[argument] = needed.get(argument, False) | (needed[node] & _reads(node, position, holds))
    return needed


def _is_on_arguments(limit: Limit, plan: Plan) -> bool:
    """Whether a limit reads the arguments alone, and no step or other record."""
    return limit.expr.free_symbols <= set(plan.given) and not limit.expr.has(nodes.Call)


def defined_steps(method: Method) -> Outcome:
    """Wherever the text allows the arguments, each step that the result needs has a value."""
    plan = whole_range(method.record, method.main_arguments())
    cases = sampling.candidates(plan, 6 if is_heavy(plan) else 400, corners=True)
    needed = _needed(plan, cases)
    steps = [step for step in plan.program.intermediates if step.node in needed]
    # A limit on a step may be ours, put there because that step fails. Only those on arguments bound the search.
    bounding = [node for limit, node in plan.program.limits if _is_on_arguments(limit, plan)]
    values = plan.compute([*bounding, *(step.node for step in steps)], plan.arrays(cases))
    inside = np.all(np.broadcast_arrays(needed[plan.program.result], *values[: len(bounding)]), axis=0)
    title = f"Every step of {method.id} has a value."
    confirmed = Outcome(f"defined-{method.name}", "sanity", method.citation(), title, holds=True)
    for step, found in zip(steps, values[len(bounding) :], strict=True):
        wrong = inside & needed[step.node] & np.isnan(found)
        if wrong.any():
            share = wrong.sum() / inside.sum()
            evidence = (
                f"{step.name} has no value at {percent(share)} of {inside.sum()} points of the range, corners among "
                f"them, as at {show_sample(plan, cases, int(wrong.argmax()))}."
            )
            _, equation = step.sources[-1]
            return replace(
                confirmed, holds=False, printed=equation.text, derived="no value", evidence=evidence, size=share
            )
    return replace(confirmed, evidence=f"So it has at {inside.sum()} points.")


def handover(check: Order) -> Outcome:
    """That one step of a method stays below another."""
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
    return Outcome(
        check.key, "sanity", check.place, title, holds=size < 0, derived=found, evidence=evidence, size=size,
        is_property=True,
    )  # fmt: skip
