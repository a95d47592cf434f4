"""A link's report as one page that needs no network."""

import base64
from typing import Any

import numpy as np

from .. import __version__
from ..link import LinkReport
from . import plots
from .formats import html
from .formats.document import Grid, Heading, Image, Page

MAX_ROWS = 500
_PARTS = ("total", "rain", "cloud", "gas", "scintillation")
_PASS_PLOTS = {
    "radio": [("Attenuation [dB]", _PARTS), ("Availability [%]", ("availability", "worst_month_availability"))],
    "optical": [
        ("Loss [dB]", ("uplink_spreading", "uplink_fade", "downlink_fade", "scattering")),
        ("Angle [µrad]", ("point_ahead_angle", "isoplanatic_angle", "beam_wander")),
        ("Coherence length [m]", ("coherence_length",)), ("Greenwood frequency [Hz]", ("greenwood_frequency",)),
    ],
}  # fmt: skip
_BRIEF = {
    "radio": "time elevation availability gas cloud rain scintillation total margin xpd sky_noise gt_loss",
    "optical": "time elevation coherence_length isoplanatic_angle greenwood_frequency point_ahead_angle scattering "
    "downlink_fade uplink_fade uplink_spreading",
}


def shown(name: str, value: float, unit: str) -> str:
    """A number for people. Small angles are in µrad, and an availability keeps its last nines."""
    if np.isnan(value):
        return "-"
    return f"{value:.7g}" if "availability" in name else f"{value * 1e6 if unit == 'rad' else value:.4g}"


def shown_unit(unit: str) -> str:
    return {"rad": "µrad", "1": ""}.get(unit, unit)


def summary(entries: dict[str, Any]) -> list[list[str]]:
    return [[e.title, f"{shown(n, e.values[()], e.unit)} {shown_unit(e.unit)}", e.source] for n, e in entries.items()]


def brief(report: LinkReport) -> tuple[list[str], list[list[str]]]:
    """The main columns of a report with many rows."""
    entries = {name: report.entries[name] for name in _BRIEF[report.kind].split() if name in report.entries}
    header = [f"{name.replace('_', ' ')} [{shown_unit(entry.unit)}]" for name, entry in entries.items()]
    columns = [[shown(name, value, entry.unit) for value in entry.values.ravel()] for name, entry in entries.items()]
    remarks = [
        problem or (f"out of range: {outside}" if outside else "")
        for problem, outside in zip(np.ravel(report.problems), np.ravel(report.outside), strict=True)
    ]
    return [*header, "remark"], [list(row) for row in zip(*columns, remarks, strict=True)]


def _span(values: Any) -> str:
    return " to ".join(dict.fromkeys(f"{end:.3g}" for end in (np.nanmin(values), np.nanmax(values))))


def _bound(report: LinkReport) -> str:
    """The inverse of the total stops at 50 % and at 0.001 %, where the total may be far from the margin."""
    if report.long_term:
        return ""
    total, margin, availability = (float(report.entries[name].values) for name in ("total", "margin", "availability"))
    if np.isclose(total, margin, rtol=1e-6):
        return ""
    return "less than " if np.isclose(availability, 50) else "more than " if availability > 99.999 - 1e-9 else ""


def headline(report: LinkReport) -> str:
    entries = report.long_term or report.entries
    if np.all(report.problems != ""):
        return f"There is no link: {np.ravel(report.problems)[0]}."
    if report.kind == "optical":
        r_0, down, up = (_span(entries[name].values) for name in ("coherence_length", "downlink_fade", "uplink_fade"))
        fades = f"scintillation fades the downlink by {down} dB and the uplink by {up} dB"
        return f"r₀ is {r_0} m; {fades}, by P.1621-{report.edition} and P.1622-0."
    if report.shape and not report.long_term:
        return f"{np.prod(report.shape)} radio links, by P.618-{report.edition}."
    margin, availability = (shown(name, float(entries[name].values), "") for name in ("margin", "availability"))
    availability = _bound(report) + availability
    during = " of the time in view" * bool(report.long_term)
    return f"A margin of {margin} dB gives an availability of {availability} %{during}, by P.618-{report.edition}."


