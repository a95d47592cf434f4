"""Choose among wirings by calling their function.

Names only say where to start. The proof is what the function then computes: under the right wiring, its variables
take the values of our steps and of their parts, however wrong its result is. So a few probe cases are run under each
wiring near the best one so far, until none is better.
"""

import contextlib
import copy
import re
import time
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, permutations
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.notation.symbols import Meaning
from ...core.runtime.inputs.convert import from_quantity
from ..code.program import RETURN, Assigned, Parameter, Program, Trace
from .forms import SI_UNITS, result_forms
from .hints import CERTAIN, Option
from .items import ResultNames, name_of
from .notation import DEFAULT, Quantity, names_in, paths_in, result_from, supplied, words_in
from .probes import Probes
from .words import mentions, units_in, words_of

SECONDS = 30.0
CONFORMS = 100.0  # the score of a result that is the reference's
_LACKING = 1.5  # the cost of an argument that no parameter takes
_FAR_WORSE = 2.5  # in a result's score: most of a power of ten
_MAX_PERMUTATIONS = 120
Choice = tuple[Option, ...]  # one for each parameter


class Tried(NamedTuple):
    choice: Choice
    result: Option
    score: float
    results: Any
    proof: float  # what the values that it computed count
    computed: Sequence[Any]  # those values, for each probe
    traces: Sequence[Trace]

    @property
    def runs(self) -> bool:
        return bool(np.isfinite(self.results).any())

    def computes(self, values: Any) -> bool:
        return bool(_is_among(values[None], self.computed)[0])

    @property
    def conforms(self) -> bool:
        return self.result.score > CONFORMS / 2


def calls_for(given: Mapping[str, str], known: Mapping[str, Quantity], count: int) -> list[dict[str, Any]]:
    columns = {name: supplied(text, known, count) for name, text in given.items() if text != DEFAULT}
    return [{name: values[row] for name, values in columns.items()} for row in range(count)]


def _in_raw_unit(trace: Trace, output: Meaning) -> None:
    for path, quantity in trace.units.items():
        with contextlib.suppress(InputError, ValueError):
            trace.returned[path] = float(np.asarray(from_quantity(output, quantity)).item())


def returned_by(traces: Sequence[Trace], output: Meaning) -> dict[str, Any]:
    """Each number in the returned value, by its path, with NaN where a call did not give it."""
    for trace in traces:
        _in_raw_unit(trace, output)
    paths = dict.fromkeys(path for trace in traces for path, x in trace.returned.items() if isinstance(x, float))
    found = {path: [trace.returned.get(path) for trace in traces] for path in paths}
    return {path: np.array([x if isinstance(x, float) else np.nan for x in row]) for path, row in found.items()}


def _computed(traces: Sequence[Trace], calls: Sequence[Mapping[str, Any]]) -> list[Any]:
    """For each call, the numbers that it worked out, beyond those that it was given."""
    found = []
    for trace, call in zip(traces, calls, strict=True):
        values = (x for event in trace.events if isinstance(event, Assigned) for x in event.leaves.values())
        given = {x for x in call.values() if isinstance(x, float)}
        found.append(np.array(list({x for x in values if isinstance(x, float)} - given)))
    return found


def _is_among(values: Any, computed: Sequence[Any]) -> Any:
    """For each row of values, whether most of the calls computed theirs."""
    seen = [
        (abs(values[:, [at]] - numbers) <= 1e-9 * abs(values[:, [at]])).any(axis=1)
        for at, numbers in enumerate(computed)
    ]
    return np.mean(np.array(seen).T & (values != 0), axis=1) >= 0.5


