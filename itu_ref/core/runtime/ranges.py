"""Input outside the range that the text states: word it, and act as the caller asked."""

from collections.abc import Iterable, Mapping

import numpy as np

from ..errors import InputError, RangeError, RangeWarning, shorten, warn
from ..notation import nodes
from ..notation.symbols import Var
from ..notation.types import Mask, Values
from ..records import Limit
from .plan import Arrays, Plan

POLICIES = ("warn", "raise", "nan", "ignore")


def check_policy(policy: str) -> str:
    if type(policy) is not str or policy not in POLICIES:
        raise InputError(f"out_of_range = {shorten(policy)}: it must be one of {', '.join(POLICIES)}.")
    return policy


def _complement(point: Arrays) -> str:
    """A percentage near 100 was most likely meant the other way round."""
    for symbol, value in point.items():
        if (other := symbol.meaning.naming.complement) and value >= 90:
            return f"; for an {other} of {value:.10g} %, {symbol.meaning.argument} is {100 - value:.6g} %"
    return ""


def _values_at(plan: Plan, named: Iterable[Var], point: Arrays) -> str:
    """The numeric symbols among those `named`, as `name = value`."""
    known = plan.program.values | plan.program.inputs
    symbols = [v for v in named if v in known and not v.meaning.axis and not v.meaning.choices]
    numbers = plan.compute([known[v] for v in symbols], point)
    return ", ".join(
        f"{v.meaning.argument if v in point else v.name} = {v.meaning.show(float(x))}"
        for v, x in zip(symbols, numbers, strict=True)
    )


def _condition(plan: Plan, limit: Limit, named: Iterable[Var]) -> str:
    """The limit in the arguments' names. One that is hard to read is left to its note."""
    if limit.note and not limit.is_plain:
        return "a condition" if limit.hard else "the valid range"
    text = limit.wording
    for symbol in named:
        if symbol in plan.record.arguments:
            text = nodes.rename(text, symbol.name, symbol.meaning.argument)
    return text


def explain(plan: Plan, limit: Limit | None, arrays: Arrays, mask: Mask, counting: bool = True) -> str:
    """One sentence on the first element that breaks `limit`, or that has no finite result.

    With `counting`, it says how many elements of an array do so.
    """
    if limit and limit is plan.lacking:
        return limit.note.removeprefix(f"{plan.record.id} ").rstrip(".").replace("needs", "here it needs", 1)
    first = np.unravel_index(np.argmax(mask), mask.shape)
    point = {v: a if v.meaning.axis else np.broadcast_to(a, mask.shape)[first] for v, a in arrays.items()}
    extent = f" ({np.count_nonzero(mask)} of {mask.size} elements)" if counting and mask.ndim else ""
    if limit is None:
        return f"the formula has no finite value at {_values_at(plan, point, point) or 'this input'}{extent}"

    named = dict.fromkeys(node for _, node in nodes.walk(limit.expr) if isinstance(node, Var))
    values = _values_at(plan, named, point) or "the input"
    verb = "breaks" if limit.hard else "is outside"
    clause = plan.record.origin_of(limit, plan.setting.edition)
    note = f": {limit.note}" if limit.note else ""
    return f"{values}{extent} {verb} {_condition(plan, limit, named)} ({clause}){note}{_complement(point)}"


def enforce(plan: Plan, arrays: Arrays, broken: Mapping[Limit | None, Mask], policy: str) -> Mask | None:
    """Raise, or warn once, for the limits broken. Return which results become NaN, or None."""
    broken = {limit: mask for limit, mask in broken.items() if mask.any()}
    name = plan.record.id
    for limit, mask in broken.items():
        if limit and limit.hard:
            raise InputError(f"{name}: {explain(plan, limit, arrays, mask)}.")
    if not broken or policy == "ignore":
        return None
    if policy == "nan":
        return np.logical_or.reduce(list(broken.values()))
    if len(broken) > 1:  # a broken range already says why there is no value
        broken.pop(None, None)
    reasons = "; ".join(explain(plan, limit, arrays, mask) for limit, mask in broken.items())
    message = f"{name}: {'; '.join(dict.fromkeys(reasons.split('; ')))}."  # two ranges may share a hint
    if policy == "raise":
        raise RangeError(message)
    warn(message, RangeWarning)
    return None


def evaluate(plan: Plan, arrays: Arrays, policy: str) -> Values:
    """The result as a float or an array, with ranges enforced."""
    values, broken = plan.survey(arrays)
    if (blank := enforce(plan, arrays, broken, policy)) is not None:
        values[blank] = np.nan
    is_flag = plan.record.output.meaning.flag and not np.isnan(values).any()
    result = values.astype(bool) if is_flag else values
    return result if result.ndim else result.item()
