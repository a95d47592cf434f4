"""A file of measured samples, one a row, as arguments.

A method may take several kinds of samples, such as a profile of C_n² or thin layers. The kind that accounts for most
columns is read.
"""

import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.errors import DoubtWarning, InputError, InputWarning, warn
from ..core.notation.naming import Datum
from ..core.notation.types import Array
from ..core.runtime.plan import MAX_SAMPLES
from ..core.runtime.procedure import Procedure
from ..core.runtime.registries import with_unit
from . import derived
from .profile_columns import Kind, use_columns
from .reader import Chunk, TableReader, open_table
from .sources import Dialect

LOWEST_TOP = 100  # m; a profile that ends below it most likely has kilometres for metres
MAX_PROFILES = 20  # that are compared, to tell whether a file holds several
DRY = 0.1  # g/m³ of vapour, below which the rest of a sounding adds nothing that matters


@dataclass(frozen=True)
class Profile:
    """What a file of samples holds."""

    samples: dict[str, Any]  # Quantities, by argument
    axis: str  # the argument among them that the others are given at
    datum: Datum | None  # what the file says that its heights are above
    starts_at_ground: bool
    notes: list[str]
    warnings: list[str]


def _fill_vapour(table: TableReader, chunk: Chunk, heights: Array, density: Array) -> Array:
    """A sonde's hygrometer skips levels, and gives out before its thermometer does."""
    known = np.flatnonzero(~np.isnan(density))
    if len(known) == len(density):
        return density
    known = known[np.argsort(heights[known])]
    if not known.size:
        raise InputError(f"{table.name}: no row has a dew point or a humidity; remove that column.")
    first = chunk.numbers[int(np.argmax(np.isnan(density)))]
    text = (
        f"{len(density) - len(known)} row(s) have no humidity, from row {first}. It is interpolated between "
        "the others, and taken as nil above the last."
    )
    is_cut_short = heights.max() > heights[known[-1]] and density[known[-1]] > DRY
    (table.source.warnings if is_cut_short else table.source.notes).append(text)
    return np.asarray(np.interp(heights, heights[known], density[known], right=0))


def _without_empty_wind(table: TableReader, chunk: Chunk, kind: Kind, names: list[str]) -> list[str]:
    """A survey's table has a column for the wind even at a site where it was not measured."""
    wind = kind.member_in("m/s")
    others = [name for name in names if name != wind]
    if wind not in chunk.gaps or not chunk.gaps[wind].all() or len(others) < 2:
        return names
    table.source.warnings.append(f"{table.place(table.columns[wind].index)} is empty, so a model stands in for it.")
    table.headings.set_aside(table.columns.pop(wind).index)
    table.headings.loose.pop(wind, None)
    del chunk.values[wind]
    return others


def _samples(table: TableReader, chunk: Chunk, kind: Kind, names: list[str]) -> dict[str, Array]:
    """The arguments in raw units."""
    wind, vapour = kind.member_in("m/s"), kind.member_in("g/m^3")
    may_skip = [*derived.MOISTURES, wind] if table.source.layout else list(derived.MOISTURES)
    table.refuse_gaps(chunk, [name for name in table.columns if name not in may_skip])
    values = dict(chunk.values)
    if wind in values and (skipped := np.isnan(values[wind])).any():  # a sonde does not report it at every level
        table.source.notes.append(f"{skipped.sum()} level(s) with no wind are left out.")
        if skipped.all():
            raise InputError(f"{table.name}: no level has a wind speed.")
        values = {name: column[~skipped] for name, column in values.items()}
    if wind in names and wind not in values:
        values[wind] = derived.wind_speed(values)
    if vapour in names and vapour not in values:
        density = derived.vapour_density(values, values[kind.member_in("degC")], values.get(kind.member_in("hPa")))
        values[vapour] = _fill_vapour(table, chunk, values[kind.axis], density)
    return {name: values[name] for name in names}


