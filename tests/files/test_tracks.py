"""Plain tables of times and elevations."""

from datetime import UTC, datetime

import numpy as np
import pytest
from pytest import approx

from itu_ref import InputError
from itu_ref.files.tracks import number_passes, read_track, track_of

MIDNIGHT = datetime(2026, 3, 1, 23, 59, 30, tzinfo=UTC)


@pytest.mark.parametrize(("heading", "first", "second", "start"), [
    ("time [min]", "0", "1", None),
    ("utc", "2026-03-01T23:59:30Z", "2026-03-02T00:00:30Z", MIDNIGHT),
    ("time", "2026-03-02 00:59:30+01:00", "2026-03-02 01:00:30+01:00", MIDNIGHT),
    ("date,time", "1 Mar 2026,11:59:30 PM", "2 Mar 2026,12:00:30 AM", MIDNIGHT),
    ("epoch", "2026-060T23:59:30", "2026-061T00:00:30", MIDNIGHT),
    ("time", "23:59:30", "00:00:30", None),
    ("time", "26/03/19 23:59:30", "26/03/20 00:00:30", datetime(2026, 3, 19, 23, 59, 30, tzinfo=UTC)),
    ("time", "Sun Mar  1 23:59:30 2026", "Mon Mar  2 00:00:30 2026", MIDNIGHT),
    ("time (CEST)", "2026-03-01 23:59:30", "2026-03-02 00:00:30", None),
    ("unix time", "1772409570", "1772409630", MIDNIGHT),
])  # fmt: skip
def test_times_as_programs_write_them(saved, heading, first, second, start):
    track = read_track(saved(f"{heading},elevation\n{first},10\n{second},15"))
    assert track.time.tolist() == [0, 60] and track.start == start


def test_julian_dates(saved):
    track = read_track(saved("MJD,el [deg]\n61100.5,10\n61100.501,15"))
    assert track.time == approx([0, 86.4]) and track.start == datetime(2026, 3, 1, 12, tzinfo=UTC)


def test_an_altitude_is_the_elevation_only_if_it_is_an_angle(saved):
    assert read_track(saved("t [s],altitude_deg\n0,10\n9,11")).elevation.tolist() == [10, 11]
    assert read_track(saved("t [s],alt [km],el [deg]\n0,420,10\n9,420,11")).elevation.tolist() == [10, 11]
    with pytest.raises(InputError, match="needs a column `elevation"):
        read_track(saved("t [s],altitude [km]\n0,42\n9,42"))


@pytest.mark.parametrize(("table", "message"), [
    ("time [s],event,elevation\n0,AOS,5\n200,TCA,40\n400,LOS,10", "rise, peak and set"),
    ("time [s],elevation\n0,10\n200,40\n400,10\n6000,10\n6100,15\n6200,10", "rise, peak and set"),
    ("time [s],elevation\n0,0.2\n10,0.3", "no unit"),
    ("time [s],elevation\n0,10\n10,11\n0,30\n10,31", "row 4.*one satellite"),
    ("time,elevation\n01/02/2026 23:59,10\n02/02/2026 00:00,11", "either way round"),
    ("time [s],elevation\n0,10\n10,", "row 3.*empty"),
    ("time [s],elevation\n0,10", "two or more"),
])  # fmt: skip
def test_what_is_no_track(saved, table, message):
    with pytest.raises(InputError, match=message):
        read_track(saved(table))


def test_a_long_step_is_no_gap_but_the_time_between_passes_is():
    time = np.concatenate([np.arange(0, 200, 20), np.arange(200, 280), np.arange(280, 481, 20)])
    elevation = 10 + 60 * np.sin(np.pi * time / 480) ** 2
    passes = number_passes(np.concatenate([time, time + 5700]), np.tile(elevation, 2))
    assert passes.tolist() == [0] * len(time) + [1] * len(time)


def test_a_geostationary_path_is_one_pass_however_it_is_sampled():
    time = 3600 * np.array([0, 1, 2, 3, 4, 5, 16, 17, 30, 31, 32.0])
    assert not number_passes(time, 37 + np.sin(2 * np.pi * time / 86164)).any()


def test_passes_of_one_sample_cannot_be_told_apart():
    track = track_of(np.array([0.0, 120, 5800, 11600, 17400]), np.array([31.0, 44, 50, 38, 33]))
    assert "counts as time in view" in track.warnings[0]


def test_arrays_get_warnings_where_a_file_is_refused():
    assert "rise, peak and set" in track_of(np.array([0.0, 200, 400]), np.array([10.0, 60, 10])).warnings[0]
    assert "too coarse" in track_of(np.array([0.0, 200, 300, 400]), np.array([5.0, 60, 30, 10])).warnings[0]


def test_a_bare_elevation_beside_an_altitude_in_degrees_is_refused(saved):
    with pytest.raises(InputError, match="two columns may be the elevation"):
        read_track(saved("time [s],elevation,altitude [deg]\n0,30,10\n60,30,15"))


@pytest.mark.parametrize(("table", "doubt"), [
    ("time,el\n00:00,10\n00:20,12", "hours and minutes"), ("time [s],el,station\n0,10,A\n20,12,B", "2 stations"),
])  # fmt: skip
def test_what_may_be_meant_otherwise_is_questioned(saved, table, doubt):
    assert doubt in " ".join(read_track(saved(table)).warnings)


def test_a_bare_azimuth_is_read_if_it_can_only_be_in_degrees(saved):
    assert read_track(saved("time [s],az,el\n0,200,10\n20,210,12")).azimuth.tolist() == [200, 210]
    assert read_track(saved("time [s],az,el\n0,2,10\n20,3,12")).azimuth is None
