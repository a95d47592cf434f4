"""`export`: the header, and the choice of printer."""

import re
from collections.abc import Sequence

from .. import __version__, catalog
from ..core.compiler.targets import plain
from ..core.errors import InputError, shorten
from ..core.notation.symbols import Meaning
from ..core.records.revision import revision_of
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from .c import C
from .fortran import Fortran
from .javascript import JavaScript
from .language import Contents, Language, parameters
from .matlab import Matlab

LANGUAGES: dict[str, type[Language]] = {"c": C, "fortran": Fortran, "matlab": Matlab, "javascript": JavaScript}


def _described(symbol: str, meaning: Meaning) -> str:
    possible = meaning.interval.wording
    if meaning.choices:
        possible = ", ".join(f"{i} for {choice}" for i, choice in enumerate(meaning.choices))
    if meaning.axis:
        possible += f"; samples, in rising order of {meaning.axis}"
    return f"{symbol}: {meaning.heading}, {meaning.description} ({possible})"


def _header(plan: Plan, symbols: Sequence[str], range_teller: str) -> list[str]:
    record, setting = plan.record, plan.setting
    draft = f", under the draft {revision_of(record).label}" if record.revision else ""
    result = record.output.meaning
    lines = [
        f"{record.title}: {record.citation(setting.edition)}, {setting.reading} reading.",
        f"Written by itu-ref {__version__} from {record.id}{draft}.",
        "",
        *(_described(symbol, given.meaning) for symbol, given in zip(symbols, plan.given, strict=True)),
        f"Gives the {result.description} [{'1 or 0' if result.flag else result.unit_text}]; NaN for impossible input.",
        "",
        f"{range_teller} gives 1 if the input is possible and inside the ranges, and otherwise 0.",
    ]
    for limit, _ in plan.program.limits:
        condition = limit.wording if limit.is_plain or not limit.note else limit.note
        lines.append(
            f"{'Requires' if limit.hard else 'Range:'} {condition} ({record.origin_of(limit, setting.edition)})"
        )
    return lines


def _check_name(name: str, language: str) -> None:
    if not re.fullmatch(r"[a-zA-Z]\w{0,50}", name, re.ASCII):
        raise InputError(f"{shorten(name)} cannot name a function: use letters, digits and underscores.")
    target = LANGUAGES[language]
    key = str.lower if target.ignores_case else str
    if key(name) in map(key, [*plain.own_words(), *target.reserved, *target.global_names]):
        raise InputError(f"{name!r} cannot name a function in {language}: the file needs that word. Choose another.")


def export(
    method: str | Procedure, language: str, *, arguments: Sequence[str] = (), edition: int | None = None,
    reading: str = "intended", main: bool = False, name: str | None = None,
) -> str:  # fmt: skip
    """The source of a method, as one file that needs only its language's standard library.

    `language` is "c", "fortran", "matlab" or "javascript". The function is called `name`, by default as the method is.
    It takes `arguments` in that order, by default those of its vectors, in raw units. `main` adds a driver for
    `validate --command`.

    >>> "double rain_13(double f, " in export("p618.rain_attenuation", "c", edition=13, name="rain_13")
    True
    """
    procedure = catalog.lookup(method) if isinstance(method, str) else method
    if language not in LANGUAGES:
        raise InputError(f"language = {shorten(language)}: it must be one of {', '.join(LANGUAGES)}.")
    name = name or getattr(procedure, "name", re.sub(r"\W+", "_", procedure.id.lower().replace(".", "")))
    _check_name(name, language)
    plan = procedure.plan(dict.fromkeys(arguments or procedure.main_arguments(edition)), edition, reading).readable
    if plan.lacking:
        raise InputError(plan.lacking.note)
    if plan.uses_maps:
        remedy = "name the arguments that replace it, as `itu-ref show` lists them"
        raise InputError(f"{procedure.id} reads a map or a data file here: {remedy}.")

    printer = LANGUAGES[language]()
    range_name, fortran_module = f"{name}_in_range", f"{name}_m"
    reserved = [*printer.reserved, name, range_name, fortran_module]
    function, _ = plain.result_function(plan.program, name, reserved)
    in_range = plain.range_function(plan.program, range_name, reserved)
    header = _header(plan, list(parameters(function)), printer.range_teller.format(range_name))
    contents = Contents(
        header=[printer.commented(line) for line in header],
        method=function,
        in_range=in_range,
        helpers=plain.with_helpers([function, in_range], printer.native),
        arguments=[symbol.meaning for symbol in plan.given],
        has_driver=main,
    )
    return "".join(f"{part}\n" for line in printer.file(contents) for part in printer.folded(line))
