"""A radio link."""

from collections.abc import Mapping

import numpy as np

from .. import p618, p841
from ..core.errors import InputError, MissingDataError
from ..core.notation.types import Array, Given
from ..maps import published, store
from .arguments import RADIO, complement, percentage
from .ledger import Ledger
from .passes import locate, time_shares
from .report import Entry, LinkReport

CLIMATE = {
    "h_s": ("station_height", "P.1511"), "h_R": ("rain_height", "P.839"), "R_001": ("rain_rate", "P.837"),
    "N_wet": ("wet_refractivity", "P.453"),
}  # fmt: skip
PARTS = {
    "A_G": ("gas", "gas_attenuation"), "A_C": ("cloud", "cloud_attenuation"), "A_p": ("rain", "rain_attenuation"),
    "A_s": ("scintillation", "scintillation_fade"),
}  # fmt: skip
_LEAST_FOR_14 = "R11010000020001TXTM R11010000020002TXTM P_mean T_mean RHO_mean V_5 L_5"


def newest_edition(notes: list[str]) -> int:
    index = store.read_index()
    if all(published.name_of(stem) in index for stem in _LEAST_FOR_14.split()):
        return 14
    notes.append("This is by P.618-13. Edition 14 needs ITU's own download: see `itu-ref maps`.")
    return 13


def _parts(ledger: Ledger, p: Given, name: str = "") -> dict[str, Array]:
    found = ledger.run(p618.total_attenuation, name, "total attenuation", [*CLIMATE, *PARTS], p=p)
    is_dropped = (np.asarray(p) > 5) & (ledger.report.edition == 14)  # (66) has no rain
    found["A_p"] = np.where(is_dropped, 0 * found["result"], found.get("A_p", 0.0))
    return found


def _sources(edition: int) -> dict[str, str]:
    pairs = p618.RECOMMENDATION.document.pairs.get(edition, {})
    held = f"; held below {5 if edition == 14 else 1} %"
    return {
        "gas": f"P.676-{pairs.get('P.676')} Annex 2{held}", "cloud": f"P.840-{pairs.get('P.840')} §3{held}",
        "rain": p618.rain_attenuation.citation(edition), "scintillation": p618.scintillation_fade.citation(edition),
    }  # fmt: skip


def _attenuation(ledger: Ledger, p: Given) -> dict[str, Array]:
    found, sources = _parts(ledger, p, "total"), _sources(ledger.report.edition)
    total = ledger.report.entries.pop("total")
    for symbol, (name, text) in ((s, place) for s, place in CLIMATE.items() if s in found):
        source = (
            "given"
            if name in ledger.given
            else "the weather given"
            if "humidity" in ledger.given and symbol == "N_wet"
            else f"the map of {text}"
        )
        ledger.enter(name, found[symbol], RADIO[name].unit_text, name.replace("_", " "), source)
    for symbol, (name, argument) in PARTS.items():
        values = np.where(ledger.hidden, np.nan, found[symbol])
        ledger.enter(name, values, "dB", name, "given" if argument in ledger.given else sources[name])
    ledger.report.entries["total"] = total
    return found


def _depolarisation(ledger: Ledger, p: Given, rain: Array) -> None:
    frequency = ledger.known["frequency"]
    if np.any(np.less(frequency, 6)) and "rain_attenuation" not in ledger.given:  # §4.1 then starts from 6 GHz
        rain = ledger.run(p618.rain_attenuation, frequency=np.maximum(frequency, 6), p=p)["result"]
    fade = np.where(rain > 0, rain, np.nan)  # without rain there is nothing to predict
    ledger.run(p618.cross_polarization_discrimination, "xpd", "cross-polar discrimination", attenuation=fade, p=p)


def _noise(ledger: Ledger, parts: Mapping[str, Array]) -> None:
    absorbed = parts["A_G"] + parts["A_C"] + parts["A_p"]
    sky = ledger.run(p618.sky_noise_temperature, "sky_noise", "sky noise", attenuation=absorbed)["result"]
    if "system_temperature" in ledger.given:
        clear = ledger.run(p618.sky_noise_temperature, attenuation=parts["A_G"])["result"]
        ledger.run(
            p618.figure_of_merit_loss, "gt_loss", "loss of G/T", sky_temperature=sky, clear_sky_temperature=clear
        )


