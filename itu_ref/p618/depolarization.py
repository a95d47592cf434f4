"""P.618 §4: cross-polarisation discrimination."""

from ..core.records import Provenance
from ..vocabulary import naming
from .base import EVERY, LINK, OURS, P618, SINCE_11, in_every, named

s = P618.section("depolarization", "Depolarisation", "§4", LINK, editions=EVERY)
s.symbol("A_p", "dB",
         "rain attenuation exceeded for p % of the year; below 6 GHz, that at 6 GHz (8 in edition 8)",
         ">= 0", (0.5, 40), name="attenuation")
s.symbol("f_0", "GHz", "frequency of the link", "> 0", (4, 55), name=naming.FREQUENCY)
s.symbol("f", "GHz", "frequency for steps 1 to 8", "> 0", (6, 55), name=naming.FREQUENCY)
s.symbol("C_f", "dB", "frequency term", "", (18, 52))
s.symbol("V", "dB", "slope of the attenuation term", "", (19, 24), tex="V(f)")
s.symbol("C_A", "dB", "attenuation term", "", (-5, 36))
s.symbol("C_tau", "dB", "improvement by the polarisation", "", (0, 15), tex=r"C_{\tau}")
s.symbol("C_theta", "dB", "elevation term", "", (0, 12), tex=r"C_{\theta}")
s.symbol("sigma", "deg", "spread of the raindrops' canting angle", "", (0, 15))
s.symbol("C_sigma", "dB", "canting term", "", (0, 1.2), tex=r"C_{\sigma}")
s.symbol("XPD_rain", "dB", "discrimination in rain", "", (10, 50), tex=r"\mathrm{XPD}_{\mathrm{rain}}",
         is_isolation=True)
s.symbol("C_ice", "dB", "ice term", "", (0, 8))
s.symbol("XPD_p", "dB", "discrimination, with ice", "", (10, 50), tex=r"\mathrm{XPD}_p", is_isolation=True)
s.symbol("XPD", "dB", "discrimination not exceeded for p % of the year", tex=r"\mathrm{XPD}", is_isolation=True)
s.symbol("XPD_1", "dB", "known discrimination", "", (10, 50), name="discrimination", tex=r"\mathrm{XPD}_1",
         is_isolation=True)
s.symbol("XPD_2", "dB", "equally probable discrimination at the second frequency and tilt", tex=r"\mathrm{XPD}_2",
         is_isolation=True)
for k, word in (("1", "from"), ("2", "to")):
    s.symbol(f"f_{k}", "GHz", f"frequency to scale {word}", "> 0", (4, 30), name=naming.FREQUENCY.prefixed(word))
    s.symbol(f"tau_{k}", "deg", f"tilt to scale {word}", "[-360, 360]", (0, 90), name=naming.TILT.prefixed(word),
             default="45")
s.symbol("X", "dB", "level of discrimination", "", (15, 40), name="threshold", tex=r"\mathrm{XPD}")
s.symbol("r", "1", "ratio of the cross-polar to the co-polar voltage")
s.symbol("P_X", "1", "probability of less discrimination than that, at this attenuation", tex="P")
s.constant("sigma_r", "0.038", "1", "standard deviation of the voltage ratio")

band = s.limit("6[GHz] <= f <= 55[GHz]", clause="§4.1", editions=SINCE_11)
old_band = s.limit("8[GHz] <= f <= 35[GHz]", clause="§4.1", editions=(8,))
elevations = s.limit("theta <= 60[deg]", clause="§4.1")
percentages = s.limit("0.001[percent] <= p <= 1[percent]", "step 5 gives the canting angle only there", clause="§4.1")

# Edition 8 has a narrower band, with one piece for the frequency term, and another constant for the canting term.
old_frequency_term = s.equation({8: "50"}, "Frequency term", "C_f = 30*log10(f)", fit=True, limits=[old_band])
old_slope = s.equation({8: "V_f V"}, "Step 2, the slope V", "V = cases((12.8*f**0.19, f <= 20[GHz]), 22.6)",
    fit=True, limits=[old_band])
old_canting_term = s.equation({8: "54"}, "Canting term", "C_sigma = 0.0052[dB/deg**2]*sigma**2")
at_least_8 = s.equation({8: "f_xpd"}, "Below 8 GHz, start from 8 GHz", "f = max(f_0, 8[GHz])", source=OURS)

eq59 = s.equation(in_every(None, "59", "65", "71"), "Frequency term", """C_f = cases(
    (60*log10(f) - 28.3, f < 9[GHz]), (26*log10(f) + 4.1, f < 36[GHz]), 35.9*log10(f) - 11.3)""", fit=True,
    limits=[band], revises=old_frequency_term)
