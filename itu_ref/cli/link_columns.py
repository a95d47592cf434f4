"""The columns of a link's report, for CSV, xlsx and the rows of JSON.

Programs read CSV by position, so its usual columns are fixed, and any other is written only on request. They also read
by heading, so a column of the user's keeps its heading when a further one has the same name.
"""

from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np

from ..link import LinkReport
from ..render.link.tables import Labels

# Those of release 0.2.0. Add nothing here.
_ALWAYS = {"time", "distance", "elevation", "availability", "outside", "problem"}
USUAL = {
    "radio": _ALWAYS | {
        "station_height", "rain_height", "rain_rate", "wet_refractivity", "gas", "cloud", "rain", "scintillation",
        "total", "margin", "outage", "worst_month_availability", "xpd", "sky_noise", "gt_loss",
    },
    "optical": _ALWAYS | {
        "coherence_length", "isoplanatic_angle", "greenwood_frequency", "point_ahead_angle", "scattering",
        "downlink_scintillation", "downlink_fade", "uplink_scintillation", "uplink_fade", "arrival_variance",
        "beam_wander", "uplink_spreading", "refraction",
    },
}  # fmt: skip
_MISSED = ("margin", "uplink_margin", "downlink_margin", "bound")  # a reader would look for these


class _Column(NamedTuple):
    heading: str
    cells: list[Any]


def _results(report: LinkReport) -> dict[str, _Column]:
    """By their names in the report."""
    found = {
        name: _Column(f"{name} [{entry.unit}]", entry.values.ravel().tolist()) for name, entry in report.entries.items()
    }
    texts = {"outside": report.outside, "problem": report.problems, "pass": report.passes}
    texts["satellite"] = report.satellites
    if np.any(report.bounds != ""):
        texts["bound"] = report.bounds
    if report.start:
        instants = (report.start + timedelta(seconds=time) for time in report.entries["time"].values)
        texts["utc"] = [instant.isoformat(timespec="milliseconds").replace("+00:00", "Z") for instant in instants]
    return found | {name: _Column(name, np.ravel(cells).tolist()) for name, cells in texts.items() if cells is not None}


def columns_of(report: LinkReport, labels: Labels, all_columns: bool) -> dict[str, list[Any]]:
    """The labels, the usual results, and after them the further ones if they are wanted."""
    results = _results(report)
    usual = {column.heading: column.cells for name, column in results.items() if name in USUAL[report.kind]}
    columns = {f"given {heading}" if heading in usual else heading: list(cells) for heading, cells in labels.items()}
    columns |= usual
    for name, (heading, cells) in results.items():
        if all_columns and name not in USUAL[report.kind]:
            columns[f"resulting {heading}" if heading in columns else heading] = cells
    return columns


def notes_on_usual_columns(report: LinkReport) -> list[str]:
    missed = [name for name in _results(report) if name in _MISSED and name not in USUAL[report.kind]]
    return [f"--all-columns adds {', '.join(missed)} and more."] if missed else []
