"""A revision is a value: it goes with its method into threads, processes and lazy arrays."""

import asyncio
import inspect
import multiprocessing
import pickle
import shutil
import subprocess
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import dask.array as da
import numpy as np
import pytest
import xarray as xr
from pytest import approx

import itu_ref
from itu_ref import InputError, RangeWarning, p618, p834, p838, p1621, p1622
from itu_ref.drafts import draft_text, laid_over, parse_draft, read_draft
from itu_ref.export import export
from itu_ref.validate import validate, validate_command, validate_file, vectors

PATH = {"frequency": 20, "elevation": 10, "latitude": 37, "station_height": 0, "rain_height": 4, "tilt": 45}
LINK = PATH | {"p": 0.1}
rain = p618.rain_attenuation


def draft(body, revises="P.618-14"):
    return parse_draft(f'revises = "{revises}"\n{body}', "trial.toml")


# The witness is exact: at 0.01 % the attenuation is proportional to (6).
HALVED = '[equations]\n"6" = "L_E = w*L_R*v_001"\n[symbols]\nw = { unit = "1", default = "0.5" }'
AT_001 = PATH | {"p": 0.01}


@pytest.fixture(scope="module")
def published():
    return rain.raw(**AT_001, rain_rate=30)


def test_every_callable_follows_the_draft(published):
    drafted, case = rain.under(draft(HALVED)), AT_001 | {"rain_rate": 30}
    with_units = {name: drafted.inputs[name].meaning.show(value) for name, value in case.items()}
    assert drafted.raw(**case) == approx(published / 2)
    assert drafted.raw(**case, w=1) == approx(published)
    assert drafted.raw(**AT_001, rain_rate=[30, 30]) == approx([published / 2] * 2)
    assert float(drafted.golden(**case)) == approx(published / 2)
    assert drafted(**with_units).m == approx(published / 2)
    assert drafted.steps(**with_units)["L_E"].value.m == approx(rain.steps(**with_units)["L_E"].value.m / 2)
    assert drafted.gradient(**case)["w"] == approx(published)
    assert "w" in {symbol.name for symbol in drafted.expr.free_symbols}
    assert "w" in {symbol.name for step in drafted.symbolic() for symbol in step.free_symbols}
    assert "w" in inspect.signature(drafted).parameters and "trial.toml" in repr(drafted)
    assert "trial.toml" in export(drafted, "c") and "trial.toml" not in export(rain, "c")
    assert "w" not in rain.inputs and rain.raw(**case) == published


def test_a_method_that_calls_a_drafted_one_follows_it(published):
    inverse = p618.rain_exceedance_probability.under(draft(HALVED))
    assert inverse.raw(**PATH, rain_rate=30, attenuation=published / 2) == approx(0.01)
    site = {"latitude": 51.5, "longitude": -0.14, "frequency": 20, "elevation": 30, "p": 0.01, "diameter": 1}
    site = {name: p618.total_attenuation.inputs[name].meaning.show(value) for name, value in site.items()}
    after, before = (
        m.steps(**site)["A_p"].value.m for m in (p618.total_attenuation.under(draft(HALVED)), p618.total_attenuation)
    )
    assert after == approx(before / 2)


def test_validation_follows_the_draft(tmp_path):
    drafted = rain.under(draft(HALVED))
    assert validate(drafted, drafted.raw, count=12).ok
    report = validate(drafted, lambda w=None, **link: rain.raw(**link), count=12)
    assert not report.ok
    vectors(drafted, count=4).write(tmp_path / "cases.csv")
    assert validate_file(drafted, tmp_path / "cases.csv").ok
    with pytest.raises(InputError, match="vectors of the draft"):
        validate_file(rain, tmp_path / "cases.csv")


@pytest.mark.skipif(not shutil.which("gcc"), reason="it needs gcc")
def test_the_exported_draft_conforms_to_it(tmp_path):
    drafted = rain.under(draft(HALVED))
    (tmp_path / "rain.c").write_text(export(drafted, "c", main=True))
    subprocess.run(["gcc", "rain.c", "-o", "rain", "-lm"], cwd=tmp_path, check=True)
    assert validate_command(drafted, [str(tmp_path / "rain")], count=12).ok


def test_it_runs_in_a_spawned_process_without_its_file(tmp_path, published):
    (tmp_path / "d.toml").write_text(f'revises = "P.618-14"\n{HALVED}')
    drafted = rain.under(read_draft(tmp_path / "d.toml"))
    (tmp_path / "d.toml").unlink()
    with laid_over(drafted.revision):
        lazy = rain.raw(**AT_001, rain_rate=da.full(2, 30.0, chunks=1))
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(drafted.raw, **AT_001, rain_rate=30).result() == approx(published / 2)
        # The worker has not imported P.1622 yet, and must not declare it through the draft.
        averaging = p1622.aperture_averaging_factor.under(drafted.revision)
        assert pool.submit(getattr, averaging, "id").result() == averaging.id
        assert pool.submit(rain.raw, **AT_001, rain_rate=30).result() == approx(published)
        assert lazy.compute(scheduler="processes", pool=pool) == approx([published / 2] * 2)


