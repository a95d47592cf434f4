"""The report's opening and its notes say no more than is so, and say it once."""

import pytest

from itu_ref.validate import validate

FADE = "p618.scintillation_fade"


@pytest.mark.parametrize(("factor", "said"), [
    ("0.9999999", "too little to matter"),
    ("17", "(16 times the right value)"),
    ("17", "far more than a safety margin"),
])  # fmt: skip
def test_neither_a_negligible_error_nor_a_gross_one_is_put_on_the_safe_or_unsafe_side(theirs, factor, said):
    theirs("twinkle.py", ("return times", f"return {factor} * times"))
    verdict = validate(FADE, "twinkle.py:fade_depth").verdict
    assert said in verdict and "safe side" not in verdict


@pytest.mark.parametrize("assumed", ["0.5", "0.65"])
def test_an_argument_that_it_lacks_is_named_in_a_departure_or_in_one_note(theirs, assumed):
    theirs("twinkle.py", ("eff, nwet", "nwet"), ("math.sqrt(eff)", f"math.sqrt({assumed})"))
    report = validate(FADE, "twinkle.py:fade_depth")
    notes = [note for note in report.notes if "efficiency" in note]
    assert len(notes) + sum(departure.argument == "efficiency" for departure in report.departures) == 1
    assert notes == (["It takes no efficiency, so it was judged only at efficiency = 0.5."] if report.ok else [])
