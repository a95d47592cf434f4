"""Tables as people write them. Expected values are those of ITU's methods worked apart from this package."""

import csv
import io
import json
import sys
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import itu_ref
from itu_ref import p618
from itu_ref.core.runtime import sampling
from itu_ref.files import reader

RAIN, LINK = "p618.rain_attenuation", ("frequency=20GHz", "elevation=30deg", "p=0.01%")
CAPE_TOWN = approx(18.175461716, abs=1e-8)
ZENITH = ("wavelength=1.55um", "elevation=90deg")


def run(cli, content, *words, method=RAIN, status=0):
    Path("in").write_text(content, "utf-8")
    done = cli("eval", method, "--input", "in", "--format", "csv", *words, status=status)
    done.rows = list(csv.DictReader(io.StringIO(done.out)))
    done.results = [float(v or "nan") for row in done.rows for k, v in row.items() if k.startswith("result")]
    return done


def quoted(*rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


@pytest.mark.sweep(2)
@pytest.mark.parametrize(("latitude", "longitude"), [
    ("33.92°S", "18.42°E"), ("33.92 s", "18.42 e"), ("S33.92", "E18.42"), ("33.92 deg S", "18.42 degrees east"),
    ("33°55'12\"S", "18°25'12\"E"), ("33° 55′ 12″ S", "18º25’12”E"), ("S 33 55.2", "E 018 25.2"),
    ("-33:55:12", "18:25:12"), ("-33d55m12s", "18d25m12sE"), ("33-55-12S", "18-25-12E"), ("−33°55.2'", "+18°25'12''"),
    ("33,92°S", "341,58 W"), ("33.92 south", "18.42"), ("33 55 12 S", "18 25 12 E"),
])  # fmt: skip
def test_coordinates_in_a_cell_on_the_command_line_and_in_python(cli, latitude, longitude):
    assert run(cli, quoted(["lat", "long"], [latitude, longitude]), *LINK).results == [CAPE_TOWN]
    if "," not in latitude and longitude != "18.42":
        assert float(cli("eval", RAIN, *LINK, f"lat={latitude}", f"longitude={longitude}").out.split()[0]) == CAPE_TOWN
        link = dict(word.split("=") for word in LINK)
        assert p618.rain_attenuation(**link, latitude=latitude, longitude=longitude).m == CAPE_TOWN


@pytest.mark.sweep(2)
@pytest.mark.parametrize("table", [
    "latitude (°S),longitude (°E)\n33.92,18.42", "lat_S,lon_E\n33.92,18.42", "Lat [deg N],Lon [°W]\n-33.92,341.58",
    "South latitude,East longitude\n33.92,18.42", "lat,lon\n°S,°E\n33.92,18.42", "lat (°S),lon\n33°55.2',18.42",
    "lat (°S),lon\n33.92°,18.42", "lat (°S),lon\n33.92S,18.42", "lat [degrees_north],lon [degrees_east]\n-33.92,18.42",
    "lat (N/S),lon (E/W)\n33.92 S,18.42 E", "lat,NS,lon\n33.92,S,18.42",
])  # fmt: skip
def test_a_hemisphere_in_the_heading(cli, table):
    assert run(cli, table, *LINK).results == [CAPE_TOWN]


@pytest.mark.parametrize(("table", "message"), [
    ("lat,lon\n-33.92 S,18", "both a sign and a hemisphere"), ("lat,lon\n-33.92 N,18", "both a sign"),
    ("lat,lon\n18.42 E,33.92 S", "latitude cannot be east"), ("lat (°S),lon\n-33.92,18", "its heading says south"),
    ("latitude (°E),lon\n33,18", "cannot be east"), ("lat,lon\n33°61'S,18", "below 60"),
    ("lat,lon\nN 33 S,18", "two hemispheres"),
    ("lat_deg,lat_min,lon\n33,55,18", "whole in one cell"), ("lat,lon\n33.92°X,18", "'X' is not a known unit"),
    ("lat,lon,height [m]\n1,1,5", "station_height or rain_height"), ("lat,lon,pol\n1,1,linear", "H/horizontal"),
    ("lat,lon,tilt\n1,1,30°N", "has no hemisphere"), ("lat,lon,altitude\n1,1,500", "has no unit"),
    ("lat,lon,station_height_yrds\n1,1,500", "if this is station_height"),
])  # fmt: skip
def test_what_contradicts_itself_or_could_mean_two_things_is_refused(cli, table, message):
    assert message in run(cli, table, *LINK, status=2).err


@pytest.mark.sweep(2)
@pytest.mark.parametrize("column", [
    "altitude_m\n3571", "station_height_ft\n11716", "Elevation (m)\n3571", "AltitudeKm\n3.571", "alt [100 m]\n35.71",
    "station height in m\n3571", "altitude/km\n3.571",
])  # fmt: skip
def test_a_unit_in_the_name(cli, column):
    done = run(cli, column, "latitude=46.55N", "longitude=7.98E", *LINK)
    assert done.results == [0] and "is read as station_height" in done.err
    assert float(done.rows[0]["station_height [km]"]) == approx(3.571, abs=1e-4)


def test_polarisation_by_name(cli):
    table = "site,Polarization\n" + "".join(f"B,{name}\n" for name in ("H", "vertical", "RHCP", "lhcp", "45 deg"))
    done = run(cli, table, "latitude=1.35N", "longitude=103.8E", *LINK)
    assert done.results[:2] == approx([53.74474825, 47.66909346]) and len(set(done.results[2:])) == 1
    assert "'Polarization' is read as tilt" in done.err and "not read: 'site'" in done.err


@pytest.mark.parametrize("table", [
    "site   lat   lon\n----   ---   ---\nCape Town   33.92 S   18.42 E", "# lat lon\n-33.92 18.42",
    'site latitude [deg] longitude (deg)\n"Cape Town" -33.92 18.42', "Sites by lat\n\n  lat   lon\n -33,92  18,42",
])  # fmt: skip
def test_columns_set_by_spaces(cli, table):
    assert run(cli, table, *LINK).results == [CAPE_TOWN]
    assert "cells set by spaces" in run(cli, table + "\n1", *LINK, status=2).err


def workbook(*rows, formats=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for row, style in enumerate(formats, 2):
        book.active.cell(row, 1).number_format = style
    book.save("in.xlsx")
    return "eval", RAIN, "--input", "in.xlsx", "lat=33.92S", "lon=18.42E", *LINK[:2], "--format", "json"


def test_only_a_true_percentage_format_scales(cli):
    styles = ['0.00" %"', r"0.00\%", '0.00"% of year"', "0.00%", "[Red]0.0000%;0%"]
    out = cli(*workbook(["p"], [0.01], [0.01], [0.01], [0.0001], [0.0001], formats=styles)).out
    assert [case["result [dB]"] for case in json.loads(out)["cases"]] == [CAPE_TOWN] * 5
    out = cli(*workbook(["p [%]"], [0.01], formats=["0.00_%"])).out
    assert json.loads(out)["cases"][0]["result [dB]"] == CAPE_TOWN


def test_a_formula_without_its_value_is_no_empty_cell(cli):
    for rows in ([["p [%]"], [0.01], ["=A2"]], [["p [%]", "tilt [deg]"], [0.01, 0], [0.01, "=B2"]]):
        err = cli(*workbook(*rows), status=2).err
        assert "row 3" in err and "saved without its value" in err


MIXED = "site,lat,lon,station_height [km],elevation [deg]\nA,-33.92,18.42,,30\nD,78,15,0.4,-3\nC,46.55,7.98,3.571,30\n"


@pytest.mark.parametrize("cells", [5, 200_000])
def test_keep_going(cli, monkeypatch, cells):
    monkeypatch.setattr(reader, "CHUNK_CELLS", cells)
    done = run(cli, MIXED + "E,x,1,1,30\nF,1,1,1,\nG,1,1,1,30,7\n", *LINK[::2], "--keep-going", status=1)
    assert done.results[0] == CAPE_TOWN and done.results[2] == 0 and done.rows[3]["latitude [deg]"] == "x"
    assert [row["result [dB]"] == "" for row in done.rows] == [bool(row["problem"]) for row in done.rows]
    reasons = ["", "at least 0", "", "not a number", "needs elevation", "longer than the header"]
    assert all(reason in row["problem"] for reason, row in zip(reasons, done.rows, strict=True))
    assert done.rows[0]["note"] == "left out: station_height" and "station_height is empty in 1 row" in done.err


def test_the_first_twenty_bad_rows_are_listed_together(cli, monkeypatch):
    monkeypatch.setattr(reader, "CHUNK_CELLS", 35)
    err = run(cli, MIXED + "".join(f"X,{91 + n},0,0,30\n" for n in range(40)), *LINK[::2], status=2).err
    assert err.count("\n  row ") == 20 and "row 3, column 5" in err and "--keep-going" in err


def test_validate_takes_empty_cells_too(cli):
    run(cli, MIXED.replace("-3\n", "3\n"), *LINK[::2], "-o", "out.csv")
    assert "It conforms" in cli("validate", RAIN, "out.csv", *LINK[::2]).out


def test_steps_chain_through_a_pipe(cli, monkeypatch):
    words = ("satellite_longitude=13E", "--as", "elevation", "--unit", "rad")
    first = run(cli, "lat,lon\n0,13", *words, method="p618.geostationary_elevation")
    assert float(first.rows[0]["elevation [rad]"]) == approx(1.5707963268)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(first.out.encode())))
    piped = cli("eval", RAIN, "--input", "-", *LINK[::2], "--format", "json").out
    direct = p618.rain_attenuation.raw(frequency=20, elevation=90, p=0.01, latitude=0, longitude=13)
    assert json.loads(piped)["cases"][0]["result [dB]"] == approx(direct)


