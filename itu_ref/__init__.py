"""The executable reference for ITU-R P.1621, P.1622, P.834 and P.618.

Each Recommendation is a module, such as `itu_ref.p618`. Names load on first use, so that
the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .core.errors import (
    DimensionError,
    DoubtWarning,
    InputError,
    InputWarning,
    MissingExtraError,
    PrecisionError,
    RangeError,
    RangeWarning,
    UnusedArgumentWarning,
)
from .moved import register_old_names

if TYPE_CHECKING:
    from . import (
        p311,
        p453,
        p618,
        p676,
        p678,
        p834,
        p835,
        p836,
        p837,
        p838,
        p839,
        p840,
        p841,
        p1510,
        p1511,
        p1621,
        p1622,
        p1623,
        p1815,
        p2145,
    )  # fmt: skip
    from .catalog import equation, equations, lookup, methods, table
    from .core.notation.registry import Q_, ureg
    from .core.recommendation import Recommendation, Scope
    from .core.records import Provenance

__version__ = "0.3.0"
__all__ = [
    "Q_", "DimensionError", "InputError", "MissingExtraError", "PrecisionError", "RangeError", "RangeWarning",
    "DoubtWarning", "InputWarning", "UnusedArgumentWarning",
    "equation", "equations", "lookup", "methods", "table", "ureg", "Provenance", "Recommendation", "Scope",
    "p453", "p618", "p834", "p837", "p838", "p839", "p841", "p1510", "p1511", "p1621", "p1622",
    "p676", "p835", "p836", "p840", "p2145", "p311", "p678", "p1623", "p1815",
]  # fmt: skip
_HOMES = dict.fromkeys(("Q_", "ureg"), ".core.notation.registry")
_HOMES |= dict.fromkeys(("Provenance", "Recommendation", "Scope"), ".core.recommendation")

register_old_names()


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'itu_ref' has no attribute {name!r}")
    if name[1:].isdigit():
        return import_module(f".{name}", __name__)
    return getattr(import_module(_HOMES.get(name, ".catalog"), __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)
