"""What equations and methods share: the callables with units, `.raw`, `.golden` and `.steps`."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import boundary, golden, labelled
from .errors import InputError, nearest, shorten
from .lower import Lowered, Missing, Setting
from .plan import Plan
from .ranges import check_policy
from .records import READINGS, Limit, for_edition
from .registry import Q_
from .steps import Steps, collect_steps
from .symbols import Var

if TYPE_CHECKING:
    from .equation import Equation
    from .recommendation import Recommendation, Section


def _restore(identifier: str, face: str = "") -> Any:
    procedure = import_module(__name__.partition(".")[0]).lookup(identifier)
    return getattr(procedure, face) if face else procedure


def _by_keyword(procedure: "Procedure") -> TypeError:
    return TypeError(f"{procedure.id} takes its arguments by keyword: {', '.join(procedure.inputs)}.")


def _given(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """None stands for an argument left out."""
    return {name: value for name, value in arguments.items() if value is not None}


class _Documented:
    """Gives an instance a docstring and signature that are built on first use."""

    def __init__(self, attribute: str, fallback: Any = None) -> None:
        self.attribute, self.fallback = attribute, fallback

    def __get__(self, instance: Any, owner: type) -> Any:
        return self.fallback if instance is None else getattr(instance, self.attribute)()


class Face:
    """`.raw`, `.golden` or `.steps`: a function that shows its procedure's arguments, and pickles."""

    __doc__ = _Documented("describe", __doc__)
    __signature__ = _Documented("signature")

    def __init__(self, procedure: "Procedure", name: str, function: Callable[..., Any]) -> None:
        self.procedure, self.__name__, self.function = procedure, name, function

    def __call__(self, *unnamed: Any, **arguments: Any) -> Any:
        if unnamed:
            raise _by_keyword(self.procedure)
        return self.function(**arguments)

    def signature(self) -> inspect.Signature:
        return self.procedure.signature(self.__name__)

    def describe(self) -> str:
        return f"{self.function.__doc__}\n\n{self.procedure.describe(self.__name__)}"

    def __repr__(self) -> str:
        return f"<{self.procedure.id}.{self.__name__}>"

    def __reduce__(self) -> Any:
        return _restore, (self.procedure.id, self.__name__)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Procedure:
    """Something that can be evaluated. It is compiled on first use, for the arguments given."""

    section: "Section"
    title: str
    output: Var
    limits: tuple[Limit, ...]
    _plans: dict[Any, Plan] = field(default_factory=dict, init=False)

    if TYPE_CHECKING:

        @property
        def id(self) -> str: ...
        @property
        def edition(self) -> int: ...
        @property
        def editions(self) -> tuple[int, ...]: ...
        @property
        def equations(self) -> tuple["Equation", ...]: ...
        @property
        def arguments(self) -> tuple[Var, ...]: ...
        @property
        def latex(self) -> str: ...

    __signature__ = _Documented("signature")

    def __init_subclass__(cls) -> None:
        cls.__doc__ = _Documented("describe", cls.__doc__)  # type: ignore[assignment]

    @property
    def recommendation(self) -> "Recommendation":
        return self.section.recommendation

    @cached_property
    def inputs(self) -> Mapping[str, Var]:
        """The symbol behind each keyword argument."""
        return {symbol.meaning.argument: symbol for symbol in self.arguments}

    def citation(self, edition: int | None = None, clause: str | Mapping[int, str] = "") -> str:
        edition = self.checked_edition(edition)
        return f"{self.recommendation.name}-{edition} {for_edition(clause or self.section.clause, edition)}".strip()

    def origin_of(self, limit: Limit, edition: int | None) -> str:
        return "a limit of ours" if limit.caution else self.citation(edition, limit.clause)

    def checked_edition(self, edition: int | None) -> int:
        if edition is None:
            return self.edition
        if isinstance(edition, bool) or edition not in self.editions:
            known = " or ".join(map(str, self.editions))
            raise InputError(f"edition = {shorten(edition)}: {self.id} is in edition {known}.")
        return int(edition)

    def argument(self, name: str) -> Var:
        if name not in self.inputs:
            hint = nearest(name, self.inputs) or f" Its arguments are: {', '.join(self.inputs) or 'none'}."
            raise InputError(f"{self.id} has no argument {shorten(name)}.{hint}")
        return self.inputs[name]

    def plan(self, names: Iterable[str], edition: int | None = None, reading: str = "intended") -> Plan:
        """The compiled form for a call that gives these arguments."""
        checked = self.checked_edition(edition)
        if not isinstance(reading, str) or reading not in READINGS:
            raise InputError(f"reading = {shorten(reading)}: it must be one of {', '.join(READINGS)}.")
        key: tuple[Any, ...] = (edition, reading, *names)
        if key not in self._plans:
            self._plans[key] = Plan(self, [self.argument(name) for name in key[2:]], Setting(checked, reading))
        return self._plans[key]

    def main_arguments(self, edition: int | None = None) -> list[str]:
        """The arguments of the plainest full call: no measured data, no look-ups, no unused ones."""
        names = [name for name, v in self.inputs.items() if v not in getattr(self, "alternatives", ())]
        if not hasattr(self, "alternatives"):  # an equation inherits alternatives from what it calls, listed last
            for name in names[::-1]:
                if self.inputs[name].meaning.default is None and self._optional(name, names, edition):
                    names.remove(name)
        plan = self.plan(names, edition)
        return [v.meaning.argument for v in plan.given if v in plan.lowered.used]

    def _optional(self, name: str, among: Iterable[str], edition: int | None = None) -> bool:
        try:
            given = [self.inputs[other] for other in among if other != name]
            Lowered(self, given, Setting(self.checked_edition(edition)))
        except Missing:
            return False
        return True

    @cached_property
    def omissible(self) -> set[str]:
        """The arguments that can be left out, given the others."""
        return {name for name in self.inputs if self._optional(name, self.inputs)}

    def signature(self, face: str = "") -> inspect.Signature:
        """The real arguments. None marks one that can be left out, given others."""
        defaults: dict[str, Any] = {}
        for name, symbol in self.inputs.items():
            meaning = symbol.meaning
            if meaning.default is None:
                defaults[name] = None if name in self.omissible else inspect.Parameter.empty
            elif meaning.choices or face == "golden":
                defaults[name] = meaning.default
            else:
                bare = face == "raw" or meaning.unit_text == "1"
                defaults[name] = float(meaning.default) if bare else meaning.show(meaning.default)
        defaults |= {"digits": golden.DEFAULT_DIGITS} if face == "golden" else {}
        defaults |= {"edition": self.edition, "reading": "intended", "out_of_range": "warn"}
        kind = inspect.Parameter.KEYWORD_ONLY
        return inspect.Signature([inspect.Parameter(name, kind, default=d) for name, d in defaults.items()])

    def describe(self, face: str = "") -> str:
        """The docstring."""
        lines = [f"{self.id}{'.' if face else ''}{face}{self.signature(face)}", ""]
        lines += [f"{self.title} ({self.citation()}). {getattr(self, 'note', '')}".strip(), ""]
        for meaning in (symbol.meaning for symbol in self.arguments):
            choices = f" ({', '.join(meaning.choices)})" if meaning.choices else ""
            lines.append(f"{meaning.heading}: {meaning.description}{choices}")
        unit = "true or false" if self.output.meaning.flag else self.output.meaning.unit_text
        return "\n".join([*lines, "", f"Returns the {self.output.meaning.description} [{unit}]."])

    def __call__(
        self, *unnamed: Any, edition: int | None = None, reading: str = "intended", out_of_range: str = "warn",
        **arguments: Any,
    ) -> Any:  # fmt: skip
        if unnamed:
            raise _by_keyword(self)
        options = {"edition": edition, "reading": reading, "out_of_range": out_of_range}
        if labelled.involved(arguments):
            return labelled.evaluate(self, arguments, options, with_units=True)
        result = self._raw(**options, **self.in_raw_units(_given(arguments)))  # type: ignore[arg-type]
        return result if self.output.meaning.flag else Q_(result, self._pint_unit)

    @cached_property
    def _pint_unit(self) -> Any:
        return self.output.meaning.unit.to_pint()

    def in_raw_units(self, arguments: Mapping[str, Any]) -> dict[str, Any]:
        return {name: boundary.from_quantity(self.argument(name).meaning, value) for name, value in arguments.items()}

    def _raw(
        self, *, edition: int | None = None, reading: str = "intended", out_of_range: str = "warn", **arguments: Any
    ) -> Any:
        """Evaluate on plain numbers or arrays, in the units listed below."""
        check_policy(out_of_range)
        if type(reading) is str and (edition is None or type(edition) is int):
            plan = self._plans.get((edition, reading, *arguments))
            if plan and (result := plan.scalar(arguments)) is not None:
                return result
        if labelled.involved(arguments):
            options = {"edition": edition, "reading": reading, "out_of_range": out_of_range}
            return labelled.evaluate(self, arguments, options, with_units=False)
        given = _given(arguments)
        plan = self.plan(given, edition, reading)
        result = plan.scalar(given)  # so that a first call gives the same bits as later ones
        return plan.evaluate(plan.arrays(given), out_of_range) if result is None else result

    def _golden(
        self, *, digits: int = golden.DEFAULT_DIGITS, edition: int | None = None, reading: str = "intended",
        out_of_range: str = "warn", **arguments: Any,
    ) -> Any:  # fmt: skip
        """Evaluate with mpmath to `digits` significant digits. Decimals are read exactly, in the units below."""
        given = _given(arguments)
        return golden.evaluate(self.plan(given, edition, reading), given, digits, check_policy(out_of_range))[0]

    def _steps(
        self, *, edition: int | None = None, reading: str = "intended", out_of_range: str = "warn", **arguments: Any
    ) -> Steps:
        """Evaluate with units, and return every intermediate with its equation number."""
        given = self.in_raw_units(_given(arguments))
        plan = self.plan(given, edition, reading)
        return collect_steps(plan, plan.arrays(given), check_policy(out_of_range))

    @cached_property
    def raw(self) -> Face:
        return Face(self, "raw", self._raw)

    @cached_property
    def golden(self) -> Face:
        return Face(self, "golden", self._golden)

    @cached_property
    def steps(self) -> Face:
        return Face(self, "steps", self._steps)

    def __repr__(self) -> str:
        return f"<{self.id}: {self.title}>"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex}$"

    def __reduce__(self) -> Any:
        return _restore, (self.id,)
