"""The arguments of a link: those of its methods, and a few of its own."""

from dataclasses import replace

import numpy as np

from .. import p618, p1621, p1622
from ..core.errors import InputError
from ..core.notation.naming import Naming
from ..core.notation.symbols import Meaning
from ..core.notation.types import Given
from ..core.runtime.procedure import Method
from .ledger import Ledger


def _of(*methods: Method, without: str = "") -> dict[str, Meaning]:
    found = {name: symbol.meaning for method in methods[::-1] for name, symbol in method.inputs.items()}
    return {name: meaning for name, meaning in found.items() if name not in without.split()}


def _own(name: str, unit: str, description: str, possible: str, also: str) -> dict[str, Meaning]:
    return {name: Meaning(name, unit, description, possible, naming=Naming(name, also))}


_SHARED = (
    _of(p618.pass_duration, p618.outage_time)
    | {"elevation": replace(p618.rain_attenuation.inputs["elevation"].meaning, possible="[-90, 90]")}
    | _own("availability", "%", "availability", "(0, 100)", "avail")
)
RADIO = (
    _of(p618.total_attenuation, p618.geostationary_elevation, without="curve_p gas_curve cloud_curve")
    | _of(p618.figure_of_merit_loss, without="sky_temperature clear_sky_temperature")
    | _own("margin", "dB", "margin", ">= 0", "fade margin, link margin")
    | _SHARED
)
OPTICAL = (
    _of(p1621.coherence_length, p1621.greenwood_frequency, p1622.downlink_scintillation, p1621.observed_elevation)
    | _of(p1621.point_ahead_angle)
    | _of(p1622.scattering_attenuation, without="wavelength")
    | {"profile_datum": Meaning("profile_datum", "1", "what a profile's heights are above", choices=("ground", "sea"))}
    | _SHARED
)


def complement(percentage: Given) -> Given:
    """100 % less it. In floats 100 − 99.999 falls short of 0.001, and so out of a range that ends there."""
    rest = 100 - np.asarray(percentage, dtype=float)
    return np.where(abs(np.round(rest, 9) - rest) < 3e-14, np.round(rest, 9), rest)


def percentage(ledger: Ledger, default: float | None = None) -> Given:
    """The percentage of time that was asked for, either way round."""
    if len(asked := [name for name in ("availability", "p", "margin") if name in ledger.given]) > 1:
        raise InputError(f"Give one of {' and '.join(asked)}: each follows from the other.")
    availability = ledger.take("availability", default)
    return ledger.take("p", None if availability is None else complement(availability))
