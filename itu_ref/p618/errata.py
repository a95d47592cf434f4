"""Known slips of P.618. checks.py measures each; one that it measures differently fails the audit."""

from typing import Any

from ..core.records.document import Mend
from . import ionosphere, low_angle, probability, rain, scintillation
from .base import P618

merge, withdraw = P618.merge, P618.withdraw
ENGLISH = "The English edition 14 has the same."


def slip(key: str, category: str, summary: str, size: str, witness: str = ENGLISH, **details: Any) -> None:
    P618.erratum(key, category, "confirmed by a second witness", summary, size=size, witness=witness, **details)


def _repair(key: str, summary: str, size: str, printed: Any) -> None:
    witness = "The English edition 14 has the intended form, which reproduces ITU's workbook."
    P618.erratum(key, "copy", "our copy only", summary, size=size, printed=printed, editions=(11,), witness=witness)


_repair("step7-root", "Step 7 has f² under the root.", size="0.69",
        printed={rain.vertical: {"sqrt(L_R*gamma_R)/f**2": "sqrt(L_R*gamma_R/f**2)"}})
_repair("eq36-root", "The root of (36) runs on over the last sine.", size="0.0040",
        printed={scintillation.eq36: {"2.35e-4) + sind(theta))": "2.35e-4 + sind(theta)))"}})
_repair("eq38-damage", "Equation (38) has 1/12 for 11/12, and a tangent for the arctangent.", size="1.0",
        printed={scintillation.eq38: {"(11/12)": "(1/12)", "atan(1/x)": "1[rad]*tan(1[rad]/x)"}})
_repair("eq49-exponent", "Equation (49) has 10^10 for 10^(A_1/10).", size="0.99",
        printed={low_angle.eq49: {"10**(A_1/10)": "10**10"}})
_repair("eq53a-factor", "Equation (53a) lacks the x before sin ζ, and is right only at x = 1.", size="0.00010",
        printed={low_angle.eq53a: {"x*sin(zeta)": "sin(zeta)"}})
for key, summary in (
    ("cites-24", "§2.3.2 of the Spanish edition 11 cites (24) for (32)."),
    ("cites-25", "§2.3.2 of the Spanish edition 11 cites (25) for (33)."),
    ("names-xi", "Equation (53c) of the Spanish edition 11 defines ξ, but (53a) uses ζ."),
    ("names-a1", "The Spanish edition 11 introduces (16) as giving a_1; it gives a_2."),
):
    P618.erratum(key, "copy", "our copy only", summary, size="1.0", witness="The English edition 14 does not.")

# Rain
slip(
    "seam-beta-phi-36", "limitation",
    "Below 25° of elevation, rain attenuation jumps at 36° of latitude, where β drops 1.8 - 4.25 sin θ at once.",
    "1.0e2", proposal="Let that term fade out between 36° and 46°, as the example draft `beta.toml` does.",
)
slip("seam-beta-theta-25", "limitation", "β jumps at 25°, since 4.25 sin 25° is not quite 1.8.", "0.59")
slip("seam-L_s-theta-5", "limitation", "The slant path jumps at 5°, where (1) takes over from (2).", "8.7")
slip("eq8-not-monotonic", "limitation",
     "For tropical fades of over 60 dB, (8) gives less for 0.001 % than for a larger percentage.", "0.064",
     says="Equation (8) holds from 0.001 to 5 %.")
merge("trend-rain_attenuation-p trend-worst_month_rain_attenuation-p", "eq8-not-monotonic")
slip("trend-rain_attenuation-elevation", "limitation",
     "In heavy rain, predicted attenuation grows again above about 50° of elevation, though the path shortens.", "0.4",
     says="Steps 6 to 10 hold at every elevation.")
merge("trend-rain_exceedance_probability-elevation trend-worst_month_rain_attenuation-elevation",
      "trend-rain_attenuation-elevation")
slip("trend-scaled_rain_attenuation-to_frequency", "limitation",
     "Scaled to fades of nearly 300 dB, attenuation falls as the frequency rises.", "0.04",
     says="The scaling holds from 7 to 55 GHz, for any attenuation.")
slip("eq12-path", "wording",
     "Equation (12) takes L_s from (2) at every elevation; ITU's workbook uses (1) from 5° up, and so do we.", "0.0073",
     "The English edition 14 says so.", printed={probability.slant: {"either": "curved"}},
     proposal="Cite (1) or (2), as §2.2.1.1 does.")
slip("gain-exceeds-fade", "limitation",
     "At the zenith, the diversity gain can be greater than the fade that it removes.",
     "0.016", says="The gain is the product of four fitted factors, with no upper bound.")
slip("eq12-above-one", "limitation",
     "ξ passes 1 at a frequency ratio of 19.4, and the conditional mean then has no value.",
     "19", says="xi = 0.19*(f_2/f_1 - 1)**0.57, up to 55 GHz.", proposal="State a greatest ratio of frequencies.")
slip("seam-fitted-p-P_rain", "limitation",
     "The log-normal fit jumps where the probability of rain passes a suggested percentage, whose deviate is then "
     "unbounded.", "0.33", says="The fit takes every suggested percentage up to the probability of rain.",
     proposal="Leave out the percentages above half the probability of rain.")
withdraw("seam-P_A-h_R-h_s", "The step comes from our own rule for a station above the rain.", "15")

