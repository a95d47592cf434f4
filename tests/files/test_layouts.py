"""Files that programs write. The layouts are those of public files, and of Gpredict's source; the numbers are ours."""

import json
from datetime import UTC, datetime

import pytest
from pytest import approx

from itu_ref import InputError, p618, p676, p1621
from itu_ref.files.profiles import load_profile
from itu_ref.files.sites import read_sites
from itu_ref.files.sources import Dialect
from itu_ref.files.tracks import read_track

STK_TEXT = """1 Mar 2026 12:00:00
Facility-Oslo-To-Satellite-Demo:  Inview Azimuth, Elevation, & Range

Oslo-To-Demo
------------
   Access        Start Time (UTCG)           Stop Time (UTCG)        Duration (sec)
   ------    ------------------------    ------------------------    --------------
        1     1 Mar 2026 10:00:00.000     1 Mar 2026 10:01:00.000            60.000

Oslo-To-Demo - AER reported in the object's default AER frame
-------------------------------------------------------------
                         Time (UTCG)          Azimuth (deg)    Elevation (deg)     Range (km)
                  ------------------------    -------------    ---------------    -----------
                   1 Mar 2026 10:00:00.000          200.000             10.000    1500.000000
                   1 Mar 2026 10:01:00.000          210.000             18.000    1100.000000

                         Time (UTCG)          Azimuth (deg)    Elevation (deg)     Range (km)
                  ------------------------    -------------    ---------------    -----------
                   1 Mar 2026 11:40:00.000          300.000             12.000    1400.000000
                   1 Mar 2026 11:41:00.000          310.000             15.000    1200.000000

Global Statistics
-----------------
Min Elevation      1 Mar 2026 10:00:00.000          200.000             10.000    1500.000000
Mean Elevation                                                          13.750
"""
STK_HEADER = '"Time (YYYY:MM:DD)","Range (m)","Elevation (deg)","Azimuth (deg)"\n'
STK_CSV = f"""{STK_HEADER}2026:03:01:10:00:00.000,1500000,10.000,200.000
2026:03:01:10:01:00.000,1100000,18.000,210.000

Statistics,"Time (YYYY:MM:DD)","Range (m)","Elevation (deg)","Azimuth (deg)"
"Max Elevation",2026:03:01:10:01:00.000,1100000,18.000,210.000

{STK_HEADER}2026:03:01:11:40:00.000,1400000,12.000,300.000
2026:03:01:11:41:00.000,1200000,15.000,310.000
"""
GPREDICT_SUMMARY = """Upcoming passes for DEMO
Observer: Oslo, Norway
LAT:59.91 LON:10.75
----------------------------------------------------------------------------------------
 AOS                  TCA                  LOS                  Duration  Max El  AOS Az
----------------------------------------------------------------------------------------
 2026/03/01 10:00:00  2026/03/01 10:01:00  2026/03/01 10:02:00  00:02:00   18.00  200.00
"""
GPREDICT_HEADER = f"{'-' * 60}\n Time                  Az      El  Range   Lat    Lon    Alt  Vis\n{'-' * 60}\n"
GPREDICT = f"""{GPREDICT_SUMMARY}
 Orbit 12
{GPREDICT_HEADER} 2026/03/01 10:00:00 200.00  10.00  1500  48.10    4.20   420  D
 2026/03/01 10:01:00 210.00  18.00  1100  51.30    3.10   420  D

 Orbit 13
{GPREDICT_HEADER} 2026/03/01 11:40:00 300.00  12.00  1400  62.10  -11.20   421  E
 2026/03/01 11:41:00 310.00  15.00  1200  64.30   -8.10   421  E
"""
HORIZONS_CSV = """Target body name: Demo (spacecraft)
***************************************************************
 Date__(UT)__HR:MN, , ,Azi_(a-app), Elev_(a-app),             delta,     deldot,
***************************************************************
$$SOE
 2026-Mar-01 10:00,*, , 200.000000,    10.000000,  1.0026880684E-05, -6.1000000,
 2026-Mar-01 10:01,*,m, 210.000000,    18.000000,  7.3530458345E-06, -5.2000000,

>..... Elevation Cut-off Requested .....<

 2026-Mar-01 11:40, , , 300.000000,    12.000000,  9.3584219712E-06, -4.1000000,
 2026-Mar-01 11:41, , , 310.000000,    15.000000,  8.0215045467E-06, -3.2000000,
$$EOE
"""
HORIZONS_TEXT = """ Date__(UT)__HR:MN     R.A._____(ICRF)_____DEC  Azi____(a-app)___Elev             delta      deldot
***************************************************************************************************
$$SOE
 2026-Mar-01 10:00 *m  22 05 50.99 -11 42 04.6  200.000000  10.000000  1.5000000000E+03  -6.1000000
 2026-Mar-01 10:01 *   22 15 50.99 -09 42 04.6  210.000000  18.000000  1.1000000000E+03  -5.2000000
>..... Elevation Cut-off Requested .....<
 2026-Mar-01 11:40     02 05 50.99 +11 42 04.6  300.000000  12.000000  1.4000000000E+03  -4.1000000
 2026-Mar-01 11:41     02 15 50.99 +14 42 04.6  310.000000  15.000000  1.2000000000E+03  -3.2000000
$$EOE
"""
TRACKS = {
    "STK, text": STK_TEXT,
    "STK, CSV": STK_CSV,
    "Gpredict": GPREDICT,
    "Gpredict in German": GPREDICT.replace(" Time ", " Zeit ").replace(".", ","),
    "Horizons, CSV": HORIZONS_CSV,
    "Horizons, text": HORIZONS_TEXT,
    "Horizons, API": json.dumps({"signature": {"version": "1.2"}, "result": HORIZONS_TEXT}),
}


