"""P.1815's witnesses: row 44 of its sheet in ITU's workbook Rev 8.3.0, and a simulation of the two paths."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from itu_ref import InputError, RangeWarning, p618, p1815

BAND = {"lower_threshold": 3, "upper_threshold": 7}
FITTED = {
    "separation": 30.24, "rain_probability_1": 3.75447856, "rain_probability_2": 4.00992699,
    "log_mean_1": 1.3602005650, "log_sigma_1": 0.8720195464, "log_mean_2": 1.2946957777, "log_sigma_2": 0.9037070882,
    "lower_exceedance": 2.3444763545, "upper_exceedance": 0.7052225747,
}  # fmt: skip


def test_the_workbooks_case_from_its_fits():
    assert p1815.band_probability.raw(**BAND, threshold_2=5, **FITTED) == approx(1.4280926998, rel=1e-8)
    assert p1815.differential_probability.raw(**BAND, difference=2, **FITTED) == approx(1.2503062373, rel=1e-8)


def rain_rate_for(attenuation, **path):
    return brentq(lambda rate: p618.rain_attenuation.raw(**path, p=0.01, rain_rate=rate) - attenuation, 1, 200)


def test_the_workbooks_case_from_coordinates():
    """The sheet omits its rain rates, which are not the map's. Its attenuation for 0.01 % gives them."""
    first = {"latitude": -22.9, "longitude": -47.2, "station_height": 0.685, "elevation": 55.1341018794}
    second = {"latitude": -22.69, "longitude": -47.01, "station_height": 0.584, "elevation": 55.1726397977}
    first["rain_rate"] = rain_rate_for(48.1804262969, frequency=29.8, **first)
    second["rain_rate"] = rain_rate_for(49.1690402174, frequency=29.8, **second)
    sites = {f"{name}_1": value for name, value in first.items()}
    sites |= {f"{name}_2": value for name, value in second.items()}
    found = p1815.differential_probability.raw(**BAND, difference=2, frequency=29.8, separation=30.24, **sites)
    assert found == approx(1.2503062373, rel=1e-8)


def test_what_the_strips_subtract_matches_a_simulation_of_rain_at_both_sites():
    chance = np.random.default_rng(1815)
    rho_r, rho_a, rain_1, rain_2 = 0.7223172181, 0.4028321887, 1.7799168400, 1.7495352572  # the sheet's
    u, v = chance.multivariate_normal([0, 0], [[1, rho_r], [rho_r, 1]], 2_000_000).T
    both_wet = np.mean((u > rain_1) & (v > rain_2))
    x, y = chance.multivariate_normal([0, 0], [[1, rho_a], [rho_a, 1]], 500_000).T
    first = np.exp(FITTED["log_mean_1"] + FITTED["log_sigma_1"] * x)
    second = np.exp(FITTED["log_mean_2"] + FITTED["log_sigma_2"] * y)
    both_faded = 100 * both_wet * np.mean((first > 3) & (first <= 7) & (second > first - 1))
    in_band = FITTED["lower_exceedance"] - FITTED["upper_exceedance"]
    assert in_band - p1815.differential_probability.raw(**BAND, difference=1, **FITTED) == approx(both_faded, rel=0.02)


def test_each_element_has_its_own_number_of_strips():
    uppers = [3.004, 4.567, 7]
    link = {"lower_threshold": 3, "difference": 2, **FITTED}
    singly = [p1815.differential_probability.raw(upper_threshold=upper, **link) for upper in uppers]
    assert p1815.differential_probability.raw(upper_threshold=uppers, **link) == approx(singly, rel=1e-12)


@pytest.mark.parametrize(
    ("change", "message"), [({"upper_threshold": 2}, "band runs"), ({"difference": 4}, "less than no attenuation")]
)
def test_an_impossible_band_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        p1815.differential_probability.raw(**BAND | {"difference": 2} | change, **FITTED)


def test_a_negative_probability_is_flagged():
    with pytest.warns(RangeWarning, match="disagrees"):
        assert p1815.differential_probability.raw(**BAND, difference=2, **FITTED | {"lower_exceedance": 0.8}) < 0
