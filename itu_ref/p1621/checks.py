"""What P.1621 asserts, for the audit to measure."""

from functools import partial
from typing import Any

import numpy as np

from .. import p834
from ..core.claims import (
    Equivalence,
    Figure,
    Fit,
    Law,
    Origin,
    Plot,
    Statement,
    Verdict,
    claims_of,
    scratch_section,
    value,
)
from ..core.records.revision import PUBLISHED
from . import coherence, isoplanatic, noise, point_ahead, profile, refraction, temporal
from .base import P1621

claim = claims_of(P1621)
r_0, theta_0 = coherence.coherence_length, isoplanatic.isoplanatic_angle
ZENITH, LINK = {"wavelength": 0.5, "elevation": 90}, {"wavelength": 1.55, "elevation": 60}
GEOMETRY = (profile.wavenumber, profile.zenith)

# Equivalent forms and constants
STRUCTURE = "2/5*sqrt(pi)*gamma(1/6)/gamma(2/3)"
claim(
    Equivalence("eq8b-constant", coherence.eq8a, coherence.eq8b, "1.1654e-8", GEOMETRY),
    Equivalence("eq14b-constant", isoplanatic.eq14a, isoplanatic.eq14b, "3.663e-9", GEOMETRY),
    Origin("eq14a-kolmogorov", isoplanatic.eq14a, "2.914", "Kolmogorov's structure function of phase", STRUCTURE),
    Origin("eq8a-fried", coherence.eq8a, "0.423", "the same over Fried's 6.88",
           f"{STRUCTURE}/(2*(24/5*gamma(6/5))**(5/6))"),
    Origin("eq3-expansion", refraction.eq3, "0.0366", "the expansion coefficient of air", "1/273.15", kind="physical"),
    Origin("eq3-scale", refraction.eq3, "1.162", "what makes the factor 1 at 15 °C", "(1 + 0.0366*15)*760/1013.25",
           kind="inherited"),
    Origin("eq3-pressure", refraction.eq3, "760.4696", "Edlén's standard air, in mmHg", "760*(1 + 760*0.813e-6)"),
    Origin("eq3-virial", refraction.eq3, "0.7868", "Edlén's 1.049, from mmHg to hPa", "1.049*760/1013.25"),
    Origin("eq3-compressibility", refraction.eq3, "0.0113", "Edlén's 0.0157, from mmHg to hPa", "0.0157*760/1013.25",
           surmised=True),
    Origin("eq6-wind", profile.eq6, "8.148e-56", "Hufnagel's form, 0.00594 (v/27)² (h/1e5)^10", "0.00594/27**2*1e-50"),
    Origin("eq9-wind", coherence.eq9, "8.148e-17", "the wind term of (6), scaled by 1e39", "8.148e-56*1e39",
           kind="inherited"),
    Origin("eq10-scale", coherence.eq10, "4.05e-13", "the height term of (6), times its scale", "2.7e-16*1500",
           kind="inherited"),
    Origin("eq10-top", coherence.eq10, "6.5594e-19", "the same at 20 km", "2.7e-16*1500*exp(-20000/1500)",
           kind="inherited"),
    Origin("eq11-top", coherence.eq11, "1.383899e-85", "the surface term at 20 km", "100*exp(-20000/100)",
           kind="inherited"),
    Origin("eq17-scale", isoplanatic.eq17, "3.3e5", "the surface term's moment from the ground",
           "100**(8/3)*gamma(8/3)", kind="inherited", surmised=True),
    Origin("eq21-constant", temporal.eq21, "2.729e-8", "Greenwood's 0.1024", "(0.1024*(2*pi*1e6)**2)**(-3/5)"),
)
for equation, linear, constant in ((profile.eq5, "30.69", "348.91"), (profile.eq5_2, "33.11", "360.31")):
    for digits, name, formula in ((linear, "mean", "2*v(h)"), (constant, "square", "v(h)**2")):
        claim(Origin(f"eq5-{name}-edition-{equation.edition}", equation, digits, f"the {name} of (19) from 5 to 20 km",
                     f"integral({formula}, h, 5000, 20000)/15000", {"ground_wind": 0}, "inherited"))
claim(Origin("eq15-wind", isoplanatic.eq15, "8.148e-10", "the wind term of (6), scaled by 1e46", "8.148e-56*1e46",
             kind="inherited"))
