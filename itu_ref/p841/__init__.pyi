# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def worst_month_percentage(*, p: Any, worst_month_q1: Any = 2.85, worst_month_beta: Any = 0.13, edition: int | None = 6,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Percentage of the worst month (P.841-6), in %."""
@typed
def annual_percentage(*, p: Any, worst_month_q1: Any = 2.85, worst_month_beta: Any = 0.13, edition: int | None = 6,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Percentage of the year (P.841-6), in %."""
