"""Describe the cases for which their code gives no result.

A few such cases fit many conditions, so where their code can be called again, new cases tell the conditions apart.
First, each refused case is crossed with answered ones, argument by argument: what causes the refusal survives that,
and what only went with it does not. Then each bound is closed in on, by moving that one argument in answered cases.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.runtime import sampling
from . import regions
from .code.columns import Column
from .submission import Submission

_CROSSINGS = 120
_ROUNDS = 3  # of closing in on the bounds
_REPEATS = 6  # of the cases on each side of a bound, with other values of the other arguments
_MAX_THRESHOLDS = 30
_MAX_CASES = 2000
_MAX_SECONDS = 4.0  # code that would take longer, as it does if it hangs, is not called again
_BESIDE = 1e-6


def _split(cases: Submission) -> tuple[Any, Any]:
    """The cases that are refused, and those that are answered."""
    is_answered = np.isfinite(cases.outputs["result"])
    is_due = np.isfinite(cases.compute([cases.plan.program.result])[0])
    return ~is_answered & is_due & ~np.isin(np.arange(len(cases.rows)), list(cases.unreached)), is_answered


def _joined(a: Submission, b: Submission) -> Submission:
    """The cases of both, with each variable of theirs as one column."""
    inputs = {n: v + b.inputs[n] if type(v) is list else np.concatenate([v, b.inputs[n]]) for n, v in a.inputs.items()}
    columns = []
    for column in a.columns:
        values = np.full(len(b.rows), np.nan)
        for other in (other for other in b.columns if _is_same_variable(column, other)):
            values = np.where(np.isnan(values), other.values, values)
        columns.append(replace(column, values=np.concatenate([column.values, values])))
    results = np.concatenate([a.outputs["result"], b.outputs["result"]])
    unreached = [*a.unreached, *(len(a.rows) + row for row in b.unreached)]
    return replace(
        a,
        inputs=inputs,
        rows=np.arange(len(results)),
        outputs={"result": results},
        columns=columns,
        unreached=unreached,
    )


def _is_same_variable(a: Column, b: Column) -> bool:
    lines = [{site.line for site in column.sites} for column in (a, b)]
    return (a.variable, a.call) == (b.variable, b.call) and (a.reads is None or not lines[0].isdisjoint(lines[1]))


def _donors(cases: Submission, count: int, seed: int) -> Submission:
    """Answered cases in which to change some arguments, and if there are any, only those with a result above zero."""
    results = cases.outputs["result"]
    rows = np.flatnonzero(np.isfinite(results))
    rows = rows[results[rows] != 0] if results[rows].any() else rows
    return cases.subset(np.resize(np.random.default_rng(seed).permutation(rows), count))


def _varied(cases: Submission) -> list[str]:
    return [name for name, values in cases.inputs.items() if type(values) is not list]


def _crossed(cases: Submission) -> Submission:
    donors, random = _donors(cases, _CROSSINGS, seed=0), np.random.default_rng(0)
    refused = cases.subset(np.resize(random.permutation(np.flatnonzero(_split(cases)[0])), _CROSSINGS))
    mixed = {n: np.where(random.random(_CROSSINGS) < 0.6, refused.inputs[n], donors.inputs[n]) for n in _varied(cases)}
    return replace(donors, inputs=donors.inputs | mixed)


def _rungs(cases: Submission, gap: regions.Gap) -> Iterator[float]:
    """The values of an argument that would show where a bound lies, or which values are on a list."""
    meaning, tried = cases.plan.record.meanings[gap.argument], cases.inputs[gap.argument]
    low, high = (tried.min(), tried.max()) if np.isnan(gap.inside) else sorted((gap.inside, gap.outside))
    written = [x for x in regions.thresholds(cases, meaning) if low <= x <= high][:_MAX_THRESHOLDS]
    if np.isnan(gap.inside):
        yield from 2 * [*written, *10.0 ** np.arange(-3, 3)]
        return
    for number in written:
        yield from (number, number - _BESIDE * (abs(number) or 1), number + _BESIDE * (abs(number) or 1))
    step = 10.0 ** np.floor(np.log10((high - low) / 2.5))  # round numbers, since a bound usually is one
    yield from sampling.tidy(np.arange(np.ceil(low / step), high / step) * step, 12)
    yield from _REPEATS * [gap.inside, gap.outside]


def _laddered(cases: Submission, first: Submission, gaps: Sequence[regions.Gap], seed: int) -> Submission:
    moves = []
    for gap in gaps:
        tried = cases.inputs[gap.argument]
        moves += [(gap.argument, value) for value in _rungs(cases, gap) if tried.min() <= value <= tried.max()]
    donors = _donors(first, len(moves), seed)
    for row, (name, value) in enumerate(moves):
        donors.inputs[name][row] = round(value) if cases.plan.record.meanings[name].whole else value
    return donors


def _answered(cases: Submission) -> Submission:
    assert cases.ask
    answers = cases.ask(cases.inputs, len(cases.rows))
    return replace(cases, outputs={"result": answers.results}, columns=answers.columns, unreached=answers.unreached)


def _valid(cases: Submission) -> Submission:
    """Those within the method's limits, and within what the user keeps the arguments to."""
    kept = np.zeros(len(cases.rows), dtype=bool)
    for rows, _ in cases.grouped():
        case = {n: np.array(v[rows[0]]) if type(v) is list else v[rows] for n, v in cases.inputs.items()}
        values, is_inside = sampling.survey(cases.plan, case)
        kept[rows] = is_inside & np.isfinite(values) & cases.held.allows(case)
    return cases.subset(np.flatnonzero(kept))


