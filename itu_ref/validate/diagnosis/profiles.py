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
from .likeness import likest
from .mending.flow import Flow
from .searching import find
from .standins import StandIns

_CASES = 20


class Profile(NamedTuple):
    """An inner equation whose values were found among theirs. With no findings, it agrees."""

    equation: EquationRecord
    evidence: Evidence
    findings: list[Finding]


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


def _their_value(evidence: Evidence, step: Step) -> Any:
    """For an argument that they lack, the constant of its name or else its default."""
    if step in evidence.lacking:
        if match := StandIns(evidence, evidence.run, {}, {}).named_constant(step):
            return evidence.spread(np.nanmax(match.values))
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
                yield _resemblance(run.result, flat[column].values), run, flat[column]

    try:
        found = list(tries())
    except FAULTS:  # as where the variable counts the rows of a table
        return None
    if not found:
        return None
    score, run, column = max(found, key=lambda entry: entry[0])
    if score < 0.3:
        return None
    result = replace(column, half_unit=EXACT * abs(column.values))
    inner = Evidence(run, result, list(flat.values()), (), np.full(len(column.values), EXACT), evidence.clock)
    inner.failing &= np.isfinite(column.values)
    return Profile(equation, inner, find(inner, run) if inner.failing.any() else [])


def profiles(evidence: Evidence) -> list[Profile]:
    sampled = [column for column in evidence.every_column if column.samples is not None]
    inner = dict.fromkeys(equation for step in evidence.sheet.steps for equation in step.inner)
    found = (_profile(evidence, equation, sampled[:40]) for equation in inner if sampled)
    return [profile for profile in found if profile]
