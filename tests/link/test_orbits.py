"""Two-line elements. Witness: Skyfield's own view from a station, of which `link` uses nothing."""

import csv
import json
import socket
import sys
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from skyfield.api import EarthSatellite, load, wgs84
from skyfield.framelib import itrs

from itu_ref import Q_, InputError, InputWarning, p618
from itu_ref.link import link, orbits
from itu_ref.link.api import evaluate
from itu_ref.link.tle import read_tle

SITE = {"latitude": "52 N", "longitude": "4.4 E", "station_height": "0 m"}
RADIO = SITE | {"frequency": "19 GHz", "diameter": "1.2 m", "availability": "99.5 %", "edition": 13}
DISH = ["frequency=19GHz", "diameter=1.2m", "availability=99.5%", "--edition", "13"]
pytestmark = pytest.mark.filterwarnings("ignore::itu_ref.RangeWarning")


def elements(number=1, inclination=53.0, node=10.0, eccentricity=0.001, turns=15.1, drag=" 10000-3", day=100.0):
    """A made-up orbit, whose epoch is by default 2025-04-10 00:00."""
    lines = [
        f"1 {number:05}U 25001A   25{day:012.8f}  .00000000  00000+0 {drag} 0  999",
        f"2 {number:05} {inclination:8.4f} {node:8.4f} {eccentricity * 1e7:07.0f} 270.0000  40.0000 {turns:11.8f}    1",
    ]
    return [line + str((sum(int(c) for c in line if c.isdigit()) + line.count("-")) % 10) for line in lines]


LOW, MOLNIYA = elements(), elements(2, 63.4, 80, 0.72, 2.006, " 00000+0")
GEOSTATIONARY = elements(3, 0.03, 280, 0.0002, 1.00273, " 00000+0")


@pytest.fixture
def tle(tmp_path):
    def write(*lines):
        (tmp_path / "sat.tle").write_text("\n".join(lines) + "\n", "utf-8")
        return tmp_path / "sat.tle"

    return write


def seen(lines, seconds, latitude=52, longitude=4.4):
    scale = load.timescale(builtin=True)
    return (EarthSatellite(*lines, ts=scale) - wgs84.latlon(latitude, longitude)).at(
        scale.utc(2025, 4, 10, 0, 0, seconds)
    )


def across(position, velocity):
    return np.linalg.norm(np.cross(position, velocity, axis=0), axis=0) / np.linalg.norm(position, axis=0)


@pytest.mark.parametrize("lines", [LOW, MOLNIYA, GEOSTATIONARY])
def test_the_path_is_skyfields(tle, lines, monkeypatch):
    monkeypatch.setattr(socket, "socket", None)  # nothing may be downloaded
    monkeypatch.setattr(orbits, "POSITIONS", 3000)
    report = link(**SITE, wavelength="1550 nm", diameter="40 cm", tle=tle(*lines), duration="1 d")
    assert report.start == datetime(2025, 4, 10, tzinfo=UTC)
    sight = seen(lines, report.time.m[::10])
    assert report.elevation.m[::10] == approx(sight.altaz()[0].degrees, abs=1e-3)
    assert report.distance.m[::10] == approx(sight.distance().km, abs=0.02)
    ahead = 2 * across(sight.position.km, sight.velocity.km_per_s) / 3e5
    assert report.point_ahead_angle.m[::10] == approx(ahead, rel=1e-3)
    position, velocity = sight.frame_xyz_and_velocity(itrs)
    slew = across(position.km, velocity.km_per_s) / sight.distance().km
    assert report.slew_rate.m[::10] == approx(slew, rel=1e-3, abs=1e-9)


def test_a_constellation_gives_the_highest_in_view_and_its_margin_meets_the_sum(tle):
    members = [elements(number, node=130 + 12 * number, turns=14.2 + 0.3 * number) for number in (1, 2, 3)]
    path = tle(*(line for number, lines in enumerate(members) for line in (f"SAT {number}", *lines)))
    report = link(**RADIO, tle=path, duration="0.25 d", start="2025-04-10T02:00+02:00", min_elevation="10 deg")
    each = np.array([seen(lines, np.arange(0, 21600, 6)).altaz()[0].degrees for lines in members])
    highest = each.max(axis=0)[each.max(axis=0) >= 10]
    assert report.long_term["time_in_view"].values == approx(100 * len(highest) / 3600, rel=0.01)
    site = {"latitude": 52, "longitude": 4.4, "station_height": 0, "frequency": 19, "diameter": 1.2, "edition": 13}
    margin = report.long_term["margin"].values
    assert p618.total_exceedance_probability.raw(**site, elevation=highest, attenuation=margin).mean() == approx(
        0.5, 0.02
    )
    is_sampled = report.time.m % 6 == 0
    assert report.satellites[is_sampled].tolist() == [f"SAT {n}" for n in each.argmax(axis=0)[each.max(axis=0) >= 10]]
    one = link(**RADIO, tle=path, duration="0.25 d", satellite="sat 1")
    assert one.inputs["satellite"] == "SAT 1" and one.satellites is None


