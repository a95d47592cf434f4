"""Their arithmetic as a tree that can be worked out again on other values.

Python and MATLAB are both read with `ast`, and nothing is executed. What is not plain arithmetic, such as a table or
a library's function, becomes a term without a value. A tree is trusted only where it gives what their code gave.
"""

import ast
import keyword
import operator
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Protocol

import numpy as np


def _same(x: Any, *_: Any) -> Any:
    return x


def _test(compare: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """A truth value as a number, which is unknown if either side is."""
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, compare(a, b))


def _choice(test: Any, then: Any, otherwise: Any) -> Any:
    return np.where(np.isnan(test), np.nan, np.where(test, then, otherwise))


def _not(x: Any) -> Any:
    return _choice(x, 0.0, 1.0)


_AND, _OR = _test(np.logical_and), _test(np.logical_or)
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Pow: operator.pow, ast.USub: operator.neg, ast.UAdd: _same, ast.Not: _not, ast.Invert: _not,
    ast.Lt: _test(operator.lt), ast.LtE: _test(operator.le), ast.Gt: _test(operator.gt), ast.GtE: _test(operator.ge),
    ast.Eq: _test(operator.eq), ast.NotEq: _test(operator.ne), ast.And: _AND, ast.BitAnd: _AND, ast.Or: _OR,
    ast.BitOr: _OR,
}  # fmt: skip
# By their names in either language, and the number of their arguments.
_SPELLINGS: list[tuple[str, int, Callable[..., Any]]] = [
    ("float float64 double real array asarray atleast_1d squeeze", 1, _same),
    ("sqrt", 1, np.sqrt), ("exp", 1, np.exp), ("expm1", 1, np.expm1), ("square", 1, np.square),
    ("log", 1, np.log), ("log10", 1, np.log10), ("log2", 1, np.log2), ("log1p", 1, np.log1p),
    ("abs fabs absolute", 1, np.abs), ("radians deg2rad", 1, np.radians), ("degrees rad2deg", 1, np.degrees),
    ("sin", 1, np.sin), ("cos", 1, np.cos), ("tan", 1, np.tan),
    ("asin arcsin", 1, np.arcsin), ("acos arccos", 1, np.arccos), ("atan arctan", 1, np.arctan),
    ("sec", 1, lambda x: 1 / np.cos(x)), ("csc", 1, lambda x: 1 / np.sin(x)),
    ("sind", 1, lambda x: np.sin(np.radians(x))), ("cscd", 1, lambda x: 1 / np.sin(np.radians(x))),
    ("cosd", 1, lambda x: np.cos(np.radians(x))), ("secd", 1, lambda x: 1 / np.cos(np.radians(x))),
    ("tand", 1, lambda x: np.tan(np.radians(x))), ("atand", 1, lambda x: np.degrees(np.arctan(x))),
    ("atan2 arctan2", 2, np.arctan2), ("atan2d", 2, lambda y, x: np.degrees(np.arctan2(y, x))),
    ("pow power float_power", 2, operator.pow), ("multiply", 2, operator.mul), ("divide", 2, operator.truediv),
    ("max maximum fmax", 2, np.maximum), ("min minimum fmin", 2, np.minimum), ("hypot", 2, np.hypot),
    ("round around", 2, lambda x, digits: np.round(x, int(np.nan_to_num(np.max(digits))))),
    ("log", 2, lambda x, base: np.log(x) / np.log(base)), ("clip", 3, np.clip), ("where", 3, _choice),
]  # fmt: skip
_FUNCTIONS = {(name, count): function for names, count, function in _SPELLINGS for name in names.split()}
_CONSTANTS = {"pi": np.pi, "e": np.e}
_MATLAB_SIGNS = {
    ".^": "**", "^": "**", ".*": "*", "./": "/", "~=": "!=", "&&": " and ", "&": " and ", "||": " or ", "|": " or ",
    "~": " not ", "(:)": "", ".'": "", "'": "",
}  # fmt: skip
_MATLAB_SIGN = re.compile("|".join(map(re.escape, _MATLAB_SIGNS)))
_RESERVED = re.compile(rf"\b({'|'.join(keyword.kwlist)})\b")
_RENAMED = "_in_matlab"  # after a name that Python keeps for itself, such as lambda


class Variable(Protocol):
    """Whatever holds the values that a name stands for."""

    values: Any


@dataclass(eq=False)
class Term:
    """A `function` of its `parts`, a `number`, or a `variable`. With none of them, its value is unknown."""

    node: ast.AST
    function: Callable[..., Any] | None = None
    parts: Sequence["Term"] = ()
    number: float | None = None
    variable: Variable | None = None

    @property
    def is_unknown(self) -> bool:
        return self.function is None and self.number is None and self.variable is None

    def within(self) -> Iterator["Term"]:
        """Itself, and then all that is inside it."""
        yield self
        for part in self.parts:
            yield from part.within()

    def value(self, read: Callable[[Any], Any], seen: dict["Term", Any]) -> Any:
        """`read` gives a variable's values. `seen` gathers those of the terms, and may come with some set."""
        if self not in seen:
            if self.variable is not None:
                seen[self] = read(self.variable)
            elif self.function:
                seen[self] = self.function(*(part.value(read, seen) for part in self.parts))
            else:
                seen[self] = np.float64(np.nan if self.number is None else self.number)
        return seen[self]


