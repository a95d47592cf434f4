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
    low += NUMBER.sub("", high, count=1) if NUMBER.fullmatch(low) else ""  # the unit may stand at the end alone
    span = (from_quantity(meaning, low), from_quantity(meaning, high))
    if meaning.choices or meaning.axis or not -math.inf < span[0] < span[1] < math.inf:
        raise InputError(
            f"{meaning.argument} cannot be swept from {shorten(low)} to {shorten(high)}: it needs numbers that rise."
        )
    return span


def _points(meaning: Meaning, text: str, count: int) -> list[str]:
    values = sampling.sweep(meaning, ends(meaning, text), count)
    return [meaning.show(f"{value:.12g}") for value in values]


def expanded(meanings: Mapping[str, Meaning], arguments: Mapping[str, Any], points: int, grid: bool) -> dict[str, Any]:
    """The arguments with spans as lists, and all lists of one length: that of each, or with `grid` their product."""
    found = {n: _points(meanings[n], v, points) if is_span(v) else v for n, v in arguments.items()}
    lists = {n: v for n, v in found.items() if type(v) is list and not meanings[n].axis}
    sizes = [len(values) for values in lists.values()]
    if not grid and len(set(sizes) - {1}) > 1:
        listed = ", ".join(f"{name} has {len(values)}" for name, values in lists.items())
        raise InputError(f"Lists are paired, and so need one length, but {listed}. --grid takes every combination.")
    if grid and math.prod(sizes) > MAX_CASES:
        raise InputError(f"The grid has {math.prod(sizes)} cases, over the limit of {MAX_CASES}.")
    picks = np.indices(sizes).reshape(len(sizes), -1) if grid and sizes else [np.arange(max(sizes)) % n for n in sizes]
    return found | {name: [values[i] for i in pick] for (name, values), pick in zip(lists.items(), picks, strict=True)}
