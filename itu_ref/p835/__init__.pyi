# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def temperature(*, height: Any, edition: int | None = 6, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Temperature of the reference atmosphere (P.835-6 Annex 1 §1), in K."""
@typed
def pressure(*, height: Any, edition: int | None = 6, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Total pressure of the reference atmosphere (P.835-6 Annex 1 §1), in hPa."""
@typed
def vapour_density(*, height: Any, edition: int | None = 6, reading: str = 'intended', out_of_range: str = 'warn',
        units: Any = None) -> Any:
    """Water vapour density of the reference atmosphere (P.835-6 Annex 1 §1), in g/m^3."""
