"""What each formula of P.1510 rests on. None is derived here."""

from ..core.theory import classify
from . import temperature

classify(temperature.s, data="T_month T_year")
