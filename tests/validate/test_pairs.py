"""Two slips at once, and the sieve that seeks them."""

import numpy as np
import pytest
from benchmarks import slips

from itu_ref import methods
from itu_ref.core.records.method import reads_maps
from itu_ref.core.runtime import sampling
from itu_ref.validate import validate
from itu_ref.validate.diagnosis.edits import Editor
from itu_ref.validate.diagnosis.evidence import Evidence
from itu_ref.validate.diagnosis.search import Search
from itu_ref.validate.diagnosis.sieve import Sieve, can_sift
from itu_ref.validate.submission import Submission

pytestmark = pytest.mark.usefixtures("searching")


@pytest.mark.parametrize(("name", "changes", "said"), [
    ("diversity_gain", [("* by_baseline", "/ by_baseline"), ("exp(-0.11 * attenuation)", "exp(-0.11 * frequency)")],
     ["/ is used for *", "f is used for A"]),
    ("mie_attenuation", [("0.922", "0.292"), ("- 0.18 ", "- 0.78 ")], ["0.922", "0.18"]),
    ("scintillation_fade", [("3.6e-3", "4.125e-3"), ("sqrt(efficiency)", "efficiency")], ["0.004125", "root is lost"]),
    ("scaled_rain_attenuation", [("sqrt(second / first)", "(second / first)"), ("(1 - h)", "(1 + h)")], ["+ is used"]),
])  # fmt: skip
def test_both_slips_are_named(name, changes, said):
    first = validate(slips.METHODS[name], slips.edited(name, *changes)).explanations[0]
    assert first.complete and first.kind == "pair" and all(words in first.text for words in said)


def test_huge_results_are_not_explained_by_a_formula_without_a_value():
    wrong = slips.edited("coherence_length_approx", ("ground) ** 0.6", "ground) ** 2.6"), ("3.587369", "32587369"))
    found = validate("p1621.coherence_length_approx", wrong).explanations
    assert all("0.6" in explanation.text for explanation in found if explanation.complete)


def is_plain(method):
    plan = None if reads_maps(method.record) else method.plan(method.main_arguments())
    return plan and can_sift(plan) and not any(symbol.meaning.axis for symbol in plan.given)


@pytest.mark.parametrize("method", list(filter(is_plain, methods())), ids=lambda method: method.id)
def test_the_sieve_gives_what_the_compiler_gives(method):
    """Witness: each of some edited formulas, compiled by itself."""
    plan = method.plan(method.main_arguments())
    cases = sampling.spread(plan, 4, seed=1)
    (ours,) = plan.compute([plan.program.result], plan.arrays(cases))
    rows = Evidence(Submission(plan, cases, np.arange(len(ours)), {"result": ours}, {}), ours, 0 * ours)
    search = Search(rows)
    every = search.slips(search.texts, search.groups()[0][-4:], Editor.edits)
    chosen = search.parsed_slips(every[:: len(every) // 6 + 1])
    with np.errstate(all="ignore"):
        sifted = Sieve(plan, search.trees(search.texts), [trees for _, trees in chosen]).singles(rows)
        compiled = [search.predictor(slip.after)(rows.grouped) for slip, _ in chosen]
    np.testing.assert_allclose(sifted, np.reshape(compiled, sifted.shape), rtol=1e-6, atol=1e-9 * np.nanmax(abs(ours)))