def test_the_unit_of_the_result(cli):
    sky = ("field_of_view=2rad", "receiver_area=1m^2", "bandwidth=1um", "radiance=1W/m^2/um/sr")
    assert cli("eval", "p1621.background_noise_power", *sky, "--unit", "dBm").out == "34.97149873 dBm\n"  # π W
    digits = cli("eval", "p1621.background_noise_power", *sky, "--unit", "mW", "--digits", "25").out
    assert digits == "3141.592653589793238462643 mW\n"
    assert "wrong kind" in cli("eval", "p1621.background_noise_power", *sky, "--unit", "km", status=2).err


def test_spans_lists_and_steps_beside_a_table(cli):
    words = ("frequency=10..30GHz", "--points", "3", "pol=[H,V]", "elevation=30deg", "--steps")
    assert "--grid" in run(cli, "rain_rate_mm_h\n25\n0", *words, method="p838.specific_attenuation", status=2).err
    done = run(cli, "rain_rate_mm_h\n25\n0", *words, "--grid", method="p838.specific_attenuation")
    assert done.results[:6:2] == approx([0.678927497, 2.684860460, 4.990673964]) and done.results[6:] == [0] * 6
    row = done.rows[3]
    assert row["tilt [deg]"] == "90.0" and float(row["k [1]"]) * 25 ** float(row["alpha [1]"]) == approx(
        done.results[3]
    )