def _image(axes: Any, caption: str) -> Image:
    axes.legend(fontsize=9)
    return Image(f"data:image/png;base64,{base64.b64encode(plots.as_bytes(axes)).decode()}", caption)


def _curve(report: LinkReport) -> Image:
    axes, p = plots.new_axes("Attenuation against availability"), report.curve["p"]
    for name in _PARTS:
        axes.plot(p, report.curve[name], label=name, linewidth=2.4 if name == "total" else 1.3)
    axes.plot(100 - report.entries["availability"].values, report.entries["total"].values, "ko", label="this link")
    axes.set(xscale="log", yscale="log", xlabel="availability [%]", ylabel="attenuation [dB]", ylim=(0.03, None))
    axes.set_xticks([1, 0.1, 0.01, 0.001], ["99", "99.9", "99.99", "99.999"])
    axes.yaxis.set_major_formatter("{x:g}")
    axes.invert_xaxis()
    return _image(axes, "Attenuation against availability, by component")


def _along_pass(report: LinkReport, label: str, names: tuple[str, ...]) -> Image:
    axes, times = plots.new_axes(f"{label.partition(' [')[0]} along the pass"), report.entries["time"].values
    marks = [text.split() for text in report.outside]
    for name, entry in ((name, report.entries[name]) for name in names if name in report.entries):
        values = entry.values * (1e6 if entry.unit == "rad" else 1)
        (line,) = axes.plot(times, values, label=entry.title)
        is_outside = np.array([bool({name, name.replace("_fade", "_scintillation")} & set(mark)) for mark in marks])
        axes.plot(times[is_outside], values[is_outside], "x", color=line.get_color())
    if any(len(line.get_xdata()) for line in axes.lines[1::2]):
        axes.plot([], [], "x", color="0.3", label="outside the formula's range")
    axes.set(xlabel="time [s]", ylabel=label)
    axes.ticklabel_format(useOffset=False)
    return _image(axes, label)


def as_html(report: LinkReport, labels: tuple[list[str], list[list[str]]] = ([], [])) -> str:
    """`labels` are columns that tell the rows apart, such as the sites' names."""
    page = Page("link", f"{report.kind.capitalize()} link")
    page.say(headline(report))
    page.add(Heading(2, "Inputs"), Grid(["Argument", "Value"], list(report.inputs.items())), Heading(2, "Result"))
    if report.long_term or not report.shape:
        page.add(Grid(["Quantity", "Value", "Source"], summary(report.long_term or report.entries)))
    if report.curve:
        page.add(_curve(report))
    if "time" in report.entries:
        figures = [("Elevation [deg]", ("elevation",)), *_PASS_PLOTS[report.kind]]
        is_fixed = np.ptp(report.entries["availability"].values) == 0
        page.add(*(_along_pass(report, *f) for f in figures if not (is_fixed and "availability" in f[1])))
    if report.shape:
        header, rows = brief(report)
        rows = [[*(column[i] for column in labels[1]), *row] for i, row in enumerate(rows[:MAX_ROWS])]
        page.add(Grid([*labels[0], *header], rows))
        if np.prod(report.shape) > MAX_ROWS:
            page.say(f"These are the first {MAX_ROWS} rows; CSV or xlsx has them all.")
        page.add(Grid(["Quantity", "Source"], [[entry.title, entry.source] for entry in report.entries.values()]))
    if remarks := report.warnings + report.notes:
        page.add(Heading(2, "Warnings and notes"))
    for text in remarks:
        page.say(text)
    page.add(Heading(2, "Made with"))
    page.say(f"itu-ref {__version__}; {', '.join(report.editions)}.")
    page.say(f"Maps: {'; '.join(report.maps) or 'none'}.")
    return html.page_text(page)
