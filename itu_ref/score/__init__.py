"""Score a method, and a draft of it, against measured attenuation by the testing variable of P.311."""

from .api import score
from .fitting import Fit
from .report import ScoreReport
from .statistics import Comparison, Outcome, Statistics

__all__ = ["Comparison", "Fit", "Outcome", "ScoreReport", "Statistics", "score"]
