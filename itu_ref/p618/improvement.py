"""P.618-8 §2.2.4.1: the diversity improvement factor, which the joint outage of later editions replaced."""

from .base import LINK, P618

s = P618.section("improvement", "Site diversity: improvement factor", "§2.2.4.1", LINK, editions=(8,))
s.symbol("d", "km", "distance between the sites", ">= 0", (0.5, 50), name="separation")
s.symbol("beta2", "1", "parameter of the link", ">= 0", (1e-4, 0.02), tex=r"\beta^2")
s.symbol("I", "1", "percentage of time for one site over that for two, at the same attenuation", ">= 1")

eq11 = s.equation("11", "Improvement factor", "I = 1/(1 + beta2)*(1 + 100[percent]*beta2/p)")
eq12 = s.equation("12", "Its parameter", "beta2 = 1e-4*(d/1[km])**1.33")

diversity_improvement = s.method(
    "diversity_improvement", "Diversity improvement factor", "d p", eq12, eq11,
    limits=[s.limit("p <= 0.1[percent]", clause="§2.2.4")],
    note="p is the percentage of time for one site. The text recommends the method from 10 to 30 GHz.",
    rises_with="separation", falls_with="p",
)
