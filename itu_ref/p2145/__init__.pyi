# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def pressure(*, latitude: Any, longitude: Any, p: Any, station_height: Any = None, month: Any = 0.0,
        edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """The surface pressure exceeded for p % of the time (P.2145-0 §2), in hPa."""
@typed
def temperature(*, latitude: Any, longitude: Any, p: Any, station_height: Any = None, month: Any = 0.0,
        edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """The surface temperature exceeded for p % of the time (P.2145-0 §2), in K."""
@typed
def vapour_density(*, latitude: Any, longitude: Any, p: Any, station_height: Any = None, month: Any = 0.0,
        edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """The surface vapour density exceeded for p % of the time (P.2145-0 §2), in g/m^3."""
@typed
def water_vapour(*, latitude: Any, longitude: Any, p: Any, station_height: Any = None, month: Any = 0.0,
        edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """The columnar vapour exceeded for p % of the time (P.2145-0 §2), in kg/m^2."""
@typed
def mean_pressure(*, latitude: Any, longitude: Any, station_height: Any = None, month: Any = 0.0,
        edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """The mean surface pressure (P.2145-0 §2), in hPa."""
@typed
def mean_temperature(*, latitude: Any, longitude: Any, station_height: Any = None, month: Any = 0.0,
        edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """The mean surface temperature (P.2145-0 §2), in K."""
@typed
def mean_vapour_density(*, latitude: Any, longitude: Any, station_height: Any = None, month: Any = 0.0,
        edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """The mean surface vapour density (P.2145-0 §2), in g/m^3."""
@typed
def mean_water_vapour(*, latitude: Any, longitude: Any, station_height: Any = None, month: Any = 0.0,
        edition: int | None = 0, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """The mean columnar vapour (P.2145-0 §2), in kg/m^2."""
@typed
def weibull_shape(*, latitude: Any, longitude: Any, edition: int | None = 0, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """The Weibull shape of the columnar vapour (P.2145-0 §2), in 1."""
@typed
def weibull_scale(*, latitude: Any, longitude: Any, station_height: Any = None, edition: int | None = 0,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """The Weibull scale of the columnar vapour (P.2145-0 §2), in kg/m^2."""
