"""Tables and functions as implementers have them. The implementations are those of benchmarks/ordinary.py."""

import json
import os
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from benchmarks import ordinary, slips
from benchmarks.slips import edited

from itu_ref import InputError, equations, methods, p1621
from itu_ref.validate import validate, validate_file, vectors
from itu_ref.workbook import validate_workbook

RECORDS = [*methods(), *dict.fromkeys(equation.at(equation.record.shared.edition) for equation in equations())]
TOO_SLOW = (
    "P.676-13:13",
    "p676.slant_path_attenuation",
    "p618.total_exceedance_probability",
    "p1815.band_probability",
    "p1815.differential_probability",
)
RAIN = "p618.rain_attenuation"
OLDER = Path(os.environ.get("ITU_REF_WORKBOOK", "none")).parent / "older"
needs_older = pytest.mark.skipif(not OLDER.is_dir(), reason="set ITU_REF_WORKBOOK, with ITU's older files in older/")


@pytest.fixture(scope="module")
def cases():
    """Headings, and rows of inputs with all their digits."""
    made = vectors(RAIN, count=30)
    rows = np.array(list(made.columns.values())).T[:, :-1]
    rows[:40] *= 1 - np.random.default_rng(0).uniform(0, 1e-2, (40, rows.shape[1]))
    return list(made.columns), rows[rows[:, 0] >= 1]


def table(path, header, rows, function=ordinary.rain_attenuation, inputs="%.17g", results="%.17g"):
    lines = (",".join([*(inputs % x for x in row), results % function(*row)]) for row in rows.tolist())
    Path(path).write_text("\n".join([*[",".join(header)] * bool(header), *lines]) + "\n")
    return path


def test_a_mapping_that_the_values_bear_out_is_used_and_works_when_pasted(cli, cases):
    header = ["f (GHz)", "el (deg)", "p (%)", "lat", "h_s", "hR (km)", "R001 (mm/h)", "tau (deg)", "Att (dB)"]
    report = cli("validate", RAIN, table("t.csv", header, cases[1])).out
    (options,) = re.findall("read as with (.*), which its values bear out", report)
    pasted = cli("validate", RAIN, "t.csv", *shlex.split(options)).out
    assert "It conforms" in pasted and "bear out" not in pasted
    assert "no columns headed 'P'" in cli("validate", RAIN, "t.csv", "--map", "P=p", status=2).err
    assert "THEIRS=OURS" in cli("validate", RAIN, "t.csv", "--map", "P", status=2).err


def test_results_alone_or_without_a_header_go_beside_the_vectors(cli):
    cli("vectors", "p618.diversity_gain", "--count", 10, "-o", "v.csv")
    rows = np.array([line.split(",") for line in Path("v.csv").read_text().splitlines() if line[0].isdigit()], float)
    results = [repr(ordinary.diversity_gain(*row[:-1])) for row in rows.tolist()]
    table("whole.csv", [], rows[:, :-1], ordinary.diversity_gain)
    Path("column.txt").write_text("\n".join(results))
    Path("row.txt").write_text(",".join(results))
    Path("short.txt").write_text("\n".join(results[1:]))
    for name in ("whole.csv", "column.txt", "row.txt"):
        assert "It conforms" in cli("validate", "p618.diversity_gain", name, "--vectors", "v.csv").out
    assert "results for" in cli("validate", "p618.diversity_gain", "short.txt", "--vectors", "v.csv", status=2).err
    assert "--vectors" in cli("validate", "p618.diversity_gain", "column.txt", status=2).err


@pytest.mark.parametrize(
    ("inputs", "results"), [("%.5g", "%.5g"), ("%.4g", "%.4g"), ("%.4f", "%.4f"), ("%.6g", "%.17g")]
)
def test_rounded_inputs_excuse_rounding_and_no_slip(tmp_path, cases, inputs, results):
    right = validate_file(RAIN, table(tmp_path / "a.csv", *cases, inputs=inputs, results=results), diagnose=False)
    assert right.ok and "inputs are rounded" in str(right)
    slipped = edited("rain_attenuation", ("0.38", "0.39"))
    assert not validate_file(RAIN, table(tmp_path / "b.csv", *cases, slipped, inputs, results), diagnose=False).ok


def test_single_precision_is_named_and_hides_no_slip():
    def single(function):
        return lambda **link: float(np.float32(function(**{name: float(np.float32(x)) for name, x in link.items()})))

    assert validate("p618.diversity_gain", single(ordinary.diversity_gain)).explanations[0].kind == "precision"
    slipped = single(edited("diversity_gain", ("1.94", "1.49")))
    assert "1.94 is 1.49" in validate("p618.diversity_gain", slipped).explanations[0].text


def test_our_vectors_conform_where_a_formula_cancels(tmp_path):
    vectors("P.618-11:38").write(tmp_path / "v.csv")
    assert validate_file("P.618-11:38", tmp_path / "v.csv").ok


def test_a_function_is_passed_what_it_declares():
    def heeds(wavelength, elevation, turbulence_height, **rest):
        top = {"turbulence_height": turbulence_height}
        return p1621.coherence_length.raw(
            wavelength=wavelength, elevation=elevation, **rest, **top, out_of_range="ignore"
        )

    def ignores(turbulence_height, **path):
        return heeds(turbulence_height=20000, **path)

    assert validate(p1621.coherence_length, heeds).ok
    assert "turbulence_height is ignored" in validate(p1621.coherence_length, ignores).explanations[0].text
    assert validate(p1621.coherence_length, lambda **path: ignores(0, **path)).untested == ["turbulence_height"]
    assert "turbulence_height [m]" in vectors(p1621.coherence_length, count=1, all_arguments=True, digits=8).columns


