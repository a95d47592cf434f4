"""Faults that lie inside a step, spoil several, or follow one another. Only the changed lines may be named."""

import ast
import math
import shutil

import numpy as np
import pytest

from itu_ref.validate import validate
from itu_ref.validate.code.expressions import solved
from itu_ref.validate.code.octave_syntax import from_matlab
from itu_ref.validate.code.reader import Reader

FADE, RAIN, PROFILE = "p618.scintillation_fade", "p618.rain_attenuation", "p1621.structure_parameter"
VARIANCE = "p1622.log_irradiance_variance"
needs_octave = pytest.mark.skipif(not shutil.which("octave"), reason="it needs GNU Octave")


def lines_named(report):
    return {line for departure in report.departures for line in departure.lines}


def lines_with(file, changes):
    lines = file.read_text().splitlines()
    return {number for _, new in changes for number, line in enumerate(lines, 1) if new in line}


@pytest.mark.parametrize("changes", [
    [("up = math.sin(math.radians(el))", "up = math.sin(math.radians(0.9 * el))")],
    [("31 * (1 -", "13 * (1 -"), ("lift - 0.45", "lift - 0.54")],
    [("slant * math.cos(", "slant / math.cos("), ("0.78 *", "0.87 *"), ("wet * per_km) /", "wet / per_km) /")],
    [("0.033 *", "0.33 *"), ("per_km * wet * stretch", "(1.2 * per_km + 0.1) * wet * stretch"), ("0.38 *", "0.83 *")],
], ids=["a shared sine", "two in one step", "three in a row", "a garbled product"])  # fmt: skip
def test_in_rain_just_the_changed_lines_are_named(theirs, changes):
    file = theirs("downpour.py", *changes)
    assert lines_named(validate(RAIN, "downpour.py:rain_loss")) == lines_with(file, changes)


def test_code_in_which_nearly_every_line_departs_is_placed(theirs):
    changes = [
        ("3.6e-3 + 1e-4 * nwet", "0.0173 * nwet**0.7"), ("2000 / (", "1700 / ("), ("1.22 * size**2", "1.47 * size**2"),
        ("ghz ** (7 / 12)", "ghz**0.45"), ("-0.061 * lg**3 + 0.072", "-0.043 * lg**3 + 0.094"),
    ]  # fmt: skip
    file = theirs("twinkle.py", *changes)
    assert lines_named(validate(FADE, "twinkle.py:fade_depth")) == lines_with(file, changes)


def test_a_fault_in_a_shared_part_is_one_departure_with_a_fix_at_its_own_line(theirs, paste):
    theirs("twinkle.py", ("up = math.sin(el_rad)", "up = math.sin(el_rad) ** 1.1"))
    (departure,) = validate(FADE, "twinkle.py:fade_depth").departures
    assert (departure.variable, departure.fix.line) == ("up", departure.line)
    assert set(departure.equations) == {"P.618-14:43", "P.618-14:47"}
    paste(departure)
    assert validate(FADE, "twinkle.py:fade_depth").ok


def test_a_slip_that_no_edit_of_ours_gives_is_quoted_from_their_line(theirs):
    theirs("twinkle.py", ("ghz / path", "ghz / (800 + 3 * ghz)"))
    (departure,) = validate(FADE, "twinkle.py:fade_depth").departures
    assert departure.text == "It has 800 + 3 * ghz where P.618-14:46 has L."


TERMS = """
import numpy as np

def profile(h, wind, ground_cn2):
    high = 0.00594 * (wind / 27) ** 2 * (1e-5 * h) ** 10 * np.exp(-h / 1000)
    middle = 2.7e-16 * np.exp(-h / 1500)
    low = ground_cn2 * np.exp(-h / 100)
    return high + middle + low
"""


def test_of_a_formula_in_several_statements_the_one_that_differs_is_named(folder):
    (folder / "terms.py").write_text(TERMS)
    (departure,) = validate(PROFILE, "terms.py:profile").departures
    assert (departure.variable, departure.kind) == ("high", "other reading")


