"""What mending their code shows: which variable is which step, which statements are at fault, and which are cleared."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ....catalog import recommendation
from ...code.columns import Column
from ...steps import Step
from ...units import Other
from ...worksheet import Run
from ..evidence import Evidence, Match, is_close
from ..likeness import numbers_in
from ..problem import digits_in
from .flow import is_passed_on
from .numbers import foreign_numbers
from .pieces import Piece
from .repairs import Repair, repair_of
from .replay import Recording, Replay
from .search import Search
from .trial import Bench

_BUILDS_ON = {"P.1622": "P.1621"}  # whose coherence length, say, code may go by


@dataclass(eq=False)
class Fault:
    """A variable that is not its `piece` on mended inputs."""

    column: Column
    piece: Piece
    is_a_step: bool  # and not a part of one, or an argument that they are given and then alter
    is_proven: bool  # nothing that it is worked out from is in doubt
    rows: Any  # of those that were tried, the ones in which it is wrong


def _meant(evidence: Evidence, returned: Column) -> Piece | None:
    """Our result as they would return it, which may be in another unit, or its root or its square."""
    for power in (1, 0.5, 2):
        factors = (returned.values / evidence.result.values**power)[evidence.result.values != 0]
        factor = float(np.nanmedian(factors)) if np.isfinite(factors).any() else 1.0
        if np.allclose(factors[np.isfinite(factors)], factor, 1e-9, 0):
            step = evidence.sheet.result
            return Piece(step, step.symbol.name, factor * evidence.reference**power, Other("", factor))
    return None


class Mended:
    """Their code, mended as far as it could be."""

    def __init__(self, evidence: Evidence, run: Run, returned: Column) -> None:
        bench, meant = Bench(evidence, run, returned), _meant(evidence, returned)
        self.evidence, self.returned, self.flow, self.rows = evidence, returned, bench.flow, bench.rows
        self.trial = trial = Search(bench).best({returned: meant} if meant else {})
        self.steps = self._steps()
        wrong = (column for column in self.flow.columns if column in trial.mends and not trial.is_right(column))
        self.faults = [self._fault(column) for column in wrong]

    def _fault(self, column: Column) -> Fault:
        trial, piece = self.trial, self.trial.mends[column]
        is_given = not piece.step.equation and piece.step not in self.evidence.lacking
        is_a_step = bool(piece.unit) and not is_given and not piece.step.is_branch
        if piece.step.equation and (holder := self.steps.get(piece.step)) and self.flow.clamps(holder, column):
            is_a_step = is_a_step and (trial.is_right(holder) or holder is self.returned)  # or both depart
        return Fault(column, piece, is_a_step, not trial.doubted_behind(column), ~trial.agrees(column, piece))

    def _steps(self) -> dict[Step, Column]:
        """The variable that holds each step. Of several, the last that is wrong, or else the first."""
        found: dict[Step, Column] = {}
        wrong = [column for column in self.flow.columns[::-1] if not self.trial.is_right(column)]
        for column in (*wrong, *self.flow.columns):
            piece = self.trial.piece_of(column)
            if not (piece and piece.unit) or piece.step.is_branch or piece.is_constant:
                continue
            if piece.step.equation or (piece.step in self.evidence.lacking and column in self.trial.mends):
                found.setdefault(piece.step, column)
        return found | {self.evidence.sheet.result: self.returned}

    def match(self, step: Step) -> Match | None:
        """A step's variable, as the evidence knows it."""
        if step not in self.steps or not ((piece := self.trial.piece_of(self.steps[step])) and piece.unit):
            return None
        # A variable that takes it from several branches has it in more cases.
        holders = [self.steps[step]]
        for holder in holders:
            holders += [reader for reader in self.flow.readers[holder] if self._passes_on(reader, holder)]
        first = self.evidence.first_of.get(max(holders, key=lambda holder: np.isfinite(holder.values).sum()))
        return Match(first, piece.unit) if first and first is not self.evidence.result else None

    def _passes_on(self, reader: Column, holder: Column) -> bool:
        is_same = np.array_equal(reader.values[self.rows], holder.values[self.rows], equal_nan=True)
        return is_same and np.array_equal(reader.values[known := np.isfinite(holder.values)], holder.values[known])

    def own(self, column: Column) -> Column | None:
        """One of the evidence's columns, as the variable that first has its values."""
        if column is self.evidence.result:
            column = self.returned
        copies = [copy for copy in (column, *self.evidence.copies.get(column, ())) if copy in self.trial.values]
        mended_ones = [copy for copy in copies if copy in self.trial.mends and not is_passed_on(copy)]
        return next(iter(mended_ones or copies), None)

    def is_cleared(self, column: Column, step: Step) -> bool:
        """Whether a step's variable is wrong only by what it is worked out from."""
        trial, recorded = self.trial, column.values[self.rows]
        values = trial.values[column]
        has_changed = (~is_close(values, recorded, 1e-9 * abs(recorded)) & np.isfinite(values)).any()
        passes_a_fault_on = is_passed_on(column) and not all(map(trial.is_right, self.flow.reads[column]))
        is_the_step = (piece := trial.piece_of(column)) and piece.unit and piece.step is step
        return bool(has_changed and trial.is_right(column) and is_the_step and not passes_a_fault_on)

    def faults_in(self, column: Column) -> list[Fault]:
        """Those in a variable's own statements and in those before them, back to other steps' variables."""
        found, stops = [column], set(self.steps.values())
        for current in found:
            earlier = (other for other in self.flow.reads[current] if other not in found)
            found += [o for o in earlier if o not in stops or np.array_equal(o.values, column.values, True)]
        return [fault for fault in self.faults if fault.column in found]

    def strangers(self, column: Column, is_a_factor: bool = False) -> dict[Column, list[float]]:
        """Of a variable and the doubted ones behind it, those with numbers that the method does not have.

        Another equation of the text may be another road to the same step, so its numbers are no strangers. They are if
        the fault `is_a_factor`, as the rounding between two roads is.
        """
        trial, found = self.trial, {}
        ours = trial.pieces.printed if is_a_factor else trial.pieces.numbers
        # A constant that stands for a step is a fault of its own. Any other is blamed where it is used.
        ours = ours | {abs(float(np.nanmax(c.values))) for c in trial.mends if c.is_constant and c is not column}
        if not (trial.is_right(column) or is_passed_on(column)):
            found[column] = foreign_numbers(column, ours)
        for other in trial.doubted_behind(column):
            if not (is_passed_on(other) or other.is_constant) and self.evidence.examined.isdisjoint(other.sites):
                found[other] = foreign_numbers(other, ours if is_a_factor else ours | self._in_the_texts)
        return {other: numbers for other, numbers in found.items() if numbers}

    @cached_property
    def _in_the_texts(self) -> set[float]:
        texts = {recommendation(e.recommendation.name) for step in self.evidence.sheet.steps for e in step.equations}
        texts |= {recommendation(_BUILDS_ON[text.name]) for text in texts if text.name in _BUILDS_ON}
        numbers = {number for text in texts for equation in text.equations for number in numbers_in(equation.text)}
        return {number for number in numbers if digits_in(number) > 2}

    def repair(self, fault: Fault) -> Repair | None:
        """The smallest term that would put a statement right, on mended inputs, by being a number or a piece."""
        return repair_of(fault.column, fault.piece.values[self.rows], self.trial.replay, self.trial.pieces)

    def repair_by(self, column: Column, factors: Any) -> Repair | None:
        """The same on their own inputs, for a variable that should be so many times what it is."""
        recorded = Replay(self.trial.bench.recording)
        return repair_of(column, (column.values * factors)[self.rows], recorded, self.trial.pieces)

    @cached_property
    def _everywhere(self) -> Recording:
        return Recording(self.evidence.every_column, np.arange(self.evidence.count))

    def with_only(self, fault: Fault, step: Step) -> Any:
        """A step's values, in our unit, with all else mended. They are known only where the mending was tried."""
        column, trial = self.steps[step], self.trial
        every = {other: piece.values for other, piece in trial.mends.items()}
        # A later variable that was mended only to fill its gaps would hide the fault.
        later = {other for other in every if fault.column in self.flow.upstream[other] and trial.is_right(other)}
        others = {other: values for other, values in every.items() if other not in {fault.column, *later}}
        values = Replay(self._everywhere, others).column(column)
        if column is not fault.column and not trial.is_right(column) and column in every:
            values = values * every[column] / Replay(self._everywhere, every).column(column)  # less its own fault
        if column is self.returned:
            values = self._as_a_result(values)
        elif (piece := trial.piece_of(column)) and piece.unit:
            values = (values - piece.unit.offset) / piece.unit.factor
        return np.where(trial.bench.usable, values, np.nan)

    def _as_a_result(self, values: Any) -> Any:
        meant = self.trial.mends.get(self.returned)
        if not (meant and meant.unit):
            return values * np.nan
        power = np.nanmedian(np.log(abs(self.evidence.reference)) / np.log(abs(meant.values / meant.unit.factor)))
        return (values / meant.unit.factor) ** (round(2 * power) / 2)


def mended(evidence: Evidence, run: Run) -> Mended | None:
    """None where their statements are not known, as in a table."""
    if not (statements := evidence.result.statements):
        return None
    returned = next(column for column in evidence.every_column if column.statements is statements)
    try:
        return Mended(evidence, run, returned)
    except RecursionError:  # hundreds of statements in a chain, which the walk can still follow
        return None
