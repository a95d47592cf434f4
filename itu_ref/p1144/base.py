"""P.1144 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P1144 = Recommendation(
    "P.1144", "Interpolation in digital maps",
    {10: Provenance("secondary", "as P.836-6 describes it; the edition's number is nominal")}, default=10,
)
