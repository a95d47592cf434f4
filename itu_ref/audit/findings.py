"""What a check measures, and whether an erratum accounts for it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import catalog
from ..core.claims import Effect, Kind, claims_of
from ..core.compiler.lower import Setting
from ..core.errors import RecordError
from ..core.notation.symbols import Constant
from ..core.recommendation import Recommendation
from ..core.records import EquationRecord, Erratum, Record
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Equation, Procedure

SEVERITIES = ("serious", "moderate", "minor", "none")
NO_EFFECT = "None worth a figure on any result computed here; it misleads a reader who takes the text at its word."


@dataclass(frozen=True)
class Outcome:
    key: str
    kind: Kind
    place: str
    title: str
    holds: bool
    printed: str
    derived: str
    evidence: str
    size: float = 0.0
    effect: str = ""
    constant: tuple[Equation, Constant, str] | None = None  # the constant that it judged, and how


@dataclass(frozen=True)
class Finding:
    """A discrepancy, or with severity "none" a confirmation. `accounted` says that an erratum covers it."""

    id: str
    recommendation: str
    kind: str
    place: str
    title: str
    printed: str
    derived: str
    evidence: str
    effect: str
    size: float
    severity: str
    origin: str
    witness: str
    accounted: bool


def place_of(equation: Equation | EquationRecord) -> str:
    first = equation.oldest
    return f"{first.citation(first.edition)} ({first.number})"


def show_inputs(procedure: Procedure | Record, inputs: Mapping[str, Any]) -> str:
    def show(name: str, value: Any) -> str:
        meaning = procedure.inputs[name].meaning if name in procedure.inputs else None
        number = f"{value:.6g}" if isinstance(value, float) else value
        return f"{name}={meaning.show(number) if meaning else number}"

    return ", ".join(show(name, value) for name, value in inputs.items())


def show_sample(plan: Plan, cases: sampling.Cases, index: Any) -> str:
    """The inputs of one of the cases, without sampled data."""
    case = {name: value.item() for name, value in sampling.select(plan, cases, index).items() if not np.ndim(value)}
    return show_inputs(plan.record, case)


def _evaluate(procedure: Procedure, inputs: Mapping[str, Any], erratum: Erratum | None = None) -> float:
    """A result with only this erratum's other reading applied."""
    given = {name: value for name, value in inputs.items() if name in procedure.inputs}
    edition = procedure.checked_edition(inputs.get("edition"))
    reading = "printed" if erratum and erratum.printed else "derived"
    records = [catalog.equation(key).record.shared for key in erratum.printed or erratum.derived] if erratum else []
    overrides = {e: (e.at(edition) if edition in e.numbers else e).tree(reading, erratum) for e in records}
    setting = Setting(edition, inputs.get("reading", "intended"), overrides=overrides)
    plan = Plan(procedure.record, [procedure.inputs[name] for name in given], setting)
    return float(plan.survey(plan.arrays(given))[0])


def measure_effect(effect: Effect, erratum: Erratum | None) -> tuple[str, float]:
    """A sentence, and the relative change."""
    procedure, inputs = effect.procedure, effect.inputs
    first = _evaluate(procedure, inputs)
    if effect.other:
        second, label = _evaluate(effect.other, inputs), f"by {effect.other.id}"
    elif effect.changed:
        second, label = (
            _evaluate(procedure, {**inputs, **effect.changed}),
            f"with {show_inputs(procedure, effect.changed)}",
        )
    else:
        second, label = (
            _evaluate(procedure, inputs, erratum),
            "as printed" if erratum and erratum.printed else "as derived",
        )
    change = second / first - 1 if first and math.isfinite(second) else math.inf
    digits = min(max(4, 2 - math.floor(math.log10(abs(change)))), 12) if 0 < abs(change) < 1 else 4
    a, b = (
        procedure.output.meaning.show(f"{x:.{digits}g}") if math.isfinite(x) else "no real value"
        for x in (first, second)
    )
    shown = {name: value for name, value in inputs.items() if name in procedure.inputs or name == "edition"}
    return f"{procedure.id}({show_inputs(procedure, shown)}) gives {a}, against {b} {label}.", change


def _same_size(recorded: str | None, measured: float) -> bool:
    """Equal to within one unit of the last digit recorded."""
    if recorded is None or recorded == "inf" or not math.isfinite(measured):
        return recorded == "inf" and math.isinf(measured)
    return abs(abs(measured) - float(recorded)) <= Constant(recorded).last_place


def judge(text: Recommendation, outcome: Outcome) -> Finding:
    identifier = f"{text.name}/{outcome.key}"
    erratum = text.errata.get(identifier)
    fields = {
        "id": identifier, "recommendation": text.name, "kind": outcome.kind, "printed": outcome.printed,
        "place": outcome.place if outcome.place.startswith(text.name) else f"{text.name} {outcome.place}",
        "derived": outcome.derived, "size": float(abs(outcome.size)),
    }  # fmt: skip

    def finding(title: str, evidence: str, effect: str, severity: str, accounted: bool) -> Finding:
        origin, witness = (erratum.origin, erratum.witness) if erratum and accounted else ("unknown", "")
        details = {"title": title, "evidence": evidence, "effect": effect, "severity": severity, "accounted": accounted}
        return Finding(**fields, **details, origin=origin, witness=witness)  # type: ignore[arg-type]

    if outcome.holds:
        return finding(outcome.title, outcome.evidence, "", "none", True)
    if erratum and _same_size(erratum.size, outcome.size):
        effect = claims_of(text).effects.get(outcome.key)
        try:
            sentence = measure_effect(effect, erratum)[0] if effect else outcome.effect or NO_EFFECT
        except RecordError as error:  # the dimension check reports this record too
            sentence = f"Not assessed: {error}."
        # A chosen effect is for a usual case, so the worst case moves to the evidence.
        worst = f" {outcome.effect}" if effect and outcome.effect.lower() not in outcome.evidence.lower() else ""
        return finding(erratum.summary, outcome.evidence + worst, sentence, erratum.severity, True)
    why = (
        f"Its erratum is for a discrepancy of {erratum.size}, not {abs(outcome.size):.3g}."
        if erratum
        else "It has no erratum."
    )
    return finding(
        f"Not so: {outcome.title}", f"{outcome.evidence} {why}", outcome.effect or "Not assessed.", "serious", False
    )
