"""The witness here is the ITU-R Study Group 3 validation workbook."""

import csv
import json
import math

import openpyxl
import pytest
from pytest import approx

from itu_ref import InputError, equation, p838
from itu_ref.core.runtime.plan import PLANS
from itu_ref.drafts import laid_over, read_draft
from itu_ref.maps.files import forget
from itu_ref.workbook import layouts, validate_workbook

ROWS = {
    "P.838-3 Sp.Att": 64, "P.618-14 A_Rain": 64, "P.618-14 A_Rain (non-GSO)": 86, "P.618-14 Freq Scaling": 42,
    "P.618-14 PofA": 64, "P.618-14 SD-JP": 14, "P.618-14 SD-Gain": 21, "P.618-14 A_Scint": 48,
    "P.618-14 A_scint_Deep": 54, "P.618-14 A_Scint_Shallow": 54, "P.618-14 Att_Tot": 68, "P.618-14 XPD": 64,
    "P.676-13 SpAtt": 350, "P.676-13 A_Gas_A1_2.2.1a": 922, "P.676-13 A_Gas_A1_2.2.1b": 1,
    "P.1623-1 Fade Dur": 24, "P.1623-1 Fade Slope": 100, "P.1815-1 DIFF-ATT": 1,
}  # fmt: skip


def test_every_row_agrees(workbook, itu_maps, cli):
    report = json.loads(cli("validate", "--workbook", workbook, "--format", "json").out)
    own = {sheet["sheet"]: sheet for sheet in report["sheets"] if not sheet["from_maps"]}
    assert {name: sheet["passed"] for name, sheet in own.items()} == ROWS
    assert report["failed"] == 0 and report["passed"] > sum(ROWS.values())
    assert [name for name, sheet in own.items() if sheet["worst_result"]["error"] > 1e-9] == [
        "P.618-14 A_Rain (non-GSO)"
    ]
    mapped = {sheet["sheet"]: sheet for sheet in report["sheets"] if sheet["from_maps"]}
    assert set(mapped) == set(layouts.MAP_CHECKS)
    assert mapped["P.618-14 Att_Tot"]["passed"] == 68 and mapped["P.618-14 Att_Tot"]["worst_result"]["error"] < 2e-8
    assert [entry["sheet"] for entry in report["not_covered"] if entry["rows"] == "all"] == ["NOTES"]
    (error,) = report["workbook_errors"]
    assert (error["sheet"], error["column"], len(error["rows"])) == ("P.1623-1 Fade Slope", "I", 100)
    assert "0.178 and not to 1" in error["evidence"] and "0.99993" in error["evidence"]
    # Where the tolerance is wider, the coarseness is shown to be the sheet's.
    assert "misses its margins by up to 6.0e-05" in own["P.618-14 A_Rain (non-GSO)"]["notes"][0]
    assert "takes e as 2.7182818284" in own["P.618-14 A_Scint_Shallow"]["notes"][-1]


def copy_of(workbook, *names):
    source = openpyxl.load_workbook(workbook, read_only=True, data_only=True)
    copy = openpyxl.Workbook()
    for name in names:
        sheet = copy.create_sheet(name)
        for row in source[name].iter_rows(min_row=1, min_col=1, values_only=True):
            sheet.append(row)
    return copy


def test_only_the_known_slip_is_excused_in_the_density(workbook, tmp_path):
    copy = copy_of(workbook, "P.1623-1 Fade Slope")
    sheet = copy["P.1623-1 Fade Slope"]
    sigma = sheet["H21"].value
    sheet["I30"] = 2 / (math.pi * sigma * (1 + (sheet["F30"].value / sigma) ** 2) ** 2)  # mended
    sheet["I31"].value *= 1.01  # wrong in a new way
    copy.save(tmp_path / "slope.xlsx")
    report = validate_workbook(tmp_path / "slope.xlsx")
    assert report.sheets[0]["failed_cells"] == ["I31"] and len(report.workbook_errors[0]["rows"]) == 98


def test_a_draft_may_leave_steps_and_inputs_unread(workbook, tmp_path):
    copy_of(workbook, "P.618-14 A_Rain", "P.618-14 SD-Gain").save(tmp_path / "two.xlsx")
    (tmp_path / "draft.toml").write_text('revises = "P.618-14"\n[equations]\n"6" = "L_E = L_s"\n"41" = "G = G_d*G_f"\n')
    with laid_over(read_draft(tmp_path / "draft.toml")):
        report = validate_workbook(tmp_path / "two.xlsx")
    rain, gain = report.sheets[:2]
    assert rain["failed"] == 64 and {"column": "Q", "step": "v_001"} in rain["not_compared"]
    assert [entry["column"] for entry in gain["not_compared"]] == ["L", "M"]


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", ["CG-3M3J-13-ValEx-Rev5_0.xlsx", "CG-3M3J-13-ValEx-Rev8.1.1.xlsx"])
def test_older_revisions_pass(shared, itu_maps, name):
    report = validate_workbook(shared / "validation" / "older" / name)
    assert report.failed == 0 and report.passed > 500


def test_a_changed_cell_fails_and_absent_maps_are_not_counted(workbook, cli, monkeypatch):
    copy = copy_of(workbook, "P.618-14 A_Rain", "P.618-14 XPD", "P.839-4 Rain_Height", "P840_9_L")
    copy["P.618-14 A_Rain"]["U30"].value *= 1 + 1e-8
    copy["P.618-14 XPD"]["M25"] = "#REF!"
    copy.save("changed.xlsx")
    monkeypatch.setattr("itu_ref.maps.files.folder", lambda: None)
    monkeypatch.setenv("ITU_REF_DATA", "none")
    forget()  # the maps that earlier tests have read
    PLANS.clear()
    out = cli("validate", "--workbook", "changed.xlsx", status=1).out
    assert "126 rows passed and 2 failed" in out
    assert "Failed: U30" in out and "Failed: M25" in out and "it needs the maps" in out
    assert "itu-ref maps download" in out


def test_another_file_is_refused(tmp_path):
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    (tmp_path / "text.xlsx").write_text("text")
    for name, message in (("other.xlsx", "not ITU's validation workbook"), ("text.xlsx", "not a readable")):
        with pytest.raises(InputError, match=message):
            validate_workbook(tmp_path / name)


def test_p838_reproduces_its_table_5(workbook):
    if not (path := workbook.with_name("P838-3_table5.csv")).exists():
        pytest.skip("P838-3_table5.csv is not beside the workbook")
    rows = list(csv.DictReader(path.open()))
    assert len(rows) > 100
    for row in rows:
        for tilt, letter in ((0, "H"), (90, "V")):
            link = {"frequency": float(row["f_GHz"]), "elevation": 0, "tilt": tilt}
            for method, cell in ((p838.coefficient_k, row[f"k{letter}"]), (p838.exponent_alpha, row[f"alpha{letter}"])):
                assert method.raw(**link) == approx(float(cell), abs=10.0 ** -len(cell.partition(".")[2]))
    assert equation("P.838-3:2H").provenance.grade == "text"
