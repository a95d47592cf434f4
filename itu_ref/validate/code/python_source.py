"""Read a Python file for its statements, and a function for its parameters."""

import ast
import dataclasses
import inspect
import linecache
import re
import textwrap
import typing
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from .comments import remarks_on
from .program import RETURN, Branching, Language, Parameter, Site, Source, angle_unit

_LOOK_UPS = re.compile(r"interp|bisect|searchsorted|spline|digitize", re.I)
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


def _dotted(node: ast.AST) -> str:
    """`x` or `self.x`; empty for anything else."""
    if isinstance(node, ast.Name):
        return node.id
    if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
        return f"{node.value.id}.{node.attr}"
    return ""


def _reads(*nodes: ast.AST | None) -> frozenset[str]:
    found = (part for node in nodes if node for part in ast.walk(node))
    return frozenset(name for part in found if (name := _dotted(part)) and isinstance(part.ctx, ast.Load))  # type: ignore[attr-defined]


def _targets(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Tuple | ast.List):
        for element in node.elts:
            yield from _targets(element)
    elif isinstance(node, ast.Subscript | ast.Starred):
        yield from _targets(node.value)
    elif name := _dotted(node):
        yield name


def _looks_up(node: ast.AST) -> bool:
    for part in ast.walk(node):
        if isinstance(part, ast.Call) and _LOOK_UPS.search(ast.unparse(part.func)):
            return True
        if isinstance(part, ast.Subscript) and isinstance(part.ctx, ast.Load) and _reads(part.slice):
            return True
    return False


class PythonFile:
    """`sites` has the statement on each line, and `headers` the parameters of the function that starts on it."""

    def __init__(self, path: str, lines: Sequence[str]) -> None:
        self.source = Source(path, [line.rstrip("\r\n") for line in lines], Language.PYTHON)
        self.sites: dict[int, Site] = {}
        self.headers: dict[int, Site] = {}
        self.lambdas: dict[int, Site] = {}
        self.words: set[str] = set()
        tree = ast.parse("".join(lines))
        for node in ast.walk(tree):
            self._note(node)
        self._block(tree.body, (), frozenset(), in_loop=False)
        self.constants: dict[str, Site] = {}  # where the file itself last sets each name
        for node in (node for node in tree.body if isinstance(node, ast.Assign | ast.AnnAssign)):
            if site := self.sites.get(node.lineno):
                site.is_global = True
                self.constants |= dict.fromkeys(site.targets, site)

    def _note(self, node: ast.AST) -> None:
        if isinstance(node, ast.Constant) and type(node.value) in (int, float):
            self.source.numbers.append((float(node.value), node.lineno))  # type: ignore[arg-type]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            self.words.add(node.value)
        elif isinstance(node, ast.Import):
            for alias in node.names:
                if alias.name == "numpy" or (alias.name == "math" and not self.source.maths):
                    self.source.maths = f"{alias.asname or alias.name}."
        elif isinstance(node, (*_FUNCTIONS, ast.Lambda)):
            names = tuple(argument.arg for argument in ast.walk(node.args) if isinstance(argument, ast.arg))
            first = min([node.lineno, *(d.lineno for d in getattr(node, "decorator_list", ()))])
            self.headers.setdefault(first, Site(self.source, node.lineno, node.lineno, names, is_parameter=True))
            if isinstance(node, ast.Lambda):
                last = node.end_lineno or node.lineno
                self.lambdas[node.lineno] = Site(self.source, node.lineno, last, (RETURN,), _reads(node.body))

    def _block(
        self, body: Sequence[ast.AST], within: tuple[Branching, ...], tested: frozenset[str], in_loop: bool
    ) -> None:
        """`tested` are the names in the conditions that lead here, on which the statements depend too."""
        for node in body:
            if isinstance(node, ast.If):
                self._if(node, (*within, Branching(node.lineno, node.end_lineno or 0)), tested, in_loop)
            elif isinstance(node, (*_FUNCTIONS, ast.ClassDef)):
                self._block(node.body, (), frozenset(), in_loop=False)
            elif isinstance(node, ast.For | ast.While):
                if isinstance(node, ast.For):
                    last = node.iter.end_lineno or node.lineno
                    targets = tuple(_targets(node.target))
                    self._add(
                        Site(self.source, node.lineno, last, targets, _reads(node.iter), within, False, True, True)
                    )
                self._block([*node.body, *node.orelse], within, tested, in_loop=True)
            elif isinstance(node, ast.stmt) and not hasattr(node, "body") and not isinstance(node, ast.Match):
                self._statement(node, within, tested, in_loop)
            else:
                inner = (ast.stmt, ast.ExceptHandler, ast.match_case)
                self._block(
                    [child for child in ast.iter_child_nodes(node) if isinstance(child, inner)], within, tested, in_loop
                )

    def _if(self, node: ast.If, within: tuple[Branching, ...], tested: frozenset[str], in_loop: bool) -> None:
        within[-1].tests.append(node.lineno)
        within[-1].starts.append(node.lineno)
        tested |= _reads(node.test)
        self._block(node.body, within, tested, in_loop)
        match node.orelse:
            case [ast.If() as following] if following.col_offset == node.col_offset:  # an elif
                self._if(following, within, tested, in_loop)
            case _:
                if node.orelse:
                    within[-1].starts.append((node.body[-1].end_lineno or 0) + 1)
                self._block(node.orelse, within, tested, in_loop)

    def _statement(self, node: ast.stmt, within: tuple[Branching, ...], tested: frozenset[str], in_loop: bool) -> None:
        reads = _reads(node) | tested
        if isinstance(node, ast.Assign):
            targets = tuple(name for target in node.targets for name in _targets(target))
        elif isinstance(node, ast.AugAssign | ast.AnnAssign):
            targets = tuple(_targets(node.target))
            if isinstance(node, ast.AugAssign):
                reads |= set(targets)
        elif isinstance(node, ast.Return):
            targets = (RETURN,)
        else:
            return
        last = node.end_lineno or node.lineno
        sets_a_part = any(
            isinstance(part, ast.Subscript) and isinstance(part.ctx, ast.Store) for part in ast.walk(node)
        )
        looks_up = _looks_up(node)
        self._add(Site(self.source, node.lineno, last, targets, reads, within, False, looks_up, in_loop, sets_a_part))

    def _add(self, site: Site) -> None:
        if earlier := self.sites.get(site.line):  # several statements on one line
            site.targets = tuple(dict.fromkeys((*earlier.targets, *site.targets)))
            site.reads |= earlier.reads
        if site.targets:
            self.sites |= dict.fromkeys(range(site.line, site.last_line + 1), site)


def read_file(path: str) -> PythonFile | None:
    """None where there is no source, as for code typed at a prompt."""
    linecache.checkcache(path)
    try:
        return PythonFile(path, lines) if (lines := linecache.getlines(path)) else None
    except (SyntaxError, ValueError, OverflowError):
        return None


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
