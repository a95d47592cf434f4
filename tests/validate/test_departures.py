"""Where their code departs, what each departure is and costs, and how the report says it."""

import json
import re
from html import escape
from pathlib import Path

import pytest

from itu_ref import p618
from itu_ref.drafts import parse_draft
from itu_ref.validate import validate

GAIN, FADE, RAIN = "p618.diversity_gain", "p618.scintillation_fade", "p618.rain_attenuation"
THREE = [("1e-4 * nwet", "1.1e-4 * nwet"), ("up**1.2", "up"), ("math.log10(", "math.log(")]
THREE_IN_RAIN = [("0.78 *", "0.87 *"), ("el >= 25", "el >= 52"), ("36 - abs(lat) if", "36 - lat if")]
RESULT = "return apart * band * slope * across"


def test_several_departures_are_each_placed_with_the_costliest_first(theirs):
    lines = theirs("twinkle.py", *THREE).read_text().splitlines()
    report = validate(FADE, "twinkle.py:fade_depth")
    assert report.accounted and not report.timed_out and "account for all" in report.diagnosis
    placed = {departure.equation: departure for departure in report.departures}
    assert placed.keys() == {"P.618-14:42", "P.618-14:47", "P.618-14:48"} and len(report.departures) == 3
    assert (placed["P.618-14:42"].line, placed["P.618-14:42"].variable) == (8, "base")
    assert (placed["P.618-14:47"].line, placed["P.618-14:47"].variable) == (16, "spread")
    assert placed["P.618-14:48"].line in (17, 18)
    assert [departure.equation for departure in report.departures] == ["P.618-14:48", "P.618-14:47", "P.618-14:42"]
    for departure in report.departures:
        assert departure.source == lines[departure.line - 1].strip()
        assert departure.source in str(report) and departure.ours in str(report)


def test_a_departure_that_feeds_another_is_told_from_it(theirs):
    theirs("downpour.py", ("tropic = 36 - abs(lat)", "tropic = 36 - lat"), ("lift - 0.45", "lift - 0.54"))
    report = validate(RAIN, "downpour.py:rain_loss")
    assert {(d.equation, d.variable) for d in report.departures} == {
        ("P.618-14:chi", "tropic"),
        ("P.618-14:v_001", "stretch"),
    }


def test_a_line_that_goes_round_a_faulty_step_is_not_blamed(theirs):
    theirs("downpour.py", ("slant * math.cos(math.radians(el))", "slant * math.cos(el)"))
    assert [departure.variable for departure in validate(RAIN, "downpour.py:rain_loss").departures] == ["ground"]


@pytest.mark.parametrize(("change", "kind", "equation"), [
    (("0.59", "0.95"), "slip", "b_gain"),
    (("math.exp(-0.025 * f_ghz)", "0.6065"), "frozen value", "38"),
    (("math.exp(-0.025 * f_ghz)", "numpy.interp(f_ghz, [10, 20, 30, 55], [0.78, 0.61, 0.47, 0.25])"), "table", "38"),
    (("1 + 0.006 * el_deg", "min(1 + 0.006 * el_deg, 1.25)"), "clamp", "39"),
    ((" - 1.94 * (1 - math.exp(-0.11 * fade_db))", ""), "step left out", "a_gain"),
    (("math.exp(-0.025 * f_ghz)", "round(math.exp(-0.025 * f_ghz), 2)"), "numerical", "38"),
    (("0.006 * el_deg", "0.5 * math.asinh(el_deg / 70)"), "unnamed", "39"),
])  # fmt: skip
def test_each_kind_of_departure_is_named(theirs, change, kind, equation):
    theirs("sites.py", change, more="\nimport numpy\n")
    report = validate(GAIN, "sites.py:second_site")
    assert [(d.kind, d.equation) for d in report.departures] == [(kind, f"P.618-14:{equation}")]
    assert report.accounted


def test_an_argument_that_is_taken_and_not_used_is_named(theirs):
    theirs("twinkle.py", ("math.sqrt(eff)", "math.sqrt(0.5)"))
    (departure,) = validate(FADE, "twinkle.py:fade_depth").departures
    assert (departure.kind, departure.argument, departure.variable) == ("ignored argument", "efficiency", "size")


