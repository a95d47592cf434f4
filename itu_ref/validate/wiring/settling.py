"""Check the best wiring part by part, so that nothing is left in it that neither a hint nor the values bear out.

The search gives every required parameter something, however little speaks for it. Here each such choice is changed,
to see whether it mattered and whether it was the better one. A parameter that matters and is still unexplained may be
one of our intermediates or constants. If it is not, the user is asked.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..code.program import Parameter
from .hints import CERTAIN, HINTED, Basis, Option
from .notation import DEFAULT, names_in, supplied, worded, words_in
from .responses import ALIKE, Responses
from .search import Search, Tried

_NEAR = 0.3  # powers of ten
_ANOTHER_NUMBER = Option("2.5")


class Settled(NamedTuple):
    tried: Tried
    idle: list[str]  # parameters that are none of ours, and make no difference to the probes
    unknown: list[str]  # those that do, and that nothing explains
    likely: list[str]  # those that are taken for an argument which only the result bears out


def _is_better(search: Search, tried: Tried, other: Tried) -> bool:
    if tried.conforms or other.conforms:
        return not other.conforms
    return tried.proof > other.proof or (tried.proof == other.proof and search.is_much_nearer(tried, other))


def _is_same(tried: Tried, other: Tried) -> bool:
    """A result that is zero throughout shows nothing, for a guard may have stopped the calculation."""
    is_live = np.nan_to_num(tried.results).any()
    return is_live and np.array_equal(other.results, tried.results, equal_nan=True) and other.proof >= tried.proof


def _is_expected(option: Option, parameter: Parameter) -> bool:
    """An angle that goes straight into a sine is in radians, and a wavelength is in metres more often than not."""
    is_used_so = option.text == f"{option.argument}[rad]" and parameter.used_as == "rad"
    return is_used_so or option.text == "wavelength[m]" or not option.is_guess


def _without_idle_guesses(search: Search, best: Tried) -> Tried:
    """Any other form must make more steps agree, or bring a result from far off to near."""
    for at, held in enumerate(best.choice):
        parameter = search.parameter(at)
        expected = [o for o in search.options[at] if o.argument == held.argument and _is_expected(o, parameter)]
        if expected and held not in expected and not best.conforms:
            other = search.tried_with(best.choice, at, *expected)
            is_the_same_unit = held.unit == other.choice[at].unit  # as for a zenith angle, which no factor can mimic
            follows_better = is_the_same_unit and search.follows_better(best, other, 4)
            if (other.runs or not best.runs) and not (follows_better or _is_better(search, best, other)):
                best = other
    return best


def _with_angles_turned(search: Search, responses: Responses, best: Tried) -> Tried:
    """An angle that only goes into a cosine is from the zenith, if the result otherwise runs against ours."""
    for at, held in enumerate(best.choice):
        if best.conforms or held.argument != "elevation" or not search.parameter(at).is_only_in_cosine:
            continue
        turned = [o for o in search.options[at] if (o.argument, o.unit) == (held.argument, held.unit) and o != held]
        if turned and not turned[0].is_exotic and responses.likeness(best.choice, best.result.text, held.argument) < 0:
            other = search.tried_with(best.choice, at, turned[0])
            if other.proof >= best.proof and responses.likeness(other.choice, other.result.text, held.argument) > 0.2:
                best = other
    return best


class _Settler:
    """`steps` has the intermediates that each parameter may stand for."""

    def __init__(self, search: Search, best: Tried, steps: Mapping[str, Sequence[str]]) -> None:
        self.search, self.best, self.steps = search, best, steps
        self.idle: list[str] = []
        self.unknown: list[str] = []
        self.likely: list[str] = []

    def _with(self, at: int, *options: Option) -> Tried:
        return self.search.tried_with(self.best.choice, at, *options)

    def _fallback(self, at: int) -> Option:
        """Its default, or else its likeliest fixed value."""
        fixed = (option for option in self.search.options[at] if option.basis or option.text == DEFAULT)
        return next(fixed, Option(DEFAULT))

    def _stand_ins(self, at: int) -> Iterator[Option]:
        taken = {option.argument for option in self.best.choice}
        yield from (Option(step, step) for step in self.steps[self.search.names[at]] if step not in taken)
        yield from (Option(number, basis=Basis.CONSTANT) for number in self.search.probes.constants)

    def _take_a_stand_in(self, at: int, other: Tried) -> bool:
        """Among so many, one will bring the result nearer by chance. So more steps must agree."""
        stand_ins = list(self._stand_ins(at))
        if self.best.conforms or not stand_ins:
            return False
        found = self._with(at, *stand_ins)
        if found.conforms or found.proof > max(self.best.proof, other.proof) + 1:
            self.best = found
        return self.best is found

    def check(self, at: int) -> None:
        """For a parameter that has a fixed value, or an argument on a weak hint."""
        name, held, fallback = self.search.names[at], self.best.choice[at], self._fallback(at)
        if held.basis is Basis.CHOICE:
            return
        other = self._with(at, _ANOTHER_NUMBER)
        if _is_same(self.best, other):
            self.best = self._with(at, fallback)
            self.idle += [name] if fallback.basis else []
            return
        if held.argument:
            if not (_is_better(self.search, self.best, other) or self._take_a_stand_in(at, other)):
                self._check_argument(at, self._with(at, fallback))
        elif constants := self._constants_near(held):
            self.best = self._with(at, *constants)
        elif not (self._take_a_stand_in(at, other) or self._may_stay_fixed(held, other)):
            self.unknown.append(name)

    def _constants_near(self, held: Option) -> list[Option]:
        """In place of a usual value, the method's own, or our choice would be reported as their departure."""
        if held.basis is not Basis.TYPICAL or not self.best.runs:
            return []
        usual = supplied(held.text, {}, 1)[0]
        near = (text for text in self.search.probes.constants if np.isclose(float(text), usual, rtol=0.01, atol=0))
        return [Option(text, basis=Basis.CONSTANT) for text in near]

    def _may_stay_fixed(self, held: Option, other: Tried) -> bool:
        """A value that we merely think neutral must bring the result near, unlike any other."""
        if held.basis is not Basis.NEUTRAL:
            return self.best.runs
        return self.best.conforms or self._is_nearer(self.best, other)

    def _is_nearer(self, tried: Tried, other: Tried) -> bool:
        own = self.search.decades(tried.results)
        return own < _NEAR and self.search.decades(other.results) > own + _NEAR / 2

    def _check_argument(self, at: int, fixed: Tried) -> None:
        """No step bears it out. Yet if it is that argument, the result suffers when its values are shuffled."""
        name, held = self.search.names[at], self.best.choice[at]
        shuffled = self._with(at, held._replace(is_shuffled=True))
        is_near = self.search.decades(self.best.results) < 1
        if is_near and self.search.follows_better(self.best, shuffled, 2):
            self.likely.append(name)
        elif fixed.choice[at].text == DEFAULT and (fixed.runs or not self.best.runs):
            self.best = fixed
        elif self._is_nearer(fixed, self.best):
            self.best = fixed
            self.check(at)
        else:
            self.unknown.append(name)

    def share_arguments(self) -> None:
        """An unknown parameter gets the argument that it plainly names, though an optional one has that too."""
        search = self.search
        optional = {o.argument for at, o in enumerate(self.best.choice) if not search.parameter(at).is_required}
        for at in [search.names.index(name) for name in self.unknown]:
            plainest = search.options[at][0]
            if plainest.score >= CERTAIN and plainest.argument in optional and self._with(at, plainest).runs:
                self.best = self._with(at, plainest)
                self.unknown.remove(search.names[at])

    def take_by_elimination(self, responses: Responses) -> None:
        """The one unknown parameter has the one argument that is left, if the result is near or responds as ours."""
        search, given = self.search, dict(zip(self.search.names, self.best.choice, strict=True))
        is_complete = {name for option in given.values() for name in names_in(option.text)} >= set(search.wanted)
        is_alone = len(self.unknown) == 1 and given[self.unknown[0]].argument in search.wanted
        if not (is_alone and is_complete):
            return
        likeness = responses.likeness(self.best.choice, self.best.result.text, given[self.unknown[0]].argument)
        if search.decades(self.best.results) < _NEAR or likeness >= ALIKE:
            self.likely.append(self.unknown.pop())

    def keep_working_words(self, at: int) -> None:
        """A word that their code refuses is not one of theirs, and nor is one that falls to another's `else`."""
        held, tested = self.best.choice[at], self.search.parameter(at).compared_with
        kept: dict[float, str | int] = {}
        seen: list[Tried] = []
        words = {value: word for value, word in words_in(held.text).items() if value is not None}
        self._with(at, *(Option(repr(word)) for word in words.values()))  # in one run
        for value, word in words.items():
            tried = self._with(at, Option(repr(word)))
            is_a_repeat = word not in tested and any(np.array_equal(tried.results, t.results) for t in seen)
            if tried.runs and not is_a_repeat:
                kept[value] = word
                seen.append(tried)
        if kept and kept != words:
            self.best = self._with(at, held._replace(text=worded(held.argument, kept)))


def settled(
    search: Search, responses: Responses, best: Tried, steps: Mapping[str, Sequence[str]], mapped: Sequence[str]
) -> Settled:
    """The parameters that the user has `mapped` are left alone."""
    best = _with_angles_turned(search, responses, _without_idle_guesses(search, best))
    settler = _Settler(search, best, steps)
    for at in (at for at, name in enumerate(search.names) if name not in mapped):
        held = settler.best.choice[at]
        if held.argument and words_in(held.text):
            settler.keep_working_words(at)
        elif held.basis or (held.argument and held.score < HINTED):
            settler.check(at)
    settler.share_arguments()
    settler.take_by_elimination(responses)
    if len(settler.likely) > 1:  # one may be making up for another
        settler.unknown += settler.likely
    return Settled(settler.best, settler.idle, settler.unknown, settler.likely)
