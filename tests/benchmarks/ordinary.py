"""Methods as an engineer would code them, apart from the records. A comment names what its line is for."""

from math import acos, atan, cos, degrees, exp, log, log10, pi, radians, sin, sqrt, tan  # noqa: F401

from itu_ref import p838


def background_noise_power(field_of_view, receiver_area, bandwidth, radiance):
    solid_angle = pi * field_of_view**2 / 4  # P_back
    return solid_angle * receiver_area * bandwidth * radiance  # P_back


def observed_elevation(wavelength, elevation, temperature, pressure):
    inverse = 1 / wavelength**2  # n_eff
    excess = (6432.8 + 2949810 / (146 - inverse) + 25540 / (41 - inverse)) * 1e-8  # n_eff
    above = 1.162 * pressure * (1 + pressure * (0.7868 - 0.0113 * temperature) * 1e-6)  # n_TP
    index = 1 + excess * above / (760.4696 * (1 + 0.0366 * temperature))  # n_TP
    return degrees(acos(cos(radians(elevation)) / index))  # theta_obs


def coherence_length_approx(wavelength, elevation, antenna_height, rms_wind, ground_cn2):
    wind = 8.148e-17 * rms_wind**2 * (0.0026 * (1 - exp(0.001 * antenna_height**1.055 - 5)) + 3.587369)  # C_wind
    height = 4.05e-13 * exp(-antenna_height / 1500) - 6.5594e-19  # C_height
    ground = ground_cn2 * 100 * exp(-antenna_height / 100)  # C_turb
    return 1.1654e-8 * wavelength**1.2 * sin(radians(elevation)) ** 0.6 / (wind + height + ground) ** 0.6  # r_0


def structure_parameter(height, rms_wind, ground_cn2):
    jet = 8.148e-56 * rms_wind**2 * height**10 * exp(-height / 1000)  # C_n2
    return jet + 2.7e-16 * exp(-height / 1500) + ground_cn2 * exp(-height / 100)  # C_n2


def mie_attenuation(wavelength, station_height, elevation):
    a = -0.000545 * wavelength**2 + 0.002 * wavelength - 0.0038  # a
    b = 0.00628 * wavelength**2 - 0.0232 * wavelength + 0.0439  # b
    c = -0.028 * wavelength**2 + 0.101 * wavelength - 0.18  # c
    d = -0.228 * wavelength**3 + 0.922 * wavelength**2 - 1.26 * wavelength + 0.719  # d
    depth = a * station_height**3 + b * station_height**2 + c * station_height + d  # tau
    return 4.3429 * depth / sin(radians(elevation))  # A_S


def apparent_elevation(station_height, elevation):
    at_sea = 1.728 + 0.5411 * elevation + 0.03723 * elevation**2  # tau_s
    linear = station_height * (0.1815 + 0.06272 * elevation + 0.0138 * elevation**2)  # tau_s
    square = station_height**2 * (0.01727 + 0.008288 * elevation)  # tau_s
    return elevation + 1 / (at_sea + linear + square)  # theta tau_s


def excess_path_length_vapour(elevation, pressure, temperature, water_vapour):
    vertical = 0.00227 * pressure + 1.79 * water_vapour / temperature  # dL
    return vertical / sin(radians(elevation))  # dL