@pytest.mark.parametrize(("name", "pairs", "ours", "theirs"), [
    ("diversity_gain", [("(1 - exp(-0.1 * attenuation))", "1 - exp(-0.1 * attenuation)")], "0.59", "«»"),
    ("background_noise_power", [("field_of_view**2", "field_of_view")], "**2»", "«theta_r»"),
    ("mie_attenuation", [("sin(", "tan(")], "«sind»", "«tand»"),
    ("diversity_gain", [("1 + 0.002", "1 - 0.002"), ("exp(-0.025", "exp(0.025")], "«", "«"),
])  # fmt: skip
def test_a_slip_is_shown_as_two_formulas(name, pairs, ours, theirs):
    report = validate(slips.METHODS[name], edited(name, *pairs))
    first = report.explanations[0]
    assert first.complete and "theirs:" in str(report)
    assert ours in first.formulas[0][1] and theirs in first.formulas[0][2]


def test_a_missing_guard_shows_as_a_region_without_results():
    report = validate(RAIN, edited("rain_attenuation", ("rain_height <= station_height or ", "")))
    assert [region["where"] for region in report.refused] == ["rain_height <= station_height"]
    assert not report.explanations


def test_a_fault_that_no_edit_explains_is_placed_without_a_false_lead():
    report = validate(
        "p618.diversity_gain", edited("diversity_gain", ("0.006 * elevation", "0.5 * sin(elevation / 70)"))
    )
    assert not report.explanations and report.place["inputs"][0] == "elevation" and "G_theta" in report.diagnosis


def test_a_result_in_another_unit_is_named():
    report = validate("p1621.coherence_length_approx", edited("coherence_length_approx", ("1.1654e-8", "1.1654e-6")))
    assert report.explanations[0].text.startswith("The result is in cm, not in m")


def test_the_benchmark_names_slips_that_it_made_in_the_source():
    outcomes = [slips.trial(kind, seed).counts for kind, seed in slips.jobs(2, seed=1)]
    assert all(counts["caught"] and counts["placed"] for counts in outcomes)


@needs_older
@pytest.mark.parametrize(("table", "method"), [
    ("rain", "rain_attenuation"), ("sci", "scintillation_fade"), ("total", "total_attenuation"),
    ("xpd", "cross_polarization_discrimination"),
])  # fmt: skip
def test_the_tables_of_edition_13_conform(cli, table, method):
    words = ("validate", f"p618.{method}", OLDER / f"ITURP618-13_A_{table}.csv", "--edition", 13)
    assert "64 passed, 0 failed" in cli(*words).out


@needs_older
def test_an_older_workbook_is_read_by_its_headings():
    report = validate_workbook(OLDER / "CG-3M3J-13-ValEx-Rev5_0.xlsx")
    assert report.passed > 600 and not report.failed
    assert {"sheet": "NOTES", "rows": "all", "reason": "no examples"} in report.not_covered


def test_a_mapping_to_no_argument_is_refused(tmp_path, cases):
    with pytest.raises(InputError, match="no argument, intermediate"):
        validate_file(RAIN, table(tmp_path / "a.csv", *cases), names={"tilt": "slant"})


@pytest.mark.exhaustive
@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.id)
def test_the_vectors_of_every_method_and_equation_conform(record, tmp_path):
    if record.id in TOO_SLOW:
        pytest.skip("its golden values take minutes")
    vectors(record, count=2).write(tmp_path / "v.csv")
    assert validate_file(record, tmp_path / "v.csv", diagnose=False).ok


@pytest.mark.parametrize(("name", "change", "said"), [
    ("scintillation_fade", ("(11 / 12)", "(11 // 12)"), "fraction is lost from 11/12"),
    ("rain_attenuation", ("degrees(atan(", "(atan("), "radians are used as degrees"),
    ("rain_attenuation", ("elevation >= 5", "True"), "theta >= 5 is always taken"),
])  # fmt: skip
def test_of_slips_that_give_the_same_numbers_the_commonest_is_first(name, change, said):
    assert said in validate(slips.METHODS[name], edited(name, change)).explanations[0].text


def test_a_slip_is_found_through_rounded_inputs_under_their_symbols(tmp_path, cli):
    inputs = np.random.default_rng(3).uniform([1, 3, 10, 10, 0], [20, 30, 30, 55, 90], (25, 5))
    gain = edited("diversity_gain", ("0.002 *", "0.003 *"))
    rows = np.column_stack([inputs, [gain(*row) for row in inputs]])
    formats, header = ["%.1f", "%.2f", "%.1f", "%.1f", "%.0f", "%.2f"], "d_km,A_dB,f_GHz,el_deg,psi_deg,G_dB"
    np.savetxt("theirs.csv", rows, formats, ",", header=header, comments="")
    error = cli("validate", "p618.diversity_gain", "theirs.csv", status=2).err
    options = shlex.split(error[error.index("--map") :].splitlines()[0])
    out = cli("validate", "p618.diversity_gain", "theirs.csv", *options, "--format", "json", status=1).out
    assert "0.002 is 0.003" in json.loads(out)["explanations"][0]["text"]
