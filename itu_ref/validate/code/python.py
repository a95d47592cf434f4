"""Find a Python function of theirs, and call it with the values that a wiring gives its parameters."""

import ast
import contextlib
import importlib
import importlib.util
import inspect
import os
import sys
import tokenize
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError, nearest, shorten
from .containing import Hung, contained, described, limited
from .importing import CALL_SECONDS, LOAD_SECONDS, blanks_for_libraries, import_file
from .program import NOT_TRIED, Trace
from .python_parameters import parameters_of, records_taken, source_of
from .tracing import Tracer, leaves_of

_HANGING_SECONDS = 20.0  # in all, after which the remaining cases are not tried


class Method(NamedTuple):
    """A method of a class that is to be made anew for each case."""

    kind: type
    name: str


class _Structure(dict[str, Any]):
    """Stands for a parameter that their code reads by key or by attribute."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]


def _listed(path: str) -> str:
    """The functions of a file, for a message."""
    try:
        with tokenize.open(path) as stream:
            body = ast.parse(stream.read()).body
    except (OSError, SyntaxError, ValueError):
        return ""
    names = [node.name for node in body if isinstance(node, ast.FunctionDef)]
    for kind in (node for node in body if isinstance(node, ast.ClassDef)):
        names += [f"{kind.name}.{node.name}" for node in kind.body if isinstance(node, ast.FunctionDef)]
    public = [name for name in names if not name.rpartition(".")[2].startswith("_")]
    return f" It has: {', '.join(public[:30])}." if public else ""


def load_function(reference: str, timeout: float | None = None) -> "PythonProgram":
    """`file.py:function`, `module:function` or `file.py:Class.method`."""
    where, _, name = reference.rpartition(":")
    if not where or not name.replace(".", "_").isidentifier():
        raise InputError(
            f"{shorten(reference)} must have the form file.py:function, or module:function.{_listed(reference)}"
        )
    notes: list[str] = []
    os.environ.setdefault("MPLBACKEND", "Agg")  # a script's plots open no window
    try:
        with contained(quiet=True), blanks_for_libraries(notes):
            if where.endswith(".py"):
                found: Any = import_file(Path(where).resolve(), notes)
            else:
                sys.path.insert(0, str(Path.cwd()))
                with limited(LOAD_SECONDS):
                    found = importlib.import_module(where)
    except Hung:
        raise InputError(f"Cannot import {shorten(where)}: it did not finish within {LOAD_SECONDS:g} s.") from None
    except (Exception, SystemExit) as error:
        raise InputError(f"Cannot import {shorten(where)}: {described(error)}.") from None
    for part in name.split("."):
        holder, found = found, getattr(found, part, None)
        if found is None:
            raise InputError(
                " ".join(
                    [f"{where} has no function {shorten(name)}.{nearest(part, dir(holder)) or _listed(where)}", *notes]
                )
            )
    if isinstance(holder, type) and not (inspect.ismethod(found) or _is_static(holder, part)):
        found = Method(holder, part)
    elif not callable(found):
        raise InputError(f"{shorten(name)} in {where} is not a function.")
    program = PythonProgram(found, timeout)
    program.notes += notes[:5]
    return program


def _is_static(kind: type, name: str) -> bool:
    return isinstance(inspect.getattr_static(kind, name), staticmethod)


def _as_method(function: Any) -> Method | None:
    """`Class.method`, given as a plain function."""
    path = getattr(function, "__qualname__", "").split(".")
    if not inspect.isfunction(function) or len(path) != 2:
        return None
    kind = inspect.unwrap(function).__globals__.get(path[0])
    return Method(kind, path[1]) if isinstance(kind, type) and not _is_static(kind, path[1]) else None


class PythonProgram:
    """A function, or a class's method together with its constructor."""

    def __init__(self, target: Callable[..., Any] | Method, timeout: float | None = None) -> None:
        target = getattr(target, "py_func", target)  # what Numba has compiled cannot be watched
        self.target = target if isinstance(target, Method) else _as_method(target) or target
        self.timeout = timeout or CALL_SECONDS
        self.tracer, self.hangs, self.batch = Tracer(), 0, 1
        self.takes_arrays, self.has_answered = False, False
        self.notes: list[str] = []
        self.outputs: Sequence[str] = ()
        if isinstance(self.target, Method):
            kind, name = self.target
            function = getattr(kind, name)
            is_property = not callable(function)
            function = getattr(function, "fget", None) or getattr(function, "func", function)
            self.name = f"{kind.__name__}.{name}"
            self.for_constructor = parameters_of(kind, inspect.getdoc(kind.__init__) or "")[0]  # type: ignore[misc]
            self.for_call, self.takes_any = [], False
            if not is_property:
                own, self.takes_any = parameters_of(function)
                first = next(iter(inspect.signature(function).parameters), "")
                self.for_call = [parameter for parameter in own if parameter.name.partition(".")[0] != first]
        else:
            function, self.for_constructor = self.target, []
            self.name = getattr(function, "__name__", "the function")
            self.for_call, self.takes_any = parameters_of(function)
        self.parameters = list({p.name: p for p in (*self.for_constructor, *self.for_call)}.values())
        self.about_result = f"{self.name} {inspect.getdoc(function) or ''}"
        code = getattr(inspect.unwrap(getattr(function, "func", function)), "__code__", None)
        file = self.tracer.file(code.co_filename) if code else None
        self.words = set(file.words if file else source_of(function).split())
        for value in getattr(function, "__globals__", {}).values():  # and those of their other files that it imports
            path = getattr(value, "__file__", None) if inspect.ismodule(value) else None
            if inspect.isfunction(value):
                path = value.__code__.co_filename
            if isinstance(path, str) and path.endswith(".py") and (other := self.tracer.file(path)):
                self.words |= other.words

    def _call(self, given: Mapping[str, Any]) -> Any:
        if not isinstance(self.target, Method):
            return _called(self.target, given)
        made_with, own = ({p.name for p in parameters} for parameters in (self.for_constructor, self.for_call))
        instance = _called(self.target.kind, {name: value for name, value in given.items() if name in made_with})
        found = getattr(instance, self.target.name)
        if callable(found):
            found = _called(found, {name: x for name, x in given.items() if name in own or name not in made_with})
        return instance if found is None else found  # it may keep its result in an attribute

    def run(self, calls: Sequence[Mapping[str, Any]], traced: bool, quiet: bool = True) -> list[Trace]:
        """With `quiet` off, what the first call prints goes to standard error."""
        traces = []
        for given in calls:
            traces.append(trace := Trace())
            if self.hangs >= max(2, min(_HANGING_SECONDS / self.timeout, 12)):
                trace.problem, trace.hung, trace.is_untried = NOT_TRIED, True, True
                continue
            traces[-1] = self._attempt(given, traced, quiet or len(traces) > 1)
        return traces

    def _attempt(self, given: Mapping[str, Any], traced: bool, quiet: bool) -> Trace:
        """Code that is written for arrays may fail on plain numbers. Until one way has worked, both are tried."""
        trace = self._traced_call(given, traced, quiet)
        if trace.is_a_type_error and not self.has_answered:
            self.takes_arrays = True
            again = self._traced_call(given, traced, quiet=True)
            self.takes_arrays = bool(again.returned)
            trace = again if again.returned else trace
        self.has_answered |= bool(trace.returned)
        return trace

    def _traced_call(self, given: Mapping[str, Any], traced: bool, quiet: bool) -> Trace:
        trace = Trace()
        if self.takes_arrays:
            given = {name: np.array([x]) if isinstance(x, float) else x for name, x in given.items()}
        recording = self.tracer.recording(trace.events) if traced else contextlib.nullcontext()
        try:
            with contained(quiet), blanks_for_libraries(self.notes), limited(self.timeout), recording:
                returned = self._call(given)
            self._keep(trace, returned)
        except Hung:
            self.hangs += 1
            trace.problem, trace.hung = f"it did not finish within {self.timeout:g} s", True
        except (Exception, SystemExit) as error:
            trace.problem = described(error)
            trace.is_a_type_error = isinstance(error, TypeError | AttributeError | IndexError)
        return trace

    def _keep(self, trace: Trace, returned: Any) -> None:
        trace.returned = leaves_of(returned, 3, trace.units)
        if not trace.returned and hasattr(returned, "__dict__"):
            trace.returned = leaves_of(vars(returned), 2, trace.units)
        if not trace.returned:
            trace.problem = f"it returned {shorten(returned)}, which is not a real number"


