"""The contract of every record. An equation that is added later is tested here with no further work."""

import inspect
import pickle
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import itu_ref
from itu_ref import Q_, InputError, RangeError, RangeWarning
from itu_ref.core.compiler.graph import reachable
from itu_ref.core.runtime import sampling

RECORDS = [
    *itu_ref.methods(),
    *dict.fromkeys(equation.at(equation.record.shared.edition) for equation in itu_ref.equations()),
]
# The inverse of the total takes seconds to compile, and its method is here too.
RECORDS = [record for record in RECORDS if not record.id.endswith(":p_T")]
every_record = pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.id)
pytestmark = pytest.mark.sweep(13)
seeds = given(seed=st.integers(1, 1000))
few = settings(max_examples=1)

# Raw unit: another unit, and the factor and offset that lead to it.
OTHER_UNITS = {
    "km": ("ft", 1 / 0.0003048, 0), "m": ("mm", 1000, 0), "um": ("nm", 1000, 0), "GHz": ("Hz", 1e9, 0),
    "deg": ("rad", np.pi / 180, 0), "rad": ("arcmin", 10800 / np.pi, 0), "mrad": ("rad", 0.001, 0),
    "%": ("permille", 10, 0), "hPa": ("Pa", 100, 0), "degC": ("degF", 1.8, 32), "K": ("degC", 1, -273.15),
    "mm/h": ("inch/hour", 1 / 25.4, 0), "m/s": ("km/h", 3.6, 0), "m^(-2/3)": ("mm**(-2/3)", 0.01, 0),
    "dB/km": ("dB/m", 0.001, 0), "1/km": ("1/m", 0.001, 0), "m^2": ("cm**2", 1e4, 0),
}  # fmt: skip


def cases_of(record, count, seed=0, **options):
    plan = record.plan(record.main_arguments())
    cases = sampling.spread(plan, count, seed, **options)
    assert sampling.size(plan, cases), "the record has no valid case"
    return plan, cases


def one(plan, cases, row=0):
    return {name: value.tolist() for name, value in sampling.select(plan, cases, row).items()}


def numeric(record, case):
    meanings = {name: record.inputs[name].meaning for name in case}
    return {name: m for name, m in meanings.items() if not m.choices and not m.axis}


def with_units(record, case):
    meanings = {name: record.inputs[name].meaning for name in case}
    return {
        name: value if meanings[name].choices else Q_(value, meanings[name].unit.to_pint())
        for name, value in case.items()
    }


def assert_close(record, found, expected, rtol):
    """Relative to the value or, where the formula passes through zero, to its usual size."""
    plan, cases = cases_of(record, 30)
    usual = np.median(abs(sampling.survey(plan, cases)[0]))
    np.testing.assert_allclose(np.asarray(found, float), np.asarray(expected, float), rtol=rtol, atol=rtol * usual)


@every_record
@few
@seeds
def test_an_array_equals_its_scalars(record, seed):
    plan, cases = cases_of(record, 5, seed, corners=True)
    scalars = [record.raw(**one(plan, cases, row)) for row in range(sampling.size(plan, cases))]
    assert {type(value) for value in scalars} == {bool if record.output.meaning.flag else float}
    assert_close(record, np.atleast_1d(record.raw(**cases)), scalars, 1e-12)


@every_record
@settings(max_examples=2)
@seeds
def test_fast_equals_golden(record, seed):
    plan, cases = cases_of(record, 2, seed)
    if record.section.key == "layers" and any(node.op == "sum" for node in reachable(plan.outputs)):
        pytest.skip("mpmath takes many seconds for 922 layers; tests/p676 takes a thin slab")
    assert_close(record, record.raw(**cases), record.golden(**cases, digits=16), 1e-12)


@every_record
@few
@given(data=st.data())
def test_arguments_broadcast(record, data):
    plan, cases = cases_of(record, 12, data.draw(st.integers(0, 100)))
    shaped = one(plan, cases)
    spread = [name for name in shaped if not record.inputs[name].meaning.axis]
    for name in spread:
        shape = data.draw(st.sampled_from([(), (3, 1), (4,), (3, 4), (1, 1)]))
        shaped[name] = np.resize(cases[name], shape)
    values, broken = plan.survey(plan.arrays(shaped))
    assert values.shape == np.broadcast_shapes(*(shaped[name].shape for name in spread))
    flat = shaped | {name: np.broadcast_to(shaped[name], values.shape).ravel() for name in spread}
    assert_close(record, values.ravel(), np.ravel(plan.survey(plan.arrays(flat))[0]), 1e-12)


