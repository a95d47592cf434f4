"""Vectors, and the three ways of handing in results."""

import csv
import json
import os
import shlex
import shutil
import subprocess
import sys
import warnings
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import itu_ref
from itu_ref import RangeWarning, p618
from itu_ref.validate import validate, validate_command, validate_file, vectors
from itu_ref.validate.cases import is_costly

GAIN = "p618.diversity_gain"
EXAMPLES, STORED = Path(__file__).parents[2] / "examples", Path(__file__).parents[1] / "stored"


def rewrite(change, method=GAIN):
    """Our vectors, with `change` applied to the list of rows."""
    vectors(method).write("ours.csv", overwrite=True)
    lines = Path("ours.csv").read_text().splitlines()
    top = [line for line in lines if line.startswith("#")]
    header, *rows = csv.reader(lines[len(top) :])
    Path("theirs.csv").write_text("\n".join([*top, *map(",".join, [header, *change(rows)])]))
    return "theirs.csv"


def result_as(change):
    return lambda rows: [[*row[:-1], change(float(row[-1]))] for row in rows]


@pytest.mark.sweep(12)
@pytest.mark.parametrize("method", itu_ref.methods(), ids=lambda method: method.id)
def test_the_fast_code_passes_its_own_golden_vectors(method, tmp_path):
    """Golden integrals are slow, so there the cases go through the scalar calls instead."""
    if method.name == "total_exceedance_probability" and not os.environ.get("ITU_REF_EXHAUSTIVE"):
        pytest.skip("it takes a minute: set ITU_REF_EXHAUSTIVE=1, as .ci/run does")
    if is_costly(method.plan(method.main_arguments())):
        with warnings.catch_warnings(action="ignore", category=RangeWarning):  # vectors go beyond our own cautions
            assert validate(method, method.raw, count=4).ok
        return
    vectors(method, count=8, steps=True).write(tmp_path / "v.csv")
    report = validate_file(method, tmp_path / "v.csv")
    assert report.ok and report.first_divergence is None


def test_the_cases_cover_what_implementations_get_wrong():
    made = vectors("p618.rain_attenuation")
    assert made == vectors("p618.rain_attenuation")
    column = {heading.split()[0]: np.array(values) for heading, values in made.columns.items()}
    for name, values in {
        "elevation": (0, 5, 25, 90),
        "latitude": (-36, 36),
        "p": (0.001, 1, 5),
        "frequency": (1, 55),
        "rain_rate": (0,),
    }.items():
        assert set(values) <= set(column[name])
    assert {24.9975, 25.0025} <= set(column["elevation"]) and (column["station_height"] > column["rain_height"]).any()
    plan = p618.rain_attenuation.plan(p618.rain_attenuation.main_arguments())
    arrays = plan.arrays(column)
    assert all(
        set(found) == {0, 1} for found in plan.compute([branch.node for branch in plan.program.branches], arrays)
    )


def test_vectors_keep_to_lists_and_spans(cli):
    cli("vectors", GAIN, "frequency=12..18GHz", "baseline_angle=[0,45]deg", "separation=8000m", "-o", "v.csv")
    lines = [line for line in Path("v.csv").read_text().splitlines() if not line.startswith("#")]
    rows = list(csv.DictReader(lines))
    values = {heading.split()[0]: {float(row[heading]) for row in rows} for heading in rows[0]}
    assert (values["baseline_angle"], values["separation"]) == ({0, 45}, {8})
    assert (min(values["frequency"]), max(values["frequency"])) == (12, 18) and len(values["frequency"]) > 20
    assert "It conforms" in cli("validate", GAIN, "v.csv").out
    assert "frequency" in cli("vectors", GAIN, "frequency=12..18km", status=2).err


@pytest.mark.sweep(2)
@pytest.mark.parametrize("kind", ["csv", "json", "xlsx"])
@pytest.mark.parametrize(
    "method", ["p1621.rms_wind_speed", "P.1621-0:5", "p618.lognormal_mean", "p834.is_duct", "p1621.sky_radiance"]
)
def test_each_format_comes_back_with_its_edition(cli, kind, method):
    edition = itu_ref.lookup(method).editions[0]
    cli("vectors", method, "--edition", edition, "--steps", "--purposes", "--digits", 30, "-o", f"v.{kind}")
    report = json.loads(cli("validate", method, f"v.{kind}", "--format", "json").out)
    assert (report["failed"], report["edition"]) == (0, edition) and report["passed"] > 10


