"""Which variables of theirs each one is worked out from, on the way to their result.

A column's own `reads` has all that its statements name. Recipes are more exact: one item of a returned tuple does not
depend on the others, nor a parameter on the call's other arguments.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...code.columns import Column
from ...code.expressions import copied
from ...code.statements import Read, Statement


def is_passed_on(column: Column) -> bool:
    """Whether it only takes another variable's value. To choose between two variables is more than that."""
    if not all(statement.recipes for statement in column.statements):
        return False
    sources = [copied(recipe.term) for statement in column.statements for recipe in statement.recipes]
    names = {source.options[0].name for source in sources if isinstance(source, Read)}
    return all(sources) and len(names - {column.variable}) <= 1


class Flow:
    """`columns` are those that lead to the result, each after its inputs. The result is the last."""

    def __init__(self, every: Sequence[Column], result: Column) -> None:
        self._holders: dict[Statement, list[Column]] = defaultdict(list)
        for column in every:
            for statement in column.statements:
                self._holders[statement].append(column)
        self.reads: dict[Column, list[Column]] = {}
        self.columns: list[Column] = []
        self._visit(result)
        self.readers = {column: [c for c in self.columns if column in self.reads[c]] for column in self.columns}
        self.upstream: dict[Column, set[Column]] = {}
        for column in self.columns:  # a loop's later variables do not count for its earlier ones
            self.reads[column] = [other for other in self.reads[column] if other in self.upstream]
            self.upstream[column] = set(self.reads[column]).union(*(self.upstream[c] for c in self.reads[column]))

    def clamps(self, later: Column, column: Column) -> bool:
        """Whether a variable is only another one held within limits."""
        varying = [other for other in self.reads[later] if not other.is_constant]
        return varying == [column] and later.sites[-1].can_clamp

    def _read_by(self, column: Column) -> Iterator[Column]:
        for statement in column.statements:
            for earlier in statement.earlier():
                holders = self._holders[earlier]
                # A value that is overwritten later has a column of its own, which only the overwriting reads.
                yield from holders[:1] if column in holders else holders[-1:]

    def _visit(self, column: Column) -> None:
        self.reads[column] = [other for other in dict.fromkeys(self._read_by(column)) if other is not column]
        for other in self.reads[column]:
            if other not in self.reads:
                self._visit(other)
        self.columns.append(column)