def test_a_list_of_sites_in_any_blocks(cli, tle, monkeypatch):
    Path("in.csv").write_text("site,lat,lon,altitude_m\nA,52,4.4,0\nPole,89,0,0\nB,-30,20,\n")
    whole = link(**RADIO, tle=tle(*LOW), duration="2 d").long_term
    monkeypatch.setattr("itu_ref.link.sites.BLOCK", 1)
    monkeypatch.setattr(orbits, "STRETCH", 50_000)
    done = cli("link", "--input", "in.csv", *DISH, "--tle", tle(*LOW), "duration=2d", "--format", "csv")
    first, pole, last = csv.DictReader(done.out.splitlines())
    assert float(first["margin [dB]"]) == approx(whole["margin"].values)
    assert float(first["time_in_view [%]"]) == approx(whole["time_in_view"].values) and float(last["margin [dB]"]) > 0
    assert (pole["margin [dB]"], pole["availability [%]"], float(pole["time_in_view [%]"])) == ("", "", 0)
    assert "never above" in pole["problem"]


def test_a_long_run_tells_its_progress(tle):
    raw = {"latitude": np.linspace(0, 50, 60), "longitude": 4.0, "frequency": 19.0, "diameter": 1.0, "p": 1.0}
    told = []
    evaluate(raw | {"duration": 0.25}, 13, [orbits.Orbits.from_file(tle(*LOW))], told.append)
    assert len(told) > 60 and told == sorted(told) and 0.9 < told[-1] <= 1


def test_a_long_list_of_instants_is_cut_and_the_margin_is_not(cli, tle, monkeypatch):
    words = ("link", "lat=52N", "lon=4.4E", *DISH, "--tle", tle(*LOW), "duration=1d")
    whole = json.loads(cli(*words, "--format", "json").out)
    assert f"{whole['pass'][-1]}     2025-04-10" in cli(*words).out
    monkeypatch.setattr(orbits, "MAX_LISTED", 300)
    cut = json.loads(cli(*words, "--format", "json").out)
    assert cut["time"] == whole["time"][:300] and cut["long_term"] == whole["long_term"]
    assert "listed up to 2025-04-10" in cut["notes"][-1]
    assert "from (UTC)" in cli(*words, "--format", "html").out
    assert next(csv.DictReader(cli(*words, "--format", "csv").out.splitlines()))["utc"].startswith("2025-04-10T")


def test_a_geostationary_tle_is_skewed_as_its_longitude_is(tle):
    scale = load.timescale(builtin=True)
    longitude = wgs84.subpoint_of(EarthSatellite(*GEOSTATIONARY, ts=scale).at(scale.utc(2025, 4, 10))).longitude.degrees
    fixed = link(**RADIO, satellite_longitude=Q_(longitude, "deg"), polarization="V")
    moving = link(**RADIO, tle=tle(*GEOSTATIONARY), duration="1 h", polarization="V")
    assert fixed.tilt.m < 80 and moving.tilt.m[0] == approx(fixed.tilt.m, abs=0.01)
    assert moving.long_term["margin"].values == approx(fixed.margin.m, rel=2e-3)


def _renumbered(number):
    return [line[:2] + number + line[7:68] for line in LOW]


@pytest.mark.parametrize(("lines", "name"), [
    (LOW, "1"), (["0 SAT A", *LOW], "SAT A"), (["1KUNS-PF", *LOW], "1KUNS-PF"), (["2 DOVE 7   ", *LOW], "2 DOVE 7"),
    (_renumbered("T0001"), "T0001"), (_renumbered("    5"), "5"), ([line[:68] for line in LOW], "1"),
    ([LOW[0][:9] + " " * 8 + LOW[0][17:68], LOW[1]], "1"), (["\ufeff# note", "", f"  {LOW[0]}\r", "", LOW[1]], "1"),
    ([line.replace(" ", "\xa0") for line in LOW], "1"), ([LOW[0], LOW[1] + "   0.0  1440.0"], "1"),
])  # fmt: skip
def test_spellings_give_one_orbit(tle, lines, name):
    (found,) = read_tle(tle(*lines))
    when = (2460776.5, 0.25)
    assert found.name == name and found.model.sgp4(*when) == EarthSatellite(*LOW).model.sgp4(*when)


