"""The audit. Expected figures were worked out apart from this package, in a first pass over the texts."""

import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

import itu_ref
from itu_ref import catalog
from itu_ref.audit import audit, audit_finding, climates, searches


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
    """Model-labelled, by a review that was made apart from this code. The figures are that review's."""
    assert report["P.1621/eq3-temperature"].severity == "serious"
    for key in (
        "P.618/eq38-cutoff", "P.618/eq8-not-monotonic", "P.834/eq9-fit", "P.1622/variance-frequency",
        "P.618/seam-L_s-theta-5", "P.1622/eq4-saturation",
    ):  # fmt: skip
        assert report[key].severity == "minor"
    for key in (
        "P.1621/height-datum", "P.1621/default-wind", "P.618/table3-overlap", "P.1621/polar-molecules",
        "P.618/shallow-range",
    ):  # fmt: skip
        assert (report[key].category, report[key].severity) == ("wording", "minor")
    for key in (
        "P.618/eq44-sign", "P.618/seam-table3-r-0", "P.1621/eq21-meaning", "P.1622/negative-loss",
        "P.618/polar-refraction", "P.618/table1-refraction", "P.834/eq14-inverse", "P.618/seam-table3-h_s-0.7",
        "P.618/trend-scaled_rain_attenuation-to_frequency", "P.834/bounds-apparent_elevation",
        "P.1621/eq3-compressibility", "P.834/bending-at-45", "P.618/tangent-at-5", "P.618/step5-method",
    ):  # fmt: skip
        assert report[key].withdrawn and report[key] not in report.findings
    for key, figures in (
        ("P.1622/uplink-spreading", ("1.75 dB", "3.9 dB")), ("P.1622/eq4-saturation", ("1.5 Np²", "5.5 Np²")),
        ("P.1622/eq15-first-term", ("0.56 dB", "0.25 dB")), ("P.1621/eq14-weight", ("1.5%",)),
        ("P.1621/default-wind", ("21.47 m/s",)),
    ):  # fmt: skip
        assert all(figure in report[key].evidence for figure in figures)
    assert "0.84 dB" in report["P.618/seam-L_s-theta-5"].effect
    assert report["P.1621/night-sky"].origin == "unknown" and "translations" in report["P.1621/night-sky"].witness


def test_every_citation_names_its_edition_and_those_that_share_the_fault(report):
    for finding in report.findings + report.confirmations + report.withdrawn:
        assert f"ITU-R {finding.recommendation}-{finding.edition}" in finding.citation
        assert finding.place.count(finding.recommendation) == 1, finding.place
    for finding in report.findings:
        assert finding.edition in finding.editions
        assert all(f"{finding.recommendation}-{edition}" in finding.citation for edition in finding.editions)
        assert finding.recommendation != "P.618" or finding.origin != "unknown", "we hold three English editions"
    # Each number was read in that edition's text.
    for place in ("P.618-8 §2.4.1 (24)", "P.618-11 §2.4.1 (38)", "P.618-13 §2.4.1 (43)", "P.618-14 §2.4.1 (45)"):
        assert place in report["P.618/eq38-cutoff"].citation
    assert report["P.618/total-beyond-rain"].editions == (8, 11, 13)


def test_no_finding_is_against_a_text_that_we_have_not_read(report):
    def is_read(finding):
        return catalog.recommendation(finding.recommendation).editions[finding.edition].grade == "text"

    # Of P.1621-2 we hold the sentences, though not the formulas.
    assert [finding.id for finding in report.findings if not is_read(finding)] == ["P.1621/default-wind"]


def test_a_finding_names_its_premise_and_passes_no_result_of_ours_off_as_printed(report):
    for key in ("P.1621/night-sky", "P.1622/uplink-spreading"):
        assert report[key].severity == "moderate" and "This supposes" in report[key].effect
    for finding in (finding for finding in report.findings if finding.kind == "fit"):
        assert finding.printed.endswith("."), finding.id  # a sentence, where the check has only the fit's value


