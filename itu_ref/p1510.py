"""ITU-R P.1510-1: mean surface temperature."""

from .core.recommendation import Recommendation
from .core.records import Provenance
from .maps import grids
from .radio import RADIO

__all__ = ["annual_temperature", "monthly_temperature"]

RECOMMENDATION = Recommendation(
    "P.1510", "Mean surface temperature", {1: Provenance("text", "bilinear; reproduces ITU's workbook")}, default=1
)
s = RECOMMENDATION.section("temperature", "Surface temperature", "", RADIO)
s.symbol("i", "1", "month, from 1 for January", "[1, 12]", (1, 12), name="month", whole=True)
s.symbol("T", "K", "mean surface temperature")
s.function("T_month(phi, lon, i)", grids.MONTHLY_TEMPERATURE, output="T")
s.function("T_year(phi, lon)", grids.ANNUAL_TEMPERATURE, output="T")

monthly = s.equation("T_month", "Mean temperature of a month, from the map", "T = T_month(phi, lon, i)")
annual = s.equation("T_year", "Mean temperature of the year, from the map", "T = T_year(phi, lon)")

monthly_temperature = s.method("monthly_temperature", "Mean surface temperature of a month", "phi lon i", monthly)
annual_temperature = s.method("annual_temperature", "Mean surface temperature of the year", "phi lon", annual)
