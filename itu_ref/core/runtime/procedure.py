"""What users call: a thin object that holds a record.

The methods and equations of the package follow whatever draft is laid over the calling thread. One that `under` gives
is bound to its revision for good.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from importlib import import_module
from typing import TYPE_CHECKING, Self, cast

from ..compiler.targets.plain_sympy import equations_of
from ..errors import InputError, UnusedArgumentWarning, shorten, warn
from ..notation.symbols import Var
from ..notation.types import Expr, Given
from ..records import Document, EquationRecord, Limit, MethodRecord, Record, Topic
from ..records.algebra import exposed
from ..records.revision import IN_FORCE, PUBLISHED, Revision, in_force, revision_of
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


def _restore_under(revision: Revision, identifier: str) -> "Procedure":
    """The id is looked up with the revision in force, for it may be of an equation that only a draft has."""
    with in_force(revision):
        return cast(Procedure, _restore(identifier))._bound(revision)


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

    def __init__(self, procedure: "Procedure", name: str, function: Callable[..., Given]) -> None:
        self.procedure, self.__name__, self.function = procedure, name, function

    @property
    def record(self) -> Record:
        return self.procedure.record

    def __call__(self, *unnamed: object, **arguments: Given) -> Given:
        if unnamed:
            raise _by_keyword(self.record)
        return self.function(**arguments)

    def __repr__(self) -> str:
        return f"<{self.record.id}.{self.__name__}>"

    def __reduce__(self) -> tuple[object, ...]:
        return getattr, (self.procedure, self.__name__)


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

    def __init__(self, record: Record, revision: Revision | None = None) -> None:
        self.declared = record  # as its topic's file, or a draft, declares it
        self._revision = revision
        self.raw = Face(self, "raw", self._raw)
        self.golden = Face(self, "golden", self._golden)
        self.steps = Face(self, "steps", self._steps)

    @property
    def revision(self) -> Revision:
        """The draft under which it evaluates, or the published text. Its `label` names a draft."""
        return self._revision or IN_FORCE.get()

    @property
    def record(self) -> Record:
        """Its record under that revision."""
        revision = self._revision or IN_FORCE.get()
        return self.declared if revision is PUBLISHED else revision.record(self.declared)

    def under(self, draft: Revision) -> Self:
        """This method or equation as a draft has it, with every callable. The published one stays as it is.

        `draft` comes from `itu_ref.drafts.read_draft`. A method's default edition becomes one that takes the draft.

            drafted = p618.rain_attenuation.under(read_draft("beta.toml"))
            change = drafted.raw(**link) - p618.rain_attenuation.raw(**link)
        """
        if not isinstance(draft, Revision):
            raise InputError(f"under({shorten(draft)}): it takes a draft, from itu_ref.drafts.read_draft(path).")
        if self._revision and self._revision.label not in ("", draft.label):
            raise InputError(f"{self.id} is under {self._revision.label} already: put both changes in one draft.")
        draft.check()
        return self._bound(draft)

    def _bound(self, revision: Revision) -> Self:
        return type(self)(self.declared, revision)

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
        record = self.record
        if "longitude" in given:
            read_ahead(record.published, tuple(given))
        plan = plan_for(record, given, edition, reading)
        ranges.check_policy(policy)
        if plan.unused:
            warn(plan.unused, UnusedArgumentWarning)
        return plan, paired(record.meaning_of, given, with_units)

    def _call(
        self, arguments: Mapping[str, Given], edition: int | None, reading: str, policy: str, with_units: bool,
        units: Given = None,
    ) -> Given:  # fmt: skip
        """Convert, check, run, wrap."""
        plan, given = self._prepare(arguments, edition, reading, policy, with_units)
        if containers.involved(given):  # each part of a container comes back as plain arrays
            # A lazy result keeps today's revision and edition, whenever and wherever it is computed.
            run = partial(_run_part, self._bound(self.revision))
            options = {"edition": plan.setting.edition, "reading": reading, "policy": policy}
            return containers.evaluate(plan.record, run, given, options, with_units, units)
        numbers = convert.in_raw_units(plan.record, given) if with_units else given
        result = _run(plan, numbers, policy)
        return with_unit(result, plan.record.output.meaning, units) if with_units else result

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
        """The result's exact derivative by each numeric argument, defaults included. All are in raw units.

        p838.specific_attenuation.gradient(frequency=20, rain_rate=25, elevation=30)["rain_rate"]
        """
        if self.output.meaning.flag:
            raise InputError(f"{self.id} gives yes or no, which has no gradient.")
        plan, given = self._prepare(arguments, edition, reading, out_of_range, with_units=False)
        defaults = {name: meaning.default for name, meaning in self.record.meanings.items() if not meaning.choices}
        main = [name for name in self.main_arguments(edition) if defaults.get(name) and name not in given]
        # A default is left alone where something else stands in for it, as a profile's top does.
        filled = {name: float(defaults[name] or 0) for name in main if self.inputs[name] not in plan.program.values}
        given = {**filled, **given}
        return slopes.gradient(self.plan(given, edition, reading), given, out_of_range)

    def _planned(self, names: Sequence[str], edition: int | None, reading: str) -> Plan:
        return self.plan(names or self.main_arguments(edition), edition, reading)

    def symbolic(self, *names: str, edition: int | None = None, reading: str = "intended") -> list[Expr]:
        """Its steps as plain `sympy.Eq` in raw units, the result last. `names` choose the arguments.

        Symbols are named as the arguments are, and a choice is its index. A root is the unknown of an `Eq(…, 0)`.

            *steps, result = p618.rain_attenuation.symbolic()
        """
        return equations_of(self._planned(names, edition, reading).readable.program, self.id)

    def compiled(
        self, *names: str, edition: int | None = None, reading: str = "intended", parallel: bool = False
    ) -> Callable[..., Given]:
        """Machine code, which Numba code can call too: a function of raw numbers, in the order of `names`.

        Without names, the order is that of the vectors' columns. A choice is its index. Impossible input gives NaN, and
        ranges are not checked. With `parallel`, it is for Python to call on arrays, which it spreads over threads.

            gamma = p838.specific_attenuation.compiled("frequency", "rain_rate", "elevation", "tilt")
            gamma(20, 25, 30, 45)
        """
        return machine.compiled(self._planned(names, edition, reading), parallel)

    def table(
        self, frame: Given, /, *, edition: int | None = None, reading: str = "intended", out_of_range: str = "warn",
        keep_going: bool = False, **fixed: Given,
    ) -> Given:  # fmt: skip
        """A pandas DataFrame with a `result` column added. Its headings are read as those of a file are.

        `fixed` arguments, with units, hold for every row. With `keep_going`, a bad row gets its reason in a
        `problem` column.

            p838.specific_attenuation.table(frame, frequency="20 GHz")
        """
        return evaluate_frame(
            self.record, frame, fixed, edition, reading, ranges.check_policy(out_of_range), keep_going
        )

    @property
    def expr(self) -> Expr:
        """The result in terms of the main arguments. A call to another record stays folded, and shows all it reads."""
        return _expression(self.record)

    def plan(self, names: Iterable[str], edition: int | None = None, reading: str = "intended") -> Plan:
        return plan_for(self.record, names, edition, reading)

    def main_arguments(self, edition: int | None = None) -> list[str]:
        return main_arguments(self.record, edition)

    def __repr__(self) -> str:
        draft = f", under {self.revision.label}" if self.revision.label else ""
        return f"<{self.id}: {self.title}{draft}>"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex}$"

    def __reduce__(self) -> tuple[object, ...]:
        if self._revision is None:
            return _restore, (self.id,)
        return _restore_under, (self._revision, self.id)


class Equation(Procedure):
    """One formula of a Recommendation, under the number that one edition gives it."""

    record: EquationRecord
    declared: EquationRecord
    text: str
    number: str
    numbers: Mapping[int, tuple[str, ...]]
    is_numbered: bool
    check_dimensions: Callable[..., str]

    def at(self, edition: int | None) -> "Equation":
        """The same formula, or its revision, under another edition's number."""
        return self._sibling(self.declared.at(edition))

    @property
    def oldest(self) -> "Equation":
        return self._sibling(self.declared.oldest)

    def _sibling(self, record: EquationRecord) -> "Equation":
        return Equation(record, self._revision) if self._revision else equation_of(record)


