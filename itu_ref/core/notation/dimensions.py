"""The dimension check. It compares scales too (m against km), and rejects nodes it does not know."""

from fractions import Fraction

import sympy
from sympy.core.relational import Relational

from ..errors import DimensionError
from . import nodes
from .symbols import Constant, Option, Scale, Var
from .types import Expr
from .units import ONE, Unit, parse_unit, product

HOMOGENEOUS = "homogeneous"
DIMENSIONED = "dimensioned constants"
NUMERIC_FIT = "numeric fit"

# Function: the unit of each argument, and of the result.
_SIGNATURES = {
    **dict.fromkeys((sympy.exp, sympy.log, nodes.log10, nodes.Q, nodes.Qinv, nodes.Q2), ("1", "1")),
    **dict.fromkeys((sympy.gamma, sympy.uppergamma, sympy.floor), ("1", "1")),
    **dict.fromkeys((sympy.sin, sympy.cos, sympy.tan), ("rad", "1")),
    **dict.fromkeys((nodes.sind, nodes.cosd, nodes.tand, nodes.secd), ("deg", "1")),
    **dict.fromkeys((sympy.atan, sympy.acos, sympy.asin), ("1", "rad")),
    **dict.fromkeys((nodes.atand, nodes.acosd), ("1", "deg")),
}
_ALIKE = (sympy.Add, sympy.Abs, nodes.greater, nodes.lesser)
_LABELS = {"radian", "neper"}  # what a pure number may be called once it is a result


def _same(units: list[Unit | None], where: Expr) -> Unit | None:
    """The common unit. None is zero or infinity, which suit any unit."""
    known = [unit for unit in units if unit is not None]
    for unit in known[1:]:
        if unit != known[0]:
            raise DimensionError(f"{known[0]} meets {unit} in {where}")
    return known[0] if known else None


def _power(expr: Expr) -> Unit | None:
    base = unit_of(expr.base)
    _same([unit_of(expr.exp), ONE], expr)
    if base is None or base == ONE:
        return base
    exponent = nodes.exact(expr.exp)
    if not exponent.is_Rational:
        raise DimensionError(f"{base} is raised to a power that is not a fixed fraction in {expr}")
    return base ** Fraction(exponent.p, exponent.q)


def _product(units: list[Unit | None]) -> Unit | None:
    result = ONE
    for unit in units:
        if unit is None:
            return None
        result *= unit
    return result


def check_condition(expr: Expr) -> None:
    if isinstance(expr, nodes.Junction):
        for term in expr.args:
            check_condition(term)
    elif isinstance(expr, Relational):
        _same([unit_of(expr.lhs), unit_of(expr.rhs)], expr)
    elif isinstance(expr, nodes.Condition):
        unit_of(expr)
    elif expr is not sympy.true:
        raise DimensionError(f"{expr} is not a condition that the check knows")


def unit_of(expr: Expr) -> Unit | None:
    """The unit of an expression, or a DimensionError that names the part at fault."""
    kind = type(expr)
    if isinstance(expr, Var):
        return expr.meaning.unit
    if isinstance(expr, Option) or expr is sympy.pi or isinstance(expr, sympy.Rational):
        return ONE
    if isinstance(expr, Constant):
        unit = parse_unit(expr.unit_text)
        if isinstance(expr, Scale) and unit.dimension:
            raise DimensionError(f"{unit} is not a ratio of like units")
        return None if expr.exact == 0 and not expr.unit_text else unit
    if expr is sympy.oo or expr is sympy.nan:
        return None
    if kind in _ALIKE:
        return _same([unit_of(term) for term in expr.args], expr)
    if kind is sympy.Mul:
        return _product([unit_of(factor) for factor in expr.args])
    if kind is sympy.Pow:
        return _power(expr)
    if kind in _SIGNATURES:
        takes, gives = map(parse_unit, _SIGNATURES[kind])
        _same([takes, *map(unit_of, expr.args)], expr)
        return gives
    if kind is sympy.atan2:
        _same([unit_of(side) for side in expr.args], expr)
        return parse_unit("rad")
    if kind is sympy.Piecewise:
        for _, condition in expr.args:
            check_condition(condition)
        return _same([unit_of(value) for value, _ in expr.args], expr)
    if kind in (sympy.Integral, sympy.Sum):
        variable = _same([unit_of(end) for end in expr.limits[0]], expr)
        return _product([unit_of(expr.function), variable])
    if kind is sympy.Derivative:
        return _product([unit_of(expr.expr), *(symbol.meaning.unit**-n for symbol, n in expr.variable_count)])
    if kind is nodes.Root:
        unit_of(expr.args[0])
        return _same([unit_of(end) for end in expr.args[1:]], expr)
    if kind is nodes.Count:
        return ONE
    if kind is nodes.Item:
        _same([ONE, unit_of(expr.args[1])], expr)
        return unit_of(expr.args[0])
    if kind is nodes.Impulses:
        position = _same([unit_of(side) for side in expr.args[:2]], expr)
        return _product([unit_of(expr.args[2]), position**-1 if position else None])
    if isinstance(expr, nodes.Interpolate):
        _same([unit_of(side) for side in expr.args[:2]], expr)
        return unit_of(expr.args[2])
    if isinstance(expr, nodes.Call):
        for parameter, argument in zip(expr.callee.parameters, expr.args, strict=True):
            _same([parameter.meaning.unit, unit_of(argument)], expr)
        return unit_of(expr.callee.output)
    raise DimensionError(f"the check does not know {kind.__name__}, in {expr}")


def _check_fit(expr: Expr) -> None:
    """A fit takes plain numbers, but its angles, conditions and calls still have units."""
    kind = type(expr)
    if kind is sympy.Piecewise:
        for value, condition in expr.args:
            check_condition(condition)
            _check_fit(value)
    elif kind in (*_ALIKE, sympy.Mul, sympy.Pow, sympy.exp, sympy.log, nodes.log10):
        for argument in expr.args:
            _check_fit(argument)
    elif kind is sympy.Sum:
        _check_fit(expr.function)
    else:
        unit_of(expr)


def _unlabelled(unit: Unit) -> Unit:
    return product(tuple((name, power) for name, power in unit.names if name not in _LABELS))


def check(output: Var, expr: Expr, fit: bool = False) -> str:
    """The strictest class that `output = expr` belongs to."""
    if fit:
        _check_fit(expr)
        return NUMERIC_FIT
    if output.meaning.flag:
        check_condition(expr)
    else:
        found, wanted = unit_of(expr), output.meaning.unit
        if found is not None and found != wanted and not (found == ONE == _unlabelled(wanted)):
            raise DimensionError(f"{output} is declared in {wanted}, but its formula gives {found}")
    declared = any(c.unit_text and not isinstance(c, Option | Scale) for c in expr.atoms(Constant))
    return DIMENSIONED if declared else HOMOGENEOUS
