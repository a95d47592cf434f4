"""A column that could change the meaning of another is read, or stops the run, or is named in a warning.

The attenuations are ITU-Rpy 0.4.0's, at 20 GHz and 35° for 0.1 %.
"""

import json
import warnings
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from itu_ref import DoubtWarning, InputError, p618, p1621
from itu_ref.files.profiles import load_profile
from itu_ref.files.sites import read_sites
from itu_ref.files.sources import Dialect
from itu_ref.link.arguments import OPTICAL, RADIO

SOUTH_WEST = approx(10.998, abs=6e-4)  # 23.5° S 46.6° W
MILAN = approx(6.054, abs=6e-4)  # 45.5° N 9.2° E
HUT = approx(3.044, abs=6e-4)  # 45.9° N 9.4° E, 2200 m up


@pytest.mark.parametrize("table", [
    "lat,dir,lon,dir.1\n23.5,S,46.6,W", "lat,,lon,\n23.5,S,46.6,W", "lat,lon,N/S,E/W\n23.5,46.6,s,w",
    "ns,lat,ew,lon\nS,23.5,W,46.6", "lat,lon,lon_ref,lat_ref\n23.5,46.6,West,South", "lat,x,lon,y\n-23.5,S,-46.6,W",
])  # fmt: skip
def test_a_hemisphere_in_another_column(rain, table):
    done = rain(table, "p=0.1%")
    assert done.results == [SOUTH_WEST] and not done.warnings
    assert rain(done.out, "p=0.1%").results == [SOUTH_WEST]


@pytest.mark.parametrize("height", [
    "Altitude (m a.s.l.)\n2200", "altitude_masl\n2200", "masl\n2200", "Elev. [m AMSL]\n2200", "Höhe [m ü. NN]\n2200",
    "height above sea level [km]\n2.2", "altitude,unit\n7217.85,ft", "alt [m],alt_datum\n2200,MSL",
])  # fmt: skip
def test_a_height_with_its_datum_or_its_unit(rain, height):
    site = ("lat=45.9N", "lon=9.4E", "p=0.1%")
    done = rain(height, *site)
    assert done.results == [HUT] and not done.warnings
    assert rain(done.out, *site).results == [HUT]


@pytest.mark.parametrize(("columns", "cells", "named"), [
    ("hemisphere", "SW", "hemisphere"), ("quadrant", "SW", "quadrant"), ("is_south", "true", "is_south"),
    ("lon_convention", "west positive", "lon_convention"), ("format", "DDMM", "format"), ("unit", "rad", "unit"),
    ("lat_sign", "-1", "lat_sign"), ("alt [m AGL]", "30", "alt [m AGL]"), ("alt [m],agl", "30,yes", "agl"),
    ("alt [m],datum", "30,AGL", "datum"), ("alt [m],alt_unit", "30,ft", "alt_unit"),
    ("alt [m HAE]", "30", "alt [m HAE]"), ("rain_rate [mm/h],scale", "4,10", "scale"),
    ("Elevation", "2200", "Elevation"),
])  # fmt: skip
def test_what_cannot_be_read_stops_the_run(rain, columns, cells, named):
    assert f"('{named}')" in rain(f"lat,lon,{columns}\n23.5,46.6,{cells}", "p=0.1%", status=2).err


@pytest.mark.parametrize("latitude", ["lat\n0048.00S", "lat\n4807.04", "lat_s\n45.5", "lat [dms]\n23.3000"])
def test_a_coordinate_that_may_be_read_in_two_ways(rain, latitude):
    assert "column 1" in rain(latitude, "lon=9E", "p=0.1%", status=2).err


@pytest.mark.parametrize(("columns", "cells", "named"), [
    ("region", "South", "region"), ("z [m]", "2200", "z [m]"), ("altitude [km]", "50", "altitude [km]"),
    ("rain_rate [mm/h],integration time [min]", "30,60", "integration time [min]"),
    ("availability [%]", "99", "availability [%]"),
])  # fmt: skip
def test_what_is_in_doubt_gets_a_warning(rain, columns, cells, named):
    (warning,) = rain(f"lat,lon,p [%],{columns}\n45.5,9.2,0.1,{cells}").warnings
    assert f"'{named}'" in warning


@pytest.mark.parametrize(("column", "cell"), [
    ("site", "S"), ("active", "N"), ("name", "South"), ("datum", "WGS84"), ("terminals", "12"), ("country", "Italy"),
    ("operator", "Total Energies"), ("rain_rate_source", "gauge"), ("availability [%]", "99.9"),
    ("band", "S"), ("site", "C"), ("min_elevation", "10"), ("scale", "large"),
])  # fmt: skip
def test_a_harmless_column_changes_nothing(rain, column, cell):
    done = rain(f"lat,lon,p [%],{column}\n45.5,9.2,0.1,{cell}")
    assert done.results == [MILAN] and f"not read: '{column}'" in done.err
    assert not done.warnings or column == "operator"


