"""Refuse input that cannot be."""

import math

import numpy as np

from ...errors import InputError
from ...notation.symbols import Meaning
from ...notation.types import Array, Mask


def impossible(meaning: Meaning, array: Array) -> Mask:
    """Which elements cannot be."""
    wrong = (array < np.float64(meaning.interval.low)) | (array > np.float64(meaning.interval.high))
    return wrong | (array > np.floor(array)) if meaning.whole else wrong


def refusal(meaning: Meaning, value: float, where: str = "") -> str:
    """Why a value is impossible. `where` is its index in an array."""
    wanted = "finite" if np.isinf(value) else meaning.show(meaning.interval.wording)
    if meaning.whole:
        wanted += ", and whole"
    return f"{meaning.argument}{where} = {meaning.show(value)}: it must be {wanted}."


def check_possible(meaning: Meaning, array: Array) -> bool:
    """Raise if an element is impossible. Return whether any is NaN."""
    if not array.size:
        return False
    low, high = (float(array.min()), float(array.max())) if array.ndim else (float(array),) * 2
    if meaning.interval.low <= low and high <= meaning.interval.high and not meaning.whole:
        return False
    if (wrong := impossible(meaning, array)).any():
        first = np.unravel_index(np.argmax(wrong), array.shape)
        raise InputError(refusal(meaning, float(array[first]), str([int(i) for i in first]) if first else ""))
    return math.isnan(low)
