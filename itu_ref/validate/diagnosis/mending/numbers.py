"""The numbers that are written in a statement of theirs, and which of them the method does not have."""

import math
from collections.abc import Collection, Iterator
from functools import lru_cache

import numpy as np

from ....catalog import recommendation
from ...code.columns import Column
from ...code.expressions import Term
from ...code.statements import Read
from ...steps import Worksheet
from ..likeness import numbers_in
from ..problem import digits_in

# Whatever their power of ten, these say nothing of a formula: they change units, or halve and double.
_EVERYDAY = (1, 2, 4, 5, 9, 18, 36, 273.15, 299792458, math.pi, 2 * math.pi, math.pi / 2, math.pi / 180, math.log(10))
_BUILDS_ON = {"P.1622": "P.1621"}  # whose coherence length, say, code may go by


@lru_cache(maxsize=4096)
def _leading_digits(number: float) -> float:
    return float(f"{abs(number):.9e}".partition("e")[0])


def _is_among(number: float, known: Collection[float]) -> bool:
    """In any power of ten, and as a divisor too."""
    own = {_leading_digits(number), _leading_digits(1 / number)}
    return any(_leading_digits(other) in own for other in known if other and math.isfinite(other))


def _steady(read: Read) -> float:
    return np.float64(read.steady)


def _is_written(term: Term) -> bool:
    """Whether it is a number, or names one that is not worked out from others."""
    if not isinstance(term.variable, Read):
        return term.number is not None
    if all(option.site.is_parameter and not option.recipes for option in term.variable.options):
        return False  # we may have given it ourselves
    recipes = (recipe for option in term.variable.options for recipe in option.recipes)
    return not any(recipe.term.function and any(t.variable for t in recipe.term.within()) for recipe in recipes)


def _constants(term: Term) -> Iterator[list[float]]:
    """Each largest part that does not vary: its value, and then the numbers that it is made of."""
    if math.isfinite(value := float(term.value(_steady, {}))):
        leaves = (float(inner.value(_steady, {})) for inner in term.within() if _is_written(inner))
        yield [value, *leaves]
    elif term.function:
        for part in term.parts:
            yield from _constants(part)


def _written(column: Column) -> Iterator[list[float]]:
    for statement in column.statements:
        for recipe in statement.recipes:
            yield from _constants(recipe.term)
        if not statement.recipes and not statement.site.is_parameter:  # whole numbers there count and index
            yield from ([x, x] for x in statement.site.numbers if not x.is_integer())


def numbers_of(column: Column) -> set[float]:
    """Also those that it reads from a named constant."""
    return {abs(number) for numbers in _written(column) for number in numbers}


def foreign_numbers(column: Column, ours: Collection[float]) -> list[float]:
    """Those that no writing of our formulas would need."""

    def is_foreign(number: float) -> bool:
        is_small = number.is_integer() and abs(number) <= 12  # as powers and counts are
        return not is_small and math.isfinite(number) and not _is_among(number, (*ours, *_EVERYDAY))

    found = (leaf for value, *leaves in _written(column) if is_foreign(value) for leaf in leaves if is_foreign(leaf))
    return list(dict.fromkeys(map(abs, found)))


def numbers_in_the_texts(sheet: Worksheet) -> set[float]:
    """The longer numbers of all equations in the Recommendations that a method draws on."""
    texts = {recommendation(e.recommendation.name) for step in sheet.steps for e in step.equations}
    texts |= {recommendation(_BUILDS_ON[text.name]) for text in texts if text.name in _BUILDS_ON}
    numbers = {number for text in texts for equation in text.equations for number in numbers_in(equation.text)}
    return {number for number in numbers if digits_in(number) > 2}
