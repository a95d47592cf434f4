"""P.1622 against witnesses that do not share its transcription. Each test names its own."""

import aotools
import numpy as np
import pytest
from pytest import approx

from itu_ref import RangeWarning, equation, p1621, p1622, table

LINK = {"wavelength": 1.55, "elevation": 60}
EXAMPLES = {
    "wavelength": np.array([0.532, 0.85, 1.064, 1.55]),
    "elevation": 75,
    "antenna_height": 5.5,
    "out_of_range": "ignore",
}
SLAB = {"profile_height": [0, 20000], "profile_cn2": [1e-16, 1e-16]}


def test_the_english_table_2_to_one_unit_of_its_last_digit():
    nepers = p1622.log_irradiance_variance_traditional.raw(**EXAMPLES)
    decibels = equation("P.1622-0:4c_left")
    assert nepers == approx([0.23, 0.13, 0.10, 0.07], abs=0.01)
    assert decibels.raw(var_ln=nepers) == approx([4.35, 2.52, 1.94, 1.25], abs=0.01)
    assert decibels.raw(var_ln=p1622.log_irradiance_variance_traditional.raw(**EXAMPLES, rms_wind=30))[0] == approx(
        6.84, abs=0.01
    )
    assert p1622.uplink_scintillation.raw(**EXAMPLES) == approx([0.23, 0.13, 0.10, 0.07], abs=0.01)


def test_on_the_ground_4b_and_4c_are_4a_within_their_constants():
    """Above the ground they weigh the profile differently, which the audit reports."""
    nepers = p1622.log_irradiance_variance_traditional.raw(**LINK)
    assert p1622.log_irradiance_variance.raw(**LINK) == approx(nepers * 1.924 / 1.92296, rel=1e-5)
    assert p1622.uplink_scintillation_db.raw(**LINK) == approx(
        nepers * (10 / np.log(10)) ** 2 * 3.622 / 3.6269, rel=3e-5
    )


def test_the_variance_against_aotools():
    heights = np.arange(0.125, 20000, 0.25)
    rytov = aotools.rytov_variance(p1621.structure_parameter.raw(height=heights) * 0.25, heights, 1.55e-6)
    assert p1622.log_irradiance_variance.raw(wavelength=1.55, elevation=90) == approx(rytov, rel=0.005 / 2.25)


def test_a_uniform_slab_gives_rytovs_closed_form():
    found = p1622.log_irradiance_variance.raw(**LINK, **SLAB, antenna_height=1000)
    path = 19000 / np.sin(np.radians(60))
    assert found == approx(1.23 * 1e-16 * (2e6 * np.pi / 1.55) ** (7 / 6) * path ** (11 / 6), rel=0.005 / 1.23)
    assert p1622.turbulence_scale_height.raw(**SLAB) == approx((11 / 18) ** (6 / 7) * 20000, rel=1e-12)


def test_aperture_averaging_has_its_physical_limits():
    small, large, larger = p1622.aperture_averaging_factor.raw(**LINK, diameter=[1e-6, 50, 100])
    assert small == approx(1) and larger / large == approx(2 ** (-7 / 3), rel=1e-5)
    fresnel = np.sqrt(1.55e-6 * p1622.turbulence_scale_height.raw() / np.sin(np.radians(60)))
    assert p1622.aperture_averaging_factor.raw(**LINK, diameter=fresnel) == approx(1 / 2.1)
    for down, up in (
        (p1622.downlink_scintillation, p1622.uplink_scintillation),
        (p1622.downlink_scintillation_db, p1622.uplink_scintillation_db),
    ):
        assert down.raw(**LINK, diameter=fresnel) == approx(up.raw(**LINK) / 2.1)


def test_angles_against_the_textbook_forms_in_frieds_parameter():
    tilt = (1.55e-6 / 0.3) ** 2 * (0.3 / p1621.coherence_length.raw(**LINK)) ** (5 / 3)
    aperture = {"diameter": 0.3, "elevation": 60}
    assert p1622.angle_of_arrival_variance.raw(**aperture) == approx(6.88 / (2 * np.pi) ** 2 * tilt, rel=2e-3)
    # Wander has no exact witness: its 2.08 is empirical, and lies between the one-axis and two-axis tilts.
    wander = p1622.beam_wander_angle.raw(**aperture)
    assert 0.182 * tilt < wander**2 < 0.364 * tilt
    assert p1622.beam_wander_distance.raw(**aperture, distance=1000) == approx(1e6 * wander)


def test_the_fit_goes_negative_and_points_to_annex_2():
    site = {"wavelength": 2, "station_height": 1, "elevation": 90}
    with pytest.warns(RangeWarning, match="Annex 2"):
        assert p1622.mie_attenuation.raw(**site) == approx(-0.0276, abs=0.00005)
    assert p1622.scattering_attenuation.raw(**site) == approx(0.216, abs=0.0005)


@pytest.mark.parametrize(("variant", "longest"), [("text", 1.6), ("cubic", 2)])
def test_the_fits_against_annex_2(variant, longest):
    path = {"wavelength": np.linspace(0.8, longest, 9), "station_height": np.arange(6)[:, None], "elevation": 45}
    fitted = p1622.mie_attenuation.raw(**path, variant=variant, out_of_range="ignore")
    assert fitted == approx(p1622.scattering_attenuation.raw(**path), abs=0.1)


def test_annex_2_against_a_trapezoid_over_the_printed_tables():
    densities = table("P.1622-0:table4")
    heights = np.append(np.arange(2.4, 30), 30)
    air, aerosol = (
        np.interp(heights, densities.raw("height"), densities.raw(n)) for n in ("air_density", "aerosol_density")
    )
    depth = np.trapezoid(3.320e-32 * air * 1000 + 0.113 * aerosol / 2e8, heights)
    site = {"wavelength": 1.06, "station_height": 2.4, "elevation": 30}
    assert p1622.scattering_attenuation.raw(**site) == approx(4.3429 * depth * 2, rel=1e-12)
    assert p1622.scattering_attenuation.raw(**site, reading="printed") == approx(-4.3429 * depth * 2, rel=2e-5)


def test_annex_2_takes_measurements_and_gives_beers_law():
    uniform = {"density_height": [0, 30], "air_density": [1e25, 1e25], "aerosol_density": [5, 5]}
    found = p1622.scattering_attenuation.raw(
        station_height=10, elevation=90, rayleigh_cross_section=1e-31, aerosol_coefficient=0.002, **uniform
    )
    assert found == approx(4.3429 * (0.001 + 0.002) * 20)
