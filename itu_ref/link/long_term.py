"""The margin of a link to a moving satellite, by P.618 §8.

The margin M for p % solves Σ wᵢ P(θᵢ, M) = p. Here wᵢ is the share of the time in view that is spent at the elevation
θᵢ, and P(θ, M) is the percentage of time for which the loss at θ exceeds M. The methods give the inverse of P: the
loss for a percentage. So the loss is tabulated against the percentage at each elevation, P is read from that table,
and M is found by bisection, for many links at once. The same serves for light, which P.618 does not cover.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..core.errors import RangeWarning
from ..core.notation.types import Array, Given, Mask
from .arguments import complement
from .calculation import Calculation
from .dwell import NODES
from .paths import SWEEP_SHARE, View, lowest_elevation
from .report import Bound, Entry

BLOCK = 50  # links in one table
BISECTIONS = 50
# A term beyond the table is held at its end. If such terms make up more than this share of the sum, it is a bound.
HELD_SHARE = 0.05


class Losses(NamedTuple):
    """What a kind of link needs margins for."""

    evaluate: Callable[[Calculation, Given], dict[str, Array]]  # each loss for p %, with "margin" as the main one
    titles: Mapping[str, str]
    percentages: Sequence[Array]  # rising. A later set is used only if needed, for it may read more maps
    source: str


class _Table:
    """Losses by link, elevation and percentage, with the share of each link's time at each elevation."""

    def __init__(self, losses: Array, percentages: Array, shares: Array) -> None:
        # Where a loss is not monotonic, the larger percentage counts, as in the methods' own inverses.
        self.losses = np.maximum.accumulate(losses[..., ::-1], axis=-1)[..., ::-1]
        self.percentages, self.shares = percentages, shares

    def _summed(self, terms: Array | Mask) -> Array:
        return np.where(self.shares == 0, 0, self.shares * terms).sum(axis=-1)

    def exceedance(self, margin: Array) -> Array:
        """For each link, the percentage of its time in view for which the loss exceeds its margin."""
        level = margin[:, None, None]
        after = np.clip((self.losses > level).sum(axis=-1, keepdims=True), 1, len(self.percentages) - 1)
        high, low = (np.take_along_axis(self.losses, index, axis=-1) for index in (after - 1, after))
        fraction = np.clip((high - level) / np.maximum(high - low, 1e-100), 0, 1)
        rarer, commoner = self.percentages[after - 1], self.percentages[after]
        total = self._summed((rarer * (commoner / rarer) ** fraction)[..., 0])
        # The shares add up to 1 only within rounding, which must not take the sum out of the methods' range.
        return np.where(total == 0, 0, np.clip(total, self.percentages[0], self.percentages[-1]))

    def margin(self, p: Array) -> Array:
        """For each link, the least margin that is exceeded for no more than its p %."""
        used = self.shares > 0
        low = np.where(used, self.losses[..., -1], np.inf).min(axis=-1)
        high = np.where(used, self.losses[..., 0], -np.inf).max(axis=-1)
        low, high = (np.where(used.any(axis=-1), end, np.nan) for end in (low, high))
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            is_enough = self.exceedance(middle) <= p * (1 + 1e-12)
            low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
        return np.where(np.isnan(p), np.nan, high)

    def held_at_rarest(self, margin: Array) -> Array:
        """The part of the sum from elevations at which the margin is exceeded less often than the table tells."""
        return self.percentages[0] * self._summed(margin[:, None] > self.losses[..., 0] + 1e-9)

    def held_at_commonest(self, margin: Array) -> Array:
        """The part from those at which it may be exceeded more often."""
        return self.percentages[-1] * self._summed(margin[:, None] < self.losses[..., -1] + 1e-9)


def _bounds(table: _Table, margin: Array, p: Array, is_margin_given: bool) -> Given:
    """Whether the figure that was solved for is only a bound."""
    outage_is_less = (table.held_at_rarest(margin) > HELD_SHARE * p) | (p > table.percentages[-1] * (1 + 1e-9))
    outage_is_more = (table.held_at_commonest(margin) > HELD_SHARE * p) & (p <= table.percentages[-1] * (1 + 1e-9))
    outage_is_more |= p < table.percentages[0] * (1 - 1e-9)
    if is_margin_given:
        return np.select([outage_is_more, outage_is_less], [Bound.UPPER, Bound.LOWER], Bound.NONE)
    return np.select([outage_is_more, outage_is_less], [Bound.LOWER, Bound.UPPER], Bound.NONE)


