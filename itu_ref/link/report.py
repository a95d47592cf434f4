"""What `link` gives."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputWarning
from ..core.notation.symbols import Meaning
from ..core.notation.types import Array
from ..core.runtime.registries import with_unit
from ..moved import restore_with_defaults


class Entry(NamedTuple):
    """One quantity, in its raw unit, with the clause or the input that it comes from."""

    values: Array
    unit: str
    title: str
    source: str


class Bound(StrEnum):
    """Whether a margin or an availability is the value itself, or only a bound on it."""

    NONE = ""
    LOWER = "lower"  # the true value is more
    UPPER = "upper"


class Caution(str):
    """The text of a warning, with its `category` in Python. Of several with one `key`, a report keeps the first."""

    category: type[Warning]
    key: Hashable

    def __new__(cls, text: str, category: type[Warning] = InputWarning, key: Hashable = None) -> "Caution":
        caution = super().__new__(cls, text)
        caution.category, caution.key = category, key or text
        return caution


@dataclass
class LinkReport:
    """Each of `entries` is also an attribute, as a Quantity: `report.margin`, `report.coherence_length`.

    They are numbers for one link, and arrays for several links or for the instants of one moving path. For each
    element, `problems` says why it has no result, and `outside` which quantities leave their formulas' ranges.

    One link to a moving satellite has its figures for the whole time in view in `long_term`. Several such links have
    those figures alone, as their `entries`.
    """

    kind: str
    edition: int
    inputs: dict[str, str] = field(default_factory=dict)
    entries: dict[str, Entry] = field(default_factory=dict)
    problems: Any = ""
    outside: Any = ""
    long_term: dict[str, Entry] = field(default_factory=dict)
    curve: dict[str, Array] = field(default_factory=dict)  # for one radio link: its parts against the availability
    editions: list[str] = field(default_factory=list)
    maps: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[Caution] = field(default_factory=list)
    solved_for: str = "margin"  # or "availability", if the margin was given
    bounds: Any = Bound.NONE  # for each element, whether that figure is only a bound
    long_term_bound: Bound = Bound.NONE
    is_moving: bool = False
    varied: list[str] = field(default_factory=list)  # the arguments that differ from link to link
    passes: Any = None  # along a path: the number of each instant's pass, from 1, or 0 out of view
    satellites: Any = None  # along the path to a constellation: the name of the one in use
    start: datetime | None = None  # the instant from which `time` counts, in UTC, if the path has dates

    __setstate__ = restore_with_defaults

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("entries", ()):
            raise AttributeError(f"This report has no {name}. It has: {', '.join(vars(self).get('entries', ()))}.")
        entry = self.entries[name]
        return with_unit(entry.values[()], Meaning(name, entry.unit, entry.title))

    @property
    def shape(self) -> tuple[int, ...]:
        return np.shape(self.problems)

    def warn(self, text: str, category: type[Warning] = InputWarning, key: Hashable = None) -> None:
        """Add a warning, unless the report has one on the same matter."""
        caution = Caution(text, category, key)
        if all(other.key != caution.key for other in self.warnings):
            self.warnings.append(caution)

    def as_dict(self) -> dict[str, Any]:
        """The quantities at the top level, as numbers in raw units."""
        found: dict[str, Any] = {"kind": self.kind, "edition": self.edition}
        margin_first = sorted(self.entries, key=lambda name: name != "margin")
        found |= {name: self.entries[name].values.tolist() for name in margin_first}
        found["solved_for"] = self.solved_for
        by_element = {
            "bound": self.bounds, "problem": self.problems, "outside": self.outside, "pass": self.passes,
            "satellite": self.satellites,
        }  # fmt: skip
        found |= {key: np.asarray(values).tolist() for key, values in by_element.items() if values is not None}
        if self.start:
            found["start"] = self.start.isoformat()
        if self.long_term:
            found["long_term"] = {name: entry.values.tolist() for name, entry in self.long_term.items()}
            found["long_term"]["bound"] = self.long_term_bound.value
        every_entry = self.long_term | self.entries
        found["units"] = {name: entry.unit for name, entry in every_entry.items()}
        found["sources"] = {name: entry.source for name, entry in every_entry.items()}
        found |= {"inputs": self.inputs, "editions": self.editions, "maps": self.maps, "notes": self.notes}
        return found | {"warnings": [str(text) for text in self.warnings]}
