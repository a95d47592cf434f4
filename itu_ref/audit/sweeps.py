"""The checks that need no declaration, because every record gets them. Seams and trends have files of their own."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .. import catalog
from ..core.claims import claims_of
from ..core.errors import DimensionError, RecordError
from ..core.notation import dimensions
from ..core.recommendation import Recommendation
from ..core.records import READINGS, EquationRecord, Erratum
from ..core.runtime import sampling
from ..core.runtime.procedure import Method
from .findings import Outcome, place_of
from .impact import as_read, results, show_inputs, show_sample, whole_range
from .searches import is_heavy


def _passes_strictly(equation: EquationRecord) -> bool:
    try:
        return bool(dimensions.check(equation.output, equation.expr))
    except DimensionError:
        return False


def _dimension_class(equation: EquationRecord) -> str:
    """The class of its intended form. It raises if any reading or limit has a wrong dimension."""
    classes = {reading: equation.oldest.check_dimensions(reading) for reading in READINGS}
    for limit in equation.limits:
        dimensions.check_condition(limit.expr)
    if equation.fit and _passes_strictly(equation):
        raise DimensionError("it is declared a numeric fit, but passes the strict check")
    return classes["intended"]


def dimension_checks(text: Recommendation) -> Iterator[Outcome]:
    """Every record in every reading, and every limit."""
    classes: Counter[str] = Counter()
    for equation in text.equations:
        try:
            classes[_dimension_class(equation)] += 1
        except (DimensionError, RecordError) as error:
            yield Outcome(
                f"record-{equation.number}", "dimensions", place_of(equation), "The record is consistent.",
                holds=False, printed=equation.text, evidence=f"{error}.", size=1,
            )  # fmt: skip
    names = (dimensions.HOMOGENEOUS, dimensions.DIMENSIONED, dimensions.NUMERIC_FIT)
    counts = ", ".join(f"{classes[name]} {name}" for name in names)
    title = f"{classes.total()} of {len(text.equations)} records pass the dimension check."
    yield Outcome("dimensions", "dimensions", "", title, holds=True, evidence=f"By class: {counts}.")


def repair(text: Recommendation, erratum: Erratum) -> Outcome:
    """Where our copy differs from the intended form, run both on one case."""
    key = erratum.key
    effect, record = claims_of(text).effects[key], catalog.equation(next(iter(erratum.printed))).record
    case = {name: value for name, value in effect.held.items() if name in effect.procedure.inputs}
    plan = whole_range(effect.procedure.record, case, effect.held.get("edition"))
    intended, printed = (results(either, case).item() for either in (plan, as_read(plan, erratum)))
    change = printed / intended - 1 if intended and math.isfinite(printed) else math.inf

    def show(result: float) -> str:
        return plan.record.output.meaning.show(f"{result:.6g}") if math.isfinite(result) else "no real value"

    call = f"{plan.record.id}({show_inputs(plan.record, case)})"
    return Outcome(
        key, "equivalence", place_of(record, record.edition), "The printed and the intended forms agree.",
        holds=change == 0, printed=record.formula("printed", erratum), derived=record.text,
        evidence=f"{call} gives {show(intended)}, against {show(printed)} as printed.", size=change,
    )  # fmt: skip


def bounds(method: Method) -> Outcome:
    """Over the stated range, corners included, the result is finite and physically possible."""
    plan, meaning = method.plan(method.main_arguments()), method.output.meaning
    cases = sampling.candidates(plan, 30 if is_heavy(plan) else 600, corners=True)
    values, inside = np.atleast_1d(*sampling.survey(plan, cases))
    excess = np.where(inside, abs(values - np.clip(values, meaning.interval.low, meaning.interval.high)), 0)
    wrong = ~(excess <= 1e-12)  # NaN is wrong too
    possible = meaning.show(meaning.interval.wording) if meaning.possible else "finite"
    title = f"{method.id} stays {possible}."
    confirmed = Outcome(f"bounds-{method.name}", "sanity", method.citation(), title, holds=True)
    if not wrong.any():
        return replace(confirmed, evidence=f"So it does at {inside.sum()} points of its range.")
    worst = np.argmax(sampling.tidy(np.nan_to_num(excess, nan=np.inf), 5))
    shown = meaning.show(float(f"{values[worst]:.7g}"))
    evidence = (
        f"At worst, {method.id}({show_sample(plan, cases, worst)}) gives {shown}. It is beyond what is possible, by "
        f"that much or less, at {wrong.sum()} of {inside.sum()} points, chosen to favour the edges of the range."
    )
    return replace(
        confirmed, holds=False, printed=shown, derived=meaning.interval.wording, evidence=evidence, size=excess[worst]
    )
