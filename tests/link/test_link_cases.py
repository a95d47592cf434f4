"""The sample cases, through the command.

Witnesses: orbits by Skyfield 1.55, radio by ITU-Rpy 0.4.0, and optics by quadrature. A right method is within 2 %.
"""

import csv
import json
import shutil
from datetime import datetime

import numpy as np
import pytest
from pytest import approx

DISH = "frequency=20GHz diameter=1.2m availability=99.5% --edition 13"
RADIO = f"lat=45.5N lon=9.2E {DISH}"
TRACK = f"{RADIO} min_elevation=10deg --track"
MIAMI = "lat=25.76N lon=80.19W frequency=20GHz diameter=1.2m satellite_longitude=20W availability=99.9% --edition 13"
LIGHT = "wavelength=1550nm diameter=40cm station_height=2km"
PASS = "orbit_height=550km max_elevation=70deg"


@pytest.fixture
def run(cli, shared):
    shutil.copytree(shared / "link-cases", ".", dirs_exist_ok=True)
    return lambda words, kind="json", status=0: cli("link", *words.split(), "--format", kind, status=status)


@pytest.mark.parametrize(("words", "margin"), [
    (f"{TRACK} uneven-steps.csv", 6.04), (f"{TRACK} to-the-horizon.csv", 6.09), (f"{TRACK} stk-aer.txt", 6.63),
    (f"{TRACK} stk-aer.csv", 6.63), (f"{TRACK} gpredict-pass.txt", 6.02), (f"{TRACK} horizons.txt", 5.64),
    (f"{TRACK} altitude-deg.csv", 6.14), (f"{TRACK} one-bin.csv", 3.695), (f"{RADIO} {PASS}", 9.42),
    (f"{RADIO} --tle iss-like.tle min_elevation=10deg duration=30d", 6.70),
    (f"{RADIO} --tle sun-synchronous.tle min_elevation=10deg duration=30d", 7.00),
])  # fmt: skip
def test_long_term_margins(run, words, margin):
    assert json.loads(run(words).out)["long_term"]["margin"] == approx(margin, rel=0.01)


@pytest.mark.parametrize(("words", "expected"), [
    (f"{MIAMI} polarization=V", {"tilt": 29.1, "margin": 32.78, "xpd": 7.05}),
    (f"{MIAMI} polarization=H", {"tilt": 60.9, "margin": 30.75, "xpd": 7.73}),
    (f"{MIAMI} polarization=V system_temperature=200K", {"gt_loss": 2.83, "downlink_margin": 35.61}),
    (f"{RADIO} elevation=30deg system_temperature=150K", {"gt_loss": 2.785}),
    (f"{LIGHT} elevation=60deg", {"margin": 0.775, "scattering": 0.128, "downlink_fade": 0.647}),
    (f"{LIGHT} elevation=60deg seeing=1.2arcsec", {"coherence_length": 0.3003, "margin": 0.542}),
    (f"{LIGHT} elevation=60deg r0=8.42cm", {"coherence_length": 0.3003, "margin": 0.542}),
])  # fmt: skip
def test_fixed_paths(run, words, expected):
    found = json.loads(run(words).out)
    assert {name: found[name] for name in expected} == approx(expected, rel=0.01)


@pytest.mark.parametrize(("orbit", "margins", "shares"), [
    (PASS, [6.05, 13.47, 5.97], None),
    ("--tle iss-like.tle duration=30d", [6.70, 16.82, 7.48], [2.24, 1.16, 1.48]),
    ("--tle sun-synchronous.tle duration=30d", [7.00, 16.27, 7.19], [1.63, 1.22, 1.37]),
])  # fmt: skip
def test_sites_and_an_orbit(run, orbit, margins, shares):
    rows = list(
        csv.DictReader(run(f"--input three-sites.csv {DISH} {orbit} min_elevation=10deg", "csv").out.splitlines())
    )
    assert [float(row["margin [dB]"]) for row in rows] == approx(margins, rel=0.01)
    if shares:
        assert [float(row["time_in_view [%]"]) for row in rows] == approx(shares, rel=0.01)


def test_a_table_of_events_is_refused(run):
    assert "rise, peak and set" in run(f"{TRACK} rise-peak-set.csv", status=2).err


def test_slewing(run):
    assert max(json.loads(run(f"{LIGHT} {PASS}").out)["greenwood_frequency"]) == approx(77.3, rel=0.01)


def test_min_elevation_trims_a_track(run):
    for words, name in ((TRACK, "total"), (f"{LIGHT} min_elevation=10deg --track", "downlink_fade")):
        done = run(f"{words} to-the-horizon.csv")
        found = json.loads(done.out)
        assert [value is None for value in found[name]] == [elevation < 10 for elevation in found["elevation"]]
        assert max(filter(None, found[name])) < 10.07 and max(found["pass"]) == 2 and "no effect" not in done.err


def test_a_site_out_of_view(run):
    _, hidden, _ = csv.DictReader(
        run(f"--input three-sites.csv {DISH} satellite_longitude=13E", "csv").out.splitlines()
    )
    assert float(hidden["elevation [deg]"]) == approx(-11.4, abs=0.1)
    assert hidden["availability [%]"] == hidden["outage [h]"] == hidden["worst_month_availability [%]"] == ""


@pytest.mark.parametrize(("file", "utc", "elevation", "distance", "inertial", "earth_fixed"), [
    ("iss-like", "2026-03-02T23:41:11Z", 11.151, 1416.56, 2.9802, 2.9303),
    ("iss-like", "2026-03-02T23:43:21Z", 41.798, 604.97, 5.4148, 5.3952),
    ("iss-like", "2026-03-02T23:44:21Z", 76.230, 430.06, 7.3756, 7.3619),
    ("iss-like", "2026-03-02T23:46:41Z", 18.232, 1087.28, 3.4434, 3.4076),
    ("sun-synchronous", "2026-03-01T10:06:24Z", 11.076, 1757.39, 3.3470, 3.3917),
    ("sun-synchronous", "2026-03-01T10:09:10Z", 47.160, 731.31, 6.2164, 6.2360),
    ("sun-synchronous", "2026-03-01T10:10:10Z", 71.591, 580.88, 7.6512, 7.6665),
    ("sun-synchronous", "2026-03-01T10:13:06Z", 17.291, 1411.97, 3.7623, 3.7936),
])  # fmt: skip
def test_instants(run, file, utc, elevation, distance, inertial, earth_fixed):
    words = f"wavelength=1550nm diameter=40cm lat=45.5N lon=9.2E station_height=0m --tle {file}.tle duration=2s"
    found = json.loads(run(f"{words} start={utc}").out)
    assert datetime.fromisoformat(found["start"]) == datetime.fromisoformat(utc)
    first = [found[name][0] for name in ("elevation", "distance", "point_ahead_angle", "slew_rate")]
    assert first == approx(np.array([elevation, distance, 2 * inertial / 3e5, earth_fixed / distance]), rel=1e-3)
