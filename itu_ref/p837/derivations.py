"""What each formula of P.837 rests on. None is derived here."""

from ..core.theory import classify
from . import rain

classify(rain.s, fit_to_measurements="r P_R", empirical="P_month r_month", computation="P_0 R_p", data="R_001")
