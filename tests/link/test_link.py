"""Radio links on a fixed path, and the command. Witnesses: the methods themselves, and a textbook."""

import csv
import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx

from itu_ref import Q_, p618, p676, p1623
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
    median = p676.gas_attenuation.raw(latitude=40.4, longitude=-3.7, frequency=19, elevation=30, p=50)
    sky, clear = (275 - 272.3 * 10 ** (-a / 10) for a in (found["gas"] + found["cloud"] + found["rain"], median))
    assert found["sky_noise"] == approx(sky) and found["gt_loss"] == approx(10 * np.log10(1 + (sky - clear) / 200))
    monkeypatch.setenv("ITU_REF_DATA", "none")
    done = cli(*words)
    assert json.loads(done.out)["edition"] == 13 and "P.618-13" in done.err
    assert "itu-ref maps" in cli(*words, "--edition", "14", status=2).err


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


@quiet
def test_h_and_v_are_skewed_and_an_angle_is_not():
    """Witness: Roddy, Satellite Communications, 4th edition, Example 5.1, whose skew is 58.67° on a sphere."""
    site = SITE | {"latitude": "18 N", "longitude": "73 W", "availability": "99.9 %", "edition": 13}
    report = link(**site, satellite_longitude="105 W", polarization=["H", "V", "0 deg", "90 deg", "circular"])
    assert report.tilt.m == approx([58.67, 90 - 58.67, 0, 90, 45], abs=0.25)
    as_angles = link(**site, satellite_longitude="105 W", tilt=report.tilt)
    assert as_angles.xpd.m == approx(report.xpd.m) and as_angles.margin.m == approx(report.margin.m)
    assert link(**site, satellite_longitude="73 W", polarization="V").tilt.m == approx(90)
    assert "station's own" in link(**site, elevation="30 deg", polarization="V").notes[0]


def test_a_column_of_polarisations_is_skewed_by_its_words(cli):
    Path("in.csv").write_text("lat,lon,polarization\n18,-73,V\n-18,-137,h\n18,-73,90 deg\n18,-73,\n")
    words = ("frequency=12GHz", "diameter=1m", "satellite_longitude=105W", "availability=99.9%", "--edition", "13")
    rows = csv.DictReader(cli("link", "--input", "in.csv", *words, "--all-columns", "--format", "csv").out.splitlines())
    assert [float(row["resulting tilt [deg]"]) for row in rows] == approx([31.33, 58.67, 90, 45], abs=0.25)


def test_the_downlink_margin_adds_the_loss_of_g_over_t_and_the_edition_is_kept():
    report = link(**SITE, elevation="30 deg", availability="99.9 %", system_temperature="150 K", edition=13)
    assert report.downlink_margin.m == approx(report.total.m + report.gt_loss.m)
    assert report.entries["sky_noise"].source == "P.618-13 §3" and "P.618-14" not in report.editions


@quiet
def test_fades_are_counted_within_the_range_of_p1623_alone():
    report = link(**SITE, elevation=Q_([30, 75], "deg"), availability="99.9 %", edition=13)
    fade = {"attenuation": report.margin.m[0], "elevation": 30, "frequency": 19, "p": 0.1}
    assert report.fades.m[0] == approx(p1623.fade_count.raw(**fade, duration=1))
    long_fades_hours = report.long_fades.m[0] * report.long_fade_duration.m[0] / 3600
    assert 0.9 * report.outage.m[0] < long_fades_hours < report.outage.m[0]
    assert np.isnan(report.fades.m[1]) and "P.1623's range" in report.notes[0]


@quiet
def test_a_link_out_of_view_has_no_figure_but_those_of_its_site():
    path = {"elevation": Q_([-5, 8, 30], "deg"), "min_elevation": "10 deg"}
    report = link(**SITE, **path, availability="99.9 %", system_temperature="200 K", edition=13)
    kept = {name for name, entry in report.entries.items() if np.isfinite(entry.values[:2]).any()}
    assert kept == {"elevation", "station_height", "rain_height", "rain_rate", "wet_refractivity", "tilt"}
    assert report.problems.tolist() == [
        "the satellite is below the horizon",
        "the satellite is below min_elevation",
        "",
    ]


def test_an_absurd_height_is_questioned(cli):
    words = ("elevation=30deg", "availability=99%", "station_height=25km", "--edition", "13")
    assert "warning: station_height = 25 km" in cli("link", *WORDS, *words).err


def test_what_is_not_from_a_recommendation_says_so():
    report = link(**SITE, elevation="30 deg", availability="99.9 %", system_temperature="150 K", edition=13)
    ours = {name for name, entry in report.entries.items() if "not from a Recommendation" in entry.source}
    assert ours == {"outage", "gt_loss", "downlink_margin"}


def test_lists_tell_their_rows_apart(cli):
    words = ("link", *WORDS, "satellite_longitude=13E", "availability=99%", "--edition", "13")
    first_column = [line.split()[0] for line in cli(*words, "rain_rate=[20,60]mm/h").out.splitlines()[2:]]
    assert first_column == ["rain", "rate", "[mm/h]", "20", "60"]
    cases = json.loads(cli(*words, "polarization=[H,V]", "--format", "json").out)["cases"]
    assert [case["tilt [deg]"] for case in cases] == [0, 90]
    assert cases[0]["resulting tilt [deg]"] + cases[1]["resulting tilt [deg]"] == approx(90)
