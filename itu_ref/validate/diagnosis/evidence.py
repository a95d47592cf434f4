"""Their columns beside our steps, on the same cases, and how the two are matched by value."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ...moved import moved_class
from ..code.columns import Column
from ..code.program import Site
from ..steps import Step
from ..units import Other, usual_units
from ..worksheet import Run

EXACT = 1e-8  # the relative difference that two ways of writing one formula can leave
_CONVINCING = 3  # distinct values that must agree, where not all do


class Match(NamedTuple):
    """A column of theirs, read in some unit as one of our steps. `rows` are those in which the two agree."""

    column: Column
    unit: Other
    rows: Any = None

    @property
    def values(self) -> Any:
        """In our unit."""
        return (self.column.values - self.unit.offset) / self.unit.factor

    @property
    def half_unit(self) -> Any:
        return self.column.half_unit / abs(self.unit.factor)

    @property
    def is_whole(self) -> bool:
        return bool((self.rows | np.isnan(self.column.values)).all())


@dataclass
class Clock:
    """The processor time that a diagnosis has. It remembers whether any work was left undone for lack of it."""

    seconds: float
    progress: Callable[[float], None] | None = None
    started: float = field(default_factory=time.thread_time)
    ran_out: bool = False

    def is_late(self) -> bool:
        spent = (time.thread_time() - self.started) / self.seconds
        if self.progress:
            self.progress(min(spent, 1))
        self.ran_out = spent > 1
        return self.ran_out


def evenly(rows: Any, count: int) -> Any:
    """Up to `count` of these positions, from first to last."""
    return rows[np.linspace(0, len(rows) - 1, min(count, len(rows))).astype(int)]


def is_close(ours: Any, theirs: Any, allowed: Any) -> Any:
    gaps = abs(ours - theirs)
    return ((gaps <= allowed) & (gaps < np.inf)) | (ours == theirs)


def floor_of(values: Any) -> float:
    """What rounding leaves of a difference that should be zero."""
    sizes = abs(values[np.isfinite(values) & (values != 0)])
    return 1e-12 * float(np.median(sizes)) if len(sizes) else 0.0


def _shares(values: Any) -> Any:
    """For each row, one over the number of rows with its value. A sum of these counts distinct values."""
    _, position, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.where(np.isin(values, (0, 1)) | np.isnan(values), 0, 1 / counts[position])


def _in_use(columns: Sequence[Column], result: Column) -> Iterator[Column]:
    """All but the values that a variable held only until it was given the one that counts."""
    used = {(column.variable, column.call) for column in result.upstream}
    for column in columns:
        if (
            column in result.upstream
            or column.is_returned
            or column.is_parameter
            or (column.variable, column.call) not in used
        ):
            yield column


class Evidence:
    """The cases that both they and we answer. `result` holds their results, in our unit, good to its `half_unit`.

    Variables that hold the same values are one column here, and `copies` has them all. `slack` is the relative
    noise of an intermediate in each case.
    """

    def __init__(
        self, run: Run, result: Column, columns: Sequence[Column], lacking: Iterable[str], slack: Any, clock: Clock
    ) -> None:
        self.run, self.sheet, self.result, self.slack, self.clock = run, run.sheet, result, slack, clock
        self.count = len(result.values)
        self.reference = self.spread(run.result)
        self.failing = ~is_close(self.reference, result.values, result.half_unit)
        self.lacking = [self.sheet.arguments[name] for name in lacking if name in self.sheet.arguments]
        self.every_column = list(columns)
        self.copies: dict[Column, list[Column]] = {result: [result]}
        self.first_of: dict[Column, Column] = {result: result}
        by_values: dict[bytes, Column] = {}
        for column in (column for column in _in_use(columns, result) if np.isfinite(column.values).any()):
            is_result = np.allclose(column.values, result.values, 1e-13, 0)
            first = result if is_result else by_values.setdefault(column.values.tobytes(), column)
            self.copies.setdefault(first, []).append(column)
            self.first_of[column] = first
        self.columns = list(by_values.values())
        self.matrix = np.array([column.values for column in self.columns]).reshape(-1, self.count)
        self.halves = np.array([self.spread(c.half_unit) + floor_of(c.values) for c in self.columns])
        self.halves = self.halves.reshape(self.matrix.shape)
        self.shares = np.array([_shares(values) for values in self.matrix]).reshape(self.matrix.shape)
        filled = np.isfinite(self.matrix).sum(axis=0)
        # Cases that their code answers by an early return, or by some other model, leave most variables unset.
        self.bypassed = (filled < 0.6 * np.quantile(filled, 0.9)) & (result.reads is not None)
        if self.bypassed.any() and result.origins:  # not so those that only find their variables in a cache
            usual = {
                origin for origin, is_bypassed in zip(result.origins, self.bypassed, strict=True) if not is_bypassed
            }
            self.bypassed &= [origin not in usual for origin in result.origins] | (result.values == 0)
        self.is_ordinary = np.zeros(self.count, dtype=bool)  # the ordinary links, and cases near them
        self.examined: set[Site] = set()  # the statements of a profile that has had a diagnosis of its own
        self._same: dict[tuple[Column, Column], bool] = {}
        self._found: dict[tuple[Step, bytes, bytes], list[Match]] = {}
        self.given = {step: self._as_given(step) for step in self.sheet.arguments.values() if not step.meaning.axis}
        self.inputs = {match.column for matches in self.given.values() for match in matches}

    def spread(self, values: Any) -> Any:
        """One value for each case, also of a constant."""
        return np.broadcast_to(np.asarray(values, dtype=float), self.count)

    def held_at(self, value: float) -> Match:
        """For an argument that they assume, and have no variable for."""
        return Match(Column("", self.spread(value), [], []), Other("", 1.0))

    def twin(self, column: Column, values: Any) -> Column:
        """A variable of theirs with the values that it would have if other faults were mended."""
        twin = replace(column, values=self.spread(values))
        self.copies[twin] = self.copies.get(self.first_of.get(column, column), [column])
        return twin

    def _as_given(self, step: Step) -> list[Match]:
        if step in self.lacking:
            return []
        return [match for match in self.matches(step, self.run.value(step), self.slack) if match.is_whole]

    def matches(self, step: Step, values: Any, slack: Any) -> list[Match]:
        """The columns that agree with these values too often for chance, those that agree most first."""
        values = self.spread(values)
        key = (step, values.tobytes(), slack.tobytes())
        if key not in self._found:
            found = [match for unit in usual_units(step.meaning.unit_text) for match in self._in(unit, values, slack)]
            self._found[key] = sorted(found, key=lambda match: -match.rows.sum())
        return self._found[key]

    def _in(self, unit: Other, values: Any, slack: Any) -> Iterable[Match]:
        theirs = values * unit.factor + unit.offset
        allowed = self.halves + slack * np.minimum(abs(theirs), abs(self.matrix))
        agree = is_close(theirs, self.matrix, allowed)
        for at in np.flatnonzero(agree.any(axis=1)):
            known = np.isfinite(self.matrix[at])
            distinct = self.shares[at] @ (agree[at] & (allowed[at] < 0.05 * abs(theirs)))
            is_whole = (agree[at] == known).all() and 4 * known.sum() > self.count and distinct > 0
            # Rounded numbers agree by chance now and then.
            is_coarse = np.median(allowed[at][known] > 1e-5 * abs(theirs[known])) > 0.5
            enough = max(_CONVINCING, known.sum() / 4) if is_coarse else _CONVINCING
            if is_whole or distinct > enough - 0.01:
                yield Match(self.columns[at], unit, agree[at])

    def is_held(self, step: Step, values: Any, rows: Any, slack: Any) -> Any:
        """For many tries at once, on a few rows: whether any column of theirs has the value."""
        found = np.zeros(values.shape, dtype=bool)
        for at, row in enumerate(rows):
            known = np.flatnonzero(np.isfinite(self.matrix[:, row]))
            order = known[np.argsort(self.matrix[known, row])]
            held, halves = self.matrix[order, row], self.halves[order, row]
            for unit in usual_units(step.meaning.unit_text)[: 2 if len(held) else 0]:
                sought = values[:, at] * unit.factor + unit.offset
                above = np.searchsorted(held, sought)
                for near in (np.maximum(above - 1, 0), np.minimum(above, len(held) - 1)):
                    found[:, at] |= abs(held[near] - sought) <= halves[near] + slack[:, at] * abs(held[near])
        return found & (values != 0) & (values != 1)

    def is_same(self, a: Column, b: Column) -> bool:
        """Whether two columns are equal wherever both are set, as a variable and the `return` of its branch are."""
        if a is not b and (a, b) not in self._same:
            both = np.isfinite(a.values) & np.isfinite(b.values)
            self._same[a, b] = bool(both.sum() > self.count / 4 and (a.values == b.values)[both].all())
        return a is b or self._same[a, b]

    def feeds(self, column: Column, later: Column) -> bool:
        """Whether one may have been worked out from the other."""
        return any(a.may_feed(b) for a in self.copies.get(column, ()) for b in self.copies.get(later, ()))


__getattr__ = moved_class("Explanation", "validate.diagnosis.departures")  # pickles of 0.2.0 look for it here
