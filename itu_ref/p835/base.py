"""P.835 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P835 = Recommendation(
    "P.835", "Reference atmosphere",
    {6: Provenance("secondary", "reproduces ITU's workbook; one transcription gives the equations' numbers")},
    default=6,
)
