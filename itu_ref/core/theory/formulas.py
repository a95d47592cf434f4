"""Read a law, which is written in the records' notation, and turn it or a record into plain SymPy.

A formula has two forms. Its *tree* keeps the typed order and digits, for showing it and for numbers. Its *plain* form
is what algebra works on. There a symbol is known by its name alone, so a law's `h` is a record's `h`.
"""

from collections.abc import Collection
from functools import cache
from typing import NamedTuple

import sympy

from ..notation import nodes
from ..notation.parse import parse
from ..notation.symbols import Constant, Option, Scale, Var
from ..notation.types import Expr

_FUNCTIONS = {"J_1": lambda x, evaluate: sympy.besselj(1, x, evaluate=evaluate)}
_KEPT_BY_NAME = (nodes.Q, nodes.Qinv, nodes.log10)  # a reader knows these better than their definitions


class Equality(NamedTuple):
    """One line of a derivation. Unlike SymPy's Eq, it never turns into True or False."""

    left: Expr
    right: Expr


def _symbol(name: str) -> Expr:
    return sympy.I if name == "I" else sympy.Symbol(name)


def _function(name: str) -> Expr:
    return _FUNCTIONS.get(name) or sympy.Function(name)


@cache
def tree(text: str) -> Expr:
    """Any name is a symbol, or with brackets a function. `I` is the imaginary unit, and `J_1` Bessel's function."""
    return parse(text, _symbol, _function)


def trees(formula: str) -> Equality:
    """Both sides of `left = right`, as typed."""
    left, _, right = formula.partition("=")
    return Equality(tree(left), tree(right))


def _number(constant: Constant) -> Expr:
    """A decimal stays a decimal, so that 0.423 to a power is shown as a number and not as a heap of roots."""
    if isinstance(constant, Scale | Option) or "." not in constant.digits:
        return constant.exact
    return sympy.Float(constant.digits, 17)


def plain(node: Expr, in_radians: Collection[str] = ()) -> Expr:
    """A tree in plain SymPy. A record's angles that are named `in_radians` stand for radians, and not for degrees."""
    if isinstance(node, Constant):
        return _number(node)
    if isinstance(node, Var):
        symbol = sympy.Symbol(node.name)
        return symbol / nodes.DEGREE if node.name in in_radians else symbol
    if not node.args:
        return node
    arguments = [plain(argument, in_radians) for argument in node.args]
    if isinstance(node, nodes.Call):
        return sympy.Function(node.func.__name__)(*arguments)
    if isinstance(node, sympy.Pow) and arguments[1].is_Float:
        return arguments[0] ** sympy.Rational(str(arguments[1]))  # exponents must add up exactly
    if isinstance(node, _KEPT_BY_NAME):
        return node.func(*arguments)
    return nodes.plain(node, arguments)


def read(text: str) -> Expr:
    """A typed expression, in plain SymPy."""
    return plain(tree(text))


def read_equality(formula: str) -> Equality:
    """A typed `left = right`, in plain SymPy."""
    return Equality(*map(plain, trees(formula)))
