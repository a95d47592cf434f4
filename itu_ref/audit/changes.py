"""How much a draft changes each method that depends on it, on realistic links and over the globe.

A method is assessed with the arguments that let the change through. The total attenuation, for one, is usually given
its rain term as a number; to feel a draft of the rain method it must work that term out from the site.

A ratio of two probabilities says little when one is almost nothing. So a method that gives the probability of passing
a margin is assessed in dB: by how much the margin must move, under the draft, for the published probability.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .. import catalog
from ..core.errors import InputError, MissingDataError
from ..core.notation.symbols import Var
from ..core.notation.types import Array, Given
from ..core.records import EquationRecord, Record
from ..core.records.method import reached
from ..core.runtime import sampling
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Method
from ..core.runtime.sampling import Cases
from ..drafts import Draft
from . import links
from .impact import NOTICEABLE, Impact, results, show_inputs, show_sample, whole_range

_WIDEST_MARGIN = np.log(1000)  # the search for an equivalent margin ends at this ratio, either way
_BISECTIONS = 22
_FEW = 0.25  # of the links that change; if more have no equivalent margin, the probability's own change is given
_NEARLY_NOTHING = 1e-3  # of the greatest result: no change is given as a ratio to less
_WORLD_STEP = 2.0  # degrees
_USUAL_LINK = {"frequency": 20, "p": 0.1}
_UNUSUAL = {"elevation": (3.0,), "frequency": (5.0, 50.0), "p": (0.001, 3.0)}  # beyond the realistic links
_STEEP = 30  # degrees; on a lower path, most of the tropics fade beyond use
_COORDINATES = ("latitude", "longitude")


@dataclass(frozen=True, kw_only=True)
class Change(Impact):
    """`first` is the published result on each link, and `second` the draft's.

    `signed` is the change, in `unit`. With `by_margin`, it is that of the margin which keeps the probability.
    """

    method: Method = field(repr=False)
    signed: Array = field(repr=False)
    signed_unit: str
    by_margin: bool = False
    held: Mapping[str, Given] = field(default_factory=dict)  # an unusual value, without which no link changes

    @property
    def unit(self) -> str:
        return self.signed_unit

    @property
    def large(self) -> float:
        if self.unit in ("dB", "deg", "%"):
            return super().large
        return 0.25 * float(np.median(abs(self.first))) or 1.0  # as for a ratio, but to the typical result

    @property
    def gaps(self) -> Array:
        """One is infinite where the draft gives no value."""
        return np.where(np.isnan(self.signed), np.inf, abs(self.signed))

    @property
    def count(self) -> int:
        """Of the links that change."""
        return int((self.gaps > 0).sum())

    @property
    def proviso(self) -> str:
        """Such as ` (with elevation=3 deg)`, to follow a mention of the links. It is empty if they are as they are."""
        return f" (with {show_inputs(self.method, self.held)})" if self.held else ""

    @property
    def most_changed(self) -> int:
        """The position of that link, among those on which the draft gives a value."""
        return int(np.argmax(np.nan_to_num(abs(self.signed))))

    @property
    def sentence(self) -> str:
        if not self.count:
            return f"No realistic link of {self.method.id} changes."
        at, show = self.most_changed, self.method.output.meaning.show
        digits = 7 if np.isclose(self.first[at], self.second[at], rtol=2e-3, atol=0) else 4
        published, drafted = (show(f"{values[at]:.{digits}g}") for values in (self.first, self.second))
        subject = f"the margin that keeps {self.method.id} as it is" if self.by_margin else self.method.id
        sentences = [f"On {self.count} of {len(self.first)} realistic links{self.proviso}, {subject} changes."]
        if self.signed[at] and np.isfinite(self.signed[at]):
            sentences.append(
                f"The greatest change is {self.signed[at]:+.2g} {self.unit}, where the result goes from {published} "
                f"to {drafted}, at {show_sample(self.plan, self.cases, at)}."
            )
        if lost := int(np.isnan(self.signed).sum()):
            lack = "no margin gives the published result" if self.by_margin else "the draft gives no value"
            sentences.append(f"On {lost} of them {lack}.")
        return " ".join(sentences)


def _drafted_records(draft: Draft, records: Iterable[Record]) -> set[Record]:
    """Those whose formula the draft changes, or that read a column of a table that it changes."""
    equations = {record.shared.published for record in records if isinstance(record, EquationRecord)}
    return {e for e in equations if e in draft.changed or draft.columns.keys() & e.expr.atoms(Var)}


def _arguments(method: Method, draft: Draft, edition: int, wanted: set[Record]) -> list[str]:
    """The plainest arguments with which the method evaluates the `wanted` records. Empty if it evaluates none."""

    def felt(names: list[str]) -> int:
        try:
            return len(_drafted_records(draft, method.plan(names, edition).program.equations))
        except InputError:
            return 0

    main = method.main_arguments(edition)
    if felt(main) == len(wanted) and not method.plan(main, edition).uses_maps:
        return main
    # Describe the link itself, in place of results that the method could work out from it, and in place of maps.
    columns, computed = links.pool(method.record), {record.output for record in reached(method.record)}
    of_link = [name for name, symbol in method.inputs.items() if symbol.meaning.heading in columns]
    names = [*of_link, *(name for name in main if name not in of_link and method.inputs[name] not in computed)]
    # Then leave to the maps only what the draft changes on the way from them.
    for name in of_link:
        fewer = [other for other in names if other != name]
        if method.inputs[name] in computed and felt(names) < len(wanted) and felt(fewer) > felt(names):
            names = fewer
    best = max(names, main, key=felt)
    return best if felt(best) else []


def _drafted_plan(method: Method, draft: Draft, plan: Plan, cases: Cases, columns: Cases) -> tuple[Plan, Cases]:
    """For the same links. An argument that the draft brings comes from the links' `columns`, or keeps its default."""
    drafted = method.under(draft)
    brought = (symbol.meaning for name, symbol in drafted.inputs.items() if name not in method.inputs)
    cases = cases | {meaning.argument: columns[meaning.heading] for meaning in brought if meaning.heading in columns}
    return whole_range(drafted.record, cases, plan.setting.edition), cases


