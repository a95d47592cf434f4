"""A link's figures. They are narrow, so that their labels can still be read on a phone."""

import base64
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import require
from ...core.notation.types import Array
from ...core.runtime.tables.rows import Positions
from ...link.report import LinkReport
from ..formats.document import Image
from ..plots import as_bytes
from .tables import for_people, rows_of_passes

MAX_PANELS = 3  # passes side by side
MAX_LINES = 300  # passes in the figure of them all


class Plot(NamedTuple):
    title: str
    names: Sequence[str]  # of entries in one unit


_PARTS = ("total", "rain", "cloud", "gas", "scintillation")
_AVAILABILITY = Plot("Availability", ("availability", "worst_month_availability"))
_ALONG_A_PASS = {
    "radio": [Plot("Attenuation", _PARTS)],
    "optical": [
        Plot("Margin", ("margin", "uplink_margin")),
        Plot("Loss", ("uplink_spreading", "uplink_fade", "downlink_fade", "scattering")),
        Plot("Angle", ("point_ahead_angle", "isoplanatic_angle", "beam_wander", "angle_of_arrival")),
        Plot("Coherence length", ("coherence_length",)),
        Plot("Greenwood frequency", ("greenwood_frequency",)),
    ],
}
# A quantity is out of range where what it is made from is.
_MADE_FROM = {
    "downlink_fade": "downlink_scintillation", "uplink_fade": "uplink_scintillation",
    "angle_of_arrival": "arrival_variance", "margin": "downlink_scintillation", "uplink_margin": "uplink_scintillation",
}  # fmt: skip


def _panels(title: str, count: int = 1) -> list[Any]:
    figure = require("matplotlib.figure", "plot").Figure(figsize=(5.6, 3.7), dpi=140, layout="constrained")
    figure.suptitle(title, fontsize=11)
    panels = list(figure.subplots(1, count, sharey=True, squeeze=False)[0])
    for axes in panels:
        axes.grid(alpha=0.3)
    return panels


def _image(panels: Sequence[Any], caption: str) -> Image:
    legend = {line.get_label(): line for axes in panels for line in axes.lines if not line.get_label().startswith("_")}
    if len(legend) > 1:
        columns = 3 if max(map(len, legend)) < 16 else 2
        placing = {"loc": "outside lower center", "ncols": columns, "frameon": False}
        panels[0].figure.legend(legend.values(), legend.keys(), fontsize=9, **placing)
    return Image(f"data:image/png;base64,{base64.b64encode(as_bytes(panels[0])).decode()}", caption)


def against_availability(report: LinkReport) -> Image:
    (axes,) = _panels("Attenuation against availability")
    for name in _PARTS:
        axes.plot(report.curve["p"], report.curve[name], label=name, linewidth=2.4 if name == "total" else 1.3)
    axes.plot(100 - report.entries["availability"].values, report.entries["total"].values, "ko", label="this link")
    axes.set(xscale="log", yscale="log", xlabel="availability [%]", ylabel="attenuation [dB]", ylim=(0.03, None))
    axes.set_xticks([1, 0.1, 0.01, 0.001], ["99", "99.9", "99.99", "99.999"])
    axes.yaxis.set_major_formatter("{x:g}")
    axes.invert_xaxis()
    return _image([axes], "Attenuation against availability, by component")


def _from_peak(report: LinkReport, rows: Positions) -> Array:
    """The times of a pass, in minutes."""
    time = report.entries["time"].values[rows]
    return (time - time[report.entries["elevation"].values[rows].argmax()]) / 60


def _every_pass(report: LinkReport, passes: Sequence[Positions]) -> Image:
    title = "Elevation along each pass" if len(passes) <= MAX_LINES else f"Elevation along the first {MAX_LINES} passes"
    (axes,) = _panels(title)
    style = {"linewidth": 1.5} if len(passes) <= 10 else {"linewidth": 0.7, "color": "C0", "alpha": 0.5}
    for rows in passes[:MAX_LINES]:
        axes.plot(_from_peak(report, rows), report.entries["elevation"].values[rows], **style)
    axes.set(xlabel="time from the peak [min]", ylabel="elevation [deg]")
    return _image([axes], title)


def _chosen(report: LinkReport, passes: Sequence[Positions]) -> Sequence[Positions]:
    """All of a few passes. Of more, the highest, a middling one and the lowest."""
    if len(passes) <= MAX_PANELS:
        return passes
    drawable = [rows for rows in passes if len(rows) > 3] or passes
    by_peak = sorted(drawable, key=lambda rows: -report.entries["elevation"].values[rows].max())
    return [by_peak[rank] for rank in sorted({0, len(by_peak) // 2, len(by_peak) - 1})]


def _draw_pass(axes: Any, report: LinkReport, rows: Positions, names: Sequence[str]) -> None:
    minutes = _from_peak(report, rows)
    marks = [set(text.split()) for text in report.outside[rows]]
    for name in names:
        entry = for_people(report.entries[name])
        (line,) = axes.plot(minutes, entry.values[rows], label=entry.title)
        is_outside = np.array([name in mark or _MADE_FROM.get(name) in mark for mark in marks])
        if is_outside.any():
            crosses = {"color": line.get_color(), "markersize": 4, "markevery": 1 + len(rows) // 60}
            axes.plot(minutes[is_outside], entry.values[rows][is_outside], "x", **crosses)
            axes.plot([], [], "x", color="0.3", markersize=4, label="outside its range")
    axes.ticklabel_format(useOffset=False)


def _side_by_side(report: LinkReport, passes: Sequence[Positions], plot: Plot) -> Image:
    names = [name for name in plot.names if name in report.entries]
    panels = _panels(plot.title, len(passes))
    for axes, rows in zip(panels, passes, strict=True):
        _draw_pass(axes, report, rows, names)
        peak = report.entries["elevation"].values[rows].max()
        axes.set_title(f"pass {report.passes[rows[0]]}, to {peak:.0f}°", fontsize=10)
        axes.set_xlabel("from the peak [min]")
    panels[0].set_ylabel(f"{plot.title} [{for_people(report.entries[names[0]]).unit}]")
    return _image(panels, f"{plot.title} along each pass")


def along_passes(report: LinkReport) -> list[Image]:
    """No line joins two passes: each has its own line in the first figure, and its own panel in the others."""
    passes = rows_of_passes(report)
    plots = list(_ALONG_A_PASS[report.kind])
    if report.solved_for == "availability":
        plots.append(_AVAILABILITY)
    chosen = _chosen(report, passes)
    return [_every_pass(report, passes), *(_side_by_side(report, chosen, plot) for plot in plots)]
