"""P.834-9 §6. Its witnesses: Orekit's regression figures, P.834-4's formulas, P.453's refractivity and a ray trace."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import cumulative_trapezoid

from itu_ref import Q_, RangeWarning, equation, p834, p835, p1511, p2145

OREKITS_SITE = {"latitude": 37.5, "longitude": -82.5, "station_height": 0.824, "day_of_year": 329}
# Mid-latitude coefficients, for the tests that need no maps.
HYDROSTATIC = {"hydrostatic_coefficient": 0.00125, "latitude": 45, "day_of_year": 120}
WET = {"wet_coefficient": 0.00056}


def steps_of(**arguments):
    method = p834.seasonal_excess_path_length
    given = {name: Q_(value, method.meaning_of(name).unit.to_pint()) for name, value in arguments.items()}
    return {step.name: getattr(step.value, "magnitude", step.value) for step in method.steps(**given)}


def test_orekits_figures_are_met_but_for_its_k_1(itu_maps):
    steps = steps_of(**OREKITS_SITE, apparent_elevation=38)
    their_hydrostatic = steps["dL_H"] * 76.604 / 77.604
    assert (their_hydrostatic, steps["dL_W"]) == approx((2.07738, 0.05483), abs=5e-6)
    assert their_hydrostatic * steps["m_h"] + steps["dL_W"] * steps["m_w"] == approx(3.456389, abs=5e-7)
    low = {"latitude": 48, "longitude": 0.2, "day_of_year": 0.5, "apparent_elevation": 5}
    assert p834.hydrostatic_mapping_factor.raw(**low) == approx(10.146, abs=5e-4)
    assert p834.wet_mapping_factor.raw(**low) == approx(10.794, abs=5e-4)


def test_the_hydrostatic_excess_is_that_of_p834_4_which_orekits_k_1_is_not():
    ours = p834.hydrostatic_excess.raw(pressure=1013.25, latitude=45, station_height=0)
    by_17 = p834.vertical_excess_path_length.raw(pressure=1013.25, temperature=15, humidity=0)
    last_digit = 0.00001 / 0.00227
    assert ours == approx(by_17, rel=last_digit)
    assert ours * 76.604 / 77.604 != approx(by_17, rel=2 * last_digit)


HEIGHTS = 80 * np.linspace(0, 1, 4001) ** 2  # km, densest near the ground


def reference_air():
    """P.835's pressure, temperature and vapour pressure."""
    temperature = p835.temperature.raw(height=HEIGHTS)
    return p835.pressure.raw(height=HEIGHTS), temperature, p835.vapour_density.raw(height=HEIGHTS) * temperature / 216.7


def test_the_zenith_excess_is_the_integral_of_p453s_refractivity():
    pressure, temperature, vapour = reference_air()
    hydrostatic = 1e-3 * np.trapezoid(77.6 * pressure / temperature, HEIGHTS)
    assert p834.hydrostatic_excess.raw(pressure=1013.25, latitude=45, station_height=0) == approx(hydrostatic, rel=1e-3)

    # Vapour that falls as the pressure to the fourth power is the atmosphere that (27i) assumes, with λ = 3.
    vapour = 10 * (pressure / pressure[0]) ** 4
    mean_temperature = np.trapezoid(vapour / temperature, HEIGHTS) / np.trapezoid(vapour / temperature**2, HEIGHTS)
    air = {"vapour_pressure": 10, "vapour_temperature": mean_temperature, "vapour_decrease_factor": 3}
    wet = 1e-3 * np.trapezoid(3.75e5 * vapour / temperature**2, HEIGHTS)
    assert p834.wet_excess.raw(**air, latitude=45, station_height=0) == approx(wet, rel=5e-3)


