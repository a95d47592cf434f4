"""A Python function is taken as it is: its names, units, classes and ways of returning, and its bad habits."""

import json
import math
import runpy
import shlex
from pathlib import Path

import pytest

from itu_ref import Q_, InputError
from itu_ref.validate import validate

GAIN, FADE, RAIN = "p618.diversity_gain", "p618.scintillation_fade", "p618.rain_attenuation"
WIND = "p1621.rms_wind_speed"
RESULT = "return apart * band * slope * across"


def test_hertz_radians_and_an_availability_are_worked_out_and_printed(theirs, cli):
    theirs("twinkle.py")
    report = validate(FADE, "twinkle.py:fade_depth")
    assert report.ok and not report.departures
    assert report.wiring == {
        "freq_hz": "frequency[Hz]", "el_rad": "elevation[rad]", "avail_pct": "100 - p[%]", "dish_m": "diameter[m]",
        "eff": "efficiency", "nwet": "wet_refractivity[N-units]", "result": "return[dB]",
    }  # fmt: skip
    assert "avail_pct = 100 - p[%]" in cli("validate", FADE, "--python", "twinkle.py:fade_depth").out


def test_a_zenith_angle_a_freezing_level_and_a_polarisation_as_a_word(theirs):
    theirs("downpour.py")
    report = validate(RAIN, "downpour.py:rain_loss")
    assert report.ok
    assert report.wiring["zenith_deg"] == "90 - elevation[deg]"
    assert report.wiring["freezing_km"] == "rain_height[km] - 0.36"
    assert report.wiring["alt_m"] == "station_height[m]"
    assert all(words in report.wiring["pol"] for words in ("'horizontal' for 0", "'circular' for 45"))


def test_the_values_inside_prove_what_the_names_do_not_say(theirs):
    names = [("dist_km", "x1"), ("fade_db", "x2"), ("f_ghz", "x3"), ("el_deg", "x4"), ("baseline_deg", "x5")]
    theirs("sites.py", *names, ("return apart", "return 2 * apart"))
    report = validate(GAIN, "sites.py:second_site")
    wired = [report.wiring[f"x{n}"].partition("[")[0] for n in range(1, 6)]
    assert wired == ["separation", "attenuation", "frequency", "elevation", "baseline_angle"]
    assert [departure.line for departure in report.departures] == [13]


def test_a_function_is_taken_as_an_object_too(theirs):
    function = runpy.run_path(str(theirs("sites.py", ("0.59", "0.95"))))["second_site"]
    (departure,) = validate(GAIN, function).departures
    assert (Path(departure.file).name, departure.line) == ("sites.py", 8)


def test_a_unit_that_might_hide_a_slip_is_pointed_out(theirs):
    theirs("twinkle.py", ("el_rad", "el"))
    report = validate(FADE, "twinkle.py:fade_depth")
    assert report.ok and any("el is elevation[rad]" in note and "slip" in note for note in report.notes)


def test_a_name_that_says_degrees_is_not_wired_as_radians_in_silence(theirs):
    theirs("twinkle.py", ("el_rad", "el_deg"))
    report = validate(FADE, "twinkle.py:fade_depth")
    assert not report.ok and report.wiring["el_deg"] == "elevation[deg]"
    assert "radians" in report.departures[0].text


def test_a_freezing_level_used_as_the_rain_height_is_a_departure(theirs):
    theirs("downpour.py", ("+ 0.36 ", ""))
    (departure,) = validate(RAIN, "downpour.py:rain_loss").departures
    assert departure.argument == "rain_height" and "0.36" in departure.text


def test_a_gross_slip_does_not_lead_the_wiring_astray(theirs):
    theirs("twinkle.py", ("(7 / 12)", "7 / 12"))
    report = validate(FADE, "twinkle.py:fade_depth")
    assert report.wiring["avail_pct"] == "100 - p[%]"
    assert [departure.variable for departure in report.departures] == ["spread"]


def test_map_overrides_the_wiring(theirs, cli):
    theirs("twinkle.py", ("el_rad", "el"))
    words = ("validate", FADE, "--python", "twinkle.py:fade_depth", "--map")
    report = json.loads(cli(*words, "el=elevation[deg]", "--format", "json", status=1).out)
    assert report["wiring"]["el"] == "elevation[deg]" and "radians" in report["departures"][0]["text"]
    assert "slip" not in cli(*words, "el=elevation[rad]").out


@pytest.mark.parametrize(("names", "message"), [
    ({"dist": "separation[km]"}, "no parameter 'dist'"),
    ({"dist_km": "seperation[km]"}, "separation"),
    ({"dist_km": "separation[GHz]"}, "GHz"),
    ({"dist_km": "separation[km] +"}, "cannot read"),
    ({"dist_km": "open('made', 'w')"}, None),
    ({"result": "3"}, "must read what is returned"),
])  # fmt: skip
def test_a_bad_map_is_refused(theirs, names, message):
    theirs("sites.py")
    with pytest.raises(InputError, match=message):
        validate(GAIN, "sites.py:second_site", names=names)
    assert not Path("made").exists()


