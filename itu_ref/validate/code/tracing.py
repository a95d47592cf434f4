"""Watch a Python call through the interpreter's trace hook, so that their files need no change."""

import dataclasses
import sys
import sysconfig
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from pathlib import Path
from types import FrameType, SimpleNamespace
from typing import Any

import numpy as np

from .globals import Globals, attribute_of
from .program import RETURN, SHORT, Assigned, Entered, Event, Leaves, Left, Site, is_recorded, leaves_of_array
from .python_source import PythonFile, read_file

# Libraries whose insides are never the user's method.
_LIBRARIES = {
    "numpy", "scipy", "pint", "astropy", "mpmath", "sympy", "pandas", "matplotlib", "numba", "xarray", "pyproj",
    "torch", "jax", "_pytest", "pluggy", "flexparser", "flexcache",
}  # fmt: skip
_OURS = Path(__file__).parents[2]
_STANDARD = Path(sysconfig.get_paths()["stdlib"])
_MAX_EVENTS = 4000  # of one call
_MAX_FIELDS = 40


def leaves_of(
    value: Any, depth: int = 2, units: dict[str, Any] | None = None, path: str = "", with_complex: bool = False
) -> Leaves:
    """The real numbers in a value, each under its path. `units` gathers those that are quantities."""
    if type(value) is float or type(value) is np.float64:
        return {path: float(value)}
    if isinstance(value, complex) and value.imag == 0:
        return {path: float(value.real)}
    if with_complex and isinstance(value, np.ndarray) and value.dtype.kind == "c" and value.size == 1:
        return leaves_of(value.item(), path=path, with_complex=True)
    if with_complex and isinstance(value, complex):
        return {f"{path}.real": float(value.real), f"{path}.imag": float(value.imag)}
    if isinstance(value, Real | np.bool_):
        return {path: float(value)} if abs(value) < 1e308 else {}  # type: ignore[operator]
    if hasattr(type(value), "magnitude") or hasattr(type(value), "to_value"):  # Pint's and astropy's
        if units is not None:
            units[path] = value
        value = np.asarray(value.magnitude if hasattr(type(value), "magnitude") else value.value)
    if isinstance(value, list) and len(value) > SHORT and isinstance(value[0], float):
        value = np.array([x if isinstance(x, float) else np.nan for x in value])
    if isinstance(value, np.ndarray):
        found = leaves_of_array(np.asarray(value)) if value.dtype.kind in "fiub" and value.size else {}
        return {path + inner: number for inner, number in found.items()}
    fields = _fields(value) if depth else {}
    return {
        inner: number
        for key, field in fields.items()
        for inner, number in leaves_of(field, depth - 1, units, f"{path}.{key}", with_complex).items()
    }


def _fields(value: Any) -> Mapping[Any, Any]:
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return value._asdict()
    if isinstance(value, tuple | list):
        return dict(enumerate(value)) if len(value) <= SHORT else {}
    if isinstance(value, Mapping):
        return value if len(value) <= _MAX_FIELDS else {}
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {field.name: getattr(value, field.name, None) for field in dataclasses.fields(value)}
    return vars(value) if isinstance(value, SimpleNamespace) else {}


def _has_attributes(value: Any) -> bool:
    kind = type(value)
    return not issubclass(kind, tuple) and (kind.__dictoffset__ != 0 or hasattr(kind, "__slots__"))


