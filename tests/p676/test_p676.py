"""Gas, cloud and the total. Witnesses: ITU's examples, itur, and closed forms."""

import csv
import warnings

import dask.array as da
import numpy as np
import pytest
import xarray as xr
from itur import atmospheric_attenuation_slant_path, topographic_altitude
from itur.models import itu676, itu837, itu840
from pytest import approx
from scipy import stats

import itu_ref
from itu_ref import InputError, RangeWarning, p618, p676, p835, p836, p837, p840

LONDON = {"latitude": 51.5, "longitude": -0.14, "frequency": 19, "elevation": 31, "diameter": 1.2}
total, inverse = p618.total_attenuation, p618.total_exceedance_probability


def peer(function, *arguments, **keywords):
    with warnings.catch_warnings(action="ignore"):
        return function(*arguments, **keywords)


def test_specific_attenuation_and_layers_against_figures_of_the_workbook():
    air = {"frequency": 20, "dry_pressure": 1013.25, "temperature": 15, "vapour_density": 7.5}
    assert p676.oxygen_specific_attenuation.raw(**air) == approx(0.011883550, abs=1e-9)
    assert p676.vapour_specific_attenuation.raw(**air) == approx(0.097047305, abs=1e-9)
    found = p676.slant_path_attenuation.raw(
        frequency=28, apparent_elevation=30, station_height=[0, 1.3, 1.3], top_height=[100, 8, 100]
    )
    assert found == approx([0.47081173, 0.24376211, 0.27744111], abs=1e-8)
    assert p840.mass_absorption_coefficient.raw(frequency=30) == approx(0.70785396, abs=1e-8)
    assert p840.mass_absorption_coefficient.raw(frequency=14.25, edition=8) == approx(0.18598625, abs=1e-8)


@pytest.mark.filterwarnings("ignore:.*50 layers")
def test_a_thin_slab_in_mpmath():
    path = {"apparent_elevation": 30, "station_height": 1.3, "top_height": 1.4}
    for method, case in ((p676.slant_path_attenuation, path | {"frequency": 28}), (p676.ray_bending, path)):
        assert method.raw(**case) == approx(float(method.golden(**case, digits=16)), rel=1e-9)


def test_a_uniform_sounding_gives_the_chord_times_the_specific_attenuation():
    """Witness: a straight line through a shell."""
    air = {"sounding_height": [0, 3], "sounding_pressure": [900] * 2, "sounding_temperature": [10] * 2}
    path = {"apparent_elevation": np.array([0, 20, 90]), "top_height": 3, **air, "sounding_vapour_density": [0, 0]}
    rise = 6371 * np.sin(np.radians(path["apparent_elevation"]))
    chord = np.sqrt(rise**2 + 6374**2 - 6371**2) - rise
    gamma = p676.specific_attenuation.raw(frequency=50, dry_pressure=900, temperature=10, vapour_density=0)
    assert p676.slant_path_attenuation.raw(frequency=50, **path) == approx(gamma * chord, rel=1e-7)
    with pytest.warns(RangeWarning, match="the sounding ends low"):
        p676.ray_bending.raw(apparent_elevation=30, **air)


def test_the_reference_atmosphere_as_a_sounding():
    heights = np.linspace(0, 40, 801)
    air = {
        f"sounding_{m.name}": m.raw(height=heights) - 273.15 * (m is p835.temperature)
        for m in p835.RECOMMENDATION.methods
    }
    found = p676.slant_path_attenuation.raw(frequency=28, apparent_elevation=30, sounding_height=heights, **air)
    assert found == approx(0.47081173, rel=1e-5)


def older(workbook, name):
    if not (path := workbook.with_name("older") / f"ITURP{name}.csv").exists():
        pytest.skip("ITU's older examples are not beside the workbook")
    header, _, *rows = csv.reader(path.read_text("latin-1").splitlines())
    return dict(zip(map(str.strip, header), np.array(rows, dtype=float).T, strict=True))


def test_the_older_totals_from_the_site(workbook):
    c = older(workbook, "618-13_A_total")
    site = {"latitude": c["lat"], "longitude": c["lon"]}
    link = {"frequency": c["f"], "elevation": c["el"], "diameter": c["D"], "efficiency": c["eta"], "tilt": c["tau"]}
    rate = p837.rain_rate_exceeded.raw(**site, p=0.01)
    found = total.raw(
        **site, **link, station_height=c["hs"], p=c["p"], rain_rate=rate, edition=13, out_of_range="ignore"
    )
    assert len(found) == 64 and found == approx(c["A_total"], rel=1e-7)


