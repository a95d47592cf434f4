"""How much a column looks like one of our steps, where it is not equal to it. This only chooses what to try first."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.notation.naming import letters
from ..code.columns import Column
from ..code.program import RETURN
from ..steps import Step
from ..units import usual_units
from ..wiring.hints import name_score
from ..worksheet import Run
from .evidence import Evidence, Match

_NUMBER = re.compile(r"(?<![\w.])\d+\.?\d*(?:e-?\d+)?")
_COMMON = {0.0, 1.0, 2.0, 10.0}


class Likeness(NamedTuple):
    match: Match
    nearness: float  # 1 for equal values, and 0 for those that have nothing in common
    correlation: float
    hint: float  # up to 1 for a like name, and up to 1 for our constants in its lines

    @property
    def score(self) -> float:
        return self.nearness + self.correlation + self.hint

    @property
    def is_likely(self) -> bool:
        if self.hint >= 1 and self.nearness > 0.1:
            return True
        return self.score > 1.2 and self.correlation > 0 and (self.nearness > 0.3 or self.hint >= 0.5)

    @property
    def is_striking(self) -> bool:
        return self.nearness > 0.6 and self.correlation > 0.85 and self.hint >= 0.5


def numbers_in(text: str) -> set[float]:
    """The constants that tell one formula from another."""
    return {float(number) for number in _NUMBER.findall(re.sub(r"\[.*?\]", "", text))} - _COMMON


def numbers_at(column: Column) -> set[float]:
    """Those in the lines that set a variable, and in the conditions that choose among those lines."""
    found = {abs(float(np.nanmax(column.values)))} if column.is_constant else set()  # as of a default
    for site in (site for site in column.sites if not site.is_parameter):
        tests = site.within[-1].tests if site.within else ()
        found |= {*site.numbers, *(number for number, line in site.source.numbers if line in tests)}
    return found


def is_named_like(argument: Step, column: Column) -> bool:
    """Not so if it sounds more like another of the method's arguments."""
    if argument.equation or column.samples is not None:
        return False
    is_opaque = column.statements and not any(statement.recipes for statement in column.statements)
    if column.is_constant and is_opaque and not column.is_parameter and np.nanmax(column.values) == 1:
        return False  # a count, as of the altitudes that they were given
    name = column.function if column.variable == RETURN else column.variable
    own, method = name_score(name, argument.symbol), argument.scope.owner
    others = (symbol for symbol in (method.arguments if method else ()) if symbol != argument.symbol)
    return own >= 2.5 and all(name_score(name, other) < own + 2 for other in others)


def _hint(evidence: Evidence, step: Step, column: Column, ours: set[float], is_near: bool) -> float:
    names = {letters(copy.variable.rpartition(".")[2]) for copy in evidence.copies[column]}
    is_namesake = not names.isdisjoint({letters(step.symbol.name), letters(step.meaning.argument)})
    shared = len(ours & numbers_at(column)) / len(ours) if ours else 0.0
    if (
        is_near and len(ours) > 4 and any(site.looks_up for c in (column, *column.upstream) for site in c.sites)
    ):  # a table stands for a long fit
        shared = 0.5
    return shared + 1.0 if is_namesake else shared


def _correlation(a: Any, b: Any) -> float:
    """Of their ranks, so that no corner case outweighs the rest."""
    if np.ptp(a) == 0 or np.ptp(b) == 0:
        return 0.0
    ranks = np.array([np.unique(x, return_inverse=True)[1] for x in (a, b)])
    return float(np.corrcoef(ranks)[0, 1])


def likest(evidence: Evidence, run: Run, step: Step, columns: Sequence[Column]) -> list[Likeness]:
    """Each column in the unit that brings it nearest, the likest first."""
    expected, found = evidence.spread(run.computed(step)), []
    forms = [step, *(other for other in step.inputs if other.is_branch)] if step.equation else []
    ours = set().union(*(numbers_in(run.formula(form).text) for form in forms))
    for column in columns:
        rows = np.isfinite(expected) & np.isfinite(column.values)
        if rows.sum() < 3:
            continue
        options = []
        for unit in usual_units(step.meaning.unit_text)[: 2 if step.equation else 3]:
            a, b = expected[rows], Match(column, unit).values[rows]
            options.append((1 - float(np.mean(abs(a - b) / np.maximum(abs(a) + abs(b), 1e-300))), unit))
        nearness, unit = max(options, key=lambda option: round(option[0], 2))
        correlation = _correlation(expected[rows], column.values[rows])
        found.append(
            Likeness(Match(column, unit), nearness, correlation, _hint(evidence, step, column, ours, nearness > 0.6))
        )
    return sorted(found, key=lambda likeness: -likeness.score)
