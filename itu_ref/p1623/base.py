"""P.1623 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P1623 = Recommendation(
    "P.1623", "Fade dynamics", {1: Provenance("secondary", "third parties")}, default=1
)