def test_the_older_gas_and_cloud(workbook):
    c = older(workbook, "676-12_A_gas")
    air = {"dry_pressure": c["P"], "temperature": c["T"] - 273.15, "vapour_density": c["rho"], "water_vapour": c["V_t"]}
    found = p676.gas_attenuation.raw(frequency=c["f"], elevation=c["el"], station_height=c["h"], **air, edition=12)
    assert found == approx(c["A_gas"], rel=1e-8)
    c = older(workbook, "840-8_cloud_attenuation")
    link = {"latitude": c["lat"], "longitude": c["lon"], "frequency": c["f"], "elevation": c["el"], "p": c["p"]}
    assert p840.cloud_attenuation.raw(**link, edition=8) == approx(c["Ac"], rel=2e-8)


@pytest.mark.parametrize("frequency", [10, 22, 55, 60, 94, 119, 200, 340])
def test_the_heights_of_edition_12_against_itur(frequency):
    """itur is also our source here, so this checks our transcription and not the formulas."""
    air = {"dry_pressure": 950, "temperature": 10, "vapour_density": 6}
    steps = p676.gas_attenuation.steps(
        frequency=f"{frequency} GHz", elevation="90 deg", dry_pressure="950 hPa", temperature="10 degC",
        vapour_density="6 g/m^3", edition=12,
    )  # fmt: skip
    heights = peer(itu676.slant_inclined_path_equivalent_height, frequency, air["dry_pressure"], 6, 283.15)
    assert [steps["h_o"].value.m, steps["h_w"].value.m] == approx(np.ravel(heights.value), rel=1e-9)


def test_edition_13_on_2000_sites_against_itur():
    chance = np.random.default_rng(618)
    lat, lon = np.degrees(np.arcsin(chance.uniform(-1, 0.999, 2000))), chance.uniform(-180, 180, 2000)
    elevation, p, site = chance.uniform(5, 90, 2000), 0.1, {"latitude": lat, "longitude": lon}
    *parts, theirs = (
        x.value
        for x in peer(atmospheric_attenuation_slant_path, lat, lon, 29, elevation, p, 1.2, return_contributions=True)
    )
    link = {"frequency": 29, "elevation": elevation, "p": p, "diameter": 1.2, "edition": 13, "out_of_range": "ignore"}
    # itur's heights differ by up to 0.2 m, it lifts a station below the sea, and it adds a trace of rain to a dry path.
    ours, heights = itu_ref.p1511.station_height.raw(**site), peer(topographic_altitude, lat, lon).value
    assert heights == approx(np.maximum(ours, 0), abs=2e-4)
    dry = parts[2] < 1e-3
    error = abs(total.raw(**site, **link, station_height=heights) / theirs - 1)
    assert error[~dry].max() < 1e-8 and (~dry).sum() > 1900 and error[dry].max() < 1e-4
    assert total.raw(**site, **link)[ours >= 0] == approx(theirs[ours >= 0], rel=1e-4)


def test_the_full_rain_rate_and_the_older_lognormal_cloud_against_itur():
    for p in (0.001, 0.3, 2):
        assert p837.rain_rate_exceeded.raw(latitude=3.1, longitude=101.7, p=p) == approx(
            peer(itu837.rainfall_rate, 3.1, 101.7, p).value, rel=1e-4
        )
    assert p837.rain_rate_exceeded.raw(latitude=23, longitude=30, p=1) == 0
    # Between the map's nodes it matters that the parameters are interpolated first, as P.840-8 §4 says.
    for latitude, longitude in ((45, 9), (45.5, 9.6)):
        parameters = peer(itu840.lognormal_approximation_coefficient, latitude, longitude)
        m, sigma, cloudy = (float(getattr(x, "value", x)) for x in parameters)
        found = p840.lognormal_cloud_attenuation.raw(
            latitude=latitude, longitude=longitude, frequency=14.25, elevation=90, p=1, edition=8
        )
        assert found == approx(0.18598625 * np.exp(m + sigma * stats.norm.isf(1 / cloudy)), rel=1e-7)


def test_a_path_of_few_layers_gets_the_caution_of_the_text():
    with pytest.warns(RangeWarning, match="50 layers"):
        p676.ray_bending.raw(apparent_elevation=10, station_height=9, top_height=10)


def test_the_modified_coefficient_against_that_of_edition_9():
    """Witness: edition 9 fits a coefficient for the same measured water anew. It bounds (14) only to a quarter."""
    frequency = np.array([5, 10, 20, 30, 50, 100, 200])
    modified = p840.modified_liquid_water_coefficient.raw(frequency=frequency)
    assert modified == approx(p840.mass_absorption_coefficient.raw(frequency=frequency), rel=0.25)
    assert p840.measured_cloud_attenuation.raw(frequency=frequency, elevation=30, liquid_water=0.5) == approx(modified)
    with pytest.warns(RangeWarning, match="negative"):
        assert p840.modified_liquid_water_coefficient.raw(frequency=1.5) < 0


def test_the_modified_coefficient_against_a_figure_of_the_workbook():
    """Witness: ITU's K_l at 14.25 GHz, for (14) is (2) with a polynomial in place of f."""
    polynomial = 1.9479e-4 * 14.25**2.308 + 2.9424 * 14.25**0.7436 - 4.9451
    assert p840.modified_liquid_water_coefficient.raw(frequency=14.25) == approx(0.18598625 * polynomial / 14.25)


