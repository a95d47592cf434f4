"""An optical link, under a sky without cloud."""

from collections.abc import Mapping

import numpy as np

from .. import p618, p835, p1511, p1621, p1622
from ..core.errors import InputError, RangeWarning
from ..core.notation.types import Array, Given
from ..core.runtime.procedure import Method
from .arguments import OPTICAL, complement, percentage, require
from .calculation import OURS, Calculation, Progress
from .long_term import BISECTIONS, Losses, add_long_term
from .paths import Motion, locate
from .report import Bound, LinkReport

AVAILABILITY = 99.0  # %, unless another is given
RAREST, COMMONEST = 1e-7, 99.9  # %, between which a margin is inverted
PERCENTAGES = (np.append(np.geomspace(RAREST, 10, 65), np.linspace(10, COMMONEST, 31)[1:]),)  # for long-term margins
TITLES = {"margin": "downlink margin, without cloud", "uplink_margin": "uplink margin, without cloud"}


def _settle_height(calculation: Calculation) -> None:
    if "station_height" in calculation.given:
        return
    if not {"latitude", "longitude"} <= calculation.given.keys():
        raise InputError("An optical link needs station_height [km], or latitude and longitude to look it up.")
    height = calculation.known["station_height"] = calculation.value(p1511.station_height)
    calculation.enter("station_height", height, "km", "station height", "the map of P.1511", needs_view=False)


def _settle_datum(calculation: Calculation) -> None:
    """Decide whether a measured profile's heights are above the ground or the sea."""
    heights = [calculation.given[name] for name in ("profile_height", "layer_height") if name in calculation.given]
    if not heights:
        calculation.known["profile_datum"] = "ground"
    elif calculation.take("profile_datum") is None:
        # Above the sea, it cannot start well below the station. And one that starts at 0 starts at the ground.
        first, station = min(map(np.min, heights)), 1000 * np.max(calculation.known["station_height"])
        datum = "sea" if first != 0 and first >= station - 100 else "ground"
        calculation.known["profile_datum"] = datum
        calculation.report.notes.append(
            f"The profile's heights are taken as above the {datum}; profile_datum says otherwise."
        )


def _datum(calculation: Calculation) -> dict[str, Given]:
    """What the methods of turbulence need of the station's height: nothing, unless a profile is above the sea."""
    if np.all(calculation.known["profile_datum"] == "sea"):
        return {}
    return {"station_height": None}


def _settle_wind(calculation: Calculation) -> None:
    given = calculation.given
    if "ground_wind" in given and "rms_wind" not in given:
        calculation.known["rms_wind"] = calculation.value(p1621.rms_wind_speed)
    elif "rms_wind" in given and not given.keys() & {"ground_wind", "profile_wind", "layer_wind"}:
        calculation.report.notes.append(
            "The Greenwood frequency takes ground_wind and not rms_wind, and has its default."
        )


def _settle_seeing(calculation: Calculation) -> None:
    """Scale the profile to a seeing or a coherence length, at the zenith and the reference wavelength."""
    asked = [name for name in ("seeing", "reference_r0", "cn2_scale") if name in calculation.given]
    if len(asked) > 1:
        raise InputError(f"Give one of {' and '.join(asked)}: each sets the strength of the turbulence.")
    if "seeing" in asked:
        calculation.known["reference_r0"] = calculation.value(p1621.seeing_coherence_length)
    if "reference_r0" not in calculation.known or "layer_fraction" in calculation.given:  # shares have no other scale
        return
    wavelength = calculation.take("reference_wavelength", float(OPTICAL["reference_wavelength"].default or 0))
    # Made aside, for 500 nm is outside the text's band; the law in wavelength holds there all the same.
    own = calculation.aside().value(
        p1621.coherence_length, wavelength=wavelength, elevation=90.0, **_datum(calculation)
    )
    scale = calculation.value(p1621.turbulence_scale, coherence_length=own)
    calculation.known["cn2_scale"] = calculation.enter("cn2_scale", scale, "1", "factor on the profile", OURS, False)


