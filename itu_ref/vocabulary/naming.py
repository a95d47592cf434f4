"""What people call the arguments that several symbols share. Each such symbol takes its name from here."""

from ..core.notation.naming import Naming

FREQUENCY = Naming("frequency", "f, freq, frq, carrier frequency, centre frequency, center frequency")
WAVELENGTH = Naming("wavelength", "lambda, lam, wl, wvl")
ELEVATION = Naming("elevation", "el, elev, elevation angle, elev angle, el angle, path elevation, look angle")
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
    "site elevation, height amsl, height asl, altitude amsl, height above sea level",
)
ANTENNA_HEIGHT = Naming("antenna_height", "height, mast height, height agl, height above ground")
RAIN_HEIGHT = Naming("rain_height", "hr, height")
RAIN_RATE = Naming("rain_rate", "r001, rain intensity, rainfall rate")
TILT = Naming(
    "tilt", "polarisation, polarization, pol, tilt angle, polarisation tilt, polarization tilt, polarisation angle, "
    "polarization angle",
    words=(("0", "H, horizontal"), ("90", "V, vertical"), ("45", "circular, C, CP, RHCP, LHCP, RHC, LHC")),
)  # fmt: skip
DIAMETER = Naming(
    "diameter", "diam, dia, dish, dish diameter, dish size, antenna diameter, aperture, aperture diameter"
)
EFFICIENCY = Naming("efficiency", "eff, eta, antenna efficiency, aperture efficiency")
TEMPERATURE = Naming("temperature", "temp, air temperature")
PRESSURE = Naming("pressure", "P, pres, press, air pressure")
HUMIDITY = Naming("humidity", "rh, relative humidity, rel humidity", units=(("1", "100 %"),))
WATER_VAPOUR = Naming("water_vapour", "water vapor, iwv, pwv, tcwv, precipitable water", units=(("mm", "kg/m^2"),))
VAPOUR_DENSITY = Naming(
    "vapour_density", "rho, vapor density, water vapour density, water vapor density, absolute humidity"
)
