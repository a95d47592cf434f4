"""Calls of library functions that take whole lists or complex numbers, written out as arithmetic on their items."""

import ast
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .expressions import Term
from .functions import FUNCTIONS, REDUCTIONS, choice, same
from .items import Complex, Items, applied, both_parts, is_a_profile, joined, key_of, number, recorded, steady
from .program import SHORT

LOOK_UPS = ("interp", "interp1", "bisect", "bisect_left", "bisect_right", "searchsorted")  # these take whole tables


class Call(NamedTuple):
    node: ast.AST
    name: str
    arguments: Sequence[Term]
    keywords: Mapping[str, Term]


def _is_known(term: Term) -> bool:
    """Whether it has a value, and is no profile."""
    if type(term) is not Term:
        return all(map(_is_known, term.parts))
    return bool(np.isfinite(recorded(term)).any()) and not is_a_profile(term)


def listed(term: Term) -> Sequence[Term]:
    """The items of a list that is at hand. One number is a list of one."""
    if not _is_known(term):
        return ()
    return term.parts if isinstance(term, Items) else [term]


def _reduced(call: Call) -> Term | None:
    """Of a table, each column is reduced, unless the last axis is asked for."""
    rows, axis = call.arguments[0], call.keywords.get("axis")
    if isinstance(rows, Items) and axis and steady(axis) in (1, -1) and all(isinstance(r, Items) for r in rows.parts):
        each = [_reduced(call._replace(arguments=[row], keywords={})) for row in rows.parts]
        return Items(call.node, parts=[term or Term(call.node) for term in each])
    function = REDUCTIONS[call.name]
    takes_each = function in (np.maximum, np.minimum) and len(call.arguments) > 1
    items = call.arguments if takes_each else listed(call.arguments[0])
    if not items or len(items) > 3 * SHORT or "key" in call.keywords:
        return None
    return joined(call.node, function, items) if len(items) > 1 else applied(call.node, same, items)


def _dot(call: Call) -> Term | None:
    products = listed(applied(call.node, operator.mul, call.arguments[:2])) if len(call.arguments) > 1 else ()
    return joined(call.node, operator.add, products) if products else None


def _matrix_product(call: Call) -> Term | None:
    if all(isinstance(side, Items) for side in call.arguments):
        return _dot(call)
    return applied(call.node, operator.mul, call.arguments) if not any(map(is_a_profile, call.arguments)) else None


def _mean(call: Call) -> Term | None:
    items = listed(call.arguments[0])
    weights = listed(call.keywords["weights"]) if "weights" in call.keywords else [number(1) for _ in items]
    total = _dot(call._replace(arguments=[Items(call.node, parts=items), Items(call.node, parts=weights)]))
    if not (total and weights):
        return None
    return applied(call.node, operator.truediv, [total, joined(call.node, operator.add, weights)])


def _polynomial(call: Call) -> Term | None:
    match call.arguments:
        case [Items() as coefficients, x]:
            highest_first = list(coefficients.parts)
        case [x, Items() as coefficients]:  # as numpy.polynomial has them
            highest_first = list(reversed(coefficients.parts))
        case _:
            return None
    found = None
    for coefficient in highest_first:
        so_far = applied(call.node, operator.mul, [found, x]) if found else None
        found = applied(call.node, operator.add, [so_far, coefficient]) if so_far else coefficient
    return found


def _selected(call: Call) -> Term | None:
    match call.arguments:
        case [Items() as tests, Items() as values, *default] if len(tests.parts) == len(values.parts):
            found = default[0] if default else call.keywords.get("default", number(0))
            for test, value in zip(reversed(tests.parts), reversed(values.parts), strict=True):
                found = applied(call.node, choice, [test, value, found])
            return found
    return None


def _interpolated(call: Call) -> Term | None:
    """Along straight lines. Beyond the table NumPy holds its ends, and MATLAB gives NaN or carries the lines on."""
    match call.arguments:
        case [x, Items() as knots, Items() as heights] if call.name == "interp":
            pass
        case [Items() as knots, Items() as heights, x, *_] if call.name == "interp1":
            pass
        case _:
            return None
    if len(knots.parts) != len(heights.parts) or len(knots.parts) < 2:
        return None
    table = np.array([[steady(cell) for cell in side.parts] for side in (knots, heights)], dtype=float)
    if np.isnan(table).any():
        return None
    xs, ys = table[:, np.argsort(table[0])]
    if call.name == "interp":
        return applied(call.node, lambda x: np.interp(x, xs, ys), [x])
    if len(call.arguments) < 5:
        return applied(call.node, lambda x: np.interp(x, xs, ys, np.nan, np.nan), [x])
    slopes = np.diff(ys) / np.diff(xs)

    def carried_on(x: np.ndarray) -> np.ndarray:
        return np.interp(x, xs, ys) + slopes[0] * np.minimum(x - xs[0], 0) + slopes[-1] * np.maximum(x - xs[-1], 0)

    return applied(call.node, carried_on, [x])


