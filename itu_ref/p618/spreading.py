"""P.618 §2.3.2: loss by beam spreading."""

from ..p834 import spreading as p834_spreading
from ..vocabulary import naming
from .base import FROM_MAPS, LINK, P618, named

OWN_FORMULAS = (8, 11)  # these editions have fits of their own
BY_P834 = (13, 14)  # and these refer to P.834

s = P618.section("spreading", "Beam spreading", "§2.3.2", LINK, p834_spreading.s)
s.symbol("theta_0", "deg", "free-space elevation", "[-90, 90]", (0, 10), name=naming.ELEVATION)
s.symbol("theta_a", "mrad", "apparent elevation", "> -1", (5, 110), name="apparent_elevation", tex=r"\theta_a")
s.symbol("period", "1", "statistics of the average year, or of its worst month", choices=("year", "worst_month"),
         default="year", tex=r"\text{period}")
s.symbol("A_bs", "dB", "loss by beam spreading", ">= 0")
s.symbol("A_low", "dB", "loss below 53° of latitude", ">= 0", (0, 2), tex=r"A_{\mathrm{bs}}(\lt 53^{\circ})")
s.symbol("A_high", "dB", "loss in the worst month above 60° of latitude", ">= 0", (0, 10),
         tex=r"A_{\mathrm{bs}}(\gt 60^{\circ})")
s.symbol("dA", "dB", "difference between them", "", (0, 8), tex=r"\Delta A_{\mathrm{bs}}")
s.function("A_834(h, theta_0)", p834_spreading.beam_spreading_loss)

apparent = s.equation("theta_a", "Apparent elevation, by P.834 (13) and (14)",
    "theta_a = scale(mrad/deg)*theta_app(h_s, theta_0)")
eq32 = s.equation({8: "18", 11: "32"}, "Loss in the year, and in the worst month below 53°",
    "A_low = max(2.27[dB] - 1.16[dB]*log10(1 + theta_a/1[mrad]), 0)")
eq33 = s.equation({8: "19", 11: "33"}, "Loss in the worst month above 60°",
    "A_high = max(13[dB] - 6.4[dB]*log10(1 + theta_a/1[mrad]), 0)")
difference = s.equation(named("dA_bs", OWN_FORMULAS), "Their difference", "dA = A_high - A_low")
eq34 = s.equation({8: "20", 11: "34"}, "Loss in the worst month from 53° to 60°",
    "A_bs = A_high - 60/7*dA + 1/7[deg]*dA*abs(phi)", limits=[s.limit("53[deg] <= abs(phi) <= 60[deg]")])
by_latitude = s.equation(named("A_bs_month", OWN_FORMULAS), "Loss in the worst month",
    "A_bs = cases((A_low, abs(phi) < 53[deg]), (A_high, abs(phi) > 60[deg]), between)", parts={"between": eq34})
by_period = s.equation(named("A_bs", OWN_FORMULAS), "Loss by beam spreading",
    "A_bs = cases((A_low, period == 'year'), month)", parts={"month": by_latitude})
by_p834 = s.equation(named("A_bs", BY_P834), "Loss by beam spreading, from P.834-9",
    "A_bs = A_834(h_s, theta_0)", revises=by_period)

beam_spreading_loss = s.method(
    "beam_spreading_loss", "Loss by beam spreading", "theta_0 h_s phi period",
    *FROM_MAPS, apparent, eq32, eq33, difference, by_period, by_p834, optional="lon",
    limits=[
        s.limit("theta_a >= 0 and theta_0 >= -1[deg]", editions=OWN_FORMULAS),
        s.limit("-1[deg] <= theta_0 <= 10[deg] and 0[km] <= h_s <= 5[km]", "the range of P.834-9", editions=BY_P834),
    ],
    note="Only editions 8 and 11 depend on the latitude and the period.",
    falls_with="elevation",
)
