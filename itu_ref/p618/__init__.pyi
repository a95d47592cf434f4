# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def rain_attenuation(*, frequency: Any, elevation: Any, p: Any, latitude: Any, station_height: Any = None,
        rain_height: Any = None, rain_rate: Any = None, tilt: Any = '45 deg', longitude: Any = None,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Rain attenuation (P.618-14 §2.2.1.1), in dB."""
@typed
def lognormal_sigma(*, rain_probability: Any, curve_p: Any, rain_curve: Any, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Log-normal fit to a curve of rain attenuation: σ (P.618-14 §2.2.1.3.1), in 1."""
@typed
def lognormal_mean(*, rain_probability: Any, curve_p: Any, rain_curve: Any, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Log-normal fit to a curve of rain attenuation: μ (P.618-14 §2.2.1.3.1), in 1."""
@typed
def rain_attenuation_probability(*, elevation: Any, station_height: Any = None, rain_height: Any = None,
        rain_probability: Any = None, latitude: Any = None, longitude: Any = None, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Probability of rain attenuation (P.618-14 §2.2.1.2), in %."""
@typed
def rain_exceedance_probability(*, frequency: Any, elevation: Any, attenuation: Any, latitude: Any,
        station_height: Any = None, rain_height: Any = None, rain_rate: Any = None, tilt: Any = '45 deg',
        longitude: Any = None, edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Percentage of the year for which rain attenuation exceeds a margin (P.618-14 §2.2.1.1-2.2.2), in %."""
@typed
def worst_month_rain_attenuation(*, frequency: Any, elevation: Any, p: Any, latitude: Any, station_height: Any = None,
        rain_height: Any = None, rain_rate: Any = None, tilt: Any = '45 deg', longitude: Any = None,
        worst_month_q1: Any = 2.85, worst_month_beta: Any = 0.13, edition: int | None = 14, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Rain attenuation in the worst month (P.618-14 §2.2.1.1-2.2.2), in dB."""
@typed
def scaled_rain_attenuation(*, attenuation: Any, from_frequency: Any, to_frequency: Any, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Equally probable rain attenuation at another frequency (P.618-14 §2.2.1.3), in dB."""
@typed
def conditional_rain_probability(*, attenuation: Any, threshold: Any, from_frequency: Any, to_frequency: Any,
        elevation: Any = None, latitude: Any = None, station_height: Any = None, rain_height: Any = None,
        rain_rate: Any = None, tilt: Any = '45 deg', rain_probability: Any = None, longitude: Any = None,
        log_mean_1: Any = None, log_sigma_1: Any = None, log_mean_2: Any = None, log_sigma_2: Any = None,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Probability of passing a threshold at a higher frequency (P.618-14 §2.2.1.3), in 1."""
@typed
def conditional_rain_attenuation(*, attenuation: Any, probability: Any, from_frequency: Any, to_frequency: Any,
        elevation: Any = None, latitude: Any = None, station_height: Any = None, rain_height: Any = None,
        rain_rate: Any = None, tilt: Any = '45 deg', rain_probability: Any = None, longitude: Any = None,
        log_mean_1: Any = None, log_sigma_1: Any = None, log_mean_2: Any = None, log_sigma_2: Any = None,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Rain attenuation at a higher frequency, at a given risk (P.618-14 §2.2.1.3), in dB."""
@typed
def geostationary_elevation(*, latitude: Any, longitude: Any, satellite_longitude: Any, station_height: Any = None,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Elevation of a geostationary satellite (P.618-14), in deg."""
@typed
def geostationary_tilt(*, latitude: Any, longitude: Any, satellite_longitude: Any, polarization: Any,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Tilt of a geostationary satellite's polarisation (P.618-14), in deg."""
@typed
def site_separation(*, latitude_1: Any, longitude_1: Any, latitude_2: Any, longitude_2: Any, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Distance between two sites, along the ellipsoid (P.618-14), in km."""
@typed
def diversity_outage_probability(*, frequency: Any = None, separation: Any = None, threshold_1: Any, threshold_2: Any,
        elevation_1: Any = None, elevation_2: Any = None, latitude_1: Any = None, latitude_2: Any = None,
        station_height_1: Any = None, station_height_2: Any = None, rain_height_1: Any = None,
        rain_height_2: Any = None, rain_rate_1: Any = None, rain_rate_2: Any = None, rain_probability_1: Any = None,
        rain_probability_2: Any = None, tilt: Any = '45 deg', longitude_1: Any = None, longitude_2: Any = None,
        log_mean_1: Any = None, log_sigma_1: Any = None, log_mean_2: Any = None, log_sigma_2: Any = None,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Joint outage probability of two sites (P.618-14 §2.2.4.1), in %."""
@typed
def diversity_improvement(*, separation: Any, p: Any, edition: int | None = 8, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Diversity improvement factor (P.618-8 §2.2.4.1), in 1."""
@typed
def diversity_gain(*, separation: Any, attenuation: Any, frequency: Any, elevation: Any, baseline_angle: Any,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Diversity gain (P.618-14 §2.2.4.2), in dB."""
@typed
def beam_spreading_loss(*, elevation: Any, station_height: Any = None, latitude: Any = None, period: Any = 'year',
        longitude: Any = None, edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Loss by beam spreading (P.618-14 §2.3.2), in dB."""
@typed
def scintillation_sigma(*, frequency: Any, elevation: Any, diameter: Any, efficiency: Any = 0.5,
        wet_refractivity: Any = None, temperature: Any = None, humidity: Any = None, pressure: Any = '1013.25 hPa',
        latitude: Any = None, longitude: Any = None, edition: int | None = 14, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Standard deviation of scintillation (P.618-14 §2.4.1), in dB."""
@typed
def scintillation_fade(*, frequency: Any, elevation: Any, p: Any, diameter: Any, efficiency: Any = 0.5,
        wet_refractivity: Any = None, temperature: Any = None, humidity: Any = None, pressure: Any = '1013.25 hPa',
        latitude: Any = None, longitude: Any = None, edition: int | None = 14, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Scintillation fade (P.618-14 §2.4.1), in dB."""
@typed
def scintillation_exceedance_probability(*, frequency: Any, elevation: Any, attenuation: Any, diameter: Any,
        efficiency: Any = 0.5, wet_refractivity: Any = None, ionospheric_percent: Any = '0 %', temperature: Any = None,
        humidity: Any = None, pressure: Any = '1013.25 hPa', latitude: Any = None, longitude: Any = None,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Percentage of time for which scintillation exceeds a margin (P.618-14 §2.4.1), in %."""
@typed
def deep_fade(*, frequency: Any, elevation: Any, p: Any, latitude: Any, station_height: Any = None,
        gradient_percent: Any, water_fraction: Any = 0.0, period: Any = 'year', longitude: Any = None,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Deep fade below 5° (P.618-14 §2.4.2-2.4.3), in dB."""
@typed
def shallow_fade(*, frequency: Any, elevation: Any, p: Any, diameter: Any, efficiency: Any = 0.5,
        wet_refractivity: Any = None, latitude: Any, station_height: Any = None, gradient_percent: Any,
        water_fraction: Any = 0.0, period: Any = 'year', temperature: Any = None, humidity: Any = None,
        pressure: Any = '1013.25 hPa', longitude: Any = None, edition: int | None = 14, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Shallow fade below 5° (P.618-14 §2.4.2-2.4.3), in dB."""
@typed
def low_angle_fade(*, frequency: Any, elevation: Any, p: Any, diameter: Any, efficiency: Any = 0.5,
        wet_refractivity: Any = None, latitude: Any, station_height: Any = None, gradient_percent: Any,
        water_fraction: Any = 0.0, period: Any = 'year', temperature: Any = None, humidity: Any = None,
        pressure: Any = '1013.25 hPa', longitude: Any = None, edition: int | None = 14, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Fade by scintillation and multipath, at any elevation (P.618-14 §2.4.2-2.4.3), in dB."""
@typed
def low_angle_exceedance_probability(*, frequency: Any, elevation: Any, attenuation: Any, latitude: Any,
        station_height: Any = None, gradient_percent: Any, water_fraction: Any = 0.0, period: Any = 'year',
        longitude: Any = None, edition: int | None = 8, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Percentage of time for which a fade below 5° exceeds a depth (P.618-8 §2.4.2-2.4.3), in %."""
@typed
def worst_gradient_percent(*, latitude: Any, gradient_february: Any, gradient_may: Any, gradient_august: Any,
        gradient_november: Any, edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """The gradient statistic p_L, from those of four months (P.618-14 §2.4.2-2.4.3), in %."""
@typed
def total_attenuation(*, p: Any = None, gas_attenuation: Any = None, cloud_attenuation: Any = None,
        rain_attenuation: Any = None, scintillation_fade: Any = None, curve_p: Any = None, gas_curve: Any = None,
        cloud_curve: Any = None, frequency: Any = None, elevation: Any = None, latitude: Any = None,
        station_height: Any = None, rain_height: Any = None, rain_rate: Any = None, tilt: Any = '45 deg',
        diameter: Any = None, efficiency: Any = 0.5, wet_refractivity: Any = None, temperature: Any = None,
        humidity: Any = None, pressure: Any = '1013.25 hPa', longitude: Any = None, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Total attenuation (P.618-14 §2.5), in dB."""
@typed
def total_exceedance_probability(*, attenuation: Any, latitude: Any, longitude: Any = None, frequency: Any,
        elevation: Any, diameter: Any, station_height: Any = None, rain_height: Any = None, rain_rate: Any = None,
        tilt: Any = '45 deg', efficiency: Any = 0.5, wet_refractivity: Any = None, gas_attenuation: Any = None,
        cloud_attenuation: Any = None, curve_p: Any = None, gas_curve: Any = None, cloud_curve: Any = None,
        temperature: Any = None, humidity: Any = None, pressure: Any = '1013.25 hPa', edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Percentage of the year for which the total attenuation exceeds a margin (P.618-14 §2.5), in %."""
@typed
def sky_noise_temperature(*, attenuation: Any, medium_temperature: Any = None, surface_temperature: Any = None,
        medium: Any = 'rain', edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Noise temperature of the sky (P.618-14 §3), in K."""
@typed
def cross_polarization_discrimination(*, attenuation: Any, frequency: Any, elevation: Any, p: Any, tilt: Any = '45 deg',
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Cross-polarisation discrimination (P.618-14 §4), in dB."""
@typed
def cross_polarization_probability(*, threshold: Any, attenuation: Any, frequency: Any, elevation: Any, p: Any,
        tilt: Any = '45 deg', edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Probability that the discrimination is below a level, at one attenuation (P.618-14 §4), in 1."""
@typed
def scaled_cross_polarization_discrimination(*, discrimination: Any, from_frequency: Any, to_frequency: Any,
        from_tilt: Any = '45 deg', to_tilt: Any = '45 deg', edition: int | None = 14, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Discrimination at another frequency and tilt (P.618-14 §4), in dB."""
@typed
def non_gso_exceedance_probability(*, frequency: Any, elevations: Any, time_percentages: Any, margin: Any = None,
        latitude: Any, station_height: Any = None, rain_height: Any = None, rain_rate: Any = None, tilt: Any = '45 deg',
        altitude: Any = None, margins: Any = None, longitude: Any = None, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Percentage of time for which rain exceeds the margin, on a non-GSO path (P.618-14 §8), in %."""
@typed
def pass_elevation(*, orbit_height: Any, max_elevation: Any, time: Any, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Elevation along a pass (P.618-14 (not from a Recommendation)), in deg."""
@typed
def pass_distance(*, orbit_height: Any, max_elevation: Any, time: Any, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Range along a pass (P.618-14 (not from a Recommendation)), in km."""
@typed
def pass_transverse_speed(*, orbit_height: Any, max_elevation: Any, time: Any, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Speed across the line of sight (P.618-14 (not from a Recommendation)), in m/s."""
@typed
def pass_duration(*, orbit_height: Any, max_elevation: Any, min_elevation: Any = '5 deg', edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Duration of a pass (P.618-14 (not from a Recommendation)), in s."""
@typed
def pass_share(*, orbit_height: Any, max_elevation: Any, min_elevation: Any = '5 deg', edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Share of a revolution that a pass takes (P.618-14 (not from a Recommendation)), in %."""
@typed
def slew_rate(*, satellite_velocity: Any, distance: Any, edition: int | None = 14, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Rate at which a telescope turns to follow a satellite (P.618-14 (not from a Recommendation)), in rad/s."""
@typed
def satellite_distance(*, latitude: Any, longitude: Any, station_height: Any = None, x: Any, y: Any, z: Any,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Range to a satellite at a known position (P.618-14 (not from a Recommendation)), in km."""
@typed
def satellite_elevation(*, latitude: Any, longitude: Any, station_height: Any = None, x: Any, y: Any, z: Any,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Elevation of a satellite at a known position (P.618-14 (not from a Recommendation)), in deg."""
@typed
def satellite_transverse_speed(*, latitude: Any, longitude: Any, station_height: Any = None, x: Any, y: Any, z: Any,
        v_x: Any, v_y: Any, v_z: Any, axes: Any = 'earth', edition: int | None = 14, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Speed of a satellite across the line of sight (P.618-14 (not from a Recommendation)), in m/s."""
@typed
def figure_of_merit_loss(*, system_temperature: Any, sky_temperature: Any, clear_sky_temperature: Any,
        edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Loss of G/T by the sky's noise in a fade (P.618-14 (not from a Recommendation)), in dB."""
@typed
def downlink_margin(*, attenuation: Any, gt_loss: Any, edition: int | None = 14, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Margin of a downlink, with the loss of G/T (P.618-14 (not from a Recommendation)), in dB."""
@typed
def outage_time(*, p: Any, edition: int | None = 14, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Hours of outage in a year (P.618-14 (not from a Recommendation)), in h."""
@typed
def weighted_exceedance(*, elevations: Any, time_percentages: Any, exceedances: Any, edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Steps e and f of §8, for any impairment (P.618-14 (not from a Recommendation)), in %."""
@typed
def early_rain_attenuation(*, frequency: Any, elevation: Any, p: Any, station_height: Any = None,
        rain_height: Any = None, rain_rate: Any = None, tilt: Any = '45 deg', latitude: Any = None,
        longitude: Any = None, edition: int | None = 8, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Rain attenuation, by the method before edition 8 (P.618-8 (a variant from before edition 8)), in dB."""
