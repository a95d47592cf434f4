# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def rain_rate(*, latitude: Any, longitude: Any, edition: int | None = 7, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Rain rate exceeded for 0.01 % of the year (P.837-7 Annex 1), in mm/h."""
@typed
def rain_probability(*, latitude: Any, longitude: Any, edition: int | None = 7, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Probability of rain (P.837-7 Annex 1), in %."""
@typed
def rain_rate_exceeded(*, latitude: Any, longitude: Any, p: Any, edition: int | None = 7, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Rain rate exceeded for p % of the year, by the full method (P.837-7 Annex 1), in mm/h."""
