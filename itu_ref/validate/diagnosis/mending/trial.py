"""Their variables under one set of mends: the values that each then has, and whether those are right."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...code.columns import Column
from ...steps import Step
from ...worksheet import Run
from ..evidence import EXACT, Evidence, evenly, is_close
from .flow import Flow, is_passed_on
from .numbers import foreign_numbers
from .pieces import Piece, Pieces
from .replay import Recording, Replay
from .resembling import Resemblance

_ROWS, _FEWEST_ROWS = 36, 12


def _is_a_quantity(column: Column) -> bool:
    """Not so a profile, a truth value, or a parameter that we gave."""
    is_given = len(column.call) == 1 and column.is_parameter and not column.is_constant
    known = column.values[np.isfinite(column.values)]
    return column.samples is None and not is_given and not np.array_equal(np.unique(known), [0, 1])


def _usable(evidence: Evidence) -> Any:
    """Ordinary cases, if there are enough. Clamps and guards act elsewhere, and are left to the walk."""
    usable = ~evidence.bypassed & np.isfinite(evidence.reference + evidence.result.values) & (evidence.reference != 0)
    return usable & evidence.is_ordinary if (usable & evidence.is_ordinary).sum() >= _FEWEST_ROWS else usable


class Bench:
    """What all trials share. Their code is tried in a few `rows` of the `usable` cases."""

    def __init__(self, evidence: Evidence, run: Run, returned: Column) -> None:
        self.evidence, self.returned, self.usable = evidence, returned, _usable(evidence)
        rows = np.flatnonzero(self.usable)  # those near the links come first, and tell most
        self.rows = np.union1d(rows[: _ROWS // 2], evenly(rows, _ROWS // 2))
        self.flow = Flow(evidence.every_column, returned)
        self.pieces = Pieces(run, evidence.count, self.rows, evidence.lacking)
        self.recording = Recording(evidence.every_column, self.rows)
        self.resemblance = Resemblance(evidence, run, self.pieces)
        self.quantities = {column for column in self.flow.columns if _is_a_quantity(column)}


class Trial:
    """`mends` has the piece that each mended variable stands for. `values` are what each one's statements give."""

    def __init__(self, bench: Bench, mends: Mapping[Column, Piece]) -> None:
        self.bench, self.flow, self.pieces, self.mends = bench, bench.flow, bench.pieces, dict(mends)
        self.replay = Replay(bench.recording, {column: piece.values[bench.rows] for column, piece in mends.items()})
        self.values = {column: self.replay.column(column) for column in self.flow.columns}
        self._verdicts: dict[Column, bool] = {}
        self._behind: dict[Column, list[Column]] = {}

    def without(self, columns: list[Column]) -> "Trial":
        return Trial(self.bench, {column: piece for column, piece in self.mends.items() if column not in columns})

    def holds(self, column: Column) -> Piece | None:
        """The piece that a variable's statements give."""
        return self.pieces.equal_to(self.values[column]) if column.samples is None else None

    def piece_of(self, column: Column) -> Piece | None:
        """What a variable is, or is meant to be."""
        return self.mends.get(column) or self.holds(column)

    def agrees(self, column: Column, piece: Piece) -> Any:
        """For each row, unless it is known not to."""
        ours, theirs = piece.values[self.bench.rows], self.values[column]
        return is_close(ours, theirs, EXACT * abs(theirs) + 1e-15 * (ours == 0)) | np.isnan(theirs) | ~np.isfinite(ours)

    def has_gaps(self, column: Column) -> bool:
        """Whether the mends have left some of its values unknown."""
        return bool((np.isnan(self.values[column]) & np.isfinite(column.values[self.bench.rows])).any())

    def is_right(self, column: Column) -> bool:
        """Whether its statements give a piece, and for a mended variable, its own."""
        if column not in self._verdicts:
            self._verdicts[column] = self._judged(column)
        return self._verdicts[column]

    def _judged(self, column: Column) -> bool:
        values = self.values[column]
        if column in self.mends:
            return bool(self.agrees(column, self.mends[column]).all())
        if column not in self.bench.quantities or not np.isfinite(column.values[self.bench.rows]).any():
            return column.samples is None
        if is_passed_on(column) and all(map(self._is_as_given, self.flow.upstream[column])):
            return True
        if column.is_constant and np.nanmax(values) == np.nanmin(values):
            return self._is_a_right_constant(column)
        return bool(self.pieces.equal_to(values, up_to_sign=True))

    def _is_as_given(self, column: Column) -> bool:
        return column not in self.mends and (column not in self.bench.quantities or is_passed_on(column))

    def _is_a_right_constant(self, column: Column) -> bool:
        """One that is named for a step must have that step's values. Any other need only be a number of ours."""
        named, values = self.bench.resemblance.named(column), self.values[column]
        is_ours = bool(self.pieces.equal_to(values, up_to_sign=True))
        if named and not (is_ours and named.isdisjoint(self.bench.evidence.lacking)):
            return any(piece.step in named and self.agrees(column, piece).all() for piece in self.pieces.whole)
        return not (foreign_numbers(column, self.pieces.numbers) or self.pieces.is_a_near_miss(np.nanmax(values)))

    def doubted_behind(self, column: Column) -> list[Column]:
        """What a variable is worked out from, back to those that are right or mended. The nearest come first."""
        if column not in self._behind:
            found = [column]
            for current in found:
                earlier = (other for other in self.flow.reads[current] if other not in found)
                found += [other for other in earlier if other not in self.mends and not self.is_right(other)]
            self._behind[column] = found[1:]
        return self._behind[column]

    def users(self, column: Column) -> list[Column]:
        """Those that read it, or read a copy of it or a constant that is made from it."""
        found = list(self.flow.readers[column])
        for reader in found:
            if reader not in self.mends and (is_passed_on(reader) or reader.is_constant):
                found += [other for other in self.flow.readers[reader] if other not in found]
        return found

    def arguments(self, column: Column) -> frozenset[Step]:
        """Those of ours that it is worked out from."""
        found: set[Step] = set()
        for other in self.flow.reads[column]:
            piece = self.piece_of(other)
            found |= piece.arguments if piece else self.arguments(other)
        return frozenset(found)

    def cost(self) -> float:
        """The number of statements that are wrong, and a little for each whose value is unknown."""
        columns = self.flow.columns
        wrong = [c for c in columns if not self.is_right(c) and (c in self.mends or not is_passed_on(c))]
        unknown = sum(np.isnan(self.values[column]).mean() for column in columns if column not in self.mends)
        return len(wrong) + 0.1 * float(unknown)
