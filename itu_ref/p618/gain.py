"""P.618 §2.2.4.2: diversity gain."""

from .base import HELD_SINCE_11, LINK, P618, numbered

s = P618.section("gain", "Site diversity: gain", "§2.2.4.2", LINK)
s.symbol("d", "km", "distance between the sites", ">= 0", (0.5, 20), name="separation")
s.symbol("A", "dB", "rain attenuation at one site", ">= 0", (1, 40), name="attenuation")
s.symbol("psi", "deg", "angle between the path's azimuth and the line joining the sites", "[0, 90]", (0, 90),
         name="baseline_angle")
s.symbol("a", "dB", "gain at a great separation", "", (0.5, 30))
s.symbol("b", "1/km", "rate at which it is approached", ">= 0", (0.05, 0.59))
s.symbol("G_d", "dB", "gain from the separation", "", (0.5, 30))
s.symbol("G_f", "1", "frequency term", "", (0.25, 0.9))
s.symbol("G_theta", "1", "elevation term", "", (1, 1.54), tex=r"G_{\theta}")
s.symbol("G_psi", "1", "baseline term", "", (1, 1.18), tex=r"G_{\psi}")
s.symbol("G", "dB", "diversity gain", ">= 0", is_isolation=True)

diversity_gain = s.method(
    "diversity_gain", "Diversity gain", "d A f theta psi",
    s.equation("a_gain", "Step 1, the term a", "a = 0.78*A - 1.94[dB]*(1 - exp(-0.11[1/dB]*A))"),
    s.equation("b_gain", "Step 1, the term b", "b = 0.59[1/km]*(1 - exp(-0.1[1/dB]*A))"),
    s.equation(numbered("13", "27", "35", "37"), "Gain from the separation", "G_d = a*(1 - exp(-b*d))"),
    s.equation(numbered("14", "28", "36", "38"), "Frequency term", "G_f = exp(-0.025[1/GHz]*f)"),
    s.equation(numbered("15", "29", "37", "39"), "Elevation term", "G_theta = 1 + 0.006[1/deg]*theta"),
    s.equation(numbered("16", "30", "38", "40"), "Baseline term", "G_psi = 1 + 0.002[1/deg]*psi"),
    s.equation(numbered("17", "31", "39", "41"), "Diversity gain", "G = G_d*G_f*G_theta*G_psi"),
    limits=[
        s.limit("d <= 20[km]", editions=HELD_SINCE_11),
        s.limit("10[GHz] <= f <= 30[GHz]", clause="§2.2.4", editions=(8,)),
        s.limit("G <= A", "the fit gains more than the whole fade here"),
    ],
    rises_with="separation attenuation baseline_angle",
)
