"""Tables as people save them, through `eval --input`."""

import csv
import io
import json
import tracemalloc
import zipfile
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from itu_ref import InputError, p1621
from itu_ref.files import read_profile, reader, xlsx

METHOD = "p838.specific_attenuation"
HEADER = "frequency [GHz],rain_rate [mm/h],elevation [deg],tilt [deg]"
PLAIN = f"{HEADER}\n10,25.0,30,0\n20,25,30,0\n"
EXPECTED = approx([0.678927497, 2.684860460], abs=1e-9)


def evaluate(cli, content, *words, status=0):
    Path("in").write_bytes(content if isinstance(content, bytes) else content.encode())
    done = cli("eval", METHOD, "--input", "in", "--format", "json", *words, status=status)
    return done.err if status else [case["result [dB/km]"] for case in json.loads(done.out)["cases"]]


def label(value):
    """A workbook's bytes hold the time, and parallel workers must agree on the ids."""
    return "bytes" if isinstance(value, bytes) else repr(value)[-30:]


def sheet(*rows, formats=None):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, style in (formats or {}).items():
        book.active[cell].number_format = style
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(
            PLAIN.replace("[deg]", "[°]").encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
        ),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", " , "),
        PLAIN.replace(",", ";").replace(".", ","),
        "sep=;\n" + PLAIN.replace(",", ";"),
        PLAIN.replace("25.0", '"25,0"'),
        "Link budget, 2026\n\n" + PLAIN.replace("\n", "\n,,,\n"),
        PLAIN.upper(),
        PLAIN.title(),
        PLAIN.replace("\n", ",,\n"),
        PLAIN.replace("25.0", "2.5D+01"),
        PLAIN.replace("25.0", "0.25+002"),
        PLAIN.replace("rain_rate", "RainRate"),
        PLAIN.replace("rain_rate [mm/h]", "Rain rate (mm/hr)"),
        "frequency,rain_rate,elevation,tilt\n(GHz),(mm/h),θ(°),t(°)\n10,25,30,0\n20,25,30,0",
        "frequency,rain_rate,elevation,tilt\n10 GHz,25 mm/h,30°,0deg\n20000 MHz,25mm/h,30°,0 rad",
        PLAIN.replace("GHz", "MHz").replace("\n10,", '\n"10,000.0",').replace("\n20,", "\n20 000,"),
        json.dumps([dict(zip(HEADER.split(","), [f, 25, 30, 0], strict=True)) for f in (10, 20)]),
        json.dumps(dict(zip(HEADER.split(","), [[10, 20], [25, 25], [30, 30], [0, 0]], strict=True))),
        sheet(["Title"], [], [None, *HEADER.split(",")], [None, 10, 25, 30, 0], [], [None, "20", 25.0, 30, 0]),
    ],
    ids=label,
)
def test_the_same_table_saved_in_other_ways(cli, content):
    assert evaluate(cli, content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace(" [GHz]", ""), "row 2, column 1 ('frequency'): '10': it has no unit"),
        (PLAIN.replace("[GHz]", "[km]"), "row 1, column 1"),
        (PLAIN.replace("[GHz]", "[m**9**9**9]"), "cannot read the unit"),
        (PLAIN.replace("20,25", "20,-25"), "row 3, column 2"),
        (PLAIN.replace("20,25", "20,"), "row 3: rain_rate is empty"),
        (PLAIN.replace("20,25", "20,2_5"), "row 3, column 2"),
        (PLAIN.replace("20,25", "20,25-30"), "not a number"),
        (PLAIN.replace("25.0", "25,5"), "decimal comma unquoted"),
        (PLAIN.replace("25.0", '"1,250"'), "--decimal"),
        (PLAIN.replace(",", ";").replace("25.0", "1.250"), "--decimal"),
        (PLAIN.replace("20,25", '20,"1.025,5"'), "decimal mark"),
        (PLAIN.replace("tilt", "tlit"), "if this is tilt"),
        (PLAIN.replace("tilt", "feed tilt"), "if this is tilt"),
        (PLAIN.replace("tilt", "Elevation"), "is elevation too"),
        (PLAIN.replace("rain_rate", "downpour"), "needs rain_rate"),
        (PLAIN.replace("tilt", "tau"), "if this is tilt"),
        (PLAIN.replace("tilt", "τ"), "if this is tilt"),
        (PLAIN.replace("tilt [deg]", "Edition"), "pass --edition"),
        (PLAIN.replace("\n10", "\nMHz,,,\n10"), "not that of the header"),
        (PLAIN + '"10,1', "quotation marks"),
        (PLAIN + "1" * 20000, "over the limit"),
        (PLAIN + "1" * 2_000_000, "over the limit"),
        (HEADER, "no cases"),
        ("1,2,3\n", "no header row"),
        (b"\x89PNG\0\0\0", "not"),
        (b"PK\3\4junk", "not a readable"),
        ("[" * 100000, "not valid JSON"),
        ('{"cases": [1]}', "list of objects"),
        ('[{"a": 1, "a": 2}]', "twice"),
        (sheet(HEADER.split(","), [10, "=1+1", 30, 0]), "without its value"),
    ],
    ids=label,
)
def test_what_is_wrong_or_unclear_is_named_and_nothing_is_written(cli, content, message):
    assert message in evaluate(cli, content, "-o", "out.json", status=2)
    assert [path.name for path in Path().iterdir()] == ["in"]


def test_the_user_can_settle_an_ambiguity(cli):
    table = PLAIN.replace(",", ";").replace("25.0", "25.000")
    assert evaluate(cli, table, "--decimal", "point") == EXPECTED
    assert (
        evaluate(
            cli, table.replace("GHz", "MHz").replace("25.000", "25").replace("0;25", "0.000;25"), "--decimal", "comma"
        )
        == EXPECTED
    )


