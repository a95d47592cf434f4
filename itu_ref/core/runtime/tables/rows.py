"""Evaluate a record on rows, each of which may leave out some arguments, or be bad."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, RangeError
from ...notation.symbols import Meaning, Var
from ...notation.types import Array, Given, Mask
from ...records import Limit, Record
from .. import ranges
from ..blocks import Arrays
from ..inputs.convert import as_array
from ..inputs.possible import check_possible, impossible, refusal
from ..plan import Plan, plan_for
from .headings import HeadingError, Headings

MAX_LISTED = 20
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

    def refuse_impossible(self, name: str, meaning: Meaning, column: str) -> None:
        for row in np.flatnonzero(impossible(meaning, self.values[name])).tolist():
            self.problems.setdefault(row, Problem(refusal(meaning, float(self.values[name][row])), column))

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
        likewise = f"; likewise {', '.join(f'row {n}' for n, _ in others)}" if others else ""
        lines.append(f"row {number}{', ' if problem.column else ': '}{problem}{likewise}.")
    kind = RangeError if all(problem.out_of_range for _, problem in bad) else InputError
    if len(lines) == 1:
        return kind(f"{source}, {lines[0]}")
    count = f"at least {MAX_LISTED}" if len(bad) >= MAX_LISTED else len(bad)
    return kind(
        "\n  ".join([f"{source} has {count} bad rows." + f" {remedy} evaluates the others." * bool(remedy), *lines])
    )


def sharing_samples(record: Record, columns: Columns, rows: Positions) -> Iterator[tuple[Positions, dict[str, Given]]]:
    """The rows that share their sampled data, with their arguments."""
    series = [name for name in columns if record.inputs[name].meaning.axis]
    members: dict[tuple[object, ...], Given] = {} if series else {(): rows}
    for row in rows.tolist() if series else ():
        members.setdefault(tuple(columns[name][row] for name in series), []).append(row)
    for key, group in members.items():
        arguments = {name: values[group] for name, values in columns.items() if name not in series}
        yield np.asarray(group), arguments | dict(zip(series, key, strict=True))


def plan_table(
    record: Record, headings: Headings, given: Collection[str], edition: int | None, reading: str,
    outputs: Callable[[Plan], None] | None = None,
) -> Plan:  # fmt: skip
    """Take a table's columns for the arguments, beside those `given`. `outputs` may then take others."""
    names = headings.use(record.meanings, given)
    if twice := [name for name in names if name in given]:
        raise HeadingError(headings.columns[twice[0]].index, f"{twice[0]} is given both here and as an argument")
    try:
        plan = plan_for(record, [*names, *given], edition, reading)
        if outputs:
            outputs(plan)
    finally:  # a mistyped heading is the likelier cause of a lacking argument, and so the better message
        headings.refuse_near_misses({n: v.name for n, v in record.inputs.items() if n not in names and n not in given})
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
        self._counts: Counter[object] = Counter()
        self._outside: dict[Limit | None, str] = {}
        self._gaps: dict[str, str] = {}
        self._unused: dict[str, None] = {}

    def groups(self, cases: Cases) -> Iterator[tuple[Plan, Positions, Arrays]]:
        """The good rows, by the plan that serves them. A row that none can serve gets a problem."""
        record, setting = self.plan.record, self.plan.setting
        good = np.ones(len(cases.numbers), dtype=bool)
        good[list(cases.problems)] = False
        gaps = np.array(list(cases.gaps.values()), dtype=bool).reshape(len(cases.gaps), len(good))
        for pattern in np.unique(gaps[:, good], axis=1).T if cases.gaps else [np.zeros(0, dtype=bool)]:
            rows = np.flatnonzero(good & (pattern == gaps.T).all(axis=1))
            empty = [name for name, is_empty in zip(cases.gaps, pattern, strict=True) if is_empty]
            names = [v.meaning.argument for v in self.plan.given if v.meaning.argument not in empty]
            columns = {name: cases.values[name] for name in names if name not in self.fixed}
            for group, arguments in sharing_samples(record, columns, rows):
                try:
                    plan = plan_for(record, names, setting.edition, setting.reading) if empty else self.plan
                    arrays = plan.arrays({**self.fixed, **arguments})
                except InputError as error:
                    reason = f"{', '.join(empty)} {'is' if len(empty) == 1 else 'are'} empty: " * bool(empty)
                    cases.problems |= dict.fromkeys(group.tolist(), Problem(f"{reason}{error}"))
                    continue
                yield plan, group, arrays

    def evaluate(self, cases: Cases, steps: Sequence[str] = ()) -> Array:
        """A row of values for each of the `steps` and for the result; NaN where a case has a problem."""
        found = np.full((len(steps) + 1, len(cases.numbers)), np.nan)
        for plan, rows, arrays in self.groups(cases):
            found[-1, rows], broken = plan.survey(arrays)
            nodes = {step.name: step.node for step in plan.program.intermediates if step.name in steps}
            for name, values in zip(nodes, plan.compute(list(nodes.values()), arrays) if nodes else (), strict=True):
                found[steps.index(name), rows] = values
            self._unused[plan.unused] = None
            for limit, mask in broken.items():
                outside = np.flatnonzero(np.broadcast_to(mask, len(rows)))
                self._judge(cases, plan, limit, arrays, rows, outside)
                if self.policy == "nan":
                    found[-1, rows[outside]] = np.nan
        found[:, list(cases.problems)] = np.nan
        for name, gap in cases.gaps.items():
            self._gaps.setdefault(name, str(cases.numbers[int(gap.argmax())]))
            self._counts[name] += int(gap.sum())
        return found

    def _judge(
        self, cases: Cases, plan: Plan, limit: Limit | None, arrays: Arrays, rows: Positions, outside: Positions
    ) -> None:
        def reason(at: int) -> str:
            one: dict[Var, Array] = {v: a if v.meaning.axis or not a.ndim else a[at] for v, a in arrays.items()}
            return ranges.explain(plan, limit, one, np.array(True))

        is_hard = bool(limit and limit.hard)
        if is_hard or self.policy == "raise":
            for at in outside.tolist():
                if int(rows[at]) not in cases.problems:
                    cases.problems[int(rows[at])] = Problem(reason(at), out_of_range=not is_hard)
        elif len(outside := outside[~np.isin(rows[outside], list(cases.problems))]):
            if limit not in self._outside:
                self._outside[limit] = f"row {cases.numbers[rows[outside[0]]]}: {reason(outside[0])}"
            self._counts[limit] += len(outside)

    def range_warnings(self) -> list[str]:
        listed = self._outside.items() if self.policy == "warn" else ()
        return [f"{text}; {self._counts[limit]} such row(s)." for limit, text in listed]

    def unused_warnings(self) -> list[str]:
        return [text for text in self._unused if text][:3]

    def gap_notes(self) -> list[str]:
        return [
            f"{name} is empty in {self._counts[name]} row(s), the first being row {first}; there it counts as left out."
            for name, first in self._gaps.items()
        ]
