"""Measure what a Recommendation's checks.py declares."""

import math
from collections.abc import Callable
from functools import singledispatch
from typing import Any

import numpy as np
import sympy

from ..core import claims
from ..core.notation import nodes
from ..core.notation.symbols import Constant, Option, Scale
from ..core.recommendation import Recommendation
from ..core.records import EquationRecord
from ..core.runtime.procedure import Equation, Procedure
from . import proofs, searches
from .findings import Outcome, Traced, place_of


@singledispatch
def measure(check: Any, text: Recommendation) -> Outcome:
    raise TypeError(f"the audit does not know {type(check).__name__}")


def literal_constants(equation: EquationRecord) -> list[Constant]:
    found = (node for _, node in nodes.walk(equation.expr) if isinstance(node, Constant))
    return list(dict.fromkeys(c for c in found if not isinstance(c, Option | Scale)))


def _constant_near(equation: Equation, digits: str) -> Constant:
    """The constant with these digits or, if the record has changed, the closest."""
    constants = [c for c in literal_constants(equation.record) if c.exact]
    return min(constants, key=lambda c: (c.digits != digits, abs(math.log(float(c.exact) / float(digits)))))


def _after_a_draft(equation: Equation, digits: str, derived: float) -> Constant | None:
    """The constant that a draft has for this one: the same, the derived value, or one close enough to be meant."""
    constants = [c for c in literal_constants(equation.record) if c.exact]
    meant = [c for value in (derived, float(digits)) for c in constants if abs(float(c.exact) / value - 1) < 0.05]
    return next((c for c in constants if c.digits == digits), next(iter(meant), None))


def _judged(
    key: str, kind: claims.Kind, equation: Equation, constant: Constant, derived: float, why: str, origin: str
) -> Outcome:
    error = float(constant.exact) - derived
    units = abs(error) / float(constant.last_place)
    verdict = "exact" if abs(error) <= 1e-13 * abs(derived) else "rounding" if units <= 0.5 + 1e-9 else "wrong"
    gap = (
        "The two are equal."
        if verdict == "exact"
        else f"The print is {units:.2g} units of its last digit away: {verdict}."
    )
    return Outcome(
        key, kind, place_of(equation), f"The constant {constant.digits} is what its origin gives.", verdict != "wrong",
        constant.digits, f"{derived:.7g}", f"{why} {gap}", error / derived, Traced(equation, constant, verdict, origin),
    )  # fmt: skip


@measure.register
def _equivalence(check: claims.Equivalence, text: Recommendation) -> Outcome:
    edition = min(check.right.numbers)
    left, right = (
        proofs.written_out(e, edition, check.where, check.fixed, ["C_n2"]) for e in (check.left, check.right)
    )
    source = next(
        (step for step in check.where if step.output in check.left.arguments and step.is_numbered), check.left
    )
    condition = "".join(f" with {name} = {value}" for name, value in check.fixed.items())
    pair, ratio = f"({source.number}) and ({check.right.number}){condition}", proofs.ratio(left, right)
    if ratio.free_symbols:
        a, b = (", ".join(sorted(str(i.function) for i in x.atoms(sympy.Integral))) for x in (left, right))
        why = f"they integrate {a} and {b}" if a != b else f"it is {ratio}"
        evidence = f"The ratio of {pair} is not a constant: {why}."
        return Outcome(
            check.key, "equivalence", place_of(check.right), f"{pair} are the same.", False, b, a, evidence, 1
        )
    constant = _constant_near(check.right, check.constant)
    why = f"SymPy proves that the ratio of {pair} is the constant {float(ratio):.7g}."
    return _judged(check.key, "equivalence", check.right, constant, float(constant.exact * ratio), why, "inherited")


@measure.register
def _origin(check: claims.Origin, text: Recommendation) -> Outcome:
    equation = check.equation
    formula = claims.scratch_section(equation.section).equation("origin", "", f"value = {check.formula}")
    derived = float(formula.golden(**check.fixed, edition=min(equation.numbers), digits=16))
    why = f"It comes from {check.reason}: {check.formula}."
    is_drafted = equation.record.draft
    constant = (
        _after_a_draft(equation, check.constant, derived) if is_drafted else _constant_near(equation, check.constant)
    )
    if constant is None:
        title = f"The draft has no constant like {check.constant}."
        return Outcome(check.key, "constant", place_of(equation), title, True, "", "", "The check lapses.")
    return _judged(check.key, "constant", equation, constant, derived, why, check.kind)


@measure.register
def _order(check: claims.Order, text: Recommendation) -> Outcome:
    return searches.handover(check)


@measure.register
def _derivation(check: claims.Derivation, text: Recommendation) -> Outcome:
    verdicts = proofs.check_derivation(check)
    evidence = "; ".join(f"step {n}: {verdict.how}" for n, verdict in enumerate(verdicts, 2))
    failed = [verdict.gap for verdict in verdicts if not verdict.holds]
    first, last = (check.moves[i].equation.text for i in (0, -1))
    return Outcome(
        f"derivation-{check.key}", "equivalence", check.moves[0].equation.citation(check.edition), f"{check.title}.",
        not failed, last, first, f"{evidence[0].upper()}{evidence[1:]}.", max(failed, default=0),
    )  # fmt: skip


