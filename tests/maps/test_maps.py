"""The maps. Witnesses: their own coordinate files, SciPy's interpolation, and itur's code."""

import json
import subprocess
import sys
import warnings

import numpy as np
import pytest
from itur.models import itu618
from pytest import approx
from scipy.interpolate import RegularGridInterpolator

import itu_ref
from itu_ref import InputError, p618, p839, p1511
from itu_ref.maps import files, grids

LINK = {"frequency": 20, "elevation": 30, "p": 0.1}
COORDINATES = {
    grids.ISOTHERM_HEIGHT: "839/v4_esa{}.npz",
    grids.RAIN_RATE: "837/v7_{}_r001.npz",
    grids.MONTHLY_RAINFALL: "837/v7_{}_mt.npz",
    grids.MONTHLY_TEMPERATURE: "1510/v1_{}.npz",
    grids.ANNUAL_TEMPERATURE: "1510/v1_{}.npz",
    grids.WET_REFRACTIVITY: "453/v13_{}_n.npz",
    grids.TOPOGRAPHY: "1511/v2_{}.npz",
}
LOOK_UPS = [
    m for m in itu_ref.methods() if list(m.inputs) == ["latitude", "longitude"] and m.recommendation.name != "P.2145"
]


def read(name):
    return np.load(files.folder() / name)["arr_0"]


def random_sites(count):
    chance = np.random.default_rng(837)
    return {
        "latitude": np.degrees(np.arcsin(chance.uniform(-1, 1, count))),
        "longitude": chance.uniform(-180, 180, count),
    }


@pytest.mark.parametrize("grid", COORDINATES, ids=lambda grid: grid.title)
def test_each_grid_is_where_its_coordinate_files_say(grid):
    rows, columns = (np.arange(n) for n in grid.shape)
    assert read(COORDINATES[grid].format("lat"))[:, 0] == approx(
        float(grid.latitude) + float(grid.row_step) * rows, abs=1e-6
    )
    assert read(COORDINATES[grid].format("lon"))[0] == approx(
        float(grid.longitude) + abs(float(grid.row_step)) * columns, abs=1e-6
    )


def test_bilinear_against_scipy():
    sites = random_sites(500)
    theirs = RegularGridInterpolator(
        (np.linspace(90, -90, 121), np.linspace(0, 360, 241)), read(grids.ISOTHERM_HEIGHT.file)
    )
    assert p839.rain_height.raw(**sites) == approx(theirs((sites["latitude"], sites["longitude"] % 360)) + 0.36)


@pytest.mark.parametrize("method", LOOK_UPS, ids=lambda method: method.id)
def test_both_conventions_the_date_line_and_the_poles(method):
    latitude = np.array([[-90], [-16.8], [66.2], [90]])
    east = method.raw(latitude=latitude, longitude=[0, 179.9999999, 180, 200, 359.5, 360])
    west = method.raw(latitude=latitude, longitude=[-1e-300, 179.9999999, -180, -160, -0.5, -360])
    assert np.isfinite(east).all() and east == approx(west, abs=1e-9)
    assert east[1:3, 1] == approx(east[1:3, 2], rel=0.01)
    assert (
        method.raw(latitude=90, longitude=180) == approx(east[3, 2]) == float(method.golden(latitude=90, longitude=180))
    )


def test_a_given_value_wins_and_the_steps_name_the_maps():
    link = {"frequency": "20 GHz", "elevation": "30 deg", "p": "0.1 %", "latitude": "46 deg", "longitude": "7 deg"}
    steps = p618.rain_attenuation.steps(**link, rain_rate="0 mm/h")
    assert steps.result.magnitude == 0 < p618.rain_attenuation(**link).magnitude
    assert {step.name: step.maps for step in steps if step.maps} == {
        "h_R": ("P.839-4 isotherm height",),
        "h_s": ("P.1511-2 topography",),
    }


