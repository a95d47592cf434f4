"""Work out a formula's text on NumPy arrays, without compiling it.

A diagnosis tries thousands of edited formulas on a few cases each, so compiling would cost far more than
evaluating. The text is read with `ast` and never executed. A subclass says what the names mean.
"""

import ast
import operator
from collections.abc import Callable
from functools import cache, lru_cache, reduce
from typing import Any

import numpy as np

from ..core.compiler.primitives import FORMS
from ..core.notation.symbols import Scale

_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Pow: operator.pow, ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge,
    ast.Eq: operator.eq, ast.And: np.logical_and, ast.Or: np.logical_or,
}  # fmt: skip
NUMBERS = {"pi": np.float64(np.pi), "oo": np.float64(np.inf), "nan": np.float64(np.nan)}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "exp": np.exp, "ln": np.log, "log10": np.log10, "sqrt": np.sqrt, "abs": np.abs, "floor": np.floor,
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan,
    "atan2": np.arctan2, "max": np.maximum, "min": np.minimum,
    "sind": lambda x: np.sin(np.radians(x)),
    "cosd": lambda x: np.cos(np.radians(x)),
    "tand": lambda x: np.tan(np.radians(x)),
    "secd": lambda x: 1 / np.cos(np.radians(x)),
    "atand": lambda x: np.degrees(np.arctan(x)),
    "acosd": lambda x: np.degrees(np.arccos(x)),
    "count": lambda xs: np.float64(len(xs)),
    "gamma": lambda x: FORMS["uppergamma"].numpy(x, 0.0),
    "interp": lambda *given: FORMS["interp"].numpy(*given, 0, 0),
    "interp_logx": lambda *given: FORMS["interp"].numpy(*given, 1, 0),
    "interp_logy": lambda *given: FORMS["interp"].numpy(*given, 0, 1),
    "interp_loglog": lambda *given: FORMS["interp"].numpy(*given, 1, 1),
    **{name: FORMS[name].numpy for name in ("Q", "Qinv", "Q2", "lowergamma", "uppergamma")},
}  # fmt: skip


class Unworkable(Exception):
    """The text has no value here: it is malformed, or it names something that is not at hand."""


@lru_cache(maxsize=2048)
def parsed(text: str) -> ast.expr:
    try:
        return ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise Unworkable(f"{text} is not a formula") from None


@cache
def scale_of(unit: str) -> float:
    """The number that `scale(unit)` stands for."""
    return float(Scale("1", unit).exact)


class Arithmetic:
    """One formula. `seen` holds the value of each part by its text, and may be shared between similar formulas."""

    def __init__(self, text: str, seen: dict[str, Any] | None = None) -> None:
        self.text = text
        self.seen = {} if seen is None else seen

    def result(self) -> Any:
        return self.value(parsed(self.text))

    def source(self, node: ast.expr) -> str:
        return self.text[node.col_offset : node.end_col_offset]

    def value(self, node: ast.expr) -> Any:
        source = self.text[node.col_offset : node.end_col_offset]
        if source not in self.seen:
            self.seen[source] = self._worked_out(node)
        return self.seen[source]

    def _worked_out(self, node: ast.expr) -> Any:
        match node:
            case ast.BinOp() if type(node.op) in _OPERATORS:
                return _OPERATORS[type(node.op)](self.value(node.left), self.value(node.right))
            case ast.Constant(value=int() | float() as number):
                return np.float64(number)
            case ast.Name():
                return NUMBERS[node.id] if node.id in NUMBERS else self.name(node.id)
            case ast.Subscript(value=ast.Constant()):  # a number with its unit
                return self.value(node.value)
            case ast.Subscript():
                return self.value(node.value)[np.asarray(self.value(node.slice)).astype(int) - 1]
            case ast.UnaryOp(op=ast.USub()):
                return -self.value(node.operand)
            case ast.BoolOp():
                return reduce(_OPERATORS[type(node.op)], map(self.value, node.values))
            case ast.Compare():
                return self._comparison(node)
            case ast.Call(func=ast.Name(id="cases")):
                return self._cases(node)
            case ast.Call(func=ast.Name(id="scale"), args=[unit]):
                return np.float64(scale_of(self.source(unit)))
            case ast.Call(func=ast.Name(id=name)) if name in FUNCTIONS:
                if isinstance(function := FUNCTIONS[name], np.ufunc) and function.nin != len(node.args):
                    raise Unworkable(f"{name} takes {function.nin} arguments")  # NumPy would write into the last
                return function(*map(self.value, node.args))
            case ast.Call(func=ast.Name(id=name)):
                return self.call(name, node)
        raise Unworkable(f"{self.source(node)} cannot be worked out")

    def _comparison(self, node: ast.Compare) -> Any:
        sides = [self.value(node.left)]
        for side in node.comparators:
            if isinstance(side, ast.Constant) and isinstance(side.value, str):
                sides.append(self.option(self.source(node.left), side.value))
            else:
                sides.append(self.value(side))
        links = (_OPERATORS[type(sign)](*sides[at : at + 2]) for at, sign in enumerate(node.ops))
        return reduce(np.logical_and, links)

    def _cases(self, node: ast.Call) -> Any:
        found: Any = NUMBERS["nan"]
        for branch in reversed(node.args):
            if isinstance(branch, ast.Tuple):
                value, condition = branch.elts
                found = np.where(self.value(condition), self.value(value), found)
            else:
                found = self.value(branch)
        return found

    def name(self, name: str) -> Any:
        raise Unworkable(f"{name} is not known")

    def call(self, name: str, node: ast.Call) -> Any:
        raise Unworkable(f"{name} is not a known function")

    def option(self, name: str, choice: str) -> Any:
        raise Unworkable(f"{name} has no choices")
