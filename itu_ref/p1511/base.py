"""P.1511 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P1511 = Recommendation(
    "P.1511", "Topography",
    {2: Provenance("secondary", "bicubic; reproduces the workbook's heights, which it labels edition 3")}, default=2
)
