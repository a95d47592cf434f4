"""Typeset a formula as it is printed: the same order of terms, and the same digits."""

import re

import sympy
from sympy.core.relational import Relational

from . import nodes
from .symbols import Constant, Scale, tex_name
from .types import Expr

LINE = 62  # characters, beyond which a sum is broken
_NAMES = {
    sympy.log: r"\ln", nodes.log10: r"\log_{10}", sympy.sin: r"\sin", sympy.cos: r"\cos", sympy.tan: r"\tan",
    nodes.sind: r"\sin", nodes.cosd: r"\cos", nodes.tand: r"\tan", nodes.secd: r"\sec",
    sympy.asin: r"\arcsin",
    sympy.atan: r"\arctan", nodes.atand: r"\arctan", sympy.acos: r"\arccos", nodes.acosd: r"\arccos",
}  # fmt: skip
_BRACKETED = {
    sympy.exp: r"\exp", sympy.atan2: r"\mathrm{atan2}", nodes.Q: "Q", nodes.Qinv: "Q^{-1}", nodes.Q2: "Q_{2}",
    sympy.gamma: r"\Gamma", sympy.uppergamma: r"\Gamma",
    nodes.greater: r"\max", nodes.lesser: r"\min", nodes.Count: r"\mathrm{count}",
    nodes.Impulses: r"\mathrm{layers}",
    nodes.Interpolate: r"\mathrm{interp}", nodes.InterpolateLogX: r"\mathrm{interp}_{\ln x}",
    nodes.InterpolateLogY: r"\mathrm{interp}_{\ln y}", nodes.InterpolateLogLog: r"\mathrm{interp}_{\ln x,\ln y}",
}  # fmt: skip
_RELATIONS = {"<": r"\lt", "<=": r"\le", ">": r"\gt", ">=": r"\ge", "==": "="}
_TRIGONOMETRIC = (sympy.sin, sympy.cos, sympy.tan, nodes.sind, nodes.cosd, nodes.tand, nodes.secd)


def _negated(expr: Expr) -> Expr | None:
    """x, if the expression was written −x."""
    is_negation = expr.is_Mul and len(expr.args) == 2 and expr.args[0] is sympy.S.NegativeOne
    return expr.args[1] if is_negation else None


def _quotient(expr: Expr) -> tuple[Expr, Expr] | None:
    """a and b, if the expression was written a/b."""
    if not (expr.is_Mul and len(expr.args) == 2):
        return None
    above, last = expr.args
    return (above, last.base) if last.is_Pow and last.exp is sympy.S.NegativeOne else None


def _is_unit(expr: Expr) -> bool:
    """A bare 1 in a product only carries a unit."""
    return type(expr) is Constant and expr.digits == "1"


def _brackets(text: str) -> str:
    tall = any(mark in text for mark in (r"\frac", r"\int", r"\sum", r"\sqrt", r"\left", r"\begin"))
    return rf"\left({text}\right)" if tall else f"({text})"