@every_record
@few
@seeds
def test_other_units_give_the_same_result(record, seed):
    _, cases = cases_of(record, 4, seed)
    quantities = with_units(record, cases)
    for name, values in cases.items():
        if other := OTHER_UNITS.get(record.inputs[name].meaning.unit_text):
            quantities[name] = Q_(values * other[1] + other[2], other[0])
    result = record(**quantities, out_of_range="ignore")
    if not record.output.meaning.flag:
        assert result.units == record.output.meaning.unit.to_pint()
    assert_close(record, getattr(result, "magnitude", result), record.raw(**cases), 1e-10)


@every_record
def test_wrong_and_missing_units_are_refused(record):
    plan, cases = cases_of(record, 1)
    case = one(plan, cases)
    quantities = with_units(record, case)
    for name in (name for name in case if not record.inputs[name].meaning.choices):
        unit = record.inputs[name].meaning.unit_text
        wrong = ["kg", *{"deg": ["%"], "%": ["deg", "dB"], "dB": ["%"], "1": ["deg", "dB"]}.get(unit, [])]
        for bad in [Q_(case[name], text) for text in wrong] + [case[name]] * (unit not in ("1", "N-units")):
            with pytest.raises(InputError, match=f"^{name} = "):
                record(**quantities | {name: bad})


@every_record
def test_impossible_values_are_refused_and_nan_passes_through(record):
    plan, cases = cases_of(record, 1)
    case = one(plan, cases)
    for name, meaning in numeric(record, case).items():
        for bad in [
            np.inf,
            *(end for end in (meaning.interval.low - 1, meaning.interval.high + 1) if abs(end) < 1e300),
        ]:
            with pytest.raises(InputError, match=rf"^{name}(\[1\])? = "):
                record.raw(**case | {name: [case[name], bad]})
        found = record.raw(**case | {name: [case[name], np.nan]})
        assert np.isnan(found[1]) and np.isnan(record.raw(**case | {name: np.nan}))
        assert_close(record, found[0], record.raw(**case), 1e-12)


@every_record
def test_range_ends_are_inside_and_a_step_beyond_warns_once(record):
    plan, cases = cases_of(record, 200, corners=True)
    count = sampling.size(plan, cases)
    for name, ends in sampling.stated_bounds(plan).items():
        meaning = record.inputs[name].meaning
        for end, direction in ((e, d) for e, d in zip(ends, (-1, 1), strict=True) if e is not None):
            beyond = end + direction * (1 if meaning.whole else 1e-6 * (abs(end) or 1))
            if not meaning.interval.low <= beyond <= meaning.interval.high:
                continue
            at_end = cases | {name: np.full(count, end)}
            valid = np.flatnonzero(sampling.survey(plan, at_end)[1])
            if not len(valid):  # the only open ends are ours, where a fit needs more than nothing
                assert f"{record.inputs[name].name} > " in " ".join(limit.text for limit in record.limits)
                continue
            case = one(plan, at_end, valid[0])
            assert np.isfinite(record.raw(**case))
            case[name] = beyond
            if any(limit and limit.hard for limit in plan.survey(plan.arrays(case))[1]):
                with pytest.raises(InputError):
                    record.raw(**case, out_of_range="ignore")
                continue
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                record.raw(**case | {name: [beyond, beyond]})
            assert [w.category for w in caught] == [RangeWarning]
            assert record.recommendation.name in str(caught[0].message) and caught[0].filename == __file__
            assert np.isnan(record.raw(**case, out_of_range="nan"))
            with pytest.raises(RangeError):
                record.raw(**case, out_of_range="raise")


@every_record
@pytest.mark.filterwarnings("ignore::itu_ref.UnusedArgumentWarning")  # a damaged form may lose an argument
def test_every_edition_and_reading_runs(record):
    for edition in record.editions:
        plan = record.plan(record.main_arguments(edition), edition)
        cases = sampling.spread(plan, 3)
        for reading in ("printed", "intended", "derived"):
            found = record.raw(**cases, edition=edition, reading=reading, out_of_range="ignore")
            # Some of our copies' damaged forms have no real value.
            assert reading == "printed" or np.isfinite(found).all()


@every_record
def test_it_describes_itself_and_pickles(record):
    plan, cases = cases_of(record, 1)
    case = one(plan, cases)
    parameters = inspect.signature(record).parameters
    assert list(parameters) == [*record.inputs, "edition", "reading", "out_of_range", "units"]
    assert len(record.inputs) == len(record.arguments), "two arguments share a name"
    assert all(parameter.kind is parameter.KEYWORD_ONLY for parameter in parameters.values())
    assert all(name in record.__doc__ for name in record.inputs)
    assert record._repr_latex_().count("{") == record._repr_latex_().count("}") and record.output.tex in record.latex
    assert pickle.loads(pickle.dumps(record)) is record
    assert pickle.loads(pickle.dumps(record.raw))(**case) == record.raw(**case)
    steps = record.steps(**with_units(record, case))
    assert_close(record, getattr(steps.result, "magnitude", steps.result), record.raw(**case), 1e-12)
    assert all(itu_ref.equation(step.equation) for step in steps)
