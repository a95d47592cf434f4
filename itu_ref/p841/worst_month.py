"""ITU-R P.841: from annual statistics to the worst month, and back."""

from ..core.records import Provenance
from ..vocabulary import naming
from ..vocabulary.radio import RADIO
from .base import P841

s = P841.section("worst_month", "Worst month", "", RADIO)
s.symbol("p_w", "%", "percentage of the worst month", "(0, 100]", (0.01, 50), name=naming.PERCENTAGE)
s.symbol("Q_1", "1", "conversion factor at 1 %; the default is the global one", "(1, 12)", (2, 5),
         name="worst_month_q1",
         default="2.85")
s.symbol("beta_w", "1", "exponent of the conversion; the default is the global one", "(0, 1)", (0.1, 0.2),
         name="worst_month_beta", default="0.13", tex=r"\beta")
s.symbol("Q_w", "1", "ratio of the worst month's percentage to the year's", tex="Q")
s.symbol("u", "1", "natural logarithm of the year's percentage over the worst month's")
s.symbol("p_a", "%", "percentage of the year", "(0, 100]", (0.001, 5))

s.equation("Q", "Conversion factor", """Q_w(p) = cases(
    (12, p/1[percent] < (Q_1/12)**(1/beta_w)),
    (Q_1*(p/1[percent])**-beta_w, p < 3[percent]),
    (Q_1*3**-beta_w, p < 30[percent]),
    Q_1*3**-beta_w*(p/30[percent])**(ln(Q_1*3**-beta_w)/ln(0.3)))""")
forward = s.equation("p_w", "Percentage of the worst month", "p_w = Q_w(p)*p")
inverse = s.equation("p_a", "Percentage of the year", "p_a = p_w*exp(root(ln(Q_w(p_w*exp(u))) + u, u, -3, 0.1))",
    source=Provenance("inferred", "the inverse of p_w, found numerically"))
approximate = s.equation("p_global", "Percentage of the year, approximated for the global constants",
    "p_a = 0.30*p_w**1.15", fit=True)

rising = [s.limit("1 <= Q_1*3**-beta_w <= 10/3 or p_w <= 30[percent]", "these constants pass 100 % of the worst month")]
worst_month_percentage = s.method(
    "worst_month_percentage", "Percentage of the worst month", "p Q_1 beta_w", forward, limits=rising,
    rises_with="p",
)
annual_percentage = s.method("annual_percentage", "Percentage of the year", "p_w Q_1 beta_w", inverse, limits=rising,
    rises_with="p")
