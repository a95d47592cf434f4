"""What users call: a thin object that holds a record."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING

from ..compiler.targets.plain_sympy import equations_of
from ..errors import InputError, UnusedArgumentWarning, warn
from ..notation.symbols import Var
from ..notation.types import Expr, Given
from ..records import Document, EquationRecord, Limit, MethodRecord, Record, Topic
from ..records.algebra import exposed
from . import containers, golden, machine, ranges, slopes
from .describe import describe, signature
from .inputs import convert
from .inputs.ahead import read_ahead
from .inputs.pairing import paired
from .plan import PLANS, Plan, main_arguments, plan_for
from .registries import with_unit
from .steps import Steps, collect_steps
from .tables.frames import evaluate_frame


def _restore(identifier: str, face: str = "") -> object:
    """A pickle holds only the id, and asks the package for it as a user would."""
    procedure = import_module(__name__.partition(".")[0]).lookup(identifier)
    return getattr(procedure, face) if face else procedure


def _by_keyword(record: Record) -> TypeError:
    return TypeError(f"{record.id} takes its arguments by keyword: {', '.join(record.inputs)}.")


def _run(plan: Plan, numbers: Mapping[str, Given], policy: str) -> Given:
    result = plan.scalar(numbers)
    return ranges.evaluate(plan, plan.arrays(numbers), policy) if result is None else result


def _run_part(procedure: "Procedure", *, edition: int | None, reading: str, policy: str, **numbers: Given) -> Given:
    return _run(procedure.plan(numbers, edition, reading), numbers, policy)


class _Lazy:
    """Gives an instance a docstring or a signature that is built on first use."""

    def __init__(self, build: Callable[[Given], object], fallback: str | None = None) -> None:
        self.build, self.fallback = build, fallback

    def __get__(self, instance: object, owner: type) -> Given:
        return self.fallback if instance is None else self.build(instance)


class Face:
    """`.raw`, `.golden` or `.steps`: a function that shows its record's arguments, and pickles."""

    __doc__ = _Lazy(lambda face: f"{face.function.__doc__}\n\n{describe(face.record, face.__name__)}", __doc__)
    __signature__ = _Lazy(lambda face: signature(face.record, face.__name__))

    def __init__(self, record: Record, name: str, function: Callable[..., Given]) -> None:
        self.record, self.__name__, self.function = record, name, function

    def __call__(self, *unnamed: object, **arguments: Given) -> Given:
        if unnamed:
            raise _by_keyword(self.record)
        return self.function(**arguments)

    def __repr__(self) -> str:
        return f"<{self.record.id}.{self.__name__}>"

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (self.record.id, self.__name__)


