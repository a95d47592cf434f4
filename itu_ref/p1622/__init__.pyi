# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def mie_attenuation(*, wavelength: Any, station_height: Any, elevation: Any, variant: Any = 'text',
        edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Attenuation by Mie scattering, from a fit (P.1622-0 Annex 1 §3.1), in dB."""
@typed
def log_irradiance_variance(*, wavelength: Any, elevation: Any, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m', profile_height: Any = None,
        profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None,
        reference_r0: Any = None, reference_wavelength: Any = '0.5 um', station_height: Any = '0 km',
        cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Variance of the log irradiance (P.1622-0 Annex 1 §4.1), in Np^2."""
@typed
def log_irradiance_variance_traditional(*, wavelength: Any, elevation: Any, antenna_height: Any = '0 m',
        rms_wind: Any = '21 m/s', ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m',
        profile_height: Any = None, profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None,
        layer_fraction: Any = None, reference_r0: Any = None, reference_wavelength: Any = '0.5 um',
        station_height: Any = '0 km', cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Variance of the log irradiance by (4a), which gives Table 2 (P.1622-0 Annex 1 §4.1), in Np^2."""
@typed
def uplink_scintillation(*, wavelength: Any, elevation: Any, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m', profile_height: Any = None,
        profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None,
        reference_r0: Any = None, reference_wavelength: Any = '0.5 um', station_height: Any = '0 km',
        cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Scintillation on the uplink (P.1622-0 Annex 1 §4.1), in Np^2."""
@typed
def uplink_scintillation_db(*, wavelength: Any, elevation: Any, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m', profile_height: Any = None,
        profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None,
        reference_r0: Any = None, reference_wavelength: Any = '0.5 um', station_height: Any = '0 km',
        cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Scintillation on the uplink, in dB² (P.1622-0 Annex 1 §4.1), in dB^2."""
@typed
def aperture_averaging_factor(*, wavelength: Any, elevation: Any, diameter: Any, antenna_height: Any = '0 m',
        rms_wind: Any = '21 m/s', ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m',
        profile_height: Any = None, profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None,
        layer_fraction: Any = None, reference_r0: Any = None, reference_wavelength: Any = '0.5 um',
        station_height: Any = '0 km', cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Aperture-averaging factor (P.1622-0 Annex 1 §4.1), in 1."""
@typed
def downlink_scintillation(*, wavelength: Any, elevation: Any, diameter: Any, antenna_height: Any = '0 m',
        rms_wind: Any = '21 m/s', ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m',
        profile_height: Any = None, profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None,
        layer_fraction: Any = None, reference_r0: Any = None, reference_wavelength: Any = '0.5 um',
        station_height: Any = '0 km', cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Scintillation on the downlink (P.1622-0 Annex 1 §4.1), in Np^2."""
@typed
def downlink_scintillation_db(*, wavelength: Any, elevation: Any, diameter: Any, antenna_height: Any = '0 m',
        rms_wind: Any = '21 m/s', ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m',
        profile_height: Any = None, profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None,
        layer_fraction: Any = None, reference_r0: Any = None, reference_wavelength: Any = '0.5 um',
        station_height: Any = '0 km', cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Scintillation on the downlink, in dB² (P.1622-0 Annex 1 §4.1), in dB^2."""
@typed
def turbulence_scale_height(*, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m', profile_height: Any = None,
        profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None,
        reference_r0: Any = None, reference_wavelength: Any = '0.5 um', station_height: Any = '0 km',
        cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Scale height of the turbulence (P.1622-0 Annex 1 §4.1), in m."""
@typed
def integrated_turbulence(*, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m', profile_height: Any = None,
        profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None,
        reference_r0: Any = None, reference_wavelength: Any = '0.5 um', station_height: Any = '0 km',
        cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Integrated profile (P.1622-0 Annex 1 §4.2-4.3), in m^(1/3)."""
@typed
def angle_of_arrival_variance(*, diameter: Any, elevation: Any, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', integrated_cn2: Any = None, turbulence_height: Any = '20000 m',
        profile_height: Any = None, profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None,
        layer_fraction: Any = None, reference_r0: Any = None, reference_wavelength: Any = '0.5 um',
        station_height: Any = '0 km', cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Variance of the angle of arrival (P.1622-0 Annex 1 §4.2-4.3), in rad^2."""
@typed
def beam_wander_distance(*, distance: Any, diameter: Any, elevation: Any, antenna_height: Any = '0 m',
        rms_wind: Any = '21 m/s', ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m',
        profile_height: Any = None, profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None,
        layer_fraction: Any = None, reference_r0: Any = None, reference_wavelength: Any = '0.5 um',
        station_height: Any = '0 km', cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Beam wander as a distance (P.1622-0 Annex 1 §4.2-4.3), in m."""
@typed
def beam_wander_angle(*, diameter: Any, elevation: Any, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m', profile_height: Any = None,
        profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None,
        reference_r0: Any = None, reference_wavelength: Any = '0.5 um', station_height: Any = '0 km',
        cn2_scale: Any = None, edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Beam wander as an angle (P.1622-0 Annex 1 §4.2-4.3), in rad."""
@typed
def scattering_attenuation(*, wavelength: Any = None, station_height: Any, elevation: Any,
        rayleigh_cross_section: Any = None, aerosol_coefficient: Any = None, density_height: Any = None,
        air_density: Any = None, aerosol_density: Any = None, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Attenuation by Rayleigh and Mie scattering (P.1622-0 Annex 2), in dB."""
@typed
def fade_depth(*, variance: Any, p: Any, edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Fade depth of a log-normal irradiance (P.1622-0 (not from a Recommendation)), in dB."""
@typed
def uplink_spreading_loss(*, diameter: Any, coherence_length: Any, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Loss of an uncorrected uplink by turbulence (P.1622-0 (not from a Recommendation)), in dB."""
@typed
def angle_of_arrival(*, arrival_variance: Any, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """R.m.s. angle of arrival (P.1622-0 (not from a Recommendation)), in rad."""
@typed
def downlink_margin(*, scattering: Any, fade: Any, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Margin of an optical downlink (P.1622-0 (not from a Recommendation)), in dB."""
@typed
def uplink_margin(*, scattering: Any, fade: Any, spreading_loss: Any, edition: int | None = 0,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Margin of an optical uplink (P.1622-0 (not from a Recommendation)), in dB."""
