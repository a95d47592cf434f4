"""Scores against measurements. The witnesses are P.311's formulas worked by hand, and figures worked out apart."""

import csv
import json
import math
from pathlib import Path

import pytest
from pytest import approx

from itu_ref import InputError, p618
from itu_ref.drafts import parse_draft, read_draft
from itu_ref.score import Comparison, Outcome, score

rain = p618.rain_attenuation
HEADINGS = {
    "station": "station", "latitude": "latitude [deg]", "station_height": "station_height [km]",
    "rain_height": "rain_height [km]", "rain_rate": "rain_rate [mm/h]", "frequency": "frequency [GHz]",
    "elevation": "elevation [deg]", "p": "p [%]", "years": "years", "attenuation": "attenuation [dB]",
}  # fmt: skip
LINK = {"latitude": 45, "station_height": 0, "rain_height": 4, "rain_rate": 50, "frequency": 30, "elevation": 30}
# At 0.01 % the attenuation is proportional to (6), so this draft's factor is known exactly.
SCALED = """revises = "P.618-14"
[equations]
"6" = "L_E = w*(f/20[GHz])**c*L_R*v_001"
[symbols]
w = { unit = "1", default = "0.9" }
c = { unit = "1", default = "0" }
"""


def row(station, ratio, p=0.01, years=1, **changes):
    """A measurement of which the published prediction is `ratio` times as much."""
    link = LINK | changes | {"p": p}
    return link | {"station": station, "years": years, "attenuation": rain.raw(**link) / ratio}


def write(folder, rows, headings=HEADINGS):
    path = Path(folder) / "measured.csv"
    with path.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows([headings.values(), *([entry[name] for name in headings] for entry in rows)])
    return path


def test_the_statistics_by_hand(tmp_path):
    """All fades are above 10 dB, so V is ln S: 0.1 for three years, and -0.3 for one."""
    rows = [row("A", math.exp(0.1), years=3), row("B", math.exp(-0.3)), row("A", 1, p=0.1, years=3)]
    report = score(rain, write(tmp_path, rows))
    rare, common = report.by_p
    expected = {"p": 0.01, "count": 2, "years": 4, "mean": 0, "deviation": 0.03**0.5, "rms": 0.03**0.5}
    assert rare == approx(expected, abs=1e-12)
    assert (common["p"], common["count"], common["rms"]) == approx((0.1, 1, 0), abs=1e-12)
    assert report.overall["rms"] == approx((0.12 / 7) ** 0.5)
    assert report.links[0]["link"].startswith("B,") and "Too few stations" in report.verdict


def test_a_shallow_fade_counts_for_less(tmp_path):
    shallow = row("A", 1, p=1) | {"attenuation": 10 / 32}
    expected = math.log(rain.raw(**LINK, p=1) * 3.2) / 2  # (1/32) ** 0.2 is a half
    assert score(rain, write(tmp_path, [shallow])).overall["mean"] == approx(expected)


def test_a_draft_is_scored_beside_the_published_method(cli):
    Path("d.toml").write_text(SCALED)
    path = write(".", [row("A", 1), row("B", 1, rain_rate=70)])
    found = json.loads(cli("score", rain.id, path, "--draft", "d.toml", "--format", "json", "--plot", "s.png").out)
    (entry,) = found["by_p"]
    drafted = {"draft_mean": math.log(0.9), "draft_deviation": 0, "draft_rms": -math.log(0.9)}
    assert entry == approx({"p": 0.01, "count": 2, "years": 2, "mean": 0, "deviation": 0, "rms": 0} | drafted, abs=1e-7)
    assert found["outcome"] == "too_few_stations" and Path("s.png").read_bytes().startswith(b"\x89PNG")


