"""The sample implementations, against the model-labelled truth.toml beside them. We tuned the diagnosis on these."""

import shutil
import subprocess
import tomllib

import pytest

from itu_ref.validate import validate, validate_command, validate_file

NAMES = [
    "cloud_water", "downlink_xpd", "ground_station_rain", "rainFadeDb", "rain_margin", "rain_per_km", "ray_bending",
    "slant_rain", "tropo_fading", "uplink_turbulence", "vsat_rain",
]  # fmt: skip
# The label of line 70 tells of this guard too, "and 0 gives 0 dB", but does not list its equation.
TOLD_IN_WORDS = {("rain_margin", 68)}


def report_on(case, samples, folder):
    """With nothing but the file and the function's name."""
    file = samples / case["file"]
    if file.suffix == ".py":
        return validate(case["method"], f"{file}:{case['function']}")
    if file.suffix == ".xlsx":
        return validate_file(case["method"], file)
    if not shutil.which(tool := "octave" if file.suffix == ".m" else "cc"):
        pytest.skip(f"it needs {tool}")
    if file.suffix == ".m":
        return validate(case["method"], file)
    subprocess.run(["cc", file, "-o", folder / "program", "-lm"], check=True)
    return validate_command(case["method"], [folder / "program"])


def is_the_same(departure, label):
    equations = {departure.equation, *departure.equations}
    is_of_argument = departure.argument in label.get("arguments", ())
    return is_of_argument or not equations.isdisjoint([label["equation"], *label["also_ok"]])


@pytest.mark.parametrize("name", NAMES)
def test_every_departure_that_shows_is_placed_and_nothing_else_is_blamed(name, shared, folder):
    samples = shared / "implementations"
    case = tomllib.loads((samples / "truth.toml").read_text("utf-8"))[name]
    report, labels = report_on(case, samples, folder), case["departures"]
    assert report.ok == (not labels) and report.accounted
    for departure in report.departures:
        is_labelled = any(is_the_same(departure, label) for label in labels)
        assert is_labelled or (name, departure.line) in TOLD_IN_WORDS, f"false blame: {departure.text}"
    for label in (label for label in labels if 10 * label["links"] >= case["effect"]["answered"]):
        found = [departure for departure in report.departures if is_the_same(departure, label)]
        assert found, f"not placed: {label['what']}"
        if not case["file"].endswith(".c"):  # a program's source is not seen
            # A label may give the `if` where we give the assignment in its `else`, or the other way round.
            lines = [line for departure in found for line in departure.lines]
            assert any(abs(line - label["line"]) <= 3 for line in lines), f"at {lines}: {label['what']}"
