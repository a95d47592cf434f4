"""What `link` gives."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..core.notation.symbols import Meaning
from ..core.notation.types import Array
from ..core.runtime.registries import with_unit


class Entry(NamedTuple):
    """One quantity, in its raw unit, with the clause or the input that it comes from."""

    values: Array
    unit: str
    title: str
    source: str


@dataclass
class LinkReport:
    """Each of `entries` is also an attribute, as a Quantity: `report.total`, `report.coherence_length`.

    They are numbers for one link, and arrays for several or along a pass. `problems` says for each why it has no
    result, and `outside` which quantities leave their formulas' ranges there.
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
    warnings: list[str] = field(default_factory=list)

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("entries", ()):
            raise AttributeError(f"This report has no {name}. It has: {', '.join(vars(self).get('entries', ()))}.")
        entry = self.entries[name]
        return with_unit(entry.values[()], Meaning(name, entry.unit, entry.title))

    @property
    def shape(self) -> tuple[int, ...]:
        return np.shape(self.problems)

    def as_dict(self) -> dict[str, Any]:
        """The quantities at the top level, as numbers in raw units."""
        found: dict[str, Any] = {"kind": self.kind, "edition": self.edition}
        found |= {name: entry.values.tolist() for name, entry in self.entries.items()}
        found |= {"problem": np.asarray(self.problems).tolist(), "outside": np.asarray(self.outside).tolist()}
        if self.long_term:
            found["long_term"] = {name: entry.values.tolist() for name, entry in self.long_term.items()}
        found["units"] = {name: entry.unit for name, entry in (self.long_term | self.entries).items()}
        found["sources"] = {name: entry.source for name, entry in self.entries.items()}
        return found | {key: getattr(self, key) for key in ("inputs", "editions", "maps", "notes", "warnings")}
