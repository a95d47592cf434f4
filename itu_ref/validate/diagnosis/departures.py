"""The departures of a report. Findings that have one reason are joined into one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...core.records import EquationRecord
from ..code.columns import shown
from ..code.program import Language
from .describing import Cause, Described
from .edits import Kind
from .effects import Effect
from .fixes import Fix, together
from .guesses import Guess
from .locating import culprits_of
from .slips import plain


@dataclass(frozen=True)
class Departure:
    """One place where their code differs from the Recommendation.

    `file`, `line` and `variable` are None where their code shows no intermediates. In a table, `line` counts columns
    and `variable` is the heading. `kind` is one of `Cause`. `source` is their line and `ours` our equation.
    `equations` and `lines` list all that it concerns, where several steps depart in the same way.
    """

    equation: str | None
    argument: str | None
    file: str | None
    line: int | None
    variable: str | None
    kind: str
    text: str
    effect: Effect
    source: str = ""
    ours: str = ""
    fix: Fix | None = None
    equations: tuple[str, ...] = ()
    lines: tuple[int, ...] = ()
    language: str = ""


@dataclass(frozen=True)
class Explanation:
    """One guess at a slip. It is `complete` if it accounts for all the failing cases, and not just `explained` of them.

    `kind` is edition, reading, variant, ignored, boundary, abs, log, unit, argument, sign, term, clamp, constant,
    factor, offset, formula, pair or precision. `formulas` has, for each equation, its id, our form and what theirs
    seems to be, with the difference between « and ».
    """

    kind: str
    text: str
    complete: bool
    explained: int
    equations: tuple[str, ...] = ()
    subject: str = ""
    value: float | None = None
    formulas: tuple[tuple[str, str, str], ...] = ()


def explanation_of(guess: Guess, complete: bool, explained: int) -> Explanation:
    kind = Kind.FORMULA if guess.kind in (Kind.BRANCH, Kind.CONDITION, Kind.VANISHES) else guess.kind
    is_whole = guess.kind in (Kind.FACTOR, Kind.OFFSET) and not guess.arguments
    equations = () if is_whole else tuple(equation.id for equation in guess.rewrites)
    return Explanation(
        kind.value, guess.text, complete, explained, equations, guess.subject, guess.value, guess.formulas()
    )


def _is_alike(a: Described, b: Described) -> bool:
    if a.evidence is not b.evidence:
        return False
    if a.finding.part and a.finding.fault is b.finding.fault:
        return True
    if a.place and b.place and a.place.site is b.place.site and not (a.finding.guess or b.finding.guess):
        return not (a.argument or b.argument) or a.argument == b.argument
    if a.cause is Cause.OLDER and b.finding.earlier and b.finding.is_from_a_table and not b.finding.guess:
        return any(member.finding.step is b.finding.step for member in (a, *a.alike))  # its table's other rows
    if a.cause is not b.cause:
        return False
    if (
        a.finding.passed_on
        and b.finding.passed_on
        and a.place
        and b.place
        and a.place.column.call == b.place.column.call
    ):
        return True
    one, other = a.finding.guess, b.finding.guess
    if one and other and a.place and b.place and (a.place.site, a.place.line) == (b.place.site, b.place.line):
        return one.text.rpartition(" in ")[0] == other.text.rpartition(" in ")[0] != "" or one.text == other.text
    if a.cause is Cause.IGNORED or (a.cause in (Cause.CLAMP, Cause.READING) and a.argument):
        return a.argument == b.argument
    if not (a.equation and b.equation and a.equation.recommendation is b.equation.recommendation):
        return False
    # Coefficients that are taken together, such as k and α, come from one table or one edition.
    sheet = a.evidence.sheet
    arguments = [{step for step in d.finding.step.upstream if not step.equation} for d in (a, b)]
    is_called_on = a.equation.recommendation is not sheet.plan.record.recommendation
    if a.cause is Cause.OLDER:
        return is_called_on and bool(one and other and one.subject == other.subject)
    return a.cause in (Cause.FROZEN, Cause.TABLE) and arguments[0] == arguments[1]


def joined(found: Sequence[Described]) -> list[Described]:
    """Several steps that depart for one reason are one departure."""
    kept: list[Described] = []
    for entry in found:
        if first := next((other for other in kept if _is_alike(other, entry)), None):
            first.alike.append(entry)
        else:
            kept.append(entry)
    return kept


def _joint_text(entry: Described) -> str:
    if not entry.alike or entry.argument or entry.finding.part:
        return entry.text
    others = (other.finding.step for other in entry.alike if other.finding.step is not entry.finding.step)
    names = ", ".join(dict.fromkeys(step.symbol.name for step in others))
    return f"{entry.text} The same goes for {names}." if names else entry.text


def _our_formula(entry: Described) -> str:
    """With the guess's change marked, and any equations that it chooses among written out."""
    finding, equation = entry.finding, entry.equation
    if not equation or not finding.step.equation:
        return ""
    text = " ".join(equation.text.split())
    if finding.guess and (rewrite := finding.guess.rewrites.get(equation)) and not finding.earlier:
        text = rewrite.marked()[0]
    for name, part in equation.parts.items():
        chosen = next(iter(part.callee.candidates), None)
        if isinstance(chosen, EquationRecord):
            text = re.sub(rf"\b{name}\b(?!')", " ".join(chosen.text.split()), text)
    return f"{equation.head} = {plain(text)}"


def departure_of(entry: Described, effect: Effect) -> Departure:
    members, place, equation = [entry, *entry.alike], entry.place, entry.equation
    found = Departure(
        equation.id if equation else None, entry.argument, None, None, None, entry.cause.value, _joint_text(entry),
        effect, ours=_our_formula(entry),
        equations=tuple(dict.fromkeys(m.equation.id for m in members if m.equation and m.finding.step.equation)),
    )  # fmt: skip
    if not place:
        return found
    source = place.site.source
    is_code = source.language in (Language.PYTHON, Language.MATLAB)
    text = place.site.text if place.line == place.site.line else source.lines[place.line - 1].strip()
    # A later step may ignore or clamp an argument only because it reads one that does.
    inherited = (Cause.IGNORED, Cause.CLAMP)
    own = (m for m in members if m is entry or m.cause not in inherited or m.finding.fault or not m.finding.guess)
    blamed = (other for member in own for other in (member.place, *culprits_of(member.finding)))
    places = (other for other in blamed if other and other.site.source is source)
    return replace(
        found, file=source.path, line=place.line, variable=shown(place.column), source=text if is_code else "",
        fix=together([member.fix for member in members], source),
        lines=tuple(sorted({other.line for other in places})),
        language=source.language.value,
    )  # fmt: skip
