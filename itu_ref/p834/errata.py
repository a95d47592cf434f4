"""Known slips of P.834. checks.py measures each; one that it measures differently fails the audit."""

from . import refraction
from .base import P834

slip = P834.erratum

slip("eq9-fit", "moderate", "unknown", "The fit (9) falls over 10 % below the integral (5) inside its stated range.", size="?")
slip(
    "eq9-above-10", "moderate", "unknown",
    "The fit (9) is called reasonable above 10°, but gives half the refraction at middle elevations.", size="?",
)
slip("eq14-inverse", "minor", "unknown", "The fit (14) is not quite the inverse of (9) that (12) asks for.", size="?")
slip("eq14-fit", "moderate", "unknown", "The fit (14) departs from the integral (5) as (9) does.", size="?")
slip("zenith", "minor", "unknown", "The fits do not vanish at the zenith, so the apparent elevation passes 90°.", size="?")
slip(
    "eq10-approximation", "minor", "unknown", "The square-root form of (10) is 2 % off at 3 km.", size="?",
    derived={refraction.eq10_approx: {refraction.eq10_approx.text: "theta_m(h)"}},
)
slip(
    "eq22-constant", "minor", "unknown",
    "The 1.79 of (22) comes out near 1.73 from the gas law; it may allow for the column being colder than the ground.",
    size="?",
)
slip("dry-delay", "minor", "unknown", "The dry part is put at about 2.4 m; (22) gives 2.3 m, as P.618 §5 says.", size="?")
slip("bending-at-45", "minor", "unknown", "Neglecting δ is said to cost 0.1 mm at 45°; the ray gives over twice that.", size="?")
slip(
    "weather-unknown", "minor", "unknown",
    "§6 offers (16) to (21) for when temperature, pressure and humidity are not known; they are its inputs.", size="?",
)
