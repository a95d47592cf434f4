# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def vapour_density(*, latitude: Any, longitude: Any, p: Any, station_height: Any = None, edition: int | None = 6,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Surface vapour density exceeded for p % of the year (P.836-6 Annexes 1 and 2), in g/m^3."""
@typed
def water_vapour(*, latitude: Any, longitude: Any, p: Any, station_height: Any = None, edition: int | None = 6,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Columnar vapour exceeded for p % of the year (P.836-6 Annexes 1 and 2), in kg/m^2."""
