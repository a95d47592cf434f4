# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def fade_duration_probability(*, duration: Any, attenuation: Any, elevation: Any, frequency: Any,
        edition: int | None = 1, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Fraction of the fades that last longer than a duration (P.1623-1 §2.2), in 1."""
@typed
def fade_time_fraction(*, duration: Any, attenuation: Any, elevation: Any, frequency: Any, edition: int | None = 1,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Fraction of the fading time in fades longer than a duration (P.1623-1 §2.2), in 1."""
@typed
def fade_count(*, duration: Any, attenuation: Any, elevation: Any, frequency: Any, p: Any = None,
        total_fade_time: Any = None, edition: int | None = 1, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Number of fades a year that last longer than a duration (P.1623-1 §2.2), in 1."""
@typed
def fade_time(*, duration: Any, attenuation: Any, elevation: Any, frequency: Any, p: Any = None,
        total_fade_time: Any = None, edition: int | None = 1, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Time a year in fades longer than a duration (P.1623-1 §2.2), in s."""
@typed
def fade_slope_deviation(*, attenuation: Any, cutoff_frequency: Any, interval: Any,
        climate_factor: Any = '0.01 1/s^(1/2)', edition: int | None = 1, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Standard deviation of the fade slope (P.1623-1 §3.2), in dB/s."""
@typed
def fade_slope_density(*, slope: Any, attenuation: Any, cutoff_frequency: Any, interval: Any,
        climate_factor: Any = '0.01 1/s^(1/2)', edition: int | None = 1, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Probability density of the fade slope (P.1623-1 §3.2), in s/dB."""
@typed
def fade_slope_probability(*, slope: Any, attenuation: Any, cutoff_frequency: Any, interval: Any,
        climate_factor: Any = '0.01 1/s^(1/2)', edition: int | None = 1, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Probability that a fade slope is exceeded (P.1623-1 §3.2), in 1."""
@typed
def absolute_fade_slope_probability(*, slope: Any, attenuation: Any, cutoff_frequency: Any, interval: Any,
        climate_factor: Any = '0.01 1/s^(1/2)', edition: int | None = 1, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Probability that a fade slope is exceeded in either direction (P.1623-1 §3.2), in 1."""
