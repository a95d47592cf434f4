"""P.311 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P311 = Recommendation(
    "P.311", "Testing against measurements", {18: Provenance("secondary", "third parties")}, default=18
)
