"""What each formula of P.1511 rests on. None is derived here."""

from ..core.theory import classify
from . import height

classify(height.s, data="h_s")
