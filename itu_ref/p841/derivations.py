"""What each formula of P.841 rests on. None is derived here."""

from ..core.theory import classify
from . import worst_month

classify(worst_month.s, fit_to_measurements="Q p_global", definition="p_w", computation="p_a")
