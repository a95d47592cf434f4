"""A file of measured samples, one a row, as arguments.

A method may take several kinds of samples, such as a profile of C_n² or thin layers. The kind that accounts for most
columns is read. What a file leaves out comes from a model, so a column that is passed over here changes the result
without a sign: such columns are held to stricter rules than those of a table of cases.
"""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..core.errors import DoubtWarning, InputError, InputWarning, shorten, warn
from ..core.notation.naming import Datum, Plausible, letters
from ..core.notation.symbols import Meaning
from ..core.notation.types import Array
from ..core.notation.units import parse_unit
from ..core.runtime.inputs.conversion import fits
from ..core.runtime.plan import MAX_SAMPLES
from ..core.runtime.procedure import Procedure
from ..core.runtime.registries import with_unit
from ..core.runtime.tables.columns import HeadingError, plain_numbers
from ..core.runtime.tables.headings import Headings
from ..core.runtime.tables.names import Vocabulary, bare_name, unit_label, words_of
from ..core.runtime.tables.near_misses import is_unit
from ..vocabulary import naming
from . import derived
from .reader import Chunk, TableReader, open_table
from .sources import Dialect

LOWEST_TOP = 100  # m; a profile that ends below it most likely has kilometres for metres
MAX_PROFILES = 20  # that are compared, to tell whether a file holds several
DRY = 0.1  # g/m³ of vapour, below which the rest of a sounding adds nothing that matters

_SPREADS = {"err", "error", "sigma", "std", "sd", "rms", "uncertainty", "min", "max"}  # in the headings of error bars

# The values that real air has, for samples in each kind of unit.
_PLAUSIBLE = (
    Plausible(0, derived.FASTEST_WIND, "m/s"), Plausible(1e-24, 1e-10, "m^(-2/3)"), Plausible(1e-22, 1e-9, "m^(1/3)"),
    Plausible(-130, 60, "degC"), Plausible(0, 1100, "hPa"), Plausible(0, 60, "g/m^3"), Plausible(-0.5, 101, "km"),
)  # fmt: skip


class _Kind:
    """One set of samples that a method takes, with one sample a cell."""

    def __init__(self, axis: str, inputs: Mapping[str, Meaning]) -> None:
        self.axis = axis
        self.members = {name: self._as_column(meaning) for name, meaning in inputs.items() if meaning.axis == axis}

    @staticmethod
    def _as_column(meaning: Meaning) -> Meaning:
        usual = (
            plausible for plausible in _PLAUSIBLE if parse_unit(plausible.unit).dimension == meaning.unit.dimension
        )
        named = replace(meaning.naming, plausible=next(usual, None))
        if meaning.naming.answers_to("height"):
            named = replace(named, datums=(Datum.SEA, Datum.GROUND), units=naming.STATION_HEIGHT.units)
        return replace(meaning, axis="", naming=named)

    def member_in(self, unit: str) -> str:
        """The name of the member that has this kind of unit, or an empty string."""
        dimension = parse_unit(unit).dimension
        return next((name for name, meaning in self.members.items() if meaning.unit.dimension == dimension), "")

    def score(self, headings: Headings) -> int:
        vocabulary = Vocabulary(self.members)
        return sum(bool(vocabulary.readings(other.heading, other.unit)) for other in headings.others())


@dataclass(frozen=True)
class Profile:
    """What a file of samples holds."""

    samples: dict[str, Any]  # Quantities, by argument
    axis: str  # the argument among them that the others are given at
    datum: Datum | None  # what the file says that its heights are above
    starts_at_ground: bool
    notes: list[str]
    warnings: list[str]


def _use_wind_components(headings: Headings, kind: _Kind) -> bool:
    """Take `u` and `v` for the wind, unless its speed is there too. Return whether they were taken."""
    wind, vocabulary = kind.member_in("m/s"), Vocabulary(derived.WIND_COMPONENTS)
    found = {other.index: vocabulary.matches(other.heading, other.unit) for other in headings.others()}
    indices = {matches[0].name: index for index, matches in found.items() if matches}
    if not wind or "eastward_wind" not in indices:  # a `v` alone is the speed
        return False
    speed = Vocabulary({wind: kind.members[wind]})
    if any(speed.matches(other.heading, other.unit) for other in headings.others() if not found[other.index]):
        for index in indices.values():
            headings.set_aside(index)
        headings.loose["components"] = "the wind's components give way to its speed"
        return False
    if "northward_wind" not in indices:
        raise HeadingError(indices["eastward_wind"], "it is one component of the wind; give v too, or the speed")
    names = headings.use(derived.WIND_COMPONENTS)
    u, v = (shorten(headings.header[headings.columns[name].index], 40) for name in names)
    for name in names:
        headings.loose.pop(name, None)
    headings.loose[wind] = f"{wind} is the speed of the components {u} and {v}"
    return True


def _use_moisture(headings: Headings, kind: _Kind) -> str:
    """Take a dew point or a humidity for the vapour, if its density is not there. Return the name taken, if any."""
    vapour = kind.member_in("g/m^3")
    if not vapour or vapour in headings.columns:
        return ""
    for name, meaning in derived.MOISTURES.items():
        if headings.use({name: meaning}):
            index = headings.columns[name].index
            if kind.member_in("degC") not in headings.columns:
                raise HeadingError(index, f"it gives {vapour} only with a column of temperatures")
            headings.loose[name] = f"{vapour} is from {shorten(headings.header[index], 40)}, by P.453"
            return name
    return ""


