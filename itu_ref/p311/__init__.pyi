# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

from itu_ref.core.runtime.signatures import typed

def __getattr__(name: str) -> Any: ...

@typed
def testing_variable(*, predicted: Any, measured: Any, edition: int | None = 12, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """Testing variable of one link at one percentage (P.311-12 §4.2), in 1."""
@typed
def rms_error(*, mean: Any, deviation: Any, edition: int | None = 12, reading: str = 'intended',
        out_of_range: str = 'warn', units: Any = None) -> Any:
    """R.m.s. of the testing variable (P.311-12 §4.2), in 1."""
