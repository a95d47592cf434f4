"""`audit` and `docs`."""

import shutil
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError
from . import drafting, options, pages, papers, terminal

if TYPE_CHECKING:
    from ..audit import AuditReport, Finding

_ENDINGS = {
    ".txt": "table", ".json": "json", ".csv": "csv", ".html": "html", ".tex": "latex", ".docx": "docx", ".toml": "toml",
}  # fmt: skip
_PAPERS = ("html", "latex", "docx")
_JSON_ONLY = ("edition", "editions", "near_seam")  # the columns of the CSV stay as they were released
_HEADER = ["Finding", "Severity", "Category", "In short"]


def _row(finding: "Finding") -> list[str]:
    if finding.accounted:
        return [finding.id, finding.severity, finding.category, finding.title]
    return [finding.id, "unexplained", finding.category, f"{finding.title} {finding.evidence}"]


def _screenful(findings: list["Finding"]) -> list[list[str]]:
    """The rows of all the serious and unexplained findings, and then as many as the screen holds."""
    height = shutil.get_terminal_size().lines - 7
    urgent = sum(finding.severity == "serious" or not finding.accounted for finding in findings)
    rows = [_row(finding) for finding in findings[: max(urgent, height)]]
    while len(rows) > urgent and terminal.grid(_HEADER, rows).count("\n") > height:
        rows.pop()
    return rows


def _summary(report: "AuditReport", everything: bool) -> str:
    from ..render.findings import tally

    standing = [f for f in report.findings if f.category != "copy" or not f.accounted]
    damage = [f for f in report.findings if f not in standing]
    if everything:
        rows = [_row(finding) for finding in standing]
        rows += [[f.id, "", "copy", f.title] for f in damage]
        rows += [[f.id, "withdrawn", "", f.withdrawn] for f in report.withdrawn]
        rows += [[f.id, "confirmed", "", f.title] for f in report.confirmations]
        rows += [[entry["method"], "skipped", "", entry["reason"]] for entry in report.skipped]
    else:
        rows = _screenful(standing)
    unexplained = sum(not finding.accounted for finding in report.findings)
    verdict = f"No erratum accounts for {unexplained} of them." if unexplained else "An erratum accounts for each."
    lines = [terminal.grid(_HEADER, rows) if rows else "There are no findings.", "", f"{tally(standing)}. {verdict}"]
    if report.skipped:
        lines.append(f"Methods skipped because they read ITU's maps: {len(report.skipped)}.")
    if not everything:
        lines.append(
            f"--all adds {len(damage)} cases of damage in our copies, {len(report.withdrawn)} withdrawn ids and "
            f"{len(report.confirmations)} confirmations."
        )
    lines.append("For more: --finding ID, --constants, --editions, or -o paper.html.")
    return "\n".join(lines)


def _as_csv(findings: list["Finding"]) -> str:
    rows = [{key: cell for key, cell in asdict(f).items() if key not in _JSON_ONLY} for f in findings]
    return terminal.as_csv(rows)


def _one_finding(finding: "Finding", kind: str) -> str:
    from ..render.findings import finding_rows

    if kind == "json":
        return terminal.as_json({"findings": [asdict(finding)], **asdict(finding)})
    if kind == "csv":
        return _as_csv([finding])
    heading = "No finding of its own." if finding.withdrawn else finding.title
    return f"{finding.id}: {heading}\n\n{terminal.grid(None, finding_rows(finding))}"


def _listing(records: list[dict[str, Any]], kind: str) -> str:
    if kind == "csv":
        return terminal.as_csv(records)
    if not records:
        return "There are none."
    return terminal.grid(list(records[0]), (list(record.values()) for record in records), 3)


def _formatted(report: "AuditReport", kind: str, everything: bool, constants: bool, editions: bool) -> str:
    if kind == "json":
        return terminal.as_json(report.as_dict())
    if constants:
        return _listing(report.constants, kind)
    if editions:
        return _listing([asdict(difference) for difference in report.editions], kind)
    if kind == "csv":
        return _as_csv(report.findings + report.confirmations if everything else report.findings)
    return _summary(report, everything)


@click.command()
@click.argument("recs", metavar="[REC]...", nargs=-1)
@click.option("--finding", metavar="ID", help="Show one finding in full; -o mend.toml writes its proposal as a draft.")
@click.option("--all", "everything", is_flag=True, help="List every finding and confirmation.")
@click.option("--constants", is_flag=True, help="List every constant, with its class.")
@click.option("--editions", is_flag=True, help="List the differences between editions.")
@drafting.option
@click.option("--workbook", type=options.PATH, help="With --draft: list the rows of ITU's workbook that would change.")
@click.option("--plot", type=options.PATH, help="With --draft: draw its changes into this PNG or SVG.")
@click.option("--measurements", type=options.PATH, help="With --draft: score it against this file, as `score` does.")
@drafting.measurement_options
@options.formats("table", "json", "csv", *_PAPERS, "toml")
@options.output
def audit(
    recs: tuple[str, ...], finding: str | None, everything: bool, constants: bool, editions: bool, draft: Path | None,
    workbook: Path | None, plot: Path | None, measurements: Path | None, kind: str | None, output: Path | None,
    force: bool, **scoring: Any,
) -> int:  # fmt: skip
    """Check the Recommendations against themselves, or a draft against its edition.

    REC, such as P.1621, limits it to one text; HTML, LaTeX and Word give a short paper. It exits 1 on a discrepancy
    that no erratum accounts for, or if the draft has a wrong dimension or brings an error.
    """
    from .. import catalog
    from ..audit import audit as run
    from ..audit import audit_finding
    from ..files.writer import check_target
    from ..render import findings

    kind = options.chosen_format(kind, output, _ENDINGS, "table")
    for target in (output, plot):
        check_target(target, force, [draft, workbook, measurements])
    if draft or kind in _PAPERS:
        options.warn_idle({"--finding": finding, "--all": everything, "--constants": constants, "--editions": editions})
    if draft:
        return drafting.report_on(draft, recs, workbook, plot, kind, output, force, measurements, scoring)
    if workbook or plot or measurements or any(scoring.values()):
        raise InputError("--workbook, --plot and --measurements go with --draft.")
    if kind == "toml":
        return drafting.write_proposal(finding, output, force)
    if kind == "docx":
        papers.check_possible(kind, output)
    if finding and kind not in _PAPERS:
        options.warn_idle({"--all": everything, "--constants": constants, "--editions": editions})
        one = audit_finding(finding)
        options.warn_idle({rec: catalog.recommendation(rec).name != one.recommendation for rec in recs})
        pages.write_text(_one_finding(one, kind), output, force)
        return 0 if one.accounted else 1

    if kind != "json" and kind not in _PAPERS:  # JSON has every list, but a table has one
        options.warn_idle({"--all": everything and (constants or editions), "--editions": editions and constants})
    with terminal.progress_bar("Auditing") as advance:
        report = run(*recs, progress=advance)
    if kind in _PAPERS:
        texts = [catalog.recommendation(name).name for name in recs or catalog.MAIN]
        drafting.write_paper(*findings.paper(report, texts), kind, output, force)
    else:
        pages.write_text(_formatted(report, kind, everything, constants, editions), output, force)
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
