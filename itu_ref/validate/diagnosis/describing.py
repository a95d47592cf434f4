"""Put one finding into words, saying no more than its values and its lines show."""

import re
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from ...core.records import EquationRecord
from ..code.columns import shown
from ..steps import Step
from . import quoting
from .edits import Kind
from .evidence import Evidence
from .findings import Finding
from .fixes import Fix
from .guesses import Guess
from .locating import Place, culprits_of
from .problem import is_plain

COARSE = 0.05  # the relative error up to which a sum may pass for an integral
_COARSEST = 0.5  # if the profile under it is right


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
    is_vague: bool = False  # it may hide more than it names
    alike: list["Described"] = field(default_factory=list)


def _first_use(finding: Finding, argument: Step) -> EquationRecord | None:
    """The method's first equation that calculates with an argument, and does not only branch on it."""
    sheet = finding.run.sheet

    def is_late(reader: Step) -> tuple[bool, bool]:
        assert reader.equation
        values = re.sub(r", [^,]*[<>][^,]*\)", ")", finding.run.formula(reader).text)
        is_called_on = reader.equation.recommendation is not sheet.plan.record.recommendation
        return is_called_on, not re.search(rf"\b{argument.symbol.name}\b", values)

    reader = min(sheet.readers(argument), key=is_late, default=None)
    return reader.equation if reader else None


def _equation(finding: Finding) -> EquationRecord | None:
    step, guess = finding.step, finding.guess
    if guess and guess.rewrites and guess.kind not in (Kind.FACTOR, Kind.OFFSET):
        changed = list(guess.rewrites)
        return next((equation for equation in changed if equation is step.equation), changed[0])
    if guess and guess.arguments:
        return _first_use(finding, next(iter(guess.arguments)))
    if not step.equation:
        return _first_use(finding, step)
    if finding.part and finding.part.step.equation and finding.part.step in finding.region:
        return finding.part.step.equation
    branches = [other for other in step.inputs if other.is_branch]
    return branches[0].equation if len(branches) == 1 and not finding.is_a_guard else step.equation


def _name(step: Step) -> str:
    return step.symbol.name if step.equation else step.name


def _lacking(finding: Finding) -> list[Step]:
    if finding.guess and finding.step.equation:
        return [step for step in finding.guess.arguments if step in finding.walk.evidence.lacking]
    return finding.lacking


def _dropped(finding: Finding) -> list[str]:
    """The steps of the region that nothing reads any more, under the guess."""
    assert finding.guess
    guessed, read = finding.guess.laid_on(finding.run), {finding.step}
    for step in reversed(finding.region):
        if step in read and step.equation:
            names = set(re.findall(r"\w+", guessed.formula(step).text))
            is_rewritten = step.equation in finding.guess.rewrites
            read |= {
                other for other in step.inputs if not is_rewritten or other.is_branch or other.symbol.name in names
            }
    home, walk = finding.run.sheet.plan.record.recommendation, finding.walk
    own = (step for step in finding.in_doubt if step.equation and step.equation.recommendation is home)
    return [step.symbol.name for step in own if step not in read and step not in walk.matches and step.integral is None]


def _of_a_guess(finding: Finding, guess: Guess) -> tuple[Cause, str]:
    if guess.kind is Kind.CONSTANT and guess.value is not None:
        near = "about " if guess.is_threshold and not guess.is_written else ""
        verb = "has" if guess.is_written or not finding.match.column.reads else "works as if it had"
        ids = ", ".join(equation.id for equation in guess.rewrites)
        if (
            not guess.is_threshold
            and guess.number
            and abs(guess.value / guess.number - 1) < 2e-4
            and not guess.is_written
        ):
            return (
                Cause.NUMERICAL,
                f"It works as if it had {guess.value:.8g} for the {guess.subject} of {ids}: a matter of rounding.",
            )
        return Cause.SLIP, f"It {verb} {near}{guess.value:.12g} where {ids} has {guess.subject}."
    if guess.kind is Kind.IGNORED and not is_plain(guess):
        return Cause.IGNORED, f"{guess.text} That value is fitted, and would take in any wrong constant here."
    dropped = _dropped(finding) if guess.kind in (Kind.EDITION, Kind.FORMULA) else []
    if len(dropped) > 1:
        return Cause.LEFT_OUT, f"{guess.text} That leaves out {', '.join(dropped)}."
    text = re.sub(r"The constant (\S+) is ((?:about )?\S+) in", r"It has \2 for \1 in", guess.text)
    return _CAUSES.get(guess.kind, Cause.SLIP), text


