"""What people call the arguments that several symbols share. Each such symbol takes its name from here."""

from dataclasses import replace

from ..core.notation.naming import Datum, Naming, Plausible

# Weather models give a height as a geopotential, which is the height times the standard gravity of 9.80665 m/s².
_GEOPOTENTIAL = ("m^2/s^2", "0.10197162129779 m")

FREQUENCY = Naming("frequency", "f, freq, frq, carrier frequency, centre frequency, center frequency")
WAVELENGTH = Naming("wavelength", "lambda, lam, wl, wvl")
ELEVATION = Naming("elevation", "el, elev, elevation angle, elev angle, el angle, path elevation, look angle")
AVAILABILITY = Naming(
    "availability",
    "avail, link availability, annual availability, target availability",
    plausible=Plausible(10, 100, "%"),
    bare_above=1,
)
PERCENTAGE = Naming(
    "p", "percentage, percent, pct, time percentage, percentage of time, percent time, exceedance, unavailability",
    complement="availability",
)  # fmt: skip
LATITUDE = Naming("latitude", "lat, site latitude, site lat, station latitude, station lat", hemispheres="NS")
LONGITUDE = Naming(
    "longitude", "lon, long, lng, site longitude, site lon, station longitude, station lon", hemispheres="EW"
)
SATELLITE_LONGITUDE = Naming(
    "satellite_longitude", "sat lon, sat long, sat longitude, satellite lon, orbital position", hemispheres="EW"
)
STATION_HEIGHT = Naming(
    "station_height",
    "altitude, alt, hs, height, elevation, elev, station altitude, station elevation, site height, site altitude, "
    "site elevation, height amsl, height asl, altitude amsl, height above sea level, ele, ground elevation, "
    "höhe, altitud",
    units=(_GEOPOTENTIAL,),
    datums=(Datum.SEA,),
    plausible=Plausible(-0.45, 6, "km"),  # from the Dead Sea to the highest observatory
    hints="hae, ellipsoid, ellipsoidal",
)
ANTENNA_HEIGHT = Naming(
    "antenna_height", "height, mast height, height agl, height above ground", datums=(Datum.GROUND,)
)
RAIN_HEIGHT = Naming(
    "rain_height", "hr, height", units=(_GEOPOTENTIAL,), datums=(Datum.SEA,), plausible=Plausible(0.02, 8, "km")
)
# A kilogram of water on a square metre is a millimetre deep.
RAIN_RATE = Naming("rain_rate", "r001, rain intensity, rainfall rate", units=(("kg/m^2/h", "mm/h"),))
RAIN_RATE_001 = replace(RAIN_RATE, exceeded_for=0.01, plausible=Plausible(0.05, 300, "mm/h"))
TILT = Naming(
    "tilt", "polarisation, polarization, pol, tilt angle, polarisation tilt, polarization tilt, polarisation angle, "
    "polarization angle",
    words=(("0", "H, horizontal"), ("90", "V, vertical"), ("45", "circular, C, CP, RHCP, LHCP, RHC, LHC")),
    hints="skew, pol offset, polarisation offset, polarization offset",
)  # fmt: skip
DIAMETER = Naming(
    "diameter",
    "diam, dia, dish, dish diameter, dish size, antenna diameter, aperture, aperture diameter",
    plausible=Plausible(0.001, 110, "m"),
)
EFFICIENCY = Naming(
    "efficiency", "eff, eta, antenna efficiency, aperture efficiency", plausible=Plausible(0.05, 1, "1")
)
TEMPERATURE = Naming("temperature", "temp, air temperature, t2m", plausible=Plausible(-100, 60, "degC"))
PRESSURE = Naming("pressure", "P, pres, press, air pressure, sp", plausible=Plausible(150, 1100, "hPa"))
HUMIDITY = Naming(
    "humidity", "rh, relative humidity, rel humidity", units=(("1", "100 %"),), plausible=Plausible(1, 100, "%")
)
WATER_VAPOUR = Naming(
    "water_vapour",
    "water vapor, iwv, pwv, tcwv, precipitable water",
    units=(("mm", "kg/m^2"),),
    plausible=Plausible(0.02, 120, "kg/m^2"),
)
VAPOUR_DENSITY = Naming(
    "vapour_density",
    "rho, vapor density, water vapour density, water vapor density, absolute humidity",
    plausible=Plausible(0, 60, "g/m^3"),
)
