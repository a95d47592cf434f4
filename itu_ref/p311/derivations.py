"""What each formula of P.311 rests on. None is derived here."""

from ..core.theory import classify
from . import testing

classify(testing.s, definition="1 3", empirical="2")