def _settle_speeds(calculation: Calculation) -> None:
    """The satellite's speed across the line of sight and the slew rate, as far as the path has not given them."""
    path, report = calculation.path, calculation.report
    is_circular = "max_elevation" in calculation.given
    is_at_peak = "orbit_height" in calculation.given and "elevation" in calculation.given
    if is_circular or is_at_peak:
        instant = {"time": 0.0, "max_elevation": path["elevation"]} if is_at_peak else {}
        if not calculation.has("satellite_velocity"):
            path["satellite_velocity"] = calculation.value(p618.pass_transverse_speed, **instant)
        if not calculation.has("distance"):
            path["distance"] = calculation.value(p618.pass_distance, **instant)

    if calculation.has("slew_rate"):
        return
    if calculation.has("satellite_velocity") and calculation.has("distance"):
        speed = (calculation.known | path)["satellite_velocity"]
        path["slew_rate"] = calculation.value(p618.slew_rate, satellite_velocity=abs(speed))
    elif report.is_moving or calculation.has("satellite_velocity"):
        report.warn(
            "The Greenwood frequency leaves out the slewing, which for a low orbit makes it several times as high. "
            "Give a track's azimuth, or satellite_velocity with distance, or slew_rate."
        )


def _add_turbulence(calculation: Calculation, name: str, title: str, method: Method) -> Array:
    return calculation.add(name, title, method, **_datum(calculation))


def _add_point_ahead(calculation: Calculation) -> None:
    if not calculation.has("satellite_velocity"):
        calculation.report.notes.append("The point-ahead angle needs satellite_velocity, or an orbit.")
        return
    at_rest = {} if calculation.has("station_velocity") else {"station_velocity": 0.0}
    calculation.add("point_ahead_angle", "point-ahead angle", p1621.point_ahead_angle, **at_rest)


def _add_fades(calculation: Calculation, p: Given) -> None:
    calculation.add("scattering", "scattering loss", p1622.scattering_attenuation)
    for way, method in (("downlink", p1622.downlink_scintillation), ("uplink", p1622.uplink_scintillation)):
        variance = _add_turbulence(calculation, f"{way}_scintillation", f"{way} scintillation", method)
        calculation.add(f"{way}_fade", f"{way} fade", p1622.fade_depth, variance=variance, p=p)


def _add_spreading(calculation: Calculation) -> None:
    r_0 = calculation.report.entries["coherence_length"].values
    title = "uplink spreading, with wander"
    calculation.add("uplink_spreading", title, p1622.uplink_spreading_loss, coherence_length=r_0)


def _add_margins(calculation: Calculation) -> dict[str, Array]:
    """Add up the losses that the report has."""
    loss = {name: entry.values for name, entry in calculation.report.entries.items()}
    down = {"scattering": loss["scattering"], "fade": loss["downlink_fade"]}
    up = {"scattering": loss["scattering"], "fade": loss["uplink_fade"], "spreading_loss": loss["uplink_spreading"]}
    return {
        "margin": calculation.add("margin", TITLES["margin"], p1622.downlink_margin, **down),
        "uplink_margin": calculation.add("uplink_margin", TITLES["uplink_margin"], p1622.uplink_margin, **up),
    }


def _add_refraction(calculation: Calculation) -> None:
    air = {}
    if "pressure" not in calculation.given:
        air["pressure"] = calculation.value(p835.pressure, height=np.maximum(calculation.known["station_height"], 0))
    found = calculation.run(p1621.observed_elevation, mark="refraction", **air)
    source = calculation.source_of(p1621.observed_elevation, found)
    calculation.enter("refraction", found.result - calculation.path["elevation"], "deg", "rise by refraction", source)


