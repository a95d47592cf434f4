"""itur 0.4.0 behind the signatures that `itu-ref validate --python` calls: keywords in, raw units out."""

from unittest.mock import patch

from astropy import units as u
from itur.models import itu453, itu618, itu838


def rain_attenuation(frequency, elevation, p, latitude, station_height, rain_height, rain_rate, tilt):
    # itur always reads the rain height from its map, so the look-up is replaced.
    with patch.object(itu618, "rain_height", return_value=rain_height * u.km):
        return itu618.rain_attenuation(latitude, 0, frequency, elevation, station_height, p, rain_rate, tilt).value


def specific_attenuation(frequency, rain_rate, elevation, tilt):
    return itu838.rain_specific_attenuation(rain_rate, frequency, elevation, tilt).value


def scintillation_fade(frequency, elevation, p, diameter, efficiency, wet_refractivity):
    with patch.object(itu618, "map_wet_term_radio_refractivity", return_value=wet_refractivity * u.one):
        return itu618.scintillation_attenuation(0, 0, frequency, elevation, p, diameter, efficiency).value


def cross_polarization_discrimination(attenuation, frequency, elevation, p, tilt):
    return itu618.rain_cross_polarization_discrimination(attenuation, frequency, elevation, p, tilt).value


def saturation_pressure(temperature, pressure):
    return itu453.saturation_vapour_pressure(temperature, pressure).value


def median_wet_refractivity(latitude, longitude):
    return itu453.map_wet_term_radio_refractivity(latitude, longitude).value