def test_a_workbook_of_ours_says_how_it_was_made(cli):
    Path("in").write_text("attenuation [dB]\n3")
    cli("eval", "p618.sky_noise_temperature", "--input", "in", "medium=cloud", "--edition", "11", "-o", "out.xlsx")
    about = dict(openpyxl.load_workbook("out.xlsx")["about"].values)
    assert about.items() >= {"edition": 11, "fixed medium": "cloud", "version": itu_ref.__version__}.items()
    assert "edition 11" in cli("validate", about["method"], "out.xlsx", "medium=cloud").out


LAYERS = "height [m],cn2_dh [m^(1/3)]\n0,12e-14\n500,3e-14\n2000,22e-15\n8000,26e-15\n16000,18e-15\n24000,6e-15"
SHARES = "h(km) share wind(m/s)\n0 .55 6\n.5 .13 7\n2 .1 9\n8 .12 22\n16 .08 11\n24 .02 8"
TO_30_KM = "z [km];cn2 [10⁻¹⁷ m^-2/3];speed_ms\n0;300;4\n1;12;8\n5;2;15\n10;1,5;38\n20;0,8;12\n25;0,6;15\n30;0;18"


@pytest.mark.parametrize(("table", "method", "expected"), [
    (LAYERS, "coherence_length", 0.771012230), (LAYERS, "isoplanatic_angle", 4.315809771e-5),
    (SHARES, "coherence_length", 0.621947914), (SHARES, "isoplanatic_angle", 3.660065904e-5),
    (SHARES, "time_constant", 0.150714811), (TO_30_KM, "isoplanatic_angle", 1.451835500e-5),
    (TO_30_KM, "time_constant", 0.047993323),
])  # fmt: skip
def test_measured_turbulence(cli, table, method, expected):
    Path("in").write_text(table, "utf-8")
    done = cli("eval", f"p1621.{method}", *ZENITH, "--profile", "in", *["reference_r0=16cm"] * (table == SHARES))
    assert float(done.out.split()[0]) == approx(expected, rel=1e-8) and "warning" not in done.err
    assert ("not read" in done.err) == (table != LAYERS and method != "time_constant")


@pytest.mark.sweep(8)
@pytest.mark.parametrize("method", itu_ref.methods(), ids=lambda method: method.id)
def test_under_any_of_its_names_a_column_counts_or_is_named(cli, method):
    plan = method.plan(method.main_arguments())
    case = sampling.example(plan)
    cells = {name: " ".join(map(str, value)) if type(value) is list else value for name, value in case.items()}
    expected = plan.survey(plan.arrays(case))[0]
    for turn in range(4):
        header = []
        for meaning in (method.inputs[name].meaning for name in case):
            names = [
                *(alias for alias in meaning.naming.aliases if alias not in method.inputs),
                meaning.argument.upper(),
            ]
            header.append(meaning.heading.replace(meaning.argument, names[(3 * turn) % len(names)], 1))
        Path("in").write_text(quoted([*header, "remark"], [*cells.values(), 1]), "utf-8")
        try:
            done = cli("eval", method.id, "--input", "in", "--format", "json")
        except AssertionError as refusal:
            assert "it could be" in str(refusal)
            continue
        assert list(json.loads(done.out)["cases"][0].values())[-1] == approx(float(expected), rel=1e-12)
        assert "not read: 'remark'" in done.err
