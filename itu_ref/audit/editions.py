"""What changes from one edition to the next, and by how much."""

from dataclasses import dataclass

import numpy as np

from ..core.recommendation import Recommendation
from ..core.records.method import reads_maps
from ..core.runtime import sampling
from ..core.runtime.procedure import Method
from .impact import show_sample
from .searches import is_heavy


@dataclass(frozen=True)
class Difference:
    subject: str
    change: str  # revised, added, dropped, result, range or same
    old: str
    new: str
    effect: str = ""


def _with_curves(method: Method, names: list[str]) -> list[str]:
    """Prefer sampled data where it brings in a revised equation, as a floor on a curve does."""
    steps = method.record.equations
    revised = {e.output for e in steps if e.revises and any(v.meaning.axis for v in e.arguments)}
    extra = [v.meaning.argument for e in steps if e.output in revised for v in e.arguments if v.meaning.axis]
    return [name for name in dict.fromkeys([*names, *extra]) if method.inputs[name] not in revised]


def _method_differences(method: Method) -> list[Difference]:
    if reads_maps(method.record):  # the audit runs without them
        return []
    old, new = method.editions[0], method.editions[-1]
    defaults = {v.meaning.argument for e in method.record.equations if e.revises for v in [e.output] if not e.arguments}
    main = dict.fromkeys([*method.main_arguments(old), *method.main_arguments(new)])
    names = _with_curves(method, [name for name in main if name not in defaults])
    plans = [method.plan(names, edition) for edition in (old, new)]
    cases = sampling.spread(plans[0], 4 if is_heavy(plans[0]) else 200)
    (before, _), (after, inside) = (np.atleast_1d(*sampling.survey(plan, cases)) for plan in plans)
    change = np.where(inside & (before != after), abs(after - before), 0)
    found = []
    if change.any():
        at = int(np.argmax(sampling.tidy(change, 5)))
        case = show_sample(plans[0], cases, at)
        a, b = (method.output.meaning.show(f"{x[at]:.5g}") for x in (before, after))
        effect = f"The greatest change in {inside.sum()} cases, at {case}." if case else "By default."
        found.append(Difference(method.id, "result", a, b, effect))
    limits = [{limit.wording for limit, _ in plan.program.limits} for plan in plans]
    if limits[0] != limits[1]:
        a, b = ("; ".join(sorted(x - y)) for x, y in (limits, limits[::-1]))
        found.append(Difference(method.id, "range", a, b))
    return found


def differences(text: Recommendation) -> list[Difference]:
    if len(text.editions) < 2:
        return []
    old, new = min(text.editions), max(text.editions)
    found = []
    for equation in text.equations:
        if equation.revises:
            found.append(
                Difference(f"{equation.revises.id} to {equation.id}", "revised", equation.revises.text, equation.text)
            )
        elif old not in equation.editions:
            found.append(Difference(equation.id, "added", "", equation.text))
        elif new not in equation.editions and new in equation.section.editions:
            found.append(Difference(equation.id, "dropped", equation.text, ""))
    return found + [d for method in text.methods if len(method.editions) > 1 for d in _method_differences(method)]
