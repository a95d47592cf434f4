"""What a draft does to the methods that depend on it, and to ITU's workbook."""

import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from itu_ref import p618
from itu_ref.audit import changes, revision, searches
from itu_ref.drafts import draft_text, laid_over, parse_draft
from itu_ref.workbook import layouts, run
from itu_ref.workbook.changes import changed_rows

MAIN = (
    p618.rain_attenuation, p618.scintillation_fade, p618.low_angle_fade, p618.cross_polarization_discrimination,
    p618.scaled_rain_attenuation, p618.diversity_gain, p618.total_attenuation,
)  # fmt: skip
STEPS = {step.id: step for method in MAIN for step in method.used_equations()}
NOT_IN_THE_WORKBOOK = {"R_e", "2", "24", "25", "26", "52", "56", "79", "A_low_angle"}  # no example takes these steps


def draft(number, formula, revises="P.618-14"):
    return parse_draft(draft_text({"revises": revises, "equations": {number: formula}}))


def with_methods(monkeypatch, *methods):
    monkeypatch.setattr(changes.catalog, "methods", lambda: methods)


def test_the_effect_is_in_decibels(monkeypatch):
    """A draft that adds 1 dB to every rain fade needs 1 dB more margin for the same availability."""
    with_methods(monkeypatch, p618.rain_attenuation, p618.rain_exceedance_probability, p618.total_attenuation)
    one_more = draft("8", f"A_p = 1 + {STEPS['P.618-14:8'].text}")
    (rain, outage, total), unassessed = changes.changes(one_more)
    assert not unassessed and {rain.unit, outage.unit, total.unit} == {"dB"}
    assert rain.signed == approx(1) and outage.by_margin and np.median(outage.signed) == approx(1, abs=1e-4)
    assert ((total.signed > 0) & (total.signed <= 1)).all()  # scintillation is added in quadrature


def test_a_change_at_low_angles_is_shown_there(monkeypatch):
    with_methods(monkeypatch, p618.rain_attenuation)
    (rain,), _ = changes.changes(parse_draft('revises = "P.618-14"\nconstants = { R_e = "6371 km" }'))
    assert rain.count and "with elevation=3 deg" in rain.sentence


@pytest.mark.exhaustive
def test_the_availability_and_the_world_map(monkeypatch):
    with_methods(monkeypatch, p618.total_exceedance_probability, p618.rain_attenuation)
    north = draft("7", "A_001 = gamma_R*L_E*cases((2, phi > 0[deg]), 1)")
    (outage, rain), _ = changes.changes(north)
    is_north = outage.cases["latitude"] > 0
    assert outage.unit == "dB" and np.nanmedian(outage.signed[is_north]) > 0 and not outage.signed[~is_north].any()
    world = changes.world_change(north, rain)
    assert np.nanmedian(world.change[world.latitude > 0]) > 0 and np.nanmax(abs(world.change[world.latitude < 0])) == 0


def test_a_draft_may_leave_an_argument_unread():
    with laid_over(draft("44", "D_eff = D")):
        trends = [outcome.key for outcome in searches.trend_checks(p618.scintillation_fade)]
    assert "trend-scintillation_fade-diameter" in trends and "trend-scintillation_fade-efficiency" not in trends


def test_a_check_that_needs_a_dropped_step_is_named_and_mends_nothing(monkeypatch):
    with_methods(monkeypatch)
    monkeypatch.setattr(revision, "broken_derivations", lambda _: [])
    monkeypatch.setattr(revision, "_can_change", lambda _, task: task.name == "handover-elevation")
    report = revision.audit_draft(
        parse_draft('revises = "P.618-14"\nequations = { 64 = "A_shallow = A_0" }\nsymbols = { A_0 = { unit = "dB" } }')
    )
    assert report.assumed == ["A_0"]
    assert report.unchecked == ["P.618/handover-elevation"] and not report.mended and report.ok


def test_the_manuals_drafts_are_sound():
    page = (Path(__file__).parents[2] / "docs" / "drafts.md").read_text("utf-8")
    drafts = [parse_draft(block) for block in re.findall(r"```toml\n(.*?)```", page, re.S)]
    assert drafts and not any(draft.faults for draft in drafts)


@pytest.fixture(scope="module")
def cells(workbook):
    """The sheets of P.618's main methods, read once."""
    with run.open_workbook(workbook) as book:
        return {name: list(run.sheet_rows(book[name])) for name in book.sheetnames if name in run.KNOWN}


@pytest.mark.sweep(12)
@pytest.mark.parametrize("step", STEPS)
def test_any_step_can_be_replaced_under_the_workbook(cells, step):
    """A constant in its place leaves every step before it unread."""
    record, meaning = STEPS[step].record, STEPS[step].output.meaning
    typical = f"{np.mean(meaning.span or 1):g}[{meaning.unit_text.replace('%', 'percent').replace('^', '**')}]"
    revises, _, number = step.partition(":")
    checks = run._Run(cells)
    with laid_over(draft(number, f"{record.head} = {typical.removesuffix('[1]')}", revises)):
        for name, check in layouts.CHECKS.items():
            if name.startswith("P.618"):
                checks.attempt(name, check, from_maps=False)
    differs = any(not comparison.passed for sheet, _ in checks.done for comparison in sheet.comparisons)
    is_refused = checks.reasons.keys() - {"NOTES"}
    assert differs or is_refused or step.removeprefix("P.618-14:") in NOT_IN_THE_WORKBOOK


@pytest.mark.exhaustive
def test_the_rows_of_the_workbook_that_change(workbook):
    changed = {entry["sheet"]: entry for entry in changed_rows(draft("6", "L_E = L_s/(1 + L_s/20[km])"), workbook)}
    assert changed["P.618-14 A_Rain"]["rows"] == list(range(23, 87)) and "r_001" in changed["P.618-14 A_Rain"]["note"]
    assert "P.618-14 A_Scint" not in changed and "P.838-3 Sp.Att" not in changed
