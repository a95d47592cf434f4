"""Known slips of P.1622. checks.py measures each; one that it measures differently fails the audit."""

from typing import Any

from ..core.records.document import Mend
from . import absorption, mie, scattering, scintillation, wander
from .base import P1622

merge, withdraw = P1622.merge, P1622.withdraw
OUR_COPY = "our copy only"
DAMAGE = "The extraction has damaged the integral signs; (4a), (9) and (11b) start at h_0."
QUOTED = "The values that third parties quote from the English text do."
VARIANCE = "2.253*(2*pi*scale(um/m))**(7/6)"
SPANISH_ONLY = "We read it only in the Spanish edition 0, of 2003. Edition 1, which we have not seen, may differ."


def slip(key: str, *fields: Any, witness: str = SPANISH_ONLY, **details: Any) -> None:
    P1622.erratum(key, *fields, witness=witness, **details)


slip(
    "uplink-spreading", "limitation", "unknown",
    "§4.4 says that spreading by turbulence is normally negligible. It names no exception for a diffraction-limited "
    "uplink much wider than r_0, which loses decibels even with its wander tracked out.",
    size="1.75", says="Spreading by turbulence is normally very small beside the divergence, in either direction.",
    proposal="Keep the statement for downlinks, and for uplinks from apertures up to about r_0.",
)
slip(
    "eq7-fit", "limitation", "unknown",
    "The averaging factor (7) has no stated accuracy. It is up to about 40 % above the integral of weak turbulence "
    "whose two limits it joins, so it overstates a downlink's scintillation, which is the safe side.",
    size="0.43", places={0: "Annex 1 §4.1.2 (7)"},
    says="An aperture wider than r_0 averages scintillation. Equation (7) gives the factor, with no range.",
    proposal="State its accuracy. The error is greatest for apertures below r_0, and falls slowly above it.",
)
slip(
    "mie-accuracy", "limitation", "unknown",
    "The fit (1) to (3) serves at the usual laser lines, but fails and turns negative towards 2 µm.",
    size="0.44",
    says="The fit is good to about 0.1 dB from 150 to 375 THz, above 45°, though local air may differ by several dB.",
    witness=f"{SPANISH_ONLY} Much public code has cubic coefficients without this fault, which may be from it.",
    proposal="End its range at 1.6 µm, or use cubic coefficients: `variant=cubic`.",
)
merge("negative-loss", "mie-accuracy", "0.30")
merge("trend-mie_attenuation-wavelength", "mie-accuracy")
slip("eq2-unit", "wording", "unknown", "Equation (2) is labelled 1/km, but (3) needs it as a pure optical depth.",
     size="1.0", says="Equation (2) is in 1/km.", proposal="Drop the unit.")
slip(
    "eq4b-constant", "error", "unknown", "The constant of (4b) is 0.05 % from what the 2.253 of (4a) gives.",
    size="0.00054", proposal="Put 1.923e8.", mend=Mend({scintillation.eq4b.id: {"1.924e8": "1.923e8"}}),
    derived={scintillation.eq4b: {"1.924e8[(um/m)**(7/6)]": VARIANCE}},
)
slip(
    "eq4c-constant", "error", "unknown",
    "The constant of (4c) is 0.2 % from that of (4b) turned into dB². It is what 2.25 in (4a) would give.",
    size="0.0019",
    proposal="Put 3.629e9, or 3.627e9 if (4b) is mended too.",
    mend=Mend({scintillation.eq4c.id: {"3.622e9": "3.629e9"}}),
    derived={scintillation.eq4c: {"3.622e9[dB**2*(um/m)**(7/6)]": f"(10[dB]/ln(10))**2*{VARIANCE}"}},
)
slip(
    "eq4b-weight", "error", "unknown",
    "Equations (4a) and (4b) are called the same, but one weighs the profile by h and the other by h - h_0.",
    size="1.0",
    proposal="Weigh (4a) and (6) by h - h_0, as (4b) does. With 1.923e8 in (4b), the two are then the same. The "
             "examples in dB², which were worked by (4a), fall by under 1 %.",
    mend=Mend({
        scintillation.eq4a.id: {"h**(5/6)": "(h - h_0)**(5/6)"},
        scintillation.eq6.id: {"h**2": "(h - h_0)**2", "h**(5/6)": "(h - h_0)**(5/6)"},
        scintillation.eq4b.id: {"1.924e8": "1.923e8"},
    }, cells={scintillation.table2_english.id: {
        ("0.532", "db2_21"): "4.32", ("0.850", "db2_21"): "2.50", ("1.064", "db2_21"): "1.92",
        ("1.55", "db2_21"): "1.24", ("0.532", "db2_30"): "6.81",
    }}),
    derived={
        scintillation.eq4a: {"h**(5/6)": "(h - h_0)**(5/6)"},
        scintillation.eq6: {"h**2": "(h - h_0)**2", "h**(5/6)": "(h - h_0)**(5/6)"},
    },
)
# (6) weighs by h too, so with (4b) a stronger ground layer can lessen the downlink's scintillation.
merge("trend-downlink_scintillation-ground_cn2 trend-downlink_scintillation_db-ground_cn2", "eq4b-weight")
slip(
    "eq4-saturation", "limitation", "unknown",
    "§4.1.1 puts the variance well below 4 Np², but no lowest elevation goes with that, and near the horizon (4) "
    "passes it.",
    size="5.5", says="The variance is well below 4, as experiment bears out. Equation (4) has no range of elevation.",
    proposal="Say that (4) is the theory of weak turbulence, and holds up to about 1 Np².",
)
slip(
    "eq15-first-term", "wording", "unknown",
    "Read to the letter, the sum (15) begins with the layer beneath the station.",
    size="1.2", says="The sum starts at the station's height, and each term is the mean over the kilometre below it.",
    proposal="Start the sum one step above the station, as the records do.",
)
slip("eq11a-diameter", "wording", "unknown", "D_T of (11a) is called the receiver's diameter; it is the transmitter's.",
     size="1.0", proposal="Call it the transmitter's.")
