"""The few cases on which wirings are tried, with the values of ours that a right wiring makes their code compute."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.runtime import sampling
from ...core.runtime.plan import Plan
from ..cases import Held, off_round_values, ordinary_cases
from ..steps import Worksheet
from ..units import usual_units
from ..vectors import step_meanings
from ..worksheet import Run, all_parts, worksheet
from .notation import Quantity

_PROBES = 6


class Landmark(NamedTuple):
    """A value of ours in each probe case, and what it counts if their code computes it too."""

    values: Any
    weight: float
    is_step: bool = False


class Probes(NamedTuple):
    cases: sampling.Cases
    known: Mapping[str, Quantity]
    reference: Any
    landmarks: Sequence[Landmark]
    constants: Sequence[str]  # of the method, which their code may take as parameters


def quantities(plan: Plan, inputs: Mapping[str, Any], steps: Mapping[str, Any]) -> dict[str, Quantity]:
    """What a wiring's formulas can read."""
    meanings = step_meanings(plan) if steps else {}
    known = {name: Quantity(meanings[name], values) for name, values in steps.items()}
    return known | {name: Quantity(plan.record.inputs[name].meaning, values) for name, values in inputs.items()}


def _landmarks(sheet: Worksheet, arrays: Mapping[Any, Any]) -> list[Landmark]:
    run, found = Run(sheet, arrays), dict[bytes, Landmark]()
    with np.errstate(all="ignore"):
        for step in (step for step in sheet.steps[:-1] if np.ndim(run.value(step)) == 1):
            for other in usual_units(step.meaning.unit_text)[:2] if not step.meaning.axis else ():
                values = run.value(step) * other.factor + other.offset
                is_step = step.equation is not None and not step.is_branch
                found.setdefault(values.tobytes(), Landmark(values, 2.0 if is_step else 0.5, is_step))
        for _, _, values in all_parts(run):
            found.setdefault(values.tobytes(), Landmark(values, 0.7))
    return [landmark for landmark in found.values() if len(landmark.values) == _PROBES]


def _constants(sheet: Worksheet) -> list[str]:
    """The quantities written in our formulas, such as 273.75 K, in their two commonest units."""
    texts = (sheet.formula(equation).text for step in sheet.steps for equation in step.equations)
    written = re.findall(r"(?<![\w.])(\d[\d.]*(?:e-?\d+)?)\[(K|km|m|m/s|hPa)\]", " ".join(texts))
    values = (float(x) * other.factor + other.offset for x, unit in written for other in usual_units(unit)[:2])
    return list(dict.fromkeys(f"{value:.12g}" for value in values if value != 1))


def evaluated(plan: Plan, cases: sampling.Cases, count: int) -> tuple[dict[str, Quantity], Any]:
    """What a wiring's formulas can read in these cases, and our results."""
    named = step_meanings(plan)
    steps = [step for step in plan.program.intermediates if step.name in named]
    *values, reference = plan.compute([*(step.node for step in steps), plan.program.result], plan.arrays(cases))
    inputs = {n: [tuple(x)] * count if plan.record.inputs[n].meaning.axis else x for n, x in cases.items()}
    known = quantities(plan, inputs, {step.name: x for step, x in zip(steps, values, strict=True)})
    return known, np.broadcast_to(reference, count)


def probes_for(plan: Plan, held: Held) -> Probes:
    """Ordinary cases, a little off their round values, so that no two quantities agree by chance."""
    cases = ordinary_cases(plan, held, 60)
    cases = sampling.select(plan, cases, np.arange(_PROBES) * 7 % sampling.size(plan, cases))
    cases = off_round_values(plan, held, cases, 0.03)
    for meaning in (v.meaning for v in plan.given if v.meaning.argument not in held.names):
        name = meaning.argument
        if meaning.naming.words:  # zero is the same in every unit, and so shows nothing
            cases[name] = np.resize([float(value) for value, _ in meaning.naming.words if float(value)], _PROBES)
    known, reference = evaluated(plan, cases, _PROBES)
    arrays = plan.arrays(cases)
    if (sheet := worksheet(plan, arrays)) is None:
        return Probes(cases, known, reference, [], [])
    return Probes(cases, known, reference, _landmarks(sheet, arrays), _constants(sheet))
