"""Measure what a Recommendation's checks.py declares, with one function for each kind of claim.

The text is judged by what it says. A printed figure is held to its own digits, and to less if the text hedges it.
A fit is held to the accuracy that the text states; if it states none, an error beyond a tenth is reported as a
limitation, and a smaller one confirms it.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import singledispatch
from typing import Any, NamedTuple

import numpy as np
import sympy

from ..core import claims
from ..core.errors import InputError
from ..core.notation import nodes
from ..core.notation.symbols import Constant, Option, Scale
from ..core.recommendation import Recommendation
from ..core.records import EquationRecord
from ..core.runtime.procedure import Equation, Procedure
from . import proofs, searches
from .findings import Outcome, Traced, edition_to_cite, place_of
from .impact import percent

ABOUT = 0.1  # of a figure that the text gives as "about", or of a bound
ORDER = math.sqrt(10)  # the factor within which a figure is "of the order of" another


@singledispatch
def measure(check: Any, text: Recommendation) -> Outcome:
    raise TypeError(f"the audit does not know {type(check).__name__}")


def literal_constants(equation: EquationRecord) -> list[Constant]:
    found = (node for _, node in nodes.walk(equation.expr) if isinstance(node, Constant))
    return list(dict.fromkeys(c for c in found if not isinstance(c, Option | Scale)))


def _constant_near(equation: Equation, digits: str) -> Constant:
    """The constant with these digits or, if the record has changed, the closest."""
    constants = [c for c in literal_constants(equation.record) if c.exact]
    same = [constant for constant in constants if constant.digits == digits]
    return min(same or constants, key=lambda c: abs(math.log(float(c.exact) / float(digits))))


def _after_a_draft(equation: Equation, digits: str, derived: float) -> Constant | None:
    """The constant that a draft has for this one: the same, the derived value, or one close enough to be meant."""
    constants = [c for c in literal_constants(equation.record) if c.exact]
    meant = [constant for constant in constants if constant.digits == digits]
    for value in (derived, float(digits)):
        meant += [constant for constant in constants if abs(float(constant.exact) / value - 1) < 0.05]
    return meant[0] if meant else None


def _judged(
    key: str, kind: claims.Kind, equation: Equation, constant: Constant, derived: float, why: str, origin: str
) -> Outcome:
    error = float(constant.exact) - derived
    units = abs(error) / float(constant.last_place)
    if abs(error) <= 1e-13 * abs(derived):
        verdict, gap = "exact", "The two are equal."
    else:
        verdict = "rounding" if units <= 0.5 + 1e-9 else "wrong"
        extent = "within" if verdict == "rounding" else "beyond"
        gap = f"The two differ by {units:.2g} in the last digit printed, which is {extent} its rounding."
    return Outcome(
        key, kind, place_of(equation), f"The constant {constant.digits} is what its origin gives.",
        holds=verdict != "wrong", printed=constant.digits, derived=f"{derived:.7g}", evidence=f"{why} {gap}",
        size=error / derived, constant=Traced(equation, constant, verdict, origin),
    )  # fmt: skip


def _integrands(formula: sympy.Expr) -> str:
    return ", ".join(sorted(str(integral.function) for integral in formula.atoms(sympy.Integral)))


def _numbered_source(check: claims.Equivalence) -> Equation:
    """What to call the left side: the numbered equation that it converts, if it converts one."""
    for step in check.where:
        if step.is_numbered and step.output in check.left.arguments:
            return step
    return check.left


@measure.register
def _equivalence(check: claims.Equivalence, text: Recommendation) -> Outcome:
    edition = min(check.right.numbers)
    left, right = (
        proofs.written_out(e, edition, check.where, check.fixed, ["C_n2"]) for e in (check.left, check.right)
    )
    condition = "".join(f" with {name} = {value}" for name, value in check.fixed.items())
    pair = f"({_numbered_source(check).number}) and ({check.right.number}){condition}"
    ratio = proofs.ratio(left, right)
    if ratio.free_symbols:
        on_left, on_right = _integrands(left), _integrands(right)
        why = f"they integrate {on_left} and {on_right}" if on_left != on_right else f"it is {ratio}"
        return Outcome(
            check.key, "equivalence", place_of(check.right), f"{pair} are the same.", holds=False, printed=on_right,
            derived=on_left, evidence=f"The ratio of {pair} is not a constant: {why}.", size=1,
        )  # fmt: skip
    why = f"SymPy proves that the ratio of {pair} is the constant {float(ratio):.7g}."
    if not check.constant:
        title = f"{pair} have the same form."
        return Outcome(check.key, "equivalence", place_of(check.right), title, holds=True, evidence=why)
    constant = _constant_near(check.right, check.constant)
    return _judged(check.key, "equivalence", check.right, constant, float(constant.exact * ratio), why, "inherited")


@measure.register
def _origin(check: claims.Origin, text: Recommendation) -> Outcome:
    equation = check.equation
    formula = claims.scratch_section(equation.section).equation("origin", "", f"value = {check.formula}")
    derived = float(formula.golden(**check.fixed, edition=min(equation.numbers), digits=16))
    why = f"It comes from {check.reason}: {check.formula}."
    if equation.record.draft:
        constant = _after_a_draft(equation, check.constant, derived)
    else:
        constant = _constant_near(equation, check.constant)
    if constant is None:
        title = f"The draft has no constant like {check.constant}."
        return Outcome(check.key, "constant", place_of(equation), title, holds=True, evidence="The check lapses.")
    outcome = _judged(check.key, "constant", equation, constant, derived, why, check.kind)
    if check.surmised and not outcome.holds:  # the constant stays empirical, and is not listed as wrong
        evidence = f"We took it for {check.reason}, but that gives {derived:.4g}: {check.formula}."
        return replace(outcome, evidence=evidence, constant=None, is_property=True)
    return outcome


@measure.register
def _order(check: claims.Order, text: Recommendation) -> Outcome:
    return searches.handover(check)


def fit_errors(check: claims.Fit, counts: tuple[int, ...] = (201, 13)) -> tuple[dict[str, Any], Any, Any, Any]:
    """The grid, both sides on it, and the error."""

    def evaluate(side: Procedure | Callable[..., Any]) -> Any:
        return claims.value(side, **grid) if isinstance(side, Procedure) else side(**grid)

    axes = (np.linspace(*ends, count) for ends, count in zip(check.grid.values(), counts, strict=False))
    grid = dict(zip(check.grid, np.meshgrid(*axes, indexing="ij"), strict=True))
    fitted, reference = evaluate(check.fitted), evaluate(check.reference)
    if np.isnan(fitted - reference).all():
        raise InputError("the formula has no value anywhere in the range of its fit")
    scale = {"relative": reference, "absolute": 1, "of the peak": np.nanmax(abs(reference))}[check.error]
    return grid, fitted, reference, (fitted - reference) / scale


@measure.register
def _fit(check: claims.Fit, text: Recommendation) -> Outcome:
    grid, fitted, reference, error = fit_errors(check)
    at = np.unravel_index(np.nanargmax(abs(error)), error.shape)
    where = ", ".join(f"{name} = {values[at]:.4g}" for name, values in grid.items())
    worst = {
        "absolute": f"{error[at]:+.3g}",
        "relative": f"{100 * error[at]:+.3g} %",
        "of the peak": f"{100 * error[at]:+.3g} % of the peak",
    }[check.error]
    within = np.mean(abs(error[np.isfinite(error)]) <= check.tolerance)
    extent = f"over {math.floor(100 * within)} % of the range"
    if check.claim:
        accuracy = f"The accuracy claimed is {check.claim}; it holds {extent}."
    else:
        accuracy = f"The text gives no figure for its accuracy. It is within {percent(check.tolerance)} {extent}."
    theirs, ours = f"{fitted[at]:.4g}", f"{reference[at]:.4g}"
    return Outcome(
        check.key, "fit", place_of(check.place), f"{check.title}.", holds=bool(within == 1),
        printed=theirs, derived=ours, size=error[at], is_property=True,
        evidence=f"{check.title}: the worst error is {worst} ({theirs} against {ours}), at {where}. {accuracy}",
    )  # fmt: skip


def _agrees(check: claims.Figure, derived: float) -> tuple[bool, str]:
    """Whether a figure of the prose is borne out, and by which rule."""
    printed = float(check.printed)
    to_its_digits = abs(derived - printed) <= float(Constant(check.printed).last_place) / 2
    if check.hedge == "order":
        return printed / ORDER <= derived <= printed * ORDER, "as an order of magnitude"
    if check.hedge == "about":
        return to_its_digits or abs(derived - printed) <= ABOUT * printed, "as a rough figure, to a tenth"
    return to_its_digits, "to the digits printed"


@measure.register
def _figure(check: claims.Figure, text: Recommendation) -> Outcome:
    derived, printed = float(check.compute()) + 0.0, float(check.printed)  # adding 0.0 turns -0.0 into 0.0
    holds, rule = _agrees(check, derived)
    theirs, ours = (f"{number} {check.unit}".strip() for number in (check.printed, f"{derived:.4g}"))
    return Outcome(
        check.key, "prose", check.place, f"{check.statement} {theirs}.", holds, printed=theirs, derived=ours,
        evidence=f"{check.statement} {theirs}, says the text. We compute {ours}, and judge it {rule}.",
        size=derived / printed - 1 if printed else derived,
    )  # fmt: skip


@measure.register
def _statement(check: claims.Statement, text: Recommendation) -> Outcome:
    verdict = check.test()
    says = check.statement if check.kind == "prose" else ""  # a physical limit is our proposition, not the text's
    return Outcome(
        check.key, check.kind, check.place, f"{check.statement}.", bool(verdict.holds), printed=says,
        derived=verdict.evidence, evidence=f"We find that {verdict.evidence}.", size=verdict.size,
    )  # fmt: skip


class _Miss(NamedTuple):
    """A cell of a table that does not follow its law."""

    where: str
    cell: str
    expected: float

    @property
    def size(self) -> float:
        return float(self.cell.lstrip("<")) / self.expected - 1


def _follows(cell: str, expected: float, tolerance: float) -> bool:
    """To half the cell's last digit, and `tolerance`. An upper bound may also stand a little above its law."""
    digits = Constant(cell.lstrip("<"))
    above = float(digits.exact) - expected
    allowed = 0.5000001 * float(digits.last_place) + tolerance * abs(expected)
    if cell.startswith("<"):
        return -allowed <= above <= allowed + ABOUT * expected
    return abs(above) <= allowed


