"""`export`: the header, and the choice of printer."""

import re
import unicodedata
from collections.abc import Sequence

from .. import __version__, catalog
from ..core.compiler.targets import plain
from ..core.errors import InputError, shorten
from ..core.records.revision import revision_of
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from .c import C
from .fortran import Fortran
from .javascript import JavaScript
from .language import Language, parameters
from .matlab import Matlab

LANGUAGES: dict[str, type[Language]] = {"c": C, "fortran": Fortran, "matlab": Matlab, "javascript": JavaScript}


def _ascii(text: str) -> str:
    """Not every compiler takes anything else, even in a comment."""
    text = text.replace("°", " deg").replace("§", "section ")
    text = re.sub("[α-ω]", lambda letter: unicodedata.name(letter[0]).split()[-1].lower(), text)
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


def _header(plan: Plan, name: str, symbols: Sequence[str]) -> list[str]:
    record, setting = plan.record, plan.setting
    lines = [f"{record.title}: {record.citation(setting.edition)}, {setting.reading} reading."]
    draft = f", under the draft {revision_of(record).label}" if record.revision else ""
    lines += [f"Written by itu-ref {__version__} from {record.id}{draft}.", ""]
    for symbol, meaning in zip(symbols, (v.meaning for v in plan.given), strict=True):
        possible = (
            ", ".join(f"{i} for {choice}" for i, choice in enumerate(meaning.choices)) or meaning.interval.wording
        )
        samples = f"; samples, in rising order of {meaning.axis}" * bool(meaning.axis)
        lines.append(f"{symbol}: {meaning.heading}, {meaning.description} ({possible}{samples})")
    result = record.output.meaning
    lines += [
        f"Gives the {result.description} [{'1 or 0' if result.flag else result.unit_text}]; NaN for impossible input."
    ]
    lines += ["", f"{name}_in_range gives 1 if the input is possible and inside the ranges, and otherwise 0."]
    for limit, _ in plan.program.limits:
        condition = limit.wording if limit.is_plain or not limit.note else limit.note
        lines.append(
            f"{'Requires' if limit.hard else 'Range:'} {' '.join(condition.split())} "
            f"({record.origin_of(limit, setting.edition)})"
        )
    return lines


def export(
    method: str | Procedure, language: str, *, arguments: Sequence[str] = (), edition: int | None = None,
    reading: str = "intended", main: bool = False, name: str | None = None,
) -> str:  # fmt: skip
    """The source of a method. It takes `arguments` in that order, by default those of its vectors, in raw units.

    `main` adds a driver for `validate --command`. `name` is that of the function.
    """
    procedure = catalog.lookup(method) if isinstance(method, str) else method
    if language not in LANGUAGES:
        raise InputError(f"language = {shorten(language)}: it must be one of {', '.join(LANGUAGES)}.")
    name = name or getattr(procedure, "name", re.sub(r"\W+", "_", procedure.id.lower().replace(".", "")))
    if not re.fullmatch(r"[a-zA-Z]\w{0,50}", name, re.ASCII) or name in plain.helpers():
        raise InputError(f"{shorten(name)} cannot name a function: use letters, digits and underscores.")
    plan = procedure.plan(dict.fromkeys(arguments or procedure.main_arguments(edition)), edition, reading).readable
    if plan.uses_maps or plan.lacking:
        remedy = "name the arguments that replace it, as `itu-ref show` lists them"
        raise InputError(
            plan.lacking.note if plan.lacking else f"{procedure.id} reads a map or a data file here: {remedy}."
        )
    printer = LANGUAGES[language]()
    own = [plain.result_function(plan.program, name)[0], plain.range_function(plan.program, name)]
    header = [f"{printer.comment} {line}".rstrip() for line in _header(plan, name, list(parameters(own[0])))]
    driven = [symbol.meaning for symbol in plan.given] if main else None
    lines = printer.file(header, own, plain.with_helpers(own, printer.native), driven)
    return "".join(f"{part}\n" for line in lines for part in printer.folded(_ascii(line)))
