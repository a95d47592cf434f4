"""`audit` and `docs`."""

import shutil
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..core.errors import InputError
from . import drafting, options, pages, terminal

if TYPE_CHECKING:
    from ..audit import AuditReport

_ENDINGS = {".txt": "table", ".json": "json", ".csv": "csv", ".html": "html", ".tex": "latex"}


def _summary(report: "AuditReport", everything: bool) -> str:
    from ..render.findings import tally

    standing = [f for f in report.findings if f.category != "copy" or not f.accounted]
    rows = [
        [f.id, f.severity if f.accounted else "unexplained", f.category, f.title + f" {f.evidence}" * (not f.accounted)]
        for f in standing
    ]
    header, height = ["Finding", "Severity", "Category", "In short"], shutil.get_terminal_size().lines - 6
    urgent = sum(finding.severity == "serious" or not finding.accounted for finding in standing)
    if everything:
        rows += [[f.id, "", "copy", f.title] for f in report.findings if f not in standing]
        rows += [[f.id, "withdrawn", "", f.withdrawn] for f in report.withdrawn]
        rows += [[f.id, "confirmed", "", f.title] for f in report.confirmations]
    else:  # all the serious ones, and then as many as the screen holds
        del rows[max(urgent, height) :]
        while len(rows) > urgent and terminal.grid(header, rows).count("\n") > height:
            rows.pop()
    unexplained = sum(not finding.accounted for finding in report.findings)
    verdict = f"No erratum accounts for {unexplained} of them." if unexplained else "An erratum accounts for each."
    apart = (
        f"{len(report.findings) - len(standing)} cases of damage in our copies, {len(report.withdrawn)} withdrawn ids"
    )
    lines = [terminal.grid(header, rows) if rows else "There are no findings.", "", f"{tally(standing)}. {verdict}"]
    lines += [f"--all adds {apart} and {len(report.confirmations)} confirmations."] * (not everything)
    return "\n".join([*lines, "For more: --finding ID, --constants, --editions, or -o paper.html."])


@click.command()
@click.argument("names", metavar="[REC]...", nargs=-1)
@click.option("--finding", metavar="ID", help="Show one finding in full.")
@click.option("--all", "everything", is_flag=True, help="List every finding and confirmation.")
@click.option("--constants", is_flag=True, help="List every constant, with its class.")
@click.option("--editions", is_flag=True, help="List the differences between editions.")
@drafting.option
@click.option("--workbook", type=options.PATH, help="With --draft: list the rows of ITU's workbook that would change.")
@click.option("--plot", type=options.PATH, help="With --draft: draw its changes into this PNG or SVG.")
@options.formats("table", "json", "csv", "html", "latex")
@options.output
def audit(
    names: tuple[str, ...], finding: str | None, everything: bool, constants: bool, editions: bool, draft: Path | None,
    workbook: Path | None, plot: Path | None, kind: str | None, output: Path | None, force: bool,
) -> int:  # fmt: skip
    """Check the Recommendations against themselves, or a draft against its edition.

    REC, such as P.1621, limits it to one text; HTML and LaTeX give a short paper. It exits 1 on a discrepancy that
    no erratum accounts for, or if the draft has a wrong dimension or brings an error.
    """
    from .. import catalog
    from ..audit import audit as run
    from ..files.writer import check_target
    from ..render import findings

    kind = options.chosen_format(kind, output, _ENDINGS, "table")
    for target in (output, plot):
        check_target(target, force, [draft, workbook])
    lists = {"--finding": finding, "--all": everything, "--constants": constants, "--editions": editions}
    options.warn_idle(lists if draft or kind in ("html", "latex") else {})
    if draft:
        return drafting.report_on(draft, names, workbook, plot, kind, output, force)
    if workbook or plot:
        raise InputError("--workbook and --plot go with --draft.")
    if finding and "/" in finding:
        names = (finding.partition("/")[0],)
    with terminal.progress_bar("Auditing") as advance:
        report = run(*names, progress=advance)
    if kind in ("html", "latex"):
        texts = [catalog.recommendation(name).name for name in names or catalog.MAIN]
        pages.write_page(*findings.paper(report, texts), kind, output, force)
        return 0 if report.ok else 1
    if finding:
        one = report[finding]
        records, whole = [asdict(one)], {"findings": [asdict(one)], **asdict(one)}
        text = f"{one.id}: {one.title}\n\n{terminal.grid(None, findings.finding_rows(one))}"
    elif constants or editions:
        records, whole = report.constants if constants else [asdict(d) for d in report.editions], report.as_dict()
        text = terminal.grid(list(records[0]), (list(r.values()) for r in records), 3) if records else "There are none."
    else:
        records = [asdict(f) for f in report.findings + report.confirmations * everything]
        whole, text = report.as_dict(), _summary(report, everything)
    formatted = terminal.as_json(whole) if kind == "json" else terminal.as_csv(records) if kind == "csv" else text
    pages.write_text(formatted, output, force)
    return 0 if report.ok else 1


@click.command()
@click.argument("folder", metavar="OUT", type=options.PATH)
@options.formats("markdown", "html", "latex")
@drafting.takes_draft
def docs(folder: Path, kind: str | None) -> None:
    """Write the derivation docs into a folder.

    It replaces only the files that it wrote there before.
    """
    from ..render import write_docs

    with terminal.progress_bar("Checking") as advance:
        first = write_docs(folder, kind or "markdown", progress=advance)
    click.echo(f"Wrote {first}.")
