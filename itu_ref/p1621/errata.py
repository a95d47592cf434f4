"""Known slips of P.1621. checks.py measures each; one that it measures differently fails the audit."""

from typing import Any

from ..core.records.document import Mend
from . import coherence, isoplanatic, profile, refraction, temporal
from .base import P1621

merge, withdraw = P1621.merge, P1621.withdraw
BOTH = "confirmed by a second witness"
THIRD_PARTIES = (
    "We read it in the Spanish edition 0. Our copy of edition 2 has lost its formulas, but third parties transcribe "
    "the same from that edition."
)
CHINESE = "The Chinese text of edition 2 says the same."


def slip(key: str, *fields: Any, clause: str, editions: tuple[int, ...] = (0, 2), **details: Any) -> None:
    """The two editions number their clauses and equations alike."""
    P1621.erratum(key, *fields, places=dict.fromkeys(editions, clause), **details)


def _from_wavenumber(coefficient: str) -> str:
    return f"({coefficient}*(2*pi*scale(um/m))**2)**(-3/5)"


slip(
    "eq3-temperature", "error", BOTH,
    "Equation (3) is right only at 15 °C, and has a pole at -27.3 °C: its 0.0366 is ten times the expansion "
    "coefficient of air.",
    clause="§4.1 (3)", size="4.1", witness=THIRD_PARTIES,
    says="1.162*P/(760.4696*(1 + 0.0366*T)) scales the refractivity.",
    proposal="Put 0.00366 for 0.0366, and 0.7912 for the 1.162 that offsets it at 15 °C.",
    mend=Mend({refraction.eq3.id: {"1.162": "0.7912", "0.0366": "0.00366"}}),
    derived={refraction.eq3: {"1.162*P": "(1 + 0.00366*15)*(760/1013.25)*P", "0.0366*T": "0.00366*T"}},
)
merge("eq3-expansion", "eq3-temperature", "9.0")
withdraw(
    "eq3-compressibility",
    "The text names no source for its 0.0113, so a gap of 4 % from the one that we surmised is no error. It moves no "
    "angle by more than a few millionths of a degree.", "0.040",
    derived={refraction.eq3: {"0.0113*T": "0.0157*(760/1013.25)*T"}},
)
slip(
    "eq4-low-elevation", "limitation", BOTH,
    "Equation (4) takes the air as a uniform slab, as the text says, but has no lowest elevation. At the horizon it "
    "more than doubles the refraction.",
    says="Equation (4) is Snell's law for an atmosphere of uniform thickness, temperature and pressure.",
    clause="§4.2 (4)", size="1.5", witness="The Chinese text of edition 2 describes the same slab.",
    proposal="State that it is for elevations above about 10°.",
)
slip(
    "night-sky", "error", "unknown",
    "Our two translations give a night radiance of 1e-9 W/m²/µm/sr, over a thousand times below the darkest natural "
    "sky. The slip may be theirs alone.",
    clause="§3.1", size="2.4e3",
    witness="Both of our copies are translations, the Spanish of edition 0 and the Chinese of edition 2. A third party "
    "quotes the English edition 2 as 1e-6 to 2e-6 W/m²/µm/sr, as for the natural sky. We have not seen the English "
    "text.",
    proposal="Give about 1e-6 W/m²/µm/sr for a dark night, if the English text does not.",
    mend=Mend({"P.1621-2:H_night": {"1e-9": "1e-6"}}),
)
slip(
    "polar-molecules", "wording", BOTH,
    "§3.1 lays Rayleigh scattering to polar molecules. Nitrogen and oxygen are not polar; their dipoles are induced.",
    clause="§3.1", size="1.0", witness=CHINESE, proposal="Drop the word polar.",
)
slip(
    "eq7-heights", "wording", "unknown",
    "Edition 0 writes the values of (7) with h, its symbol for height; its own sum shows them to be thicknesses.",
    clause="§5.1.1 (7)", editions=(0,), size="0.95", witness="Edition 2 rewords it to thicknesses.",
    says="The height h grows by (7), from 1 m to 1 km.",
    proposal="None is needed in edition 2.",
)
slip(
    "default-wind", "wording", "unknown",
    "Our Chinese edition 2 has two typical ground winds: 2.8 m/s in §5.1.1, and 2.3 m/s in §5.1.4. The first may be "
    "the translation's alone.",
    clause="§5.1.1 and §5.1.4", editions=(2,), size="0.022",
    says="Where the ground wind is not known, take 2.8 m/s (§5.1.1), or 2.3 m/s (§5.1.4).",
    witness="Third parties give 2.3 m/s with (5) of edition 2. We have not seen the English text.",
    proposal="Put 2.3 m/s in both, if the English text does not.",
)
slip(
    "eq8b-constant", "error", BOTH,
    "The constant of (8b) and (13) is 0.02 % from what the 0.423 of (8a) gives. That is within the rounding of 0.423, "
    "and matters only when programs are compared.",
    clause="§5.1.2 (8b)", size="0.00022", witness=THIRD_PARTIES,
    proposal="Put 1.1651e-8, or give it to three digits.",
    mend=Mend({e.id: {"1.1654e-8": "1.1651e-8"} for e in (coherence.eq8b, coherence.eq13)}),
    derived={e: {"1.1654e-8[(m/um)**1.2]": _from_wavenumber("0.423")} for e in (coherence.eq8b, coherence.eq13)},
)
slip(
    "eq14b-constant", "error", BOTH,
    "The constant of (14b) and (18) is 0.08 % from what the 2.914 of (14a) gives. It is what 2.91 would give.",
    clause="§5.1.3 (14b)", size="0.00080", witness=THIRD_PARTIES, proposal="Put 3.660e-9, or 2.91 in (14a).",
    mend=Mend({e.id: {"3.663e-9": "3.660e-9"} for e in (isoplanatic.eq14b, isoplanatic.eq18)}),
    derived={e: {"3.663e-9[(m/um)**1.2]": _from_wavenumber("2.914")} for e in (isoplanatic.eq14b, isoplanatic.eq18)},
)
slip(
    "eq14-weight", "error", BOTH, "Equation (14) weighs the profile by h, though the angle is seen from h_0.",
    clause="§5.1.3 (14a) and (14b)", size="0.015", witness=THIRD_PARTIES, says="integral(C_n2(h)*h**(5/3), h, h_0, Z)",
    proposal="Weigh by (h - h_0)**(5/3), as P.1622 (4b) does.",
    mend=Mend({e.id: {"h**(5/3)": "(h - h_0)**(5/3)"} for e in (isoplanatic.eq14a, isoplanatic.eq14b)}),
    derived={e: {"h**(5/3)": "(h - h_0)**(5/3)"} for e in (isoplanatic.eq14a, isoplanatic.eq14b)},
)
slip(
    "height-datum", "wording", BOTH,
    "h_0 is always defined as above ground, but the range of (13) and (18) is given as a station's height above the "
    "sea, which a reader may take for h_0.",
    clause="§5.1.2 (13) and §5.1.3 (18)", size="3.8", witness=CHINESE,
    says="h_0 is the station's height above ground; (13) and (18) are for stations from 0 to 5 km above sea level.",
    proposal="Say that the station's height above the sea is not h_0.",
)
slip(
    "eq16-fit", "limitation", "unknown",
    "The polynomial (16) lies about a fifth below the integral that it stands for, which moves (18) by under 2 %.",
    clause="§5.1.3 (16)", editions=(0,), size="0.20",
    says="Equations (15) to (18) are a good approximation, with no figure for their accuracy.",
    proposal="Refit it, or give the integral in incomplete gamma functions.",
    derived={isoplanatic.eq16: {
        isoplanatic.eq16.text: "integral(2.7e-16[m**(-2/3)]*exp(-h/1500[m])*h**(5/3), h, h_0, 20000[m])",
    }},
)
merge("eq18-fit", "eq16-fit", "0.017")
withdraw("eq17-fit", "The term is too small a part of (18) for its fit to matter.", "0.092")
slip(
    "isoplanatic-frequency", "wording", BOTH,
    "§5.1.3 says that the isoplanatic angle rises with frequency; by (14b), and by its own sentence before, it falls.",
    clause="§5.1.3", size="0.43", witness=CHINESE, proposal="Say that it falls with frequency.",
)
withdraw("wind-height", "The text says that the wind matters more above 1 km, not that its term leads there.", "4.9")
withdraw("above-20-km", "A change of 1 or 2 % is negligible, as the text says.", "0.017")
withdraw("eq11-top", "It is the last digit of a term of 1e-85.", "1.8e-6")
withdraw("eq17-scale", "A fitted scale 2 % from one integral is a fit doing its job.", "0.018")
withdraw("eq21-meaning", "The text defines τ_0 as 1/f_G and keeps to that. The coherence time of adaptive optics is "
         "another quantity, 7.5 times shorter.", "7.5")

# Constants that are only rounded. They are no findings, but the derived reading carries their full value.
rounded = P1621.rounding
rounded("eq6-wind", {profile.eq6: {"8.148e-56[s**2/m**(38/3)]": "0.00594[m**(-2/3)]/27[m/s]**2*1e-50[m**-10]"}})
rounded("eq21-constant", {temporal.eq21: {"2.729e-8[(m/um)**1.2]": _from_wavenumber("0.1024")}})
rounded("eq5-wind", {
    e: {e.text: "sqrt(integral(v(h)**2, h, 5000[m], 20000[m])/15000[m])"} for e in (profile.eq5, profile.eq5_2)
})
