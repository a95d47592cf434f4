"""SymPy nodes that the Recommendations need and SymPy lacks, and ways to edit a tree of them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import ClassVar, Protocol

import sympy
from sympy.logic.boolalg import Boolean, BooleanAtom, BooleanFunction
from sympy.printing.printer import Printer

from .symbols import Constant, Var
from .types import Expr

DEGREE = sympy.pi / 180


class Defined(sympy.Function):
    """A function with a definition in plain SymPy."""

    definition: ClassVar[Callable[..., Expr]]

    def doit(self, **hints: bool) -> Expr:
        return type(self).definition(*(argument.doit(**hints) for argument in self.args))

    def _eval_evalf(self, prec: int) -> Expr:
        return self.doit()._eval_evalf(prec)

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return self.doit().diff(symbol)

    def _pythoncode(self, printer: Printer) -> str:  # for a user's own `lambdify`
        return f"({printer._print(exact(self))})"

    _numpycode = _mpmathcode = _pythoncode


def define(name: str, definition: Callable[..., Expr], is_condition: bool = False) -> type[Defined]:
    bases = (Defined, Boolean) if is_condition else (Defined,)
    return type(name, bases, {"definition": staticmethod(definition), "__module__": __name__})


def _bivariate_tail(h: Expr, k: Expr, rho: Expr) -> Expr:
    x, y = sympy.symbols("x y", real=True)
    density = sympy.exp(-(x**2 - 2 * rho * x * y + y**2) / (2 * (1 - rho**2)))
    return sympy.Integral(density, (x, h, sympy.oo), (y, k, sympy.oo)) / (2 * sympy.pi * sympy.sqrt(1 - rho**2))


sind = define("sind", lambda x: sympy.sin(x * DEGREE))
cosd = define("cosd", lambda x: sympy.cos(x * DEGREE))
tand = define("tand", lambda x: sympy.tan(x * DEGREE))
atand = define("atand", lambda x: sympy.atan(x) / DEGREE)
acosd = define("acosd", lambda x: sympy.acos(x) / DEGREE)
log10 = define("log10", lambda x: sympy.log(x) / sympy.log(10))
secd = define("secd", lambda x: 1 / sympy.cos(x * DEGREE))
Q = define("Q", lambda x: sympy.erfc(x / sympy.sqrt(2)) / 2)
Qinv = define("Qinv", lambda p: sympy.sqrt(2) * sympy.erfcinv(2 * p))
Q2 = define("Q2", _bivariate_tail)
greater = define("greater", sympy.Max)
lesser = define("lesser", sympy.Min)


class Opaque(sympy.Function):
    """A primitive that only the compilers can evaluate."""

    is_number = False
    is_real = True

    def _eval_evalf(self, prec: int) -> None:
        return None


class Source(Protocol):
    """What a formula can call: another record, or a map."""

    @property
    def arguments(self) -> tuple[Var, ...]: ...

    def label(self, edition: int | None) -> str: ...


@dataclass(frozen=True, eq=False)
class Callee:
    """A name's meaning in a call: the first of `candidates` whose inputs are all at hand."""

    parameters: tuple[Var, ...]
    output: Var
    candidates: list[Source]
    reading: str | None = None  # fixed, whatever the caller's
    cited: bool = False  # shown by its equation number and not by name

    def named(self, name: str) -> type["Call"]:
        return type(name, (Condition if self.output.meaning.flag else Call,), {"callee": self})


class Call(Opaque):
    """Another record, left folded. Each subclass holds its `callee`."""

    callee: Callee


class Condition(Call, Boolean):
    """A call to a record that is true or false."""


class Root(Opaque):
    """`Root(f, x, low, high)`: the x between low and high at which f changes sign."""

    def _eval_derivative(self, symbol: Expr) -> Expr:
        function, x = self.args[:2]
        return sympy.S.Zero if symbol == x else sympy.Subs(-function.diff(symbol) / function.diff(x), x, self)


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


class Impulses(Opaque):
    """`Impulses(x, xs, weights)`: thin layers, which have a value only under an integral over x."""


class Junction(BooleanFunction):
    """`and` or `or` with its terms kept in the printed order, which SymPy's own would sort."""

    plain: type[BooleanFunction]

    @classmethod
    def eval(cls, *terms: Expr) -> Expr:
        return cls.plain(*terms) if all(isinstance(term, BooleanAtom) for term in terms) else None


class AllOf(Junction):
    plain = sympy.And


class AnyOf(Junction):
    plain = sympy.Or


def unevaluated(kind: type[Expr], *arguments: Expr) -> Expr:
    """Build a node as written: no reordering, and no arithmetic."""
    if kind in (sympy.Integral, sympy.Sum):
        node = sympy.Expr.__new__(kind, *arguments)
        node.is_commutative = True
        return node
    if kind in (sympy.Tuple, sympy.Piecewise, sympy.functions.elementary.piecewise.ExprCondPair):
        return sympy.Basic.__new__(kind, *arguments)
    return kind(*arguments, evaluate=False)


def plain(expr: Expr, arguments: list[Expr]) -> Expr:
    """The node on other arguments, in SymPy's own terms."""
    if isinstance(expr, Defined):
        return type(expr).definition(*arguments)
    return (expr.plain if isinstance(expr, Junction) else expr.func)(*arguments)


def exact(expr: Expr) -> Expr:
    """The same expression in plain SymPy, with rationals for constants. Calls stay folded."""
    if isinstance(expr, Constant):
        return expr.exact
    return plain(expr, [exact(argument) for argument in expr.args]) if expr.args else expr


Path = tuple[int, ...]


def walk(expr: Expr, path: Path = ()) -> Iterator[tuple[Path, Expr]]:
    """Every node with its position, in reading order."""
    yield path, expr
    for index, argument in enumerate(expr.args):
        yield from walk(argument, (*path, index))


def replace_at(expr: Expr, path: Path, new: Expr) -> Expr:
    """A copy with one node replaced, and the rest as written."""
    if not path:
        return new
    arguments = list(expr.args)
    arguments[path[0]] = replace_at(arguments[path[0]], path[1:], new)
    return unevaluated(expr.func, *arguments)


def rename(text: str, old: str, new: str) -> str:
    """Replace a whole name in a formula's text."""
    return re.sub(rf"\b{re.escape(old)}\b", new, text)