class Procedure:
    """A record that can be evaluated. Its other attributes are the record's."""

    __signature__ = _Lazy(lambda procedure: signature(procedure.record))
    id: str
    title: str
    edition: int
    editions: tuple[int, ...]
    inputs: Mapping[str, Var]
    arguments: tuple[Var, ...]
    output: Var
    limits: tuple[Limit, ...]
    section: Topic
    recommendation: Document
    checked_edition: Callable[[int | None], int]
    citation: Callable[..., str]
    latex: str

    def __init__(self, record: Record) -> None:
        self.record = record
        self.raw = Face(record, "raw", self._raw)
        self.golden = Face(record, "golden", self._golden)
        self.steps = Face(record, "steps", self._steps)

    def __init_subclass__(cls) -> None:
        cls.__doc__ = _Lazy(lambda procedure: describe(procedure.record), cls.__doc__)  # type: ignore[assignment]

    if not TYPE_CHECKING:  # so that a checker knows only the attributes declared above

        def __getattr__(self, name: str) -> object:
            return object.__getattribute__(self if name.startswith("_") else self.record, name)

    def _prepare(
        self, arguments: Mapping[str, Given], edition: int | None, reading: str, policy: str, with_units: bool
    ) -> tuple[Plan, Mapping[str, Given]]:
        """The plan, and the arguments that count. None stands for one left out."""
        given = {name: value for name, value in arguments.items() if value is not None}
        if "longitude" in given:
            read_ahead(self.record, tuple(given))
        plan = plan_for(self.record, given, edition, reading)
        ranges.check_policy(policy)
        if plan.unused:
            warn(plan.unused, UnusedArgumentWarning)
        return plan, paired(self.record.meaning_of, given, with_units)

    def _call(
        self, arguments: Mapping[str, Given], edition: int | None, reading: str, policy: str, with_units: bool,
        units: Given = None,
    ) -> Given:  # fmt: skip
        """Convert, check, run, wrap."""
        plan, given = self._prepare(arguments, edition, reading, policy, with_units)
        if containers.involved(given):  # each part of a container comes back as plain arrays
            options = {"edition": edition, "reading": reading, "policy": policy}
            return containers.evaluate(self.record, partial(_run_part, self), given, options, with_units, units)
        numbers = convert.in_raw_units(self.record, given) if with_units else given
        result = _run(plan, numbers, policy)
        return with_unit(result, self.record.output.meaning, units) if with_units else result

    def __call__(
        self, *unnamed: object, edition: int | None = None, reading: str = "intended", out_of_range: str = "warn",
        units: Given = None, **arguments: Given,
    ) -> Given:  # fmt: skip
        if unnamed:
            raise _by_keyword(self.record)
        return self._call(arguments, edition, reading, out_of_range, with_units=True, units=units)

    def _raw(
        self, *, edition: int | None = None, reading: str = "intended", out_of_range: str = "warn", **arguments: Given
    ) -> Given:
        """Evaluate on plain numbers or arrays, in the units listed below."""
        if type(reading) is str and (edition is None or type(edition) is int):  # a short cut for calls in a loop
            plan = PLANS.get((self.record, edition, reading, *arguments))
            usual = plan and not plan.unused and ranges.check_policy(out_of_range)
            if plan and usual and (result := plan.scalar(arguments)) is not None:
                return result
        return self._call(arguments, edition, reading, out_of_range, with_units=False)

    def _golden(
        self, *, digits: int = golden.DEFAULT_DIGITS, edition: int | None = None, reading: str = "intended",
        out_of_range: str = "warn", **arguments: Given,
    ) -> Given:  # fmt: skip
        """Evaluate with mpmath to `digits` significant digits. Decimals are read exactly, in the units below."""
        plan, given = self._prepare(arguments, edition, reading, out_of_range, with_units=False)
        return golden.evaluate(plan, given, digits, out_of_range)[0]

    def _steps(
        self, *, edition: int | None = None, reading: str = "intended", out_of_range: str = "warn",
        units: Given = None, **arguments: Given,
    ) -> Steps:  # fmt: skip
        """Evaluate with units, and return every intermediate with its equation number."""
        plan, given = self._prepare(arguments, edition, reading, out_of_range, with_units=True)
        return collect_steps(plan, plan.arrays(convert.in_raw_units(self.record, given)), out_of_range, units)

    def gradient(
        self, *, edition: int | None = None, reading: str = "intended", out_of_range: str = "warn", **arguments: Given
    ) -> dict[str, Given]:
        """The result's exact derivative by each numeric argument, defaults included. All are in raw units."""
        if self.output.meaning.flag:
            raise InputError(f"{self.id} gives yes or no, which has no gradient.")
        plan, given = self._prepare(arguments, edition, reading, out_of_range, with_units=False)
        defaults = {name: meaning.default for name, meaning in self.record.meanings.items() if not meaning.choices}
        main = [name for name in self.main_arguments(edition) if defaults.get(name) and name not in given]
        # A default is left alone where something else stands in for it, as a profile's top does.
        given = {name: float(defaults[name] or 0) for name in main if self.inputs[name] not in plan.program.values} | {
            **given
        }
        return slopes.gradient(self.plan(given, edition, reading), given, out_of_range)

    def _planned(self, names: Sequence[str], edition: int | None, reading: str) -> Plan:
        return self.plan(names or self.main_arguments(edition), edition, reading)

    def symbolic(self, *names: str, edition: int | None = None, reading: str = "intended") -> list[Expr]:
        """Its steps as plain `sympy.Eq` in raw units, the result last. `names` choose the arguments.

        Symbols are named as the arguments are, and a choice is its index. A root is the unknown of an `Eq(…, 0)`.
        """
        return equations_of(self._planned(names, edition, reading).readable.program, self.id)

    def compiled(
        self, *names: str, edition: int | None = None, reading: str = "intended", parallel: bool = False
    ) -> Callable[..., Given]:
        """Machine code, which Numba code can call too: a function of raw numbers, in the order of `names`.

        Without names, the order is that of the vectors' columns. A choice is its index. Impossible input gives NaN, and
        ranges are not checked. With `parallel`, it is for Python to call on arrays, which it spreads over threads.
        """
        return machine.compiled(self._planned(names, edition, reading), parallel)

    def table(
        self, frame: Given, /, *, edition: int | None = None, reading: str = "intended", out_of_range: str = "warn",
        keep_going: bool = False, **fixed: Given,
    ) -> Given:  # fmt: skip
        """A pandas DataFrame with a `result` column added. Its headings are read as those of a file are.

        `fixed` arguments, with units, hold for every row. With `keep_going`, a bad row gets its reason in a
        `problem` column.
        """
        return evaluate_frame(
            self.record, frame, fixed, edition, reading, ranges.check_policy(out_of_range), keep_going
        )

    @cached_property
    def expr(self) -> Expr:
        """The result in terms of the main arguments. A call to another record stays folded, and shows all it reads."""
        return exposed(self.record, self.plan(self.main_arguments()).program.equations)

    def plan(self, names: Iterable[str], edition: int | None = None, reading: str = "intended") -> Plan:
        return plan_for(self.record, names, edition, reading)

    def main_arguments(self, edition: int | None = None) -> list[str]:
        return main_arguments(self.record, edition)

    def __repr__(self) -> str:
        return f"<{self.id}: {self.title}>"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex}$"

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (self.id,)


class Equation(Procedure):
    """One formula of a Recommendation, under the number that one edition gives it."""

    record: EquationRecord
    text: str
    number: str
    numbers: Mapping[int, tuple[str, ...]]
    is_numbered: bool
    check_dimensions: Callable[..., str]

    def at(self, edition: int | None) -> "Equation":
        """The same formula, or its revision, under another edition's number."""
        return equation_of(self.record.at(edition))

    @property
    def oldest(self) -> "Equation":
        return equation_of(self.record.oldest)


class Method(Procedure):
    """A procedure of a Recommendation, composed from its equations."""

    record: MethodRecord

    def __init__(self, record: MethodRecord) -> None:
        super().__init__(record)
        self.name = self.__name__ = record.name

    def used_equations(self, edition: int | None = None) -> list[Equation]:
        """Those that a call with all the main arguments evaluates, each after those it needs."""
        return [equation_of(e) for e in self.plan(self.main_arguments(edition), edition).program.equations]

    @cached_property
    def latex(self) -> str:  # type: ignore[override]
        lines = r" \\ ".join(rf"&{e.latex} && \text{{{e.id}}}" for e in self.used_equations())
        return rf"\begin{{aligned}} {lines} \end{{aligned}}"


equation_of = cache(Equation)  # one for each record, so that it can be compared by identity
