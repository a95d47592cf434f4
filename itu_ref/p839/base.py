"""P.839 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P839 = Recommendation("P.839", "Rain height", {4: Provenance("text", "reproduces ITU's workbook")}, default=4)
