"""Known slips of P.1622. checks.py measures each; one that it measures differently fails the audit."""

from . import mie, scattering, scintillation, wander
from .base import P1622

slip = P1622.erratum
OUR_COPY = "our copy only"
DAMAGE = "The extraction has damaged the integral signs; (4a), (9) and (11b) start at h_0."
VARIANCE = "2.253*(2*pi*scale(um/m))**(7/6)"

slip(
    "negative-loss", "serious", "unknown", "Equations (1) to (3) give a negative loss inside their stated range.",
    size="0.30"
)
slip(
    "mie-accuracy", "serious", "unknown", "Equations (1) to (3) miss Annex 2 by more than the 0.1 dB claimed.",
    size="0.44"
)
slip("eq2-unit", "minor", "unknown", "Equation (2) is labelled 1/km, but (3) needs it as a pure optical depth.",
     size="1.0")
slip(
    "eq4b-constant", "minor", "unknown", "The constant of (4b) does not follow from the 2.253 of (4a).", size="0.00054",
    derived={scintillation.eq4b: {"1.924e8[(um/m)**(7/6)]": VARIANCE}},
)
slip(
    "eq4c-constant", "minor", "unknown", "The constant of (4c) is not that of (4b) turned into dB².", size="0.0019",
    derived={scintillation.eq4c: {"3.622e9[dB**2*(um/m)**(7/6)]": f"(10[dB]/ln(10))**2*{VARIANCE}"}},
)
slip(
    "eq4b-weight", "moderate", "unknown",
    "Equations (4a) and (4b) are called the same, but one weighs the profile by h and the other by h - h_0.",
    size="1.0",
)
LIMITS = ((scintillation.eq4b, "0", "inf"), (scintillation.eq4c, "-oo", "inf"), (wander.eq11a, "0", "0.078"))
for equation, limit, size in LIMITS:
    slip(
        f"eq{equation.number}-limit", "minor", OUR_COPY,
        f"The integral of ({equation.number}) starts at {limit.replace('oo', '∞')} and not at h_0.",
        size=size, witness=DAMAGE, printed={equation: {"h, h_0, Z": f"h, {limit}, Z"}},
    )
slip(
    "table2-decibels", "minor", OUR_COPY, "The dB² columns of the Spanish Table 2 do not follow from (4a).",
    size="0.032",
    witness="The English values do.",
)
slip(
    "table2-nepers", "minor", OUR_COPY, "An Np² entry of the Spanish Table 2 does not follow from (4a).", size="0.048",
    witness="The English values do.",
)
slip(
    "variance-frequency", "serious", "unknown",
    "§4.1.1 says that the variance falls a hundredfold from 24 to 750 THz; by (4b) it rises 55 times.", size="5.6e3",
)
slip(
    "fade-rate", "minor", "unknown",
    "§4.1.1 has fades for 1 % of the time, but its 150 fades a second of 10 µs each make 0.15 %.", size="0.85",
)
slip(
    "eq16-sign", "moderate", "unknown", "The two sides of (16) have opposite signs: the logarithm is a gain.",
    size="2.0",
    printed={scattering.eq16: {scattering.eq16.text: "10[dB]*log10(exp(-tau_T/sind(theta)))"}},
)
slip("table1-width", "moderate", "unknown", "Table 1 gives filter Q a width in THz that its width in µm rules out.",
     size="2.1")
slip("table3-outlier", "minor", "unknown", "Table 3's cross-section at 1.06 µm is off Rayleigh's law.", size="0.032")
slip(
    "table3-interpolation", "minor", "unknown",
    "Table 3 asks for log-linear interpolation of a cross-section that follows a power law.", size="0.12",
)
slip("table4-outlier", "minor", "unknown", "Table 4's air density at 30 km is off the standard atmosphere.",
     size="0.0053")
slip(
    "rayleigh-share", "minor", "unknown",
    "Mie scattering is said to dominate below 375 THz; by Annex 2, Rayleigh's does at a high site.", size="0.80",
)
slip("cites-11", "minor", "unknown", "§4.2 cites (11) for the receiver's diameter, which is in (10).", size="1.0")

P1622.rounding("decibels", {e: {"4.3429[dB]": "10[dB]/ln(10)"} for e in (mie.eq3, scattering.eq16)})
