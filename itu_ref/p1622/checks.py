"""What P.1622 asserts, for the audit to measure."""

from dataclasses import replace
from typing import Any

import numpy as np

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
from . import absorption, link, mie, scattering, scintillation, wander
from .base import P1622
from .derivations import GEOMETRY, ON_THE_GROUND

claim = claims_of(P1622)
LINK = {"wavelength": 1.55, "elevation": 60}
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
    Equivalence("eq4b-weight", scintillation.eq4a, scintillation.eq4b, "1.924e8", GEOMETRY),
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
        scattering.cross_section, _rayleigh, {"wavelength": (0.5, 4)}, 0.05, "none; we take 5 %"),
)


# Prose
def _rayleigh_share() -> Verdict:
    site = {"wavelength": 0.8, "station_height": 5, "elevation": 90}
    rayleigh, both = value(annex_2, **site, aerosol_coefficient=0), value(annex_2, **site)
    share = rayleigh / both
    return Verdict(share < 0.5, f"at 0.8 µm and 5 km, Rayleigh scattering is {share:.0%} of {both:.3f} dB", share)


def _spreading(path: Any) -> Any:
    r_0 = value(p1621.coherence_length, wavelength=path["wavelength"], elevation=path["elevation"])
    return value(link.uplink_spreading_loss, diameter=path["diameter"], coherence_length=r_0)


def _spreading_is_small() -> Verdict:
    small, large = (_spreading(LINK | {"diameter": diameter}) for diameter in (0.3, 0.5))
    evidence = f"at 1.55 µm and 60°, an uplink loses {small:.1f} dB on axis from 0.3 m, and {large:.1f} dB from 0.5 m"
    return Verdict(small < 1, evidence, small)


def _stays_weak() -> Verdict:
    low, lower = (value(variance, wavelength=1.55, elevation=elevation) for elevation in (10, 5))
    return Verdict(lower < 1, f"at 1.55 µm it gives {low:.1f} Np² at 10° and {lower:.1f} Np² at 5°", lower)


def _starts_at_the_station() -> Verdict:
    above, from_below = (value(annex_2, wavelength=1.55, elevation=90, station_height=height) for height in (1, 0))
    evidence = f"with that first term, a station at 1 km has {from_below:.2f} dB for {above:.2f} dB, at 1.55 µm and 90°"
    return Verdict(from_below == above, evidence, from_below / above - 1)


def _wander_by_the_receiver() -> Verdict:
    meaning = wander.s["D_T"].meaning.description
    return Verdict("receiv" in meaning, f"an uplink's wander depends on the {meaning}, as the index T says", 1)


claim(
    Statement("uplink-spreading", "Annex 1 §4.4", "Turbulence spreads a beam too little to matter, in either direction",
              _spreading_is_small),
    Statement("eq4-saturation", "Annex 1 §4.1 (4)", "The variance stays within the weak turbulence of its theory",
              _stays_weak, "sanity"),
    Statement("eq15-first-term", "Annex 2 (15)", "The sum starts at the station", _starts_at_the_station, "sanity"),
    Statement("eq11a-diameter", "Annex 1 §4.3 (11a)", "D_T is the receiver's diameter", _wander_by_the_receiver),
    Figure("variance-frequency", "Annex 1 §4.1.1", "From 24 to 750 THz, the variance is multiplied by", "0.01", "",
           lambda: value(variance, wavelength=0.4, elevation=75) / value(variance, wavelength=12.5, elevation=75), 1.0),
    Figure("fade-depth", "Annex 1 §4.1.1", "With a variance of 0.15, the fade for 1 % of the time is about", "4", "dB",
           lambda: 2.326348 * np.sqrt(value(scintillation.in_decibels, var_ln=0.15))),
    Figure("fade-rate", "Annex 1 §4.1.1", "150 fades a second, of 1e-5 s each, take about", "1", "%",
           lambda: 100 * 150 * 1e-5, 0.5),
    Figure("arrival-angle", "Annex 1 §4.2", "The r.m.s. angle of arrival is several µrad, which we take as", "5",
           "µrad",
           lambda: 1e6 * np.sqrt(value(wander.angle_of_arrival_variance, diameter=0.3, elevation=60)), 0.6),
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
claim.effect("eq15-first-term", annex_2, versus="with the layer beneath the station",
             changed={"station_height": lambda path: np.maximum(path["station_height"] - 1, 0)})
# A section of no formula is judged by what it leaves out of a link's budget.
BUDGET = scratch_section(link.s.topic, scintillation.s, mie.s)
BUDGET.function("r_0_of(lam, theta)", p1621.coherence_length)
BUDGET.function("spread(D, r_0)", link.uplink_spreading_loss)
LOSS = BUDGET.equation("L_S", "", "L_S = spread(D, r_0_of(lam, theta))")
claim.effect("uplink-spreading", BUDGET.method("uplink_spreading_loss", "", "lam theta D", LOSS, public=False,
    rises_with="diameter", falls_with="coherence_length"),
             instead=lambda loss, path: 0 * loss, versus="if it is neglected")


def _with_rayleigh_law(loss: Any, path: Any) -> Any:
    return value(annex_2, **path, rayleigh_cross_section=_rayleigh(path["wavelength"]))


claim.effect("table3-outlier table3-interpolation", annex_2, instead=_with_rayleigh_law, versus="by Rayleigh's law")

claim(Plot("negative-loss", "P.1622 (1) to (3) at the zenith", mie.mie_attenuation, "wavelength", (0.8, 2),
           {f"{height} km": {"station_height": height, "elevation": 90} for height in (0, 1, 3, 5)}))
