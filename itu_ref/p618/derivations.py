"""How the formulas of P.618 follow from one another. The numbers are those of edition 11."""

from ..core.claims import Derivation
from . import depolarization, diversity, low_angle, rain, scaling, scintillation

(Derivation(rain.s, "2-solves-the-sphere", "The slant path (2) on a round Earth", where=[rain.eq2],
            within={"station_height": (0, 1), "rain_height": (2, 6)})
    .start("The height gained along the path (2), to second order", "L_s*sind(theta) + L_s**2/(2*R_e)")
    .then("That is the depth of the rain", "h_R - h_s"))

(Derivation(rain.s, "8-at-001", "Equation (8) at 0.01 %", fixed={"p": "0.01"})
    .start("Equation (8)", rain.eq8)
    .then("It returns (7)", "A_001"))

(Derivation(scaling.s, "16-inverts-15", "Equation (16) inverts (15)", where=[scaling.eq16],
            parts={"P_15": scaling.eq15})
    .start("Equation (15) at the attenuation (16)", "P_15")
    .then("The risk that was asked for", "P"))

(Derivation(diversity.s, "25-inverts-24", "Equation (25) inverts (24)", where=[diversity.eq25],
            parts={"P_24": diversity.eq24})
    .start("Equation (24) at the threshold (25)", "P_24")
    .then("The probability of rain", "P_rain"))

for period, equation, slope, number in (("year", low_angle.eq46, "59.5", "46"),
    ("worst_month", low_angle.eq48, "55", "48")):
    fixed, name = {"period": period}, period.replace("_", " ")
    (Derivation(low_angle.s, f"{number}-to-49", f"From ({number}) to (49), for the {name}", fixed=fixed,
                where=[low_angle.eq49, "theta_a = theta_1"])
        .start(f"Equation ({number}) at the elevation (49)", equation)
        .then("The fade is 25 dB, so (49) solves it", "A_1"))
    (Derivation(low_angle.s, f"{number}-to-50", f"From ({number}) to (50), for the {name}", fixed=fixed,
                where=["theta_a = theta_1"], parts={"A": equation})
        .start(f"Differentiate ({number})", "diff(A, theta_a)")
        .then("Only one term has the elevation", f"-{slope}/((1 + theta_1)*ln(10))")
        .then("Equation (50)", low_angle.eq50))

RADICAND = "3.86*(x**2 + 1)**(11/12)*sin(zeta) - 7.08*x**(5/6)"
(Derivation(low_angle.s, "38-to-53a", "From (38) to (53a)", where=[low_angle.eq53c], parts={"g_38": scintillation.eq38})
    .start("The logarithmic derivative of (38)", "diff(g_38, x)/g_38")
    .then("Half the radicand's derivative over the radicand, with ζ from (53c)",
          f"(3.86*(11/6)*(x**2 + 1)**(-1/12)*(x*sin(zeta) - cos(zeta)) - 7.08*(5/6)*x**(-1/6))/(2*({RADICAND}))")
    .then("Equation (53a), with whole coefficients", low_angle.eq53a))

(Derivation(low_angle.s, "36-to-53b", "From (36) to (53b)", parts={"L_36": scintillation.eq36})
    .start("Differentiate (38a), with L from (36) and θ in radians", "scale(deg/rad)*diff(1.22*D_eff**2*f/L_36, theta)")
    .then("Equation (53b)", low_angle.eq53b))

CUBIC = [low_angle.width, low_angle.alpha, low_angle.beta, low_angle.gamma]
for end in "12":
    for key, formula, target in (("value", "A_54", f"A_{end}"), ("slope", "diff(A_54, theta_a)", f"dA_{end}")):
        (Derivation(low_angle.s, f"54-{key}-at-{end}", f"The cubic of (54): its {key} at θ_{end}",
                    where=[*CUBIC, f"theta_a = theta_{end}"], parts={"A_54": low_angle.eq54})
            .start(f"The {key} of (54), with α, β and γ from step 6", formula)
            .then("The end condition is met", target))

(Derivation(depolarization.s, "67-and-61", "The scaling (67) has the tilt term (61)",
            where=["f_2 = f_1", "tau_1 = 45", "tau_2 = tau"])
    .start("What (67) adds, from circular polarisation to a tilt τ", "XPD_2(XPD_1, f_1, f_2, tau_1, tau_2) - XPD_1")
    .then("Equation (61): 20 log of a root is 10 log", depolarization.eq61))
