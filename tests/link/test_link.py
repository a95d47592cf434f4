"""Links. Witnesses: the methods themselves, vectors in three dimensions, and closed forms."""

import csv
import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx
from scipy import stats

from itu_ref import Q_, RangeWarning, UnusedArgumentWarning, p618, p1621, p1622
from itu_ref.link import link

SITE = {"latitude": "40.4 N", "longitude": "3.7 W", "frequency": "19 GHz", "diameter": "1.2 m"}
WORDS = [f"{name}={value}" for name, value in SITE.items()]
LASER = {"wavelength": "1550 nm", "diameter": "40 cm", "station_height": "2.4 km"}
quiet = pytest.mark.filterwarnings("ignore::itu_ref.RangeWarning")


@quiet
@pytest.mark.parametrize("edition", [13, 14])
def test_margin_and_availability_invert_each_other_and_equal_the_methods(edition):
    availability = np.array([90, 99, 99.9, 99.987, 99.999])
    path = SITE | {"satellite_longitude": "13 E", "edition": edition}
    forward = link(**path, availability=Q_(availability, "%"))
    back = link(**path, margin=forward.margin)
    assert 100 - back.availability.m == approx(100 - availability, rel=1e-9)
    own = p618.total_attenuation(**SITE, elevation=forward.elevation, p=Q_(100 - availability, "%"), edition=edition)
    assert forward.total.m == approx(own.m, rel=1e-9)
    assert forward.total.m == approx(
        forward.gas.m + np.hypot(forward.rain.m + forward.cloud.m, forward.scintillation.m)
    )
    assert forward.outage.m[2] == approx(8.766) and forward.worst_month_availability.m[1] == approx(100 - 2.85)


def test_one_link_as_json_uses_the_newest_edition_that_is_there(cli, monkeypatch):
    words = ("link", *WORDS, "elevation=30deg", "availability=99.9%", "system_temperature=200K", "--format", "json")
    found = json.loads(cli(*words).out)
    assert (found["edition"], found["elevation"], found["availability"]) == (14, 30, 99.9)
    sky, clear = (275 - 272.3 * 10 ** (-a / 10) for a in (found["gas"] + found["cloud"] + found["rain"], found["gas"]))
    assert found["sky_noise"] == approx(sky) and found["gt_loss"] == approx(10 * np.log10(1 + (sky - clear) / 200))
    monkeypatch.setenv("ITU_REF_DATA", "none")
    done = cli(*words)
    assert json.loads(done.out)["edition"] == 13 and "P.618-13" in done.err
    assert "maps import" in cli(*words, "--edition", "14", status=2).err


def test_a_table_of_sites(cli):
    Path("in.csv").write_text(
        "site,lat,lon,altitude_m\n=Madrid,40.4,-3.7,\nTokyo,35.7,139.7,40\nOslo,60,11,20\nX,99,0,0\n"
    )
    words = ("frequency=[12,19]GHz", "availability=[99,99.9]%", "diameter=1.2m", "satellite_longitude=13E")
    cli("link", "--input", "in.csv", *words, "-o", "out.xlsx", status=1)
    header, *rows = openpyxl.load_workbook("out.xlsx").active.values
    rows = [dict(zip(header, row, strict=True)) for row in rows]
    assert len(rows) == 16 and rows[0]["site"] == "=Madrid" and "at most 90" in rows[12]["problem"]
    assert rows[3]["total [dB]"] == approx(link(**SITE, satellite_longitude="13 E", availability="99.9 %").total.m)
    assert "below the horizon" in rows[4]["problem"] and rows[4]["total [dB]"] is None and rows[8]["total [dB]"] > 0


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


def test_fade_and_spreading():
    irradiance = stats.lognorm(0.3**0.5, scale=np.exp(-0.15))
    assert irradiance.mean() == approx(1)
    assert p1622.fade_depth.raw(variance=0.3, p=1) == approx(-10 * np.log10(irradiance.ppf(0.01)))
    assert p1622.uplink_spreading_loss.raw(diameter=[1e-4, 100], coherence_length=0.1) == approx([0, 60], abs=1e-3)


