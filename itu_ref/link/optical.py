"""An optical link."""

from collections.abc import Mapping

import numpy as np

from .. import p618, p835, p1621, p1622
from ..core.errors import InputError
from ..core.notation.types import Array, Given
from .arguments import OPTICAL, complement, percentage
from .ledger import Ledger
from .passes import locate
from .report import LinkReport

AVAILABILITY = 99.0  # for the fades, unless another is given


def _ground(ledger: Ledger) -> Given:
    """The station's height if the profile's heights are above the sea, and otherwise None."""
    heights = [ledger.given[name] for name in ("profile_height", "layer_height") if name in ledger.given]
    if not heights:
        return None
    station = ledger.given["station_height"]
    if "profile_datum" in ledger.given:
        return station if np.all(ledger.take("profile_datum") == "sea") else None
    is_above_sea = min(map(np.min, heights)) >= 1000 * np.max(station) - 100  # it cannot start well below the ground
    datum = "sea" if is_above_sea else "ground"
    ledger.report.notes.append(f"The profile's heights are taken as above the {datum}; profile_datum says otherwise.")
    return station if is_above_sea else None


def _point_ahead(ledger: Ledger) -> None:
    known = ledger.known
    if (
        "satellite_velocity" not in known
        and "orbit_height" in known
        and ("max_elevation" in known or "time" not in known)
    ):
        highest = {} if "time" in known else {"time": 0.0, "max_elevation": known["elevation"]}
        known["satellite_velocity"] = ledger.run(p618.pass_transverse_speed, "", "", (), **highest)["result"]
    if "satellite_velocity" in known:
        station = ledger.take("station_velocity", 0.0)
        ledger.run(p1621.point_ahead_angle, "point_ahead_angle", "point-ahead angle", station_velocity=station)
    else:
        ledger.report.notes.append("The point-ahead angle needs satellite_velocity, or without a track orbit_height.")


def _scintillation(ledger: Ledger, p: Given, ground: Given) -> None:
    for way, method in (("downlink", p1622.downlink_scintillation), ("uplink", p1622.uplink_scintillation)):
        variance = ledger.run(method, f"{way}_scintillation", f"{way} scintillation", station_height=ground)["result"]
        ledger.run(p1622.fade_depth, f"{way}_fade", f"{way} fade", variance=variance, p=p)


def _refraction(ledger: Ledger) -> None:
    if "pressure" not in ledger.known:
        heights = np.maximum(ledger.given["station_height"], 0)
        ledger.known["pressure"] = ledger.run(p835.pressure, height=heights)["result"]
    observed = ledger.run(p1621.observed_elevation, "refraction")["result"]
    source = ledger.report.entries["refraction"].source
    ledger.enter("refraction", observed - ledger.known["elevation"], "deg", "rise by refraction", source)


def optical(given: Mapping[str, Given], edition: int | None, track: Mapping[str, Array] | None = None) -> LinkReport:
    ledger = Ledger(LinkReport("optical", p1621.coherence_length.checked_edition(edition)), given, OPTICAL)
    if lacking := [name for name in ("wavelength", "diameter", "station_height") if name not in given]:
        raise InputError(f"An optical link needs {', '.join(OPTICAL[name].heading for name in lacking)}.")
    locate(ledger, track)
    p, ground = percentage(ledger, AVAILABILITY), _ground(ledger)
    source = "given" if given.keys() & {"availability", "p"} else "by default"
    ledger.enter("availability", complement(p), "%", "availability for the fades", source)
    if "ground_wind" in given and "rms_wind" not in given:
        ledger.known["rms_wind"] = ledger.run(p1621.rms_wind_speed)["result"]
    elif "rms_wind" in given and not given.keys() & {"ground_wind", "profile_wind", "layer_wind"}:
        ledger.report.notes.append("The Greenwood frequency takes ground_wind and not rms_wind, and has its default.")
    r_0 = ledger.run(p1621.coherence_length, "coherence_length", "coherence length r₀", station_height=ground)["result"]
    ledger.run(p1621.isoplanatic_angle, "isoplanatic_angle", "isoplanatic angle", station_height=ground)
    ledger.run(p1621.greenwood_frequency, "greenwood_frequency", "Greenwood frequency", station_height=ground)
    _point_ahead(ledger)
    ledger.run(p1622.scattering_attenuation, "scattering", "scattering loss")
    _scintillation(ledger, p, ground)
    ledger.run(p1622.angle_of_arrival_variance, "arrival_variance", "downlink angle of arrival", station_height=ground)
    ledger.run(p1622.beam_wander_angle, "beam_wander", "uplink beam wander", station_height=ground)
    ledger.run(p1622.uplink_spreading_loss, "uplink_spreading", "uplink spreading loss", coherence_length=r_0)
    _refraction(ledger)
    return ledger.close()
