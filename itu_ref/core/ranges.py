"""Impossible input, and input outside the range that the text states."""

import sys
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import nodes
from .errors import InputError, RangeError, RangeWarning, shorten
from .records import Limit
from .symbols import Meaning, Var

if TYPE_CHECKING:
    from .plan import Plan

POLICIES = ("warn", "raise", "nan", "ignore")
_PACKAGE = str(Path(__file__).parent.parent)


def check_policy(policy: str) -> str:
    if type(policy) is not str or policy not in POLICIES:
        raise InputError(f"out_of_range = {shorten(policy)}: it must be one of {', '.join(POLICIES)}.")
    return policy


def impossible(meaning: Meaning, array: Any) -> Any:
    """Which elements cannot be."""
    wrong = (array < np.float64(meaning.interval.low)) | (array > np.float64(meaning.interval.high))
    return wrong | (array > np.floor(array)) if meaning.whole else wrong


def refusal(meaning: Meaning, value: float, where: str = "") -> str:
    wanted = meaning.interval.wording
    wanted = "finite" if np.isinf(value) else meaning.show(wanted)
    return f"{meaning.argument}{where} = {meaning.show(value)}: it must be {wanted}{', and whole' * meaning.whole}."


def check_possible(meaning: Meaning, array: Any) -> bool:
    """Raise if an element is impossible. Return whether any is NaN."""
    if not array.size:
        return False
    low, high = (float(array.min()), float(array.max())) if array.ndim else (float(array),) * 2
    if meaning.interval.low <= low and high <= meaning.interval.high and not meaning.whole:
        return False
    if (wrong := impossible(meaning, array)).any():
        first = np.unravel_index(np.argmax(wrong), array.shape)
        raise InputError(refusal(meaning, float(array[first]), str([int(i) for i in first]) if first else ""))
    return low != low


def explain(plan: "Plan", limit: Limit | None, arrays: Mapping[Var, Any], mask: Any) -> str:
    """One sentence on the first element that breaks `limit`, or that has no finite result."""
    first = np.unravel_index(np.argmax(mask), mask.shape)
    point = {v: a if v.meaning.axis else np.broadcast_to(a, mask.shape)[first] for v, a in arrays.items()}
    extent = f" ({np.count_nonzero(mask)} of {mask.size} elements)" if mask.ndim else ""
    named = point if limit is None else dict.fromkeys(n for _, n in nodes.walk(limit.expr) if isinstance(n, Var))
    known = plan.lowered.top.values | plan.lowered.inputs
    symbols = [v for v in named if v in known and not v.meaning.axis and not v.meaning.choices]
    numbers = plan.compute([known[v] for v in symbols], point)
    values = ", ".join(
        f"{v.meaning.argument if v in arrays else v.name} = {v.meaning.show(float(x))}"
        for v, x in zip(symbols, numbers, strict=True)
    )
    if limit is None:
        return f"the formula has no finite value at {values or 'this input'}{extent}"
    text = limit.wording if limit.is_plain or not limit.note else "a condition" if limit.hard else "the valid range"
    for symbol in (v for v in named if v in plan.procedure.arguments):
        text = nodes.rename(text, symbol.name, symbol.meaning.argument)
    clause = plan.procedure.origin_of(limit, plan.setting.edition)
    verb = "breaks" if limit.hard else "is outside"
    return f"{values or 'the input'}{extent} {verb} {text} ({clause})" + (f": {limit.note}" if limit.note else "")


def _warn(message: str) -> None:
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RangeWarning, stacklevel=level)


def enforce(plan: "Plan", arrays: Mapping[Var, Any], broken: Mapping[Limit | None, Any], policy: str) -> Any:
    """Raise, or warn once, for the limits broken. Return which results become NaN, or None."""
    broken = {limit: mask for limit, mask in broken.items() if mask.any()}
    name = plan.procedure.id
    for limit, mask in broken.items():
        if limit and limit.hard:
            raise InputError(f"{name}: {explain(plan, limit, arrays, mask)}.")
    if not broken or policy == "ignore":
        return None
    if policy == "nan":
        return np.logical_or.reduce(list(broken.values()))
    if len(broken) > 1:  # a broken range already says why there is no value
        broken.pop(None, None)
    message = f"{name}: {'; '.join(explain(plan, limit, arrays, mask) for limit, mask in broken.items())}."
    if policy == "raise":
        raise RangeError(message)
    _warn(message)
    return None
