"""P.676 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P676 = Recommendation(
    "P.676", "Attenuation by atmospheric gases",
    {
        12: Provenance("secondary", "one third-party transcription; reproduces ITU's examples at 14.25 and 29 GHz"),
        13: Provenance("text", "read in a third party's extraction of the English text; reproduces ITU's workbook"),
    },
    default=13, cited=(12, 13),
)
OURS = Provenance("inferred", "the method asks for this in words; the formula is ours")
