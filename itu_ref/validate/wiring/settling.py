"""Check the best wiring part by part, so that nothing is left in it that neither a hint nor the values bear out.

The search gives every required parameter something, however little speaks for it. Here each such choice is changed,
to see whether it mattered and whether it was the better one. A parameter that matters and is still unexplained may be
one of our intermediates or constants. If it is not, the user is asked.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .hints import HINTED, Basis, Option
from .notation import DEFAULT, names_in, worded, words_in
from .search import Search, Tried

_NEAR = 0.3  # powers of ten
_ANOTHER_NUMBER = Option("2.5")


class Settled(NamedTuple):
    tried: Tried
    idle: list[str]  # parameters that are none of ours, and make no difference to the probes
    unknown: list[str]  # those that do, and that nothing explains
    by_elimination: list[str]  # those that are taken for an argument only because no other is left


def _is_better(search: Search, tried: Tried, other: Tried) -> bool:
    if tried.conforms or other.conforms:
        return not other.conforms
    return tried.proof > other.proof or search.is_much_nearer(tried, other)


def _is_same(tried: Tried, other: Tried) -> bool:
    return tried.runs and np.allclose(other.results, tried.results, 0, 0, equal_nan=True) and other.proof >= tried.proof


def _without_idle_guesses(search: Search, best: Tried) -> Tried:
    """A unit that nothing states must make more steps agree, or bring a result from far off to near."""
    for at, held in enumerate(best.choice):
        stated = next((o for o in search.options[at] if o.argument == held.argument and not o.is_guess), None)
        if held.is_guess and stated and not best.conforms:
            other = search.tried_with(best.choice, at, stated)
            is_needed = best.runs and not other.runs
            is_as_usual = (held.unit, stated.unit) == ("m", "um")  # code has a wavelength in metres more often than not
            if not (is_needed or is_as_usual or _is_better(search, best, other)):
                best = other
    return best


class _Settler:
    """`steps` has the intermediates that each parameter may stand for."""

    def __init__(self, search: Search, best: Tried, steps: Mapping[str, Sequence[str]]) -> None:
        self.search, self.best, self.steps = search, best, steps
        self.idle: list[str] = []
        self.unknown: list[str] = []

    def _with(self, at: int, *options: Option) -> Tried:
        return self.search.tried_with(self.best.choice, at, *options)

    def _fallback(self, at: int) -> Option:
        """Its default, or else its likeliest fixed value."""
        return next(option for option in self.search.options[at] if option.basis or option.text == DEFAULT)

    def _stand_ins(self, at: int) -> Iterator[Option]:
        taken = {option.argument for option in self.best.choice}
        yield from (Option(step, step) for step in self.steps[self.search.names[at]] if step not in taken)
        yield from (Option(number, basis=Basis.CONSTANT) for number in self.search.probes.constants)

    def _take_a_stand_in(self, at: int) -> bool:
        """Among so many, one will bring the result nearer by chance. So more steps must agree."""
        stand_ins = list(self._stand_ins(at))
        if self.best.conforms or not stand_ins:
            return False
        found = self._with(at, *stand_ins)
        if found.conforms or found.proof > self.best.proof + 1:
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
        is_borne_out = _is_better(self.search, self.best, other)
        if (held.argument and is_borne_out) or self._take_a_stand_in(at):
            return
        if is_borne_out or (self.best.runs and held.basis in (Basis.TYPICAL, Basis.EXAMPLE)):
            return
        fixed = self._with(at, fallback)
        can_be_left = fallback.text == DEFAULT and (fixed.runs or not self.best.runs)
        is_none_of_ours = held.argument and _is_better(self.search, fixed, other)
        if can_be_left or is_none_of_ours:
            self.best = fixed
        else:
            self.unknown.append(name)

    def by_elimination(self) -> list[str]:
        """The one unknown parameter, if it has the one argument that is left and the result is then near."""
        search, given = self.search, dict(zip(self.search.names, self.best.choice, strict=True))
        is_complete = {name for option in given.values() for name in names_in(option.text)} >= set(search.wanted)
        is_alone = len(self.unknown) == 1 and given[self.unknown[0]].argument in search.wanted
        return [self.unknown.pop()] if is_alone and is_complete and search.decades(self.best.results) < _NEAR else []

    def keep_working_words(self, at: int) -> None:
        """A word that their code refuses is not one of theirs, and nor is one that falls to another's `else`."""
        held, name = self.best.choice[at], self.search.names[at]
        tested = [word for p in self.search.program.parameters if p.name == name for word in p.compared_with]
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


def settled(search: Search, best: Tried, steps: Mapping[str, Sequence[str]], mapped: Sequence[str]) -> Settled:
    """The parameters that the user has `mapped` are left alone."""
    settler = _Settler(search, _without_idle_guesses(search, best), steps)
    for at in (at for at, name in enumerate(search.names) if name not in mapped):
        held = settler.best.choice[at]
        if held.argument and words_in(held.text):
            settler.keep_working_words(at)
        elif held.basis or (held.argument and held.score < HINTED):
            settler.check(at)
    by_elimination = settler.by_elimination()
    return Settled(settler.best, settler.idle, settler.unknown, by_elimination)
