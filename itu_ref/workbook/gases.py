"""Where Rev 8.3.0 keeps the sheets on gas, cloud and their climate, and the totals from a site."""

from typing import Any

import numpy as np

from .. import p453, p618, p676, p835, p836, p837, p840, p2145
from .sheet import TOLERANCE, Book, Check, Sheet

KELVIN = 273.15
NO_MONTHS = "The monthly rows are not checked from the maps."


def _air(s: Sheet, rows: list[int], pressure: str, temperature: str, density: str) -> dict[str, Any]:
    return s.read(rows, pressure=pressure, vapour_density=density) | {
        "temperature": s.column(temperature, rows) - KELVIN
    }


def specific_attenuation(s: Sheet, _: Book) -> None:
    s.expect("D", 33, "go")
    rows = s.rows(34, "C")
    air = {"dry_pressure": s.number("E", 20), "temperature": s.number("E", 22) - KELVIN}
    air |= {"vapour_density": s.number("E", 23), **s.read(rows, frequency="C")}
    s.check(rows, p676.specific_attenuation, air, "F", gamma_o="D", gamma_w="E")


def _layers(s: Sheet, row: int, frequency: str, attenuation: str, bending: str, **columns: str) -> None:
    path = s.read([row], **columns)
    s.check([row], p676.slant_path_attenuation, path | s.read([row], frequency=frequency), attenuation)
    s.check([row], p676.ray_bending, path, bending)


def layers_to_space(s: Sheet, _: Book) -> None:
    s.expect("AB", 20, "Attenuation")
    _layers(s, 23, "C", "AB", "AA", station_height="D", apparent_elevation="E")
    rows = s.rows(23, "G")
    for method, column in ((p835.pressure, "M"), (p835.temperature, "N"), (p835.vapour_density, "O")):
        s.check(rows, method, s.read(rows, height="L"), column)


def layers_between_heights(s: Sheet, _: Book) -> None:
    s.expect("AF", 21, "Attenuation")
    _layers(s, 24, "C", "AF", "AE", station_height="D", top_height="E", apparent_elevation="F")
    _layers(s, 24, "AI", "BL", "BK", station_height="AJ", top_height="AK", apparent_elevation="AL")


def instantaneous(s: Sheet, _: Book) -> None:
    s.expect("AG", 22, "A_gas")
    rows = s.rows(24, "C")
    air = _air(s, rows, "C", "E", "I")
    s.check(rows, p676.gas_attenuation, air | s.read(rows, frequency="F", elevation="J"), "AG",
            h_o="P", h_w="AC", A_o="R", A_w="AE")  # fmt: skip
    weather = {"temperature": air["temperature"], **s.read(rows, pressure="C", humidity="D")}
    s.check(rows, p453.wet_refractivity, weather, e="G")


def _at_zenith_too(s: Sheet, rows: list[int], elevation: str) -> list[tuple[list[int], Any, bool]]:
    """A site that sees no geostationary satellite has results for the zenith only."""
    slant = [row for row in rows if not np.isnan(s.number(elevation, row))]
    return [(rows, 90.0, True), (slant, s.column(elevation, slant), False)]


def statistical(s: Sheet, _: Book) -> None:
    s.expect("AP", 22, "A_gas")
    for rows, elevation, is_zenith in _at_zenith_too(s, s.rows(24, "C"), "I"):
        site = s.read(rows, latitude="C", longitude="D", station_height="E", frequency="G", p="N")
        steps = {"A_o": "X", "A_w": "AM", "h_o": "W", "K_V": "AL"} if is_zenith else {}
        s.check(rows, p676.gas_attenuation, site | {"elevation": elevation}, "AP" * (not is_zenith), TOLERANCE, **steps)
    for rows, elevation, is_zenith in _at_zenith_too(s, s.rows(111, "C"), "J"):
        given = s.read(rows, frequency="G", mean_pressure="I", mean_vapour_density="K", mean_temperature="L")
        given |= _air(s, rows, "P", "Q", "R") | s.read(rows, water_vapour="AG") | {"elevation": elevation}
        steps = {"A_o": "Y", "A_w": "AN"} if is_zenith else {}
        s.check(rows, p676.gas_attenuation, given, "AQ" * (not is_zenith), TOLERANCE, **steps)
    s.notes.append("The monthly rows are checked from the sheet's own surface values.")


