"""Turn the traces of many calls into columns: one for each variable of theirs, with a value for each case.

A name may be set on several lines. Those that a later statement can read interchangeably, such as the branches of
an `if`, are one column. A name that is used again for something else is another column. Both are told from what
was actually read while the code ran, which also gives the columns that each one was computed from.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .following import Call, Follower, Slot
from .passes import Passes
from .program import Site, Trace
from .recipes import find_recipes
from .statements import Statement


@dataclass(eq=False)
class Column:
    """`values` are NaN where the variable was not set. A profile has `samples` instead, a row of them a case."""

    variable: str
    values: Any
    sites: list[Site]
    origins: list[Site | None]  # for each case, the statement that worked the value out, past any that copied it
    call: Call = ()
    reads: set["Column"] | None = None  # None where that is not known, as in a table
    half_unit: Any = 0.0  # of the last digit that was written
    samples: Any = None
    is_returned: bool = False
    setters: list[Site | None] = field(default_factory=list)  # for each case, the statement that set this variable
    passes: int = 1  # how often one case sets it at most, as far as that is recorded
    statements: list[Statement] = field(default_factory=list)  # how those work it out
    traces: Any = None  # for each case, its row in the statements' values
    points: Any = -1  # and the place in that row

    @property
    def is_parameter(self) -> bool:
        return all(site.is_parameter for site in self.sites)

    @property
    def is_a_cell(self) -> bool:
        """Of a table of numbers that is written out."""
        return self.is_constant and "." in self.variable and bool(self.sites) and len(self.sites[0].numbers) > 4

    @property
    def function(self) -> str:
        """The name of the function in which it is set."""
        function = self.call[-1][0] if self.call else None
        return getattr(function, "co_name", None) or getattr(function, "name", "")

    @cached_property
    def upstream(self) -> set["Column"]:
        found: set[Column] = set()
        waiting = [self]
        while waiting:
            fresh = (waiting.pop().reads or set()) - found
            found |= fresh
            waiting += fresh
        return found - {self}

    @cached_property
    def is_constant(self) -> bool:
        known = self.values[np.isfinite(self.values)]
        return len(known) > 0 and np.ptp(known) <= 1e-12 * abs(known[0])

    def may_feed(self, other: "Column") -> bool:
        return self is not other and (other.reads is None or self in other.upstream)

    def __repr__(self) -> str:
        return f"<{self.variable} at {[site.line for site in self.sites]}>"


def _is_a_part(slot: Slot) -> bool:
    return slot.site.sets_a_part or "." in slot.target


def _groups(follower: Follower, slots: Sequence[Slot]) -> list[list[Slot]]:
    """The slots that are one variable, in the order first met. Only a part of an object can be set under two names."""
    group = {slot: [slot] for slot in slots}
    for alternatives in follower.alternatives():
        known = [slot for slot in alternatives if slot in group]
        for other in known[1:]:
            is_one = other.name == known[0].name or _is_a_part(other) or _is_a_part(known[0])
            if is_one and group[other] is not group[known[0]]:
                joined = group[known[0]] + group[other]
                group |= dict.fromkeys(joined, joined)
    return list({id(members): members for members in group.values()}.values())


def _column(passes: Passes, slots: Sequence[Slot]) -> Column:
    count, sites = passes.count, sorted({slot.site for slot in slots}, key=lambda site: site.line)
    column = Column(slots[0].name, np.full(count, np.nan), sites, [None] * count, slots[0].step.call, set())
    column.setters, column.traces = [None] * count, np.arange(count)
    column.statements = [passes.finals[slot] for slot in slots]
    latest = dict(passes.last_values[slots[0]])
    for row, value in (entry for slot in slots[1:] for entry in passes.last_values[slot].items()):
        if row not in latest or value.run.order > latest[row].run.order:
            latest[row] = value
    for row, value in latest.items():
        column.origins[row], column.setters[row] = value.origin, value.slot.site
    last = next(slot for slot in slots if slot.site is sites[-1])
    column.values, column.samples = passes.numbers(latest, last)
    column.passes = passes.most(last)
    return column


def _with_inner_terms(columns: Sequence[Column], inner: Mapping[Statement, Statement]) -> Iterator[Column]:
    """An integral or a profile within a longer formula is a column too, just before that formula's."""
    for column in columns:
        for term in (inner[statement] for statement in column.statements if statement in inner):
            inputs = {option for read in term.inputs for option in read.options}
            reads = {c for c in column.reads or () if c.samples is not None or not inputs.isdisjoint(c.statements)}
            setters = [term.site if order >= 0 else None for order in term.order]
            own = replace(column, variable=term.name, sites=[term.site], reads=reads, statements=[term])
            own.setters, own.origins, own.is_returned = setters, setters, False
            if term.values.shape[1] > 1:
                own.values, own.samples = np.full(len(setters), np.nan), term.values
            else:
                own.values, own.samples = term.values[:, 0], None
            column.reads = {own, *(column.reads or ())}
            yield own
        yield column


def columns_of(traces: Sequence[Trace]) -> list[Column]:
    """Every variable that held a number, in the order in which the code first set them."""
    follower = Follower(traces)
    passes = Passes(follower.slots, len(traces))
    with np.errstate(all="ignore"):
        inner = find_recipes(passes)
    members: dict[Column, Sequence[Slot]] = {}
    for slots in _groups(follower, list(passes.finals)):
        column = _column(passes, slots)
        column.is_returned = not follower.returned.isdisjoint(slots)
        # A first value that is later overwritten, as by a clamp, is a column too.
        members |= {_column(passes, [slot]): [slot] for slot in slots if _is_overwritten(passes, slot, column)}
        members[column] = slots
    by_slot: dict[Slot, list[Column]] = defaultdict(list)
    for column, made_of in members.items():
        for slot in made_of:
            by_slot[slot].append(column)
    for column, made_of in members.items():
        column.reads = {other for slot in _through_others(made_of, by_slot) for other in by_slot[slot]} - {column}
    return list(_with_inner_terms(list(members), inner))


def _is_overwritten(passes: Passes, slot: Slot, column: Column) -> bool:
    rows = passes.last_values[slot]
    if len(column.sites) == 1 or slot.site.in_loop or 2 * len(rows) < np.isfinite(column.values).sum():
        return False
    own = {row: value.number for row, value in rows.items() if isinstance(value.number, float)}
    return len(set(own.values())) > 1 and any(number != column.values[row] for row, number in own.items())


def _through_others(slots: Sequence[Slot], by_slot: dict[Slot, list[Column]]) -> set[Slot]:
    """The slots with columns that these read, directly or through variables that hold no number."""
    found: set[Slot] = set()
    waiting = list(slots)
    while waiting:
        fresh = waiting.pop().step.reads() - found
        found |= fresh
        waiting += [slot for slot in fresh if not by_slot[slot]]
    return found


def shown(column: Column) -> str:
    """A column's name as the report gives it: `k`, `row[2]`, `self.loss`, or for what a function returns, `return`."""
    return re.sub(r"\.(\d+)\b", r"[\1]", column.variable)
