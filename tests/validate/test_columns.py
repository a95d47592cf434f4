"""Intermediates from a sheet's other columns, and from what a program prints."""

import math
import sys

import numpy as np
import openpyxl
import pytest

from itu_ref import InputError, p618, p838
from itu_ref.validate import validate_command, validate_file, vectors
from itu_ref.validate.processes import split_command

GAIN = "p618.diversity_gain"
SLIPPED = {"P.618-14:b_gain": "q2", "P.618-14:38": "q4"}


def sheet_row(km, fade, ghz, elevation, baseline):
    """The diversity gain after its intermediates, with the slips of SLIPPED."""
    most, rate = 0.78 * fade - 1.94 * (1 - math.exp(-0.11 * fade)), 0.95 * (1 - math.exp(-0.1 * fade))
    apart, band = most * (1 - math.exp(-rate * km)), math.exp(-0.052 * ghz)
    return [most, rate, apart, band, apart * band * (1 + 0.006 * elevation) * (1 + 0.002 * baseline)]


@pytest.fixture
def sheet(folder):
    book = openpyxl.Workbook()
    arguments = ["separation [km]", "attenuation [dB]", "frequency [GHz]", "elevation [deg]", "baseline_angle [deg]"]
    book.active.append(["Site", *arguments, "Cost", "q1", "q2", "q3", "q4", "result [dB]"])
    links = np.random.default_rng(1).uniform([1, 3, 10, 10, 0], [20, 30, 30, 55, 90], (25, 5)).round(1)
    for number, link in enumerate(links.tolist()):
        book.active.append([f"site {number}", *link, 1000 + 37 * number, *sheet_row(*link)])
    book.save(folder / "gain.xlsx")
    return folder / "gain.xlsx"


def test_unknown_columns_are_intermediates_whatever_their_headings(sheet):
    before = sheet.read_bytes()
    report = validate_file(GAIN, sheet)
    assert {departure.equation: departure.variable for departure in report.departures} == SLIPPED
    assert {departure.line for departure in report.departures} == {9, 11} and report.accounted
    assert sheet.read_bytes() == before


def test_a_fix_for_a_sheet_is_a_formula_of_their_cells(sheet):
    fixes = {departure.variable: departure.fix.text for departure in validate_file(GAIN, sheet).departures}
    assert fixes["q4"] == "=EXP(-0.025*D2)"


PROGRAM = """
import csv, math, sys
header, *rows = csv.reader(sys.stdin)
BEFORE
for number, row in enumerate(rows):
    km, fade, ghz, elevation, baseline = map(float, row)
    q1, q2 = 0.78 * fade - 1.94 * (1 - math.exp(-0.11 * fade)), 0.95 * (1 - math.exp(-0.1 * fade))
    q3, q4 = q1 * (1 - math.exp(-q2 * km)), math.exp(-0.052 * ghz)
    gain = q3 * q4 * (1 + 0.006 * elevation) * (1 + 0.002 * baseline)
    EACH
"""


def program(before, each):
    return [sys.executable, "-S", "-c", PROGRAM.replace("BEFORE", before).replace("EACH", each)]


@pytest.mark.parametrize(("before", "each"), [
    ("print('q1,q2,q3,q4,result [dB]')", "print(q1, q2, q3, q4, gain, sep=',')"),
    ("print('Gain tool 2.1, (c) 2009')", "print(f'case {number}...\\n{q1 = }\\n{q2 = }\\n{q3 = }, {q4 = }\\n{gain}')"),
    ("", "print(gain); print(f'{q1=} {q2=} {q3=} {q4=}', file=sys.stderr)"),
], ids=["columns", "named lines among stray prints", "named lines on standard error"])  # fmt: skip
def test_what_a_program_prints_places_its_departures(before, each):
    report = validate_command(GAIN, program(before, each))
    assert {departure.equation: departure.variable for departure in report.departures} == SLIPPED
    assert report.accounted and not report.refused


def test_results_that_came_before_a_crash_count():
    words = program("", "print(gain) if number < 40 else sys.exit('boom')")
    words[-1] = words[-1].replace("0.95", "0.59").replace("0.052", "0.025")
    report = validate_command(GAIN, words)
    assert report.passed == 40 and not report.ok and not report.departures and "boom" in str(report)


def test_two_slips_and_no_intermediates_bring_no_false_blame_but_the_variables_to_print():
    report = validate_command(GAIN, program("", "print(gain)"))
    assert {departure.equation for departure in report.departures} <= SLIPPED.keys()
    assert report.accounted or ("print" in report.diagnosis and "G_f" in report.diagnosis)


@pytest.mark.parametrize(("command", "words"), [
    (r'"C:\Program Files\Link\rain.exe" --quiet', [r"C:\Program Files\Link\rain.exe", "--quiet"]),
    (r'C:\tools\rain.exe --data="D:\my maps\\" ""', [r"C:\tools\rain.exe", "--data=D:\\my maps\\", ""]),
    (r"\\server\share\rain.exe it's \"so\"", [r"\\server\share\rain.exe", "it's", '"so"']),
])  # fmt: skip
def test_a_windows_command_is_split_as_windows_would(command, words):
    assert split_command(command, windows=True) == words


@pytest.mark.parametrize("windows", [True, False])
def test_an_open_quote_is_refused(windows):
    with pytest.raises(InputError, match="closing quotation"):
        split_command('"my rain --quiet', windows=windows)


