"""Question input that is possible but absurd, as a station 50 km up is. It is most often in the wrong unit."""

from collections.abc import Mapping

import numpy as np

from ...notation.symbols import Meaning
from ...notation.types import Given, Mask
from .conversion import read_label


def implausible(meaning: Meaning, values: Given) -> Mask:
    """Which raw values no real link has. Zero is never among them, for that is how an effect is turned off."""
    usual = meaning.naming.plausible
    if usual is None:
        return np.zeros(np.shape(values), dtype=bool)
    to_raw = read_label(usual.unit, meaning)
    numbers = np.asarray(values, dtype=float)
    return ((numbers < to_raw(usual.low)) | (numbers > to_raw(usual.high))) & (numbers != 0)


def doubt(meaning: Meaning, values: Given) -> str:
    """A sentence on the first implausible one of some raw values, or an empty string."""
    usual = meaning.naming.plausible
    if usual is None or not (absurd := implausible(meaning, values)).any():
        return ""
    first = float(np.asarray(values, dtype=float)[absurd].flat[0])
    span = f"{usual.low:g} to {usual.high:g} {usual.unit}".removesuffix(" 1")
    return (
        f"{meaning.argument} = {meaning.show(first)} is used, but is it meant, and in the right unit? "
        f"On real links it is from {span}."
    )


def doubts(meanings: Mapping[str, Meaning], arguments: Mapping[str, Given]) -> list[str]:
    """A sentence for each raw argument that has an implausible value."""
    found = (doubt(meanings[name], values) for name, values in arguments.items() if name in meanings)
    return [text for text in found if text]
