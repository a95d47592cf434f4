"""A link's report as one page that needs no network."""

from ... import __version__
from ...link.report import LinkReport
from ..formats import html
from ..formats.document import Grid, Heading, Page
from . import figures, tables

MAX_ROWS = 500
MAX_PASSES = 50


def _add_rows(page: Page, report: LinkReport, labels: tables.Labels) -> None:
    if tables.is_long_path(report):
        page.add(Heading(2, "Passes"), Grid(*tables.passes(report, MAX_PASSES)))
        left_out = tables.what_is_left_out(MAX_PASSES, len(tables.rows_of_passes(report)), "passes")
    else:
        if report.long_term:
            page.add(Heading(2, "At each instant in view"))
        page.add(Grid(*tables.elements(report, labels, MAX_ROWS)))
        left_out = tables.what_is_left_out(MAX_ROWS, len(tables.listed(report)), "rows")
    if left_out:
        page.say(left_out)


def as_html(report: LinkReport, labels: tables.Labels) -> str:
    page = Page("link", f"{report.kind.capitalize()} link")
    page.say(tables.headline(report))
    page.add(Heading(2, "Result"))
    if report.long_term or not report.shape:
        page.add(Grid(*tables.summary(report.long_term or report.entries)))
    else:
        _add_rows(page, report, labels)
    if report.curve:
        page.add(figures.against_availability(report))
    if report.long_term:
        page.add(*figures.along_passes(report))

    inputs = dict(report.inputs)
    if "polarization" in inputs:  # its angle before the skew would contradict the report's tilt
        inputs.pop("tilt", None)
    page.add(Heading(2, "Inputs"), Grid(["Argument", "Value"], list(inputs.items())))
    if remarks := [*report.warnings, *report.notes]:
        page.add(Heading(2, "Warnings and notes"))
    for text in remarks:
        page.say(text)
    if report.long_term:
        _add_rows(page, report, labels)

    page.add(Heading(2, "Made with"))
    if report.shape:
        page.add(Grid(*tables.sources(report)))
    page.say(f"itu-ref {__version__}; {', '.join(report.editions)}.")
    page.say(f"Maps: {'; '.join(report.maps) or 'none'}.")
    return html.page_text(page)
