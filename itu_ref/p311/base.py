"""P.311 and its editions."""

from ..core.recommendation import Recommendation
from ..core.records import Provenance

P311 = Recommendation(
    "P.311", "Testing predictions against measurements",
    {12: Provenance("secondary", "an excerpt of Study Group 3's fascicle on testing variables, which goes with this "
                                 "edition; the equation numbers are the fascicle's, and we hold no copy of the text")},
    default=12,
)
