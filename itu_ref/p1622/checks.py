"""What P.1622 asserts, for the audit to measure."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy.special import gamma, j1

from .. import p1621
from ..core.claims import (
    Equivalence,
    Figure,
    Fit,
    Law,
    Origin,
    Plot,
    Reference,
    Statement,
    Verdict,
    claims_of,
    scratch_section,
    value,
)
from ..core.errors import DimensionError
from ..core.notation import dimensions
from ..core.notation.symbols import Var
from ..core.records import Table
from ..core.relations import AtMost, Result, relate
from ..p1621 import profile
from . import absorption, link, mie, scattering, scintillation, wander
from .base import P1622

claim = claims_of(P1622)
LINK = {"wavelength": 1.55, "elevation": 60}
GEOMETRY = (profile.wavenumber, profile.zenith)
ON_THE_GROUND = {"antenna_height": 0}
MAST = LINK | {"antenna_height": 1000}
variance, annex_2 = scintillation.log_irradiance_variance, scattering.scattering_attenuation


def _label_fits() -> Verdict:
    depth = mie.eq2.output
    labelled = Var(depth.name, replace(depth.meaning, unit_text="1/km"))
    try:
        dimensions.check(mie.eq3.output, mie.eq3.expr.xreplace({depth: labelled}))
    except DimensionError as error:
        return Verdict(False, f"with that unit, (3) fails: {error}", 1)
    return Verdict(True, "(3) takes it in that unit")


claim(Statement("eq2-unit", "Annex 1 §3.1 (2)", "Equation (2) is in 1/km", _label_fits, "dimensions"))


def _same_wander() -> Verdict:
    beam = {"diameter": 0.3, "elevation": 60}
    ratio = value(wander.beam_wander_distance, distance=1, **beam) / 1000 / value(wander.beam_wander_angle, **beam)
    return Verdict(abs(ratio - 1) < 1e-12, f"their ratio is {ratio:.6f}", ratio - 1)


# Equivalent forms and constants
claim(
    Equivalence("eq4b-constant", scintillation.eq4a, scintillation.eq4b, "1.924e8", GEOMETRY, ON_THE_GROUND),
    Equivalence("eq4b-weight", scintillation.eq4a, scintillation.eq4b, where=GEOMETRY),
    Equivalence("eq4c-constant", scintillation.in_decibels, scintillation.eq4c, "3.622e9", [scintillation.eq4b]),
    Statement("eq11b-constant", "Annex 1 §4.3 (11)", "Equation (11b) is (11a) over the distance", _same_wander,
              "equivalence"),
    Origin("eq11a-units", wander.eq11a, "2080", "the 2.08 of (11b), with L in km", "2.08*scale(m/km)",
           kind="inherited"),
    Origin("eq4a-rytov", scintillation.eq4a, "2.253", "Rytov's variance for a plane wave in Kolmogorov turbulence",
           "gamma(8/3)*sin(pi/3)*(6/5)*gamma(1/6)*cos(5*pi/12)"),
    Origin("eq7-units", scintillation.eq7, "1.1e7", "Yura and McKinley's 1.1, with λ from m to µm", "1.1*1e6**(7/6)",
           kind="unit"),
    Origin("eq10-kolmogorov", wander.eq10, "2.914", "Kolmogorov's structure function of phase",
           "2/5*sqrt(pi)*gamma(1/6)/gamma(2/3)"),
    Origin("eq3-decibels", mie.eq3, "4.3429", "from nepers of power to decibels", "10/ln(10)", kind="unit"),
    Origin("eq16-decibels", scattering.eq16, "4.3429", "from nepers of power to decibels", "10/ln(10)", kind="unit"),
    Origin("eq12-units", scattering.eq12, "1e3", "from 1/m to 1/km", "scale(m/km)", kind="unit"),
)
claim.effect("eq4b-limit", variance, MAST)
claim.effect("eq4c-limit", scintillation.uplink_scintillation_db, LINK)
claim.effect("eq11a-limit", wander.beam_wander_distance,
             {"distance": 1000, "diameter": 0.3, "elevation": 60, "antenna_height": 20})
claim.effect("eq16-sign", annex_2, LINK | {"station_height": 0})

# The fit against Annex 2
STATED = {"wavelength": (0.8, 2), "station_height": (0, 5)}


def _at_45(method: Any, **fixed: Any) -> Any:
    return lambda **path: value(method, elevation=45, **fixed, **path)


def _never_negative() -> Verdict:
    lam, height = np.meshgrid(np.linspace(0.8, 2, 61), np.linspace(0, 5, 51))
    loss = value(mie.mie_attenuation, wavelength=lam, station_height=height, elevation=90)
    at = np.unravel_index(loss.argmin(), loss.shape)
    evidence = (
        f"at the zenith it is negative over {np.mean(loss < 0):.0%} of the stated range, "
        f"down to {loss[at]:.3f} dB at {lam[at]:.2f} µm and {height[at]:.1f} km"
    )
    return Verdict(loss.min() >= 0, evidence, loss.min())


claim(
    Fit("mie-accuracy", mie.eq3, "The fit (1) to (3) against Annex 2, in dB at 45°", _at_45(mie.mie_attenuation),
        _at_45(annex_2), STATED, 0.1, "about 0.1 dB", "absolute"),
    Fit("mie-cubic-accuracy", mie.eq3, "The cubic variant against Annex 2, in dB at 45°",
        _at_45(mie.mie_attenuation, variant="cubic"), _at_45(annex_2), STATED, 0.1, "about 0.1 dB", "absolute"),
    Statement("negative-loss", "Annex 1 §3.1 (1)-(3)", "A loss is not negative", _never_negative, "sanity"),
)


# Aperture averaging against the integral of weak turbulence, whose two limits (7) joins
@cache
def _layer_factors() -> tuple[Any, Any]:
    """The part of one layer's scintillation that a disc leaves, against its radius in Fresnel lengths √(z/k).

    With u = κ²z/k, a plane wave's spectrum is u^(-11/6) (1 - cos u), and the disc filters it by Airy's pattern.
    """
    radius, u = np.geomspace(1e-3, 1e4, 281), np.geomspace(1e-12, 1e6, 6001)
    ripple = np.where(u < 20 * np.pi, 2 * np.sin(u / 2) ** 2, 1)  # far out, its mean is enough
    x = radius[:, None] * np.sqrt(u)
    passed = np.trapezoid(u ** (-5 / 6) * ripple * (2 * j1(x) / x) ** 2, np.log(u), axis=1)
    return radius, passed / (-gamma(-5 / 6) * np.cos(5 * np.pi / 12))


def averaging_integral(diameter: Any, wavelength: Any = 1.55, elevation: Any = 90) -> Any:
    """The aperture-averaging factor in the usual profile, with each layer weighed as (4b) weighs it."""
    heights = np.geomspace(1, 20000, 200)
    weights = value(p1621.structure_parameter, height=heights) * heights ** (5 / 6)
    fresnel_area = np.multiply.outer(1e-6 * wavelength / (2 * np.pi) / np.sin(np.radians(elevation)), heights)
    radius = np.asarray(diameter)[..., None] / 2 / np.sqrt(fresnel_area)
    factors = np.exp(np.interp(np.log(radius), *np.log(_layer_factors())))
    return np.trapezoid(weights * factors, heights) / np.trapezoid(weights, heights)


claim(Fit("eq7-fit", scintillation.eq7, "The factor (7) against its integral, at 1.55 µm and the zenith",
          lambda diameter: value(scintillation.aperture_averaging_factor, wavelength=1.55, elevation=90,
                                 diameter=diameter),
          averaging_integral, {"diameter": (0.01, 2)}))

relate(P1622, AtMost(
    "downlink-below-uplink", "Annex 1 §4.1.2 (8)", "An aperture's averaging never adds to scintillation",
    Result(scintillation.downlink_scintillation, "the downlink has"),
    Result(scintillation.uplink_scintillation, "the uplink has"),
    {"wavelength": (0.85, 1.55, 10), "elevation": (20, 45, 90), "diameter": (0.01, 0.1, 1)}, by_climate=False,
))


# Tables
def _table2(table: Table, column: str) -> Any:
    unit, wind = column.split("_")
    path = {"zenith_angle": 15, "antenna_height": 5.5, "rms_wind": float(wind)}
    nepers = value(scintillation.eq4a, wavenumber=2e6 * np.pi / table.raw("wavelength"), **path)
    return nepers if unit == "np2" else value(scintillation.in_decibels, var_ln=nepers)


def _filter_width(table: Table, _: str) -> Any:
    centre, half = table.raw("wavelength"), table.raw("wavelength_width") / 2
    return 300 / (centre - half) - 300 / (centre + half)


def _rayleigh(wavelength: Any) -> Any:
    """The cross-section goes as (n - 1)² over the fourth power of the wavelength; its scale is the table's own."""

    def shape(lam: Any) -> Any:
        return (value(p1621.effective_refractive_index, wavelength=lam) - 1) ** 2 / lam**4

    table = scattering.table3
    return shape(wavelength) * np.median(table.raw("cross_section") / shape(table.raw("wavelength")))


