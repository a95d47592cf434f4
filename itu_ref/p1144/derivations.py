"""What each formula of P.1144 rests on. None is derived here."""

from ..core.theory import classify
from . import interpolation

classify(interpolation.s, computation="y x w level layer")
