"""Faults in ordinary functions, written apart from the records, and faults seeded in the records."""

import math
import operator
from collections import Counter
from functools import partial, reduce

import pytest
from benchmarks import faults

from itu_ref import p834, p838
from itu_ref.validate import assert_conforms, validate


def rain(frequency, elevation, p, latitude, station_height, rain_height, rain_rate, tilt, slip=""):
    depth, angle = rain_height - station_height, math.radians(elevation)
    if depth <= 0 or rain_rate == 0:
        return {"result": 0.0}
    sine, cosine = math.sin(angle), math.cos(angle)
    flat = elevation > 5 if slip == "5" else elevation >= 5
    slant = (
        depth / sine
        if flat
        else 2 * depth / (math.sqrt(sine**2 + 2 * depth / (6371 if slip == "radius" else 8500)) + sine)
    )
    ground = slant * cosine
    gamma = p838.specific_attenuation.raw(
        frequency=frequency, rain_rate=rain_rate, elevation=elevation, tilt=45 if slip == "tilt" else tilt
    )
    r = 1 / (
        1
        + (0.87 if slip == "0.78" else 0.78) * math.sqrt(ground * gamma / frequency)
        - 0.38 * (1 - math.exp(-2 * ground))
    )
    path = slant * r if math.degrees(math.atan2(depth, ground * r)) > elevation else depth / sine
    distance = latitude if slip == "abs" else abs(latitude)
    chi = 36 - distance if distance < 36 else 0
    root = math.sqrt(path * gamma) / (frequency if slip == "root" else frequency**2)
    v = 1 / (
        1
        + math.sqrt(sine)
        * (31 * (1 - math.exp(-(angle if slip == "radians" else elevation) / (1 + chi))) * root - 0.45)
    )
    a001 = gamma * path * v
    beta = 0 if p >= 1 or distance >= 36 else -0.005 * (distance - 36)
    if p < 1 and distance < 36 and (elevation <= 25 if slip == "25" else elevation < (20 if slip == "20" else 25)):
        beta += 1.8 - 4.25 * sine
    log = math.log10 if slip == "log" else math.log
    exponent = 0.655 + 0.033 * log(p / 100 if slip == "fraction" else p) - 0.045 * log(a001) - beta * (1 - p) * sine
    return {"result": a001 * (p / 0.01) ** -exponent, "L_s": slant, "r_001": r, "v_001": v, "A_001": a001, "beta": beta}


def index(wavelength, temperature, pressure, slip=""):
    standard = 1e-8 * (6432.8 + 2949810 / (146 - wavelength**-2) + 25540 / (41 - wavelength**-2))
    t = temperature + 273.15 * (slip == "kelvin")
    return 1 + standard * 1.162 * pressure * (1 + pressure * (0.7868 - 0.0113 * t) * 1e-6) / (
        760.4696 * (1 + 0.0366 * t)
    )


def wind(ground_wind, slip=""):
    return math.sqrt(ground_wind**2 + (30.69 * ground_wind + 348.91 if slip else 33.11 * ground_wind + 360.31))


def mie(wavelength, station_height, elevation, slip=""):
    x, h = wavelength, station_height * (1000 if slip == "metres" else 1)
    a, b, c = (
        -0.000545 * x**2 + 0.002 * x - 0.0038,
        0.00628 * x**2 - 0.0232 * x + 0.0439,
        -0.028 * x**2 + 0.101 * x - 0.18,
    )
    d = -0.228 * x**3 + 0.922 * x**2 - 1.26 * x + 0.719
    if slip == "cubic":
        a, b = (
            0.000487 * x**3 - 0.002237 * x**2 + 0.003864 * x - 0.004442,
            -0.00573 * x**3 + 0.02639 * x**2 - 0.04552 * x + 0.05164,
        )
        c, d = 0.02565 * x**3 - 0.1191 * x**2 + 0.20385 * x - 0.216, -0.0638 * x**3 + 0.3034 * x**2 - 0.5083 * x + 0.425
    loss = (
        4.3429
        * (a * h**3 + b * h**2 + c * h + d)
        / math.sin(elevation if slip == "degrees" else math.radians(elevation))
    )
    return loss * (2 if slip == "twice" else 1) + 0.5 * (slip == "margin")


