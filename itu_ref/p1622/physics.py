"""From Kolmogorov's spectrum, and from Rayleigh's law, to the formulas of P.1622."""

from sympy import (
    Function,
    Integral,
    Rational,
    Symbol,
    acos,
    besselj,
    cos,
    erfinv,
    exp,
    gamma,
    log,
    oo,
    pi,
    sqrt,
    symbols,
)

from ..core.theory import Printed, Recorded, Theory
from ..p1621.physics import FRIED, PHASE, SPECTRUM
from . import link, scattering, scintillation, wander

x, u, z, k, t, D, J, N, n, s, p, kappa, lam, sigma = symbols("x u z k t D J N n s p kappa lambda sigma", positive=True)
SIXTH = Rational(1, 6)
FRESNEL = -gamma(-5 * SIXTH) * cos(5 * pi / 12)
RYTOV = 4 * pi**2 * SPECTRUM * FRESNEL

(Theory(scintillation.s, "rytov", "From the Rytov approximation to (4a)")
    .assume("The turbulence is weak, so that each layer acts alone. One at a distance z turns phase into irradiance "
            "at the scales below its Fresnel zone", sigma**2,
            8 * pi**2 * k**2 * Integral(kappa * Function("Phi")(kappa) * (1 - cos(kappa**2 * z / k)), (kappa, 0, oo)))
    .identity("With Kolmogorov's spectrum and u = κ²z/k, that is k^(7/6) z^(5/6) times a multiple of",
              Integral(u ** (-11 * SIXTH) * (1 - cos(u)), (u, 0, oo)), FRESNEL)
    .approximation("Summed over the layers, it is (4a)", RYTOV, Printed(scintillation.eq4a, "2.253"), 3e-4))

BESSEL = 2 ** (-4 * SIXTH) * gamma(7 * SIXTH) / gamma(11 * SIXTH)
MEAN = sqrt(pi) * gamma(2 * SIXTH) / (2 * gamma(5 * SIXTH))
WIDE = 4 * pi**2 * SPECTRUM * 2 ** (14 * SIXTH) * 4 * (2 / pi) * 2 ** (-2 * SIXTH) * BESSEL * MEAN
(Theory(scintillation.s, "aperture", "Aperture averaging")
    .assume("A disc of diameter D filters the spectrum. If it is far wider than the Fresnel zone, 1 - cos u is u²/2",
            sigma**2, 4 * pi**2 * z**2
            * Integral(kappa**5 * Function("Phi")(kappa) * (4 * besselj(1, kappa * D / 2) / (kappa * D)) ** 2,
                       (kappa, 0, oo)))
    .identity("The square of the Bessel function is a mean of plain ones",
              2 / pi * Integral(besselj(2, 2 * x * cos(t)), (t, 0, pi / 2)), besselj(1, x) ** 2, {x: (0.5, 4)})
    .identity("Each of those integrates to a multiple of", Integral(x ** (-4 * SIXTH) * besselj(2, x), (x, 0, oo)),
              BESSEL)
    .approximation("Their mean gives z² D^(-7/3) times", WIDE, Rational("17.34"), 1e-3)
    .approximation("Its ratio to the variance at a point is the second term of (7), with λ in µm; the 1 joins it to "
                   "small apertures", RYTOV / WIDE * (2 * pi * 10**6) ** (7 * SIXTH),
                   Printed(scintillation.eq7, "1.1e7"),
                   0.01))

(Theory(wander.s, "tilt", "Angle of arrival and beam wander")
    .assume("The wave's tilt is the difference of phase across the aperture, over kD",
            Symbol("sigma_beta") ** 2, Function("D_phi")(D) / (k * D) ** 2)
    .approximation("With the phase structure function of P.1621, k drops out, and (10) is left",
                   PHASE * J * D ** (10 * SIXTH) / D**2,
                   Recorded(wander.eq10, {"integrated_cn2": J, "diameter": D, "elevation": 90}), 2e-4,
                   {J: (1e-12, 3e-12), D: (0.1, 1)})
    .approximation("An uplink is tilted as much, about two axes. That gives the form of (11b); its constant is lower, "
                   "for it depends on the beam's shape, which the text does not give", sqrt(2 * PHASE),
                   Printed(wander.eq11b, "2.08"), 0.15))

(Theory(link.s, "strehl", "The loss of an uplink, and the depth of a fade")
    .assume("By reciprocity, the long-term gain on the axis is the Strehl ratio of the same aperture. With x for "
            "D/r_0,",
            Symbol("S"), 16 / pi * Integral(u * (acos(u) - u * sqrt(1 - u**2))
                                            * exp(-Function("D_phi")(u * D) / 2), (u, 0, 1)))
    .approximation("A simple form joins its two limits, 1 and 1/x²",
                   16 / pi * Integral(u * (acos(u) - u * sqrt(1 - u**2)) * exp(-FRIED / 2 * (u * x) ** (10 * SIXTH)),
                       (u, 0, 1)),
                   (1 + x ** (10 * SIXTH)) ** Rational(-6, 5), 0.07, {x: (0.5, 1, 3, 10)})
    .identity("A log-normal irradiance of mean 1 has a logarithm whose mean is -σ²/2, since",
              Integral((exp(sigma * x) + exp(-sigma * x)) * exp(-x**2 / 2), (x, 0, 40)) / sqrt(2 * pi),
              exp(sigma**2 / 2),
              {sigma: (0.3, 1)})
    .approximation("The fade for a share p of the time lies a normal deviate below that",
                   10 / log(10) * (sigma**2 / 2 + sigma * sqrt(2) * erfinv(1 - 2 * p)),
                   Recorded(link.fade_depth, {"variance": sigma**2, "p": 100 * p}), 1e-9,
                   {sigma: (0.3, 1), p: (0.01, 0.1)}))

(Theory(scattering.s, "rayleigh", "From Rayleigh's law to Table 3")
    .assume("Each molecule radiates as a dipole. N of them in a volume make the index n, and F allows for their shape",
            sigma, 24 * pi**3 / (lam**4 * N**2) * ((n**2 - 1) / (n**2 + 2)) ** 2 * Symbol("F"))
    .approximation("For air, n is close to 1", ((n**2 - 1) / (n**2 + 2)) ** 2, Rational(4, 9) * (n - 1) ** 2, 2e-4,
                   {n: (1.00028,)})
    .approximation("With the index of P.1621 (2), the density at sea level and F = 1.06, this is Table 3; λ is in µm",
                   32 * pi**3 * (n - 1) ** 2 * Rational("1.06") / (3 * (lam / 10**6) ** 4 * N**2),
                   Recorded(scattering.cross_section, {"wavelength": lam}), 0.01,
                   {lam: (0.55, 0.8, 1.67), n: (1.00027783, 1.00027503, 1.00027315), N: (2.548e25,) * 3}))
