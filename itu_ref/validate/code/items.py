"""Terms that stand for several numbers: short arrays, tuples, dicts, and complex numbers.

They have no value themselves. Arithmetic on them is done item by item as it is read, so that every term that does have
a value is one real number.
"""

import ast
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from .expressions import Term
from .functions import Function, look_up, same
from .program import SHORT


@dataclass(eq=False)
class Items(Term):
    """Its `parts` in order, or under `keys`."""

    keys: Sequence[str] = ()

    def under(self, key: str) -> Term | None:
        keys = self.keys or [str(at) for at in range(len(self.parts))]
        return self.parts[keys.index(key)] if key in keys else None


class Complex(Term):
    """Its `parts` are the real one and the imaginary one."""


def number(value: float) -> Term:
    return Term(ast.Constant(value), number=float(value))


def recorded(term: Term) -> Any:
    """The values that it had."""
    return term.value(lambda variable: variable.values, {})


def is_a_profile(term: Term) -> bool:
    return np.shape(recorded(term))[1:] not in ((), (1,))


def steady(term: Term) -> float | None:
    """Its value, if that is the same in every case."""
    values = np.asarray(recorded(term))
    known = values[np.isfinite(values)]
    return float(known[0]) if len(known) and np.ptp(known) == 0 else None


def key_of(term: Term) -> str | None:
    """A word or a steady number, as the traces write a key."""
    if isinstance(term.node, ast.Constant) and isinstance(term.node.value, str):
        return term.node.value
    value = steady(term)
    return None if value is None else repr(value).removesuffix(".0")


def at_path(term: Term | None, path: str) -> Term | None:
    """The term for a number within a value, such as `.2` or `.loss.real`."""
    for key in path.split(".")[1:]:
        if isinstance(term, Items):
            term = term.under(key)
        elif term and key in ("real", "imag"):
            term = both_parts(term)[["real", "imag"].index(key)]
        else:
            return None
    return term


def _depth(term: Term) -> int:
    return 1 + _depth(term.parts[0]) if isinstance(term, Items) and term.parts else 0


def applied(node: ast.AST, function: Function | None, parts: Sequence[Term]) -> Term:
    """A function of terms. Arrays are matched by their last axis, as in NumPy."""
    if function is None or all(type(part) is Term for part in parts):
        return Term(node, function, parts)
    if function is same:
        return parts[0]
    if not any(isinstance(part, Items) for part in parts):
        return _complex(node, function, parts)
    depth = max(map(_depth, parts))
    arrays = [part for part in parts if _depth(part) == depth]
    length = max(len(array.parts) for array in arrays)
    if length > SHORT and any(inner.variable for part in parts for inner in part.within()):  # only a table may be long
        return Term(node, None, parts)
    if not depth or any(len(array.parts) not in (1, length) for array in arrays):
        return Term(node, None, parts)
    rows = ([part.parts[at % len(part.parts)] if part in arrays else part for part in parts] for at in range(length))
    return Items(node, parts=[applied(node, function, row) for row in rows])


def joined(node: ast.AST, function: Function, terms: Sequence[Term]) -> Term:
    """Such as their sum."""
    return reduce(lambda so_far, term: applied(node, function, [so_far, term]), terms)


def item(node: ast.AST, items: Items, index: Term) -> Term:
    """An index that differs from case to case stays a term."""
    if (key := key_of(index)) is not None:
        from_the_end = not items.keys and key.startswith("-") and key[1:].isdigit()
        found = items.under(str(len(items.parts) + int(key)) if from_the_end else key)
        return found or Term(node, None, [items, index])
    if items.keys or not items.parts:
        return Term(node, None, [items, index])
    if isinstance(index, Items):
        return Items(node, parts=[item(node, items, position) for position in index.parts])
    return applied(node, look_up, [index, *items.parts])


def both_parts(term: Term) -> Sequence[Term]:
    return term.parts if isinstance(term, Complex) else [term, number(0)]


def _complex(node: ast.AST, function: Function, parts: Sequence[Term]) -> Term:
    pairs = [both_parts(part) for part in parts]
    if function is np.abs:
        return Term(node, np.hypot, pairs[0])
    if function in (operator.add, operator.sub, operator.neg):
        return Complex(node, parts=[Term(node, function, side) for side in zip(*pairs, strict=True)])
    if function in (operator.mul, operator.truediv) and not isinstance(parts[1], Complex):
        return Complex(node, parts=[Term(node, function, [side, parts[1]]) for side in pairs[0]])
    if function is operator.mul and not isinstance(parts[0], Complex):
        return Complex(node, parts=[Term(node, function, [parts[0], side]) for side in pairs[1]])
    if function not in (operator.mul, operator.truediv, operator.pow, np.sqrt, np.exp, np.log, np.square):
        return Term(node, None, parts)

    def whole(*sides: Any) -> Any:
        return function(*(real + 1j * imaginary for real, imaginary in zip(sides[::2], sides[1::2], strict=True)))

    sides = [side for pair in pairs for side in pair]
    return Complex(
        node, parts=[Term(node, lambda *x: whole(*x).real, sides), Term(node, lambda *x: whole(*x).imag, sides)]
    )