def test_an_optical_pass_marks_where_formulas_leave_their_ranges():
    with pytest.warns(RangeWarning) as caught:
        report = link(**LASER, orbit_height="550 km", max_elevation="70 deg")
    assert len(caught) == 1 and report.elevation.m[[0, 20]] == approx([5, 70])
    assert "uplink_scintillation" in report.outside[0] and not report.outside[20]
    assert report.coherence_length[20].m == approx(p1621.coherence_length.raw(wavelength=1.55, elevation=70))
    assert report.point_ahead_angle[20].m == approx(2 * np.sqrt(398600.4418 / 6928.137) / 3e5)


@pytest.mark.parametrize("lift", [0, 2400])
def test_a_profile_above_the_ground_or_the_sea(lift):
    layers = {"layer_height": Q_([lift, lift + 8000], "m"), "layer_cn2dh": Q_([1e-13, 3e-14], "m^(1/3)")}
    with pytest.warns(UnusedArgumentWarning, match="ground_cn2 has no effect"):
        report = link(**LASER, **layers, elevation="90 deg", ground_cn2="1e-14 m^(-2/3)")
    assert report.isoplanatic_angle.m == approx(3.663e-9 * 1.55**1.2 * (3e-14 * 8000 ** (5 / 3)) ** -0.6)


@quiet
def test_a_track_feeds_the_long_term_statistics(cli):
    """Witness: two thirds of the time in view at 12°, and a third at 47°."""
    rows = [f"2026-03-01T12:00:{10 * i:02}Z,{e},100" for i, e in enumerate((-3, 12, 47, 12, 2))]
    Path("track.csv").write_text("\n".join(["Time (UTC),El (deg),Az (deg)", *rows]))
    done = cli("link", *WORDS, "--track", "track.csv", "margin=4dB", "--format", "json")
    found = json.loads(done.out)
    each = p618.total_exceedance_probability(**SITE, elevation=Q_([12, 47], "deg"), attenuation="4 dB").m
    assert 100 - found["long_term"]["availability"] == approx(each @ [2 / 3, 1 / 3]) and "'Az (deg)'" in done.err
    assert found["total"][0] is None and found["time"] == [0, 10, 20, 30, 40]
    track = {"time": Q_([0, 1, 2, 3, 4], "min"), "elevation": Q_([-3, 12, 47, 12, 2], "deg")}
    back = link(**SITE, track=track, availability=Q_(found["long_term"]["availability"], "%"))
    assert back.long_term["margin"].values == approx(4, rel=1e-8)


def test_every_format(cli):
    laser = [f"{name}={value}" for name, value in LASER.items()]
    for words in ([*WORDS, "margin=6dB"], laser):
        for path in (["elevation=50deg"], ["orbit_height=550km", "max_elevation=70deg"], ["elevation=[-5,50]deg"]):
            assert "50" in cli("link", *words, *path).out or "70" in cli("link", *words, *path).out
            assert "elevation [deg]" in next(csv.reader(cli("link", *words, *path, "--format", "csv").out.splitlines()))
            page = cli("link", *words, *path, "--format", "html").out
            assert "Made with" in page and "http" not in page.replace("data:image/png;base64", "").split('src="')[0]


@pytest.mark.parametrize(("words", "message"), [
    (["elevation=30deg"], "Give availability"), (["margin=3dB"], "Give elevation or satellite_longitude"),
    (["elevation=30deg", "margin=3dB", "availability=99%"], "Give one of"), (["avalability=99%"], "mean availability"),
    (["elevation=30deg", "satellite_longitude=3E", "margin=3dB"], "not both"), (["availability=100%"], "below 100"),
    (["max_elevation=30deg", "margin=3dB"], "needs orbit_height"), (["wavelength=1um"], "has no argument"),
])  # fmt: skip
def test_bad_input(cli, words, message):
    assert message in cli("link", *WORDS, *words, status=2).err


@pytest.mark.parametrize(("margin", "said"), [("0.3dB", "less than 50 %"), ("80dB", "more than 99.999 %")])
def test_a_margin_beyond_either_end_is_told_as_a_bound(cli, margin, said):
    words = "lat=40.4N lon=3.7W frequency=19GHz diameter=1.2m elevation=30deg --edition 13".split()  # noqa: SIM905
    assert f"an availability of {said}" in cli("link", *words, f"margin={margin}").out