TURBULENCE = """
import numpy as np

def fried(wl_um, el_deg, mast_m, wind, c_ground):
    h = np.linspace(mast_m, 20000, POINTS)
    cn2 = 8.148e-56 * wind**2 * h**10 * np.exp(-h / 1000) + 2.7e-16 * np.exp(-h / 1500) + c_ground * np.exp(-h / SCALE)
    total = np.sum((cn2[1:] + cn2[:-1]) / 2 * np.diff(h))
    return 1.1654e-8 * wl_um**1.2 * np.sin(np.radians(el_deg)) ** 0.6 / total**0.6
"""


def test_a_coarse_integral_is_called_that(folder):
    (folder / "seeing.py").write_text(TURBULENCE.replace("POINTS", "400").replace("SCALE", "100"))
    (departure,) = validate("p1621.coherence_length", "seeing.py:fried").departures
    assert departure.kind == "numerical" and departure.line in (7, 8)


def test_a_slip_is_found_in_an_array_under_an_integral(folder):
    (folder / "seeing.py").write_text(TURBULENCE.replace("POINTS", "4000").replace("SCALE", "1000"))
    first, *others = validate("p1621.coherence_length", "seeing.py:fried").departures
    assert (first.equation, first.line, first.variable) == ("P.1621-2:6", 6, "cn2")
    assert all(other.kind == "numerical" for other in others)


OLD_XPD = """
from math import cos, log10, radians

def isolation(rain_db, f_ghz, el_deg, pct, tilt_deg):
    by_frequency = 30 * log10(f_ghz)
    slope = 12.8 * f_ghz**0.19 if f_ghz <= 20 else 22.6
    by_rain = slope * log10(rain_db)
    by_tilt = -10 * log10(1 - 0.484 * (1 + cos(radians(4 * tilt_deg))))
    by_elevation = -40 * log10(cos(radians(el_deg)))
    by_canting = 0.0052 * (-5 * log10(pct)) ** 2
    rain_only = by_frequency - by_rain + by_tilt + by_elevation + by_canting
    return rain_only - rain_only * (0.3 + 0.1 * log10(pct)) / 2
"""


def test_code_that_follows_an_older_edition_is_told_so_and_not_accused_of_a_slip(folder):
    (folder / "old.py").write_text(OLD_XPD)
    method, covered = "p618.cross_polarization_discrimination", {"frequency": "8..35 GHz", "p": "0.001..1 %"}
    report = validate(method, "old.py:isolation", fixed=covered)
    assert {departure.kind for departure in report.departures} == {"older edition"}
    assert report.accounted and "edition 8" in str(report)
    assert validate(method, "old.py:isolation", fixed=covered, edition=8).ok


@pytest.mark.parametrize(("method", "reference", "slips"), [
    (FADE, "twinkle.py:fade_depth", THREE),
    (RAIN, "downpour.py:rain_loss", THREE_IN_RAIN),
], ids=["scintillation", "rain"])  # fmt: skip
def test_each_pasted_fix_removes_its_departure(theirs, paste, method, reference, slips):
    theirs(reference.partition(":")[0], *slips)
    report = validate(method, reference)
    assert len(report.departures) == 3
    while report.departures:
        first, *others = report.departures
        paste(first)
        report = validate(method, reference)
        assert {departure.equation for departure in report.departures} == {other.equation for other in others}
    assert report.ok


def test_the_effect_of_a_departure_is_its_own(theirs):
    """The witness is an offset, which costs the same on every link whatever else is wrong."""
    theirs("sites.py", (RESULT, f"{RESULT} + 0.25"), ("0.025", "0.052"))
    costs = {d.equation: d.effect for d in validate(GAIN, "sites.py:second_site").departures}
    offset = costs["P.618-14:41"]
    assert (offset.typical, offset.worst, offset.unit) == (pytest.approx(0.25), pytest.approx(0.25), "dB")
    assert offset.links == offset.among
    theirs("sites.py", ("0.025", "0.052"))
    alone = validate(GAIN, "sites.py:second_site").effect
    assert (costs["P.618-14:38"].typical, costs["P.618-14:38"].worst) == pytest.approx((alone.typical, alone.worst))