@pytest.mark.parametrize("scheduler", ["synchronous", "threads"])
def test_a_lazy_result_keeps_the_revision_under_which_it_was_made(published, scheduler):
    rates = xr.DataArray(da.full(2, 30.0, chunks=1), dims="site")
    before, bound = rain.raw(**AT_001, rain_rate=rates), rain.under(draft(HALVED)).raw(**AT_001, rain_rate=rates)
    with laid_over(draft(HALVED)):
        inside = rain.raw(**AT_001, rain_rate=rates)
        assert before.compute(scheduler=scheduler).values == approx(published)
    assert isinstance(bound.data, da.Array)
    # In one graph, so that tasks which shared a name would be merged.
    assert (inside / before).compute(scheduler=scheduler).values == approx(0.5)
    assert (bound / before).compute(scheduler=scheduler).values == approx(0.5)


def test_two_drafts_and_the_published_text_run_side_by_side(published):
    together = threading.Barrier(3)

    def laid(weight):
        with laid_over(draft(HALVED.replace("0.5", weight))):
            return plain()

    def plain():
        together.wait(60)
        found = rain.raw(**AT_001, rain_rate=np.full(3, 30.0))[0]
        together.wait(60)
        return found

    with ThreadPoolExecutor(3) as pool:
        jobs = [pool.submit(laid, "0.5"), pool.submit(laid, "2"), pool.submit(plain)]
    assert [job.result() / published for job in jobs] == approx([0.5, 2, 1])


def test_each_task_has_its_own_draft(published):
    async def drafted():
        with laid_over(draft(HALVED)):
            await asyncio.sleep(0)
            return rain.raw(**AT_001, rain_rate=30)

    async def plain():
        return rain.raw(**AT_001, rain_rate=30)

    async def both():
        return await asyncio.gather(drafted(), plain())

    assert asyncio.run(both()) == approx([published / 2, published])


def test_a_bound_method_ignores_what_is_laid_over(published):
    drafted = rain.under(draft(HALVED))
    with laid_over(draft(HALVED.replace("0.5", "2"))):
        assert drafted.raw(**AT_001, rain_rate=30) == approx(published / 2)


def test_a_new_equation_is_a_step_and_pickles():
    new = draft('[equations]\n"3" = "L_G = s*L_s"\n"3a" = "s = cosd(theta)"\n[symbols]\ns = { unit = "1" }')
    drafted = rain.under(new)
    assert drafted.raw(**LINK, rain_rate=30) == approx(rain.raw(**LINK, rain_rate=30))
    step = next(equation for equation in drafted.used_equations() if equation.number == "3a")
    assert pickle.loads(pickle.dumps(step)).raw(elevation=60) == approx(0.5)
    assert itu_ref.equation("P.618-14:3").under(new).raw(slant_length=4, elevation=60) == approx(2)


def test_a_drafted_method_takes_the_edition_that_is_revised(published):
    drafted = rain.under(draft(HALVED, "P.618-11"))
    assert drafted.edition == 11 and drafted.raw(**AT_001, rain_rate=30) == approx(published / 2)
    assert pickle.loads(pickle.dumps(drafted)).edition == 11
    with pytest.raises(InputError, match="revises P.618-11"):
        drafted.raw(**AT_001, rain_rate=30, edition=14)


def test_under_refuses_what_cannot_be_evaluated():
    with pytest.raises(InputError, match="read_draft"):
        rain.under("beta.toml")
    with pytest.raises(InputError, match="in one draft"):
        rain.under(draft(HALVED)).under(draft(HALVED.replace("0.5", "2")))
    with pytest.raises(InputError, match="wrong dimension"):
        rain.under(draft('[equations]\n"3" = "L_G = L_s**2"'))


@pytest.mark.parametrize("written", ['"6371 km"', '"6371[km]"'])
def test_a_named_constant(written):
    """Along the horizon, (2) is the tangent √(2 h R)."""
    flat = itu_ref.equation("P.618-14:2").under(draft(f"[constants]\nR_e = {written}"))
    assert flat.raw(rain_height=4, station_height=0, elevation=0) == approx((2 * 4 * 6371) ** 0.5)


def test_a_number_in_a_formula_keeps_its_unit_and_digits():
    changed = itu_ref.equation("P.618-14:5").under(draft('[constants]\n"5" = { "0.78" = 0.80 }'))
    assert "0.80[(GHz/dB)**(1/2)]*sqrt" in changed.text and "0.38" in changed.text


