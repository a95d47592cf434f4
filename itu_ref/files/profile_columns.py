"""Take a profile's columns as a method's samples.

What a file leaves out comes from a model, so a column that is passed over here changes the result without a sign. Such
columns are held to stricter rules than those of a table of cases.
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ..core.errors import InputError, shorten
from ..core.notation.naming import Datum, Plausible, letters
from ..core.notation.symbols import Meaning
from ..core.notation.units import parse_unit
from ..core.runtime.inputs.conversion import fits
from ..core.runtime.procedure import Procedure
from ..core.runtime.tables.columns import HeadingError, plain_numbers
from ..core.runtime.tables.headings import Headings
from ..core.runtime.tables.names import Vocabulary, bare_name, unit_label, words_of
from ..core.runtime.tables.near_misses import is_unit
from ..vocabulary import naming
from . import derived
from .reader import TableReader

_SPREADS = {"err", "error", "sigma", "std", "sd", "rms", "uncertainty", "min", "max"}  # in the headings of error bars

# The values that real air has, for samples in each kind of unit.
_PLAUSIBLE = (
    Plausible(0, derived.FASTEST_WIND, "m/s"), Plausible(1e-24, 1e-10, "m^(-2/3)"), Plausible(1e-22, 1e-9, "m^(1/3)"),
    Plausible(-130, 60, "degC"), Plausible(0, 1100, "hPa"), Plausible(0, 60, "g/m^3"), Plausible(-0.5, 101, "km"),
)  # fmt: skip


class Kind:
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


def _use_wind_components(headings: Headings, kind: Kind) -> bool:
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


def _use_moisture(headings: Headings, kind: Kind) -> str:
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
            is_named_so = "cn2" in letters(other.heading) or letters(bare_name(other.heading)) == "cn"
            if is_turbulence and is_named_so:
                heading = f"`cn2 [{meaning.unit_text}]`, or `log10 cn2`"
                raise HeadingError(other.index, f"if this is {name}, head it {heading}; if not, leave it out")
            if has_its_unit:
                raise HeadingError(other.index, f"if this is {name}, call it that; if not, leave it out")


def use_columns(table: TableReader, method: Procedure, kind: Kind) -> list[str]:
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


def _question_qualifiers(headings: Headings, kind: Kind) -> None:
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


def _has_alternative(meaning: Meaning, kind: Kind, names: list[str]) -> bool:
    return bool(kind.member_in("m^(1/3)") == meaning.argument and kind.member_in("1") in names)
