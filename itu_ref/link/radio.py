"""A radio link."""

from collections.abc import Mapping

import numpy as np

from .. import p618, p841, p1623
from ..core.errors import DoubtWarning, InputError, MissingDataError
from ..core.notation.types import Array, Given, Mask
from ..core.runtime.procedure import Method
from ..maps import published, store
from .arguments import RADIO, complement, percentage, require
from .calculation import OURS, Calculation, Progress
from .long_term import Losses, add_long_term
from .paths import Motion, locate
from .report import Bound, LinkReport

# The total's steps that a report shows, by their symbols.
CLIMATE = {"h_s": "station_height", "h_R": "rain_height", "R_001": "rain_rate", "N_wet": "wet_refractivity"}
PARTS = {"A_G": "gas", "A_C": "cloud", "A_p": "rain", "A_s": "scintillation"}
MAP_OF = {"station_height": "P.1511", "rain_height": "P.839", "rain_rate": "P.837", "wet_refractivity": "P.453"}
ARGUMENT_OF = {
    "gas": "gas_attenuation", "cloud": "cloud_attenuation", "rain": "rain_attenuation",
    "scintillation": "scintillation_fade",
}  # fmt: skip

# The files of ITU's download that the total of edition 14 reads at any availability from 95 % up: P.676-13's
# coefficients, P.2145's surface and column values, and P.840-9's cloud.
FILES_OF_EDITION_14 = ("R11010000020001TXTM", "R11010000020002TXTM", "P_mean", "T_mean", "RHO_mean", "V_5", "L_5")

RAREST, COMMONEST = 0.001, 50.0  # %, the range of the total
CLEAR_SKY = 50.0  # %; gas at its median is the clear sky in which a system's temperature is stated
LONG_FADE = 10.0  # s; after so long, a link counts as unavailable and not just as in error
# For long-term margins. The total has a corner at 1 % and may step at 5 %, so those are among them.
PERCENTAGES = (
    np.append(np.geomspace(RAREST, 1, 49), np.geomspace(1, 5, 11)[1:]),
    np.geomspace(5 * (1 + 1e-9), 20, 13),
    np.geomspace(20, COMMONEST, 11)[1:],
)


def _edition(asked: int | None, given: Mapping[str, Given], notes: list[str]) -> int:
    """The edition asked for, if it can serve; or else the newest whose data are installed."""
    if asked is None:
        index = store.read_index()
        if all(published.name_of(stem) in index for stem in FILES_OF_EDITION_14):
            return 14
        notes.append("This is by P.618-13. Edition 14 needs ITU's own maps: run `itu-ref maps download`.")
        return 13
    edition = p618.total_attenuation.checked_edition(asked)
    whole = p618.total_exceedance_probability.editions
    if edition not in whole:
        others = f"or use edition {' or '.join(map(str, whole))}"
        if not {"gas_attenuation", "cloud_attenuation"} <= given.keys():
            raise InputError(
                f"P.618-{edition} takes gas and cloud from editions of P.676 and P.840 that a link does not have. "
                f"Give gas_attenuation and cloud_attenuation, {others}."
            )
        if "margin" in given:
            raise InputError(f"The total of P.618-{edition} has no inverse here. Give availability, {others}.")
    return edition


def _polarisation(calculation: Calculation, motion: Motion | None, is_word: Mask) -> str:
    """Settle the tilt, and return its source. H and V are the satellite's, and reach the station skewed."""
    if "tilt" not in calculation.given:
        return "circular, by default"
    tilt = calculation.given["tilt"]
    is_linear = is_word & ((tilt == 0) | (tilt == 90))
    if not is_linear.any():
        return "given"
    longitude = motion.fixed_longitude(calculation) if motion else calculation.given.get("satellite_longitude")
    if longitude is not None:
        words = np.where(tilt == 0, "horizontal", "vertical")
        skewed = calculation.value(p618.geostationary_tilt, polarization=words, satellite_longitude=longitude)
        calculation.known["tilt"] = np.where(is_linear, skewed, tilt)
        return f"with the skew of H and V, which is {OURS}"
    calculation.report.notes.append(
        "H and V are taken as the station's own. A geostationary satellite's arrive skewed: for those, give "
        "satellite_longitude, or the tilt as an angle."
    )
    return "given"


