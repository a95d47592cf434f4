"""`score`."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..core.errors import InputError, shorten
from . import options, pages, papers, terminal

if TYPE_CHECKING:
    from ..drafts import Draft
    from ..score import Fit, ScoreReport

PICTURES = {".png": "png", ".svg": "svg"}
_ENDINGS = {".txt": "table", ".json": "json", ".csv": "csv", ".html": "html", ".tex": "latex", ".docx": "docx"}

file_options = options.together(
    click.option(
        "--map", "names", metavar="THEIRS=OURS", multiple=True,
        help="Name a column of the measurements, as in 'A=attenuation[dB]'. THEIRS=- sets one aside.",
    ),
    click.option("--percentages", metavar="LOW..HIGH", help="Score only these percentages of time, as in 0.01..1."),
    options.dialect,
)  # fmt: skip


def _mapping(pairs: tuple[str, ...]) -> dict[str, str]:
    names: dict[str, str] = {}
    for theirs, _, ours in (map(str.strip, pair.rpartition("=")) for pair in pairs):
        if not theirs or not ours or theirs in names:
            raise InputError("--map takes THEIRS=OURS, once for a column, as in --map 'A=attenuation[dB]'.")
        names[theirs] = ours
    return names


def _percentages(text: str | None) -> tuple[float, float] | None:
    if text is None:
        return None
    try:
        low, high = map(float, re.sub(r"[%\s]", "", text).split(".."))
    except ValueError:
        raise InputError(f"--percentages {shorten(text)}: write the two ends in per cent, as in 0.01..1.") from None
    return low, high


def run_score(
    name: str,
    file: Path,
    draft: "Draft | None",
    words: tuple[str, ...] = (),
    names: tuple[str, ...] = (),
    percentages: str | None = None,
    **settings: Any,
) -> "ScoreReport":
    """Score with the command line's own spelling of the arguments, and pass on what is said about the file."""
    from .. import catalog
    from ..score import score as run

    method = catalog.lookup(name)
    settings |= options.assignments(method.under(draft) if draft else method, words)
    with terminal.progress_bar("Fitting") as advance:
        report = run(
            method, file, draft=draft, names=_mapping(names), percentages=_percentages(percentages),
            progress=advance, **settings,
        )  # fmt: skip
    terminal.note(report.notes)
    terminal.warn(report.warnings)
    return report


def _fitted_text(fit: "Fit") -> str:
    from ..drafts import draft_text

    return f"# Fitted by itu-ref score: {', '.join(fit.values)}.\n{draft_text(fit.draft.fields)}".rstrip()


def _write_report(report: "ScoreReport", kind: str, output: Path | None, force: bool, with_draft: bool) -> None:
    """`with_draft` adds the fitted draft to it, for want of a file of its own."""
    from ..render import scores
    from ..render.formats.document import Block, Heading, Listing, Page
    from ..render.formats.redline import Paper

    fitted = _fitted_text(report.fit) if report.fit else ""
    annex: list[Block] = [Heading(2, "The fitted draft"), Listing(fitted)] if fitted and with_draft else []
    if kind in papers.KINDS:
        paper = Paper(scores.score_title(report))
        scores.add_score(paper, report)
        paper.add(*annex)
        papers.write(paper, kind, output, force)
    elif kind == "json":
        pages.write_text(terminal.as_json(report.as_dict() | {"fitted_draft": fitted or None}), output, force)
    elif kind == "csv":
        pages.write_text(terminal.as_csv([*report.by_p, {"p": "all"} | report.overall]), output, force)
    else:
        page = Page("score", scores.score_title(report), [*scores.score_blocks(report), *annex])
        pages.write_text(f"{terminal.clean(page.title)}\n{terminal.page_text(page)}", output, force)


@click.command()
@click.argument("name", metavar="METHOD")
@click.argument("file", type=options.PATH)
@click.argument("words", metavar="[NAME=VALUE]...", nargs=-1)
@click.option("--draft", "draft_file", type=options.PATH, help="A draft, to score beside the published method.")
@click.option("--fit", metavar="SYMBOLS", multiple=True, help="Fit the draft's new symbols, as in w,c.")
@options.version
@file_options
@click.option("--plot", type=options.PATH, help="Draw predicted against measured into this PNG or SVG.")
@options.formats("table", "json", "csv", "html", "latex", "docx")
@options.output
def score(
    name: str, file: Path, words: tuple[str, ...], draft_file: Path | None, fit: tuple[str, ...], reading: str | None,
    plot: Path | None, kind: str | None, output: Path | None, force: bool, **settings: Any,
) -> None:  # fmt: skip
    """Score a method against measured attenuation, by P.311.

    A row of FILE is one link at one percentage `p`, with the method's arguments and the measured `attenuation`. It may
    have the `years` of the record and a `station`. With a longitude, the maps fill in what is left out.

    With --fit, -o NAME.toml writes the fitted draft, and the score is printed.
    """
    from ..drafts import read_draft
    from ..files.writer import atomic, check_target
    from ..render.scores import score_plot

    for target in (output, plot):
        check_target(target, force, [file, draft_file])
    if output and plot and output.resolve() == plot.resolve():
        raise InputError(f"--plot and --output are both {output}.")
    # -o may name the fitted draft or the plot. The score is then printed.
    fitted_file, ending = None, output.suffix.lower() if output else ""
    if ending == ".toml":
        fitted_file, output = output, None
    elif ending in PICTURES and not plot:
        plot, output = output, None
    if fitted_file and not fit:
        raise InputError(f"{fitted_file} would be a fitted draft: add --draft and --fit.")
    if fit and not draft_file:
        raise InputError("--fit is of a draft's new symbols: add --draft.")
    kind, plot_kind = (
        options.chosen_format(kind, output, _ENDINGS, "table"),
        options.chosen_format(None, plot, PICTURES, ""),
    )
    if kind in papers.KINDS:
        papers.check_possible(kind, output)

    draft = read_draft(draft_file) if draft_file else None
    report = run_score(name, file, draft, words, fit=",".join(fit), reading=reading or "intended", **settings)
    if plot:
        picture = score_plot(report, plot_kind)
        with atomic(plot, force) as stream:
            stream.write(picture)
    if report.fit and fitted_file:
        pages.write_text(_fitted_text(report.fit), fitted_file, force)
    elif report.fit:
        terminal.note(["-o NAME.toml writes the fitted draft to a file."])
    _write_report(report, kind, output, force, with_draft=not fitted_file)
