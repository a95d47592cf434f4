"""P.678 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P678 = Recommendation(
    "P.678", "Variability from year to year",
    {3: Provenance("secondary", "ITU-Rpy alone, for formulas and numbers; we hold no copy, and no figure of ITU's")},
    default=3,
)
