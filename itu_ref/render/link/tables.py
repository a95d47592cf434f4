"""A link's report in words and tables, for a terminal or a page."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np

from ...core.runtime.tables.rows import Positions
from ...link.report import Bound, Entry, LinkReport

MAX_INSTANTS = 200  # a longer path is shown as a list of its passes
Labels = Mapping[str, Sequence[Any]]  # columns that tell rows apart, such as the sites' names

_LEADING = ("margin", "downlink_margin", "uplink_margin", "availability")
_HIDDEN = ("arrival_variance",)  # its root is shown
_MICRO = {"rad": "µrad"}
_COLUMNS = {
    "radio": "time elevation margin downlink_margin availability time_in_view gas cloud rain scintillation total xpd "
    "sky_noise gt_loss",
    "optical": "time elevation margin uplink_margin availability time_in_view coherence_length isoplanatic_angle "
    "greenwood_frequency point_ahead_angle",
}
_QUALIFIERS = {Bound.NONE: "", Bound.LOWER: "more than ", Bound.UPPER: "less than "}


class Table(NamedTuple):
    header: list[str]
    rows: list[list[str]]


def for_people(entry: Entry) -> Entry:
    """Angles in radians are small, and so are given in µrad."""
    if entry.unit in _MICRO:
        return entry._replace(values=entry.values * 1e6, unit=_MICRO[entry.unit])
    return entry._replace(unit="") if entry.unit == "1" else entry


def shown(name: str, value: float) -> str:
    """A number for people. An availability keeps its last nines, and a time its seconds."""
    if np.isnan(value):
        return "-"
    if name in ("availability", "worst_month_availability"):
        return f"{value:.9g}" if value > 99.9999 else f"{value:.7g}"
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value:.4g}"


def summary(entries: Mapping[str, Entry]) -> Table:
    """One row for each quantity of one link, with the margins first."""
    names = dict.fromkeys([*(name for name in _LEADING if name in entries), *entries])
    rows = []
    for name in (name for name in names if name not in _HIDDEN):
        entry = for_people(entries[name])
        value = shown(name, float(entry.values))
        rows.append([entry.title, value if np.isnan(entry.values) else f"{value} {entry.unit}", entry.source])
    return Table(["Quantity", "Value", "Source"], rows)


def sources(report: LinkReport) -> Table:
    rows = [[entry.title, entry.source] for name, entry in report.entries.items() if name not in _HIDDEN]
    return Table(["Quantity", "Source"], rows)


def _remark(report: LinkReport, problem: str, outside: str, bound: str) -> str:
    if problem:
        return problem
    remarks = []
    if bound:
        remarks.append(f"the {report.solved_for} is {_QUALIFIERS[Bound(bound)]}this")
    if outside:
        remarks.append(f"out of range: {outside}")
    return "; ".join(remarks)


def _label(cell: Any) -> str:
    if not isinstance(cell, float):
        return str(cell)
    return "" if np.isnan(cell) else f"{cell:.7g}"


def listed(report: LinkReport) -> Positions:
    """The elements that a table shows: every link, or a path's instants in view."""
    return np.flatnonzero(report.passes) if report.long_term else np.arange(np.prod(report.shape))


def elements(report: LinkReport, labels: Labels, most: int | None = None) -> Table:
    """One row for each link or instant, with the main quantities."""
    rows = listed(report)[:most]
    columns = {heading: [_label(cells[row]) for row in rows] for heading, cells in labels.items()}
    main = _COLUMNS[report.kind].split()
    for name in [*(name for name in report.varied if name not in main), *main]:
        if name == "availability" and report.long_term and report.solved_for == "margin":
            continue  # it is the same at every instant
        if name == "total" and report.solved_for == "margin":
            continue  # it is the margin
        if name in report.entries:
            entry = for_people(report.entries[name])
            heading = f"{name.replace('_', ' ')} [{entry.unit}]"
            if heading in columns:
                columns[f"given {heading}"] = columns.pop(heading)
            columns[heading] = [shown(name, value) for value in entry.values.ravel()[rows]]
    marks = (np.ravel(texts)[rows] for texts in (report.problems, report.outside, report.bounds))
    columns["remark"] = [_remark(report, *texts) for texts in zip(*marks, strict=True)]
    return Table(list(columns), [list(row) for row in zip(*columns.values(), strict=True)])


