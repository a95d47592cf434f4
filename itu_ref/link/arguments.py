"""The arguments of a link: those of its methods, and a few of its own."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from .. import p618, p1621, p1622
from ..core.errors import InputError, shorten
from ..core.notation.naming import Naming, is_misspelt
from ..core.notation.symbols import Meaning
from ..core.notation.types import Given, Mask
from ..core.runtime.inputs.convert import as_array, from_quantity
from ..core.runtime.inputs.pairing import paired
from ..core.runtime.inputs.possible import check_possible
from ..core.runtime.inputs.typed import read_word
from ..core.runtime.procedure import Method
from ..vocabulary.naming import AVAILABILITY
from .calculation import Calculation


def _of(*methods: Method, only: str = "", without: str = "") -> dict[str, Meaning]:
    """The methods' arguments. Where two share a name, the first method's meaning holds."""
    found = {name: symbol.meaning for method in methods[::-1] for name, symbol in method.inputs.items()}
    names = only.split() or [name for name in found if name not in without.split()]
    return {name: found[name] for name in names}


def _own(name: str, unit: str, description: str, possible: str, also: str = "") -> dict[str, Meaning]:
    return {name: Meaning(name, unit, description, possible, naming=Naming(name, also))}


_SHARED = (
    _of(p618.pass_duration, p618.outage_time)
    | {"elevation": replace(p618.rain_attenuation.inputs["elevation"].meaning, possible="[-90, 90]")}
    | {"availability": Meaning("availability", "%", "availability", "(0, 100)", naming=AVAILABILITY)}
    | _own("margin", "dB", "margin", ">= 0", "fade margin, link margin")
    | _own("duration", "d", "time for which two-line elements are followed", "> 0")
)
RADIO = (
    _of(p618.total_attenuation, p618.geostationary_elevation, without="curve_p gas_curve cloud_curve")
    | _of(p618.figure_of_merit_loss, only="system_temperature")
    | _SHARED
)
OPTICAL = (
    _of(p1621.coherence_length, p1621.greenwood_frequency, p1622.downlink_scintillation, p1621.observed_elevation)
    | _of(p1621.point_ahead_angle)
    | _of(p1622.scattering_attenuation, without="wavelength")
    | _of(p1621.seeing_coherence_length, p618.slew_rate, only="seeing distance")
    | _of(p618.geostationary_elevation, only="latitude longitude satellite_longitude")
    | {"profile_datum": Meaning("profile_datum", "1", "what a profile's heights are above", choices=("ground", "sea"))}
    | _SHARED
)
TRACK = (
    _of(p618.pass_elevation, only="time")
    | {name: OPTICAL[name] for name in ("elevation", "distance", "satellite_velocity")}
    | _own("azimuth", "deg", "azimuth", "[-360, 360]")
)

# Raw arguments carry this beside `tilt`, for 90 deg and "V" are one number. Only the word is the satellite's own axis.
TILT_IS_WORD = "tilt_is_word"


def meanings_for(names: Collection[str]) -> dict[str, Meaning]:
    """A wavelength makes a link optical."""
    if "wavelength" in names and "frequency" in names:
        raise InputError("Give frequency for a radio link, or wavelength for an optical one, and not both.")
    return OPTICAL if "wavelength" in names else RADIO


def meaning_of(name: str, meanings: Mapping[str, Meaning]) -> Meaning:
    if name in meanings:
        return meanings[name]
    meant = [n for n, meaning in meanings.items() if meaning.naming.answers_to(name) or is_misspelt(name, n)]
    offer = f"Did you mean {' or '.join(meant)}?" if meant else f"Its arguments are: {', '.join(meanings)}."
    link = "An optical link" if meanings is OPTICAL else "A radio link"
    raise InputError(f"{link} has no argument {shorten(name)}. {offer}")


def are_words(tilts: Given) -> Mask:
    """Which polarisations are named, as in `V`, and not given as an angle."""
    if isinstance(tilts, str):
        return np.array(read_word(RADIO["tilt"], tilts) is not None)
    if isinstance(tilts, list | tuple) or (type(tilts) is np.ndarray and tilts.ndim):
        return np.array([are_words(item) for item in tilts])
    return np.zeros(np.shape(tilts), dtype=bool)


def in_raw_units(arguments: Mapping[str, Given], meanings: Mapping[str, Meaning]) -> dict[str, Given]:
    """Texts and Quantities as numbers. An unknown name or an impossible value is refused."""
    found = {}
    for name, value in paired(lambda name: meaning_of(name, meanings), arguments, with_units=True).items():
        meaning = meaning_of(name, meanings)
        numbers = as_array(meaning, from_quantity(meaning, value)).astype(float)
        check_possible(meaning, numbers)
        found[name] = value if meaning.choices else numbers
        if name == "tilt":
            found[TILT_IS_WORD] = np.broadcast_to(are_words(value), numbers.shape)
    return found


def require(calculation: Calculation, what: str, *names: str) -> None:
    """Refuse a link that lacks some of these arguments."""
    if lacking := [calculation.meanings[name].heading for name in names if name not in calculation.known]:
        raise InputError(f"{what} needs {', '.join(lacking)}.")


def complement(percentage: Given) -> Given:
    """100 % less it. In floats 100 − 99.999 falls short of 0.001, and so out of a range that ends there."""
    rest = 100 - np.asarray(percentage, dtype=float)
    return np.where(abs(np.round(rest, 9) - rest) < 3e-14, np.round(rest, 9), rest)


def percentage(calculation: Calculation, default_availability: float | None = None) -> Given:
    """The percentage of time that was asked for, either way round. None if there is none, or a margin instead."""
    asked = [name for name in ("availability", "p", "margin") if name in calculation.given]
    if len(asked) > 1:
        raise InputError(f"Give one of {' and '.join(asked)}: each follows from the other.")
    if "margin" in asked:
        return None
    if "p" in asked:
        return calculation.take("p")
    availability = calculation.take("availability", default_availability)
    return None if availability is None else complement(availability)