def test_a_fit_finds_the_values_that_made_the_data(cli):
    Path("d.toml").write_text(SCALED)
    rows = [
        row(f"S{n}", 1 / (1.2 * (f / 20) ** 0.15), rain_rate=40 + 10 * n, frequency=f)
        for n in range(6)
        for f in (20, 40)
    ]
    words = ("--draft", "d.toml", "--fit", "w,c", "-o", "fitted.toml", "--format", "json")
    printed = cli("score", rain.id, write(".", rows), *words)
    found = json.loads(printed.out)
    assert found["fit"]["values"] == approx({"w": 1.2, "c": 0.15}, rel=1e-5)
    assert found["outcome"] == "better" and found["overall"]["held_out_rms"] < 1e-5
    assert "c, w" not in printed.err  # they are fitted, and not left to their defaults
    fitted = rain.under(read_draft("fitted.toml"))
    assert fitted.raw(**LINK, p=0.01) == approx(1.2 * 1.5**0.15 * rain.raw(**LINK, p=0.01), rel=1e-5)


def test_a_station_is_predicted_by_a_fit_to_the_others(tmp_path):
    """One station wants w = 1/2 and the other 2. Together they give 1, and each puts the other out by 4."""
    path = write(tmp_path, [row("A", 2), row("B", 0.5)])
    report = score(rain, path, draft=parse_draft(SCALED), fit="w")
    assert report.fit.values["w"] == approx(1) and report.fit.spread["w"] == approx((0.5, 2))
    assert (report.overall["draft_rms"], report.overall["held_out_rms"]) == approx((math.log(2), math.log(4)))
    assert report.outcome is Outcome.TOO_FEW_STATIONS and "too few stations" in report.verdict


def test_one_site_under_two_names_is_one_station(tmp_path):
    rows = [row(name, 1.1) | {"longitude": 7} for name in ("A 2019", "A 2020")]
    path = write(tmp_path, rows, HEADINGS | {"longitude": "longitude [deg]"})
    report = score(rain, path, draft=parse_draft(SCALED), fit="w")
    assert report.stations == 1 and "held_out_rms" not in report.overall and "none can be left out" in report.verdict


def test_symbols_that_mimic_one_another_are_named(tmp_path):
    report = score(rain, write(tmp_path, [row("A", 1.1), row("B", 1.2)]), draft=parse_draft(SCALED), fit="w,c")
    assert any("do not fix w and c" in warning for warning in report.warnings)


@pytest.mark.parametrize(("better", "worse", "outcome"), [
    (0, 0, "unchanged"), (4, 0, "too_few_stations"), (5, 0, "better"), (0, 5, "worse"), (5, 1, "unclear"),
    (9, 1, "better"), (8, 2, "unclear"),  # chances of 11 and 56 in 1024
])  # fmt: skip
def test_the_sign_test(better, worse, outcome):
    assert Comparison(better, worse, 1).outcome == outcome


def test_a_data_bank_brings_its_own_columns(cli):
    theirs = {name: f"COL{chr(65 + index)}" for index, name in enumerate(HEADINGS)}
    rows = [row("A", math.exp(0.1), years=1095.75), row("B", math.exp(-0.3), years=365.25)]
    path = write(".", rows, theirs)
    assert "--map" in cli("score", rain.id, path, status=2).err
    ours = HEADINGS | {"years": "years [d]"}
    mapping = [word for name in HEADINGS for word in ("--map", f"{theirs[name]}={ours[name]}")]
    found = json.loads(cli("score", rain.id, path, *mapping, "--format", "json").out)
    assert (found["stations"], found["overall"]["years"], found["overall"]["mean"]) == approx((2, 4, 0), abs=1e-9)


@pytest.mark.parametrize(
    ("heading", "length"), [("duration [days]", 730.5), ("years [yr]", 2), ("Duration (years)", 2)]
)
def test_the_length_of_a_record_in_other_words(tmp_path, heading, length):
    path = write(tmp_path, [row("A", 1, years=length)], HEADINGS | {"years": heading})
    assert score(rain, path).overall["years"] == approx(2)


def test_rows_without_a_logarithm_are_left_out_and_named(tmp_path):
    dry = row("C", 1) | {"station_height": 4.5}
    report = score(rain, write(tmp_path, [row("A", 1.1), row("B", 1) | {"attenuation": 0}, dry]))
    assert report.overall["count"] == 1 and report.overall["mean"] == approx(math.log(1.1))
    assert "row 3" in " ".join(report.warnings) and "row 4" in " ".join(report.warnings)


