"""Where Rev 8.3.0 keeps each sheet's inputs, intermediates and results."""

from typing import Any

import numpy as np

from .. import p453, p618, p837, p838, p839, p1510, p1511
from ..catalog import equation
from . import gases
from .sheet import Book, Check, Sheet, letters

# The low-angle sheets omit these station heights, in km, by latitude.
LOW_ANGLE_HEIGHTS = {68.4: 0.332388376729, -18.4: 0.369585092177, 23.4: 0.604470128839}


def _site_values(sheet: Sheet, first: int, column: str, latitudes: Any) -> Any:
    """A climate value that another sheet lists for the same sites."""
    known = {sheet.number("C", row): sheet.number(column, row) for row in sheet.rows(first, "C")}
    return np.array([known.get(latitude, np.nan) for latitude in np.atleast_1d(latitudes)])


def specific_attenuation(s: Sheet, _: Book) -> None:
    s.expect("P", 19, "gR")
    rows = s.rows(20, "C")
    path = s.read(rows, elevation="F", frequency="G", rain_rate="H", tilt="I")
    s.check(rows, p838.specific_attenuation, path, "P", k_H="J", k_V="K", alpha_H="L", alpha_V="M", k="N", alpha="O")


def rain(s: Sheet, _: Book) -> None:
    s.expect("U", 21, "Ap")
    rows = s.rows(23, "C")
    link = s.read(rows, latitude="C", frequency="G", elevation="H", tilt="I", p="J")
    climate = s.read(rows, station_height="F", rain_height="K", rain_rate="L")
    steps = {"L_s": "M", "L_G": "N", "gamma_R": "O", "r_001": "P", "v_001": "Q", "L_E": "R", "A_001": "S", "beta": "T"}
    s.check(rows, p618.rain_attenuation, link | climate, "U", **steps)  # type: ignore[arg-type]
    site = s.read(rows, latitude="C", longitude="D", satellite_longitude="E", station_height="F")
    s.check(rows, p618.geostationary_elevation, site, theta_gso="H")


def rain_from_coordinates(s: Sheet, _: Book) -> None:
    rows = s.rows(23, "C")
    link = s.read(rows, latitude="C", longitude="D", frequency="G", elevation="H", tilt="I", p="J")
    s.check(rows, p618.rain_attenuation, link, "U", tolerance=1e-3)
    s.notes.append("Tolerance 0.1 %: the sheet's rain rates come from P.837's full method, and ours from its map.")


def non_gso(s: Sheet, book: Book) -> None:
    s.expect("S", 23, "Orbit averaged exceedance")
    rows = s.rows(30, "N")
    s.column("L", range(25, 30))  # intervals below the lowest elevation in use
    site = s.read([25], latitude="C", station_height="E", frequency="F", tilt="G")
    site["rain_height"] = _site_values(book["P.839-4 Rain_Height"], 22, "G", site["latitude"])
    site["rain_rate"] = _site_values(book["P.837-7 Rp"], 69, "F", site["latitude"])
    orbit, elevations, shares = s.read([25], altitude="H", margin="I"), s.column("N", rows), s.column("L", rows)
    s.check(rows, equation("P.618:range"), {"elevation": elevations, "altitude": orbit["altitude"]}, d="O")
    margins = s.check(rows, equation("P.618:M_range"), {"elevation": elevations, **orbit}, M="P")["M"]
    coarse = 2e-4
    each = {"elevation": elevations, "attenuation": margins, **site}
    p = s.check(rows, p618.rain_exceedance_probability, each, "Q", coarse)["result"]
    s.compare(rows, "R", "share of time", p * shares / 100, tolerance=coarse)
    whole = {"elevations": elevations, "time_percentages": shares, **orbit, **site}
    total = s.check([25], p618.non_gso_exceedance_probability, whole, "S", coarse)["result"]
    s.compare([25], "T", "availability", 100 - total, tolerance=coarse / 100)
    back = p618.rain_attenuation.golden(elevation=elevations, p=s.column("Q", rows), digits=15, **site)
    miss = np.max(abs(back.astype(float) / s.column("P", rows) - 1))
    s.notes.append(
        f"Tolerance {coarse:g}: the sheet's own inversion is coarse. At its percentages, the golden attenuation "
        f"misses its margins by up to {miss:.1e}."
    )


