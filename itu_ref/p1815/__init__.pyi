# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def band_probability(*, lower_threshold: Any, upper_threshold: Any, threshold_2: Any, frequency: Any = None,
        separation: Any = None, elevation_1: Any = None, elevation_2: Any = None, latitude_1: Any = None,
        latitude_2: Any = None, station_height_1: Any = None, station_height_2: Any = None, rain_height_1: Any = None,
        rain_height_2: Any = None, rain_rate_1: Any = None, rain_rate_2: Any = None, rain_probability_1: Any = None,
        rain_probability_2: Any = None, tilt: Any = '45 deg', longitude_1: Any = None, longitude_2: Any = None,
        log_mean_1: Any = None, log_sigma_1: Any = None, log_mean_2: Any = None, log_sigma_2: Any = None,
        lower_exceedance: Any = None, upper_exceedance: Any = None, edition: int | None = 1, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Probability of a fade within a band on one path, and below a threshold on another (P.1815-1 Annex 1), in %."""
@typed
def differential_probability(*, lower_threshold: Any, upper_threshold: Any, difference: Any, frequency: Any = None,
        separation: Any = None, elevation_1: Any = None, elevation_2: Any = None, latitude_1: Any = None,
        latitude_2: Any = None, station_height_1: Any = None, station_height_2: Any = None, rain_height_1: Any = None,
        rain_height_2: Any = None, rain_rate_1: Any = None, rain_rate_2: Any = None, rain_probability_1: Any = None,
        rain_probability_2: Any = None, tilt: Any = '45 deg', strip_width: Any = '0.01 dB', longitude_1: Any = None,
        longitude_2: Any = None, log_mean_1: Any = None, log_sigma_1: Any = None, log_mean_2: Any = None,
        log_sigma_2: Any = None, lower_exceedance: Any = None, upper_exceedance: Any = None, edition: int | None = 1,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Probability of a fade within a band on one path, and a lesser one on another (P.1815-1 Annex 1), in %."""
