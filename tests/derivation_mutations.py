"""Every small change to a law or to a derived record, and some rewritings that change nothing.

A change is made at one node of the formula's tree: a power, a sign, a function or a constant. A change that leaves the
formula's value as it was, such as the sign within a cosine, is no mutation and is left out.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
import sympy

from itu_ref import catalog
from itu_ref.audit import physics
from itu_ref.core.notation import nodes
from itu_ref.core.notation.nodes import unevaluated
from itu_ref.core.notation.parse import negate
from itu_ref.core.notation.symbols import Constant, Var
from itu_ref.core.theory import Claim, Line, Standing, Working, formulas, standing_of

DERIVED = (Standing.DERIVED, Standing.FOLLOWS, Standing.DIFFERS)
OTHER_FUNCTION = {
    sympy.sin: sympy.tan, sympy.cos: sympy.sin, sympy.tan: sympy.sin, sympy.exp: sympy.cos,
    nodes.sind: nodes.tand, nodes.cosd: nodes.sind, nodes.tand: nodes.sind, nodes.secd: nodes.cosd,
    sympy.acos: sympy.asin, sympy.asin: sympy.atan, sympy.atan: sympy.sin,
    nodes.acosd: nodes.atand, nodes.atand: nodes.acosd, sympy.log: nodes.log10, nodes.log10: sympy.log,
    nodes.Q: sympy.cos, nodes.Qinv: nodes.Q, nodes.greater: nodes.lesser, nodes.lesser: nodes.greater,
}  # fmt: skip


@cache
def derivations():
    return [derivation for text in catalog.recommendations() for derivation in physics.derivations(text)]


def laws():
    return [line for derivation in derivations() for line in derivation.lines if line.is_law]


@cache
def derived_records():
    """With the comparisons that claim each."""
    claimed = {}
    for conclusion in (c for derivation in derivations() for c in derivation.conclusions if c.claim is not Claim.FITS):
        for equation in conclusion.records:
            if standing_of(equation.record) in DERIVED:
                claimed.setdefault(equation, []).append(conclusion)
    return claimed


def _power(base, exponent):
    return unevaluated(sympy.Pow, base, sympy.Rational(exponent))


def _shifted(constant, in_record):
    """A record's decimal moves by two units of its last digit. A law's moves by 2 %, for a record is less precise."""
    if "." not in constant.digits:
        return Constant(str(float(constant.exact) * 1.5 or 0.5), constant.unit_text)
    step = 2 * constant.last_place if in_record else constant.exact / 50
    return Constant(repr(float(constant.exact + step)), constant.unit_text)


def _changes(node, parent, in_record):
    """What may stand in a node's place, each with its name."""
    if isinstance(node, Constant):
        if type(node) is Constant:
            yield f"{node.digits} changed", _shifted(node, in_record)
    elif isinstance(node, sympy.Rational):
        if parent.is_Pow and node != -1:  # -1 is how a tree writes a minus or a quotient
            yield f"power {node} raised", node + sympy.Rational(1, 3)
    elif node.is_Symbol or node is sympy.pi or node.is_Function:
        name = node.func.__name__ if node.is_Function else node
        yield f"{name} cubed", _power(node, 3)
    if type(node) in OTHER_FUNCTION:
        yield f"{node.func.__name__} swapped", unevaluated(OTHER_FUNCTION[type(node)], *node.args)
    if (parent is None or parent.is_Add) and not node.is_Relational:
        yield "sign", negate(node)


def _node_at(tree, path):
    for index in path:
        tree = tree.args[index]
    return tree


def _mutated_trees(tree, in_record):
    for path, node in nodes.walk(tree):
        parent = _node_at(tree, path[:-1]) if path else None
        is_variable = isinstance(parent, sympy.Tuple) and (path[-1] == 0 or len(parent) == 2)
        if is_variable or isinstance(node, sympy.Piecewise | nodes.Junction) and path:
            continue  # the variable of an integral or a derivative
        for name, new in _changes(node, parent, in_record):
            yield f"{name} at {'.'.join(map(str, path))}", nodes.replace_at(tree, path, new)