class Tracer:
    """Records the variables of their own files: everything but Python's library, the numerical ones and ours."""

    def __init__(self) -> None:
        self.files: dict[str, PythonFile | None] = {}
        self.events: list[Event] = []
        self.globals = Globals()
        self._calls: Counter[object] = Counter()
        self._objects: dict[int, object] = {}  # kept alive through a call, so that no two have one identity

    def file(self, name: str) -> PythonFile | None:
        if name not in self.files:
            path = Path(name)
            is_installed = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
            is_library = not _LIBRARIES.isdisjoint(path.parts) if is_installed else _STANDARD in path.parents
            self.files[name] = None if is_library or _OURS in path.parents else read_file(name)
        return self.files[name]

    @contextmanager
    def recording(self, events: list[Event]) -> Iterator[None]:
        self.events, self._calls = events, Counter()
        earlier = sys.gettrace()
        sys.settrace(self._on_call)
        try:
            yield
        finally:
            sys.settrace(earlier)
            self._objects.clear()

    def identity(self, value: Any) -> int | None:
        """None for what cannot be changed under another name, or is only a number."""
        if not (isinstance(value, list | dict) or _has_attributes(value)):
            return None
        self._objects[id(value)] = value
        return id(value)

    def assigned(self, site: Site, name: str, value: Any, owner: Any = None) -> None:
        leaves = leaves_of(value, with_complex=True)
        identity = None if "" in leaves else self.identity(value)
        self.events.append(Assigned(site, name, leaves, identity, None if owner is None else self.identity(owner)))

    def _on_call(self, frame: FrameType, event: str, _: Any) -> Callable[..., Any] | None:
        code = frame.f_code
        file = self.file(code.co_filename)
        header = file.headers.get(code.co_firstlineno) if file else None
        is_comprehension = code.co_name.startswith("<") and code.co_name != "<lambda>"
        if not file or not header or is_comprehension or len(self.events) > _MAX_EVENTS:
            return None
        self._calls[code] += 1
        if not is_recorded(self._calls[code]):
            return None
        self.events.append(Entered(code, code.co_name))
        watcher = _Watcher(self, file, is_lambda=code.co_name == "<lambda>")
        if self._calls[code] == 1:
            for site in dict.fromkeys(file.constants[name] for name in code.co_names if name in file.constants):
                watcher.record(frame, site, only_numbers=True)
        watcher.record(frame, header)
        return watcher


class _Watcher:
    """Follows one call. A statement's variables are read when the interpreter moves on from it."""

    def __init__(self, tracer: Tracer, file: PythonFile, is_lambda: bool) -> None:
        self.tracer, self.events, self.file, self.is_lambda = tracer, tracer.events, file, is_lambda
        self.current: Site | None = None
        self.passes: Counter[Site] = Counter()
        self.behind: dict[Site, None] = {}  # statements in a loop whose latest values are not recorded yet

    def __call__(self, frame: FrameType, event: str, value: Any) -> "_Watcher":
        if event == "line" and not self.is_lambda:
            site = self.file.sites.get(frame.f_lineno)
            if site is not self.current:
                self._finish(frame, frame.f_lineno)
                if self.behind and site and not site.in_loop:
                    self._catch_up(frame)
                self.current = site
        elif event == "exception":
            self.current = None
        elif event == "return":
            self._finish(frame)
            self._catch_up(frame)
            site = self.file.lambdas.get(frame.f_code.co_firstlineno) if self.is_lambda else self.current
            if site and RETURN in site.targets:
                self.tracer.globals.note(site, frame)
                self.tracer.assigned(site, RETURN, value)
            self.events.append(Left((RETURN,)))
        return self

    def _finish(self, frame: FrameType, next_line: int = 0) -> None:
        site = self.current
        if not site or (site.heads_a_loop and not site.line < next_line <= self.file.loop_ends[site]):
            return  # the interpreter comes to a loop's head once more, to leave it
        passes = self.passes[site] = self.passes[site] + 1
        if passes == 1:
            self.tracer.globals.note(site, frame)
        if passes <= site.most_passes or is_recorded(passes):
            self.record(frame, site)
        else:
            self.behind[site] = None

    def _catch_up(self, frame: FrameType) -> None:
        for site in self.behind:
            self.record(frame, site)
        self.behind.clear()

    def record(self, frame: FrameType, site: Site, only_numbers: bool = False) -> None:
        variables = frame.f_locals
        if not site.targets and self.events and isinstance(self.events[-1], Left):
            self.events.append(Assigned(site, "", {}))
        for target in site.targets:
            name, *attributes = target.split(".")
            if name == RETURN or (name not in variables and name not in frame.f_globals):
                continue
            owner = value = variables.get(name, frame.f_globals.get(name))
            for attribute in attributes:
                value = attribute_of(value, attribute)
            if not only_numbers or isinstance(value, Real):  # the rows of a table would only confuse
                self.tracer.assigned(site, target, value, owner if attributes else None)
