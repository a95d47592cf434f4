"""Units and their kinds. Witnesses: Pint's default registry, astropy, and the field cases."""

import math
import pickle

import astropy.units as u
import numpy as np
import pint
import pytest
from astropy.table import MaskedColumn
from astropy.utils.masked import Masked

from itu_ref import Q_, InputError, p453, p618, p838, p1621
from itu_ref.core.notation.units import parse_unit

THEIRS = pint.UnitRegistry()
RAIN = {
    "frequency": "20 GHz", "elevation": "25 deg", "p": "0.1 %", "latitude": "10 deg", "station_height": "0.05 km",
    "rain_height": "4.9 km", "rain_rate": "80 mm/h",
}  # fmt: skip
OPTICAL = {"wavelength": "1550 nm", "elevation": "60 deg"}


@pytest.mark.parametrize(("unit", "base"), [
    *((name, "m") for name in ("angstrom", "micron", "inch", "foot", "yard", "mile", "nautical_mile")),
    *((name, "m/s") for name in ("knot", "mph")), *((name, "rad") for name in ("deg", "arcmin", "arcsec", "turn")),
    *((name, "Pa") for name in ("mbar", "atm", "torr", "mmHg", "inHg")), ("day", "s"), ("degF", "K"), ("degC", "K"),
])  # fmt: skip
def test_our_definitions_agree_with_pints(unit, base):
    assert Q_(7, unit).m_as(base) == pytest.approx(THEIRS.Quantity(7, unit).m_as(base), rel=1e-14)


def test_decibels_are_linear():
    assert (Q_(2, "dB/km") * Q_(3, "km")).to("dB").magnitude == 6
    assert Q_(3, "dB") + Q_(4, "dB") == Q_(7, "dB")
    assert pickle.loads(pickle.dumps(Q_(3, "dB"))) + Q_(4, "dB") == Q_(7, "dB")


@pytest.mark.parametrize(("a", "b"), [("deg", "%"), ("%", "dB"), ("rad", ""), ("%", ""), ("dB", "Np")])
def test_kinds_do_not_mix(a, b):
    with pytest.raises(pint.DimensionalityError):
        Q_(1, a).to(b)


@pytest.mark.parametrize("change", [
    {"p": "30 deg"}, {"elevation": "5 %"}, {"p": THEIRS.Quantity(30, "deg")}, {"elevation": 5 * u.percent},
    {"p": THEIRS.Quantity(0.001)},
])  # fmt: skip
def test_a_wrong_kind_is_refused(change):
    with pytest.raises(InputError, match=next(iter(change))):
        p618.rain_attenuation(**RAIN | change)


def test_a_bare_number_is_asked_for_its_unit():
    with pytest.raises(InputError, match="frequency = 2.*needs a unit.*GHz"):
        p618.rain_attenuation(**RAIN | {"frequency": 20e9})


def test_a_percentage_is_not_a_fraction():
    steps = p618.rain_attenuation.steps(**RAIN | {"p": "0.01 %"})
    assert steps.result.magnitude == pytest.approx(steps["A_001"].value.magnitude, rel=1e-15)


@pytest.mark.parametrize("temperature", [
    "20 degC", "20 °C", "68 degF", "293.15 K", Q_(20, "degC"), THEIRS.Quantity(68, "degF"), 20 * u.deg_C, 293.15 * u.K,
])  # fmt: skip
def test_offset_units(temperature):
    found = p453.wet_refractivity(temperature=temperature, pressure="1013 hPa", humidity="90 %")
    assert found.magnitude == pytest.approx(97.41, abs=0.005)


@pytest.mark.parametrize("ground", [
    "1.7e-14 m**(-2/3)", "1.7e-14 m^-2/3", "1.7D-16 mm^(-2/3)", THEIRS("1.7e-14 m**(-2/3)"), Q_("1.7e-14 m**(-2/3)"),
    1.7e-14 * u.m ** (-2 / 3),
])  # fmt: skip
def test_fractional_exponents(ground):
    found = p1621.coherence_length(**OPTICAL, ground_cn2=ground)
    assert found.magnitude == pytest.approx(p1621.coherence_length(**OPTICAL).magnitude, rel=1e-14)


