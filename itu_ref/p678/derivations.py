"""What each formula of P.678 rests on. Its risk follows from a normal spread of the years."""

from ..core.theory import Derivation, classify, equation_in
from ..vocabulary import literature as books
from . import variability

d = Derivation(variability.s, "risk", "From a normal spread of the years to the risk")
d.law("A normal variable",
    "Let one year's percentage be normal about the long-term $p$, with the deviation $sigma$. For a standard deviate "
    "$x$, it is",
    "p_R = p + sigma*x", books.PAPOULIS)
deviate = d.solve("So a year passes $p_R$ when the deviate is above", "x")
d.law("The normal tail", "In per cent, the chance of that is", "R = 100*Q(x)", books.PAPOULIS)
d.substitute("So the risk is", deviate)
d.meets(equation_in(variability.s, "8"))
d.solve("And the percentage for a given risk is", "p_R")
d.meets(equation_in(variability.s, "p_R"))

classify(variability.s, fit_to_measurements="a 3 4", constant="Delta_t N", definition="q sigma", computation="I 2",
    theory="1 5", empirical="6")
