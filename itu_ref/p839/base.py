"""P.839 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P839 = Recommendation(
    "P.839", "Rain height",
    {
        2: Provenance("secondary", "one third party, which marks its transcription as incomplete"),
        4: Provenance("text", "read in the English text; reproduces ITU's workbook"),
    },
    default=4, cited=(4,),
)