def test_where_two_wirings_remain_it_stops_and_gives_both_to_paste(theirs, cli):
    both = ("apart * band * slope * across", "apart * band * (1 + 0.011 * angle1) * (1 + 0.017 * angle2)")
    unused = [("    slope = 1 + 0.006 * el_deg\n", ""), ("    across = 1 + 0.002 * baseline_deg\n", "")]
    theirs("sites.py", both, *unused, ("el_deg, baseline_deg", "angle1, angle2"))
    words = ("validate", GAIN, "--python", "sites.py:second_site")
    offers = [line for line in cli(*words, status=2).err.splitlines() if line.startswith("  --map")]
    assert offers
    for offer in offers:
        assert "does not conform" in cli(*words, *shlex.split(offer), "--no-diagnose", status=1).out


PAIR = """

class Pair:
    def __init__(self, dist_km, baseline_deg):
        self.dist_km, self.baseline_deg = dist_km, baseline_deg

    def gain(self, fade_db, f_ghz, el_deg):
        return second_site(self.dist_km, fade_db, f_ghz, el_deg, self.baseline_deg)
"""


def test_a_method_takes_its_constructors_parameters_too(theirs):
    theirs("sites.py", ("0.025", "0.052"), more=PAIR)
    report = validate(GAIN, "sites.py:Pair.gain")
    assert (report.wiring["dist_km"], report.wiring["el_deg"]) == ("separation[km]", "elevation[deg]")
    assert [departure.variable for departure in report.departures] == ["band"]


OUTCOME = """
import dataclasses
import numpy

@dataclasses.dataclass
class Outcome:
    spatial: float
    gain: float
"""


@pytest.mark.parametrize(("returned", "wired"), [
    ("'ok', apart, GAIN", "return.2[dB]"),
    ("{'spatial': apart, 'gain': GAIN}", "return.gain[dB]"),
    ("Outcome(apart, GAIN)", "return.gain[dB]"),
    ("numpy.array([GAIN])", "return[dB]"),
])  # fmt: skip
def test_the_result_is_found_inside_what_is_returned(theirs, returned, wired):
    theirs("sites.py", (RESULT, "return " + returned.replace("GAIN", "apart * band * slope * across")), more=OUTCOME)
    report = validate(GAIN, "sites.py:second_site")
    assert report.ok and report.wiring["result"] == wired


FAR_OFF = """
import math

def turbulence(wavelength_um, elevation_deg):
    up = math.sin(math.radians(elevation_deg))
    {far} = 1e-4 * wavelength_um ** (-7 / 6) * up ** (-11 / 6)
    {near} = {other}
    return {near}, {far}
"""


@pytest.mark.parametrize(("far", "near", "other"), [
    ("x", "y", "0.1 * wavelength_um**1.2 * up**0.6"),
    ("rytov", "loss_dB", "1000 * rytov"),
    ("x", "fried_cm", "1000 * x"),
])  # fmt: skip
def test_an_item_that_is_far_off_is_known_by_its_response_or_its_name(folder, far, near, other):
    (folder / "air.py").write_text(FAR_OFF.format(far=far, near=near, other=other))
    report = validate("p1622.log_irradiance_variance", "air.py:turbulence", diagnose=False, count=4)
    assert report.wiring["result"] == "return.1[Np^2]"


def test_where_two_items_remain_it_stops_and_gives_both_to_paste(theirs, cli):
    theirs("sites.py", (RESULT, "both = apart * band * slope * across\n    return 1.5 * both, both / 1.45"))
    words = ("validate", GAIN, "--python", "sites.py:second_site", "--no-diagnose")
    question, *offers = cli(*words, status=2).err.strip().splitlines()
    assert "equally likely" in question and len(offers) == 2
    for offer in offers:
        assert "does not conform" in cli(*words, *shlex.split(offer), status=1).out


def test_a_zenith_angle_is_not_blamed_for_what_it_cannot_say_of_a_zero_elevation(theirs):
    theirs("downpour.py", ("math.sin(math.radians(el))", "math.cos(math.radians(zenith_deg))"))
    report = validate(RAIN, "downpour.py:rain_loss")
    assert report.ok and "last bit" in str(report)


def test_the_value_assumed_for_a_lacking_argument_is_found(theirs):
    theirs("twinkle.py", (", nwet):", "):\n    nwet = 42.5"))
    (departure,) = validate(FADE, "twinkle.py:fade_depth").departures
    assert (departure.argument, departure.kind) == ("wet_refractivity", "ignored argument")
    assert "42.5" in departure.text
    assert validate(FADE, "twinkle.py:fade_depth", fixed={"wet_refractivity": "42.5 N-units"}).ok


