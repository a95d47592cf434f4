"""The compilers and their primitives. Witnesses: closed forms in mpmath and SymPy."""

import pydoc
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

from itu_ref import InputError, PrecisionError, equation, p618, p834, p838, p1621, p1622
from itu_ref.core.compiler import moments
from itu_ref.core.notation import nodes
from itu_ref.core.recommendation import Recommendation
from itu_ref.core.records import Provenance


def formula(text):
    section = Recommendation("P.0", "", {1: Provenance("inferred", "a test")}, 1).section("test", "", "")
    for name in ("x", "y", "z", "t", "value"):
        section.symbol(name, "1", name)
    return section.equation("1", "", f"value = {text}")


def assert_digits(found, expected, digits):
    assert isinstance(found, mpmath.mpf)
    with mpmath.workdps(digits + 20):
        assert abs(found / expected() - 1) < mpmath.mpf(10) ** -digits


def test_constants_are_exact_and_keep_their_digits():
    record = equation("P.1621-0:8b")
    assert "1.1654e-8" in str(record.expr) and r"1.1654 \times 10^{-8}" in record.latex
    assert "0.01380" in equation("P.834-4:14").latex
    assert not record.expr.atoms(sympy.Float)
    assert nodes.exact(equation("P.618-14:35").expr).atoms(sympy.Float) == set()
    assert_digits(equation("P.618-14:42").golden(wet_refractivity="0.1"), lambda: mpmath.mpf(361) / 100000, 50)


def test_an_expression_is_usable_in_sympy():
    record = equation("P.618-11:29")
    theta = record.inputs["elevation"]
    assert float(record.expr.subs(theta, 50)) == pytest.approx(1.3)
    assert sympy.diff(record.expr, theta).doit() == sympy.Rational(6, 1000)
    tilt = equation("P.618-11:61")
    for module in ("math", "numpy", "mpmath"):
        assert float(sympy.lambdify(tilt.arguments, tilt.expr, module)(10)) == pytest.approx(tilt.raw(tilt=10))
    method = p618.diversity_gain
    case = {"separation": 5, "attenuation": 10, "frequency": 20, "elevation": 30, "baseline_angle": 40}
    assert float(method.expr.subs({method.inputs[n]: v for n, v in case.items()})) == pytest.approx(method.raw(**case))


def test_a_later_edition_shares_unchanged_records():
    assert equation("P.618-14:42").expr is equation("P.618-11:35").expr
    assert equation("P.1621-0:5").raw(ground_wind=0, edition=2) == equation("P.1621-2:5").raw(ground_wind=0)
    assert equation("P.1621-0:5").raw(ground_wind=0) != equation("P.1621-2:5").raw(ground_wind=0)


def test_a_dead_branch_is_silent_in_all_three_callables():
    record = formula("cases((1/x + ln(x), x > 0), 7) + cases((sqrt(1/x + ln(x)), x > 0), 0)")
    assert record.raw(x=0) == record(x=0).magnitude == record.golden(x=0) == 7
    assert record.raw(x=[0, 1, -1]).tolist() == [7, 2, 7]


@pytest.mark.parametrize("digits", [15, 50, 120])
def test_golden_integrates_a_tiny_integrand_to_the_digits_asked(digits):
    def closed():
        m = mpmath.mpf
        terms = ((m("8.148e-56") * 21**2, 10, 1000), (m("2.7e-16"), 0, 1500), (m("1.7e-14"), 0, 100))
        return sum(c * m(s) ** (n + 1) * mpmath.gammainc(n + 1, m("5.5") / s, m(20000) / s) for c, n, s in terms)

    assert_digits(p1622.integrated_turbulence.golden(antenna_height="5.5", digits=digits), closed, digits)


@pytest.mark.parametrize(("text", "closed"), [
    ("integral((t - x)**(5/6), t, x, 3)", lambda: 6 * mpmath.mpf(2) ** (mpmath.mpf(11) / 6) / 11),
    ("integral(exp(-t)/sqrt(t - x), t, x, oo)", lambda: mpmath.sqrt(mpmath.pi) / mpmath.e),
    ("root(t**3 - 2*x, t, 0, 5)", lambda: mpmath.cbrt(2)),
    ("Qinv(Q(30*x))", lambda: 30), ("Qinv(Q(x/1000))", lambda: mpmath.mpf(1) / 1000),
    ("Q2(0, 0, x/2)", lambda: mpmath.mpf(1) / 3), ("sum(x/t/(t + 1), t, 1, 99)", lambda: mpmath.mpf(99) / 100),
    ("diff(atan(x)*sqrt(x), x)", lambda: mpmath.mpf(1) / 2 + mpmath.pi / 8),
])  # fmt: skip
def test_primitives_against_closed_forms(text, closed):
    assert_digits(formula(text).golden(x=1), closed, 50)
    assert formula(text).raw(x=1) == pytest.approx(float(closed()), rel=1e-12)


def test_golden_raises_and_does_not_guess():
    with pytest.raises(PrecisionError):
        formula("integral(abs(t - 1/3), t, 0, x)").golden(x=1, digits=20)
    with pytest.raises(PrecisionError):
        formula("sqrt(x)*sqrt(2*x) - sqrt(2)*x + sin(pi*x)").golden(x=3)


