"""From Snell's law in spherical shells, and from hydrostatic balance, to the formulas of P.834."""

from sympy import Derivative, Function, Integral, Rational, Symbol, acos, cos, exp, log, pi, sqrt, symbols

from ..core.theory import Named, Printed, Recorded, Theory
from . import curvature, ducts, path_length, refraction, spreading

r, h, a, b, c, d, G, g, R, T, P, L, phi, alpha, theta = symbols("r h a b c d G g R T P L phi alpha theta",
    positive=True)
EARTH, MILLION = Named("6370"), Named("10^6", 10**6)
n = 1 + a * exp(-b * r)
COTANGENT = c / sqrt((n * r) ** 2 - c**2)

(Theory(refraction.s, "snell", "From Snell's law to (5) and (10)")
    .assume("The index depends on the radius r alone. A ray at a local elevation φ then keeps one value of", c,
            Function("n")(r) * r * cos(phi))
    .identity("It turns by the angle that it covers at the Earth's centre, less the growth of φ. For an index such "
              "as (8), that is -(n'/n) cot φ for each step in r, the integrand of (5)",
              COTANGENT / r - Derivative(acos(c / (n * r)), r), -Derivative(n, r) / n * COTANGENT,
              {a: (0.3, 0.1), b: (0.2, 1), c: (0.9, 1.5), r: (1, 2)})
    .approximation("The lowest ray grazes the sea, where φ is 0. With the air of (8), it leaves a height h at (10)",
                   -180 / pi * acos(EARTH * (1 + a) / ((EARTH + h) * (1 + a * exp(-b * h)))),
                   Recorded(refraction.minimum_elevation, {"station_height": h}), 1e-6,
                   {h: (0.5, 3), a: (0.000315,) * 2, b: (0.1361,) * 2}))

(Theory(curvature.s, "effective-radius", "The effective radius of the Earth")
    .identity("Only the product of n and r enters Snell's law. If n falls by G a kilometre, its relative slope at the "
              "ground is that of airless space about a larger Earth",
              Derivative(log((1 - G * h) * (r + h)), h), 1 / (r + h) - G / (1 - G * h), {G: (0.1,), h: (0.5,), r: (2,)})
    .approximation("That Earth's radius is (3); 40 N-units a kilometre make it about 4/3 of the true one",
                   1 / (1 / EARTH - G), Recorded(curvature.effective_earth_radius,
                                                          {"refractivity_gradient": -(10**6) * G}), 1e-9,
                                                          {G: (4e-5, 1e-4)}))

(Theory(ducts.s, "trapping", "Ducts")
    .approximation("A ray is turned back only if n r falls with height, and so if the refractivity falls by more than",
                   MILLION / EARTH, Printed(ducts.test, "157"), 1e-3)
    .approximation("Through a layer d km thick, in which it falls by G, Snell's law turns back the rays below an angle "
                   "that (23) gives to second order", acos((1 - G * d / MILLION) * (1 + d / EARTH)),
                   Recorded(ducts.trapping_angle, {"refractivity_gradient": -G, "thickness": 1000 * d}), 1e-4,
                   {G: (200, 500), d: (0.02, 0.1)}))

BENT = 1 / (Rational("1.728") + Rational("0.5411") * theta + Rational("0.03723") * theta**2)
(Theory(spreading.s, "ray-tube", "Beam spreading")
    .assume("Power keeps to a tube of rays. Refraction by τ changes only the tube's height, by the factor",
            Symbol("B"), 1 + Derivative(Function("tau")(theta), theta))
    .approximation("With τ from (14), at sea level, the loss in dB is", -10 * log(1 + Derivative(BENT, theta), 10),
                   Recorded(spreading.beam_spreading_loss, {"station_height": 0, "elevation": theta}), 1e-9,
                   {theta: (0.5, 2, 5)}))

(Theory(path_length.s, "hydrostatic", "From hydrostatic balance to the dry delay")
    .assume("Dry air's refractivity is that of P.453, which by the gas law is proportional to its density", Symbol("N"),
            Named("77.6") * P / T)
    .identity("The column weighs what the pressure at its foot holds up. So whatever the lapse rate L, the integral of "
              "P/T is the same", Integral(P * (1 - L * h / T) ** (g / (R * L)) / (T - L * h), (h, 0, T / L)), P * R / g,
              {P: (1013, 900), L: (0.0065, 0.004), T: (288, 260), g: (9.8, 9.8), R: (287, 287)})
    .approximation("With the gas constant of air and standard gravity, the excess in metres for each hPa is",
                   Named("77.6") / MILLION * Named("287.05") / Named("9.80665"), Printed(path_length.eq22, "0.00227"),
                   1e-3))