def test_a_seam_counts_for_the_links_that_lie_near_it(report):
    """Of the 24 cities, only Tokyo is within 5 % of 36° of latitude, and no link is below 10° of elevation."""
    latitude, elevation = report["P.618/seam-beta-phi-36"], report["P.618/seam-L_s-theta-5"]
    assert latitude.near_seam == approx(1 / 24, abs=0.01) and latitude.severity == "moderate"
    assert elevation.near_seam == 0 and report["P.1621/eq3-temperature"].near_seam is None


@pytest.mark.parametrize("identifier", ["P.618/rain-beyond-its-probability", "P.834/eq14-inverse", "P.1622/eq2-unit"])
def test_one_finding_alone_is_as_in_the_report(report, identifier):
    assert audit_finding(identifier) == report[identifier]


def test_the_sites_are_those_of_the_maps():
    latitude, longitude, *columns = climates.WORLD.values.T
    methods = ("p1511.station_height", "p839.rain_height", "p837.rain_rate", "p837.rain_probability")
    for name, column in zip((*methods, "p453.median_wet_refractivity"), columns, strict=True):
        assert itu_ref.lookup(name).raw(latitude=latitude, longitude=longitude) == approx(column, abs=0.051)


def test_a_false_trend_is_found_and_every_trend_names_an_argument(monkeypatch):
    for method in itu_ref.methods():
        assert not method.record.trends or method.record.trends.keys() <= set(method.main_arguments())
    monkeypatch.setitem(itu_ref.p838.specific_attenuation.record.trends, "frequency", 1)
    # It peaks near 100 to 200 GHz, and falls beyond.
    assert [found.holds for found in searches.trend_checks(itu_ref.p838.specific_attenuation)] == [True, False]


@pytest.fixture
def audited(report, monkeypatch):
    """The command takes its Recommendations' part of the one report, so that no test audits them again."""

    def part(*names, progress):
        chosen = {catalog.recommendation(name).name for name in names}
        lists = ("findings", "confirmations", "withdrawn")
        return replace(report, **{k: [f for f in getattr(report, k) if f.recommendation in chosen] for k in lists})

    monkeypatch.setattr(sys.modules["itu_ref.audit"], "audit", part)


def test_the_paper(cli, audited):
    cli("audit", "P.1621", "-o", "paper.html")
    page = Path("paper.html").read_text("utf-8")
    assert "data:image/png" in page and "Proposal" in page and "eq21-meaning" not in page
    assert "exists already" in cli("audit", "P.834", "-o", "paper.html", status=2).err


@pytest.mark.exhaustive
def test_the_paper_in_latex(cli):
    cli("audit", "P.834", "-o", "my paper.tex")
    figures = re.findall(r"includegraphics.*?\{\{(.*?)\}", Path("my paper.tex").read_text("utf-8"))
    assert figures and all(Path("my-paper-files", f"{figure}.png").exists() for figure in figures)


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
    assert classes["P.1621-0:3", "0.0113"] == ("empirical", "")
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


@pytest.mark.exhaustive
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


def test_the_command(cli, audited):
    out = cli("audit", "P.1622").out
    assert out.count("\n") < 26 and out.index("moderate") < out.rindex("minor")
    assert "same defect as P.1622/mie-accuracy" in cli("audit", "--finding", "P.1622/negative-loss").out
    assert "1.92296" in cli("audit", "--finding", "P.1622/eq4b-constant").out
    assert "Did you mean P.1622/eq16-sign" in cli("audit", "--finding", "P.1622/eq16-sing", status=2).err
    header = cli("audit", "p834", "--format", "csv").out.splitlines()[0]
    assert header.startswith("id,recommendation,kind") and header.endswith("citation,withdrawn")
    assert "empirical" in cli("audit", "P.838", "--constants").out
    assert "We have P.1621" in cli("audit", "P.525", status=2).err


def test_an_option_without_effect_is_named(cli):
    assert "--editions has no effect" in cli("audit", "P.839", "--constants", "--editions").err
    assert "P.618 has no effect" in cli("audit", "P.618", "--finding", "P.1622/eq2-unit").err
