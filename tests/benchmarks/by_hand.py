"""What an engineer would write without this package: the floors that speed.py measures against."""

import math

import numpy as np
from scipy.integrate import quad

ACCURACY = {"epsabs": 0, "epsrel": 1e-12, "limit": 200}


def numpy_rain(frequency, elevation, p, latitude, station_height, rain_height, rain_rate, k, alpha):
    """Circular polarisation, 5° and above, and no checks; k and α are then the same for all sites."""
    angle, depth, latitude = np.radians(elevation), rain_height - station_height, np.abs(latitude)
    sine, cosine = np.sin(angle), np.cos(angle)
    slant = depth / sine
    ground, gamma = slant * cosine, k * rain_rate**alpha
    r = 1 / (1 + 0.78 * np.sqrt(ground * gamma / frequency) - 0.38 * (1 - np.exp(-2 * ground)))
    path, chi = slant * np.minimum(r, 1), np.maximum(36 - latitude, 0)
    v = 1 / (
        1 + np.sqrt(sine) * (31 * (1 - np.exp(-elevation / (1 + chi))) * np.sqrt(path * gamma) / frequency**2 - 0.45)
    )
    a001 = gamma * path * v
    beta = np.where(latitude >= 36, 0, 0.005 * chi + np.where(elevation >= 25, 0, 1.8 - 4.25 * sine))
    return a001 * (p / 0.01) ** -(0.655 + 0.033 * math.log(p) - 0.045 * np.log(a001) - beta * (1 - p) * sine)


def _profile(h, wind, ground):
    return (
        8.148e-56 * wind**2 * h**10 * math.exp(-h / 1000) + 2.7e-16 * math.exp(-h / 1500) + ground * math.exp(-h / 100)
    )


def coherence_length(wavelength, elevation, antenna_height, rms_wind, ground_cn2):
    total = quad(_profile, antenna_height, 20000, (rms_wind, ground_cn2), **ACCURACY)[0]
    return 1.1654e-8 * wavelength**1.2 * (math.sin(math.radians(elevation)) / total) ** 0.6


def isoplanatic_angle(wavelength, elevation, antenna_height, rms_wind, ground_cn2):
    total = quad(lambda h: _profile(h, rms_wind, ground_cn2) * h ** (5 / 3), antenna_height, 20000, **ACCURACY)[0]
    return 3.663e-9 * wavelength**1.2 * math.sin(math.radians(elevation)) ** 1.6 / total**0.6


def time_constant(wavelength, elevation, antenna_height, ground_wind, ground_cn2):
    rms = math.sqrt(ground_wind**2 + 33.11 * ground_wind + 360.31)

    def weighted(h):
        return _profile(h, rms, ground_cn2) * (ground_wind + 30 * math.exp(-(((h - 12448) / 4800) ** 2))) ** (5 / 3)

    total = quad(weighted, antenna_height, 20000, **ACCURACY)[0]
    return 2.729e-8 * wavelength**1.2 * (math.sin(math.radians(elevation)) / total) ** 0.6


def refraction_correction_integral(station_height, apparent_elevation):
    c = (
        (6370 + station_height)
        * (1 + 315e-6 * math.exp(-0.1361 * station_height))
        * math.cos(math.radians(apparent_elevation))
    )

    def bending(x):
        excess = 315e-6 * math.exp(-0.1361 * x)
        return 0.1361 * excess / (1 + excess) / math.tan(math.acos(c / ((6370 + x) * (1 + excess))))

    return math.degrees(quad(bending, station_height, math.inf, **ACCURACY)[0])
