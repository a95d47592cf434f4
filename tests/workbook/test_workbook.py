"""The witness here is the ITU-R Study Group 3 validation workbook."""

import csv
import json

import openpyxl
import pytest
from pytest import approx

from itu_ref import InputError, equation, p838
from itu_ref.core.runtime.plan import PLANS
from itu_ref.maps.files import forget
from itu_ref.workbook import gases, layouts, validate_workbook

ROWS = {
    "P.838-3 Sp.Att": 64, "P.618-14 A_Rain": 64, "P.618-14 A_Rain (non-GSO)": 86, "P.618-14 Freq Scaling": 42,
    "P.618-14 PofA": 64, "P.618-14 SD-JP": 14, "P.618-14 SD-Gain": 21, "P.618-14 A_Scint": 48,
    "P.618-14 A_scint_Deep": 54, "P.618-14 A_Scint_Shallow": 54, "P.618-14 Att_Tot": 68, "P.618-14 XPD": 64,
    "P.676-13 SpAtt": 350, "P.676-13 A_Gas_A1_2.2.1a": 922, "P.676-13 A_Gas_A1_2.2.1b": 1,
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
    assert set(mapped) == {*layouts.MAP_CHECKS, *gases.IMPORT_CHECKS}
    assert mapped["P.618-14 Att_Tot"]["passed"] == 68 and mapped["P.618-14 Att_Tot"]["worst_result"]["error"] < 2e-8
    assert {"sheet": "P.1623-1 Fade Dur", "rows": "all", "reason": "not implemented"} in report["not_covered"]
    # Where the tolerance is wider, the coarseness is shown to be the sheet's.
    assert "misses its margins by up to 6.0e-05" in own["P.618-14 A_Rain (non-GSO)"]["notes"][0]
    assert "takes e as 2.7182818284" in own["P.618-14 A_Scint_Shallow"]["notes"][-1]


def test_a_changed_cell_fails_and_absent_maps_are_not_counted(workbook, cli, monkeypatch):
    source = openpyxl.load_workbook(workbook, read_only=True, data_only=True)
    copy = openpyxl.Workbook()
    for name in layouts.CHECKS | layouts.MAP_CHECKS | gases.IMPORT_CHECKS:
        sheet = copy.create_sheet(name)
        for row in source[name].iter_rows(min_row=1, min_col=1, values_only=True):
            sheet.append(row)
    copy["P.618-14 A_Rain"]["U30"].value *= 1 + 1e-8
    copy["P.618-14 XPD"]["M25"] = "#REF!"
    copy.save("changed.xlsx")
    monkeypatch.setattr("itu_ref.maps.files.folder", lambda: None)
    monkeypatch.setenv("ITU_REF_DATA", "none")
    forget()  # the maps that earlier tests have read
    PLANS.clear()
    out = cli("validate", "--workbook", "changed.xlsx", status=1).out
    assert f"{sum(ROWS.values()) - 2} rows passed and 2 failed" in out
    assert "Failed: U30" in out and "Failed: M25" in out and "it needs the maps" in out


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