# Scintillation and multipath
_UNITY = "(1/sin(11/12*pi*1[rad]))"  # makes g(0) exactly 1
slip(
    "eq38-cutoff", "limitation",
    "Scintillation ends at x = 7 only because 3.86 and 7.08 are rounded; dishes of tens of metres keep tenths of a dB.",
    "0.13", says="From x = 7 the radicand of (38) is negative, and the fade is zero.",
    proposal="Give both constants in full, as 1/sin(11π/12) and 11/6 of that.",
    derived={
        scintillation.eq38: {"3.86": _UNITY, "7.08": f"11/6*{_UNITY}"},
        scintillation.averaging: {"7.0": "oo"},
        low_angle.eq53a: {"1770": "55/6", "2123": "11", "354": "11/6", "193*": ""},
    },
)
merge("seam-g-x-7.0", "eq38-cutoff", "0.00069")
slip("table3-overlap", "error", "The rows of Table 3 overlap: a station above 700 m whose path crosses water has two.",
     "9.0", says="C_0 is 70 for any antenna above 700 m, and 76 + 6r for any path over water.",
     proposal="Say which row comes first; the records take that for water.")
slip("seam-table3-h_s-0.7", "limitation", "Table 3 steps by 6 dB at a station height of 700 m.", "6.0",
     says="Over land, C_0 is 76 below 700 m and 70 above.")
withdraw("seam-table3-r-0", "The step comes from our own order of the rows. See P.618/table3-overlap.", "6.0")
withdraw("seam-p_L-phi-60", "The step is made by months' values that the check chose, and no site has.", "39")
withdraw("eq44-sign", "The text gives the latitude as north or south, and so without a sign.", "3.5",
         printed={low_angle.eq44: {"abs(phi)": "phi"}}, editions=(11,))
slip("handover-elevation", "limitation",
     "The deep fade can reach past 5°; the transition then has no room, and the fade jumps.",
     "0.9", says="The shallow fade joins the deep one at θ_1 to that of §2.4.1 at 5°.",
     proposal="Say which formula holds when θ_1 is above 5°.")
slip("tangent-at-5", "limitation",
     "The shallow fade meets §2.4.1 at 5° with a slope 3 % off, for it takes free-space elevation for apparent.",
     "0.031")
slip("worst-month-ratio", "limitation",
     "Near the poles the deep-fade formulas put more time in the worst month than in the whole year.", "17",
     says="Equations (46) and (48) hold at every latitude.")
slip("step5-method", "wording", "§2.4.3 cites P.834 (12) for θ_2, but ITU's workbook uses (13) and (14).", "0.035",
     "The workbook's shallow-fade sheet.", says="θ_2 comes from P.834 (12).", proposal="Cite (13) and (14).")
slip("cites-48", "wording", "§2.4.3 cites (48) for ν, which is (47).", "1.0",
     "Edition 14 likewise cites (56) for (55).", proposal="Cite (55) in edition 14.")

# The total
slip("seam-A_T-p-5", "limitation", "Edition 14 drops the rain term at once at 5 %, so the total jumps there.", "10",
     says="The total is (65) up to 5 %, and (66), without rain, above.")
slip("total-beyond-rain", "limitation", "Edition 11 takes the total to 50 %, beyond the 5 % of its rain term.", "10",
     "Edition 14 drops the rain term above 5 %.", says="The total holds up to 50 %.")
slip("total-beyond-scintillation", "limitation",
     "The total goes down to 0.001 %, below the 0.01 % of its scintillation term.",
     "0.10", "ITU's workbook does so too, and lists both ranges.", says="The total holds from 0.001 %.")

# Depolarisation, and the ionosphere
slip("seam-59-f-9", "limitation",
     "The pieces of the discrimination's fits meet only to 0.07 dB, at 9, 20, 36 and 40 GHz.",
     "0.070")
for key, size in (("seam-59-f-36", "0.0074"), ("seam-V-f-20", "0.025"), ("seam-V-f-40", "0.012")):
    merge(key, "seam-59-f-9", size)
slip("voltage-ratio", "limitation",
     "The normal model of §4.2 gives a negative voltage ratio a chance of several per cent.",
     "0.069", says="The voltage ratio is normally distributed.")
slip("table1-refraction", "wording", "Table 1's bound on refraction at 3 GHz is 5 % off its own 1/f² law.", "0.050",
     proposal="Put 4.0.")
withdraw("table1-arrival", "The entry is 1 % from its law, in a table of estimates.", "0.010")
_DISPERSION = {"0.1": "0.5", "0.25": "0.032", "0.5": "0.004", "1": "0.0005", "3": "1.9e-5", "10": "5e-7"}
slip("table1-dispersion", "error", "Table 1's dispersion is a fifth below the slope of its own delay.", "0.20",
     proposal="Multiply the row by 1.25.",
     mend=Mend(cells={ionosphere.table1.id: {(row, "dispersion"): cell for row, cell in _DISPERSION.items()}}))
slip("polar-refraction", "wording", "§7 gives 0.44° at 1° in polar air; P.834's Table 1 has 0.45°.", "0.023",
     proposal="Put 0.45°.")

P618.rounding("eq36-curvature",
              {e: {"2.35e-4": "2*h_L/8500[km]*scale(km/m)"} for e in (scintillation.eq36, low_angle.eq53b)})