def test_units_that_only_the_callers_library_knows():
    expected = p1621.coherence_length.raw(wavelength=1.55, elevation=90, antenna_height=THEIRS("1 furlong").m_as("m"))
    found = p1621.coherence_length(
        wavelength=15500 * u.AA, elevation=THEIRS.Quantity(100, "grade"), antenna_height=THEIRS.Quantity(1, "furlong")
    )
    assert found.magnitude == pytest.approx(expected, rel=1e-12)


def test_foreign_decibels_are_not_turned_into_ratios():
    link = {"from_frequency": "20 GHz", "to_frequency": "30 GHz"}
    found = {
        p618.scaled_rain_attenuation(attenuation=a, **link).magnitude
        for a in ("3 dB", THEIRS.Quantity(3, "dB"), 3 * u.dB)
    }
    assert len(found) == 1


@pytest.mark.parametrize("elevation", [Q_(math.radians(25), "rad"), Q_(np.radians([25]), "rad"), "1500 arcmin"])
def test_a_conversion_does_not_slip_off_a_branch(elevation):
    assert p618.rain_attenuation(**RAIN | {"elevation": elevation}).magnitude == pytest.approx(20.492274831, abs=1e-9)


def test_a_fraction_may_be_given_in_percent():
    link = {"frequency": "20 GHz", "elevation": "30 deg", "p": "1 %", "diameter": "3 m", "wet_refractivity": 50}
    assert p618.scintillation_fade(**link, efficiency="65 %") == p618.scintillation_fade(**link, efficiency=0.65)


@pytest.mark.parametrize("text", [
    "m**9**9**9", "m^999", "(m^40)^40", "m" * 200, "(" * 70, "m)", "__import__('os')", "m**(1/0)", "2 m", "m/", "pi",
])  # fmt: skip
def test_hostile_units_are_refused(text):
    with pytest.raises(InputError, match="cannot read the unit"):
        parse_unit(text)


@pytest.mark.parametrize(("text", "same"), [
    ("mm h-1", "mm/h"), ("W/m²/µm/sr", "W/(m**2*um*sr)"), ("m⁻¹", "1/m"), ("mm.h-1", "mm/h"), ("deg C", "degC"),
])  # fmt: skip
def test_spellings(text, same):
    assert parse_unit(text) == parse_unit(same)


@pytest.mark.parametrize("frequency", [Q_(20, "GHz"), "20", True, 1j, [[1, 2], [3]], {}, [20, None], 10**400])
def test_raw_takes_real_numbers_only(frequency):
    with pytest.raises(InputError, match="frequency"):
        p838.specific_attenuation.raw(frequency=frequency, rain_rate=25, elevation=30)


def test_lists_masks_and_narrow_types():
    link = {"rain_rate": 25, "elevation": 30}
    expected = p838.specific_attenuation.raw(frequency=[10.0, 20.0], **link)
    for frequency in (np.array([10, 20], "int8"), np.array([10, 20], "float32"), (10, 20)):
        assert np.array_equal(p838.specific_attenuation.raw(frequency=frequency, **link), expected)
    masked = p838.specific_attenuation.raw(frequency=np.ma.array([10, -1], mask=[0, 1]), **link)
    assert masked[0] == expected[0] and np.isnan(masked[1])
    assert p838.specific_attenuation.raw(frequency=[], **link).shape == (0,)
    mixed = p838.specific_attenuation(frequency=["10 GHz", Q_(20000, "MHz")], rain_rate="25 mm/h", elevation="30 deg")
    assert np.array_equal(mixed.magnitude, expected)


def test_astropys_columns_masks_and_decibels():
    link = {"rain_rate": "25 mm/h", "elevation": "30 deg"}
    expected = p838.specific_attenuation(frequency="20 GHz", **link).magnitude
    for masked in (Masked([20, 30] * u.GHz, mask=[0, 1]), MaskedColumn([2e4, 3e4], unit="MHz", mask=[0, 1])):
        found = p838.specific_attenuation(frequency=masked, **link).magnitude
        assert found == pytest.approx([expected, math.nan], nan_ok=True)
        with pytest.raises(InputError, match="plain numbers"):
            p838.specific_attenuation.raw(frequency=masked, rain_rate=25, elevation=30)
    assert p618.sky_noise_temperature(attenuation=u.Decibel(3)) == p618.sky_noise_temperature(attenuation="3 dB")


def test_a_positional_call_is_told_the_keywords():
    for function in (p838.specific_attenuation, p838.specific_attenuation.raw):
        with pytest.raises(TypeError, match="by keyword: frequency"):
            function(20)