def frequency_scaling(s: Sheet, _: Book) -> None:
    s.expect("R", 26, "ξ")
    rows, rain_time = s.rows(29, "D"), s.read([22], rain_probability="I")
    link = s.read([26], from_frequency="D", to_frequency="K")
    for k, (p, curve, deviate, mean, sigma) in enumerate((list("DEGHI"), list("KLNOP")), 1):
        s.check(rows, equation("P.618:35"), s.read(rows, p=p) | rain_time, z=deviate)
        fit = s.check(
            [27], p618.lognormal_mean, s.read(rows, curve_p=p, rain_curve=curve) | rain_time, mu=mean, sigma=sigma
        )
        link |= {f"log_mean_{k}": fit["mu"], f"log_sigma_{k}": fit["sigma"]}
    example = {"attenuation": s.number("V", 28), "threshold": s.number("V", 29)}
    found = s.check([27], p618.conditional_rain_probability, link | example, xi="R", sigma_21="S")
    s.compare([31], "V", p618.conditional_rain_probability.id, found["result"], True)
    example = {"attenuation": s.number("V", 35), "probability": s.number("V", 36)}
    s.check([38], p618.conditional_rain_attenuation, link | example, "V")
    s.inputs |= {28, 54}
    risks, levels = s.rows(30, "AB"), s.rows(55, "AB")
    for column in letters("AC", 20):
        grid = s.read(risks, attenuation="AB") | {"threshold": s.number(column, 29)}
        s.check(risks, p618.conditional_rain_probability, link | grid, column)
        grid = s.read(levels, probability="AB") | {"attenuation": s.number(column, 54)}
        s.check(levels, p618.conditional_rain_attenuation, link | grid, column)


def scaling_from_coordinates(s: Sheet, _: Book) -> None:
    rows = s.rows(29, "D")
    site = s.read([22], latitude="D", longitude="E", station_height="F", tilt="G") | s.read([26], elevation="E")
    for frequency, p, curve in (list("DDE"), list("KKL")):
        s.check(rows, p618.rain_attenuation, site | s.read([26], frequency=frequency) | s.read(rows, p=p), curve)


def probability(s: Sheet, _: Book) -> None:
    s.expect("N", 19, "P(A > 0)")
    rows = s.rows(21, "C")
    path = s.read(rows, station_height="E", elevation="G", rain_probability="H")
    # The sheet gives the slant path, and not the rain height.
    path["rain_height"] = path["station_height"] + s.column("I", rows) * np.sin(np.radians(path["elevation"]))
    s.check(rows, p618.rain_attenuation_probability, path, "N", alpha="J", rho="K", d="L", c_B="M")


# For each block of three rows: its first row, the two sites' rows, and their columns of attenuation.
_PAIRS = ((43, (21, 22), "NQ"), (46, (21, 22), "OR"), (49, (21, 22), "PS"), (52, (24, 25), "UV"))


def joint_probability(s: Sheet, _: Book) -> None:
    s.expect("P", 42, "Pr (A1")
    curve = s.rows(21, "M")
    fitted = [row for row in curve if s.number("M", row) >= 0.01]
    s.inputs.update(curve)
    for first, sites, columns in _PAIRS:
        rows = [first, first + 1, first + 2]
        pair = s.read(rows, threshold_1="D", threshold_2="E") | s.read(sites[:1], separation="J")
        places: dict[str, Any] = {}
        for k, site, column, mean, sigma in zip("12", sites, columns, "LM", "JK", strict=True):
            rain_time = s.read([site], rain_probability="G")
            fit = s.read(fitted, curve_p="M", rain_curve=column) | rain_time
            found = s.check(rows, p618.lognormal_mean, fit, mu=mean, sigma=sigma)
            pair |= {f"log_mean_{k}": found["mu"], f"log_sigma_{k}": found["sigma"]}
            pair[f"rain_probability_{k}"] = rain_time["rain_probability"]
            places |= s.read([site], **{f"latitude_{k}": "D", f"longitude_{k}": "E"})
        s.check(sites[:1], p618.site_separation, places, d="J")
        s.check(
            rows, p618.diversity_outage_probability, pair, "P", rho_a="F", rho_r="G", R_1="H", R_2="I", P_r="N", P_a="O"
        )


