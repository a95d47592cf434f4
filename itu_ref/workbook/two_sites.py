"""Where Rev 8.3.0 keeps the sheets on two sites: P.618's diversity, and P.1815's differential attenuation."""

from typing import Any, NamedTuple

import numpy as np

from .. import p618, p1815
from .sheet import Book, Sheet, steps_of


class Site(NamedTuple):
    """Where a sheet keeps one site of a pair."""

    number: str  # as in the names of the arguments
    row: int  # of its coordinates and climate
    curve: str  # the column of its attenuation, against the percentages in column M
    mean: str  # the columns of its log-normal fit
    sigma: str


def _diversity_pair(first_row: int, first_curve: str, second_curve: str) -> tuple[Site, Site]:
    return Site("1", first_row, first_curve, "L", "J"), Site("2", first_row + 1, second_curve, "M", "K")


# By the first of the three rows of results that each pair has.
DIVERSITY_PAIRS = {
    43: _diversity_pair(21, "N", "Q"),
    46: _diversity_pair(21, "O", "R"),
    49: _diversity_pair(21, "P", "S"),
    52: _diversity_pair(24, "U", "V"),
}
DIFFERENTIAL_PAIR = (Site("1", 21, "N", "P", "N"), Site("2", 22, "O", "Q", "O"))


def _numbered(arguments: dict[str, Any], site: Site) -> dict[str, Any]:
    return {f"{name}_{site.number}": value for name, value in arguments.items()}


def _check_fit(s: Sheet, rows: list[int], site: Site) -> dict[str, Any]:
    """Check the log-normal fit to a site's curve, and return it as arguments of the pair's method."""
    curve_rows = s.rows(21, "M")
    s.inputs.update(curve_rows)
    fitted_rows = [row for row in curve_rows if s.number("M", row) >= 0.01]
    rain_time = s.read([site.row], rain_probability="G")
    curve = s.read(fitted_rows, curve_p="M", rain_curve=site.curve) | rain_time
    mean = s.check(rows, p618.lognormal_mean, curve, steps={"mu": site.mean})["result"]
    sigma = s.check(rows, p618.lognormal_sigma, curve, steps={"sigma": site.sigma})["result"]
    return _numbered({"log_mean": mean, "log_sigma": sigma, **rain_time}, site)


def _path(s: Sheet, site: Site) -> dict[str, Any]:
    return s.read([site.row], latitude="D", longitude="E", station_height="F", elevation="H")


def joint_probability(s: Sheet, _: Book) -> None:
    s.expect("P", 42, "Pr (A1")
    for first, sites in DIVERSITY_PAIRS.items():
        rows, separation_row = [first, first + 1, first + 2], sites[0].row
        pair = s.read(rows, threshold_1="D", threshold_2="E") | s.read([separation_row], separation="J")
        places: dict[str, Any] = {}
        for site in sites:
            pair |= _check_fit(s, rows, site)
            places |= _numbered(s.read([site.row], latitude="D", longitude="E"), site)
        s.check([separation_row], p618.site_separation, places, steps={"d": "J"})
        steps = {"rho_a": "F", "rho_r": "G", "R_1": "H", "R_2": "I", "P_r": "N", "P_a": "O"}
        s.check(rows, p618.diversity_outage_probability, pair, "P", steps)


def joint_probability_from_coordinates(s: Sheet, _: Book) -> None:
    curve_rows = s.rows(21, "M")
    for first, sites in DIVERSITY_PAIRS.items():
        rows = [first, first + 1, first + 2]
        carrier = s.read([first + 1], frequency="C") | s.read([sites[0].row], tilt="I")
        pair = s.read(rows, threshold_1="D", threshold_2="E") | carrier
        for site in sites:
            path = _path(s, site)
            s.check(curve_rows, p618.rain_attenuation, path | carrier | s.read(curve_rows, p="M"), site.curve)
            pair |= _numbered(path, site)
        s.check(rows, p618.diversity_outage_probability, pair, "P")


def gain(s: Sheet, _: Book) -> None:
    s.expect("N", 20, "G (dB)")
    rows = s.rows(21, "D")
    pair = s.read(rows, separation="C", attenuation="D", frequency="E", elevation="F", baseline_angle="G")
    steps = {"a": "H", "b": "I", "G_d": "J", "G_f": "K", "G_theta": "L", "G_psi": "M"}
    s.check(rows, p618.diversity_gain, pair, "N", steps)


def _check_differential(s: Sheet, pair: dict[str, Any], steps: dict[str, str]) -> None:
    band = pair | s.read([44], lower_threshold="D", upper_threshold="E")
    s.check([44], p1815.band_probability, band | s.read([44], threshold_2="G"), "T", steps)
    s.check([44], p1815.differential_probability, band | s.read([44], difference="F"), "U")


def differential(s: Sheet, _: Book) -> None:
    s.expect("U", 42, "Pr (a < A1")
    pair = s.read([21], separation="J")
    for site in DIFFERENTIAL_PAIR:
        pair |= _check_fit(s, [44], site)
    for threshold, column in (("D", "R"), ("E", "S")):
        thresholds = s.read([44], threshold_1=threshold, threshold_2="G")
        s.check([44], p618.diversity_outage_probability, pair | thresholds, steps={"P_out": column})
    pair |= s.read([44], lower_exceedance="H", upper_exceedance="I")
    _check_differential(s, pair, {"rho_a": "J", "rho_r": "K", "R_1": "L", "R_2": "M"})


def _rain_rate_for(attenuation: float, link: dict[str, Any]) -> float:
    """The rain rate at which P.618 gives that attenuation for 0.01 % of the year."""
    from scipy.optimize import brentq

    def excess(rain_rate: float) -> float:
        return steps_of(p618.rain_attenuation, link | {"p": 0.01, "rain_rate": rain_rate})["result"][0] - attenuation

    lightest, heaviest = 0.1, 1000
    if not excess(lightest) < 0 < excess(heaviest):
        return np.nan
    return brentq(excess, lightest, heaviest, xtol=1e-13)


def differential_from_coordinates(s: Sheet, _: Book) -> None:
    s.expect("U", 42, "Pr (a < A1")
    row_of_001 = 32
    other_rows = [row for row in s.rows(21, "M") if row != row_of_001]
    carrier = s.read([21], frequency="K", tilt="I")
    pair = carrier | s.read([21], separation="J")
    for site in DIFFERENTIAL_PAIR:
        path = _path(s, site)
        path["rain_rate"] = _rain_rate_for(s.number(site.curve, row_of_001), path | carrier)
        s.check(other_rows, p618.rain_attenuation, path | carrier | s.read(other_rows, p="M"), site.curve)
        pair |= _numbered(path, site)
    band = s.read([44], lower_threshold="D", upper_threshold="E", threshold_2="G")
    s.check([44], p1815.band_probability, pair | band, steps={"P_low": "H", "P_high": "I"})
    # The sheet found those two by a search, to about 1e-9. The results are small differences of them.
    pair |= s.read([44], lower_exceedance="H", upper_exceedance="I")
    _check_differential(s, pair, {"mu_1": "P", "mu_2": "Q", "sigma_1": "N", "sigma_2": "O"})
    s.notes.append("The sheet omits its rain rates, which are not P.837-7's: each is taken from its row for 0.01 %.")