def _exceedance(calculation: Calculation) -> Array:
    """The percentage of time for which the downlink's loss exceeds the margin. Beyond the ends, it is a bound."""
    aside, margin = calculation.aside(), calculation.take("margin")
    scattering = aside.value(p1622.scattering_attenuation)
    variance = aside.value(p1622.downlink_scintillation, **_datum(calculation))

    def loss(p: Given) -> Array:
        fade = aside.value(p1622.fade_depth, variance=variance, p=p)
        return aside.value(p1622.downlink_margin, scattering=scattering, fade=fade)

    low, high = np.array(RAREST), np.array(COMMONEST)
    for _ in range(BISECTIONS):
        middle = np.sqrt(low * high)
        is_enough = loss(middle) <= margin
        low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)

    at_ends = [loss(RAREST) < margin, loss(COMMONEST) > margin]
    calculation.report.bounds = np.select(at_ends, [Bound.LOWER, Bound.UPPER], Bound.NONE)
    if np.any(at_ends) and not calculation.report.is_moving:
        reason = f"the margin is exceeded for a percentage beyond {RAREST:g} to {COMMONEST:g} %"
        calculation.report.warn(f"The availability is only a bound: {reason}.", RangeWarning)
    return np.where(np.isnan(loss(high) + margin), np.nan, np.select(at_ends, [RAREST, COMMONEST], high))


def _add_budget(calculation: Calculation, p: Given) -> None:
    """Everything at each elevation of the path: for p % of the time, or if that is None for the given margin."""
    source = "given" if calculation.given.keys() & {"availability", "p"} else "by default"
    if p is None:
        p, source = _exceedance(calculation), f"the downlink's margin, inverted; {OURS}"
    calculation.enter("availability", complement(p), "%", "availability for the fades", source)
    _settle_speeds(calculation)
    _add_turbulence(calculation, "coherence_length", "coherence length r₀", p1621.coherence_length)
    _add_turbulence(calculation, "isoplanatic_angle", "isoplanatic angle", p1621.isoplanatic_angle)
    _add_turbulence(calculation, "greenwood_frequency", "Greenwood frequency", p1621.greenwood_frequency)
    _add_point_ahead(calculation)
    _add_fades(calculation, p)
    variance = _add_turbulence(
        calculation, "arrival_variance", "variance of the angle of arrival", p1622.angle_of_arrival_variance
    )
    _add_turbulence(calculation, "beam_wander", "uplink beam wander, r.m.s.", p1622.beam_wander_angle)
    _add_spreading(calculation)
    _add_refraction(calculation)
    _add_margins(calculation)
    if "margin" in calculation.given:
        calculation.enter("margin", calculation.take("margin"), "dB", TITLES["margin"], "given")

    arrival = calculation.value(p1622.angle_of_arrival, arrival_variance=variance)
    source = calculation.report.entries["arrival_variance"].source
    calculation.enter("angle_of_arrival", arrival, "rad", "downlink angle of arrival, r.m.s.", source)
    if "slew_rate" in calculation.path:
        calculation.enter("slew_rate", calculation.path["slew_rate"], "rad/s", "slew rate", OURS)


def _margins(calculation: Calculation, p: Given) -> dict[str, Array]:
    _add_turbulence(calculation, "coherence_length", "coherence length r₀", p1621.coherence_length)
    _add_fades(calculation, p)
    _add_spreading(calculation)
    return _add_margins(calculation)


def optical(given: Mapping[str, Given], edition: int | None, motion: Motion | None, progress: Progress) -> LinkReport:
    report = LinkReport("optical", p1621.coherence_length.checked_edition(edition), is_moving=motion is not None)
    calculation = Calculation(report, given, OPTICAL, progress)
    require(calculation, "An optical link", "wavelength", "diameter")
    p = percentage(calculation, AVAILABILITY)
    if p is None:
        report.solved_for = "availability"
    _settle_height(calculation)
    _settle_datum(calculation)
    _settle_wind(calculation)
    _settle_seeing(calculation)

    view = locate(calculation, motion)
    if calculation.path:
        _add_budget(calculation, p)
    if view:
        add_long_term(calculation, view, Losses(_margins, TITLES, PERCENTAGES, f"{OURS}: summed as in P.618 §8"), p)
    return calculation.close()
