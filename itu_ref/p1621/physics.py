"""From Kolmogorov's two-thirds law, and from the gas law, to the formulas of P.1621."""

from sympy import Function, Integral, Rational, Symbol, cos, exp, gamma, oo, pi, sin, symbols

from ..core.theory import Named, Printed, Recorded, Theory
from . import coherence, isoplanatic, point_ahead, profile, refraction, temporal

x, r, k, h, f, v, t, T, P, A, theta, kappa = symbols("x r k h f v t T P A theta kappa", positive=True)
C, J, r_0, f_G = (Symbol(name, positive=True) for name in ("{C_n^2}", "J", "r_0", "f_G"))
THIRD = Rational(1, 3)
WAVENUMBER = Named(r"2 \pi \cdot {10^6}", 2 * pi * 10**6)  # at 1 µm
SPECTRUM = Named("A", 1 / (4 * pi * gamma(-5 * THIRD)))  # 0.033
PHASE = a = Named("a", Rational(2, 5) * pi ** Rational(1, 2) * gamma(THIRD / 2) / gamma(2 * THIRD))  # 2.914
COHERENT = 2 * (Named("4.8") * gamma(Rational(6, 5))) ** Rational(5, 6)  # 6.88
FRIED = b = Named("b", COHERENT)

(Theory(profile.s, "kolmogorov", "From the two-thirds law to Kolmogorov's spectrum")
    .assume("Between the smallest and the largest eddies, energy cascades at one rate, and that leaves one law for the "
            "mean square difference of the index at a distance r", Function("D_n")(r), C * r ** (2 * THIRD))
    .assume("The turbulence is isotropic, so that this is a transform of its spectrum", Function("D_n")(r),
            8 * pi * Integral(kappa**2 * Function("Phi")(kappa) * (1 - sin(kappa * r) / (kappa * r)), (kappa, 0, oo)))
    .assume("Only one power of κ gives that power of r", Function("Phi")(kappa), SPECTRUM * C * kappa ** (-11 * THIRD))
    .identity("With x = κr, the transform is a number", Integral(x ** (-5 * THIRD) * (1 - sin(x) / x), (x, 0, oo)),
              gamma(-5 * THIRD) / 2)
    .approximation("So A is the familiar constant", SPECTRUM.value, Rational(33, 1000), 3e-4))

(Theory(coherence.s, "phase", "From the two-thirds law to the coherence length")
    .assume("Two rays a distance r apart gather phase along straight lines, through a path whose integral of C_n² is J",
            Function("D_phi")(r), k**2 * J * Integral((r**2 + h**2) ** THIRD - abs(h) ** (2 * THIRD), (h, -oo, oo)))
    .identity("With h = xr, that is r^(5/3) times a number a",
              2 * Integral((1 + x**2) ** THIRD - x ** (2 * THIRD), (x, 0, oo)), a.value)
    .approximation("That number is the constant of (14a)", a, Printed(isoplanatic.eq14a, "2.914"), 2e-4)
    .assume("Fried writes the same as", Function("D_phi")(r), b * (r / r_0) ** (5 * THIRD))
    .identity("He chooses b so that the coherent area is that of a disc of diameter r_0",
              Integral(2 * pi * x * exp(-FRIED / 2 * x ** (5 * THIRD)), (x, 0, oo)), pi / 4)
    .approximation("So b is", COHERENT, Rational(688, 100), 1e-3)
    .approximation("The two forms agree if r_0^(-5/3) is (a/b) k² J, which is (8a)", PHASE / FRIED,
                   Printed(coherence.eq8a, "0.423"), 1e-3))

EVEN = {"profile_height": [0, 20000], "profile_cn2": [1e-17] * 2}
(Theory(isoplanatic.s, "two-directions", "The isoplanatic angle")
    .assume("Two rays an angle θ apart are θh apart at a height h, so a layer there of strength J gives a variance of",
            Symbol("sigma") ** 2, a * k**2 * J * (theta * h) ** (5 * THIRD))
    .approximation("It reaches 1 rad² at the angle below. Layers add, and for an even profile C_n² up to 20 km that is "
                   "what (14b) gives",
                   (a * k**2 * C * Integral(h ** (5 * THIRD), (h, 0, 20000))) ** Rational(-3, 5),
                   Recorded(isoplanatic.isoplanatic_angle, {"wavelength": 2e6 * pi / k, "elevation": 90, **EVEN}),
                   1e-3, {k: (4e6, 7e6), C: (1e-17, 1e-17)}))

WIND = Named("w", -gamma(-5 * THIRD) * cos(5 * pi / 6))
TURN = Named(r"(2 \pi)", 2 * pi)
GREENWOOD = pi * a / (2 * TURN ** (5 * THIRD) * WIND)
(Theory(temporal.s, "greenwood", "Greenwood's frequency")
    .assume("The wind v carries frozen eddies past, so the phase has a spectrum B f^(-8/3) in time, with",
            a * k**2 * J * (v * t) ** (5 * THIRD),
            2 * Symbol("B") * Integral(f ** (-8 * THIRD) * (1 - cos(2 * pi * f * t)), (f, 0, oo)))
    .identity("With x = 2πft, B is fixed by a number w", Integral(x ** (-8 * THIRD) * (1 - cos(x)), (x, 0, oo)),
              WIND.value)
    .identity("A servo of first order with bandwidth f_G leaves B f_G^(-5/3) times",
              Integral(x ** (-8 * THIRD) * x**2 / (1 + x**2), (x, 0, oo)), pi)
    .approximation("That is 1 rad² if f_G^(5/3) is k² J v^(5/3) times Greenwood's constant G", GREENWOOD,
                   Rational(1024, 10000), 2e-3)
    .approximation("With λ in µm, its inverse has the constant of (21)",
                   (Named("G", GREENWOOD) * WAVENUMBER**2) ** Rational(-3, 5), Printed(temporal.eq21, "2.729e-8"),
                   1e-3))

(Theory(refraction.s, "density", "From the density of air to the mended (3)")
    .assume("The refractivity is proportional to the number of molecules in a volume, and air is a perfect gas",
            Symbol("n") - 1, A * P / (T + Named("273.15")))
    .approximation("So the factor on standard air is this, which is (3) in its derived reading",
                   1 + Named("0.000278") * P / Named("1013.25") * Named("288.15") / (T + Named("273.15")),
                   Recorded(refraction.eq3, {"n_eff": 1.000278, "temperature": T, "pressure": P, "reading": "derived"}),
                   1e-6, {T: (-40, 0, 40), P: (700, 900, 1050)}))

c = Named("c", 299792458)
(Theory(point_ahead.s, "light-time", "The point-ahead angle")
    .assume("While light goes to and fro over a distance r, the satellite moves across the line of sight by",
            x, v * 2 * r / c)
    .approximation("The distance drops out of the angle", 2 * v / c,
                   Recorded(point_ahead.point_ahead_angle, {"satellite_velocity": v, "station_velocity": 0}), 1e-3,
                   {v: (3000, 7600)}))