RYTOV = """
import numpy as np
from scipy.integrate import quad

def cn2(h, wind, ground):
    return 8.148e-56 * wind**2 * h**10 * np.exp(-h / 1000) + 2.7e-16 * np.exp(-h / 1500) + ground * np.exp(-h / 100)

def variance(wavelength_m, elevation_rad, antenna_height, rms_wind, ground_cn2):
    k = 2 * np.pi / wavelength_m
    def weighted(h):
        return cn2(h, rms_wind, ground_cn2) * (h - antenna_height) ** (5 / 6)
    sec = 1 / np.sin(elevation_rad)
    return 2.25 * k ** (7 / 6) * sec ** (11 / 6) * quad(weighted, antenna_height, 2e4, epsabs=0, epsrel=1e-12)[0]
"""


def test_a_rounded_constant_beside_an_integral_is_quoted_with_its_value_and_can_be_pasted(folder, paste):
    """The witness is (4b) itself: 1.924e8 in micrometres is 19.24 in metres, over (2π)^(7/6) for the wavenumber."""
    (folder / "rytov.py").write_text(RYTOV)
    (departure,) = validate(VARIANCE, "rytov.py:variance").departures
    assert departure.kind == "numerical" and "It has 2.25 " in departure.text
    assert f"{19.24 / (2 * math.pi) ** (7 / 6):.5g}" in departure.text
    paste(departure)
    assert validate(VARIANCE, "rytov.py:variance", rtol=1e-7).ok


def test_a_wrong_weight_is_named_in_the_integrand_and_not_at_the_integral(folder):
    (folder / "rytov.py").write_text(RYTOV.replace("(h - antenna_height) **", "h **"))
    assert lines_named(validate(VARIANCE, "rytov.py:variance")) == {11, 13}


ANONYMOUS = """function s = rytov(lambda, el_deg, h0, wind, Cn0)
  cn2 = @(h) 8.148e-56*wind^2*h.^10.*exp(-h/1000) + 2.7e-16*exp(-h/150) + Cn0*exp(-h/100);
  total = integral(@(h) cn2(h).*(h - h0).^(5/6), h0, 20000, 'AbsTol', 0, 'RelTol', 1e-12);
  s = 19.24*total/(lambda^(7/6)*sind(el_deg)^(11/6));
end
"""


@needs_octave
def test_a_slip_is_found_in_an_anonymous_function_under_an_integral(folder):
    (folder / "rytov.m").write_text(ANONYMOUS)
    (departure,) = validate(VARIANCE, "rytov.m").departures
    assert (departure.line, departure.equation) == (2, "P.1621-2:6") and "150 " in departure.text


class Held:
    def __init__(self, values):
        self.values = values


def term_of(tree, **variables):
    held = {name: Held(values) for name, values in variables.items()}
    return Reader(held.get, lambda *_: None).term(tree)


def test_matlab_is_read_as_the_same_arithmetic():
    term = term_of(
        from_matlab("2.*lambda(:).^2 ./ sind(x(mask)) - (x ~= 30)"), x=np.array([30.0, 90]), **{"lambda": 3.0}
    )
    assert term.value(lambda held: held.values, {}) == pytest.approx([36, 17])


def test_what_is_not_plain_arithmetic_has_no_value_and_is_not_run(folder):
    term = term_of(ast.parse("2 * open('made', 'w').write(x)", mode="eval").body, x=1.0)
    assert np.isnan(term.value(lambda held: held.values, {})) and not list(folder.iterdir())


def test_a_term_is_solved_for():
    whole, seen = term_of(ast.parse("(3 * sqrt(x) + 1) ** 2", mode="eval").body, x=1.0), {}
    whole.value(lambda held: held.values, seen)
    (x,) = (term for term in whole.within() if term.variable)
    assert solved(whole, x, 49.0, seen) == pytest.approx(4)


NEAREST_ROW = """
ROWS = {10: (0.011, 1.26), 20: (0.085, 1.0), 30: (0.22, 0.93), 40: (0.41, 0.85)}

def per_km(f_ghz, rain_rate):
    k, alpha = ROWS[min(ROWS, key=lambda row: abs(row - f_ghz))]
    return k * rain_rate**alpha
"""


