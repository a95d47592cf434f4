# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def sky_radiance(*, wavelength: Any, sky: Any = 'normal', edition: int | None = 2, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Radiance of the sky (P.1621-2 §3.1), in W/m^2/um/sr."""
@typed
def background_noise_power(*, field_of_view: Any, receiver_area: Any, bandwidth: Any, radiance: Any,
        edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Background noise power (P.1621-2 §3.1), in W."""
@typed
def effective_refractive_index(*, wavelength: Any, temperature: Any = '15 degC', pressure: Any = '1013.25 hPa',
        edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Effective refractive index of air (P.1621-2 §4), in 1."""
@typed
def observed_elevation(*, wavelength: Any, elevation: Any, temperature: Any = '15 degC', pressure: Any = '1013.25 hPa',
        edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Observed elevation (P.1621-2 §4), in deg."""
@typed
def rms_wind_speed(*, ground_wind: Any = None, edition: int | None = 2, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """R.m.s. wind speed (P.1621-2 §5.1.1), in m/s."""
@typed
def structure_parameter(*, height: Any, rms_wind: Any = '21 m/s', ground_cn2: Any = '1.7e-14 m^(-2/3)',
        edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Structure parameter of turbulence (P.1621-2 §5.1.1), in m^(-2/3)."""
@typed
def layer_thickness(*, layer: Any, edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Thickness of an integration layer (P.1621-2 §5.1.1), in m."""
@typed
def layer_top(*, layer: Any, edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Height of an integration layer's top (P.1621-2 §5.1.1), in m."""
@typed
def seeing_coherence_length(*, seeing: Any, reference_wavelength: Any = '0.5 um', edition: int | None = 2,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Coherence length from the seeing (P.1621-2 §5.1.1), in m."""
@typed
def turbulence_scale(*, coherence_length: Any, reference_r0: Any, edition: int | None = 2, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Factor that scales a profile to a known coherence length (P.1621-2 §5.1.1), in 1."""
@typed
def coherence_length(*, wavelength: Any, elevation: Any, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m', profile_height: Any = None,
        profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None,
        reference_r0: Any = None, reference_wavelength: Any = '0.5 um', station_height: Any = '0 km',
        cn2_scale: Any = None, edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Coherence length (P.1621-2 §5.1.2), in m."""
@typed
def integrated_turbulence_approx(*, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', edition: int | None = 2, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Integrated profile, approximated (P.1621-2 §5.1.2), in m^(1/3)."""
@typed
def coherence_length_approx(*, wavelength: Any, elevation: Any, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', edition: int | None = 2, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Coherence length, approximated (P.1621-2 §5.1.2), in m."""
@typed
def isoplanatic_angle(*, wavelength: Any, elevation: Any, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m', profile_height: Any = None,
        profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None,
        reference_r0: Any = None, reference_wavelength: Any = '0.5 um', station_height: Any = '0 km',
        cn2_scale: Any = None, edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Isoplanatic angle (P.1621-2 §5.1.3), in rad."""
@typed
def isoplanatic_angle_approx(*, wavelength: Any, elevation: Any, antenna_height: Any = '0 m', rms_wind: Any = '21 m/s',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', edition: int | None = 2, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Isoplanatic angle, approximated (P.1621-2 §5.1.3), in rad."""
@typed
def wind_speed(*, height: Any, ground_wind: Any = None, edition: int | None = 2, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Wind speed at a height (P.1621-2 §5.1.4), in m/s."""
@typed
def time_constant(*, wavelength: Any, elevation: Any, ground_wind: Any = None, antenna_height: Any = '0 m',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m', profile_height: Any = None,
        profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None,
        reference_r0: Any = None, reference_wavelength: Any = '0.5 um', station_height: Any = '0 km',
        cn2_scale: Any = None, profile_wind: Any = None, layer_wind: Any = None, slew_rate: Any = None,
        edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Critical time constant (P.1621-2 §5.1.4), in s."""
@typed
def greenwood_frequency(*, wavelength: Any, elevation: Any, ground_wind: Any = None, antenna_height: Any = '0 m',
        ground_cn2: Any = '1.7e-14 m^(-2/3)', turbulence_height: Any = '20000 m', profile_height: Any = None,
        profile_cn2: Any = None, layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None,
        reference_r0: Any = None, reference_wavelength: Any = '0.5 um', station_height: Any = '0 km',
        cn2_scale: Any = None, profile_wind: Any = None, layer_wind: Any = None, slew_rate: Any = None,
        edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Greenwood frequency (P.1621-2 §5.1.4), in Hz."""
@typed
def point_ahead_angle(*, satellite_velocity: Any, station_velocity: Any, edition: int | None = 2,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Point-ahead angle (P.1621-2 §5.1.5), in rad."""
@typed
def point_ahead_exceeds_isoplanatic(*, satellite_velocity: Any, station_velocity: Any, wavelength: Any, elevation: Any,
        antenna_height: Any = '0 m', rms_wind: Any = '21 m/s', ground_cn2: Any = '1.7e-14 m^(-2/3)',
        turbulence_height: Any = '20000 m', profile_height: Any = None, profile_cn2: Any = None,
        layer_height: Any = None, layer_cn2dh: Any = None, layer_fraction: Any = None, reference_r0: Any = None,
        reference_wavelength: Any = '0.5 um', station_height: Any = '0 km', cn2_scale: Any = None,
        edition: int | None = 2, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Whether the point-ahead angle exceeds the isoplanatic angle (P.1621-2 §5.1.5), in 1."""
