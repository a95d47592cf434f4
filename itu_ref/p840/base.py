"""P.840 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

OLD_WATER = Provenance("secondary", "one third party; only its model of liquid water is here")

P840 = Recommendation(
    "P.840", "Attenuation by cloud and fog",
    {
        4: OLD_WATER,
        5: OLD_WATER,
        8: Provenance("text", "read in the English text; reproduces ITU's examples"),
        9: Provenance("secondary", "the formulas of edition 8, or of third parties; reproduces ITU's workbook"),
    },
    default=9, usual=(8, 9), cited=(8, 9),
)
