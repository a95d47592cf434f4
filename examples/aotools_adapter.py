"""aotools behind the signatures that `itu-ref validate --python` calls.

aotools takes layers along the line of sight, so the adapter cuts the profile into Gaussian layers.
"""

import aotools
import numpy as np

NODES, WEIGHTS = np.polynomial.legendre.leggauss(200)


def layers(elevation, antenna_height, rms_wind, ground_cn2):
    """Each layer's C_n² dh along the path, and its height."""
    t, depth = (NODES + 1) / 2, 20000 - antenna_height
    h = antenna_height + depth * t**3
    cn2 = (
        8.148e-56 * rms_wind**2 * h**10 * np.exp(-h / 1000)
        + 2.7e-16 * np.exp(-h / 1500)
        + ground_cn2 * np.exp(-h / 100)
    )
    return cn2 * 1.5 * depth * t**2 * WEIGHTS / np.sin(np.radians(elevation)), h


def coherence_length(wavelength, **path):
    return aotools.cn2_to_r0(layers(**path)[0].sum(), wavelength * 1e-6)


def isoplanatic_angle(wavelength, **path):
    strength, h = layers(**path)
    distance = h / np.sin(np.radians(path["elevation"]))
    return np.radians(aotools.isoplanaticAngle(strength, distance, wavelength * 1e-6) / 3600)


def log_irradiance_variance(wavelength, **path):
    strength, h = layers(**path)
    distance = (h - path["antenna_height"]) / np.sin(np.radians(path["elevation"]))
    return aotools.rytov_variance(strength, distance, wavelength * 1e-6)
