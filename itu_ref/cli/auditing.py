"""`audit` and `docs`."""

import shutil
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from . import options, terminal

if TYPE_CHECKING:
    from ..audit import AuditReport


def _summary(report: "AuditReport", everything: bool) -> str:
    rows = [
        [f.id, f.severity if f.accounted else "unexplained", f.title + f" {f.evidence}" * (not f.accounted)]
        for f in report.findings
    ]
    rows += [[f.id, "confirmed", f.title] for f in report.confirmations if everything]
    urgent = sum(finding.severity == "serious" for finding in report.findings)
    header, height = ["Finding", "Severity", "In short"], shutil.get_terminal_size().lines - 5
    if not everything:  # all the serious ones, and then as many as the screen holds
        del rows[max(urgent, height) :]
        while len(rows) > urgent and terminal.grid(header, rows).count("\n") > height:
            rows.pop()
    counts = Counter(finding.severity for finding in report.findings)
    tally = ", ".join(f"{count} {severity}" for severity, count in counts.items())
    unexplained = sum(not finding.accounted for finding in report.findings)
    lines = [
        terminal.grid(header, rows) if rows else "There are no findings.",
        "",
        f"{len(report.findings)} findings{f' ({tally})' * bool(tally)} and {len(report.confirmations)} confirmations. "
        + (
            f"No erratum accounts for {unexplained} of the findings."
            if unexplained
            else "An erratum accounts for each finding."
        ),
        "For more: --finding ID, --all, --constants or --editions.",
    ]
    return "\n".join(lines)


@click.command()
@click.argument("names", metavar="[REC]...", nargs=-1)
@click.option("--finding", metavar="ID", help="Show one finding in full.")
@click.option("--all", "everything", is_flag=True, help="List every finding and confirmation.")
@click.option("--constants", is_flag=True, help="List every constant, as derived or empirical.")
@click.option("--editions", is_flag=True, help="List the differences between editions.")
@options.formats("table", "json", "csv")
def audit(
    names: tuple[str, ...], finding: str | None, everything: bool, constants: bool, editions: bool, kind: str | None
) -> int:
    """Check the Recommendations against themselves.

    REC, such as P.1621, limits it to one text. It exits 1 on a discrepancy that no erratum accounts for.
    """
    from ..audit import audit as run
    from ..render.overviews import finding_rows

    if finding and "/" in finding:
        names = (finding.partition("/")[0],)
    with terminal.progress_bar("Auditing") as advance:
        report = run(*names, progress=advance)
    if finding:
        one = report[finding]
        records, whole = [asdict(one)], {"findings": [asdict(one)], **asdict(one)}
        text = f"{one.id}: {one.title}\n\n{terminal.grid(None, finding_rows(one))}"
    elif constants or editions:
        records, whole = report.constants if constants else [asdict(d) for d in report.editions], report.as_dict()
        text = terminal.grid(list(records[0]), (list(r.values()) for r in records), 3) if records else "There are none."
    else:
        records = [asdict(f) for f in report.findings + report.confirmations * everything]
        whole, text = report.as_dict(), _summary(report, everything)
    click.echo(terminal.as_json(whole) if kind == "json" else terminal.as_csv(records) if kind == "csv" else text)
    return 0 if report.ok else 1


@click.command()
@click.argument("folder", metavar="OUT", type=options.PATH)
@options.formats("markdown", "html", "latex")
def docs(folder: Path, kind: str | None) -> None:
    """Write the derivation docs into a folder.

    It replaces only the files that it wrote there before.
    """
    from ..render import write_docs

    with terminal.progress_bar("Checking") as advance:
        first = write_docs(folder, kind or "markdown", progress=advance)
    click.echo(f"Wrote {first}.")
