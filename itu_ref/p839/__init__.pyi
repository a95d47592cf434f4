# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def rain_height(*, latitude: Any, longitude: Any, edition: int | None = 4, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Rain height (P.839-4), in km."""
