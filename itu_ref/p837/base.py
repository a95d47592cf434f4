"""P.837 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P837 = Recommendation(
    "P.837", "Precipitation", {7: Provenance("secondary", "third-party transcriptions; reproduces ITU's workbook")},
    default=7,
)
