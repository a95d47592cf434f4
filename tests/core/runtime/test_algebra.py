"""Plain SymPy and gradients. Witnesses: SymPy's own lambdify, and differences."""

import json

import numpy as np
import pytest
import sympy
from pytest import approx

import itu_ref
from itu_ref import p618, p1621
from itu_ref.core.runtime import sampling
from itu_ref.validate.cases import is_costly

METHODS = [method for method in itu_ref.methods() if not method.plan(method.main_arguments()).uses_maps]


@pytest.mark.sweep(5)
@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.id)
def test_symbolic_is_plain_and_agrees_with_the_fast_path(method):
    steps, plan = method.symbolic(), method.plan(method.main_arguments())
    kinds = {type(node) for step in steps for node in sympy.preorder_traversal(step)}
    assert not any(str(kind.__module__).startswith("itu_ref") for kind in kinds)
    if is_costly(plan):
        return
    cases = sampling.spread(plan, 20)
    choices = {name: method.inputs[name].meaning.choices for name in cases}
    values = {name: np.array([choices[name].index(x) for x in v]) if choices[name] else v for name, v in cases.items()}
    rows = range(sampling.size(plan, cases))
    for step in steps:
        symbols = list(step.rhs.free_symbols)
        function = sympy.lambdify(symbols, step.rhs, "scipy")
        with np.errstate(all="ignore"):
            values[step.lhs.name] = np.array([function(*(values[s.name][row] for s in symbols)) for row in rows], float)
    expected = plan.survey(plan.arrays(cases))[0]
    np.testing.assert_allclose(values[steps[-1].lhs.name], expected, rtol=1e-9, atol=1e-9 * np.median(abs(expected)))


def test_sympy_solves_differentiates_and_prints_it():
    assert all(sympy.ccode(step.rhs) and sympy.latex(step) for step in p618.rain_attenuation.symbolic())
    (step,) = p1621.rms_wind_speed.symbolic(edition=0)
    assert float(max(sympy.solve(step.subs(step.lhs, 21), sympy.Symbol("ground_wind")))) == approx(2.753, abs=1e-3)
    *earlier, result = p1621.coherence_length.symbolic()
    whole = result.rhs
    for step in earlier[::-1]:
        whole = whole.subs(step.lhs, step.rhs)
    case = {"wavelength": 1.55, "elevation": 60, "antenna_height": 0, "rms_wind": 21, "ground_cn2": 1.7e-14}
    assert float(whole.subs(case).doit()) == approx(0.1769879173)


@pytest.mark.sweep(7)
@pytest.mark.parametrize("method", [m for m in itu_ref.methods() if not m.output.meaning.flag], ids=lambda m: m.id)
def test_the_gradient_against_differences(method):
    plan = method.plan(method.main_arguments())
    cases = sampling.spread(plan, 3, seed=2)
    # Off the round numbers, at which formulas and the cells of maps meet.
    names = list(method.gradient(**cases))
    cases |= {name: cases[name] * (1 + 3.7e-5 * (1 if name == "refractive_index" else -1)) for name in names}
    slopes, result = method.gradient(**cases, out_of_range="ignore"), plan.survey(plan.arrays(cases))[0]
    for name in names:
        x = cases[name]
        above, below = (plan.survey(plan.arrays(cases | {name: x * (1 + step)}))[0] for step in (1e-6, -1e-6))
        np.testing.assert_allclose(slopes[name] * x, (above - below) / 2e-6, rtol=1e-4, atol=1e-5 * abs(result).max())


def test_the_gradient_broadcasts_and_the_command_ranks_it(cli):
    """Witness: r₀ goes as the wavelength to the power 1.2."""
    path = {"wavelength": np.array([[1.0], [2]]), "elevation": [30, 60, 90]}
    slopes = p1621.coherence_length.gradient(**path)
    assert slopes["wavelength"] == approx(1.2 * p1621.coherence_length.raw(**path) / path["wavelength"])
    assert slopes["ground_cn2"].shape == (2, 3)
    out = cli(
        "eval", "p1621.coherence_length", "wavelength=1um", "elevation=60deg", "--sensitivity", "--format", "json"
    ).out
    first = json.loads(out)["cases"][0]
    assert (first["argument"], first["per cent for per cent"]) == ("wavelength", approx(1.2))


def test_latex_for_a_paper(cli):
    out = cli("show", "P.618-14:3", "--format", "latex").out
    assert r"\tag{3}" in out and r"\item[$L_{s}$] slant path below the rain height, in km" in out