def _margins(method: Method, edition: int) -> list[str]:
    """For a probability, the arguments in dB that it is the probability of passing."""
    if method.output.meaning.unit_text not in ("%", "1"):
        return []
    meanings = (method.inputs[name].meaning for name in method.main_arguments(edition))
    levels = [meaning.argument for meaning in meanings if meaning.unit_text == "dB" and not meaning.axis]
    return [name for name in levels if method.record.trends.get(name, 0) < 0]


def _margin_change(plan: Plan, cases: Cases, margins: list[str], published: Array, drafted: Array) -> Array:
    """What must be added to the margin for `plan` to give the published probability; NaN if no margin does."""
    side = np.sign(drafted - published)  # a greater probability asks for a greater margin

    def excess(log_ratio: Array) -> Array:
        """Above 0 while the margin has not moved far enough."""
        moved = {name: cases[name] * np.exp(log_ratio) for name in margins}
        return side * (results(plan, cases | moved) - published)

    near, far = np.zeros(len(published)), np.nan_to_num(side) * _WIDEST_MARGIN
    for _ in range(_BISECTIONS):
        middle = (near + far) / 2
        is_short = excess(middle) > 0
        near, far = np.where(is_short, middle, near), np.where(is_short, far, middle)
    # The search also stops where the method has no value, and at its own end.
    return np.where(excess(far) <= 0, cases[margins[0]] * np.expm1(far), np.nan)


def _plain_change(unit: str, published: Array, drafted: Array) -> tuple[Array, str]:
    """A difference and its unit. It is in % of the published result only where none of those is almost nothing."""
    if unit == "%":
        return drafted - published, "percentage points"
    if unit in ("dB", "deg") or abs(published).min() <= _NEARLY_NOTHING * abs(published).max():
        return drafted - published, unit
    return 100 * (drafted - published) / abs(published), "%"


def _compare(method: Method, draft: Draft, plan: Plan, held: Mapping[str, Given]) -> Change:
    cases, columns = links.realistic(plan, held)
    published = results(plan, cases)
    if not len(published):
        raise InputError("it gives a result on none of the realistic links")
    drafted_plan, drafted_cases = _drafted_plan(method, draft, plan, cases, columns)
    drafted = results(drafted_plan, drafted_cases)
    drafted = np.where(np.isclose(drafted, published, rtol=1e-11, atol=0), published, drafted)  # rounding is no change
    signed, unit = _plain_change(method.output.meaning.unit_text, published, drafted)
    by_margin = False
    if margins := _margins(method, plan.setting.edition):
        with suppress(InputError):  # a margin that other arguments bound cannot be moved freely
            in_db = _margin_change(drafted_plan, drafted_cases, margins, published, drafted)
            lacking = np.count_nonzero(np.isnan(in_db) & np.isfinite(drafted))
            if lacking <= _FEW * np.count_nonzero(drafted != published):
                signed, unit, by_margin = in_db, "dB", True
    return Change(
        plan, cases, published, drafted, "by the draft", method=method, signed=signed, signed_unit=unit,
        by_margin=by_margin, held=held,
    )  # fmt: skip