def _standard_density(table: Table, _: str) -> Any:
    """The U.S. Standard Atmosphere up to 32 km."""
    height = np.linspace(0, 30, 3001)
    geopotential = 6356.766 * height / (6356.766 + height)
    temperature = np.interp(geopotential, [0, 11, 20, 32], [288.15, 216.65, 216.65, 228.65])
    steps = np.diff(geopotential) * 34.1632 * 2 / (temperature[1:] + temperature[:-1])
    pressure = 101325 * np.exp(-np.concatenate([[0], np.cumsum(steps)]))
    return np.interp(table.raw("height"), height, pressure / (1.380649e-23 * temperature))


def _from_wavelength(table: Table, _: str) -> Any:
    return 300 / table.raw("wavelength")


claim(
    Law("table1-centre", absorption.table1, "frequency", "Frequency is 3e8 m/s over the wavelength, to 2 %",
        _from_wavelength, 0.02),
    Law("table1-width", absorption.table1, "frequency_width", "The two widths of a filter agree, to 2 %", _filter_width,
        0.02),
    Law("table2-frequency", scintillation.table2, "frequency", "Frequency is 3e8 m/s over the wavelength",
        _from_wavelength),
    Law("table2-nepers", scintillation.table2, "np2_21 np2_30", "The examples follow from (4a)", _table2),
    Law("table2-decibels", scintillation.table2, "db2_21 db2_30", "The examples follow from (4a), to 0.2 %", _table2,
        0.002),
    Law("table2-english", scintillation.table2_english, "np2_21 db2_21 db2_30",
        "The English examples follow from (4a), to 0.2 %", _table2, 0.002),
    Law("table3-outlier", scattering.table3, "cross_section", "The cross-sections follow Rayleigh's law, to 1.5 %",
        lambda table, _: _rayleigh(table.raw("wavelength")), 0.015),
    Law("table4-outlier", scattering.table4, "air_density", "The air densities are the standard atmosphere's, to 0.2 %",
        _standard_density, 0.002),
    Fit("table3-interpolation", scattering.cross_section, "Table 3, interpolated as it says, against Rayleigh's law",
        scattering.cross_section, _rayleigh, {"wavelength": (0.5, 4)}),
)


