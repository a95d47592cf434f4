"""P.1621 against witnesses that do not share its transcription. Each test names its own."""

import aotools
import numpy as np
import pytest
from benchmarks import by_hand
from pytest import approx

from itu_ref import InputError, RangeWarning, equation, p1621, table

ZENITH = {"wavelength": 0.5, "elevation": 90, "out_of_range": "ignore"}
LINK = {"wavelength": 1.55, "elevation": 60}
MIDDLES = np.arange(0.125, 20000, 0.25)


def test_the_profile_gives_the_5_and_7_of_its_name():
    assert p1621.coherence_length.raw(**ZENITH) == approx(0.0496, abs=0.00005)
    assert p1621.isoplanatic_angle.raw(**ZENITH) == approx(7.0e-6, abs=0.05e-6)
    assert p1621.coherence_length(wavelength="1550 nm", elevation="60 deg").m_as("m") == approx(0.177, abs=0.0005)


def test_against_aotools_within_the_rounding_of_the_constants():
    layers = p1621.structure_parameter.raw(height=MIDDLES) * 0.25
    link = {"wavelength": 1.55, "elevation": 90}
    fried = aotools.cn2_to_r0(layers.sum(), 1.55e-6)
    assert p1621.coherence_length.raw(**link) == approx(fried, rel=3e-4)
    assert p1621.coherence_length.raw(**link, reading="derived") == approx(fried, rel=1e-6)
    # aotools has 0.0581, from 2.91, so half a unit of its last digit is 9e-4.
    angle = np.radians(aotools.isoplanaticAngle(layers, MIDDLES, 1.55e-6) / 3600)
    assert p1621.isoplanatic_angle.raw(**link) == approx(angle, rel=9e-4)
    wind = p1621.wind_speed.raw(height=MIDDLES)
    layers = p1621.structure_parameter.raw(height=MIDDLES, rms_wind=p1621.rms_wind_speed.raw()) * 0.25
    coherence_time = aotools.coherenceTime(layers, wind, 1.55e-6)
    assert p1621.time_constant.raw(**link) / coherence_time == approx((2.91 / 0.1024) ** 0.6, rel=9e-4)


def test_against_scipys_quad_on_formulas_typed_apart():
    path = LINK | {"antenna_height": 12, "ground_cn2": 5e-14}
    for name, wind in (
        ("coherence_length", "rms_wind"),
        ("isoplanatic_angle", "rms_wind"),
        ("time_constant", "ground_wind"),
    ):
        assert getattr(p1621, name).raw(**path, **{wind: 9}) == approx(
            getattr(by_hand, name)(**path, **{wind: 9}), rel=1e-11
        )
    assert p1621.greenwood_frequency.raw(**path) * p1621.time_constant.raw(**path) == approx(1)


@pytest.mark.parametrize("height", [0, 100, 2000, 5000])
def test_the_approximations_against_their_integrals(height):
    path = LINK | {"antenna_height": height}
    assert p1621.coherence_length_approx.raw(**path) == approx(p1621.coherence_length.raw(**path), rel=4e-4)
    assert 1 < p1621.isoplanatic_angle_approx.raw(**path) / p1621.isoplanatic_angle.raw(**path) < 0.972**-0.6


def test_noise_is_radiance_times_the_solid_angle_of_a_cone():
    power = p1621.background_noise_power(
        field_of_view="100 urad", receiver_area="2 m^2", bandwidth="1 nm", radiance="6 W/m^2/um/sr"
    )
    assert power.m_as("W") == approx(4 * np.pi * np.sin(25e-6) ** 2 * 2 * 0.001 * 6)


def test_sky_radiance_gives_the_printed_table():
    assert p1621.sky_radiance.raw(wavelength=[0.53, 1.06, 1.5], sky="bright") == approx([303.4, 54.45, 13.01])
    assert p1621.sky_radiance.raw(wavelength=0.85, sky=["normal", "overcast", "night"]) == approx([42.58, 30.3, 1e-9])
    assert p1621.sky_radiance.raw(wavelength=1.28) == approx((25.32 + 6.00) / 2)
    assert table("P.1621-0:table1")["frequency"][0].m_as("THz") == 566


def test_the_index_against_ciddors_1996_formula():
    sigma2 = np.array([0.8, 1.064, 1.55, 2]) ** -2.0
    ciddor = 1e-8 * (5792105 / (238.0185 - sigma2) + 167917 / (57.362 - sigma2))
    assert p1621.effective_refractive_index.raw(wavelength=sigma2**-0.5) - 1 == approx(ciddor, rel=3e-4)