def _of_steady_inputs(evidence: Evidence, finding: Finding, guess: Guess) -> str:
    """Where an input has one value throughout, a slip in its use cannot be told from a wrong constant."""
    given = (step for step in finding.region if step.symbol in evidence.sheet.plan.given and not step.meaning.axis)
    steady = [step.name for step in given if step not in evidence.lacking and np.ptp(evidence.run.value(step)) == 0]
    if guess.kind not in (Kind.CONSTANT, Kind.FACTOR) or guess.is_written or not steady:
        return ""
    return f" A slip in the use of {' or '.join(steady)}, which does not vary here, would look the same."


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


def _may_be_enough(finding: Finding) -> bool:
    """Whether the arguments that they lack can move the step by as much as it differs."""
    run = finding.run
    shuffled = run.varied({step: np.roll(run.value(step), 7) for step in finding.lacking}).computed(finding.step)
    reach, gaps = (abs(x / finding.expected - 1)[finding.rows] for x in (shuffled, finding.match.values))
    return bool(np.nanquantile(reach, 0.9) > np.nanmedian(gaps))


def _of_an_argument(finding: Finding, name: str) -> tuple[Cause, str]:
    step, column = finding.step, finding.match.column
    if column.is_constant:
        value = step.meaning.show(float(np.nanmax(finding.match.values)))
        held = f"{step.name}={value.replace(' ', '')}"
        return (
            Cause.IGNORED,
            f"It takes no {step.name}, and assumes {value}. To judge it at that value alone, add {held}.",
        )
    if finding.guess and not finding.earlier and finding.guess.arguments:
        rule = finding.guess.laid_on(finding.run).value(step)
        is_whole = np.isclose(rule, finding.match.values, 1e-8, 0)[finding.rows].all()
        return Cause.IGNORED, finding.guess.text + ("" if is_whole else " It keeps to that rule only in part.")
    return Cause.IGNORED, f"It takes no {step.name}, and works out its own as {name}."


def _unnamed(
    evidence: Evidence, finding: Finding, name: str, where: str, is_integrand_right: bool
) -> tuple[Cause, str]:
    """What their values and their lines show, where no guess gives those values."""
    step, match, ours = finding.step, finding.match, _name(finding.step)
    theirs = match.values[finding.rows]
    if finding.is_unguarded:
        wanted = f"The result should be zero{where or ' in some cases'}"
        if finding.fault:
            return Cause.CLAMP, f"{wanted}, but {name} is kept from zero."
        return Cause.LEFT_OUT, f"{wanted}, and the guard for that is missing."
    if finding.is_frozen:
        value = float(theirs[0])
        return Cause.FROZEN, f"{ours} is frozen at {step.meaning.show(value)}{_frozen_at(evidence, finding, value)}."
    if finding.is_a_guard:
        subject = "The result" if step is evidence.sheet.result else ours
        return Cause.CLAMP, f"{subject} is set to {step.meaning.show(float(theirs[0]))}{where or ' in some cases'}."
    if finding.is_a_bypass:
        return Cause.UNNAMED, f"It works the result out in some other way{where or ' in some cases'}."
    if (decimals := _rounded_to(finding)) is not None:
        return Cause.NUMERICAL, f"{ours} is rounded to {decimals} decimals."
    gap, is_integral = _gap(finding), any("integral(" in finding.run.formula(s).text for s in finding.in_doubt)
    if is_integral and gap < (COARSE if is_integrand_right else 1e-3):
        return Cause.NUMERICAL, f"The integral is off by up to {100 * gap:.2g} %, as a coarse sum would be."
    if is_integrand_right and step.integral is not None and gap < _COARSEST:
        return Cause.NUMERICAL, f"The integral is off by up to {100 * gap:.2g} %: look at its steps and its limits."
    if inputs := finding.passed_on:
        used = " or ".join(other.symbol.name for other in inputs)
        return Cause.LEFT_OUT, f"{used} is used for {ours}{where}, so that this step is left out."
    if finding.is_from_a_table and not is_integral:
        return Cause.TABLE, f"{ours} comes from a table, and not from the formula."
    if left_out := ", ".join(step.symbol.name for step in finding.left_out):
        return Cause.LEFT_OUT, f"{name} differs from our {ours}{where}, and nothing stands for {left_out}."
    text = f"{name} differs from our {ours}{where}, though its inputs are accounted for."
    if suspects := dict.fromkeys(f"{shown(column)} (line {column.sites[-1].line})" for column in finding.suspects):
        listed = " or ".join(list(suspects)[:3])
        return Cause.UNNAMED, f"{name} differs from our {ours}{where}. The fault is here, or before it in {listed}."
    if others := [other.symbol.name for other in finding.in_doubt if other is not step]:
        listed = ", ".join(dict.fromkeys(others))
        text = (
            f"{name} differs from our {ours}{where}. The fault is here or in {listed}, for which no variable was found."
        )
    return Cause.UNNAMED, text


