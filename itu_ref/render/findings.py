"""The audit as pages: a finding in full, one Recommendation's short paper, and the report on a draft."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from .. import __version__, catalog
from ..audit import AuditReport, DraftReport, Finding
from ..audit.findings import CATEGORIES
from ..audit.impact import RULE
from ..core.claims import Fit, claims_of
from . import plots
from .formats.document import Formula, Grid, Heading, Image, Page, Paragraph, anchor

Figures = dict[str, bytes]


def finding_rows(finding: Finding) -> list[tuple[str, str]]:
    """A finding in full."""
    derived = "" if finding.derived in finding.evidence and len(finding.derived) > 20 else finding.derived
    rows = [
        ("Place", finding.place), ("Printed", finding.printed), ("Derived", derived), ("Evidence", finding.evidence),
        ("Effect", finding.effect), ("Where", finding.where), ("Proposal", finding.proposal),
    ]  # fmt: skip
    if finding.withdrawn:
        rows = [("Withdrawn", finding.withdrawn), ("Place", finding.place), ("Measured", finding.evidence)]
    elif finding.severity != "none":
        origin = f"{finding.origin}. {finding.witness}".strip() if finding.accounted else "no erratum accounts for it"
        rows += [("Category", finding.category), ("Severity", finding.severity), ("Whose slip", origin)]
    return [(label, text) for label, text in [*rows, ("Cite as", finding.citation)] if text]


def tally(findings: Sequence[Finding]) -> str:
    """Such as `3 findings (1 serious, 2 minor)`. Damage in our copies is not counted."""
    counts = Counter(finding.severity for finding in findings if finding.category != "copy")
    parts = ", ".join(f"{count} {severity}" for severity, count in counts.items())
    return f"{counts.total()} finding{'s' * (counts.total() != 1)}{f' ({parts})' * bool(parts)}"


def how_to_read(page: Page) -> None:
    page.say(RULE, " The links join 24 cities of every climate to usual frequencies, elevations, dishes and lasers.")
    page.add(Grid(["Category", "Meaning"], list(CATEGORIES.items())))


def add_finding(page: Page, finding: Finding, report: AuditReport, figures: Figures) -> None:
    text = catalog.recommendation(finding.recommendation)
    page.add(Heading(3, finding.id, anchor(finding.id)))
    page.say(finding.title)
    page.add(Grid(["Item", "Detail"], finding_rows(finding)))
    erratum = text.errata.get(finding.id)
    if erratum and erratum.derived and not (record := catalog.equation(next(iter(erratum.derived))).record).draft:
        page.say(f"Equation ({record.number}) as it stands, and as the derived reading runs it:")
        page.add(Formula(record.latex), Formula(record.typeset("derived", erratum)))
    path, impact = f"figures/{anchor(finding.id).lower()}.png", report.impacts.get(finding.id)
    fits = [c for c in claims_of(text).checks if isinstance(c, Fit) and f"{text.name}/{c.key}" == finding.id]
    if fits or (impact and impact.share(0.1)):
        figures[path] = plots.fit_error(fits[0]) if fits else plots.impacts([report.impacts[finding.id]])
        page.add(Image(path, fits[0].title if fits else f"The effect of {finding.id} on realistic links"))


def paper(report: AuditReport, names: Sequence[str]) -> tuple[Page, Figures]:
    figures: Figures = {}
    page = Page("audit", f"An audit of ITU-R {', '.join(names)}")
    standing = [finding for finding in report.findings if finding.category != "copy"]
    page.say(
        f"itu-ref {__version__} ran the text's formulas against one another, against its tables and prose, and against "
        f"physics. {len(report.confirmations)} checks hold. There are {tally(standing)}. Quotations are paraphrased."
    )
    how_to_read(page)
    rows = [[finding.place, finding.category, finding.severity, finding.title] for finding in standing]
    page.add(Heading(2, "Summary"), Grid(["Clause", "Category", "Severity", "In short"], rows), Heading(2, "Findings"))
    for finding in standing:
        add_finding(page, finding, report, figures)
    return page, figures


def _runs(rows: Sequence[int]) -> str:
    """Such as `3-7, 9`."""
    runs = ([row for _, row in run] for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _in_short(finding: Finding) -> str:
    return finding.effect.partition(";")[0] + "." if ";" in finding.effect else finding.evidence


def draft_page(report: DraftReport) -> Page:
    page = Page("draft", f"{report.draft}, over {report.revises}")
    page.say(" ".join(f"Its {fault}" for fault in report.faults) or "Its dimensions are right.")
    if report.faults:
        return page
    rows = [
        [i.plan.record.id, f"{(i.gaps > 0).sum()} of {len(i.first)}", i.worst, i.where.partition("Of the")[0]]
        for i in report.impacts
    ]
    rows += [[method, "", "", f"Not assessed: {reason}."] for method, reason in report.unassessed.items()]
    page.add(Heading(2, "Results on realistic links"), Grid(["Method", "Links changed", "Up to", "Where"], rows))
    for title, findings in (
        ("Mends", report.mended),
        ("Brings", report.brought),
        ("Leaves, at another size", report.moved),
    ):
        page.add(Heading(2, title))
        rows = [[f.id, f.category, f.title if title == "Mends" else _in_short(f)] for f in findings]
        page.add(Grid(["Finding", "Category", "In short"], rows) if rows else Paragraph(["No finding."]))
    if report.workbook is not None:
        page.add(Heading(2, "Rows of ITU's workbook that would change"))
        rows = [[sheet["sheet"], str(len(sheet["rows"])), _runs(sheet["rows"])] for sheet in report.workbook]
        page.add(Grid(["Sheet", "Count", "Rows"], rows) if rows else Paragraph(["None."]))
    return page