def diversity_from_coordinates(s: Sheet, _: Book) -> None:
    curve = s.rows(21, "M")
    for first, sites, columns in _PAIRS:
        rows = [first, first + 1, first + 2]
        pair = s.read(rows, threshold_1="D", threshold_2="E") | s.read([first + 1], frequency="C")
        for k, row, column in zip("12", sites, columns, strict=True):
            site = s.read([row], latitude="D", longitude="E", station_height="F", elevation="H")
            pair |= {f"{name}_{k}": value for name, value in site.items()} | s.read([row], tilt="I")
            link = site | s.read(curve, p="M") | {"frequency": pair["frequency"], "tilt": pair["tilt"]}
            s.check(curve, p618.rain_attenuation, link, column)
        s.check(rows, p618.diversity_outage_probability, pair, "P")


def gain(s: Sheet, _: Book) -> None:
    s.expect("N", 20, "G (dB)")
    rows = s.rows(21, "D")
    pair = s.read(rows, separation="C", attenuation="D", frequency="E", elevation="F", baseline_angle="G")
    s.check(rows, p618.diversity_gain, pair, "N", a="H", b="I", G_d="J", G_f="K", G_theta="L", G_psi="M")


def scintillation(s: Sheet, _: Book) -> None:
    s.expect("R", 19, "As")
    rows = s.rows(21, "C")
    link = s.read(rows, frequency="G", elevation="H", diameter="I", efficiency="J", p="K", wet_refractivity="L")
    s.check(rows, p618.scintillation_fade, link, "R", sigma_ref="M", L="N", x="O", g="P", sigma="Q")


def _low_angle_site(s: Sheet, rows: list[int], latitude: str, terrain: str) -> dict[str, Any]:
    latitudes = s.column(latitude, rows)
    heights = [LOW_ANGLE_HEIGHTS.get(round(value, 1), np.nan) for value in latitudes]
    s.notes.append("The sheet omits the station heights, and gives C_0 in place of the fraction of water.")
    water = (s.column(terrain, rows) == 82).astype(float)
    return {"latitude": latitudes, "station_height": np.array(heights), "water_fraction": water}


def deep_fade(s: Sheet, _: Book) -> None:
    s.expect("O", 21, "As(p), deep")
    rows = s.rows(23, "C")
    link = s.read(rows, gradient_percent="E", frequency="G", elevation="H", p="I") | _low_angle_site(s, rows, "C", "M")
    s.check(rows, p618.deep_fade, link, "O", theta_a="K", nu="L", C_0="M", K_w="N")


def shallow_fade(s: Sheet, _: Book) -> None:
    s.expect("AA", 26, "As, shallow")
    rows = s.rows(28, "D")
    antenna = s.read(rows, frequency="H", p="J", diameter="K", efficiency="L")
    # The fade at 5° is linear in N_wet. One row of each site gives it, so that the others check A_2.
    dry, wet = (p618.scintillation_fade.raw(**antenna, elevation=5, wet_refractivity=n) for n in (0, 1))
    first, site = np.unique(s.column("D", rows), return_index=True, return_inverse=True)[1:]
    antenna["wet_refractivity"] = ((s.column("R", rows) - dry) / (wet - dry))[first][site]
    link = antenna | s.read(rows, gradient_percent="F", elevation="I") | _low_angle_site(s, rows, "D", "O")
    steps = {"theta_a": "N", "C_0": "O", "theta_1": "P", "dA_1": "Q", "A_2": "R", "dA_2": "S", "dx": "V"}
    steps |= {"theta_2": "W", "alpha": "X", "beta": "Y"}
    found = s.check(rows, p618.shallow_fade, link, "AA", **steps)  # type: ignore[arg-type]
    # The columns headed g'(x) and g(x) are the numerator and the denominator of that ratio.
    s.compare(rows, "T", "dlng", found["dlng"] * s.column("U", rows))
    s.compare(rows, "Z", "gamma", found["gamma"], tolerance=1e-8)
    implied = 10 ** (np.log10(np.e) * np.median(s.column("Q", rows) / found["dA_1"]))
    s.notes.append("N_wet is taken from the first A_2 of each site.")
    s.notes.append(f"Tolerance 1e-8 for gamma alone, a small difference: the sheet takes e as {implied:.12f}.")