def _without_a_guess(
    evidence: Evidence, finding: Finding, place: Place | None, where: str, is_integrand_right: bool
) -> tuple[Cause, str, bool]:
    """With whether it may hide more than it names."""
    name, lacking, is_vague = quoting.name_of(place.column) if place else "The result", finding.lacking, False
    if place and not where and finding.is_a_guard:
        where = quoting.condition_at(place)
    where = f" where {where}" if where else ""
    cause, text = _unnamed(evidence, finding, name, where, is_integrand_right)
    if cause is Cause.LEFT_OUT and culprits_of(finding):
        text = f"{text}{quoting.foreign_in(finding)}"
    if cause is Cause.UNNAMED:
        if culprits_of(finding):
            text = quoting.of_the_culprits(finding) or text
        elif place and place.column in finding.behind:
            text = f"{name} goes wrong{where or ' in some cases'}, on the way to our {_name(finding.step)}."
        elif lacking and _may_be_enough(finding):  # their line may well be right
            text = f"That, or something else here, makes this line differ from our {_name(finding.step)}."
            cause, is_vague = Cause.IGNORED, True
    elif lacking and cause in (Cause.LEFT_OUT, Cause.FROZEN) and lacking[0] in finding.step.inputs:
        cause = Cause.IGNORED
    if lacking:
        text = f"It takes no {' or '.join(step.name for step in lacking)}. {text}"
    return cause, text, is_vague


def described(
    evidence: Evidence, finding: Finding, place: Place | None, where: str, is_integrand_right: bool
) -> Described:
    """`where` is the region in which it departs, in words, if that is not everywhere."""
    guess, lacking, equation, is_vague = finding.guess, _lacking(finding), _equation(finding), False
    if finding.step in lacking:
        cause, text = _of_an_argument(finding, shown(place.column) if place else "the result")
    elif finding.repair and equation and place and quoting.says_more(finding, place):
        cause = Cause.NUMERICAL if finding.repair.is_rounding else Cause.SLIP
        text = quoting.of_a_repair(finding.repair, equation.id)
    elif guess:
        cause, text = _of_a_guess(finding, guess)
        text += guess.remark + _of_steady_inputs(evidence, finding, guess)
    else:
        cause, text, is_vague = _without_a_guess(evidence, finding, place, where, is_integrand_right)
    concerned = [*lacking, *(guess.arguments if guess else ()), *(() if finding.step.equation else [finding.step])]
    argument = concerned[0].name if concerned else None
    return Described(finding, evidence, cause, text, equation, argument, place, is_vague=is_vague)
