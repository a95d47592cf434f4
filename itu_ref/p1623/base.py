"""P.1623 and the symbols that its topics share."""

from ..core.recommendation import Recommendation, Scope
from ..core.records import Provenance
from ..vocabulary.naming import Naming
from ..vocabulary.radio import RADIO

# We hold no copy, so a formula has a number only where ITU-Rpy cites one. The others go by their symbols.
P1623 = Recommendation(
    "P.1623", "Fade dynamics",
    {1: Provenance("secondary", "ITU-Rpy's formula, which reproduces ITU's workbook; we hold no copy")}, default=1,
)

FADE = Scope([RADIO])
FADE.symbol("A", "dB", "attenuation threshold", "> 0", (1, 20), name=Naming("attenuation", "threshold, margin"))
