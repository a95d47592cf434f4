"""What mending their code shows: which variable is which step, which statements are at fault, and which are cleared."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..code.columns import Column
from ..steps import Step
from ..units import Other
from ..worksheet import Run
from .evidence import Evidence, Match, is_close
from .mending import Mender, is_passed_on
from .numbers import foreign_numbers
from .pieces import Piece
from .replay import Recording, Replay


@dataclass(eq=False)
class Fault:
    """A variable that is not its `piece` on mended inputs."""

    column: Column
    piece: Piece
    is_a_step: bool  # and not a part of one, or an argument that they are given and then alter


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
        self.evidence, self.returned = evidence, returned
        used = (column for column in evidence.every_column if column in returned.upstream and column.statements)
        columns = [*sorted(used, key=lambda column: len(column.upstream)), returned]
        self.mender = mender = Mender(evidence, run, columns, _meant(evidence, returned))
        mender.mend()
        self.rows = mender.pieces.rows
        self.steps = self._steps()
        wrong = (column for column in columns if column in mender.mends and not mender.is_right(column))
        self.faults = [self._fault(column) for column in wrong if self._is_sure(column)]

    def _fault(self, column: Column) -> Fault:
        piece = self.mender.mends[column]
        is_given = not piece.step.equation and piece.step not in self.evidence.lacking
        return Fault(column, piece, bool(piece.unit) and not is_given and not piece.step.is_branch)

    def _is_sure(self, column: Column) -> bool:
        """Whether a mended variable is surely what it was taken for."""
        mender = self.mender
        if column is self.returned or mender.is_right(column) or mender.is_plain(column):
            return True
        return any(mender.is_right(user) and not is_passed_on(user) for user in mender.users(column)) or all(
            is_passed_on(user) for user in mender.users(column)
        )

    def _steps(self) -> dict[Step, Column]:
        """The variable that holds each step. Of several, the first that is mended, or else the first."""
        found: dict[Step, Column] = {}
        for column in sorted(self.mender.columns, key=lambda column: self.mender.is_right(column)):
            piece = self.mender.piece_of(column)
            if not (piece and piece.unit) or piece.step.is_branch or piece.is_constant:
                continue
            is_step = piece.step.equation or (piece.step in self.evidence.lacking and column in self.mender.mends)
            if is_step and (column not in self.mender.mends or self._is_sure(column)):
                found.setdefault(piece.step, column)
        return found | {self.evidence.sheet.result: self.returned}

    def match(self, step: Step) -> Match | None:
        """A step's variable, as the evidence knows it."""
        column = self.steps.get(step)
        first, piece = self.evidence.first_of.get(column), column and self.mender.piece_of(column)  # type: ignore[arg-type]
        if not (first and piece and piece.unit) or first is self.evidence.result:
            return None
        return Match(first, piece.unit)

    def own(self, column: Column) -> Column | None:
        """One of the evidence's columns, as the variable that first has its values."""
        if column is self.evidence.result:
            column = self.returned
        copies = [copy for copy in (column, *self.evidence.copies.get(column, ())) if copy in self.mender.values]
        return next((copy for copy in copies if copy in self.mender.mends and not is_passed_on(copy)), next(iter(copies), None))

    def is_cleared(self, column: Column) -> bool:
        """Whether it is wrong only by what it is worked out from."""
        mender, recorded = self.mender, column.values[self.rows]
        values = mender.values[column]
        has_changed = (~is_close(values, recorded, 1e-9 * abs(recorded)) & np.isfinite(values)).any()
        passes_a_fault_on = is_passed_on(column) and not all(map(mender.is_right, column.reads & mender.values.keys()))
        return bool(has_changed and mender.is_right(column) and mender.piece_of(column) and not passes_a_fault_on)

    def faults_in(self, column: Column) -> list[Fault]:
        """Those in a variable's own statements and in those before them, back to other steps' variables."""
        found, stops = [column], set(self.steps.values())
        for current in found:
            earlier = (other for other in current.reads or () if other not in found)
            found += [o for o in earlier if o not in stops or np.array_equal(o.values, column.values, True)]
        return [fault for fault in self.faults if fault.column in found]

    def steps_with(self, fault: Fault) -> Iterator[Step]:
        """The steps that a fault spoils first."""
        return (s for s in self.evidence.sheet.steps if s in self.steps and fault in self.faults_in(self.steps[s]))

    def strangers(self, column: Column) -> dict[Column, list[float]]:
        """Of a variable and the doubted ones behind it, those with numbers that the method does not have."""
        mender = self.mender
        doubted = [other for other in (column, *mender.doubted_behind(column)) if not mender.is_right(other)]
        found = {other: foreign_numbers(other, mender.pieces.numbers) for other in doubted if not is_passed_on(other)}
        return {other: numbers for other, numbers in found.items() if numbers}

    def first_doubted(self, column: Column) -> list[Column]:
        """The doubted variables behind one that have none behind themselves."""
        mender = self.mender
        doubted = (other for other in mender.doubted_behind(column) if not is_passed_on(other))
        return [other for other in doubted if all(map(is_passed_on, mender.doubted_behind(other)))]

    @cached_property
    def _everywhere(self) -> Recording:
        return Recording(self.evidence.every_column, np.arange(self.evidence.count))

    def with_only(self, fault: Fault, step: Step) -> Any:
        """A step's values, in our unit, with all else mended. They are known only where the mending was tried."""
        column, mends = self.steps[step], self.mender.mends
        others = {other: piece.values for other, piece in mends.items() if other is not fault.column}
        kept = (other for other in mends if fault.column in other.upstream and self.mender.is_right(other))
        for other in kept:  # or it would hide the fault
            del others[other]
        values = Replay(self._everywhere, others).column(column)
        if column is self.returned:
            values = self._as_a_result(values)
        elif (piece := self.mender.piece_of(column)) and piece.unit:
            values = (values - piece.unit.offset) / piece.unit.factor
        return np.where(self.mender.usable, values, np.nan)

    def _as_a_result(self, values: Any) -> Any:
        meant = self.mender.mends.get(self.returned)
        if not (meant and meant.unit):
            return values * np.nan
        power = np.nanmedian(np.log(abs(self.evidence.reference)) / np.log(abs(meant.values / meant.unit.factor)))
        return (values / meant.unit.factor) ** (round(2 * power) / 2)


def mended(evidence: Evidence, run: Run) -> Mended | None:
    """None where their statements are not known, as in a table."""
    statements = evidence.result.statements
    returned = next((column for column in evidence.every_column if statements and column.statements is statements), None)
    return Mended(evidence, run, returned) if returned else None
