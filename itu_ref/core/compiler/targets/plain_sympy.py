"""A graph as equations in SymPy's own node types."""

from functools import reduce

import sympy
from sympy.functions.elementary.piecewise import ExprCondPair

from ...errors import InputError
from ...notation import nodes
from ...notation.types import Expr
from ..graph import BINDERS, Node, reachable
from ..lower import Program
from .naming import Namer, is_condition, worth_naming


def _power(base: Expr, exponent: Expr) -> Expr:
    """SymPy would take exact roots of a base's factors, and so make huge integers of an exponent such as 5.2559."""
    return sympy.Pow(base, sympy.Float(exponent, 20) if exponent.is_Rational and exponent.q > 100 else exponent)


_FUNCTIONS = {
    **{name: getattr(sympy, name) for name in ("exp", "log", "sqrt", "sin", "cos", "tan", "atan", "asin", "acos")},
    **{name: getattr(nodes, name).definition for name in ("log10", "sind", "cosd", "Q", "Qinv", "Q2")},
    "atan2": sympy.atan2, "floor": sympy.floor, "abs": sympy.Abs, "pow": _power, "max": sympy.Max, "min": sympy.Min,
    "uppergamma": sympy.uppergamma, "expm1": lambda x: sympy.exp(x) - 1,
}  # fmt: skip
_CONSTANTS = {"pi": sympy.pi, "inf": sympy.oo, "nan": sympy.nan}


class _Writer:
    def __init__(self, program: Program, name: str) -> None:
        self.name, self.namer = name, Namer(ignores_case=False)
        self.done: dict[Node, Expr] = {}
        self.equations: list[Expr] = []
        for symbol, node in program.inputs.items():
            label = self.namer.fresh(symbol.meaning.argument)
            self.done[node] = sympy.IndexedBase(label) if symbol.meaning.axis else sympy.Symbol(label)

    def count(self, samples: Node) -> Expr:
        if samples.op == "table":
            return sympy.Integer(len(samples.data))
        return sympy.Symbol(f"{self.done[samples]}_count")

    def item(self, samples: Node, i: Expr) -> Expr:
        """Counting from 1. Users' samples are indexed from 0, as Python's lists are."""
        if samples.op != "table":
            return self.done[samples][i - 1]
        values = [sympy.Rational(value) for value in samples.data]
        if i.is_Integer:
            return values[i - 1]
        return sympy.Piecewise(*((value, sympy.Eq(i, k)) for k, value in enumerate(values[:-1], 1)), (values[-1], True))

    def interpolation(self, x: Node, xs: Node, ys: Node, log_x: Node, log_y: Node) -> Expr:
        at, last = self.done[x], self.count(xs) - 1

        def line(i: Expr) -> Expr:
            x0, x1, y0, y1 = (self.item(samples, i + step) for samples in (xs, ys) for step in (0, 1))
            t = sympy.log(at / x0) / sympy.log(x1 / x0) if log_x.data else (at - x0) / (x1 - x0)
            return y0 * (y1 / y0) ** t if log_y.data else y0 + t * (y1 - y0)

        if last.is_Integer:
            pieces = [(line(i), at < self.item(xs, i + 1)) for i in map(sympy.Integer, range(1, last))]
            return sympy.Piecewise(*pieces, (line(last), True))
        i = sympy.Symbol(self.namer.fresh("segment"), integer=True)
        inside = (sympy.Eq(i, 1) | (self.item(xs, i) <= at)) & (sympy.Eq(i, last) | (at < self.item(xs, i + 1)))
        return sympy.Sum(sympy.Piecewise((line(i), inside), (0, True)), (i, 1, last))

    def call(self, node: Node) -> Expr:
        if node.data == "interp":
            return self.interpolation(*node.args)
        if node.data == "count":
            return self.count(node.args[0])
        if node.data == "item":
            return self.item(node.args[0], self.done[node.args[1]])
        if node.data not in _FUNCTIONS:
            raise InputError(f"{self.name} has no form in plain SymPy: it needs {node.data}.")
        return _FUNCTIONS[node.data](*(self.done[argument] for argument in node.args))

    def loop(self, node: Node) -> Expr:
        variable, body, end = (self.done[argument] for argument in node.args[:3])
        if node.op == "sum":
            return nodes.unevaluated(sympy.Sum, body, sympy.Tuple(variable, 1, end))
        if node.op == "integral":
            return sympy.Integral(body, (variable, 0, sympy.oo if node.data == "decaying" else end))
        # SymPy has no node for a root, so it is the unknown of an equation; inside a sum, a function of the index.
        indices = [self.done[leaf] for leaf in sorted(node.free, key=lambda n: n.serial) if leaf.op == "bound"]
        unknown = sympy.Function(variable.name)(*indices) if indices else variable
        self.equations.append(sympy.Eq(body.xreplace({variable: unknown}), 0, evaluate=False))
        return unknown

    def expression(self, node: Node) -> Expr:
        if node.op == "const":
            return sympy.Rational(node.data)
        if node.op == "name":
            return _CONSTANTS[node.data]
        if node.op == "bound":
            return sympy.Symbol(self.namer.fresh("u"))
        if node.op == "table":
            return None  # `item` and `count` read its cells from the node
        if node.op == "grid":
            raise InputError(f"{self.name} reads a map or a data file here: name the arguments that replace those.")
        if node.op == "call":
            return self.call(node)
        if node.op in BINDERS:
            return self.loop(node)
        parts = [self.done[argument] for argument in node.args]
        if node.op == "add":
            return sympy.Add(*(sign * part for part, sign in zip(parts, node.data, strict=True)))
        if node.op == "mul":
            return sympy.Mul(*(part**sign for part, sign in zip(parts, node.data, strict=True)))
        if node.op == "compare":
            return sympy.Rel(*parts, node.data, evaluate=False)
        if node.op == "join":
            return reduce(sympy.And if node.data == "&" else sympy.Or, parts)
        pairs = ((parts[1], parts[0]), (parts[2], sympy.true))  # built bare, or SymPy would take minutes to fold them
        return nodes.unevaluated(sympy.Piecewise, *(nodes.unevaluated(ExprCondPair, *pair) for pair in pairs))


def equations_of(program: Program, name: str) -> list[Expr]:
    """One for each step, with the result last."""
    writer, wanted = _Writer(program, name), worth_naming(program, [program.result])
    wanted[program.result] = program.intermediates[-1].name
    result = writer.namer.fresh(wanted[program.result])
    for node in reachable([program.result]):
        value = writer.done[node] if node in writer.done else writer.expression(node)
        if node in wanted and (node.op != "root" or node is program.result):
            label = result if node is program.result else writer.namer.fresh(wanted[node])
            # What varies inside a sum or an integral cannot stand apart from it.
            if not any(leaf.op == "bound" for leaf in node.free):
                right = sympy.Piecewise((1, value), (0, True)) if is_condition(node) else value
                value = sympy.Symbol(label)
                writer.equations.append(sympy.Eq(value, right, evaluate=False))
        writer.done[node] = value
    return writer.equations