@pytest.mark.parametrize("layout", TRACKS)
def test_the_same_two_passes_from_each_program(saved, layout):
    track = read_track(saved(TRACKS[layout]))
    assert track.time.tolist() == [0, 60, 6000, 6060] and track.start == datetime(2026, 3, 1, 10, tzinfo=UTC)
    assert track.elevation.tolist() == [10, 18, 12, 15] and track.azimuth.tolist() == [200, 210, 300, 310]
    assert track.distance == approx([1500, 1100, 1400, 1200])
    assert track.passes.tolist() == [0, 0, 1, 1] and not track.warnings


@pytest.mark.parametrize(("text", "message"), [
    (STK_TEXT.replace("Facility-Oslo-To-Satellite-Demo", "Satellite-Demo-To-Facility-Oslo"), "as the satellite sees"),
    (STK_TEXT + "\nBergen-To-Demo - AER", "one report for each station"),
    (STK_TEXT.replace("             18.000", ""), "row 15"),
    (STK_CSV.replace("Time", "When", 1), "row 2.*no header"),
    (GPREDICT_SUMMARY, "rise, peak and set"),
    (GPREDICT.replace("  1100  51.30", ""), "fewer cells"),
    (HORIZONS_CSV.replace("$$EOE", ""), "cut short"),
    (HORIZONS_CSV.replace("Elev_", "DEC_"), "quantity 4"),
], ids=lambda value: value[:20])  # fmt: skip
def test_a_report_that_is_no_track(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_track(saved(text))


def test_what_horizons_says_of_its_columns_counts(saved):
    assert "refraction" in read_track(saved(HORIZONS_CSV.replace("a-app", "r-app"))).warnings[0]
    assert read_track(saved(HORIZONS_CSV.replace("Date__(UT)__", "Date_(ZONE)_"))).start is None


RULE = "-" * 77
WYOMING = f"""<H2>99001 XXXX Somewhere Observations at 12Z 01 Jul 2026</H2>
<PRE>
{RULE}
   PRES   HGHT   TEMP   DWPT   RELH   MIXR   DRCT   SKNT   THTA   THTE   THTV
    hPa     m      C      C      %    g/kg    deg   knot     K      K      K
{RULE}
 1000.0    117
  989.0    210   26.0   20.0     70  15.12    200     10  300.1  344.1  302.8
  700.0   3100    8.0    0.0     57   5.48                311.3  328.6  312.3
  200.0  12100  -55.0                         270     50  345.5         345.5
</PRE><H3>Station information and sounding indices</H3><PRE>
                             Station number: 99001
"""
WYOMING_CSV = """time,longitude,latitude,pressure_hPa,geopotential height_m,temperature_C,dew point temperature_C,\
wind speed_m/s
2026-07-01 11:02:00,9.2,45.5,989.0,  210, 26.0, 20.0, 5.144
2026-07-01 11:12:00,9.3,45.5,700.0, 3100,  8.0,  0.0,
2026-07-01 11:42:00,9.9,45.6,200.0,12100,-55.0,     ,25.722
"""


@pytest.mark.parametrize("text", [WYOMING, WYOMING_CSV], ids=["list", "CSV"])
def test_a_wyoming_sounding(saved, text):
    """Tables give 23.39 hPa of vapour at 20 °C and 6.112 at 0 °C; in air, P.453 has up to 0.5 % more."""
    sounding = load_profile(saved(text), p676.slant_path_attenuation, Dialect())
    assert sounding.samples["sounding_height"].m_as("m") == approx([210, 3100, 12100])
    density = [216.7 * 23.39 / 299.15, 216.7 * 6.112 / 281.15, 0]
    assert sounding.samples["sounding_vapour_density"].m_as("g/m**3") == approx(density, rel=0.005)
    assert "no humidity" in sounding.warnings[0]
    winds = load_profile(saved(text), p1621.time_constant, Dialect())
    assert winds.samples["profile_wind"].m_as("m/s") == approx([5.144, 25.722], abs=1e-3) and not winds.warnings


def test_two_soundings_are_not_mixed(saved):
    with pytest.raises(InputError, match="a second sounding"):
        load_profile(saved(WYOMING * 2), p676.slant_path_attenuation, Dialect())


def feature(coordinates, kind="Point", **properties):
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def sites(path):
    return read_sites(path, p618.rain_attenuation.record.meanings, [])


@pytest.mark.parametrize("text", [
    collection(feature([9.2, 45.5, 130], frequency_bands=["S", "X"]), feature([-70.4, -24.6, 2600], lat_y=-24.6)),
    collection(feature([9.2, 45.5], altitude_m=130), feature([-70.4, -24.6], altitude_m=2600)),
    json.dumps(feature([[9.2, 45.5, 130], [-70.4, -24.6, 2600]], "MultiPoint")),
    "\n".join(map(json.dumps, [feature([9.2, 45.5, 130]), feature([-70.4, -24.6, 2600])])),
], ids=["heights", "properties", "multipoint", "lines"])  # fmt: skip
def test_geojson_points(saved, text):
    values = {name: column.tolist() for name, column in sites(saved(text)).chunk.values.items()}
    assert values == {"longitude": [9.2, -70.4], "latitude": [45.5, -24.6], "station_height": [0.13, 2.6]}


@pytest.mark.parametrize(("text", "message"), [
    (collection(feature([[0, 0], [1, 1]], "LineString")), "feature 1.*only points"),
    (collection(feature([9, 45]), crs={"properties": {"name": "EPSG:3857"}}), "EPSG:3857"),
    (collection(feature([9, 45], elevation=2070)), "it is a height"),
    (collection(), "no features"),
], ids=["line", "projected", "bare elevation", "empty"])  # fmt: skip
def test_geojson_that_is_no_list_of_sites(saved, text, message):
    with pytest.raises(InputError, match=message):
        sites(saved(text))


def test_a_height_of_zero_at_every_point_is_questioned(saved):
    assert "height is 0" in sites(saved(collection(feature([9.2, 45.5, 0])))).warnings[0]


@pytest.mark.parametrize(("header", "rows"), [
    (" Date__(UT)__HR:MN, , ,Azimuth_(a-app), Elevation_(a-app),",
     [" 2026-Mar-01 10:00,*, ,  200.000000001, 10.000000001,", " 2026-Mar-01 10:01,*, ,  210.0, 15.0,"]),
    (" Date__(UT)__HR:MN     Azimuth__(a-app)__Elevation",
     [" 2026-Mar-01 10:00 *m  200.000000001  10.000000001", " 2026-Mar-01 10:01 *m  210.000000000  15.000000000"]),
])  # fmt: skip
def test_horizons_with_extra_precision(saved, header, rows):
    track = read_track(saved("\n".join([header, "****", "$$SOE", *rows, "$$EOE"])))
    assert track.elevation == approx([10, 15]) and track.azimuth == approx([200, 210])


@pytest.mark.parametrize(("unit", "kilometres"), [("nm", 1.852), ("Re", 6378.137), ("mi", 1.609344)])
def test_the_units_of_stk(saved, unit, kilometres):
    header = f"Time (UTCJ),Azimuth (deg),Elevation (deg),Range ({unit})"
    track = read_track(saved(f"{header}\n060/26 10:00:00.000,200,10,2\n060/26 10:01:00.000,210,15,1"))
    assert track.distance == approx([2 * kilometres, kilometres])
    assert track.start == datetime(2026, 3, 1, 10, tzinfo=UTC)


def test_a_sounding_in_other_units_is_refused(saved):
    with pytest.raises(InputError, match="SKNT is in 'm/s'"):
        load_profile(saved(WYOMING.replace("knot", " m/s")), p1621.greenwood_frequency, Dialect())