@measure.register
def _law(check: claims.Law, text: Recommendation) -> Outcome:
    table, misses, count = check.table, [], 0
    label, unit = table.columns[0]
    for column in check.columns.split():
        rows = zip(table.cells(label), table.cells(column), check.predict(table, column), strict=True)
        for row, cell, expected in rows:
            if cell == "-":
                continue
            count += 1
            if not _follows(cell, expected, check.tolerance):
                misses.append(_Miss(f"{column} at {row} {unit or ''}".strip(), cell, expected))
    _, _, number = table.id.partition(":table")
    place = f"{text.name}-{edition_to_cite(text.document, table.editions)} Table {number.replace('_', ', ')}"
    title = f"{check.statement} ({', '.join(check.columns.split())})."
    agreeing = f"{title} {count - len(misses)} of {count} entries agree"
    if not misses:
        return Outcome(check.key, "table", place, title, holds=True, evidence=f"{agreeing}.")
    worst = max(misses, key=lambda miss: abs(miss.size))
    listed = "; ".join(f"{miss.where} is {miss.cell}, not {miss.expected:.4g}" for miss in misses)
    return Outcome(
        check.key, "table", place, title, holds=False, printed=worst.cell, derived=f"{worst.expected:.4g}",
        evidence=f"{agreeing}; {listed}.", size=worst.size,
    )  # fmt: skip


@measure.register
def _reference(check: claims.Reference, text: Recommendation) -> Outcome:
    def fits(equation: EquationRecord) -> bool:
        return check.symbol == equation.output if check.defines else check.symbol in equation.arguments

    numbered = [e.at(check.edition) for e in text.equations if check.edition in e.numbers]
    cited = next(e for e in numbered if e.number == check.number)
    right = [f"({e.number})" for e in numbered if fits(e) and e.is_numbered]
    predicate = f"{'defines' if check.defines else 'has'} {check.symbol.name}"
    found = f"{' and '.join(right) or 'no equation'} {predicate}"
    return Outcome(
        check.key, "prose", f"{text.name}-{check.edition} {check.place}", f"Equation ({check.number}) {predicate}.",
        holds=fits(cited), printed=f"({check.number}) {predicate}", derived=found,
        evidence=f"Equation ({check.number}) gives {cited.output.name}; {found}.", size=1,
    )  # fmt: skip
