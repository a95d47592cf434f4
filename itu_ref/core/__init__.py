"""The engine. It knows no Recommendation, and its rooms import one way: notation, records, compiler, runtime."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType

# Pickles of release 0.1.0 name these modules.
_MOVED = {
    "nodes": "notation", "registry": "notation", "symbols": "notation", "units": "notation",
    "procedure": "runtime", "steps": "runtime",
}  # fmt: skip


def _moved(module: str, name: str) -> object:
    if name.startswith("__"):  # a tool that looks through all modules must not load them
        raise AttributeError(name)
    return getattr(import_module(f".{_MOVED[module]}.{module}", __name__), name)


for _module in _MOVED:
    _alias = sys.modules[f"{__name__}.{_module}"] = ModuleType(f"{__name__}.{_module}")
    vars(_alias)["__getattr__"] = partial(_moved, _module)