def traced(apparent_elevation):
    """By Snell's law through P.835's air: the free-space elevation, and the excess in metres, with the bending's."""
    pressure, temperature, vapour = reference_air()
    hydrostatic, wet = 77.6e-6 * pressure / temperature, 0.375 * vapour / temperature**2
    index, radius = 1 + hydrostatic + wet, 6371 + HEIGHTS
    slope = np.arccos(index[0] * radius[0] * np.cos(np.radians(apparent_elevation)) / (index * radius))
    direction = slope - cumulative_trapezoid(1 / (radius * np.tan(slope)), HEIGHTS, initial=0)
    # Each piece of the ray counts as n times its length, less its projection on the final direction.
    excess = np.trapezoid((index - np.cos(direction - direction[-1])) / np.sin(slope), HEIGHTS)
    zenith = {"hydrostatic_excess": 1000 * np.trapezoid(hydrostatic, HEIGHTS)}
    zenith["wet_excess"] = 1000 * np.trapezoid(wet, HEIGHTS)
    return np.degrees(direction[-1]), 1000 * excess, zenith


@pytest.mark.parametrize("elevation", [3, 5, 10, 30])
def test_the_mapping_functions_against_a_ray_trace(elevation):
    """They fit the ray at its free-space elevation. At the apparent one, which P.676-13 names, they fall short."""
    free_space, excess, zenith = traced(elevation)
    at_free_space, at_apparent = p834.seasonal_excess_path_length.raw(
        apparent_elevation=[free_space, elevation], **zenith, **HYDROSTATIC, **WET, out_of_range="ignore"
    )
    assert at_free_space == approx(excess, rel=0.002)
    assert excess - at_apparent > 10 * abs(excess - at_free_space)


def test_the_slant_path_against_p834_4s_formula_and_its_ray():
    elevations = np.array([10, 20, 45, 90])
    factor = p834.hydrostatic_mapping_factor.raw(apparent_elevation=elevations, **HYDROSTATIC)
    by_16 = p834.excess_path_length.raw(elevation=elevations, pressure=1013.25, temperature=15, humidity=0)
    by_15 = p834.excess_path_length_integral.raw(station_height=0, apparent_elevation=elevations)
    assert factor == approx(by_16 / by_16[-1], rel=0.01) and factor == approx(by_15 / by_15[-1], rel=0.01)


def test_the_seasons_of_the_two_hemispheres_are_opposite(itu_maps):
    sites = {"latitude": [[35.7], [-34.6]], "longitude": [[139.7], [-58.4]]}  # Tokyo and Buenos Aires
    (tokyo_january, tokyo_july), (south_january, south_july) = p834.seasonal_vertical_excess.raw(
        **sites, day_of_year=[20, 200]
    )
    assert tokyo_july > tokyo_january + 0.1 and south_january > south_july + 0.03


def test_the_yearly_mean_follows_p2145s_climate(itu_maps):
    """Other maps, from other years: P.2145's mean pressure, in P.834-4's (17) for dry air."""
    chance = np.random.default_rng(834)
    sites = {"latitude": chance.uniform(-90, 90, 300), "longitude": chance.uniform(-180, 180, 300)}
    dry = 0.00227 * p2145.mean_pressure.raw(**sites)
    days = np.linspace(0, 365.25, 4, endpoint=False)[:, None]
    heights = p1511.station_height.raw(**sites)
    hydrostatic = equation("P.834-9:dL_H").raw(**sites, day_of_year=days, station_height=heights)
    assert hydrostatic.mean(axis=0) == approx(dry, rel=0.015)


def test_a_low_ray_is_flagged():
    with pytest.warns(RangeWarning, match="no lower ray"):
        p834.wet_mapping_factor.raw(apparent_elevation=1, **WET)


def test_the_maps_vapour_below_zero_in_the_polar_winter_is_flagged(itu_maps):
    with pytest.warns(RangeWarning, match="vapour pressure below zero"):
        p834.seasonal_vertical_excess.raw(latitude=69, longitude=180, day_of_year=15)


def test_the_trends_hold_on_the_real_maps(itu_maps):
    """The audit passes over methods that read maps. The grid takes in both poles and both ends of the longitudes."""
    latitude, longitude, day = np.meshgrid(np.linspace(-90, 90, 19), np.linspace(-180, 360, 28), [20, 200])
    site = {"latitude": latitude, "longitude": longitude, "day_of_year": day, "out_of_range": "ignore"}
    excess = p834.seasonal_excess_path_length.raw
    low = excess(**site, station_height=0.5, apparent_elevation=10)
    assert (low > excess(**site, station_height=1, apparent_elevation=10)).all()
    assert (low > excess(**site, station_height=0.5, apparent_elevation=11)).all()
