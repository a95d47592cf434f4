"""What the report says of each finding."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from ...core.records import EquationRecord
from ..code.columns import shown
from ..code.program import Language
from ..worksheet import Step
from .edits import Kind
from .effects import Effect
from .evidence import Evidence
from .findings import Finding, in_doubt, is_from_a_table, passed_on
from .fixes import Fix
from .guesses import Guess
from .locating import Place

COARSE = 0.05  # the relative error up to which a sum may pass for an integral


class Cause(StrEnum):
    SLIP = "slip"
    OLDER = "older edition"
    READING = "other reading"
    FROZEN = "frozen value"
    TABLE = "table"
    IGNORED = "ignored argument"
    CLAMP = "clamp"
    LEFT_OUT = "step left out"
    NUMERICAL = "numerical"
    UNNAMED = "unnamed"


_CAUSES = {
    Kind.EDITION: Cause.OLDER, Kind.READING: Cause.READING, Kind.VARIANT: Cause.READING, Kind.IGNORED: Cause.IGNORED,
    Kind.BRANCH: Cause.LEFT_OUT, Kind.TERM: Cause.LEFT_OUT, Kind.CLAMP: Cause.CLAMP, Kind.PRECISION: Cause.NUMERICAL,
}  # fmt: skip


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
    is_whole = guess.kind in (Kind.FACTOR, Kind.OFFSET)
    equations = () if is_whole else tuple(equation.id for equation in guess.rewrites)
    return Explanation(
        kind.value, guess.text, complete, explained, equations, guess.subject, guess.value, guess.formulas()
    )


@dataclass(eq=False)
class Described:
    """A finding in words, before it is joined with those like it."""

    finding: Finding
    evidence: Evidence
    cause: Cause
    text: str
    equation: EquationRecord | None
    argument: str | None
    place: Place | None = None
    fix: Fix | None = None
    alike: list["Described"] = field(default_factory=list)


def _equation(finding: Finding) -> EquationRecord | None:
    step, guess = finding.step, finding.guess
    if guess and guess.rewrites and guess.kind not in (Kind.FACTOR, Kind.OFFSET, Kind.CLAMP):
        changed = list(guess.rewrites)
        return next((equation for equation in changed if equation is step.equation), changed[0])
    if guess and guess.arguments or not step.equation:
        concerned = next(iter(guess.arguments)) if guess and guess.arguments else step
        sheet = finding.run.sheet
        readers = [reader.equation for reader in sheet.readers(concerned) if reader.equation]
        return min(
            readers, key=lambda reader: reader.recommendation is not sheet.plan.record.recommendation, default=None
        )
    if guess and guess.kind is Kind.CLAMP:
        return next(iter(guess.rewrites))
    branches = [other for other in step.inputs if other.is_branch]
    return branches[0].equation if len(branches) == 1 and not _is_a_guard(finding) else step.equation


def _name(step: Step) -> str:
    return step.symbol.name if step.equation else step.name


def _is_a_guard(finding: Finding) -> bool:
    """Whether it gives one value wherever it departs, and not elsewhere."""
    values = finding.match.values
    return (
        np.ptp(values[finding.rows]) == 0
        and not finding.match.column.is_constant
        and np.ptp(finding.expected[finding.rows]) > 0
    )


def _lacking(evidence: Evidence, finding: Finding) -> Step | None:
    if finding.guess and finding.step.equation:
        return next((step for step in finding.guess.arguments if step in evidence.lacking), None)
    return next((step for step in finding.region if step in evidence.lacking), None)


def _frozen_at(evidence: Evidence, finding: Finding, value: float) -> str:
    """Where a step of one argument has the value that they froze."""
    arguments = [step for step in finding.step.upstream if not step.equation]
    if len(arguments) != 1 or not arguments[0].meaning.span:
        return ""
    low, high = arguments[0].meaning.span
    grid = np.unique(np.round(np.linspace(min(low, 1), high, 2000) * 2) / 2)
    values = evidence.run.on([0]).varied({arguments[0]: grid[:, None]}).computed(finding.step).ravel()
    gaps = np.nan_to_num(abs(values / value - 1), nan=1)
    if gaps.min() > 5e-4:
        return ""
    return f", its value at {arguments[0].name} = {arguments[0].meaning.show(float(grid[gaps.argmin()]))}"


def _rounded_to(finding: Finding) -> int | None:
    known = np.isfinite(finding.match.values) & np.isfinite(finding.expected)
    theirs, ours = finding.match.column.values[known], finding.expected[known] * finding.match.unit.factor
    return next((n for n in range(9) if np.allclose(np.round(ours, n), theirs, 1e-12, 0)), None)


def _gap(finding: Finding) -> float:
    gaps = abs(finding.match.values / finding.expected - 1)[finding.rows]
    return float(np.nan_to_num(gaps, nan=np.inf, posinf=np.inf).max())


def _of_an_argument(finding: Finding, name: str) -> tuple[Cause, str]:
    step, column = finding.step, finding.match.column
    if column.is_constant:
        value = step.meaning.show(float(np.nanmax(finding.match.values)))
        return Cause.IGNORED, f"It takes no {step.name}, and assumes {value}."
    if finding.guess:
        return Cause.IGNORED, finding.guess.text
    return Cause.IGNORED, f"It takes no {step.name}, and works out its own as {name}."


def _unnamed(
    evidence: Evidence, finding: Finding, name: str, where: str, is_integrand_right: bool
) -> tuple[Cause, str]:
    """What their values and their lines show, where no guess gives those values."""
    step, match, ours = finding.step, finding.match, _name(finding.step)
    theirs = match.values[finding.rows]
    if match.column.is_constant and step.inputs:
        value = float(theirs[0])
        return Cause.FROZEN, f"{ours} is frozen at {step.meaning.show(value)}{_frozen_at(evidence, finding, value)}."
    if _is_a_guard(finding):
        return Cause.CLAMP, f"{ours} is set to {step.meaning.show(float(theirs[0]))}{where or ' in some cases'}."
    if (decimals := _rounded_to(finding)) is not None:
        return Cause.NUMERICAL, f"{ours} is rounded to {decimals} decimals."
    gap, is_integral = _gap(finding), any("integral(" in finding.run.formula(s).text for s in in_doubt(finding))
    if is_integral and gap < (COARSE if is_integrand_right else 1e-3):
        return Cause.NUMERICAL, f"The integral is off by up to {100 * gap:.2g} %, as a coarse sum would be."
    if inputs := passed_on(finding):
        used = " or ".join(other.symbol.name for other in inputs)
        return Cause.LEFT_OUT, f"{used} is used for {ours}{where}, so that this step is left out."
    if is_from_a_table(finding) and not is_integral:
        return Cause.TABLE, f"{ours} comes from a table, and not from the formula."
    text = f"{name} differs from {ours}{where}, though its inputs are accounted for."
    if others := [other.symbol.name for other in in_doubt(finding) if other is not step]:
        listed = ", ".join(dict.fromkeys(others))
        text = f"{name} differs from {ours}{where}. The fault is here or in {listed}, for which no variable was found."
    return Cause.UNNAMED, text


def described(
    evidence: Evidence, finding: Finding, place: Place | None, where: str, is_integrand_right: bool
) -> Described:
    """`where` is the region in which it departs, in words, if that is not everywhere."""
    guess, lacking = finding.guess, _lacking(evidence, finding)
    name = shown(place.column) if place else "The result"
    if finding.step in evidence.lacking:
        cause, text = _of_an_argument(finding, name)
    elif guess:
        cause, text = _CAUSES.get(guess.kind, Cause.SLIP), guess.text
    else:
        cause, text = _unnamed(evidence, finding, name, f" where {where}" if where else "", is_integrand_right)
        if lacking and cause in (Cause.LEFT_OUT, Cause.FROZEN) and lacking in finding.step.inputs:
            cause = Cause.IGNORED
    if lacking and finding.step is not lacking and not (guess and guess.kind is Kind.IGNORED):
        text = f"It takes no {lacking.name}. {text}"
    concerned = lacking or (finding.step if not finding.step.equation else None)
    if not concerned and guess and len(guess.arguments) == 1:
        concerned = next(iter(guess.arguments))
    return Described(finding, evidence, cause, text, _equation(finding), concerned.name if concerned else None, place)


def _is_alike(a: Described, b: Described) -> bool:
    if a.cause is not b.cause or a.evidence is not b.evidence:
        return False
    one, other = a.finding.guess, b.finding.guess
    if one and other and a.place and b.place and (a.place.site, a.place.line) == (b.place.site, b.place.line):
        return one.text.rpartition(" in ")[0] == other.text.rpartition(" in ")[0] != "" or one.text == other.text
    if a.cause is Cause.IGNORED:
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
    if not entry.alike or entry.cause is Cause.IGNORED:
        return entry.text
    names = ", ".join(dict.fromkeys(other.finding.step.symbol.name for other in entry.alike))
    return f"{entry.text} The same holds for {names}."


def departure_of(entry: Described, effect: Effect) -> Departure:
    members, place, equation = [entry, *entry.alike], entry.place, entry.equation
    ours = re.sub(r"\s+", " ", f"{equation.head} = {equation.text}") if equation else ""
    equations = tuple(dict.fromkeys(member.equation.id for member in members if member.equation))
    fields = (equation.id if equation else None, entry.argument)
    if not place:
        return Departure(
            *fields, None, None, None, entry.cause.value, _joint_text(entry), effect, "", ours, None, equations
        )
    source = place.site.source
    is_code = source.language in (Language.PYTHON, Language.MATLAB)
    text = place.site.text if place.line == place.site.line else source.lines[place.line - 1].strip()
    places = (member.place for member in members if member.place and member.place.site.source is source)
    return Departure(
        *fields, source.path, place.line, shown(place.column), entry.cause.value, _joint_text(entry), effect,
        text if is_code else "", ours, None if entry.alike else entry.fix, equations,
        tuple(sorted({other.line for other in places})), source.language.value,
    )  # fmt: skip
