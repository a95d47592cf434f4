"""The superseded editions and variants of what P.618 calls on. Each test names its witness."""

import warnings

import numpy as np
import pytest
from itur.models import itu838, itu839, itu840
from pytest import approx

from itu_ref import equation, equations, p453, p618, p838, p839, p840
from itu_ref.core.records.older import older_forms


def by_itur(module, edition, function, *arguments):
    usual = module.get_version()
    module.change_version(edition)
    try:
        with warnings.catch_warnings(action="ignore"):
            return function(*arguments)
    finally:
        module.change_version(usual)


@pytest.mark.parametrize("edition", [1, 2])
def test_the_older_coefficients_against_itur(edition):
    """itur is also our source, so this checks our transcription and not the formulas."""
    for frequency in [*p838.specific.table1.raw("frequency"), 13.3, 27]:
        k, alpha = np.ravel(by_itur(itu838, edition, itu838.rain_specific_attenuation_coefficients, frequency, 30, 20))
        path = {"frequency": frequency, "elevation": 30, "tilt": 20, "edition": edition}
        assert [p838.coefficient_k.raw(**path), p838.exponent_alpha.raw(**path)] == approx([k, alpha], rel=1e-9)


def test_the_older_coefficients_against_excerpts_of_their_tables():
    horizontal = {"frequency": [6, 20], "elevation": 0, "tilt": 0}
    assert p838.coefficient_k.raw(**horizontal, edition=1) == approx([0.00175, 0.0751])
    assert p838.coefficient_k.raw(**horizontal, edition=2) == approx([0.001813, 0.07504], rel=5e-4)


def test_every_edition_of_p618_takes_the_coefficients_in_force():
    for edition in p618.rain_attenuation.editions:
        used = {e.id.partition(":")[0] for e in p618.rain_attenuation.used_equations(edition)}
        assert used == {"P.838-3", f"P.618-{edition}"}


def test_the_rain_height_of_edition_2():
    """Witnesses: itur, which is also our source, and continuity where the pieces meet."""
    latitude = np.array([-80, -50, -10, 10, 30, 50, 80.0])
    theirs = by_itur(itu839, 2, itu839.rain_height, latitude, np.full(7, 100.0))
    assert p839.rain_height.raw(latitude=latitude, longitude=100, edition=2) == approx(theirs.value)
    assert p839.rain_height.raw(latitude=[-71, -21, 0, 23], longitude=100, edition=2) == approx([0, 5, 5, 5])
    in_the_west = p839.rain_height.raw(latitude=55, longitude=[0, -100, 260, 359, -359], edition=2)
    assert in_the_west == approx([1.7] * 5)


def test_the_older_water_against_itur():
    """itur is also our source. As a second witness, the later model agrees to a few per cent below 60 GHz."""
    frequency = np.array([5, 20, 60, 200.0])
    ours = p840.liquid_water_coefficient.raw(frequency=frequency, temperature=10, edition=5)
    assert ours == approx(by_itur(itu840, 5, itu840.specific_attenuation_coefficients, frequency, 10), rel=1e-9)
    assert ours[:3] == approx(p840.liquid_water_coefficient.raw(frequency=frequency[:3], temperature=10), rel=0.03)


def test_the_older_wet_term():
    """Witnesses: steam tables give 23.39 hPa at 20 °C, and 2.599 hPa over ice at −10 °C."""
    assert p453.saturation_pressure.raw(temperature=20, edition=7) == approx(23.39, rel=1e-3)
    assert equation("P.453-7:6_ice").raw(temperature=-10) == approx(2.599, rel=1e-3)
    old, new = (p453.wet_refractivity.raw(temperature=[0, 30], humidity=60, edition=e) for e in (7, 14))
    assert 1 - old / new == approx([0.058, 0.064], abs=5e-4)


def test_the_early_rain_method():
    """Witnesses: the law's well-known factors, and a vertical path, which has nothing to reduce."""
    path = {"frequency": 20, "elevation": 90, "station_height": 1, "rain_height": 4, "rain_rate": 40}
    gamma = p838.specific_attenuation.raw(frequency=20, elevation=90, rain_rate=40)
    found = p618.early_rain_attenuation.raw(**path, p=[1, 0.1, 0.01, 0.001])
    assert found / (3 * gamma) == approx([0.12, 0.38, 1, 2.14], rel=6e-3)
    assert p618.early_rain_attenuation.raw(**path | {"station_height": 5}, p=1) == 0
    # A path as long as the cell is reduced to a half.
    assert equation("P.618-8:early_r").raw(ground_length=35 / np.e, rain_rate=1 / 0.015) == approx(0.5)
    assert equation("P.618-8:early_r_fixed").raw(ground_length=22.5) == approx(0.5)


def test_older_forms_are_found_from_the_present_record():
    def citations(name):
        return [form.citation for form in older_forms(equation(name).record)]

    assert citations("P.618-14:75") == citations("P.618-13:69") == ["P.618-8 (54)"]
    assert citations("P.838-3:3H") == [f"P.838-{n}, known from a secondary source" for n in (2, 1)]
    assert citations("P.618-8:54") == citations("P.618-14:3") == []
    assert [form.edition for form in older_forms(equation("P.618-14:8").record)] == [None]


def test_an_older_form_gives_the_same_symbol():
    pairs = [(each, form) for each in equations() for form in older_forms(each.record)]
    assert len(pairs) > 30
    assert all(form.record.output == each.output for each, form in pairs)
