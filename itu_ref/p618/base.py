"""P.618 and what its topics share."""

from .. import p837, p839, p1511
from ..core.recommendation import Recommendation, Scope
from ..core.records import Provenance
from ..vocabulary import naming
from ..vocabulary.naming import Naming
from ..vocabulary.radio import RADIO

P618 = Recommendation(
    "P.618", "Propagation on Earth-space radio links",
    {
        8: Provenance("text", "read in the English text"),
        11: Provenance("text", "read in the Spanish text"),
        12: Provenance("secondary", "one third party computes it as edition 14; we hold no copy"),
        13: Provenance("secondary", "the formula of edition 14, which reproduces ITU's examples; we hold no copy"),
        14: Provenance("text", "read in the English text"),
    },
    default=14, usual=(11, 14),
    # P.618 names no edition of what it calls on. These are the ones that ITU's examples pair with it.
    pairs={13: {"P.676": 12, "P.840": 8}, 14: {"P.676": 13, "P.840": 9}},
)
EVERY = (11, 12, 13, 14)
OURS = Provenance("inferred", "the text asks for this in words; the formula is ours")
REPAIRED = {11: Provenance("text", "our Spanish copy is damaged; repaired from edition 14 and ITU's workbook")}

LINK = Scope([RADIO])
LINK.symbol("A_p", "dB", "rain attenuation exceeded for p % of the year", ">= 0", (0.1, 10), name="rain_attenuation")
LINK.symbol("A_s", "dB", "scintillation fade exceeded for p % of the time", ">= 0", (0.05, 3),
            name="scintillation_fade")
LINK.symbol("P_i", "%", "percentages of time at which the curves are given", "(0, 100]", (0.01, 50),
            name=Naming("curve_p", f"p, {naming.PERCENTAGE.also}"),
            axis="curve_p")
LINK.symbol("i", "1", "index of a sample")

# With a longitude, these steps stand in for the climate and height arguments that were left out.
FROM_MAPS = (p1511.height.from_map, p839.height.from_map, p837.rain.rate, p837.rain.probability)


def numbered(old: str, new: str) -> dict[int, str]:
    """A formula's numbers in editions 11 and 14."""
    return {11: old, 14: new}


def in_every(old: str, new: str) -> dict[int, str]:
    """The same with the editions between, whose numbers are not attested: there it is `as_` that of 14."""
    return numbered(old, new) | dict.fromkeys((12, 13), f"as_{new}")


def since_12(new: str) -> dict[int, str]:
    """The numbers of a formula that edition 11 lacks."""
    return {edition: number for edition, number in in_every("", new).items() if edition > 11}