class _Typesetter:
    def __init__(self, edition: int | None) -> None:
        self.edition = edition
        self.inline = False  # inside an exponent, where a stacked fraction would be too small

    def show(self, expr: Expr) -> str:
        kind = type(expr)
        if isinstance(expr, sympy.Rational):
            return str(expr)
        if expr is sympy.nan:
            return r"\text{no value}"
        if expr.is_Atom:
            return str(sympy.latex(expr))
        if kind is sympy.Add:
            return "".join(self.terms(expr))
        if kind is sympy.Mul:
            return self.product(expr)
        if kind is sympy.Pow:
            return self.power(expr)
        if kind is sympy.exp and len(exponent := self.raised(expr.args[0])) < 34 and "^" not in exponent:
            return "e" if exponent == "1" else f"e^{{{exponent}}}"
        if kind in _NAMES:
            return f"{_NAMES[kind]}{self.operand(expr.args[0])}"
        if kind in _BRACKETED:
            return _BRACKETED[kind] + self.listed(expr.args)
        if isinstance(expr, nodes.Call):
            return self.call(expr)
        if isinstance(expr, Relational):
            return f"{self.side(expr.lhs)} {_RELATIONS[expr.rel_op]} {self.side(expr.rhs)}"
        if isinstance(expr, nodes.Junction):
            return self.junction(expr)
        return self.compound(expr)

    def terms(self, expr: Expr) -> list[str]:
        first, *rest = (self.closed(term) if term.is_Add else self.show(term) for term in expr.args)
        return [first, *(f" - {text[1:]}" if text.startswith("-") else f" + {text}" for text in rest)]

    def compound(self, expr: Expr) -> str:
        kind = type(expr)
        if kind is sympy.floor:
            return rf"\left\lfloor {self.show(expr.args[0])} \right\rfloor"
        if kind is sympy.Abs:
            inner = self.show(expr.args[0])
            return rf"\left\lvert {inner} \right\rvert" if r"\frac" in inner else rf"\lvert {inner} \rvert"
        if kind is sympy.Piecewise:
            rows = (
                rf"{self.show(value)} & " + (r"\text{otherwise}" if holds is sympy.true else self.show(holds))
                for value, holds in expr.args
            )
            return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
        if kind in (sympy.Integral, sympy.Sum):
            symbol, low, high = map(self.show, expr.limits[0])
            body = self.factor(expr.function)
            if kind is sympy.Sum:
                return rf"\sum_{{{symbol}={low}}}^{{{high}}} {body}"
            return rf"\int_{{{low}}}^{{{high}}} {body} \, \mathrm{{d}}{symbol}"
        if kind is sympy.Derivative:
            return rf"\frac{{\mathrm{{d}}}}{{\mathrm{{d}}{self.show(expr.variables[0])}}} {self.factor(expr.expr)}"
        if kind is nodes.Root:
            function, symbol, low, high = map(self.show, expr.args)
            return rf"\text{{the }} {symbol} \in [{low},\, {high}] \text{{ with }} {function} = 0"
        if kind is nodes.Item:
            return f"{self.show(expr.args[0])}[{self.show(expr.args[1])}]"
        return str(sympy.latex(expr))

    def side(self, expr: Expr) -> str:
        """In a condition an angle or a percentage keeps its sign, as in the print."""
        constant = _negated(expr) or expr
        unit = constant.unit_text if type(constant) is Constant else ""
        return self.show(expr) + {"deg": r"^{\circ}", "percent": r"\,\%"}.get(unit, "")

    def junction(self, expr: Expr) -> str:
        terms = expr.args
        is_pair = isinstance(expr, nodes.AllOf) and len(terms) == 2 and all(t.is_Relational for t in terms)
        if is_pair and terms[0].rhs == terms[1].lhs and not terms[0].rhs.is_number:
            return f"{self.show(terms[0])} {_RELATIONS[terms[1].rel_op]} {self.side(terms[1].rhs)}"
        word = "and" if isinstance(expr, nodes.AllOf) else "or"
        return rf" \text{{ {word} }} ".join(
            self.closed(t) if isinstance(t, nodes.AnyOf) else self.show(t) for t in terms
        )

    def call(self, expr: Expr) -> str:
        callee = expr.callee
        if not callee.cited:
            same = callee.output.name == expr.func.__name__
            name = callee.output.tex if same else tex_name(expr.func.__name__)
            return name + self.listed(expr.args)
        return rf"\text{{{callee.candidates[0].label(self.edition).replace('_', ' ')}}}"

    def listed(self, arguments: tuple[Expr, ...]) -> str:
        return _brackets(", ".join(map(self.side, arguments)))

    def closed(self, expr: Expr) -> str:
        return _brackets(self.show(expr))

    def operand(self, expr: Expr) -> str:
        """What follows a function such as sin: bare if it is a symbol or a simple product, else in brackets."""
        if sides := _quotient(expr):
            above, below = sides
            expr = above if _is_unit(below) else expr
        simple = expr.is_Atom or (expr.is_Mul and not _quotient(expr) and all(a.is_Atom for a in expr.args))
        return f" {self.show(expr)}" if simple and _negated(expr) is None else self.closed(expr)

    def factor(self, expr: Expr) -> str:
        return self.closed(expr) if expr.is_Add or expr.is_Piecewise else self.show(expr)

    def raised(self, expr: Expr) -> str:
        outer, self.inline = self.inline, True
        text = self.show(expr)
        self.inline = outer
        return text

    def product(self, expr: Expr) -> str:
        if (inner := _negated(expr)) is not None:
            text = self.factor(inner)
            return f"-{_brackets(text) if text.startswith('-') else text}"
        if sides := _quotient(expr):
            above, below = sides
            if _is_unit(below):
                return self.factor(above)
            if self.inline:
                return f"{self.factor(above)}/{self.closed(below) if below.is_Mul else self.factor(below)}"
            if (positive := _negated(above)) is not None:
                return rf"-\frac{{{self.show(positive)}}}{{{self.show(below)}}}"
            return rf"\frac{{{self.show(above)}}}{{{self.show(below)}}}"
        factors = [factor for factor in expr.args if not _is_unit(factor)]
        text = self.factor(factors[0])
        for before, factor in zip(factors, factors[1:], strict=False):
            shown = self.factor(factor)
            shown = _brackets(shown) if shown.startswith("-") else shown
            open_ended = type(before) in _NAMES and type(factor) not in _NAMES and not text.endswith(")")
            numeric = shown[0].isdigit() or (isinstance(factor, Scale) and isinstance(before, Constant))
            if numeric:
                text += rf" \times {shown}"
            elif open_ended:  # sin θ x could be read as sin(θx)
                text += rf" \cdot {shown}"
            else:
                text += rf" \, {shown}"
        return text

    def power(self, expr: Expr) -> str:
        base, exponent = expr.args
        if exponent is sympy.S.Half:
            return rf"\sqrt{{{self.show(base)}}}"
        raised = self.raised(exponent)
        if type(base) in _TRIGONOMETRIC and not raised.startswith("-"):
            return f"{_NAMES[type(base)]}^{{{raised}}}{self.operand(base.args[0])}"
        text = self.show(base)
        bare = (base.is_Atom and "^" not in text) or isinstance(base, sympy.Abs | nodes.Item)
        return f"{text if bare else _brackets(text)}^{{{raised}}}"


def to_latex(expr: Expr, edition: int | None = None) -> str:
    """A long sum is set on several lines."""
    typesetter = _Typesetter(edition)
    if not expr.is_Add:
        return typesetter.show(expr)
    lines = [""]
    for term in typesetter.terms(expr):
        if lines[-1] and _width(lines[-1] + term) > LINE:
            lines.append("{}")
        lines[-1] += term
    return lines[0] if len(lines) == 1 else r"\begin{aligned} &" + r" \\ &".join(lines) + r" \end{aligned}"


def _width(text: str) -> int:
    """Roughly, in characters."""
    return len(re.sub(r"\\[a-z]+|\\,|[{}^_ ]", "", text))
