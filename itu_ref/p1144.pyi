# Written by `python -m itu_ref.render.stubs` from the records.
from typing import Any

def __getattr__(name: str) -> Any: ...

