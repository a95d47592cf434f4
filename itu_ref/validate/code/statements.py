"""How each number of theirs was worked out from earlier ones, so that it can be worked out again.

No attempt is made to understand tuples, dicts, parameters or masks. A number's *recipe* is whichever term of its
statement gives the values that were recorded, and in cases where none does, the number cannot be worked out again.
"""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .expressions import Reader, Term, factors_of, solved, text_of
from .program import Site

_INTEGRATES = re.compile(r"quad|trap|simps|integral|romb|sum\b")


@dataclass(eq=False)
class Read:
    """What a name stands for in a statement: in each case, one of the `options`."""

    options: list["Statement"]
    chosen: Any  # for each case, a position among them
    values: Any

    @cached_property
    def steady(self) -> float:
        """Its value, if that is the same in every case; else NaN."""
        known = self.values[np.isfinite(self.values)]
        return float(known[0]) if len(known) and np.ptp(known) == 0 else np.nan


class Recipe(NamedTuple):
    term: Term
    site: Site  # where it is written. For a parameter, that is the call
    cases: Any  # those in which it is used


@dataclass(eq=False)
class Statement:
    """One number as one statement sets it. `values` has a row a case, which holds one value or a profile's samples."""

    site: Site
    name: str
    values: Any
    order: Any  # for each case, when it ran; -1 if it did not
    inputs: list[Read] = field(default_factory=list)
    recipes: list[Recipe] = field(default_factory=list)
    tests: list[Term] = field(default_factory=list)  # the conditions that lead to it

    def earlier(self) -> Iterator["Statement"]:
        """Those whose values it reads or tests, in some case."""
        tested = (term.variable for test in self.tests for term in test.within())
        for read in (read for read in (*self.inputs, *tested) if isinstance(read, Read)):
            yield from (option for at, option in enumerate(read.options) if (read.chosen == at).any())

    def __repr__(self) -> str:
        return f"<{self.name} at {self.site.line}>"


class Context(NamedTuple):
    """What a statement had at hand: variables by their paths, and what each call of each function returned."""

    site: Site
    order: Any
    variables: Mapping[str, Sequence[Statement]]
    results: Mapping[tuple[str, int], Sequence[Statement]]
    leaves: Sequence[Sequence[Statement]]  # every number within those, which may have been taken out and passed on


def _read(options: Sequence[Statement], before: Any) -> Read:
    """In each case, the last that ran before."""
    orders = np.array([np.where(option.order < before, option.order, -1) for option in options])
    chosen = np.where(orders.max(axis=0) < 0, -1, orders.argmax(axis=0))
    values = np.full((len(chosen), 1), np.nan)
    for at, option in enumerate(options):
        values = np.where((chosen == at)[:, None], option.values, values)
    return Read(list(options), chosen, values)


def _recorded(read: Read) -> Any:
    return read.values


class Terms:
    """The terms of one statement, with the values that they had."""

    def __init__(self, context: Context) -> None:
        self.context, self.site = context, context.site
        self.reads: dict[tuple[Statement, ...], Read] = {}
        self.seen: dict[Term, Any] = {}
        self.whole = self._term(self.site.expression) if self.site.expression else None
        self.tests = [self._term(test) for test in self.site.conditions]
        self.copies = [Term(ast.Name(""), variable=self._read(options)) for options in context.leaves]

    def _read(self, options: Sequence[Statement] | None) -> Read | None:
        if options and tuple(options) not in self.reads:
            self.reads[tuple(options)] = _read(options, self.context.order)
        return self.reads[tuple(options)] if options else None

    def _term(self, node: ast.expr) -> Term:
        variables, results = self.context.variables, self.context.results
        reader = Reader(lambda name: self._read(variables.get(name)), lambda *call: self._read(results.get(call)))
        return reader.term(node)

    def value(self, term: Term) -> Any:
        return term.value(_recorded, self.seen)

    def offered(self) -> Iterator[Term]:
        """The outermost first."""
        yield from (term for term in (self.whole.within() if self.whole else ()) if not term.is_unknown)
        yield from self.copies

    def inner(self, statement: Statement) -> Statement | None:
        """A term that is worth a variable of its own, as if it had one: an integral, or the profile in an integrand."""
        return self._profile(statement) if statement.values.shape[1] > 1 else self._integral(statement)

    def _profile(self, statement: Statement) -> Statement | None:
        """A sum of several exponentials that is a factor of the whole."""
        factors = list(factors_of(self.whole)) if self.whole else []
        sums = (term for term in factors if len(factors) > 1 and text_of(term.node).count("exp(") > 1)
        if not (term := next(sums, None)) or np.shape(values := self.value(term)) != statement.values.shape:
            return None
        return self._as_a_variable(term, statement, statement.name, values)

    def _as_a_variable(self, term: Term, statement: Statement, name: str, values: Any) -> Statement:
        inputs = [inner.variable for inner in term.within() if isinstance(inner.variable, Read)]
        found = Statement(self.site, name, values, statement.order, inputs)
        if term.function:
            found.recipes.append(Recipe(replace(term), self.site, np.isfinite(values).any(axis=1)))
        term.function, term.parts = None, ()
        term.variable = self.reads[(found,)] = Read([found], np.zeros(len(values), dtype=int), values)
        self.seen.clear()
        return found

    def _integral(self, statement: Statement) -> Statement | None:
        """Its value follows from the statement's."""
        unknown = list(_outermost_unknown(self.whole)) if self.whole else []
        if len(unknown) != 1 or not self.whole or not _INTEGRATES.search(text := text_of(unknown[0].node)):
            return None
        (term,) = unknown
        self.value(self.whole)
        values = solved(self.whole, term, statement.values, self.seen)
        if values.shape[1] > 1 or not np.isfinite(values).any() or np.array_equal(values, statement.values, True):
            return None
        name = re.match(r"[\w.]*", text)[0].rpartition(".")[2]  # type: ignore[index]
        found = self._as_a_variable(term, statement, f"{name}(...)", values)
        found.inputs += [read for read in self.reads.values() if read.values.shape[1] > 1]
        return found


def _outermost_unknown(term: Term) -> Iterator[Term]:
    if term.is_unknown:
        yield term
    elif term.function:
        for part in term.parts:
            yield from _outermost_unknown(part)


def find_recipes(statement: Statement, terms: Terms) -> None:
    """`terms` are those of its own statement or, for a parameter, those of the call."""
    left = np.isfinite(statement.values).any(axis=1)
    fits = []
    for term in terms.offered():
        value = terms.value(term)
        if np.ndim(value) == 2 and value.shape[1] > statement.values.shape[1]:
            continue
        is_same = (abs(value - statement.values) <= 1e-10 * abs(statement.values)).all(axis=1)
        if is_same.any():
            fits.append((term, is_same))
        if is_same[left].all():
            break
    for term, is_same in sorted(fits, key=lambda fit: -fit[1].sum()):
        # A term that fits in a few cases, and only with one value, does so by chance.
        is_own = term is terms.whole or (term in terms.copies and statement.site.sets_a_part)
        is_sure = is_own or is_same[left].all() or len(np.unique(statement.values[is_same & left])) > 2
        if (is_same & left).any() and is_sure:
            statement.recipes.append(Recipe(term, terms.site, is_same & left))
            left = left & ~is_same
    used = (term.variable for recipe in statement.recipes for term in recipe.term.within())
    statement.inputs = list(dict.fromkeys(terms.reads.values() if left.any() else filter(None, used)))  # type: ignore[arg-type]
    statement.tests = terms.tests if not statement.site.is_parameter else []
