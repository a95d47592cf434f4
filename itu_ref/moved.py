"""Modules that have moved since a release. Their old names still import, and old pickles still open."""

import dataclasses
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

_NEW_HOMES = {
    "core.nodes": "core.notation.nodes",
    "core.procedure": "core.runtime.procedure",
    "core.registry": "core.notation.registry",
    "core.steps": "core.runtime.steps",
    "core.symbols": "core.notation.symbols",
    "core.units": "core.notation.units",
    "naming": "vocabulary.naming",
    "radio": "vocabulary.radio",
    "validate.diagnose": "validate.diagnosis.departures",
}


def _attribute_of(new_home: str, name: str) -> object:
    if name.startswith("__"):  # a tool that looks through all modules must not load them
        raise AttributeError(name)
    return getattr(import_module(f".{new_home}", __package__), name)


def moved_class(name: str, new_home: str) -> Callable[[str], object]:
    """A `__getattr__` for a module that still exists, but whose public class is now in another."""

    def find(wanted: str) -> object:
        if wanted != name:
            raise AttributeError(wanted)
        return _attribute_of(new_home, name)

    return find


def restore_with_defaults(self: Any, state: dict[str, Any]) -> None:
    """A `__setstate__` for a dataclass that has gained fields. Those with plain defaults are found on the class."""
    for field in dataclasses.fields(self):
        if field.default_factory is not dataclasses.MISSING:
            vars(self)[field.name] = field.default_factory()
    vars(self).update(state)


def register_old_names() -> None:
    """Put an empty module under each old name. It loads the real one when something in it is asked for."""
    for old_home, new_home in _NEW_HOMES.items():
        alias = ModuleType(f"{__package__}.{old_home}")
        vars(alias)["__getattr__"] = partial(_attribute_of, new_home)
        sys.modules[alias.__name__] = alias
