"""How much a finding moves results on realistic links, and the severity that follows from that."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .. import catalog
from ..core.claims import Effect
from ..core.compiler.lower import Setting
from ..core.notation.types import Array, Given
from ..core.records import Erratum, Record
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from ..core.runtime.sampling import Cases
from . import links

MANY = 0.1  # of the links
RULE = (
    "An effect is large from 1 dB, 0.1° of pointing (0.01° for a laser) or else 25 %, and noticeable from a tenth of "
    "that. A finding is serious if its effect is large on a tenth of the realistic links, moderate if it is large on "
    "any or noticeable on a tenth, and otherwise minor."
)
Pair = tuple[Cases, Array, Array]  # the cases as evaluated, and the two results of each


class Comparison(NamedTuple):
    """Two results for any cases of a plan. `pair` is given the cases, and the columns of their links."""

    plan: Plan
    pair: Callable[[Cases, Cases], Pair]
    versus: str
    held: Mapping[str, Given] = {}


def show_inputs(procedure: Procedure | Record, inputs: Mapping[str, Given]) -> str:
    def show(name: str, value: Given) -> str:
        meaning = procedure.inputs[name].meaning if name in procedure.inputs else None
        number = f"{value:.6g}" if isinstance(value, float) else value
        return f"{name}={meaning.show(number) if meaning else number}"

    return ", ".join(show(name, value) for name, value in inputs.items())


def show_sample(plan: Plan, cases: Cases, index: Given) -> str:
    """The inputs of one of the cases, without sampled data."""
    case = {name: value.item() for name, value in sampling.select(plan, cases, index).items() if not np.ndim(value)}
    return show_inputs(plan.record, case)


def percent(share: float) -> str:
    return f"{share:.0%}".replace("%", " %") if share == 0 or share >= 0.005 else "under 1 %"


@dataclass(frozen=True)
class Impact:
    plan: Plan
    cases: Cases = field(repr=False)
    first: Array = field(repr=False)
    second: Array = field(repr=False)
    versus: str
    stated_share: float | None = None  # of the stated range, on which the effect is noticeable

    @property
    def unit(self) -> str:
        unit = self.plan.record.output.meaning.unit_text
        return unit if unit in ("dB", "deg") else "%"

    @property
    def large(self) -> float:
        return {"dB": 1, "deg": 0.01 if links.is_optical(self.plan.record) else 0.1, "%": 25}[self.unit]

    @property
    def gaps(self) -> Array:
        """In `unit`. One is infinite where the second result has no value."""
        with np.errstate(all="ignore"):
            gaps = abs(self.second - self.first) * (100 / abs(self.first) if self.unit == "%" else 1)
        return np.where(self.first == self.second, 0, np.where(np.isnan(gaps), np.inf, gaps))

    def share(self, of_large: float) -> float:
        return float(np.mean(self.gaps >= of_large * self.large)) if len(self.first) else 0.0

    @property
    def severity(self) -> str:
        if self.share(1) >= MANY:
            return "serious"
        return "moderate" if self.share(1) or self.share(0.1) >= MANY else "minor"

    @property
    def worst(self) -> str:
        greatest = self.gaps.max(initial=0)
        return f"{float(f'{greatest:.2g}'):g} {self.unit}" if math.isfinite(greatest) else "no value"

    @property
    def varied(self) -> list[str]:
        """The numeric arguments that differ among the links, the one that tells most of the effect first."""
        gaps = np.minimum(self.gaps, 100 * self.large)

        def unexplained(name: str) -> float:
            values = self.cases[name]
            groups = np.searchsorted(np.quantile(values, [0.2, 0.4, 0.6, 0.8]), values)
            return float(f"{sum(gaps[groups == g].var() * (groups == g).sum() for g in np.unique(groups)):.4g}")

        numeric = [v.meaning.argument for v in self.plan.given if not (v.meaning.axis or v.meaning.choices)]
        return sorted((name for name in numeric if len(gaps) and np.ptp(self.cases[name])), key=unexplained)

    @property
    def sentence(self) -> str:
        if not self.gaps.any():
            return f"No realistic link of {self.plan.record.id} changes {self.versus}."
        at, meaning = int(np.argmax(sampling.tidy(self.gaps, 5))), self.plan.record.output.meaning
        digits = 4 + 3 * bool(abs(self.second[at] - self.first[at]) < 2e-3 * abs(self.first[at]))
        a, b = (meaning.show(f"{x[at]:.{digits}g}") for x in (self.first, self.second))
        return (
            f"On {len(self.first)} realistic links, {self.plan.record.id} changes by up to {self.worst} {self.versus}; "
            f"the change is large on {percent(self.share(1))} of them, and noticeable on {percent(self.share(0.1))}. "
            f"The worst is {a} against {b}, at {show_sample(self.plan, self.cases, at)}."
        )

    @property
    def where(self) -> str:
        """The values of the arguments that narrow down the links on which it is noticeable."""
        touched, parts = self.gaps >= self.large / 10, []
        for name in self.varied if touched.any() else ():
            values, meaning = self.cases[name], self.plan.record.inputs[name].meaning
            low, high = values[touched].min(), values[touched].max()
            if np.mean((low <= values) & (values <= high)) < 0.85:
                parts.append(f"{name} {meaning.show(f'{low:.3g}' if low == high else f'{low:.3g} to {high:.3g}')}")
        links_text = f"It is noticeable only with {' and '.join(parts[:2])}. " if parts else ""
        if touched.any() and not parts:
            links_text = f"It is noticeable on all kinds of link, and depends most on {(self.varied or ['none'])[0]}. "
        stated = "" if self.stated_share is None else f"Of the stated range, it touches {percent(self.stated_share)}."
        return (links_text + stated).strip()


def assess(comparison: Comparison) -> Impact:
    plan, pair, versus, held = comparison
    stated = links.holding(plan, sampling.candidates(plan, links.COUNT), held)
    values, inside = np.atleast_1d(*sampling.survey(plan, stated))
    kept = np.flatnonzero(inside & np.isfinite(values))
    columns = {name: column[kept] for name, column in links.pool(plan.record).items()}
    wide = Impact(plan, *pair(sampling.select(plan, stated, kept), columns), versus)
    return Impact(plan, *pair(*links.realistic(plan, held)), versus, wide.share(0.1))


def whole_range(record: Record, names: Given, edition: int | None = None) -> Plan:
    """The plan for all that the text allows, whatever cautions we add."""
    return Plan(record, [record.argument(n) for n in names], Setting(record.checked_edition(edition), cautious=False))


def results(plan: Plan, cases: Cases) -> Array:
    return np.atleast_1d(plan.survey(plan.arrays(cases))[0])


def as_read(plan: Plan, erratum: Erratum) -> Plan:
    """The same with only this erratum's other reading applied."""
    reading, edition = "printed" if erratum.printed else "derived", plan.setting.edition
    records = [catalog.equation(key).record.shared for key in erratum.printed or erratum.derived]
    trees = {e: (e.at(edition) if edition in e.numbers else e).tree(reading, erratum) for e in records}
    return Plan(plan.record, plan.given, plan.setting.with_trees(trees))


def declared_comparison(effect: Effect, erratum: Erratum) -> Comparison:
    procedure, held = effect.procedure, dict(effect.held)
    edition = held.pop("edition", None)
    names = dict.fromkeys([*(effect.takes.split() or procedure.main_arguments(edition)), *held])
    plan = whole_range(procedure.record, names, edition)
    if effect.other:
        other = whole_range(effect.other.record, [name for name in names if name in effect.other.inputs])
    else:
        other = plan if effect.changed or effect.instead else as_read(plan, erratum)

    def pair(cases: Cases, columns: Cases) -> Pair:
        changes = {name: new(cases | columns) if callable(new) else new for name, new in effect.changed.items()}
        first = results(plan, cases)
        second = effect.instead(first, cases) if effect.instead else results(other, links.holding(plan, cases, changes))
        return cases, first, second

    versus = f"by {effect.other.id}" if effect.other else "as printed" if erratum.printed else "as derived"
    return Comparison(plan, pair, effect.versus or versus, held)
