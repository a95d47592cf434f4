"""`link`: from arguments with units to a report."""

import os
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ..core.errors import InputError, InputWarning, RangeWarning, UnusedArgumentWarning, shorten, warn
from ..core.notation.naming import is_misspelt
from ..core.notation.symbols import Meaning
from ..core.notation.types import Array, Given
from ..core.runtime.inputs.convert import as_array, from_quantity
from ..core.runtime.inputs.pairing import paired
from ..core.runtime.inputs.possible import check_possible
from ..files.sources import Dialect
from .arguments import OPTICAL, RADIO
from .optical import optical
from .passes import TRACK, read_track
from .radio import radio
from .report import LinkReport


def meanings_for(names: Collection[str]) -> dict[str, Meaning]:
    """A wavelength makes a link optical."""
    if "wavelength" in names and "frequency" in names:
        raise InputError("Give frequency for a radio link, or wavelength for an optical one, and not both.")
    return OPTICAL if "wavelength" in names else RADIO


def meaning_of(name: str, meanings: Mapping[str, Meaning]) -> Meaning:
    if name not in meanings:
        meant = [n for n, meaning in meanings.items() if meaning.naming.answers_to(name) or is_misspelt(name, n)]
        offer = f"Did you mean {' or '.join(meant)}?" if meant else f"Its arguments are: {', '.join(meanings)}."
        raise InputError(
            f"{'An optical' if meanings is OPTICAL else 'A radio'} link has no argument {shorten(name)}. {offer}"
        )
    return meanings[name]


def in_raw_units(arguments: Mapping[str, Given], meanings: Mapping[str, Meaning]) -> dict[str, Given]:
    found = {}
    for name, value in paired(lambda name: meaning_of(name, meanings), arguments, with_units=True).items():
        meaning = meaning_of(name, meanings)
        numbers = as_array(meaning, from_quantity(meaning, value)).astype(float)
        check_possible(meaning, numbers)
        found[name] = value if meaning.choices else numbers
    return found


def evaluate(given: Mapping[str, Given], edition: int | None, track: Mapping[str, Array] | None = None) -> LinkReport:
    """On raw arguments, with the warnings in the report alone."""
    meanings = meanings_for(given)
    shapes = {name: np.shape(value) for name, value in given.items() if np.ndim(value) and not meanings[name].axis}
    try:
        np.broadcast_shapes(*shapes.values())
    except ValueError:
        raise InputError(f"These shapes do not broadcast together: {shapes}.") from None
    report = (optical if meanings is OPTICAL else radio)(given, edition, track)
    for name, value in given.items():
        report.inputs[name] = (
            f"{np.size(value)} values" if np.ndim(value) else meanings[name].show(np.asarray(value).item())
        )
    return report


def link(
    *, edition: int | None = None, track: str | os.PathLike[str] | Mapping[str, Any] | None = None, **arguments: Any
) -> LinkReport:
    """The budget of a radio or an optical link. Arguments have units, and broadcast.

    Radio: frequency, latitude, longitude, diameter, and availability or margin; perhaps system_temperature, and any
    argument of `p618.total_attenuation`. Without `edition`, the newest whose data are installed is used.
    Optical: wavelength, diameter, station_height; perhaps availability, and a model's or a profile's arguments.
    The path: elevation; or satellite_longitude; or orbit_height with max_elevation; or `track`, a file or a mapping
    with `time` and `elevation`.
    """
    arguments = {name: value for name, value in arguments.items() if value is not None}
    notes: list[str] = []
    if isinstance(track, str | os.PathLike):
        track, notes = read_track(track, Dialect())
    elif track is not None:
        if not {"time", "elevation"} <= set(track) <= set(TRACK):
            raise InputError("A track has time and elevation, and perhaps satellite_velocity.")
        track = in_raw_units(dict(track), TRACK)
        if len({np.shape(values) for values in track.values()}) > 1 or np.ndim(track["time"]) != 1:
            raise InputError("A track needs one row of times, and as many elevations.")
    report = evaluate(in_raw_units(arguments, meanings_for(arguments)), edition, track)
    report.notes += notes
    ranges = [text for text in report.warnings if "no effect" not in text]
    for category, texts in (
        (RangeWarning, ranges),
        (UnusedArgumentWarning, report.warnings[len(ranges) :]),
        (InputWarning, notes),
    ):
        if texts:
            warn(" ".join(texts), category)
    return report
