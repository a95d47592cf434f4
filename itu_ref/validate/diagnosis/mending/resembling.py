"""How much a variable of theirs looks like each of our pieces."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ....core.notation.naming import letters
from ...code.columns import Column
from ...steps import Step
from ...wiring.words import words_of
from ...worksheet import FAULTS, Run
from ..evidence import EXACT, Evidence
from ..guesses import older_guesses
from ..likeness import is_named_like, numbers_in
from ..problem import digits_in
from .flow import integrates
from .numbers import numbers_of
from .pieces import Piece, Pieces, size_key
from .replay import is_unknown

# What counts beyond the five marks of up to 1 each:
_PARTLY_EQUAL, _NEARLY_THAT_NUMBER, _AN_INTEGRAL, _AN_OLDER_FORM = 1.2, 1.2, 1.2, 2.0
_FAR_OFF = 0.7  # against another sign or size
_IN_RANGE, _AMONG = 0.9, 0.7  # the least nearness of a constant that an argument could have, or a step has


def _ranks(values: Any) -> Any:
    """Scaled so that the product of two rows is their correlation. What is unknown has the middle rank."""
    ranks = np.nan_to_num(np.sign(values[..., :, None] - values[..., None, :])).sum(axis=-1)
    return ranks / np.maximum(np.linalg.norm(ranks, axis=-1, keepdims=True), 1e-9)


def _older_forms(run: Run, pieces: Pieces) -> Iterator[tuple[int, Any]]:
    """The position of each step that an older text has otherwise, with the values that it has there."""
    for guess in older_guesses(run, run.sheet.steps):
        older = guess.laid_on(run)
        for at, piece in enumerate(pieces.every):
            if piece.unit and piece.step.equation in guess.rewrites:
                try:
                    yield at, older.computed(piece.step) * piece.unit.factor + piece.unit.offset
                except FAULTS:
                    continue


class Resemblance:
    """A score has up to 1 each for near values, values that rise together, arguments, constants and the name."""

    def __init__(self, evidence: Evidence, run: Run, pieces: Pieces) -> None:
        self.evidence, self.run, self.pieces = evidence, run, pieces
        self._ranks = _ranks(pieces.matrix)
        self._numbers = [self._numbers_in(piece) for piece in pieces.every]
        own = {step: numbers_in(run.formula(step).text) for step in run.sheet.steps if step.equation}
        self._earlier = {step: {x for other in step.upstream for x in own.get(other, ())} for step in run.sheet.steps}
        self._varying = [step for step in run.sheet.arguments.values() if np.ptp(run.value(step)) > 0]
        self._arguments = np.array([[step in piece.arguments for step in self._varying] for piece in pieces.every])
        self._is_an_integral = np.array([bool(p.unit) and p.step.integral is not None for p in pieces.every])
        older = list(_older_forms(run.on(pieces.rows), pieces))
        self._older_of = np.array([at for at, _ in older], dtype=int)
        self._older = np.array([np.broadcast_to(form, pieces.rows.shape) for _, form in older]).reshape(
            -1, len(pieces.rows)
        )
        steps = (step for step in run.sheet.steps if step.equation and not step.is_branch)
        self._words = {step: words_of(step.meaning.description) for step in steps}
        self._named: dict[Column, set[Step]] = {}
        self._names: dict[Column, Any] = {}
        self._telling: dict[Column, set[float]] = {}
        self._hints: dict[Column, Any] = {}
        self._by_values: dict[bytes, Any] = {}

    def _numbers_in(self, piece: Piece) -> set[float]:
        if not (piece.unit and piece.step.equation):
            return numbers_in(piece.text)
        forms = (piece.step, *(other for other in piece.step.inputs if other.is_branch))
        return set().union(*(numbers_in(self.run.formula(form).text) for form in forms))

    @cached_property
    def _commonly_named(self) -> set[Step]:
        """The arguments that several unrelated constants seem named for, as a profile's heights do. None then tells."""
        constants, found = [column for column in self.evidence.result.upstream if column.is_constant], set()
        for step in self.evidence.lacking:
            named = {column for column in constants if is_named_like(step, column)}
            if len({np.nanmax(column.values) for column in named if named.isdisjoint(column.upstream)}) > 1:
                found.add(step)
        return found

    def _is_named(self, column: Column, step: Step) -> bool:
        copies = self.evidence.copies.get(self.evidence.first_of.get(column, column), [column])
        if not step.equation:
            is_named = step in self.evidence.lacking and any(is_named_like(step, copy) for copy in copies)
            return is_named and not (column.is_constant and step in self._commonly_named)
        names = {letters(copy.variable.rpartition(".")[2]) for copy in copies}
        return not names.isdisjoint({letters(step.symbol.name), letters(step.meaning.argument)})

    def named(self, column: Column) -> set[Step]:
        """The steps and arguments that it is named for."""
        if column not in self._named:
            self._named[column] = {step for step in self.run.sheet.steps if self._is_named(column, step)}
        return self._named[column]

    def _described(self, column: Column) -> set[Step]:
        """The one or two steps whose description has a word of its name, as `L_eff` has of "effective path length"."""
        found: set[Step] = set()
        for word in (word for word in words_of(column.variable) if len(word) > 2):
            steps = [step for step, words in self._words.items() if any(own.startswith(word) for own in words)]
            found.update(steps if len(steps) < 3 else ())
        return found

    def telling_numbers(self, column: Column) -> set[float]:
        """Those of its own that our formulas have, and that no other formula is likely to."""
        if column not in self._telling:
            shared = numbers_of(column) & set().union(*self._numbers)
            self._telling[column] = {number for number in shared if digits_in(number) > 1 and number not in (90, 180)}
        return self._telling[column]

    def names(self, column: Column) -> Any:
        """For each piece, whether it is named for it: as `L_s` is for a step, or `sin_el` for a part."""
        if column not in self._names:
            functions = tuple(re.findall("sin|cos|tan|log|sqrt", column.variable.lower()))
            is_a_part = [piece.text.startswith(functions) and len(piece.text) < 20 for piece in self.pieces.every]
            self._names[column] = np.where(self.pieces.is_whole, self.pieces.of(self.named(column)), is_a_part)
        return self._names[column]

    def _by_name(self, column: Column, step: Step, before_named: set[Step], described: set[Step]) -> float:
        stem = letters(step.name.partition("_")[0])
        if step in self.named(column):
            return 1.7 if len(letters(step.name)) > 2 else 1.0
        if len(stem) > 2 and letters(column.variable.rpartition(".")[2]).startswith(stem):  # as gamma is for gamma_R
            return 0.7
        return 0.4 * (step in before_named) + 0.6 * (step in described)

    def _hint(self, column: Column) -> Any:
        """What its name and the numbers in its lines say."""
        if column not in self._hints:
            theirs, telling, described = numbers_of(column), self.telling_numbers(column), self._described(column)
            copies = {column, *self.evidence.copies.get(self.evidence.first_of.get(column, column), ())}
            readers = (other for other in self.evidence.every_column if not copies.isdisjoint(other.reads or ()))
            before_named = {step for reader in readers for later in self.named(reader) for step in later.inputs}
            hints = []
            for piece, ours, is_named in zip(self.pieces.every, self._numbers, self.names(column), strict=True):
                hint = 1.5 * len(ours & theirs) / max(len(ours), 3)
                hint += 0.3 * min(len(telling & self._earlier[piece.step] - ours), 2)  # it folds those steps in
                if piece.unit:
                    hint += self._by_name(column, piece.step, before_named, described)
                elif is_named:
                    hint += 0.7
                else:  # code keeps our steps more often than their parts
                    hint -= 0.6 if piece.is_regrouped else 0.3
                hints.append(hint)
            self._hints[column] = np.array(hints) + _AN_INTEGRAL * integrates(column) * self._is_an_integral
        return self._hints[column]

    def _of_a_constant(self, value: float, nearness: Any) -> Any:
        """A frozen value follows nothing, so nearness counts for all. Any value will do for an argument."""
        matrix, is_a_near_miss = self.pieces.matrix, self.pieces.is_constant & (nearness > 0.99)
        nearness = np.maximum(nearness, _AMONG * ((matrix.min(axis=1) < value) & (value < matrix.max(axis=1))))
        for at in np.flatnonzero(self.pieces.is_lacking & self.pieces.is_whole):
            piece = self.pieces.every[at]
            low, high = piece.step.meaning.span or (0, 0)
            if low <= piece.in_our_unit(value) <= high:
                nearness[at] = max(nearness[at], _IN_RANGE)
        return 2.5 * nearness**2 + _NEARLY_THAT_NUMBER * is_a_near_miss

    def _of_values(self, values: Any) -> Any:
        known = np.isfinite(values)
        ours, theirs = self.pieces.matrix[:, known], values[known]
        gaps = np.nan_to_num(abs(ours - theirs) / np.maximum(abs(ours) + abs(theirs), 1e-300), nan=1)
        if np.ptp(theirs) == 0:
            return self._of_a_constant(theirs[0], 1 - gaps.mean(axis=1))
        scores = 1 - gaps.mean(axis=1) + abs(self._ranks @ _ranks(values))
        equal = (gaps < EXACT) & np.isfinite(size_key(theirs))
        is_partly_equal = (equal.sum(axis=1) >= 2) & ~equal.all(axis=1)
        scores += np.where(is_partly_equal, _PARTLY_EQUAL * (0.5 + equal.mean(axis=1)), 0)
        # An integral that is far off by a steady factor is in another unit. Otherwise its integrand is at fault.
        is_weighted_amiss = self._is_an_integral.copy()
        is_weighted_amiss[self._is_an_integral] = (
            np.std(np.log(abs(ours[self._is_an_integral] / theirs)), axis=1) > 0.03
        )
        scores -= _FAR_OFF * ((gaps.mean(axis=1) > 0.9) & ~self.pieces.in_proportion(values) & ~is_weighted_amiss)
        is_older = (abs(self._older - values) < 1e-6 * abs(values)).mean(axis=1) > 0.5
        scores[self._older_of[is_older]] += _AN_OLDER_FORM
        return scores

    def scores(self, column: Column, values: Any, arguments: Collection[Step]) -> Any:
        """`values` are the column's in the replay. Where most are unknown, those that were recorded serve.

        `arguments` are those of ours that it is worked out from.
        """
        recorded = column.values[self.pieces.rows]
        if is_unknown(values, recorded):
            values = recorded
        if not np.isfinite(values).any():
            return np.full(len(self.pieces.every), -np.inf)
        if (key := values.tobytes()) not in self._by_values:
            self._by_values[key] = self._of_values(values)
        theirs = np.array([step in arguments for step in self._varying], dtype=bool)
        overlap = (self._arguments & theirs).sum(axis=1) / np.maximum((self._arguments | theirs).sum(axis=1), 1)
        return self._by_values[key] + overlap + self._hint(column)