@dataclass(frozen=True)
class Mutation:
    subject: object  # a law's line, or a record
    change: str
    tree: object

    def __str__(self):
        if isinstance(self.subject, Line):
            return f"{self.subject.derivation.id}, {self.subject.name}: {self.change}"
        return f"{self.subject.id}: {self.change}"

    def is_caught(self):
        return any(next(Working({self.subject: self.tree}).faults(d), None) for d in _resting_on(self.subject))


@cache
def _resting_on(subject):
    if isinstance(subject, Line):
        return [derivation for derivation in derivations() if subject in derivation.laws]
    return list(dict.fromkeys(conclusion.line.derivation for conclusion in derived_records()[subject]))


def of_law(law) -> Iterator[Mutation]:
    left, right = formulas.trees(law.formula)
    same = (formulas.plain(left), formulas.plain(right))
    changed = [(name, formulas.Equality(left, tree)) for name, tree in _mutated_trees(right, False)]
    if not (left.is_Symbol or left.is_Function and left.func not in OTHER_FUNCTION):  # more than a name
        changed += [(f"left {name}", formulas.Equality(tree, right)) for name, tree in _mutated_trees(left, False)]
    for name, sides in changed:
        if tuple(map(formulas.plain, sides)) != same:
            yield Mutation(law, name, sides)


def _over_its_spans(conclusion, tree):
    """Points that ignore the ranges which the derivation chose, so that a narrow choice hides no mutation."""
    points = Working().points(conclusion)
    for symbol in tree.atoms(Var):
        if symbol.meaning.span:
            points.ranges.pop(symbol.name, None)
    return points


def of_record(equation) -> Iterator[Mutation]:
    tree = equation.record.expr
    conclusions = derived_records()[equation]
    everywhere = [*map(Working().points, conclusions), _over_its_spans(conclusions[0], tree)]
    for name, mutated in _mutated_trees(tree, True):
        if not all(np.allclose(p.value(mutated), p.value(tree), rtol=1e-7, atol=0, equal_nan=True) for p in everywhere):
            yield Mutation(equation, name, mutated)


def _reversed(tree):
    """Every sum and product in the opposite order."""
    if not tree.args or isinstance(tree, sympy.Derivative):
        return tree
    arguments = [_reversed(argument) for argument in tree.args]
    return unevaluated(tree.func, *(arguments[::-1] if tree.is_Add or tree.is_Mul else arguments))


def _spelt_out(tree):
    """Every square as a product, and every tangent and secant by sines and cosines."""
    if not tree.args or isinstance(tree, sympy.Derivative):
        return tree
    arguments = [_spelt_out(argument) for argument in tree.args]
    if tree.is_Pow and tree.exp == 2:
        return unevaluated(sympy.Mul, arguments[0], arguments[0])
    if isinstance(tree, nodes.secd):
        return _power(unevaluated(nodes.cosd, *arguments), -1)
    if isinstance(tree, nodes.tand):
        sine, cosine = (unevaluated(function, *arguments) for function in (nodes.sind, nodes.cosd))
        return unevaluated(sympy.Mul, sine, _power(cosine, -1))
    return unevaluated(tree.func, *arguments)


def _halves(tree):
    """Half of it, twice."""
    if tree.is_Relational:
        return tree
    half = unevaluated(sympy.Mul, sympy.S.Half, tree)
    return unevaluated(sympy.Add, half, half)


def rewritings(subject) -> Iterator[Mutation]:
    for rewrite in (_reversed, _spelt_out, _halves):
        if isinstance(subject, Line):
            left, right = formulas.trees(subject.formula)
            yield Mutation(subject, rewrite.__name__, formulas.Equality(left, rewrite(right)))
        else:
            yield Mutation(subject, rewrite.__name__, rewrite(subject.record.expr))