@pytest.mark.parametrize("name", ["version1.csv", "version1.json", "version1.xlsx"])
def test_files_of_format_version_1_still_open(name):
    report = validate_file("p618.sky_noise_temperature", STORED / name)
    assert report.ok and (report.edition, report.passed) == (11, 14)


def test_a_csv_names_itself_and_is_checked_for_that(cli):
    top = cli("vectors", GAIN, "frequency=20GHz").out.splitlines()
    assert top[:5] == [
        "# format: itu-ref vectors",
        "# format_version: 1",
        f"# method: {GAIN}",
        "# edition: 14",
        "# reading: intended",
    ]
    assert {line.split(",")[2] for line in top[7:]} == {"20.0"}
    for old, new, message in (
        ("version: 1", "version: 2", "upgrade"),
        (GAIN, "p618.other", "holds vectors for"),
        (": 14", ": 3", "edition"),
    ):
        Path("v.csv").write_text("\n".join(top).replace(old, new))
        assert message in cli("validate", GAIN, "v.csv", status=2).err


@pytest.mark.parametrize("style", ["{:.3f}", "{:.4g}", "{:.5E}"])
def test_rounded_results_are_judged_to_their_digits(cli, style):
    assert "judged to those digits" in cli("validate", GAIN, rewrite(result_as(style.format))).out
    cli("validate", GAIN, "theirs.csv", "--rtol", 1e-9, status=1)
    cli("validate", GAIN, rewrite(result_as(lambda x: style.format(x * 1.002))), "--no-diagnose", status=1)
    cli("validate", GAIN, "theirs.csv", "--rtol", 0.003, "--atol", 0.001)


def test_rounding_does_not_excuse_a_column_of_zeros(cli):
    method = "p1621.isoplanatic_angle_approx"
    cli("validate", method, rewrite(result_as("{:.2f}".format), method), status=1)


@pytest.mark.parametrize("change", [
    lambda rows: rows[1:], lambda rows: [rows[1], *rows[1:]],
    *(lambda rows, cell=cell: [[*rows[0][:-1], cell], *rows[1:]] for cell in ("NaN", "", "#NUM!", "inf", "-nan(ind)")),
])  # fmt: skip
def test_a_missing_row_or_value_is_never_a_pass(cli, change):
    report = json.loads(cli("validate", GAIN, rewrite(change), "--format", "json", status=1).out)
    assert report["failed"] == 1
    suite = ElementTree.fromstring(cli("validate", GAIN, "theirs.csv", "--format", "junit", status=1).out.encode())
    assert suite.get("failures") == "1" and len(suite.findall("testcase/failure")) == 1
    assert len(suite.findall("testcase")) == int(suite.get("tests"))


def test_an_empty_file_is_never_a_pass(cli):
    assert "no cases" in cli("validate", GAIN, rewrite(lambda rows: []), status=2).err
    Path("theirs.csv").write_text("")
    assert "is empty" in cli("validate", GAIN, "theirs.csv", status=2).err


def test_their_own_cases_in_their_own_units(cli):
    Path("own.csv").write_text("site,Wavelength [nm],elevation (rad),Result [cm]\nA,1550,1.0471975511965976,17.7\n")
    assert "1 passed" in cli("validate", "p1621.coherence_length", "own.csv").out
    Path("own.csv").write_text("Wavelength [nm],Result [cm]\n1550,17.8\n")
    assert "1 failed" in cli("validate", "p1621.coherence_length", "own.csv", "elevation=60deg", status=1).out


def test_a_c_program(cli):
    if not shutil.which("cc"):
        pytest.skip("there is no C compiler")
    source = (EXAMPLES / "gain.c").read_text()
    for name, text in (("gain", source), ("faulty", source.replace("0.025", "0.052"))):
        subprocess.run(["cc", "-x", "c", "-", "-o", name, "-lm"], input=text, text=True, check=True)
    assert "0 failed" in cli("validate", GAIN, "--command", "./gain").out
    report = json.loads(cli("validate", GAIN, "--command", "./faulty", "--format", "json", status=1).out)
    assert "0.025 is 0.052" in report["explanations"][0]["text"]


ECHO = """
import csv, sys
header, *rows = csv.reader(sys.stdin)
rows = [[*row, str((float(row[0])**2 + 33.11 * float(row[0]) + 360.31) ** 0.5)] for row in rows]
"""


