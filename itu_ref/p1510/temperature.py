"""ITU-R P.1510-1: mean surface temperature."""

from ..maps import grids
from ..vocabulary.radio import RADIO
from .base import P1510

s = P1510.section("temperature", "Surface temperature", "", RADIO)
s.symbol("i", "1", "month, from 1 for January", "[1, 12]", (1, 12), name="month", whole=True)
s.symbol("T", "K", "mean surface temperature")
s.function("T_month(phi, lon, i)", grids.MONTHLY_TEMPERATURE, output="T")
s.function("T_year(phi, lon)", grids.ANNUAL_TEMPERATURE, output="T")

monthly = s.equation("T_month", "Mean temperature of a month, from the map", "T = T_month(phi, lon, i)")
annual = s.equation("T_year", "Mean temperature of the year, from the map", "T = T_year(phi, lon)")

monthly_temperature = s.method("monthly_temperature", "Mean surface temperature of a month", "phi lon i", monthly)
annual_temperature = s.method("annual_temperature", "Mean surface temperature of the year", "phi lon", annual)
