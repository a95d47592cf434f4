"""Whatever a caller gives either counts in the result, or is named to them."""

import warnings
from itertools import product

import astropy.units as u
import dask.array as da
import numpy as np
import pandas as pd
import pint
import pint_pandas
import pytest
import sympy
import xarray as xr
from astropy.utils.masked import Masked
from pytest import approx

import itu_ref
from itu_ref import (
    Q_,
    InputError,
    InputWarning,
    RangeWarning,
    UnusedArgumentWarning,
    p453,
    p618,
    p834,
    p838,
    p1621,
    p1622,
)
from itu_ref.core.notation import nodes
from itu_ref.core.runtime import sampling

METHODS = itu_ref.methods()
every_method = pytest.mark.parametrize("method", METHODS, ids=lambda method: method.id)
gamma = p838.specific_attenuation
ZENITH = {"wavelength": 1.55, "elevation": 90}


def usual(method, count=3):
    plan = method.plan(method.main_arguments())
    return plan, sampling.spread(plan, count)


def with_units(method, case):
    meanings = {name: method.inputs[name].meaning for name in case}
    return {n: v if meanings[n].choices else Q_(v, meanings[n].unit.to_pint()) for n, v in case.items()}


@pytest.mark.sweep(7)
@every_method
@pytest.mark.filterwarnings("ignore::itu_ref.RangeWarning")
def test_each_argument_can_change_the_result_or_is_reported(method):
    chance = np.random.default_rng(1)
    for edition, share in product(method.editions, (0, 0.15, 0.5, 1)):
        main = method.main_arguments(edition)
        extra = {v.meaning.axis or n for n, v in method.inputs.items() if chance.random() < share}
        names = [n for n, v in method.inputs.items() if n in main or (v.meaning.axis or n) in extra]
        try:
            plan = method.plan(names, edition)
        except InputError as error:  # refused, which is a report too
            assert any(name in str(error) for name in names)
            continue
        cases, others = (
            sampling.candidates(plan, 10 if "top_height" in main else 150, seed, corners=bool(seed)) for seed in (0, 1)
        )
        before = plan.survey(plan.arrays(cases))[0]
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UnusedArgumentWarning)
            method.raw(**sampling.select(plan, cases, slice(0)), edition=edition)
        reports = [str(w.message).split(" no effect")[0] for w in caught if w.category is UnusedArgumentWarning]
        assert len(reports) <= 1
        for name in names:
            meaning = method.inputs[name].meaning
            changed = cases[name] * np.linspace(0.9, 0.8, len(cases[name])) if meaning.axis else others[name]
            if not (meaning.axis or meaning.choices or meaning.interval.low):
                changed[::5] = 0  # which some arguments need to tell, such as a rain rate beside a log-normal fit
            after = plan.survey(plan.arrays(cases | {name: changed}))[0]
            counts = not np.array_equal(before, after, equal_nan=True)
            reported = name in "".join(reports).replace(",", " ").split()
            is_label = (method.name, name) == (
                "weighted_exceedance",
                "elevations",
            )  # they only tell the intervals apart
            assert counts != reported or is_label or method.output.meaning.flag, (name, edition, names)


def test_an_idle_argument_is_told_what_was_used():
    with pytest.warns(UnusedArgumentWarning, match="ground_cn2 has no effect.*comes from .*profile_cn2") as caught:
        p1621.coherence_length.raw(**ZENITH, ground_cn2=1e-13, profile_height=[0, 2e4], profile_cn2=[1e-16, 0])
    assert len(caught) == 1 and caught[0].filename == __file__
    with pytest.warns(
        UnusedArgumentWarning, match=r"medium has no effect.*surface_temperature.*Only editions 8 and 11"
    ):
        p618.sky_noise_temperature(attenuation="3 dB", surface_temperature="290 K", medium="rain")
    for _ in range(2):
        with pytest.warns(UnusedArgumentWarning, match="starts at the ground, wherever that is"):
            assert p1621.coherence_length.raw(**ZENITH, station_height=2.4) == p1621.coherence_length.raw(**ZENITH)


