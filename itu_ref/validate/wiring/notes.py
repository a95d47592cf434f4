"""What the report must say of a wiring: where it is in doubt, and what it assumed."""

from collections.abc import Iterator, Mapping

import numpy as np

from ...core.runtime.plan import Plan
from ..code.program import Parameter
from .forms import SI_UNITS, term
from .hints import Option
from .notation import unit_named
from .probes import Probes
from .search import Tried
from .settling import Settled
from .words import units_in, words_of

_MAY_HIDE = "that is a slip which this wiring hides: say what you meant with --map."


def _may_hide_a_slip(option: Option, tried: Tried, probes: Probes) -> bool:
    """A unit that nothing states is in no doubt if it is the SI one, or if their code itself converts it to ours."""
    if option.overrules or not option.is_guess or (option.unit in SI_UNITS and not option.is_exotic):
        return False
    return not tried.computes(probes.known[option.argument].values)


def _is_inferred_to_be_degrees(parameter: Parameter, option: Option) -> bool:
    is_stated = "deg" in units_in(words_of(f"{parameter.name} {parameter.about}"))
    return parameter.seems_in_degrees and option.unit == "deg" and not is_stated


def _other_default(plan: Plan, parameter: Parameter, option: Option) -> Iterator[str]:
    """We pass every argument, and so never meet a default of theirs that is not ours."""
    meaning = plan.record.meanings.get(option.argument)
    if not meaning or meaning.default is None or type(parameter.default) not in (int, float):
        return
    if option.unit and option.text == term(option.argument, meaning, option.unit):
        unit = unit_named(meaning, option.unit)
        ours = float(meaning.default) * unit.factor + unit.offset
        if not np.isclose(ours, parameter.default, atol=0):
            yield f"The default of {parameter.name}, {parameter.default:g}, was not used. Ours is {ours:g}."


def notes_on(plan: Plan, parameters: Mapping[str, Parameter], found: Settled, probes: Probes) -> Iterator[str]:
    best = found.tried
    if not best.runs:
        return
    chosen = dict(zip(parameters, best.choice, strict=True))
    doubts = [f"{name} is {option.text}" for name, option in chosen.items() if _may_hide_a_slip(option, best, probes)]
    if best.result.is_guess:
        doubts.append(f"the result is {best.result.text}")
    if doubts:
        listed = ", and that ".join(doubts)
        yield f"The code does not say so, but its values show that {listed}. If you meant otherwise, {_MAY_HIDE}"
    fixed = []
    for name, option in chosen.items():
        if option.overrules:
            yield (
                f"A comment gives {name} in {option.overrules}, but the values show that it is {option.text}. "
                f"If the comment is right, {_MAY_HIDE}"
            )
        if _is_inferred_to_be_degrees(parameters[name], option):
            yield (
                f"Nothing gives the unit of {name}. Its limits or the other angles suggest degrees. "
                "If you meant radians, say so with --map."
            )
        if name in found.likely:
            yield f"Only the result suggests that {name} is {option.text}. If it is not, say so with --map."
        if option.basis and name not in found.idle:
            fixed.append(f"{name} = {option.text} ({option.basis.value})")
        yield from _other_default(plan, parameters[name], option)
    if fixed:
        yield f"These parameters are none of ours, and were fixed: {'; '.join(fixed)}. --map gives another value."