def _refuse_passed_over(headings: Headings, absent: Mapping[str, Meaning]) -> None:
    """A profile has few columns, so a unit or a part of a name gives one away."""
    for other in headings.others():
        label = unit_label(other.heading) or other.unit
        for name, meaning in absent.items():
            has_its_unit = bool(label) and fits(label, meaning)
            is_turbulence = any(Fraction(power).denominator > 1 for _, power in meaning.unit.dimension)
            if is_turbulence and "cn2" in letters(other.heading):
                heading = f"`cn2 [{meaning.unit_text}]`, or `log10 cn2`"
                raise HeadingError(other.index, f"if this is {name}, head it {heading}; if not, leave it out")
            if has_its_unit:
                raise HeadingError(other.index, f"if this is {name}, call it that; if not, leave it out")


def _use_columns(table: TableReader, method: Procedure, kind: _Kind) -> list[str]:
    """Return the arguments that the file gives, in whatever form."""
    headings = table.headings
    has_components = _use_wind_components(headings, kind)
    names = headings.use(kind.members)
    for name in names:  # `height` for profile_height is what the manual asks for, and needs no note
        if letters(name).endswith(letters(bare_name(headings.header[headings.columns[name].index]))):
            headings.loose.pop(name, None)
    if has_components:
        names.append(kind.member_in("m/s"))
    if _use_moisture(headings, kind):
        names.append(kind.member_in("g/m^3"))
    absent = {name: meaning for name, meaning in kind.members.items() if name not in names}
    if len(names) > 1:  # the shares of r₀ and the strengths of layers are alternatives, so one of them is enough
        absent = {name: meaning for name, meaning in absent.items() if not _has_alternative(meaning, kind, names)}
    _refuse_passed_over(headings, absent)
    samples = {name: symbol.name for name, symbol in method.inputs.items() if symbol.meaning.axis}
    headings.refuse_near_misses({name: symbol for name, symbol in samples.items() if name not in names})
    if len(names) < 2 or kind.axis not in names:
        raise InputError(f"it needs columns such as {', '.join(meaning.heading for meaning in kind.members.values())}.")
    _question_qualifiers(headings, kind)
    if not table.source.layout:  # in a layout that we know, nothing is passed over by mistake
        _question_model(headings, [name for name, meaning in absent.items() if not meaning.companion])
    return names


def _question_qualifiers(headings: Headings, kind: _Kind) -> None:
    """Another speed beside a bare `v`, or a thickness beside C_n²."""
    wind = headings.columns.get(kind.member_in("m/s"))
    is_bare_v = wind is not None and words_of(headings.header[wind.index])[:1] == ["v"]
    for other in headings.others():
        words, label = set(words_of(other.heading)), unit_label(other.heading) or other.unit
        if wind and is_bare_v and label and fits(label, wind.meaning) and not words & _SPREADS:
            remedy = "head the components `u` and `v`, or the speed `wind`"
            raise HeadingError(other.index, f"beside it, v may be one component of the wind; {remedy}")
        if kind.member_in("m^(-2/3)") in headings.columns and words & {"dh", "dz", "thickness"}:
            headings.warnings.append(
                f"The column {shorten(other.heading, 40)} is not read, and C_n² is taken as linear between its "
                "samples. For separate layers, give each one's C_n² times its thickness, under `cn2_dh [m^(1/3)]`."
            )


def _question_model(headings: Headings, modelled: list[str]) -> None:
    """What the file leaves to a model may be in a column that is not read, unless a unit shows what that is."""
    bare = [other for other in headings.others() if not is_unit(unit_label(other.heading) or other.unit)]
    numeric = [shorten(other.heading, 40) for other in bare if len(set(plain_numbers(other.cells))) > 1]
    if numeric and modelled:
        headings.warnings.append(
            f"A model stands in for {' and '.join(modelled)}, while these are not read: {', '.join(numeric[:10])}."
        )


def _has_alternative(meaning: Meaning, kind: _Kind, names: list[str]) -> bool:
    return bool(kind.member_in("m^(1/3)") == meaning.argument and kind.member_in("1") in names)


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


def _without_empty_wind(table: TableReader, chunk: Chunk, kind: _Kind, names: list[str]) -> list[str]:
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


def _samples(table: TableReader, chunk: Chunk, kind: _Kind, names: list[str]) -> dict[str, Array]:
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


def _question_top(table: TableReader, kind: _Kind, heights: Array) -> None:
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
    kinds = [_Kind(axis, inputs) for axis in dict.fromkeys(meaning.axis for meaning in inputs.values()) if axis]
    if not kinds:
        raise InputError(f"{method.id} takes no measured profile.")
    known = {name: meaning for kind in kinds for name, meaning in kind.members.items()}
    with open_table(path, known, dialect) as table:
        with table.reading_headings() as headings:
            kind = max(kinds, key=lambda kind: kind.score(headings))
            names = _use_columns(table, method, kind)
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