def test_the_variable_that_stands_for_a_lacking_argument_is_found(theirs):
    own = ("    rise = freezing_km + 0.36 -", "    top = 5.2 - 0.03 * abs(lat)\n    rise = top -")
    theirs("downpour.py", own, ("freezing_km, ", ""))
    (departure,) = validate(RAIN, "downpour.py:rain_loss").departures
    assert (departure.argument, departure.variable, departure.line) == ("rain_height", "top", 12)


def test_an_adapter_is_followed_into_their_other_files_and_none_is_changed(theirs, folder):
    theirs("sites.py", ("0.006", "0.06"), more=PAIR)
    (folder / "adapter.py").write_text(
        "from sites import Pair\n\n"
        "def gain(separation, attenuation, frequency, elevation, baseline_angle):\n"
        "    return Pair(separation, baseline_angle).gain(attenuation, frequency, elevation)\n"
    )
    before = {path: path.read_bytes() for path in folder.iterdir()}
    (departure,) = validate(GAIN, "adapter.py:gain").departures
    assert (Path(departure.file).name, departure.line, departure.variable) == ("sites.py", 11, "slope")
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_report_is_never_written_over_their_code(theirs, cli):
    text = theirs("sites.py").read_text()
    cli("validate", GAIN, "--python", "sites.py:second_site", "-o", "sites.py", "--force", status=2)
    assert Path("sites.py").read_text() == text


def test_a_script_whose_demonstration_fails_still_gives_its_function(theirs):
    theirs("sites.py", more="\nprint(second_site(float(input('km? ')), 10, 20, 30, 90))\n")
    report = validate(GAIN, "sites.py:second_site")
    assert report.ok and "failed on loading" in str(report)


@pytest.mark.parametrize("leaving", ["sys.exit(3)", "os._exit(3)"])
def test_a_function_that_exits_is_reported_and_its_other_results_count(folder, leaving):
    (folder / "wind.py").write_text(
        f"import os, sys\n\ndef rms(ground_wind):\n    if ground_wind > 10:\n        {leaving}\n"
        "    return (ground_wind**2 + 33.11 * ground_wind + 360.31) ** 0.5\n"
    )
    report = validate(WIND, "wind.py:rms")
    assert report.passed and not report.ok and "exits" in report.refused[0]["problem"]


def test_a_function_that_hangs_is_reported(folder):
    (folder / "wind.py").write_text(
        "import time\n\ndef rms(ground_wind):\n    while True:\n"
        "        try:\n            time.sleep(1)\n        except Exception:\n            pass\n"
    )
    report = validate(WIND, "wind.py:rms", timeout=0.02)
    assert not report.passed and "did not finish within 0.02 s" in str(report)


def test_map_gives_a_parameter_a_number_a_word_or_its_default(theirs):
    more = ("baseline_deg):", "baseline_deg, order, mode, distance_m=0):\n    assert (order, mode) == (3, 'fast')")
    theirs("sites.py", more, ("return apart", "return distance_m + apart"))
    assert validate(GAIN, "sites.py:second_site", names={"order": "3", "mode": "'fast'", "distance_m": "-"}).ok


def test_a_function_written_for_our_names_may_give_quantities_and_intermediates():
    def gain(separation, attenuation, frequency, elevation, baseline_angle):
        most = 0.78 * attenuation - 1.94 * (1 - math.exp(-0.11 * attenuation))
        rate = 0.95 * (1 - math.exp(-0.1 * attenuation))
        others = math.exp(-0.025 * frequency) * (1 + 0.006 * elevation) * (1 + 0.002 * baseline_angle)
        result = most * (1 - math.exp(-rate * separation)) * others
        return {"result": Q_(result, "dB"), "a": Q_(most, "dB"), "b": Q_(rate / 1000, "1/m")}

    report = validate(GAIN, gain)
    assert report.first_divergence["name"] == "b" and "0.59 is 0.95" in report.explanations[0].text
    assert validate(
        WIND, lambda ground_wind: Q_(3.6 * math.sqrt(ground_wind**2 + 33.11 * ground_wind + 360.31), "km/h")
    )


def test_a_word_of_the_docstring_that_is_not_about_the_result_does_not_turn_it_into_a_ratio(theirs):
    said = ("    el = 90", '    """Rain loss, for linear or circular polarisation."""\n    el = 90')
    theirs("downpour.py", said, ("return worst *", "return 3 * worst *"))
    assert validate(RAIN, "downpour.py:rain_loss", diagnose=False).wiring["result"] == "return[dB]"


def test_the_texts_own_symbol_for_the_elevation_is_not_taken_for_a_zenith_angle_to_hide_a_slip(folder):
    text = "import math\n\ndef term(theta):\n    return -40 * math.log10(math.sin(math.radians(theta)))\n"
    (folder / "term.py").write_text(text)
    report = validate("P.618-14:74", "term.py:term")
    assert report.wiring["theta"] == "elevation[deg]" and report.departures[0].line == 4
