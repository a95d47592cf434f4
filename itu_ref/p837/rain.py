"""ITU-R P.837-7: rain rate and probability of rain."""

from .. import p1510
from ..maps import grids
from ..vocabulary import naming
from .base import P837

s = P837.section("rain", "Rain rate and probability of rain", "Annex 1", p1510.temperature.s)
s.symbol("MT", "mm", "mean rainfall of the month", tex=r"\mathrm{MT}")
s.symbol("t", "degC", "mean temperature of the month", "> -273.15", (-30, 35), name=naming.TEMPERATURE)
s.symbol("r", "mm/h", "mean rain rate while it rains")
s.symbol("P_month", "%", "probability of rain in the month")
s.symbol("r_m", "mm/h", "mean rain rate while it rains in the month")
s.symbol("u", "1", "natural logarithm of the rain rate in mm/h", "", (0, 5))
s.symbol("P_R", "%", "percentage of the year for which a rain rate is exceeded", tex="P(R)")
s.symbol("R_p", "mm/h", "rain rate exceeded for p % of the year", ">= 0")
s.column("N", s.table("days", "Days in each month", "days [d]", "31; 28.25; 31; 30; 31; 30; 31; 31; 30; 31; 30; 31"),
         "days")
s.function("MT(phi, lon, i)", grids.MONTHLY_RAINFALL, output="MT")
s.function("R_map(phi, lon)", grids.RAIN_RATE, output="R_001")

s.equation("r", "Mean rain rate while it rains",
    "r(t) = cases((0.5874[mm/h]*exp(0.0883[1/degC]*t), t >= 0), 0.5874[mm/h])")
s.equation("P_month", "Probability of rain in a month", """P_month(i) = min(70[percent],
    100[percent]*MT(phi, lon, i)/(24[h/d]*N[i]*r(1[degC/K]*(T_month(phi, lon, i) - 273.15[K]))))""")
probability = s.equation("P_0", "Probability of rain", "P_rain = sum(N[i]*P_month(i), i, 1, 12)/365.25[d]")
s.equation("r_month", "Mean rain rate of a month, raised where it would rain for over 70 % of the time", """r_m(i) =
    max(r(1[degC/K]*(T_month(phi, lon, i) - 273.15[K])), 100/70*MT(phi, lon, i)/(24[h/d]*N[i]))""")
s.equation("P_R", "Percentage of the year above a rain rate",
    "P_R(u) = sum(N[i]*P_month(i)*Q((u + 0.7938 - ln(r_m(i)/1[mm/h]))/1.26), i, 1, 12)/365.25[d]")
exceeded = s.equation("R_p", "Rain rate exceeded",
    "R_p = cases((0, p >= P_rain), 1[mm/h]*exp(root(ln(P_R(u)/p), u, -15, 15)))")
rate = s.equation("R_001", "Rain rate for 0.01 %, from the map", "R_001 = R_map(phi, lon)")
s.function("rain_rate(phi, lon)", rate)
s.function("rain_probability(phi, lon)", probability)

rain_rate = s.method("rain_rate", "Rain rate exceeded for 0.01 % of the year", "phi lon", rate)
rain_probability = s.method("rain_probability", "Probability of rain", "phi lon", probability)
rain_rate_exceeded = s.method(
    "rain_rate_exceeded", "Rain rate exceeded for p % of the year, by the full method", "phi lon p", probability,
    exceeded,
    note="At 0.01 % it differs from the map, p837.rain_rate, by a few parts in 10 000.",
)
