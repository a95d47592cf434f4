"""`--draft`, for every command that takes it, and the audit of one."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError
from . import options, pages, papers, scoring, terminal

if TYPE_CHECKING:
    from ..audit import DraftReport
    from ..drafts import Draft
    from ..render.formats.document import Page
    from ..score import ScoreReport

_USUALLY_SCORED = "p618.rain_attenuation"

option = click.option("--draft", type=options.PATH, help="A TOML file of proposed changes, to lay over its edition.")
measurement_options = options.together(
    click.option(
        "--method", metavar="METHOD", help=f"With --measurements: what to score. [default: {_USUALLY_SCORED}]"
    ),
    click.option("--set", "words", metavar="NAME=VALUE", multiple=True, help="An argument for every measured link."),
    scoring.file_options,
)


def _edition(draft: "Draft", name: str, asked: int | None) -> int | None:
    """The edition in which the method or equation takes the draft."""
    from .. import catalog

    if ":" in name and name in catalog.tables_of(catalog.recommendation(name.partition(":")[0])):
        return asked
    record = catalog.lookup(name).record
    if not draft.reaches(record):
        terminal.warn([f"{draft.name} changes nothing that {name} uses."])
        return asked
    edition = draft.edition_for(record, asked)
    if edition is None:
        raise InputError(f"{draft.name} revises {draft.revises}, which {name} does not take in that edition.")
    return edition


def takes_draft(command: Callable[..., Any]) -> Callable[..., Any]:
    """Run a command with the draft in force, in the edition that it revises."""

    @wraps(command)
    def run(draft: Path | None, **arguments: Any) -> Any:
        if draft is None:
            return command(**arguments)
        from ..drafts import laid_over, read_draft
        from ..files.writer import check_target

        check_target(arguments.get("output"), arguments.get("force", False), [draft])
        found = read_draft(draft)
        if found.faults:
            raise InputError(f"{draft}: {' '.join(found.faults)}")
        with laid_over(found):
            if "editions" in arguments:
                asked = arguments["editions"] or [None]
                editions = (_edition(found, arguments["name"], edition) for edition in asked)
                arguments["editions"] = tuple(edition for edition in editions if edition is not None)
            elif arguments.get("name"):
                arguments["edition"] = _edition(found, arguments["name"], arguments["edition"])
            return command(**arguments)

    return option(run)


def _write_plot(draft: "Draft", report: "DraftReport", plot: Path, kind: str, force: bool) -> None:
    from ..files.writer import atomic
    from ..render import change_plots

    changed = [change for change in report.impacts if change.count]
    if not changed:
        return terminal.warn([f"No result changes, so {plot} is not written."])
    world = change_plots.world_of(draft, report)
    if isinstance(world, str):
        terminal.note([world] if world else [])
        picture = change_plots.change_plot(changed, None, kind)
    else:
        terminal.note([f"The map: {change_plots.world_caption(world)}"])
        picture = change_plots.change_plot(changed, world, kind)
    with atomic(plot, force) as stream:
        stream.write(picture)


def _report_text(report: "DraftReport", score: "ScoreReport | None", kind: str) -> str:
    from ..render import changes, scores
    from ..render.formats.document import Heading, Page

    if kind == "json":
        return terminal.as_json(report.as_dict() | {"score": score.as_dict() if score else None})
    page = Page("draft", f"{report.draft}, over {report.revises}", changes.report_blocks(report))
    if score:
        page.add(Heading(2, f"Score of {terminal.clean(scores.score_title(score))}"), *scores.score_blocks(score))
    return f"{page.title}\n{terminal.page_text(page)}"


def report_on(
    path: Path, names: tuple[str, ...], workbook: Path | None, plot: Path | None, kind: str, output: Path | None,
    force: bool, measurements: Path | None = None, scoring_options: Mapping[str, Any] | None = None,
) -> int:  # fmt: skip
    """`audit --draft`. `scoring_options` are the values of `measurement_options`. Returns the exit status."""
    from .. import catalog
    from ..audit import audit_draft
    from ..drafts import read_draft
    from ..render.contribution import contribution
    from ..workbook.changes import changed_rows

    draft, plot_kind = read_draft(path), options.chosen_format(None, plot, scoring.PICTURES, "png")
    if kind in ("csv", "toml") or any(catalog.recommendation(name) is not draft.text for name in names):
        raise InputError(f"The audit of a draft is of {draft.text.name} alone, as a table, JSON, Word, HTML or LaTeX.")
    settings = {key: value for key, value in (scoring_options or {}).items() if value}
    if settings and not measurements:
        raise InputError("--method, --set, --map, --percentages and the options of a file go with --measurements.")
    if kind in papers.KINDS:
        papers.check_possible(kind, output)

    # The user's files come first, so that a mistake in one is told at once.
    score = rows = None
    if draft.faults:
        options.warn_idle({"--measurements": measurements, "--workbook": workbook})
    if measurements and not draft.faults:
        score = scoring.run_score(settings.pop("method", _USUALLY_SCORED), measurements, draft, **settings)
    if workbook and not draft.faults:
        rows = changed_rows(draft, workbook)
    with terminal.progress_bar("Auditing") as advance:
        report = replace(audit_draft(draft, progress=advance), workbook=rows)

    if plot:
        _write_plot(draft, report, plot, plot_kind, force)
    if kind in papers.KINDS:
        papers.write(contribution(draft, report, score), kind, output, force)
    else:
        pages.write_text(_report_text(report, score, kind), output, force)
    return 0 if report.ok else 1


def write_proposal(finding: str | None, output: Path | None, force: bool) -> int:
    """`audit --finding ID -o mend.toml`."""
    from ..audit.proposals import proposal_as_draft

    if not finding:
        raise InputError("A draft is written from one finding's proposal: add --finding ID.")
    pages.write_text(proposal_as_draft(finding).rstrip(), output, force)
    return 0


def write_paper(page: "Page", figures: dict[str, bytes], kind: str, output: Path | None, force: bool) -> None:
    """`audit REC -o paper.docx`, and the same in HTML or LaTeX."""
    from ..render.formats.redline import Paper

    if kind == "docx":
        papers.write(Paper(page.title, list(page.blocks), figures), kind, output, force)
    else:
        pages.write_page(page, figures, kind, output, force)
