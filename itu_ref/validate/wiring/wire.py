"""From a function of theirs to a wiring: the arguments to plan with, and what each parameter is given."""

import contextlib
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...core.errors import InputError, nearest, shorten
from ...core.runtime import sampling
from ...core.runtime.plan import Plan
from ...core.runtime.procedure import Procedure
from ..cases import Held, ordinary_cases
from ..code.program import RETURN, Parameter, Program
from ..units import usual_units
from ..vectors import defaulted, step_meanings, tested_arguments
from ..worksheet import Run, all_parts, worksheet
from .forms import term, word_form
from .hints import ANY_NUMBER, CERTAIN, Option, options_for
from .notation import DEFAULT, Quantity, names_in, paths_in, words_in
from .search import Landmark, Probes, Search, Tried, likeliest

_PROBES = 6
_HINTED = 1.5  # points, from which a name or a comment is taken at its word
_TIE = 0.1  # points, within which two wirings cannot be told apart


@dataclass
class Wiring:
    """`given` has a formula for each parameter that is passed, and `result` one for our result."""

    given: dict[str, str]
    result: str
    arguments: list[str]  # ours, that the comparison takes
    lacking: list[str] = field(default_factory=list)  # those of them that their code does not take
    notes: list[str] = field(default_factory=list)
    dummies: list[str] = field(default_factory=list)  # required parameters that are none of ours, and seem not to count

    def as_dict(self) -> dict[str, str]:
        return {**self.given, "result": self.result}

    def worded(self) -> dict[str, tuple[float, ...]]:
        """For an argument that they take as a word, the values that they have words for."""
        texts = (text for text in self.given.values() if words_in(text) and names_in(text))
        return {names_in(text)[0]: tuple(x for x in words_in(text) if x is not None) for text in texts}


def quantities(plan: Plan, inputs: Mapping[str, Any], steps: Mapping[str, Any]) -> dict[str, Quantity]:
    """What a wiring's formulas can read."""
    meanings = step_meanings(plan) if steps else {}
    known = {name: Quantity(meanings[name], values) for name, values in steps.items()}
    return known | {name: Quantity(plan.record.inputs[name].meaning, values) for name, values in inputs.items()}


def _landmarks(plan: Plan, arrays: Mapping[Any, Any]) -> list[Landmark]:
    sheet = worksheet(plan, arrays)
    if sheet is None:
        return []
    run, found = Run(sheet, arrays), dict[bytes, Landmark]()
    with np.errstate(all="ignore"):
        for step in (step for step in sheet.steps[:-1] if np.ndim(run.value(step)) == 1):
            for other in usual_units(step.meaning.unit_text)[:2] if not step.meaning.axis else ():
                values = run.value(step) * other.factor + other.offset
                is_step = step.equation is not None and not step.is_branch
                found.setdefault(values.tobytes(), Landmark(values, 2.0 if is_step else 0.5, is_step))
        for _, _, values in all_parts(run):
            found.setdefault(values.tobytes(), Landmark(values, 0.7))
    return [landmark for landmark in found.values() if len(landmark.values) == _PROBES]


def _probes(plan: Plan, held: Held) -> Probes:
    """Ordinary cases, a little off their round values, so that no two quantities agree by chance."""
    cases = ordinary_cases(plan, held, 60)
    cases = sampling.select(plan, cases, np.arange(_PROBES) * 7 % sampling.size(plan, cases))
    spread = sampling.candidates(plan, _PROBES, seed=3)
    for meaning in (v.meaning for v in plan.given if v.meaning.argument not in held.names):
        name = meaning.argument
        if meaning.span and not (meaning.axis or meaning.whole or meaning.naming.words):
            cases[name] = 0.97 * cases[name] + 0.03 * np.minimum(
                spread[name], 5 * abs(cases[name]) + meaning.span[1] / 50
            )
        elif meaning.naming.words:  # zero is the same in every unit, and so shows nothing
            cases[name] = np.resize([float(value) for value, _ in meaning.naming.words if float(value)], _PROBES)
    arrays, named = plan.arrays(cases), step_meanings(plan)
    steps = [step for step in plan.program.intermediates if step.name in named]
    *values, reference = plan.compute([*(step.node for step in steps), plan.program.result], arrays)
    inputs = {n: [tuple(x)] * _PROBES if plan.record.inputs[n].meaning.axis else x for n, x in cases.items()}
    known = quantities(plan, inputs, {step.name: x for step, x in zip(steps, values, strict=True)})
    return Probes(known, np.broadcast_to(reference, _PROBES), _landmarks(plan, arrays))


