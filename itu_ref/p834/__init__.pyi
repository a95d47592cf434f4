# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def ray_curvature(*, refractivity_gradient: Any, apparent_elevation: Any = '0 deg', refractive_index: Any = 1.0,
        edition: int | None = 4, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Curvature of a ray (P.834-4 §1-3), in 1/km."""
@typed
def effective_earth_radius(*, refractivity_gradient: Any, edition: int | None = 4, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Effective radius of the Earth (P.834-4 §1-3), in km."""
@typed
def effective_radius_factor(*, refractivity_gradient: Any, edition: int | None = 4, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Effective-radius factor (P.834-4 §1-3), in 1."""
@typed
def modified_refractivity(*, refractivity: Any, height: Any, edition: int | None = 4, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Modified refractivity (P.834-4 §1-3), in N-units."""
@typed
def refractive_index(*, height: Any, edition: int | None = 4, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Refractive index of the reference atmosphere (P.834-4 §4), in 1."""
@typed
def refraction_correction_integral(*, station_height: Any, apparent_elevation: Any, edition: int | None = 4,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Refraction correction, by the integral (P.834-4 §4), in deg."""
@typed
def refraction_correction(*, station_height: Any, apparent_elevation: Any, edition: int | None = 4,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Refraction correction (P.834-4 §4), in deg."""
@typed
def minimum_elevation(*, station_height: Any, edition: int | None = 4, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Minimum apparent elevation (P.834-4 §4), in deg."""
@typed
def is_visible(*, station_height: Any, elevation: Any, edition: int | None = 4, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Whether a space station is visible (P.834-4 §4), in 1."""
@typed
def apparent_elevation(*, station_height: Any, elevation: Any, edition: int | None = 4, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Apparent elevation (P.834-4 §4), in deg."""
@typed
def apparent_elevation_solved(*, station_height: Any, elevation: Any, edition: int | None = 4,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Apparent elevation, by solving (12) (P.834-4 §4), in deg."""
@typed
def beam_spreading_loss(*, station_height: Any, elevation: Any, edition: int | None = 9, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Loss by beam spreading (P.834-9 §5), in dB."""
@typed
def excess_path_length_profile(*, path_distance: Any, path_refractivity: Any, edition: int | None = 4,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Excess path length, from refractivity along the path (P.834-4 §6), in m."""
@typed
def excess_path_length_integral(*, station_height: Any, apparent_elevation: Any, edition: int | None = 4,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Excess path length through the reference atmosphere (P.834-4 §6), in m."""
@typed
def vertical_excess_path_length(*, pressure: Any, temperature: Any, humidity: Any, region: Any = 'other',
        edition: int | None = 4, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Excess path length at the zenith (P.834-4 §6), in m."""
@typed
def excess_path_length(*, elevation: Any, pressure: Any, temperature: Any, humidity: Any, region: Any = 'other',
        surface_refractivity: Any = '315 N-units', station_height: Any = '0 km', edition: int | None = 4,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Excess path length, from surface weather (P.834-4 §6), in m."""
@typed
def excess_path_length_vapour(*, elevation: Any, pressure: Any, temperature: Any, water_vapour: Any,
        edition: int | None = 4, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Excess path length, from the water vapour in the column (P.834-4 §6), in m."""
@typed
def hydrostatic_excess(*, pressure: Any, latitude: Any, station_height: Any, edition: int | None = 9,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Hydrostatic excess at the zenith, from the pressure (P.834-9 §6), in m."""
@typed
def wet_excess(*, vapour_pressure: Any, vapour_temperature: Any, vapour_decrease_factor: Any, latitude: Any,
        station_height: Any, edition: int | None = 9, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Wet excess at the zenith, from the vapour pressure (P.834-9 §6), in m."""
@typed
def hydrostatic_mapping_factor(*, apparent_elevation: Any, latitude: Any, day_of_year: Any,
        hydrostatic_coefficient: Any = None, longitude: Any = None, edition: int | None = 9, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Ratio of the hydrostatic excess on a slant path to that at the zenith (P.834-9 §6), in 1."""
@typed
def wet_mapping_factor(*, apparent_elevation: Any, wet_coefficient: Any = None, latitude: Any = None,
        longitude: Any = None, day_of_year: Any = None, edition: int | None = 9, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Ratio of the wet excess on a slant path to that at the zenith (P.834-9 §6), in 1."""
@typed
def seasonal_vertical_excess(*, latitude: Any, longitude: Any, day_of_year: Any, station_height: Any = None,
        edition: int | None = 9, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Excess path length at the zenith, from a site and a day (P.834-9 §6), in m."""
@typed
def seasonal_excess_path_length(*, latitude: Any, longitude: Any = None, day_of_year: Any, apparent_elevation: Any,
        station_height: Any = None, hydrostatic_excess: Any = None, wet_excess: Any = None,
        hydrostatic_coefficient: Any = None, wet_coefficient: Any = None, edition: int | None = 9,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Excess path length, from a site and a day (P.834-9 §6), in m."""
@typed
def is_duct(*, refractivity_gradient: Any, edition: int | None = 4, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Whether a layer is a duct (P.834-4 §7), in 1."""
@typed
def trapping_angle(*, refractivity_gradient: Any, thickness: Any, edition: int | None = 4, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Trapping angle of a duct (P.834-4 §7), in rad."""
