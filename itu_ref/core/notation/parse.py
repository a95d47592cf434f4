"""Turn a record's formula into a SymPy tree that keeps the printed order and digits.

The notation is Python's, read with `ast` and never executed. docs/architecture.md describes it.
"""

import ast
import re
from collections.abc import Callable

import sympy
from sympy.functions.elementary.piecewise import ExprCondPair

from ..errors import RecordError
from . import nodes
from .nodes import unevaluated
from .symbols import Constant, Option, Scale
from .types import Expr

FUNCTIONS = {
    "exp": sympy.exp, "ln": sympy.log, "log10": nodes.log10, "abs": sympy.Abs,
    "sin": sympy.sin, "cos": sympy.cos, "tan": sympy.tan,
    "floor": sympy.floor, "asin": sympy.asin, "atan": sympy.atan, "acos": sympy.acos, "atan2": sympy.atan2,
    "sind": nodes.sind, "cosd": nodes.cosd, "tand": nodes.tand, "secd": nodes.secd,
    "atand": nodes.atand, "acosd": nodes.acosd,
    "Q": nodes.Q, "Qinv": nodes.Qinv, "Q2": nodes.Q2, "max": nodes.greater, "min": nodes.lesser,
    "gamma": sympy.gamma, "lowergamma": sympy.lowergamma, "uppergamma": sympy.uppergamma,
    "impulses": nodes.Impulses, "root": nodes.Root, "count": nodes.Count, "diff": sympy.Derivative,
    "interp": nodes.Interpolate, "interp_logx": nodes.InterpolateLogX,
    "interp_logy": nodes.InterpolateLogY, "interp_loglog": nodes.InterpolateLogLog,
}  # fmt: skip
_NAMES = {"pi": sympy.pi, "oo": sympy.oo, "nan": sympy.nan}
_RELATIONS = {
    ast.Lt: sympy.Lt, ast.LtE: sympy.Le, ast.Gt: sympy.Gt, ast.GtE: sympy.Ge, ast.Eq: sympy.Eq,
}  # fmt: skip


def negate(term: Expr) -> Expr:
    return unevaluated(sympy.Mul, sympy.S.NegativeOne, term)


class _Parser:
    def __init__(
        self, text: str, symbol: Callable[[str], Expr], function: Callable[[str], Expr], seen: dict[str, Expr] | None
    ) -> None:
        self.text = " ".join(text.split())
        self.symbol, self.function, self.seen = symbol, function, seen

    def source(self, node: ast.expr) -> str:
        return self.text[node.col_offset : node.end_col_offset]

    def visit(self, node: ast.expr) -> Expr:
        if self.seen is None:
            return self.build(node)
        if (source := self.source(node)) not in self.seen:
            self.seen[source] = self.build(node)
        return self.seen[source]

    def build(self, node: ast.expr) -> Expr:
        match node:
            case ast.Constant(value=int() | float()):
                return Constant(self.source(node))
            case ast.Subscript(value=ast.Constant()):
                return Constant(self.source(node.value), self.source(node.slice))
            case ast.Subscript():
                return nodes.Item(self.visit(node.value), self.visit(node.slice))
            case ast.Name():
                return _NAMES[node.id] if node.id in _NAMES else self.symbol(node.id)
            case ast.UnaryOp(op=ast.USub()):
                return negate(self.visit(node.operand))
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                return unevaluated(sympy.Add, *self.chain(node, (ast.Add, ast.Sub)))
            case ast.BinOp(op=ast.Mult()):
                return unevaluated(sympy.Mul, *self.chain(node, (ast.Mult,)))
            case ast.BinOp(op=ast.Div()):
                below = unevaluated(sympy.Pow, self.visit(node.right), sympy.S.NegativeOne)
                return unevaluated(sympy.Mul, self.visit(node.left), below)
            case ast.BinOp(op=ast.Pow()):
                return unevaluated(sympy.Pow, self.visit(node.left), self.exponent(node.right))
            case ast.BoolOp():
                junction = nodes.AllOf if isinstance(node.op, ast.And) else nodes.AnyOf
                return unevaluated(junction, *map(self.visit, node.values))
            case ast.Compare():
                return self.comparison(node)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self.call(name, node.args)
        raise RecordError(f"cannot read {self.source(node)!r} in {self.text!r}")

    def chain(self, node: ast.expr, operators: tuple[type, ...], start: int | None = None) -> list[Expr]:
        """The operands of a run of operators. A bracket starts further right, and ends the run."""
        if not (isinstance(node, ast.BinOp) and isinstance(node.op, operators) and start in (None, node.col_offset)):
            return [self.visit(node)]
        last = self.visit(node.right)
        earlier = self.chain(node.left, operators, node.col_offset)
        return [*earlier, negate(last) if isinstance(node.op, ast.Sub) else last]

    def exponent(self, node: ast.expr) -> Expr:
        """Whole and fractional exponents are structure, not constants."""
        text = self.source(node)
        return sympy.Rational(text) if re.fullmatch(r"-?\d+(/[1-9]\d*)?", text) else self.visit(node)

    def comparison(self, node: ast.Compare) -> Expr:
        sides = [self.visit(node.left)]
        for side in node.comparators:
            if isinstance(side, ast.Constant) and isinstance(side.value, str):
                sides.append(Option(str(sides[0].meaning.choices.index(side.value)), side.value))
            else:
                sides.append(self.visit(side))
        links = [unevaluated(_RELATIONS[type(op)], *sides[i : i + 2]) for i, op in enumerate(node.ops)]
        return links[0] if len(links) == 1 else unevaluated(nodes.AllOf, *links)

    def call(self, name: str, arguments: list[ast.expr]) -> Expr:
        if name == "scale":
            return Scale("1", self.source(arguments[0]))
        if name == "cases":
            pairs = [
                map(self.visit, case.elts) if isinstance(case, ast.Tuple) else (self.visit(case), sympy.true)
                for case in arguments
            ]
            return unevaluated(sympy.Piecewise, *(unevaluated(ExprCondPair, *pair) for pair in pairs))
        values = [self.visit(argument) for argument in arguments]
        if name == "sqrt":
            return unevaluated(sympy.Pow, values[0], sympy.S.Half)
        if name in ("integral", "sum"):
            kind = sympy.Integral if name == "integral" else sympy.Sum
            return unevaluated(kind, values[0], unevaluated(sympy.Tuple, *values[1:]))
        return unevaluated(FUNCTIONS.get(name) or self.function(name), *values)


def parse(
    text: str, symbol: Callable[[str], Expr], function: Callable[[str], Expr], seen: dict[str, Expr] | None = None
) -> Expr:
    """The tree of `text`, with names looked up by `symbol` and `function`. Texts share the parts in `seen`."""
    parser = _Parser(text, symbol, function, seen)
    try:
        return parser.visit(ast.parse(parser.text, mode="eval").body)
    except SyntaxError as error:
        raise RecordError(f"cannot read the formula {text!r}: {error.msg}") from error
