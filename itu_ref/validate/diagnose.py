"""Find the slips that account for the failing rows without breaking the passing ones."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from .cases import is_costly
from .hypotheses import Turn, misread_inputs, other_versions, turns
from .knobs import Instrumented, instrumented
from .submission import Submission
from .tolerance import agree

MAX_ROWS = 600  # on which a hypothesis is verified
FIT_ROWS = 24  # on which all of them are first tried
_STARTS = (1e-3, 0.1, 0.5, 0.9, 0.99, 1.01, 1.1, 2, 10, 1e3)
_ORDER = ("edition", "reading", "variant", "ignored", "boundary", "abs", "log", "unit", "sign", "term")


@dataclass(frozen=True)
class Explanation:
    """One slip. It is `complete` if it accounts for all the failing rows examined, and not just `explained` of them.

    `kind` is edition, reading, variant, ignored, boundary, abs, log, unit, sign, term, constant, factor or offset.
    """

    kind: str
    text: str
    complete: bool
    explained: int
    equations: tuple[str, ...] = ()
    subject: str = ""
    value: float | None = None


@dataclass
class _Evidence:
    """Some rows: their inputs, the reference, their results, and the tolerance."""

    submission: Submission
    reference: Any
    allowed: Any
    theirs: Any = field(init=False)
    failing: Any = field(init=False)

    def __post_init__(self) -> None:
        self.theirs = self.submission.outputs["result"]
        self.failing = ~agree(self.theirs, self.reference, self.allowed)
        self.grouped = list(self.submission.grouped())

    def subset(self, which: Any) -> "_Evidence":
        return _Evidence(self.submission.subset(which), self.reference[which], self.allowed[which])

    def sample(self, size: int) -> "_Evidence":
        """Evenly from the failing rows and the passing ones."""
        sides = (np.flatnonzero(self.failing), np.flatnonzero(~self.failing))
        shares = (max(size * 2 // 3, size - len(sides[1])), max(size // 3, size - len(sides[0])))
        picks = (
            rows[np.linspace(0, len(rows) - 1, min(n, len(rows))).astype(int)]
            for rows, n in zip(sides, shares, strict=True)
        )
        return self.subset(np.sort(np.concatenate(list(picks))))

    def matches(self, predicted: Any) -> Any:
        """A crash or a NaN is matched by a prediction that has no value either."""
        size = np.where(np.isfinite(predicted), abs(predicted), 0)
        relative = np.min(self.allowed / np.maximum(abs(self.reference), 1e-300), initial=1e-6)
        close = agree(predicted, self.theirs, 1.02 * self.allowed + relative * size)
        return close | (~np.isfinite(predicted) & ~np.isfinite(self.theirs))

    def verdict(self, predicted: Any) -> tuple[bool, int] | None:
        """Whether a prediction mends all the failures, and how many; None if it breaks a row or mends none."""
        matches = self.matches(predicted)
        mended = matches & self.failing & ~agree(predicted, self.reference, self.allowed / 2)
        informative = matches.all() or (mended & np.isfinite(self.theirs)).any()
        return (
            (bool(matches.all()), int(mended.sum()))
            if matches[~self.failing].all() and mended.any() and informative
            else None
        )


Ranked = tuple[tuple[float, ...], Explanation, Any]  # a sort key, the explanation, and its prediction


def _variations(rows: _Evidence) -> Iterator[Ranked]:
    plan = rows.submission.plan
    for variation in (*other_versions(plan), *misread_inputs(plan)):
        predicted = np.empty(len(rows.theirs))
        for members, arrays in rows.grouped:
            predicted[members] = variation.plan.compute([variation.plan.program.result], variation.change(arrays))[0]
        if verdict := rows.verdict(predicted):
            found = Explanation(variation.kind, variation.text, *verdict, subject=variation.subject)
            yield (0, _ORDER.index(variation.kind), 0), found, predicted


def _discrete(machine: Instrumented, candidates: Sequence[Turn], rows: _Evidence, few: _Evidence) -> Iterator[Ranked]:
    if not candidates:
        return
    first = machine.predict(few.grouped, [t.knobs for t in candidates], [t.value for t in candidates])
    kept = [turn for turn, predicted in zip(candidates, first, strict=True) if few.verdict(predicted)][:60]
    predictions = machine.predict(rows.grouped, [t.knobs for t in kept], [t.value for t in kept]) if kept else []
    for turn, predicted in zip(kept, predictions, strict=True):
        if verdict := rows.verdict(predicted):
            found = Explanation(turn.kind, turn.text, *verdict, turn.equations, turn.subject)
            yield (0, _ORDER.index(turn.kind), 1), found, predicted


def _fit(machine: Instrumented, candidates: Sequence[Turn], rows: _Evidence) -> list[tuple[Turn, float]]:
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


def _shortest(rows: _Evidence, tries: Sequence[float], predict: Callable[[Any], Any]) -> tuple[float, Any] | None:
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


def _constants(machine: Instrumented, candidates: Sequence[Turn], rows: _Evidence, few: _Evidence) -> Iterator[Ranked]:
    def predictor(turn: Turn, on: _Evidence) -> Callable[[Any], Any]:
        return lambda values: machine.predict(on.grouped, [turn.knobs] * len(values), values / turn.printed)

    thresholds = [t for t in candidates if all(machine.knobs[k].kind == "threshold" for k in t.knobs)]
    smooth = [turn for turn in candidates if turn not in thresholds]
    fitted = _fit(machine, smooth, few) if smooth and np.isfinite(few.theirs).any() else []
    tries = [(turn, _roundings(turn.printed * value)) for turn, value in fitted]
    for turn, values in [*tries, *((turn, _round_numbers(turn.printed)) for turn in thresholds)]:
        first = predictor(turn, few)(np.array(values))
        values = [value for value, predicted in zip(values, first, strict=True) if few.matches(predicted).all()]
        if values and (found := _shortest(rows, values[:40], predictor(turn, rows))):
            text = turn.text.format(f"{'about ' * (turn in thresholds)}{found[0]:.12g}")
            explanation = Explanation(
                "constant", text, True, int(rows.failing.sum()), turn.equations, turn.subject, found[0]
            )
            # Of two that fit, the likelier needs fewer new digits; and nobody mistypes the 1 of 1 + x.
            yield (1, _length(found[0]) + 4 * (turn.printed in (1, 2)), -_length(turn.printed)), explanation, found[1]


def _whole_result(rows: _Evidence) -> Iterator[Ranked]:
    known = np.isfinite(rows.theirs) & np.isfinite(rows.reference) & (rows.reference != 0)
    if not known.any():
        return
    theirs, reference, weights = (
        rows.theirs[known],
        rows.reference[known],
        1 / np.maximum(rows.allowed[known], 1e-150) ** 2,
    )
    unit = rows.submission.plan.record.output.meaning
    for kind, value, apply, text in (
        ("factor", np.average(theirs / reference, weights=weights * reference**2), np.multiply, "times {:.12g}"),
        ("offset", np.average(theirs - reference, weights=weights), np.add, f"plus {unit.show('{:.12g}')}"),
    ):
        if found := _shortest(rows, _roundings(value), lambda v, f=apply: f(rows.reference, v[:, None])):  # type: ignore[misc]
            wording = f"The result is the reference {text.format(found[0])}."
            yield (
                (1, _length(found[0]) - 2, -20),
                Explanation(kind, wording, True, int(rows.failing.sum()), value=found[0]),
                found[1],
            )


def _from_knobs(rows: _Evidence, fit_anyway: bool) -> Iterator[Ranked]:
    machine = instrumented(rows.submission.plan)
    # The knobs undo rewrites that keep digits near a singularity, so rows that need those are set aside.
    sound = agree(machine.predict(rows.grouped, [()], [1.0])[0], rows.reference, rows.allowed / 4)
    if not (sound & rows.failing).any():
        return
    rows = rows.subset(np.flatnonzero(sound))
    candidates, few = turns(machine.knobs), rows.sample(FIT_ROWS // 2 if is_costly(rows.submission.plan) else FIT_ROWS)
    found = list(_discrete(machine, [t for t in candidates if t.value is not None], rows, few))
    yield from found
    if fit_anyway and not any(
        explanation.complete and explanation.kind not in ("term", "sign") for _, explanation, _ in found
    ):
        yield from _constants(machine, [t for t in candidates if t.value is None], rows, few)


def diagnose(submission: Submission, reference: Any, allowed: Any) -> list[Explanation]:
    """The complete explanations, the likeliest first; failing those, the partial ones."""
    with np.errstate(all="ignore"):
        rows = _Evidence(submission, reference, allowed)
        rows = rows.subset(np.flatnonzero(np.isfinite(reference))).sample(MAX_ROWS)
        if not rows.failing.any() or not np.isfinite(rows.theirs).any():
            return []
        found = list(_variations(rows))
        settled = any(explanation.complete for _, explanation, _ in found)
        found += [*_from_knobs(rows, fit_anyway=not settled), *_whole_result(rows)]
    complete = [entry for entry in found if entry[1].complete]
    ranked = sorted(complete or found, key=lambda entry: (0 if complete else -entry[1].explained, entry[0]))
    distinct: list[Ranked] = []
    for entry in ranked:  # the same slip at a narrower scope says nothing new
        kind, subject = entry[1].kind, entry[1].subject
        twins = (e for e in distinct if (e[1].kind, e[1].subject) == (kind, subject) and e[2].shape == entry[2].shape)
        if not any(np.allclose(twin[2], entry[2], rtol=1e-9, atol=0, equal_nan=True) for twin in twins):
            distinct.append(entry)
    explanations = list({explanation.text: explanation for _, explanation, _ in distinct}.values())[:5]
    # A constant that multiplies the whole formula cannot be told from a factor, so the first names both.
    if {e.kind for e in explanations[:2]} in ({"factor", "constant"}, {"offset", "constant"}):
        first, second = explanations[:2]
        explanations[0] = replace(first, text=f"{first.text} Equally: t{second.text[1:]}")
    return explanations
