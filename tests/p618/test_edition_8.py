"""P.618-8 and -13 under their own numbers, and what only edition 8 has. Each test names its witness."""

import math

import numpy as np
import pytest
from pytest import approx

from itu_ref import InputError, RangeWarning, catalog, equation, p618, p834
from itu_ref.audit.editions import differences

PATH = {"frequency": 12, "elevation": 2, "latitude": 50, "station_height": 0.1, "gradient_percent": 10}
ANTENNA = {"diameter": 1, "wet_refractivity": 50}


@pytest.mark.parametrize("numbers", [
    ("8", "8", "8", "8"), ("9", "17", "23", "24"), ("10b", "18b", "24b", "26"), ("13", "27", "35", "37"),
    ("21", "35", "40", "42"), ("27", "41", "46", "49"), ("28", "42", "47", "50"), ("46", "55", "60", "65"),
    ("52", "61", "67", "73"), ("58", "67", "73", "79"),
])  # fmt: skip
def test_an_unchanged_formula_is_one_record_under_each_number(numbers):
    """Witness: the numbers printed in editions 8, 11, 13 and 14."""
    found = [equation(f"P.618-{edition}:{number}") for edition, number in zip((8, 11, 13, 14), numbers, strict=True)]
    assert len({each.record.shared for each in found}) == 1


def test_released_ids_answer_with_the_number_of_the_text():
    assert equation("P.618-13:as_42").id == "P.618-13:40"
    assert equation("P.676-13:K_V").id == "P.676-13:41"
    assert equation("P.840-8:f_p").id == "P.840-8:10"


def test_findings_still_name_a_record_as_they_did_before_its_older_text_was_held():
    for name, cited in (("P.618-8:21", "P.618-11:35"), ("P.618-13:9", "P.618-14:9"), ("P.676-13:5", "P.676-12:5")):
        assert equation(name).oldest.id == cited
    assert p618.ionosphere.table1.id == "P.618-11:table1"


def test_each_edition_has_its_own_sky_noise():
    """Witness: with no attenuation only the cosmic 2.7 K is left, and with much, the medium's temperature."""
    for edition, expected in ((8, [0, 260]), (13, [2.7, 275])):
        assert p618.sky_noise_temperature.raw(attenuation=[0, 200], edition=edition) == approx(expected)
    steps = p618.sky_noise_temperature.steps(attenuation="3 dB", surface_temperature="290 K", edition=13)
    assert [step.equation for step in steps] == ["P.618-13:64", "P.618-13:63"]


@pytest.mark.parametrize(("separation", "one_site", "two_sites"), [
    (0, 0.01, 0.01), (2, 0.01, 2.8e-3), (5, 0.01, 1.1e-3), (10, 0.1, 3.2e-2), (20, 0.01, 2e-4), (30, 0.1, 1e-2),
    (30, 0.01, 1e-4),
])  # fmt: skip
def test_the_improvement_against_figure_2(separation, one_site, two_sites):
    """Witness: points read from the text's Figure 2, which allows about a tenth."""
    assert one_site / p618.diversity_improvement.raw(separation=separation, p=one_site) == approx(two_sites, rel=0.1)


def test_no_second_site_improves_on_an_outage_of_all_the_time():
    with pytest.warns(RangeWarning, match="0.1 %"):
        assert p618.diversity_improvement.raw(separation=40, p=100) == approx(1)


@pytest.mark.parametrize("period", ["year", "worst_month"])
def test_the_deep_fade_is_that_of_edition_14_laid_out_otherwise(period):
    """Witness: edition 14, which reproduces ITU's workbook."""
    path = PATH | {"elevation": 1, "latitude": [10, 50, -56, 70], "period": period}
    depth = p618.deep_fade.raw(**path, p=1e-4)
    assert p618.deep_fade.raw(**path, p=1e-4, edition=8) == approx(depth, rel=1e-12)
    assert p618.low_angle_exceedance_probability.raw(**path, attenuation=depth) == approx(1e-4, rel=1e-11)


def by_hand(frequency, elevation, latitude, gradient_percent, period, depth):
    """§2.4.2 and §2.4.3 step by step, at sea level. It returns p, A_63 and A_t."""
    log = math.log10
    angle = 1 + 1000 * math.radians(p834.apparent_elevation.raw(station_height=0, elevation=elevation))
    factor = 10 ** (0.1 * (76 + min(max(latitude - 53, 0), 7))) * gradient_percent**1.5
    usual = max(2.27 - 1.16 * log(angle), 0)
    if period == "year":
        cosine = math.copysign(abs(math.cos(math.radians(2 * latitude))) ** 0.7, 45 - latitude)
        factor *= 10 ** (-0.1 * (-1.8 - 5.6 * log(1.1 + cosine) + 4.5 * log(angle)))
    else:
        usual = np.interp(latitude, [53, 60], [usual, max(9.4 - 4.5 * log(angle), 0)])

    def tail(fade):
        return factor * frequency**0.9 * angle**-5.5 * 10 ** (-fade / 10)

    def u(x):
        return (1 + 0.3 * 10 ** (-x / 20)) * 10 ** (-0.016 * x)

    def w(x):
        return (-1.6 - 3.2 * log(frequency) + 4.2 * log(angle)) * (10 ** (-x / 20) + x / 800)

    for start in (25, 35):
        exponent = -20 / start * log(-math.log(1 - tail(start + usual) / 100))
        shape = (exponent - 2) / u(start) - w(start)
        if shape >= 0:
            break
    x = depth - usual
    return 100 * (1 - math.exp(-(10 ** (-(2 + u(x) * (shape + w(x))) * x / 20)))), usual, start