EXPONENTS = {coherence.eq8b: "1.2 0.6", isoplanatic.eq14b: "1.2 1.6 0.6", temporal.eq21: "1.2 0.6"}
for equation, exponents in EXPONENTS.items():
    for digits in exponents.split():
        formula = {"0.6": "1/(5/3)", "1.2": "2/(5/3)", "1.6": "(1 + 5/3)/(5/3)"}[digits]
        claim(Origin(f"eq{equation.number}-exponent-{digits}", equation, digits, "Kolmogorov's power of 5/3", formula))

# Fits against their integrals
s = scratch_section(isoplanatic.s.topic)
HEIGHTS = {"antenna_height": (0, 5000)}


def _moment(term: str) -> Any:
    return s.equation("moment", "", f"value = integral({term}, h, h_0, 20000)")


def _flat_refraction(elevation: Any) -> Any:
    """Equation (4) at the surface index of P.834's reference atmosphere."""
    index = value(p834.refractive_index, height=0)
    return value(refraction.eq4, elevation=elevation, refractive_index=index) - elevation


def _traced_refraction(elevation: Any) -> Any:
    apparent = np.linspace(0, 90, 4001)
    bending = value(p834.refraction_correction_integral, station_height=0, apparent_elevation=apparent)
    return np.interp(elevation, apparent - bending, bending)


claim(
    Fit("eq12-fit", coherence.eq12, "The sum (12) against the integral of (6)", coherence.integrated_turbulence_approx,
        _moment("C_n2(h)"), HEIGHTS | {"rms_wind": (10, 40)}),
    Fit("eq15-fit", isoplanatic.eq15, "The wind term (15) against its integral", isoplanatic.eq15,
        _moment("8.148e-56*v_rms**2*h**10*exp(-h/1000)*h**(5/3)"), HEIGHTS),
    Fit("eq16-fit", isoplanatic.eq16, "The height term (16) against its integral", isoplanatic.eq16,
        _moment("2.7e-16*exp(-h/1500)*h**(5/3)"), HEIGHTS),
    Fit("eq17-fit", isoplanatic.eq17, "The surface term (17) against its integral", isoplanatic.eq17,
        _moment("C_0*exp(-h/100)*h**(5/3)"), HEIGHTS, error="of the peak"),
    Fit("eq18-fit", isoplanatic.eq18, "The angle (18) against (14b)",
        lambda **path: value(isoplanatic.isoplanatic_angle_approx, **LINK, **path),
        lambda **path: value(theta_0, **LINK, **path), HEIGHTS),
    Fit("eq4-low-elevation", refraction.eq4, "The refraction of (4) against a ray traced by P.834 (5), in the same air",
        _flat_refraction, _traced_refraction, {"elevation": (0, 60)}),
)


# Physical limits
def _follows_density() -> Verdict:
    temperatures = np.arange(-60, 45, 0.01)
    air = value(refraction.effective_refractive_index, wavelength=1.55)
    colder = value(refraction.effective_refractive_index, wavelength=1.55, temperature=[0, -20])
    plan = refraction.eq3.plan(["n_eff", "temperature"])
    index, _ = plan.survey(plan.arrays({"n_eff": air, "temperature": temperatures}))  # a call would refuse the pole
    poles = temperatures[1:][np.diff(np.sign(index - 1)) != 0]
    zero, cold = (colder - 1) / (air - 1)
    error = cold / (288.15 / 253.15) - 1
    where = f"; it has a pole at {poles[0]:.1f} °C" if len(poles) else ""
    evidence = (
        f"its factor is {zero:.3f} at 0 °C and {cold:.2f} at -20 °C, where the density of air gives "
        f"{288.15 / 273.15:.3f} and {288.15 / 253.15:.3f}{where}"
    )
    return Verdict(abs(error) < 0.01 and not len(poles), evidence, error)


claim(Statement("eq3-temperature", "§4.1 (3)", "The refractivity follows the density of air", _follows_density,
                "sanity"))

# Tables
claim(Law("table1-frequency", noise.table1, "frequency", "Frequency is 3e8 m/s over the wavelength",
          lambda table, _: 300 / table.raw("wavelength")))


# Prose
def _rises_with_frequency() -> Verdict:
    low, high = (value(theta_0, wavelength=lam, elevation=90) for lam in (2, 1))
    return Verdict(high > low, f"doubling the frequency multiplies it by {high / low:.3f}", high / low)


def _wind_takes_over() -> float:
    heights = np.arange(0, 20000.0, 10)
    calm, windy = (value(profile.structure_parameter, height=heights, rms_wind=wind) for wind in (0, 21))
    return float(heights[np.argmax(windy > 2 * calm)] / 1000)


def _peak_height() -> float:
    heights = np.arange(6000, 20000.0, 10)
    return float(heights[np.argmax(value(profile.structure_parameter, height=heights))] / 1000)


