"""ITU-R P.453: the wet term of refractivity, from weather or from its map."""

from ..core.records import Provenance, older
from ..maps import grids
from ..vocabulary import naming
from ..vocabulary.radio import RADIO
from .base import P453

s = P453.section("wet", "Wet refractivity", "", RADIO)
s.symbol("t", "degC", "mean air temperature at the surface", "> -257.14", (-30, 45), name=naming.TEMPERATURE,
         companion="humidity")
s.symbol("H", "%", "mean relative humidity at the surface", "[0, 100]", (10, 100), name=naming.HUMIDITY,
         companion="temperature")
s.symbol("P", "hPa", "air pressure at the surface", "> 0", (600, 1050), name=naming.PRESSURE, default="1013.25",
         idle="Edition 7 has no enhancement factor, and so does not use the pressure.")
s.symbol("T", "K", "air temperature", "> 0", (240, 320))
s.symbol("EF", "1", "enhancement factor of moist air", "> 0", (1.002, 1.006), tex=r"\mathrm{EF}")
s.symbol("e_s", "hPa", "saturation pressure of water vapour", ">= 0", (0.5, 95))
s.symbol("e", "hPa", "pressure of water vapour", ">= 0", (0.2, 50))
s.function("N_map(phi, lon)", grids.WET_REFRACTIVITY, output="N_wet")

kelvin = s.equation("T", "Absolute temperature", "T = 1[K/degC]*t + 273.15[K]")
vapour = s.equation({7: "5", 14: "e"}, "Pressure of water vapour", "e = H*e_s/100[percent]")

# Edition 7
old_saturation = s.equation({7: "6"}, "Saturation pressure over water",
    "e_s = 6.1121[hPa]*exp(17.502*t/(t + 240.97[degC]))")
over_ice = s.equation({7: "6_ice"}, "Saturation pressure over ice",
    "e_s = 6.1115[hPa]*exp(22.452*t/(t + 272.55[degC]))")
old_wet = s.equation({7: "4"}, "Wet term", "N_wet = 3.732e5[N*K**2/hPa]*e/T**2")

# Edition 14
enhancement = s.equation({14: "EF"}, "Enhancement factor", "EF = 1 + 1e-4*(7.2 + P*(0.0320 + 5.9e-6*t**2))", fit=True)
saturation = s.equation({14: "e_s"}, "Saturation pressure over water",
    "e_s = EF*6.1121[hPa]*exp((18.678 - t/234.5[degC])*t/(t + 257.14[degC]))", revises=old_saturation)
wet = s.equation({14: "N_wet"}, "Wet term", "N_wet = 72[N*K/hPa]*e/T + 3.75e5[N*K**2/hPa]*e/T**2", revises=old_wet)
from_map = s.equation({14: "N_wet_map"}, "Median wet term, from the map", "N_wet = N_map(phi, lon)",
    source=Provenance("text", "bilinear; reproduces ITU's workbook"))
older.declare("P.453-7's saturation pressure over ice", saturation.declared, over_ice.declared)

# The steps that other Recommendations take: they name no edition, and so mean the one in force.
FROM_WEATHER = (kelvin, enhancement, saturation, vapour, wet)

saturation_pressure = s.method(
    "saturation_pressure", "Saturation pressure over water", "t P", enhancement, saturation, old_saturation,
    rises_with="temperature pressure",
)
wet_refractivity = s.method(
    "wet_refractivity", "Wet term of refractivity", "t H P", kelvin, saturation_pressure, vapour, wet, old_wet,
    rises_with="temperature humidity",
)
median_wet_refractivity = s.method(
    "median_wet_refractivity", "Median wet term of refractivity", "phi lon", from_map, editions=(14,)
)