def test_a_table_changes_for_formulas_and_for_readers():
    table = itu_ref.table("P.1621-0:table1")
    wavelength, radiance = table.raw("wavelength")[1], table.raw("bright")[1]
    new = draft(f'[tables.table1]\n"{table.rows[1][0]}" = {{ bright = {2 * radiance} }}', "P.1621-0")
    assert p1621.sky_radiance.under(new).raw(wavelength=wavelength, sky="bright") == approx(2 * radiance)
    with laid_over(new):
        assert table.raw("bright")[1] == itu_ref.table(table.id).raw("bright")[1] == approx(2 * radiance)
    assert p1621.sky_radiance.raw(wavelength=wavelength, sky="bright") == approx(radiance)


def test_a_table_can_be_given_whole():
    table, case = itu_ref.table("P.1622-0:table3"), {"wavelength": 1.55, "station_height": 0, "elevation": 90}
    rows = [[length, str(2 * float(air)), str(2 * float(haze))] for length, air, haze in table.rows]
    new = parse_draft(draft_text({"revises": "P.1622-0", "tables": {"table3": {"rows": rows}}}))
    loss = p1622.scattering_attenuation
    assert loss.under(new).raw(**case) == approx(2 * loss.raw(**case))


def test_a_range_changes_for_each_method_that_shares_it():
    wider = draft('[ranges]\n"8" = "0.001[percent] <= p <= 10[percent]"')
    rain.under(wider).raw(**PATH, p=8, rain_rate=30, out_of_range="raise")
    with pytest.warns(RangeWarning, match="10 %"):
        rain.under(wider).raw(**PATH, p=12, rain_rate=30)
    with pytest.warns(RangeWarning, match="5 %"):
        rain.raw(**PATH, p=8, rain_rate=30)


@pytest.mark.parametrize("subject", ["rain_attenuation", "p618.rain_attenuation", "3"])
def test_a_new_range_warns(subject):
    with pytest.warns(RangeWarning, match="trial.toml"):
        rain.under(draft(f'[ranges]\n"{subject}" = ["theta >= 15[deg]"]')).raw(**LINK, rain_rate=30)


def test_a_method_that_the_draft_does_not_reach_is_as_published():
    case = {"frequency": 20, "rain_rate": 30, "elevation": 30}
    assert p838.specific_attenuation.under(draft(HALVED)).raw(**case) == p838.specific_attenuation.raw(**case)
    assert p834.minimum_elevation.under(draft(HALVED)).record is p834.minimum_elevation.record


def test_the_digest_that_stored_vectors_hold_has_not_moved():
    """Release 0.2.0 wrote these."""
    assert read_draft(Path(__file__).parents[1] / "stored" / "draft1.toml").digest == "25e96a57eb88"
    assert draft(HALVED.replace('"0.5"', "0.50")).digest == "105b38a004fe"


@pytest.mark.parametrize(("body", "revises", "cause"), [
    ("[constants]\nR_e = 6371", "P.618-14", "needs a unit"),
    ('[constants]\nR_f = "6371 km"', "P.618-14", "Did you mean R_e"),
    ('[constants]\nR_e = "large"', "P.618-14", "not a number"),
    ('[constants]\n"5" = 3', "P.618-14", "is a formula"),
    ('[constants]\n"5" = { "0.79" = "1" }', "P.618-14", "has no 0.79"),
    ('[constants]\n"5" = { "1" = "2" }', "P.618-14", "in 3 places"),
    ('[constants]\n"5" = { 0.78 = 0.8 }', "P.618-14", "in quotes"),
    ('[constants]\n"5" = { "0.78" = "1" }\n[equations]\n"5" = "r_001 = 1"', "P.618-14", "twice"),
    ('[tables.table9]\n"1" = { a = 1 }', "P.1622-0", "no table"),
    ('[tables.table3]\n"0.123" = { cross_section = 1 }', "P.1622-0", "no row for wavelength"),
    ('[tables.table3]\n"0.5" = { cross_sektion = 1 }', "P.1622-0", "Did you mean cross_section"),
    ('[tables.table3]\n"0.5" = { cross_section = "-" }', "P.1622-0", "plain number"),
    ('[tables.table3]\n"0.5" = { wavelength = 9 }', "P.1622-0", "must rise"),
    ('[tables.table3]\nrows = "1 2; 3 4"', "P.1622-0", "must have 3 cells"),
    ("[tables.table3]", "P.1622-0", "changes no cell"),
    ('[tables.table2]\ncoastal = { a = "1e-3" }', "P.834-4", "spells out the column a"),
    ('[ranges]\nrain = "p < 1[percent]"', "P.618-14", "no method or equation"),
    ('[ranges]\n"8" = "p"', "P.618-14", "must be a condition"),
    ('[ranges]\n"8" = [1, 5]', "P.618-14", "must be a condition"),
    ('[ranges]\n"8" = "p < 5[km]"', "P.618-14", "wrong dimension"),
    ('[ranges]\n"8" = "pp < 5[percent]"', "P.618-14", "no symbol"),
    ('[ranges]\n"3" = "f < 5[GHz]"', "P.618-14", "neither takes nor gives"),
])  # fmt: skip
def test_a_mistake_gets_its_cause(body, revises, cause):
    with pytest.raises(InputError, match=cause):
        draft(body, revises)
