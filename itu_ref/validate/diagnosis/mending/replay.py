"""Work their statements out again, with some variables given other values.

Their code is not run. Each case keeps to the path that it took, so a value is unknown (NaN) wherever a change would
have led down another branch, or passes through something that is not plain arithmetic.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...code.columns import Column
from ...code.expressions import Term
from ...code.statements import Read, Statement


def _differs(a: Any, b: Any) -> Any:
    return ~((abs(a - b) <= 1e-12 * abs(b)) | (a == b) | (np.isnan(a) & np.isnan(b)))


def _is_steady(statement: Statement) -> bool:
    inputs_vary = any(np.isnan(read.steady) for read in statement.inputs)
    return inputs_vary and len(np.unique(statement.values[np.isfinite(statement.values)])) == 1


def is_unknown(replayed: Any, recorded: Any) -> bool:
    """Whether most of a variable's values could not be worked out again."""
    return bool(2 * np.isfinite(replayed).sum() < np.isfinite(recorded).sum())


class Recording:
    """What their code computed in some `rows` of the columns."""

    def __init__(self, columns: Sequence[Column], rows: Any) -> None:
        self.rows, self.traces = rows, columns[0].traces[rows]
        self.points = np.broadcast_to(columns[0].points, len(columns[0].traces))[rows]
        self._values: dict[Statement | Read, Any] = {}
        self._finals: dict[Column, list[tuple[Statement, Any]]] = {}
        self._after: dict[Column, list[Statement]] = {}
        self.readers: dict[Statement, list[Statement]] = defaultdict(list)
        for statement in dict.fromkeys(statement for column in columns for statement in column.statements):
            for earlier in statement.earlier():
                self.readers[earlier].append(statement)

    def values(self, holder: Statement | Read) -> Any:
        if holder not in self._values:
            self._values[holder] = holder.values[self.traces, self.points if holder.values.shape[1] > 1 else 0]
        return self._values[holder]

    def finals(self, column: Column) -> list[tuple[Statement, Any]]:
        """Each of a column's statements, with the rows in which it is the last to run."""
        if column not in self._finals:
            orders = np.array([statement.order[self.traces] for statement in column.statements])
            last = np.where(orders.max(axis=0) < 0, -1, orders.argmax(axis=0))
            self._finals[column] = [(s, last == at) for at, s in enumerate(column.statements) if (last == at).any()]
        return self._finals[column]

    def after(self, column: Column) -> list[Statement]:
        """The statements that depend on a column, the nearest first."""
        if column not in self._after:
            found = list(column.statements)
            for statement in found:
                found += [reader for reader in dict.fromkeys(self.readers[statement]) if reader not in found]
            self._after[column] = found[len(column.statements) :]
        return self._after[column]


class Replay:
    """`changes` have the cases on their last axis, and may have another before it to try many values at once."""

    def __init__(self, recording: Recording, changes: Mapping[Column, Any] | None = None) -> None:
        self.recording, self.changes = recording, dict(changes or {})
        self._touched = {statement for column in self.changes for statement in recording.after(column)}
        self._set: dict[Statement, list[tuple[Column, Any]]] = defaultdict(list)
        for column in self.changes:
            for statement, rows in recording.finals(column):
                self._set[statement].append((column, rows))
        self._computed: dict[Statement, Any] = {}
        self._terms: dict[Statement, dict[Term, Any]] = defaultdict(dict)

    def _value(self, statement: Statement, within: Column | None = None) -> Any:
        """`within` a variable, only a change to a value that it had earlier counts, and not one to itself."""
        found = self.computed(statement)
        for column, rows in self._set.get(statement, ()):
            if not within or len(column.statements) < len(within.statements):
                found = np.where(rows, self.changes[column], found)
        return found

    def _read(self, read: Read) -> Any:
        found, chosen = self.recording.values(read), read.chosen[self.recording.traces]
        for at, option in enumerate(read.options):
            if (option in self._touched or option in self._set) and (rows := chosen == at).any():
                found = self._value(option) if rows.all() else np.where(rows, self._value(option), found)
        return found

    def computed(self, statement: Statement) -> Any:
        """What a statement gives on its inputs here, whether or not its own variable is changed."""
        if statement not in self._touched:
            return self.recording.values(statement)
        if statement not in self._computed:
            self._computed[statement] = self.recording.values(statement)  # a loop may lead back to it
            self._computed[statement] = self._worked_out(statement)
        return self._computed[statement]

    def _worked_out(self, statement: Statement) -> Any:
        recording, seen = self.recording, self._terms[statement]
        found = recorded = recording.values(statement)
        left = ~np.isnan(recorded)
        for term, _, cases in statement.recipes:
            found = np.where(rows := cases[recording.traces], term.value(self._read, seen), found)
            left = left & ~rows
        # What is the same in every case, as an array of zeros is, does not depend on what it reads.
        for read in statement.inputs if left.any() and not _is_steady(statement) else ():
            found = np.where(left & _differs(self._read(read), recording.values(read)), np.nan, found)
        for test in statement.tests:
            found = np.where(self._may_turn(test), np.nan, found)
        return found

    def _may_turn(self, test: Term) -> Any:
        """Where a condition comes out otherwise; or has no value, and what it reads has changed or is unknown."""
        recorded = test.value(self.recording.values, {})
        found = _differs(test.value(self._read, {}), recorded)
        for read in (term.variable for term in test.within() if np.isnan(recorded).any()):
            if isinstance(read, Read):
                is_sure = ~(_differs(self._read(read), self.recording.values(read)) | np.isnan(self._read(read)))
                found = found | (np.isnan(recorded) & ~is_sure)
        return found

    def column(self, column: Column) -> Any:
        """What its own statements give."""
        found: Any = np.full(len(self.recording.rows), np.nan)
        for statement, rows in self.recording.finals(column):
            found = np.where(rows, self._value(statement, column), found)
        return found

    def seen_in(self, statement: Statement) -> dict[Term, Any]:
        """The value of each term of its recipes."""
        for recipe in statement.recipes:
            recipe.term.value(self._read, self._terms[statement])
        return self._terms[statement]

    def terms(self, statement: Statement) -> Iterator[tuple[Term, Any]]:
        """Each operation in a statement, with its values where the statement is used."""
        for recipe in statement.recipes:
            rows = recipe.cases[self.recording.traces]
            for term in (term for term in _operations(recipe.term) if rows.any()):
                yield term, np.where(rows, term.value(self._read, self._terms[statement]), np.nan)


def _operations(term: Term) -> Iterator[Term]:
    if term.function:
        yield term
        for part in term.parts:
            yield from _operations(part)