def weibull(s: Sheet, _: Book) -> None:
    s.expect("R", 19, "KV")
    for rows, elevation, is_zenith in _at_zenith_too(s, s.rows(21, "C"), "G"):
        site = s.read(rows, latitude="C", longitude="D", station_height="E", p="F", frequency="H")
        s.check(rows, p676.weibull_vapour_attenuation, site | {"elevation": elevation}, "S" if is_zenith else "T")


def climate(s: Sheet, _: Book) -> None:
    s.expect("L", 21, "Ps(p)")
    rows = s.rows(23, "C")
    site = s.read(rows, latitude="C", longitude="D", station_height="E")
    for name, mean, exceeded in zip(
        ("vapour_density", "pressure", "temperature", "water_vapour"), "GHIJ", "KLMN", strict=True
    ):
        s.check(rows, getattr(p2145, f"mean_{name}"), site, mean)
        s.check(rows, getattr(p2145, name), site | s.read(rows, p="F"), exceeded)
    rows = s.rows(23, "P")
    s.check(rows, p2145.weibull_shape, s.read(rows, latitude="P", longitude="Q"), "S")
    s.check(rows, p2145.weibull_scale, s.read(rows, latitude="P", longitude="Q", station_height="R"), "T")
    s.notes.append(NO_MONTHS)


def cloud(s: Sheet, _: Book) -> None:
    s.expect("M", 19, "Ac")
    rows = s.rows(21, "C")
    link = s.read(rows, latitude="C", longitude="D", p="E", frequency="F", elevation="G")
    s.check(rows, p840.cloud_attenuation, link, "M", K_L="K", L="L")
    link = s.read(rows, latitude="O", longitude="P", p="Q", frequency="R", elevation="S")
    s.check(rows, p840.lognormal_cloud_attenuation, link, "Z")


def liquid_water(s: Sheet, _: Book) -> None:
    s.expect("G", 22, "L(p)")
    rows = s.rows(24, "C")
    s.check(rows, p840.liquid_water, s.read(rows, latitude="C", longitude="D", p="E"), "G")
    s.notes.append(NO_MONTHS)


def water_vapour(s: Sheet, _: Book) -> None:
    s.expect("I", 104, "V(p)")
    for first, method in ((25, p836.vapour_density), (106, p836.water_vapour)):
        rows = s.rows(first, "C")
        site = s.read(rows, latitude="C", longitude="D", p="G") | {"station_height": s.column("E", rows) / 1000}
        s.check(rows, method, site, "I")
    s.notes.append(NO_MONTHS)


def total_from_the_site(s: Sheet, _: Book) -> None:
    s.expect("S", 24, "AT")
    path = {"latitude": "C", "longitude": "D", "station_height": "E", "frequency": "G", "elevation": "H"}
    path |= {"diameter": "I", "efficiency": "J", "tilt": "K"}
    links, curve = s.rows(26, "C"), s.rows(88, "C")
    for rows, link, result, parts in (
        (links, s.read(links, p="L", **path), "S", {"A_G": "O", "A_C": "P"}),
        (curve, s.read([81], **path) | s.read(curve, p="C"), "K", {"A_G": "I", "A_C": "H"}),
    ):
        link["rain_rate"] = p837.rain_rate_exceeded.raw(latitude=link["latitude"], longitude=link["longitude"], p=0.01)
        s.check(rows, p618.total_attenuation, link, result, 1e-7, **parts)
    s.notes.append("From the site alone, with P.837's full method for the rain rate. Tolerance 1e-7.")


CHECKS: dict[str, Check] = {
    "P.676-13 SpAtt": specific_attenuation,
    "P.676-13 A_Gas_A1_2.2.1a": layers_to_space,
    "P.676-13 A_Gas_A1_2.2.1b": layers_between_heights,
}
MAP_CHECKS: dict[str, Check] = {"P.836-6 WV": water_vapour}
IMPORT_CHECKS: dict[str, Check] = {
    "P.676-13 A_Gas_A2_INST": instantaneous,
    "P.676-13 A_Gas_A2_STAT": statistical,
    "P.676-13 A_Gas_A2_Weib": weibull,
    "P.2145 CLIMATIC_MAPS_GAS_ATT": climate,
    "P.840-9 A_Clouds": cloud,
    "P840_9_L": liquid_water,
    "P.618-14 Att_Tot": total_from_the_site,
}
