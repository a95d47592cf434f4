# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def station_height(*, latitude: Any, longitude: Any, edition: int | None = 2, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Height of the ground above sea level (P.1511-2), in km."""
