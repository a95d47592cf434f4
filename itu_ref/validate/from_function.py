"""Results from a Python function."""

import contextlib
import importlib
import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError, nearest, shorten
from ..core.notation.symbols import Meaning
from ..core.runtime.inputs import convert
from ..core.runtime.plan import Plan
from ..core.runtime.procedure import Procedure
from .submission import Submission, result_meaning
from .tolerance import Precision
from .vectors import step_meanings


def load_function(reference: str) -> Callable[..., Any]:
    """`module:function` or `file.py:function`. The current folder is searched first, as by `python -m`."""
    where, _, name = reference.rpartition(":")
    if not where or not name:
        raise InputError(f"{shorten(reference)} must have the form module:function.")
    file = Path(where)
    sys.path.insert(0, str((file.parent if file.suffix == ".py" else Path()).resolve()))
    try:
        with contextlib.redirect_stdout(sys.stderr):
            module = importlib.import_module(file.stem if file.suffix == ".py" else where)
    except (Exception, SystemExit) as error:
        raise InputError(f"Cannot import {shorten(where)}: {type(error).__name__}: {shorten(error, 200)}.") from None
    function = getattr(module, name, None)
    if not callable(function):
        raise InputError(f"{where} has no function {shorten(name)}.{nearest(name, dir(module))}")
    return function


def not_taken(procedure: Procedure, function: Callable[..., Any], names: Sequence[str]) -> tuple[str, ...]:
    """The arguments that the function lacks. They stay at their defaults, which they must have."""
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):
        return ()
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
        return ()
    lacking = tuple(name for name in names if name not in parameters)
    if needed := [name for name in lacking if procedure.inputs[name].meaning.default is None]:
        raise InputError(
            f"The function takes no {needed[0]}: it must take {', '.join(names)} by keyword, in raw units."
        )
    return lacking


def also_declared(procedure: Procedure, function: Callable[..., Any], edition: int | None) -> tuple[str, ...]:
    """The optional arguments that the function declares, and that it needs or that can be tested.

    One that would have no effect, or would take the place of another, is left to the function's own default.
    """
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):
        return ()
    main, meanings = procedure.main_arguments(edition), procedure.record.meanings
    declared = [name for name in parameters if name in meanings and name not in main]
    also = [name for name in declared if parameters[name].default is inspect.Parameter.empty]
    bound = getattr(function, "keywords", {})  # by functools.partial
    for name in (
        name for name in declared if name not in (*also, *bound) and not (meanings[name].axis or meanings[name].whole)
    ):
        with contextlib.suppress(InputError):
            plan = procedure.plan([*main, *also, name], edition)
            if not plan.unused and (meanings[name].default is not None or not plan.uses_maps):
                also.append(name)
    return tuple(also)


def _number(meaning: Meaning, value: Any) -> float:
    value = np.asarray(convert.from_quantity(meaning, value) if convert.is_quantity(value) else value).item()
    if not isinstance(value, Real):
        raise TypeError(f"it returned {shorten(value)}, which is not a real number")
    return float(value)


def from_function(plan: Plan, inputs: dict[str, Any], count: int, function: Callable[..., Any]) -> Submission:
    """Call it once a case, with plain floats. It returns the result, or a dict with `result` and intermediates."""
    meanings = step_meanings(plan) | result_meaning(plan.record)
    outputs, problems = {"result": np.full(count, np.nan)}, {}
    for row in range(count):
        case = {
            name: list(values[row]) if type(values) is list else values[row].item() for name, values in inputs.items()
        }
        try:
            with contextlib.redirect_stdout(sys.stderr):
                returned = function(**case)
            if isinstance(returned, Mapping) and "result" not in returned:
                raise LookupError("the dict that it returned has no key 'result'")
            for name, value in (returned if isinstance(returned, Mapping) else {"result": returned}).items():
                if name in meanings:
                    outputs.setdefault(name, np.full(count, np.nan))[row] = _number(meanings[name], value)
        except (Exception, SystemExit) as error:
            problems[row] = f"{type(error).__name__}: {shorten(error, 200)}"
            outputs["result"][row] = np.nan
    written = {name: (repr(x).removesuffix(".0") for x in values.tolist()) for name, values in outputs.items()}
    precision = {name: Precision().including(numbers) for name, numbers in written.items()}
    return Submission(plan, inputs, np.arange(1, count + 1), outputs, precision, problems)
