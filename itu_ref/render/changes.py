"""The audit of a draft, in plain tables. The terminal and the paper both show these."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ..audit import DraftReport, Finding
from ..audit.changes import Change
from ..audit.impact import show_inputs
from .formats.document import Block, Grid, Heading, Paragraph

TOTAL, OUTAGE = "p618.total_attenuation", "p618.total_exceedance_probability"
_FIRST = (TOTAL, OUTAGE)  # what a study group asks about first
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


def total_sentence(report: DraftReport) -> str:
    """The figure that a study group asks for first, or an empty string if it does not change."""
    if not (total := _changed(report, TOTAL)):
        return ""
    links = f"{total.count} of {len(total.first)} realistic links{total.proviso}"
    return f"The total attenuation changes on {links}, by {_span(total)}."


def dimension_blocks(report: DraftReport) -> list[Block]:
    return [Paragraph([" ".join(f"Its {fault}" for fault in report.faults) or "Its dimensions are right."])]


def _total_blocks(total: Change) -> list[Block]:
    rows = []
    for p in np.unique(total.cases["p"])[::-1]:
        signed = total.signed[(total.cases["p"] == p) & np.isfinite(total.signed)]
        figures = np.quantile(signed[signed != 0], [0, 0.5, 1]) if signed.any() else np.zeros(3)
        rows.append([f"{100 - p:g} %", f"{np.count_nonzero(signed)} of {len(signed)}", *map(_signed, figures)])
    header = ["Availability", "Links changed", "Least [dB]", "Median [dB]", "Greatest [dB]"]
    return [Paragraph([f"The total attenuation, on the links that change{total.proviso}:"]), Grid(header, rows)]


def _availability_blocks(outage: Change) -> list[Block]:
    at = outage.most_changed
    before, after = outage.first[at], outage.second[at]
    minutes = [f"{float(f'{p / 100 * _MINUTES_A_YEAR:.3g}'):g}" for p in (before, after)]
    link = ", ".join(
        show_inputs(outage.method, {name: float(f"{outage.cases[name][at]:.4g}")})
        for name in ("latitude", "frequency", "elevation", "attenuation")
    )
    sentence = (
        f"With its margin kept, the availability changes on {outage.count} of {len(outage.first)} links"
        f"{outage.proviso}. On the link that changes most in dB ({link}) it goes from {100 - before:.3f} % to "
        f"{100 - after:.3f} %, and the outage from {minutes[0]} to {minutes[1]} minutes a year. "
        f"A change of {_signed(outage.signed[at])} dB in the margin would restore it."
    )
    return [Paragraph([sentence])]


def _method_row(change: Change) -> list[str]:
    name = f"{change.method.id} *" if change.by_margin else change.method.id
    return [name, f"{change.count} of {len(change.first)}{change.proviso}", _span(change), change.where]


def effect_blocks(report: DraftReport) -> list[Block]:
    """The total attenuation and the availability, if they change, and then every method that depends on the draft."""
    blocks: list[Block] = [Heading(2, "Results on realistic links")]
    if not report.impacts and not report.unassessed:
        return [*blocks, Paragraph(["No method's result depends on the change."])]
    if report.assumed:
        blocks.append(Paragraph([f"The draft gives no default for {', '.join(report.assumed)}, so 1 is taken here."]))
    total, outage = (_changed(report, method) for method in _FIRST)
    if total:
        blocks += _total_blocks(total)
    if outage and np.isfinite(outage.signed[outage.most_changed]):
        blocks += _availability_blocks(outage)
    changed = [change for change in in_order(report.impacts) if change.count]
    if changed:
        blocks.append(Grid(["Method", "Links changed", "Change", "Where"], list(map(_method_row, changed))))
    if any(change.by_margin for change in changed):
        blocks.append(Paragraph([_BY_MARGIN]))
    if same := [change.method.id for change in report.impacts if not change.count]:
        blocks.append(Paragraph([f"No realistic link changes for {', '.join(same)}."]))
    for reason in dict.fromkeys(report.unassessed.values()):
        methods = ", ".join(method for method, why in report.unassessed.items() if why == reason)
        blocks.append(Paragraph([f"Not assessed: {methods}. For each, {reason}."]))
    return blocks


def range_blocks(report: DraftReport) -> list[Block]:
    if not report.ranges:
        return []
    rows = [[effect.method, str(effect.entering), str(effect.leaving)] for effect in report.ranges]
    return [Heading(2, "Ranges that change"), Grid(["Method", "Realistic links that enter", "That leave"], rows)]


def _findings(heading: Heading, findings: Sequence[Finding], summaries: Sequence[str]) -> list[Block]:
    rows = [[finding.id, finding.category, summary] for finding, summary in zip(findings, summaries, strict=True)]
    return [heading, Grid(["Finding", "Category", "In short"], rows) if rows else Paragraph(["No finding."])]


def _resized(before: Finding, after: Finding) -> str:
    if not 0 < before.size < np.inf or not np.isfinite(after.size):
        return f"{before.title} Under the draft: {after.evidence}"
    return f"{before.title} The draft makes its worst case {after.size / before.size:.3g} times as large."


def finding_blocks(report: DraftReport, level: int = 2) -> list[Block]:
    resized = [_resized(report.published[finding.id], finding) for finding in report.moved]
    blocks = [
        *_findings(Heading(level, "Mends"), report.mended, [finding.title for finding in report.mended]),
        *_findings(Heading(level, "Brings"), report.brought, [f"{f.title} {f.evidence}" for f in report.brought]),
        *_findings(Heading(level, "Leaves, at another size"), report.moved, resized),
    ]
    if report.unchecked:
        blocks.append(Paragraph([f"These checks cannot run on the draft's steps: {', '.join(report.unchecked)}."]))
    return blocks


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