def _long_term(ledger: Ledger, p: Given) -> None:
    """P.618 §8 for the total attenuation, over the time for which the satellite is in use."""
    from scipy.optimize import brentq

    lowest = float(ledger.take("min_elevation", 5))
    elevations, shares = time_shares(ledger.known["time"], ledger.known["elevation"], lowest)
    aside = Ledger(LinkReport("radio", ledger.report.edition), ledger.given, RADIO)  # its ranges are not the pass's

    def outage(margin: float) -> float:
        each = aside.run(p618.total_exceedance_probability, elevation=elevations, attenuation=margin)["result"]
        return float(p618.weighted_exceedance.raw(elevations=elevations, time_percentages=shares, exceedances=each))

    if p is None:
        margin = float(ledger.given["margin"])
    else:
        totals = aside.run(p618.total_attenuation, elevation=elevations, p=p)["result"]
        ends = totals.min() * (1 - 1e-9), totals.max() * (1 + 1e-9)
        is_bracketed = outage(ends[0]) > p > outage(ends[1])
        margin = brentq(lambda margin: outage(margin) - p, *ends, xtol=1e-12) if is_bracketed else float(totals.max())
    source = f"P.618-{ledger.report.edition} §8, above {lowest:g} deg"
    aside = Ledger(LinkReport("radio", ledger.report.edition), ledger.given, RADIO)
    ledger.report.long_term = {
        "availability": Entry(complement(outage(margin)), "%", "availability of the time in view", source),
        "margin": Entry(np.asarray(margin), "dB", "margin", source),
    }
    ledger.report.warnings += [f"Long term, {text}" for text in aside.report.warnings if "bound" in text]


def _curve(ledger: Ledger) -> None:
    """The parts against the availability, as far as the maps that are here allow."""
    aside = Ledger(LinkReport("radio", ledger.report.edition), ledger.known, RADIO)
    p = np.geomspace(0.001, 5, 61)
    try:
        found = _parts(aside, p)
    except MissingDataError:
        return
    parts = {name: np.broadcast_to(found[symbol], p.shape) for symbol, (name, _) in PARTS.items()}
    ledger.report.curve = {"p": p, **parts, "total": found["result"]}


def radio(given: Mapping[str, Given], edition: int | None, track: Mapping[str, Array] | None = None) -> LinkReport:
    notes: list[str] = []
    edition = newest_edition(notes) if edition is None else p618.total_attenuation.checked_edition(edition)
    ledger = Ledger(LinkReport("radio", edition, notes=notes), given, RADIO)
    if lacking := [name for name in ("frequency", "latitude", "longitude", "diameter") if name not in given]:
        raise InputError(f"A radio link needs {', '.join(RADIO[name].heading for name in lacking)}.")
    asked = percentage(ledger)
    if asked is None and "margin" not in given:
        raise InputError("Give availability, such as 99.9%, to get the margin; or margin, such as 6dB, to get that.")
    locate(ledger, track)
    p, source = asked, "given"
    if asked is None:
        if fixed := [name for name in ("rain_attenuation", "scintillation_fade") if name in given]:
            raise InputError(f"{fixed[0]} is for one percentage of time, and so does not go with margin.")
        p = ledger.run(p618.total_exceedance_probability, attenuation=ledger.take("margin"))["result"]
        source = f"{p618.total_attenuation.citation(edition)}, inverted"
    ledger.enter("availability", complement(p), "%", "availability", source)
    parts = _attenuation(ledger, p)
    margin = given.get("margin", parts["result"])
    ledger.enter("margin", margin, "dB", "margin", "given" if asked is None else "the total")
    ledger.run(p618.outage_time, "outage", "outage in a year", p=p)
    worst = ledger.run(p841.worst_month_percentage, p=p)["result"]
    ledger.enter("worst_month_availability", complement(worst), "%", "availability in the worst month", "P.841-6")
    _depolarisation(ledger, p, parts["A_p"])
    _noise(ledger, parts)
    if "time" in ledger.known:
        _long_term(ledger, asked)
    elif not any(map(np.ndim, given.values())) and not ledger.hidden:
        _curve(ledger)
    return ledger.close()
