"""What changes from one edition to the next, and by how much.

The editions are taken in pairs, oldest first. For each pair we run each method in both editions on the same cases, to
find its greatest change and any change of range. Then we list the formulas that were revised, added or dropped, each
under its number in that pair of editions.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..core.recommendation import Recommendation
from ..core.records import EquationRecord
from ..core.records.method import reads_maps
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Method
from .impact import show_sample
from .searches import is_heavy

# Two layouts of one formula differ by rounding, which is no change.
ROUNDING = 1e-9


@dataclass(frozen=True)
class Difference:
    """One change between two editions. `effect` begins by naming them."""

    subject: str
    change: str  # revised, added, dropped, result or range
    old: str
    new: str
    effect: str = ""


def differences(text: Recommendation) -> list[Difference]:
    """Every change in a Recommendation, in the order in which they were made."""
    found: list[Difference] = []
    for old, new in pairwise(_compared_editions(text)):
        for method in text.methods:
            # The audit runs without the maps.
            if old in method.editions and new in method.editions and not reads_maps(method.record):
                found += _method_differences(method, old, new)
        found += _formula_differences(text, old, new)
    return found


def _compared_editions(text: Recommendation) -> list[int]:
    """Where we hold texts on both sides of an edition that we know only in part, they tell more, and it is left out."""
    held = [edition for edition in text.editions if _is_held(text, edition)]
    if not held:
        return sorted(text.editions)
    return sorted(edition for edition in text.editions if edition in held or not min(held) < edition < max(held))


def _when(old: int, new: int) -> str:
    return f"From edition {old} to {new}."


def _formula_differences(text: Recommendation, old: int, new: int) -> Iterator[Difference]:
    for equation in text.equations:
        if not equation.provenance.in_recommendation:
            continue
        where = f"{_when(old, new)} {equation.section.title}."
        if new in equation.numbers and old not in equation.numbers:
            if old in equation.editions:
                before, after = equation.at(old), equation.at(new)
                yield Difference(f"{before.id} to {after.id}", "revised", before.text, after.text, where)
            elif _counts_as_absent(equation, old):
                yield Difference(equation.at(new).id, "added", "", equation.text, where + _doubt(text, old))
        elif old in equation.numbers and new not in equation.editions and _counts_as_absent(equation, new):
            yield Difference(equation.at(old).id, "dropped", equation.text, "", where + _doubt(text, new))


def _is_held(text: Recommendation, edition: int) -> bool:
    return text.editions[edition].grade == "text"


def _counts_as_absent(equation: EquationRecord, edition: int) -> bool:
    """It does not if the formula is of our own making, or if we know nothing of its topic in that edition."""
    if equation.provenance.grade == "inferred":
        return False
    return edition in equation.section.editions or equation.recommendation.editions[edition].grade == "text"


def _doubt(text: Recommendation, edition: int) -> str:
    if _is_held(text, edition):
        return ""
    return f" We hold no text of edition {edition}, which may have it after all."


def _method_differences(method: Method, old: int, new: int) -> Iterator[Difference]:
    names = _arguments_for_both(method, old, new)
    before, after = method.plan(names, old), method.plan(names, new)

    if _formulas(before) != _formulas(after):
        yield from _greatest_change(before, after)

    old_range, new_range = _range(before), _range(after)
    if old_range != new_range:
        lost, gained = sorted(old_range - new_range), sorted(new_range - old_range)
        yield Difference(method.id, "range", "; ".join(lost), "; ".join(gained), _when(old, new))


def _formulas(plan: Plan) -> set[EquationRecord]:
    return {equation.shared for equation in plan.program.equations}


def _range(plan: Plan) -> set[str]:
    return {limit.wording for limit, _node in plan.program.limits}


def _arguments_for_both(method: Method, old: int, new: int) -> list[str]:
    """The arguments of a call that both editions accept, and that leaves their revised steps to be taken."""
    names = [*method.main_arguments(old), *method.main_arguments(new)]
    left_to_the_text = set()
    for step in method.record.equations:
        if not step.revises:
            continue
        samples = [symbol.meaning.argument for symbol in step.arguments if symbol.meaning.axis]
        # A revised default acts only if its value is left out, and a revised floor only on a sampled curve.
        if samples or not step.arguments:
            left_to_the_text.add(step.output.meaning.argument)
            names += samples
    return [name for name in dict.fromkeys(names) if name not in left_to_the_text]


def _greatest_change(before: Plan, after: Plan) -> Iterator[Difference]:
    """The case in both editions' ranges at which the result moves most, if it moves at all."""
    cases = sampling.spread(before, 4 if is_heavy(before) else 200)
    old_results, _ = np.atleast_1d(*sampling.survey(before, cases))
    new_results, inside = np.atleast_1d(*sampling.survey(after, cases))
    moved = inside & ~np.isclose(old_results, new_results, rtol=ROUNDING, atol=0, equal_nan=True)
    if not moved.any():
        return

    change = np.zeros(moved.shape)
    change[moved] = abs(new_results[moved] - old_results[moved])
    worst = int(np.argmax(sampling.tidy(change, 5)))
    effect = _when(before.setting.edition, after.setting.edition)
    if case := show_sample(before, cases, worst):
        effect += f" The greatest change in {inside.sum()} cases, at {case}."
    show = before.record.output.meaning.show
    yield Difference(
        before.record.id, "result", show(f"{old_results[worst]:.5g}"), show(f"{new_results[worst]:.5g}"), effect
    )
