"""The sample files of link cases. Their right results are by ITU-Rpy 0.4.0, and by quadrature of P.1621 and P.676.

The margins of the sample tracks are tested with `link`.
"""

import pytest
from pytest import approx

BEAM = ("wavelength=1550nm", "elevation=60deg")


@pytest.fixture
def cases(shared):
    return shared / "link-cases"


@pytest.mark.parametrize(("file", "words", "expected"), [
    ("hemisphere-columns.csv", ["p=0.1%"], [10.998, 6.054]),
    ("altitude-asl.csv", ["p=0.1%"], [3.044]),
    ("total-row.csv", ["p=0.1%"], [14.284, 18.875]),
    ("stations.geojson", ["p=0.1%"], [6.057, 0.197]),
    ("availability-column.csv", [], [6.054, 17.111]),
    ("era5-units.csv", ["p=0.1%", "lat=45.5N", "station_height=0.1km"], [7.253]),
])  # fmt: skip
def test_tables_that_are_read(rain, cases, file, words, expected):
    assert rain(cases / file, *words).results == approx(expected, abs=6e-4)


@pytest.mark.parametrize(("file", "words", "column"), [
    ("rain-gauge.csv", ["lat=45.5N", "lon=9.2E"], "'rain rate [mm/h]'"),
    ("nmea.csv", ["p=0.1%"], "'lat'"),
    ("lat-s.csv", ["p=0.1%"], "'lat_s'"),
])  # fmt: skip
def test_tables_that_are_asked_about(rain, cases, file, words, column):
    assert column in rain(cases / file, *words, status=2).err


def test_humidity_as_era5_writes_it(cli, cases):
    out = cli("eval", "p453.wet_refractivity", "--input", cases / "era5-units.csv").out
    assert float(out.split()[-1]) == approx(69.70, abs=0.005)


@pytest.mark.parametrize(("file", "expected"), [("wind-u-v.csv", 28.01), ("log-cn2.csv", 28.02)])
def test_profiles(cli, cases, file, expected):
    done = cli("eval", "p1621.greenwood_frequency", *BEAM, "--profile", cases / file)
    assert float(done.out.split()[0]) == approx(expected, abs=0.005) and "warning" not in done.err


def test_a_point_that_may_mark_thousands(cli, cases):
    words = ("eval", "p1621.isoplanatic_angle", *BEAM, "--profile", cases / "thousands-point.csv")
    assert "'height [m]'" in cli(*words, status=2).err
    assert float(cli(*words, "--decimal", "comma").out.split()[0]) == approx(32.63e-6, abs=1e-8)


def test_a_sounding(cli, cases):
    path = ("frequency=23GHz", "apparent_elevation=40deg", "station_height=210m")
    out = cli("eval", "p676.slant_path_attenuation", *path, "--profile", cases / "wyoming-sounding.txt").out
    assert float(out.split()[0]) == approx(1.402, rel=0.02)
