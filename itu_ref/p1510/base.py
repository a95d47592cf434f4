"""P.1510 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P1510 = Recommendation(
    "P.1510", "Mean surface temperature", {1: Provenance("text", "bilinear; reproduces ITU's workbook")}, default=1
)