def test_golden_reads_its_input_exactly():
    record = formula("x - 0.1")
    assert record.golden(x="0.1") == record.golden(x=0.1) == record.golden(x=Fraction(1, 10)) == 0
    link = {"elevation": 60, "digits": 40}
    assert p1621.coherence_length_approx.golden(wavelength="1550 nm", **link) == p1621.coherence_length_approx.golden(
        wavelength="1.55", **link
    )
    for digits in (0, 1001, 2.5, True):
        with pytest.raises(InputError, match="digits"):
            record.golden(x=1, digits=digits)


@pytest.mark.parametrize("antiderivative", [moments.FROM_ZERO, moments.FROM_INFINITY])
def test_sympy_checks_the_closed_forms(antiderivative):
    assert sympy.simplify(nodes.exact(antiderivative).diff(moments.X) - nodes.exact(moments.DENSITY)) == 0


@pytest.mark.parametrize("method", [
    p1621.coherence_length, p1621.isoplanatic_angle, p1621.time_constant, p1622.log_irradiance_variance,
], ids=lambda method: method.name)  # fmt: skip
def test_turbulence_integrals_to_1e_12_relative(method):
    path = {"antenna_height": [0, 1e-6, 5.5, 5000, 19990, 0], "turbulence_height": [2e4, 2e4, 4e4, 2e4, 2e4, 50]}
    path |= {"ground_wind": [0, 1e-3, 0, 2.3, 30, 0]} if "ground_wind" in method.inputs else {}
    link = {"wavelength": 1.55, "elevation": 60, **path}
    np.testing.assert_allclose(method.raw(**link), method.golden(**link, digits=15).astype(float), rtol=1e-12)


@pytest.mark.parametrize("method", [p834.refraction_correction_integral, p834.excess_path_length_integral])
def test_ray_integrals_to_1e_12_relative_at_grazing_angles(method):
    ray = {"station_height": 3, "apparent_elevation": [-1.45, -0.01, -1e-7, 0, 1e-7, 1e-3, 0.03, 1.2, 89]}
    np.testing.assert_allclose(method.raw(**ray), method.golden(**ray, digits=15).astype(float), rtol=1e-12)


def test_blocks_join_up_in_any_shape():
    frequency, rain_rate = np.linspace(1, 100, 5), np.linspace(0, 100, 9001)[:, None, None]
    elevation = np.asfortranarray(np.linspace(0, 90, 15).reshape(3, 5))
    found = p838.specific_attenuation.raw(frequency=frequency, rain_rate=rain_rate, elevation=elevation, tilt=0)
    k, alpha = (
        m.raw(frequency=frequency, elevation=elevation, tilt=0) for m in (p838.coefficient_k, p838.exponent_alpha)
    )
    np.testing.assert_allclose(found, k * rain_rate**alpha, rtol=1e-13)


def test_the_callers_arrays_are_left_alone():
    x = np.linspace(1, 2, 40000)
    x.flags.writeable = False
    assert not np.shares_memory(formula("x").raw(x=x), x)
    np.testing.assert_allclose(formula("x*x*2 + x + 1 + sind(x)").raw(x=x), 2 * x * x + x + 1 + np.sin(np.radians(x)))


def test_threads_agree_with_serial_calls():
    def job(n):
        link = {"wavelength": 1 + n / 100, "elevation": 60}
        digits = (15, 40, 90)[n % 3]
        return (
            p1621.coherence_length_approx.golden(**link, digits=digits),
            equation("P.618:35").golden(p=1, rain_probability=n + 3, digits=digits),
            p1621.time_constant.raw(**link, edition=(0, 2)[n % 2], reading=("intended", "derived")[n // 2 % 2]),
            p1621.isoplanatic_angle(wavelength=f"{1000 + n} nm", elevation=["50 deg", "1 rad"]).magnitude.tolist(),
        )

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            parallel = list(pool.map(job, range(36)))
    finally:
        sys.setswitchinterval(interval)
    assert parallel == [job(n) for n in range(36)]


def test_importing_and_calling_change_no_global_state():
    program = """
import gc, warnings, mpmath, numpy, pint, scipy.special, sympy
def state():
    units = pint.get_application_registry().get(), pint.Quantity(1, "%").to("").m
    return list(warnings.filters), numpy.geterr(), mpmath.mp.prec, units, gc.isenabled(), gc.get_threshold()
before = state()
gc.disable = gc.enable = gc.freeze = None  # even a pause that is undone could race with another thread
from itu_ref import p618, p1621
p1621.coherence_length.golden(wavelength=1.55, elevation=60)
p1621.coherence_length(wavelength="1 um", elevation="1 rad")
assert state() == before
"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr == ""


def test_help_shows_the_real_arguments():
    for callable_ in (p1621.coherence_length, p1621.coherence_length.raw):
        assert "wavelength [um]" in pydoc.render_doc(callable_)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"wavelenght": 1}, "Did you mean wavelength"),
        ({"edition": 1}, "edition 0 or 2"),
        ({"reading": "print"}, "printed"),
        ({"out_of_range": "clamp"}, "warn, raise"),
        ({"wavelength": None}, r"needs wavelength \[um\]"),
        ({"elevation": 100}, "elevation = 100 deg: it must be above 0 and at most 90"),
        ({"antenna_height": 3e4}, "below the top"),
        ({"wavelength": [1, 2], "elevation": [1, 2, 3]}, "do not broadcast"),
        ({"edition": [0]}, "edition"),
    ],
)
@pytest.mark.parametrize("face", ["raw", "golden"])
def test_errors_name_the_cause(change, message, face):
    with pytest.raises(InputError, match=message):
        getattr(p1621.coherence_length, face)(**{"wavelength": 1.55, "elevation": 60} | change)