def _heights_reach_the_top() -> Verdict:
    last = value(profile.layer_thickness, layer=139) / 1000
    return Verdict(round(last) == 20, f"the last of them is {last:.2f} km, and only their sum is 20 km", last / 20 - 1)


def _top_is_negligible() -> Verdict:
    change = value(theta_0, **ZENITH, turbulence_height=40000) / value(theta_0, **ZENITH) - 1
    return Verdict(abs(change) < 0.1, f"going on to 40 km changes the isoplanatic angle by {change:.1%}", change)


def _either_datum() -> Verdict:
    ratio = value(r_0, **LINK, antenna_height=2000) / value(r_0, **LINK, antenna_height=5)
    evidence = f"for a 5 m mast 2000 m above the sea, misreading h_0 would multiply r_0 by {ratio:.2f}"
    return Verdict(ratio < 1.1, evidence, ratio)


def _single_aperture() -> Verdict:
    length = value(r_0, wavelength=10, elevation=45)
    return Verdict(length > 1, f"r_0 is {length:.2f} m at 10 µm and 45°")


def _darkest_sky() -> Verdict:
    natural = 3.63e-8 * 10 ** (-0.4 * 22) * (180 * 3600 / np.pi) ** 2  # 22 magnitudes a square arcsecond, in V
    ratio = natural / value(noise.sky_radiance, wavelength=0.55, sky="night")
    evidence = (
        f"the darkest sites have 22 mag/arcsec² at 0.55 µm, or {natural:.1e} W/m²/µm/sr, some "
        f"{round(ratio, -2):.0f} times as much"
    )
    return Verdict(ratio < 10, evidence, ratio)


def _seen_from_the_antenna() -> Verdict:
    right = partial(value, theta_0.under(PUBLISHED), **LINK, reading="derived")  # a draft has no such reading
    change = right(antenna_height=100) / value(theta_0, **LINK, antenna_height=100)
    change /= right() / value(theta_0, **LINK)  # without the change of constant
    return Verdict(abs(change - 1) < 1e-3, f"weighing by h - h_0 moves the angle by {change - 1:.1%} at 100 m",
                   change - 1)


def _is_coherence_time() -> Verdict:
    """Adaptive optics has 0.314 r_0/v for a wind v at all heights."""
    uniform = {"profile_height": [0, 20000], "profile_wind": [10, 10]}
    usual = 0.314 * value(r_0, **LINK, rms_wind=value(profile.rms_wind_speed)) / 10
    ratio = value(temporal.time_constant, **LINK, **uniform) / usual
    return Verdict(abs(ratio - 1) < 0.01, f"in a wind of 10 m/s, τ_0 is {ratio:.2f} times 0.314 r_0/v", ratio)


def _one_typical_wind() -> Verdict:
    first = value(profile.rms_wind_speed, ground_wind=2.8, edition=2)
    second = value(profile.rms_wind_speed, edition=2)  # with the default, which is that of §5.1.4
    evidence = f"the 2.8 m/s of §5.1.1 gives an r.m.s. wind of {first:.2f} m/s, and that of §5.1.4 {second:.2f} m/s"
    return Verdict(first == second, evidence, first / second - 1)


# The share by volume, and n - 1 at 589 nm, 0 °C and 1013.25 hPa, of the three gases. None has a permanent dipole.
NONPOLAR = {"nitrogen": (0.7808, 2.98e-4), "oxygen": (0.2095, 2.71e-4), "argon": (0.0093, 2.81e-4)}


def _scatterers_are_polar() -> Verdict:
    """Rayleigh scattering comes from the polarisability that also makes the refractive index."""
    nonpolar = sum(share * refractivity for share, refractivity in NONPOLAR.values()) * 273.15 / 288.15
    part = nonpolar / (value(refraction.eq2, wavelength=0.589) - 1)
    evidence = f"nitrogen, oxygen and argon, whose dipoles are induced, make {part:.0%} of the refractivity of (2)"
    return Verdict(part < 0.5, evidence, part)


