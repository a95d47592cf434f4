"""Typeset the lines of a derivation as the records are typeset.

A line is plain SymPy, whose own printer would scatter its fractions and print 17 digits. So a line is first written
out in the records' notation, as a person would arrange it, and is then read and typeset as any formula is.
"""

import math
import re
from collections.abc import Sequence

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from ..core.notation import nodes
from ..core.notation.latex import to_latex
from ..core.notation.parse import FUNCTIONS, parse
from ..core.notation.symbols import Meaning, Var, tex_name
from ..core.notation.types import Expr
from ..core.records import Topic
from ..core.theory.formulas import Equality
from .formats.document import Span, Tex

DIGITS = 5
_NAMES = {function: name for name, function in FUNCTIONS.items()} | {sympy.Min: "min", sympy.Max: "max"}
_SPECIAL = {"I": "i", "C_n2": "C_n^2", "var": r"\sigma^2"}


def _decimal(number: Expr) -> str:
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{float(number):.{DIGITS}g}")


def _is_decimal(number: Expr) -> bool:
    """Whether it reads better with a point than as a fraction."""
    return bool(number.is_Float or (number.is_Rational and (number.q > 100 or abs(number.p) >= 10**6)))


def _bracketed(expr: Expr) -> str:
    return f"({written(expr)})"


def _place_in_product(factor: Expr) -> tuple[bool, bool, bool]:
    """Numbers come first, then symbols, then functions, and brackets last."""
    base = factor.as_base_exp()[0] if factor.is_Pow else factor
    return not factor.is_number, base.is_Add, not base.is_Atom


def _factors(factors: Sequence[Expr]) -> str:
    ordered = sorted(factors, key=_place_in_product)
    return "*".join(_bracketed(factor) if factor.is_Add else written(factor) for factor in ordered) or "1"


def _is_difference(factor: Expr) -> bool:
    return bool(factor.is_Add and any(term.could_extract_minus_sign() for term in factor.args))


def _product(expr: Expr) -> str:
    """One fraction, and then any integrals and derivatives."""
    coefficient, rest = expr.as_coeff_Mul()
    if coefficient < 0:
        if difference := next(filter(_is_difference, sympy.Mul.make_args(rest)), None):
            others = [factor for factor in sympy.Mul.make_args(rest) if factor != difference]
            # -(a - b) reads better as (b - a)
            return _product(sympy.Mul(-coefficient, *others, -difference, evaluate=False))
        return f"-({written(-expr)})"
    above, below, after = [], [], []
    divisor = round(1 / float(coefficient))
    if 1 < divisor < 10**5 and math.isclose(divisor * coefficient, 1):  # as in exp(-h/1500)
        below.append(sympy.Integer(divisor))
    elif _is_decimal(coefficient):
        above.append(coefficient)
    else:
        above += [sympy.Integer(coefficient.p)] if coefficient.p != 1 else []
        below += [sympy.Integer(coefficient.q)] if coefficient.q != 1 else []
    for factor in sympy.Mul.make_args(rest):
        if factor.is_Pow and factor.exp.could_extract_minus_sign():
            below.append(sympy.Pow(factor.base, -factor.exp))
        elif isinstance(factor, sympy.Integral | sympy.Derivative):
            after.append(factor)
        else:
            above.append(factor)
    if not below:
        return "*".join(_factors(group) for group in (above, after) if group)
    fraction = f"({_factors(above)})/({_factors(below)})"
    return f"({fraction})*{_factors(after)}" if after else fraction


def _power(expr: Expr) -> str:
    if expr.exp.could_extract_minus_sign():
        return f"1/{_bracketed(sympy.Pow(expr.base, -expr.exp))}"
    if expr.exp is sympy.S.Half:
        return f"sqrt({written(expr.base)})"
    return f"{_bracketed(expr.base)}**{_bracketed(expr.exp)}"


