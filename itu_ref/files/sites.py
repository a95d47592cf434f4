"""A list of sites, one link a row."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from ..core.notation.symbols import Meaning
from ..core.runtime.tables.columns import HeadingError
from ..core.runtime.tables.headings import Headings
from ..core.runtime.tables.names import Vocabulary
from ..core.runtime.tables.rows import Problem, refusal_of, use_columns
from .reader import Chunk, open_table
from .sources import Dialect

__all__ = ["Sites", "read_sites"]

MAX_SITES = 1_000_000
SATELLITES = ("satellite_longitude", "orbit_height", "max_elevation", "tle")  # each of these sets the elevation


@dataclass(frozen=True)
class Sites:
    """A whole list. Bad rows are in it, with their problems."""

    name: str  # of the file
    chunk: Chunk
    names: list[str]  # the arguments that it gives
    columns: dict[str, int]  # where each of those is in `chunk.cells`
    header: Sequence[str]
    notes: list[str]
    warnings: list[str]

    def labels(self, also: Collection[str] = ()) -> dict[str, list[str]]:
        """The cells as written, by heading, of the columns that are no argument and `also` of these arguments."""
        left_out = {index for name, index in self.columns.items() if name not in also}
        found: dict[str, list[str]] = {}
        for index, heading in enumerate(self.header):
            if not heading or heading in found:
                heading = f"{heading} column {index + 1}".strip()
            if index not in left_out:
                found[heading] = list(self.chunk.cells[index])
        return found

    def refuse(self, bad: Sequence[tuple[object, Problem]]) -> None:
        if bad:
            raise refusal_of(self.name, bad, "")


def _refuse_bare_elevation(headings: Headings, known: Mapping[str, Meaning], given: Collection[str]) -> None:
    """Beside a satellite, an `Elevation` with no unit can only be the site's height, but in metres or in feet?"""
    vocabulary = Vocabulary(known)
    found = {other.index: vocabulary.matches(other.heading, other.unit) for other in headings.others()}
    named = {*given, *(matches[0].name for matches in found.values() if matches)}
    if named.isdisjoint(SATELLITES):
        return
    for index, matches in found.items():
        if {"elevation", "station_height"} <= {match.name for match in matches}:
            problem = "the satellite sets the elevation angle, so this is the site's height"
            raise HeadingError(index, f"{problem}; head it `station_height [m]`, or with [ft] if that is its unit")


def read_sites(
    path: str | os.PathLike[str], known: Mapping[str, Meaning], given: Collection[str], dialect: Dialect | None = None
) -> Sites:
    """A table or GeoJSON points, as the arguments of a link.

    Args:
        path: The file.
        known: The arguments that a column may give, by name.
        given: The names of those that are given already, and `tle` if the orbit is.
        dialect: What the user has said of the file's encoding, decimal mark or sheet.

    For example, `read_sites("sites.csv", method.record.meanings, []).chunk.values["latitude"]` is in degrees.
    """
    with open_table(path, known, dialect or Dialect()) as table:
        with table.reading_headings() as headings:
            _refuse_bare_elevation(headings, known, given)
            names = use_columns(headings, known, given)
            headings.refuse_near_misses({name: name for name in known if name not in (*names, *given)})
        chunk = table.whole("sites", MAX_SITES)
    columns = {name: table.columns[name].index for name in names}
    return Sites(table.name, chunk, names, columns, table.header, table.notes(), table.warnings())
