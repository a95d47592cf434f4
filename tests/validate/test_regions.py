"""Cases without a result are described by the condition in the code, and never by one that fits by chance."""

import csv

import pytest

from itu_ref.validate import validate, validate_file, vectors

GAIN, RAIN = "p618.diversity_gain", "p618.rain_attenuation"
NO_GUARD = ("if rise <= 0 or r001 == 0:", "if r001 == 0 or rise == 0:")


def regions(method, reference):
    return [region["where"] for region in validate(method, reference, diagnose=False).refused]


def guard(test):
    return "    most =", f"    if {test}:\n        raise ValueError('out of range')\n    most ="


@pytest.mark.parametrize(("test", "expected"), [
    ("el_deg < 17.5", ["elevation is below 17.5 deg"]),
    ("f_ghz * 1e9 >= 27.3e9", ["frequency is at least 27.3 GHz"]),
    ("2 * f_ghz - 3 > 51", ["frequency is above 27 GHz"]),
    ("f_ghz > 22 and el_deg < 40", ["frequency is above 22 GHz and elevation is below 40 deg"]),
    ("baseline_deg not in (0, 30, 90)", ["baseline_angle is other than 0, 30 or 90 deg"]),
    ("hash((f_ghz, el_deg, dist_km)) % 9 == 0", [""]),
    ("f_ghz > 0.3 * el_deg + 14", [""]),
])  # fmt: skip
def test_a_guard_is_given_as_it_is_written_or_not_at_all(theirs, test, expected):
    theirs("sites.py", guard(test))
    assert regions(GAIN, "sites.py:second_site") == expected


def test_a_missing_guard_is_one_region_though_its_edge_is_answered(theirs):
    theirs("downpour.py", NO_GUARD)
    assert regions(RAIN, "downpour.py:rain_loss")[0] == "rain_height < station_height"


def test_code_with_a_rain_height_of_its_own_is_described_by_that_variable(theirs):
    own = ("    rise = freezing_km + 0.36", "    top = 5.2 - 0.06 * abs(lat)\n    rise = top")
    theirs("downpour.py", NO_GUARD, own, ("freezing_km, ", ""))
    assert regions(RAIN, "downpour.py:rain_loss") == ["your top < station_height"]


def test_a_region_in_which_some_cases_are_answered_says_so(theirs):
    theirs("downpour.py", ("if rise <= 0 or r001 == 0:", "if rise <= 0 or (r001 == 0 and outage_pct > 0.01):"))
    report = validate(RAIN, "downpour.py:rain_loss", diagnose=False)
    (region,) = report.refused
    assert region["where"] == "rain_rate = 0 mm/h" and region["answered"]
    assert f"in {region['cases']} of the {region['cases'] + region['answered']} cases where" in str(report)


def test_in_a_table_two_blank_results_at_the_highest_frequencies_are_no_region(folder):
    vectors(GAIN, count=10).write(folder / "all.csv", "csv")
    header, *rows = csv.reader(line for line in (folder / "all.csv").open() if not line.startswith("#"))
    at = next(at for at, heading in enumerate(header) if heading.startswith("frequency"))
    rows = sorted(rows[:10], key=lambda row: float(row[at]))
    rows[-1][-1] = rows[-2][-1] = "nan"
    with (folder / "some.csv").open("w", newline="") as stream:
        csv.writer(stream).writerows([header, *rows])
    assert [(r["where"], r["cases"]) for r in validate_file(GAIN, "some.csv").refused] == [("", 2)]
