"""Read a file of measured attenuation, in which a row is one link at one percentage of time."""

import os
import warnings
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ..core.errors import InputError, UnusedArgumentWarning, nearest, shorten
from ..core.notation.naming import Naming, letters
from ..core.notation.symbols import Meaning
from ..core.notation.types import Array, Mask
from ..core.runtime.inputs.convert import in_raw_units
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.headings import bare_name
from ..files.batch import Batch
from ..files.reader import TableReader, open_table
from ..files.sources import Dialect

_ATTENUATION = Naming("attenuation", "measured, measured attenuation, attenuation measured, excess attenuation, A_m")
_YEARS = Naming("years", "number of years, n years, yrs, record length, duration", units=(("year", "1"),))
MEASURED = {
    "attenuation": Meaning("attenuation", "dB", "measured attenuation", ">= 0", naming=_ATTENUATION),
    "years": Meaning("years", "1", "length of the record in years", "> 0", naming=_YEARS),
}
_STATION_HEADINGS = ("station", "stationname", "site", "sitename", "location", "name")  # the first found is taken
_TELL_LINKS_APART = ("frequency", "elevation", "tilt")


@dataclass(frozen=True)
class Measurements:
    """Columns of one length, in raw units.

    `arguments` has those of the method, and `gaps` marks their empty cells. A `link` is one measured curve, and a
    `station` the place of one or more links; both are labels.
    """

    rows: Array  # as the user would number them
    arguments: Mapping[str, Array]
    gaps: Mapping[str, Mask]
    attenuation: Array
    years: Array
    link: Array
    station: Array

    @property
    def p(self) -> Array:
        """Rounded, so that 100 % less 99.9 % is the same percentage as 0.1 %."""
        return np.array([float(f"{p:.7g}") for p in self.arguments["p"]])

    def select(self, kept: Mask) -> "Measurements":
        columns = {name: getattr(self, name)[kept] for name in ("rows", "attenuation", "years", "link", "station")}
        arguments = {name: column[kept] for name, column in self.arguments.items()}
        return replace(self, arguments=arguments, gaps={name: gap[kept] for name, gap in self.gaps.items()}, **columns)

    def predict(self, method: Procedure, **options: Any) -> Array:
        """The method's result for each row. `options` are its edition and reading, and raw values for all rows."""
        predicted = np.empty(len(self.rows))
        names = [name for name in self.arguments if name in method.inputs]
        is_given = np.array([~self.gaps.get(name, np.zeros(len(self.rows), dtype=bool)) for name in names]).T
        for pattern in np.unique(is_given, axis=0):  # the rows that leave out the same arguments share a call
            rows = (is_given == pattern).all(axis=1)
            given = {name: self.arguments[name][rows] for name, has in zip(names, pattern, strict=True) if has}
            with warnings.catch_warnings(action="ignore", category=UnusedArgumentWarning):  # said on reading
                predicted[rows] = method.raw(**given, **options, out_of_range="ignore")
        return predicted


def list_rows(rows: Sequence[object] | Array) -> str:
    """Such as `rows 3, 4, 9`, cut short if there are many."""
    shown = ", ".join(map(str, rows[:10]))
    if len(rows) == 1:
        return f"row {shown}"
    if len(rows) > 10:
        return f"rows {shown} and {len(rows) - 10} more"
    return f"rows {shown}"


def _station_column(table: TableReader) -> int | None:
    headings = {letters(bare_name(heading)): index for index, heading in table.headings.unread().items()}
    return next((headings[name] for name in _STATION_HEADINGS if name in headings), None)


def _places(arguments: Mapping[str, Array], gaps: Mapping[str, Mask], count: int) -> list[str]:
    """Each row's coordinates in words, to about a kilometre, as far as it has any."""
    parts: list[list[str]] = [[] for _ in range(count)]
    for name, (positive, negative) in {"latitude": ("N", "S"), "longitude": ("E", "W")}.items():
        for row, degrees in enumerate(arguments.get(name, ())):
            if name not in gaps or not gaps[name][row]:
                signed = round((degrees + 180) % 360 - 180, 2)
                parts[row].append(f"{abs(signed):g}°{negative if signed < 0 else positive}")
    return [" ".join(place) for place in parts]


def _stations(names: Sequence[str], places: Sequence[str], is_located: Mask) -> Array:
    """Rows that share a name, or both coordinates, are of one station, which takes the first of its names.

    Two years of one site under two names must not pass for two stations: each would vouch for the other.
    """
    first_row: dict[tuple[str, str], int] = {}
    pairs = []
    for row, name in enumerate(names):
        pairs.append((row, first_row.setdefault(("name", name), row)))
        if is_located[row]:
            pairs.append((row, first_row.setdefault(("place", places[row]), row)))
    graph = coo_array((np.ones(len(pairs)), np.transpose(pairs)), shape=(len(names), len(names)))
    _, group = connected_components(graph, directed=False)
    _, first_of_group = np.unique(group, return_index=True)
    return np.array(names)[first_of_group[group]]