def _mapped(program: Program, names: Mapping[str, str]) -> tuple[dict[str, str], str]:
    """The user's own choices: for parameters, and for the result."""
    given, result = {}, ""
    known = [parameter.name for parameter in program.parameters]
    for theirs, ours in names.items():
        if theirs == "result":
            result = ours
        elif names_in(ours) == ["result"] and theirs not in known:  # as for a column: loss=result[dB]
            result = ours.replace("result", theirs if paths_in(theirs) else f"{RETURN}.{theirs}", 1)
        elif theirs in known or program.takes_any:
            given[theirs] = ours
        else:
            raise InputError(f"{program.name} has no parameter {shorten(theirs)}.{nearest(theirs, known)}")
    if result and not paths_in(result):
        raise InputError(f"--map result={shorten(result)} must read what is returned, as in 'result=return.0[dB]'.")
    return given, result


class _Wirer:
    def __init__(
        self, procedure: Procedure, program: Program, edition: int | None, reading: str, held: Held,
        names: Mapping[str, str],
    ) -> None:  # fmt: skip
        self.procedure, self.program, self.edition, self.reading, self.held = procedure, program, edition, reading, held
        self.mapped, self.result = _mapped(program, names)
        self.main = tested_arguments(procedure, edition, reading)
        self.parameters = {parameter.name: parameter for parameter in program.parameters}
        self.parameters |= {name: Parameter(name, True) for name in self.mapped.keys() - self.parameters.keys()}
        if program.takes_any:  # it is given by keyword whatever it does not declare
            taken = {option.argument for option in self._hinted(self.main) if option.score >= CERTAIN / 2}
            taken |= {name for text in self.mapped.values() for name in names_in(text)}
            others = [name for name in (*self.main, *held.names) if name not in (*taken, *self.parameters)]
            if any(p.is_required and p.name not in procedure.inputs for p in program.parameters):
                others = []  # it has names of its own, and `**rest` is not for ours
            self.parameters |= {name: Parameter(name, True) for name in others}
        required = {name for name, parameter in self.parameters.items() if parameter.is_required}
        needed = {name for name in self.main if procedure.inputs[name].meaning.default is None}
        # A function in our own names is taken to be in our units too, unless it says otherwise.
        self.is_ours = required <= procedure.inputs.keys() and needed <= self.parameters.keys()

    def _plan(self, names: Sequence[str]) -> Plan:
        return self.procedure.plan(dict.fromkeys([*names, *self.held.names]), self.edition, self.reading)

    def _options(self, name: str, arguments: Sequence[str], steps: Sequence[str] = ()) -> list[Option]:
        if text := self.mapped.get(name):
            meanings = (self.procedure.inputs[argument].meaning for argument in arguments)
            forms = (word_form(meaning, list(words_in(text).values())) for meaning in meanings if not names_in(text))
            text = next((form.text for form in forms if form), text)  # 'RHCP' says what the tilt is
            return [Option(text, next(iter(names_in(text)), ""), CERTAIN)]
        symbols = {argument: self.procedure.inputs[argument] for argument in arguments}
        return options_for(self.parameters[name], symbols, steps, self.program.words)

    def _hinted(self, arguments: Sequence[str]) -> Sequence[Option]:
        return likeliest([self._options(name, arguments) for name in self.parameters])

    def arguments(self) -> list[str]:
        """The main arguments, with the optional ones that they plainly take, less any that those stand in for."""
        inputs = self.procedure.inputs
        chosen = dict(zip(self.parameters, self._hinted(list(inputs)), strict=True))
        taken = {option.argument for option in chosen.values()}
        names = list(self.main)
        for name, option in chosen.items():
            is_needed = self.parameters[name].is_required or name in self.mapped
            is_plain = option.argument in inputs and option.argument not in names and option.score >= CERTAIN / 2
            rival = max((o.score for o in self._options(name, self.main) if o.argument not in ("", *taken)), default=0)
            if (
                is_plain
                and rival < option.score
                and (is_needed or (name == option.argument and self._can_be_tested(names, name)))
            ):
                names.append(option.argument)
        names += self._companions(names)
        for name in (name for name in self.main if name not in taken and len(names) > len(self.main)):
            with contextlib.suppress(InputError):
                plan = self._plan([other for other in names if other != name])
                if len(plan.unused) < len(self._plan(names).unused):
                    sampling.spread(plan, 1)  # it may need a map that the user lacks
                    names.remove(name)
        return [symbol.meaning.argument for symbol in self._plan(names).given]

    def _companions(self, names: Sequence[str]) -> list[str]:
        """An argument that must go with theirs, as a temperature must with a humidity. Their code then lacks it."""
        for more in ([], *([name] for name in self.procedure.inputs if name not in names)):
            with contextlib.suppress(InputError):
                self._plan([*names, *more])
                return more
        return []

    def _can_be_tested(self, names: Sequence[str], name: str) -> bool:
        """Not so an optional argument that has no effect, or that would take the place of another."""
        meaning = self.procedure.inputs[name].meaning
        try:
            plan = self._plan([*names, name])
        except InputError:
            return False
        return not (meaning.axis or meaning.whole or plan.unused) and (bool(meaning.default) or not plan.uses_maps)

    def _spare(self, needed: Sequence[str]) -> list[str]:
        """Optional arguments with defaults, for which a required parameter with a vague name may stand."""
        hinted = zip(self.parameters.values(), self._hinted(needed), strict=True)
        if not any(parameter.is_required and option.score < CERTAIN / 2 for parameter, option in hinted):
            return []
        optional = (name for name in defaulted(self.procedure, self.edition) if name not in needed)
        return [name for name in optional if self._can_be_tested(needed, name)]

    def _steps(self, plan: Plan, parameter: str) -> list[str]:
        """The intermediates that a parameter may stand for. An optional one may only if that supplies an argument."""
        program, named = plan.program, step_meanings(plan)
        taken = {
            option.argument for option in self._hinted([v.meaning.argument for v in plan.given]) if option.score > 2
        }
        lacking = {node for symbol, node in program.inputs.items() if symbol.meaning.argument not in taken}
        is_required = self.parameters[parameter].is_required
        steps = (step for step in program.intermediates if step.name in named)
        return [step.name for step in steps if is_required or (step.node.free and lacking >= set(step.node.free))]

    def wiring(self) -> Wiring:
        needed = self.arguments()
        arguments = [*needed, *self._spare(needed)]
        plan = self._plan(arguments)
        probes = _probes(plan, self.held)
        options = {name: self._options(name, arguments, self._steps(plan, name)) for name in self.parameters}
        for name, own in options.items():
            own[:] = [
                option for option in own if probes.known.keys() >= set(names_in(option.text)) or name in self.mapped
            ]
            if self.is_ours and name not in self.mapped:
                own[:] = _without_guesses(name, own)
        output = plan.record.output.meaning
        wanted = [name for name in needed if self.procedure.inputs[name].meaning.default is None]
        search = Search(self.program, options, wanted, output, probes, self.result, may_guess=not self.is_ours)
        best, *others = search.best()
        settled = self._without_the_unproven(search, _without_idle_guesses(search, best))
        if settled.choice == best.choice:
            self._refuse_tie(best, others)
        read = {name for option in settled.choice for name in names_in(option.text)}
        return self._described(self._plan([name for name in arguments if name in needed or name in read]), settled)

    def _without_the_unproven(self, search: Search, best: Tried) -> Tried:
        """A parameter whose name says little must be borne out by the values, or else make no difference."""
        unknown = []
        for at, name in enumerate(self.parameters):
            held = best.choice[at]
            if name in self.mapped or held.text == DEFAULT or held.score >= _HINTED:
                continue
            other = search.tried_with(best.choice, at, Option("2.5"))
            is_same = np.allclose(other.results, best.results, 0, 0, equal_nan=True) and np.isfinite(best.results).any()
            if is_same and other.proof >= best.proof:
                best = search.tried_with(
                    best.choice, at, Option(ANY_NUMBER if self.parameters[name].is_required else DEFAULT)
                )
            elif not (best.conforms or other.proof < best.proof or search.is_much_nearer(best, other)):
                if self.parameters[name].is_required:
                    unknown.append(name)
                else:
                    best = search.tried_with(best.choice, at, Option(DEFAULT))
        if unknown:
            given = {name: option.text for name, option in zip(self.parameters, best.choice, strict=True)}
            given |= {name: "?" for name in unknown if given[name] == ANY_NUMBER}
            raise InputError(
                f"Neither its name nor its values show what {self.program.name} takes as {', '.join(unknown)}. Give "
                f"each a number, a word in quotes or an argument of {self.procedure.id}. Our best guess is below: "
                f"check it, and add it to the command.\n  {_as_options(given)}"
            )
        return best

    def _refuse_tie(self, best: Tried, others: Sequence[Tried]) -> None:
        if best.conforms or np.isnan(best.results).all():
            return
        for other in (other for other in others if best.score - other.score < _TIE):
            is_rewired = [o.argument for o in other.choice] != [o.argument for o in best.choice]
            if is_rewired and not np.allclose(other.results, best.results, 1e-9, 0, equal_nan=True):
                ways = (dict(zip(self.parameters, (o.text for o in t.choice), strict=True)) for t in (best, other))
                listed = "\n  ".join(map(_as_options, ways))
                raise InputError(
                    f"Two wirings fit {self.program.name} equally well. Add the right one to the command:\n  {listed}"
                )

    def _described(self, plan: Plan, best: Tried) -> Wiring:
        chosen = {name: o for name, o in zip(self.parameters, best.choice, strict=True) if o.text != DEFAULT}
        given = {name: option.text for name, option in chosen.items()}
        read = {name for text in given.values() for name in names_in(text)}
        for step in (step for step in plan.program.intermediates if step.name in read):
            read |= {v.meaning.argument for v, node in plan.program.inputs.items() if node in step.node.free}
        arguments = [symbol.meaning.argument for symbol in plan.given]
        wiring = Wiring(given, best.result.text, arguments, [name for name in arguments if name not in read])
        guessed = [f"{name} is {o.text}" for name, o in (*chosen.items(), ("the result", best.result)) if o.is_guess]
        if guessed and np.isfinite(best.results).any():
            wiring.notes.append(
                f"The code does not say so, but its values show that {', and that '.join(guessed)}. If you meant "
                "otherwise, that is a slip which this wiring hides: say what you meant with --map."
            )
        wiring.dummies = [name for name, o in chosen.items() if o.text == ANY_NUMBER and name not in self.mapped]
        return wiring