def from_matlab(code: str) -> ast.expr | None:
    """None for what has no likeness in Python, such as a matrix."""
    code = _MATLAB_SIGN.sub(lambda sign: _MATLAB_SIGNS[sign[0]], _RESERVED.sub(rf"\1{_RENAMED}", code))
    code = re.sub(r"@\s*\(([^()]*)\)", r"lambda \1:", code).replace("@", "")
    try:
        return ast.parse(code.strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError):
        return None


def text_of(node: ast.AST, is_matlab: bool = False) -> str:
    text = ast.unparse(node).replace(_RENAMED, "")
    return text.replace(" ** ", "^") if is_matlab else text


def _path(node: ast.AST) -> str:
    """A variable, or a fixed place within one, as traces name it: `x`, `site.height`, `row.2`. Else empty."""
    match node:
        case ast.Name():
            return node.id.removesuffix(_RENAMED)
        case ast.Attribute() if holder := _path(node.value):
            return f"{holder}.{node.attr.removesuffix(_RENAMED)}"
        case ast.Subscript(slice=ast.Constant(value=key)) if holder := _path(node.value):
            return f"{holder}.{key!s}"
        case ast.Call(args=[ast.Constant(value=int() as position)]) if holder := _path(node.func):  # MATLAB's index
            return f"{holder}.{position - 1}"
    return ""


class Reader:
    """Makes terms of one statement. `find` gives a name's variable, and `result` that of a function's nth call."""

    def __init__(self, find: Callable[[str], Variable | None], result: Callable[[str, int], Variable | None]) -> None:
        self.find, self.result = find, result
        self._calls: Counter[str] = Counter()

    def term(self, node: ast.AST) -> Term:
        if variable := self.find(_path(node)):
            return Term(node, variable=variable)
        match node:
            case ast.Constant(value=int() | float() as number) if abs(number) < 1e308:
                return Term(node, number=float(number))
            case ast.Name(id=name) | ast.Attribute(attr=name) if name in _CONSTANTS:
                return Term(node, number=_CONSTANTS[name])
            case ast.Attribute() if returned := self.result(node.attr, 0):  # a property
                return Term(node, variable=returned)
            case ast.BinOp():
                return self._applied(node, _OPERATORS.get(type(node.op)), [node.left, node.right])
            case ast.UnaryOp():
                return self._applied(node, _OPERATORS[type(node.op)], [node.operand])
            case ast.Compare(ops=[sign]):
                return self._applied(node, _OPERATORS.get(type(sign)), [node.left, *node.comparators])
            case ast.BoolOp():
                joined = _OPERATORS[type(node.op)]
                return self._applied(node, lambda *tests: reduce(joined, tests), node.values)
            case ast.IfExp():
                return self._applied(node, _choice, [node.test, node.body, node.orelse])
            case ast.Subscript() if variable := self.find(_path(node.value)):  # a mask on an array of one
                return Term(node, variable=variable)
            case ast.Call():
                return self._call(node)
        return self._applied(node, None, list(ast.iter_child_nodes(node)))

    def _applied(self, node: ast.AST, function: Callable[..., Any] | None, parts: Sequence[ast.AST]) -> Term:
        return Term(node, function, [self.term(part) for part in parts])

    def _call(self, node: ast.Call) -> Term:
        name = _path(node.func).rpartition(".")[2]
        parts = [self.term(part) for part in (*node.args, *(keyword.value for keyword in node.keywords))]
        self._calls[name] += 1
        if returned := self.result(name, self._calls[name] - 1):
            return Term(node, None, parts, variable=returned)
        if variable := self.find(_path(node.func)):  # MATLAB's mask on an array of one
            return Term(node, variable=variable)
        if isinstance(node.func, ast.Attribute) and node.func.attr in ("item", "copy", "astype"):
            return self._applied(node, _same, [node.func.value])
        if function := _FUNCTIONS.get((name, len(node.args))):
            return Term(node, function, parts[: len(node.args)])
        return Term(node, None, parts)


def factors_of(term: Term) -> Iterator[Term]:
    if term.function is operator.mul:
        for part in term.parts:
            yield from factors_of(part)
    else:
        yield term


def copied(term: Term) -> Variable | None:
    """The variable whose value it is, if it does no arithmetic."""
    return copied(term.parts[0]) if term.function is _same else term.variable


def solved(whole: Term, part: Term, value: Any, seen: dict[Term, Any]) -> Any:
    """What a part must be for the whole to have a value, given the other terms in `seen`. NaN if that is not plain."""
    while whole is not part:
        inner = next(term for term in whole.parts if part in term.within())
        other = next((seen.get(term, np.nan) for term in whole.parts if term is not inner), np.nan)
        value = _undone(whole.function, value, other, is_first=inner is whole.parts[0])
        whole = inner
    return value


def _undone(function: Callable[..., Any] | None, value: Any, other: Any, is_first: bool) -> Any:
    if function is operator.add:
        return value - other
    if function is operator.sub:
        return value + other if is_first else other - value
    if function is operator.mul:
        return value / other
    if function is operator.truediv:
        return value * other if is_first else other / value
    if function is operator.pow:
        return value ** (1 / other) if is_first else np.log(value) / np.log(other)
    inverses: dict[Any, Callable[[Any], Any]] = {
        _same: _same, operator.neg: operator.neg, np.sqrt: np.square, np.exp: np.log, np.log: np.exp,
        np.log10: lambda x: 10**x, np.radians: np.degrees, np.degrees: np.radians,
    }  # fmt: skip
    return inverses[function](value) if function in inverses else value * np.nan
