"""P.838 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P838 = Recommendation(
    "P.838", "Specific attenuation of rain", {3: Provenance("text", "ITU's tables; reproduces ITU's workbook")},
    default=3
)
