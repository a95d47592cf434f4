"""`audit` and `docs`."""

import base64
import re
import shutil
from dataclasses import asdict, replace
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError
from . import drafting, options, terminal

if TYPE_CHECKING:
    from ..audit import AuditReport
    from ..drafts import Draft
    from ..render.document import Page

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


def _write_page(page: "Page", figures: dict[str, bytes], kind: str, output: Path | None, force: bool) -> None:
    """HTML holds its figures. Those of LaTeX go in a folder beside the file."""
    from ..files.writer import atomic, check_target
    from ..render import html, tex
    from ..render.document import Image

    if kind == "html":
        places = {name: "data:image/png;base64," + base64.b64encode(image).decode() for name, image in figures.items()}
    elif output is None:
        raise InputError("LaTeX has its figures beside it, and so needs a file: add --output NAME.tex.")
    else:
        folder = output.with_name(re.sub(r"[^\w-]", "-", output.stem, flags=re.ASCII) + "-figures")
        places = {name: f"{folder.name}/{Path(name).name}" for name in figures}
        paths = {output.parent / places[name]: image for name, image in figures.items()}
        for path in paths if folder.exists() else ():
            check_target(path, force)
        for path, image in paths.items():
            folder.mkdir(exist_ok=True)
            with atomic(path, force) as stream:
                stream.write(image)
    page.blocks = [b._replace(path=places[b.path]) if isinstance(b, Image) else b for b in page.blocks]
    with atomic(output, force) as stream:
        stream.write((html.page_text(page) if kind == "html" else next(iter(tex.files([page]).values()))).encode())


def _write_text(text: str, output: Path | None, force: bool) -> None:
    from ..files.writer import atomic

    if output is None:
        return click.echo(text)
    with atomic(output, force) as stream:
        stream.write(f"{text}\n".encode())


def _changed_rows(draft: "Draft", workbook: Path) -> list[dict[str, Any]]:
    from ..drafts import laid_over
    from ..workbook import validate_workbook

    def failing() -> set[tuple[str, int]]:
        sheets = validate_workbook(workbook).sheets
        return {(s["sheet"], int(re.sub(r"\D", "", cell))) for s in sheets for cell in s["failed_cells"]}

    before = failing()
    with laid_over(draft):
        changed = sorted(failing() - before)
    return [{"sheet": name, "rows": [row for _, row in rows]} for name, rows in groupby(changed, lambda pair: pair[0])]


def _audit_draft(
    path: Path, names: tuple[str, ...], workbook: Path | None, plot: Path | None, kind: str, output: Path | None,
    force: bool,
) -> int:  # fmt: skip
    from .. import catalog
    from ..audit import audit_draft
    from ..drafts import read_draft
    from ..files.writer import atomic
    from ..render import findings, plots
    from ..render.document import Image

    draft, plot_kind = read_draft(path), options.chosen_format(None, plot, {".png": "png", ".svg": "svg"}, "png")
    if kind == "csv" or any(catalog.recommendation(name) is not draft.text for name in names):
        raise InputError(f"The audit of a draft is of {draft.text.name} alone, as a table, JSON, HTML or LaTeX.")
    rows = _changed_rows(draft, workbook) if workbook and not draft.faults else None
    with terminal.progress_bar("Auditing") as advance:
        report = replace(audit_draft(draft, progress=advance), workbook=rows)
    page, changed = findings.draft_page(report), [impact for impact in report.impacts if impact.gaps.any()][:8]
    if plot and changed:
        with atomic(plot, force) as stream:
            stream.write(plots.impacts(changed, plot_kind))
    elif plot:
        terminal.warn([f"No result changes, so {plot} is not written."])
    if kind in ("html", "latex"):
        figures = {"changes.png": plots.impacts(changed)} if changed else {}
        page.add(*(Image(name, "The changes on realistic links") for name in figures))
        _write_page(page, figures, kind, output, force)
    else:
        text = terminal.as_json(report.as_dict()) if kind == "json" else f"{page.title}\n{terminal.page_text(page)}"
        _write_text(text, output, force)
    return 0 if report.ok else 1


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
        return _audit_draft(draft, names, workbook, plot, kind, output, force)
    if workbook or plot:
        raise InputError("--workbook and --plot go with --draft.")
    if finding and "/" in finding:
        names = (finding.partition("/")[0],)
    with terminal.progress_bar("Auditing") as advance:
        report = run(*names, progress=advance)
    if kind in ("html", "latex"):
        texts = [catalog.recommendation(name).name for name in names or catalog.MAIN]
        _write_page(*findings.paper(report, texts), kind, output, force)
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
    _write_text(formatted, output, force)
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
