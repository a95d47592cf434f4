"""What each formula of P.838 rests on. None is derived here."""

from ..core.theory import classify
from . import specific

classify(specific.s,
    fit_to_theory="as_2H as_2V as_3H as_3V 2H 2V 3H 3V k_H k_V alpha_H alpha_V 1",
    definition="x",
    theory="4 5",
)
