"""What each formula of P.1623 rests on. The distribution of the slope follows from its density."""

from ..core.theory import Derivation, classify
from ..vocabulary import literature as books
from . import duration, slope

classify(duration.s, fit_to_measurements="D_0 sigma gamma p_1 p_2 D_t P F", theory="D_2 k N_tot",
    definition="T_tot N T")

d = Derivation(slope.s, "slope-tail", "From the density of the slope to the probability that it is exceeded")
d.record("The density is a fit to measurements", slope.eq20)
density = d.put("Write it for any slope $z$", "p_zeta = p(z)", "zeta = z")
d.law("The tail of a density", "The probability of a slope above $zeta$ is the area under the density beyond it",
    "P = integral(p(z), z, zeta, oo)", books.PAPOULIS)
d.substitute("That is", density)
d.look_up("The integral is elementary",
    "integral(1/(1 + (z/sigma_zeta)**2)**2, z, zeta, oo) = "
    "sigma_zeta*(pi/2 - atan(zeta/sigma_zeta) - (zeta/sigma_zeta)/(1 + (zeta/sigma_zeta)**2))/2")
d.meets(slope.exceeded)

classify(slope.s, fit_to_measurements="b sigma_zeta 20", fit_to_theory="18", definition="P_size")