def total(s: Sheet, book: Book) -> None:
    s.expect("S", 24, "AT")
    rows = s.rows(26, "C")
    link = s.read(rows, latitude="C", station_height="E", frequency="G", elevation="H", tilt="K", p="L")
    link["rain_height"] = _site_values(book["P.618-14 A_Rain"], 23, "K", link["latitude"])
    link["rain_rate"] = _site_values(book["P.618-14 A_Rain"], 23, "L", link["latitude"])
    s.check(rows, p618.rain_attenuation, link, tolerance=1e-5, A_p="Q")
    s.notes.append("Tolerance 1e-5 for A_R alone: the sheet omits its rain rates, which it found to that tolerance.")
    link = s.read(rows, frequency="G", elevation="H", diameter="I", efficiency="J", p="L")
    link["wet_refractivity"] = _site_values(book["P.618-14 A_Scint"], 21, "L", s.column("C", rows))
    link |= s.read(rows, gas_attenuation="O", cloud_attenuation="P", rain_attenuation="Q")
    s.check(rows, p618.total_attenuation, link, "S", A_s="R")
    s.inputs.add(81)
    rows = s.rows(88, "C")
    unheld = [row for row in rows if s.number("C", row) >= 5]  # so that the floor is ours to apply
    parts = s.read(rows, p="C", scintillation_fade="F", rain_attenuation="G")
    curves = s.read(unheld, curve_p="C", cloud_curve="H", gas_curve="I")
    s.check(rows, p618.total_attenuation, parts | curves, "K", A_C="H", A_G="I")
    s.notes.append("Gas and cloud attenuation are inputs. Rows 112 to 116 only list ranges of validity.")


def depolarization(s: Sheet, _: Book) -> None:
    s.expect("T", 20, "XPD(p)")
    rows = s.rows(21, "C")
    link = s.read(rows, p="G", frequency="H", elevation="I", tilt="J", attenuation="K")
    steps = dict(zip(("C_f", "V", "C_A", "C_tau", "C_theta", "C_sigma", "XPD_rain", "C_ice"), "LMNOPQRS", strict=True))
    s.check(rows, p618.cross_polarization_discrimination, link, "T", **steps)  # type: ignore[arg-type]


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
    s.compare(rows, "E", p1511.station_height.id, 1000 * p1511.station_height.raw(**places), True)
    s.notes.append("The geoid column is not covered.")


def precipitation(s: Sheet, _: Book) -> None:
    s.expect("AP", 20, "P0 annual")
    rows, places = _places(s, 22)
    s.check(rows, p837.rain_probability, places, "AP")
    s.check(rows, p837.rain_rate_exceeded, places | s.read(rows, p="E"), "AQ", 1e-5)
    rows, places = _places(s, 69)
    s.check(rows, p837.rain_rate, places, "F")
    s.notes.append("Tolerance 1e-5 for the full method: the sheet stops its search there, as the text allows.")


def temperature(s: Sheet, _: Book) -> None:
    s.expect("E", 21, "T year")
    rows, places = _places(s, 24)
    s.check(rows, p1510.annual_temperature, places, "E")
    for month, column in enumerate(letters("F", 12), 1):
        s.check(rows, p1510.monthly_temperature, places | {"month": month}, column)


CHECKS: dict[str, Check] = {
    "P.838-3 Sp.Att": specific_attenuation,
    "P.618-14 A_Rain": rain,
    "P.618-14 A_Rain (non-GSO)": non_gso,
    "P.618-14 Freq Scaling": frequency_scaling,
    "P.618-14 PofA": probability,
    "P.618-14 SD-JP": joint_probability,
    "P.618-14 SD-Gain": gain,
    "P.618-14 A_Scint": scintillation,
    "P.618-14 A_scint_Deep": deep_fade,
    "P.618-14 A_Scint_Shallow": shallow_fade,
    "P.618-14 Att_Tot": total,
    "P.618-14 XPD": depolarization,
} | gases.CHECKS
MAP_CHECKS: dict[str, Check] = {
    "P.839-4 Rain_Height": rain_height,
    "P.453-14 Nwet": wet_refractivity,
    "P.1511 TOPO": topography,
    "P.837-7 Rp": precipitation,
    "P.1510 Surf_temp": temperature,
    "P.618-14 A_Rain": rain_from_coordinates,
    "P.618-14 Freq Scaling": scaling_from_coordinates,
    "P.618-14 SD-JP": diversity_from_coordinates,
} | gases.MAP_CHECKS
