"""How each number of theirs was worked out from earlier ones, so that it can be worked out again.

A number's *recipe* is whichever term of its statement gives the values that were recorded. In cases where none does,
the number cannot be worked out again.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .expressions import Term
from .program import Site


@dataclass(eq=False)
class Read:
    """What a name stands for in a statement: in each case, one of the `options`."""

    options: list["Statement"]
    chosen: Any  # for each case, a position among them
    values: Any

    @cached_property
    def steady(self) -> float:
        """Its value, if that is the same in every case; else NaN."""
        known = self.values[np.isfinite(self.values)]
        return float(known[0]) if len(known) and np.ptp(known) == 0 else np.nan


class Recipe(NamedTuple):
    term: Term
    site: Site  # where it is written. For a parameter, that is the call
    cases: Any  # those in which it is used


@dataclass(eq=False)
class Statement:
    """One number as one statement sets it. `values` has a row a case, which holds one value or a profile's samples."""

    site: Site
    name: str
    values: Any
    order: Any  # for each case, when it ran; -1 if it did not
    inputs: list[Read] = field(default_factory=list)
    recipes: list[Recipe] = field(default_factory=list)
    tests: list[Term] = field(default_factory=list)  # the conditions that lead to it

    def earlier(self) -> Iterator["Statement"]:
        """Those whose values it reads or tests, in some case."""
        tested = (term.variable for test in self.tests for term in test.within())
        for read in (read for read in (*self.inputs, *tested) if isinstance(read, Read)):
            yield from (option for at, option in enumerate(read.options) if (read.chosen == at).any())

    def __repr__(self) -> str:
        return f"<{self.name} at {self.site.line}>"