def _tested(first: Submission) -> Submission:
    """The cases, and after them the new ones that test their region."""
    cases = _answered(_joined(replace(first, columns=[]), _valid(_crossed(first))))
    if (np.isfinite(cases.outputs["result"][: len(first.rows)]) != np.isfinite(first.outputs["result"])).any():
        return first  # it does not refuse the same cases twice
    done: set[str] = set()
    for seed in range(_ROUNDS):
        found = regions.region(cases, *_split(cases), by_variables=True, tentative=True)
        untested = [condition for condition in found if condition.gap and condition.text not in done]
        if not untested:
            break
        done |= {condition.text for condition in untested}
        more = _valid(_laddered(cases, first, [condition.gap for condition in untested if condition.gap], seed))
        if len(more.rows):
            cases = _joined(cases, _answered(more))
    return cases


def _conditions(submission: Submission, refused: Any, answered: Any) -> list[regions.Condition]:
    count = len(submission.rows)
    found = regions.region(submission, refused, answered, by_variables=True)
    is_settled = found and all(c.kind is regions.METHODS and not c.holds[answered].any() for c in found)
    if is_settled and np.any([condition.holds for condition in found], axis=0)[refused].all():
        return found
    seconds = count * submission.seconds_a_case + _CROSSINGS * submission.seconds_a_refusal
    is_cheap = count <= _MAX_CASES and seconds <= _MAX_SECONDS and not submission.unreached
    if not (submission.ask and is_cheap and refused.any() and answered.any()):
        return found
    try:
        cases = _tested(submission)
    except InputError:
        return found
    found = regions.region(cases, *_split(cases), by_variables=True)
    return [condition._replace(holds=condition.holds[:count]) for condition in found]


def refusals(submission: Submission, reference: Any) -> list[dict[str, Any]]:
    """The cases without a result, region by region. `answered` counts the cases in a region that do have one."""
    theirs = submission.outputs["result"]
    untried = np.isin(np.arange(len(theirs)), list(submission.unreached))
    left = ~np.isfinite(theirs) & np.isfinite(reference) & ~untried
    with np.errstate(all="ignore"):
        conditions = _conditions(submission, left, np.isfinite(theirs))
    conditions.sort(key=lambda condition: -(condition.holds & left).sum())
    found = []
    for condition in [*conditions, regions.Condition("", left)]:
        if rows := np.flatnonzero(left & condition.holds).tolist():
            problems = Counter(submission.problems.get(row, f"it gives {theirs[row]}") for row in rows)
            problem = problems.most_common(1)[0][0].rstrip(".")
            answered = int((condition.holds & np.isfinite(theirs)).sum())
            found.append({"where": condition.text, "cases": len(rows), "problem": problem, "answered": answered})
        left = left & ~condition.holds
    if untried.any():
        problem = submission.problems[int(untried.argmax())]
        found.append({"where": "", "cases": int(untried.sum()), "problem": problem, "answered": 0})
    return found
