"""P.834 against witnesses that do not share its transcription. Each test names its own."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from itu_ref import RangeWarning, equation, p834


def traced(height, elevation):
    """Bending in degrees and excess path in metres, from the ray equation in Cartesian coordinates."""

    def ray(_, state):
        position, momentum = state[:2], state[2:4]
        radius = np.hypot(*position)
        excess = 315e-6 * np.exp(-0.1361 * (radius - 6370))
        return [*momentum / (1 + excess), *(-0.1361 * excess * position / radius), excess]

    index, angle = 1 + 315e-6 * np.exp(-0.1361 * height), np.radians(elevation)
    start = [0, 6370 + height, index * np.cos(angle), index * np.sin(angle), 0]
    end = solve_ivp(ray, (0, 2500), start, "DOP853", rtol=1e-13, atol=1e-15).y[:, -1]
    return elevation - np.degrees(np.arctan2(end[3], end[2])), 1000 * end[4]


@pytest.mark.parametrize(("height", "elevation"), [(0, 0), (0, 1), (1, 30), (3, -0.2), (3, -1.45), (10, -2.5)])
def test_the_integrals_against_a_ray_trace(height, elevation):
    ray = {"station_height": height, "apparent_elevation": elevation}
    found = p834.refraction_correction_integral.raw(**ray), p834.excess_path_length_integral.raw(**ray)
    assert found == approx(traced(height, elevation), rel=1e-9)


def test_the_fit_against_the_integral_up_to_5_degrees():
    ray = {"station_height": np.linspace(0, 3, 7)[:, None], "apparent_elevation": np.linspace(0, 5, 11)}
    assert p834.refraction_correction.raw(**ray) == approx(p834.refraction_correction_integral.raw(**ray), rel=0.035)


def test_the_lowest_ray_turns_at_sea_level():
    lowest = p834.minimum_elevation.raw(station_height=3)
    assert equation("P.834-4:x_t").raw(station_height=3, apparent_elevation=lowest) == approx(0, abs=1e-12)
    assert p834.minimum_elevation.raw(station_height=[0, 1]) == approx([0, -0.875], abs=0.005)
    with pytest.warns(RangeWarning, match="meets the ground"):
        p834.refraction_correction_integral.raw(station_height=3, apparent_elevation=lowest - 0.001)


def test_field_case_of_the_mistyped_constant():
    with pytest.warns(RangeWarning, match="station_height = 8.848 km"):
        assert p834.apparent_elevation.raw(station_height=8.848, elevation=2) - 2 == approx(0.113468224, abs=1e-9)


def test_field_case_below_the_horizon():
    assert p834.is_visible.raw(station_height=3, elevation=[-1.7, -3]).tolist() == [True, False]
    assert p834.apparent_elevation.raw(station_height=3, elevation=-1.7) == approx(-0.923977, abs=1e-6)
    for method in (p834.apparent_elevation, p834.apparent_elevation_solved):
        with pytest.warns(RangeWarning, match="not visible"):
            assert np.isnan(method.raw(station_height=3, elevation=-3))


def test_the_solution_satisfies_equation_12():
    free = np.array([-2.4, -1, 0, 5, 60])
    apparent = p834.apparent_elevation_solved.raw(station_height=3, elevation=free)
    assert apparent - p834.refraction_correction.raw(station_height=3, apparent_elevation=apparent) == approx(
        free, abs=1e-13
    )


def test_beam_spreading_against_third_party_values():
    assert p834.beam_spreading_loss.raw(station_height=0, elevation=[0, 1, 5]) == approx(
        [0.86829, 0.53413, 0.14009], abs=5e-6
    )


def test_the_textbook_atmosphere():
    assert p834.effective_radius_factor.raw(refractivity_gradient=-1e6 / 6370 / 4) == approx(4 / 3)
    assert p834.effective_earth_radius.raw(refractivity_gradient=-39.2) == approx(8500, rel=2e-3)
    assert p834.ray_curvature.raw(refractivity_gradient=-40, apparent_elevation=[0, 60]) == approx(
        [1 / 25000, 1 / 50000]
    )
    assert p834.modified_refractivity.raw(refractivity=300, height=1) == approx(457, abs=0.05)
    assert p834.refractive_index.raw(height=7.35) == approx(1 + 315e-6 / np.e, abs=1e-7)


def test_the_zenith_delay_against_saastamoinen():
    dry = 0.002277 * 1000
    assert p834.excess_path_length_vapour.raw(elevation=30, pressure=1000, temperature=290, water_vapour=0) == approx(
        2 * dry, rel=4e-3
    )
    # The usual rule is 6.2 to 6.5 mm of delay for each millimetre of water.
    wet = np.diff(
        p834.excess_path_length_vapour.raw(elevation=90, pressure=1000, temperature=285, water_vapour=[0, 1])
    )[0]
    assert 0.0062 < wet < 0.0065
    weather = {"pressure": 1000, "temperature": 20, "humidity": 60, "region": ["coastal", "equatorial", "other"]}
    moist = 0.002277 * (1255 / 293.15 + 0.05) * 0.6 * 23.39
    assert p834.vertical_excess_path_length.raw(**weather) - 2.27 == approx([moist] * 3, rel=0.1)


def test_the_slant_excess_against_the_ray_trace():
    weather = {"pressure": 315e-6 * 1000 / 0.1361 / 0.00227, "temperature": 0, "humidity": 0}  # the excess of (8)
    assert p834.excess_path_length.raw(elevation=[15, 90], **weather) == approx(
        [traced(0, 15)[1], traced(0, 90)[1]], rel=1e-3
    )


def test_a_measured_path_against_the_trapezoid():
    path = {"path_distance": [0, 2, 10], "path_refractivity": [300, 250, 100]}
    assert p834.excess_path_length_profile.raw(**path) == approx(1e-3 * np.trapezoid([300, 250, 100], [0, 2, 10]))


def test_the_trapping_angle_against_snells_law():
    top, bottom = (6370.05 * (1 + 285e-6), 6370 * (1 + 300e-6))
    assert p834.trapping_angle.raw(refractivity_gradient=-300, thickness=50) == approx(
        np.arccos(top / bottom), rel=1e-3
    )
    assert p834.is_duct.raw(refractivity_gradient=[-158, -157, -40]).tolist() == [True, False, False]
    with pytest.warns(RangeWarning, match="no duct"):
        assert p834.trapping_angle.raw(refractivity_gradient=-40, thickness=50) == 0
