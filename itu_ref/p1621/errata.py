"""Known slips of P.1621. checks.py measures each; one that it measures differently fails the audit."""

from . import coherence, isoplanatic, profile, refraction, temporal
from .base import P1621

slip = P1621.erratum
BOTH = "confirmed by a second witness"
THIRD_PARTIES = "Third-party transcriptions of edition 2 have the same."
CHINESE = "The Chinese text of edition 2 says the same."


def _from_wavenumber(coefficient: str) -> str:
    return f"({coefficient}*(2*pi*scale(um/m))**2)**(-3/5)"


slip(
    "eq3-temperature", "serious", BOTH,
    "Equation (3) is right only at 15 °C, and has a pole at -27.3 °C: 0.0366 is ten times the expansion "
    "coefficient of air, and 1.162 hides that at 15 °C.",
    size="4.1", witness=THIRD_PARTIES,
    derived={refraction.eq3: {"1.162*P": "(1 + 0.00366*15)*(760/1013.25)*P", "0.0366*T": "0.00366*T"}},
)
slip(
    "eq3-expansion", "moderate", BOTH, "The 0.0366 of (3) is ten times the expansion coefficient of air.",
    size="9.0", witness=THIRD_PARTIES,
)
slip(
    "eq3-compressibility", "minor", BOTH, "In (3), 0.0113 is not Edlén's 0.0157 turned from mmHg to hPa.",
    size="0.040", witness=THIRD_PARTIES, derived={refraction.eq3: {"0.0113*T": "0.0157*(760/1013.25)*T"}},
)
slip(
    "eq4-low-elevation", "moderate", "unknown",
    "Equation (4) takes the Earth as flat and states no lowest elevation; at the horizon it more than doubles the "
    "refraction.",
    size="1.5",
)
slip(
    "night-sky", "serious", BOTH,
    "The night radiance of 1e-9 W/m²/µm/sr is over a thousand times darker than the darkest natural sky.",
    size="2.4e3", witness=CHINESE,
)
slip(
    "eq7-heights", "moderate", BOTH,
    "Edition 0 calls (7) heights, but they end at 1 km; they are thicknesses, whose sum is 20 km.",
    size="0.95", witness="Edition 2 rewords it to thicknesses.",
)
slip(
    "default-wind", "minor", "unknown",
    "Edition 2 keeps a ground wind of 2.8 m/s in §5.1.1, though its (5) gives 21 m/s for the 2.3 m/s of §5.1.4.",
    size="0.022",
)
slip(
    "wind-height", "minor", BOTH, "The wind is said to govern C_n² above about 1 km; its term leads only above 5 km.",
    size="4.9", witness=CHINESE,
)
slip(
    "above-20-km", "minor", BOTH,
    "Turbulence above 20 km is called negligible, but it moves the isoplanatic angle by over 1 %.",
    size="0.017", witness=CHINESE,
)
slip(
    "eq8b-constant", "minor", BOTH, "The constant of (8b) and (13) does not follow from the 0.423 of (8a).",
    size="0.00022", witness=THIRD_PARTIES,
    derived={e: {"1.1654e-8[(m/um)**1.2]": _from_wavenumber("0.423")} for e in (coherence.eq8b, coherence.eq13)},
)
slip(
    "eq14b-constant", "minor", BOTH, "The constant of (14b) and (18) does not follow from the 2.914 of (14a).",
    size="0.00080", witness=THIRD_PARTIES,
    derived={e: {"3.663e-9[(m/um)**1.2]": _from_wavenumber("2.914")} for e in (isoplanatic.eq14b, isoplanatic.eq18)},
)
slip(
    "height-datum", "serious", BOTH,
    "h_0 is above ground in (9) to (18) and above sea level in their stated range; a mountain site's altitude "
    "put for h_0 removes its whole ground layer.",
    size="3.8", witness=CHINESE,
)
slip(
    "eq16-fit", "moderate", "unknown", "The polynomial (16) lies about a fifth below the integral that it stands for.",
    size="0.20",
    derived={isoplanatic.eq16: {
        isoplanatic.eq16.text: "integral(2.7e-16[m**(-2/3)]*exp(-h/1500[m])*h**(5/3), h, h_0, 20000[m])",
    }},
)
slip("eq11-top", "minor", "unknown", "The last digit of 1.383899e-85 in (11) is not that of 100 exp(-200).",
     size="1.8e-6")
slip("eq17-scale", "minor", "unknown", "The 3.3e5 of (17) is 2 % above the integral from the ground.", size="0.018")
slip("eq17-fit", "minor", "unknown", "Equation (17) follows its integral only to a tenth of the peak.", size="0.092")
slip("eq18-fit", "minor", "unknown", "Mostly through (16), the angle of (18) comes out over 1 % too large.",
     size="0.017")
slip(
    "isoplanatic-frequency", "moderate", BOTH,
    "§5.1.3 says that the isoplanatic angle rises with frequency; by (14b) it falls.", size="0.43", witness=CHINESE,
)
slip(
    "eq21-meaning", "minor", "unknown",
    "τ_0 is 1/f_G, as the text says, but adaptive optics uses that symbol for a time 7.5 times shorter.", size="7.5",
)

# Constants that are only rounded. They are no findings, but the derived reading carries their full value.
rounded = P1621.rounding
rounded("eq6-wind", {profile.eq6: {"8.148e-56[s**2/m**(38/3)]": "0.00594[m**(-2/3)]/27[m/s]**2*1e-50[m**-10]"}})
rounded("eq21-constant", {temporal.eq21: {"2.729e-8[(m/um)**1.2]": _from_wavenumber("0.1024")}})
rounded("eq5-wind", {
    e: {e.text: "sqrt(integral(v(h)**2, h, 5000[m], 20000[m])/15000[m])"} for e in (profile.eq5, profile.eq5_2)
})
