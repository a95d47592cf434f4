"""`link`: from arguments with units to a report."""

import os
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

import numpy as np

from ..core.errors import DoubtWarning, InputError, InputWarning, warn
from ..core.notation.types import Given
from ..core.runtime.inputs.plausible import doubts
from ..files.sources import Dialect
from .arguments import OPTICAL, TILT_IS_WORD, in_raw_units, meanings_for
from .calculation import Progress, unwatched
from .optical import optical
from .orbits import Orbits
from .paths import Motion, chosen_motion
from .radio import radio
from .report import LinkReport
from .tracks import TrackedPath

FilePath = str | os.PathLike[str]
SHORT_NAMES = {"r0": "reference_r0", "polarization": "tilt", "polarisation": "tilt"}
POLARISATIONS = {0.0: "H", 45.0: "circular", 90.0: "V"}  # by the tilt as which each word is read


def motions_of(
    track: FilePath | Mapping[str, Any] | None, tle: FilePath | None, satellite: str | None,
    start: str | datetime | None, dialect: Dialect,
) -> list[Motion]:  # fmt: skip
    """Read the moving paths that were given. A link takes one at most."""
    motions: list[Motion] = []
    if isinstance(track, str | os.PathLike):
        motions.append(TrackedPath.from_file(track, dialect))
    elif track is not None:
        motions.append(TrackedPath.from_columns(track))
    if tle is not None:
        motions.append(Orbits.from_file(tle, satellite, start, dialect.encoding))
    elif satellite is not None or start is not None:
        raise InputError("satellite and start go with a file of two-line elements: give --tle FILE.")
    return motions


def shown_input(name: str, value: Given, meanings: Mapping[str, Any]) -> str:
    if np.ndim(value):
        return f"{np.size(value)} values"
    return str(meanings[name].show(np.asarray(value).item()))


def evaluate(
    raw: Mapping[str, Given], edition: int | None, motions: Sequence[Motion] = (), progress: Progress = unwatched
) -> LinkReport:
    """On arguments from `in_raw_units`, with the warnings in the report alone."""
    given = dict(raw)
    tilt_is_word = np.asarray(given.pop(TILT_IS_WORD, False))
    meanings = meanings_for(given)
    shapes = {name: np.shape(value) for name, value in given.items() if np.ndim(value) and not meanings[name].axis}
    try:
        np.broadcast_shapes(*shapes.values())
    except ValueError:
        raise InputError(f"These shapes do not broadcast together: {shapes}.") from None

    motion = chosen_motion(given, motions)
    if meanings is OPTICAL:
        report = optical(given, edition, motion, progress)
    else:
        report = radio(given, edition, motion, tilt_is_word, progress)
    report.varied = list(shapes)
    report.inputs = {name: shown_input(name, value, meanings) for name, value in given.items()} | report.inputs
    if tilt_is_word.ndim == 0 and tilt_is_word:
        report.inputs["polarization"] = POLARISATIONS[float(given["tilt"])]
    return report


def question_inputs(report: LinkReport, raw: Mapping[str, Given], motions: Sequence[Motion]) -> list[str]:
    """Warn of absurd arguments and of doubts about a track. Return the notes on how that was read, now reported."""
    given = {name: value for name, value in raw.items() if name != TILT_IS_WORD}
    meanings = OPTICAL if report.kind == "optical" else meanings_for(given)
    tracks = [motion.track for motion in motions if isinstance(motion, TrackedPath)]
    for text in [*doubts(meanings, given), *(text for track in tracks for text in track.warnings)]:
        report.warn(text, DoubtWarning)
    notes = [text for track in tracks for text in track.notes]
    report.notes += notes
    return notes


def link(
    *, edition: int | None = None, track: FilePath | Mapping[str, Any] | None = None, tle: FilePath | None = None,
    satellite: str | None = None, start: str | datetime | None = None, **arguments: Any,
) -> LinkReport:  # fmt: skip
    """The margin of a radio or an optical link, with what makes it up. Arguments have units, and broadcast.

    A radio link takes `frequency`, `latitude`, `longitude`, `diameter`, and `availability` or `margin`. It may take
    `system_temperature`, `polarization` and any argument of `p618.total_attenuation`. Without `edition`, the newest
    whose data are installed is used.

    An optical link takes `wavelength`, `diameter`, and `station_height` or coordinates. It may take `availability`
    or the downlink's `margin`, `seeing` or `r0`, and the arguments of a model or a profile of turbulence.

    The path is one of these:

    - `elevation`, or `satellite_longitude` for a geostationary satellite;
    - `orbit_height` with `max_elevation`, for a circular pass;
    - `track`: a file, or a mapping with `time` and `elevation`;
    - `tle`: a file of two-line elements, with `duration`. `start` is a datetime or ISO 8601, and by default the epoch.
      `satellite` names one of several, which are otherwise a constellation.

    One link to a moving satellite has each instant in its entries, and the margin for the time above `min_elevation`
    in `long_term`. With arrays of sites, the entries are each site's long-term figures.

    >>> report = link(wavelength="1550 nm", diameter="40 cm", station_height="2 km", elevation="60 deg")
    >>> print(f"{report.margin:.2f~}")
    0.77 dB
    """
    given: dict[str, Any] = {}
    for written, value in arguments.items():
        name = SHORT_NAMES.get(written, written)
        if value is None:
            continue
        if name in given:
            raise InputError(f"{name} is given twice.")
        given[name] = value
    raw = in_raw_units(given, meanings_for(given))
    motions = motions_of(track, tle, satellite, start, Dialect())
    report = evaluate(raw, edition, motions)

    by_category: dict[type[Warning], list[str]] = {InputWarning: question_inputs(report, raw, motions)}
    for caution in report.warnings:
        by_category.setdefault(caution.category, []).append(caution)
    for category, texts in by_category.items():
        if texts:
            warn(" ".join(texts), category)
    return report