@pytest.mark.parametrize(("factor", "words"), [("1.1", "errs on the safe side"), ("0.9", "errs on the unsafe side")])
def test_the_report_opens_with_how_far_off_it_is_and_to_which_side(theirs, cli, factor, words):
    theirs("twinkle.py", ("return times", f"return {factor} * times"))
    verdict = cli("validate", FADE, "--python", "twinkle.py:fade_depth", status=1).out.splitlines()[1]
    assert "ordinary links" in verdict and "(10 %)" in verdict and words in verdict


def test_a_gain_that_is_too_high_is_not_called_safe(theirs):
    theirs("sites.py", ("return apart", "return 1.1 * apart"))
    assert "errs on the safe side" not in validate(GAIN, "sites.py:second_site").verdict


GUARDS = """    if el_deg < 15:
        raise ValueError("too low")
    if f_ghz > 25:
        return math.nan
    most ="""


def test_refusals_are_described_apart_and_the_rest_is_judged(theirs):
    theirs("sites.py", ("    most =", GUARDS))
    report = validate(GAIN, "sites.py:second_site")
    assert not report.ok and report.passed and not report.departures and not report.explanations
    assert sum(region["cases"] for region in report.refused) == report.failed
    regions = " ".join(region["where"] for region in report.refused)
    assert re.search(r"elevation\D+15", regions) and re.search(r"frequency\D+25", regions)
    assert "too low" in str(report)
    theirs("sites.py", ("    most =", GUARDS), ("0.59", "0.95"))
    report = validate(GAIN, "sites.py:second_site")
    assert [departure.variable for departure in report.departures] == ["rate"] and report.accounted


def test_it_says_when_the_search_ran_out_of_time(theirs, monkeypatch):
    monkeypatch.setattr("itu_ref.validate.diagnosis.diagnose.SECONDS", 1e-12)
    theirs("twinkle.py", *THREE)
    report = validate(FADE, "twinkle.py:fade_depth")
    assert report.timed_out and "ran out of time" in str(report)


def test_json_keeps_its_keys_and_gains_the_departures(theirs, cli):
    theirs("sites.py", ("0.59", "0.95"))
    out = cli("validate", GAIN, "--python", "sites.py:second_site", "--format", "json", status=1).out
    report = json.loads(out, parse_constant=pytest.fail)
    released = "ok method edition reading passed failed tolerance max_error worst branches first_divergence"
    assert report.keys() >= {*released.split(), "explanations", "diagnosis", "notes", "untested", "place"}
    assert (report["accounted"], report["refused"], report["wiring"]["f_ghz"]) == (True, [], "frequency[GHz]")
    (departure,) = report["departures"]
    expected = {"equation": "P.618-14:b_gain", "argument": None, "line": 8, "variable": "rate", "kind": "slip"}
    assert {key: departure[key] for key in expected} == expected
    assert Path(departure["file"]).name == "sites.py" and "0.95" in departure["text"]
    assert 0 < departure["effect"]["typical"] < departure["effect"]["worst"]


def test_html_shows_their_source_as_text_with_the_lines_marked(theirs, cli):
    slip = ("0.006 * el_deg", "0.06 * el_deg  # </pre><script>alert(1)</script>")
    lines = theirs("sites.py", slip, more="# <img src=x> & co\n").read_text().splitlines()
    cli("validate", GAIN, "--python", "sites.py:second_site", "-o", "report.html", status=1)
    page = Path("report.html").read_text("utf-8")
    assert all(escape(line) in page for line in lines)
    (marked,) = re.findall("<mark>(.*?)</mark>", page)
    assert escape(lines[10]) in marked
    assert "<script>alert" not in page and "<img src=x>" not in page


def test_under_a_draft_the_published_formula_is_the_departure(theirs, paste):
    draft = parse_draft('revises = "P.618-14"\n[equations]\n"39" = "G_theta = 1 + 0.007[1/deg]*theta"', "trial.toml")
    drafted = p618.diversity_gain.under(draft)
    theirs("sites.py")
    (departure,) = validate(drafted, "sites.py:second_site").departures
    assert departure.variable == "slope" and "0.007" in departure.fix.text
    paste(departure)
    assert validate(drafted, "sites.py:second_site").ok and not validate(GAIN, "sites.py:second_site").ok
