"""Evaluate a record on rows, each of which may leave out some arguments, or be bad.

Rows are evaluated together as arrays, but one plan serves only one set of arguments and one set of samples. So the
rows are grouped by which cells are empty, and then by their sampled data, and each group is one call.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, RangeError
from ...notation.naming import Naming, Plausible
from ...notation.symbols import Meaning, Var
from ...notation.types import Array, Given, Mask
from ...records import Limit, Record
from .. import ranges
from ..blocks import Arrays
from ..inputs.conversion import COMPLEMENT
from ..inputs.convert import as_array
from ..inputs.plausible import doubt, doubts, implausible
from ..inputs.possible import check_possible, impossible, refusal
from ..plan import Plan, plan_for
from .columns import Column, HeadingError
from .headings import Headings

MAX_LISTED = 20
_USUAL_COMPLEMENT = Plausible(10, 100, "%")  # an availability of 0.999 % was meant as a fraction
Columns = Mapping[str, Given]  # an array for each argument; for sampled data, a list with one tuple a row
Positions = NDArray[np.intp]


class Problem(NamedTuple):
    """Why a row has no result."""

    reason: str
    column: str = ""  # as the user would find it
    cell: str = ""
    out_of_range: bool = False

    def __str__(self) -> str:
        return ": ".join(part for part in (self.column, self.cell, self.reason.rstrip(".")) if part)


@dataclass
class Cases:
    """Some rows in raw units. `numbers` are what the user calls them; `gaps` mark the empty cells."""

    numbers: Sequence[object]
    values: dict[str, Given] = field(default_factory=dict)
    gaps: dict[str, Mask] = field(default_factory=dict)
    problems: dict[int, Problem] = field(default_factory=dict)  # by position

    def finish(self, name: str, column: Column, place: str) -> str:
        """Make a column's numbers the argument's, and mark the impossible. Return a warning of any that is absurd."""
        meaning = column.meaning
        written, judged = self.values[name], meaning
        if column.is_complement:
            self.values[name] = COMPLEMENT(written)
            word = meaning.naming.complement
            judged = replace(meaning, argument=word, naming=Naming(word, plausible=_USUAL_COMPLEMENT))
        values = self.values[name]
        cannot_be = impossible(meaning, values)
        for row in np.flatnonzero(cannot_be).tolist():
            self.problems.setdefault(row, Problem(refusal(meaning, float(values[row])), place))
        absurd = np.flatnonzero(implausible(judged, written) & ~cannot_be).tolist()
        if not absurd:
            return ""
        others = f" (and {len(absurd) - 1} more)" if len(absurd) > 1 else ""
        return f"row {self.numbers[absurd[0]]}{others}, {place}: {doubt(judged, written[absurd])}"

    def left_out(self) -> list[str]:
        """For each row, a note of the arguments that it leaves out."""
        names: list[list[str]] = [[] for _ in self.numbers]
        for name, gap in self.gaps.items():
            for row in np.flatnonzero(gap).tolist():
                names[row].append(name)
        return [f"left out: {', '.join(listed)}" if listed else "" for listed in names]


def refusal_of(source: str, bad: Sequence[tuple[object, Problem]], remedy: str) -> InputError:
    """One error for the first bad rows. Those with the same fault share a line."""
    alike: dict[tuple[str, str], list[tuple[object, Problem]]] = {}
    for number, problem in bad[:MAX_LISTED]:
        alike.setdefault((problem.column, problem.reason), []).append((number, problem))
    lines = []
    for (number, problem), *others in alike.values():
        line = f"row {number}, {problem}" if problem.column else f"row {number}: {problem}"
        if others:
            line += "; likewise " + ", ".join(f"row {other}" for other, _ in others)
        lines.append(f"{line}.")
    kind = RangeError if all(problem.out_of_range for _, problem in bad) else InputError
    if len(lines) == 1:
        return kind(f"{source}, {lines[0]}")
    count = f"at least {MAX_LISTED}" if len(bad) >= MAX_LISTED else len(bad)
    opening = f"{source} has {count} bad rows."
    if remedy:
        opening += f" {remedy} evaluates the others."
    return kind("\n  ".join([opening, *lines]))


def sharing_samples(record: Record, columns: Columns, rows: Positions) -> Iterator[tuple[Positions, dict[str, Given]]]:
    """The rows that share their sampled data, with their arguments."""
    series = [name for name in columns if record.inputs[name].meaning.axis]
    if not series:
        yield rows, {name: values[rows] for name, values in columns.items()}
        return
    members: dict[tuple[object, ...], list[int]] = {}
    for row in rows.tolist():
        members.setdefault(tuple(columns[name][row] for name in series), []).append(row)
    for samples, group in members.items():
        arguments = {name: values[group] for name, values in columns.items() if name not in series}
        yield np.asarray(group), arguments | dict(zip(series, samples, strict=True))


def _by_gaps(cases: Cases) -> Iterator[tuple[Positions, list[str]]]:
    """The good rows that have the same cells empty, with the names of those."""
    good = np.ones(len(cases.numbers), dtype=bool)
    good[list(cases.problems)] = False
    if not cases.gaps:
        yield np.flatnonzero(good), []
        return
    gaps = np.column_stack(list(cases.gaps.values()))
    for pattern in np.unique(gaps[good], axis=0):
        empty = [name for name, is_empty in zip(cases.gaps, pattern, strict=True) if is_empty]
        yield np.flatnonzero(good & (gaps == pattern).all(axis=1)), empty


def _unserved(empty: Sequence[str], error: InputError) -> Problem:
    if not empty:
        return Problem(str(error))
    verb = "is" if len(empty) == 1 else "are"
    return Problem(f"{', '.join(empty)} {verb} empty: {error}")


def use_columns(headings: Headings, known: Mapping[str, Meaning], given: Collection[str]) -> list[str]:
    """Take a table's columns for the arguments. None may be among those `given` already."""
    names = headings.use(known, given)
    for name in names:
        if name in given:
            raise HeadingError(headings.columns[name].index, f"{name} is given both here and as an argument")
    return names


