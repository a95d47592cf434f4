"""What the names and calls in a statement stood for when it ran, in each case."""

import ast
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from .expressions import Term, path_of
from .following import Run, Value
from .functions import pick
from .items import number
from .passes import Passes
from .program import SHORT, Site
from .reader import Found, Reader
from .statements import Read, Statement

_Values = dict[int, Value]  # by case


def _unchanging(statement: Statement, values: Any) -> Term:
    """Values that differ from case to case, and that no change to another variable reaches."""
    return Term(ast.Name(statement.name), variable=Read([statement], np.full(len(values), -1), values))


def _unexplained(hidden: Statement) -> Term:
    """An earlier pass with no recipe: a table's cell, a count, or something unknown."""
    distinct = np.unique(hidden.values[np.isfinite(hidden.values)])
    if len(distinct) == 1:
        return number(distinct[0].item())
    if hidden.site.heads_a_loop and len(distinct) <= SHORT:
        return _unchanging(hidden, hidden.values)
    node = ast.Name(hidden.name)
    return Term(node, None, [Term(node, variable=read) for read in hidden.inputs])


def _ways(hidden: Statement, cases: Any) -> Iterator[tuple[Term, Any]]:
    """The terms that gave an earlier pass its value, each with its share of some cases."""
    for recipe in hidden.recipes:
        if (cases & recipe.cases).any():
            yield recipe.term, cases & recipe.cases
            cases = cases & ~recipe.cases
    if cases.any():
        yield _unexplained(hidden), cases


def _table(path: str, site: Site, values: Collection[Value], depth: int = 4) -> Term | None:
    """A constant from outside the function, or a variable that was made from those and from written numbers."""
    if not values:
        written = site.source.tables.get(path)
        return Reader().term(written) if written else None
    run = next(iter(values)).run
    setter, is_one = run.step.site, len({value.slot.site for value in values}) == 1
    if not (depth and is_one and setter.expression and len(setter.targets) == 1):
        return None
    if setter.sets_a_part or setter.heads_a_loop:
        return None

    def earlier(name: str) -> Term | None:
        return _table(name, setter, [run.read[name]] if name in run.read else [], depth - 1)

    return Reader(table=earlier).term(setter.expression)


class Context:
    """`runs` are those of one statement, by case. `tests` gathers the conditions of the passes that it reads."""

    def __init__(self, passes: Passes, runs: Mapping[int, Run]) -> None:
        self.passes, self.site = passes, next(iter(runs.values())).step.site
        self.cases = np.full(passes.count, False)
        self.cases[list(runs)] = True
        self.tests: dict[Term, None] = {}
        self._variables: dict[str, _Values] = defaultdict(dict)
        self._results: dict[tuple[str, int], dict[str, _Values]] = defaultdict(lambda: defaultdict(dict))
        self._found: dict[int, Read | Term | None] = {}
        for row, run in runs.items():
            for path, value in run.read.items():
                self._variables[path][row] = value
            if run.called:
                self._add_results(row, run)

    @cached_property
    def _names(self) -> set[str]:
        nodes = (
            node for written in (self.site.expression, *self.site.conditions) if written for node in ast.walk(written)
        )
        return {node.attr if isinstance(node, ast.Attribute) else path_of(node) for node in nodes}

    def _add_results(self, row: int, run: Run) -> None:
        """A function that is called by another name than its own, as a lambda is, is known only by its turn."""
        calls: Counter[str] = Counter()
        for returned in run.called:
            values = [(at, path, value) for at, holder in enumerate(returned.outputs) for path, value in holder.items()]
            is_named = returned.function in self._names
            if not is_named and all(value.number is None for _, _, value in values):
                continue
            name = returned.function if is_named else ""
            takes_several = len(returned.outputs) > 1 and len(self.site.targets) > 1
            for at, path, value in values:
                if takes_several or at == 0:
                    self._results[name, calls[name]][f".{at}{path}" if takes_several else path][row] = value
            calls[name] += 1

    def reader(self) -> Reader:
        return Reader(self._find, self._result, self._table)

    def everything(self) -> list[Term]:
        """Every number that was at hand, which may have been taken out of its holder and passed on."""
        returned = (values for paths in self._results.values() for values in paths.values())
        named = [*(("", values) for values in returned), *self._variables.items()]
        found = (self._number(path, values) for path, values in named)
        return [Term(ast.Name(""), variable=x) if isinstance(x, Read) else x for x in found if x]

    def _find(self, path: str) -> Found:
        within = path + "."
        paths = {other: values for other, values in self._variables.items() if (other + ".").startswith(within)}
        return self._tree(path, paths) if paths else None

    def _result(self, function: str, turn: int) -> Found:
        return self._tree("", self._results.get((function, turn), {}))

    def _table(self, path: str) -> Term | None:
        return _table(path, self.site, self._variables.get(path, {}).values())

    def _tree(self, root: str, paths: Mapping[str, _Values]) -> Found:
        """The number at a path, or those within it by their keys, whichever more of the cases have."""
        own = self._number(root, paths[root]) if root in paths else None
        if own and len(paths[root]) == max(map(len, paths.values())):
            return own
        inner: dict[str, dict[str, _Values]] = defaultdict(dict)
        for path in (path for path in paths if path != root):
            inner[path[len(root) + 1 :].partition(".")[0]][path] = paths[path]
        found = {key: self._tree(f"{root}.{key}", within) for key, within in inner.items()}
        return {key: x for key, x in found.items() if x} or own

    def _statement_of(self, path: str, row: int, value: Value) -> Statement | None:
        """What a long loop has gathered so far stands for what the loop began with."""
        if value not in self.passes.statement_of and value.number is not None:
            if not path:  # a function's result, from one of its many calls
                return self.passes.finals.get(value.slot)
            value = value.slot.values[row][0].run.read.get(path, value)
        return self.passes.statement_of.get(value)

    def _number(self, path: str, values: _Values) -> Read | Term | None:
        if id(values) not in self._found:
            rows = defaultdict(list)
            for row, value in values.items():
                if statement := self._statement_of(path, row, value):
                    rows[statement].append(row)
            self._found[id(values)] = self._from(rows) if rows else None
        return self._found[id(values)]

    def _from(self, rows: Mapping[Statement, list[int]]) -> Read | Term:
        """A variable, or the terms of the earlier passes that set it."""
        count, hidden = self.passes.count, [statement for statement in rows if statement in self.passes.hidden]
        options = sorted((statement for statement in rows if statement not in hidden), key=lambda s: s.site.line)
        read = Read(options, np.full(count, -1), np.full((count, 1), np.nan))
        for at, option in enumerate(options):
            read.chosen[rows[option]] = at
            read.values = np.where((read.chosen == at)[:, None], option.values, read.values)
        if not hidden:
            return read
        node = ast.Name(hidden[0].name)
        ways = [(Term(node, variable=read), read.chosen >= 0)] if options else []
        for statement in hidden:
            ways += _ways(statement, np.isin(np.arange(count), rows[statement]))
            self.tests |= dict.fromkeys(statement.tests)
        if len(ways) == 1:
            return ways[0][0]
        turns = np.select([cases for _, cases in ways], list(np.arange(len(ways), dtype=float)), np.nan)
        return Term(node, pick, [_unchanging(hidden[0], turns[:, None]), *(term for term, _ in ways)])
