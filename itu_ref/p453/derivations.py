"""What each formula of P.453 rests on. None is derived here."""

from ..core.theory import classify
from . import wet

classify(wet.s, definition="T e", fit_to_measurements="6 6_ice 4 EF e_s N_wet", data="N_wet_map")