@pytest.mark.parametrize(("lines", "words", "message"), [
    (["OBJECT_NAME,EPOCH"], [], "has no two-line elements"), (LOW[:1], [], "line 1: this first line"),
    (LOW[::-1], [], "no first line"), ([LOW[0], LOW[1].replace("53.0", "54.0")], [], "line 2: its checksum"),
    ([" ".join(line.split()) for line in LOW], [], "spaces may have been lost"),
    ([LOW[0], LOW[1].replace(" 53.0", " 53,0")], [], "the inclination"), ([LOW[0], MOLNIYA[1]], [], "numbers differ"),
    (elements(inclination=253), [], "up to 180"), (elements(turns=0), [], "mean motion is zero"),
    (elements(turns=16.3, drag=" 50000-2"), [], "has decayed"),
    (elements(turns=16.3, drag=" 50000-2"), ["start=2026-01-01"], "has decayed"),
    (LOW, ["start=10/04/2025"], "write it as"), (LOW, ["duration=400d"], "to 366 d"), (LOW, ["duration=30"], "unit"),
    (LOW, ["duration=[1,2]d"], "one value"), (LOW, ["elevation=30deg"], "not both"),
    (["ALPHA", *LOW], ["satellite=alfa"], "no satellite 'alfa'"),
    (["X 1", *LOW, "X 2", *MOLNIYA], ["satellite=X"], "could be"),
    (elements(inclination=1), ["duration=1d"], "never above min_elevation"),
    ([line for number in range(1, 400) for line in elements(number)], ["duration=300d"], "satellite-days"),
])  # fmt: skip
def test_bad_orbits(cli, tle, lines, words, message):
    assert message in cli("link", "lat=52N", "lon=4.4E", *DISH, "--tle", tle(*lines), *words, status=2).err


def test_doubtful_orbits(tle):
    with pytest.warns(InputWarning, match="start is 91 days from the epoch"):
        link(**RADIO, tle=tle(*MOLNIYA), start=datetime(2025, 7, 10), duration="6 h")
    falling = elements(9, turns=16.45, drag=" 50000-1")
    with pytest.warns(InputWarning, match="has decayed.*left out"):
        link(**RADIO, tle=tle(*LOW, *falling), duration="1 d")
    history = link(**RADIO, tle=tle(*elements(day=10), *LOW, *elements(day=200)), start="2025-04-10", duration="1 d")
    assert "2 set(s) are not" in history.notes[0]
    with pytest.raises(InputError, match="go with a file of two-line elements"):
        link(**RADIO, elevation="30 deg", start="2025-04-10")


def test_a_fault_in_another_satellite_does_not_stop_the_named_one(tle):
    assert len(read_tle(tle("GOOD", *LOW, "BAD", MOLNIYA[0], MOLNIYA[1][:50]), "good")) == 1


def test_the_missing_extra_is_named(cli, tle, monkeypatch):
    monkeypatch.setitem(sys.modules, "sgp4.api", None)
    assert "[orbits]" in cli("link", "lat=52N", "lon=4.4E", *DISH, "--tle", tle(*LOW), status=2).err


def test_a_slow_orbit_is_listed_over_whole_days(tle):
    report = link(**RADIO, tle=tle(*MOLNIYA), duration="2 d")
    seconds = np.arange(0, 2 * 86400, 60.0)
    elevations = seen(MOLNIYA, seconds).altaz()[0].degrees
    assert report.time.m[-1] == approx(seconds[elevations >= 5][-1], abs=70)
    assert report.long_term["time_in_view"].values == approx(100 * np.mean(elevations >= 5), rel=3e-3)


def test_no_pass_is_listed_in_part(tle, monkeypatch):
    whole = link(**RADIO, tle=tle(*LOW), duration="1 d")
    first_two = np.count_nonzero(whole.passes <= 2)
    monkeypatch.setattr(orbits, "MAX_LISTED", first_two + 10)
    assert link(**RADIO, tle=tle(*LOW), duration="1 d").shape == (first_two,)


@pytest.mark.parametrize("heading", ["satellite", "Start", "duration [d]"])
def test_a_column_cannot_choose_the_satellite_or_the_dates(cli, tle, heading):
    Path("in.csv").write_text(f"lat,lon,{heading}\n52,4,1\n40,9,2\n")
    assert heading in cli("link", "--input", "in.csv", "--tle", tle(*LOW, *MOLNIYA), *DISH, status=2).err


def test_a_bare_duration_is_offered_in_days(cli, tle):
    assert "'30 d'" in cli("link", "lat=52N", "lon=4E", "--tle", tle(*LOW), *DISH, "duration=30", status=2).err


def test_a_bound_at_the_end_of_the_range_is_not_beyond_it(cli, tle):
    Path("in.csv").write_text("lat,lon\n" + "".join(f"{latitude},4\n" for latitude in range(0, 50, 5)))
    words = ("frequency=12GHz", "diameter=1m", "margin=500dB", "duration=1d", "--edition", "13")
    err = cli("link", "--input", "in.csv", "--tle", tle(*LOW), *words).err
    assert "only a bound" in err and "p = 0.001 % is outside" not in err
