"""What each formula of P.1815 rests on. Its joint probabilities are those that P.618 derives for two sites."""

from ..core.theory import classify
from . import differential

classify(differential.s, computation="P_low P_high n delta P_diff", theory="P_band S")