def test_beside_the_height_of_a_station_that_of_its_mast_is_harmless(rain):
    done = rain("lat,lon,altitude [m],height AGL [m]\n45.9,9.4,2200,10", "p=0.1%")
    assert done.results == [HUT] and not done.warnings


def test_plain_names_need_no_note(rain):
    assert not rain("Lat,Lon\n45.5,9.2", "p=0.1%").err
    assert not rain("p [%]\n0.1", "lat=45.5N", "lon=9.2E").err


@pytest.mark.parametrize("column", ["availability [%]\n99.9", "Avail\n99.9", "link availability\n99.9 %"])
def test_availability_stands_for_p(rain, column):
    assert rain(column, "lat=45.5N", "lon=9.2E").results == [MILAN]


def test_an_availability_that_may_be_a_fraction(rain):
    site = ("lat=45.5N", "lon=9.2E")
    assert "fraction" in rain("availability\n0.999", *site, status=2).err
    assert "availability = 0.999 %" in rain("availability [%]\n0.999", *site).warnings[0]
    assert "worst month" in rain("p [%],period\n1,worst month", *site, status=2).err


def test_the_distribution_of_a_rain_gauge_is_no_table_of_links(rain):
    site, curve = ("lat=45.5N", "lon=9.2E"), "\n1,2.1\n0.1,12\n0.01,42"
    assert "gauge" in rain("p [%],rain rate [mm/h]" + curve, *site, status=2).err
    assert rain("p [%],R0.01 [mm/h]" + curve, *site).results[-1] == approx(19.00, abs=0.006)


def test_nor_is_it_a_list_of_sites(cli):
    Path("in").write_text("availability [%],rain rate [mm/h]\n99,2.1\n99.9,12\n99.99,42")
    link = ("lat=45.5N", "lon=9.2E", "frequency=20GHz", "diameter=1.2m", "elevation=35deg")
    assert "gauge" in cli("link", *link, "--input", "in", status=2).err


@pytest.mark.parametrize("row", ["Total,17,10.8", "Average,8.5,5.4", "TOTAL (2 sites),,"])
def test_a_row_that_sums_up_is_left_out(rain, row):
    done = rain(f"site,lat,lon\nA,10.5,7.4\nB,6.5,3.4\n{row}", "p=0.1%")
    assert done.results == approx([14.284, 18.875], abs=6e-4) and "row 4" in done.warnings[0]


def test_the_units_of_era5(rain):
    table = "rain_rate [kg m**-2 s**-1],rain_height [gpm],altitude [m**2 s**-2]\n0.0125,3400,980.665"
    assert rain(table, "lat=45.5N", "p=0.1%").results == approx([7.253], abs=6e-4)


def test_an_absurd_argument_is_questioned(cli):
    link = ("frequency=20GHz", "elevation=35deg", "p=0.1%", "lat=45.5N", "lon=9.2E", "--format", "json")
    (warning,) = json.loads(cli("eval", "p618.rain_attenuation", *link, "station_height=50km").out)["warnings"]
    assert warning.startswith("station_height = 50 km")


def test_a_frame_is_read_as_a_file_is():
    link = {"frequency": "20 GHz", "elevation": "35 deg", "p": "0.1 %", "edition": 13}
    frame = pd.DataFrame({"lat": [23.5], "dir": ["S"], "lon": [46.6], "dir.1": ["W"]})
    with warnings.catch_warnings(action="ignore"):
        assert p618.rain_attenuation.table(frame, **link)["result [dB]"].tolist() == [SOUTH_WEST]
    with pytest.raises(InputError, match="'south'"):
        p618.rain_attenuation.table(frame[["lat", "lon"]].assign(south=True), **link)
    with pytest.warns(DoubtWarning, match="station_height = 50 km"):
        p618.rain_attenuation.table(frame[["lat", "lon"]], station_height="50 km", **link)


@pytest.mark.parametrize("heights", ["20\n35", "420\n2200"])
def test_beside_a_satellite_a_bare_elevation_is_a_height(saved, heights):
    known = p618.rain_attenuation.record.meanings
    with pytest.raises(InputError, match=r"'Elevation'.*the site's height"):
        read_sites(saved(f"Elevation\n{heights}"), known, ["satellite_longitude"])


def profile(saved, text):
    found = load_profile(saved(text), p1621.time_constant, Dialect())
    return {name: values.m.tolist() for name, values in found.samples.items()}, found.warnings


