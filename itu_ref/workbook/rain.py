"""Where Rev 8.3.0 keeps the sheets on rain attenuation on one path, and on depolarisation."""

import numpy as np

from .. import p618, p838
from ..catalog import equation
from .sheet import Book, Sheet, letters, steps_of


def specific_attenuation(s: Sheet, _: Book) -> None:
    s.expect("P", 19, "gR")
    rows = s.rows(20, "C")
    path = s.read(rows, elevation="F", frequency="G", rain_rate="H", tilt="I")
    steps = {"k_H": "J", "k_V": "K", "alpha_H": "L", "alpha_V": "M", "k": "N", "alpha": "O"}
    s.check(rows, p838.specific_attenuation, path, "P", steps)


def attenuation(s: Sheet, _: Book) -> None:
    s.expect("U", 21, "Ap")
    rows = s.rows(23, "C")
    link = s.read(rows, latitude="C", frequency="G", elevation="H", tilt="I", p="J")
    climate = s.read(rows, station_height="F", rain_height="K", rain_rate="L")
    steps = {"L_s": "M", "L_G": "N", "gamma_R": "O", "r_001": "P", "v_001": "Q", "L_E": "R", "A_001": "S", "beta": "T"}
    s.check(rows, p618.rain_attenuation, link | climate, "U", steps)
    site = s.read(rows, latitude="C", longitude="D", satellite_longitude="E", station_height="F")
    s.check(rows, p618.geostationary_elevation, site, steps={"theta_gso": "H"})


def attenuation_from_coordinates(s: Sheet, _: Book) -> None:
    rows = s.rows(23, "C")
    link = s.read(rows, latitude="C", longitude="D", frequency="G", elevation="H", tilt="I", p="J")
    s.check(rows, p618.rain_attenuation, link, "U", tolerance=1e-3)
    s.notes.append("Tolerance 0.1 %: the sheet's rain rates come from P.837's full method, and ours from its map.")


def non_gso(s: Sheet, book: Book) -> None:
    s.expect("S", 23, "Orbit averaged exceedance")
    rows = s.rows(30, "N")
    s.inputs.update(range(25, 30))  # intervals below the lowest elevation in use
    site = s.read([25], latitude="C", station_height="E", frequency="F", tilt="G")
    site["rain_height"] = book["P.839-4 Rain_Height"].by_latitude(22, "G", site["latitude"])
    site["rain_rate"] = book["P.837-7 Rp"].by_latitude(69, "F", site["latitude"])
    orbit = s.read([25], altitude="H", margin="I")
    elevations, shares = s.column("N", rows), s.column("L", rows)

    s.check(rows, equation("P.618:range"), {"elevation": elevations, "altitude": orbit["altitude"]}, steps={"d": "O"})
    margins = s.check(rows, equation("P.618:M_range"), {"elevation": elevations, **orbit}, steps={"M": "P"})["result"]

    coarse = 2e-4
    each = {"elevation": elevations, "attenuation": margins, **site}
    p = s.check(rows, p618.rain_exceedance_probability, each, "Q", tolerance=coarse)["result"]
    s.compare(rows, "R", "share of time", p * shares / 100, tolerance=coarse)
    whole = {"elevations": elevations, "time_percentages": shares, **orbit, **site}
    total = s.check([25], p618.non_gso_exceedance_probability, whole, "S", tolerance=coarse)["result"]
    s.compare([25], "T", "availability", 100 - total, tolerance=coarse / 100)

    # The forward formula, at the sheet's own percentages, shows whose inversion is the coarse one.
    forward = steps_of(p618.rain_attenuation, {"elevation": elevations, "p": s.column("Q", rows), **site})["result"]
    miss = np.max(abs(forward / s.column("P", rows) - 1))
    s.notes.append(
        f"Tolerance {coarse:g}: the sheet's own inversion is coarse. At its percentages, the attenuation "
        f"misses its margins by up to {miss:.1e}."
    )


def frequency_scaling(s: Sheet, _: Book) -> None:
    s.expect("R", 26, "ξ")
    rows, rain_time = s.rows(29, "D"), s.read([22], rain_probability="I")
    link = s.read([26], from_frequency="D", to_frequency="K")
    for k, (p, attenuation, deviate, mean, sigma) in {"1": tuple("DEGHI"), "2": tuple("KLNOP")}.items():
        s.check(rows, equation("P.618:35"), s.read(rows, p=p) | rain_time, steps={"z": deviate})
        curve = s.read(rows, curve_p=p, rain_curve=attenuation) | rain_time
        link[f"log_mean_{k}"] = s.check([27], p618.lognormal_mean, curve, steps={"mu": mean})["result"]
        link[f"log_sigma_{k}"] = s.check([27], p618.lognormal_sigma, curve, steps={"sigma": sigma})["result"]

    example = {"attenuation": s.number("V", 28), "threshold": s.number("V", 29)}
    found = s.check([27], p618.conditional_rain_probability, link | example, steps={"xi": "R", "sigma_21": "S"})
    s.compare([31], "V", p618.conditional_rain_probability.id, found["result"], is_result=True)
    example = {"attenuation": s.number("V", 35), "probability": s.number("V", 36)}
    s.check([38], p618.conditional_rain_attenuation, link | example, "V")

    # Two tables follow, each with one argument down column AB and another along its top row.
    s.inputs |= {28, 54}
    probability_rows, attenuation_rows = s.rows(30, "AB"), s.rows(55, "AB")
    for column in letters("AC", 20):
        grid = s.read(probability_rows, attenuation="AB") | {"threshold": s.number(column, 29)}
        s.check(probability_rows, p618.conditional_rain_probability, link | grid, column)
        grid = s.read(attenuation_rows, probability="AB") | {"attenuation": s.number(column, 54)}
        s.check(attenuation_rows, p618.conditional_rain_attenuation, link | grid, column)


def scaling_from_coordinates(s: Sheet, _: Book) -> None:
    rows = s.rows(29, "D")
    site = s.read([22], latitude="D", longitude="E", station_height="F", tilt="G") | s.read([26], elevation="E")
    s.check(rows, p618.rain_attenuation, site | s.read([26], frequency="D") | s.read(rows, p="D"), "E")
    s.check(rows, p618.rain_attenuation, site | s.read([26], frequency="K") | s.read(rows, p="K"), "L")


def probability(s: Sheet, _: Book) -> None:
    s.expect("N", 19, "P(A > 0)")
    rows = s.rows(21, "C")
    path = s.read(rows, station_height="E", elevation="G", rain_probability="H")
    # The sheet gives the slant path, and not the rain height.
    path["rain_height"] = path["station_height"] + s.column("I", rows) * np.sin(np.radians(path["elevation"]))
    s.check(rows, p618.rain_attenuation_probability, path, "N", {"alpha": "J", "rho": "K", "d": "L", "c_B": "M"})


def depolarization(s: Sheet, _: Book) -> None:
    s.expect("T", 20, "XPD(p)")
    rows = s.rows(21, "C")
    link = s.read(rows, p="G", frequency="H", elevation="I", tilt="J", attenuation="K")
    steps = {"C_f": "L", "V": "M", "C_A": "N", "C_tau": "O", "C_theta": "P", "C_sigma": "Q"}
    s.check(rows, p618.cross_polarization_discrimination, link, "T", steps | {"XPD_rain": "R", "C_ice": "S"})
