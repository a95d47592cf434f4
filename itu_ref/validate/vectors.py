"""Test vectors: chosen cases with their golden results, which are worked out to more digits than a double holds."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import mpmath

from .. import catalog
from ..core.errors import InputError, PrecisionError, shorten
from ..core.notation.naming import Naming
from ..core.notation.symbols import Meaning
from ..core.runtime import golden
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.headings import result_heading
from ..files.writer import TABLE_FORMATS, Digits, atomic, write_table
from .cases import Held, choose

FORMAT = "itu-ref vectors"
FORMAT_VERSION = 1
FLOAT_DIGITS = 17
MAX_COUNT = 100_000


def resolve(method: str | Procedure) -> Procedure:
    return catalog.lookup(method) if isinstance(method, str) else method


def step_meanings(plan: Plan) -> dict[str, Meaning]:
    """The intermediates that can be columns of a table, in the order computed."""
    taken = {"result", *plan.record.inputs}
    steps = (step for step in plan.program.intermediates[:-1] if step.name not in taken)
    return {step.name: replace(step.meaning, naming=Naming(step.name)) for step in steps}


def defaulted(procedure: Procedure, edition: int | None) -> tuple[str, ...]:
    """The optional arguments that have a default, and that change the result of a call with the main ones."""
    main = procedure.main_arguments(edition)

    def counts(name: str) -> bool:
        try:
            program = procedure.plan([*main, name], edition).program
        except InputError:
            return False
        return program.inputs[procedure.inputs[name]] in program.result.free

    meanings = procedure.record.meanings
    optional = [name for name in meanings if name not in main and meanings[name].default is not None]
    return tuple(name for name in optional if not meanings[name].whole and counts(name))


def cases_for(plan: Plan, count: int | None, held: Held) -> tuple[dict[str, Any], list[str]]:
    """The cases of a plan, and their purposes. They go beyond our own cautions, to the ends of the text's range."""
    if count is not None and not (isinstance(count, int) and 1 <= count <= MAX_COUNT):
        raise InputError(f"count = {shorten(count)}: it must be a whole number from 1 to {MAX_COUNT}.")
    if any(limit.caution for limit in plan.record.limits):
        plan = Plan(plan.record, plan.given, replace(plan.setting, cautious=False))
    columns, purposes = choose(plan, count, held)
    if not purposes:
        raise InputError(f"{plan.record.id} has no valid case with these arguments.")
    return columns, purposes


def tested_arguments(procedure: Procedure, edition: int | None, reading: str) -> list[str]:
    """The main arguments; but not the month where that would need the monthly maps, which few hold."""
    names, meanings = procedure.main_arguments(edition), procedure.record.meanings
    if procedure.plan(names, edition, reading).uses_maps:
        return [name for name in names if not meanings[name].whole or meanings[name].default is None]
    return names


def planned_cases(
    procedure: Procedure, edition: int | None, reading: str, count: int | None, fixed: Mapping[str, Any] | None,
    also: tuple[str, ...] = (),
) -> tuple[Plan, dict[str, Any], list[str]]:  # fmt: skip
    """The plan for the main arguments and the `fixed` ones, with its cases and their purposes."""
    held = Held.read(procedure.record, fixed)
    names = dict.fromkeys([*tested_arguments(procedure, edition, reading), *also, *held.names])
    plan = procedure.plan(names, edition, reading)
    return plan, *cases_for(plan, count, held)


@dataclass(frozen=True)
class Vectors:
    """`columns` maps each heading, such as `frequency [GHz]`, to its values. `purposes` say why each case is there."""

    method: str
    edition: int
    reading: str
    columns: dict[str, list[Any]]
    purposes: list[str]
    draft: str = ""

    def __len__(self) -> int:
        return len(self.purposes)

    def write(
        self, path: str | os.PathLike[str] | None, format: str | None = None, *, overwrite: bool = False,
        purposes: bool = False,
    ) -> None:  # fmt: skip
        """Save them to `path`, or to standard output if that is None.

        `format` is csv, json or xlsx, by default as the name ends. A file that exists is kept, unless `overwrite` is
        set. `purposes` adds a column that says why each case is there.

            vectors("p618.diversity_gain").write("cases.xlsx", purposes=True)
        """
        target = Path(path) if path is not None else None
        kind = format or (target.suffix[1:].lower() if target else "csv")
        if kind not in TABLE_FORMATS:
            raise InputError(f"Vectors are written as {', '.join(TABLE_FORMATS)}, not as {shorten(kind)}.")
        metadata = {"format": FORMAT, "format_version": FORMAT_VERSION, "method": self.method}
        metadata |= {"edition": self.edition, "reading": self.reading, "count": len(self)}
        if self.draft:
            metadata["draft"] = self.draft
        columns = dict(self.columns)
        if purposes:
            columns["purpose"] = self.purposes
        with atomic(target, overwrite) as stream:
            write_table(stream, kind, list(columns), [list(columns.values())], metadata)


def _rounded(values: Iterable[Any], digits: int) -> list[Any]:
    """Floats, or text where a float cannot hold that many digits."""
    texts = [Digits(mpmath.nstr(mpmath.mpmathify(value), digits)) for value in values]
    if digits > FLOAT_DIGITS:
        return texts
    return [float(text) for text in texts]


def vectors(
    method: str | Procedure, *, edition: int | None = None, reading: str = "intended", count: int | None = None,
    steps: bool = False, digits: int = FLOAT_DIGITS, fixed: Mapping[str, Any] | None = None,
    progress: Callable[[int, int], None] | None = None, all_arguments: bool = False,
) -> Vectors:  # fmt: skip
    """Test cases for a method or an equation, with golden results, and with `steps` their intermediates.

    `count` is the size of the spread, to which boundaries and ends are added. `fixed` keeps some arguments,
    given with units, to one value, to a list or within a span such as "10..30 GHz". Results of more than 17
    `digits` are text. `all_arguments` also varies the optional ones that have a default. `edition` and `reading`
    choose the text, and `progress` is called with the number of cases done and their total.

        cases = vectors("p618.rain_attenuation", fixed={"frequency": "10..30 GHz", "tilt": ["0 deg", "90 deg"]})
        cases.columns["result [dB]"]
    """
    procedure, digits = resolve(method), golden.check_digits(digits)
    also = defaulted(procedure, edition) if all_arguments else ()
    plan, inputs, purposes = planned_cases(procedure, edition, reading, count, fixed, also)
    rows = {}  # for each case that is kept, its result and then its intermediates
    for row in range(len(purposes)):
        if progress:
            progress(row, len(purposes))
        case = {name: values[row] for name, values in inputs.items()}
        with suppress(PrecisionError):  # a result that cancels to nothing has no digits to confirm
            rows[row] = golden.evaluate(plan, case, digits + 2, "ignore", steps)
    if not rows:
        raise PrecisionError(f"{procedure.id}: could not confirm {digits} digits in any case.")

    columns = {}
    for name, values in inputs.items():
        listed = values if isinstance(values, list) else values.tolist()
        columns[procedure.inputs[name].meaning.heading] = [listed[row] for row in rows]
    results, *intermediates = zip(*rows.values(), strict=True)
    if steps:
        wanted = step_meanings(plan)
        for step, values in zip(plan.exact.program.intermediates, intermediates, strict=True):
            if step.name in wanted:
                columns[f"{step.name} [{step.meaning.unit_text}]"] = _rounded(values, digits)
    columns[result_heading(procedure.output.meaning)] = _rounded(results, digits)
    draft = procedure.revision.label
    return Vectors(procedure.id, plan.setting.edition, reading, columns, [purposes[row] for row in rows], draft)
