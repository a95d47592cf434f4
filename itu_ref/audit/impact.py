"""How much a finding moves results on realistic links, and the severity that follows from that.

A finding gives two results for each link: the text's, and the one to set against it. Some can be shown only by moving
the links, as onto a seam. What the moved links show is reported, but severity counts only those that were there
already. Others can be shown only on a premise, and those are never rated serious.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from .. import catalog
from ..core.claims import Effect
from ..core.compiler.lower import Setting
from ..core.notation.types import Array, Given, Mask
from ..core.records import Erratum, Record
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from ..core.runtime.sampling import Cases
from . import links

MANY = 0.1  # of the links
NOTICEABLE = 0.1  # of a large effect
ROUNDING = 1e-9  # of a result; two this close are the same
NEAR = 0.05  # of an argument's value
NARROWING = 0.85  # an argument tells where an effect is only if its span keeps no more of the links than this
RULE = (
    "An effect is large from 1 dB, 0.1° of pointing (0.01° for a laser) or else 25 %, and noticeable from a tenth of "
    "that. A finding is serious if its effect is large on a tenth of the realistic links, moderate if it is large on "
    "any or noticeable on a tenth, and otherwise minor. Links count as they are: a seam touches only those within "
    "5 % of it. An effect that rests on a premise which we have not shown is moderate at most."
)


class Pair(NamedTuple):
    """Two results for each case. `kept` has the positions of these cases among those asked for, if some are gone."""

    cases: Cases
    first: Array
    second: Array
    kept: np.ndarray | None = None


class Comparison(NamedTuple):
    """Two results for any cases of a plan. `pair` is given the cases, and the columns of their links."""

    plan: Plan
    pair: Callable[[Cases, Cases], Pair]
    versus: str
    held: Mapping[str, Given] = {}
    premise: str = ""


def show_inputs(procedure: Procedure | Record, inputs: Mapping[str, Given]) -> str:
    """Such as `frequency=20 GHz, p=1 %`."""
    parts = []
    for name, value in inputs.items():
        shown = f"{value:.6g}" if isinstance(value, float) else value
        if name in procedure.inputs:
            shown = procedure.inputs[name].meaning.show(shown)
        parts.append(f"{name}={shown}")
    return ", ".join(parts)


def show_sample(plan: Plan, cases: Cases, index: Given) -> str:
    """The inputs of one of the cases, without sampled data."""
    case = {name: value.item() for name, value in sampling.select(plan, cases, index).items() if not np.ndim(value)}
    return show_inputs(plan.record, case)


def percent(share: float) -> str:
    if 0 < share < 0.005:
        return "under 1 %"
    return f"{100 * share:.0f} %"


@dataclass(frozen=True)
class Impact:
    """The difference between two results of a method, on the realistic links."""

    plan: Plan
    cases: Cases = field(repr=False)
    first: Array = field(repr=False)
    second: Array = field(repr=False)
    versus: str
    stated_share: float | None = None  # of the stated range, on which the effect is noticeable
    near: Mask | None = field(default=None, repr=False)  # if the links were moved: those that hardly had to
    premise: str = ""  # what the comparison takes for granted

    @property
    def unit(self) -> str:
        unit = self.plan.record.output.meaning.unit_text
        return unit if unit in ("dB", "deg") else "%"

    @property
    def large(self) -> float:
        """The least gap that counts as large, in `unit`."""
        if self.unit == "deg":
            return 0.01 if links.is_optical(self.plan.record) else 0.1
        return 1 if self.unit == "dB" else 25

    @property
    def gaps(self) -> Array:
        """In `unit`. One is infinite where the second result has no value."""
        with np.errstate(all="ignore"):
            gaps = abs(self.second - self.first)
            if self.unit == "%":
                gaps = gaps * (100 / abs(self.first))
        gaps = np.where(np.isnan(gaps), np.inf, gaps)
        return np.where(np.isclose(self.first, self.second, rtol=ROUNDING, atol=0), 0, gaps)

    @property
    def near_share(self) -> float | None:
        """The share of the links that lie near where all were moved to, or None if none was moved."""
        return None if self.near is None else float(self.near.mean())

    @property
    def is_noticeable(self) -> bool:
        """On any link, moved or not."""
        return bool((self.gaps >= NOTICEABLE * self.large).any())

    def share(self, of_large: float) -> float:
        """The share of the links, as they are, whose gap is at least this fraction of a large one."""
        touched = self.gaps >= of_large * self.large
        if self.near is not None:
            touched &= self.near
        return float(touched.mean()) if len(touched) else 0.0

    @property
    def severity(self) -> str:
        if self.share(1) >= MANY and not self.premise:
            return "serious"
        if self.share(1) > 0 or self.share(NOTICEABLE) >= MANY:
            return "moderate"
        return "minor"

    @property
    def worst(self) -> str:
        greatest = self.gaps.max(initial=0)
        if not math.isfinite(greatest):
            return "no value"
        return f"{sampling.tidy(greatest, 2):g} {self.unit}"

    @property
    def varied(self) -> list[str]:
        """The numeric arguments that differ among the links, the one that tells most of the effect first."""
        gaps = np.minimum(self.gaps, 100 * self.large)

        def scatter_left(name: str) -> float:
            """The scatter of the gaps within each fifth of the argument's values, rounded so that ties are stable."""
            values = self.cases[name]
            fifth = np.searchsorted(np.quantile(values, [0.2, 0.4, 0.6, 0.8]), values)
            groups = [gaps[fifth == number] for number in np.unique(fifth)]
            return float(sampling.tidy(sum(group.var() * len(group) for group in groups)))

        numeric = [v.meaning.argument for v in self.plan.given if not (v.meaning.axis or v.meaning.choices)]
        return sorted((name for name in numeric if len(gaps) and np.ptp(self.cases[name])), key=scatter_left)

    @property
    def _worst_link(self) -> str:
        at = int(np.argmax(sampling.tidy(self.gaps, 5)))
        first, second = self.first[at], self.second[at]
        digits = 7 if abs(second - first) < 2e-3 * abs(first) else 4  # enough to tell them apart
        a, b = (self.plan.record.output.meaning.show(f"{x:.{digits}g}") for x in (first, second))
        return f"The worst is {a} against {b}, at {show_sample(self.plan, self.cases, at)}."

    @property
    def sentence(self) -> str:
        method, count = self.plan.record.id, len(self.first)
        if not self.gaps.any():
            return f"No realistic link of {method} changes {self.versus}."
        change = f"{method} changes by up to {self.worst} {self.versus}"
        shares = f"large on {percent(self.share(1))} of them, and noticeable on {percent(self.share(NOTICEABLE))}"
        worst = self._worst_link
        if self.premise:
            worst += f" This supposes that {self.premise}, so we rate it moderate at most."
        if self.near_share is None:
            return f"On {count} realistic links, {change}; the change is {shares}. {worst}"
        return (
            f"If {count} realistic links are moved there, {change}; as they are, {percent(self.near_share)} lie near "
            f"it, and the change is {shares}. {worst}"
        )

    @property
    def narrowing(self) -> dict[str, tuple[float, float]]:
        """Up to two arguments, with the span of each on the links on which the effect is noticeable.

        Each is the one whose span leaves out most of the links that remain, so that the second is no echo of the first.
        """
        touched = self.gaps >= NOTICEABLE * self.large
        if not touched.any():
            return {}
        spans = {name: (self.cases[name][touched].min(), self.cases[name][touched].max()) for name in self.varied}
        within = {name: (low <= self.cases[name]) & (self.cases[name] <= high) for name, (low, high) in spans.items()}
        remaining, chosen = np.ones_like(touched), dict[str, tuple[float, float]]()
        while within and len(chosen) < 2:
            left = {name: np.count_nonzero(remaining & inside) for name, inside in within.items()}
            name = min(left, key=left.__getitem__)
            if left[name] > NARROWING * np.count_nonzero(remaining):
                break
            remaining &= within.pop(name)
            chosen[name] = spans[name]
        return chosen

    def _narrowed(self) -> list[str]:
        parts = []
        for name, (low, high) in self.narrowing.items():
            span = f"{low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
            parts.append(f"{name} {self.plan.record.inputs[name].meaning.show(span)}")
        return parts

    @property
    def where(self) -> str:
        """The values of the arguments that narrow down the links on which it is noticeable."""
        touched = self.gaps >= NOTICEABLE * self.large
        sentences = []
        if touched.any():
            if narrowed := self._narrowed():
                sentences.append(f"It is noticeable only with {' and '.join(narrowed)}.")
            elif np.allclose(self.gaps, self.gaps[0]):
                sentences.append("It is the same on every link.")
            elif self.varied:
                sentences.append(f"It is noticeable on all kinds of link, and depends most on {self.varied[0]}.")
        if self.stated_share is not None:
            share = percent(self.stated_share)
            sentences.append(f"It touches {share} of the whole range (the text's, or ours where it gives none).")
        return " ".join(sentences)


