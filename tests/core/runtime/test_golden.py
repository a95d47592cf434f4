"""A golden value is right, or is refused. Witness: each formula's first-order expansion, worked out here."""

import mpmath
import pytest

from itu_ref import PrecisionError, Provenance, Recommendation, p618

text = Recommendation("P.999", "Trials", {1: Provenance("inferred", "a test")}, default=1)
s = text.section("trials", "Trials", "§1")
for name in "xyz":
    s.symbol(name, "1", name)


def assert_close(found, expected):
    with mpmath.workdps(60):
        assert abs(found / expected() - 1) < 1e-45


@pytest.mark.parametrize("power", [55, 70, 200, 500])
@pytest.mark.parametrize("clear", [0, 1])
def test_a_term_that_both_precisions_lose(power, clear):
    found = p618.figure_of_merit_loss.golden(
        system_temperature=100, sky_temperature=f"{clear + 1}e-{power}", clear_sky_temperature=f"{clear}e-{power}"
    )
    assert_close(found, lambda: 10 / mpmath.log(10) * mpmath.mpf(10) ** -power / 100)


@pytest.mark.parametrize(("formula", "x", "y", "expected"), [
    ("ln(x) + y", "1." + "0" * 79 + "1", "1e-90", lambda: mpmath.mpf("1.0000000001e-80")),
    ("x - y", "0.1" + "0" * 78 + "1", "0.1", lambda: mpmath.mpf("1e-80")),
    ("ln(y + exp(-x))", 300, 1, lambda: mpmath.exp(-300)),
    ("ln(cos(x)) + y", "1e-50", 0, lambda: -mpmath.mpf("5e-101")),
    ("y - Q(-x)", 25, 1, lambda: mpmath.ncdf(-25)),
    ("ln((y + x)*(y - x))", "1e-50", 1, lambda: -mpmath.mpf("1e-100")),
    ("ln(y**x)", "1e-80", 2, lambda: mpmath.mpf("1e-80") * mpmath.log(2)),
    ("cases((1, y + x > y), 2)", "1e-80", 3, lambda: 1),
])  # fmt: skip
def test_other_ways_to_lose_a_term(formula, x, y, expected):
    assert_close(s.equation("1", "Trial", f"z = {formula}").golden(x=x, y=y), expected)


def test_a_term_beyond_reach_is_refused():
    with pytest.raises(PrecisionError):
        s.equation("2", "Trial", "z = ln(y + exp(-x))").golden(x=100_000, y=1)


def test_a_true_zero_is_still_given():
    assert (
        p618.figure_of_merit_loss.golden(system_temperature=99, sky_temperature="0.1", clear_sky_temperature="0.1") == 0
    )
