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
    sin,
    sqrt,
    symbols,
)

from ..core.theory import Named, Printed, Recorded, Theory
from ..p1621.physics import FRIED, PHASE, SPECTRUM, WAVENUMBER
from . import link, scattering, scintillation, wander

x, u, z, k, t, D, J, N, n, s, p, kappa, lam, sigma = symbols("x u z k t D J N n s p kappa lambda sigma", positive=True)
SIXTH = Rational(1, 6)
FRESNEL = -gamma(-5 * SIXTH) * cos(5 * pi / 12, evaluate=False)
RYTOV = 4 * pi**2 * SPECTRUM * Named("I", FRESNEL)

(Theory(scintillation.s, "rytov", "From the Rytov approximation to (4a)")
    .assume("The turbulence is weak, so that each layer acts alone. One at a distance z turns phase into irradiance "
            "at the scales below its Fresnel zone", sigma**2,
            8 * pi**2 * k**2 * Integral(kappa * Function("Phi")(kappa) * (1 - cos(kappa**2 * z / k)), (kappa, 0, oo)))
    .identity("With Kolmogorov's spectrum and u = κ²z/k, that is k^(7/6) z^(5/6) times a multiple of a number I",
              Integral(u ** (-11 * SIXTH) * (1 - cos(u)), (u, 0, oo)), FRESNEL)
    .approximation("Summed over the layers, with the spectrum's A = 0.033, it is (4a)", RYTOV,
                   Printed(scintillation.eq4a, "2.253"), 3e-4))

BESSEL = 2 ** (-4 * SIXTH) * gamma(7 * SIXTH) / gamma(11 * SIXTH)
MEAN = sqrt(pi) * gamma(2 * SIXTH) / (2 * gamma(5 * SIXTH))
WIDE = 128 * pi * SPECTRUM * Named("B", BESSEL) * Named("M", MEAN)
(Theory(scintillation.s, "aperture", "Aperture averaging")
    .assume("A disc of diameter D filters the spectrum. If it is far wider than the Fresnel zone, 1 - cos u is u²/2",
            sigma**2, 4 * pi**2 * z**2
            * Integral(kappa**5 * Function("Phi")(kappa) * (4 * besselj(1, kappa * D / 2) / (kappa * D)) ** 2,
                       (kappa, 0, oo)))
    .identity("The square of the Bessel function is a mean of plain ones",
              2 / pi * Integral(besselj(2, 2 * x * cos(t)), (t, 0, pi / 2)), besselj(1, x) ** 2, {x: (0.5, 4)})
    .identity("Each of those integrates to a multiple of a number B",
              Integral(x ** (-4 * SIXTH) * besselj(2, x), (x, 0, oo)), BESSEL)
    .identity("The multiple goes as the power -1/3 of cos t, whose integral is a number M; here t is π/2 - u³",
              Integral(3 * u**2 * sin(u**3) ** (-2 * SIXTH), (u, 0, (pi / 2) ** (2 * SIXTH))), MEAN)
    .approximation("Together they give z² D^(-7/3) times", WIDE, Rational("17.34"), 1e-3)
    .approximation("Its ratio to the variance at a point is the second term of (7), with λ in µm; the 1 joins it to "
                   "small apertures", Named("2.253", RYTOV) / Named("17.34", WIDE) * WAVENUMBER ** (7 * SIXTH),
                   Printed(scintillation.eq7, "1.1e7"), 0.01))

TILT, rho = Named("0.62"), Symbol("rho", positive=True)
WANDER = 4 / (k * rho) ** 2 * (1 - (1 - TILT * (rho / D) ** (2 * SIXTH)) ** Rational(6, 5))
FIRST_ORDER = 4 / (k * rho) ** 2 * Rational(6, 5) * TILT * (rho / D) ** (2 * SIXTH)
(Theory(wander.s, "tilt", "Angle of arrival and beam wander")
    .assume("The wave's tilt is the difference of phase across the aperture, over kD",
            Symbol("sigma_beta") ** 2, Function("D_phi")(D) / (k * D) ** 2)
    .approximation("That function is a k² J D^(5/3), with a = 2.914 and J the path's integral of C_n². So k drops "
                   "out, and (10) is left",
                   PHASE * J * D ** (10 * SIXTH) / D**2,
                   Recorded(wander.eq10, {"integrated_cn2": J, "diameter": D, "elevation": 90}), 2e-4,
                   {J: (1e-12, 3e-12), D: (0.1, 1)})
    .assume("An uplink's spot, seen over a long time, has the radius 2/(kρ) in angle, where ρ is the distance at which "
            "the phase structure function is 2", rho ** (-10 * SIXTH), PHASE * k**2 * J / 2)
    .assume("At any instant it is smaller, for it lacks the tilt. The rest is wander. The 0.62 is the usual figure "
            "for the short-term spread of a beam; we have neither derived it nor checked it against a source",
            Symbol("sigma_omega_c") ** 2, WANDER)
    .approximation("Its first order in the bracket's second term", WANDER, FIRST_ORDER, 0.07,
                   {rho: (0.01, 0.1), D: (0.3, 0.3), k: (4e6, 4e6)})
    .approximation("With ρ put in, k drops out again, and (11b) is left",
                   sqrt(Named("2.4") * TILT * PHASE * J / D ** (2 * SIXTH), evaluate=False),
                   Recorded(wander.beam_wander_angle, {"layer_height": [1000], "layer_cn2dh": [1e-12], "diameter": D,
                                                       "elevation": 90}), 2e-3,
                   {J: (1e-12, 1e-12), D: (0.1, 1)})
    .approximation("Its constant", sqrt(Named("2.4") * TILT * PHASE, evaluate=False),
                   Printed(wander.eq11b, "2.08"), 2e-3))

(Theory(link.s, "strehl", "The loss of an uplink, and the depth of a fade")
    .assume("By reciprocity, the long-term gain on the axis is the Strehl ratio of the same aperture. With x for "
            "D/r_0,",
            Symbol("S"), 16 / pi * Integral(u * (acos(u) - u * sqrt(1 - u**2))
                                            * exp(-Function("D_phi")(u * D) / 2), (u, 0, 1)))
    .approximation("With Fried's b = 6.88, a simple form joins its two limits, 1 and 1/x²",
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
    .approximation("With the index of P.1621 (2), the density at sea level and F = 1.06, this is Table 3",
                   32 * pi**3 * (n - 1) ** 2 * Named("F", Rational("1.06")) / (3 * lam**4 * N**2),
                   Recorded(scattering.cross_section, {"wavelength": 10**6 * lam}), 0.01,
                   {lam: (0.55e-6, 0.8e-6, 1.67e-6), n: (1.00027783, 1.00027503, 1.00027315), N: (2.548e25,) * 3}))
