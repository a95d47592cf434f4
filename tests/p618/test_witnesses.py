"""The parts of P.618 that ITU's workbook never reaches. Each test names its witness."""

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from itu_ref import InputError, RangeWarning, equation, p453, p618, p834, p841

SITE = {"frequency": 20, "latitude": 30, "station_height": 0.1, "rain_height": 4, "rain_rate": 60}
LOW = {"frequency": 20, "p": 0.1, "latitude": 56, "station_height": 0.1, "gradient_percent": 10}
ANTENNA = {"diameter": 2, "wet_refractivity": 60}


@pytest.mark.parametrize("elevation", [0, 1, 4.9])
def test_the_low_slant_path_against_the_law_of_cosines(elevation):
    sine, radius = np.sin(np.radians(elevation)), 8500
    exact = np.sqrt((radius * sine) ** 2 + 2 * radius * 3 + 9) - radius * sine
    steps = p618.rain_attenuation.steps(
        frequency="20 GHz", elevation=f"{elevation} deg", p="1 %", latitude="0 deg", station_height="1 km",
        rain_height="4 km", rain_rate="50 mm/h",
    )  # fmt: skip
    assert steps["L_s"].value.m_as("km") == approx(exact, rel=2e-4) and steps["L_s"].equation == "P.618-14:2"


def test_the_seam_at_5_degrees_is_the_known_2_2_percent():
    depth = {"rain_height": 3, "station_height": 0, "elevation": 5}
    assert equation("P.618-11:2").raw(**depth) / equation("P.618-11:1").raw(**depth) == approx(0.978, abs=0.0005)


def test_the_inverse_undoes_the_prediction():
    p, elevation = np.geomspace(0.005, 4.9, 12), np.array([[3], [20], [90]])
    margin = p618.rain_attenuation.raw(**SITE, elevation=elevation, p=p)
    found = p618.rain_exceedance_probability.raw(**SITE, elevation=elevation, attenuation=margin)
    assert found == approx(np.broadcast_to(p, (3, 12)), rel=1e-11)
    assert p618.rain_exceedance_probability.raw(**SITE | {"rain_rate": 0}, elevation=30, attenuation=3) == 0
    with pytest.warns(RangeWarning, match="extrapolated"):
        assert p618.rain_exceedance_probability.raw(**SITE, elevation=30, attenuation=[0, 1e4]).tolist() == [100, 0]


def test_the_inverse_takes_the_larger_of_two_percentages():
    link = SITE | {"frequency": 30, "latitude": 3, "elevation": 15}
    assert p618.rain_attenuation.raw(**link, p=0.001) < (margin := p618.rain_attenuation.raw(**link, p=0.005))
    assert p618.rain_exceedance_probability.raw(**link, attenuation=margin) == approx(0.005)


def test_the_worst_month_against_its_published_power_law():
    p = np.array([0.01, 0.1, 1, 5])
    assert p841.annual_percentage.raw(p=p) == approx(0.30 * p**1.15, rel=0.005)
    annual = np.array([1e-6, 1e-3, 3, 10, 30, 60, 100])
    month = p841.worst_month_percentage.raw(p=annual)
    assert month[[0, -1]] == approx([12e-6, 100]) and p841.annual_percentage.raw(p=np.minimum(month, 100)) == approx(
        annual
    )
    found = p618.worst_month_rain_attenuation.raw(**SITE, elevation=30, p=p)
    assert found == approx(p618.rain_attenuation.raw(**SITE, elevation=30, p=0.30 * p**1.15), rel=0.003)


def test_the_long_term_scaling_against_the_prediction_at_both_frequencies():
    known, wanted = (p618.rain_attenuation.raw(**SITE | {"frequency": f}, elevation=35, p=0.1) for f in (20, 30))
    assert p618.scaled_rain_attenuation.raw(attenuation=known, from_frequency=20, to_frequency=30) == approx(
        wanted, rel=0.1
    )
    by_hand = 10 * (900 / 1.09 / (400 / 1.04)) ** (
        1 - 1.12e-3 * (900 / 1.09 / (400 / 1.04)) ** 0.5 * (4000 / 1.04) ** 0.55
    )
    assert p618.scaled_rain_attenuation.raw(attenuation=10, from_frequency=20, to_frequency=[20, 30]) == approx(
        [10, by_hand]
    )


def test_the_fit_recovers_an_exact_log_normal():
    p = np.array([0.01, 0.1, 1, 3, 20])
    curve = {
        "rain_probability": 4,
        "curve_p": p,
        "rain_curve": np.exp(0.7 + 1.1 * stats.norm.isf(np.minimum(p / 4, 0.99))),
    }
    assert (p618.lognormal_mean.raw(**curve), p618.lognormal_sigma.raw(**curve)) == approx((0.7, 1.1))


