"""Read a Python function for its parameters, and for what its comments and annotations say of them."""

import ast
import dataclasses
import inspect
import linecache
import re
import textwrap
import typing
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from .program import Kind, Parameter
from .usage import Code, Routine

_ANNOTATED = {"bool": Kind.SWITCH, "str": Kind.WORD, "Literal": Kind.WORD, "Callable": Kind.FUNCTION}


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


def _without_comments(text: str) -> str:
    """One statement a line."""
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):
        return text
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = None
    return re.sub(r"(?m)^\s*(?:def|class) .*$", "", ast.unparse(tree))


def _routine(function: Callable[..., Any], described: str = "") -> Routine:
    text, parameters = source_of(function), inspect.signature(function).parameters
    defaults = {name: float(p.default) for name, p in parameters.items() if type(p.default) in (int, float)}
    prose = "\n".join([inspect.getdoc(function) or "", described, *_comments(text)])
    return Routine(
        [name for name in parameters if name not in ("self", "cls")], _without_comments(text), prose, defaults
    )


def _code_of(function: Callable[..., Any], described: str) -> Code:
    """The functions that it may call are those that its file defines or imports by name, and its class's methods."""
    plain = inspect.unwrap(function.__init__ if isinstance(function, type) else function)  # type: ignore[misc]
    known = getattr(plain, "__globals__", {})
    owner = known.get(getattr(plain, "__qualname__", "").partition(".")[0])
    methods = vars(owner) if isinstance(owner, type) else {}

    @cache
    def routine_named(name: str) -> Routine | None:
        found = known.get(name) or methods.get(name)
        found = getattr(found, "__wrapped__", found)
        if inspect.isfunction(found) and "-packages" not in found.__code__.co_filename:
            return _routine(found)
        return None

    callers = _without_comments("".join(linecache.getlines(known.get("__file__") or "")))
    return Code(getattr(function, "__name__", ""), _routine(function, described), routine_named, callers, True)


def _fields_of_a_parameter(code: Code, name: str) -> dict[str, bool]:
    """Those that are read wherever it goes, also after it has been stored, as by `self.site = site`."""
    found: dict[str, bool] = {}
    for place in code.places(name):
        for holder in (place.name, rf"self\.{place.name}"):
            found = _fields(place.routine.code, holder, by_attribute=True) | found
    return found


def _declared(parameter: inspect.Parameter) -> Parameter:
    """What the signature alone says of it."""
    is_required = parameter.default is parameter.empty
    default = None if is_required else parameter.default
    annotation = getattr(parameter.annotation, "__name__", "") if isinstance(parameter.annotation, type) else ""
    about = "" if annotation else " ".join(re.findall(r"['\"](.+?)['\"]", str(parameter.annotation)))
    declared = annotation or str(parameter.annotation).partition("[")[0].rpartition(".")[2]
    kind = _ANNOTATED.get(declared) or _ANNOTATED.get(type(default).__name__, Kind.NUMBER)
    return Parameter(parameter.name, is_required, default, about, kind=kind)


def parameters_of(function: Callable[..., Any], described: str = "") -> tuple[list[Parameter], bool]:
    """A function's parameters, and whether it takes any other keyword too."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return [], True
    code, bound = _code_of(function, described), getattr(function, "keywords", {})
    found, takes_any = [], False
    records = records_taken(function) if inspect.isfunction(function) or isinstance(function, type) else {}
    for name, parameter in signature.parameters.items():
        declared = _declared(parameter)
        if parameter.kind is parameter.VAR_KEYWORD:
            fields = _fields(code.routine.code, name, by_attribute=False)
            found += [Parameter(key, required) for key, required in fields.items()]
            takes_any = not fields or f"**{name}" in code.routine.code  # it passes them on
        elif parameter.kind is parameter.VAR_POSITIONAL or name in bound:
            continue
        elif name in records:
            found += [field._replace(name=f"{name}.{field.name}") for field in parameters_of(records[name])[0]]
        elif declared.default is None and (fields := _fields_of_a_parameter(code, name)):
            found += [Parameter(f"{name}.{key}", required) for key, required in fields.items()]
        else:
            found.append(declared)
    return code.described(found), takes_any


def _comments(text: str) -> Iterator[str]:
    """Each comment. One beside a parameter, or beside a line that only stores it, is put under that name."""
    for code, comment in re.findall(r"(?m)^([^#\n]*)#(.*)$", text):
        if match := re.fullmatch(r"\s*(?:self\.\w+\s*=\s*)?(\w+)(?:\s*:[^,]*|=[^,]*)?,?\s*", code):
            yield f"{match[1]}: {comment}"
        elif not code.strip():
            yield comment
