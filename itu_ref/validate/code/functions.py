"""The operators and functions that their statements may use. Each works elementwise, and NaN stands for unknown."""

import ast
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

Function = Callable[..., Any]


def same(x: Any, *_: Any) -> Any:
    return x


def _test(compare: Function) -> Function:
    """A truth value as a number, which is unknown if either side is."""
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, compare(a, b))


def choice(test: Any, then: Any, otherwise: Any) -> Any:
    return np.where(np.isnan(test), np.nan, np.where(test, then, otherwise))


def pick(position: Any, *items: Any) -> Any:
    """The item at a position, which counts from 0."""
    found: Any = np.nan
    for at, item in enumerate(items):
        found = np.where(position == at, item, found)
    return found


def look_up(position: Any, *cells: Any) -> Any:
    """As `pick`, where the position is an index that they wrote."""
    return pick(position, *cells)


def _not(x: Any) -> Any:
    return choice(x, 0.0, 1.0)


def _special(name: str) -> Function:
    def function(*arguments: Any) -> Any:
        from scipy import special  # it is slow to import, and seldom needed

        return getattr(special, name)(*arguments)

    return function


def _sind(degrees: Any) -> Any:
    """Exactly zero where it should be, as MATLAB's and SciPy's are."""
    return np.where(degrees % 180 == 0, 0.0, np.sin(np.radians(degrees)))


def _cosd(degrees: Any) -> Any:
    return np.where(degrees % 180 == 90, 0.0, np.cos(np.radians(degrees)))


def _rounded(x: Any, digits: Any) -> Any:
    return np.round(x * 10.0**digits) / 10.0**digits


def _root(x: Any, degree: Any) -> Any:
    return np.sign(x) * abs(x) ** (1 / degree)


BOTH, _EITHER = _test(np.logical_and), _test(np.logical_or)
OPERATORS: dict[type, Function] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Pow: operator.pow, ast.USub: operator.neg, ast.UAdd: same, ast.Not: _not, ast.Invert: _not,
    ast.Lt: _test(operator.lt), ast.LtE: _test(operator.le), ast.Gt: _test(operator.gt), ast.GtE: _test(operator.ge),
    ast.Eq: _test(operator.eq), ast.NotEq: _test(operator.ne), ast.And: BOTH, ast.BitAnd: BOTH, ast.Or: _EITHER,
    ast.BitOr: _EITHER, ast.FloorDiv: np.floor_divide, ast.Mod: np.mod,
}  # fmt: skip
# By their names in either language, and the number of their arguments.
_SPELLINGS: list[tuple[str, int, Function]] = [
    ("float float64 double array asarray asanyarray asfarray atleast_1d squeeze ravel list tuple", 1, same),
    ("copy deepcopy nan_to_num", 1, same), ("array asarray", 2, same),
    ("sqrt", 1, np.sqrt), ("exp", 1, np.exp), ("expm1", 1, np.expm1), ("square", 1, np.square), ("cbrt", 1, np.cbrt),
    ("log", 1, np.log), ("log10", 1, np.log10), ("log2", 1, np.log2), ("log1p", 1, np.log1p),
    ("exp10", 1, lambda x: 10.0**x), ("reciprocal", 1, lambda x: 1 / x), ("negative", 1, operator.neg),
    ("abs fabs absolute", 1, np.abs), ("radians deg2rad", 1, np.radians), ("degrees rad2deg", 1, np.degrees),
    ("sign", 1, np.sign), ("floor", 1, np.floor), ("ceil", 1, np.ceil), ("int fix trunc", 1, np.trunc),
    ("round around rint", 1, np.round), ("bool logical", 1, lambda x: choice(x, 1.0, 0.0)), ("logical_not", 1, _not),
    ("sin", 1, np.sin), ("cos", 1, np.cos), ("tan", 1, np.tan),
    ("sinh", 1, np.sinh), ("cosh", 1, np.cosh), ("tanh", 1, np.tanh),
    ("asin arcsin", 1, np.arcsin), ("acos arccos", 1, np.arccos), ("atan arctan", 1, np.arctan),
    ("sec", 1, lambda x: 1 / np.cos(x)), ("csc", 1, lambda x: 1 / np.sin(x)), ("cot", 1, lambda x: 1 / np.tan(x)),
    ("sind sindg", 1, _sind), ("cscd", 1, lambda x: 1 / np.sin(np.radians(x))),
    ("cosd cosdg", 1, _cosd), ("secd", 1, lambda x: 1 / np.cos(np.radians(x))),
    ("tand tandg", 1, lambda x: np.tan(np.radians(x))), ("cotd cotdg", 1, lambda x: 1 / np.tan(np.radians(x))),
    ("asind", 1, lambda x: np.degrees(np.arcsin(x))), ("acosd", 1, lambda x: np.degrees(np.arccos(x))),
    ("atand", 1, lambda x: np.degrees(np.arctan(x))), ("acot", 1, lambda x: np.arctan(1 / x)),
    ("db2pow", 1, lambda x: 10 ** (x / 10)), ("pow2db", 1, lambda x: 10 * np.log10(x)),
    ("db2mag", 1, lambda x: 10 ** (x / 20)), ("mag2db", 1, lambda x: 20 * np.log10(x)),
    *((name, 1, _special(name)) for name in ("erf", "erfc", "erfinv", "erfcinv", "gamma", "ndtr", "ndtri")),
    ("atan2 arctan2", 2, np.arctan2), ("atan2d", 2, lambda y, x: np.degrees(np.arctan2(y, x))),
    ("pow power float_power", 2, operator.pow), ("multiply times", 2, operator.mul), ("nthroot", 2, _root),
    ("divide true_divide rdivide", 2, operator.truediv), ("add plus", 2, operator.add),
    ("subtract minus", 2, operator.sub), ("mod", 2, np.mod), ("rem fmod", 2, np.fmod), ("copysign", 2, np.copysign),
    ("max maximum fmax", 2, np.maximum), ("min minimum fmin", 2, np.minimum), ("hypot", 2, np.hypot),
    ("logical_and", 2, BOTH), ("logical_or", 2, _EITHER), ("round around", 2, _rounded),
    ("log", 2, lambda x, base: np.log(x) / np.log(base)), ("where", 3, choice),
]  # fmt: skip
FUNCTIONS = {(name, count): function for names, count, function in _SPELLINGS for name in names.split()}
# Those that make one number of several, by the operation that joins two.
REDUCTIONS: dict[str, Function] = {
    "sum": operator.add, "fsum": operator.add, "nansum": operator.add, "prod": operator.mul, "max": np.maximum,
    "amax": np.maximum, "min": np.minimum, "amin": np.minimum, "all": BOTH, "any": _EITHER,
}  # fmt: skip
CONSTANTS = {"pi": np.pi, "inf": np.inf, "Inf": np.inf, "e": np.e}
