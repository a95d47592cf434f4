"""What mending their code shows: which variable is which step, and which statements are wrong in themselves."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...code.columns import Column
from ...steps import Step
from ...worksheet import Run
from ..evidence import Evidence, Match
from .aligning import aligned
from .beam import cheapest, replay_for
from .corners import CornerChooser
from .flow import Flow, as_in, is_a_quantity, is_passed_on
from .numbers import foreign_numbers, numbers_in_the_texts
from .pieces import Piece
from .pruning import pruned
from .repairs import Repair, repair_of, repair_of_a_number
from .replay import Recording, Replay
from .returning import meant


@dataclass(eq=False)
class Fault:
    """A variable that is not its `piece`, though all that it is worked out from is right or mended or `doubted`.

    `values` are what its statements then give. They are NaN where those cannot be worked out again.
    """

    column: Column
    piece: Piece
    values: Any
    rows: Any  # in which it is known to be wrong
    doubted: list[Column]  # behind it, and not known to be anything. The nearest come first
    is_ordinary: bool  # it is wrong on ordinary links too

    @property
    def is_a_step(self) -> bool:
        """Or an argument, and not a part of a formula."""
        return bool(self.piece.unit) and not self.piece.step.is_branch


class Mended:
    """Their code, with each fault mended. `run` has the values that they assume for arguments which they lack."""

    def __init__(self, evidence: Evidence, run: Run, flow: Flow) -> None:
        self.evidence, self.flow, self.returned = evidence, flow, flow.columns[-1]
        self.alignment = alignment = aligned(evidence, run, flow)
        self.run, self.pieces, self.usable = alignment.run, alignment.pieces, alignment.usable
        self._everywhere = Recording(evidence.every_column, np.arange(evidence.count))
        judged = self.usable & (evidence.failing | evidence.is_ordinary)
        choices, _ = cheapest(flow, self._everywhere, CornerChooser(alignment.choices, self.pieces, judged))
        self.choices = pruned(choices, flow, self._everywhere, judged)
        self.faults = [self._fault(c, x.piece, judged) for c, x in self.choices.items() if x.piece and x.is_mended]

    def _fault(self, column: Column, piece: Piece, judged: Any) -> Fault:
        values = replay_for(column, self.choices, self.flow, self._everywhere).column(column)
        doubted = self.flow.behind(column, self._is_in_doubt)
        is_ordinary = self.alignment.choices[column].is_mended
        return Fault(column, piece, values, piece.differs(values) & judged, doubted, is_ordinary)

    def _is_in_doubt(self, column: Column) -> bool:
        if self.choices[column].piece:
            return False
        return column.samples is not None or is_a_quantity(column)

    def is_read(self, column: Column) -> bool:
        """Whether all that lies between it and the steps before it can be worked out again."""
        found = [column, *self.flow.behind(column, lambda other: not self.step_of(other))]
        varying = (other for other in found if is_a_quantity(other) or other.samples is not None)
        return all(s.recipes for other in varying if not other.is_constant for s in other.statements)

    def step_of(self, column: Column) -> Step | None:
        """The step or the argument that a variable holds, or is meant to."""
        piece = self.choices[column].piece
        is_telling = piece and (self.choices[column].is_mended or not piece.is_constant)
        return piece.step if piece and is_telling and piece.unit and not piece.step.is_branch else None

    @cached_property
    def holders(self) -> dict[Step, Column]:
        """The variable of each step. Of several, the last that is wrong, or else the first."""
        found: dict[Step, Column] = {}
        for column in (*(fault.column for fault in self.faults[::-1]), *self.flow.columns):
            if (step := self.step_of(column)) and (step.equation or self.choices[column].is_mended):
                found.setdefault(step, column)
        return found | {self.evidence.sheet.result: self.returned}

    def match(self, column: Column) -> Match | None:
        """A step's variable, as the evidence knows it."""
        piece, holders = self.choices[column].piece, [column]
        for holder in holders:  # one that takes it from several branches has it in more cases
            holders += [reader for reader in self.flow.readers[holder] if _passes_on(reader, holder)]
        first = self.evidence.first_of.get(max(holders, key=lambda holder: np.isfinite(holder.values).sum()))
        if not (piece and piece.unit and first) or first is self.evidence.result:
            return None
        return Match(first, piece.unit)

    def worked_out_in(self, fault: Fault) -> Column:
        """Back from a variable that only passes a wrong value on, to the one in which that was worked out."""
        column, rows = fault.column, np.flatnonzero(fault.rows)
        while fault.is_ordinary and len(rows):
            inputs = filter(is_a_quantity, self.flow.reads[column])
            same = (other for other in inputs if (other.values == column.values)[rows].mean() > 0.5)
            if not (source := next(same, None)) or self.step_of(source) or source.is_constant:
                break
            column = source
        return column

    def is_in_the_call(self, column: Column, fault: Fault) -> bool:
        """Whether a helper's statement is right in another call, or only sets a limit that it is given."""
        same = [c for c in self.evidence.every_column if (c.sites, c.variable) == (column.sites, column.variable)]
        if len({c.call for c in same}) < 2:
            return False
        is_right = (c in self.choices and self.choices[c].piece and not self.choices[c].is_mended for c in same)
        return any(is_right) or not fault.is_ordinary

    def spoilt_by(self, fault: Fault) -> Iterator[Column]:
        """The nearest variables after a fault that hold steps."""
        found = [fault.column]
        for current in found:
            for reader in (reader for reader in self.flow.readers[current] if reader not in found):
                if (step := self.step_of(reader)) and step.equation:
                    yield reader
                else:
                    found.append(reader)

    def with_only(self, fault: Fault, later: Column) -> Any:
        """The values of a later variable, if this were the only fault."""
        piece = self.choices[later].piece
        assert piece
        apart = {c: self.choices[c].values for c in self.flow.untouched(later, by=fault.column)}
        wrong = Replay(self._everywhere, apart).column(later)
        right = Replay(self._everywhere, apart | {fault.column: self.choices[fault.column].values}).column(later)
        # Any fault on the way is in both, and cancels.
        is_in_proportion = (right * piece.values > 0) & np.isfinite(right)
        return np.where(is_in_proportion, piece.values * (wrong / right), piece.values + (wrong - right))

    def result_if_mended(self) -> Any:
        """In our unit, and also in the cases that were not judged."""
        mends = {fault.column: fault.piece.values for fault in self.faults if fault.column is not self.returned}
        result = self.choices[self.returned].piece
        assert result
        return result.in_our_unit(Replay(self._everywhere, mends).column(self.returned))

    def clamp_in(self, rows: Any) -> Fault | None:
        """The first variable that is held within a limit in these cases, where its piece is not."""
        for column in self.flow.columns[:-1]:
            choice, can_clamp = self.choices[column], any(site.can_clamp for site in column.sites)
            if choice.piece and can_clamp and is_a_quantity(column) and not (choice.is_mended or is_passed_on(column)):
                fault = self._fault(column, choice.piece, rows)
                if fault.values[fault.rows].any():
                    return fault
        return None

    @cached_property
    def _in_the_texts(self) -> set[float]:
        return numbers_in_the_texts(self.evidence.sheet)

    def strangers(self, fault: Fault, rows: Any, is_a_factor: bool = False) -> Mapping[Column, list[float]]:
        """Of a fault's variable and the doubted ones behind it, those with numbers that the method does not have.

        Another equation of the text may be another road to the same step, so its numbers are no strangers. They are if
        the fault `is_a_factor`, as the rounding between two roads is.
        """
        ours = self.pieces.printed if is_a_factor else self.pieces.numbers
        # A constant that stands for a step is a fault of its own. Any other is blamed where it is used.
        frozen = (other.column for other in self.faults if other.column.is_constant and other is not fault)
        ours = ours | {abs(float(np.nanmax(column.values))) for column in frozen}
        found = {} if is_passed_on(fault.column) else {fault.column: foreign_numbers(as_in(fault.column, rows), ours)}
        for other in fault.doubted:
            if not (is_passed_on(other) or other.is_constant) and self.evidence.examined.isdisjoint(other.sites):
                found[other] = foreign_numbers(other, ours)
                if found[other] and not is_a_factor:
                    found[other] = foreign_numbers(other, ours | self._in_the_texts)
        return {other: numbers for other, numbers in found.items() if numbers}

    def repair(self, fault: Fault) -> Repair | None:
        """The smallest term that would put a statement right, on mended inputs, by being a number or a piece."""
        if fault.piece.is_constant and (repair := repair_of_a_number(fault.column, fault.piece)):
            return repair
        replay = replay_for(fault.column, self.alignment.choices, self.flow, self.alignment.recording)
        repair = repair_of(fault.column, fault.piece.values[self.pieces.rows], replay, self.pieces)
        # A number could be made to stand in for whatever is wrong with a doubted variable.
        is_in_doubt = any(not column.is_constant and column.samples is None for column in fault.doubted)
        is_a_number = repair and not isinstance(repair.needed, Piece)
        return None if is_in_doubt and is_a_number and repair and not repair.is_rounding else repair


def _passes_on(reader: Column, holder: Column) -> bool:
    known = np.isfinite(holder.values)
    return np.array_equal(reader.values[known], holder.values[known]) and known.sum() < np.isfinite(reader.values).sum()


def mended(evidence: Evidence, run: Run) -> Mended | None:
    """None where their statements are not known, as in a table, or no case goes through them."""
    if not (statements := evidence.result.statements):
        return None
    returned = next(column for column in evidence.every_column if column.statements is statements)
    has_cases = (~evidence.bypassed & (evidence.reference != 0)).any()
    if not (has_cases and meant(evidence, run, returned)):
        return None
    try:
        given = {copy for column in evidence.inputs if not column.is_constant for copy in evidence.copies[column]}
        return Mended(evidence, run, Flow(evidence.every_column, returned, given - {returned}))
    except RecursionError:  # hundreds of statements in a chain, which the walk can still follow
        return None