@pytest.mark.parametrize(
    "method", [m for m in p618.RECOMMENDATION.methods if "longitude" in m.inputs], ids=lambda m: m.name
)
@pytest.mark.filterwarnings("ignore::itu_ref.UnusedArgumentWarning")  # the longitude, once all is given
def test_every_method_looks_up_what_is_left_out(method):
    from itu_ref.core.runtime import sampling

    look_ups = {look_up.output.meaning.argument: look_up for look_up in LOOK_UPS}
    place = {"latitude": 45, "longitude": 9}
    case = sampling.example(method.plan(method.main_arguments())) | place | {"out_of_range": "ignore"}
    climate = {name: look_ups[name].raw(**place) for name in case if name in look_ups}
    bare = {name: value for name, value in case.items() if name not in climate}
    assert method.raw(**bare) == approx(method.raw(**bare, **climate), rel=1e-12)


def test_2000_sites_against_itur():
    sites = random_sites(2000)
    latitude, longitude, elevation = *sites.values(), np.linspace(5, 90, 2000)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        rain = itu618.rain_attenuation(latitude, longitude, 20, elevation, p=0.1).value
        fade = itu618.scintillation_attenuation(latitude, longitude, 20, elevation, 0.1, 1.2).value
    link = LINK | sites | {"elevation": elevation}
    assert p618.scintillation_fade.raw(**link, diameter=1.2) == approx(fade, rel=1e-3)
    ours, height = p618.rain_attenuation.raw(**link), p1511.station_height.raw(**sites)
    differs = abs(ours - rain) > 1e-3 * ours
    # itur leaves a trace where there is no rain, and lifts ground below the sea to sea level.
    dry, sunken = (ours == 0) & (rain < 1e-9), height < 0
    assert not (differs & ~dry & ~sunken).any() and differs.sum() < 50
    assert p618.rain_attenuation.raw(**link, station_height=np.maximum(height, 0))[~dry] == approx(rain[~dry], rel=1e-3)


def test_the_whole_globe_has_no_gap():
    globe = {"latitude": np.linspace(-90, 90, 721)[:, None], "longitude": np.linspace(-180, 180, 1441)}
    with np.errstate(all="raise"):
        rain = p618.rain_attenuation.raw(**LINK | {"p": 0.001}, **globe)
        others = [
            p618.scintillation_fade.raw(**LINK, **globe, diameter=1),
            p618.rain_attenuation_probability.raw(elevation=30, **globe),
            p618.low_angle_fade.raw(**LINK | {"elevation": 3}, **globe, diameter=1, gradient_percent=10),
        ]
    assert all(np.isfinite(values).all() and (values >= 0).all() for values in (rain, *others))
    assert (rain == 0).any() and rain.max() > 50


def damage(path):
    yield "missing"
    path.parent.mkdir()
    path.write_text("not an archive")
    yield "damaged"
    np.savez(path, np.zeros((3, 3)))
    yield "shape"
    np.savez(path, np.full((121, 241), None))
    yield "object"
    np.savez(path, np.full((121, 241), np.nan))
    yield "gaps"
    np.savez_compressed(path, np.random.default_rng(0).random((121, 241)))
    path.write_bytes(path.read_bytes()[:5000] + bytes(100) + path.read_bytes()[5100:])
    yield "damaged"


def test_another_folder_and_its_faults(tmp_path, monkeypatch):
    monkeypatch.setenv("ITU_REF_MAPS", str(tmp_path))
    path = tmp_path / grids.ISOTHERM_HEIGHT.file
    for word in damage(path):
        with pytest.raises(InputError, match=rf"{word}.*pip install.*ITU_REF_MAPS.*pass the value"):
            p839.rain_height.raw(latitude=0, longitude=0)
    np.savez(path, np.full((121, 241), 2))
    assert p839.rain_height.raw(latitude=[1, 2], longitude=3) == approx(2.36)


def test_itur_is_never_imported():
    program = (
        "import sys, itu_ref; itu_ref.p839.rain_height.raw(latitude=0, longitude=0); sys.exit('itur' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_the_site_command_gives_londons_values_from_the_workbook(cli):
    site = json.loads(cli("site", "51.5", "-0.14", "--satellite", "1E", "--format", "json").out)
    expected = {"rain_rate": 26.48052, "rain_height": 2.452733, "rain_probability": 5.36151, "elevation": 31.076991}
    assert {name: site[name]["value"] for name in expected} == approx(expected)
    assert "2.45273 km" in cli("site", "51.5N", "0.14W").out
    assert "at most 90" in cli("site", "95", "0", status=2).err
