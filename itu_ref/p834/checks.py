"""What P.834 asserts, for the audit to measure."""

from typing import Any

import numpy as np

from ..core.claims import Figure, Fit, Law, Origin, Plot, Statement, Verdict, claims_of, value
from ..core.relations import AtMost, Result, Value, relate
from . import curvature, ducts, path_length, refraction, spreading
from .base import P834

claim = claims_of(P834)
HEIGHTS = {"station_height": (0, 3)}
integral = refraction.refraction_correction_integral

claim(
    Origin("eq8-decay", refraction.decay, "0.1361", "a scale height of 7.35 km", "1/7.35", kind="physical"),
    Origin("duct-gradient", ducts.test, "157", "the gradient at which a ray curves with the Earth", "1e6/r"),
    Origin("eq22-constant", path_length.eq22, "1.79", "P.453's 3.75e5 K²/hPa and the gas constant of water vapour",
           "1e-6*3.75e5*461.5/100", surmised=True),
    Origin("eq20-units", path_length.eq20, "1e6", "from N-units to an index", "1/1e-6", kind="unit"),
    Origin("eq23-snell", ducts.eq23, "2e-6", "Snell's law, with cos α = 1 - α²/2", "2*1e-6"),
    *(
        Origin(f"eq{equation.number}-hydrostatic", equation, "0.00227",
               "P.453's 77.6 K/hPa, the gas constant of dry air and gravity", "1e-6*77.6*287.05/9.80665")
        for equation in (path_length.eq17, path_length.eq22)
    ),
)


def _clear(procedure: Any) -> Any:
    """NaN for the rays that meet the ground."""
    return lambda **ray: procedure.raw(out_of_range="nan", **ray)


def _traced(station_height: Any, elevation: Any) -> Any:
    """The integral (5) for the ray that ends up at this free-space elevation."""
    apparent = value(refraction.apparent_elevation, station_height=station_height, elevation=elevation)
    for _ in range(12):
        apparent = elevation + value(integral, station_height=station_height, apparent_elevation=apparent)
    return apparent - elevation


def _by_16(apparent_elevation: Any) -> Any:
    """Equations (16) and (21) for the reference atmosphere (8)."""
    vertical = value(path_length.excess_path_length_integral, station_height=0, apparent_elevation=90)
    surface = 1e6 * (value(refraction.refractive_index, height=0) - 1)
    scale = value(path_length.eq20, vertical_excess=vertical, surface_refractivity=surface)
    k = value(path_length.eq21, surface_refractivity=surface, scale_height=scale)
    return value(path_length.eq16, vertical_excess=vertical, elevation=apparent_elevation, k=k)


def _solved(station_height: Any, elevation: Any) -> Any:
    """The bending by the solution of (12)."""
    return _clear(refraction.apparent_elevation_solved)(station_height=station_height, elevation=elevation) - elevation


# The text calls these good, reasonable or very good approximations, and gives no figure.
claim(
    Fit("eq9-fit", refraction.eq9, "The fit (9) against the integral (5)", _clear(refraction.refraction_correction),
        _clear(integral), {"apparent_elevation": (-1.5, 10)} | HEIGHTS),
    Fit("eq9-above-10", refraction.eq9, "The fit (9) against the integral (5), above 10°",
        refraction.refraction_correction, integral, {"apparent_elevation": (10, 80)} | HEIGHTS),
    Fit("eq14-inverse", refraction.eq14, "The fit (14) against the solution of (12)", refraction.eq14, _solved,
        {"elevation": (-2.5, 10)} | HEIGHTS),
    Fit("eq14-fit", refraction.eq14, "The fit (14) against the integral (5)", refraction.eq14, _traced,
        {"elevation": (0, 10)} | HEIGHTS),
    Fit("eq10-approximation", refraction.eq10_approx, "The square root against (10)", refraction.eq10_approx,
        refraction.minimum_elevation, {"station_height": (0.01, 3)}),
    Fit("eq16-fit", path_length.eq16, "The excess (16) against the integral (15), in the reference atmosphere", _by_16,
        lambda **ray: value(path_length.excess_path_length_integral, station_height=0, **ray),
        {"apparent_elevation": (10, 90)}),
)

