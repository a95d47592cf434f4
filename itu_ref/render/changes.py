"""The audit of a draft, in plain tables and in figures. The terminal and the paper both show these."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from ..audit import DraftReport, Finding
from ..audit.changes import Change, WorldChange, can_be_mapped, world_change
from ..audit.impact import show_inputs
from ..core.errors import InputError, MissingExtraError, require
from ..drafts import Draft
from .formats.document import Block, Grid, Heading, Paragraph
from .plots import as_bytes

MOST_PLOTS = 6
_FIRST = ("p618.total_attenuation", "p618.total_exceedance_probability")  # what a study group asks about first
_MINUTES_A_YEAR = 365.25 * 24 * 60
_BY_MARGIN = (
    "A method marked * gives the probability of passing a margin. Its change is that of the margin which, under the "
    "draft, keeps the published probability."
)


def in_order(changes: Sequence[Change]) -> list[Change]:
    """The total attenuation and the availability first, and then as the catalogue has them."""
    return sorted(changes, key=lambda change: change.method.id not in _FIRST)


def _changed(report: DraftReport, method: str) -> Change | None:
    return next((change for change in report.impacts if change.method.id == method and change.count), None)


def _signed(value: float) -> str:
    return f"{float(f'{value:.2g}'):+g}" if value else "0"


def _span(change: Change) -> str:
    """From the least to the greatest change."""
    known = change.signed[np.isfinite(change.signed)]
    parts = []
    if known.any():
        ends = dict.fromkeys(map(_signed, (known.min(), known.max())))
        parts.append(f"{' to '.join(ends)} {change.unit}".removesuffix(" 1"))
    if len(known) < len(change.signed):
        parts.append(f"no value on {len(change.signed) - len(known)}")
    return "; ".join(parts) or "none"


def dimension_blocks(report: DraftReport) -> list[Block]:
    return [Paragraph([" ".join(f"Its {fault}" for fault in report.faults) or "Its dimensions are right."])]


def _total_blocks(total: Change) -> list[Block]:
    rows = []
    for p in np.unique(total.cases["p"])[::-1]:
        signed = total.signed[(total.cases["p"] == p) & np.isfinite(total.signed)]
        figures = np.quantile(signed[signed != 0], [0, 0.5, 1]) if signed.any() else np.zeros(3)
        rows.append([f"{100 - p:g} %", f"{np.count_nonzero(signed)} of {len(signed)}", *map(_signed, figures)])
    header = ["Availability", "Links changed", "Least [dB]", "Median [dB]", "Greatest [dB]"]
    return [Paragraph(["The total attenuation, on the links that change:"]), Grid(header, rows)]


def _availability_blocks(outage: Change) -> list[Block]:
    at = outage.most_changed
    before, after = outage.first[at], outage.second[at]
    minutes = [f"{float(f'{p / 100 * _MINUTES_A_YEAR:.3g}'):g}" for p in (before, after)]
    link = ", ".join(
        show_inputs(outage.method, {name: float(f"{outage.cases[name][at]:.4g}")})
        for name in ("latitude", "frequency", "elevation", "attenuation")
    )
    sentence = (
        f"With its margin kept, the availability changes on {outage.count} of {len(outage.first)} links. On the link "
        f"that changes most in dB ({link}) it goes from {100 - before:.3f} % to {100 - after:.3f} %, and the outage "
        f"from {minutes[0]} to {minutes[1]} minutes a year. A change of {_signed(outage.signed[at])} dB in the margin "
        "would restore it."
    )
    return [Paragraph([sentence])]


def _method_row(change: Change) -> list[str]:
    name = f"{change.method.id} *" if change.by_margin else change.method.id
    held = "".join(f"With {argument}={choice}. " for argument, choice in change.held.items())
    return [name, f"{change.count} of {len(change.first)}", _span(change), f"{held}{change.where}".strip()]


def effect_blocks(report: DraftReport) -> list[Block]:
    """The total attenuation and the availability, if they change, and then every method that depends on the draft."""
    blocks: list[Block] = [Heading(2, "Results on realistic links")]
    if not report.impacts and not report.unassessed:
        return [*blocks, Paragraph(["No method's result depends on the change."])]
    total, outage = (_changed(report, method) for method in _FIRST)
    if total:
        blocks += _total_blocks(total)
    if outage and np.isfinite(outage.signed[outage.most_changed]):
        blocks += _availability_blocks(outage)
    changed = [change for change in in_order(report.impacts) if change.count]
    rows = [_method_row(change) for change in changed]
    rows += [[method, "", "", f"Not assessed: {reason}."] for method, reason in report.unassessed.items()]
    if rows:
        blocks.append(Grid(["Method", "Links changed", "Change", "Where"], rows))
    if any(change.by_margin for change in changed):
        blocks.append(Paragraph([_BY_MARGIN]))
    if same := [change.method.id for change in report.impacts if not change.count]:
        blocks.append(Paragraph([f"These can meet the change, but do on no realistic link: {', '.join(same)}."]))
    return blocks


def range_blocks(report: DraftReport) -> list[Block]:
    if not report.ranges:
        return []
    rows = [[effect.method, str(effect.entering), str(effect.leaving)] for effect in report.ranges]
    return [Heading(2, "Ranges that change"), Grid(["Method", "Realistic links that enter", "That leave"], rows)]


def _findings(title: str, findings: Sequence[Finding], summaries: Sequence[str]) -> list[Block]:
    rows = [[finding.id, finding.category, summary] for finding, summary in zip(findings, summaries, strict=True)]
    return [Heading(2, title), Grid(["Finding", "Category", "In short"], rows) if rows else Paragraph(["No finding."])]


def _resized(before: Finding, after: Finding) -> str:
    if not 0 < before.size < np.inf or not np.isfinite(after.size):
        return f"{before.title} Under the draft: {after.evidence}"
    return f"{before.title} The draft makes its worst case {after.size / before.size:.3g} times as large."


def finding_blocks(report: DraftReport) -> list[Block]:
    resized = [_resized(report.published[finding.id], finding) for finding in report.moved]
    return [
        *_findings("Mends", report.mended, [finding.title for finding in report.mended]),
        *_findings("Brings", report.brought, [f"{f.title} {f.evidence}" for f in report.brought]),
        *_findings("Leaves, at another size", report.moved, resized),
    ]


def physics_blocks(report: DraftReport) -> list[Block]:
    heading = Heading(2, "Physics that it contradicts")
    if not report.broken:
        return [heading, Paragraph(["It breaks no derivation. A formula that is only a fit has none to break."])]
    rows = [[derivation.id, derivation.title, derivation.reason] for derivation in report.broken]
    return [heading, Grid(["Derivation", "Subject", "What no longer holds"], rows)]


def _runs(rows: Sequence[int]) -> str:
    """Such as `3-7, 9`."""
    runs = []
    for _, run in groupby(rows, lambda row: row - rows.index(row)):  # the same throughout a run
        first, *rest = run
        runs.append(f"{first}-{rest[-1]}" if rest else str(first))
    return ", ".join(runs)


def workbook_blocks(report: DraftReport) -> list[Block]:
    if report.workbook is None:
        return []
    rows = [
        [sheet["sheet"], str(len(sheet["rows"])), f"{_runs(sheet['rows'])} {sheet.get('note', '')}".strip()]
        for sheet in report.workbook
    ]
    heading = Heading(2, "Rows of ITU's workbook that would change")
    return [heading, Grid(["Sheet", "Count", "Rows"], rows) if rows else Paragraph(["None."])]


def report_blocks(report: DraftReport) -> list[Block]:
    """The whole report, without figures."""
    if report.faults:
        return dimension_blocks(report)
    parts = (dimension_blocks, effect_blocks, range_blocks, finding_blocks, physics_blocks, workbook_blocks)
    return [block for part in parts for block in part(report)]


def world_of(draft: Draft, report: DraftReport) -> WorldChange | str:
    """The change over the globe in the first method that can be mapped; or else why there is no map, if one is due."""
    reason = ""
    for change in in_order(report.impacts):
        if not (change.count and can_be_mapped(change)):
            continue
        try:
            world = world_change(draft, change)
        except (InputError, MissingExtraError) as error:
            reason = reason or f"There is no world map of the change. {error}"
            continue
        if np.isfinite(world.change).mean() > 0.5:
            return world
        reason = reason or "There is no world map of the change, for the imported maps cover too little of the globe."
    return reason


def world_caption(world: WorldChange) -> str:
    link = {name: float(f"{value:.4g}") if isinstance(value, float) else value for name, value in world.link.items()}
    return f"The draft less the published {world.method.id}, with {show_inputs(world.method, link)}."


def _draw_world(axes: Any, world: WorldChange) -> None:
    end = float(np.nanquantile(abs(world.change), 0.999)) or float(np.nanmax(abs(world.change))) or 1.0
    colours = require("matplotlib", "plot").colormaps["RdBu_r"].with_extremes(bad="0.7")
    image = axes.pcolormesh(world.longitude, world.latitude, world.change, cmap=colours, vmin=-end, vmax=end)
    image.set_rasterized(True)
    axes.contour(world.longitude, world.latitude, world.ground_height, [0.005], colors="0.25", linewidths=0.4)
    axes.set(xlabel="longitude [deg]", ylabel="latitude [deg]", aspect="equal")
    axes.set(xticks=range(-180, 181, 60), yticks=range(-90, 91, 30))
    axes.set_title(world.method.id, fontsize=9)
    axes.figure.colorbar(image, ax=axes, label="change [dB]", shrink=0.8, extend="both")


def _draw_change(axes: Any, change: Change) -> None:
    """Every link, against the argument that tells most of the change."""
    if change.varied:
        meaning = change.method.inputs[change.varied[0]].meaning
        across, label = change.cases[meaning.argument], meaning.heading.replace("_", " ")
    else:
        across, label = np.arange(len(change.first)), "link"
    axes.scatter(across, change.signed, s=8, alpha=0.55, linewidths=0)
    axes.set_title(change.method.id, fontsize=9)
    axes.set(xlabel=label, ylabel=f"change {'of margin ' if change.by_margin else ''}[{change.unit}]")
    axes.grid(alpha=0.3)


def change_plot(changes: Sequence[Change], world: WorldChange | None = None, kind: str = "png") -> bytes:
    """A panel for each of the first methods, two abreast, and under them the map. Either may be left out."""
    shown = in_order(changes)[:MOST_PLOTS]
    columns = 2 if len(shown) > 1 else 1
    heights = [2.5] * -(-len(shown) // columns)
    if world:
        heights.append(3.7)
    figure = require("matplotlib.figure", "plot").Figure(figsize=(7.6, sum(heights)), dpi=130, layout="constrained")
    cells = figure.add_gridspec(len(heights), columns, height_ratios=heights)
    for index, change in enumerate(shown):
        _draw_change(figure.add_subplot(cells[index]), change)
    if world:
        _draw_world(figure.add_subplot(cells[-1, :]), world)
    return as_bytes(figure.axes[0], kind)
