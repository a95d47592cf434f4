"""What each formula of P.839 rests on. None is derived here."""

from ..core.theory import classify
from . import height

classify(height.s, empirical="h_R_latitude h_R_west h_R_4km h_R@2", data="h_R@4")
