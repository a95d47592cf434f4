# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def oxygen_specific_attenuation(*, frequency: Any, dry_pressure: Any, temperature: Any, vapour_density: Any,
        edition: int | None = 13, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Specific attenuation of dry air (P.676-13 Annex 1 §1), in dB/km."""
@typed
def vapour_specific_attenuation(*, frequency: Any, dry_pressure: Any, temperature: Any, vapour_density: Any,
        edition: int | None = 13, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Specific attenuation of water vapour (P.676-13 Annex 1 §1), in dB/km."""
@typed
def specific_attenuation(*, frequency: Any, dry_pressure: Any, temperature: Any, vapour_density: Any,
        edition: int | None = 13, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Specific attenuation of the gases (P.676-13 Annex 1 §1), in dB/km."""
@typed
def slant_path_attenuation(*, frequency: Any, apparent_elevation: Any, station_height: Any = '0 km',
        top_height: Any = '100 km', sounding_height: Any = None, sounding_pressure: Any = None,
        sounding_temperature: Any = None, sounding_vapour_density: Any = None, edition: int | None = 13,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Attenuation of a slant path, layer by layer (P.676-13 Annex 1 §2.2), in dB."""
@typed
def ray_bending(*, apparent_elevation: Any, station_height: Any = '0 km', top_height: Any = '100 km',
        sounding_height: Any = None, sounding_pressure: Any = None, sounding_temperature: Any = None,
        sounding_vapour_density: Any = None, edition: int | None = 13, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Bending of a ray through the layers (P.676-13 Annex 1 §2.2), in rad."""
@typed
def oxygen_attenuation(*, latitude: Any = None, longitude: Any = None, frequency: Any, elevation: Any, p: Any = None,
        station_height: Any = None, pressure: Any = None, dry_pressure: Any = None, temperature: Any = None,
        vapour_density: Any = None, mean_pressure: Any = None, mean_temperature: Any = None,
        mean_vapour_density: Any = None, month: Any = 0.0, edition: int | None = 13, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Attenuation of a slant path by oxygen (P.676-13 Annex 2), in dB."""
@typed
def vapour_attenuation(*, latitude: Any = None, longitude: Any = None, frequency: Any, elevation: Any, p: Any = None,
        station_height: Any = None, pressure: Any = None, dry_pressure: Any = None, temperature: Any = None,
        vapour_density: Any = None, water_vapour: Any = None, mean_pressure: Any = None, mean_temperature: Any = None,
        mean_vapour_density: Any = None, month: Any = 0.0, edition: int | None = 13, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Attenuation of a slant path by water vapour (P.676-13 Annex 2), in dB."""
@typed
def gas_attenuation(*, latitude: Any = None, longitude: Any = None, frequency: Any, elevation: Any, p: Any = None,
        station_height: Any = None, pressure: Any = None, dry_pressure: Any = None, temperature: Any = None,
        vapour_density: Any = None, water_vapour: Any = None, mean_pressure: Any = None, mean_temperature: Any = None,
        mean_vapour_density: Any = None, month: Any = 0.0, edition: int | None = 13, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Attenuation of a slant path by the gases (P.676-13 Annex 2), in dB."""
@typed
def weibull_vapour_attenuation(*, latitude: Any = None, longitude: Any = None, frequency: Any, elevation: Any, p: Any,
        station_height: Any = None, weibull_shape: Any = None, weibull_scale: Any = None, mean_pressure: Any = None,
        mean_temperature: Any = None, mean_vapour_density: Any = None, edition: int | None = 13,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Attenuation by water vapour, by the Weibull fit (P.676-13 Annex 2), in dB."""