# In dry air, (16) and (22) have the same excess at the zenith, so only their geometry differs.
DRY_AIR = {"pressure": (700, 850, 1013.25), "elevation": (10, 15, 20, 30, 45, 60, 90)}
by_16 = Result(path_length.excess_path_length, given=lambda links: {"temperature": 15, "humidity": 0})
STATED_ERRORS = 0.035 + 0.01  # metres: for neglecting δ at 10°, and for (22) with a radiometer
relate(P834, AtMost(
    "eq22-flat", "§6 (16) and (22)", "In dry air, (22) gives the excess path of (16), within their stated errors",
    Result(path_length.excess_path_length_vapour, "(22) gives dry air an excess of",
           lambda links: {"temperature": 288.15, "water_vapour": 0}),
    Value(lambda links: by_16(links) + STATED_ERRORS, "(16) and the errors stated for both allow only"),
    DRY_AIR, by_climate=False,
))


def _bending_excess(elevation: float) -> float:
    """δ in metres: how much longer the bent ray is than a straight one to the same distant point."""
    heights = np.linspace(0, 100, 2001)
    angles = value(refraction.eq6, height=heights, station_height=0, apparent_elevation=elevation)
    still_to_bend = np.radians(value(integral, station_height=heights, apparent_elevation=np.degrees(angles)))
    return float(1000 * np.trapezoid(still_to_bend**2 / 2 / np.sin(angles), heights))


def _between_the_climates() -> Verdict:
    table = refraction.table1
    model = value(integral, station_height=0, apparent_elevation=table.raw("elevation"))
    measured = np.array([table.raw(name) for name, _ in table.columns[1:5]])
    inside = (np.nanmin(measured, axis=0) - 0.005 <= model) & (model <= np.nanmax(measured, axis=0) + 0.005)
    return Verdict(inside.all(), f"(5) gives {', '.join(f'{x:.3f}' for x in model)}°", np.mean(~inside))


def _needs_no_weather() -> Verdict:
    inputs = path_length.excess_path_length.inputs
    needed = [name for name in ("temperature", "pressure", "humidity") if name in inputs]
    return Verdict(not needed, f"it takes {', '.join(needed)}", len(needed))


def _spreading_is_small() -> Verdict:
    loss = value(spreading.beam_spreading_loss, station_height=0, elevation=3)
    return Verdict(loss < 1, f"the loss is {loss:.2f} dB at 3°")


def _first_km_factor() -> Any:
    gradient = 1e6 * np.diff(value(refraction.refractive_index, height=[0, 1]))[0]
    return value(curvature.effective_radius_factor, refractivity_gradient=gradient)


ZENITH = {"elevation": 90, "pressure": 1013.25, "temperature": 288.15}
claim(
    Statement("table1-model", "§4.5 Table 1", "The reference atmosphere lies among the measured climates",
              _between_the_climates, "table"),
    Law("table1-temperate", refraction.table1, "temperate_continental", "Temperate air refracts as (5), to 15 %",
        lambda table, _: value(integral, station_height=0, apparent_elevation=table.raw("elevation")), 0.15),
    Figure("four-thirds", "§2", "In the first kilometre, the effective-radius factor is 4/3, or", "1.333", "",
           _first_km_factor, hedge="about"),
    Statement("spreading-above-3", "§5", "Beam spreading is negligible above about 3°", _spreading_is_small),
    Statement("weather-unknown", "§6", "The method serves when the weather at the ground is not known",
              _needs_no_weather),
    # The text names no atmosphere, so ours can give only the order of these. Their ratio is a matter of geometry.
    Figure("bending-at-10", "§6", "Neglecting δ at 10° costs", "3.5", "cm", lambda: 100 * _bending_excess(10),
           hedge="order"),
    Figure("bending-at-45", "§6", "Where neglecting δ costs 3.5 cm at 10°, at 45° it costs", "0.1", "mm",
           lambda: 35 * _bending_excess(45) / _bending_excess(10)),
    Figure("dry-delay", "§6", "At sea level and the zenith, the dry part is about", "2.4", "m",
           lambda: value(path_length.excess_path_length_vapour, **ZENITH, water_vapour=0), hedge="about"),
    Figure("greatest-delay", "§6", "In the humid tropics, the zenith excess reaches", "2.7", "m",
           lambda: value(path_length.vertical_excess_path_length, pressure=1013.25, temperature=30, humidity=90,
                         region="equatorial")),
)

# Effects on realistic links
claim.effect("eq9-fit", refraction.refraction_correction, other=integral)

claim(Plot("trapping-angle", "The trapping angle (23)", ducts.trapping_angle, "refractivity_gradient", (-500, -157),
           {f"{thickness} m": {"thickness": thickness} for thickness in (10, 20, 50, 100)}))
