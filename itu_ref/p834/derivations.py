"""How the formulas of P.834 follow from one another."""

from ..core.claims import Derivation
from . import curvature, path_length, refraction

LOW = {"station_height": (0, 3), "apparent_elevation": (0, 5)}

(Derivation(curvature.s, "1-to-2", "From (1) to (2)", fixed={"apparent_elevation": 0, "refractive_index": 1})
    .start("Equation (1), for a horizontal ray and n close to 1", curvature.eq1)
    .then("Equation (2)", curvature.eq2))

(Derivation(refraction.s, "8-gradient", "The gradient of (8)")
    .start("Differentiate (8)", "diff(n(x), x)")
    .then("As the text gives it", refraction.slope))

(Derivation(refraction.s, "5-to-9", "The integral (5) against its fit (9), up to 5°", within=LOW)
    .start("The bending of a ray that obeys Snell's law, (6) and (7)",
           "-scale(deg/rad)*integral(dn(x)/n(x)*(c(h, theta)/sqrt((r + x)**2*n(x)**2 - c(h, theta)**2)), x, h, oo)")
    .then("The last factor is cot φ, which gives (5)", refraction.eq5, numeric=True)
    .then("Equation (9)", refraction.eq9, 0.035))

(Derivation(refraction.s, "5-to-14", "The integral (5) against (14), up to 5°", within=LOW,
            where=["theta_0 = theta - tau_up(h, theta)"])
    .start("Equation (5), for the ray that ends up at the free-space elevation of (12)", refraction.eq5)
    .then("Equation (14), at that elevation", refraction.eq14, 0.05))

(Derivation(refraction.s, "10-grazes", "The ray of (10) grazes the sea")
    .start("Snell's invariant (7) at the elevation (10)", "c(h, theta_m(h))")
    .then("That of a horizontal ray at sea level", "c(0, 0)"))

(Derivation(path_length.s, "19-to-20", "The scale height (20)", where=[path_length.eq20])
    .start("The excess (15) up through the profile (19)", "1e-6*integral(N(y), y, 0, oo)")
    .then("With (20), it is the vertical excess", "dL_V"))
