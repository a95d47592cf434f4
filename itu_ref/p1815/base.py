"""P.1815 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P1815 = Recommendation(
    "P.1815", "Differential rain attenuation", {1: Provenance("secondary", "third parties")}, default=1
)