DAY = 86164.1  # seconds in a sidereal day
claim(
    Statement("night-sky", "§3.1", "1e-9 W/m²/µm/sr is a reasonable radiance for the night", _darkest_sky),
    Statement("polar-molecules", "§3.1", "Rayleigh scattering is by polar molecules", _scatterers_are_polar),
    Figure("wind-edition-0", "§5.1.1", "A ground wind of 2.8 m/s gives an r.m.s. wind of", "21", "m/s",
           lambda: value(profile.rms_wind_speed, ground_wind=2.8, edition=0)),
    Figure("wind-edition-2", "P.1621-2 §5.1.1", "A ground wind of 2.8 m/s gives an r.m.s. wind of", "21", "m/s",
           lambda: value(profile.rms_wind_speed, ground_wind=2.8, edition=2)),
    Statement("default-wind", "P.1621-2 §5.1.1 and §5.1.4", "There is one typical ground wind", _one_typical_wind),
    Figure("name-5", "§5.1.1", 'The "5/7" profile has this r_0 at 0.5 µm and the zenith', "5", "cm",
           lambda: 100 * value(r_0, **ZENITH)),
    Figure("name-7", "§5.1.1", 'The "5/7" profile has this isoplanatic angle there', "7", "µrad",
           lambda: 1e6 * value(theta_0, **ZENITH)),
    Figure("eq7-last", "§5.1.1 (7)", "The last value of (7) is about", "1000", "m",
           lambda: value(profile.layer_thickness, layer=139), hedge="about"),
    Figure("eq7-sum", "§5.1.1 (7)", "The values of (7) add up to about", "20", "km",
           lambda: value(profile.layer_top, layer=139) / 1000, hedge="about"),
    Statement("eq7-heights", "§5.1.1 (7)", "The values of (7) are heights, up to 20 km", _heights_reach_the_top),
    Figure("upper-peak", "§5.1.1", "C_n² has a small rise at about", "10", "km", _peak_height, hedge="about"),
    Figure("wind-height", "§5.1.1", "The wind governs C_n² above about", "1", "km", _wind_takes_over, hedge="about"),
    Statement("above-20-km", "§5.1.1", "Turbulence above 20 km is negligible", _top_is_negligible),
    Statement("height-datum", "§5.1.2-5.1.3", "It does not matter from where h_0 is measured", _either_datum),
    Statement("single-aperture", "§5.1.2", "Beyond 10 µm, an aperture of 1 m is near the diffraction limit",
              _single_aperture),
    Figure("typical-r0", "§5.1.2", "Below 1 µm, r_0 is of the order of", "5", "cm",
           lambda: 100 * value(r_0, wavelength=0.8, elevation=45), hedge="order"),
    Statement("eq14-weight", "§5.1.3 (14)", "The profile is weighed by the distance from the antenna",
              _seen_from_the_antenna, "sanity"),
    Statement("isoplanatic-frequency", "§5.1.3", "The isoplanatic angle rises with frequency", _rises_with_frequency),
    Statement("eq21-meaning", "§5.1.4 (21)", "τ_0 is the coherence time of adaptive optics", _is_coherence_time,
              "sanity"),
    Figure("point-ahead-gso", "§5.1.5", "The point-ahead angle to a geostationary satellite is", "17.4", "µrad",
           lambda: 1e6 * value(point_ahead.point_ahead_angle, satellite_velocity=2 * np.pi * 42164.2e3 / DAY,
                               station_velocity=2 * np.pi * 6378.137e3 / DAY)),
    Figure("point-ahead-leo", "§5.1.5", "For a low orbit it is of the order of", "50", "µrad",
           lambda: 1e6 * value(point_ahead.point_ahead_angle, satellite_velocity=7600, station_velocity=400),
           hedge="order"),
)

# Effects on realistic links
claim.effect("eq8b-constant", r_0)
claim.effect("eq14b-constant eq14-weight", theta_0)
claim.effect("eq3-temperature", refraction.observed_elevation)
claim.effect("eq16-fit", isoplanatic.isoplanatic_angle_approx)
claim.effect("eq4-low-elevation", refraction.observed_elevation, takes="wavelength elevation",
             instead=lambda seen, at: seen - _flat_refraction(at["elevation"]) + _traced_refraction(at["elevation"]),
             versus="for a ray traced through a round atmosphere")
claim.effect("night-sky", noise.background_noise_power, {"radiance": 1e-9}, changed={"radiance": 2.4e-6},
             versus="for the darkest natural sky", premise="the English text has the same figure")

claim(
    Plot("eq3-pole", "P.1621 (3) is right only at 15 °C", refraction.observed_elevation, "temperature", (-27, 40),
         {"as printed": {"wavelength": 1.55, "elevation": 20},
          "from the density of air": {"wavelength": 1.55, "elevation": 20, "reading": "derived"}}, y_limits=(20, 20.5)),
    Plot("profile", "The Hufnagel-Valley profile (6)", profile.structure_parameter, "height", (1, 25000),
         {f"{wind} m/s, C_0 = {c:g}": {"rms_wind": wind, "ground_cn2": c}
          for wind, c in ((10, 1.7e-15), (21, 1.7e-14), (30, 1.7e-13))}, log_y=True),
)
