"""Which of a table's columns could be one of our steps gone wrong.

Among many columns, some will make a later step agree by an accident of algebra, above all where a step is
left out. Calling such a column our step would blame one that is right. So a stand-in must first be of the right size,
rise and fall with the step, and not be known to be something else.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ...core.notation.naming import letters
from ..code.columns import Column
from ..code.program import RETURN
from ..steps import Step
from ..units import usual_units
from ..worksheet import Run, all_parts
from .evidence import Evidence, Match
from .likeness import Likeness, is_named_like, likest


class StandIns:
    """For one state of the walk: its `run`, its `matches`, and which of those are `pinned`."""

    def __init__(
        self, evidence: Evidence, run: Run, matches: Mapping[Step, Match], pinned: Mapping[Step, Match]
    ) -> None:
        self.evidence, self.run, self.matches, self.pinned = evidence, run, matches, pinned
        self._verdicts: dict[tuple[Step, Column], bool] = {}
        self._likenesses: dict[tuple[Step, Column], Likeness | None] = {}

    def likeness(self, step: Step, column: Column) -> Likeness | None:
        if (step, column) not in self._likenesses:
            self._likenesses[step, column] = next(iter(likest(self.evidence, self.run, step, [column])), None)
        return self._likenesses[step, column]

    def is_free(self, step: Step, column: Column) -> bool:
        """Not so a column that is known to be something else.

        But the column of one of the step's own inputs is free: the step is then left out.
        """
        evidence = self.evidence
        if column in evidence.inputs:
            return any(match.column is column for other in step.inputs for match in evidence.given.get(other, ()))
        others = {other: m for other, m in self.matches.items() if other is not step and other not in step.inputs}
        taken = (m for other, m in others.items() if other in self.pinned or 2 * m.rows.sum() > evidence.count)
        return not any(evidence.is_same(match.column, column) for match in taken)

    def is_plausible(self, step: Step, column: Column) -> bool:
        if (step, column) not in self._verdicts:
            self._verdicts[step, column] = self._judged(step, column)
        return self._verdicts[step, column]

    def _judged(self, step: Step, column: Column) -> bool:
        if not column.sites:  # a value that we assume for them
            return True
        if not self.is_free(step, column) or self._is_named_otherwise(step, column):
            return False
        if not column.is_constant and self._is_nearly_another(step, column):
            return False
        if column.is_constant:
            return bool(step.equation and not step.inputs) or self._is_in_reach(step, column)
        if (step.equation and not step.inputs) or not (likeness := self.likeness(step, column)):
            return False
        if not step.equation:
            return likeness.nearness > 0.5
        if self.is_an_input(step, column):
            return likeness.nearness > 0.6 and likeness.correlation > 0.6
        if self._is_a_part(step, column) or self._is_more_like_another(step, likeness):
            return False
        is_hinted = likeness.hint >= 1 or (likeness.hint >= 0.5 and likeness.correlation > 0)
        if likeness.nearness > 0.85 or is_hinted:
            return True
        return likeness.correlation >= -0.2 and (likeness.nearness > 0.4 or likeness.correlation > 0.7)

    def are_plausible(self, pins: Mapping[Step, Match]) -> bool:
        return all(self.is_plausible(step, m.column) and self._is_its_unit(step, m) for step, m in pins.items())

    def _is_its_unit(self, step: Step, match: Match) -> bool:
        likeness = self.likeness(step, match.column)
        return not likeness or likeness.nearness < 0.5 or abs(match.unit.factor) == likeness.match.unit.factor

    def is_named(self, step: Step, column: Column) -> bool:
        return any(is_named_like(step, copy) for copy in self.evidence.copies.get(column, ()))

    def is_an_input(self, step: Step, column: Column) -> bool:
        given = (match for other in step.inputs for match in self.evidence.given.get(other, ()))
        worked_out = (match for other, match in self.matches.items() if other in step.inputs)
        return any(self.evidence.is_same(match.column, column) for match in (*given, *worked_out))

    def _is_nearly_another(self, step: Step, column: Column) -> bool:
        """Whether it mostly has another step's values, as that step has after a clamp."""
        ours = self.evidence.spread(self.run.computed(step))
        for other in self.evidence.sheet.steps:
            if other is step or other in step.inputs or other.is_branch or other.meaning.axis:
                continue
            values = self.evidence.spread(self.run.value(other))
            equal = np.isclose(values, column.values, 1e-8, 0) & (values != 0)
            if (
                equal.mean() > 0.5
                and np.isclose(values, ours, 1e-8, 0)[equal].mean() < 0.5
                and step not in other.inputs
            ):
                return True
        return False

    def _has_a_twin(self, step: Step) -> bool:
        """Whether another step has the same inputs' arguments and the same unit, and neither follows from the other."""
        own = {other for other in step.upstream if not other.equation}
        unrelated = (
            s for s in self.evidence.sheet.steps if s is not step and s not in step.upstream and step not in s.upstream
        )
        return any(
            s.name[:-1] == step.name[:-1] and {o for o in s.upstream if not o.equation} == own for s in unrelated
        )

    def _is_named_otherwise(self, step: Step, column: Column) -> bool:
        """Whether it is named as the step's twin is, or has the very name of a step in another unit."""
        names = {letters(copy.variable) for copy in self.evidence.copies.get(column, ())}
        stem, _, index = step.name.partition("_")
        twins = (other.name.partition("_") for other in self.evidence.sheet.steps if other.name != step.name)
        others = {letter.lower() for own, _, letter in twins if own == stem and letter.isalpha() and len(letter) == 1}
        endings = {name[-1:] for name in names - {RETURN}}
        is_paired = len(index) == 1 and len(others) == 1 and self._has_a_twin(step)
        if is_paired and endings and endings <= others:
            return True  # as kV is for k_H
        namesakes = [
            other for other in self.evidence.sheet.steps if len(name := letters(other.name)) > 1 and name in names
        ]
        return bool(namesakes) and all(other.meaning.unit_text != step.meaning.unit_text for other in namesakes)

    def _is_more_like_another(self, step: Step, likeness: Likeness) -> bool:
        """Of the steps that have no column yet, and of the arguments. Neighbours are too much alike to tell apart."""
        for other in self.evidence.sheet.steps:
            is_taken = other in self.matches and self.matches[other].is_whole and other not in self.pinned
            is_alike = other.equation and other.meaning.unit_text == step.meaning.unit_text
            is_neighbour = is_alike and (other in step.inputs or step in other.inputs)
            if other.symbol == step.symbol or other.is_branch or other.meaning.axis or is_taken or is_neighbour:
                continue
            rival = self.likeness(other, likeness.match.column)
            if rival and rival.nearness > 0.75 and rival.correlation > 0.8 and rival.score > likeness.score + 0.6:
                return True
        return False

    def _is_in_reach(self, step: Step, constant: Column) -> bool:
        """Whether a step could be frozen at that value. One far out can prove anything, by making a term vanish."""
        ours = self.evidence.spread(self.run.computed(step))
        low, high = np.nanquantile(np.where(np.isfinite(ours), ours, np.nan), [0.01, 0.99])
        value = np.nanmax(constant.values)
        raw = ((value - unit.offset) / unit.factor for unit in usual_units(step.meaning.unit_text)[:3])
        return any(x == 0 or low - (high - low + abs(low)) / 2 <= x <= 2 * high - low + abs(high) for x in raw)

    @cached_property
    def _parts(self) -> tuple[list[Step], Any]:
        found = [(step, abs(x)) for step, _, x in all_parts(self.run) if len(x) == self.evidence.count]
        return [step for step, _ in found], np.array([x for _, x in found]).reshape(-1, self.evidence.count)

    def _telling(self, column: Column) -> Any:
        """The ordinary cases, if it is set in them. Elsewhere a clamp may hide what it is."""
        known = np.isfinite(column.values)
        ordinary = known & self.evidence.is_ordinary
        return ordinary if len(np.unique(column.values[ordinary])) > 5 else known

    def _is_a_part(self, step: Step, column: Column) -> bool:
        """Whether it is a piece of another step's formula, such as cos θ, and not one of this step's own."""
        (steps, parts), known = self._parts, self._telling(column)
        same = np.isclose(parts[:, known], abs(column.values[known]), 1e-8, 0).all(axis=1)
        owners = {owner for owner, is_same in zip(steps, same, strict=True) if is_same}
        own = {step, *(other for other in step.inputs if other.is_branch)}
        return bool(owners) and owners.isdisjoint(own)

    def is_a_piece(self, column: Column) -> bool:
        """Whether it is a piece of any formula of ours. It is then right, whatever else it looks like."""
        known = self._telling(column)
        return bool(np.isclose(self._parts[1][:, known], abs(column.values[known]), 1e-8, 0).all(axis=1).any())