def rows_of_passes(report: LinkReport) -> list[Positions]:
    """For each pass, the positions of its instants."""
    in_view = listed(report)
    return np.split(in_view, np.flatnonzero(np.diff(report.passes[in_view])) + 1)


def when(report: LinkReport, seconds: float) -> str:
    if report.start is None:
        return f"{seconds:.0f} s"
    return f"{report.start + timedelta(seconds=round(seconds)):%Y-%m-%d %H:%M:%S}"


def passes(report: LinkReport, most: int) -> Table:
    """One row for each of the first passes, with what was solved for at its best and its worst instant."""
    name = report.solved_for
    time, elevation, solved = (report.entries[key] for key in ("time", "elevation", name))
    header = ["pass", "from (UTC)" if report.start else "from", "for [s]", "peak [deg]"]
    header += [f"least {name} [{solved.unit}]", f"most {name} [{solved.unit}]"]
    if report.satellites is not None:
        header.append("satellite")
    table = Table(header, [])
    for number, rows in enumerate(rows_of_passes(report)[:most], 1):
        row = [str(number), when(report, time.values[rows[0]]), f"{np.ptp(time.values[rows]):.0f}"]
        row += [f"{elevation.values[rows].max():.1f}"]
        row += [shown(name, solved.values[rows].min()), shown(name, solved.values[rows].max())]
        if report.satellites is not None:
            row.append(str(report.satellites[rows[0]]))
        table.rows.append(row)
    return table


def is_long_path(report: LinkReport) -> bool:
    return bool(report.long_term) and len(listed(report)) > MAX_INSTANTS


def what_is_left_out(shown_rows: int, count: int, what: str) -> str:
    if count <= shown_rows:
        return ""
    return f"These are the first {shown_rows} of the {count} {what} that CSV, JSON and xlsx list."


def headline(report: LinkReport) -> str:
    """The answer, in a sentence or two."""
    texts = f"P.618-{report.edition}" if report.kind == "radio" else f"P.1621-{report.edition} and P.1622"
    sky = "" if report.kind == "radio" else ", for a sky without cloud"
    if np.all(report.problems != ""):
        return f"There is no link: {np.ravel(report.problems)[0]}."
    if report.shape and not report.long_term:
        count = np.prod(report.shape)
        during = ", over each one's time in view" if report.is_moving else ""
        return f"{count} {report.kind} {'link' if count == 1 else 'links'}{during}{sky}, by {texts}."

    entries = report.long_term or report.entries
    if np.isnan(entries[report.solved_for].values):
        return f"The {report.solved_for} has no value for this link. The warnings say why."
    said = {name: shown(name, float(entries[name].values)) for name in _LEADING if name in entries}
    bound = report.long_term_bound if report.long_term else Bound(np.asarray(report.bounds).item())
    said[report.solved_for] = _QUALIFIERS[bound] + said[report.solved_for]
    availability = f"{said['availability']} % of the time in view" if report.long_term else f"{said['availability']} %"
    if report.kind == "optical":
        margins = f"A margin of {said['margin']} dB on the downlink, and {said['uplink_margin']} dB on the uplink,"
        return f"{margins} gives an availability of {availability}. Both are for a sky without cloud."
    sentence = f"A margin of {said['margin']} dB gives an availability of {availability}, by {texts}."
    if "downlink_margin" in said:
        return f"{sentence} With the loss of G/T, a downlink needs {said['downlink_margin']} dB."
    return sentence
