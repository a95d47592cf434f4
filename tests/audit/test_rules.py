"""The rules by which the audit judges, each on a case made for it."""

import numpy as np
import pytest
from pytest import approx

from itu_ref import p618, p834, p1622
from itu_ref.audit import audit_finding, declared, links
from itu_ref.audit.impact import Impact
from itu_ref.core.claims import Figure, Fit, Origin
from itu_ref.core.errors import RecordError
from itu_ref.drafts import laid_over, parse_draft
from itu_ref.p834 import refraction
from itu_ref.p1622.checks import averaging_integral

GAIN = p618.diversity_gain.plan(p618.diversity_gain.main_arguments())


@pytest.mark.parametrize(("gaps", "severity"), [
    ([1] * 2 + [0] * 18, "serious"), ([1] + [0] * 19, "moderate"), ([0.2] * 2 + [0] * 18, "moderate"),
    ([0.2] + [0.09] * 19, "minor"),
])  # fmt: skip
def test_the_rule_of_severity(gaps, severity):
    assert Impact(GAIN, {}, np.zeros(20), np.array(gaps, dtype=float), "").severity == severity


@pytest.mark.parametrize(("near", "severity"), [(0, "minor"), (1, "moderate"), (2, "serious")])
def test_links_that_were_moved_onto_a_seam_do_not_make_it_serious(near, severity):
    impact = Impact(GAIN, {}, np.zeros(20), np.full(20, 6.0), "", near=np.arange(20) < near)
    assert (impact.severity, impact.near_share) == (severity, near / 20)


def test_an_effect_that_rests_on_a_premise_is_never_serious():
    impact = Impact(GAIN, {}, np.zeros(20), np.full(20, 6.0), "", premise="the beam is perfect")
    assert impact.severity == "moderate"


def test_a_wrong_guess_at_an_origin_does_not_make_a_constant_wrong():
    guess = ("key", refraction.decay, "0.1361", "a scale height of 7 km", "1/7")
    assert declared.measure(Origin(*guess), p834.RECOMMENDATION).constant.verdict == "wrong"
    outcome = declared.measure(Origin(*guess, surmised=True), p834.RECOMMENDATION)
    assert outcome.constant is None and outcome.is_property and not outcome.holds


def test_it_names_the_arguments_that_narrow_an_effect_down():
    cases, _ = links.realistic(GAIN, {})
    touched = (cases["frequency"] == 30) & (cases["attenuation"] >= 6)
    where = Impact(GAIN, cases, np.zeros(len(touched)), np.where(touched, 1.0, 0), "").where
    assert where == "It is noticeable only with frequency 30 GHz and attenuation 6 to 10 dB."


@pytest.mark.parametrize(("printed", "computed", "hedge", "holds"), [
    ("21", 21.47, "", True), ("21", 21.6, "", False), ("21.0", 21.47, "", False),
    ("0.44", 0.45, "about", True), ("0.44", 0.5, "about", False), ("5", 12, "order", True), ("5", 50, "order", False),
])  # fmt: skip
def test_a_printed_figure_is_judged_to_its_own_digits_or_its_hedge(printed, computed, hedge, holds):
    figure = Figure("key", "§1", "It is", printed, "", lambda: computed, hedge)
    assert declared.measure(figure, p834.RECOMMENDATION).holds is holds


def test_only_the_text_can_set_the_tolerance_of_a_fit():
    sides = ("key", refraction.eq9, "A fit", lambda x: 1.02 * x, lambda x: x, {"x": (1, 2)})
    with pytest.raises(RecordError, match="only the text"):
        Fit(*sides, tolerance=0.01)
    assert declared.measure(Fit(*sides), p834.RECOMMENDATION).holds
    assert not declared.measure(Fit(*sides, tolerance=0.01, claim="1 %"), p834.RECOMMENDATION).holds


def test_a_deep_fade_is_no_evidence_but_a_high_discrimination_is():
    decibels = np.array([10, 45, np.nan])
    assert links.survivable(p618.rain_attenuation.record, decibels).tolist() == [True, False, False]
    for method in (p618.cross_polarization_discrimination, p618.scaled_cross_polarization_discrimination):
        assert links.survivable(method.record, decibels).tolist() == [True, True, False]


def test_the_integral_of_aperture_averaging():
    """The witness is a separate integration, made for a review of the audit, at 1.55 µm and the zenith."""
    diameters = np.array([0.1, 0.3, 1])
    printed = p1622.aperture_averaging_factor.raw(wavelength=1.55, elevation=90, diameter=diameters)
    assert averaging_integral(diameters)[0] == approx(0.377, abs=0.002)
    assert printed / averaging_integral(diameters) == approx([1.40, 1.28, 1.14], abs=0.01)


def test_a_changed_constant_is_not_covered_by_the_old_erratum():
    formula = "r_0 = 1.1660e-8[(m/um)**1.2]*lam**1.2*sind(theta)**0.6/integral(C_n2(h), h, h_0, Z)**0.6"
    assert audit_finding("P.1621/eq8b-constant").accounted
    with laid_over(parse_draft(f'revises = "P.1621-2"\n[equations]\n8b = "{formula}"')):
        assert not audit_finding("P.1621/eq8b-constant").accounted
