"""Where Rev 8.3.0 keeps the sheets on attenuation by gas and by cloud."""

import math
from typing import Any

from .. import p453, p676, p835, p840
from .sheet import Book, Sheet

ZERO_CELSIUS = 273.15  # the sheets have kelvins, and P.676's methods take degrees Celsius
ZENITH = {"elevation": 90.0}


def _air(s: Sheet, rows: list[int], pressure: str, temperature: str, density: str) -> dict[str, Any]:
    celsius = s.column(temperature, rows) - ZERO_CELSIUS
    return s.read(rows, pressure=pressure, vapour_density=density) | {"temperature": celsius}


def specific_attenuation(s: Sheet, _: Book) -> None:
    s.expect("D", 33, "go")
    rows = s.rows(34, "C")
    air = {"dry_pressure": s.number("E", 20), "temperature": s.number("E", 22) - ZERO_CELSIUS}
    air |= {"vapour_density": s.number("E", 23), **s.read(rows, frequency="C")}
    s.check(rows, p676.specific_attenuation, air, "F", {"gamma_o": "D", "gamma_w": "E"})


def _check_ray(s: Sheet, row: int, path: dict[str, Any], *, frequency: str, attenuation: str, bending: str) -> None:
    s.check([row], p676.slant_path_attenuation, path | s.read([row], frequency=frequency), attenuation)
    s.check([row], p676.ray_bending, path, bending)


def layers_to_space(s: Sheet, _: Book) -> None:
    s.expect("AB", 20, "Attenuation")
    path = s.read([23], station_height="D", apparent_elevation="E")
    _check_ray(s, 23, path, frequency="C", attenuation="AB", bending="AA")
    rows = s.rows(23, "G")
    for method, column in ((p835.pressure, "M"), (p835.temperature, "N"), (p835.vapour_density, "O")):
        s.check(rows, method, s.read(rows, height="L"), column)


def layers_between_heights(s: Sheet, _: Book) -> None:
    s.expect("AF", 21, "Attenuation")
    path = s.read([24], station_height="D", top_height="E", apparent_elevation="F")
    _check_ray(s, 24, path, frequency="C", attenuation="AF", bending="AE")
    path = s.read([24], station_height="AJ", top_height="AK", apparent_elevation="AL")
    _check_ray(s, 24, path, frequency="AI", attenuation="BL", bending="BK")


def instantaneous(s: Sheet, _: Book) -> None:
    s.expect("AG", 22, "A_gas")
    rows = s.rows(24, "C")
    air = _air(s, rows, pressure="C", temperature="E", density="I")
    steps = {"h_o": "P", "h_w": "AC", "A_o": "R", "A_w": "AE"}
    s.check(rows, p676.gas_attenuation, air | s.read(rows, frequency="F", elevation="J"), "AG", steps)
    weather = {"temperature": air["temperature"], **s.read(rows, pressure="C", humidity="D")}
    s.check(rows, p453.wet_refractivity, weather, steps={"e": "G"})


def _slant_rows(s: Sheet, rows: list[int], elevation: str) -> list[int]:
    """A site that sees no geostationary satellite has no elevation, and results for the zenith only."""
    return [row for row in rows if not math.isnan(s.number(elevation, row))]


def statistical(s: Sheet, _: Book) -> None:
    s.expect("AP", 22, "A_gas")
    site = {"latitude": "C", "longitude": "D", "station_height": "E", "frequency": "G", "p": "N"}
    rows = s.rows(24, "C")
    steps = {"A_o": "X", "A_w": "AM", "h_o": "W", "K_V": "AL"}
    s.check(rows, p676.gas_attenuation, s.read(rows, **site) | ZENITH, steps=steps)
    rows = _slant_rows(s, rows, "I")
    s.check(rows, p676.gas_attenuation, s.read(rows, **site, elevation="I"), "AP")

    def monthly(rows: list[int]) -> dict[str, Any]:
        means = s.read(rows, mean_pressure="I", mean_vapour_density="K", mean_temperature="L")
        exceeded = _air(s, rows, pressure="P", temperature="Q", density="R")
        return means | exceeded | s.read(rows, frequency="G", water_vapour="AG")

    rows = s.rows(111, "C")
    s.check(rows, p676.gas_attenuation, monthly(rows) | ZENITH, steps={"A_o": "Y", "A_w": "AN"})
    rows = _slant_rows(s, rows, "J")
    s.check(rows, p676.gas_attenuation, monthly(rows) | s.read(rows, elevation="J"), "AQ")
    s.notes.append("The monthly rows are checked from the sheet's own surface values.")


def weibull(s: Sheet, _: Book) -> None:
    s.expect("R", 19, "KV")
    site = {"latitude": "C", "longitude": "D", "station_height": "E", "p": "F", "frequency": "H"}
    rows = s.rows(21, "C")
    s.check(rows, p676.weibull_vapour_attenuation, s.read(rows, **site) | ZENITH, "S")
    rows = _slant_rows(s, rows, "G")
    s.check(rows, p676.weibull_vapour_attenuation, s.read(rows, **site, elevation="G"), "T")


def cloud(s: Sheet, _: Book) -> None:
    s.expect("M", 19, "Ac")
    rows = s.rows(21, "C")
    link = s.read(rows, latitude="C", longitude="D", p="E", frequency="F", elevation="G")
    s.check(rows, p840.cloud_attenuation, link, "M", {"K_L": "K", "L": "L"})
    link = s.read(rows, latitude="O", longitude="P", p="Q", frequency="R", elevation="S")
    s.check(rows, p840.lognormal_cloud_attenuation, link, "Z")
