# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def saturation_pressure(*, temperature: Any, pressure: Any = '1013.25 hPa', edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Saturation pressure over water (P.453-14), in hPa."""
@typed
def wet_refractivity(*, temperature: Any, humidity: Any, pressure: Any = '1013.25 hPa', edition: int | None = 14,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Wet term of refractivity (P.453-14), in N-units."""
@typed
def median_wet_refractivity(*, latitude: Any, longitude: Any, edition: int | None = 14, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Median wet term of refractivity (P.453-14), in N-units."""
