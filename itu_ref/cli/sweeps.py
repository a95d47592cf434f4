"""Lists and spans on the command line, as arrays."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.errors import InputError, shorten
from ..core.notation.symbols import Meaning
from ..core.runtime import sampling
from ..core.runtime.inputs.convert import from_quantity
from ..core.runtime.inputs.typed import NUMBER

MAX_CASES = 1_000_000


def is_span(value: object) -> bool:
    return isinstance(value, str) and ".." in value


def ends(meaning: Meaning, text: str) -> tuple[float, float]:
    """The ends of `10..50GHz`, in raw units."""
    low, _, high = text.partition("..")
    if NUMBER.fullmatch(low):  # the unit may stand at the end alone
        low += NUMBER.sub("", high, count=1)
    start, stop = from_quantity(meaning, low), from_quantity(meaning, high)
    if meaning.choices or meaning.axis or not -math.inf < start < stop < math.inf:
        raise InputError(
            f"{meaning.argument} cannot be swept from {shorten(low)} to {shorten(high)}: it needs numbers that rise."
        )
    return start, stop


def _points(meaning: Meaning, text: str, count: int) -> list[str]:
    values = sampling.sweep(meaning, ends(meaning, text), count)
    return [meaning.show(f"{value:.12g}") for value in values]


def lists_among(meanings: Mapping[str, Meaning], arguments: Mapping[str, Any]) -> dict[str, list[Any]]:
    """The arguments that have one value for each case. A list of samples is not among them: all cases share it."""
    return {name: value for name, value in arguments.items() if type(value) is list and not meanings[name].axis}


def expanded(meanings: Mapping[str, Meaning], arguments: Mapping[str, Any], points: int, grid: bool) -> dict[str, Any]:
    """The arguments with spans as lists, and all lists of one length: that of each, or with `grid` their product."""
    spans = {name: _points(meanings[name], value, points) for name, value in arguments.items() if is_span(value)}
    found = {**arguments, **spans}
    lists = lists_among(meanings, found)
    if not lists:
        return found
    sizes = [len(values) for values in lists.values()]
    if not grid and len(set(sizes) - {1}) > 1:
        listed = ", ".join(f"{name} has {len(values)}" for name, values in lists.items())
        raise InputError(f"Lists are paired, and so need one length, but {listed}. --grid takes every combination.")
    if grid and math.prod(sizes) > MAX_CASES:
        raise InputError(f"The grid has {math.prod(sizes)} cases, over the limit of {MAX_CASES}.")
    if grid:
        picks = list(np.indices(sizes).reshape(len(sizes), -1))
    else:
        picks = [np.arange(max(sizes)) % size for size in sizes]  # a list of one is repeated
    return found | {name: [values[i] for i in pick] for (name, values), pick in zip(lists.items(), picks, strict=True)}
