"""SymPy nodes that the Recommendations need and SymPy lacks, and ways to edit a tree of them."""

import re
from collections.abc import Iterator
from typing import Any

import sympy
from sympy.logic.boolalg import Boolean, BooleanAtom, BooleanFunction

from .symbols import Constant

DEGREE = sympy.pi / 180


class Defined(sympy.Function):
    """A function with a definition in plain SymPy."""

    definition: Any

    def doit(self, **hints: Any) -> Any:
        return type(self).definition(*(argument.doit(**hints) for argument in self.args))

    def _eval_evalf(self, prec: int) -> Any:
        return self.doit()._eval_evalf(prec)

    def _eval_derivative(self, symbol: Any) -> Any:
        return self.doit().diff(symbol)

    def _pythoncode(self, printer: Any) -> str:  # for a user's own `lambdify`
        return f"({printer._print(exact(self))})"

    _numpycode = _mpmathcode = _pythoncode


def _define(name: str, definition: Any) -> Any:
    return type(name, (Defined,), {"definition": staticmethod(definition), "__module__": __name__})


def _bivariate_tail(h: Any, k: Any, rho: Any) -> Any:
    x, y = sympy.symbols("x y", real=True)
    density = sympy.exp(-(x**2 - 2 * rho * x * y + y**2) / (2 * (1 - rho**2)))
    return sympy.Integral(density, (x, h, sympy.oo), (y, k, sympy.oo)) / (2 * sympy.pi * sympy.sqrt(1 - rho**2))


sind = _define("sind", lambda x: sympy.sin(x * DEGREE))
cosd = _define("cosd", lambda x: sympy.cos(x * DEGREE))
tand = _define("tand", lambda x: sympy.tan(x * DEGREE))
atand = _define("atand", lambda x: sympy.atan(x) / DEGREE)
acosd = _define("acosd", lambda x: sympy.acos(x) / DEGREE)
log10 = _define("log10", lambda x: sympy.log(x) / sympy.log(10))
secd = _define("secd", lambda x: 1 / sympy.cos(x * DEGREE))
Q = _define("Q", lambda x: sympy.erfc(x / sympy.sqrt(2)) / 2)
Qinv = _define("Qinv", lambda p: sympy.sqrt(2) * sympy.erfcinv(2 * p))
Q2 = _define("Q2", _bivariate_tail)
greater = _define("greater", sympy.Max)
lesser = _define("lesser", sympy.Min)


class Opaque(sympy.Function):
    """A primitive that only the compilers can evaluate."""

    is_number = False
    is_real = True

    def _eval_evalf(self, prec: int) -> None:
        return None


class Call(Opaque):
    """Another record, left folded. Each subclass holds its `callee`."""

    callee: Any


class Condition(Call, Boolean):
    """A call to a record that is true or false."""


class Root(Opaque):
    """`Root(f, x, low, high)`: the x between low and high at which f changes sign."""


class Item(Opaque):
    """`Item(samples, i)`, counting from 1."""


class Count(Opaque):
    """The number of samples."""


class Interpolate(Opaque):
    """`Interpolate(x, xs, ys)`: linear between samples, and continued beyond them."""

    log_x = False
    log_y = False


class InterpolateLogX(Interpolate):
    log_x = True


class InterpolateLogY(Interpolate):
    log_y = True


class InterpolateLogLog(Interpolate):
    log_x = log_y = True


class Junction(BooleanFunction):
    """`and` or `or` with its terms kept in the printed order, which SymPy's own would sort."""

    plain: Any

    @classmethod
    def eval(cls, *terms: Any) -> Any:
        return cls.plain(*terms) if all(isinstance(term, BooleanAtom) for term in terms) else None


class AllOf(Junction):
    plain = sympy.And


class AnyOf(Junction):
    plain = sympy.Or


def unevaluated(kind: Any, *arguments: Any) -> Any:
    """Build a node as written: no reordering, and no arithmetic."""
    if kind in (sympy.Integral, sympy.Sum):
        node = sympy.Expr.__new__(kind, *arguments)
        node.is_commutative = True
        return node
    if kind in (sympy.Tuple, sympy.functions.elementary.piecewise.ExprCondPair):
        return sympy.Basic.__new__(kind, *arguments)
    return kind(*arguments, evaluate=False)


def plain(expr: Any, arguments: list[Any]) -> Any:
    """The node on other arguments, in SymPy's own terms."""
    if isinstance(expr, Defined):
        return type(expr).definition(*arguments)
    return (expr.plain if isinstance(expr, Junction) else expr.func)(*arguments)


def exact(expr: Any) -> Any:
    """The same expression in plain SymPy, with rationals for constants. Calls stay folded."""
    if isinstance(expr, Constant):
        return expr.exact
    return plain(expr, [exact(argument) for argument in expr.args]) if expr.args else expr


Path = tuple[int, ...]


def walk(expr: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """Every node with its position, in reading order."""
    yield path, expr
    for index, argument in enumerate(expr.args):
        yield from walk(argument, (*path, index))


def replace_at(expr: Any, path: Path, new: Any) -> Any:
    """A copy with one node replaced, and the rest as written."""
    if not path:
        return new
    arguments = list(expr.args)
    arguments[path[0]] = replace_at(arguments[path[0]], path[1:], new)
    return unevaluated(expr.func, *arguments)


def rename(text: str, old: str, new: str) -> str:
    """Replace a whole name in a formula's text."""
    return re.sub(rf"\b{re.escape(old)}\b", new, text)
