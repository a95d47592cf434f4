"""What each formula of P.835 rests on. None is derived here."""

from ..core.theory import classify
from . import atmosphere

classify(atmosphere.s, theory="H 3", constant="2", empirical="6")
