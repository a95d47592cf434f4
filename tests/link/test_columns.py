"""A program that reads the output of release 0.2.0 keeps working. The headings here are those that it wrote."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

RADIO = (
    "elevation [deg],availability [%],station_height [km],rain_height [km],rain_rate [mm/h],wet_refractivity [N-units],"
    "gas [dB],cloud [dB],rain [dB],scintillation [dB],total [dB],margin [dB],outage [h],worst_month_availability [%],"
    "xpd [dB],sky_noise [K]"
)
BEAM = "elevation [deg],availability [%],coherence_length [m],isoplanatic_angle [rad],greenwood_frequency [Hz]"
LOSSES = (
    "scattering [dB],downlink_scintillation [Np^2],downlink_fade [dB],uplink_scintillation [Np^2],uplink_fade [dB],"
    "arrival_variance [rad^2],beam_wander [rad],uplink_spreading [dB],refraction [deg]"
)
DISH = "frequency=19GHz diameter=1.2m --edition 13"
SITE, LASER = f"lat=40.4N lon=3.7W {DISH}", "wavelength=1550nm diameter=40cm"
POLARISED = f"--input pol.csv {DISH} satellite_longitude=13E availability=99.9%"
FILES = {
    "pol.csv": "site,lat,lon,pol\nA,33.9S,18.4E,H\nB,40N,3W,V\n",
    "sides.csv": "lat,ns,lon,bound\n33.9,N,18.4E,east\n",
    "light.csv": "site,lat,lon,satellite_longitude,station_height [km],margin [dB]\nA,33.9S,18.4E,13E,1,3\n",
    "track.csv": "time,elevation [deg]\n" + "".join(f"2026-03-01T10:0{i}:00Z,{10 + 6 * i}\n" for i in range(5)),
}
RELEASED = {
    f"{SITE} elevation=30deg availability=99.9%": RADIO,
    POLARISED: f"site,latitude [deg],longitude [deg],tilt [deg],{RADIO}",
    f"--input sides.csv {DISH} elevation=30deg margin=500dB": f"ns,bound,latitude [deg],longitude [deg],{RADIO}",
    f"{SITE} margin=5dB --track track.csv system_temperature=100K": f"time [s],{RADIO},gt_loss [dB]",
    f"{SITE} elevation=30deg p=0.1% gas_attenuation=1dB cloud_attenuation=1dB --edition 12": RADIO,
    f"{LASER} station_height=2km orbit_height=550km max_elevation=70deg": (
        f"time [s],distance [km],{BEAM},point_ahead_angle [rad],{LOSSES}"
    ),
    f"{LASER} elevation=60deg --input light.csv": (
        f"site,lat,lon,satellite_longitude,margin [dB],station_height [km],{BEAM},{LOSSES}"
    ),
}


@pytest.fixture
def run(cli):
    for name, text in FILES.items():
        Path(name).write_text(text)
    return lambda words: cli("link", *words.split())


@pytest.mark.parametrize("words", RELEASED, ids=["one", "tilts", "sides", "track", "older", "pass", "light"])
def test_the_usual_columns_are_the_released_ones(run, words):
    released = f"{RELEASED[words]},outside,problem".split(",")
    assert next(csv.reader(run(f"{words} --format csv").out.splitlines())) == released
    run(f"{words} -o out.xlsx")
    assert [cell.value for cell in openpyxl.load_workbook("out.xlsx").worksheets[0][1]] == released
    every = next(csv.reader(run(f"{words} --format csv --all-columns").out.splitlines()))
    assert every[: len(released)] == released and len(set(every)) == len(every) > len(released)


def test_released_keys_keep_their_meaning(run):
    cases = json.loads(run(f"{POLARISED} --format json").out)["cases"]
    assert [case["tilt [deg]"] for case in cases] == [0, 90]
    assert cases[1]["resulting tilt [deg]"] == approx(71.8, abs=0.3)  # 90° less atan(sin 16° / tan 40°)
    one = json.loads(run(f"{SITE} satellite_longitude=13E p=1% polarization=V --format json").out)
    assert (one["inputs"]["tilt"], one["inputs"]["polarization"]) == ("90 deg", "V")


def test_a_margin_that_is_left_out_is_named(run):
    light = f"{LASER} station_height=2km elevation=60deg --format csv"
    assert "--all-columns adds margin, uplink_margin" in run(light).err
    assert "uplink_margin [dB]" in run(f"{light} seeing=1arcsec").out
    assert "reads no column of margins" in run(f"{LASER} elevation=60deg --input light.csv").err


def test_one_rain_attenuation_for_a_whole_track_is_questioned(run):
    assert "held for all of them" in run(f"{SITE} availability=99% --track track.csv rain_attenuation=2dB").err
