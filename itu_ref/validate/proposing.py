"""Propose the `--map` that fits a table whose columns have other names.

A working sheet has its inputs under any headings, and often again in another unit, among its intermediates. Each
column may be read as any argument that its values could be. Headings give each such reading a score, as a function's
parameter names do. The values give the proof: under the right readings, other columns hold our steps. We start from
the best headings, and change one reading at a time for as long as the total rises.
"""

import os
import shlex
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.headings import bare_name
from ..files.sources import Dialect
from .submission import Submission
from .table_readings import AS_HEADED, Reading, Sample, TheirColumn, sample_of
from .units import usual_units
from .vectors import defaulted
from .wiring.words import mentions, words_of

MAX_BYTES = 20_000_000
_SECONDS = 8.0
_WORTH_TAKING = 2.0  # the score at which a heading alone speaks for a reading
_PLAIN = 4.5  # and that at which it needs no proof
_STEP, _RESULT, _INCOMPLETE = 2.0, 10.0, -30.0  # points for a column that has our values, and for a lacking argument

Choice = dict[str, Reading]  # by argument


class Proposal(NamedTuple):
    names: dict[str, str]
    is_borne_out: bool
    problem: str = ""  # why the table cannot be read even so

    @property
    def options(self) -> str:
        """Ready to paste."""
        return " ".join(f"--map {shlex.quote(f'{theirs}={ours}')}" for theirs, ours in self.names.items())


class _Proof(NamedTuple):
    """What the values show of a choice: the columns that hold our steps, and the arguments behind those."""

    steps: set[int]
    arguments: set[str]
    ours: Any  # the results
    agreeing: float  # the share of the rows in which some column has our result
    unused: set[str]  # the arguments that the method does not read, given the others


def _misfit(theirs: Any, ours: Any) -> float:
    """A row that agrees counts far more than one that is near."""
    gaps = np.nan_to_num(abs(theirs - ours) / np.maximum(abs(theirs) + abs(ours), 1e-300), nan=1)
    return float(np.mean(np.sqrt(gaps)))


