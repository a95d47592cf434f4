"""P.838 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P838 = Recommendation(
    "P.838", "Specific attenuation of rain",
    {
        1: Provenance("secondary", "an excerpt of edition 0 up to 90 GHz; one third party for the rest"),
        2: Provenance("secondary", "one third party; reproduces an excerpt of its Table 1"),
        3: Provenance("text", "read in the English text; reproduces ITU's workbook"),
    },
    default=3, cited=(3,),
)