def _links(method: Procedure, names: Sequence[str], arguments: Mapping[str, Array]) -> Array:
    parts = [[name] for name in names]
    for argument in _TELL_LINKS_APART:
        for row, value in enumerate(arguments.get(argument, ())):
            if np.isfinite(value):
                parts[row].append(f"{argument} {method.inputs[argument].meaning.show(f'{value:g}')}")
    return np.array([", ".join(link).replace("frequency ", "").replace(" deg", "°") for link in parts])


def _check_mapping(method: Procedure, dialect: Dialect) -> None:
    known = ["-", "station", *MEASURED, *method.inputs]
    known += [meaning.naming.complement for meaning in method.record.meanings.values() if meaning.naming.complement]
    for name in map(bare_name, dialect.names.values()):
        if name not in known:
            raise InputError(
                f"{shorten(name)} is no argument of {method.id}, nor attenuation, years or station."
                + nearest(name, known)
            )


def _repeats(found: Measurements) -> list[str]:
    keys = list(zip(found.link, found.p, strict=True))
    counts = Counter(keys)
    repeated = [row for row, key in zip(found.rows, keys, strict=True) if counts[key] > 1]
    if not repeated:
        return []
    return [f"A link has the same percentage more than once, and each counts: {list_rows(repeated)}."]


def read_measurements(
    method: Procedure,
    path: str | os.PathLike[str],
    fixed: Mapping[str, Any],
    edition: int | None,
    reading: str,
    dialect: Dialect,
    free: Mapping[str, float],
) -> tuple[Measurements, list[str], list[str]]:
    """The file's rows, with the notes and the warnings for the user.

    `fixed` arguments hold for every row. `free` ones are to be fitted, and have raw values to check the rows with.
    """
    _check_mapping(method, dialect)
    held = in_raw_units(method.record, fixed)
    if given := free.keys() & held.keys():
        raise InputError(f"{min(given)} is given a value, and so cannot be fitted.")
    with open_table(path, {**method.record.meanings, **MEASURED}, dialect, by_shape=True) as table:
        with table.reading_headings() as headings:
            if "attenuation" not in table.use_outputs(MEASURED):
                remedy = "Name yours with --map, as in --map 'A=attenuation[dB]'."
                raise InputError(f"no column of row {table.header_row} is headed 'attenuation [dB]'. {remedy}")
            if (station_column := _station_column(table)) is not None:
                headings.set_aside(station_column)
        batch = Batch(method.record, table, {**held, **free}, edition, reading)
        if sampled := [name for name in (*batch.names, *held) if method.inputs[name].meaning.axis]:
            raise InputError(f"{sampled[0]} is a curve, and a row of measurements takes single values only.")
        chunks = [chunk for chunk, _ in batch.results()]

    def column(name: str) -> Array:
        return np.concatenate([chunk.values[name] for chunk in chunks])

    def gap(name: str) -> Mask:
        return np.concatenate([chunk.gaps.get(name, np.zeros(len(chunk.numbers), dtype=bool)) for chunk in chunks])

    rows = np.concatenate([chunk.numbers for chunk in chunks])
    arguments = {name: column(name) for name in batch.names}
    arguments |= {name: np.full(len(rows), value) for name, value in held.items()}
    gaps = {name: gap(name) for name in batch.names}
    notes = batch.notes(always_defaults=True)

    years = column("years") if "years" in table.columns else np.ones(len(rows))
    if np.isnan(years).any():
        notes.append(f"years is empty, and taken as 1, in {list_rows(rows[np.isnan(years)])}.")
        years = np.where(np.isnan(years), 1, years)
    attenuation = column("attenuation")
    for name, is_bad, wanted in (
        ("years", (years <= 0) | (years > 200), "the length of the record, above 0 and at most 200"),
        ("attenuation", (attenuation < 0) | np.isinf(attenuation), "at least 0 dB, or empty if it was not measured"),
    ):
        if is_bad.any():
            raise InputError(f"{table.name}, {list_rows(rows[is_bad])}: {name} must be {wanted}.")

    places = _places(arguments, gaps, len(rows))
    names = [place or "the station" for place in places]
    if station_column is not None:
        written = [" ".join(str(cell).split()) for chunk in chunks for cell in chunk.cells[station_column]]
        names = [name or fallback for name, fallback in zip(written, names, strict=True)]
    is_located = np.isfinite(arguments.get("latitude", np.nan) + arguments.get("longitude", np.full(len(rows), np.nan)))
    stations = _stations(names, places, is_located)
    if merged := sorted({name for name, station in zip(names, stations, strict=True) if name != station}):
        notes.append(
            f"These share another's coordinates, and count as that station: {shorten(', '.join(merged), 200)}."
        )
    found = Measurements(rows, arguments, gaps, attenuation, years, _links(method, names, arguments), stations)
    return found, notes, batch.warnings() + _repeats(found)
