"""How much a variable of theirs looks like each of our pieces. This only chooses what to try, and breaks ties."""

from typing import Any

import numpy as np

from ...core.notation.naming import letters
from ..code.columns import Column
from ..steps import Step
from ..worksheet import Run
from .evidence import Evidence
from .likeness import is_named_like, numbers_in
from .numbers import numbers_of
from .pieces import Piece, Pieces


def _ranks(values: Any) -> Any:
    """Scaled so that the product of two rows is their correlation. Equal values have equal ranks."""
    ranks = (values[..., :, None] > values[..., None, :]).sum(axis=-1).astype(float)
    ranks -= ranks.mean(axis=-1, keepdims=True)
    return ranks / np.maximum(np.linalg.norm(ranks, axis=-1, keepdims=True), 1e-9)


class Resemblance:
    """A score has up to 1 for near values, for values that rise together, for the name and for shared constants."""

    def __init__(self, evidence: Evidence, run: Run, pieces: Pieces) -> None:
        self.evidence, self.run, self.pieces = evidence, run, pieces
        self._ranks = _ranks(pieces.matrix)
        self._numbers = [self._numbers_in(piece) for piece in pieces.every]
        self._named: dict[Column, set[Step]] = {}
        self._hints: dict[Column, Any] = {}

    def _numbers_in(self, piece: Piece) -> set[float]:
        if not (piece.unit and piece.step.equation):
            return numbers_in(piece.text)
        forms = (piece.step, *(other for other in piece.step.inputs if other.is_branch))
        return set().union(*(numbers_in(self.run.formula(form).text) for form in forms))

    def _is_named(self, column: Column, step: Step) -> bool:
        copies = self.evidence.copies.get(self.evidence.first_of.get(column, column), [column])
        if not step.equation:
            return any(is_named_like(step, copy) for copy in copies)
        names = {letters(copy.variable.rpartition(".")[2]) for copy in copies}
        return not names.isdisjoint({letters(step.symbol.name), letters(step.meaning.argument)})

    def named(self, column: Column) -> set[Step]:
        """The steps and arguments that it is named for."""
        if column not in self._named:
            self._named[column] = {step for step in self.run.sheet.steps if self._is_named(column, step)}
        return self._named[column]

    def _hint(self, column: Column) -> Any:
        if column not in self._hints:
            theirs, hints = numbers_of(column), []
            named = self.named(column)
            for piece, ours in zip(self.pieces.every, self._numbers, strict=True):
                shared = len(ours & theirs) / max(len(ours), 2)
                if not piece.unit:  # code keeps our steps more often than their parts
                    hints.append(shared - (0.3 if piece.is_regrouped else 0.15))
                else:
                    hints.append(shared + 1 if piece.step in named else shared)
            self._hints[column] = np.array(hints)
        return self._hints[column]

    def scores(self, column: Column, values: Any) -> Any:
        """`values` are the column's in the replay. Where most are unknown, those that were recorded serve."""
        recorded, ours = column.values[self.pieces.rows], self.pieces.matrix
        if 2 * np.isfinite(values).sum() < np.isfinite(recorded).sum():
            values = recorded
        known = np.isfinite(values)
        if not known.any():
            return np.full(len(ours), -np.inf)
        gaps = abs(ours - values) / np.maximum(abs(ours) + abs(values), 1e-300)
        nearness = 1 - np.nan_to_num(gaps[:, known], nan=1).mean(axis=1)
        if np.ptp(values[known]) == 0:  # a frozen value follows nothing, so nearness counts for both
            return 2 * nearness**2 + self._hint(column)
        ranks = self._ranks if known.all() else _ranks(ours[:, known])
        return nearness + abs(ranks @ _ranks(values[known])) + self._hint(column)