def test_the_derived_reading_follows_the_gas_law_and_the_intended_one_warns():
    air = {"wavelength": 1.55, "pressure": 700, "temperature": -20}
    standard = p1621.effective_refractive_index.raw(wavelength=1.55) - 1
    derived = p1621.effective_refractive_index.raw(**air, reading="derived") - 1
    assert derived / standard == approx(700 / 1013.25 * 288.15 / 253.15, rel=1e-3)
    with pytest.warns(RangeWarning, match="density of air"):
        intended = p1621.effective_refractive_index.raw(wavelength=1.55, temperature=0) - 1
    assert intended / standard == approx(1.549, abs=0.001)
    with pytest.raises(InputError, match="pole"):
        p1621.effective_refractive_index.raw(wavelength=1.55, temperature=-27.4)
    assert p1621.effective_refractive_index.raw(wavelength=1.55, temperature=-40, reading="derived") > 1


def test_refraction_at_45_degrees_is_the_astronomers_57_arcseconds():
    assert 3600 * (p1621.observed_elevation.raw(wavelength=0.8, elevation=45) - 45) == approx(57, abs=0.5)


def test_the_texts_worked_values():
    assert p1621.rms_wind_speed.raw(edition=0) == approx(21, abs=0.05) == p1621.rms_wind_speed.raw(edition=2)
    assert p1621.layer_thickness.raw(layer=[1, 139]) == approx([1, 1000], rel=0.01)
    assert p1621.layer_top.raw(layer=139) == approx(np.expm1(139 / 20) / np.expm1(1 / 20))
    assert p1621.wind_speed.raw(height=9400, edition=0) == approx(32.8)
    geostationary = {"satellite_velocity": 3074.7, "station_velocity": 465.1}
    assert p1621.point_ahead_angle.raw(**geostationary) == approx(17.4e-6, abs=0.05e-6)
    exceeds = p1621.point_ahead_exceeds_isoplanatic.raw(**geostationary, wavelength=[0.8, 1.55], elevation=90)
    assert exceeds.tolist() == [True, False]  # the angle is 12 and 27 µrad, by scaling the 7 µrad at 0.5 µm


def test_a_measured_profile_against_closed_forms():
    slab = {
        "profile_height": [20000, 7, 0],
        "profile_cn2": [1e-16] * 3,
        "wavelength": 1,
        "elevation": 90,
        "reading": "derived",
    }
    k2 = (2e6 * np.pi) ** 2
    assert p1621.coherence_length.raw(**slab) == approx((0.423 * k2 * 2e-12) ** -0.6, rel=1e-12)
    expected = (2.914 * k2 * 1e-16 * 3 / 8 * (20000 - np.array([0, 50])) ** (8 / 3)) ** -0.6
    assert p1621.isoplanatic_angle.raw(**slab, antenna_height=[0, 50]) == approx(expected, rel=1e-12)
    assert float(p1621.isoplanatic_angle.golden(**slab, digits=15)) == approx(expected[0], rel=1e-13)
    greenwood = (0.1024 * k2 * 2e-12 * 10 ** (5 / 3)) ** 0.6
    assert p1621.greenwood_frequency.raw(**slab, profile_wind=[10] * 3) == approx(greenwood, rel=1e-12)


def test_a_finely_sampled_model_gives_the_models_results():
    heights = np.concatenate([[0], np.geomspace(0.1, 20000, 3000)])
    measured = {"profile_height": heights, "profile_cn2": p1621.structure_parameter.raw(height=heights)}
    for method in (p1621.coherence_length, p1621.isoplanatic_angle):
        assert method.raw(**LINK, **measured) == approx(method.raw(**LINK), rel=2e-5)
    windy = {"profile_height": heights, "profile_wind": p1621.wind_speed.raw(height=heights)}
    assert p1621.time_constant.raw(**LINK, **windy) == approx(p1621.time_constant.raw(**LINK), rel=2e-5)


@pytest.mark.parametrize(("profile", "message"), [
    ({"profile_cn2": [1e-16, 1e-16]}, "would ignore profile_cn2"), ({"profile_height": [0, 2e4]}, "would ignore"),
    ({"profile_height": [0, 2e4], "profile_cn2": [1e-16] * 3}, "one sample for each"),
    ({"profile_height": [0, 0], "profile_cn2": [1e-16] * 2}, "twice"),
    ({"profile_height": [0, 2e4], "profile_cn2": [1e-16, -1]}, r"profile_cn2\[1\]"),
    ({"profile_height": [0, 2e4], "profile_cn2": [1e-16, np.nan]}, "NaN"),
])  # fmt: skip
def test_a_bad_profile_is_refused(profile, message):
    with pytest.raises(InputError, match=message):
        p1621.coherence_length.raw(**LINK, **profile)


def test_a_short_profile_warns_and_adds_nothing_beyond_its_ends():
    short = {"profile_height": [100, 1100], "profile_cn2": [1e-15, 1e-15]}
    with pytest.warns(RangeWarning, match="does not span"):
        assert equation("P.1622-0:9").raw(**short) == approx(1e-12, rel=1e-12)