def _hardly_moved(plan: Plan, cases: Cases, columns: Cases, pair: Pair) -> Mask | None:
    """Which links were evaluated near their own arguments, or None if all were."""
    near = np.ones(len(pair.first), dtype=bool)
    for meaning in (v.meaning for v in plan.given if not (v.meaning.axis or v.meaning.choices)):
        own = np.asarray(columns.get(links.heading_of(meaning), cases[meaning.argument]))
        if pair.kept is not None:
            own = own[pair.kept]
        used = abs(pair.cases[meaning.argument])  # a seam at 36° north is one at 36° south too
        near &= abs(abs(own) - used) <= NEAR * used
    return None if near.all() else near


def _share_of_stated_range(comparison: Comparison) -> float:
    plan = comparison.plan
    stated = links.holding(plan, sampling.candidates(plan, links.COUNT), comparison.held)
    kept = links.usable(plan, stated)
    columns = {heading: column[kept] for heading, column in links.pool(plan.record).items()}
    pair = comparison.pair(sampling.select(plan, stated, kept), columns)
    return Impact(plan, pair.cases, pair.first, pair.second, comparison.versus).share(NOTICEABLE)


def assess(comparison: Comparison) -> Impact:
    """Run a comparison on the realistic links."""
    plan = comparison.plan
    cases, columns = links.realistic(plan, comparison.held)
    pair = comparison.pair(cases, columns)
    near = _hardly_moved(plan, cases, columns, pair)
    impact = Impact(plan, pair.cases, pair.first, pair.second, comparison.versus, near=near, premise=comparison.premise)
    if near is not None:  # a seam has no width, and so no share of the range
        return impact
    return replace(impact, stated_share=_share_of_stated_range(comparison))


