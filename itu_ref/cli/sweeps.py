"""Lists and spans on the command line, as arrays."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.notation.symbols import Meaning
from ..core.runtime import sampling
from ..core.runtime.spans import ends, is_span

MAX_CASES = 1_000_000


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
