"""Claims between methods: that one result cannot exceed another, or that two methods give the same quantity.

A relation is declared in its Recommendation's checks.py. The audit evaluates both sides in the climates of the world,
for every combination of the values in `over`, and reports the place where they are furthest from both being true.
"""

import warnings
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from .errors import UnusedArgumentWarning
from .notation.types import Array, Given
from .recommendation import Recommendation
from .records import Document
from .runtime.procedure import Procedure

Links = Mapping[str, Array]  # raw arguments by name, with one element for each link


@dataclass(frozen=True)
class Result:
    """What a method gives for some links. It takes its arguments from them by name, but for those in `given`."""

    method: Procedure
    words: str = ""  # what leads up to the number in a sentence, such as "§2.2.1.2 gives"
    given: Callable[[Links], Mapping[str, Given]] | None = None

    def arguments(self, links: Links) -> dict[str, Given]:
        own = {name: links[name] for name in self.method.main_arguments() if name in links}
        return own | dict(self.given(links) if self.given else {})

    def __call__(self, links: Links) -> Array:
        """NaN outside the method's stated range, for the text asserts nothing there."""
        with warnings.catch_warnings(action="ignore", category=UnusedArgumentWarning):
            return self.method.raw(out_of_range="nan", **self.arguments(links))


@dataclass(frozen=True)
class Value:
    """A quantity that is not the result of one method, such as an argument or a sum of results."""

    compute: Callable[[Links], Array]
    words: str

    def __call__(self, links: Links) -> Array:
        return self.compute(links)


@dataclass(frozen=True)
class Relation:
    """Two sides in the same unit. `key` becomes the finding's id, as for the claims of claims.py."""

    key: str
    place: str
    statement: str
    left: Result
    right: Result | Value
    over: Mapping[str, Sequence[float]]  # the values to try for the arguments that a climate does not give
    by_climate: bool = True  # false if neither side depends on the place


@dataclass(frozen=True)
class AtMost(Relation):
    """`left` cannot exceed `right`, by the meaning of the two. One case to the contrary refutes it."""


@dataclass(frozen=True)
class AtLeast(Relation):
    """`left` cannot fall short of `right`. One case to the contrary refutes it."""


@dataclass(frozen=True, kw_only=True)
class Agree(Relation):
    """Both estimate one quantity. Estimates scatter, so only the r.m.s. of their relative difference is judged."""

    scatter: float  # the r.m.s. that the text itself states


_RELATIONS: dict[Document, list[Relation]] = defaultdict(list)


def relate(text: Recommendation, *relations: Relation) -> None:
    """Declare relations between the methods of a Recommendation."""
    _RELATIONS[text.document] += relations


def relations_of(text: Recommendation) -> list[Relation]:
    return _RELATIONS[text.document]
