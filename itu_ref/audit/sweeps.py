"""The checks that need no declaration, because every record gets them."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import catalog
from ..core.claims import claims_of
from ..core.errors import DimensionError, RecordError
from ..core.notation import dimensions
from ..core.recommendation import Recommendation
from ..core.records import READINGS
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Method
from . import links
from .findings import Outcome, place_of
from .impact import Comparison, Pair, as_read, results, show_inputs, show_sample, whole_range
from .searches import is_heavy


def _passes_strictly(equation: Any) -> bool:
    try:
        return bool(dimensions.check(equation.output, equation.expr))
    except DimensionError:
        return False


def dimension_checks(text: Recommendation) -> Iterator[Outcome]:
    """Every record in every reading, and every limit."""
    classes: Counter[str] = Counter()
    for equation in text.equations:
        try:
            found = [equation.oldest.check_dimensions(reading) for reading in READINGS]
            for limit in equation.limits:
                dimensions.check_condition(limit.expr)
            if equation.fit and _passes_strictly(equation):
                raise DimensionError("it is declared a numeric fit, but passes the strict check")
            classes[found[READINGS.index("intended")]] += 1
        except (DimensionError, RecordError) as error:
            title = "The record is consistent."
            yield Outcome(
                f"record-{equation.number}", "dimensions", place_of(equation), title, False, equation.text, "",
                f"{error}.", 1,
            )  # fmt: skip
    counts = ", ".join(
        f"{classes[name]} {name}" for name in (dimensions.HOMOGENEOUS, dimensions.DIMENSIONED, dimensions.NUMERIC_FIT)
    )
    title = f"{classes.total()} of {len(text.equations)} records pass the dimension check."
    yield Outcome("dimensions", "dimensions", text.name, title, True, "", "", f"By class: {counts}.")


def repairs(text: Recommendation) -> Iterator[Outcome]:
    """Where our copy differs from the intended form, run both on one case."""
    for erratum in (e for e in text.errata.values() if e.printed):
        key, equation = erratum.id.partition("/")[2], catalog.equation(next(iter(erratum.printed)))
        effect, record = claims_of(text).effects[key], equation.record
        case = {name: value for name, value in effect.held.items() if name in effect.procedure.inputs}
        plan = whole_range(effect.procedure.record, case, effect.held.get("edition"))
        first, second = (results(either, case).item() for either in (plan, as_read(plan, erratum)))
        change = second / first - 1 if first and math.isfinite(second) else math.inf
        show = plan.record.output.meaning.show
        a, b = (show(f"{x:.6g}") if math.isfinite(x) else "no real value" for x in (first, second))
        yield Outcome(
            key, "equivalence", place_of(equation), "The printed and the intended forms agree.", change == 0,
            record.formula("printed", erratum), record.text,
            f"{plan.record.id}({show_inputs(plan.record, case)}) gives {a}, against {b} as printed.", change,
        )  # fmt: skip


def _case(plan: Plan, cases: sampling.Cases, index: Any) -> str:
    return f"{plan.record.id}({show_sample(plan, cases, index)})"


def bounds(method: Method, edition: int) -> Outcome:
    """Over the stated range, corners included, the result is finite and physically possible."""
    plan, meaning = method.plan(method.main_arguments(edition), edition), method.output.meaning
    cases = sampling.candidates(plan, 30 if is_heavy(plan) else 600, corners=True)
    values, inside = np.atleast_1d(*sampling.survey(plan, cases))
    excess = np.where(inside, abs(values - np.clip(values, meaning.interval.low, meaning.interval.high)), 0)
    wrong = ~(excess <= 1e-12)
    title = f"{method.id} stays {meaning.show(meaning.interval.wording) if meaning.possible else 'finite'}."
    key, place = f"bounds-{method.name}", method.citation(edition)
    if not wrong.any():
        return Outcome(key, "sanity", place, title, True, "", "", f"So it does at {inside.sum()} points of its range.")
    worst = np.argmax(sampling.tidy(np.nan_to_num(excess, nan=np.inf), 5))
    shown = meaning.show(float(f"{values[worst]:.7g}"))
    evidence = f"{wrong.sum()} of {inside.sum()} points of its range give an impossible result."
    evidence += f" {_case(plan, cases, worst)} gives {shown}."
    return Outcome(key, "sanity", place, title, False, shown, meaning.interval.wording, evidence, excess[worst])


def _jump(plan: Plan, boundary: sampling.Boundary) -> tuple[Any, Any, Any, Any]:
    """The result on both sides; the jumps of the result and of this formula's own value; and the valid cases."""
    steps = plan.program.intermediates
    own = next((s.node for s in steps if s.meaning is boundary.branch.equation.output.meaning), plan.program.result)
    sides = [plan.arrays(boundary.beside(plan, step)) for step in (-1e-9, 1e-9, -1e-13, 1e-13)]
    values = np.array([plan.compute([plan.program.result, own, *plan.outputs[1:]], side) for side in sides])
    valid = np.isfinite(values[:, :2]).all(axis=(0, 1)) & values[:, 2:].all(axis=(0, 1))
    values = np.where(valid, values, 0)[:, :2]
    wide, close = abs(values[1] - values[0]), abs(values[3] - values[2])
    # A steep but continuous stretch shrinks with the step, and a jump does not.
    jumps = ((close > wide / 2) & (wide > 1e-7 * abs(values[0]).mean(axis=1, keepdims=True))).all(axis=0)
    return values[0, 0], values[1, 0], np.where(jumps, wide, 0), valid