# Prose
def _rayleigh_share() -> Verdict:
    site = {"wavelength": 0.8, "station_height": 5, "elevation": 90}
    rayleigh, both = value(annex_2, **site, aerosol_coefficient=0), value(annex_2, **site)
    share = rayleigh / both
    return Verdict(share < 0.5, f"at 0.8 µm and 5 km, Rayleigh scattering is {share:.0%} of {both:.3f} dB", share)


# What a sentence or a factor does to a link is measured in the decibels of its budget. These formulas are ours.
BUDGET = scratch_section(link.s.topic, scintillation.s, mie.s)
BUDGET.symbol("u", "1", "distance across the aperture, in diameters")
BUDGET.function("r_0_of(lam, theta)", p1621.coherence_length)
BUDGET.function("downlink(lam, theta, D)", scintillation.downlink_scintillation)
BUDGET.function("fade(var_ln, p)", link.fade_depth)
# Fried's short-exposure Strehl ratio. It leaves out tilt, which §4.3 treats apart as wander.
tracked_loss = BUDGET.method("tracked_uplink_loss", "", "lam theta D", BUDGET.equation("L_S", "", """L_S =
    -10[dB]*log10(16/pi*integral(u*(acosd(u)*pi/180[deg] - u*sqrt(1 - u**2))
    *exp(-3.44*(u*D/r_0_of(lam, theta))**(5/3)*(1 - u**(1/3))), u, 0, 1))"""), public=False,
    limits=[BUDGET.limit("D <= 0.3[m]", "a wider uplink has adaptive optics, or several beams")])
downlink_fade = BUDGET.method("downlink_fade", "", "lam theta D p",
                              BUDGET.equation("F", "", "F = fade(downlink(lam, theta, D), p)"), public=False)


def _spreading_is_small() -> Verdict:
    small, large = value(tracked_loss, **LINK, diameter=[0.3, 0.5])
    evidence = (
        f"with wander removed, a diffraction-limited uplink at 1.55 µm and 60° loses {small:.2f} dB on axis from "
        f"0.3 m, and {large:.1f} dB from 0.5 m"
    )
    return Verdict(small < 1, evidence, small)


def _stays_below_4() -> Verdict:
    low, lower = value(variance, wavelength=1.55, elevation=[10, 5])
    green = value(variance, wavelength=0.532, elevation=20)
    evidence = (
        f"at 1.55 µm, (4) gives {low:.1f} Np² at 10° and {lower:.1f} Np² at 5°; at 0.532 µm, {green:.1f} Np² at 20°"
    )
    return Verdict(lower < 4, evidence, lower)