def _question_top(table: TableReader, kind: Kind, heights: Array) -> None:
    column = table.columns[kind.axis]
    top = heights.max() * float(column.meaning.unit.factor)
    if column.meaning.naming.datums and len(heights) > 1 and top < LOWEST_TOP:
        table.source.warnings.append(f"all of {table.place(column.index)} lies within {top:g} m. Is its unit right?")


def _is_in_order(heights: Array) -> bool:
    steps = np.diff(heights)
    return bool((steps > 0).all() or (steps < 0).all())


def _refuse_several(table: TableReader, chunk: Chunk, heights: Array) -> None:
    """Stop at a column, such as a date or a site, that parts the rows into profiles over the same heights."""
    if _is_in_order(heights):
        return
    for index in table.headings.unread():
        labels = np.array(chunk.cells[index])
        parts = [heights[labels == label] for label in list(dict.fromkeys(labels))[:MAX_PROFILES]]
        are_profiles = len(parts) > 1 and all(len(part) > 1 and _is_in_order(part) for part in parts)
        if not are_profiles or max(part.min() for part in parts) >= min(part.max() for part in parts):
            continue
        problem = f"{table.place(index)} parts the rows into several profiles over the same heights"
        if len(heights) - len(set(heights)) > 1:
            raise InputError(f"{table.name}: {problem}. Keep one in the file.")
        table.source.warnings.append(f"{problem}, but all are taken as one.")  # as two instruments' levels may be
        return


def load_profile(path: str | os.PathLike[str], method: Procedure, dialect: Dialect) -> Profile:
    """As `read_profile`, with what the user should be told in the result."""
    inputs = method.record.meanings
    kinds = [Kind(axis, inputs) for axis in dict.fromkeys(meaning.axis for meaning in inputs.values()) if axis]
    if not kinds:
        raise InputError(f"{method.id} takes no measured profile.")
    known = {name: meaning for kind in kinds for name, meaning in kind.members.items()}
    with open_table(path, known, dialect) as table:
        with table.reading_headings() as headings:
            kind = max(kinds, key=lambda kind: kind.score(headings))
            names = use_columns(table, method, kind)
        chunk = table.whole("samples", MAX_SAMPLES)
        _refuse_several(table, chunk, chunk.values[kind.axis])
        values = _samples(table, chunk, kind, _without_empty_wind(table, chunk, kind, names))
    _question_top(table, kind, values[kind.axis])
    samples = {name: with_unit(values[name], kind.members[name]) for name in kind.members if name in values}
    datum = table.columns[kind.axis].datum
    return Profile(samples, kind.axis, datum, table.source.starts_at_ground, table.notes(), table.warnings())


def read_profile(
    path: str | os.PathLike[str], method: Procedure, *, encoding: str | None = None, decimal: str | None = None,
    sheet: str | None = None,
) -> dict[str, Any]:  # fmt: skip
    """A file of measured samples, one a row, as keyword arguments for `method`.

    Args:
        path: A table with columns such as `height [m]` and `cn2 [m^-2/3]`, or a Wyoming sounding.
        method: The method that is to take the samples.
        encoding: The file's encoding, if it is neither Unicode nor Windows-1252.
        decimal: "point" or "comma", if the file does not show its decimal mark.
        sheet: The workbook's sheet, if several fit.

    An InputWarning says how loose headings were read, and which columns were not. For example:

        samples = read_profile("profile.csv", p1621.coherence_length)
        p1621.coherence_length(wavelength="1550 nm", elevation="60 deg", **samples)
    """
    profile = load_profile(path, method, Dialect(encoding, decimal, sheet))
    notes, doubts = list(profile.notes), list(profile.warnings)
    if "station_height" in method.inputs and profile.datum is Datum.SEA:
        doubts.append(f"{path}: its heights are above the sea, so pass station_height with them.")
    if "station_height" in method.inputs and profile.datum is Datum.GROUND:
        notes.append("Its heights are above the ground; with station_height, add that to them first.")
    if notes:
        warn(f"{path}: {' '.join(notes)}", InputWarning)
    if doubts:
        warn(" ".join(doubts), DoubtWarning)
    return profile.samples
