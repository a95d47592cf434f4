"""Known slips of P.618. checks.py measures each; one that it measures differently fails the audit.

The keys keep the equation numbers of edition 11. The sentences use those of the newest edition that has the slip,
and `places` gives the clause in each. We hold editions 8, 13 and 14 in English and 11 in Spanish.
"""

from collections.abc import Mapping
from typing import Any

from ..core.records.document import Mend
from . import ionosphere, low_angle, probability, rain, scintillation
from .base import P618

merge, withdraw = P618.merge, P618.withdraw
SPANISH = 11


def _clause(clause: str, editions: tuple[int, ...] = (8, 11, 13, 14)) -> dict[int, str]:
    return dict.fromkeys(editions, clause)


def _equations(clause: str, numbers: Mapping[int, str]) -> dict[int, str]:
    return {edition: f"{clause} ({number})" for edition, number in numbers.items()}


def slip(key: str, category: str, summary: str, size: str, places: Mapping[int, str], **details: Any) -> None:
    """A slip that was read in each edition of `places`."""
    *earlier, last = (str(edition) for edition in sorted(places) if edition != SPANISH)
    english = f"editions {', '.join(earlier)} and {last}" if earlier else f"edition {last}"
    details.setdefault("witness", f"It was read in the English {english}.")
    P618.erratum(key, category, "confirmed by a second witness", summary, size=size, places=places, **details)


def _damage(key: str, clause: str, summary: str, size: str, witness: str, **details: Any) -> None:
    """A slip that only our Spanish copy has."""
    P618.erratum(key, "copy", "our copy only", summary, size=size, witness=witness, editions=(SPANISH,),
                 places={SPANISH: clause}, **details)


BEFORE_AND_AFTER = "The English editions 8, 13 and 14 have the intended form, which reproduces ITU's workbook."
AFTER = "The English editions 13 and 14 have the intended form. Edition 8 lacks this method."
DROPPED = (
    "The English edition 8 cites its own numbers rightly, and 13 and 14 have dropped the formulas. The number looks "
    "left over from an earlier edition, so the English edition 11, which we lack, may have it too."
)
_damage("step7-root", "§2.2.1.1 step 7", "Step 7 has f² under the root.", "0.69", BEFORE_AND_AFTER,
        printed={rain.vertical: {"sqrt(L_R*gamma_R)/f**2": "sqrt(L_R*gamma_R/f**2)"}})
_damage("eq36-root", "§2.4.1 (36)", "The root of (36) runs on over the last sine.", "0.0040", BEFORE_AND_AFTER,
        printed={scintillation.eq36: {"2.35e-4) + sind(theta))": "2.35e-4 + sind(theta)))"}})
_damage("eq38-damage", "§2.4.1 (38)", "Equation (38) has 1/12 for 11/12, and a tangent for the arctangent.", "1.0",
        BEFORE_AND_AFTER, printed={scintillation.eq38: {"(11/12)": "(1/12)", "atan(1/x)": "1[rad]*tan(1[rad]/x)"}})
_damage("eq49-exponent", "§2.4.3 (49)", "Equation (49) has 10^10 for 10^(A_1/10).", "0.99", AFTER,
        printed={low_angle.eq49: {"10**(A_1/10)": "10**10"}})
_damage("eq53a-factor", "§2.4.3 (53a)", "Equation (53a) lacks the x before sin ζ, and is right only at x = 1.",
        "0.00010", AFTER, printed={low_angle.eq53a: {"x*sin(zeta)": "sin(zeta)"}})
_damage("cites-24", "§2.3.2", "§2.3.2 of the Spanish edition 11 cites (24) for (32).", "1.0", DROPPED)
_damage("cites-25", "§2.3.2", "§2.3.2 of the Spanish edition 11 cites (25) for (33).", "1.0", DROPPED)
_damage("names-xi", "§2.4.3 (53c)", "Equation (53c) of the Spanish edition 11 defines ξ, but (53a) uses ζ.", "1.0",
        AFTER)
_damage("names-a1", "§2.2.1.2.1 (16)", "The Spanish edition 11 introduces (16) as giving a_1; it gives a_2.", "1.0",
        AFTER)

