"""Known slips of P.834. checks.py measures each; one that it measures differently fails the audit."""

from . import refraction
from .base import P834

slip, merge, withdraw = P834.erratum, P834.merge, P834.withdraw

slip("eq9-fit", "limitation", "unknown",
     "The fits (9) and (14) fall below the integral (5) as the elevation rises, by about 0.01° at most.", size="0.13")
merge("eq9-above-10", "eq9-fit", "0.51")
merge("eq14-fit", "eq9-fit", "0.17")
slip("eq14-inverse", "limitation", "unknown",
     "At the horizon, (14) is 0.013° from the inverse of (9) that (12) asks for.",
     size="0.013")
slip("bounds-apparent_elevation", "limitation", "unknown",
     "The fits (9) and (14) do not vanish at the zenith, so the apparent elevation passes 90° by 0.003°.",
     size="0.0028",
     says="Equation (13) adds the fit (14) to any elevation.")
merge("bounds-apparent_elevation_solved", "bounds-apparent_elevation", "0.0034")
withdraw("defined-apparent_elevation defined-apparent_elevation_solved",
         "A satellite below the horizon has no apparent elevation, and the text tests for that first.")
withdraw("eq10-approximation", "The text calls the square root approximate, and it is within 2 %.", "0.021",
         derived={refraction.eq10_approx: {refraction.eq10_approx.text: "theta_m(h)"}})
withdraw("eq22-constant", "The 1.79 fits a column that is colder than the ground.", "0.034")
withdraw("dry-delay", "The text says about 2.4 m, and 2.3 m is that.", "0.042")
slip("bending-at-45", "wording", "unknown", "Neglecting δ is said to cost 0.1 mm at 45°; a traced ray gives 0.26 mm.",
     size="1.6", proposal="Put 0.3 mm.")
slip(
    "weather-unknown", "wording", "unknown",
    "§6 offers (16) to (21) for when temperature, pressure and humidity are not known; it means their profiles, for "
    "their surface values are its inputs.",
    size="3.0", proposal="Say that the profiles are not known.",
)