def test_scaling_from_a_path_equals_scaling_from_its_fitted_curves():
    p = [0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5]
    path = {name: value for name, value in SITE.items() if name != "frequency"} | {"elevation": 30}
    fitted = {}
    for k, frequency in enumerate((20, 30), 1):
        curve = {
            "curve_p": p,
            "rain_curve": p618.rain_attenuation.raw(**path, frequency=frequency, p=p),
            "rain_probability": 4,
        }
        fitted |= {
            f"log_mean_{k}": p618.lognormal_mean.raw(**curve),
            f"log_sigma_{k}": p618.lognormal_sigma.raw(**curve),
        }
    asked = {"attenuation": 5, "probability": 0.1, "from_frequency": 20, "to_frequency": 30}
    found = p618.conditional_rain_attenuation.raw(**asked, **path, rain_probability=4)
    assert found == approx(p618.conditional_rain_attenuation.raw(**asked, **fitted), rel=1e-12)


def conditional_tail(h, k, rho):
    """By conditioning on one variable, which neither of our two forms does."""
    with mpmath.workdps(30):
        spread = mpmath.sqrt(1 - mpmath.mpf(rho) ** 2)
        step = [x for x in (k / rho + n * spread for n in (-8, -2, 0, 2, 8)) if h < x < h + 12]
        points = sorted([*mpmath.linspace(h, h + 12, 13), *step])
        return float(mpmath.quad(lambda x: mpmath.npdf(x) * mpmath.ncdf((rho * x - k) / spread), points))


@pytest.mark.parametrize("rho", [0.01, 0.6, 0.99, 0.999999])
def test_the_bivariate_tail_down_to_1e_12(rho):
    h, k = np.array([-2, 0.3, 2, 4.8, 7, 6.9]), np.array([1, 0.3, 2.01, 4.8, -1, 2])
    tail = {"R_1": h, "R_2": k, "rho_r": rho}
    found = equation("P.618-11:20").raw(**tail)
    assert found.min() < 2e-12
    assert found == approx(equation("P.618-11:20").golden(**tail, digits=15).astype(float), rel=1e-12, abs=0)
    assert found == approx([conditional_tail(a, b, rho) for a, b in zip(h, k, strict=True)], rel=1e-9, abs=0)


def test_the_bivariate_tail_at_the_ends_of_the_correlation():
    found = equation("P.618-11:20").raw(R_1=1, R_2=2, rho_r=[0, 1])
    assert found == approx([stats.norm.sf(1) * stats.norm.sf(2), stats.norm.sf(2)], rel=1e-14)


def test_at_the_zenith_attenuation_is_as_probable_as_rain():
    path = {"elevation": 90, "station_height": 0, "rain_height": 3}
    assert p618.rain_attenuation_probability.raw(**path, rain_probability=[0, 1e-6, 5]) == approx(
        [0, 1e-6, 5], rel=1e-12
    )


@pytest.mark.parametrize("period", ["year", "worst_month"])
def test_the_three_parts_of_the_fade_join_smoothly(period):
    link = LOW | {"period": period}
    elevation = np.linspace(0.1, 8, 7901)
    fade = p618.low_angle_fade.raw(**link, **ANTENNA, elevation=elevation)
    assert (np.diff(fade) < 0).all() and fade[0] > 25 > fade[-1]

    def slopes(at):
        return np.diff(p618.low_angle_fade.raw(**link, **ANTENNA, elevation=at + np.array([-1e-6, 0, 1e-6])))

    below, above = slopes(
        optimize.brentq(lambda x: p618.low_angle_fade.raw(**link, **ANTENNA, elevation=x) - 25, 0.1, 5)
    )
    assert below == approx(above, rel=1e-5)
    # At 5° the text takes a slope in free-space elevation for one in apparent elevation.
    stretch = np.diff(p834.apparent_elevation.raw(station_height=0.1, elevation=[5 - 1e-6, 5]))[0] / 1e-6
    below, above = slopes(5)
    assert below == approx(above * stretch, rel=1e-4)
    assert fade[0] == approx(p618.deep_fade.raw(**link, elevation=0.1))
    assert fade[3900] == approx(p618.shallow_fade.raw(**link, **ANTENNA, elevation=4))
    assert fade[-1] == approx(p618.scintillation_fade.raw(frequency=20, p=0.1, **ANTENNA, elevation=8))


def test_latitudes_of_53_to_60_degrees_are_continuous_and_the_same_in_the_south():
    latitude = np.array([52.999999, 53.000001, 56.5, 59.999999, 60.000001])
    link = {"elevation": 1, "station_height": 0.1, "period": "worst_month"}
    fade = p618.deep_fade.raw(**LOW | link | {"latitude": latitude})
    assert fade - fade[0] == approx([0, 0, 3.5, 7, 7], abs=1e-5)
    assert p618.deep_fade.raw(**LOW | link | {"latitude": -latitude}) == approx(fade)
    loss = p618.beam_spreading_loss.raw(**link, latitude=-latitude, edition=11)
    apparent = 1000 * np.radians(p834.apparent_elevation.raw(station_height=0.1, elevation=1))
    low, high = 2.27 - 1.16 * np.log10(1 + apparent), 13 - 6.4 * np.log10(1 + apparent)
    assert loss == approx([low, low, (low + high) / 2, high, high], abs=1e-5)


