"""Where Rev 8.3.0 keeps the sheets that only read maps."""

from typing import Any

from .. import p453, p836, p837, p839, p840, p1510, p1511, p2145
from .sheet import Book, Sheet, letters

NO_MONTHS = "The monthly rows are not checked from the maps."
METRES_PER_KM = 1000


def _places(s: Sheet, first: int) -> tuple[list[int], dict[str, Any]]:
    rows = s.rows(first, "C")
    return rows, s.read(rows, latitude="C", longitude="D")


def rain_height(s: Sheet, _: Book) -> None:
    s.expect("G", 20, "HR")
    rows, places = _places(s, 22)
    s.check(rows, p839.rain_height, places, "G")


def wet_refractivity(s: Sheet, _: Book) -> None:
    s.expect("F", 19, "Nwet")
    rows, places = _places(s, 21)
    s.check(rows, p453.median_wet_refractivity, places, "F")


def topography(s: Sheet, _: Book) -> None:
    s.expect("E", 21, "hs")
    rows, places = _places(s, 23)
    s.compare(rows, "E", p1511.station_height.id, METRES_PER_KM * p1511.station_height.raw(**places), is_result=True)
    s.notes.append("The geoid column is not covered.")


def precipitation(s: Sheet, _: Book) -> None:
    s.expect("AP", 20, "P0 annual")
    rows, places = _places(s, 22)
    s.check(rows, p837.rain_probability, places, "AP")
    s.check(rows, p837.rain_rate_exceeded, places | s.read(rows, p="E"), "AQ", tolerance=1e-5)
    rows, places = _places(s, 69)
    s.check(rows, p837.rain_rate, places, "F")
    s.notes.append("Tolerance 1e-5 for the full method: the sheet stops its search there, as the text allows.")


def temperature(s: Sheet, _: Book) -> None:
    s.expect("E", 21, "T year")
    rows, places = _places(s, 24)
    s.check(rows, p1510.annual_temperature, places, "E")
    for month, column in enumerate(letters("F", 12), 1):
        s.check(rows, p1510.monthly_temperature, places | {"month": month}, column)


def surface_air(s: Sheet, _: Book) -> None:
    s.expect("L", 21, "Ps(p)")
    rows, site = _places(s, 23)
    site |= s.read(rows, station_height="E")
    means = {"G": p2145.mean_vapour_density, "H": p2145.mean_pressure}
    means |= {"I": p2145.mean_temperature, "J": p2145.mean_water_vapour}
    for column, mean in means.items():
        s.check(rows, mean, site, column)
    exceeded = {"K": p2145.vapour_density, "L": p2145.pressure, "M": p2145.temperature, "N": p2145.water_vapour}
    for column, method in exceeded.items():
        s.check(rows, method, site | s.read(rows, p="F"), column)
    rows = s.rows(23, "P")
    s.check(rows, p2145.weibull_shape, s.read(rows, latitude="P", longitude="Q"), "S")
    s.check(rows, p2145.weibull_scale, s.read(rows, latitude="P", longitude="Q", station_height="R"), "T")
    s.notes.append(NO_MONTHS)


def liquid_water(s: Sheet, _: Book) -> None:
    s.expect("G", 22, "L(p)")
    rows, places = _places(s, 24)
    s.check(rows, p840.liquid_water, places | s.read(rows, p="E"), "G")
    s.notes.append(NO_MONTHS)


def water_vapour(s: Sheet, _: Book) -> None:
    s.expect("I", 104, "V(p)")
    for first, method in ((25, p836.vapour_density), (106, p836.water_vapour)):
        rows, places = _places(s, first)
        heights = s.column("E", rows) / METRES_PER_KM
        s.check(rows, method, places | s.read(rows, p="G") | {"station_height": heights}, "I")
    s.notes.append(NO_MONTHS)
