"""Explanations with a fitted value: a changed constant, a factor or an offset. Each must hold beyond its fit."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ...core.records import EquationRecord
from . import marking
from .evidence import Candidate, Evidence, Explanation, Grouped, by_group
from .hypotheses import Turn, other_units
from .knobs import Instrumented

MIN_ROWS = 3  # with distinct results: one to fit a value, and two to bear it out
_STARTS = (1e-3, 0.1, 0.5, 0.9, 0.99, 1.01, 1.1, 2, 10, 1e3)


def _fit(machine: Instrumented, candidates: Sequence[Turn], rows: Evidence) -> list[tuple[Turn, float]]:
    """Gauss-Newton on every constant at once, from the best of several starts. Return the most promising."""
    known = np.isfinite(rows.theirs)
    floor = 1e-3 * np.median(abs(rows.theirs[known])) or 1e-30

    def residuals(chosen: Sequence[Turn], values: Any) -> Any:
        predicted = machine.predict(rows.grouped, [turn.knobs for turn in chosen], values)
        return np.nan_to_num(
            np.arcsinh(predicted / floor) - np.arcsinh(rows.theirs / floor), nan=50, posinf=50, neginf=50
        )[:, known]

    costs = [(residuals(candidates, np.full(len(candidates), start)) ** 2).sum(axis=1) for start in _STARTS]
    values, chosen = np.array(_STARTS)[np.argmin(costs, axis=0)], list(candidates)
    current, reach = residuals(chosen, values), np.ones(len(chosen))
    for iteration in range(16):
        if iteration in (2, 6):
            keep = np.argsort((current**2).sum(axis=1), kind="stable")[: 40 if iteration == 2 else 16]
            chosen, values, current, reach = [chosen[i] for i in keep], values[keep], current[keep], reach[keep]
        step = 1e-7 * abs(values)
        slope = (residuals(chosen, values + step) - current) / step[:, None]
        trial = values - reach * np.nan_to_num((slope * current).sum(axis=1) / (slope**2).sum(axis=1))
        tried = residuals(chosen, trial)
        better = (tried**2).sum(axis=1) < (current**2).sum(axis=1)
        values, current = np.where(better, trial, values), np.where(better[:, None], tried, current)
        reach = np.where(better, np.minimum(2 * reach, 1), reach / 4)
    return list(zip(chosen, values.tolist(), strict=True))


def _shortest(rows: Evidence, tries: Sequence[float], predict: Callable[[Any], Any]) -> tuple[float, Any] | None:
    """The first of the values that accounts for every row, with its prediction."""
    for value, predicted in zip(tries, predict(np.array(tries)), strict=True):
        if (verdict := rows.verdict(predicted)) and verdict[0]:
            return value, predicted
    return None


def _roundings(value: float) -> list[float]:
    return list(dict.fromkeys(float(f"{value:.{digits}g}") for digits in range(1, 13)))


def _length(value: float) -> int:
    return len(f"{abs(value):.11e}".partition("e")[0].replace(".", "").rstrip("0"))


def _round_numbers(printed: float) -> list[float]:
    """What a threshold may have become. The rows bracket it only, so the roundest comes first."""
    near = {float(f"{printed * factor:.{digits}g}") for factor in np.geomspace(0.1, 10, 400) for digits in (1, 2)}
    near |= {float(f"{printed * factor:.3g}") for factor in np.linspace(0.97, 1.03, 31)}
    return sorted(near, key=lambda value: (_length(value), abs(value - printed)))


def turned(machine: Instrumented, turn: Turn, value: float, grouped: Grouped) -> Any:
    return machine.predict(grouped, [turn.knobs], [value])[0]


def _has_enough(rows: Evidence) -> bool:
    return len(np.unique(rows.theirs[rows.failing & np.isfinite(rows.theirs)])) >= min(MIN_ROWS, len(rows.theirs) + 1)


def constants(
    machine: Instrumented,
    candidates: Sequence[Turn],
    rows: Evidence,
    few: Evidence,
    texts: Mapping[EquationRecord, str],
) -> Iterator[Candidate]:
    """Fitted on the `few`, which hold at most half of the failing rows."""

    def predictor(turn: Turn, on: Evidence) -> Callable[[Any], Any]:
        return lambda values: machine.predict(on.grouped, [turn.knobs] * len(values), values / turn.printed)

    thresholds = [t for t in candidates if all(machine.knobs[k].kind == "threshold" for k in t.knobs)]
    smooth = [turn for turn in candidates if turn not in thresholds]
    fitted = _fit(machine, smooth, few) if smooth and _has_enough(rows) and np.isfinite(few.theirs).any() else []
    tries = [(turn, _roundings(turn.printed * value)) for turn, value in fitted]
    for turn, values in [
        *tries,
        *((turn, _round_numbers(turn.printed)) for turn in thresholds if rows.failing.sum() > 1),
    ]:
        first = predictor(turn, few)(np.array(values))
        values = [value for value, predicted in zip(values, first, strict=True) if few.matches(predicted).all()]
        if values and (found := _shortest(rows, values[:40], predictor(turn, rows))):
            value, count = found[0], int(rows.failing.sum())
            text = turn.text.format(f"{'about ' * (turn in thresholds)}{value:.12g}")
            shown = marking.formulas([machine.knobs[k] for k in turn.knobs], value / turn.printed, texts)
            explanation = Explanation("constant", text, True, count, turn.equations, turn.subject, value, shown)
            # Of two that fit, the likelier needs fewer new digits; and nobody mistypes the 1 of 1 + x.
            rank = (1, _length(value) + 4 * (turn.printed in (1, 2)), -_length(turn.printed))
            yield Candidate(rank, explanation, partial(turned, machine, turn, value / turn.printed))


def is_plain_typo(found: Explanation) -> bool:
    """Whether the value is short enough to have been typed, and so not the trace of another slip."""
    if found.value is None:
        return False
    if found.kind in ("factor", "offset"):
        return _length(found.value) <= 3
    digits = sum(character.isdigit() for character in found.subject.partition("e")[0].lstrip("-0."))
    return digits > 1 and "/" not in found.subject and _length(found.value) <= digits and found.value > 0


def whole_result(rows: Evidence) -> Iterator[Candidate]:
    known = np.isfinite(rows.theirs) & np.isfinite(rows.reference) & (rows.reference != 0)
    if not known.any():
        return
    plan, count = rows.submission.plan, int(rows.failing.sum())
    meaning = plan.record.output.meaning

    def predictor(apply: Callable[..., Any], value: float) -> Callable[[Grouped], Any]:
        return lambda grouped: apply(by_group(grouped, lambda a: plan.compute([plan.program.result], a)[0]), value)

    for unit, factor in other_units(meaning.unit_text):
        if rows.matches(rows.reference * factor).all():
            text = f"The result is in {unit}, not in {meaning.unit_text}: the reference times {factor:.6g}."
            yield Candidate(
                (0, -1), Explanation("factor", text, True, count, (), unit, factor), predictor(np.multiply, factor)
            )
            return
    fit = np.flatnonzero(known)[::2]
    theirs, reference, weights = rows.theirs[fit], rows.reference[fit], 1 / np.maximum(rows.allowed[fit], 1e-150) ** 2
    for kind, value, apply, text in (
        ("factor", np.average(theirs / reference, weights=weights * reference**2), np.multiply, "times {:.12g}"),
        ("offset", np.average(theirs - reference, weights=weights), np.add, f"plus {meaning.show('{:.12g}')}"),
    ) if _has_enough(rows) else ():  # fmt: skip
        if found := _shortest(rows, _roundings(value), lambda v, f=apply: f(rows.reference, v[:, None])):  # type: ignore[misc]
            explanation = Explanation(
                kind, f"The result is the reference {text.format(found[0])}.", True, count, value=found[0]
            )
            yield Candidate((1, _length(found[0]) - 2, -20), explanation, predictor(apply, found[0]))