class Method(Procedure):
    """A procedure of a Recommendation, composed from its equations."""

    declared: MethodRecord

    def __init__(self, record: MethodRecord, revision: Revision | None = None) -> None:
        super().__init__(record, revision)
        self.name = self.__name__ = record.name

    @property
    def record(self) -> MethodRecord:
        if self._revision:
            return self._revision.in_its_edition(self.declared)
        revision = IN_FORCE.get()
        return self.declared if revision is PUBLISHED else revision.record(self.declared)

    def _prepare(
        self, arguments: Mapping[str, Given], edition: int | None, reading: str, policy: str, with_units: bool
    ) -> tuple[Plan, Mapping[str, Given]]:
        if self._revision and self._revision.reaches(self.declared):
            self._revision.check_edition(self.declared, self.checked_edition(edition))
        return super()._prepare(arguments, edition, reading, policy, with_units)

    def used_equations(self, edition: int | None = None) -> list[Equation]:
        """Those that a call with all the main arguments evaluates, each after those it needs."""
        return [equation_of(e) for e in self.plan(self.main_arguments(edition), edition).program.equations]

    @property
    def latex(self) -> str:  # type: ignore[override]
        lines = r" \\ ".join(rf"&{e.latex} && \text{{{e.id}}}" for e in self.used_equations())
        return rf"\begin{{aligned}} {lines} \end{{aligned}}"


@cache
def _expression(record: Record) -> Expr:
    return exposed(record, plan_for(record, main_arguments(record)).program.equations)


@cache  # one for each record, so that it can be compared by identity
def equation_of(record: EquationRecord) -> Equation:
    """What users call for a record. That of a revision's twin is bound to the revision."""
    if record.revision:
        return Equation(record.published, revision_of(record))
    return Equation(record)