def _parts(calculation: Calculation, p: Given) -> dict[str, Array]:
    """The total for p %, with its parts and the climate, by their names in the report."""
    names = CLIMATE | PARTS
    found = calculation.run(p618.total_attenuation, mark="total", steps=names, p=p)
    parts = {names[symbol]: values for symbol, values in found.steps.items()} | {"total": found.result}
    # An edition may leave rain out at some percentages. It has done so where the total is the same without it.
    others = {ARGUMENT_OF[name]: parts[name] for name in ("gas", "cloud", "scintillation")}
    others["scintillation_fade"] = abs(others["scintillation_fade"])  # its fit dips below zero at 50 %
    without_rain = calculation.aside().value(p618.total_attenuation, **others, rain_attenuation=0.0, p=p)
    is_left_out = np.isclose(without_rain, found.result, rtol=1e-13, atol=0)
    parts["rain"] = np.where(is_left_out, 0.0, parts.get("rain", np.nan))
    return parts


def _source_of(calculation: Calculation, name: str) -> str:
    """That of a part of the total, or of a value of the climate."""
    edition = calculation.report.edition
    if ARGUMENT_OF.get(name, name) in calculation.given:
        return "given"
    if name == "wet_refractivity" and "humidity" in calculation.given:
        return "the weather given"
    if name in MAP_OF:
        return f"the map of {MAP_OF[name]}"
    if name == "rain":
        return p618.rain_attenuation.citation(edition)
    if name == "scintillation":
        return p618.scintillation_fade.citation(edition)
    text, clause = ("P.676", "Annex 2") if name == "gas" else ("P.840", "§3")
    paired = p618.RECOMMENDATION.document.pairs[edition][text]
    return f"{text}-{paired} {clause}; held below {5 if edition >= 14 else 1} %"


def _add_attenuation(calculation: Calculation, parts: Mapping[str, Array]) -> None:
    for name in CLIMATE.values():
        if name in parts:
            unit, source = RADIO[name].unit_text, _source_of(calculation, name)
            calculation.enter(name, parts[name], unit, name.replace("_", " "), source, needs_view=False)
    for name in PARTS.values():
        calculation.enter(name, parts[name], "dB", name, _source_of(calculation, name))
    citation = p618.total_attenuation.citation(calculation.report.edition)
    calculation.enter("total", parts["total"], "dB", "total attenuation", citation)


def _note_other_edition(calculation: Calculation, method: Method) -> None:
    if calculation.edition_of(method) is None:
        lack = f"we lack that of P.618-{calculation.report.edition}"
        calculation.report.notes.append(f"{method.title} is by {method.citation()}: {lack}.")


def _add_depolarisation(calculation: Calculation, p: Given, rain: Array) -> None:
    method, frequency = p618.cross_polarization_discrimination, calculation.known["frequency"]
    _note_other_edition(calculation, method)
    if np.any(frequency < 6) and "rain_attenuation" not in calculation.given:  # §4.1 then starts from 6 GHz
        rain = calculation.value(p618.rain_attenuation, frequency=np.maximum(frequency, 6), p=p)
    fade = np.where(rain > 0, rain, np.nan)  # without rain there is nothing to predict
    calculation.add("xpd", "cross-polar discrimination", method, attenuation=fade, p=p)


def _add_noise(calculation: Calculation, parts: Mapping[str, Array]) -> dict[str, Array]:
    """The sky's noise. With a system temperature, also the loss of G/T; the downlink's margin is then returned."""
    _note_other_edition(calculation, p618.sky_noise_temperature)
    absorbed = parts["gas"] + parts["cloud"] + parts["rain"]
    sky = calculation.add("sky_noise", "sky noise", p618.sky_noise_temperature, attenuation=absorbed)
    if "system_temperature" not in calculation.given:
        return {}
    gas_alone = {"cloud_attenuation": 0.0, "rain_attenuation": 0.0, "scintillation_fade": 0.0}
    gas = calculation.aside().value(p618.total_attenuation, **gas_alone, p=CLEAR_SKY)
    clear = calculation.value(p618.sky_noise_temperature, attenuation=gas)
    skies = {"sky_temperature": sky, "clear_sky_temperature": clear}
    loss = calculation.add("gt_loss", "loss of G/T", p618.figure_of_merit_loss, **skies)
    title = "downlink margin, with G/T"
    margin = calculation.add("downlink_margin", title, p618.downlink_margin, attenuation=parts["total"], gt_loss=loss)
    return {"downlink_margin": margin}


def _add_fades(calculation: Calculation, p: Given, margin: Array) -> None:
    """How the outage is made up, by P.1623."""
    has_outage = (margin > 0) & (calculation.report.bounds == Bound.NONE)
    threshold = {"attenuation": np.where(has_outage, margin, np.nan), "p": p}
    every = calculation.value_within_range(p1623.fade_count, **threshold, duration=1.0)
    long = calculation.value_within_range(p1623.fade_count, **threshold, duration=LONG_FADE)
    seconds = calculation.value_within_range(p1623.fade_time, **threshold, duration=LONG_FADE)
    source = p1623.fade_count.citation()
    calculation.enter("fades", every, "1", "fades a year beyond the margin", source)
    calculation.enter("long_fades", long, "1", f"those longer than {LONG_FADE:g} s", source)
    calculation.enter("long_fade_duration", seconds / long, "s", "their mean duration", source)
    if np.any(np.isnan(every) & has_outage & calculation.in_view):
        calculation.report.notes.append("Fades are counted only within P.1623's range: 10 to 50 GHz, and 5 to 60 deg.")


