"""Worked examples, with the values that people use: London at 20 GHz, or a laser at 1.55 µm."""

from collections.abc import Mapping

import numpy as np

from ..audit import links
from ..core.notation.symbols import Meaning
from ..core.notation.types import Given
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Method
from ..core.runtime.steps import collect_steps
from .formats.document import Code, Grid, Line
from .links import equation_link

MAX_STEPS = 40  # beyond this, the steps within the methods that one calls are left out
_LONDON = dict(zip(links.SITE_COLUMNS, links.SITES[0].tolist(), strict=True))
_RADIO = {
    "frequency [GHz]": 20, "elevation [deg]": 30, "p [%]": 0.1, "diameter [m]": 1.2, "from_frequency [GHz]": 20,
    "to_frequency [GHz]": 30, "attenuation [dB]": 6, "separation [km]": 10, "satellite_longitude [deg]": 13,
}  # fmt: skip
_OPTICAL = {"wavelength [um]": 1.55, "elevation [deg]": 60, "diameter [m]": 0.3}


def usual_values(plan: Plan) -> dict[str, Given]:
    """For those of its arguments that have a usual value."""
    usual = _LONDON | (_OPTICAL if links.is_optical(plan.record) else _RADIO)
    return {v.meaning.argument: float(usual[v.meaning.heading]) for v in plan.given if v.meaning.heading in usual}


def usual_case(plan: Plan) -> dict[str, Given]:
    """The usual values, as far as the method's range allows them."""
    case = sampling.example(plan)
    usual = usual_values(plan)
    one_by_one = [{name: value} for name, value in usual.items()]
    for change in (usual, *one_by_one):
        value, inside = sampling.survey(plan, case | change)
        if inside and np.isfinite(value) and value:
            case |= change
    return case


def _as_typed(value: Given, meaning: Meaning) -> str:
    if meaning.choices:
        return str(value)
    number = f"[{','.join(f'{sample:g}' for sample in value)}]" if meaning.axis else f"{value:g}"
    return number if meaning.unit_text == "1" else number + meaning.unit_text


def command_for(method: Method, case: Mapping[str, Given]) -> str:
    """The command that prints this case's steps."""
    words = (f"{name}={_as_typed(value, method.inputs[name].meaning)}" for name, value in case.items())
    quoted = (f"'{word}'" if set(word) & set("[(^") else word for word in words)
    return f"itu-ref eval {method.id} {' '.join(quoted)} --steps"


def steps_table(plan: Plan, case: Mapping[str, Given]) -> Grid:
    """Each step's value in this case, with a link to its formula."""
    steps = collect_steps(plan, plan.arrays(case), "ignore")
    rows: list[list[Line]] = []
    for intermediate, step in zip(plan.program.intermediates, steps, strict=True):
        if len(steps) > MAX_STEPS and "." in step.name:
            continue
        source = next(equation for _, equation in intermediate.sources if equation.id == step.equation)
        number, meaning = getattr(step.value, "magnitude", step.value), intermediate.meaning
        shown = str(bool(number)).lower() if meaning.flag else meaning.show(f"{number:.6g}")
        rows.append([Code(step.name), shown, equation_link(source), step.description])
    return Grid(["Step", "Value", "Equation", "Meaning"], rows)
