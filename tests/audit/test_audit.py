"""The audit. Expected figures were worked out apart from this package, in a first pass over the texts."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import itu_ref
from itu_ref import catalog
from itu_ref.audit import audit, links, searches
from itu_ref.audit.impact import Impact


@pytest.fixture(scope="module")
def report():
    return audit()


def test_the_errata_and_the_findings_match_one_for_one(report):
    errata = {e.id for text in catalog.recommendations() for e in text.errata.values() if e.category != "rounding"}
    assert report.ok and {finding.id for finding in report.findings + report.withdrawn} == errata
    ids = [finding.id for finding in report.findings + report.confirmations + report.withdrawn]
    assert len(ids) == len(set(ids)) and all(re.fullmatch(r"[\w./-]+", identifier) for identifier in ids)
    for finding in report.findings:
        assert all((finding.place, finding.printed, finding.derived, finding.evidence, finding.effect)), finding.id
        assert finding.witness or finding.origin == "unknown"
        assert finding.proposal or finding.category != "error"
        assert finding.id in finding.citation and itu_ref.__version__ in finding.citation
    assert report.findings[0].severity == "serious" and report.findings[-1].category == "copy"
    for finding in (f for f in report.withdrawn if "same defect" in f.withdrawn):
        assert report[finding.withdrawn.split()[-1].rstrip(".")] in report.findings


def test_the_verdicts_of_a_reading_against_the_texts(report):
    """Model-labelled, by a review that was made apart from this code."""
    for key in ("P.1621/eq3-temperature", "P.1621/night-sky"):
        assert report[key].severity == "serious"
    for key in ("P.618/eq38-cutoff", "P.618/eq8-not-monotonic", "P.834/eq9-fit", "P.1622/variance-frequency"):
        assert report[key].severity == "minor"
    for key in ("P.618/eq44-sign", "P.618/seam-table3-r-0", "P.1621/eq21-meaning", "P.1622/negative-loss"):
        assert report[key].withdrawn and report[key] not in report.findings
    for key, figures in (
        ("P.1622/uplink-spreading", ("1.75 dB", "3.9 dB")), ("P.1622/eq4-saturation", ("1.5 Np²", "5.5 Np²")),
        ("P.1622/eq15-first-term", ("0.56 dB", "0.25 dB")), ("P.1621/eq14-weight", ("1.5%",)),
    ):  # fmt: skip
        assert all(figure in report[key].evidence for figure in figures)


@pytest.mark.parametrize(("gaps", "severity"), [
    ([1] * 2 + [0] * 18, "serious"), ([1] + [0] * 19, "moderate"), ([0.2] * 2 + [0] * 18, "moderate"),
    ([0.2] + [0.09] * 19, "minor"),
])  # fmt: skip
def test_the_rule_of_severity(gaps, severity):
    plan = itu_ref.p618.diversity_gain.plan(itu_ref.p618.diversity_gain.main_arguments())
    assert Impact(plan, {}, np.zeros(20), np.array(gaps, dtype=float), "").severity == severity


def test_the_sites_are_those_of_the_maps():
    latitude, longitude, *columns = links.SITES.T
    methods = ("p1511.station_height", "p839.rain_height", "p837.rain_rate", "p837.rain_probability")
    for name, column in zip((*methods, "p453.median_wet_refractivity"), columns, strict=True):
        assert itu_ref.lookup(name).raw(latitude=latitude, longitude=longitude) == approx(column, abs=0.051)


def test_a_false_trend_is_found_and_every_trend_names_an_argument(monkeypatch):
    for method in itu_ref.methods():
        assert not method.record.trends or method.record.trends.keys() <= set(method.main_arguments())
    monkeypatch.setitem(itu_ref.p838.specific_attenuation.record.trends, "frequency", 1)
    # It peaks near 100 to 200 GHz, and falls beyond.
    assert [found.holds for found in searches.trend_checks(itu_ref.p838.specific_attenuation)] == [True, False]


def test_the_paper(cli):
    cli("audit", "P.1621", "-o", "paper.html")
    page = Path("paper.html").read_text("utf-8")
    assert "data:image/png" in page and "Proposal" in page and "eq21-meaning" not in page
    cli("audit", "P.834", "-o", "my paper.tex")
    figures = re.findall(r"includegraphics.*?\{\{(.*?)\}", Path("my paper.tex").read_text("utf-8"))
    assert figures and all(Path("my-paper-files", f"{figure}.png").exists() for figure in figures)
    assert "exists already" in cli("audit", "P.834", "-o", "paper.html", status=2).err


def test_each_kind_of_check_covers_each_recommendation(report):
    done = {(finding.recommendation, finding.kind) for finding in report.findings + report.confirmations}
    kinds = ("dimensions", "equivalence", "constant", "fit", "sanity", "table", "prose")
    assert {(name, kind) for name in catalog.MAIN for kind in kinds} - done == set()


@pytest.mark.parametrize(
    ("identifier", "derived"),
    [
        ("P.1621/eq8b-constant", "1.165145e-8"),
        ("P.1621/eq14b-constant", "3.660079e-9"),
        ("P.1622/eq4b-constant", "1.92296e8"),
        ("P.1621/eq5-mean-edition-0", "30.685"),
        ("P.1621/eq5-square-edition-0", "348.905"),
        ("P.1621/eq5-mean-edition-2", "33.107"),
        ("P.1621/eq5-square-edition-2", "360.311"),
        ("P.1621/eq7-sum", "20.33"),
        ("P.834/eq22-constant", "1.73"),
        ("P.618/eq38-zero", "7.001"),
        ("P.1622/variance-frequency", "55"),
    ],
)
def test_derived_values(report, identifier, derived):
    digits = len(derived.partition("e")[0].replace(".", ""))
    assert float(f"{float(report[identifier].derived.split()[0]):.{digits}g}") == float(derived)


@pytest.mark.parametrize(("identifier", "size"), [
    ("P.1621/eq16-fit", 0.20), ("P.834/eq9-fit", 0.13), ("P.834/eq9-above-10", 0.5),
    ("P.834/eq10-approximation", 0.021), ("P.618/eq12-above-one", 19.4),
])  # fmt: skip
def test_sizes(report, identifier, size):
    assert report[identifier].size == approx(size, rel=0.03)


def test_it_says_why_a_ratio_is_not_constant_and_classes_every_constant(report):
    assert "(h - h_0)**(5/6)" in report["P.1622/eq4b-weight"].evidence
    assert report["P.1622/eq11b-constant"].severity == "none"
    classes = {(c["equation"], c["printed"]): (c["class"], c["verdict"]) for c in report.constants}
    assert classes["P.1621-0:8b", "1.1654e-8"] == ("derived", "wrong")
    assert classes["P.618-11:36", "2.35e-4"] == ("derived", "rounding")
    assert classes["P.1622-0:7", "1.1e7"] == ("derived", "exact")
    assert classes["P.618-11:5", "0.78"] == ("empirical", "")
    kinds = {(c["equation"], c["printed"]): c["kind"] for c in report.constants}
    assert [kinds["P.618-11:63", "0.0053"], kinds["P.1621-0:15", "8.148e-10"]] == ["theory", "inherited"]
    assert [kinds["P.618-11:g", "7.0"], kinds["P.1622-0:11b", "2.08"]] == ["threshold", "empirical"]
    changed = {difference.subject for difference in report.editions if difference.change == "result"}
    assert {"p1621.time_constant", "p618.total_attenuation", "p618.sky_noise_temperature"} <= changed
    assert "p618.rain_attenuation" not in changed


def with_edit(folder, file, old, new, *words):
    """Run the command line on a copy of the package with one edit."""
    shutil.copytree(Path(itu_ref.__file__).parent, folder / "itu_ref")
    path = folder / "itu_ref" / file
    assert old in (text := path.read_text("utf-8"))
    path.write_text(text.replace(old, new, 1), "utf-8")
    return subprocess.run([sys.executable, "-m", "itu_ref", *words], cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(("file", "old", "new", "identifier"), [
    ("p1621/coherence.py", "1.1654e-8", "1.1655e-8", "P.1621/eq8b-constant"),
    ("p1621/coherence.py", "4.05e-13[m**(1/3)]", "4.05e-13[m]", "P.1621/record-10"),
    ("p1622/wander.py", "2080", "2090", "P.1622/eq11b-constant"),
    ("p834/refraction.py", "0.01380", "0.01138", "P.834/eq14-fit"),
    ("p834/ducts.py", "-157[", "-175[", "P.834/duct-gradient"),
])  # fmt: skip
def test_a_changed_record_changes_the_report(tmp_path, file, old, new, identifier):
    done = with_edit(tmp_path, file, old, new, "audit", identifier.partition("/")[0], "--format", "json")
    assert (done.returncode, done.stderr) == (1, "")
    assert identifier in [finding["id"] for finding in json.loads(done.stdout)["findings"] if not finding["accounted"]]


def test_the_command(cli):
    out = cli("audit", "P.1622").out
    assert out.count("\n") < 26 and out.index("serious") < out.rindex("minor")
    assert "same defect as P.1622/mie-accuracy" in cli("audit", "--finding", "P.1622/negative-loss").out
    assert "1.92296" in cli("audit", "--finding", "P.1622/eq4b-constant").out
    assert "Did you mean P.1622/eq16-sign" in cli("audit", "--finding", "P.1622/eq16-sing", status=2).err
    assert cli("audit", "p834", "--format", "csv").out.startswith("id,recommendation,kind")
    assert "empirical" in cli("audit", "P.838", "--constants").out
    assert "We have P.1621" in cli("audit", "P.525", status=2).err