def links(count=25):
    return np.random.default_rng(1).uniform([1, 3, 10, 10, 0], [20, 30, 30, 55, 90], (count, 5)).round(1).tolist()


def write(path, header, rows):
    path.write_text("\n".join(",".join(row) for row in [header, *([f"{x:.5g}" for x in row] for row in rows)]))
    return path


def test_a_working_sheet_needs_no_mapping_though_it_has_odd_headings_and_an_input_twice(folder):
    header = ["Spacing", "Single", "freq_MHz", "el_deg", "Azim diff", "el_rad", "q1", "q2", "q3", "q4", "Benefit"]
    rows = [[a, b, 1000 * f, el, psi, math.radians(el), *sheet_row(a, b, f, el, psi)] for a, b, f, el, psi in links()]
    for row, link in zip(rows, links(), strict=True):  # mend the first slip, so that every input has a proof
        row[7] = 0.59 * (1 - math.exp(-0.1 * link[1]))
        row[8] = row[6] * (1 - math.exp(-row[7] * link[0]))
        row[9] = math.exp(-0.025 * link[2])
        row[10] = row[8] * row[9] * (1 + 0.006 * link[3]) * (1 + 0.002 * link[4])
    report = validate_file(GAIN, write(folder / "work.csv", header, rows))
    assert report.ok
    assert (report.wiring["Spacing"], report.wiring["Azim diff"]) == ("separation[km]", "baseline_angle[deg]")


def test_a_column_that_nothing_proves_is_not_taken_for_an_argument(folder):
    header = ["separation [km]", "attenuation [dB]", "frequency [GHz]", "elevation [deg]", "Cost", "q1", "q2", "q3"]
    rows = [[*link[:4], 20 + at, *sheet_row(*link)] for at, link in enumerate(links())]
    with pytest.raises(InputError, match="needs baseline_angle"):
        validate_file(GAIN, write(folder / "work.csv", [*header, "q4", "result [dB]"], rows))


def test_a_column_for_an_argument_with_a_default_is_not_passed_over(folder):
    rows = [[f, 2 * a, el, psi] for _, a, f, el, psi in links()]
    names = ("frequency", "rain_rate", "elevation", "tilt")
    rows = [[*row, p838.specific_attenuation.raw(**dict(zip(names, row, strict=True)))] for row in rows]
    header = ["frequency [GHz]", "rain_rate [mm/h]", "elevation [deg]", "Feed", "result [dB/km]"]
    report = validate_file("p838.specific_attenuation", write(folder / "work.csv", header, rows))
    assert report.ok and report.wiring["Feed"] == "tilt[deg]"


@pytest.mark.parametrize(("heading", "form", "factor", "style", "formula"), [
    ("Uptime", "100 - p[%]", 1, "General", "(100 - C2)"),
    ("Uptime", "1 - p[1]", 0.01, "General", "(100 - C2*100)"),
    ("Availability", "", 0.01, "0.000%", "(100 - C2*100)"),
])  # fmt: skip
def test_a_fix_reads_an_availability_as_the_cell_holds_it(folder, heading, form, factor, style, formula):
    book = openpyxl.Workbook()
    book.active.append(["frequency [GHz]", "elevation [deg]", heading, "diameter [m]", "N_wet", "a", "result [dB]"])
    for at, (size, _, f, el, wet) in enumerate(links()):
        p, link = 0.05 * (at + 1), {"frequency": f / 2, "elevation": el, "diameter": size / 10, "wet_refractivity": wet}
        times = -0.061 * math.log10(p) ** 3 + 0.072 * math.log10(p) ** 2 - 1.17 * math.log10(p) + 3
        fade = p618.scintillation_fade.raw(p=1, **link) / 3 * times
        book.active.append([f / 2, el, (100 - p) * factor, size / 10, wet, times, fade])
        book.active.cell(at + 2, 3).number_format = style
    book.save("fade.xlsx")
    (departure,) = validate_file(
        "p618.scintillation_fade", "fade.xlsx", names={heading: form} if form else {}
    ).departures
    assert departure.variable == "a" and f"1.71*LOG10{formula}" in departure.fix.text


@pytest.mark.parametrize(("before", "each"), [
    ("print('q1;q2;G_d;q4;result')", "print(q1, q2, q3, q4, gain, sep=';')"),
    ("print('q1 q2 q3 q4 benefit')", "print(q1, q2, q3, q4, gain)"),
    ("", "print(f'--- {number} ---\\n{q1 = } dB\\n{q2 = }\\n{q3 = }\\n{q4 = }\\nGain: {gain} dB')"),
    ("", "print(f'{q1 = }, {q2 = }, {q4 = }\\n{q3}\\n{gain}')"),
], ids=["no units", "its own header", "named lines alone", "a stray number"])  # fmt: skip
def test_a_program_need_not_print_in_our_way(before, each):
    report = validate_command(GAIN, program(before, each))
    assert {departure.equation: departure.variable for departure in report.departures} == SLIPPED


@pytest.mark.parametrize("refusal", ["sys.exit('too far')", "print('too far')"])
def test_a_case_that_a_program_refuses_does_not_spoil_the_others(refusal):
    far = vectors(GAIN, count=8).columns["separation [km]"][3]
    words = program("", f"{refusal} if km == {far} else print(gain)")
    words[-1] = words[-1].replace("0.95", "0.59").replace("0.052", "0.025")
    report = validate_command(GAIN, words, count=8, diagnose=False)
    assert report.rows[~report.verdicts].tolist() == [4] and "too far" in str(report)
