"""Symbols that the radio Recommendations share, so that one's steps can follow another's."""

from ..core.recommendation import Scope
from . import naming

RADIO = Scope()
RADIO.symbol("f", "GHz", "frequency", "> 0", (4, 55), name=naming.FREQUENCY)
RADIO.symbol("theta", "deg", "free-space elevation", "[0, 90]", (1, 90), name=naming.ELEVATION)
RADIO.symbol("tau", "deg", "tilt of the polarisation from the horizontal; 45° if circular", "[-360, 360]", (0, 90),
             name=naming.TILT, default="45")
RADIO.symbol("p", "%", "percentage of time", "(0, 100]", (0.001, 50), name=naming.PERCENTAGE)
RADIO.symbol("phi", "deg", "latitude, north positive", "[-90, 90]", (-80, 80), name=naming.LATITUDE, tex=r"\varphi")
RADIO.symbol("lon", "deg", "longitude, east positive; lets the maps supply what is left out", "[-360, 360]",
             (-180, 180), name=naming.LONGITUDE, tex=r"\mathrm{lon}")
RADIO.symbol("h_s", "km", "height of the station above sea level", "[-1, 100]", (0, 3), name=naming.STATION_HEIGHT)
RADIO.symbol("h_R", "km", "rain height above sea level", "[-1, 20]", (1, 6), name=naming.RAIN_HEIGHT)
RADIO.symbol("R_001", "mm/h", "rain rate exceeded for 0.01 % of an average year", ">= 0", (2, 150),
             name=naming.RAIN_RATE_001, tex="R_{0.01}")
RADIO.symbol("P_rain", "%", "probability of rain at the station", "[0, 100]", (0.5, 15), name="rain_probability")
RADIO.symbol("N_wet", "N-units", "wet term of the surface refractivity", ">= 0", (10, 140),
             name=naming.Naming("wet_refractivity", "nwet"))

AIR = Scope([RADIO])
AIR.symbol("month", "1", "month, from 1 for January; 0 is the whole year", "[0, 12]", (0, 12), default="0", whole=True,
           tex=r"\mathrm{month}")
AIR.symbol("h", "km", "height above sea level", "[-1, 101]", (0, 100), name=naming.Naming("height", "altitude, alt"))
AIR.symbol("P", "hPa", "total pressure", "> 0", (600, 1050), name="total_pressure")
AIR.symbol("T", "K", "temperature", "> 0", (240, 315), name="absolute_temperature")
AIR.symbol("rho", "g/m^3", "density of water vapour", ">= 0", (0.5, 25), name=naming.VAPOUR_DENSITY)
AIR.symbol("V", "kg/m^2", "water vapour in the column; equal to millimetres of water", ">= 0", (2, 70),
           name=naming.WATER_VAPOUR)
