"""How their result responds to each argument, beside how ours does.

Code with a lost factor is far off in value, and none of its variables is one of our steps. Yet it still rises and falls
with each argument much as the reference does. So one argument at a time is taken through three values, and the changes
are compared as ratios, in which a wrong factor or unit cancels.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...core.runtime import sampling
from ...core.runtime.plan import Plan
from ..cases import Held
from .notation import Quantity, result_from
from .probes import evaluated
from .search import Choice, Search, returned_by

ALIKE = 0.65  # a likeness that another quantity seldom has
_VALUES = 3
_SLIGHT = 0.005  # a relative change that coarse integration can make by itself


class _Sweeps(NamedTuple):
    """Cases in which each argument takes its three values in turn. `rows` says where."""

    known: Mapping[str, Quantity]
    reference: Any
    rows: Mapping[str, slice]


def _likeness(theirs: Any, ours: Any) -> float:
    """From 1 where both change alike, to -1 where one does not change or goes the other way. 0 where it cannot tell."""
    their_changes, our_changes = (np.diff(np.log(abs(values))) for values in (theirs, ours))
    size = (abs(their_changes) + abs(our_changes)).sum()
    if not np.isfinite(size) or size < _SLIGHT:
        return 0.0
    return float(1 - 2 * abs(their_changes - our_changes).sum() / size)


class Responses:
    """Nothing is worked out, and their code is not called, until a question is asked."""

    def __init__(self, plan: Plan, held: Held, search: Search) -> None:
        self.plan, self.held, self.search = plan, held, search
        self.returned: dict[Choice, dict[str, Any]] = {}

    def _values(self, name: str) -> Any:
        """Three of the probes' values. An argument with a default hardly differs in those, and gets a wider spread."""
        values = np.sort(self.search.probes.cases[name])
        meaning, ends = self.plan.record.meanings[name], sampling.box(self.plan).get(name)
        if ends and not meaning.naming.words and meaning.default is not None:
            return ends[0] + (ends[1] - ends[0]) * np.array([0.05, 0.25, 0.6])
        return values[[0, len(values) // 2, -1]]

    @cached_property
    def sweeps(self) -> _Sweeps:
        meanings = (symbol.meaning for symbol in self.plan.given)
        names = [m.argument for m in meanings if m.span and not (m.axis or m.whole or m.argument in self.held.names)]
        rows = {name: slice(at * _VALUES, (at + 1) * _VALUES) for at, name in enumerate(names)}
        count = _VALUES * max(len(names), 1)
        cases = dict(sampling.select(self.plan, self.search.probes.cases, np.zeros(count, dtype=int)))
        for name, own in rows.items():
            cases[name] = np.array(cases[name], dtype=float)
            cases[name][own] = self._values(name)
        return _Sweeps(*evaluated(self.plan, cases, count), rows)

    def try_out(self, choices: Sequence[Choice]) -> None:
        """Call their code under each of these wirings, in as few runs as it allows."""
        fresh = [choice for choice in choices if choice not in self.returned]
        for choice, traces, _ in self.search.runs(fresh, self.sweeps.known, len(self.sweeps.reference), traced=False):
            self.returned[choice] = returned_by(traces, self.search.output)

    def likeness(self, choice: Choice, result: str, argument: str) -> float:
        """Under a wiring and a formula for the result, how alike the two respond to one argument: from -1 to 1."""
        known, reference, rows = self.sweeps
        if argument not in rows:
            return 0.0
        self.try_out([choice])
        results = np.broadcast_to(result_from(result, self.search.output, self.returned[choice], known), len(reference))
        with np.errstate(all="ignore"):
            return _likeness(results[rows[argument]], reference[rows[argument]])

    def overall(self, choice: Choice, result: str) -> float:
        """The mean over the arguments that the wiring gives them."""
        given = [option.argument for option in choice if option.argument in self.sweeps.rows]
        return sum(self.likeness(choice, result, argument) for argument in given) / max(len(given), 1)