@pytest.mark.parametrize(("case", "start"), [
    ((12, 2, 50, 10, "year"), 25), ((30, 3, 20, 30, "year"), 25), ((6, 3, 56, 5, "worst_month"), 25),
    ((12, 1, 40, 20, "worst_month"), 35), ((20, 1.5, 70, 10, "worst_month"), 35),
])  # fmt: skip
def test_the_shallow_fade_against_a_second_transcription(case, start):
    """No published example is known, so this checks our records against the steps, and not the steps themselves."""
    names = ("frequency", "elevation", "latitude", "gradient_percent", "period")
    path = dict(zip(names, case, strict=True), station_height=0)
    expected, usual, found_start = by_hand(*case, depth=12)
    assert found_start == start
    assert p618.low_angle_exceedance_probability.raw(**path, attenuation=12) == approx(expected, rel=1e-9)
    assert p618.shallow_fade.raw(**path, p=expected, edition=8) == approx(12, rel=1e-9)

    # Witnesses in closed form: the curve starts at 1 − 1/e, and ends on the deep tail.
    depths = [usual + 1e-12, usual + start - 1e-9, usual + start + 1e-9]
    first, before, after = p618.low_angle_exceedance_probability.raw(**path, attenuation=depths)
    assert first == approx(100 * (1 - 1 / math.e))
    assert before == approx(after)


def test_edition_8_changes_method_at_4_degrees_or_over_water_at_5():
    def multipath(elevation, water):
        return p618.shallow_fade.raw(**PATH | {"elevation": elevation}, water_fraction=water, p=0.1, edition=8)

    def scintillation(elevation):
        return p618.scintillation_fade.raw(frequency=12, elevation=elevation, **ANTENNA, p=0.1, edition=8)

    path = PATH | {"elevation": [3.9, 4.5, 4.5, 5], "water_fraction": [0, 0, 1, 1]}
    expected = [multipath(3.9, 0), scintillation(4.5), multipath(4.5, 1), scintillation(5)]
    assert multipath(4.5, 1) > scintillation(4.5)
    assert p618.low_angle_fade.raw(**path, **ANTENNA, p=0.1, edition=8) == approx(expected)


def test_what_edition_8_leaves_out_is_said():
    with pytest.warns(RangeWarning, match="P.530"):
        p618.low_angle_exceedance_probability.raw(**PATH, attenuation=0.1)
    with pytest.raises(InputError, match="edition 11 or"):
        p618.diversity_outage_probability.raw(edition=8)


def test_the_length_of_the_path_over_water():
    assert equation("P.618-8:32").raw(apparent_elevation=[5, 99]) == approx([300, 14000 / 10**2.6])


def test_the_discrimination_of_edition_8():
    """Witness: worked by hand where each logarithm is whole: 30 − V + 0 + 0 + 0.52, less a twentieth for ice."""
    link = {"attenuation": 10, "elevation": 0, "p": 0.01, "edition": 8}
    at_8, at_4, at_10 = p618.cross_polarization_discrimination.raw(frequency=[8, 4, 10], **link)
    assert at_10 == approx(0.95 * (30.52 - 12.8 * 10**0.19))
    assert at_4 - at_8 == approx(20 * math.log10(2))
    with pytest.warns(RangeWarning, match="35 GHz"):
        p618.cross_polarization_discrimination.raw(frequency=40, **link)


def test_the_story_from_2003_on():
    """Witness: a comparison of the four texts."""
    found = differences(catalog.recommendation("P.618"))
    results = [(d.subject, d.effect.partition(".")[0]) for d in found if d.change == "result"]
    assert results == [
        ("p618.shallow_fade", "From edition 8 to 11"),
        ("p618.low_angle_fade", "From edition 8 to 11"),
        ("p618.cross_polarization_discrimination", "From edition 8 to 11"),
        ("p618.cross_polarization_probability", "From edition 8 to 11"),
        ("p618.beam_spreading_loss", "From edition 11 to 13"),
        ("p618.sky_noise_temperature", "From edition 11 to 13"),
        ("p618.total_attenuation", "From edition 13 to 14"),
    ]
    changes = {d.subject: d.change for d in found}
    assert (changes["P.618-8:11"], changes["P.618-13:9"]) == ("dropped", "added")
    assert changes["P.618-11:19"] == "added"  # the joint outage, under its number in the edition that brought it
    assert "P.618-8:early_law" not in changes