def test_the_two_editions_of_beam_spreading_against_each_other():
    link = {"elevation": [0, 1, 3], "station_height": 0}
    assert p618.beam_spreading_loss.raw(**link) == approx(p834.beam_spreading_loss.raw(**link))
    assert p618.beam_spreading_loss.raw(**link, latitude=45, edition=11) == approx(
        p834.beam_spreading_loss.raw(**link), abs=0.2
    )


def test_table_3():
    terrain = equation("P.618-11:table3")
    assert terrain.raw(station_height=[0.7, 0.71, 2, 0], water_fraction=[0, 0, 0.5, 1]).tolist() == [76, 70, 79, 82]


def test_sky_noise_has_its_physical_limits():
    losses = [0, 10 * np.log10(2), 300]
    assert p618.sky_noise_temperature.raw(attenuation=losses) == approx([2.7, (275 + 2.7) / 2, 275])
    assert p618.sky_noise_temperature.raw(attenuation=losses, edition=11) == approx([0, 130, 260])
    assert p618.sky_noise_temperature.raw(attenuation=300, edition=11, medium="cloud") == 280
    assert p618.sky_noise_temperature.raw(attenuation=300, surface_temperature=300) == approx(280.34)


def test_xpd_below_6_ghz_gains_20_log_of_the_ratio():
    link = {"attenuation": 2, "elevation": 30, "p": 0.01, "tilt": 10}
    at_4, at_6 = p618.cross_polarization_discrimination.raw(**link, frequency=[4, 6])
    assert at_4 - at_6 == approx(20 * np.log10(1.5))


def test_the_joint_statistics_against_the_normal_distribution():
    link = {"attenuation": "5 dB", "frequency": "20 GHz", "elevation": "30 deg", "p": "0.1 %"}
    mean = 10 ** (-p618.cross_polarization_discrimination.steps(**link)["XPD_rain"].value.magnitude / 20)
    found = p618.cross_polarization_probability(**link, threshold="20 dB")
    assert found.magnitude == approx(stats.norm.sf(0.1, mean, 0.038))


def test_non_gso_statistics_are_a_weighted_mean():
    orbit = SITE | {"elevations": [60, 20], "time_percentages": [25, 75]}

    def each(margins):
        return p618.rain_exceedance_probability.raw(**SITE, elevation=[60, 20], attenuation=margins) @ [0.25, 0.75]

    assert p618.non_gso_exceedance_probability.raw(**orbit, margin=10) == approx(each(10))
    assert p618.non_gso_exceedance_probability.raw(**orbit, margins=[12, 7]) == approx(each([12, 7]))
    with pytest.raises(InputError, match="over 100"):
        p618.non_gso_exceedance_probability.raw(**orbit | {"time_percentages": [60, 60]}, margin=10)


def test_the_total_predicts_what_it_is_not_given_and_drops_rain_above_5_percent():
    link = SITE | ANTENNA | {"elevation": 30, "gas_attenuation": 1, "cloud_attenuation": 0.5}
    rain = p618.rain_attenuation.raw(**SITE, elevation=30, p=5)
    fades = p618.scintillation_fade.raw(frequency=20, **ANTENNA, elevation=30, p=[5, 10])
    assert p618.total_attenuation.raw(**link, p=[5, 10]) == approx(1 + np.hypot([rain + 0.5, 0.5], fades))


def test_scintillation_from_the_weather():
    link, weather = {"frequency": 20, "elevation": 30, "p": 1, "diameter": 1}, {"temperature": 20, "humidity": 90}
    direct = p618.scintillation_fade.raw(**link, wet_refractivity=p453.wet_refractivity.raw(**weather))
    assert p618.scintillation_fade.raw(**link, **weather) == approx(direct)
    assert p453.saturation_pressure.raw(temperature=[0, 20], pressure=1) == approx(
        [6.112, 23.39], rel=1e-3
    )  # steam tables
    with pytest.raises(InputError, match="needs humidity"):
        p618.scintillation_fade.raw(**link, temperature=20, latitude=0, longitude=0)


def test_distances_against_the_geodesic_constants_of_wgs_84():
    def distance(*place):
        return p618.site_separation.raw(
            **dict(zip(("latitude_1", "longitude_1", "latitude_2", "longitude_2"), place, strict=True))
        )

    assert distance(0, 0, 90, 17) == approx(10001.965729, abs=1e-6)
    assert distance(0, 179.5, 0, -179.5) == approx(6378.137 * np.pi / 180)
    assert distance(12, 34, 12, 34) == 0
    assert p618.geostationary_elevation.raw(
        latitude=0, longitude=350, satellite_longitude=-10, station_height=0
    ) == approx(90)