class _Search:
    def __init__(self, procedure: Procedure, sample: Sample, fixed: Mapping[str, Any], edition: int | None) -> None:
        self.procedure, self.sample, self.edition = procedure, sample, edition
        self.numbers = np.array([column.values for column in sample.columns])
        self.allowed = np.array([column.half_unit + 1e-7 * abs(column.values) for column in sample.columns])
        self.count = self.numbers.shape[1]
        meanings = procedure.record.meanings
        self.fixed = {
            n: [tuple(v)] * self.count if meanings[n].axis else np.full(self.count, v) for n, v in fixed.items()
        }
        self.main = [name for name in procedure.main_arguments(edition) if name not in fixed]
        usual = {*self.main, *defaulted(procedure, edition)}
        self.last_results = sorted(sample.results, key=lambda r: (r.score >= AS_HEADED, r.index, r.score))[-1:]
        self.readings = sorted(
            (r for r in sample.readings if r.argument not in fixed and (r.argument in usual or r.score >= _PLAIN)),
            key=lambda reading: -reading.score,
        )

    def holders(self, values: Any) -> set[int]:
        """The columns that have these values in most rows, to digits that chance would not give."""
        agree = (abs(self.numbers - values) <= self.allowed) & (self.allowed < 0.02 * abs(values))
        often = np.flatnonzero(agree.sum(axis=1) >= max(0.3 * self.count, min(3, self.count)))
        return {at for at in often.tolist() if len(np.unique(values[agree[at]])) >= min(3, self.count)}

    def proof(self, choice: Choice) -> _Proof | None:
        inputs = self.fixed | {name: reading.values for name, reading in choice.items()}
        try:
            plan = self.procedure.plan(inputs, self.edition)
            steps = plan.program.intermediates
            cases = Submission(plan, inputs, np.arange(self.count), {}, {})
            *values, ours = cases.compute([*(step.node for step in steps), plan.program.result])
        except InputError:
            return None
        # A copy of an input proves nothing.
        taken = {at for r in choice.values() for at in (r.index, *self.holders(self.numbers[r.index]))}
        results = self._held(ours, self.procedure.output.meaning.unit_text) - taken
        shown, seen, behind = set[int](), taken | results, set(plan.program.result.free if results else ())
        for step, own in zip(steps, values, strict=True):
            if held := self._held(own, step.meaning.unit_text) - seen:
                seen |= held
                shown.add(min(held))
                behind |= step.node.free
        nodes = {symbol.meaning.argument: node for symbol, node in plan.program.inputs.items()}
        agreeing = max((self._share(at, ours) for at in results), default=0.0)
        unused = {name for name in choice if nodes.get(name) not in plan.program.result.free}
        return _Proof(shown, {name for name, node in nodes.items() if node in behind}, ours, agreeing, unused)

    def _share(self, index: int, ours: Any) -> float:
        units = usual_units(self.procedure.output.meaning.unit_text)[:2]
        gaps = (abs(self.numbers[index] - ours * unit.factor - unit.offset) for unit in units)
        return max(float(np.mean(gap <= self.allowed[index])) for gap in gaps)

    def _held(self, values: Any, unit: str) -> set[int]:
        return {at for other in usual_units(unit)[:2] for at in self.holders(values * other.factor + other.offset)}

    def points(self, choice: Choice) -> float:
        hints = sum(reading.score - _WORTH_TAKING for reading in choice.values())
        if not (proof := self.proof(choice)):
            return hints + _INCOMPLETE
        # Where two readings must change before any row agrees, coming nearer shows the way.
        misfit = min((_misfit(result.values, proof.ours) for result in self.last_results), default=0.0)
        return hints + _STEP * (len(proof.steps) - misfit) + _RESULT * proof.agreeing

    def _first(self) -> Choice:
        """By the headings. If those leave a needed argument out, any column that could be it is taken."""
        choice: Choice = {}
        meanings = self.procedure.record.meanings
        for is_filling in (False, True):
            for reading in self.readings:
                name = reading.argument
                is_needed = name in self.main and meanings[name].default is None
                is_free = name not in choice and all(reading.index != other.index for other in choice.values())
                if is_free and (is_needed if is_filling else reading.score >= _WORTH_TAKING):
                    choice[name] = reading
            if self.proof(choice):
                break
        return choice

    def best(self) -> Choice:
        choice, deadline = self._first(), time.process_time() + _SECONDS
        most, has_risen = self.points(choice), True
        while has_risen:
            has_risen = False
            for reading in self.readings:
                if time.process_time() > deadline:
                    return choice
                for trial in _changes(choice, reading):
                    if (points := self.points(trial)) > most + 1e-9:
                        choice, most, has_risen = trial, points, True
        return choice

    def is_unrivalled(self, reading: Reading) -> bool:
        """Whether a heading is plain, or is the only one that speaks for an argument that must be given."""
        name = reading.argument
        hinted = {other.index for other in self.readings if other.argument == name and other.score >= _WORTH_TAKING}
        is_needed = name in self.main and self.procedure.record.meanings[name].default is None
        return reading.score >= _PLAIN or (is_needed and hinted == {reading.index})

    def result(self, choice: Choice, proof: _Proof | None) -> tuple[Reading | None, bool]:
        """The likeliest column for the result, and whether that is beyond doubt.

        A slip can put the result further from ours than an intermediate is, so its heading and its place count too.
        """
        taken = {reading.index for reading in choice.values()}
        readings = [reading for reading in self.sample.results if reading.index not in taken]
        if not readings or readings[0].score >= AS_HEADED:
            return next(iter(readings), None), True
        if not proof:
            return max(readings, key=lambda reading: reading.index), False
        record, last = self.procedure.record, max(reading.index for reading in readings)
        own = " ".join(w for w in words_of(f"{record.title} {record.output.meaning.description}") if len(w) > 3)

        def is_ours(reading: Reading) -> bool:
            return reading.index in self._held(proof.ours, record.output.meaning.unit_text)

        def is_named(reading: Reading) -> bool:
            heading = self.sample.columns[reading.index].heading
            return mentions(words_of(heading), f"{own} result fade loss att total") > 0

        def doubt(reading: Reading) -> float:
            hints = (0.3 if is_named(reading) else 0.0) + (0.15 if reading.index == last else 0.0)
            hints += (2.0 if is_ours(reading) else 0.0) - (1.0 if reading.index in proof.steps else 0.0)
            return _misfit(reading.values, proof.ours) - hints - reading.score

        best = min(readings, key=doubt)
        is_likely = is_named(best) or _misfit(best.values, proof.ours) < 0.5
        stands_out = best.index == last or {r.index for r in readings if is_named(r)} == {best.index}
        return best, is_ours(best) or (stands_out and is_likely)


