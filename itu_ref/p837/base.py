"""P.837 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

READ_IN_8 = Provenance("text", "read in P.837-8, whose annual method reproduces ITU's examples for edition 7")

P837 = Recommendation("P.837", "Precipitation", {7: READ_IN_8}, default=7)
