"""A span of values as people type it: `10..50GHz`."""

import math

from ..errors import InputError, shorten
from ..notation.symbols import Meaning
from .inputs.convert import from_quantity
from .inputs.typed import NUMBER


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