def _records_taken(function: Callable[..., Any]) -> dict[str, type]:
    plain = getattr(function, "__func__", function)  # a bound method is made anew for each case
    return _records_of(plain) if inspect.isfunction(plain) or isinstance(plain, type) else {}


_records_of = lru_cache(maxsize=32)(records_taken)


def _is_required(function: Callable[..., Any], name: str) -> bool:
    return inspect.signature(function).parameters[name].default is inspect.Parameter.empty


def _flattened(structure: Mapping[str, Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in structure.items():
        inner = _flattened(value) if isinstance(value, _Structure) else None
        found |= {name: value} if inner is None else {f"{name}.{key}": x for key, x in inner.items()}
    return found


def _called(function: Callable[..., Any], given: Mapping[str, Any]) -> Any:
    keywords: dict[str, Any] = {}
    for name, value in given.items():
        *holders, field = name.split(".")
        within = keywords
        for holder in holders:
            within = within.setdefault(holder, _Structure())
        within[field] = value
    for name, kind in _records_taken(function).items():
        if isinstance(fields := keywords.get(name, _Structure() if _is_required(function, name) else None), _Structure):
            keywords[name] = _called(kind, _flattened(fields))
    code = getattr(function, "__code__", None)
    by_position = code.co_varnames[: code.co_posonlyargcount] if code else ()
    if inspect.isbuiltin(function):
        by_position = tuple(keywords)
    positional = [keywords.pop(name) for name in by_position if name in keywords]
    return function(*positional, **keywords)