@pytest.mark.parametrize("table", [
    "height [m],cn2 [m^-2/3],u [m/s],v [m/s]\n0,1e-14,-3,4\n9000,1e-17,5,-12",
    "height [m],cn2 [m^-2/3],wind_north [m s**-1],wind_east [km/h]\n0,1e-14,3,14.4\n9000,1e-17,12,18",
    "height [m],cn2 [m^-2/3],u [m/s],v [m/s],wind [m/s]\n0,1e-14,3,4,5\n9000,1e-17,5,12,13",
    "height [m],log10 Cn2,v [m/s]\n0,-14,5\n9000,-17,13",
    "height [km AGL],ln(Cn2),wind [m/s]\n0,-32.2361913,5\n9,-39.1439466,13",
])  # fmt: skip
def test_a_profile_in_other_forms(saved, table):
    samples, cautions = profile(saved, table)
    assert samples["profile_height"] == [0, 9000] and samples["profile_wind"] == approx([5, 13]) and not cautions
    assert samples["profile_cn2"] == approx([1e-14, 1e-17], rel=1e-6, abs=0)


@pytest.mark.parametrize(("table", "named"), [
    ("height [m],cn2 [m^-2/3],u [m/s]\n0,1e-14,3\n9000,1e-17,5", "u"),
    ("height [m],cn2 [m^-2/3],v [m/s],u10 [m/s]\n0,1e-14,3,4\n9000,1e-17,5,12", "u10"),
    ("height [m],log Cn2,wind [m/s]\n0,-14,5\n9000,-17,13", "log Cn2"),
    ("height [m],cn2_dh [m^(1/3)]\n0,3e-13\n1.000,8e-14\n20.000,1e-14", "height"),
    ("night,height [m],cn2 [m^-2/3]\n1,0,1e-14\n1,9000,1e-17\n2,0,2e-14\n2,9000,2e-17", "night"),
])  # fmt: skip
def test_a_profile_that_is_unclear(saved, table, named):
    with pytest.raises(InputError, match=rf"column \d \('{named}"):
        profile(saved, table)


def test_a_wind_that_was_never_measured_is_left_to_the_model(saved):
    samples, cautions = profile(saved, "height [m],cn2 [m^-2/3],wind [m/s]\n0,1e-14,\n9000,1e-17,")
    assert list(samples) == ["profile_height", "profile_cn2"] and "'wind [m/s]'" in cautions[0]


def test_a_comma_in_a_height_is_questioned_even_where_it_is_decimal(saved):
    _, cautions = profile(saved, "height [m];cn2 [m^-2/3]\n900;1,5e-14\n3,000;1e-17")
    assert "thousands" in cautions[0]


def test_a_thickness_beside_cn2_is_questioned(saved):
    _, cautions = profile(saved, "height [m],cn2 [m^-2/3],dh [m]\n0,1e-14,100\n9000,1e-17,100")
    assert "'dh [m]'" in cautions[0]


def test_the_datum_of_a_profile_counts(cli):
    """For an even C_n² over a depth L, (8b) is 1.1654e-8 (C_n² L)^-0.6 at 1 µm and the zenith."""
    words = ("eval", "p1621.coherence_length", "wavelength=1um", "elevation=90deg", "--profile", "in")
    for heading, bottom in (("height [km a.s.l.]", 2), ("height [km AGL]", 0)):
        Path("in").write_text(f"{heading},cn2 [m^-2/3]\n{bottom},1e-16\n{bottom + 10},1e-16")
        assert float(cli(*words, "station_height=2km").out.split()[0]) == approx(1.1654e-8 * 1e-12**-0.6)
    Path("in").write_text("height [km a.s.l.],cn2 [m^-2/3]\n2,1e-16\n12,1e-16")
    assert "give station_height" in cli(*words, status=2).err


@pytest.mark.parametrize(("heading", "argument"), [
    ("skew [deg]", "tilt"), ("elevation mask", "min_elevation"), ("HAE [m]", "station_height"),
    ("seeing wavelength [nm]", "reference_wavelength"),
])  # fmt: skip
def test_a_column_that_bears_on_an_argument_is_named_in_a_warning(saved, heading, argument):
    table = saved(f"lat,lon,pol,seeing [arcsec],{heading}\n12,77,H,1,7")
    known = {name: meaning for name, meaning in (OPTICAL | RADIO).items() if not meaning.axis}
    (warning,) = read_sites(table, known, ["satellite_longitude"]).warnings
    assert heading in warning and argument in warning


def test_the_root_of_the_structure_constant_does_not_give_way_to_the_model(saved):
    with pytest.raises(InputError, match="'Cn "):
        table = saved("height [km],Cn [m^-1/3],wind [m/s]\n0,1e-7,5\n10,1e-9,20")
        load_profile(table, p1621.greenwood_frequency, Dialect())
