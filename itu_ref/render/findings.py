"""The audit as pages: a finding in full, and a short paper on some Recommendations."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from .. import __version__, catalog
from ..audit import AuditReport, Finding
from ..audit.findings import CATEGORIES
from ..audit.impact import RULE
from ..core.claims import Fit, claims_of
from . import plots
from .formats.document import Formula, Grid, Heading, Image, Page, anchor

Figures = dict[str, bytes]
_NO_WITNESS = "We have only our own copy. Check it against the English text before you report it."


def _whose_slip(finding: Finding) -> str:
    if not finding.accounted:
        return "no erratum accounts for it"
    return f"{finding.origin}. {finding.witness or _NO_WITNESS}"


def finding_rows(finding: Finding) -> list[tuple[str, str]]:
    """A finding in full, as labels and texts."""
    if finding.withdrawn:
        rows = [("Withdrawn", finding.withdrawn), ("Place", finding.place), ("Measured", finding.evidence)]
    else:
        is_repeated = finding.derived in finding.evidence and (finding.kind == "fit" or len(finding.derived) > 20)
        rows = [
            ("Place", finding.place),
            ("Editions", ", ".join(map(str, finding.editions))),
            ("Printed", finding.printed),
            ("Derived", "" if is_repeated else finding.derived),
            ("Evidence", finding.evidence),
            ("Effect", finding.effect),
            ("Where", finding.where),
            ("Proposal", finding.proposal),
        ]
    if finding.severity != "none":
        rows += [("Category", finding.category), ("Severity", finding.severity), ("Whose slip", _whose_slip(finding))]
    rows.append(("Cite as", finding.citation))
    return [(label, text) for label, text in rows if text]


def tally(findings: Sequence[Finding]) -> str:
    """Such as `3 findings (1 serious, 2 minor)`. Damage in our copies is not counted."""
    counts = Counter(finding.severity for finding in findings if finding.category != "copy")
    if not counts:
        return "0 findings"
    parts = ", ".join(f"{count} {severity}" for severity, count in counts.items())
    noun = "finding" if counts.total() == 1 else "findings"
    return f"{counts.total()} {noun} ({parts})"


def how_to_read(page: Page) -> None:
    page.say(RULE, " The links join 24 cities of every climate to usual frequencies, elevations, dishes and lasers.")
    page.add(Grid(["Category", "Meaning"], list(CATEGORIES.items())))


def add_finding(page: Page, finding: Finding, report: AuditReport, figures: Figures) -> None:
    """Add a finding to a page, with its formula and its figure if it has them."""
    text = catalog.recommendation(finding.recommendation)
    page.add(Heading(3, finding.id, anchor(finding.id)))
    page.say(finding.title)
    page.add(Grid(["Item", "Detail"], finding_rows(finding)))
    erratum = text.errata.get(finding.id)
    if erratum and erratum.derived:
        record = catalog.equation(next(iter(erratum.derived))).record
        if finding.edition in record.numbers:
            record = record.at(finding.edition)
        if not record.draft:  # a drafted formula has no other reading
            page.say(f"Equation ({record.number}) as it stands, and as the derived reading runs it:")
            page.add(Formula(record.latex), Formula(record.typeset("derived", erratum)))
    path, impact = f"figures/{anchor(finding.id).lower()}.png", report.impacts.get(finding.id)
    fits = {f"{text.name}/{check.key}": check for check in claims_of(text).checks if isinstance(check, Fit)}
    if finding.id in fits:
        figures[path] = plots.fit_error(fits[finding.id])
        page.add(Image(path, fits[finding.id].title))
    elif impact and impact.is_noticeable and not np.allclose(impact.gaps, impact.gaps[0]):  # a flat line shows nothing
        figures[path] = plots.impacts([impact])
        page.add(Image(path, f"The effect of {finding.id} on realistic links"))


def paper(report: AuditReport, names: Sequence[str]) -> tuple[Page, Figures]:
    """The findings in these Recommendations, as a page and its figures."""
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