def _solve(links: Calculation, losses: Losses, shares: Array, p: Given, margin: Given) -> dict[str, Given]:
    """For one block of links: `p`, each margin and the `bound`. One of `p` and `margin` is None."""
    for count in range(1, len(losses.percentages) + 1):
        percentages = np.concatenate(losses.percentages[:count])
        shape = (*shares.shape, len(percentages))
        tables = {
            name: _Table(np.broadcast_to(values, shape), percentages, shares)
            for name, values in losses.evaluate(links.aside(), percentages).items()
        }
        outage = tables["margin"].exceedance(margin) if p is None else p
        found = {name: table.margin(outage) for name, table in tables.items()}
        if p is None:
            found["margin"] = margin
        if not any(table.held_at_commonest(found[name]).any() for name, table in tables.items()):
            break
    return found | {"p": outage, "bound": _bounds(tables["margin"], found["margin"], outage, p is None)}


def _at_nodes(calculation: Calculation, arguments: Mapping[str, Given], elevations: Array) -> Calculation:
    """The same links aside, with these elevations for their path."""
    links = calculation.aside(**arguments)
    links.path = {"elevation": elevations}
    return links


def _solve_all(calculation: Calculation, view: View, losses: Losses, p: Given) -> dict[str, Given]:
    """`_solve` for every link, in the links' own shape."""
    shape = calculation.shape

    def by_link(values: Given, *more_axes: int) -> Array:
        return np.broadcast_to(values, (*shape, *more_axes)).reshape(-1, *more_axes)

    seconds = by_link(view.dwell.seconds, NODES)
    shares = seconds / np.maximum(seconds.sum(axis=-1, keepdims=True), 1e-100)
    elevations = np.where(seconds > 0, by_link(view.dwell.elevations, NODES), np.nan)
    lists = {name: by_link(values) for name, values in calculation.lists.items()}
    asked = by_link(calculation.take("margin") if p is None else p)

    blocks = []
    for start in range(0, len(seconds), BLOCK):
        calculation.progress(SWEEP_SHARE + (1 - SWEEP_SHARE) * start / len(seconds))
        rows = slice(start, start + BLOCK)
        arguments = {name: values[rows, None, None] for name, values in lists.items()}
        links = _at_nodes(calculation, arguments, elevations[rows, :, None])
        if p is None:
            blocks.append(_solve(links, losses, shares[rows], None, asked[rows]))
        else:
            blocks.append(_solve(links, losses, shares[rows], asked[rows], None))
    found = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}

    # The tables go beyond the methods' ranges on purpose. What the user must know is where the answer does.
    answer = _at_nodes(calculation, {name: values[:, None] for name, values in lists.items()}, elevations)
    losses.evaluate(answer, np.where(found["p"] > 0, np.minimum(found["p"], 99.9), np.nan)[:, None])
    for where in calculation.absorb(answer).values():
        if shape:
            at_any_node = np.broadcast_to(where, seconds.shape).any(axis=-1)
            calculation.mark_outside("margin", np.reshape(at_any_node, shape))
    return {name: values.reshape(shape) for name, values in found.items()}


def _source(calculation: Calculation, losses: Losses) -> str:
    lowest = lowest_elevation(calculation)
    return f"{losses.source}, above {'min_elevation' if np.ndim(lowest) else f'{lowest:g} deg'}"


def add_long_term(calculation: Calculation, view: View, losses: Losses, p: Given) -> None:
    """Report the margins for p % of the time in view; or if `p` is None, the availability for the given margin."""
    report, source = calculation.report, _source(calculation, losses)
    found = _solve_all(calculation, view, losses, p)
    entries = {"availability": Entry(complement(found["p"]), "%", "availability of the time in view", source)}
    entries |= {name: Entry(found[name], "dB", title, source) for name, title in losses.titles.items() if name in found}
    asked = "margin" if p is None else "availability"
    entries[asked] = entries[asked]._replace(source="as asked")

    is_lacking = np.isnan(found["margin"] + found["p"])
    found["bound"] = np.where(is_lacking, Bound.NONE, found["bound"])
    if np.any(is_lacking & (view.dwell.total > 0)):
        report.warn(
            f"A long-term {report.solved_for} is missing: the loss has no value at some elevation or percentage that "
            "it needs. An argument may be NaN, or the installed maps may not cover the site.",
            RangeWarning,
        )
    if np.any(found["bound"] != Bound.NONE):
        ends = f"{losses.percentages[0][0]:g} to {losses.percentages[-1][-1]:g} %"
        reason = f"at some elevations the margin is exceeded for a percentage beyond {ends}, which is held at that end"
        report.warn(f"The long-term {report.solved_for} is only a bound: {reason}.", RangeWarning)

    if calculation.shape:
        calculation.problems = np.where(view.dwell.total > 0, "", "the satellite is never above min_elevation")
        report.bounds = found["bound"]
        for name, entry in entries.items():
            calculation.enter(name, *entry)
        calculation.enter("time_in_view", *view.share, needs_view=False)
    else:
        report.long_term = entries | {"time_in_view": view.share}
        report.long_term_bound = Bound(found["bound"].item())
