"""Find each statement's recipes.

The term that stands in a number's own place is tried first. Failing that, any other term of the statement will do, or
any number that it had at hand, if it gives what was recorded. So a tuple, a parameter or a field that a constructor
fills needs no rule of its own.
"""

import ast
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .context import Context
from .expressions import Term, factors_of, solved, text_of
from .following import Run, Slot
from .functions import choice, look_up, same
from .items import Items, at_path
from .passes import Passes
from .statements import Read, Recipe, Statement

_INTEGRATES = re.compile(r"quad|trap|simps|integral|romb|sum\b")
_MOST_TERMS = 2000  # of a recipe when written out, since a pass that reads the one before it twice doubles them
_DEEPEST = 120  # they are worked out by recursion


def _recorded(read: Read) -> Any:
    return read.values


def _reads_in(terms: Iterable[Term]) -> list[Read]:
    variables = (inner.variable for term in terms for inner in term.within())
    return list(dict.fromkeys(variable for variable in variables if isinstance(variable, Read)))


class _Extent(NamedTuple):
    terms: int
    depth: int

    @property
    def is_manageable(self) -> bool:
        return self.terms <= _MOST_TERMS and self.depth <= _DEEPEST


def _extent(term: Term, known: dict[Term, _Extent]) -> _Extent:
    if term not in known:
        parts = [_extent(part, known) for part in term.parts]
        known[term] = _Extent(1 + sum(part.terms for part in parts), 1 + max((part.depth for part in parts), default=0))
    return known[term]


class _Terms:
    """The terms of one statement, with the values that they had."""

    def __init__(self, context: Context) -> None:
        self.context, self.site = context, context.site
        self.seen: dict[Term, Any] = {}
        reader = context.reader()
        self.whole = reader.term(self.site.expression) if self.site.expression else None
        self.arguments = reader.arguments
        self.tests = [context.reader().term(test) for test in self.site.conditions]

    def value(self, term: Term) -> Any:
        return term.value(_recorded, self.seen)

    def own(self, slot: Slot) -> Term | None:
        """The term that stands in a number's place."""
        whole, targets = self.whole, self.site.targets
        if slot.site is not self.site or self.site.heads_a_loop:
            return None
        if isinstance(whole, Items) and len(targets) == len(whole.parts) > 1:
            whole = whole.parts[targets.index(slot.target)]
        if type(whole) is Term and not whole.is_unknown and not slot.name.endswith((".real", ".imag")):
            return whole  # one number for a part, or for every item
        return at_path(whole, slot.path or "")

    def mask(self, slot: Slot) -> None:
        """`x[mask] = y`, on an array of one, chooses between y and what x was."""
        if slot.site is not self.site or not (self.site.sets_a_part and self.tests and self.whole) or slot.path:
            return
        truths = np.asarray(self.value(self.tests[-1]))
        if set(truths[np.isfinite(truths)].tolist()) in ({0}, {0, 1}) and _reads_in(self.tests[-1:]):
            before = self.context.reader().term(ast.Name(slot.target))
            if not (before.is_unknown or self.whole.is_unknown):
                self.whole = Term(self.whole.node, choice, [self.tests.pop(), self.whole, before])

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
        found = Statement(self.site, name, values, statement.order, _reads_in([term]))
        if term.function:
            found.recipes.append(Recipe(replace(term), self.site, np.isfinite(values).any(axis=1)))
        term.function, term.parts = None, ()
        term.variable = Read([found], np.zeros(len(values), dtype=int), values)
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
        found.inputs += [read for read in _reads_in(self.context.everything()) if read.values.shape[1] > 1]
        return found

    def _offered(self, own: Term | None) -> Iterator[tuple[Term, bool]]:
        """The outermost first, each with whether it is to be expected here, and so cannot fit by chance."""
        if own:
            yield own, True
        written = Items(ast.Name(""), parts=[*filter(None, [self.whole]), *self.arguments])
        yield from ((term, False) for term in written.within() if term is not own)
        yield from ((term, self.site.sets_a_part) for term in self.context.everything())

    def _fits(self, statement: Statement, own: Term | None, left: Any) -> Iterator[tuple[Term, Any, bool]]:
        numbers, allowed = set(statement.values[:, 0].tolist()), 1e-10 * abs(statement.values)
        for term, is_expected in self._offered(own):
            if term.is_unknown or (term.number is not None and term.number not in numbers):
                continue
            if _takes_a_row(term) and statement not in self.context.passes.hidden:
                continue
            value = self.value(term)
            if np.ndim(value) == 2 and value.shape[1] > statement.values.shape[1]:
                continue
            is_same = (abs(value - statement.values) <= allowed).all(axis=1)
            if is_same.any() and _extent(term, {}).is_manageable and not _is_too_late(_reads_in([term]), statement):
                yield term, is_same, is_expected
                if is_same[left].all():
                    return

    def explain(self, statement: Statement, slot: Slot) -> None:
        """Give it its recipes, inputs and tests."""
        left, own = np.isfinite(statement.values).any(axis=1) & self.context.cases, self.own(slot)
        for term, is_same, is_expected in sorted(self._fits(statement, own, left), key=lambda fit: -fit[1].sum()):
            # A term that fits in a few cases, and only with one value, does so by chance.
            is_sure = is_expected or is_same[left].all() or len(np.unique(statement.values[is_same & left])) > 2
            if (is_same & left).any() and is_sure:
                statement.recipes.append(Recipe(term, self.site, is_same & left))
                left = left & ~is_same
        used = [recipe.term for recipe in statement.recipes]
        if left.any():
            used += [*filter(None, [self.whole]), *self.context.everything()]
        inputs = (read for read in _reads_in(used) if not _is_too_late([read], statement))
        statement.inputs = list(dict.fromkeys([*statement.inputs, *inputs]))
        if not statement.site.is_parameter:
            statement.tests = [*self.tests, *(test for test in self.context.tests if _varies(test))]