# Rain
STEP_10 = _clause("§2.2.1.1 step 10 (8)")
slip("rain-beyond-its-probability", "limitation",
     "Where it seldom rains, (8) has rain attenuation exceed a margin for more of the year than (14) allows any rain "
     "attenuation at all.", "21", _clause("§2.2.1.1 (8) and §2.2.1.2 (14)", (13, 14)),
     says="Equation (8) is given up to 5 %, with no limit of climate. Equation (14) is the percentage of time with any "
     "rain attenuation.",
     proposal="End the range of (8) at P(A > 0) where that is below 5 %. If (8) is meant to include cloud there, as "
     "§2.2.1 suggests, say so, for §2.5 adds cloud to it.")
slip("outage-above-one-site", "limitation",
     "With small margins, (27) can have two nearby sites both down for longer than (8) has one. The method is true to "
     "its own log-normal fit, but a suggested percentage close to the probability of rain pulls that fit off (8).",
     "0.32",
     _equations("§2.2.4.1", {11: "19", 13: "25", 14: "27"}),
     says="The joint outage comes from a log-normal fit to each site's attenuation, which §2.2.1.1 may predict. The "
     "percentages are the user's to choose, and a set is suggested.",
     proposal="Advise leaving out the percentages above half the probability of rain, as for "
     "P.618/seam-fitted-p-P_rain.")
slip("seam-beta-phi-36", "limitation",
     "Below 25° of elevation and 1 % of the time, rain attenuation jumps at 36° of latitude, where β drops "
     "1.8 - 4.25 sin θ at once.", "7.2", STEP_10,
     says="Below 1 % and 25°, β is -0.005(|φ| - 36) + 1.8 - 4.25 sin θ up to 36° of latitude, and 0 from there on.",
     proposal="Let that term fade out beyond 36°. Measurements must say how fast.")
slip("seam-beta-theta-25", "limitation",
     "Rain attenuation steps by about 0.1 dB at 25° of elevation, since 4.25 sin 25° is not quite 1.8.", "0.067",
     STEP_10,
     says="β has the term 1.8 - 4.25 sin θ below 25° of elevation, and not above.")
slip("seam-L_s-theta-5", "limitation",
     "Rain attenuation steps by 2 or 3 % at 5° of elevation, where (1) takes over from (2).", "0.83",
     _clause("§2.2.1.1 (1) and (2)"), says="The slant path is (1) from 5° up, and (2) below.")
slip("eq8-not-monotonic", "limitation",
     "For deep tropical fades at low elevations, (8) gives less for 0.001 % than for a larger percentage.", "0.0077",
     STEP_10, says="Equation (8) holds from 0.001 to 5 %.")
merge("trend-rain_attenuation-p trend-worst_month_rain_attenuation-p", "eq8-not-monotonic")
slip("trend-rain_attenuation-elevation", "limitation",
     "In heavy rain, predicted attenuation grows again at high elevations, though the path shortens. Tall, narrow "
     "cells could do that, so it need not be wrong; the text does not remark on it.", "0.37",
     _clause("§2.2.1.1 steps 6 to 10"), says="Steps 6 to 10 hold at every elevation.")
merge("trend-rain_exceedance_probability-elevation trend-worst_month_rain_attenuation-elevation",
      "trend-rain_attenuation-elevation")
withdraw("trend-scaled_rain_attenuation-to_frequency",
         "The scaled attenuation turns only at fades of nearly 300 dB, which no link meets.", "0.00")
slip("eq12-path", "wording",
     "Equation (12) takes L_s from (2) at every elevation; ITU's workbook uses (1) from 5° up, and so do we.", "0.0073",
     _clause("§2.2.1.2 (12)", (13, 14)), printed={probability.slant: {"either": "curved"}},
     says="The L_s of (12) is calculated in (2).", proposal="Cite (1) or (2), as §2.2.1.1 does.")
slip("gain-exceeds-fade", "limitation",
     "The diversity gain can just pass the fade that it removes, but only for fades and elevations beyond those of "
     "our realistic links.", "0.016",
     _equations("§2.2.4.2", {8: "17", 11: "31", 13: "39", 14: "41"}),
     says="The gain is the product of four fitted factors, with no upper bound.")
slip("eq12-above-one", "limitation",
     "ξ passes 1 at a frequency ratio of 19.4, far beyond those tested, and the conditional mean then has no value.",
     "19", {11: "§2.2.1.2.1 (12)", 13: "§2.2.1.3.1 (18)", 14: "§2.2.1.3.1 (19)"},
     says="xi = 0.19*(f_2/f_1 - 1)**0.57, up to 55 GHz.", proposal="State a greatest ratio of frequencies.")
