"""Test vectors: chosen cases with golden results."""

import os
from collections.abc import Callable, Mapping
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
from ..core.runtime.inputs.convert import in_raw_units
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.headings import result_heading
from ..files.writer import TABLE_FORMATS, Digits, atomic, write_table
from .cases import choose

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
    return tuple(
        name
        for name in meanings
        if name not in main and meanings[name].default is not None and not meanings[name].whole and counts(name)
    )


def planned_cases(
    procedure: Procedure, edition: int | None, reading: str, count: int | None, fixed: Mapping[str, Any] | None,
    without: tuple[str, ...] = (), also: tuple[str, ...] = (),
) -> tuple[Plan, dict[str, Any], list[str]]:  # fmt: skip
    """The plan for the main arguments and the `fixed` ones, with its cases and their purposes."""
    if count is not None and not (isinstance(count, int) and 1 <= count <= MAX_COUNT):
        raise InputError(f"count = {shorten(count)}: it must be a whole number from 1 to {MAX_COUNT}.")
    held = in_raw_units(procedure.record, fixed or {})
    main, meanings = procedure.main_arguments(edition), procedure.record.meanings
    names = [name for name in main if name not in without]
    if procedure.plan(main, edition, reading).uses_maps:  # few hold the monthly maps
        names = [name for name in names if not meanings[name].whole or meanings[name].default is None]
    plan = procedure.plan(dict.fromkeys([*names, *also, *held]), edition, reading)
    cautious = any(limit.caution for limit in procedure.limits)
    whole_range = Plan(procedure.record, plan.given, replace(plan.setting, cautious=False)) if cautious else plan
    columns, purposes = choose(whole_range, count, held)
    if not purposes:
        raise InputError(f"{procedure.id} has no valid case with these arguments.")
    return plan, columns, purposes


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
        """Save as csv, json or xlsx, by default as the name ends. None is standard output."""
        target = Path(path) if path is not None else None
        kind = format or (target.suffix[1:].lower() if target else "csv")
        if kind not in TABLE_FORMATS:
            raise InputError(f"Vectors are written as {', '.join(TABLE_FORMATS)}, not as {shorten(kind)}.")
        metadata = {"format": FORMAT, "format_version": FORMAT_VERSION, "method": self.method}
        metadata |= {"edition": self.edition, "reading": self.reading, "count": len(self)}
        metadata |= {"draft": self.draft} if self.draft else {}
        columns = self.columns | ({"purpose": self.purposes} if purposes else {})
        with atomic(target, overwrite) as stream:
            write_table(stream, kind, list(columns), [list(columns.values())], metadata)


def vectors(
    method: str | Procedure, *, edition: int | None = None, reading: str = "intended", count: int | None = None,
    steps: bool = False, digits: int = FLOAT_DIGITS, fixed: Mapping[str, Any] | None = None,
    progress: Callable[[int, int], None] | None = None, all_arguments: bool = False,
) -> Vectors:  # fmt: skip
    """Cases with golden results, and with `steps` their intermediates.

    `count` is the size of the spread, to which boundaries and ends are added. `fixed` holds some
    arguments, given with units, at one value. Results of more than 17 `digits` are text.
    `all_arguments` also varies the optional ones that have a default.
    """
    procedure, digits = resolve(method), golden.check_digits(digits)
    plan, inputs, purposes = planned_cases(
        procedure, edition, reading, count, fixed, also=defaulted(procedure, edition) * all_arguments
    )
    rows = {}
    for row in range(len(purposes)):
        if progress:
            progress(row, len(purposes))
        case = {name: values[row] for name, values in inputs.items()}
        with suppress(PrecisionError):  # a result that cancels to nothing has no digits to confirm
            rows[row] = golden.evaluate(plan, case, digits + 2, "ignore", steps)
    if not rows:
        raise PrecisionError(f"{procedure.id}: could not confirm {digits} digits in any case.")

    def column(index: int) -> list[Any]:
        numbers = (Digits(mpmath.nstr(mpmath.mpmathify(row[index]), digits)) for row in rows.values())
        return [float(number) if digits <= FLOAT_DIGITS else number for number in numbers]

    listed = {procedure.inputs[n].meaning.heading: v if type(v) is list else v.tolist() for n, v in inputs.items()}
    columns = {heading: [values[row] for row in rows] for heading, values in listed.items()}
    wanted = step_meanings(plan) if steps else {}
    for index, step in enumerate(plan.exact.program.intermediates, 1):
        if step.name in wanted:
            columns[f"{step.name} [{step.meaning.unit_text}]"] = column(index)
    columns[result_heading(procedure.output.meaning)] = column(0)
    draft = procedure.revision.label
    return Vectors(procedure.id, plan.setting.edition, reading, columns, [purposes[row] for row in rows], draft)