def _across(plan: Plan, branch: Any) -> Comparison:
    """The results on the two sides of a seam, for links that are moved onto it."""

    def pair(cases: sampling.Cases, columns: sampling.Cases) -> Pair:
        boundary = next(sampling.boundaries(plan, cases, {branch.node}), None) if sampling.size(plan, cases) else None
        if boundary is None:
            return sampling.select(plan, cases, np.arange(0)), np.empty(0), np.empty(0)
        below, above, _, valid = _jump(plan, boundary)
        kept = np.intersect1d(np.flatnonzero(valid), links.usable(plan, boundary.cases))
        return sampling.select(plan, boundary.cases, kept), below[kept], above[kept]

    return Comparison(plan, pair, f"across {sampling.condition_text(branch)}")


def seams(method: Method, edition: int, seen: set[str]) -> Iterator[Outcome]:
    """The jump of the result where a formula gives way to another. A seam is judged in the first method with it."""
    plan, meaning = method.plan(method.main_arguments(edition), edition), method.output.meaning

    def key_of(branch: Any) -> str:
        record = branch.equation.oldest
        return "-".join(
            ["seam", record.number, *re.findall(r"[\w.]+", sampling.condition_text(branch).replace("abs", ""))]
        )

    branches = [b for b in plan.program.branches if b.equation.recommendation is method.recommendation]
    fresh = {b.node for b in branches if key_of(b) not in seen}
    if meaning.flag or not fresh:
        return
    cases = sampling.spread(plan, 4 if is_heavy(plan) else 100, corners=True)
    worst: dict[str, Outcome] = {}
    for boundary in sampling.boundaries(plan, cases, fresh):
        below, above, (jump, own_jump), valid = _jump(plan, boundary)
        at, key = int(np.argmax(sampling.tidy(jump, 5))), key_of(boundary.branch)
        if not valid.any() or (key in worst and jump[at] <= 1.0001 * worst[key].size):
            continue
        condition = sampling.condition_text(boundary.branch)
        a, b, gap = (meaning.show(f"{x:.{n}g}") for x, n in ((below[at], 6), (above[at], 6), (jump[at], 3)))
        evidence = f"In {valid.sum()} cases across {condition}, corners of the range among them, {method.id} "
        evidence += f"jumps by up to {gap}" if jump[at] else "is continuous"
        if jump[at] and (own := boundary.branch.equation.output) != method.output:
            evidence += f", and {own.name} by up to {own.meaning.show(f'{own_jump.max():.2g}')}"
        example = f" {_case(plan, boundary.cases, at)} gives {a} just below that {boundary.argument}, and {b} above."
        worst[key] = Outcome(
            key, "sanity", place_of(boundary.branch.equation), f"The result is continuous across {condition}.",
            not jump[at], boundary.branch.equation.text, f"a step of {gap} at {condition}",
            f"{evidence}." + example * bool(jump[at]), jump[at], comparison=_across(plan, boundary.branch),
        )  # fmt: skip
    seen.update(worst)
    yield from worst.values()
