"""From small spheres of water to the coefficient of P.840."""

from sympy import I, Symbol, im, log, pi, symbols

from ..core.claims import Origin, claims_of
from ..core.theory import Named, Printed, Theory
from . import cloud
from .base import P840

real, loss, lam, V = symbols("epsilon_r epsilon_i lambda V", positive=True)
CONTRAST = im((real + I * loss - 1) / (real + I * loss + 2), evaluate=False)

(Theory(cloud.w, "droplets", "From the Debye model in the Rayleigh limit to (2)")
    .assume("Droplets are far smaller than the wavelength, so each absorbs as a dipole, by its volume alone. The Debye "
            "model gives the permittivity, and water fills a share V of the air", Symbol("kappa"),
            6 * pi * V / lam * CONTRAST)
    .identity("In the text's η, which is 2 plus the real part, over the imaginary one", CONTRAST,
              3 / (loss * (1 + ((2 + real) / loss) ** 2)),
              {real: (28, 63), loss: (36, 37)})
    .approximation("1 g/m³ is a millionth by volume. In dB/km, with f in GHz, the factor is",
                   10 / log(10) * 18 * pi * Named("10^6", 10**6) / Named("c", 299792458),
                   Printed(cloud.DEBYE[-1], "0.819"), 5e-4))

claims_of(P840)(Origin("eq2-droplets", cloud.DEBYE[-1], "0.819", "absorption by small spheres, in dB/km",
                                      "10/ln(10)*18*pi*1e6/299792458"))
