"""P.836 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P836 = Recommendation(
    "P.836", "Water vapour", {6: Provenance("text", "read in the English text; reproduces ITU's workbook")}, default=6
)
