"""From a function of theirs to a wiring: the arguments to plan with, and what each parameter is given."""

import contextlib
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from ...core.errors import InputError, nearest, shorten
from ...core.runtime import sampling
from ...core.runtime.plan import Plan
from ...core.runtime.procedure import Procedure
from ..cases import Held
from ..code.program import RETURN, Parameter, Program
from ..units import usual_units
from ..vectors import defaulted, step_meanings, tested_arguments
from .asking import Asker
from .choosing import choose_result
from .defaults import with_defaults_judged
from .forms import term, word_form
from .hints import CERTAIN, Option, options_for
from .notation import DEFAULT, names_in, paths_in, words_in
from .notes import notes_on
from .probes import Probes, probes_for
from .responses import Responses
from .search import Search, likeliest
from .settling import Settled, settled

_PLAIN = 4.5  # points, from which an optional parameter is taken for an optional argument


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
    for position, output in enumerate(program.outputs):  # a MATLAB output goes by its name, or by its position
        if len(program.outputs) > 1:
            result = re.sub(rf"\b{RETURN}\.{position}\b", f"{RETURN}.{output}", result)
        else:
            result = re.sub(rf"\b{RETURN}\.{output}\b", RETURN, result)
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
            hinted = self._hinted(list(procedure.inputs))  # among all, or an optional one would pass for a main one
            taken = {option.argument for option in hinted if option.score >= CERTAIN / 2}
            taken |= {name for text in self.mapped.values() for name in names_in(text)}
            others = [name for name in (*self.main, *held.names) if name not in (*taken, *self.parameters)]
            if any(p.is_required and p.name not in procedure.inputs for p in program.parameters):
                others = []  # it has names of its own, and `**rest` is not for ours
            self.parameters |= {name: Parameter(name, True) for name in others}
        required = {name for name, parameter in self.parameters.items() if parameter.is_required}
        needed = {name for name in self.main if procedure.inputs[name].meaning.default is None}
        # A function in our own names is taken to be in our units too, unless it says otherwise.
        self.is_ours = required <= procedure.inputs.keys() and needed <= self.parameters.keys()
        if self.is_ours and self.parameters.keys() & procedure.inputs.keys() == {"wavelength", "elevation"}:
            self.is_ours = False  # those two are everyone's names

    def _plan(self, names: Sequence[str]) -> Plan:
        return self.procedure.plan(dict.fromkeys([*names, *self.held.names]), self.edition, self.reading)

    def _options(self, name: str, arguments: Sequence[str], steps: Collection[str] = ()) -> list[Option]:
        if text := self.mapped.get(name):
            meanings = (self.procedure.inputs[argument].meaning for argument in arguments)
            words = [] if names_in(text) else [str(word) for word in words_in(text).values()]
            forms = (word_form(meaning, words) for meaning in meanings)
            text = next((form.text for form in forms if form), text)  # 'RHCP' says what the tilt is
            return [Option(text, next(iter(names_in(text)), ""), CERTAIN)]
        symbols = {argument: self.procedure.inputs[argument] for argument in arguments}
        return options_for(self.parameters[name], symbols, steps, self.program.words)

    def _hinted(self, arguments: Sequence[str]) -> Sequence[Option]:
        return likeliest([self._options(name, arguments) for name in self.parameters])

    def arguments(self) -> list[str]:
        """The main arguments, with the optional ones that they plainly take, less any that those stand in for."""
        offered = list(self.procedure.inputs)
        asked_for = {*self.main, *self.held.names, *(n for text in self.mapped.values() for n in names_in(text))}
        while True:
            plan = self._plan(self._arguments_among(offered))
            given = {symbol.meaning.argument: symbol for symbol in plan.given}
            # One that only qualifies another, as a reference wavelength does a seeing, means nothing by itself.
            idle = [
                name
                for name, symbol in given.items()
                if name in offered and name not in asked_for and symbol.meaning.default is not None
                and plan.program.inputs[symbol] not in plan.program.result.free
            ]  # fmt: skip
            if not idle:
                return list(given)
            offered = [name for name in offered if name not in idle]

    def _arguments_among(self, offered: Sequence[str]) -> list[str]:
        chosen = dict(zip(self.parameters, self._hinted(offered), strict=True))
        taken = {option.argument for option in chosen.values()}
        needed, wished = list(self.main), []
        for name, option in chosen.items():
            if option.argument not in offered or option.argument in needed or option.score < CERTAIN / 2:
                continue
            rivals = (o for o in self._options(name, self.main) if o.argument not in ("", *taken))
            if any(rival.score >= option.score for rival in rivals):
                continue
            if self.parameters[name].is_required or name in self.mapped:
                needed.append(option.argument)
            elif option.score >= _PLAIN:
                wished.append(option.argument)
        with contextlib.suppress(InputError):  # together, as a temperature and a humidity must be
            plan = self._plan(names := self._completed([*needed, *wished], taken))
            if wished and not (plan.unused or plan.uses_maps or any(v.meaning.axis for v in plan.given)):
                return names
        return self._completed([*needed, *(name for name in wished if self._can_be_tested(needed, name))], taken)

    def _completed(self, names: Sequence[str], taken: Collection[str]) -> list[str]:
        """With any argument that must go with these, and without a main one that they make needless."""
        names = [*names, *self._companions(names)]
        is_extended = len(names) > len(self.main)
        for name in (name for name in self.main if name not in taken and is_extended):
            with contextlib.suppress(InputError):
                plan = self._plan([other for other in names if other != name])
                if len(plan.unused) < len(self._plan(names).unused):
                    sampling.spread(plan, 1)  # it may need a map that the user lacks
                    names.remove(name)
        return names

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

    def _steps(self, plan: Plan) -> dict[str, list[str]]:
        """The intermediates that each parameter may be. An optional one may only be one that supplies an argument."""
        named, program = step_meanings(plan), plan.program
        arguments = {node: symbol.meaning.argument for symbol, node in program.inputs.items()}
        steps = {}
        for step in (step for step in program.intermediates if step.name in named):
            own = {arguments[node] for node in step.node.free if node in arguments}
            units = [other.unit for other in usual_units(step.meaning.unit_text)]
            is_the_temperature = len(own) == 1 and "degC" in units  # our argument itself, in kelvins
            if names_in(step.name) == [step.name] and not is_the_temperature:
                steps[step.name] = own
        hinted = self._hinted([symbol.meaning.argument for symbol in plan.given])
        taken = {option.argument for option in hinted if option.score > 2}
        supplying = [name for name, own in steps.items() if own and own.isdisjoint(taken)]
        return {name: list(steps) if p.is_required else supplying for name, p in self.parameters.items()}

    def wiring(self) -> Wiring:
        needed = self.arguments()
        arguments = [*needed, *self._spare(needed)]
        plan = self._plan(arguments)
        probes, steps = probes_for(plan, self.held), self._steps(plan)
        options = {name: self._options(name, arguments, steps[name]) for name in self.parameters}
        for name in options.keys() - self.mapped.keys():
            own = [option for option in options[name] if probes.known.keys() >= set(names_in(option.text))]
            options[name] = _without_guesses(name, own) if self.is_ours else own
        output = plan.record.output.meaning
        wanted = [name for name in needed if self.procedure.inputs[name].meaning.default is None]
        search = Search(self.program, options, wanted, output, probes, self.result, may_guess=not self.is_ours)
        responses = Responses(plan, self.held, search)
        rivals = choose_result(search, responses, search.best()[0])
        best, *others = search.best()
        asker = Asker(self.procedure.id, self.program.name, self.parameters)
        asker.refuse_missing_result(best, self.result)
        asker.refuse_functions(best, self.main)
        found = settled(search, responses, best, steps, list(self.mapped))
        asker.refuse_unknown(found)
        asker.refuse_rival_results(rivals)
        if found.tried.choice == best.choice:
            asker.refuse_tie(best, others)
        found = with_defaults_judged(search, responses, found, self.mapped)
        read = {name for option in found.tried.choice for name in names_in(option.text)}
        kept = [name for name in arguments if name in read or name in (*self.main, *wanted) and name in needed]
        return self._described(self._plan(kept), found, probes)

    def _described(self, plan: Plan, found: Settled, probes: Probes) -> Wiring:
        best = found.tried
        chosen = {name: o for name, o in zip(self.parameters, best.choice, strict=True) if o.text != DEFAULT}
        given = {name: option.text for name, option in chosen.items()}
        read = {name for text in given.values() for name in names_in(text)}
        for step in (step for step in plan.program.intermediates if step.name in read):
            read |= {v.meaning.argument for v, node in plan.program.inputs.items() if node in step.node.free}
        arguments = [symbol.meaning.argument for symbol in plan.given]
        lacking = [name for name in arguments if name not in read]
        wiring = Wiring(given, best.result.text, arguments, lacking, dummies=found.idle)
        wiring.notes += notes_on(plan, self.parameters, found, probes)
        return wiring


def _without_guesses(name: str, options: Sequence[Option]) -> list[Option]:
    """Of a function in our names, a parameter is the argument of its name. Any other needs a plain hint."""
    stated = [option for option in options if not option.is_guess]
    if own := [option for option in stated if option.argument == name]:
        return own
    return [option for option in stated if not option.argument or option.score >= CERTAIN / 2]


def wire(
    procedure: Procedure, program: Program, edition: int | None, reading: str, held: Held, names: Mapping[str, str]
) -> Wiring:
    """`names` are the user's own choices, which nothing overrules."""
    return _Wirer(procedure, program, edition, reading, held, names).wiring()


def is_converted(plan: Plan, text: str) -> bool:
    """Whether their code gets another number than our raw one, and so may round it otherwise."""
    meanings = plan.record.meanings
    return not words_in(text) and all(text not in (n, term(n, m, m.unit_text)) for n, m in meanings.items())
