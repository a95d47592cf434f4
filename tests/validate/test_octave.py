"""MATLAB code, run by Octave."""

import json
import shutil
from pathlib import Path

import pytest

from itu_ref.validate import validate

GAIN = "p618.diversity_gain"
needs_octave = pytest.mark.skipif(not shutil.which("octave"), reason="it needs GNU Octave")


@needs_octave
def test_departures_are_placed_in_the_file_and_in_those_beside_it_and_no_file_is_changed(theirs, folder, cli):
    theirs("secondSite.m", ("0.002", "0.02"), ("/ 1e9);", "/ 1e9)"))  # without its semicolon, a line prints
    theirs("siteTerm.m", ("1.94", "1.49"))
    before = {path: path.read_bytes() for path in folder.iterdir()}
    report = json.loads(cli("validate", GAIN, "--octave", "secondSite.m", "--format", "json", status=1).out)
    assert (report["wiring"]["fHz"], report["wiring"]["elRad"]) == ("frequency[Hz]", "elevation[rad]")
    places = [(Path(found["file"]).name, found["line"], found["variable"]) for found in report["departures"]]
    assert places == [("secondSite.m", 6, "across"), ("siteTerm.m", 2, "most")] and report["accounted"]
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@needs_octave
def test_a_fix_is_written_in_matlab_and_in_their_units(theirs, paste):
    theirs("secondSite.m", ("elRad * 180 / pi", "elRad^2"))
    theirs("siteTerm.m")
    (departure,) = validate(GAIN, "secondSite.m").departures
    paste(departure)
    assert validate(GAIN, "secondSite.m").ok


@needs_octave
@pytest.mark.exhaustive
@pytest.mark.parametrize(("refusal", "said"), [("error('too low')", "too low"), ("exit(3)", "status 3")])
def test_an_error_or_an_exit_is_reported_and_the_other_results_count(theirs, refusal, said):
    theirs("secondSite.m", ("apart = siteTerm", f"if baselineDeg > 85, {refusal}; end\napart = siteTerm"))
    theirs("siteTerm.m")
    report = validate(GAIN, "secondSite.m", count=10)
    assert report.passed and not report.ok and not report.departures and said in str(report)


@needs_octave
@pytest.mark.exhaustive
def test_a_function_that_hangs_is_reported(folder):
    (folder / "wind.m").write_text("function v = wind(groundWind)\nwhile true\n  pause(1);\nend\nend\n")
    report = validate("p1621.rms_wind_speed", "wind.m", timeout=1)
    assert not report.passed and "did not finish within 1 s" in str(report)


def test_without_octave_it_says_how_to_install_it(theirs, folder, cli, monkeypatch):
    theirs("secondSite.m")
    monkeypatch.setenv("PATH", str(folder))
    assert "apt install octave" in cli("validate", GAIN, "--octave", "secondSite.m", status=2).err


def test_a_file_that_holds_no_function_is_refused(folder, cli):
    (folder / "script.m").write_text("gain = 3\n")
    for file, message in (("script.m", "is a script"), ("absent.m", "Cannot read"), ("gain.py", "ends in .m")):
        assert message in cli("validate", GAIN, "--octave", file, status=2).err
