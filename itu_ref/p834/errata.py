"""Known slips of P.834. checks.py measures each; one that it measures differently fails the audit."""

from . import refraction
from .base import P834

slip, merge, withdraw = P834.erratum, P834.merge, P834.withdraw
SPANISH_ONLY = "We read it only in the Spanish edition 4, of 2003. Later editions, whose text we lack, may differ."

slip("eq9-fit", "limitation", "unknown",
     "The fits (9) and (14) fall below the integral (5) as the elevation rises, by about 0.01° from 10° to 45°.",
     size="0.13", places={4: "§4.2 (9) and §4.3 (14)"},
     says="Equation (9) is a good approximation up to 10°, and a reasonable one above. Equation (14) is very good.",
     witness="Third parties transcribe the same (14) from edition 9, whose text we lack.")
merge("eq9-above-10", "eq9-fit", "0.51")
merge("eq14-fit", "eq9-fit", "0.17")
withdraw("eq14-inverse", "The text calls (14) a very good approximation, and it is within a few per cent of the "
         "bending that (12) gives.")
merge("bounds-apparent_elevation", "eq9-fit", "0.0028")
merge("bounds-apparent_elevation_solved", "eq9-fit", "0.0034")
withdraw("defined-apparent_elevation defined-apparent_elevation_solved",
         "A satellite below the horizon has no apparent elevation, and the text tests for that first.")
withdraw("eq10-approximation", "The text calls the square root approximate, and it is within 2 %.", "0.021",
         derived={refraction.eq10_approx: {refraction.eq10_approx.text: "theta_m(h)"}})
withdraw("eq22-constant", "The 1.79 fits a column that is colder than the ground.", "0.034")
withdraw("dry-delay", "The text says about 2.4 m, and 2.3 m is that.", "0.042")
slip("eq22-flat", "limitation", "unknown",
     "Equation (22) takes the atmosphere as flat. At 10°, where its range begins, it is 3 % above (16).", size="0.34",
     says="Equation (22) holds above 10°, and with a radiometer gives the excess path to about 1 cm.",
     witness=SPANISH_ONLY, proposal="Give (22) the factor for curvature that (16) has.")
withdraw("bending-at-45", "The text defines δ only in words, and names no atmosphere. Its 0.1 mm and our 0.3 mm both "
         "bear out its point, that δ is negligible.", "2.0")
slip(
    "weather-unknown", "wording", "unknown",
    "Our Spanish §6 offers (16) to (21) for when temperature, pressure and humidity at the ground are not known, but "
    "those are its inputs. The \"not\" may be the translation's alone.",
    size="3.0", witness=SPANISH_ONLY, proposal="Drop the \"not\", if the English text has it.",
)