def plan_table(
    record: Record, headings: Headings, given: Collection[str], edition: int | None, reading: str,
    outputs: Callable[[Plan], None] | None = None,
) -> Plan:  # fmt: skip
    """Take a table's columns for the arguments, beside those `given`. `outputs` may then take others."""
    names = use_columns(headings, record.meanings, given)
    absent = {name: symbol.name for name, symbol in record.inputs.items() if name not in (*names, *given)}
    try:
        plan = plan_for(record, [*names, *given], edition, reading)
        if outputs:
            outputs(plan)
    finally:  # a mistyped heading is the likelier cause of a lacking argument, and so the better message
        headings.refuse_near_misses(absent)
    return plan


class Rows:
    """Evaluates a table's rows, part by part, and keeps count of what the user should be told."""

    def __init__(self, plan: Plan, fixed: Mapping[str, Given], policy: str) -> None:
        """`plan` is for a row with no gaps."""
        self.plan, self.fixed, self.policy = plan, fixed, policy
        for name, value in fixed.items():
            meaning = plan.record.inputs[name].meaning
            if np.ndim(value) and not meaning.axis:
                raise InputError(f"{name} must be one value, for all the rows.")
            check_possible(meaning, as_array(meaning, value))
        self._outside_counts: Counter[Limit | None] = Counter()
        self._first_outside: dict[Limit | None, str] = {}
        self._gap_counts: Counter[str] = Counter()
        self._first_gaps: dict[str, object] = {}
        self._unused: dict[str, None] = {}  # a set that keeps its order

    def groups(self, cases: Cases) -> Iterator[tuple[Plan, Positions, Arrays]]:
        """The good rows, by the plan that serves them. A row that none can serve gets a problem."""
        record, setting = self.plan.record, self.plan.setting
        for rows, empty in _by_gaps(cases):
            names = [symbol.meaning.argument for symbol in self.plan.given if symbol.meaning.argument not in empty]
            columns = {name: cases.values[name] for name in names if name not in self.fixed}
            for group, arguments in sharing_samples(record, columns, rows):
                try:
                    plan = plan_for(record, names, setting.edition, setting.reading) if empty else self.plan
                    arrays = plan.arrays({**self.fixed, **arguments})
                except InputError as error:
                    cases.problems |= dict.fromkeys(group.tolist(), _unserved(empty, error))
                    continue
                yield plan, group, arrays

    def evaluate(self, cases: Cases, steps: Sequence[str] = ()) -> Array:
        """A row of values for each of the `steps` and for the result; NaN where a case has a problem."""
        found = np.full((len(steps) + 1, len(cases.numbers)), np.nan)
        results = found[-1]
        for plan, rows, arrays in self.groups(cases):
            results[rows], broken = plan.survey(arrays)
            if nodes := {step.name: step.node for step in plan.program.intermediates if step.name in steps}:
                for name, values in zip(nodes, plan.compute(list(nodes.values()), arrays), strict=True):
                    found[steps.index(name), rows] = values
            self._unused[plan.unused] = None
            for limit, mask in broken.items():
                outside = np.flatnonzero(np.broadcast_to(mask, len(rows)))
                self._judge(cases, plan, limit, arrays, rows, outside)
                if self.policy == "nan":
                    results[rows[outside]] = np.nan
        found[:, list(cases.problems)] = np.nan
        for name, gap in cases.gaps.items():
            self._first_gaps.setdefault(name, cases.numbers[int(gap.argmax())])
            self._gap_counts[name] += int(gap.sum())
        return found

    def _judge(
        self, cases: Cases, plan: Plan, limit: Limit | None, arrays: Arrays, rows: Positions, outside: Positions
    ) -> None:
        """Make a problem of each row that breaks a limit, or count it for a warning. `outside` indexes `rows`."""

        def reason(at: int) -> str:
            per_row = {symbol: values[at] for symbol, values in arrays.items() if _is_per_row(symbol, values)}
            return ranges.explain(plan, limit, {**arrays, **per_row}, np.array(True))

        outside = outside[~np.isin(rows[outside], list(cases.problems))]
        is_hard = bool(limit and limit.hard)
        if is_hard or self.policy == "raise":
            for at in outside.tolist():
                cases.problems[int(rows[at])] = Problem(reason(at), out_of_range=not is_hard)
        elif len(outside):
            if limit not in self._first_outside:
                self._first_outside[limit] = f"row {cases.numbers[rows[outside[0]]]}: {reason(outside[0])}"
            self._outside_counts[limit] += len(outside)

    def range_warnings(self) -> list[str]:
        if self.policy != "warn":
            return []
        return [f"{text}; {self._outside_counts[limit]} such row(s)." for limit, text in self._first_outside.items()]

    def unused_warnings(self) -> list[str]:
        return [text for text in self._unused if text][:3]

    def doubts(self) -> list[str]:
        """Of the arguments that are the same for all the rows."""
        return doubts(self.plan.record.meanings, self.fixed)

    def gap_notes(self) -> list[str]:
        return [
            f"{name} is empty in {self._gap_counts[name]} row(s), the first being row {first}; "
            "there it counts as left out."
            for name, first in self._first_gaps.items()
        ]


def _is_per_row(symbol: Var, values: Array) -> bool:
    return values.ndim > 0 and not symbol.meaning.axis