class Search:
    """`options` has each parameter's, the likeliest first. `result` is a formula, or empty if it is to be found."""

    def __init__(
        self, program: Program, options: Mapping[str, Sequence[Option]], wanted: Sequence[str], output: Meaning,
        probes: Probes, result: str, may_guess: bool,
    ) -> None:  # fmt: skip
        self.program, self.names, self.options = program, list(options), list(options.values())
        self.wanted, self.output, self.probes, self.result = wanted, output, probes, result
        self.may_guess = may_guess  # at a form of the result that nothing states
        self.count = len(probes.reference)
        self.tried: dict[Choice, Tried] = {}
        self.result_names = ResultNames(output)
        self.stated_units = units_in(words_of(program.name)[1:] + _said_of_the_result(program.about_result))
        self.about = words_of(program.name) + _said_of_the_result(program.about_result)
        self.deadline = time.monotonic() + SECONDS
        self.seconds_a_run = 0.0  # of the first that gave results
        self.item: str | None = None  # the path of the result, once it is chosen

    def parameter(self, at: int) -> Parameter:
        name = self.names[at]
        return next((own for own in self.program.parameters if own.name == name), Parameter(name, True))

    def best(self) -> list[Tried]:
        """The wirings tried, the best first."""
        self.climbed(likeliest(self.options))
        return sorted(self.tried.values(), key=lambda tried: -tried.score)

    def climbed(self, current: Choice) -> Tried:
        """From one wiring to a better one near it, until there is none."""
        self.try_out([current])
        while not self.tried[current].conforms and time.monotonic() < self.deadline:
            for near in (self._other_forms, self._other_arguments, self._other_orders):
                if near == self._other_orders and not any(tried.runs or tried.proof for tried in self.tried.values()):
                    continue  # it cannot be run at all
                choices = list(dict.fromkeys([current, *near(current)]))
                self.try_out(choices)
                leader = max((self.tried[c] for c in choices if c in self.tried), key=lambda tried: tried.score)
                if leader.choice != current:
                    break
            else:
                break
            current = leader.choice
        return self.tried[current]

    def _other_forms(self, choice: Choice) -> Iterator[Choice]:
        for at, held in enumerate(choice):
            for option in self.options[at]:
                if option.argument == held.argument:
                    yield (*choice[:at], option, *choice[at + 1 :])
        # Two wrong units leave the result equally far off when one is mended, and code that has one SI unit has more.
        yield tuple(
            next((o for o in own if o.argument == held.argument and o.unit in SI_UNITS and not o.is_exotic), held)
            for held, own in zip(choice, self.options, strict=True)
        )

    def _other_arguments(self, choice: Choice) -> Iterator[Choice]:
        """A parameter takes another argument. Whichever had that one takes this one's, or its next best."""
        reach = 4 if self.tried[choice].runs else CERTAIN
        for at, held in enumerate(choice):
            for option in self.options[at]:
                if option.argument == held.argument or option.score < held.score - reach:
                    continue
                moved = [*choice[:at], option, *choice[at + 1 :]]
                for other in (i for i, o in enumerate(choice) if i != at and o.argument == option.argument != ""):
                    taken = {o.argument for o in moved} - {""}
                    moved[other] = next((o for o in self.options[other] if o.argument not in taken), choice[other])
                if _is_sound(moved):
                    yield tuple(moved)

    def _other_orders(self, choice: Choice) -> Iterator[Choice]:
        """Where names say nothing, a step shows only once all its inputs are right, so several must move at once."""
        vague = [at for at, option in enumerate(choice) if option.argument and option.score < CERTAIN / 3]
        orders = permutations([choice[at].argument for at in vague]) if len(vague) > 2 else ()
        for order in islice(orders, _MAX_PERMUTATIONS):
            moved = list(choice)
            for at, argument in zip(vague, order, strict=True):
                moved[at] = next((o for o in self.options[at] if o.argument == argument), choice[at])
            if _is_sound(moved):
                yield tuple(moved)

    def tried_with(self, choice: Choice, at: int, *options: Option) -> Tried:
        """The best with one parameter given one of these, however late it is."""
        changed = [(*choice[:at], option, *choice[at + 1 :]) for option in options]
        deadline, self.deadline = self.deadline, float("inf")
        self.try_out(changed)
        self.deadline = deadline
        return max((self.tried[choice] for choice in changed), key=lambda tried: tried.score)

    def keep_to(self, path: str) -> None:
        """From now on, only this item of what they return can be the result."""
        self.item = path
        for choice, tried in list(self.tried.items()):
            if paths_in(tried.result.text) != [path]:
                calls = self._calls(choice, self.probes.known, self.count)
                self.tried[choice] = self._judged(choice, tried.traces, calls)

    def try_out(self, choices: Sequence[Choice]) -> None:
        fresh = [choice for choice in choices if choice not in self.tried]
        for start in range(0, len(fresh), self.program.batch):
            if self.tried and time.monotonic() > self.deadline:
                return
            batch = fresh[start : start + self.program.batch]
            for choice, traces, calls in self.runs(batch, self.probes.known, self.count, traced=True):
                self.tried[choice] = self._judged(choice, traces, calls)

    def runs(
        self, choices: Sequence[Choice], known: Mapping[str, Quantity], count: int, traced: bool
    ) -> Iterator[tuple[Choice, list[Trace], list[dict[str, Any]]]]:
        """Each wiring with its traces and its calls, on `count` cases."""
        for start in range(0, len(choices), self.program.batch):
            batch = choices[start : start + self.program.batch]
            calls = [call for choice in batch for call in self._calls(choice, known, count)]
            traces = self._run(calls, traced)
            for at, choice in enumerate(batch):
                own = slice(at * count, (at + 1) * count)
                yield choice, traces[own], calls[own]

    def _run(self, calls: Sequence[Mapping[str, Any]], traced: bool) -> list[Trace]:
        """A wrong wiring can make sound code loop for ever, as when its count of layers is given a frequency.

        A program gives up after a few hangs. So once it is known to work, trials run on a copy, with less patience.
        """
        if not self.seconds_a_run:
            started = time.monotonic()
            traces = self.program.run(calls, traced)
            if any(trace.returned for trace in traces):
                self.seconds_a_run = time.monotonic() - started
            return traces
        program = copy.copy(self.program)
        program.timeout = min(program.timeout, 1 + 10 * self.seconds_a_run * program.batch)
        if program.batch > 1:
            return program.run(calls, traced)
        traces = []
        for call in calls:
            has_hung = traces and traces[-1].hung
            traces += traces[-1:] if has_hung else program.run([call], traced)
        return traces

    def _calls(self, choice: Choice, known: Mapping[str, Quantity], count: int) -> list[dict[str, Any]]:
        given = {name: option.text for name, option in zip(self.names, choice, strict=True)}
        for name, text in given.items():
            words = words_in(text)
            if words and None not in words:  # a probe's tilt may be one that they have no word for
                values = known[names_in(text)[0]].values
                if not set(values.tolist()) <= words.keys():
                    given[name] = repr(words.get(values.max(), next(iter(words.values()))))
        calls = calls_for(given, known, count)
        for name in (name for name, option in zip(self.names, choice, strict=True) if option.is_shuffled):
            values = [call[name] for call in calls]
            for call, value in zip(calls, values[::-1], strict=True):
                call[name] = value
        return calls

    def _judged(self, choice: Choice, traces: Sequence[Trace], calls: Sequence[Mapping[str, Any]]) -> Tried:
        computed, landmarks = _computed(traces, calls), self.probes.landmarks
        score = sum(option.score for option in choice)
        score -= _LACKING * len(set(self.wanted) - {name for option in choice for name in names_in(option.text)})
        proof = 0.0
        if landmarks:
            seen = _is_among(np.array([landmark.values for landmark in landmarks]), computed)
            proof = sum(landmark.weight for landmark, is_seen in zip(landmarks, seen, strict=True) if is_seen)
        result, results = max(self.results_of(traces, computed), key=lambda pair: pair[0].score)
        exotic = [self.probes.known[option.argument].values for option in choice if option.is_exotic]
        is_converted = all(_is_among(values[None], computed)[0] for values in exotic)
        margin = 0.0 if is_converted else 1.0  # one part of a formula may agree by chance
        if exotic and result.score < CONFORMS / 2 and not self._outdoes_the_plain(proof - margin, result):
            score -= CONFORMS / 2  # a nearer result alone does not show an availability or a freezing level
        return Tried(choice, result, score + proof + result.score, results, proof, computed, traces)

    def _outdoes_the_plain(self, proof: float, result: Option) -> bool:
        """More steps must agree. So they may if it only leads down a longer branch, but the result then suffers."""
        plain = [tried for tried in self.tried.values() if not any(option.is_exotic for option in tried.choice)]
        best = max(plain, key=lambda tried: (tried.proof, tried.score), default=None)
        return proof > (best.proof if best else 0) and (not best or result.score > best.result.score - _FAR_WORSE)

    def results_of(self, traces: Sequence[Trace], computed: Sequence[Any]) -> Iterator[tuple[Option, Any]]:
        """Each item that may be the result, in each form, with the results that it then gives."""
        known, returned = self.probes.known, returned_by(traces, self.output)
        if ".result" in returned and not self.result:
            returned = {".result": returned[".result"]}
        if self.result or not returned or self.item not in (None, *returned):
            text = self.result or RETURN + (self.item or "")
            results = np.broadcast_to(result_from(text, self.output, returned, known), self.count)
            yield Option(text, "", self.nearness(results)), results
            return
        for position, path in enumerate(returned):
            if self.item not in (None, path):
                continue
            name = name_of(path, traces) if len(returned) > 1 else path
            about = words_of(name) + self.about
            stated = units_in(words_of(name)) | self.stated_units
            forms = list(result_forms(RETURN + path, self.output, known))
            units = [form.unit for form in forms if not form.words or mentions(words_of(name), form.words)]
            by_name = self.result_names.merit(name, units)
            for form in forms[:1] if path in traces[0].units else forms:
                results = result_from(form.text, self.output, returned, known)
                is_named = bool(mentions(about, form.words)) if form.words else form.unit in stated
                is_guess = form is not forms[0] and not is_named
                if form.words and not self.may_guess and self.decades(results) > 0.05:
                    continue
                is_converted = form is not forms[0] and _is_among(results[None], computed)[0]
                if is_guess and not (self.may_guess and (is_converted or self._is_near(results, bool(form.words)))):
                    continue
                score = self.nearness(results) + by_name - 0.3 * min(position, 2)
                if is_named:
                    score += 1.0
                elif is_guess:
                    score -= 2.5 if form.words else 1.2
                if is_converted:
                    score += 2.0  # they had it in our form before they converted it
                if len(returned) > 1:
                    score -= 6.0 * self._earliness(results) + 4.0 * _yet_to_come(traces[0], returned[path][0])
                if _runs_against(results, self.probes.reference):  # as a transmittance does against a loss
                    score -= 2.0
                yield Option(form.text, "", score, is_guess and not is_converted), results

    def _earliness(self, results: Any) -> float:
        """If it is one of our steps, how far that is from the result: 1 for the first."""
        steps = [landmark.values for landmark in self.probes.landmarks if landmark.is_step]
        same = [at for at, values in enumerate(steps) if np.allclose(results, values, 1e-4, 0)]
        return 1 - same[-1] / len(steps) if same else 0.0

    def _is_near(self, results: Any, is_exotic: bool) -> bool:
        """Whether a form of the result that nothing states brings it near enough to the reference to be believed."""
        ratios = results / self.probes.reference
        is_known = np.isfinite(ratios) & (ratios > 0)
        if is_known.mean() < 0.5 or np.ptp(results[is_known]) == 0:
            return False
        return bool(np.median(abs(np.log10(ratios[is_known]))) < (0.01 if is_exotic else 0.7))

    def _errors(self, results: Any) -> Any:
        """How far each result is from the reference, in powers of ten. A missing one counts as very far."""
        reference = self.probes.reference
        decades = np.where(results == reference, 0, abs(np.log10(results / reference)))
        decades = np.nan_to_num(decades, nan=2, posinf=3)
        levelled = np.minimum(decades, 3) + 0.9 * np.tanh(np.maximum(decades - 3, 0) / 10)  # all that is far is alike
        return np.where(np.isnan(results), 4, levelled)

    def decades(self, results: Any) -> float:
        """The mean of those. Their code may refuse a few of the probes, and is then judged on the rest."""
        errors, is_given = self._errors(results), ~np.isnan(results)
        return float(errors[is_given].mean() if is_given.mean() >= 0.5 else errors.mean())

    def scatter(self, results: Any) -> float:
        """How unevenly results are off, in powers of ten. Under a wrong factor they still follow the reference."""
        errors = np.log10(results / self.probes.reference)
        errors = errors[np.isfinite(errors)]
        return min(float(errors.std()), 1.0) if len(errors) >= self.count - 2 else 1.0

    def is_much_nearer(self, tried: Tried, other: Tried) -> bool:
        """Whether one wiring brings the result near the reference, and the other leaves it far further off."""
        own = self.decades(tried.results)
        further = self.decades(other.results) - own
        return (own < 1 and further > 1.5) or (own < 0.1 and further > 0.15)

    def follows_better(self, tried: Tried, other: Tried, times: float) -> bool:
        """Whether under one wiring the result rises and falls with the reference, and under the other far less so."""
        own = self.scatter(tried.results)
        return own < 0.2 and times * own + 1e-9 < self.scatter(other.results)

    def nearness(self, results: Any) -> float:
        if np.allclose(results, self.probes.reference, 1e-7, 0):
            return CONFORMS
        return _merit(float(self._errors(results).mean())) - 3.0 * self.scatter(results)