def _add_curve(calculation: Calculation) -> None:
    """The parts against the availability, as far as the maps that are here allow."""
    p = np.geomspace(RAREST, 5, 61)
    try:
        parts = _parts(calculation.aside(), p)
    except MissingDataError:
        return
    calculation.report.curve = {"p": p} | {name: parts[name] for name in (*PARTS.values(), "total")}


def _bounds(margin: Array, p: Array, total: Array) -> Given:
    """The inverse of the total stops at the ends of its range, where the total may be far from the margin."""
    is_short = ~np.isclose(total, margin, rtol=1e-6)
    at_ends = [is_short & np.isclose(p, RAREST), is_short & np.isclose(p, COMMONEST)]
    return np.select(at_ends, [Bound.LOWER, Bound.UPPER], Bound.NONE)


def _add_budget(calculation: Calculation, asked: Given) -> None:
    """Everything at each elevation of the path: for `asked` % of the time, or if that is None for the given margin."""
    report = calculation.report
    if asked is None:
        margin = calculation.take("margin")
        p = calculation.value(p618.total_exceedance_probability, attenuation=margin)
        parts = _parts(calculation, p)
        report.bounds = _bounds(margin, p, parts["total"])
        margin_source, p_source = "given", f"{p618.total_attenuation.citation(report.edition)}, inverted"
    else:
        p, parts = asked, _parts(calculation, asked)
        margin = parts["total"]
        margin_source, p_source = "the total", "given"

    calculation.enter("availability", complement(p), "%", "availability", p_source)
    _add_attenuation(calculation, parts)
    calculation.enter("margin", margin, "dB", "margin", margin_source)
    calculation.add("outage", "outage in a year", p618.outage_time, p=p)
    worst = calculation.value(p841.worst_month_percentage, p=p)
    calculation.enter("worst_month_availability", complement(worst), "%", "availability in the worst month", "P.841-6")
    _add_depolarisation(calculation, p, parts["rain"])
    _add_noise(calculation, parts)
    if not report.is_moving:
        _add_fades(calculation, p, margin)


def _margins(calculation: Calculation, p: Given) -> dict[str, Array]:
    if "system_temperature" not in calculation.given:
        return {"margin": calculation.run(p618.total_attenuation, mark="total", p=p).result}
    parts = _parts(calculation, p)
    return {"margin": parts["total"]} | _add_noise(calculation, parts)


def _asked_percentage(calculation: Calculation) -> Given:
    """None if the margin is given instead."""
    asked = percentage(calculation)
    if asked is None and "margin" not in calculation.given:
        raise InputError("Give availability, such as 99.9%, to get the margin; or margin, such as 6dB, to get that.")
    for name in ("rain_attenuation", "scintillation_fade"):
        if name in calculation.given and asked is None:
            raise InputError(f"{name} is for one percentage of time, and so does not go with margin.")
        if name in calculation.given and calculation.report.is_moving:
            calculation.report.warn(
                f"{name} is for one elevation and percentage of time, but is held for all of them along the path. "
                "Leave it out for a true long-term margin.",
                DoubtWarning,
            )
    return asked


def radio(
    given: Mapping[str, Given], edition: int | None, motion: Motion | None, tilt_is_word: Mask, progress: Progress
) -> LinkReport:
    notes: list[str] = []
    report = LinkReport("radio", _edition(edition, given, notes), notes=notes, is_moving=motion is not None)
    calculation = Calculation(report, given, RADIO, progress)
    require(calculation, "A radio link", "frequency", "latitude", "longitude", "diameter")
    asked = _asked_percentage(calculation)
    if asked is None:
        report.solved_for = "availability"
    tilt_source = _polarisation(calculation, motion, tilt_is_word)

    view = locate(calculation, motion)
    if calculation.path:
        _add_budget(calculation, asked)
    if view:
        titles = {"margin": "margin", "downlink_margin": "downlink margin, with G/T"}
        add_long_term(calculation, view, Losses(_margins, titles, PERCENTAGES, f"P.618-{report.edition} §8"), asked)
    elif not calculation.shape and calculation.in_view:
        _add_curve(calculation)
    tilt = calculation.known.get("tilt", float(RADIO["tilt"].default or 0))
    calculation.enter("tilt", tilt, "deg", "tilt of the polarisation", tilt_source, needs_view=False)
    return calculation.close()
