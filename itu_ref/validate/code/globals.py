"""Find the constants that a Python statement reads from outside its function: tables, and other files' numbers.

They are the same in every case, so they are no columns. Each is kept once, written out, in `Source.tables`.
"""

import ast
import inspect
from types import FrameType, MemberDescriptorType
from typing import Any

import numpy as np

from .program import Site, Source

_MOST_ITEMS = 130  # along one side of a table
_DEPTH = 4
_NUMBERS = (int, float, np.integer, np.floating)
_TABLES = (list, tuple, dict, np.ndarray)


def attribute_of(holder: Any, name: str) -> Any:
    """Read without running any property of theirs."""
    if name in (own := getattr(holder, "__dict__", {})):
        return own[name]
    found = inspect.getattr_static(holder, name, None)
    return getattr(holder, name, None) if isinstance(found, MemberDescriptorType) else found


def _written_out(value: Any, depth: int = _DEPTH) -> ast.expr:
    if type(value) is np.ndarray and value.size <= 10 * _MOST_ITEMS:
        value = value.tolist()
    if isinstance(value, _NUMBERS) and abs(value) < 1e308:  # type: ignore[operator]
        return ast.Constant(float(value))
    if not (depth and isinstance(value, list | tuple | dict) and len(value) <= _MOST_ITEMS):
        return ast.Constant(value if type(value) is str else None)
    if isinstance(value, dict):
        keys: list[ast.expr | None] = [_written_out(key, 0) for key in value]
        return ast.Dict(keys, [_written_out(item, depth - 1) for item in value.values()])
    return ast.List([_written_out(item, depth - 1) for item in value], ast.Load())


def _outer_value(path: str, frame: FrameType) -> tuple[str, Any]:
    """The number or table at which a path arrives, and the path so far."""
    reached, *attributes = path.split(".")
    if reached == "self" and attributes:
        value: Any = type(frame.f_locals.get(reached))
    else:
        value = None if reached in frame.f_locals else frame.f_globals.get(reached)
    for attribute in attributes:
        if value is None or isinstance(value, (*_NUMBERS, *_TABLES)):
            break
        reached, value = f"{reached}.{attribute}", attribute_of(value, attribute)
    return reached, value if isinstance(value, (*_NUMBERS, *_TABLES)) else None


class Globals:
    def __init__(self) -> None:
        self._paths: dict[Site, list[str]] = {}  # those of each statement that lead to a constant
        self._first: dict[tuple[Source, str], Any] = {}

    def note(self, site: Site, frame: FrameType) -> None:
        """Keep what a statement reads. A name that is later found with another value was no constant."""
        if site not in self._paths:
            self._paths[site] = [path for path in site.paths if _outer_value(path, frame)[1] is not None]
        for path in self._paths[site]:
            name, value = _outer_value(path, frame)
            if (site.source, name) not in self._first:
                self._first[site.source, name] = value
                site.source.tables[name] = _written_out(value)
            elif value is not self._first[site.source, name]:
                site.source.tables.pop(name, None)