def _sum(expr: Expr) -> str:
    """It opens with a number if it has a positive one, and never with a minus if that can be helped."""
    terms = sorted(expr.as_ordered_terms(), key=lambda term: (term.could_extract_minus_sign(), not term.is_number))
    text = written(terms[0])
    for term in terms[1:]:
        text += f" - {_bracketed(-term)}" if term.could_extract_minus_sign() else f" + {_bracketed(term)}"
    return text


def _compound(expr: Expr) -> str:
    if isinstance(expr, sympy.Integral):
        text = written(expr.function)
        for limits in expr.limits:
            text = f"integral({text}, {', '.join(map(written, limits))})"
        return text
    if isinstance(expr, sympy.Derivative):
        return f"diff({written(expr.expr)}, {written(expr.variables[0])})"
    if isinstance(expr, Relational):
        return f"{written(expr.lhs)} {expr.rel_op} {written(expr.rhs)}"
    if isinstance(expr, sympy.Piecewise):
        cases = (written(v) if holds is sympy.true else f"({written(v)}, {written(holds)})" for v, holds in expr.args)
        return f"cases({', '.join(cases)})"
    if isinstance(expr, sympy.besselj):
        return f"J_1({written(expr.argument)})"
    name = expr.func.__name__ if isinstance(expr, AppliedUndef) else _NAMES[expr.func]
    return f"{name}({', '.join(map(written, expr.args))})"


def written(expr: Expr) -> str:
    """Plain SymPy in the records' notation, with decimals cut to five digits."""
    if expr.is_Number and _is_decimal(expr):
        return _decimal(expr)
    if expr is sympy.E:
        return "exp(1)"
    if expr.is_Atom:
        return str(expr)
    if expr.is_Add:
        return _sum(expr)
    if expr.is_Mul:
        return _product(expr)
    if expr.is_Pow:
        return _power(expr)
    return _compound(expr)


class Typesetter:
    """Sets formulas in a topic's own symbols, where it has them."""

    def __init__(self, topic: Topic) -> None:
        self.topic = topic

    def _declared(self, name: str) -> Var | None:
        return next((names.symbols[name] for names in self.topic.names.chain() if name in names.symbols), None)

    def unit(self, name: str) -> str:
        """A symbol's unit in the topic's formulas, or an empty string."""
        symbol = self._declared(name)
        return symbol.meaning.show("").strip() if symbol else ""

    def _tex(self, name: str) -> str:
        if symbol := self._declared(name):
            return f"{{{symbol.tex}}}" if symbol.tex.endswith("'") else symbol.tex  # a prime may get a power
        stem, _, index = name.partition("_")
        if name in _SPECIAL or not index:
            return _SPECIAL.get(name) or tex_name(name)
        greek = tex_name(index)
        if stem in _SPECIAL or greek == f"\\{index}":
            return f"{self._tex(stem) if stem in _SPECIAL else tex_name(stem)}_{{{greek}}}"
        return tex_name(name)

    def _symbol(self, name: str) -> Var:
        return Var(name, Meaning(name, "1", "", tex=self._tex(name)))

    def _function(self, name: str) -> Expr:
        return nodes.Callee((), self._symbol(name), []).named(name)

    def typed(self, formula: str) -> str:
        """A formula in the records' notation, which may be `left = right`."""
        sides = re.split(r"(?<![<>=])=(?!=)", formula)
        return " = ".join(to_latex(parse(side, self._symbol, self._function)) for side in sides)

    def line(self, equality: Equality, is_approximate: bool = False) -> str:
        left, right = (self.typed(written(side)) for side in equality)
        return rf"{left} \approx {right}" if is_approximate else f"{left} = {right}"

    def prose(self, words: str) -> list[Span]:
        """Words with formulas between dollar signs."""
        parts = enumerate(words.split("$"))
        return [Tex(self.typed(part)) if index % 2 else part for index, part in parts if part]
