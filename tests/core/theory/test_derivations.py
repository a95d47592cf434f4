"""Derivations are chains: they hold, a false law or a changed record breaks them, and an equal rewriting does not."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from derivation_mutations import Mutation, derivations, derived_records, laws, of_law, of_record, rewritings

import itu_ref
from itu_ref import catalog, equation, p618
from itu_ref.audit import audit_finding, physics
from itu_ref.audit.proposals import proposal_as_draft
from itu_ref.core.errors import RecordError
from itu_ref.core.theory import (
    Approximation,
    Conclusion,
    Derivation,
    Source,
    Standing,
    Working,
    chain,
    classify,
    conclusions_on,
    formulas,
    standing,
    standing_of,
)
from itu_ref.drafts import parse_draft

EXHAUSTIVE = bool(os.environ.get("ITU_REF_EXHAUSTIVE"))
SAMPLE = 8  # by default, one mutation in so many is tried, and at least one of each law and record
BOOK = Source("A book", "A book")

# These change the letters of a law and not what it says, so it is as true as before.
STILL_TRUE = {
    "P.1622/derivation-rayleigh, The induced dipole: sign at ": "an amplitude has no sign",
    "P.1622/derivation-rayleigh, Frequency and wavelength: sign at ": "nor has a frequency",
    "P.834/derivation-1-to-2, Snell's law: C cubed at ": "any constant will do",
    "P.834/derivation-1-to-2, Snell's law: sign at ": "any constant will do",
    "P.834/derivation-1-to-2, Snell's law: left sign at ": "any constant will do",
    "P.618/derivation-67-and-61, The phase shift by small drops: b cubed at 0.1.0.0": "any constant will do",
    "P.834/derivation-trapping, A ray bends towards the higher index: dM_dh cubed at 0": "a cube keeps the sign",
}


def test_every_derivation_holds():
    faults = {d.id: [fault.why for fault in physics.verdict(d).faults] for d in derivations()}
    assert len(faults) >= 60 and not any(faults.values()), {name: why for name, why in faults.items() if why}


def tried(mutations):
    found = list(mutations)
    assert found
    return found if EXHAUSTIVE else found[len(found) % SAMPLE :: SAMPLE] or found[:1]


def test_a_false_law_breaks_its_chain():
    survivors = {str(m) for law in laws() for m in tried(of_law(law)) if not m.is_caught()}
    assert survivors == STILL_TRUE.keys() if EXHAUSTIVE else survivors <= STILL_TRUE.keys()


def test_a_changed_record_breaks_its_chain():
    assert [str(m) for record in derived_records() for m in tried(of_record(record)) if not m.is_caught()] == []


def test_an_equal_rewriting_breaks_nothing():
    equal = [m for subject in (*laws(), *derived_records()) for m in rewritings(subject)]
    assert [str(m) for m in (equal if EXHAUSTIVE else equal[::4]) if m.is_caught()] == []


def derivation(identifier):
    return next(d for d in derivations() if d.id == identifier)


@pytest.mark.parametrize(
    ("identifier", "name", "old", "new"),
    [
        ("P.1621/derivation-kolmogorov", "Kolmogorov's two-thirds law", "(2/3)", "(5/3)"),
        (
            "P.834/derivation-snell",
            "Bouguer's formula",
            "(r + x)*n(x)",
            "n(x)/(r + x)",
        ),
        ("P.1622/derivation-rayleigh", "Larmor's formula", "omega**4", "omega**2"),
    ],
)
def test_well_known_laws_cannot_be_changed(identifier, name, old, new):
    law = next(law for law in derivation(identifier).laws if law.name == name)
    assert old in law.formula
    assert Mutation(law, "", formulas.trees(law.formula.replace(old, new))).is_caught()


def test_a_stated_size_is_no_wide_tolerance():
    for step in (step for d in derivations() for step in d.steps):
        stated = step.size if isinstance(step, Conclusion) else step.approximation and step.approximation.error
        assert not stated or len(re.sub(r"e.*|\D", "", stated).lstrip("0")) >= 2, (step.words, stated)


def test_every_record_has_a_standing_and_every_declared_number_a_record():
    derivations()
    sections = [section for text in catalog.recommendations() for section in text.sections]
    assert [e.id for s in sections for e in s.equations if standing_of(e) is Standing.UNCLASSED] == []
    for section in sections:
        numbers = {name for e in section.equations for name in (e.number, f"{e.number}@{e.edition}")}
        assert set(standing.declared_numbers(section.topic)) <= numbers, section.topic.key


@pytest.mark.parametrize(
    ("identifier", "expected"),
    [
        ("P.1621-0:8a", Standing.DERIVED),
        ("P.1621-0:8b", Standing.DIFFERS),
        ("P.1621-0:5", Standing.FOLLOWS),
        ("P.834-4:9", Standing.FIT_TO_THEORY),
        ("P.618-14:8", Standing.FIT_TO_MEASUREMENTS),
        ("P.1622-0:11b", Standing.EMPIRICAL),
    ],
)
def test_standings(identifier, expected):
    derivations()
    assert standing_of(equation(identifier).record) is expected


def test_no_record_can_be_declared_derived():
    with pytest.raises(RecordError, match="only a derivation"):
        classify(p618.gain.s, derived="37")


def test_each_disagreement_is_a_finding_with_an_erratum():
    for d in derivations():
        text = d.home.topic.recommendation
        assert all(f"{text.name}/{c.finding}" in text.errata for c in d.conclusions if c.finding), d.id
    finding = audit_finding("P.1622/eq11b-tilt")
    # Witness: the gradient tilt of a disc has the variance 0.170 λ² D^(-1/3) r₀^(-5/3) in each plane.
    assert finding.accounted and finding.size == pytest.approx(1 - 2.08 / (2 * 0.170 * 0.423 * 39.48) ** 0.5, abs=1e-3)


def test_released_ids_still_answer():
    assert physics.current_id("P.1621/derivation-6-to-10") == "P.1621/derivation-6-to-9"
    assert physics.current_id("P.1621/eq8b-constant") == "P.1621/eq8b-constant"


@pytest.fixture
def d(monkeypatch):
    """A derivation on the page of P.618's rain, which is forgotten afterwards."""
    derivations()
    text = p618.rain.s.topic.recommendation
    monkeypatch.setitem(chain._DERIVATIONS, text, list(chain.derivations_of(text)))
    return Derivation(p618.rain.s, "test", "A test")


