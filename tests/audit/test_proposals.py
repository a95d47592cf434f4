"""A finding's proposal, written as a draft, mends the finding."""

import json
from pathlib import Path

import pytest

from itu_ref import catalog
from itu_ref.audit import audit_draft, audit_finding
from itu_ref.audit.proposals import proposal_as_draft
from itu_ref.drafts import laid_over, parse_draft, read_draft

ERRORS = [
    identifier
    for text in catalog.recommendations()
    for identifier, erratum in text.errata.items()
    if erratum.category == "error" and erratum.proposal and not erratum.withdrawn
]


@pytest.mark.parametrize("identifier", ERRORS)
def test_the_draft_mends_its_error(cli, identifier):
    cli("audit", "--finding", identifier, "-o", "mend.toml")
    with laid_over(read_draft("mend.toml")):
        assert audit_finding(identifier).severity == "none"


@pytest.mark.exhaustive
@pytest.mark.parametrize("identifier", ERRORS)
def test_the_draft_brings_nothing(identifier):
    report = audit_draft(parse_draft(proposal_as_draft(identifier)))
    assert identifier in [finding.id for finding in report.mended]
    assert report.ok and not report.brought and not report.broken


def test_a_draft_mends_no_other_error_in_its_formula():
    with laid_over(parse_draft(proposal_as_draft("P.1621/eq14b-constant"))):
        assert audit_finding("P.1621/eq14-weight").severity != "none"


def test_the_round_trip_on_the_command_line(cli):
    cli("audit", "--finding", "P.1621/night-sky", "-o", "mend.toml")
    report = json.loads(cli("audit", "--draft", "mend.toml", "--format", "json").out)
    assert [finding["id"] for finding in report["mended"]] == ["P.1621/night-sky"]
    assert report["broken_derivations"] == [] and report["methods"][0]["changed"] > 0  # though the default sky is day


@pytest.mark.parametrize(("words", "cause"), [
    (("--finding", "P.1621/polar-molecules"), "in words"),
    (("--finding", "P.618/polar-refraction"), "withdrawn"),
    (("--finding", "P.1621/night-skie"), "Did you mean P.1621/night-sky"),
    ((), "add --finding"),
])  # fmt: skip
def test_what_makes_no_draft(cli, words, cause):
    assert cause in cli("audit", *words, "-o", "mend.toml", status=2).err and not Path("mend.toml").exists()
