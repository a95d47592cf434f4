"""Known slips of P.618. checks.py measures each; one that it measures differently fails the audit."""

from typing import Any

from ..core.records.document import Severity
from . import low_angle, probability, rain, scintillation
from .base import P618

slip = P618.erratum
BOTH = "confirmed by a second witness"
BOTH_EDITIONS = "Edition 14 and ITU's workbook have the same formulas."


def _repair(key: str, summary: str, size: str, printed: Any) -> None:
    witness = "The English edition 14 has the intended form, which reproduces ITU's workbook."
    slip(key, "moderate", "our copy only", summary, size=size, printed=printed, editions=(11,), witness=witness)


def _shared(key: str, severity: Severity, summary: str, size: str, **forms: Any) -> None:
    slip(key, severity, BOTH, summary, size=size, witness=BOTH_EDITIONS, **forms)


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
slip(
    "eq44-sign", "moderate", "unknown", "Equation (44) takes ψ where its own condition takes |ψ|.", size="3.5",
    printed={low_angle.eq44: {"abs(phi)": "phi"}}, editions=(11,),
)

_UNITY = "(1/sin(11/12*pi*1[rad]))"  # makes g(0) exactly 1
_shared(
    "eq38-cutoff", "serious",
    "That a large antenna sees no scintillation beyond x = 7 is an artefact of rounding 3.86 and 7.08; "
    "with their full values, g(7) is 0.13 and never reaches zero.",
    size="0.13",
    derived={
        scintillation.eq38: {"3.86": _UNITY, "7.08": f"11/6*{_UNITY}"},
        scintillation.averaging: {"7.0": "oo"},
        low_angle.eq53a: {"1770": "55/6", "2123": "11", "354": "11/6", "193*": ""},
    },
)
_shared("eq8-not-monotonic", "serious",
        "In the tropics (8) can predict less attenuation for 0.001 % than for a larger percentage.", size="0.064")
_shared("gain-exceeds-fade", "minor", "The diversity gain can be greater than the fade that it removes.", size="0.016")
_shared("eq12-above-one", "minor",
        "ξ passes 1 at a frequency ratio of 19.4, and the conditional mean then has no value.",
        size="19")
_shared("tangent-at-5", "minor",
        "The shallow fade is called tangent at 5°, but takes a slope in free-space elevation for one in apparent "
        "elevation.",
        size="0.031")
_shared("worst-month-ratio", "minor",
        "Near the poles the deep-fade formulas put more time in the worst month than in the whole year.", size="17")
_shared("seam-L_s-theta-5", "minor", "The slant path jumps where (1) takes over from (2).", size="8.7")
_shared("seam-beta-theta-25", "minor", "β jumps at 25°, since 4.25 sin 25° is not 1.8.", size="0.59")
_shared("seam-beta-phi-36", "serious",
        "Below 25° of elevation, rain attenuation jumps at 36° of latitude, where β drops 1.8 - 4.25 sin θ at once.",
        size="1.0e2")
slip("seam-P_A-h_R-h_s", "minor", "unknown",
     "As the path in rain vanishes, edition 14's (14) tends to the probability of rain, though there is no "
     "attenuation.", size="15")
_shared("seam-g-x-7.0", "minor", "The fade is cut to zero at x = 7.0, just before the radicand vanishes.",
        size="0.00069")
_shared("seam-table3-h_s-0.7", "moderate", "Table 3 steps by 6 dB at a station height of 700 m.", size="6.0")
_shared("seam-table3-r-0", "moderate", "Above 700 m, the least water on the path adds 6 dB to Table 3.", size="6.0")
for frequency, size in (("9", "0.070"), ("36", "0.0074")):
    _shared(f"seam-59-f-{frequency}", "minor", f"The discrimination jumps at {frequency} GHz.", size=size)
for frequency, size in (("20", "0.025"), ("40", "0.012")):
    _shared(f"seam-V-f-{frequency}", "minor", f"V(f) jumps at {frequency} GHz.", size=size)
slip("seam-A_T-p-5", "moderate", "unknown", "Edition 14 drops the rain term at once at 5 %, so the total jumps.",
     size="10")

_shared("seam-fitted-p-P_rain", "moderate",
        "The log-normal fit jumps where the probability of rain passes a suggested percentage, whose deviate is then "
        "unbounded.",
        size="0.33")
slip("step5-method", "minor", BOTH, "§2.4.3 cites P.834 (12) for θ_2, but ITU's workbook uses (13) and (14).",
     size="0.035",
     witness="The workbook's shallow-fade sheet.")
slip("total-beyond-rain", "minor", BOTH, "Edition 11 takes the total to 50 %, beyond the 5 % of its rain term.",
     size="10",
     witness="Edition 14 drops the rain term above 5 %.")
slip("total-beyond-scintillation", "minor", BOTH,
     "The total goes down to 0.001 %, below the 0.01 % of its scintillation term.",
     size="0.10", witness="ITU's workbook does so too, and lists both ranges.")
slip("voltage-ratio", "minor", "unknown", "The normal model of §4.2 makes a negative voltage ratio quite likely.",
     size="0.069")
slip("table1-refraction", "minor", "unknown", "Table 1's refraction at 3 GHz is off its own 1/f² law.", size="0.050")
slip("table1-arrival", "minor", "unknown", "Table 1's direction of arrival at 3 GHz is off its own 1/f² law.",
     size="0.010")
slip("table1-dispersion", "minor", "unknown", "Table 1's dispersion is a fifth below the slope of its delay.",
     size="0.20")
slip("polar-refraction", "minor", "unknown", "§7 gives 0.44° at 1° in polar air; P.834's Table 1 has 0.45°.",
     size="0.023")
slip("cites-24", "minor", "unknown", "§2.3.2 cites (24) for (32).", size="1.0")
slip("cites-25", "minor", "unknown", "§2.3.2 cites (25) for (33).", size="1.0")
slip("cites-48", "minor", BOTH, "§2.4.3 cites (48) for ν, which is (47).", size="1.0",
     witness="Edition 14 likewise cites (56) for (55).")
slip("names-xi", "minor", "unknown", "Equation (53c) defines ξ, but (53a) uses ζ.", size="1.0")
slip("names-a1", "minor", "unknown", "Equation (16) is introduced as giving a_1; it gives a_2.", size="1.0")

P618.rounding("eq36-curvature",
              {e: {"2.35e-4": "2*h_L/8500[km]*scale(km/m)"} for e in (scintillation.eq36, low_angle.eq53b)})
slip(
    "eq12-path", "minor", "confirmed by a second witness",
    "Equation (12) takes L_s from (2) at every elevation; ITU's workbook uses (1) from 5° up, as §2.2.1.1 does.",
    size="0.0073", witness="The English text says so.", printed={probability.slant: {"either": "curved"}},
)
slip("seam-p_L-phi-60", "minor", "unknown", "Beyond 60° two of the four months are dropped from p_L.", size="39")
