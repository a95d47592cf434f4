"""Samples that a profile gives in another form: a wind as two components, and vapour as a dew point or a humidity."""

from collections.abc import Mapping

import numpy as np

from .. import catalog
from ..core.notation.naming import Naming, Plausible
from ..core.notation.symbols import Meaning
from ..core.notation.types import Array
from ..core.runtime.inputs.conversion import read_label
from ..vocabulary.naming import HUMIDITY

FASTEST_WIND = 150  # m/s


def _component(name: str, letter: str, axis: str, also: str) -> Meaning:
    aliases = (
        f"{letter}, {letter} wind, wind {letter}, {letter} component, {letter} component of wind, {letter}wnd, "
        f"{letter}grd, {letter}a, v{axis}, wind {axis}, {also}, {also} wind, wind {name.removesuffix('ward_wind')}"
    )
    naming = Naming(name, aliases, plausible=Plausible(-FASTEST_WIND, FASTEST_WIND, "m/s"))
    return Meaning(name, "m/s", "a component of the wind", naming=naming)


WIND_COMPONENTS = {
    "eastward_wind": _component("eastward_wind", "u", "x", "zonal"),
    "northward_wind": _component("northward_wind", "v", "y", "meridional"),
}
_DEW_POINT = Naming("dew_point", "td, dwpt, dewp, dew point temperature", plausible=Plausible(-130, 40, "degC"))
# In order of preference: a humidity is written in whole per cent, which aloft is a single digit.
MOISTURES = {
    "dew_point": Meaning("dew_point", "degC", "dew point", "> -200", naming=_DEW_POINT),
    "humidity": Meaning(
        "humidity",
        "%",
        "relative humidity",
        "[0, 110]",
        naming=Naming("humidity", f"{HUMIDITY.also}, relh", units=HUMIDITY.units),
    ),
}


def wind_speed(columns: Mapping[str, Array]) -> Array:
    return np.hypot(columns["eastward_wind"], columns["northward_wind"])


def vapour_density(columns: Mapping[str, Array], temperature: Array, pressure: Array | None) -> Array:
    """In g/m³, from the dew point or else the humidity, over water. Temperatures are in °C, and pressures in hPa."""
    saturation = catalog.lookup("p453.saturation_pressure")
    air = {} if pressure is None else {"pressure": pressure}
    if "dew_point" in columns:
        vapour_pressure = saturation.raw(temperature=columns["dew_point"], **air, out_of_range="ignore")
    else:
        vapour_pressure = (
            columns["humidity"] / 100 * saturation.raw(temperature=temperature, **air, out_of_range="ignore")
        )
    # P.676 (4) gives the pressure for a density, and is linear in it.
    pressure_of = catalog.lookup("P.676-13:4")
    kelvin = read_label("degC", pressure_of.inputs["absolute_temperature"].meaning)(temperature)
    return np.asarray(vapour_pressure / pressure_of.raw(vapour_density=1, absolute_temperature=kelvin))