@pytest.mark.parametrize(("ending", "problem"), [
    ("csv.writer(sys.stdout).writerows([[*header, 'result [m/s]'], *rows])", None),
    ("print('result', *(row[1] for row in rows), sep='\\n')", None),
    ("csv.writer(sys.stdout).writerows([[*header, 'result [m/s]'], *rows[::-1]])", "left out or moved"),
    ("print(*(row[1] for row in rows[:-1]), sep='\\n')", "gave no row"),
    ("print(*(row[1] for row in rows + rows), sep='\\n')", "rows for"),
    ("print(*(row[1] for row in rows[:-1]), sep='\\n'); sys.exit('boom')", "status 1: 'boom'"),
    ("", "is empty"), ("print('hello')", "no header"), ("import time; time.sleep(60)", "did not finish within 0.2 s"),
])  # fmt: skip
def test_what_a_program_may_do(ending, problem):
    report = validate_command(
        "p1621.rms_wind_speed", [sys.executable, "-c", ECHO + ending], timeout=0.2 if "sleep" in ending else 60
    )
    assert report.ok if problem is None else not report.ok and problem in str(report)


def test_a_crash_after_the_last_result_is_told_and_the_results_count():
    ending = "print(*(row[1] for row in rows), sep='\\n'); sys.exit('boom')"
    report = validate_command("p1621.rms_wind_speed", [sys.executable, "-c", ECHO + ending])
    assert report.ok and "status 1: 'boom'" in str(report)


def test_a_command_meets_no_shell(cli):
    cli(
        "validate", GAIN, "--command", f"{shlex.quote(sys.executable)} -c pass ; touch hacked $(touch hacked)", status=1
    )
    assert not Path("hacked").exists()
    assert "Cannot run" in cli("validate", GAIN, "--command", "./absent", status=2).err


def test_a_python_function_that_prints_crashes_or_is_absent(cli, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("their_wind.py").write_text("def rms(ground_wind):\n    print('noise')\n    raise SystemExit('<script>=1')\n")
    done = cli("validate", "p1621.rms_wind_speed", "--python", "their_wind:rms", "--format", "json", status=1)
    assert json.loads(done.out)["passed"] == 0 and "noise" in done.err
    cli("validate", "p1621.rms_wind_speed", "--python", "their_wind.py:rms", "-o", "report.html", status=1)
    page = Path("report.html").read_text()
    assert "&lt;script&gt;" in page and "<script>" not in page and "data:image/png" in page
    for reference, message in (
        ("their_wind:rsm", "Did you mean rms"),
        ("absent:f", "Cannot import"),
        ("their_wind", "module:function"),
    ):
        assert message in cli("validate", "p1621.rms_wind_speed", "--python", reference, status=2).err


def general(value):
    """As a spreadsheet shows a number in eleven characters."""
    if 0 < value < 1e-4:
        return f"{value:.5E}"
    return f"{value:.{10 - len(str(int(value)))}f}".rstrip("0").rstrip(".")


def test_a_spreadsheets_general_format_is_judged_to_its_digits(cli):
    rain = "p618.rain_attenuation"
    assert validate_file(rain, rewrite(result_as(general), rain)).ok
    assert "E-05" in Path("theirs.csv").read_text()
    assert not validate_file(rain, rewrite(result_as(lambda x: general(x * (1 + 1e-8))), rain), diagnose=False).ok


def test_rounding_does_not_excuse_a_constant():
    report = validate("p834.refractive_index", lambda **_: 1)
    assert not report.passed and "Every result is 1," in str(report)
    echo = [sys.executable, "-c", "import sys; print('1.000\\n' * (len(sys.stdin.readlines()) - 1))"]
    assert not validate_command("p834.refractive_index", echo).passed


def test_vectors_go_beyond_a_limit_of_our_own():
    temperatures = vectors("p1621.observed_elevation").columns["temperature [degC]"]
    assert min(temperatures) < -10 and max(temperatures) > 30


def test_results_in_a_column_that_is_not_judged_are_pointed_out(cli):
    Path("in.csv").write_text("ground_wind [m/s],result [m/s],my result\n0,18.98,99\n")
    assert "not read: 'my result'" in str(validate_file("p1621.rms_wind_speed", "in.csv"))


def test_a_time_limit_that_would_not_hold_is_refused(cli):
    assert "--timeout goes with" in cli("validate", GAIN, "results.csv", "--timeout", 1, status=2).err
    assert "above 0" in cli("validate", GAIN, "--python", "math:sqrt", "--timeout", 0, status=2).err
