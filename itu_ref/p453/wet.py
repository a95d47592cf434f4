"""ITU-R P.453-14: the wet term of refractivity, from weather or from its map."""

from ..core.records import Provenance
from ..maps import grids
from ..vocabulary import naming
from ..vocabulary.radio import RADIO
from .base import P453

s = P453.section("wet", "Wet refractivity", "", RADIO)
s.symbol("t", "degC", "mean air temperature at the surface", "> -257.14", (-30, 45), name=naming.TEMPERATURE,
         companion="humidity")
s.symbol("H", "%", "mean relative humidity at the surface", "[0, 100]", (10, 100), name=naming.HUMIDITY,
         companion="temperature")
s.symbol("P", "hPa", "air pressure at the surface", "> 0", (600, 1050), name=naming.PRESSURE, default="1013.25")
s.symbol("T", "K", "air temperature", "> 0", (240, 320))
s.symbol("EF", "1", "enhancement factor of moist air", "> 0", (1.002, 1.006), tex=r"\mathrm{EF}")
s.symbol("e_s", "hPa", "saturation pressure of water vapour", ">= 0", (0.5, 95))
s.symbol("e", "hPa", "pressure of water vapour", ">= 0", (0.2, 50))
s.function("N_map(phi, lon)", grids.WET_REFRACTIVITY, output="N_wet")

kelvin = s.equation("T", "Absolute temperature", "T = 1[K/degC]*t + 273.15[K]")
enhancement = s.equation("EF", "Enhancement factor", "EF = 1 + 1e-4*(7.2 + P*(0.0320 + 5.9e-6*t**2))", fit=True)
saturation = s.equation("e_s", "Saturation pressure over water",
    "e_s = EF*6.1121[hPa]*exp((18.678 - t/234.5[degC])*t/(t + 257.14[degC]))")
vapour = s.equation("e", "Pressure of water vapour", "e = H*e_s/100[percent]")
wet = s.equation("N_wet", "Wet term", "N_wet = 72[N*K/hPa]*e/T + 3.75e5[N*K**2/hPa]*e/T**2")
from_map = s.equation("N_wet_map", "Median wet term, from the map", "N_wet = N_map(phi, lon)",
    source=Provenance("text", "bilinear; reproduces ITU's workbook"))

saturation_pressure = s.method("saturation_pressure", "Saturation pressure over water", "t P", enhancement, saturation,
    rises_with="temperature pressure")
wet_refractivity = s.method(
    "wet_refractivity", "Wet term of refractivity", "t H P", kelvin, saturation_pressure, vapour, wet,
    rises_with="temperature humidity",
)
median_wet_refractivity = s.method("median_wet_refractivity", "Median wet term of refractivity", "phi lon", from_map)
