# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def liquid_water_coefficient(*, frequency: Any, temperature: Any, edition: int | None = 9, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Specific attenuation of cloud or fog, for 1 g/m³ of water (P.840-9 §2), in dB/km/(g/m^3)."""
@typed
def specific_attenuation(*, frequency: Any, temperature: Any, water_density: Any, edition: int | None = 9,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Specific attenuation of cloud or fog (P.840-9 §2), in dB/km."""
@typed
def mass_absorption_coefficient(*, frequency: Any, edition: int | None = 9, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Mass absorption coefficient of cloud (P.840-9 §3-4), in dB/(kg/m^2)."""
@typed
def liquid_water(*, latitude: Any, longitude: Any, p: Any, month: Any = 0.0, edition: int | None = 9,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Liquid water exceeded for p % of the time (P.840-9 §3-4), in kg/m^2."""
@typed
def cloud_attenuation(*, frequency: Any, elevation: Any, liquid_water: Any = None, latitude: Any = None,
        longitude: Any = None, p: Any = None, month: Any = 0.0, edition: int | None = 9, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Attenuation by cloud (P.840-9 §3-4), in dB."""
@typed
def lognormal_cloud_attenuation(*, latitude: Any, longitude: Any, frequency: Any, elevation: Any, p: Any,
        edition: int | None = 9, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Attenuation by cloud, by the log-normal fit (P.840-9 §3-4), in dB."""
@typed
def modified_liquid_water_coefficient(*, frequency: Any, edition: int | None = 8, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Coefficient of cloud for measured liquid water (P.840-8 §3-4), in dB/km/(g/m^3)."""
@typed
def measured_cloud_attenuation(*, frequency: Any, elevation: Any, liquid_water: Any, edition: int | None = 8,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Attenuation by cloud, from measured liquid water (P.840-8 §3-4), in dB."""