def rain_attenuation(frequency, elevation, p, latitude, station_height, rain_height, rain_rate, tilt):
    if rain_height <= station_height or rain_rate == 0:  # A_p
        return 0.0
    rise = rain_height - station_height  # L_s zeta L_R
    up = sin(radians(elevation))  # L_s L_R v_001 beta A_p
    slant = 2 * rise / (sqrt(up**2 + 2 * rise / 8500) + up)  # L_s R_e
    if elevation >= 5:  # L_s
        slant = rise / up  # L_s
    ground = slant * cos(radians(elevation))  # L_G
    gamma = p838.specific_attenuation.raw(frequency=frequency, rain_rate=rain_rate, elevation=elevation, tilt=tilt)
    r = 1 / (1 + 0.78 * sqrt(ground * gamma / frequency) - 0.38 * (1 - exp(-2 * ground)))  # r_001
    zeta = degrees(atan(rise / (ground * r)))  # zeta L_R
    path = slant * r if zeta > elevation else rise / up  # L_R
    chi = 36 - abs(latitude) if abs(latitude) < 36 else 0  # chi
    lift = 31 * (1 - exp(-elevation / (1 + chi))) * sqrt(path * gamma) / frequency**2  # v_001
    v = 1 / (1 + sqrt(up) * (lift - 0.45))  # v_001
    a001 = gamma * path * v  # L_E A_001
    beta = 0
    if p < 1 and abs(latitude) < 36:  # beta
        beta = -0.005 * (abs(latitude) - 36)  # beta
        if elevation < 25:  # beta
            beta = beta + 1.8 - 4.25 * up  # beta
    slope = 0.655 + 0.033 * log(p) - 0.045 * log(a001) - beta * (1 - p) * up  # A_p
    return a001 * (p / 0.01) ** -slope  # A_p


def scaled_rain_attenuation(attenuation, from_frequency, to_frequency):
    first = from_frequency**2 / (1 + 1e-4 * from_frequency**2)  # phi_f H A_2
    second = to_frequency**2 / (1 + 1e-4 * to_frequency**2)  # phi_f H A_2
    h = 1.12e-3 * sqrt(second / first) * (first * attenuation) ** 0.55  # H
    return attenuation * (second / first) ** (1 - h)  # A_2


def diversity_gain(separation, attenuation, frequency, elevation, baseline_angle):
    a = 0.78 * attenuation - 1.94 * (1 - exp(-0.11 * attenuation))  # a
    b = 0.59 * (1 - exp(-0.1 * attenuation))  # b
    spatial = a * (1 - exp(-b * separation))  # G_d
    by_frequency = exp(-0.025 * frequency)  # G_f
    by_elevation = 1 + 0.006 * elevation  # G_theta
    by_baseline = 1 + 0.002 * baseline_angle  # G_psi
    return spatial * by_frequency * by_elevation * by_baseline  # G


def scintillation_fade(frequency, elevation, p, diameter, efficiency, wet_refractivity):
    reference = 3.6e-3 + 1e-4 * wet_refractivity  # sigma_ref
    up = sin(radians(elevation))  # L sigma
    length = 2 * 1000 / (sqrt(up**2 + 2.35e-4) + up)  # L h_L
    effective = sqrt(efficiency) * diameter  # D_eff
    x = 1.22 * effective**2 * frequency / length  # x
    if x >= 7:  # g
        return 0.0
    g = sqrt(3.86 * (x**2 + 1) ** (11 / 12) * sin(11 / 6 * atan(1 / x)) - 7.08 * x ** (5 / 6))  # g
    sigma = reference * frequency ** (7 / 12) * g / up**1.2  # sigma
    a = -0.061 * log10(p) ** 3 + 0.072 * log10(p) ** 2 - 1.71 * log10(p) + 3  # a_p
    return a * sigma  # A_s


def sky_noise_temperature(attenuation, medium_temperature):
    through = 10 ** (-attenuation / 10)  # T_sky
    return medium_temperature * (1 - through) + 2.7 * through  # T_sky


def total_attenuation(p, gas_attenuation, cloud_attenuation, rain_attenuation, scintillation_fade):
    wet = cloud_attenuation + rain_attenuation if p <= 5 else cloud_attenuation  # A_T
    return gas_attenuation + sqrt(wet**2 + scintillation_fade**2)  # A_T


def scaled_cross_polarization_discrimination(discrimination, from_frequency, to_frequency, from_tilt, to_tilt):
    new = to_frequency * sqrt(1 - 0.484 * (1 + cos(4 * radians(to_tilt))))  # XPD_2
    old = from_frequency * sqrt(1 - 0.484 * (1 + cos(4 * radians(from_tilt))))  # XPD_2
    return discrimination - 20 * log10(new / old)  # XPD_2
