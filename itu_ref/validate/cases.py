"""Choose the cases that show an implementation's faults, from the record alone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core.compiler.graph import BINDERS, reachable
from ..core.errors import InputError
from ..core.records import Record
from ..core.runtime import sampling
from ..core.runtime.inputs.convert import in_raw_units
from ..core.runtime.plan import Plan
from ..core.runtime.sampling import Cases
from ..core.runtime.spans import ends, is_span

BESIDE = 1e-4  # relative distance from a boundary: close, but safe from rounding
Labelled = tuple[str, Cases]


@dataclass(frozen=True)
class Held:
    """The arguments that the user keeps to one value, to a list of values or within a span, in raw units."""

    values: Mapping[str, Any] = field(default_factory=dict)
    lists: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)
    spans: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    @classmethod
    def read(cls, record: Record, fixed: Mapping[str, Any] | None) -> "Held":
        """Each is given with its unit: "20 GHz", ["12 GHz", "20 GHz"] or "10..30 GHz"."""
        values, lists, spans = {}, {}, {}
        for name, given in (fixed or {}).items():
            meaning = record.meaning_of(name)
            if is_span(given):
                spans[name] = ends(meaning, given)
            elif np.ndim(raw := in_raw_units(record, {name: given})[name]) and not meaning.axis:
                lists[name] = tuple(np.ravel(raw).tolist())
            else:
                values[name] = raw
        if empty := [name for name, listed in lists.items() if not listed]:
            raise InputError(f"{empty[0]} has no value.")
        return cls(values, lists, spans)

    @property
    def names(self) -> list[str]:
        return [*self.values, *self.lists, *self.spans]

    def allows(self, cases: Cases) -> Any:
        inside = [np.isin(cases[name], listed) for name, listed in self.lists.items()]
        inside += [(low <= cases[name]) & (cases[name] <= high) for name, (low, high) in self.spans.items()]
        return np.all(inside, axis=0) if inside else True

    def imposed(self, plan: Plan, cases: Cases, corners: bool = False) -> Cases:
        """The cases with their values moved into the lists and spans, less any that this makes invalid."""
        if not (self.lists or self.spans):
            return cases
        count, moved = sampling.size(plan, cases), dict(cases)
        within = sampling.candidates(plan, count, within=dict(self.spans), corners=corners)
        moved |= {name: within[name] for name in self.spans}
        for prime, (name, listed) in enumerate(self.lists.items(), 2):
            moved[name] = np.array(listed)[(np.arange(count) * np.sqrt(prime + 0.1) % 1 * len(listed)).astype(int)]
        values, inside = sampling.survey(plan, moved)
        return sampling.select(plan, moved, np.flatnonzero(inside & np.isfinite(values)))


def is_costly(plan: Plan) -> bool:
    """Whether a golden value takes an integral or a search."""
    return any(node.op in BINDERS or node.is_call("Q2") for node in reachable(plan.exact.outputs[:1]))


def _best(surveyed: tuple[Any, Any], merit: Any, count: int) -> Any:
    """The cases of most merit, among those inside the stated ranges and with a finite result."""
    values, inside = surveyed
    merit = np.where(np.atleast_1d(inside & np.isfinite(values)), np.nan_to_num(merit), -1)
    order = np.argsort(-sampling.tidy(merit, 6), kind="stable")[:count]
    return order[merit[order] >= 0]


def _around(plan: Plan, boundary: sampling.Boundary, count: int) -> Iterator[Labelled]:
    """Cases on and beside a boundary, where crossing it matters most."""
    steps = (-BESIDE, BESIDE) if boundary.exact else (-100 * BESIDE, 100 * BESIDE)
    sides = [boundary.beside(plan, step) for step in steps]
    surveys = [sampling.survey(plan, side) for side in sides]
    below, above = (values for values, _ in surveys)
    with np.errstate(all="ignore"):
        merit = abs(above - below) / (abs(above) + abs(below))
    label = f"{sampling.condition_text(boundary.branch)} in {boundary.branch.equation.id}"
    if boundary.exact:
        chosen = _best(sampling.survey(plan, boundary.cases), merit, count)
        yield f"on {label}", sampling.select(plan, boundary.cases, chosen)
    for side, surveyed in zip(sides, surveys, strict=True):
        yield f"beside {label}", sampling.select(plan, side, _best(surveyed, merit, count))


def _ends(plan: Plan, base: Cases, held: Held) -> Iterator[Labelled]:
    """Each argument at the ends of its range, at the ends of what is possible, and at zero."""
    count = sampling.size(plan, base)
    for name, extremes in (sampling.box(plan) | dict(held.spans)).items():
        meaning = plan.record.inputs[name].meaning
        low, high = meaning.interval.low, meaning.interval.high
        special = [x for x in (low, 0.0, high) if low <= x <= high and abs(x) <= 90 and x == round(x)]
        for value in dict.fromkeys([*extremes, *special]) if not meaning.axis and name not in held.values else ():
            cases = base | {name: np.full(count, float(value))}
            surveyed = sampling.survey(plan, cases)
            chosen = _best(surveyed, surveyed[0] != 0, 1)
            yield (
                f"{'end of the range' if value in extremes else 'degenerate'}: {name}",
                sampling.select(plan, cases, chosen),
            )


def _branches(plan: Plan, base: Cases, count: int) -> Iterator[Labelled]:
    """Cases well inside both sides of each condition, which a spread may miss where one side is small."""
    branches = list({(b.equation, b.expr): b for b in plan.program.branches}.values())
    outcomes = plan.compute([branch.node for branch in branches], plan.arrays(base)) if branches else []
    nonzero = sampling.survey(plan, base)[0] != 0
    for branch, outcome in zip(branches, outcomes, strict=True):
        for side in (1, 0):
            rows = np.flatnonzero(outcome == side)
            label = f"{'inside' if side else 'outside'} {sampling.condition_text(branch)} in {branch.equation.id}"
            yield label, sampling.select(plan, base, rows[np.argsort(~nonzero[rows], kind="stable")[:count]])


def _labelled(plan: Plan, count: int, held: Held) -> Iterator[Labelled]:
    each, fixed = 1 if is_costly(plan) else 3, held.values
    yield "spread", held.imposed(plan, sampling.spread(plan, count, fixed=fixed))
    yield "corner", held.imposed(plan, sampling.spread(plan, count // 2, seed=1, corners=True, fixed=fixed), True)
    base = held.imposed(plan, sampling.spread(plan, 400, seed=2, corners=True, fixed=fixed), True)
    if not sampling.size(plan, base) or all(v.meaning.axis for v in plan.given):
        return
    yield from _ends(plan, base, held)
    yield from _branches(plan, base, each)
    for boundary in sampling.boundaries(plan, base):
        if boundary.argument not in fixed:
            yield from _around(plan, boundary, each)


def choose(plan: Plan, count: int | None, held: Held) -> tuple[dict[str, Any], list[str]]:
    """A column for each argument, and each case's purpose. The same record always gives the same cases."""
    names = [v.meaning.argument for v in plan.given]
    series = {v.meaning.argument for v in plan.given if v.meaning.axis}
    found: dict[tuple[Any, ...], str] = {}
    for purpose, cases in _labelled(plan, count or (16 if is_costly(plan) else 60), held):
        for row in np.flatnonzero(np.broadcast_to(held.allows(cases), sampling.size(plan, cases))):
            case = tuple(tuple(cases[n].tolist()) if n in series else cases[n][row].item() for n in names)
            found.setdefault(case, purpose)
    columns = {name: [case[i] for case in found] for i, name in enumerate(names)}
    arrays = {name: values if name in series else np.array(values) for name, values in columns.items()}
    return arrays, list(found.values())