def fit_errors(check: claims.Fit, counts: tuple[int, ...] = (201, 13)) -> tuple[dict[str, Any], Any, Any, Any]:
    """The grid, both sides on it, and the error."""

    def evaluate(side: Procedure | Callable[..., Any]) -> Any:
        return claims.value(side, **grid) if isinstance(side, Procedure) else side(**grid)

    axes = (np.linspace(*ends, count) for ends, count in zip(check.grid.values(), counts, strict=False))
    grid = dict(zip(check.grid, np.meshgrid(*axes, indexing="ij"), strict=True))
    fitted, reference = evaluate(check.fitted), evaluate(check.reference)
    scale = {"relative": reference, "absolute": 1, "of the peak": np.nanmax(abs(reference))}[check.error]
    return grid, fitted, reference, (fitted - reference) / scale


@measure.register
def _fit(check: claims.Fit, text: Recommendation) -> Outcome:
    grid, fitted, reference, error = fit_errors(check)
    at = np.unravel_index(np.nanargmax(abs(error)), error.shape)
    where = ", ".join(f"{name} = {values[at]:.4g}" for name, values in grid.items())
    worst = f"{error[at]:+.3g}" if check.error == "absolute" else f"{100 * error[at]:+.3g} %"
    within = np.mean(abs(error[np.isfinite(error)]) <= check.tolerance)
    evidence = (
        f"{check.title}: the worst error is {worst}{' of the peak' * (check.error == 'of the peak')}, at {where}. "
        f"The accuracy claimed is {check.claim}; it holds over {math.floor(100 * within)} % of the range."
    )
    return Outcome(
        check.key, "fit", place_of(check.place), f"{check.title}.", bool(within == 1), f"{fitted[at]:.4g}",
        f"{reference[at]:.4g}", evidence, error[at],
    )  # fmt: skip


@measure.register
def _figure(check: claims.Figure, text: Recommendation) -> Outcome:
    derived, printed = float(check.compute()) + 0.0, float(check.printed)
    allowed = check.tolerance * printed if check.tolerance else float(Constant(check.printed).last_place) / 2
    a, b = (f"{number} {check.unit}".strip() for number in (check.printed, f"{derived:.4g}"))
    basis = f"within {check.tolerance:.1%}".replace(".0%", "%") if check.tolerance else "to the digits printed"
    return Outcome(
        check.key, "prose", check.place, f"{check.statement} {a}.", abs(derived - printed) <= allowed, a, b,
        f"{check.statement} {a}, says the text. The records give {b}; judged {basis}.",
        derived / (printed or 1) - bool(printed),
    )  # fmt: skip


@measure.register
def _statement(check: claims.Statement, text: Recommendation) -> Outcome:
    holds, evidence, size = check.test()
    says = check.statement if check.kind == "prose" else ""  # a physical limit is our proposition, not the text's
    found = f"We find that {evidence}."
    return Outcome(check.key, check.kind, check.place, f"{check.statement}.", bool(holds), says, evidence, found, size)


@measure.register
def _law(check: claims.Law, text: Recommendation) -> Outcome:
    table, misses, count = check.table, [], 0
    label, unit = table.columns[0]
    for column in check.columns.split():
        for row, cell, expected in zip(
            table.cells(label), table.cells(column), check.predict(table, column), strict=True
        ):
            if cell != "-":
                digits, count = Constant(cell.lstrip("<")), count + 1
                allowed = 0.5000001 * float(digits.last_place) + check.tolerance * abs(expected)
                if not abs(float(digits.exact) - expected) <= allowed:
                    misses.append(
                        (float(digits.exact) / expected - 1, f"{column} at {row} {unit or ''}".strip(), cell, expected)
                    )
    size, where, cell, expected = max(misses, key=lambda miss: abs(miss[0]), default=(0.0, "", "", 0.0))
    listed = "; ".join(f"{where} is {cell}, not {expected:.4g}" for _, where, cell, expected in misses)
    title = f"{check.statement} ({', '.join(check.columns.split())})."
    return Outcome(
        check.key, "table", table.id.replace(":table", " Table ").replace("_", ", "), title, not misses, cell,
        f"{expected:.4g}" if misses else "",
        f"{title} {count - len(misses)} of {count} entries agree{'; ' * bool(misses)}{listed}.", size,
    )  # fmt: skip


@measure.register
def _reference(check: claims.Reference, text: Recommendation) -> Outcome:
    def fits(equation: EquationRecord) -> bool:
        return check.symbol == equation.output if check.defines else check.symbol in equation.arguments

    numbered = [e.at(check.edition) for e in text.equations if check.edition in e.numbers]
    cited = next(e for e in numbered if e.number == check.number)
    right = [f"({e.number})" for e in numbered if fits(e) and e.is_numbered]
    verb, name = "defines" if check.defines else "has", check.symbol.name
    found = f"{' and '.join(right)} {verb} {name}" if right else f"no equation {verb} {name}"
    return Outcome(
        check.key, "prose", check.place, f"Equation ({check.number}) {verb} {name}.", fits(cited),
        f"({check.number}) {verb} {name}", found, f"Equation ({check.number}) gives {cited.output.name}; {found}.", 1,
    )  # fmt: skip
