"""xarray and Dask. The witness is the same call on plain arrays."""

import runpy
from pathlib import Path

import dask
import dask.array as da
import numpy as np
import pytest
import xarray as xr

import itu_ref
from itu_ref import Q_, InputError, p838, p1621
from itu_ref.core.runtime import sampling

FREQUENCY = xr.DataArray([10e3, 20e3, 30e3], coords={"band": ["X", "K", "Ka"]}, dims="band", attrs={"units": "MHz"})
RATE = xr.DataArray([5.0, 25.0], coords={"site": [1, 2]}, dims="site", attrs={"units": "mm h-1"})
EXPECTED = p838.specific_attenuation.raw(frequency=[[10], [20], [30]], rain_rate=[5, 25], elevation=30)


def refuse(*_, **__):
    raise AssertionError("it was computed too early")


@pytest.mark.sweep(7)
@pytest.mark.parametrize("method", itu_ref.methods(), ids=lambda method: method.id)
def test_every_method_keeps_labels_and_stays_lazy(method):
    plan = method.plan(method.main_arguments())
    cases = sampling.spread(plan, 40)
    cases = sampling.select(plan, cases, slice(4))
    labelled = {
        name: xr.DataArray(values, dims="sample") if method.inputs[name].meaning.axis
        else xr.DataArray(values, coords={"case": list("abcd")}, dims="case").chunk(2)
        for name, values in cases.items()
    }  # fmt: skip
    with dask.config.set(scheduler=refuse):
        lazy = method.raw(**labelled)
    if np.ndim(lazy):
        assert lazy.chunks == ((2, 2),) and list(lazy.case) == list("abcd")
    np.testing.assert_allclose(np.asarray(lazy, float), np.asarray(method.raw(**cases), float), rtol=1e-11)


def test_units_come_from_attributes_or_from_a_quantity_inside():
    for frequency in (FREQUENCY, FREQUENCY.copy(data=Q_(FREQUENCY.values, "MHz")).drop_attrs(), FREQUENCY.chunk(1)):
        found = p838.specific_attenuation(frequency=frequency, rain_rate=RATE, elevation="30 deg")
        assert found.dims == ("band", "site") and found.attrs["units"] == "dB/km"
        np.testing.assert_allclose(found, EXPECTED, rtol=1e-14)


def test_a_bare_dask_array_stays_lazy():
    column = da.from_array(np.array([[10.0], [20], [30]]), chunks=1)
    with dask.config.set(scheduler=refuse):
        raw = p838.specific_attenuation.raw(frequency=column, rain_rate=[5, 25], elevation=30)
        with_units = p838.specific_attenuation(
            frequency=Q_(column, "GHz"), rain_rate=Q_([5, 25], "mm/h"), elevation="30 deg"
        )
    for found in (raw, with_units.magnitude):
        np.testing.assert_allclose(found.compute(), EXPECTED, rtol=1e-14)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"frequency": FREQUENCY.drop_attrs()}, "needs a unit"),
        ({"frequency": FREQUENCY.assign_attrs(units="deg")}, "wrong kind"),
        ({"rain_rate": Q_([1, 2], "mm/h")}, "plain array beside"),
        ({"elevation": None}, "needs elevation"),
        ({"elevation": RATE.assign_coords(site=[2, 3]).assign_attrs(units="deg")}, "coordinates differ"),
    ],
)
def test_what_is_unclear_is_refused_at_once(change, message):
    with pytest.raises(InputError, match=message):
        p838.specific_attenuation(
            **{"frequency": FREQUENCY.chunk(1), "rain_rate": RATE, "elevation": "30 deg"} | change
        )


def test_a_profile_may_be_labelled_too():
    profile = {
        "profile_height": xr.DataArray([0, 20], attrs={"units": "km"}),
        "profile_cn2": Q_([1e-16, 1e-16], "m**(-2/3)"),
    }
    found = p1621.coherence_length(wavelength="1 um", elevation="90 deg", **profile)
    assert found.magnitude == pytest.approx(1.1654e-8 * 2e-12**-0.6)


@pytest.mark.exhaustive
def test_the_manuals_globe_on_a_local_cluster(tmp_path, capsys):
    example = runpy.run_path(str(Path(__file__).parents[3] / "examples" / "globe.py"))
    fade, peak = example["main"](0.25, tmp_path / "globe.png")
    assert fade.shape == (721, 1440, 4, 3) and np.isfinite(fade).all() and peak < 2e9
    assert float(capsys.readouterr().out.split("NumPy: ")[1].split()[0]) < 1e-11