def apparent(station_height, elevation, slip=""):
    h, t = station_height, elevation
    slope = 0.1815 + 0.06272 * t + (0.01138 if slip else 0.0138) * t**2
    return t + 1 / (1.728 + 0.5411 * t + 0.03723 * t**2 + h * slope + h**2 * (0.01727 + 0.008288 * t))


FUNCTIONS = {
    rain: "p618.rain_attenuation", index: "p1621.effective_refractive_index", wind: "p1621.rms_wind_speed",
    mie: "p1622.mie_attenuation", apparent: "p834.apparent_elevation",
}  # fmt: skip


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_correct_function_passes(function):
    assert assert_conforms(FUNCTIONS[function], function).max_error < 1e-10


@pytest.mark.parametrize(
    ("function", "slip", "words"),
    [
        (rain, "25", "theta > 25 for theta ≥ 25"),
        (rain, "5", "theta > 5 for theta ≥ 5"),
        (rain, "abs", "absolute value of phi"),
        (rain, "log", "log₁₀ is used for ln"),
        (rain, "fraction", "p is used as a fraction"),
        (rain, "0.78", "0.78 is 0.87"),
        (rain, "radians", "theta is turned into radians where degrees are wanted in P.618-14:v_001"),
        (rain, "20", "25 is about 20"),
        (rain, "radius", "8500 is 6371"),
        (rain, "root", "printed reading of P.618/step7-root"),
        (rain, "tilt", "tilt is ignored"),
        (index, "kelvin", "temperature is in K"),
        (wind, "old", "edition 0"),
        (mie, "cubic", "variant = cubic"),
        (mie, "metres", "station_height is in m"),
        (mie, "degrees", "degrees but used as radians"),
        (mie, "twice", "times 2."),
        (mie, "margin", "plus 0.5 dB"),
        (apparent, "typo", "0.01380 is 0.01138"),
    ],
)
def test_a_slip_is_named_first(function, slip, words):
    report = validate(FUNCTIONS[function], partial(function, slip=slip))
    assert not report.ok and report.explanations[0].complete and words in report.explanations[0].text


def test_a_slip_is_named_through_rounded_results():
    report = validate("p618.rain_attenuation", lambda **link: round(rain(**link, slip="0.78")["result"], 3))
    assert "0.78 is 0.87" in report.explanations[0].text and "judged to those digits" in report.tolerance


def test_the_first_divergence_and_the_branches_point_to_the_place():
    assert (
        validate("p618.rain_attenuation", partial(rain, slip="radians"), diagnose=False).first_divergence["name"]
        == "v_001"
    )
    report = validate("p618.rain_attenuation", partial(rain, slip="25"), diagnose=False)
    assert [b["side"] for b in report.branches if b["condition"] == "theta >= 25" and b["failed"]] == ["on the edge"]


def test_it_says_when_there_is_no_single_explanation():
    def ripple(elevation):
        return 1 + math.sin(1000 * elevation) / 100

    def wrong(station_height, elevation):
        return reduce(operator.mul, [apparent(station_height, elevation), ripple(elevation)])

    with pytest.raises(AssertionError, match="no single explanation"):
        assert_conforms("p834.apparent_elevation", wrong)


@pytest.mark.exhaustive
@pytest.mark.parametrize("share", range(3))
def test_seeded_faults_are_caught_and_named(share):
    # A search through the ray's integral stops only when its time is up, and a test has no such limit.
    methods = [method for method in faults.METHODS[share::3] if method != "p834.refraction_correction_integral"]
    tally, missed = faults.measure(methods, per_kind=1, seed=1)
    total = sum(tally.values(), Counter())
    assert total["seeded"] > 25 and total["caught"] >= 0.99 * total["seeded"], missed
    assert total["named"] >= 0.9 * total["seeded"], missed


def test_a_method_with_a_default_of_zero_is_diagnosed():
    method = p834.excess_path_length
    shifted = faults.run(method.plan(method.main_arguments()), finish=lambda length: length + 0.4)
    assert "plus 0.4" in validate(method, shifted).explanations[0].text