def ordinary_cases(plan: Plan, held: Held, count: int) -> Cases:
    """The audit's realistic links, in all three polarisations. Where none fits, a spread over the range."""
    from ..audit.links import realistic  # the audit is slow to import, and vectors do not need it

    meanings = plan.record.meanings
    series = {name: np.asarray(values, dtype=float) for name, values in held.values.items() if meanings[name].axis}
    cases = realistic(plan, {name: value for name, value in held.values.items() if name not in series})[0] | series
    size = sampling.size(plan, cases)
    for name in (name for name in cases if meanings[name].naming.words and name not in held.names):
        usual = np.array([float(value) for value, _ in meanings[name].naming.words])
        cases[name] = usual[(np.arange(size) * np.sqrt(41) % 1 * len(usual)).astype(int)]
    allowed = np.flatnonzero(np.broadcast_to(held.allows(cases), size))
    cases = sampling.select(plan, cases, allowed) if len(allowed) >= count / 4 else held.imposed(plan, cases)
    if not sampling.size(plan, cases):
        cases = held.imposed(plan, sampling.spread(plan, count, fixed=held.values))
    if not sampling.size(plan, cases):
        raise InputError(f"{plan.record.id} has no valid case with these arguments.")
    return sampling.select(plan, cases, np.arange(min(count, sampling.size(plan, cases))))


def off_round_values(plan: Plan, held: Held, cases: Cases, share: float) -> Cases:
    """Each moved a `share` of the way to some other case, so that no two quantities agree by chance."""
    moved, spread = dict(cases), sampling.candidates(plan, sampling.size(plan, cases), seed=3)
    for meaning in (v.meaning for v in plan.given if v.meaning.argument not in held.names):
        name = meaning.argument
        is_listed = meaning.naming.words or name == "p"  # much code knows only the usual percentages
        if meaning.span and not (meaning.axis or meaning.whole or is_listed):
            other = np.minimum(spread[name], 5 * abs(cases[name]) + meaning.span[1] / 50)
            moved[name] = (1 - share) * cases[name] + share * other
    return moved
