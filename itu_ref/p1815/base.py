"""P.1815 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

# We hold no copy, so the formulas go by their symbols.
P1815 = Recommendation(
    "P.1815", "Differential rain attenuation",
    {1: Provenance("inferred", "rebuilt from the one case in ITU's workbook, which it reproduces; we hold no copy")},
    default=1, pairs={1: {"P.618": 14}},
)