@pytest.mark.sweep(7)
@every_method
def test_errors_name_what_is_lacking_and_offer_nothing_that_means_something_else(method):
    main = method.main_arguments()
    for name in main[: 2 if len(main) > 9 or "longitude" in main else 8]:
        try:
            method.plan([other for other in main if other != name])
        except InputError as error:
            assert name in str(error)
    for name in {name for other in METHODS for name in other.inputs} - set(method.inputs):
        with pytest.raises(InputError) as error:
            method.raw(**{name: 1})
        for offered in (n for n in method.inputs if f" {n} (" in str(error.value)):
            aliases = [alias.replace(" ", "_") for alias in method.inputs[offered].meaning.naming.aliases]
            assert name in aliases or name.rstrip("s") == offered.rstrip("s")


def test_a_branch_that_no_element_takes_needs_no_arguments():
    link = {"gas_attenuation": 1, "cloud_attenuation": 3, "scintillation_fade": 4}
    assert p618.total_attenuation.raw(p=10, **link) == p618.total_attenuation.golden(p=10, **link) == 6
    for p in (5, [10, 1]):
        with pytest.raises(InputError, match="needs rain_attenuation"):
            p618.total_attenuation.raw(p=p, **link, out_of_range="ignore")


def test_an_availability_given_as_p():
    with pytest.warns(RangeWarning, match="for an availability of 99.9 %, p is 0.1 %"):
        p618.scintillation_fade.raw(frequency=20, elevation=30, p=99.9, diameter=1, wet_refractivity=50)
    with pytest.raises(InputError, match="100 % less the availability"):
        p618.scintillation_fade(availability="99.9 %")


def test_series_pair_by_label():
    frequency, rate = pd.Series({"x": 10, "y": 30}), pd.Series({"y": 25, "x": 10})
    found = gamma.raw(frequency=frequency, rain_rate=rate, elevation=30)
    assert type(found) is np.ndarray and found == approx([0.20249811, 4.70061245])
    frame = pd.DataFrame([[25, 10]], columns=["y", "x"])
    assert gamma.raw(frequency=frequency, rain_rate=frame, elevation=30)[0] == approx(found)
    typed = {"frequency": (frequency * 1e3).astype("pint[MHz]"), "rain_rate": rate.astype(str) + " mm/h"}
    assert gamma(**typed, elevation="30 deg").m == approx(found)
    assert isinstance(typed["frequency"].array, pint_pandas.PintArray)
    for other in (rate.rename({"y": "z"}), pd.Series([1, 2], ["x", "x"])):
        with pytest.raises(InputError, match="cannot be paired"):
            gamma.raw(frequency=frequency, rain_rate=other, elevation=30)


@pytest.mark.sweep(7)
@every_method
def test_every_method_pairs_by_label_keeps_masks_and_takes_a_frame(method):
    plan, cases = usual(method)
    expected = np.asarray(method.raw(**cases), float)
    series = {name: pd.Series(values)[:: -1 if k else 1] for k, (name, values) in enumerate(cases.items())}
    assert np.asarray(method.raw(**series), float) == approx(expected, rel=1e-12)
    columns = {n: v for n, v in cases.items() if not method.inputs[n].meaning.axis}
    for name, values in columns.items():
        found = method.raw(**cases | {name: np.ma.masked_array(values, [0, 1, 0][: len(values)])})
        assert np.isnan(found[1]) and found[0] == approx(expected[0], rel=1e-12)
    if columns:
        frame = pd.DataFrame(
            {method.inputs[n].meaning.heading: v for n, v in columns.items()},
        )[::-1]
        out = method.table(frame, **with_units(method, {n: v for n, v in cases.items() if n not in columns}))
        assert out.index.equals(frame.index) and out.iloc[::-1, -1].to_numpy(float) == approx(expected, rel=1e-12)


RATE = np.ma.masked_array([25.0, 9999], [False, True])


@pytest.mark.parametrize("rate", [
    RATE, list(RATE), [RATE], (RATE, RATE), da.from_array(RATE, 1), Masked(RATE.data, RATE.mask),
    pd.Series([25, pd.NA], dtype="Float64"), pd.Series([25, None], dtype=object), xr.DataArray(RATE),
    xr.DataArray(RATE.data, attrs={"_FillValue": 9999}),
], ids=lambda rate: type(rate).__name__)  # fmt: skip
def test_a_mask_survives_every_container(rate):
    for frequency in (20, da.from_array(np.array([20.0, 20])))[: 1 if isinstance(rate, xr.DataArray) else 2]:
        found = np.ravel(gamma.raw(frequency=frequency, rain_rate=rate, elevation=30, tilt=0))
        assert found[0] == approx(2.684860460) and np.isnan(found[1])
    if not isinstance(rate, xr.DataArray | da.Array):
        assert np.isnan(float(np.ravel(gamma.golden(frequency=20, rain_rate=rate, elevation=30))[1]))


