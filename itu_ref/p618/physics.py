"""From turbulence, radiative transfer and normal distributions to the formulas of P.618."""

from sympy import (
    Function,
    Integral,
    Rational,
    Symbol,
    asin,
    atan,
    cos,
    erfc,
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
from . import depolarization, diversity, noise, scaling, scintillation

x, y, u, z, k, t, A, L, T, f, rho, xi, phi, tau, sigma = symbols("x y u z k t A L T f rho xi phi tau sigma",
    positive=True)
SIXTH = Rational(1, 6)
BRACKET = (1 + x**2) ** Rational(11, 12) * sin(11 * SIXTH * atan(1 / x)) - 11 * SIXTH * x ** (5 * SIXTH)

(Theory(scintillation.s, "layer", "From a turbulent layer and an aperture to (38) and (39)")
    .assume("Weak Kolmogorov turbulence fills a layer that the path crosses in a length L. With u = κ²L/k, and a "
            "Gaussian taper for the antenna, the variance is a multiple of", sigma**2,
            k ** (7 * SIXTH) * L ** (11 * SIXTH) * Integral(u ** (-11 * SIXTH) * (1 - sin(u) / u) * exp(-x * u),
                (u, 0, oo)))
    .identity("The integral has a closed form",
              Integral(u ** (-11 * SIXTH) * (1 - sin(u) / u) * exp(-x * u), (u, 0, oo)),
              gamma(-11 * SIXTH) * BRACKET, {x: (1, 4)})
    .approximation("Over its value for a point, it is the square of (38). The printed constants are rounded, which "
                   "tells as x grows", sqrt(BRACKET / sin(11 * pi / 12, evaluate=False), evaluate=False),
                   Recorded(scintillation.eq38, {"x": x}), 0.02, {x: (0.01, 0.3, 1)})
    .approximation("The deviation goes as the root of k^(7/6), which is the f^(7/12) of (39)",
                   sqrt(f ** (7 * SIXTH)) * Named("sigma_ref", Rational(1, 100)),
                   Recorded(scintillation.eq39, {"frequency": f, "elevation": 90, "g": 1, "sigma_ref": 0.01}), 1e-9,
                   {f: (4, 40)})
    .approximation("L goes as 1/sin θ, so theory has a power of 11/12 of that. The text's is fitted to measurements, "
                   "and is well above", Rational(11, 12), Printed(scintillation.eq39, "1.2"), 0.35))

(Theory(noise.s, "transfer", "From radiative transfer to sky noise")
    .assume("The medium absorbs and does not scatter, has one temperature, and emits as much as it absorbs",
            Function("T")(tau).diff(tau), Symbol("T_m") - Function("T")(tau))
    .identity("Each slice adds its emission, dimmed by those in front of it", Integral(exp(-t), (t, 0, tau)),
              1 - exp(-tau),
              {tau: (0.1, 2)})
    .approximation("The depth is A ln 10/10, and the cosmic background shines through",
                   T * (1 - exp(-A * log(10) / 10)) + Rational("2.725") * exp(-A * log(10) / 10),
                   Recorded(noise.sky_noise_temperature, {"attenuation": A, "medium_temperature": T}), 1e-3,
                   {A: (0.5, 10), T: (275, 260)}))

(Theory(depolarization.s, "canting", "From canting angles to (63)")
    .assume("A drop that is canted by φ couples the polarisations by an amplitude that turns with 2φ, and the angles "
            "are normal", Function("w")(phi), exp(-phi**2 / (2 * sigma**2)) / (sigma * sqrt(2 * pi)))
    .identity("Their mean lessens the coupled amplitude",
              2 * Integral(cos(2 * phi) * exp(-phi**2 / (2 * sigma**2)) / (sigma * sqrt(2 * pi)), (phi, 0, 12 * sigma)),
              exp(-2 * sigma**2), {sigma: (0.1, 0.26)})
    .approximation("In decibels, with σ in degrees, that is σ² times",
                   40 / log(10) * Named(r"(\pi/180)", pi / 180) ** 2, Printed(depolarization.eq63, "0.0053"), 2e-3))

JOINT = exp(-(x**2 - 2 * rho * x * y + y**2) / (2 * (1 - rho**2))) / (2 * pi * sqrt(1 - rho**2))
NORMAL = exp(-x**2 / 2) / sqrt(2 * pi)
(Theory(scaling.s, "conditional", "From a joint log-normal to (13) and (14)")
    .assume("The logarithms of the attenuations, as standard deviates x and y, are jointly normal", Function("w")(x, y),
            JOINT)
    .identity("Given x, y is normal about ρx, with a variance of 1 - ρ²", JOINT / NORMAL,
              exp(-(y - rho * x) ** 2 / (2 * (1 - rho**2))) / sqrt(2 * pi * (1 - rho**2)),
              {x: (0.3, 2), y: (1, 1.5), rho: (0.5, 0.9)})
    .approximation("The text's ξ is the root of that variance, so the conditional mean is (13)",
                   1 + sigma * sqrt(1 - xi**2) * log(A),
                   Recorded(scaling.eq13, {"attenuation": A, "xi": xi, "log_mean_1": 0, "log_sigma_1": 1,
                                           "log_mean_2": 1, "log_sigma_2": sigma}),
                   1e-9, {A: (2, 9), xi: (0.2, 0.4), sigma: (0.9, 1.1)}))

(Theory(diversity.s, "two-sites", "From two joint normals to the joint outage")
    .assume("It rains at a site when a normal deviate passes a threshold, and in rain the attenuation is log-normal. "
            "Each pair of deviates is jointly normal, and the outage is the product of two tails of",
            Function("w")(x, y), JOINT)
    .identity("Such a tail is one integral, over the first deviate, of the conditional tail of the second. At the "
              "medians",
              Integral(NORMAL * erfc(-rho * x / sqrt(2 * (1 - rho**2))) / 2, (x, 0, 12)),
              Rational(1, 4) + asin(rho) / (2 * pi),
              {rho: (0.3, 0.8)}))
