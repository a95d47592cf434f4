"""`--draft`, for every command that takes it, and the audit of one."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError
from . import options, pages, terminal

if TYPE_CHECKING:
    from ..drafts import Draft

option = click.option("--draft", type=options.PATH, help="A TOML file of changed equations, to lay over its edition.")


def _edition(draft: "Draft", name: str, asked: int | None) -> int | None:
    """The edition in which the method or equation takes the draft."""
    from .. import catalog
    from ..core.records.method import reached
    from ..drafts.overlay import edition_under

    if ":" in name and name in catalog.tables_of(catalog.recommendation(name.partition(":")[0])):
        raise InputError("A draft changes no table.")
    record = catalog.lookup(name).record
    if not {*draft.changed, *draft.added} & {getattr(other, "shared", other) for other in reached(record)}:
        terminal.warn([f"{draft.name} changes nothing that {name} uses."])
        return asked
    edition = edition_under(draft, record, asked)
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


def report_on(
    path: Path, names: tuple[str, ...], workbook: Path | None, plot: Path | None, kind: str, output: Path | None,
    force: bool,
) -> int:  # fmt: skip
    from .. import catalog
    from ..audit import audit_draft
    from ..drafts import read_draft
    from ..files.writer import atomic
    from ..render import findings, plots
    from ..render.formats.document import Image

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
        pages.write_page(page, figures, kind, output, force)
    else:
        text = terminal.as_json(report.as_dict()) if kind == "json" else f"{page.title}\n{terminal.page_text(page)}"
        pages.write_text(text, output, force)
    return 0 if report.ok else 1