slip("seam-fitted-p-P_rain", "limitation",
     "With the suggested percentages, the log-normal fit jumps where the probability of rain passes one of them, "
     "whose deviate is then unbounded.", "0.33",
     {11: "§2.2.1.2.1 step 2", 13: "§2.2.1.3.1 step 2", 14: "§2.2.1.3.1 step 2"},
     says="The percentages of the fit should cover the range of interest. A set is suggested, up to the probability "
     "of rain.",
     proposal="Advise leaving out the percentages above half the probability of rain.")
withdraw("seam-P_A-h_R-h_s", "The step comes from our own rule for a station above the rain.", "15")

# Scintillation and multipath
SHALLOW = _clause("§2.4.3", (11, 13, 14))  # edition 8 has another method
_UNITY = "(1/sin(11/12*pi*1[rad]))"  # makes g(0) exactly 1
slip("eq38-cutoff", "limitation",
     "Scintillation ends at x = 7 only because 3.86 and 7.08 are rounded; dishes of tens of metres keep tenths of a "
     "dB.", "0.13", _equations("§2.4.1", {8: "24", 11: "38", 13: "43", 14: "45"}),
     says="From x = 7 the radicand of (45) is negative, and the fade is zero.",
     proposal="Give both constants in full, as 1/sin(11π/12) and 11/6 of that.",
     derived={
         scintillation.eq38: {"3.86": _UNITY, "7.08": f"11/6*{_UNITY}"},
         scintillation.averaging: {"7.0": "oo"},
         low_angle.eq53a: {"1770": "55/6", "2123": "11", "354": "11/6", "193*": ""},
     })
merge("seam-g-x-7.0", "eq38-cutoff", "0.0084")
slip("table3-overlap", "wording",
     "The rows of Table 3 overlap: a station above 700 m whose path crosses the sea or a large lake has two.", "9.0",
     _clause("§2.4.2 Table 3"), says="C_0 is 70 for any antenna above 700 m, and 76 + 6r for any path over water.",
     proposal="Say which row comes first; the records take that for water.")
withdraw("seam-table3-h_s-0.7", "Table 3 sorts paths into classes, and a table of classes has steps by design.", "6.0")
withdraw("seam-table3-r-0", "The step comes from our own order of the rows. See P.618/table3-overlap.", "6.0")
withdraw("seam-p_L-phi-60", "The step is made by months' values that the check chose, and no site has.", "39")
withdraw("eq44-sign", "The text gives the latitude as north or south, and so without a sign.", "3.5",
         printed={low_angle.eq44: {"abs(phi)": "phi"}}, editions=(11,))
slip("handover-elevation", "limitation",
     "The deep fade can reach past 5°; the transition then has no room, and the fade jumps.", "0.9", SHALLOW,
     says="The shallow fade joins the deep one at θ_1 to that of §2.4.1 at 5°.",
     proposal="Say that there is no transition when θ_1 is above θ_2.")
withdraw("tangent-at-5", "The slopes differ by 3 % only because apparent and free-space elevation differ, and §2.4 "
         "says that it neglects this from 5° up.", "0.031")
slip("shallow-range", "wording",
     "§2.4.3 is said to hold from 0 %, but (57) divides by p, and A_2 comes from (48), which holds only above 0.01 %.",
     "0.010", SHALLOW, says="The shallow fade applies from 0 to 50 %.", proposal="Put 0.01 % < p ≤ 50 %.")
slip("worst-month-ratio", "limitation",
     "Near the poles the deep-fade formulas put more time in the worst month than in the whole year.", "17",
     {8: "§2.4.2 (33) and (36)", 11: "§2.4.2 (46) and (48)", 13: "§2.4.2 (51) and (53)", 14: "§2.4.2 (54) and (56)"},
     says="Equations (54) and (56) hold at every latitude.")
withdraw("step5-method", "P.834 itself gives (13) and (14) as the solution of its (12), so citing (12) is right.",
         "0.035")
slip("cites-48", "wording", "§2.4.3 cites (56) for ν, which is (55).", "1.0", _clause("§2.4.3 step 1", (11, 13, 14)),
     witness="The English edition 14 has it, and 13 likewise cites (53) for (52). Edition 11 cites (48) for (47).",
     proposal="Cite (55).")