def test_fog_against_a_figure_of_the_workbook():
    fog = p840.specific_attenuation.raw(frequency=14.25, temperature=0, water_density=0.5)
    assert fog == approx(0.18598625 * 0.5)


@pytest.mark.filterwarnings("ignore::itu_ref.RangeWarning")
@pytest.mark.parametrize("edition", [13, 14])
def test_the_inverse_undoes_the_total(edition):
    p = np.array([0.001, 0.0123, 0.5, 1, 4.9, 5, 7, 20, 33, 50])
    margins = total.raw(**LONDON, p=p, edition=edition)
    assert inverse.raw(**LONDON, attenuation=margins, edition=edition) == approx(p, rel=1e-9)


def test_the_step_at_5_percent_and_the_ends():
    above, below = total.raw(**LONDON, p=[5, 5.000001])
    assert above > below + 0.05 and inverse.raw(**LONDON, attenuation=(above + below) / 2) == 5
    for margin, bound in ((500, 0.001), (0, 50)):
        with pytest.warns(RangeWarning, match="given as a bound"):
            assert inverse.raw(**LONDON, attenuation=margin) == bound


def test_each_edition_names_those_that_it_calls_on():
    link = {name: f"{value} {total.inputs[name].meaning.unit_text}" for name, value in LONDON.items()}
    for edition, names in ((13, {"P.676-12", "P.840-8", "P.836-6"}), (14, {"P.676-13", "P.840-9", "P.2145-0"})):
        used = {step.equation.partition(":")[0] for step in total.steps(**link, p="0.1 %", edition=edition)}
        assert {name for name in used if name[:5] in ("P.676", "P.840", "P.836", "P.214")} == names
    with pytest.raises(InputError, match="needs gas_attenuation"):
        total.raw(**LONDON, p=1, edition=11)


def test_without_the_download_both_ways_forward_are_given(monkeypatch, tmp_path):
    monkeypatch.setenv("ITU_REF_DATA", str(tmp_path))
    with pytest.raises(InputError, match="itu-ref maps import PATH.*edition 13 of P.618"):
        total.raw(**LONDON, p=0.1)
    assert total.raw(**LONDON, p=0.1, edition=13) > 0


def test_the_damaged_row_is_refused_and_spoils_no_node_beside_it():
    with pytest.raises(InputError, match="88.875"):
        total.raw(**LONDON | {"latitude": 89, "longitude": 100}, p=1, edition=13)
    assert np.isfinite(p836.water_vapour.raw(latitude=[87.75, 90, -90], longitude=99, p=1)).all()
    assert np.isfinite(p840.liquid_water.raw(latitude=[87.75, 90, -90], longitude=99, p=1, edition=8)).all()


@pytest.mark.parametrize("edition", [13, 14])
def test_totals_on_xarray_and_dask(edition):
    grid = {"latitude": np.linspace(-60, 60, 4)[:, None], "longitude": np.array([-100.0, 0, np.nan])}
    lazy = {name: xr.DataArray(da.from_array(values.ravel(), 2), dims=name) for name, values in grid.items()}
    found = total.raw(**LONDON | lazy, p=0.1, edition=edition)
    assert found.chunks and found.values == approx(total.raw(**LONDON | grid, p=0.1, edition=edition), nan_ok=True)


def test_scintillation_with_the_ionosphere_and_the_month_of_the_gradient():
    link = {"frequency": 4, "elevation": 10, "diameter": 3, "wet_refractivity": 100}
    margin = p618.scintillation_fade.raw(**link, p=0.3)
    assert p618.scintillation_exceedance_probability.raw(**link, attenuation=margin, ionospheric_percent=0.2) == approx(
        0.5
    )
    months = {"gradient_february": 30, "gradient_may": 5, "gradient_august": 10, "gradient_november": 20}
    assert list(p618.worst_gradient_percent.raw(latitude=[60, -61], **months)) == [30, 10]


def test_what_the_english_text_of_edition_14_settles():
    path = {"elevation": 30, "station_height": 0, "rain_height": 4}
    assert p618.rain_attenuation_probability.raw(**path, rain_probability=[99.9999999, 100]) == approx(100)
    places = [itu_ref.equation(f"P.618-14:{n}").citation() for n in (10, 35, 36)]
    assert places == ["P.618-14 §2.2.1.2", "P.618-14 §2.2.4.1", "P.618-14 §2.2.4.1"]
    assert itu_ref.table("P.618-14:table2").cells("p")[-1] == "0.1" and itu_ref.table("P.1621-2:table1").id
    shallow = {"frequency": 20, "elevation": 4.9, "diameter": 1, "wet_refractivity": 40, "latitude": 45}
    with pytest.warns(RangeWarning, match="§2.4.1"):
        p618.shallow_fade.raw(**shallow, station_height=0, gradient_percent=1, p=0.009)
