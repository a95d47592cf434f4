"""P.834 and the symbols that its topics share."""

from ..core.recommendation import Recommendation, Scope
from ..core.records import Provenance
from ..vocabulary import naming

P834 = Recommendation(
    "P.834", "Tropospheric refraction",
    {4: Provenance("text", "read in the Spanish text"), 9: Provenance("secondary", "two third-party transcriptions")},
    default=4,
)
OURS = Provenance("inferred", "the text asks for this in words; the formula is ours")

RAY = Scope()
RAY.symbol("h", "km", "height of the station above sea level", "[-1, 100]", (0, 3), name=naming.STATION_HEIGHT)
RAY.symbol("theta", "deg", "apparent elevation", "[-90, 90]", (-1.5, 90), name="apparent_elevation")
RAY.symbol("theta_0", "deg", "free-space elevation", "[-90, 90]", (-2, 90), name=naming.ELEVATION)
