"""P.1622."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P1622 = Recommendation(
    "P.1622", "Prediction methods for optical Earth-space links",
    {0: Provenance("text", "read in the Spanish text")}, default=0,
)
FROM_H0 = Provenance("inferred", "read in the Spanish text, whose lower limit is damaged; it must be h_0")
