"""P.840 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

OLDER = "the formulas and numbers of the English P.840-6, or of third parties; reproduces ITU's examples"

P840 = Recommendation(
    "P.840", "Attenuation by cloud and fog", {8: Provenance("secondary", OLDER), 9: Provenance("secondary", OLDER)},
    default=9,
)