def _assess(method: Method, draft: Draft, edition: int, names: list[str]) -> Change:
    """On the links as they are. If none changes, they are all given the first choice or unusual value that shows it."""
    plan = whole_range(method.record, names, edition)
    usual = _compare(method, draft, plan, {})
    if usual.count:
        return usual
    trials = {name: _UNUSUAL[name] for name in names if name in _UNUSUAL}
    choices = {name: symbol.meaning.choices for name, symbol in method.inputs.items() if symbol.meaning.choices}
    for name, values in (choices | trials).items():
        for value in values:
            with suppress(InputError):  # no link suits this value
                plan = whole_range(method.record, dict.fromkeys([*names, name]), edition)
                if (other := _compare(method, draft, plan, {name: value})).count:
                    return other
    return usual


def changes(draft: Draft) -> tuple[list[Change], dict[str, str]]:
    """The change in each method that depends on the draft; and, by id, why any such method has none."""
    found, unassessed = [], {}
    for method in catalog.methods():
        edition = draft.edition_for(method.record)
        if edition is None or not (wanted := _drafted_records(draft, reached(method.record))):
            continue
        try:
            if names := _arguments(method, draft, edition, wanted):
                found.append(_assess(method, draft, edition, names))
            else:
                unassessed[method.id] = "the arguments of the realistic links do not lead it to the change"
        except MissingDataError as error:
            unassessed[method.id] = f"it needs the maps: {error.remedy}".rstrip(".")
        except InputError as error:
            unassessed[method.id] = str(error).rstrip(".")
    return found, unassessed


@dataclass(frozen=True)
class RangeEffect:
    """How many realistic links come into a method's range of validity under a draft, and how many drop out of it."""

    method: str
    entering: int
    leaving: int


def _only_in(plan: Plan, other: Plan) -> int:
    cases, _ = links.realistic(plan, {})
    _, inside = sampling.survey(other, cases)
    return int(np.count_nonzero(~inside))


def range_effects(draft: Draft) -> list[RangeEffect]:
    """For each method of the revised edition whose range the draft changes."""
    found = []
    for method in draft.text.methods:
        versions = (method, method.under(draft))
        if draft.edition not in method.editions or versions[0].limits == versions[1].limits:
            continue
        names = method.main_arguments(draft.edition)
        with suppress(MissingDataError):  # the report lists the ranges themselves in any case
            published, drafted = (whole_range(version.record, names, draft.edition) for version in versions)
            found.append(RangeEffect(method.id, _only_in(drafted, published), _only_in(published, drafted)))
    return found


class WorldChange(NamedTuple):
    """The draft's result less the published one, in dB, for one `link` moved over the globe."""

    method: Method
    link: Cases
    latitude: Array
    longitude: Array
    change: Array  # a row for each latitude; NaN where no link would survive the published fade
    ground_height: Array  # km; it shows the coasts


def _link_to_map(change: Change) -> int:
    """The usual link that changes most, or else any that does. An extreme one would show unusable fades."""
    gaps = np.nan_to_num(abs(change.signed))
    usual = gaps
    for name, value in _USUAL_LINK.items():
        usual = np.where(change.cases.get(name, value) == value, usual, 0)
    steep = np.where(change.cases.get("elevation", 90) >= _STEEP, usual, 0)
    if steep.max() >= NOTICEABLE * change.large:
        return int(np.argmax(steep))
    return int(np.argmax(usual if usual.any() else gaps))


def world_change(draft: Draft, change: Change) -> WorldChange:
    """For one of the realistic links. The maps give each place its climate, or raise MissingDataError."""
    method, edition = change.method, change.plan.setting.edition
    chosen = _link_to_map(change)
    of_site = [name for name in change.cases if method.inputs[name].meaning.heading in links.SITE_COLUMNS]
    link = {name: column[chosen] for name, column in change.cases.items() if name not in of_site}
    latitude = np.arange(-90 + _WORLD_STEP / 2, 90, _WORLD_STEP)
    longitude = np.arange(-180 + _WORLD_STEP / 2, 180, _WORLD_STEP)
    places = {"latitude": latitude[:, None], "longitude": longitude[None, :]}
    published, drafted = (
        results(whole_range(version.record, [*link, *places], edition), link | places)
        for version in (method, method.under(draft))
    )
    heights = catalog.lookup("p1511.station_height").raw(**places)
    change_in_db = np.where(links.survivable(method.record, published), drafted - published, np.nan)
    return WorldChange(method, link, latitude, longitude, change_in_db, heights)


def can_be_mapped(change: Change) -> bool:
    is_level = change.method.output.meaning.unit_text == "dB"
    has_curves = any(change.method.inputs[name].meaning.axis for name in change.cases)
    return is_level and not has_curves and all(name in change.method.inputs for name in _COORDINATES)