def _starts_at_the_station() -> Verdict:
    above, from_below = (value(annex_2, wavelength=1.55, elevation=90, station_height=height) for height in (1, 0))
    evidence = f"with that first term, a station at 1 km has {from_below:.2f} dB for {above:.2f} dB, at 1.55 µm and 90°"
    return Verdict(from_below == above, evidence, from_below / above - 1)


def _wander_by_the_receiver() -> Verdict:
    """The receiver's diameter has a symbol of its own, D_R, in (10)."""
    takes_it = wander.s["D_R"] in wander.eq11a.arguments
    return Verdict(takes_it, "an uplink's wander depends on the transmitting aperture, as the index T says", 1)


claim(
    Statement("uplink-spreading", "Annex 1 §4.4", "Turbulence spreads a beam too little to matter, in either direction",
              _spreading_is_small),
    Statement("eq4-saturation", "Annex 1 §4.1.1", "The variance stays well below 4 Np²", _stays_below_4, "sanity"),
    Statement("eq15-first-term", "Annex 2 (15)", "The sum starts at the station", _starts_at_the_station, "sanity"),
    Statement("eq11a-diameter", "Annex 1 §4.3 (11a)", "D_T is the receiver's diameter", _wander_by_the_receiver),
    Figure("variance-frequency", "Annex 1 §4.1.1", "From 24 to 750 THz, the variance is multiplied by", "0.01", "",
           lambda: value(variance, wavelength=0.4, elevation=75) / value(variance, wavelength=12.5, elevation=75),
           hedge="order"),
    Figure("fade-depth", "Annex 1 §4.1.1", "With a variance of 0.15, the fade for 1 % of the time is about", "4", "dB",
           lambda: 2.326348 * np.sqrt(value(scintillation.in_decibels, var_ln=0.15)), hedge="about"),
    Figure("fade-rate", "Annex 1 §4.1.1", "150 fades a second, of 1e-5 s each, take about", "1", "%",
           lambda: 100 * 150 * 1e-5, hedge="about"),
    Figure("arrival-angle", "Annex 1 §4.2", "The r.m.s. angle of arrival is several µrad, or of the order of", "5",
           "µrad", lambda: 1e6 * np.sqrt(value(wander.angle_of_arrival_variance, diameter=0.3, elevation=60)),
           hedge="order"),
    Statement("rayleigh-share", "Annex 1 §3.1", "Below 375 THz, Mie scattering dominates", _rayleigh_share),
    Reference("cites-11", "Annex 1 §4.2", 0, "11a", wander.s["D_R"], defines=False),
)

# Effects on realistic links
claim.effect("eq4b-constant", variance)
claim.effect("eq4c-constant", scintillation.uplink_scintillation_db)
claim.effect("eq4b-weight", variance, other=scintillation.log_irradiance_variance_traditional)
claim.effect("mie-accuracy", mie.mie_attenuation, other=annex_2)
claim.effect("eq4-saturation", variance, instead=lambda found, path: np.minimum(found, 1),
             versus="if it is held at 1 Np²")
claim.effect("uplink-spreading", tracked_loss, instead=lambda loss, path: 0 * loss,
             versus="if it is neglected",
             premise="each uplink is one uncorrected, diffraction-limited beam from its whole aperture of up to 0.3 m")


def _with_the_integral(fade: Any, path: Any) -> Any:
    beam = {"wavelength": path["wavelength"], "elevation": path["elevation"]}
    averaged = value(variance, **beam) * averaging_integral(path["diameter"], **beam)
    return value(link.fade_depth, variance=averaged, p=path["p"])


claim.effect("eq7-fit", downlink_fade, {"p": 1}, instead=_with_the_integral, versus="by the integral")


def _with_rayleigh_law(loss: Any, path: Any) -> Any:
    return value(annex_2, **path, rayleigh_cross_section=_rayleigh(path["wavelength"]))


def _with_both_logarithms(loss: Any, path: Any) -> Any:
    wavelengths, cross_sections = (np.log(scattering.table3.raw(name)) for name in ("wavelength", "cross_section"))
    cross_section = np.exp(np.interp(np.log(path["wavelength"]), wavelengths, cross_sections))
    return value(annex_2, **path, rayleigh_cross_section=cross_section)


claim.effect("table3-outlier", annex_2, instead=_with_rayleigh_law, versus="by Rayleigh's law")
claim.effect("table3-interpolation", annex_2, instead=_with_both_logarithms, versus="in the logarithms of both")

claim(Plot("negative-loss", "P.1622 (1) to (3) at the zenith", mie.mie_attenuation, "wavelength", (0.8, 2),
           {f"{height} km": {"station_height": height, "elevation": 90} for height in (0, 1, 3, 5)}))