def _position(call: Call) -> Term | None:
    """Where a number would go in a sorted table."""
    if len(call.arguments) != 2 or not isinstance(edges := call.arguments[0], Items):
        return None
    table, side = np.array([steady(edge) for edge in edges.parts], dtype=float), call.keywords.get("side")
    is_right = call.name in ("bisect", "bisect_right") or (side is not None and key_of(side) == "right")

    def position(x: np.ndarray) -> np.ndarray:
        return np.where(np.isnan(x), np.nan, np.searchsorted(table, x, "right" if is_right else "left"))

    return None if np.isnan(table).any() else applied(call.node, position, call.arguments[1:])


def _counted(call: Call) -> Term | None:
    ends = [end for end in map(steady, call.arguments) if end is not None]
    match call.name, ends:
        case _ if len(ends) < len(call.arguments):
            return None
        case "colon", [first, last]:
            first, stop, step = first, last + 0.5, 1.0
        case "colon", [first, step, last]:
            stop = last + step / 2
        case _, [stop]:
            first, step = 0.0, 1.0
        case _, [first, stop]:
            step = 1.0
        case _, [first, stop, step]:
            pass
        case _:
            return None
    if not step or abs((stop - first) / step) > SHORT:
        return None
    return Items(call.node, parts=[number(x) for x in np.arange(first, stop, step).tolist()])


def _rearranged(call: Call) -> Term | None:
    node, lists = call.node, [argument.parts for argument in call.arguments if isinstance(argument, Items)]
    if not lists or not isinstance(first := call.arguments[0], Items):
        return None
    keys = [Term(ast.Constant(key)) for key in first.keys]
    match call.name:
        case "len" | "numel" | "length":
            return Term(node, number=float(len(first.parts)))
        case "values":
            return Items(node, parts=first.parts)
        case "reversed" | "flip" | "fliplr":
            return Items(node, parts=first.parts[::-1])
        case "items":
            lists = [keys, first.parts]
        case "enumerate":
            lists = [[number(at) for at in range(len(first.parts))], first.parts]
    return Items(node, parts=[Items(node, parts=row) for row in zip(*lists, strict=False)])


def _of_complex(call: Call) -> Term | None:
    node, first = call.node, call.arguments[0]
    if isinstance(first, Items):
        return None
    real, imaginary = both_parts(first)
    match call.name:
        case "real":
            return applied(node, same, [real])
        case "imag":
            return applied(node, same, [imaginary])
        case "angle" | "phase":
            return applied(node, np.arctan2, [imaginary, real])
        case "complex":
            return Complex(node, parts=call.arguments) if len(call.arguments) == 2 else applied(node, same, [first])
    return Complex(node, parts=[real, applied(node, operator.neg, [imaginary])])


def _filled(call: Call) -> Term | None:
    """An array of one value. It may be of any length, since its recipe need only fit."""
    if call.name.startswith("full"):
        return applied(call.node, same, call.arguments[1:2]) if len(call.arguments) > 1 else None
    return Term(call.node, number=1.0 if call.name.startswith("ones") else 0.0)


_SPELLINGS: dict[str, Callable[[Call], Term | None]] = {
    " ".join(REDUCTIONS): _reduced, "dot inner vdot": _dot, "matmul": _matrix_product, "mean average": _mean,
    "polyval": _polynomial, "bisect bisect_left bisect_right searchsorted": _position,
    "select": _selected, "interp interp1": _interpolated, "range arange colon": _counted,
    "len numel length values items reversed flip fliplr enumerate zip": _rearranged,
    "real imag angle phase complex conj conjugate": _of_complex,
    "zeros ones zeros_like ones_like full full_like": _filled,
}  # fmt: skip
_READERS = {name: reader for names, reader in _SPELLINGS.items() for name in names.split()}


def term_of(call: Call) -> Term | None:
    """None for a function that we do not know, or cannot work out on these arguments."""
    if call.name in ("dict", "SimpleNamespace") and not call.arguments:
        return Items(call.node, parts=list(call.keywords.values()), keys=list(call.keywords))
    if call.name == "clip" and call.arguments:
        return _clipped(call)
    if function := FUNCTIONS.get((call.name, len(call.arguments))):
        return applied(call.node, function, call.arguments)
    return _READERS[call.name](call) if call.name in _READERS and call.arguments else None


def _clipped(call: Call) -> Term:
    """Either limit may be None, or be given by name."""
    found, *given = call.arguments
    limits = {**dict(zip(("min", "max"), given, strict=False)), **call.keywords}
    for name, function in (("min", np.maximum), ("max", np.minimum)):
        limit = limits.get(name) or limits.get(f"a_{name}")
        if limit and not (isinstance(limit.node, ast.Constant) and limit.node.value is None):
            found = applied(call.node, function, [found, limit])
    return found
