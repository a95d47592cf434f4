"""P.1621 and the symbols that its topics share."""

from ..core.recommendation import Recommendation, Scope
from ..core.records import Provenance
from ..vocabulary import naming

SPANISH = Provenance("text", "read in the Spanish text")
UNCHANGED = Provenance("secondary", "our Chinese copy has lost its formulas; third parties give this one unchanged")
ASSUMED = Provenance("inferred", "our Chinese copy has lost its formulas; its prose fits that of edition 0")
ONE_WITNESS = {2: Provenance("secondary",
    "our Chinese copy has lost its formulas; one weak witness gives it unchanged")}
OURS = Provenance("inferred", "the text asks for this in words; the formula is ours")

P1621 = Recommendation(
    "P.1621", "Propagation data for optical Earth-space links", {0: SPANISH, 2: ASSUMED}, default=2
)

OPTICS = Scope(clause="title")
OPTICS.symbol("lam", "um", "wavelength in vacuum", "> 0", (0.8, 15), name=naming.WAVELENGTH)
OPTICS.symbol("theta", "deg", "free-space elevation", "(0, 90]", (5, 90), name=naming.ELEVATION)
BAND = OPTICS.limit("0.8[um] <= lam <= 15[um]", "the Recommendation covers 20 to 375 THz")