def test_a_mask_survives_units():
    for rate in (Q_(RATE, "mm/h"), Masked(RATE.data * u.mm / u.h, RATE.mask), ["25 mm/h", np.ma.masked]):
        for frequency in ("20 GHz", Q_(da.from_array(np.array([20.0, 20])), "GHz")):
            assert np.isnan(np.asarray(gamma(frequency=frequency, rain_rate=rate, elevation="30 deg").m)[1])


@pytest.mark.parametrize(
    "value", ["20 delta_degC", Q_(20, "delta_degC"), pint.UnitRegistry().Quantity(20, "delta_degC")]
)
def test_a_difference_is_no_temperature(value):
    p453.saturation_pressure(temperature="293 K")
    with pytest.raises(InputError, match="difference of temperatures"):
        p453.saturation_pressure(temperature=value)


@pytest.mark.parametrize(("name", "value", "unit"), [
    ("temperature", 20, "degrees_Celsius"), ("temperature", 293.15, "deg_K"), ("temperature", 20, "C"),
    ("pressure", 1013, "mb"), ("humidity", 0.9, "1"),
])  # fmt: skip
def test_the_units_of_weather_files(name, value, unit):
    """Witness: N_wet is 97.41 at 20 °C, 1013 hPa and 90 %."""
    weather = {"temperature": "20 degC", "pressure": "1013 hPa", "humidity": "90 %"}
    for given in (xr.DataArray(value, attrs={"units": unit}), *[f"{value} {unit}"] * (unit != "1")):
        found = p453.wet_refractivity(**weather | {name: given})
        assert float(getattr(found, "m", found)) == approx(97.41, abs=0.005)


def test_other_spellings_of_units():
    assert gamma(frequency="2×10^10 Hz", rain_rate="25 mm.h-1", elevation="30°00'", tilt="H").m == approx(2.684860460)
    air = {"elevation": "90 deg", "pressure": "1000 mb", "temperature": "290 K"}
    assert len({p834.excess_path_length_vapour(**air, water_vapour=v).m for v in ("30 kg.m-2", "30 mm", "3 cm")}) == 1
    assert itu_ref.equation("P.618-14:42")(wet_refractivity="64 ppm").m == approx(0.01)
    assert Q_(30, "dBm").to("W").m == approx(1) and Q_(100, "W").to("dBW").m == approx(20)
    with pytest.warns(UnusedArgumentWarning, match="units attribute 'MHz' has no effect"):
        gamma.raw(frequency=xr.DataArray(20, attrs={"units": "MHz"}), rain_rate=1, elevation=30)


@pytest.mark.sweep(7)
@every_method
def test_the_result_in_the_callers_units(method):
    _, cases = usual(method, 2)
    expected, theirs = method.raw(**cases), pint.get_application_registry()
    for units, kind in ((theirs, theirs.Quantity), (u, u.Quantity)):
        found = method(**with_units(method, cases), units=units)
        if not method.output.meaning.flag:
            assert isinstance(found, kind) and (found.value if units is u else found.m) == approx(expected)


def test_the_callers_units_convert():
    path = {"wavelength": "1550 nm", "elevation": "60 deg"}
    assert p1621.coherence_length(**path, units=u).to_value(u.cm) == approx(17.69879173)
    ureg = pint.UnitRegistry()
    assert (p1621.coherence_length.steps(**path, units=ureg).result + 1 * ureg.cm).m == approx(0.1869879173)


def test_a_frame_is_read_as_a_file_is():
    frame = pd.DataFrame(
        {"lat": ["33.92°S", 46.55, 0], "lon": [18.42, 7.98, 999], "altitude_m": [None, 3571, 0], "id": 1}
    )
    link = {"frequency": "20 GHz", "elevation": "30 deg", "p": "0.01 %"}
    with pytest.raises(InputError, match="row 2, column 'lon'"):
        p618.rain_attenuation.table(frame, **link)
    with pytest.warns(InputWarning) as caught:
        out = p618.rain_attenuation.table(frame, **link, keep_going=True)
    assert list(out["result [dB]"][:2]) == approx([18.175461716, 0]) and "at most 360" in out["problem"][2]
    assert "station_height is empty" in str(caught[0].message) and "not read: 'id'" in str(caught[1].message)
    assert len(frame.columns) == 4


TURBULENT = [method for method in METHODS if "profile_cn2" in method.inputs and not method.output.meaning.flag]


