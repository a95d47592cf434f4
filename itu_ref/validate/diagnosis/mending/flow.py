"""Which variables of theirs each one is worked out from, on the way to their result.

A column's own `reads` has all that its statements name. Recipes are more exact: one item of a returned tuple does not
depend on the others, nor a parameter on the call's other arguments.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ...code.columns import Column
from ...code.expressions import copied
from ...code.statements import Read, Statement

_INTEGRATES = re.compile(r"quad|trap|simps|integra|romb|sum\b|dot\b")


def as_in(column: Column, rows: Any) -> Column:
    """A variable with only those of its statements that run in some cases."""
    return replace(column, statements=[s for s in column.statements if (s.order[column.traces[rows]] >= 0).any()])


def is_passed_on(column: Column) -> bool:
    """Whether it only takes another variable's value. To choose between two variables is more than that."""
    statements = column.statements
    if not (statements and all(statement.recipes for statement in statements)):
        return False
    sources = [copied(recipe.term) for statement in statements for recipe in statement.recipes]
    names = {source.options[0].name for source in sources if isinstance(source, Read)}
    return all(sources) and len(names - {column.variable}) <= 1


def is_arithmetic(column: Column) -> bool:
    """Whether all its statements are formulas that can be worked out again."""
    is_read = all(statement.recipes and not statement.site.looks_up for statement in column.statements)
    return is_read and not column.is_constant and any(r.term.parts for s in column.statements for r in s.recipes)


def is_a_choice_of_numbers(column: Column) -> bool:
    """Whether each of its statements sets one number, as where code has a value for each band."""
    values = (statement.values[np.isfinite(statement.values)] for statement in column.statements)
    return len(column.statements) > 1 and all(len(np.unique(own)) < 2 for own in values)


def integrates(column: Column) -> bool:
    """Whether it makes one number of a profile."""
    is_made_of_samples = any(other.samples is not None and not other.is_constant for other in column.reads or ())
    is_a_sum = any(
        _INTEGRATES.search(site.text) or (site.in_loop and column.variable in site.reads) for site in column.sites
    )
    return is_made_of_samples and is_a_sum and not all(statement.recipes for statement in column.statements)


def is_a_quantity(column: Column) -> bool:
    """Not so a profile, a truth value, or a parameter that we gave."""
    is_given = len(column.call) == 1 and column.is_parameter and not column.is_constant
    known = column.values[np.isfinite(column.values)]
    return column.samples is None and not is_given and not np.array_equal(np.unique(known), [0, 1])


class Flow:
    """`columns` are those that lead to the result, each after its inputs. The result is the last."""

    def __init__(self, every: Sequence[Column], result: Column, given: Collection[Column] = ()) -> None:
        """The `given` variables hold our arguments, so that what lies behind them does not matter."""
        self._given = given
        self._holders: dict[Statement, list[Column]] = defaultdict(list)
        for column in every:
            for statement in column.statements:
                self._holders[statement].append(column)
        self.reads: dict[Column, list[Column]] = {}
        self._depths: dict[Column, int] = {}
        self._visit(result)
        self.columns: list[Column] = []
        self._put_in_order(result)
        self.readers = {column: [c for c in self.columns if column in self.reads[c]] for column in self.columns}
        self.upstream: dict[Column, set[Column]] = {}
        for column in self.columns:
            self.upstream[column] = set(self.reads[column]).union(*(self.upstream[c] for c in self.reads[column]))

    def users(self, column: Column) -> list[Column]:
        """Those that calculate with a variable, or with a copy of it."""
        found = (self.users(reader) if is_passed_on(reader) else [reader] for reader in self.readers[column])
        return list(dict.fromkeys(chain.from_iterable(found)))

    def behind(self, column: Column, is_open: Callable[[Column], bool]) -> list[Column]:
        """What a variable is worked out from, as far back as all are open. The nearest come first."""
        found = [column]
        for current in found:
            found += [other for other in self.reads[current] if other not in found and is_open(other)]
        return found[1:]

    def untouched(self, column: Column, by: Column) -> list[Column]:
        """What a variable is worked out from, but for an earlier one and all that follows from that."""
        return [other for other in self.upstream[column] if by not in (other, *self.upstream[other])]

    def _read_by(self, column: Column) -> Iterator[Column]:
        for statement in column.statements:
            # A value that is overwritten later has a column of its own, which only the overwriting reads.
            if len(column.statements) > 1:
                yield from self._holders[statement][:1]
            read = list(statement.earlier())
            for earlier in read:
                first, last = self._holders[earlier][0], self._holders[earlier][-1]
                is_before = column is last or all(s in first.statements for s in read if s in last.statements)
                yield first if is_before else last

    def _visit(self, column: Column) -> None:
        self.reads[column] = []
        for other in () if column in self._given else dict.fromkeys(self._read_by(column)):
            if other not in self.reads:
                self._visit(other)
            if other in self._depths:  # a loop's later variables do not count for its earlier ones
                self.reads[column].append(other)
        self._depths[column] = 1 + max((self._depths[other] for other in self.reads[column]), default=0)

    def _put_in_order(self, column: Column) -> None:
        """The longest chains come first, so that a constant stands just before the statement that shows what it is."""
        for other in sorted(self.reads[column], key=lambda other: -self._depths[other]):
            if other not in self.columns:
                self._put_in_order(other)
        self.columns.append(column)