slope = s.equation(named("V", SINCE_11), "Step 2, the slope V", """V = cases(
    (30.8*f**-0.21, f < 9[GHz]), (12.8*f**0.19, f < 20[GHz]), (22.6, f < 40[GHz]), 13.0*f**0.15)""",
    fit=True, limits=[band], revises=old_slope)
eq60 = s.equation(in_every("51", "60", "66", "72"), "Attenuation term", "C_A = V*log10(A_p/1[dB])")
eq61 = s.equation(in_every("52", "61", "67", "73"), "Improvement by the polarisation",
    "C_tau = -10[dB]*log10(1 - 0.484*(1 + cosd(4*tau)))")
eq62 = s.equation(in_every("53", "62", "68", "74"), "Elevation term",
    "C_theta = -40[dB]*log10(cosd(theta))", limits=[elevations])
canting = s.equation("sigma_canting", "Step 5, the canting angle", "sigma = -5[deg]*log10(p/1[percent])",
    limits=[percentages],
    source=Provenance("inferred", "the text gives four points; this line passes through them all"))
eq63 = s.equation(in_every(None, "63", "69", "75"), "Canting term", "C_sigma = 0.0053[dB/deg**2]*sigma**2",
    revises=old_canting_term)
eq64 = s.equation(in_every("55", "64", "70", "76"), "Discrimination in rain",
    "XPD_rain = C_f - C_A + C_tau + C_theta + C_sigma")
eq65 = s.equation(in_every("56", "65", "71", "77"), "Ice term", "C_ice = XPD_rain*(0.3 + 0.1*log10(p/1[percent]))/2")
eq66 = s.equation(in_every("57", "66", "72", "78"), "Discrimination, with ice", "XPD_p = XPD_rain - C_ice")
eq67 = s.equation(in_every("58", "67", "73", "79"), "Scaling in frequency and tilt",
    """XPD_2(XPD_1, f_1, f_2, tau_1, tau_2) =
    XPD_1 - 20[dB]*log10(f_2*sqrt(1 - 0.484*(1 + cosd(4*tau_2)))/(f_1*sqrt(1 - 0.484*(1 + cosd(4*tau_1)))))""",
    limits=[s.limit(f"4[GHz] <= f_{k} <= 30[GHz]", clause="§4.3") for k in "12"])

at_least_6 = s.equation(named("f_xpd", SINCE_11), "Below 6 GHz, start from 6 GHz", "f = max(f_0, 6[GHz])",
    source=OURS, revises=at_least_8)
old_any_band = s.equation({8: "XPD"}, "Discrimination, scaled down below 8 GHz",
    "XPD = cases((oo, A_p == 0), (XPD_p, f_0 >= 8[GHz]), XPD_2(XPD_p, 8[GHz], f_0, tau, tau))", source=OURS)
any_band = s.equation(named("XPD", SINCE_11), "Discrimination, scaled down below 6 GHz",
    "XPD = cases((oo, A_p == 0), (XPD_p, f_0 >= 6[GHz]), XPD_2(XPD_p, 6[GHz], f_0, tau, tau))", source=OURS,
    revises=old_any_band)
s.equation("r", "Voltage ratio", "r(X) = 10**(-X/20[dB])")
joint = s.equation("P_XPD", "Distribution of the discrimination at one attenuation",
    "P_X = Q((r(X) - r(XPD_rain))/sigma_r)", source=OURS)

_RAIN = (eq59, old_frequency_term, slope, old_slope, eq60, eq61, eq62, canting, eq63, old_canting_term, eq64)
cross_polarization_discrimination = s.method(
    "cross_polarization_discrimination", "Cross-polarisation discrimination", "A_p f_0 theta p tau",
    at_least_6, at_least_8, *_RAIN, eq65, eq66, any_band, old_any_band,
    limits=[
        s.limit("4[GHz] <= f_0 <= 55[GHz]", clause="§4.1", editions=SINCE_11),
        s.limit("4[GHz] <= f_0 <= 35[GHz]", clause="§4.1", editions=(8,)),
        elevations, percentages,
    ],
    note="With no attenuation it is infinite, with a warning.",
    rises_with="elevation", falls_with="attenuation",
)
cross_polarization_probability = s.method(
    "cross_polarization_probability", "Probability that the discrimination is below a level, at one attenuation",
    "X A_p f theta p tau", *_RAIN, joint,
    limits=[band, old_band, elevations, percentages, s.limit("3[dB] <= A_p <= 8[dB]", clause="§4.2")],
    rises_with="threshold attenuation",
)
scaled_cross_polarization_discrimination = s.method(
    "scaled_cross_polarization_discrimination", "Discrimination at another frequency and tilt",
    "XPD_1 f_1 f_2 tau_1 tau_2", eq67, limits=eq67.limits,
    rises_with="discrimination from_frequency", falls_with="to_frequency",
)
