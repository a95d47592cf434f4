"""P.2145 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P2145 = Recommendation(
    "P.2145", "Maps for gaseous attenuation",
    {0: Provenance("secondary", "third-party transcriptions; the annual values reproduce ITU's workbook")}, default=0,
)
