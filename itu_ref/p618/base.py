"""P.618 and what its topics share."""

from .. import p837, p839, p1511
from ..core.recommendation import Recommendation, Scope
from ..core.records import Provenance
from ..vocabulary import naming
from ..vocabulary.naming import Naming
from ..vocabulary.radio import RADIO

HELD = (8, 11, 13, 14)  # the editions whose texts we hold, and have whole
HELD_SINCE_11 = (11, 13, 14)
EVERY = (8, 11, 12, 13, 14)  # for the topics in which a third party attests edition 12
SINCE_11 = (11, 12, 13, 14)

P618 = Recommendation(
    "P.618", "Propagation on Earth-space radio links",
    {
        8: Provenance("text", "read in the English text"),
        11: Provenance("text", "read in the Spanish text"),
        12: Provenance("secondary", "one third party computes it as edition 14; we hold no copy"),
        13: Provenance("text", "read in the English text; reproduces ITU's examples"),
        14: Provenance("text", "read in the English text"),
    },
    default=14, usual=HELD, cited=(11, 14),
    # P.618 names no edition of what it calls on. These are the ones that ITU's examples pair with it.
    pairs={13: {"P.676": 12, "P.840": 8}, 14: {"P.676": 13, "P.840": 9}},
)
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


def numbered(in_8: str | None, in_11: str | None, in_13: str, in_14: str) -> dict[int, str]:
    """A formula's numbers in the four editions whose texts we hold. None is for an edition that lacks it."""
    numbers = {8: in_8, 11: in_11, 13: in_13, 14: in_14}
    return {edition: number for edition, number in numbers.items() if number is not None}


def in_every(in_8: str | None, in_11: str | None, in_13: str, in_14: str) -> dict[int, str]:
    """The same, for a formula that we also have in edition 12.

    We have not seen that edition's numbers, so there a formula is `as_` its number in edition 14. Edition 13 was
    released under such ids too, and they still answer.
    """
    numbers = numbered(in_8, in_11, f"{in_13} as_{in_14}", in_14) | {12: f"as_{in_14}"}
    return dict(sorted(numbers.items()))


def named(word: str, editions: tuple[int, ...]) -> dict[int, str]:
    """Our name for an unnumbered formula that only some of a section's editions have."""
    return dict.fromkeys(editions, word)
