"""A validation report as a page, and as JUnit XML."""

import base64
import re
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING
from xml.etree import ElementTree

import numpy as np

from ..validate.report import (
    departure_lines,
    departure_text,
    departure_title,
    describe_case,
    refusal_texts,
    show_case,
    wiring_text,
)
from . import plots
from .formats import html
from .formats.document import Grid, Heading, Image, Listing, Page

if TYPE_CHECKING:
    from ..validate import Report

MAX_JUNIT_CASES = 10_000
MAX_POINTS = 20_000
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def report_page(report: "Report") -> Page:
    """The verdict, then the departures, then the fine print."""
    page = Page("report", report.headline)
    for line in filter(None, (report.verdict, *refusal_texts(report))):
        page.say(line)
    minor = next((departure for departure in report.departures if not departure.effect.links), None)
    for number, departure in enumerate(report.departures, 1):
        if departure is minor and number > 1:
            page.add(Heading(2, f"The rest do not show on {report.measured_on}"))
        page.add(Heading(3, f"{number}. {departure_title(departure)}"))
        page.say(departure_text(report, departure))
        if lines := departure_lines(report, departure):
            page.add(Listing("\n".join(lines)))
    if report.diagnosis:
        page.add(Heading(2, "Diagnosis"))
        page.say(report.diagnosis)
    if report.failed:
        page.add(Heading(2, "How it was judged"))
    for line in filter(None, (wiring_text(report), report.tolerance, *report.notes)):
        page.say(line)
    if not (report.departures and report.accounted):
        _add_cases(page, report)
    return page


def _add_cases(page: Page, report: "Report") -> None:
    if first := report.first_divergence:
        page.say(
            f"The first intermediate to diverge is {first['name']}, by {first['equation']}, in {first['cases']} cases: "
            f"row {first['row']} has {first['theirs']:.10g} against {first['reference']:.10g}."
        )
    rows = [
        [str(c["row"]), "no result" if np.isnan(c["theirs"]) else f"{c['theirs']:.12g}", f"{c['reference']:.12g}",
         f"{c['error']:.1e}", show_case(c["inputs"])]
        for c in report.worst[:5]
    ]  # fmt: skip
    page.add(Heading(2, "Worst cases"), Grid(["Row", "Theirs", "Reference", "Error", "Inputs, in raw units"], rows))
    if report.failed and report.branches:
        sides: dict[tuple[str, str], dict[str, list[int]]] = {}
        for b in report.branches:
            tally = sides.setdefault((b["equation"], b["condition"]), {}).setdefault(b["side"], [0, 0])
            tally[:] = tally[0] + b["failed"], tally[1] + b["cases"]
        names = ("true", "on the edge", "false")
        rows = [
            [*key, *("{} of {}".format(*found[n]) if n in found else "" for n in names)] for key, found in sides.items()
        ]
        page.add(Heading(2, "Failures by branch"), Grid(["Equation", "Condition", *map(str.capitalize, names)], rows))


def _error_plot(report: "Report") -> Image:
    axes = plots.new_axes("Relative error of each case")
    finite = np.isfinite(report.errors)
    heights = np.where(finite, np.maximum(report.errors, 1e-17), 10 * report.errors[finite].max(initial=1))
    for members, style, label in (
        (report.verdicts, ".C0", "passed"), (~report.verdicts & finite, ".C3", "failed"), (~finite, "xk", "no value"),
    ):  # fmt: skip
        if len(rows := np.flatnonzero(members)):
            rows = rows[:: len(rows) // MAX_POINTS + 1]
            axes.semilogy(report.rows[rows], heights[rows], style, label=label)
    axes.set(xlabel="row", ylabel="relative error (zero is drawn at 1e-17)")
    axes.legend(fontsize=9)
    return Image("data:image/png;base64," + base64.b64encode(plots.as_bytes(axes)).decode(), "Error of each case")


def _marked_source(report: "Report", path: str, lines: Sequence[str]) -> str:
    """Their file, with each departure's number and words beside its lines."""
    remarks: dict[int, list[str]] = {}
    for number, departure in enumerate(report.departures, 1):
        if departure.file == path and departure.source:
            for at in departure.lines:
                remark = departure.text if at == departure.line else "As above."
                remarks.setdefault(at, []).append(f"{number}. {remark}")
    shown = []
    for number, line in enumerate(lines, 1):
        shown.append(f"{number:4}  {escape(line)}")
        if number in remarks:
            shown[-1] = (
                f'<mark>{shown[-1]}</mark>\n      <b style="color: #a4262c">▲ {escape(" ".join(remarks[number]))}</b>'
            )
    return f"<h2>{escape(path)}</h2>\n<pre>" + "\n".join(shown) + "</pre>\n" if remarks else ""


def as_html(report: "Report") -> str:
    page = report_page(report)
    if report.departures and report.accounted:
        _add_cases(page, report)
    page.add(Heading(2, "Errors"), _error_plot(report))
    sources = "".join(_marked_source(report, path, lines) for path, lines in report.sources.items())
    before, heading, after = html.page_text(page).partition("<h2>How it was judged</h2>")
    return before + sources + heading + after


def as_junit(report: "Report") -> str:
    """A test case for each row; past the limit, the passing ones are left out first."""
    suite = ElementTree.Element("testsuite", name=report.method, errors="0")
    suite.attrib |= {"tests": str(report.passed + report.failed), "failures": str(report.failed)}
    details = {case["row"]: describe_case(case) for case in report.worst}
    listed = np.sort(np.argsort(report.verdicts, kind="stable")[:MAX_JUNIT_CASES])
    cases = [
        (f"row {row}", not passed and details.get(row, f"Its relative error is {error:.3g}."))
        for row, error, passed in zip(
            *(x[listed].tolist() for x in (report.rows, report.errors, report.verdicts)), strict=True
        )
    ]
    missing = min(report.passed + report.failed - len(report.rows), MAX_JUNIT_CASES)
    for name, failure in [*cases, *((f"missing case {n + 1}", "The file lacks it.") for n in range(missing))]:
        case = ElementTree.SubElement(suite, "testcase", classname=report.method, name=name)
        if failure:
            ElementTree.SubElement(case, "failure", message=_NOT_XML.sub("?", failure))
    ElementTree.SubElement(suite, "system-out").text = _NOT_XML.sub("?", str(report))
    ElementTree.indent(suite)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(suite, encoding="unicode") + "\n"
