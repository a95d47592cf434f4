# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def yearly_deviation(*, p: Any, climatic_ratio: Any, edition: int | None = 3, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Standard deviation of the percentage of time, from year to year (P.678-3 Annexes 2 and 3), in %."""
@typed
def exceedance_risk(*, p: Any, yearly_percentage: Any, climatic_ratio: Any, edition: int | None = 3,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Risk that one year's percentage of time is above a given one (P.678-3 Annexes 2 and 3), in %."""
@typed
def percentage_at_risk(*, p: Any, risk: Any, climatic_ratio: Any, edition: int | None = 3, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Percentage of time that one year exceeds with a given risk (P.678-3 Annexes 2 and 3), in %."""
