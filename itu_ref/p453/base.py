"""P.453 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P453 = Recommendation(
    "P.453", "Radio refractivity",
    {
        7: Provenance("secondary", "an excerpt of the text on a third party's page; we hold no copy"),
        14: Provenance("secondary", "third-party transcriptions"),
    },
    default=14, cited=(14,),
)