def _yet_to_come(trace: Trace, value: float) -> float:
    """The share of their variables that are still to be worked out once a value is known. A result comes late."""
    events = (event for event in trace.events if isinstance(event, Assigned) and not event.site.is_parameter)
    values = list(dict.fromkeys(x for event in events for x in event.leaves.values() if isinstance(x, float)))
    return 1 - (values.index(value) + 1) / len(values) if value in values else 0.0


def _runs_against(results: Any, reference: Any) -> bool:
    known = np.isfinite(results + reference)
    if known.sum() < 4 or not (np.ptp(results[known]) and np.ptp(reference[known])):
        return False
    return bool(np.corrcoef(results[known], reference[known])[0, 1] < -0.9)


def _merit(decades: float) -> float:
    """Points for nearness. Within a few per cent counts extra, for chance seldom gives that."""
    return 2.0 * float(np.exp(-decades / 0.05)) - 3.0 * decades


def _said_of_the_result(prose: str) -> list[str]:
    """The first words after "returns"."""
    return words_of("".join(re.split(r"(?i)\breturns?\b", prose, maxsplit=1)[1:]))[:15]


def _is_sound(choice: Sequence[Option]) -> bool:
    arguments = [option.argument for option in choice if option.argument]
    return len(set(arguments)) == len(arguments)


def likeliest(options: Sequence[Sequence[Option]]) -> Choice:
    """By the hints alone: the surest parameter chooses first."""
    chosen: dict[int, Option] = {}
    offers = sorted(((at, option) for at, own in enumerate(options) for option in own), key=lambda pair: -pair[1].score)
    for at, option in offers:
        if at not in chosen and _is_sound([*chosen.values(), option]):
            chosen[at] = option
    return tuple(chosen.get(at, own[0]) for at, own in enumerate(options))
