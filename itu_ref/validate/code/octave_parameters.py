"""Read a MATLAB function for its parameters, and write the arguments of a call."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .octave_source import Function, MatlabFile
from .program import Parameter
from .usage import NUMBER, Code, Routine

_COMMENT = re.compile(r"^((?:[^%#'\n]|(?<=[\w)\].'])'|(?<![\w)\].'])'[^'\n]*')*)[%#](.*)$", re.M)
_OPTION = re.compile(r"\badd(?:Parameter|ParamValue)\((?:\w+, ?)?['\"](\w+)['\"], ?([^,)]*)")
_FIELD = r"[A-Za-z]\w*(?:\.[A-Za-z]\w*)*"


def statements_of(text: str) -> str:
    """One statement a line, without comments."""
    code = re.sub(r"\.\.\..*\n\s*", " ", _COMMENT.sub(r"\1", text))
    return re.sub(r"[ \t]+", " ", code.replace(";", "\n"))


def _routine(file: MatlabFile, function: Function) -> Routine:
    """Its own comments come first, and then those of the whole file."""
    starts = [other.header.line for other in file.functions if other.header.line > function.header.line]
    lines = file.source.lines[function.header.line - 1 : starts[0] - 1 if starts else None]
    text = "\n".join(lines) + "\n"
    comments = []
    for code, comment in _COMMENT.findall(text):
        beside = re.fullmatch(r"\s*(?:\w+\s*=\s*)?([\w.]+)\s*[;,]?\s*(?:\.\.\.\s*)?", code)
        comments.append(f"{beside[1]}: {comment}" if beside else comment)
    code = statements_of(text).partition("\n")[2]
    defaults = re.findall(rf"(?m)\b(?:nargin|exist|isempty)\b.*[,\n]\s*(\w+) ?= ?({NUMBER}) ?(?:$|,)", code)
    takes_object = bool(file.kind) and function not in file.static and function.name != file.kind
    parameters = function.parameters[1:] if takes_object else function.parameters
    return Routine(parameters, code, "\n".join([*comments, *file.comments]), {n: float(x) for n, x in defaults})


def _fewest_arguments(code: str, count: int) -> int:
    """How many arguments a call needs, by the function's tests of `nargin`. A test that only complains is none."""
    more_than = {"<": -1, ">=": -1, "<=": 0, ">": 0, "==": 0}
    tests = re.findall(r"\bnargin ?(<=|>=|==|<|>) ?(\d+)\b(?![\s),]*error\b)", code)
    counts = [int(number) + more_than[sign] for sign, number in tests]
    counts += [count - 1 for sign, number in tests if sign == "==" and int(number) == count]
    return min([count, *counts])


def _fields(name: str, code: Code) -> Iterator[Parameter]:
    """The fields that are read from a structure, wherever it goes. A field may be a structure too."""
    places = [place for place in code.places(name) if place.name == name or "." not in place.name]
    read = dict.fromkeys(field for place in places for field in place.find(rf"NAME\.({_FIELD})\b(?!\.\w| ?=[^=])"))
    tested = {field for place in places for field in place.find(r"\bisfield\(NAME, ?['\"](\w+)")}
    for field in read:
        path = f"{name}.{field}"
        inner = list(_fields(path, code)) if path.count(".") < 3 else []
        yield from inner or [Parameter(path, field not in tested)]


def parameters_of(function: Function, files: Sequence[MatlabFile], callers: str) -> list[Parameter]:
    """`files` are the function's own and those that it calls. `callers` is the code that may call it."""
    homes = {other.name: (file, other) for file in reversed(files) for other in file.functions}
    routines: dict[str, Routine] = {}

    def routine_named(name: str) -> Routine | None:
        if name in homes and name not in routines:
            routines[name] = _routine(*homes[name])
        return routines.get(name)

    own = _routine(files[0], function)
    code = Code(function.name, own, routine_named, callers, is_python=False)
    fewest = _fewest_arguments(own.code, len(function.parameters))
    found: list[Parameter] = []
    for position, name in enumerate(function.parameters, 1):
        if name == "varargin":
            found += [Parameter(option, False, _number(default)) for option, default in _OPTION.findall(own.code)]
        elif name in own.parameters and name != "~":
            is_tested = re.search(rf"\bexist\( ?['\"]{name}['\"]", own.code)
            is_optional = position > fewest or name in function.defaults or bool(is_tested)
            default = own.defaults.get(name) if is_optional else None
            found += dict.fromkeys(_fields(name, code)) or [Parameter(name, not is_optional, default)]
    return code.described(found)


def _number(text: str) -> float | None:
    return float(text) if re.fullmatch(NUMBER, text.strip()) else None


def literal(value: Any) -> str:
    """A value as MATLAB writes it."""
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    if isinstance(value, Mapping):
        return f"struct({', '.join(f'{literal(key)}, {literal(field)}' for key, field in value.items())})"
    return "[]" if value is None else repr(value).lower()


def arguments_of(parameters: Sequence[str], given: Mapping[str, Any]) -> str:
    """A cell array with the arguments of one call. Those that are no parameter follow as names and values."""
    nested: dict[str, Any] = {}
    for key, value in given.items():
        *holders, field = key.split(".")
        within = nested
        for holder in holders:
            within = within.setdefault(holder, {})
        within[field] = value
    values = [nested.pop(name, None) for name in parameters if name != "varargin"]
    values += [part for option in nested.items() for part in option]
    while values and values[-1] is None:
        values.pop()
    return "{" + ", ".join(map(literal, values)) + "}"