P618.erratum("table3-title", "wording", "confirmed by a second witness",
             "The title of Table 3 in edition 13 cites (50) for C_0, which is in (47).", size="1.0",
             places={13: "§2.4.2 Table 3"}, proposal="None is needed in edition 14, where (50) is the right number.",
             witness="It was read in the English edition 13, whose sentence before the table cites (47).")

# Multipath in edition 8
slip("seam-A_t-q_trial-25-0", "limitation",
     "In edition 8, the shallow fade steps by up to half a dB where step 6 moves the deep tail from 25 to 35 dB.",
     "0.52", {8: "§2.4.3 step 6"}, says="If q_t is negative, steps 2 to 5 are repeated with 35 dB for 25 dB.")
merge("trend-low_angle_exceedance_probability-gradient_percent", "seam-A_t-q_trial-25-0")
withdraw("seam-A_low_angle-theta_0-4",
         "The step comes from our own choice among the methods of edition 8, which does not claim that they meet.",
         "18")
withdraw("defined-low_angle_exceedance_probability",
         "Equation (40) has no value only where q_t has fallen below -1.5, and edition 8 excludes that.")

# The total
slip("seam-A_T-p-5", "limitation",
     "Edition 14 drops the rain term at once at 5 %, so the total steps there by up to the rain attenuation.", "10",
     {14: "§2.5 (65) and (66)"}, says="The total is (65) up to 5 %, and (66), without rain, above.")
slip("total-beyond-rain", "limitation", "Up to edition 13, the total goes to 50 %, beyond the 5 % of its rain term.",
     "10", _equations("§2.5", {8: "46", 11: "55", 13: "60"}), says="The total holds up to 50 %.",
     proposal="None is needed in edition 14, which drops the rain term above 5 %.")
slip("total-beyond-scintillation", "limitation",
     "The total goes down to 0.001 %, below the 0.01 % of its scintillation term.", "0.10", _clause("§2.5"),
     says="The total holds from 0.001 %.")

# Depolarisation, and the ionosphere
slip("seam-59-f-9", "limitation",
     "The discrimination steps by up to 0.07 dB where the pieces of its fits meet, at 9, 20, 36 and 40 GHz.", "0.070",
     {11: "§4.1 (59) and (60)", 13: "§4.1 (65) and (66)", 14: "§4.1 (71) and (72)"},
     says="C_f has three pieces in frequency, and V has four.")
for key, size in (("seam-59-f-36", "0.0074"), ("seam-V-f-20", "0.025"), ("seam-V-f-40", "0.012")):
    merge(key, "seam-59-f-9", size)
merge("seam-V_f-f-20", "seam-59-f-9", "0.025")  # edition 8 has the seam at 20 GHz alone
slip("voltage-ratio", "limitation",
     "The normal model of §4.2 gives a negative voltage ratio a chance of several per cent.", "0.069",
     _clause("§4.2"), says="The voltage ratio is normally distributed.")
withdraw("table1-refraction", "The entry is an upper bound in a table of estimates, and the law's 4.0″ meets it.",
         "0.00")
withdraw("table1-arrival", "The entry is 1 % from its law, in a table of estimates.", "0.010")
_DISPERSION = {"0.1": "0.5", "0.25": "0.032", "0.5": "0.004", "1": "0.0005", "3": "1.9e-5", "10": "5e-7"}
slip("table1-dispersion", "error",
     "Table 1's estimate of dispersion is a fifth below the slope of its own estimate of delay.", "0.20",
     _clause("Table 1"), says="At 0.1 GHz the delay is 25 µs, falling as 1/f², and the dispersion is 0.4 ps/Hz.",
     proposal="Multiply the row by 1.25, if the delay stands.",
     mend=Mend(cells={ionosphere.table1.id: {(row, "dispersion"): cell for row, cell in _DISPERSION.items()}}))
withdraw("polar-refraction",
         "§7 says about 0.44°, and does not quote the 0.45° of P.834's Table 1. The gap is a tenth of the variation "
         "from day to day.", "0.023")

P618.rounding("eq36-curvature",
              {e: {"2.35e-4": "2*h_L/8500[km]*scale(km/m)"} for e in (scintillation.eq36, low_angle.eq53b)})