LIMITS = ((scintillation.eq4b, "0", "inf"), (scintillation.eq4c, "-oo", "inf"), (wander.eq11a, "0", "0.078"))
for equation, limit, size in LIMITS:
    slip(
        f"eq{equation.number}-limit", "copy", OUR_COPY,
        f"The integral of ({equation.number}) starts at {limit.replace('oo', '∞')} and not at h_0.",
        size=size, witness=DAMAGE, printed={equation: {"h, h_0, Z": f"h, {limit}, Z"}},
    )
slip("table2-decibels", "copy", OUR_COPY, "The dB² columns of the Spanish Table 2 do not follow from (4a).",
     size="0.032", witness=QUOTED)
slip("table2-nepers", "copy", OUR_COPY, "An Np² entry of the Spanish Table 2 does not follow from (4a).",
     size="0.048", witness=QUOTED)
slip(
    "variance-frequency", "wording", "unknown", "§4.1.1 has its direction reversed: the variance rises with frequency.",
    size="5.6e3", says="The variance falls by two orders of magnitude from 24 to 750 THz.",
    proposal="Say that it rises.",
)
withdraw("fade-rate", "The text gives orders of magnitude, and does not say that the two multiply to 1 %.", "0.85")
slip(
    "eq16-sign", "wording", "unknown", "The two sides of (16) have opposite signs; the right one is the loss.",
    size="2.0", proposal="Put a minus before the logarithm.",
    printed={scattering.eq16: {scattering.eq16.text: "10[dB]*log10(exp(-tau_T/sind(theta)))"}},
)
slip("table1-width", "error", "unknown", "Table 1 gives filter Q a width in THz that its width in µm rules out.",
     size="2.1", proposal="Put 4.9 THz.", mend=Mend(cells={absorption.table1.id: {("Q", "frequency_width"): "4.9"}}))
slip("table3-outlier", "error", "unknown",
     "Table 3's cross-section at 1.06 µm is 3 % off Rayleigh's law, which the other twelve follow to half that.",
     size="0.032", places={0: "Annex 2 Table 3"}, proposal="Put 3.22e-32 m².",
     mend=Mend(cells={scattering.table3.id: {("1.06", "cross_section"): "3.22e-32"}}))
slip(
    "table3-interpolation", "limitation", "unknown",
    "Table 3 allows log-linear interpolation of a cross-section that follows a power law. As we read that, it is 12 % "
    "high near 2.8 µm, where Rayleigh scattering is itself negligible.",
    size="0.12", places={0: "Annex 2 Table 3, note 1"},
    says="Between the rows, the cross-section may be taken as log-linear. We take its logarithm as linear in λ.",
    proposal="Interpolate in the logarithms of both.",
)
withdraw("table4-outlier", "The text names no atmosphere, and 0.5 % at 30 km changes nothing.", "0.0053")
withdraw("rayleigh-share", "The sentence holds at ordinary sites; the check chose the corner of the range.", "0.80")
slip("cites-11", "wording", "unknown", "§4.2 cites (11) for the receiver's diameter, which is in (10).", size="1.0",
     proposal="Cite (10).")

P1622.rounding("decibels", {e: {"4.3429[dB]": "10[dB]/ln(10)"} for e in (mie.eq3, scattering.eq16)})
