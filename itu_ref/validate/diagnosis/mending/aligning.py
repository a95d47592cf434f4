"""Align their variables with our pieces on ordinary links, under the values that they assume for what they lack.

Code that takes no station height and works from sea level is right at 0 km. Held there, all its lines agree with ours,
and its other faults stand out. Code that has a value of its own in a variable needs the argument to vary, so that the
variable can be mended to it.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...code.columns import Column
from ...steps import Step
from ...worksheet import Run
from ..evidence import EXACT, Evidence, evenly
from ..guesses import assumable_values
from ..likeness import is_named_like
from .beam import Choice, cheapest, replay_for
from .choices import Chooser
from .flow import Flow, is_a_quantity, is_passed_on
from .mends import Proposal
from .pieces import Pieces
from .replay import Recording, Replay
from .returning import meant

_ROWS, _FEWEST_ROWS = 48, 12
_ROUNDS = 3  # each with what the faults of the one before propose
_MOST_BEHIND = 12  # variables that are tried for one fault
_ROUNDING = 0.02  # the most by which a rounded constant moves a statement
_CLEARLY = 0.5  # by which another assumption must be cheaper


class Alignment(NamedTuple):
    """`run` has the `assumed` arguments held. The choices are made in the pieces' rows, of the `usable` cases."""

    flow: Flow
    run: Run
    assumed: Mapping[Step, float]
    usable: Any
    pieces: Pieces
    recording: Recording
    choices: Mapping[Column, Choice]
    cost: float

    def bears_out(self, argument: Step) -> bool:
        """Whether some variable is right that would not be at another value of an assumed argument."""
        right = {c: x.piece for c, x in self.choices.items() if x.piece and not (x.is_mended or x.piece.is_constant)}
        mended = {c for c, x in self.choices.items() if x.is_mended and x.piece and argument in x.piece.arguments}
        for column, piece in right.items():
            # What a mend hands on is right at any value, and so is all that only follows from it.
            is_handed_on = not mended.isdisjoint(self.flow.upstream[column])
            reads_it = argument in piece.step.inputs and not is_passed_on(column)
            if argument in piece.arguments and (reads_it or not is_handed_on):
                return True
        return False

    def _would_gain(self, argument: Step, value: float, evidence: Evidence) -> bool:
        """Whether a variable that is not right would be, with the argument held at this value."""
        run = self.run.varied({argument: evidence.spread(value)})
        pieces = Pieces(run, evidence.count, self.pieces.rows, evidence.lacking)
        for column, choice in self.choices.items():
            if choice.is_mended or not choice.piece:
                piece = pieces.equal_to(replay_for(column, self.choices, self.flow, self.recording).column(column))
                if piece and not piece.is_constant and argument in piece.arguments:
                    return True
        return False

    def mends(self, argument: Step) -> bool:
        """Whether a variable of theirs stands for an argument."""
        return any(x.is_mended and x.piece and x.piece.step is argument for x in self.choices.values())

    def is_worth_trying(self, argument: Step, value: float, evidence: Evidence) -> bool:
        if self.mends(argument):
            return False
        if argument not in self.assumed:  # a mend may have taken in its value, and so hide the gain
            return True
        return not self.bears_out(argument) and self._would_gain(argument, value, evidence)


def _may_be_proposed(column: Column, known: Choice, flow: Flow) -> bool:
    """Not so a step that is right. Nor a copy, unless several statements rely on what it is given."""
    if not is_a_quantity(column) or (known.piece and known.piece.is_a_step and not known.is_mended):
        return False
    return not is_passed_on(column) or (len(flow.readers[column]) > 1 and not column.is_parameter)


def _proposed(choices: Mapping[Column, Choice], flow: Flow, pieces: Pieces, recording: Recording) -> Iterator[Proposal]:
    """For each fault, the variables behind it that would put it right by being some piece, however unlike it."""
    for column, choice in choices.items():
        behind = [column] if choice.is_mended else []
        for current in behind:
            if current is column or not choices[current].piece or is_passed_on(current):
                behind += [other for other in flow.reads[current] if other not in behind]
        for other in behind[1 : _MOST_BEHIND + 1]:
            if _may_be_proposed(other, choices[other], flow):
                apart = {c: choices[c].values for c in flow.untouched(column, by=other)}
                tried = np.atleast_2d(Replay(recording, apart | {other: pieces.matrix}).column(column))
                yield from ((other, pieces.every[at]) for at in np.flatnonzero(_puts_right(tried, choice.values))[:2])


def _puts_right(tried: Any, meant: Any) -> Any:
    """For each try: in most rows, or in all but for a constant that is rounded."""
    ratios = tried / meant
    is_rounded = (np.ptp(ratios, axis=1) < EXACT) & (abs(ratios[:, 0] - 1) < _ROUNDING)
    return is_rounded | ((abs(ratios - 1) < EXACT).mean(axis=1) > 0.7)


def _aligned(evidence: Evidence, run: Run, flow: Flow, assumed: Mapping[Step, float]) -> Alignment:
    run = run.varied({step: evidence.spread(value) for step, value in assumed.items()})
    ours, result = evidence.spread(run.result), meant(evidence, run, flow.columns[-1])
    assert result
    usable = ~evidence.bypassed & np.isfinite(ours + evidence.result.values) & (ours != 0)
    is_ordinary = usable & evidence.is_ordinary
    rows = np.flatnonzero(is_ordinary if is_ordinary.sum() >= _FEWEST_ROWS else usable)
    rows = np.union1d(rows[: _ROWS // 2], evenly(rows, _ROWS // 2))  # those near the links come first, and tell most
    pieces, recording = Pieces(run, evidence.count, rows, evidence.lacking), Recording(evidence.every_column, rows)
    chooser = Chooser(evidence, run, flow, pieces, result)
    for _ in range(_ROUNDS):
        choices, cost = cheapest(flow, recording, chooser)
        if evidence.clock.is_late() or not chooser.mends.takes_in(_proposed(choices, flow, pieces, recording)):
            break
    return Alignment(flow, run, assumed, usable, pieces, recording, choices, cost)


def aligned(evidence: Evidence, run: Run, flow: Flow) -> Alignment:
    """An argument that no variable is named for is first held at its likeliest value. Other ways are tried on need."""
    values = {step: own for step in evidence.lacking if (own := assumable_values(run, step))}
    quantities = [column for column in flow.columns if is_a_quantity(column)]
    unnamed = (step for step in values if not any(is_named_like(step, column) for column in quantities))
    best = _aligned(evidence, run, flow, {step: values[step][0] for step in unnamed})
    for step, own in values.items():
        if step in best.assumed and best.mends(step):
            best = _aligned(evidence, run, flow, {other: x for other, x in best.assumed.items() if other is not step})
        for value in own:
            is_new = value != best.assumed.get(step) and not evidence.clock.is_late()
            if is_new and best.is_worth_trying(step, value, evidence):
                other = _aligned(evidence, run, flow, {**best.assumed, step: value})
                margin = -_CLEARLY if step in best.assumed else _CLEARLY
                best = other if other.bears_out(step) and other.cost < best.cost + margin else best
    return best
