"""Read a Python function for its parameters, and for what its comments and annotations say of them."""

import dataclasses
import inspect
import linecache
import re
import textwrap
import typing
from collections.abc import Callable, Iterator
from typing import Any

from .comments import remarks_on
from .program import Parameter, angle_unit


def source_of(function: Any) -> str:
    try:
        return textwrap.dedent(inspect.getsource(getattr(function, "func", function)))
    except (OSError, TypeError, SyntaxError):
        return ""


def _fields(text: str, holder: str, by_attribute: bool) -> dict[str, bool]:
    """The keys or attributes that a function takes from one parameter, and whether each is required."""
    found = dict.fromkeys(re.findall(rf"\b{holder}\[['\"](\w+)['\"]\](?!\s*=[^=])", text), True)
    for key, more in re.findall(rf"\b{holder}\.(?:get|pop)\(\s*['\"](\w+)['\"]\s*(,?)", text):
        found.setdefault(key, not more)
    if by_attribute:
        attributes = re.findall(rf"(?<![\w.]){holder}\.(\w+)\b(?!\s*\()", text)
        # What arrays and quantities have says nothing of a structure.
        plain = {"shape", "size", "ndim", "dtype", "T", "real", "imag", "value", "unit", "units", "magnitude", "m"}
        if not plain.intersection(attributes):
            found |= dict.fromkeys(attributes, True)
    for key in list(found) if by_attribute else ():  # a field may be a structure too, read directly or by a short name
        access = rf"{holder}(?:\.{key}\b|\[['\"]{key}['\"]\])"
        for alias in (access, *re.findall(rf"(?m)^\s*(\w+)\s*=\s*{access}\s*$", text)):
            if inner := _fields(text, alias, by_attribute):
                found.pop(key, None)
                found |= {f"{key}.{name}": required for name, required in inner.items()}
    return found


def _kinds_with_attributes(name: str, function: Any) -> tuple[type, ...]:
    """The dataclasses of a function's file that have all that the file reads from variables of this name."""
    file = inspect.getsourcefile(function) if inspect.isfunction(function) else None
    read = set(re.findall(rf"(?<![\w.]){name}\.(\w+)", "".join(linecache.getlines(file or ""))))
    kinds = (kind for kind in getattr(function, "__globals__", {}).values() if isinstance(kind, type))
    fields = {
        kind: {field.name for field in dataclasses.fields(kind)} for kind in kinds if dataclasses.is_dataclass(kind)
    }
    return tuple(kind for kind, own in fields.items() if name != "self" and read & own and read <= {*own, *dir(kind)})


def records_taken(function: Callable[..., Any]) -> dict[str, type]:
    """The parameters that are dataclasses or named tuples, with those classes.

    That shows in an annotation, in a default, or in a line such as `config = config or Config()`.
    """
    plain = function.__init__ if isinstance(function, type) else function  # type: ignore[misc]
    try:
        hints = typing.get_type_hints(plain)
    except Exception:  # their annotations may name anything
        hints = {}
    found, text, known = {}, source_of(plain), getattr(plain, "__globals__", {})
    for name, parameter in inspect.signature(function).parameters.items():
        made = re.findall(rf"\b{name}\s*=\s*(?:{name} or )?(\w+)\(\)", text)
        kinds = (hints.get(name), *typing.get_args(hints.get(name)), type(parameter.default), *map(known.get, made))
        if parameter.default is parameter.empty and name not in hints:
            kinds += _kinds_with_attributes(name, plain)
        records = (k for k in kinds if isinstance(k, type) and (dataclasses.is_dataclass(k) or hasattr(k, "_fields")))
        if kind := next(records, None):
            found[name] = kind
    return found


def _fields_of_a_parameter(text: str, name: str) -> dict[str, bool]:
    """Also those that are read after it has been stored, as by `self.site = site`."""
    found = _fields(text, name, by_attribute=True)
    for stored in re.findall(rf"(?m)^\s*self\.(\w+)\s*=\s*{name}\s*(?:#.*)?$", text):
        aliases = re.findall(rf"(?m)^\s*(\w+)\s*=\s*self\.{stored}\s*$", text)
        for holder in (rf"self\.{stored}", *aliases):
            found |= _fields(text, holder, by_attribute=True)
    return found


def parameters_of(function: Callable[..., Any], described: str = "") -> tuple[list[Parameter], bool]:
    """A function's parameters, and whether it takes any other keyword too."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return [], True
    text, bound = source_of(function), getattr(function, "keywords", {})
    found, takes_any = [], False
    records = records_taken(function) if inspect.isfunction(function) or isinstance(function, type) else {}
    for name, parameter in signature.parameters.items():
        is_required = parameter.default is parameter.empty
        if parameter.kind is parameter.VAR_KEYWORD:
            fields = _fields(text, name, by_attribute=False)
            found += [Parameter(key, required) for key, required in fields.items()]
            takes_any = not fields or len(re.findall(rf"\*\*{name}\b", text)) > 1  # it passes them on
        elif parameter.kind is parameter.VAR_POSITIONAL or name in bound:
            continue
        elif name in records:
            found += [field._replace(name=f"{name}.{field.name}") for field in parameters_of(records[name])[0]]
        elif (is_required or parameter.default is None) and (fields := _fields_of_a_parameter(text, name)):
            found += [Parameter(f"{name}.{key}", required) for key, required in fields.items()]
        else:
            annotation = " ".join(re.findall(r"['\"](.+?)['\"]", str(parameter.annotation)))
            annotation = "" if isinstance(parameter.annotation, type) else annotation
            found.append(Parameter(name, is_required, None if is_required else parameter.default, annotation))
    prose = "\n".join([inspect.getdoc(function) or "", described, *_comments(text)])
    remarks = remarks_on([parameter.name for parameter in found], prose)
    return [
        p._replace(about=f"{p.about} {remarks[p.name]}".strip(), used_as=angle_unit(p.name, text)) for p in found
    ], takes_any


def _comments(text: str) -> Iterator[str]:
    """Each comment. One beside a parameter, or beside a line that only stores it, is put under that name."""
    for code, comment in re.findall(r"(?m)^([^#\n]*)#(.*)$", text):
        if match := re.fullmatch(r"\s*(?:self\.\w+\s*=\s*)?(\w+)(?:\s*:[^,]*|=[^,]*)?,?\s*", code):
            yield f"{match[1]}: {comment}"
        elif not code.strip():
            yield comment