def why_false(d):
    return " ".join(fault.why for fault in Working().faults(d))


def test_a_law_that_is_not_used_is_an_error(d):
    d.law("An idle law", "", "a = b", BOOK)
    d.law("The right triangle", "", "L_G = L_s*cos(theta)", BOOK)
    d.meets(p618.rain.eq3)
    assert why_false(d) == "no conclusion uses line 1 (An idle law)"
    assert d.conclusions[0] in conclusions_on(p618.rain.eq3.record)


def test_a_line_without_a_finite_value_meets_nothing(d):
    d.law("A law", "", "L_G = exp(1000*h_R)", BOOK)
    d.meets(p618.rain.eq3, ranges={"h_R": (1, 5)})
    assert "not comparable" in why_false(d)


def test_a_law_needs_a_reference(d):
    with pytest.raises(RecordError, match="needs a reference"):
        d.law("A law", "", "a = b", None)


def test_a_substitution_must_use_its_line(d):
    unrelated = d.law("A law", "", "a = b", BOOK)
    d.law("The right triangle", "", "L_G = L_s*cos(theta)", BOOK)
    d.substitute("", unrelated)
    d.meets(p618.rain.eq3)
    assert "finds nothing to work on" in why_false(d)


@pytest.mark.parametrize(("value", "why"), [("sqrt(pi)/2", ""), ("0.8862269", "mpmath finds 0.886226925")])
def test_a_stated_integral_is_confirmed(d, value, why):
    d.law("A law", "", "a = integral(exp(-x**2), x, 0, oo)", BOOK)
    d.look_up("", f"integral(exp(-x**2), x, 0, oo) = {value}")
    d.agrees("", "a = 0.886", rounded="0.886")
    assert why in why_false(d) and bool(why) == bool(why_false(d))


@pytest.mark.parametrize(("error", "holds"), [("0.0017", True), ("0.0012", False), ("0.35", False)])
def test_an_approximation_must_state_its_true_error(d, error, holds):
    """Witness: x/sin x - 1 is x²/6."""
    d.law("A law", "", "a = sin(x)", BOOK)
    d.expand("", "x", 1, Approximation("the cube", error, {"x": (0.01, 0.1)}))
    d.agrees("", "a = x")
    assert Working().check(d).holds is holds


def broken_by(revises, equations):
    draft = parse_draft(f'revises = "{revises}"\n[equations]\n{equations}\n')
    assert not draft.faults
    return {broken.id.partition("derivation-")[2]: broken for broken in physics.broken_derivations(draft)}