def test_a_percentage_is_read_as_the_sheet_shows_it(cli):
    Path("p.xlsx").write_bytes(sheet(["p [%]"], [0.0001], [0.01], formats={"A2": "0.00%"}))
    rows = cli("eval", "P.618-14:48", "--input", "p.xlsx", "--format", "csv").out.splitlines()
    assert rows[1] == rows[2] and float(rows[1].split(",")[1]) == approx(7.196)


def test_a_workbook_that_unpacks_too_large_is_refused(cli):
    with zipfile.ZipFile("bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive, archive.open("sheet.xml", "w") as member:
        for _ in range((xlsx.MAX_UNPACKED_BYTES >> 20) + 1):
            member.write(bytes(2**20))
    assert "over the limit" in cli("eval", METHOD, "--input", "bomb.xlsx", status=2).err


def test_extra_columns_are_kept_as_text(cli):
    notes = ["=cmd|' /C calc'!A0", "-5", "Zürich, @home", "+x", "007"]
    with open("in.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["@note", "frequency [GHz]", "result"], *([note, 10, 1] for note in notes)])
    words = ("eval", METHOD, "--input", "in.csv", "rain_rate=25mm/h", "elevation=30deg")
    header, *rows = csv.reader(cli(*words, "--format", "csv").out.splitlines())
    assert header == ["'@note", "frequency [GHz]", "given result", "result [dB/km]"]
    assert [row[0] for row in rows] == [f"'{notes[0]}", "-5", "Zürich, @home", "'+x", "007"]
    cli(*words, "-o", "out.xlsx")
    cells = [row[0] for row in openpyxl.load_workbook("out.xlsx").active.iter_rows(min_row=2)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(note, "s") for note in notes]


def test_a_file_is_replaced_only_on_request_and_only_whole(cli):
    Path("out.json").write_text("precious")
    assert "exists already" in evaluate(cli, PLAIN, "-o", "out.json", status=2)
    evaluate(cli, PLAIN + "x,1,1,1", "-o", "out.json", "--force", status=2)
    assert Path("out.json").read_text() == "precious"
    assert "not a regular file" in evaluate(cli, PLAIN, "-o", ".", "--force", status=2)


def test_rows_outside_the_range(cli):
    Path("in.csv").write_text(PLAIN + "2000,25,30,0\n3000,25,30,0\n")
    words = ("eval", METHOD, "--input", "in.csv", "--format", "csv")
    warning = cli(*words).err
    assert warning.count("\n") == 1 and "row 4" in warning and "2 such row" in warning
    assert cli(*words, "--out-of-range", "nan").out.endswith(",nan\n")
    assert "row 4" in cli(*words, "--out-of-range", "raise", status=2).err


def test_memory_does_not_grow_with_the_rows(cli, monkeypatch):
    monkeypatch.setattr(reader, "CHUNK_CELLS", 2000)
    peaks = []
    for count in (1000, 1000, 20000):
        Path("in.csv").write_text(HEADER + "\n10,25,30,0" * count)
        tracemalloc.start()
        cli("eval", METHOD, "--input", "in.csv", "-o", "out.csv", "--force")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1] and Path("out.csv").read_text().count("\n") == 20001


@pytest.mark.filterwarnings("ignore::itu_ref.InputWarning")
def test_a_measured_profile(cli):
    Path("profile.csv").write_bytes("Sounding\nHeight;Cn2\nkm;m^-2/3\n20;1,0D-16\n0;1,0D-16\n".encode("utf-16"))
    out = cli("eval", "p1621.coherence_length", "wavelength=1um", "elevation=90deg", "--profile", "profile.csv").out
    assert float(out.split()[0]) == approx(1.1654e-8 * 2e-12**-0.6)
    assert read_profile("profile.csv", p1621.time_constant)["profile_height"].m_as("m").tolist() == [20000, 0]
    with pytest.raises(InputError, match="takes no measured profile"):
        read_profile("profile.csv", p1621.rms_wind_speed)


def test_a_column_with_a_unit_is_not_passed_over_in_silence(cli):
    Path("in").write_text(PLAIN.replace("tilt", "skew"))
    warnings = cli("eval", METHOD, "--input", "in").err
    assert "not read: 'skew [deg]'" in warnings and "a formula: tilt." in warnings
    Path("in").write_text(PLAIN)
    assert cli("eval", METHOD, "--input", "in").err == ""


def test_no_column_of_a_profile_is_dropped(tmp_path):
    path, rows = tmp_path / "profile.csv", "\n0,1e-14,5\n20,1e-17,20\n"
    path.write_text("height [km],C_n² [m^-2/3],wind [m/s]" + rows, "utf-8")
    assert len(read_profile(path, p1621.time_constant)) == 3
    path.write_text("height [km],cn2 [m^-2/3],gusts [m/s]" + rows)
    with pytest.raises(InputError, match="column 3.*if this is profile_wind"):
        read_profile(path, p1621.time_constant)


def test_force_spares_the_input_and_keeps_permissions(cli):
    assert "also the input" in evaluate(cli, PLAIN, "-o", "./in", "--force", status=2)
    assert "also the input" in cli("validate", METHOD, "in", "--format", "csv", "-o", "in", "--force", status=2).err
    assert Path("in").read_text() == PLAIN
    Path("out.csv").touch(0o600)
    cli("eval", METHOD, "--input", "in", "-o", "out.csv", "--force")
    assert Path("out.csv").stat().st_size and Path("out.csv").stat().st_mode & 0o777 == 0o600