@pytest.mark.parametrize("method", TURBULENT, ids=lambda method: method.name)
def test_thin_layers_are_the_limit_of_a_profile_and_either_may_be_above_sea_level(method):
    """Witness: triangles 2 m wide, integrated by quadrature."""
    case = {n: v[0] for n, v in usual(method)[1].items() if method.inputs[n].meaning.default is None}
    heights, strengths = np.array([200.0, 4000, 26000]), np.array([1e-13, 4e-14, 1e-14])
    profile = {
        "profile_height": np.add.outer(heights, [-1, 0, 1]).ravel(),
        "profile_cn2": np.outer(strengths, [0, 1, 0]).ravel(),
    }
    layers = {"layer_height": heights, "layer_cn2dh": strengths}
    expected = method.raw(**case, **profile, out_of_range="ignore")
    assert method.raw(**case, **layers, out_of_range="ignore") == approx(expected, rel=1e-6)
    assert float(method.golden(**case, **layers, out_of_range="ignore", digits=16)) == approx(expected, rel=1e-6)
    for samples in (profile, layers):
        raised = {name: values + 2400 * ("height" in name) for name, values in samples.items()}
        found = method.raw(**case, **raised, station_height=[2.4, 2.4], out_of_range="ignore")
        assert found == approx([expected] * 2, rel=1e-6)


@pytest.mark.parametrize(("change", "message"), [
    ({"layer_height": [2400, 9000]}, "far above the ground; if its heights are above sea level, give station_height"),
    ({"station_height": 2.4}, "starts below the ground"), ({"antenna_height": 10}, "below the antenna"),
    ({"layer_cn2dh": None, "layer_fraction": [0.5, 0.3], "reference_r0": 0.1}, "do not add up to 1"),
])  # fmt: skip
def test_layers_that_do_not_fit_the_site(change, message):
    with pytest.warns(RangeWarning, match=message):
        p1621.coherence_length.raw(**ZENITH | {"layer_height": [0, 9000], "layer_cn2dh": [1e-13, 1e-14]} | change)


def test_one_layer_and_a_stated_top():
    alone = p1621.coherence_length.raw(**ZENITH, layer_height=[0], layer_cn2dh=[1e-13])
    cut = p1621.coherence_length.raw(**ZENITH, layer_height=[0, 9e3], layer_cn2dh=[1e-13, 1], turbulence_height=5e3)
    assert alone == cut == approx(1.1654e-8 * 1.55**1.2 * 1e-13**-0.6)


def test_strong_scintillation_gets_a_caution():
    for method in (p1622.log_irradiance_variance, p1622.uplink_scintillation_db):
        method.raw(wavelength=1.55, elevation=14)
        with pytest.warns(RangeWarning, match="saturates"):
            method.raw(wavelength=1.55, elevation=10)


@pytest.mark.parametrize("sky", ["bright", "normal", "overcast"])
def test_the_sky_is_never_darker_than_nothing(sky):
    assert (p1621.sky_radiance.raw(wavelength=np.geomspace(0.1, 100, 200), sky=sky, out_of_range="ignore") > 0).all()


def test_the_derivative_of_an_expression_by_what_a_call_reads():
    """Witness: r₀ goes as the integral to the power −0.6, and the surface term integrates to 100 m × C₀."""
    record = itu_ref.equation("P.1621-2:8b")
    case = ZENITH | {"antenna_height": 0, "rms_wind": 21, "ground_cn2": 1.7e-14, "turbulence_height": 20000}
    slope = sympy.diff(record.expr, record.inputs["ground_cn2"]).subs({record.inputs[n]: v for n, v in case.items()})
    expected = -0.6 * 100 * record.raw(**case) / p1622.integrated_turbulence.raw()
    assert float(slope.doit()) == approx(expected, rel=1e-9)


@pytest.mark.sweep(7)
@pytest.mark.parametrize(
    "record", [*METHODS, *(e for e in itu_ref.equations() if e.record is e.record.shared)], ids=lambda record: record.id
)
def test_an_expression_has_every_symbol_that_its_result_depends_on(record):
    plan = record.plan(record.main_arguments())
    needed = {symbol for symbol, node in plan.program.inputs.items() if node in plan.program.result.free}
    assert needed <= record.expr.atoms(sympy.Symbol)
    assert not any(isinstance(node, nodes.Call) and not node.args for node in record.expr.atoms(sympy.Function))