def test_a_draft_is_told_which_physics_it_contradicts():
    (broken,) = broken_by("P.1622-0", '"10" = "var_beta = 2.914*zeta_C*D_R**(-1/3)/sind(theta)**3"').values()
    assert broken.id == "P.1622/derivation-tilt" and "The slant path through flat layers" in broken.laws
    assert "P.1622-0:10 is up to" in broken.reason and "Kolmogorov's two-thirds law" in broken.reason
    assert physics.verdict(derivation(broken.id)).holds


NEW_FACTOR = '"3" = "L_G = w*L_s*cosd(theta)"\n[symbols]\nw = { unit = "1", meaning = "a factor", default = "%s" }'
R_0 = '"8b" = "r_0 = %s[(m/um)**1.2]*lam**1.2*sind(theta)**0.6/integral(C_n2(h), h, h_0, Z)**0.6"'
WANDER = '"11b" = "sigma_wc = %s*sqrt(integral(C_n2(h), h, h_0, Z)/(D_T**(1/3)*sind(theta)))"'


@pytest.mark.parametrize(
    ("revises", "equations", "expected"),
    [
        ("P.618-14", '"28" = "P_r = Q2(R_1, R_2, rho_r**2)"', {"two-sites"}),
        ("P.618-14", NEW_FACTOR % "0.9", {"rain-cell"}),
        ("P.618-14", NEW_FACTOR % "1", set()),
        ("P.618-14", '"3" = "L_G = L_s*sind(90[deg] - theta)"', set()),
        ("P.618-14", '"6" = "L_E = L_s/(1 + L_s/20[km])"', set()),
        ("P.1622-0", WANDER % "2.38", {"11a-to-11b"}),  # closer to its derivation, but (11a) is left behind
        ("P.1622-0", WANDER % "1.9", {"11a-to-11b", "centroid"}),
        ("P.1621-2", R_0 % "1.17e-8", {"8a-to-8b"}),
    ],
)
def test_what_drafts_break(revises, equations, expected):
    assert broken_by(revises, equations).keys() == expected


def test_a_form_that_cannot_be_followed_is_not_called_a_contradiction():
    profile = equation("P.1621-2:6").text.replace("exp(-h/100[m])", "exp(-(h/100[m])**1.1)")
    broken = broken_by("P.1621-2", f'"6" = "C_n2(h) = {profile}"')["6-to-9"]
    assert "not elementary" in broken.reason and "neither bears" in broken.reason and not broken.laws


MENDS = [erratum.id for text in catalog.recommendations() for erratum in text.errata.values() if erratum.mend]


@pytest.mark.parametrize("identifier", MENDS)
@pytest.mark.sweep(4)
def test_the_audits_own_proposals_break_nothing(identifier):
    assert physics.broken_derivations(parse_draft(proposal_as_draft(identifier))) == []


@pytest.mark.parametrize(
    ("revises", "constant", "expected"),
    [
        ("P.618-14", 'R_e = "6371 km"', []),
        ("P.834-4", 'r = "6371 km"', []),
        ("P.618-14", 'h_L = "2000 m"', ["P.618/derivation-through-the-layer"]),  # (43) has 2 h_L/R_e as a number
    ],
)
def test_a_drafted_constant_breaks_only_what_has_it_built_in(revises, constant, expected):
    draft = parse_draft(f'revises = "{revises}"\n[constants]\n{constant}\n')
    assert [broken.id for broken in physics.broken_derivations(draft)] == expected


def test_the_manuals_derivation_holds(monkeypatch):
    derivations()
    text = catalog.recommendation("P.1621").document
    monkeypatch.setitem(chain._DERIVATIONS, text, list(chain.derivations_of(text)))
    manual = (Path(__file__).parents[3] / "docs" / "derivations.md").read_text("utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", manual, re.S)
    exec(example, {})
    assert chain.derivations_of(text)[-1].key == "example"


def test_evaluation_loads_no_derivation():
    program = "import sys, itu_ref.p618; print([m for m in sys.modules if m.endswith(('.theory', '.derivations'))])"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"


def test_a_false_law_stops_the_docs(tmp_path):
    if not importlib.util.find_spec("matplotlib"):
        pytest.skip("the docs need matplotlib")
    shutil.copytree(Path(itu_ref.__file__).parent, tmp_path / "itu_ref")
    path = tmp_path / "itu_ref" / "p1621" / "derivations.py"
    path.write_text(path.read_text("utf-8").replace("C_n2(h)*r**(2/3)", "C_n2(h)*r**(5/3)"), "utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "itu_ref", "docs", "out"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 1 and "derivation-kolmogorov" in done.stderr and "Traceback" not in done.stderr
    assert not (tmp_path / "out").exists()
