"""What P.618 asserts, for the audit to measure.

Places and sentences use the equation numbers of edition 14, unless they name another. Keys keep those of edition 11.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq

from .. import p834
from ..core.claims import Figure, Fit, Law, Order, Origin, Plot, Reference, Statement, Verdict, claims_of, value
from ..core.records import Table
from ..core.records.revision import PUBLISHED
from ..core.relations import Agree, AtLeast, AtMost, Links, Result, Value, relate
from ..core.runtime import sampling
from ..core.runtime.procedure import Procedure
from ..p834 import refraction
from . import (
    depolarization,
    diversity,
    exceedance,
    gain,
    ionosphere,
    low_angle,
    probability,
    rain,
    scaling,
    scintillation,
    spreading,
    total,
)
from .base import P618

claim = claims_of(P618)
TROPICS = {"frequency": 30, "elevation": 15, "latitude": 3, "station_height": 0, "rain_height": 5, "rain_rate": 100}
ANTENNA = {"frequency": 20, "p": 0.1, "diameter": 1.2, "wet_refractivity": 60}
LOW = ANTENNA | {"latitude": 45, "station_height": 0.1, "gradient_percent": 10}
OLD = {"edition": 11}

# A case for each printed form that differs from the intended one
claim.effect("step7-root", rain.rain_attenuation, TROPICS | OLD | {"p": 0.01})
claim.effect("eq36-root eq38-damage", scintillation.scintillation_fade, ANTENNA | OLD | {"elevation": 30})
claim.effect("eq49-exponent eq53a-factor", low_angle.shallow_fade, LOW | OLD | {"elevation": 3})
claim.effect("eq44-sign", low_angle.deep_fade, LOW | OLD | {"elevation": 1, "latitude": -55})
claim.effect("eq12-path", probability.rain_attenuation_probability,
             {"elevation": 5, "station_height": 0, "rain_height": 4, "rain_probability": 5})

# Constants
UNITY = "1/sin(11*pi/12)"
claim(
    Origin("eq38-unity", scintillation.eq38, "3.86", "what makes g(0) equal 1", UNITY),
    Origin("eq38-tail", scintillation.eq38, "7.08", "what makes g vanish at infinity", f"11/6*({UNITY})"),
    *(
        Origin(f"eq{equation.at(11).number}-curvature", equation, "2.35e-4",
               "twice the layer's height over the Earth's effective radius", "2*h_L/(8500*1000)", kind="inherited")
        for equation in (scintillation.eq36, low_angle.eq53b)
    ),
    *(
        Origin(f"eq53a-{digits}", low_angle.eq53a, digits, "a constant of (45), made whole", formula, kind="inherited")
        for digits, formula in (("1770", "5*50*7.08"), ("2123", "11*50*3.86"), ("354", "50*7.08"), ("193", "50*3.86"))
    ),
    Origin("eq49-year", low_angle.eq49, "5.95", "the slope of (54)", "59.5/10", kind="inherited"),
    Origin("eq49-month", low_angle.eq49, "5.5", "the slope of (56)", "55/10", kind="inherited"),
    Origin("eq49-frequency", low_angle.eq49, "0.9", "the frequency term of (54)", "9/10", kind="inherited"),
    Origin("eq45-continuity", low_angle.eq45, "7", "(52) at 60°", "-53 + 60", kind="inherited"),
    Origin("eq63-canting", depolarization.eq63, "0.0053", "averaging over a normal spread of canting angles",
           "40/ln(10)*(pi/180)**2"),
    Origin("effective-radius", rain.effective_radius, "8500", "4/3 of the Earth's radius, to the nearest 100 km",
           "100*floor(4/3*6371/100 + 0.5)", kind="physical"),
)


# Fits
def _spread_by(edition: int) -> Callable[..., Any]:
    """The factor by which beam spreading lowers the power, at sea level."""
    site = {"station_height": 0, "latitude": 45, "edition": edition}
    return lambda elevation: 10 ** (value(spreading.beam_spreading_loss, elevation=elevation, **site) / 10)


claim(Fit("eq32-fit", spreading.eq32, "The loss (32) against the spreading of rays in P.834-9, as ratios of power",
          _spread_by(11), _spread_by(14), {"elevation": (0, 5)}))


# Physical limits
def _radicand_zero() -> float:
    x = np.linspace(6, 8, 200001)
    return float(x[np.argmax(np.isnan(value(scintillation.eq38, x=x)))])


def _cutoff_is_physical() -> Verdict:
    full = value(scintillation.eq38.under(PUBLISHED), x=7, reading="derived")  # a draft has no such reading
    printed = value(scintillation.eq38, x=7)
    evidence = f"with 3.86 and 7.08 unrounded, g(7) is {full:.3f}; as printed, {printed:.3f}"
    return Verdict(abs(full - printed) < 0.01, evidence, full)


def _falls_with_p() -> Verdict:
    p = np.geomspace(0.001, 5, 400)
    loss = value(rain.rain_attenuation, **TROPICS | {"frequency": 12}, p=p)
    evidence = (
        f"at 12 GHz and 15° near the equator it is {loss[0]:.1f} dB for 0.001 %, but {loss.max():.1f} dB for "
        f"{p[loss.argmax()]:.2g} %"
    )
    return Verdict(loss.argmax() == 0, evidence, loss.max() / loss[0] - 1)


GAIN = {"separation": 19, "attenuation": 30, "frequency": 10, "elevation": 90, "baseline_angle": 90}


def _gain_below_fade() -> Verdict:
    ratio = value(gain.diversity_gain, **GAIN) / GAIN["attenuation"]
    return Verdict(ratio <= 1, f"at 10 GHz and 90°, two sites 19 km apart gain {ratio:.1%} of a 30 dB fade", ratio - 1)


def _xi_below_one() -> Verdict:
    ratios = np.linspace(1.01, 55, 5400)
    beyond = ratios[value(scaling.eq12, from_frequency=1, to_frequency=ratios) > 1]
    first = beyond[0] if len(beyond) else 0
    return Verdict(not first, f"it passes 1 at a ratio of {first:.1f}, and no lowest frequency is stated", first)


def _kink(elevation: float) -> float:
    """The relative change of slope across an elevation."""
    below, at, above = value(low_angle.low_angle_fade, **LOW, elevation=elevation + np.array([-1e-6, 0, 1e-6]))
    return float((at - below) / (above - at) - 1)


def _tangent_at_5() -> Verdict:
    return Verdict(abs(_kink(5)) < 1e-3, f"the slope just below 5° differs by {_kink(5):.1%} from that above", _kink(5))


def _tangent_at_25() -> Verdict:
    elevation = brentq(lambda x: value(low_angle.low_angle_fade, **LOW, elevation=x) - 25, 0.5, 4, xtol=1e-12)
    kink = _kink(elevation)
    return Verdict(abs(kink) < 1e-3, "the slopes on the two sides agree to 0.1 %", kink)


POLE = {"frequency": 20, "elevation": 4.5, "p": 1e-5, "latitude": 85, "station_height": 0, "gradient_percent": 10}


def _month_within_year() -> Verdict:
    month, year = (value(low_angle.deep_fade, **POLE, period=period) for period in ("worst_month", "year"))
    ratio = 10 ** ((month - year) / 10)
    evidence = (
        f"at 85° of latitude and 4.5° of elevation, the worst month's percentage is {ratio:.1f} times the year's, "
        "where 12 is the most that can be"
    )
    return Verdict(ratio <= 12, evidence, ratio)


def _one_row() -> Verdict:
    high, coastal = (value(low_angle.table3, station_height=h, water_fraction=r) for h, r in ((1, 0), (0, 0.5)))
    evidence = f"a station above 700 m whose path is half over water has both {high:g} and {coastal:g} dB"
    return Verdict(high == coastal, evidence, coastal - high)


def _voltage_is_positive() -> Verdict:
    link = {"attenuation": 3, "frequency": 12, "elevation": 30, "p": 0.1}
    negative = 1 - value(depolarization.cross_polarization_probability, threshold=400, **link)
    return Verdict(negative < 0.01, f"at 12 GHz, 30° and 3 dB it is negative with probability {negative:.2f}", negative)


claim(
    Figure("eq38-zero", "§2.4.1 step 6", "The radicand of (45) turns negative at x =", "7.0", "", _radicand_zero),
    Statement("eq38-cutoff", "§2.4.1 (45)", "The averaging factor vanishes at x = 7", _cutoff_is_physical, "sanity"),
    Statement("eq8-not-monotonic", "§2.2.1.1 (8)", "Attenuation falls as the percentage rises", _falls_with_p,
              "sanity"),
    Statement("gain-exceeds-fade", "§2.2.4.2 (41)", "The gain is no more than the fade", _gain_below_fade, "sanity"),
    Statement("eq12-above-one", "§2.2.1.3.1 (19)", "ξ stays below 1 up to 55 GHz", _xi_below_one, "sanity"),
    Statement("worst-month-ratio", "§2.4.2 (54)-(56)", "The worst month's percentage is at most 12 times the year's",
              _month_within_year, "sanity"),
    Statement("voltage-ratio", "§4.2", "A ratio of voltages is positive", _voltage_is_positive, "sanity"),
    Order("handover-elevation", "§2.4.3", low_angle.shallow_fade, "theta_1", "theta_2"),
    Order("handover-depth", "§2.4.3", low_angle.shallow_fade, "A_2", "A_1"),
    Statement("table3-overlap", "§2.4.2 Table 3", "Each path has one row", _one_row, "sanity"),
    Statement("tangent-at-5", "§2.4", "The shallow fade is tangent to §2.4.1 at 5°", _tangent_at_5),
    Statement("tangent-at-25", "§2.4", "The shallow fade is tangent to the deep one at 25 dB", _tangent_at_25),
)


# Tables
def _power_law(exponent: int) -> Callable[[Table, str], Any]:
    """A column from its first row, as a power of the frequency."""
    return lambda table, name: table.raw(name)[0] * (table.raw("frequency")[0] / table.raw("frequency")) ** exponent


def _table2(table: Table, column: str) -> Any:
    megahertz = {"fade_200MHz": 200, "fade_500MHz": 500, "fade_1GHz": 1000}[column]
    return table.raw("fade_100MHz") * (100 / megahertz) ** 2


SQUARE = "It falls as 1/f²"
claim(
    Law("table1-square", ionosphere.table1, "faraday_rotation delay polar_absorption absorption", SQUARE,
        _power_law(2)),
    Law("table1-refraction", ionosphere.table1, "refraction", SQUARE, _power_law(2)),
    Law("table1-arrival", ionosphere.table1, "arrival_rms", SQUARE, _power_law(2)),
    Law("table1-cube", ionosphere.table1, "dispersion", "It falls as 1/f³", _power_law(3)),
    Law("table1-dispersion", ionosphere.table1, "dispersion", "Dispersion is the slope of the delay, 2t/f",
        lambda table, _: 2e-3 * table.raw("delay") / table.raw("frequency")),
    Law("table2-square", ionosphere.table2, "fade_200MHz fade_500MHz fade_1GHz", SQUARE, _table2),
)


# Prose
def _percentages(procedure: Procedure, edition: int | None = None) -> Any:
    """The least and the greatest percentage of time that it is stated for."""
    return sampling.stated_bounds(procedure.plan(procedure.main_arguments(edition), edition))["p"]


def _total_within_rain() -> Verdict:
    _, whole = _percentages(total.total_attenuation, 13)
    _, part = _percentages(rain.rain_attenuation, 13)
    return Verdict(whole <= part, f"the total goes up to {whole:g} %, and its rain term to {part:g} %", whole / part)


def _total_within_scintillation() -> Verdict:
    whole, _ = _percentages(total.total_attenuation)
    part, _ = _percentages(scintillation.scintillation_fade)
    evidence = f"the total goes down to {whole:g} %, and its scintillation term to {part:g} %"
    return Verdict(whole >= part, evidence, whole / part)


def _shallow_from_zero() -> Verdict:
    least, _ = _percentages(scintillation.scintillation_fade)
    start = value(low_angle.eq49, K_w=1e9, nu=0, frequency=20, p=1e-9) / 1000
    evidence = (
        f"its A_2 holds only from {least:g} %, and θ_1 grows without bound as p falls: for K_w = 1e9 at 20 GHz it is "
        f"{np.degrees(start):.0f}° at 1e-9 %"
    )
    return Verdict(not least, evidence, least)


def _either_method() -> Verdict:
    fitted = value(p834.apparent_elevation, station_height=0, elevation=5)
    solved = value(p834.apparent_elevation_solved, station_height=0, elevation=5)
    gap = np.radians(fitted - solved) * 1000
    return Verdict(abs(gap) < 1e-6, f"the two give values of θ_2 that are {abs(gap):.3f} mrad apart", gap)


def _canting_points() -> Verdict:
    sigma = value(depolarization.canting, p=[1, 0.1, 0.01, 0.001])
    return Verdict(np.allclose(sigma, [0, 5, 10, 15]), f"our line gives {', '.join(f'{abs(x):g}' for x in sigma)}°")


def _loss_vanishes() -> float:
    elevations = np.linspace(0, 10, 1001)
    site = {"station_height": 0, "latitude": 70, "period": "worst_month", "edition": 11}
    return float(elevations[np.argmax(value(spreading.beam_spreading_loss, elevation=elevations, **site) == 0)])


def _zenith_excess(water_vapour: float) -> float:
    air = {"elevation": 90, "pressure": 1013.25, "temperature": 288.15}
    return value(p834.excess_path_length_vapour, **air, water_vapour=water_vapour)


claim(
    Figure("spreading-ends", "P.618-11 §2.3.2", "At high latitudes, beam spreading can be ignored above about", "6",
           "deg", _loss_vanishes, hedge="about"),
    Figure("deep-slope", "§2.4", "Deep fades grow, for each decade of time, by", "10", "dB",
           lambda: -np.diff(value(low_angle.deep_fade, **POLE | {"p": [0.01, 0.1]}))[0]),
    Figure("median-fade", "§2.4.1 (48)", "Half the time there is no fade: a(50) is", "0.00", "",
           lambda: value(scintillation.eq40, p=50)),
    Statement("step5-method", "§2.4.3 step 5", "P.834 (12) gives the same θ_2 as (13) and (14)", _either_method),
    Statement("total-beyond-rain", "P.618-13 §2.5", "The total stays within the range of its rain term",
              _total_within_rain),
    Statement("total-beyond-scintillation", "§2.5", "The total stays within the range of its scintillation term",
              _total_within_scintillation),
    Statement("shallow-range", "§2.4.3", "The shallow fade holds down to 0 %", _shallow_from_zero),
    Figure("tilt-greatest", "§4.1 step 3", "At 0° and 90°, the improvement by polarisation is", "15", "dB",
           lambda: value(depolarization.eq61, tilt=0)),
    Figure("tilt-circular", "§4.1 step 3", "At 45°, it is", "0.000", "dB", lambda: value(depolarization.eq61, tilt=45)),
    Statement("canting-points", "§4.1 step 5", "σ is 0°, 5°, 10° and 15° at 1, 0.1, 0.01 and 0.001 %", _canting_points),
    Figure("faraday", "§4", "Faraday rotation at 10 GHz reaches", "1", "deg",
           lambda: ionosphere.table1.raw("faraday_rotation")[-1]),
    Figure("dry-range", "§5", "Dry air adds to the range at the zenith", "2.3", "m", lambda: _zenith_excess(0)),
    Figure("wet-range", "§5", "7.5 g/m³ of vapour with a scale height of 2 km adds", "0.1", "m",
           lambda: _zenith_excess(7.5 * 2) - _zenith_excess(0)),
    Figure("tropical-refraction", "§7", "At 1°, tropical air refracts by about", "0.65", "deg",
           lambda: refraction.table1.raw("tropical_maritime")[0], hedge="about"),
    Figure("polar-refraction", "§7", "At 1°, polar air refracts by about", "0.44", "deg",
           lambda: refraction.table1.raw("polar_continental")[0], hedge="about"),
    Reference("cites-24", "§2.3.2", 11, "24", spreading.s["A_low"]),
    Reference("cites-25", "§2.3.2", 11, "25", spreading.s["A_high"]),
    Reference("cites-48", "§2.4.3 step 1", 14, "56", low_angle.s["nu"]),
    Reference("table3-title", "§2.4.2 Table 3", 13, "50", low_angle.s["C_0"], defines=False),
    Reference("names-xi", "§2.4.3 step 4", 11, "53c", scaling.s["xi"]),
    Reference("names-a1", "§2.2.1.2.1", 11, "16", scaling.s["a_1"]),
    Reference("cites-42", "§2.4.3 step 1", 11, "42", low_angle.s["K_w"]),
    Reference("cites-41", "§2.4.3 step 3 and §2.5", 11, "41", scintillation.s["A_s"]),
    Reference("cites-8", "§2.5", 11, "8", rain.s["A_p"]),
    Reference("cites-64", "§4.2", 11, "64", depolarization.s["XPD_rain"]),
)


# Between methods
PATHS = {"frequency": (12, 20, 30, 40), "elevation": (10, 20, 30, 45, 60)}
PERCENTAGES = {"p": (0.01, 0.1, 1)}
MARGINS = {"attenuation": (0.5, 1, 3, 10)}
LOW_PATHS = {"frequency": (4, 20, 40), "elevation": (0.5, 1, 2, 3, 4), "gradient_percent": (1, 10, 30)}
CLEAR_AIR = {"diameter": (1.2,), "gas_attenuation": (0.3, 1.2), "cloud_attenuation": (0.1, 0.5)}
SITE_ARGUMENTS = ("elevation", "latitude", "station_height", "rain_height", "rain_rate", "rain_probability")

rain_fade = Result(rain.rain_attenuation, "the year has")
above_margin = Result(exceedance.rain_exceedance_probability, "(8) has that margin exceeded on one path for")
any_rain_fade = Result(probability.rain_attenuation_probability, "(14) gives any rain attenuation for only")
scintillation_fade = Result(scintillation.scintillation_fade)


def _twin_sites(links: Links) -> dict[str, Any]:
    """Two sites with the same climate, path and margin."""
    site = {name: links[name] for name in SITE_ARGUMENTS} | {"threshold": links["attenuation"]}
    return {f"{name}_{number}": column for name, column in site.items() for number in (1, 2)}


def _predicted_at_20_ghz(links: Links) -> dict[str, Any]:
    known = {"frequency": np.full_like(links["frequency"], 20)}
    return {"attenuation": rain_fade({**links, **known}), "from_frequency": 20, "to_frequency": links["frequency"]}


def _in_worst_month(links: Links) -> dict[str, Any]:
    return {"period": "worst_month"}


def _predicted_parts(links: Links) -> dict[str, Any]:
    return {"rain_attenuation": rain_fade(links), "scintillation_fade": scintillation_fade(links)}


def _without_scintillation(links: Links) -> Any:
    return links["gas_attenuation"] + links["cloud_attenuation"] + rain_fade(links)


whole = Result(total.total_attenuation, "the total is", _predicted_parts)
relate(
    P618,
    AtMost("rain-beyond-its-probability", "§2.2.1.1 (8) and §2.2.1.2 (14)",
           "Rain attenuation exceeds a margin for no longer than there is any", above_margin, any_rain_fade,
           PATHS | MARGINS),
    AtLeast("path-wetter-than-point", "§2.2.1.2 (14)", "A path has rain at least as often as its station",
            any_rain_fade, Value(lambda links: links["rain_probability"], "it rains at the station for"),
            {"elevation": (5, 10, 30, 60, 90)}),
    AtMost("outage-above-one-site", "§2.2.4.1 (27)", "Two sites are both down for no longer than one of them",
           Result(diversity.diversity_outage_probability, "(27) has both of two like sites down for", _twin_sites),
           above_margin, {"frequency": (12, 20, 40), "elevation": (10, 30, 60), "separation": (2, 10, 20)} | MARGINS),
    AtLeast("rain-month-above-year", "§2.2.2", "Rain attenuation is no less in the worst month than in the year",
            Result(exceedance.worst_month_rain_attenuation, "the worst month has"), rain_fade, PATHS | PERCENTAGES),
    AtLeast("multipath-month-above-year", "§2.4.2 and §2.4.3",
            "The fade below 5° is no less in the worst month than in the year",
            Result(low_angle.low_angle_fade, "the worst month has", _in_worst_month),
            Result(low_angle.low_angle_fade, "the year has"), LOW_PATHS | PERCENTAGES | {"diameter": (1.2, 9)}),
    # §2.2.3 puts the scatter of either method above 25 % r.m.s.
    Agree("scaled-as-predicted", "§2.2.1.3.2 (24)", "Rain attenuation scaled from 20 GHz is that predicted directly",
          Result(scaling.scaled_rain_attenuation, "scaling gives", _predicted_at_20_ghz), rain_fade,
          PATHS | PERCENTAGES | {"frequency": (12, 30, 40, 50)}, scatter=0.25),
    AtLeast("total-above-parts", "§2.5 (65)", "The total is no less than gas, cloud and rain together", whole,
            Value(_without_scintillation, "those three make"), PATHS | PERCENTAGES | CLEAR_AIR),
    AtMost("total-below-sum", "§2.5 (65)", "The total is no more than the sum of its four parts", whole,
           Value(lambda links: _without_scintillation(links) + scintillation_fade(links), "its parts make"),
           PATHS | PERCENTAGES | CLEAR_AIR),
)

# Effects on realistic links
SITE = "latitude station_height rain_height rain_rate"
claim.effect("eq38-cutoff", scintillation.scintillation_fade)
claim.effect("eq8-not-monotonic", rain.rain_attenuation, {"p": 0.001}, versus="if it is kept above that for 0.003 %",
             instead=lambda loss, path: np.maximum(loss, value(rain.rain_attenuation, **path | {"p": 0.003})))
claim.effect("gain-exceeds-fade", gain.diversity_gain, versus="if it is held at the fade",
             instead=lambda found, path: np.minimum(found, path["attenuation"]))
claim.effect("seam-A_T-p-5", total.total_attenuation, {"p": 5}, changed={"p": 5.000001}, versus="across 5 %",
             takes=f"frequency elevation {SITE} diameter wet_refractivity gas_attenuation cloud_attenuation")
claim.effect("seam-fitted-p-P_rain", scaling.conditional_rain_attenuation, {"rain_probability": 2.99},
             changed={"rain_probability": 3.01}, versus="as the probability of rain goes from 2.99 to 3.01 %")
claim.effect("handover-elevation", low_angle.low_angle_fade, {"elevation": 5}, changed={"elevation": 5 - 1e-10},
             versus="across 5°")

claim(Plot("three-parts", "The three parts of the scintillation fade", low_angle.low_angle_fade, "elevation", (0.2, 10),
           {f"{p} %": LOW | {"p": p} for p in (0.01, 0.1, 1)}))