def _without_idle_guesses(search: Search, best: Tried) -> Tried:
    """A unit that nothing states must make more steps agree, or bring a result from far off to near."""
    for at, held in enumerate(best.choice):
        stated = next((o for o in search.options[at] if o.argument == held.argument and not o.is_guess), None)
        if held.is_guess and stated and not best.conforms:
            other = search.tried_with(best.choice, at, stated)
            if other.proof >= best.proof and not search.is_much_nearer(best, other):
                best = other
    return best


def _without_guesses(name: str, options: Sequence[Option]) -> list[Option]:
    """Of a function in our names, a parameter is the argument of its name. Any other needs a plain hint."""
    stated = [option for option in options if not option.is_guess]
    if own := [option for option in stated if option.argument == name]:
        return own
    return [option for option in stated if not option.argument or option.score >= CERTAIN / 2]


def _as_options(given: Mapping[str, str]) -> str:
    return " ".join(f"--map {shlex.quote(f'{name}={text}')}" for name, text in given.items() if text != DEFAULT)


def wire(
    procedure: Procedure, program: Program, edition: int | None, reading: str, held: Held, names: Mapping[str, str]
) -> Wiring:
    """`names` are the user's own choices, which nothing overrules."""
    return _Wirer(procedure, program, edition, reading, held, names).wiring()


def is_converted(plan: Plan, text: str) -> bool:
    """Whether their code gets another number than our raw one, and so may round it otherwise."""
    meanings = plan.record.meanings
    return not words_in(text) and all(text not in (n, term(n, m, m.unit_text)) for n, m in meanings.items())
