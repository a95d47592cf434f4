"""Where Rev 8.3.0 keeps the sheets on scintillation and on fading at low angles."""

from typing import Any

import numpy as np

from .. import p618
from ..core.errors import InputError
from .sheet import Book, Sheet, steps_of

# The low-angle sheets omit these station heights, in km, by latitude.
LOW_ANGLE_HEIGHTS = {68.4: 0.332388376729, -18.4: 0.369585092177, 23.4: 0.604470128839}
C_0_OVER_WATER = 82


def fade(s: Sheet, _: Book) -> None:
    s.expect("R", 19, "As")
    rows = s.rows(21, "C")
    link = s.read(rows, frequency="G", elevation="H", diameter="I", efficiency="J", p="K", wet_refractivity="L")
    s.check(rows, p618.scintillation_fade, link, "R", {"sigma_ref": "M", "L": "N", "x": "O", "g": "P", "sigma": "Q"})


def _low_angle_site(s: Sheet, rows: list[int], latitude: str, terrain: str) -> dict[str, Any]:
    latitudes = s.column(latitude, rows)
    heights = [LOW_ANGLE_HEIGHTS.get(round(value, 1), np.nan) for value in latitudes]
    water = np.where(s.column(terrain, rows) == C_0_OVER_WATER, 1.0, 0.0)
    s.notes.append("The sheet omits the station heights, and gives C_0 in place of the fraction of water.")
    return {"latitude": latitudes, "station_height": np.array(heights), "water_fraction": water}


def deep_fade(s: Sheet, _: Book) -> None:
    s.expect("O", 21, "As(p), deep")
    rows = s.rows(23, "C")
    link = s.read(rows, gradient_percent="E", frequency="G", elevation="H", p="I")
    link |= _low_angle_site(s, rows, latitude="C", terrain="M")
    s.check(rows, p618.deep_fade, link, "O", {"theta_a": "K", "nu": "L", "C_0": "M", "K_w": "N"})


def _wet_refractivity(s: Sheet, rows: list[int], antenna: dict[str, Any]) -> Any:
    """N_wet, which the sheet omits. The fade at 5°, A_2, is linear in it, so the first row of each site gives it."""
    at_5_degrees = antenna | {"elevation": 5}
    dry = steps_of(p618.scintillation_fade, at_5_degrees | {"wet_refractivity": 0})["result"]
    wet = steps_of(p618.scintillation_fade, at_5_degrees | {"wet_refractivity": 1})["result"]
    if np.any(wet == dry):
        raise InputError("the sheet omits N_wet, and a fade that does not depend on it cannot give it")
    implied = (s.column("R", rows) - dry) / (wet - dry)
    _, first_of_site, site_of_row = np.unique(s.column("D", rows), return_index=True, return_inverse=True)
    s.notes.append("N_wet is taken from the first A_2 of each site.")
    return implied[first_of_site][site_of_row]


def shallow_fade(s: Sheet, _: Book) -> None:
    s.expect("AA", 26, "As, shallow")
    rows = s.rows(28, "D")
    antenna = s.read(rows, frequency="H", p="J", diameter="K", efficiency="L")
    link = antenna | s.read(rows, gradient_percent="F", elevation="I")
    link |= _low_angle_site(s, rows, latitude="D", terrain="O")
    link["wet_refractivity"] = _wet_refractivity(s, rows, antenna)
    steps = {"theta_a": "N", "C_0": "O", "theta_1": "P", "dA_1": "Q", "A_2": "R", "dA_2": "S", "dx": "V"}
    steps |= {"theta_2": "W", "alpha": "X", "beta": "Y"}
    found = s.check(rows, p618.shallow_fade, link, "AA", steps)

    if "dlng" in found:  # the columns headed g'(x) and g(x) are the numerator and the denominator of that ratio
        s.compare(rows, "T", "dlng", found["dlng"] * s.column("U", rows))
    else:
        s.not_compared["T"] = "dlng"
    s.check(rows, p618.shallow_fade, link, steps={"gamma": "Z"}, tolerance=1e-8)
    if "dA_1" in found:  # it is in proportion to log e
        their_e = np.e ** np.median(s.column("Q", rows) / found["dA_1"])
        s.notes.append(f"Tolerance 1e-8 for gamma alone, a small difference: the sheet takes e as {their_e:.12f}.")
