"""Look inside integrals and sums, where their values are arrays or come from a loop.

An equation such as the turbulence profile has a value at each height, and not one for a case. Their long arrays were
sampled as the code ran. If one of them is the heights and another looks like our profile at those heights, the samples
become the cases of a small diagnosis of that one equation.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.records import EquationRecord
from ...core.runtime.plan import plan_for
from ..code.columns import Column
from ..steps import Step
from ..units import usual_units
from ..worksheet import FAULTS, Run, worksheet
from .evidence import EXACT, Evidence, evenly
from .findings import Finding
from .likeness import is_named_like, likest, numbers_at, numbers_in
from .mending.flow import Flow
from .searching import find

_CASES = 20
_BY_NUMBERS = 0.3  # what it adds to a resemblance that their lines have the equation's numbers. That is just enough


class Profile(NamedTuple):
    """An inner equation whose values were found among theirs. With no findings, it agrees."""

    equation: EquationRecord
    evidence: Evidence
    findings: list[Finding]

    def is_known(self, run: Run) -> bool:
        """Whether their formula for it is known, and can take the place of ours in the method's run."""
        return all(with_their_profile(run, finding) for finding in self.findings)


def with_their_profile(run: Run, finding: Finding) -> Run | None:
    """The method's run with a departure of a profile in it, if that is a formula or a frozen input of the profile."""
    guess, steps = finding.guess, {step.symbol: step for step in run.sheet.steps}
    if not finding.step.equation:
        values = {finding.step: finding.match.values}
    elif guess:
        values = {step: guess.laid_on(finding.run).value(step) for step in guess.arguments}
    else:
        return None
    if any(step.symbol not in steps or np.nanmax(x) != np.nanmin(x) for step, x in values.items()):
        return None
    held = {steps[step.symbol]: np.nanmax(x) for step, x in values.items()}
    return run.varied(held, guess.revision if guess else None)


def _flattened(columns: Sequence[Column], rows: Any, width: int) -> dict[Column, Column]:
    """Each column with a row for each sample. One value for a case is repeated."""
    flat = {}
    for column in columns:
        values = np.repeat(column.values[rows], width) if column.samples is None else column.samples[rows].ravel()
        origins = [column.origins[row] for row in rows for _ in range(width)]
        flat[column] = replace(column, values=values, origins=origins, setters=origins, samples=None)
        if column.statements:
            flat[column].traces = np.repeat(column.traces[rows], width)
            flat[column].points = np.tile(np.arange(width), len(rows))
    for column, twin in flat.items():
        twin.reads = {flat[other] for other in column.reads or () if other in flat}
    return flat


def _resemblance(ours: Any, theirs: Any) -> float:
    """The share of the samples that are within a tenth, if the two fall together; equal ones count twice."""
    known = (ours > 0) & (theirs > 0) & np.isfinite(ours * theirs)
    if known.mean() < 0.7 or np.ptp(theirs[known]) == 0 or np.ptp(ours[known]) == 0:
        return 0.0
    gaps = abs(np.log(theirs[known] / ours[known]))
    if np.corrcoef(np.log(ours[known]), np.log(theirs[known]))[0, 1] < 0.5:
        return 0.0
    return float(np.mean(gaps < 0.1) + np.mean(gaps < EXACT) + 0.5 * np.mean(gaps < 1))


def _has_its_numbers(column: Column, equation: EquationRecord) -> bool:
    theirs = {number for other in (column, *column.upstream) for number in numbers_at(other)}
    return len(theirs & numbers_in(equation.text)) > 2


def _their_value(evidence: Evidence, step: Step) -> Any:
    """For an argument that they lack, the constant of its name or else its default."""
    if step in evidence.lacking:
        constants = (column for column in evidence.result.upstream if column.is_constant)
        if len(named := {np.nanmax(column.values) for column in constants if is_named_like(step, column)}) == 1:
            return evidence.spread(named.pop())
        if step.meaning.default is not None:
            return evidence.spread(float(step.meaning.default))
    if step.equation:  # such as their own r.m.s. wind, which is a departure of its own
        columns = [column for column in evidence.columns if column.samples is None]
        for likeness in likest(evidence, evidence.run, step, columns)[:1]:
            if likeness.nearness > 0.9 and likeness.correlation > 0.95:
                return likeness.match.values
    return evidence.spread(evidence.run.value(step))


def _profile(evidence: Evidence, equation: EquationRecord, sampled: Sequence[Column]) -> Profile | None:
    steps = {step.symbol: step for step in evidence.sheet.steps}
    variables = [symbol for symbol in equation.own_symbols() if symbol not in steps]
    if len(set(variables)) != 1:
        return None
    variable, symbols = variables[0], list(dict.fromkeys(equation.own_symbols()))
    try:
        plan = plan_for(equation, [symbol.meaning.argument for symbol in symbols], equation.edition)
    except InputError:
        return None
    rows, width = evenly(np.flatnonzero(evidence.failing), _CASES), sampled[0].samples.shape[1]
    flat = _flattened(evidence.every_column, rows, width)
    fixed = {v: np.repeat(_their_value(evidence, steps[v])[rows], width) for v in symbols if v in steps}
    sheet = worksheet(plan, fixed | {variable: np.ones(len(rows) * width)})
    if sheet is None:
        return None

    made_from = {column: set(Flow(evidence.every_column, column).columns) - {column} for column in sampled}

    def tries() -> Iterator[tuple[float, Run, Column]]:
        for heights, unit in product(sampled, usual_units(variable.meaning.unit_text)[:2]):
            run = Run(sheet, fixed | {variable: flat[heights].values / unit.factor})
            for column in (column for column in sampled if heights in made_from[column]):
                theirs = flat[column].values
                is_spelt_so = _has_its_numbers(column, equation) and np.nanmedian(abs(np.log(theirs / run.result))) < 3
                yield _resemblance(run.result, theirs) + _BY_NUMBERS * is_spelt_so, run, flat[column]

    try:
        found = list(tries())
    except FAULTS:  # as where the variable counts the rows of a table
        return None
    if not found:
        return None
    score, run, column = max(found, key=lambda entry: entry[0])
    if score < _BY_NUMBERS:
        return None
    result = replace(column, half_unit=EXACT * abs(column.values))
    inner = Evidence(run, result, list(flat.values()), (), np.full(len(column.values), EXACT), evidence.clock)
    inner.failing &= np.isfinite(column.values)
    findings = find(inner, run) if inner.failing.any() else []
    # If the heights themselves seem wrong, and nothing says how, then others were taken for them.
    is_amiss = any(finding.step.symbol == variable and not finding.guess for finding in findings)
    return None if is_amiss else Profile(equation, inner, findings)


def profiles(evidence: Evidence) -> list[Profile]:
    sampled = [column for column in evidence.every_column if column.samples is not None]
    if used := [column for column in sampled if column in evidence.result.upstream]:
        sampled = used
    inner = dict.fromkeys(equation for step in evidence.sheet.steps for equation in step.inner)
    found = (_profile(evidence, equation, sampled[:40]) for equation in inner if sampled)
    return [profile for profile in found if profile]
