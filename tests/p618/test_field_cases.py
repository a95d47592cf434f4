"""Inputs on which other software has failed, with results worked out apart from this package."""

import numpy as np
import pytest
from pytest import approx

from itu_ref import RangeWarning, p618, p838

TROPICS = {"frequency": 20, "latitude": 10, "station_height": 0.05, "rain_height": 4.9, "rain_rate": 80}


@pytest.fixture(params=["raw", "golden", "array"])
def call(request):
    """Each case runs through all three compilers."""

    def evaluate(method, **arguments):
        if request.param == "array":
            return method.raw(**{name: [value, value] for name, value in arguments.items()})[1]
        return float(getattr(method, request.param)(**arguments))

    return evaluate


@pytest.mark.parametrize("latitude", [36, -36])
def test_exactly_36_degrees_of_latitude(call, latitude):
    link = {"frequency": 20, "elevation": 45, "p": 0.1, "station_height": 0.1, "rain_height": 4, "rain_rate": 50}
    assert call(p618.rain_attenuation, **link, latitude=latitude) == approx(7.967583099, abs=1e-9)


def test_exactly_25_degrees_of_elevation(call):
    assert call(p618.rain_attenuation, **TROPICS, elevation=25, p=0.1) == approx(20.492274831, abs=1e-9)
    assert call(p618.rain_attenuation, **TROPICS, elevation=25 - 1e-9, p=0.1) == approx(20.5619, abs=1e-4)


def test_the_zenith(call):
    assert call(p618.rain_attenuation, **TROPICS, elevation=90, p=0.01) == approx(38.917148864, abs=1e-9)


@pytest.mark.parametrize(
    "change",
    [
        {"station_height": 5, "elevation": 30},
        {"station_height": 5, "elevation": 3},
        {"station_height": 4.9},
        {"rain_rate": 0},
    ],
)
def test_no_rain_on_the_path_is_exactly_zero(call, change):
    link = TROPICS | {"elevation": 30, "p": 0.001}
    assert call(p618.rain_attenuation, **link | change) == 0
    mixed = p618.rain_attenuation.raw(**link | {name: [value, link[name]] for name, value in change.items()})
    assert mixed[0] == 0 < mixed[1]


def test_a_huge_antenna_sees_exactly_zero(call):
    link = {"frequency": 20, "elevation": 45, "p": 1, "wet_refractivity": 50}
    assert call(p618.scintillation_fade, **link, diameter=40) == 0
    assert (p618.scintillation_fade.raw(**link, diameter=[40, 1]) > 0).tolist() == [False, True]


def test_an_array_of_frequencies():
    found = p838.specific_attenuation.raw(frequency=[10, 20, 30], rain_rate=25, elevation=30, tilt=0)
    assert found == approx([0.678927497, 2.684860460, 4.990673964], abs=1e-9)


def test_partial_broadcasting():
    assert p618.rain_attenuation.raw(**TROPICS, p=[0.001, 0.01, 0.1, 1], elevation=[[10], [20], [30]]).shape == (3, 4)


def test_each_site_keeps_its_own_values():
    def outage(first, second):
        common = {"elevation": 40, "latitude": 45, "rain_height": 3.5, "rain_rate": 45, "rain_probability": 4.5}
        sites = {
            f"{name}_{k}": value for k, site in enumerate((first, second), 1) for name, value in (common | site).items()
        }
        return p618.diversity_outage_probability.raw(frequency=20, separation=15, **sites)

    low, high = {"station_height": 0.1, "threshold": 9}, {"station_height": 1.5, "threshold": 3}
    assert outage(low, high) == approx(outage(high, low), rel=1e-13)
    assert (
        outage(low | {"station_height": 1}, high)
        < 0.9 * outage(low, high)
        > outage(low, high | {"station_height": 2.5})
    )
    assert outage(low, high | {"station_height": 4}) == outage(low | {"rain_rate": 0}, high) == 0


def test_the_sign_in_the_scaling_of_xpd(call):
    found = call(
        p618.scaled_cross_polarization_discrimination,
        discrimination=30,
        from_frequency=10,
        to_frequency=20,
        from_tilt=45,
        to_tilt=0,
    )
    assert found == approx(30 - 20 * np.log10(2 * np.sqrt(1 - 0.484 * 2)))


@pytest.mark.parametrize(("edition", "gas", "cloud"), [(11, 2, 4), (14, 1, 2)])
def test_each_edition_holds_gas_and_cloud_at_its_own_floor(edition, gas, cloud):
    curves = {"curve_p": [50, 5, 1, 0.1], "gas_curve": [0.5, 1, 2, 3], "cloud_curve": [0, 2, 4, 9]}
    found = p618.total_attenuation.raw(p=0.1, rain_attenuation=10, scintillation_fade=1, **curves, edition=edition)
    assert found == approx(gas + np.hypot(10 + cloud, 1))


def test_curves_that_end_too_soon_are_held_and_not_extrapolated():
    curves = {"curve_p": [0.1, 0.5, 1], "gas_curve": [3, 1.5, 0.5], "cloud_curve": [2, 1, 0.3]}
    with pytest.warns(RangeWarning, match="must span p, or 5 %"):
        found = p618.total_attenuation.raw(p=0.1, rain_attenuation=1, scintillation_fade=0, **curves)
    assert found == approx(0.5 + 1 + 0.3)
