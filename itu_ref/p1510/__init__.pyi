# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def monthly_temperature(*, latitude: Any, longitude: Any, month: Any, edition: int | None = 1,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Mean surface temperature of a month (P.1510-1), in K."""
@typed
def annual_temperature(*, latitude: Any, longitude: Any, edition: int | None = 1, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Mean surface temperature of the year (P.1510-1), in K."""