def _is_too_late(reads: Iterable[Read], statement: Statement) -> bool:
    """A parameter is explained by the statement that makes the call, which also has at hand what the call returns."""
    return statement.site.is_parameter and any(
        ((read.chosen == at) & (option.order > statement.order) & (statement.order >= 0)).any()
        for read in reads
        for at, option in enumerate(read.options)
    )


def _takes_a_row(term: Term) -> bool:
    """A variable that is only a cell from one row or another is given no recipe, by which the diagnosis knows it."""
    return _takes_a_row(term.parts[0]) if term.function is same else term.function is look_up


def _varies(term: Term) -> bool:
    return any(np.isnan(read.steady) for read in _reads_in([term]))


def _outermost_unknown(term: Term) -> Iterator[Term]:
    if term.is_unknown:
        yield term
    elif term.function:
        for part in term.parts:
            yield from _outermost_unknown(part)


def _written_in(slot: Slot, runs: Mapping[int, Run]) -> list[dict[int, Run]]:
    """The runs in which its value is written, for each statement. A parameter's are those of the calls."""
    if not slot.site.is_parameter:
        return [dict(runs)]
    by_step: dict[object, dict[int, Run]] = {}
    for row, run in runs.items():
        if run.caller:
            by_step.setdefault(run.caller.step, {})[row] = run.caller
    return list(by_step.values())


def find_recipes(passes: Passes) -> dict[Statement, Statement]:
    """Explain every statement. What comes back are the inner ones, by the statement that has them within it."""
    inner, known = {}, dict[tuple[Run, ...], _Terms]()
    sizes = Counter((slot.step, slot.target) for slot in passes.finals)
    for statement in passes.in_order():
        values = passes.values[statement]
        slot = next(iter(values.values())).slot
        for runs in _written_in(slot, {row: value.run for row, value in values.items()}):
            if (key := tuple(runs.values())) not in known:
                known[key] = _Terms(Context(passes, runs))
            terms = known[key]
            terms.mask(slot)
            is_alone = terms.site is slot.site and sizes[slot.step, slot.target] == 1 and len(slot.site.targets) == 1
            if is_alone and statement not in passes.hidden and (found := terms.inner(statement)):
                inner[statement] = found
            terms.explain(statement, slot)
    return inner