def test_coefficients_from_a_row_are_named_and_not_the_line_that_uses_them(theirs):
    ours = "p838.specific_attenuation.raw(frequency=f_ghz, rain_rate=r001, elevation=el, tilt=TILTS[pol])"
    file = theirs("downpour.py", (f"per_km = {ours}", "gamma = per_km(f_ghz, r001)"), more=NEAREST_ROW)
    file.write_text(file.read_text().replace("* per_km", "* gamma").replace("per_km * wet", "gamma * wet"))
    named = {departure.source for departure in validate(RAIN, "downpour.py:rain_loss").departures if departure.line}
    assert len(named) == 1 and "ROWS[" in named.pop()


def test_of_several_things_returned_one_that_the_others_are_made_from_is_not_taken_for_the_result(theirs):
    """The result is made far too large, so that the other is the nearer."""
    both = "near = base * 25\n    return {'y': near, 'x': 6 * near / base / 25 * times * spread}"
    theirs("twinkle.py", ("return times * spread", both))
    assert validate(FADE, "twinkle.py:fade_depth", diagnose=False).wiring["result"].startswith("return.x")


def test_one_wrong_variable_that_is_read_twice_is_blamed_where_it_is_read(theirs):
    """Mending the slant path into the ground path would put that line right too, and would be no fault of its own."""
    changes = [("math.sqrt(ground * per_km", "math.sqrt(slant * per_km"), ("exp(-2 * ground)", "exp(-2 * slant)")]
    file = theirs("downpour.py", *changes)
    assert lines_named(validate(RAIN, "downpour.py:rain_loss")) == lines_with(file, changes)


def test_a_right_variable_is_not_blamed_for_the_one_statement_that_misuses_it(theirs):
    changes = [("(outage_pct / 0.01) ** -slope", "(0.01 / outage_pct) ** -slope")]
    file = theirs("downpour.py", *changes)
    assert lines_named(validate(RAIN, "downpour.py:rain_loss")) == lines_with(file, changes)


def test_a_value_that_a_later_line_completes_is_not_blamed_for_being_unfinished(theirs):
    unfinished = """    bend = -0.005 * (abs(lat) - 36) + (1.8 - 4.25 * up) * (el < 25)
    bend = 0 if outage_pct >= 1 or abs(lat) >= 36 else bend
    slope ="""
    changes = [("0.78 *", "0.87 *")]
    file = theirs("downpour.py", *changes, ("    slope =", unfinished))
    assert lines_named(validate(RAIN, "downpour.py:rain_loss")) == lines_with(file, changes)


def test_a_missing_branch_is_blamed_on_its_step_and_a_limit_on_its_own_line(theirs):
    """Neither shows on ordinary links, and each is inherited by the lines after it."""
    flat = " if el >= 5 else 2 * rise / (math.sqrt(up**2 + 2 * rise / 8500) + up)"
    theirs("downpour.py", (flat, ""), ("    worst =", "    stretch = min(stretch, 1.6)\n    worst ="))
    report = validate(RAIN, "downpour.py:rain_loss", fixed={"elevation": "1..90deg"})
    named = {(departure.source, departure.kind) for departure in report.departures}
    assert named == {("slant = rise / up", "step left out"), ("stretch = min(stretch, 1.6)", "clamp")}


def test_a_limit_that_a_later_line_would_set_anyway_is_no_departure(theirs):
    """Step 7 takes the path through the whole rain layer wherever the reduction factor is above 1."""
    changes = [("lift - 0.45", "lift - 0.54")]
    file = theirs("downpour.py", *changes, ("    corner =", "    shrink = min(shrink, 1.0)\n    corner ="))
    report = validate(RAIN, "downpour.py:rain_loss", fixed={"elevation": "5..89deg"})
    assert lines_named(report) == lines_with(file, changes)