def whole_range(record: Record, names: Given, edition: int | None = None) -> Plan:
    """The plan for all that the text allows, whatever cautions we add."""
    return Plan(record, [record.argument(n) for n in names], Setting(record.checked_edition(edition), cautious=False))


def results(plan: Plan, cases: Cases) -> Array:
    values, _ = plan.survey(plan.arrays(cases))
    return np.atleast_1d(values)


def as_read(plan: Plan, erratum: Erratum) -> Plan:
    """The same with only this erratum's other reading applied."""
    reading, edition = "printed" if erratum.printed else "derived", plan.setting.edition
    records = [catalog.equation(key).record.shared for key in erratum.printed or erratum.derived]
    trees = {e: (e.at(edition) if edition in e.numbers else e).tree(reading, erratum) for e in records}
    return Plan(plan.record, plan.given, plan.setting.with_trees(trees))


def _versus(effect: Effect, erratum: Erratum) -> str:
    if effect.versus:
        return effect.versus
    if effect.other:
        return f"by {effect.other.id}"
    return "as printed" if erratum.printed else "as derived"


def declared_comparison(effect: Effect, erratum: Erratum) -> Comparison:
    """The comparison that a checks.py declares for a finding."""
    procedure, held = effect.procedure, dict(effect.held)
    edition = held.pop("edition", None)
    names = dict.fromkeys([*(effect.takes.split() or procedure.main_arguments(edition)), *held])
    plan = whole_range(procedure.record, names, edition)
    if effect.other:
        other = whole_range(effect.other.record, [name for name in names if name in effect.other.inputs])
    elif effect.changed or effect.instead:
        other = plan
    else:
        other = as_read(plan, erratum)

    def pair(cases: Cases, columns: Cases) -> Pair:
        first = results(plan, cases)
        if effect.instead:
            return Pair(cases, first, effect.instead(first, cases))
        changes = {name: new(cases | columns) if callable(new) else new for name, new in effect.changed.items()}
        return Pair(cases, first, results(other, links.holding(plan, cases, changes)))

    return Comparison(plan, pair, _versus(effect, erratum), held, effect.premise)