def test_the_edition_is_that_asked_for_or_that_of_the_draft(tmp_path):
    path = write(tmp_path, [row("A", 1)])
    assert score(rain, path, edition=8).edition == 8
    assert score(rain, path, draft=parse_draft(SCALED.replace("-14", "-11"))).edition == 11


@pytest.mark.parametrize(("change", "options", "cause"), [
    ({"attenuation": -1}, {}, "row 2.*attenuation"),
    ({"years": 0}, {}, "row 2.*years"),
    ({"attenuation": 0}, {}, "No row can be scored"),
    ({}, {"fit": "w"}, "give the draft"),
    ({}, {"draft": SCALED, "fit": "x"}, "no new argument"),
    ({}, {"draft": SCALED, "fit": "w,c"}, "2 symbols cannot be fitted to 1 row"),
    ({"frequency": 20}, {"draft": SCALED, "fit": "c"}, "No measured link depends on c"),
    ({}, {"draft": SCALED, "fit": "w", "w": 1}, "cannot be fitted"),
    ({}, {"draft": SCALED, "edition": 11}, "revises P.618-14"),
    ({}, {"percentages": (1, 5)}, "No row has a percentage"),
    ({}, {"names": {"years": "yeers"}}, "Did you mean years"),
])  # fmt: skip
def test_a_mistake_gets_its_cause(tmp_path, change, options, cause):
    if "draft" in options:
        options = options | {"draft": parse_draft(options["draft"])}
    with pytest.raises(InputError, match=cause):
        score(rain, write(tmp_path, [row("A", 1) | change]), **options)


def test_only_an_attenuation_is_scored(tmp_path):
    with pytest.raises(InputError, match="does not give an attenuation"):
        score("p618.cross_polarization_discrimination", write(tmp_path, [row("A", 1)]))


@pytest.mark.parametrize(("frequency", "tilt", "percentages", "expected"), [
    ("19.701", 0, (0.01, 1), (9, -0.008, 0.067, 0.067)),
    ("19.701", 45, (0.01, 1), (9, -0.054, 0.064, 0.084)),
    ("19.701", 90, (0.01, 1), (9, -0.099, 0.061, 0.116)),
    ("19.701", 0, (0.001, 5), (16, -0.050, 0.109, 0.120)),
    ("39.402", 45, (0.03, 1), (7, -0.055, 0.021, 0.059)),
    ("39.402", 45, (0.02, 1), (8, -0.063, 0.029, 0.069)),
    ("39.402", 45, (0.02, 5), (11, -0.073, 0.031, 0.079)),
])  # fmt: skip
def test_alphasat_at_louvain(shared, itu_maps, tmp_path, frequency, tilt, percentages, expected):
    """The curves are the Université catholique de Louvain's. Their scores were worked out before `score` existed."""
    heading, *lines = (shared / "measurements" / "alphasat-louvain.csv").read_text("utf-8").splitlines()
    (tmp_path / "one.csv").write_text("\n".join([heading, *(line for line in lines if frequency in line)]))
    report = score(rain, tmp_path / "one.csv", percentages=percentages, names={"tilt [deg]": "-"}, tilt=f"{tilt} deg")
    assert [report.overall[key] for key in ("count", "mean", "deviation", "rms")] == approx(expected, abs=5e-4)


def test_louvain_year_by_year_and_cts_at_waltham(shared, itu_maps):
    for frequency, least_p, expected in (("19.701", 0.01, [0.053, 0.124]), ("39.402", 0.03, [0.116, 0.056])):
        report = score(rain, shared / "measurements" / "alphasat-louvain-by-year.csv", percentages=(least_p, 1))
        by_year = sorted((link["link"], link["rms"]) for link in report.links if frequency in link["link"])
        assert [rms for _, rms in by_year] == approx(expected, abs=5e-4)
    waltham = score(rain, shared / "measurements" / "cts-waltham.csv")
    assert [entry["mean"] for entry in waltham.by_p] == approx([-0.202, 0.187], abs=5e-4)
