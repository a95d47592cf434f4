"""How much a variable of theirs looks like each of our pieces. This only chooses what to try, and breaks ties."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np

from ....core.notation.naming import letters
from ...code.columns import Column
from ...steps import Step
from ...worksheet import Run
from ..evidence import Evidence
from ..likeness import is_named_like, numbers_in
from .numbers import numbers_of
from .pieces import Piece, Pieces


def _ranks(values: Any) -> Any:
    """Scaled so that the product of two rows is their correlation. Equal values have equal ranks."""
    ranks = (values[..., :, None] > values[..., None, :]).sum(axis=-1).astype(float)
    ranks -= ranks.mean(axis=-1, keepdims=True)
    return ranks / np.maximum(np.linalg.norm(ranks, axis=-1, keepdims=True), 1e-9)


class Resemblance:
    """A score has up to 1 each for near values, values that rise together, arguments, constants and the name."""

    def __init__(self, evidence: Evidence, run: Run, pieces: Pieces) -> None:
        self.evidence, self.run, self.pieces = evidence, run, pieces
        self._ranks = _ranks(pieces.matrix)
        self._numbers = [self._numbers_in(piece) for piece in pieces.every]
        arguments = run.sheet.arguments.values()
        self._arguments = np.array([[step in piece.arguments for step in arguments] for piece in pieces.every])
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
            return step in self.evidence.lacking and any(is_named_like(step, copy) for copy in copies)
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
            named, words = self.named(column), tuple(re.findall("sin|cos|tan|log|sqrt", column.variable.lower()))
            copies = {column, *self.evidence.copies.get(self.evidence.first_of.get(column, column), ())}
            readers = (other for other in self.evidence.every_column if not copies.isdisjoint(other.reads or ()))
            before_named = {step for reader in readers for later in self.named(reader) for step in later.inputs}
            for piece, ours in zip(self.pieces.every, self._numbers, strict=True):
                shared = 1.5 * len(ours & theirs) / max(len(ours), 3)
                if not piece.unit:  # code keeps our steps more often than their parts
                    is_named = piece.text.startswith(words) and len(piece.text) < 20  # as sin_el is
                    hints.append(shared + 0.7 if is_named else shared - (0.6 if piece.is_regrouped else 0.3))
                elif piece.step in named:
                    hints.append(shared + (1.7 if len(letters(piece.step.symbol.name)) > 2 else 1))
                else:
                    hints.append(shared + 0.4 if piece.step in before_named else shared)
            self._hints[column] = np.array(hints)
        return self._hints[column]

    def scores(self, column: Column, values: Any, arguments: Collection[Step]) -> Any:
        """`values` are the column's in the replay. Where most are unknown, those that were recorded serve.

        `arguments` are those of ours that it is worked out from.
        """
        recorded, ours = column.values[self.pieces.rows], self.pieces.matrix
        if 2 * np.isfinite(values).sum() < np.isfinite(recorded).sum():
            values = recorded
        known = np.isfinite(values)
        if not known.any():
            return np.full(len(ours), -np.inf)
        gaps = abs(ours - values) / np.maximum(abs(ours) + abs(values), 1e-300)
        nearness = 1 - np.nan_to_num(gaps[:, known], nan=1).mean(axis=1)
        if np.ptp(values[known]) == 0:  # a frozen value follows nothing, so nearness counts for all
            return 2.5 * nearness**2 + self._hint(column)
        ranks = self._ranks if known.all() else _ranks(ours[:, known])
        theirs = np.array([step in arguments for step in self.run.sheet.arguments.values()])
        overlap = (self._arguments & theirs).sum(axis=1) / np.maximum((self._arguments | theirs).sum(axis=1), 1)
        return nearness + abs(ranks @ _ranks(values[known])) + overlap + self._hint(column)
