"""Go through their variables in order, and keep the cheapest ways of taking all those so far.

What a variable is taken for matters only to the statements that read it. So two paths that hand the same values to
everything still to come are one, and only the cheaper goes on. A mend can thus wait for its proof many lines later.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...code.columns import Column
from ...steps import Step
from . import costs
from .flow import Flow
from .pieces import Piece
from .replay import Recording, Replay

_WIDTH = 120  # paths that are kept
_MARGIN = 9.0  # by which a path may cost more than the cheapest


class Choice(NamedTuple):
    """One way to take a variable. `values` are what later statements are given for it."""

    piece: Piece | None
    values: Any
    cost: float
    is_mended: bool = False
    reward: float = 0.0  # if it is the first variable to hold its step


class Holder(NamedTuple):
    """A variable that is taken for a whole step or an argument."""

    column: Column
    piece: Piece
    is_mended: bool


@dataclass(frozen=True, eq=False)
class Handed:
    """What a variable hands on: its values, and the nearest variables behind it that hold whole steps."""

    values: Any
    piece: Piece | None
    holders: frozenset[Holder]


class Inputs(NamedTuple):
    """What some paths hand to one variable."""

    handed: tuple[Handed, ...]

    @property
    def holders(self) -> frozenset[Holder]:
        return frozenset().union(*(handed.holders for handed in self.handed))

    @property
    def steps(self) -> set[Step]:
        return {holder.piece.step for holder in self.holders}


# Gives the choices for a variable under each of several inputs, which the replay has along its first axis.
Judge = Callable[[Column, Replay, Sequence[Inputs]], Sequence[Sequence[Choice]]]


class _Path(NamedTuple):
    cost: float
    handed: Mapping[Column, Handed]  # by the variables that are still to be read
    held: Mapping[Step, bool]  # each step that has a variable, with whether that is mended
    choices: tuple[Choice, ...]


def _cost(path: _Path, choice: Choice, behind: set[Step]) -> float:
    step = choice.piece.step if choice.piece and choice.piece.is_a_step else None
    if not step or step not in path.held:
        return path.cost + choice.cost - choice.reward
    is_a_rival = step not in behind and (choice.is_mended or path.held[step])
    return path.cost + choice.cost + (costs.HELD_TWICE if is_a_rival else 0)


class _Beam:
    def __init__(self, flow: Flow, recording: Recording, judge: Judge) -> None:
        self.flow, self.recording, self.judge = flow, recording, judge
        self.paths = [_Path(0.0, {}, {}, ())]
        self._handed: dict[object, Handed] = {}

    def _handed_by(self, column: Column, choice: Choice, inputs: Inputs) -> Handed:
        piece, holders = choice.piece, inputs.holders
        is_passed_on = not choice.is_mended and piece and inputs.steps == {piece.step}
        if piece and piece.unit and (choice.is_mended or not (piece.is_constant or is_passed_on)):
            holders = frozenset({Holder(column, piece, choice.is_mended)})
        return self._handed.setdefault((choice.values.tobytes(), piece, holders), Handed(choice.values, piece, holders))

    def _extended(self, column: Column) -> list[tuple[float, _Path, Choice, Handed]]:
        reads, groups = self.flow.reads[column], defaultdict(list)
        for path in self.paths:
            groups[Inputs(tuple(path.handed[other] for other in reads))].append(path)
        changes = {other: np.array([inputs.handed[at].values for inputs in groups]) for at, other in enumerate(reads)}
        found = []
        for inputs, choices in zip(groups, self.judge(column, Replay(self.recording, changes), [*groups]), strict=True):
            behind = inputs.steps
            for choice in choices:
                handed = self._handed_by(column, choice, inputs)
                found += [(_cost(path, choice, behind), path, choice, handed) for path in groups[inputs]]
        return sorted(found, key=lambda entry: entry[0])

    def take(self, column: Column, still_read: set[Column]) -> None:
        extended = self._extended(column)
        kept: dict[tuple[Handed, ...], _Path] = {}
        for cost, path, choice, own in extended:
            if len(kept) == _WIDTH or cost > extended[0][0] + _MARGIN:
                break
            handed = {other: x for other, x in {**path.handed, column: own}.items() if other in still_read}
            if (key := tuple(handed.values())) not in kept:
                held = path.held
                if choice.piece and choice.piece.is_a_step:
                    held = {**held, choice.piece.step: choice.is_mended or held.get(choice.piece.step, False)}
                kept[key] = _Path(cost, handed, held, (*path.choices, choice))
        self.paths = list(kept.values())


def replay_for(column: Column, choices: Mapping[Column, Choice], flow: Flow, recording: Recording) -> Replay:
    """A variable's statements, on what these choices hand to them."""
    return Replay(recording, {other: choices[other].values for other in flow.reads[column]})


def cheapest(flow: Flow, recording: Recording, judge: Judge) -> tuple[dict[Column, Choice], float]:
    """A choice for each variable, and what they cost together."""
    beam = _Beam(flow, recording, judge)
    for at, column in enumerate(flow.columns):
        beam.take(column, {other for later in flow.columns[at + 1 :] for other in flow.reads[later]})
    best = beam.paths[0]
    return dict(zip(flow.columns, best.choices, strict=True)), best.cost
