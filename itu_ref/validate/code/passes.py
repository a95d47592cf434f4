"""Make statements of the numbers that were recorded, and tell short loops from long ones.

Each slot has one statement for its final value, which is all that a diagnosis sees. In a short loop, each earlier pass
has a statement too, which is *hidden*: its recipe is written into those that read it. The passes of a long loop, and
the calls of a function under a quadrature, are instead samples of a profile.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .following import Slot, Value
from .program import SAMPLED_AT, SHORT, Language, Site, is_recorded
from .statements import Statement


def _is_a_counter(slot: Slot) -> bool:
    """MATLAB's are recorded only to index with, and are no columns."""
    return slot.site.heads_a_loop and slot.site.source.language is Language.MATLAB


class Passes:
    """`values` has each statement's, by case, and `statement_of` leads back. `hidden` are not in `finals`."""

    def __init__(self, slots: Sequence[Slot], count: int) -> None:
        self.count = count
        self.finals: dict[Slot, Statement] = {}
        self.hidden: set[Statement] = set()
        self.values: dict[Statement, dict[int, Value]] = {}
        self.statement_of: dict[Value, Statement] = {}
        numbers = [slot for slot in slots if slot.path is not None]
        self.last_values = {slot: {row: values[-1] for row, values in slot.values.items()} for slot in numbers}
        alike = defaultdict(list)
        for slot in numbers:
            alike[slot.site, slot.name].append(slot)
        self._repeats = {key: _repeats(same) for key, same in alike.items()}
        self._samples = {key: _samples(key[0], rows) for key, rows in self._repeats.items()}
        self._long = {slot for slot in numbers if self._samples[slot.site, slot.name]}
        for slot in list(self._outcomes(numbers)) if self._long else ():
            self._samples[slot.site, slot.name] = {}
        for slot in numbers:
            self._add(slot)

    def _outcomes(self, slots: Sequence[Slot]) -> Iterator[Slot]:
        """The variables of long loops whose last value is what counts: a total, or the row at which a search ended."""
        for slot in (slot for slot in slots if slot not in self._long):
            if any(source in self._long for sources in slot.step.named.values() for source in sources):
                for row, value in self.last_values[slot].items():
                    for read in value.run.read.values() if isinstance(value.number, float) else ():
                        if read.slot in self._long and read.slot.site.in_loop and read is read.slot.values[row][-1]:
                            yield read.slot

    def in_order(self) -> list[Statement]:
        """Every statement, after the hidden ones that it reads."""
        ordered: dict[Statement, None] = {}
        met: set[Statement] = set()
        waiting = [statement for statement in reversed(self.values) if statement in self.hidden]
        while waiting:
            if (statement := waiting[-1]) in met:
                ordered.setdefault(waiting.pop())
                continue
            met.add(statement)
            read = (value for own in self.values[statement].values() for value in own.run.read.values())
            earlier = dict.fromkeys(self.statement_of[value] for value in read if value in self.statement_of)
            waiting += [other for other in earlier if other in self.hidden and other not in met]
        return [*ordered, *self.finals.values()]

    def most(self, slot: Slot) -> int:
        """How often one case sets it, in all calls."""
        return max(map(len, self._repeats[slot.site, slot.name].values()), default=1)

    def numbers(self, values: Mapping[int, Value], slot: Slot | None) -> tuple[Any, Any]:
        """One for each case, and the samples or None. Those of a long loop are the `slot`'s."""
        numbers, samples = np.full(self.count, np.nan), {}
        for row, value in values.items():
            if isinstance(value.number, float):
                numbers[row] = value.number
            else:
                samples[row] = value.number
        samples |= self._samples[slot.site, slot.name] if slot else {}
        if not samples:
            return numbers, None
        table = np.full((self.count, len(SAMPLED_AT)), np.nan)
        table[list(samples)] = list(samples.values())
        return numbers, table

    def _add(self, slot: Slot) -> None:
        is_long = slot in self._long
        if not _is_a_counter(slot):
            self.finals[slot] = self._statement(slot, self.last_values[slot], is_final=True)
        elif not self._samples[slot.site, slot.name]:
            self.hidden.add(self._statement(slot, self.last_values[slot], is_final=False))
        for at in range(0 if is_long else max(map(len, slot.values.values())) - 1):
            earlier = {row: values[at] for row, values in slot.values.items() if at < len(values) - 1}
            self.hidden.add(self._statement(slot, earlier, is_final=False))

    def _statement(self, slot: Slot, values: dict[int, Value], is_final: bool) -> Statement:
        numbers, samples = self.numbers(values, slot if is_final else None)
        order = np.full(self.count, -1)
        order[list(values)] = [value.run.order for value in values.values()]
        statement = Statement(slot.site, slot.name, numbers[:, None] if samples is None else samples, order)
        self.values[statement] = values
        self.statement_of.update(dict.fromkeys(values.values(), statement))
        return statement


def _repeats(slots: Sequence[Slot]) -> Mapping[int, Sequence[Value]]:
    """For each case, the values that one statement gave a name in all calls."""
    if len(slots) == 1:
        return slots[0].values
    found: dict[int, list[Value]] = defaultdict(list)
    for slot in slots:
        for row, values in slot.values.items():
            found[row] += values
    return found


def _samples(site: Site, repeats: Mapping[int, Sequence[Value]]) -> dict[int, Any]:
    found = {}
    for row, values in repeats.items():
        if len(values) <= SHORT:
            continue
        # A function may run its short loop on each of a few calls.
        if site.in_loop and all(len(slot.values[row]) <= site.most_passes for slot in {v.slot for v in values}):
            continue
        numbers = [
            value.number for value in sorted(values, key=lambda v: v.run.order) if isinstance(value.number, float)
        ]
        if site.is_nested and site.source.language is Language.PYTHON:  # more of its first passes were recorded
            numbers = [x for count, x in enumerate(numbers, 1) if count > site.most_passes or is_recorded(count)]
        if len(numbers) > SHORT:
            found[row] = np.array(numbers)[np.linspace(0, len(numbers) - 2, len(SAMPLED_AT)).astype(int)]
    return found