def test_code_that_works_from_sea_level_is_judged_there_and_its_other_slip_is_named(theirs):
    file = theirs("downpour.py", ("alt_m, ", ""), (" - alt_m / 1000", ""), ("0.78 *", "0.87 *"))
    report = validate(RAIN, "downpour.py:rain_loss")
    texts = {departure.argument: departure.text for departure in report.departures}
    assert "assumes 0 km" in texts["station_height"] and "0.87 where" in texts[None] and len(texts) == 2
    assert lines_named(report) == lines_with(file, [("", "0.87 *")]) and report.accounted


def test_no_value_is_claimed_for_a_lacking_argument_that_a_table_hides(theirs):
    ours = "p838.specific_attenuation.raw(frequency=f_ghz, rain_rate=r001, elevation=el, tilt=TILTS[pol])"
    table = NEAREST_ROW.replace("per_km", "from_a_row")
    theirs("downpour.py", (ours, "from_a_row(f_ghz, r001)"), (', pol="circular"', ""), more=table)
    texts = [d.text for d in validate(RAIN, "downpour.py:rain_loss").departures if d.argument == "tilt"]
    assert texts and not any("45" in text for text in texts)


WITHOUT_REDUCTION = """
import math
from itu_ref import p838

def rain(frequency, elevation, rain_rate, rain_height, station_height, tilt):
    gamma = p838.specific_attenuation.raw(frequency=frequency, rain_rate=rain_rate, elevation=elevation, tilt=tilt)
    slant = (rain_height - station_height) / math.sin(math.radians(elevation))
    return gamma * slant**0.77
"""


def test_steps_that_are_left_out_are_named_at_the_line_that_goes_without_them(folder):
    (folder / "crude.py").write_text(WITHOUT_REDUCTION)
    report = validate(RAIN, "crude.py:rain", fixed={"elevation": "5..90deg"})
    (departure,) = (departure for departure in report.departures if departure.line)
    assert (departure.line, departure.kind) == (8, "step left out") and "r_001, v_001" in departure.text


SATURATING = """

def saturating(x):
    return 1 - math.exp(-x)
"""


def test_a_helper_that_is_right_in_another_call_is_not_blamed(theirs):
    changes = [("(1 - math.exp(-0.11 * fade_db))", "saturating(0.1 * fade_db)")]
    file = theirs("sites.py", *changes, ("(1 - math.exp(-0.1 * fade_db))", "saturating(fade_db / 10)"), more=SATURATING)
    assert lines_named(validate("p618.diversity_gain", "sites.py:second_site")) == lines_with(file, changes)


def test_a_result_that_is_returned_as_a_ratio_is_diagnosed_line_by_line(theirs):
    changes = [("ghz ** (7 / 12)", "ghz ** (5 / 12)")]
    file = theirs("twinkle.py", *changes, ("return times * spread", "return 10 ** (-times * spread / 10)"))
    report = validate(FADE, "twinkle.py:fade_depth", names={"result": "-10*log10(return)"}, rtol=1e-6)
    assert lines_named(report) == lines_with(file, changes)


def test_an_array_of_zeros_that_masks_fill_in_is_not_blamed(theirs):
    masked = """    bend, tropical = np.zeros(1), np.array([abs(lat) < 36])
    bend[tropical] = -0.005 * (abs(lat) - 36)
    bend[tropical & (el < 25)] += 1.8 - 4.25 * up
    bend = bend[0]
    slope ="""
    theirs("downpour.py", ("import math", "import math\nimport numpy as np"), ("    slope =", masked))
    (departure,) = validate(RAIN, "downpour.py:rain_loss").departures
    assert departure.source.startswith("bend[") and "p >= 1 is missing" in departure.text


def test_a_floor_in_place_of_the_guard_for_a_station_above_the_rain_is_named(theirs):
    floor = ("freezing_km + 0.36 - alt_m / 1000", "max(freezing_km + 0.36 - alt_m / 1000, 1e-9)")
    theirs("downpour.py", floor)
    (departure,) = validate(RAIN, "downpour.py:rain_loss").departures
    assert (departure.variable, departure.kind) == ("rise", "clamp") and "should be zero" in departure.text
