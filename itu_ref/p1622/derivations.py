"""How the formulas of P.1622 follow from one another."""

from ..core.claims import Derivation
from ..p1621.derivations import GEOMETRY, SUBSTITUTE, K
from . import scattering, scintillation, wander

PATH = "integral(C_n2(h)*h**(5/6), h, h_0, Z)/(lam**(7/6)*sind(theta)**(11/6))"
ON_THE_GROUND = {"antenna_height": 0}

(Derivation(scintillation.s, "4a-to-4b", "From (4a) to (4b), for an antenna on the ground", where=GEOMETRY,
            fixed=ON_THE_GROUND)
    .start("Equation (4a)", scintillation.eq4a)
    .then(SUBSTITUTE, f"2.253*({K})**(7/6)*({PATH})")
    .then("Equation (4b), whose constant is slightly high", scintillation.eq4b, 1e-3))

(Derivation(scintillation.s, "4a-to-4c", "From (4a) to (4c), for an antenna on the ground",
            where=(*GEOMETRY, scintillation.eq4a), fixed=ON_THE_GROUND)
    .start("Equation (4a), in decibels", scintillation.in_decibels)
    .then(SUBSTITUTE, f"(10/ln(10))**2*2.253*({K})**(7/6)*({PATH})")
    .then("Equation (4c), whose constant is slightly low", scintillation.eq4c, 2e-3))

(Derivation(wander.s, "11a-to-11b", "From (11a) to (11b)", where=(wander.eq11a,))
    .start("Equation (11a), over the distance in metres", wander.as_angle)
    .then("Equation (11b)", wander.eq11b))

(Derivation(scattering.s, "eq16-loss", "The loss of (16)")
    .start("The transmittance, as a loss", "-10*log10(exp(-tau_T/sind(theta)))")
    .then("Take the logarithm", "10/ln(10)*(tau_T/sind(theta))")
    .then("The right side of (16)", scattering.eq16, 2e-5))
