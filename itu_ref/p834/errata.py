"""Known slips of P.834. checks.py measures each; one that it measures differently fails the audit."""

from . import refraction
from .base import P834

slip = P834.erratum

slip("eq9-fit", "moderate", "unknown", "The fit (9) falls over 10 % below the integral (5) inside its stated range.",
     size="0.13")
slip(
    "eq9-above-10", "moderate", "unknown",
    "The fit (9) is called reasonable above 10°, but gives half the refraction at middle elevations.", size="0.51",
)
slip("eq14-inverse", "minor", "unknown", "The fit (14) is not quite the inverse of (9) that (12) asks for.",
     size="0.013")
slip("eq14-fit", "moderate", "unknown", "The fit (14) departs from the integral (5) as (9) does.", size="0.17")
for method, number, size in (("apparent_elevation", 14, "0.0028"), ("apparent_elevation_solved", 9, "0.0034")):
    slip(f"bounds-{method}", "minor", "unknown",
         f"The fit ({number}) does not vanish at the zenith, so the apparent elevation passes 90°.", size=size)
slip(
    "eq10-approximation", "minor", "unknown", "The square-root form of (10) is 2 % off at 3 km.", size="0.021",
    derived={refraction.eq10_approx: {refraction.eq10_approx.text: "theta_m(h)"}},
)
slip(
    "eq22-constant", "minor", "unknown",
    "The 1.79 of (22) comes out near 1.73 from the gas law; it may allow for the column being colder than the ground.",
    size="0.034",
)
slip("dry-delay", "minor", "unknown", "The dry part is put at about 2.4 m; (22) gives 2.3 m, as P.618 §5 says.",
     size="0.042")
slip("bending-at-45", "minor", "unknown", "Neglecting δ is said to cost 0.1 mm at 45°; the ray gives over twice that.",
     size="1.6")
slip(
    "weather-unknown", "minor", "unknown",
    "§6 offers (16) to (21) for when temperature, pressure and humidity are not known; they are its inputs.",
    size="3.0",
)