def _changes(choice: Choice, reading: Reading) -> list[Choice]:
    """The choice with this reading in it; or if it is there already and its heading is not plain, without it."""
    others = {name: other for name, other in choice.items() if other.index != reading.index}
    if choice.get(reading.argument) is reading:
        return [others] if reading.score < _PLAIN else []
    is_held = any(other.score >= AS_HEADED for other in choice.values() if other.index == reading.index)
    is_given = reading.argument in choice and choice[reading.argument].score >= AS_HEADED > reading.score
    return [] if is_held or is_given else [others | {reading.argument: reading}]


def _names(columns: list[TheirColumn], chosen: Collection[Reading], given: Mapping[str, str]) -> dict[str, str]:
    """The mapping. A column that would be taken for an argument by its heading, and is not chosen, is left unread."""
    texts = {reading.index: reading.text for reading in chosen}
    bare = [bare_name(column.heading) for column in columns]
    names = dict(given)
    for at, column in enumerate(columns):
        text = texts.get(at, "-" if column.is_read_by_name and np.isfinite(column.values).any() else "")
        if text and not column.is_mapped:
            names[bare[at] if bare.count(bare[at]) == 1 else column.heading] = text
    return names


def propose(
    procedure: Procedure, path: str | os.PathLike[str], dialect: Dialect, fixed: Mapping[str, Any],
    edition: int | None, read: Callable[[Dialect], Submission],
) -> Proposal | None:  # fmt: skip
    """`fixed` are the arguments that the user gives beside the table, in raw units."""
    try:
        if not os.path.isfile(path) or os.path.getsize(path) > MAX_BYTES:
            return None
        sample = sample_of(procedure, path, dialect)
        with np.errstate(all="ignore"):
            search = _Search(procedure, sample, fixed, edition)
            choice = search.best()
            proof = search.proof(choice)
            result, is_sure = search.result(choice, proof)
    except InputError:
        return None
    proven, unused = (proof.arguments, proof.unused) if proof else (set(), set())
    choice = {name: reading for name, reading in choice.items() if name not in unused or reading.score >= AS_HEADED}
    chosen = [reading for name, reading in choice.items() if name in proven or reading.score >= _WORTH_TAKING]
    names = _names(sample.columns, [*chosen, *filter(None, [result])], dialect.names)
    if names == dialect.names:
        return None
    try:
        read(replace(dialect, names=names))
    except InputError as error:
        return Proposal(names, False, str(error))
    is_as_headed = all(reading.score >= AS_HEADED for reading in filter(None, [*chosen, result]))
    is_shown = bool(proof and (proof.agreeing > 0 or len(proof.steps) >= 2))
    are_settled = all(name in proven or search.is_unrivalled(reading) for name, reading in choice.items())
    return Proposal(names, is_as_headed or (is_shown and are_settled and is_sure))
