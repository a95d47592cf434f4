"""What each formula of P.836 rests on. None is derived here."""

from ..core.theory import classify
from . import vapour

classify(vapour.s, empirical="1 2", computation="level", data="rho_level rho V_level V")
