"""P.841 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P841 = Recommendation(
    "P.841", "Worst-month statistics",
    {6: Provenance("secondary", "one third-party transcription; the edition's number is nominal")}, default=6,
)
