"""The margin of P.618 §8. Witnesses: its sum written out here, one term an instant, and vectors in space."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from itu_ref import Q_, InputError, p618
from itu_ref.link import link
from itu_ref.render.link import figures

SITE = {"latitude": "40.4 N", "longitude": "3.7 W", "frequency": "19 GHz", "diameter": "1.2 m", "edition": 13}
RAW = {"latitude": 40.4, "longitude": -3.7, "frequency": 19, "diameter": 1.2, "edition": 13, "out_of_range": "ignore"}
DISH = ["frequency=19GHz", "diameter=1.2m", "availability=99.5%", "--edition", "13"]
pytestmark = pytest.mark.filterwarnings("ignore::itu_ref.RangeWarning")


def elevation_at(time, peak=70):
    return p618.pass_elevation.raw(orbit_height=550, max_elevation=peak, time=time)


def track(time, elevation):
    return {"time": Q_(time, "s"), "elevation": Q_(elevation, "deg")}


def outage(elevations, margin, **changes):
    """For instants of equal length."""
    return p618.total_exceedance_probability.raw(**RAW | changes, elevation=elevations, attenuation=margin).mean()


@pytest.mark.parametrize("highest", [20, 70, 90])
def test_a_pass_against_vectors(highest):
    earth, radius = 6378.137, 6378.137 + 550
    rate, times = np.sqrt(398600.4418 / radius**3), np.linspace(-300, 300, 13)
    # In the triangle of centre, station and satellite, the angle at the satellite follows from the law of sines.
    off = np.radians(90 - highest) - np.arcsin(earth / radius * np.cos(np.radians(highest)))
    up = np.array([np.cos(off), 0, np.sin(off)])
    sight = radius * np.stack([np.cos(rate * times), np.sin(rate * times), 0 * times], 1) - earth * up
    velocity = radius * rate * np.stack([-np.sin(rate * times), np.cos(rate * times), 0 * times], 1)
    distance = np.linalg.norm(sight, axis=1)
    orbit = {"orbit_height": 550, "max_elevation": highest}
    assert p618.pass_distance.raw(**orbit, time=times) == approx(distance)
    assert p618.pass_elevation.raw(**orbit, time=times) == approx(
        np.degrees(np.arcsin(np.minimum(sight @ up / distance, 1))), abs=1e-5
    )
    across = np.linalg.norm(np.cross(velocity, sight), axis=1) / distance
    assert p618.pass_transverse_speed.raw(**orbit, time=times) == approx(1000 * across)
    assert p618.pass_elevation.raw(**orbit, time=p618.pass_duration.raw(**orbit, min_elevation=10) / 2) == approx(10)


@pytest.mark.parametrize(("edition", "p"), [(13, 0.5), (13, 0.02), (13, 3), (14, 0.5), (14, 3)])
def test_a_circular_pass_meets_the_sum_both_ways(edition, p):
    path = SITE | {"orbit_height": "550 km", "max_elevation": "70 deg", "edition": edition}
    margin = link(**path, availability=Q_(100 - p, "%")).long_term["margin"].values
    half = p618.pass_duration.raw(orbit_height=550, max_elevation=70, min_elevation=5) / 2
    assert outage(elevation_at(np.arange(0.5, 300) / 300 * half), margin, edition=edition) == approx(p, rel=0.01)
    assert 100 - link(**path, margin=Q_(margin, "dB")).long_term["availability"].values == approx(p, rel=1e-6)


@pytest.mark.parametrize("time", [
    np.arange(-330, 331, 10.0),
    np.concatenate([np.arange(-330, -60, 30), np.arange(-60, 60, 0.5), np.arange(60, 331, 30)]),
    np.cumsum(np.random.default_rng(1).uniform(1, 25, 60)) - 380,
])  # fmt: skip
def test_any_steps_give_one_margin_and_a_gap_counts_for_nothing(time):
    both = track(np.append(time, time + 40_000), np.append(elevation_at(time), elevation_at(time, 25)))
    report = link(**SITE, track=both, min_elevation="10 deg", availability="99.5 %")
    fine = np.arange(-400, 400, 0.5)
    elevations = np.append(elevation_at(fine), elevation_at(fine, 25))
    assert outage(elevations[elevations >= 10], report.long_term["margin"].values) == approx(0.5, rel=0.01)
    is_low = report.elevation.m < 10
    assert np.isnan(report.total.m[is_low]).all() and np.isnan(report.outage.m[is_low]).all()
    assert set(report.passes[~is_low]) == {1, 2} and not report.passes[is_low].any()


@pytest.mark.parametrize("swing", [0, 1.5])
def test_a_geostationary_track(swing):
    hours = np.arange(25.0)
    elevations = 32 + swing * np.sin(hours * np.pi / 12)
    report = link(**SITE, track=track(3600 * hours, elevations), availability="99.5 %")
    assert outage(elevations[:-1], report.long_term["margin"].values) == approx(0.5, rel=2e-3)
    assert report.long_term["time_in_view"].values == approx(100)


@pytest.mark.filterwarnings("ignore:.*coarse")
@pytest.mark.parametrize("elevation", [24.8, 25.2])
def test_no_interpolation_crosses_the_jump_of_rain_at_25_degrees(elevation):
    tropics = SITE | {"latitude": "5 N", "longitude": "100 E", "availability": "99.9 %"}
    staying = track([0, 1e6, 2e6, 2e6 + 1, 2e6 + 2], [elevation, elevation, elevation, 10, 80])
    margin = link(**tropics, track=staying).long_term["margin"].values
    assert margin == approx(link(**tropics, elevation=Q_(elevation, "deg")).margin.m, rel=3e-3)


def test_a_margin_beyond_the_total_is_told_as_a_bound(cli):
    words = ("lat=40.4N", "lon=3.7W", *DISH[:2], "orbit_height=550km", "max_elevation=70deg", "--edition", "13")
    done = cli("link", *words, "margin=300dB")
    assert "more than 99.999 %" in done.out and "only a bound" in done.err


def test_sites_and_lists_each_have_the_margin_of_their_own_link(cli):
    Path("in.csv").write_text("site,lat,lon,min_elevation [deg]\nA,40.4,-3.7,10\nB,-20,30,\nC,0,0,80\n")
    orbit = ("orbit_height=550km", "max_elevation=[40,70]deg")
    done = cli("link", "--input", "in.csv", *DISH, *orbit, "--format", "csv", status=1)
    rows = list(csv.DictReader(done.out.splitlines()))
    assert [row["site"] for row in rows] == list("AABBCC") and "must rise above" in rows[4]["problem"]
    one = link(**SITE, orbit_height="550 km", max_elevation="70 deg", min_elevation="10 deg", availability="99.5 %")
    assert float(rows[1]["margin [dB]"]) == approx(one.long_term["margin"].values)
    seconds, period = np.ptp(one.time.m), 2 * np.pi * np.sqrt(6928.137**3 / 398600.4418)
    assert float(rows[1]["time_in_view [%]"]) == approx(100 * seconds / period)


def test_a_missing_margin_is_explained():
    orbit = {"orbit_height": "550 km", "max_elevation": "70 deg", "availability": "99 %"}
    report = link(**SITE, **orbit, rain_rate=Q_([30, np.nan], "mm/h"))
    assert np.isnan(report.margin.m).tolist() == [False, True] and "margin is missing" in report.warnings[-1]


def test_a_track_is_for_one_site():
    time = np.arange(-300, 301, 10.0)
    with pytest.raises(InputError, match="one site"):
        link(**SITE | {"latitude": Q_([40, 50], "deg")}, track=track(time, elevation_at(time)), margin="5 dB")


def test_no_line_joins_two_passes(cli, monkeypatch):
    time = np.arange(-330, 331, 15.0)
    rows = np.column_stack([np.append(time, time + 40_000), np.append(elevation_at(time), elevation_at(time, 25))])
    np.savetxt("t.csv", rows, delimiter=",", header="time [s],elevation [deg]", comments="")
    drawn = []
    monkeypatch.setattr(figures, "as_bytes", lambda axes: drawn.append(axes.figure) or b"")
    words = ("link", "lat=40.4N", "lon=3.7W", *DISH, "--track", "t.csv", "min_elevation=10deg")
    cli(*words, "-o", "page.html")
    elevation, attenuation = drawn
    assert len(elevation.axes[0].lines) == len(attenuation.axes) == 2
    assert all(np.ptp(line.get_xdata()) < 10 for axes in (*elevation.axes, *attenuation.axes) for line in axes.lines)
    assert min(line.get_ydata().min() for line in elevation.axes[0].lines) >= 10
    assert json.loads(cli(*words, "--format", "json").out)["availability"][0] is None
