"""P.453 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P453 = Recommendation(
    "P.453", "Radio refractivity", {14: Provenance("secondary", "third-party transcriptions")}, default=14
)
