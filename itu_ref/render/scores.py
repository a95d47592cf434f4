"""A score against measurements, as tables and as a plot."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..core.errors import require
from ..score import Fit, ScoreReport
from ..score.report import DRAFT, HELD_OUT, PUBLISHED, counted, key_of
from .formats.document import Block, Grid, Heading, Image, Paragraph
from .formats.redline import Paper
from .plots import as_bytes

WORST_LINKS = 10
_LABELS = {PUBLISHED: "published", DRAFT: "draft", HELD_OUT: "draft, station left out"}
_COLUMNS = {PUBLISHED: "", DRAFT: "Draft ", HELD_OUT: "Left-out "}
_STATISTICS = {"mean": "mean", "deviation": "deviation", "rms": "r.m.s."}


def _grid(report: ScoreReport, heading: str, entries: Mapping[str, Mapping[str, Any]], brief: Sequence[str]) -> Grid:
    """A row for each entry, by its label. The versions that are `brief` show their r.m.s. alone."""
    columns = {}
    for version in report.predicted:
        for statistic in ["rms"] if version in brief else _STATISTICS:
            columns[key_of(version, statistic)] = f"{_COLUMNS[version]}{_STATISTICS[statistic]}".capitalize()
    rows = [
        [label, str(entry["count"]), *(f"{entry[key]:z.3f}" for key in columns)] for label, entry in entries.items()
    ]
    return Grid([heading, "Rows", *columns.values()], rows)


def _fit_grid(fit: Fit) -> Grid:
    rows = []
    for name, value in fit.values.items():
        spread = "{:.4g} to {:.4g}".format(*fit.spread[name]) if fit.spread else "-"
        rows.append([name, f"{fit.start[name]:g}", fit.draft.symbols[name].meaning.show(f"{value:g}"), spread])
    return Grid(["Symbol", "Start", "Fitted", "With one station left out"], rows)


def score_title(report: ScoreReport) -> str:
    return f"{report.method}, edition {report.edition}, against {report.file}"


def score_blocks(report: ScoreReport, level: int = 2) -> list[Block]:
    """The tables and the verdict, in plain text. `level` is that of their headings."""
    scored = (
        f"{counted(report.overall['count'], 'row')} of {counted(len(report.links), 'link')} at "
        f"{counted(report.stations, 'station')}, by the testing variable of P.311. "
        "A positive mean is a prediction too high."
    )
    blocks: list[Block] = [Paragraph([scored])]
    if report.fit:
        blocks += [Heading(level, f"The fit of {report.draft}"), _fit_grid(report.fit)]
    by_p = {f"{entry['p']:g}": entry for entry in report.by_p} | {"all": report.overall}
    blocks += [Heading(level, "By percentage of time"), _grid(report, "p [%]", by_p, [HELD_OUT])]
    worst = {entry["link"]: entry for entry in report.links[:WORST_LINKS]}
    blocks += [Heading(level, "The worst links"), _grid(report, "Link", worst, [DRAFT, HELD_OUT])]
    if report.verdict:
        blocks += [Heading(level, "What this shows"), Paragraph([report.verdict])]
    return blocks


def score_plot(report: ScoreReport, kind: str = "png") -> bytes:
    """Predicted against measured, and the r.m.s. at each percentage."""
    figure = require("matplotlib.figure", "plot").Figure(figsize=(7.6, 3.9), dpi=130, layout="constrained")
    scatter, by_p = figure.subplots(1, 2)
    measured = report.measurements.attenuation
    for (version, predicted), marker in zip(report.predicted.items(), "ox+", strict=False):
        scatter.plot(measured, predicted, marker, markersize=4, fillstyle="none", alpha=0.8, label=_LABELS[version])
        rms = [entry[key_of(version, "rms")] for entry in report.by_p]
        by_p.plot([entry["p"] for entry in report.by_p], rms, f"{marker}-", markersize=4, fillstyle="none")
    shown = np.concatenate([measured, *report.predicted.values()])
    ends = (shown.min() / 1.3, shown.max() * 1.3)
    scatter.plot(ends, ends, color="0.4", linewidth=0.8, zorder=0)
    scatter.set(xscale="log", yscale="log", xlim=ends, ylim=ends, xlabel="measured [dB]", ylabel="predicted [dB]")
    scatter.legend(fontsize=8)
    by_p.set(xscale="log", xlabel="percentage of time [%]", ylabel="r.m.s. of the testing variable", ylim=(0, None))
    for axis in (scatter.xaxis, scatter.yaxis, by_p.xaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
        axis.grid(alpha=0.3)
    by_p.yaxis.grid(alpha=0.3)
    figure.suptitle(f"{report.method}, edition {report.edition}", fontsize=10)
    return as_bytes(scatter, kind)


def add_score(paper: Paper, report: ScoreReport, level: int = 2) -> None:
    """The tables and the plot, and all that was said about the file."""
    paper.figures["score.png"] = score_plot(report)
    caption = "Predicted against measured attenuation, and the r.m.s. at each percentage."
    paper.add(*score_blocks(report, level), Image("score.png", caption))
    if remarks := report.notes + report.warnings:
        paper.add(Heading(level, "How the file was read"), *(Paragraph([remark]) for remark in remarks))
