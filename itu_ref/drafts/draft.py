"""A draft that has been read and checked."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..core.errors import InputError
from ..core.notation.symbols import Var
from ..core.recommendation import Recommendation
from ..core.records import Table
from ..core.records.revision import Revision


class TableChange(NamedTuple):
    published: Table
    drafted: Table


class RangeChange(NamedTuple):
    subject: str  # the id of a method or an equation
    published: str  # empty for a range that is new
    drafted: str


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Draft(Revision):
    """A revision that someone has proposed. Give it to `method.under`, or to `laid_over`.

    `changed` maps each published equation to its new wording, and `added` lists the new equations. `faults` are the
    wrong dimensions, in words.
    """

    name: str
    digest: str
    text: Recommendation
    edition: int
    symbols: dict[str, Var]
    faults: list[str]
    title: str = ""
    reason: str = ""
    table_changes: tuple[TableChange, ...] = ()
    range_changes: tuple[RangeChange, ...] = ()
    _fields: Mapping[str, Any] = field(default_factory=dict)
    reopen: tuple[Callable[..., "Draft"], tuple[str, str]] | None = None  # how another process makes it again

    @property
    def revises(self) -> str:
        return f"{self.text.name}-{self.edition}"

    @property
    def fields(self) -> dict[str, Any]:
        """A copy of its file's content, to edit and give to `draft_text`."""
        return deepcopy(dict(self._fields))

    def check(self) -> None:
        if self.faults:
            raise InputError(f"{self.name}: {' '.join(self.faults)}")

    def __repr__(self) -> str:
        return f"<Draft {self.label}, of {self.revises}>"

    def __reduce__(self) -> str | tuple[object, ...]:
        """A pickle holds the draft's text, so a worker needs neither its file nor our records."""
        if self.trees or not self.reopen:
            return super().__reduce__()
        return self.reopen
