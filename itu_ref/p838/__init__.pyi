# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def coefficient_k(*, frequency: Any, elevation: Any, tilt: Any = '45 deg', edition: int | None = 3,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Coefficient k of the power law (P.838-3), in 1."""
@typed
def exponent_alpha(*, frequency: Any, elevation: Any, tilt: Any = '45 deg', edition: int | None = 3,
        reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Exponent α of the power law (P.838-3), in 1."""
@typed
def specific_attenuation(*, frequency: Any, rain_rate: Any, elevation: Any, tilt: Any = '45 deg',
        edition: int | None = 3, reading: str = 'intended', out_of_range: str = 'warn', units: Any = None) -> Any:
    """Specific attenuation of rain (P.838-3), in dB/km."""
