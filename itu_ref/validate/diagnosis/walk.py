"""Walk our steps in order, each on their values of what comes before it.

A step whose value is in one of their columns agrees. One whose value is in none was either folded into the next line,
or departs. It departs if later steps agree only once one of their columns is put in its place: the step is then
*pinned* to that column. So the walk is a climb, in which a pin is kept only if it makes more of our steps agree with
more of their values. Terms of one formula that all depart show no gain one at a time, and are pinned together.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, islice, product
from typing import Any

import numpy as np

from ..code.columns import Column
from ..steps import Step, key_of
from ..units import Other, usual_units
from ..worksheet import FAULTS, Run
from .edits import Kind
from .evidence import Evidence, Match, evenly, is_close
from .guesses import Guess, older_guesses
from .likeness import likest
from .standins import StandIns

Pins = Mapping[Step, Match]
_PROBES = 12  # rows on which all columns are tried in a step's place
_FINALISTS = 4  # of those columns, that are then tried on every row
_MAX_JOINT = 6000
_MAX_MOVES = 30


class Walk:
    """`pins` are the steps that have a column of theirs in their place, and `matches` all that equal one."""

    def __init__(self, evidence: Evidence, run: Run, pins: Pins | None = None, is_older: bool = False) -> None:
        """With `is_older`, the run is that of an older method already."""
        self.evidence, self.sheet, self.run = evidence, evidence.sheet, run
        self.pins, self._is_older = dict(pins or {}), is_older
        self._followed: set[str] = set()
        self.matches = self._matched(run, self.pins)
        self.stand_ins = StandIns(evidence, run, self.matches, self.pins)
        self._tries: dict[Step, list[tuple[int, Pins]]] = {}  # since the last pin
        self._joint: dict[Step, list[tuple[int, Pins]]] = {}
        self.probes = evenly(np.flatnonzero(evidence.failing), _PROBES)

    def slack(self, pins: Pins) -> Any:
        """Rounded columns pass their rounding on to whatever is worked out from them."""
        rounded = (match for step, match in pins.items() if step is not self.sheet.result)
        return self.evidence.slack + sum(2 * _relative_rounding(match) for match in rounded)

    def _matched(self, run: Run, pins: Pins) -> dict[Step, Match]:
        evidence, found = self.evidence, {}
        for step in (step for step in self.sheet.steps if step.equation and not step.is_branch):
            slack = self.slack({other: match for other, match in pins.items() if other in step.upstream})
            values = evidence.spread(run.computed(step))
            if step is self.sheet.result:
                own = Match(evidence.result, Other("", 1.0))
            elif step in pins:
                own = pins[step]
            else:
                if best := next((m for m in evidence.matches(step, values, slack) if self._tells(run, step, m)), None):
                    found[step] = best
                continue
            found[step] = own._replace(rows=is_close(values, own.values, own.half_unit + slack * abs(own.values)))
        kept = (step for step, match in found.items() if step in pins or not _is_outdone(match, found))
        return {step: found[step] for step in (*kept, self.sheet.result)}

    def _tells(self, run: Run, step: Step, match: Match) -> bool:
        """Not so where a step only passes an input on, as max(f, 6) mostly does."""
        inputs = (other for other in step.inputs if not other.is_branch)
        values = self.evidence.spread(run.computed(step))
        return not any(np.all(run.value(other) == values, where=match.rows) for other in inputs)

    def with_pins(self, pins: Pins) -> Run:
        return self.run.varied({step: match.values for step, match in pins.items()})

    def gain(self, pins: Pins) -> int:
        """How many more values agree downstream with these pins."""
        after, gain = self._matched(self.with_pins(pins), {**self.pins, **pins}), 0
        for step in (step for step in self.sheet.steps if not step.upstream.isdisjoint(pins)):
            change = _count(after.get(step)) - _count(self.matches.get(step))
            if change < 0 or (change and self._bears_out(pins, step, after)):
                gain += change
        return gain

    def _bears_out(self, pins: Pins, step: Step, after: Pins) -> bool:
        """Only a column that is no other step's says anything for the pins."""
        column = after[step].column
        if step in self.pins or step is self.sheet.result:
            return True
        others = (m for other, m in after.items() if other is not step and 2 * _count(m) > _count(after[step]))
        return not any(self.evidence.is_same(match.column, column) for match in (*others, *pins.values()))

    def pin(self, pins: Pins) -> None:
        self.run, self.pins = self.with_pins(pins), {**self.pins, **pins}
        self.matches, self._tries, self._joint = self._matched(self.run, self.pins), {}, {}
        self.stand_ins = StandIns(self.evidence, self.run, self.matches, self.pins)

    def agrees(self, step: Step) -> bool:
        return step in self.matches and self.matches[step].is_whole

    def region(self, step: Step, rows: Any, cut: Collection[Step] = ()) -> list[Step]:
        """A step, and those before it that nothing vouches for in these rows, in our order."""
        found = [step]
        for current in found:
            fresh = (other for other in current.inputs if other not in found and other not in cut)
            found += [other for other in fresh if not self._is_settled(other, rows)]
        return [other for other in self.sheet.steps if other in found]

    def _is_settled(self, step: Step, rows: Any) -> bool:
        if step in self.pins or step not in self.matches:
            return step in self.pins
        known = rows & np.isfinite(self.matches[step].column.values)
        return bool(2 * known.sum() >= rows.sum() and self.matches[step].rows[known].all())

    def unexplained_columns(self, column: Column, region: Sequence[Step]) -> list[Column]:
        """Those that may lie between the region's inputs and this column."""
        outside = {step: match for step, match in (self.matches | self.pins).items() if step not in region}
        known = [match.column for step, match in outside.items() if step in self.pins or _share(match) > 0.5]
        return [other for other in self.evidence.columns if other not in {column, *known, *self.evidence.inputs}]

    def climb(self) -> None:
        """Pins that much bears out come first, so that no chance agreement leads the rest astray."""
        if not self.evidence.columns or not len(self.probes):
            return
        for _ in range(_MAX_MOVES):
            if self.evidence.clock.is_late():
                return
            half = self.evidence.count // 2
            is_sure = self._pin_older() or self._sweep(half) or self._pin_jointly(half)
            if not (is_sure or self._sweep(1) or self._pin_jointly(1)):
                return

    def _sweep(self, least: int) -> bool:
        before = self.pins
        for step in self.sheet.steps[:-1]:
            if not (step.is_branch or step.meaning.axis or self.evidence.clock.is_late()):
                if step not in self._tries:
                    self._tries[step] = self._weighed([{step: match} for match in self._candidates(step)])
                self._keep_best(self._tries[step], least)
        return self.pins is not before

    def _weighed(self, tries: Sequence[Pins]) -> list[tuple[int, Pins]]:
        """Each with its gain. A small gain counts only for columns that are near their steps."""
        weighed = ((self.gain(pins), pins) for pins in tries if self.stand_ins.are_plausible(pins))
        half = self.evidence.count / 2
        return [(gain, pins) for gain, pins in weighed if gain > half or (gain > 0 and self._are_near(pins))]

    def _are_near(self, pins: Pins) -> bool:
        found = (self.stand_ins.likeness(step, match.column) for step, match in pins.items())
        return all(likeness and (likeness.nearness > 0.6 or likeness.is_likely) for likeness in found)

    def _keep_best(self, weighed: Sequence[tuple[int, Pins]], least: int = 1) -> bool:
        most = max((gain for gain, _ in weighed), default=0)
        if most < max(least, 1):
            return False
        best = [pins for gain, pins in weighed if gain == most]
        self.pin(min(best, key=lambda pins: (len(pins), -self._likeness(pins))) if len(best) > 1 else best[0])
        return True

    def _likeness(self, pins: Pins) -> float:
        found = (self.stand_ins.likeness(step, match.column) for step, match in pins.items())
        return sum(likeness.score for likeness in found if likeness)

    def is_needless(self, step: Step) -> bool:
        """Whether all that reads it agrees as it is, or does without it."""

        def needs_it(reader: Step) -> bool:
            if (
                reader in self.pins
                and step.equation
                and self.stand_ins.is_an_input(reader, column := self.pins[reader].column)
            ):
                return step in self.matches and self.evidence.is_same(self.matches[step].column, column)
            return not self.agrees(reader) if reader in self.matches else not self.is_needless(reader)

        readers = self.sheet.readers(step)
        return bool(readers) and not any(map(needs_it, readers))

    def _candidates(self, step: Step) -> list[Match]:
        if self.is_needless(step):
            return []
        evidence = self.evidence
        # A variable that mostly agrees may be this one after a clamp, or with one branch wrong.
        nearly = [m for m in evidence.matches(step, self.run.computed(step), self.slack(self.pins)) if not m.is_whole]
        nearly = [match for match in nearly if self.stand_ins.is_free(step, match.column)]
        is_known = self.agrees(step) or bool(evidence.given.get(step))
        if is_known:
            return nearly[:_FINALISTS]
        units = list(usual_units(step.meaning.unit_text)[: 2 if step.equation else 3])
        if step.equation and step.meaning.interval.low < 0:
            units.append(Other(step.meaning.unit_text, -1.0))
        columns = [column for column in evidence.columns if self.stand_ins.is_free(step, column)]
        if step.symbol in self.sheet.plan.given and step not in evidence.lacking:
            # A program is sent every argument, and may print its own in the place of one.
            columns = [column for column in columns if self.stand_ins.is_named(step, column)]
        tries = [{step: Match(column, unit)} for column in columns for unit in units]
        return [*nearly[:_FINALISTS], *(pins[step] for pins in self._promising(tries, self.probes))]

    def _promising(self, tries: Sequence[Pins], rows: Any, target: Step | None = None) -> list[Pins]:
        """The tries under which later steps, or one `target`, most often take values that they have too."""
        if not tries:
            return []
        evidence, few = self.evidence, self.run.on(rows)
        stacked: dict[Step, Any] = {}
        slack = np.tile(self.slack(self.pins)[rows], (len(tries), 1))
        for at, pins in enumerate(tries):
            for step, match in pins.items():
                stacked.setdefault(step, np.full(slack.shape, np.nan))[at] = match.values[rows]
                if np.ndim(match.column.half_unit):
                    slack[at] += 2 * evidence.spread(_relative_rounding(match))[rows]
        run, hits = few.varied(stacked), np.zeros(len(tries))
        for step in [target] if target else self.sheet.steps:
            if step.is_branch or step.upstream.isdisjoint(stacked) or np.ndim(values := run.computed(step)) < 2:
                continue
            if step in self.pins or step is self.sheet.result:
                own = self.matches[step]
                held = is_close(values, own.values[rows], evidence.spread(own.half_unit)[rows] + slack * abs(values))
            else:
                held = evidence.is_held(step, values, rows, slack)
                for pinned in stacked.values():
                    held &= values != pinned
            counts = (held & (values != few.computed(step))).sum(axis=1)
            hits += np.where(counts >= min(3, len(rows)), counts, 0)
        ranked = (tries[at] for at in np.argsort(-hits, kind="stable")[: 5 * _FINALISTS] if hits[at])
        return list(islice(filter(self.stand_ins.are_plausible, ranked), _FINALISTS))

    def shown_by(self, guess: Guess, steps: Sequence[Step]) -> Pins | None:
        """The first of these steps that, under a guess, agrees with a column more than it does now."""
        try:
            guessed = self._matched(guess.laid_on(self.run), self.pins)
        except FAULTS:
            return None
        for step in (step for step in steps if step in guessed and step not in self.pins):
            match = guessed[step]
            is_better = _count(match) > _count(self.matches.get(step)) and not match.column.is_constant
            is_better = is_better and (guess.kind is not Kind.EDITION or _share(match) > 0.6)
            rivals = (m for other, m in self.matches.items() if other is not step and m.column is match.column)
            if not match.is_whole and any(2 * _count(rival) > _count(match) for rival in rivals):
                continue
            if not is_better or self.is_needless(step) or not self.stand_ins.is_free(step, match.column):
                continue
            if self.gain({step: match}) >= 0:
                return {step: match}
        return None

    def _pin_older(self) -> bool:
        """A column that an older edition's formula gives needs no later step to vouch for it."""
        doubted = [step for step in self.sheet.steps if not self.agrees(step) and not self.is_needless(step)]
        guesses = list(older_guesses(self.run, doubted)) if not self._is_older else []
        for guess in guesses:
            if pins := self.shown_by(guess, [step for step in doubted if step is not self.sheet.result]):
                self.pin(pins)
                whole = max(
                    (other for other in guesses if other.subject == guess.subject), key=lambda g: len(g.rewrites)
                )
                if len(whole.rewrites) > 1 and whole.subject not in self._followed:
                    self._follow(whole)
                return True
        return False

    def _follow(self, text: Guess) -> None:
        """Code that has one formula of an older method likely has the rest. A walk through that method finds them."""
        self._followed.add(text.subject)
        try:
            older = Walk(self.evidence, text.laid_on(self.run), self.pins, is_older=True)
            older.climb()
        except FAULTS:
            return
        rewritten = {step for equation in text.rewrites for step in self.sheet.users(key_of(equation))}
        found = {step: match for step, match in older.matches.items() if step in rewritten and _share(match) > 0.6}
        for step, match in (found | older.pins).items():
            if step not in self.pins and step is not self.sheet.result and not self.agrees(step):
                self.pin({step: match})

    def _pin_jointly(self, least: int) -> bool:
        for step in reversed(self.sheet.steps):
            if (step in self.pins or step is self.sheet.result) and step.equation and not self.agrees(step):
                if step not in self._joint:
                    self._joint[step] = self._weighed(self._jointly_promising(step))
                if self._keep_best(self._joint[step], least):
                    return True
        return False

    def _jointly_promising(self, step: Step) -> list[Pins]:
        theirs = self.matches[step].values
        wrong = self.evidence.failing & ~self.matches[step].rows & np.isfinite(theirs)
        is_passed_on = step in self.pins and self.stand_ins.is_an_input(step, self.pins[step].column)
        if wrong.sum() < 3 or is_passed_on or self.evidence.clock.is_late():
            return []
        tries = list(islice(self._joint_tries(step, wrong), _MAX_JOINT))
        return self._promising(tries, evenly(np.flatnonzero(wrong), _PROBES), step)

    def _joint_tries(self, step: Step, rows: Any) -> Iterator[Pins]:
        region = self.region(step, rows)
        columns = self.unexplained_columns(self.matches[step].column, region)
        free = [s for s in region[:-1] if not s.is_branch and (s.equation or s in self.evidence.lacking)]
        columns += [self.matches[s].column for reader in region for s in reader.inputs if s in self.matches]
        fitting = {
            s: [column for column in dict.fromkeys(columns) if self.stand_ins.is_plausible(s, column)] for s in free
        }
        options = {s: [like.match for like in likest(self.evidence, self.run, s, fitting[s])] for s in free}
        options = {s: matches for s, matches in options.items() if matches}
        for reader in reversed(region):  # the terms of one formula
            terms = [s for s in options if s in reader.inputs]
            each = int(1500 ** (1 / len(terms))) if len(terms) > 1 else 0
            for chosen in product(*([*options[s][: min(each - 1, 12)], None] for s in terms)) if each > 1 else ():
                pins = {s: match for s, match in zip(terms, chosen, strict=True) if match}
                if len({match.column for match in pins.values()}) == len(pins) > 1:
                    yield pins
        for size, each in ((2, 3), (3, 1), (4, 1)):
            for steps in combinations(list(options)[::-1], size):
                if not any(a in b.upstream and self.sheet.readers(a) == [b] for a in steps for b in steps):
                    for chosen in product(*(options[s][:each] for s in steps)):
                        yield dict(zip(steps, chosen, strict=True))


def _relative_rounding(match: Match) -> Any:
    if not np.any(match.column.half_unit):
        return 0.0
    return np.minimum(np.nan_to_num(match.half_unit / abs(match.values), posinf=0), 0.02)


def _share(match: Match) -> float:
    """Of the rows in which the column is set, those that agree."""
    return _count(match) / int(np.isfinite(match.column.values).sum())


def _count(match: Match | None) -> int:
    return int(match.rows.sum()) if match else 0


def _is_outdone(match: Match, found: Pins) -> bool:
    """Whether its column is more plainly another step's."""
    return any(other.column is match.column and _count(other) > _count(match) for other in found.values())
