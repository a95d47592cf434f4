"""The operations that make a line of a derivation from earlier ones.

Each is a pure function of its lines, and so is cached by their value. They do little more than a student would by
hand, for SymPy's `solve` and `simplify` are slow, and scramble a formula. Powers are multiplied out as if every base
were positive. Where that is untrue, the comparison of the last line with its record shows it.
"""

from collections.abc import Callable
from functools import lru_cache

import sympy
from sympy.core.function import AppliedUndef

from ..errors import RecordError
from ..notation import nodes
from ..notation.types import Expr
from .formulas import Equality, read, read_equality
from .integrals import confirm, constant_ratio, value_of

_NOISE = 1e-15  # of decimals
_cached = lru_cache(maxsize=4096)
_INVERSES = {
    sympy.exp: sympy.log,
    sympy.log: sympy.exp,
    nodes.log10: lambda exponent: 10**exponent,
    sympy.cos: sympy.acos,
    sympy.sin: sympy.asin,
    sympy.tan: sympy.atan,
    nodes.Q: nodes.Qinv,
}


def _power(base: Expr, exponent: Expr) -> Expr:
    if base.is_Float and abs(base - 1) < _NOISE:
        return sympy.S.One
    if base.is_Pow:
        return _power(base.base, base.exp * exponent)
    if base.is_Mul and not base.could_extract_minus_sign():
        return _product([_power(factor, exponent) for factor in base.args])
    return base**exponent


def _is_awkward(number: Expr) -> bool:
    """Whether it reads better as a decimal. Short fractions, powers of ten, π and √2 do not."""
    if number.is_Rational:
        return bool(number.q > 100 and 10**30 % number.q)
    if number.is_Pow and not number.exp.is_Integer:
        return not (number.base in (2, sympy.pi) and (2 * number.exp).is_Integer)
    return bool(number.has(sympy.Float, sympy.Add))


def _product(factors: list[Expr]) -> Expr:
    """Numbers are gathered into one decimal as soon as one of them is awkward."""
    product = sympy.Mul(*factors)
    numbers = [factor for factor in sympy.Mul.make_args(product) if factor.is_number and factor.is_real]
    if not any(map(_is_awkward, numbers)):
        return product
    others = [factor for factor in sympy.Mul.make_args(product) if factor not in numbers]
    coefficient = sympy.Mul(*numbers).evalf(17)
    if abs(abs(coefficient) - 1) < _NOISE:
        coefficient = sympy.sign(coefficient)
    return sympy.Mul(coefficient, *others)


def _exponential(exponent: Expr) -> Expr:
    """That of a multiple of a logarithm is a power."""
    for factor in sympy.Mul.make_args(exponent):
        if isinstance(factor, sympy.log) and not factor.is_number:
            return factor.args[0] ** (exponent / factor)
    return sympy.exp(exponent)


def _gathered(product: Expr) -> Expr:
    """SymPy leaves x**a * x**b as it is, unless a and b are numbers."""
    exponents: dict[Expr, Expr] = {}
    for base, exponent in (factor.as_base_exp() for factor in sympy.Mul.make_args(product)):
        exponents[base] = exponents.get(base, 0) + exponent
    return sympy.Mul(*(base**exponent for base, exponent in exponents.items()))


def _integral(body: Expr, limits: Expr) -> Expr:
    constant, varying = body.as_independent(limits[0], as_Add=False)
    return _product([constant, sympy.Integral(varying, limits)])


def _inner_integrals(integral: Expr) -> Expr:
    """SymPy folds nested integrals into one with several limits. The innermost come first."""
    result = tidy(integral.function)
    for limits in integral.limits:
        result = _integral(result, sympy.Tuple(*map(tidy, limits)))
    return result


@_cached
def tidy(expr: Expr) -> Expr:
    """Multiply out powers, take constants out of integrals, and carry out derivatives of known functions."""
    if not expr.args:
        return expr
    if isinstance(expr, sympy.Integral):
        return _inner_integrals(expr)
    if isinstance(expr, sympy.Derivative):
        return expr if isinstance(expr.expr, AppliedUndef) else tidy(expr.expr.diff(*expr.variables))
    arguments = [tidy(argument) for argument in expr.args]
    if expr.is_Pow:
        return _power(*arguments)
    if expr.is_Mul:
        return _product([_gathered(sympy.Mul(*arguments))])
    if isinstance(expr, sympy.exp):
        return _exponential(arguments[0])
    if isinstance(expr, sympy.log) and isinstance(arguments[0], sympy.exp):
        return arguments[0].args[0]
    if isinstance(expr, nodes.log10) and isinstance(arguments[0], sympy.exp):
        return _product([arguments[0].args[0], 1 / sympy.log(10)])
    return expr.func(*arguments)


def _on_both_sides(line: Equality, change: Callable[[Expr], Expr]) -> Equality:
    """A step that changes nothing has not used what it names."""
    changed = Equality(change(line.left), change(line.right))
    if changed == line:
        raise RecordError("it finds nothing to work on")
    return Equality(*map(tidy, changed))


def _replaced(expr: Expr, by: Equality) -> Expr:
    """A function such as `D(r)` is replaced whatever its argument."""
    if not (isinstance(by.left, AppliedUndef) and all(argument.is_Symbol for argument in by.left.args)):
        return expr.xreplace({by.left: by.right})
    return expr.replace(by.left.func, lambda *given: by.right.xreplace(dict(zip(by.left.args, given, strict=True))))


@_cached
def substitute(line: Equality, *others: Equality) -> Equality:
    """Put the right side of each of the others for its left."""
    for other in others:
        line = _on_both_sides(line, lambda side, other=other: _replaced(side, other))  # type: ignore[misc]
    return line


@_cached
def put(line: Equality, cases: tuple[str, ...]) -> Equality:
    """Take a special case, such as `h = 0`."""
    for case in map(read_equality, cases):
        line = _on_both_sides(line, lambda side, case=case: side.xreplace({case.left: case.right}))  # type: ignore[misc]
    return line


def _root_of_polynomial(difference: Expr, unknown: Expr) -> Expr:
    """Of a quadratic, it is the root that stays finite as the square's coefficient vanishes."""
    if not difference.is_polynomial(unknown):
        difference = sympy.together(difference).as_numer_denom()[0]
    if not difference.is_polynomial(unknown) or sympy.expand(difference.diff(unknown, 3)) != 0:
        raise RecordError("the unknown cannot be isolated")
    constant, linear, second = (difference.diff(unknown, order).xreplace({unknown: 0}) for order in range(3))
    if sympy.expand(second) == 0:
        return -constant / linear
    if linear.could_extract_minus_sign():
        constant, linear, second = -constant, -linear, -second
    return -2 * constant / (linear + sympy.sqrt(linear**2 - 2 * second * constant))


def _peeled(line: Equality, unknown: Expr) -> Equality:
    """Move the outermost operation on the unknown to the right side."""
    left, right = line
    if left.is_Add or left.is_Mul:
        rest, part = left.as_independent(unknown, as_Add=left.is_Add)
        if part != left:
            return Equality(part, right - rest if left.is_Add else right / rest)
    elif left.is_Pow and not left.exp.has(unknown):
        return Equality(left.base, _power(right, 1 / left.exp))
    elif left.func in _INVERSES:
        return Equality(left.args[0], _INVERSES[left.func](right))
    return Equality(unknown, _root_of_polynomial(left - right, unknown))


@_cached
def solve(line: Equality, wanted: str, negative: bool = False) -> Equality:
    """Isolate a symbol, or any part of the line. `negative` takes the other root of an even function."""
    target, unknown = read(wanted), sympy.Dummy()
    left, right = (side.xreplace({target: unknown}) for side in line)
    if not left.has(unknown):
        left, right = right, left
    if not left.has(unknown):
        raise RecordError(f"the line does not have {wanted}")
    line = Equality(left - right, sympy.S.Zero) if right.has(unknown) else Equality(left, right)
    while line.left != unknown:
        line = _peeled(line, unknown)
    return Equality(target, tidy(-line.right if negative else line.right))


@_cached
def differentiate(line: Equality, variable: str) -> Equality:
    """Both sides."""
    return _on_both_sides(line, lambda side: side.diff(read(variable)))


@_cached
def divide(line: Equality, divisor: str) -> Equality:
    """Both sides, term by term."""
    return _on_both_sides(line, lambda side: sympy.expand(side / read(divisor)))


@_cached
def multiply_out(line: Equality) -> Equality:
    """Remove brackets, and split logarithms of products."""
    return _on_both_sides(
        line, lambda side: sympy.expand(side.replace(nodes.log10, nodes.log10.definition), force=True)
    )


@_cached
def factorise(line: Equality) -> Equality:
    """Bring the right side over one denominator, and cancel."""
    return Equality(line.left, tidy(sympy.factor(line.right)))


@_cached
def collect(line: Equality, factor: str) -> Equality:
    """Write the right side as one term with the factor and one without, and cancel in each."""
    target, unknown = read(factor), sympy.Dummy()
    right = line.right.xreplace({target: unknown})
    if right.diff(unknown, 2) != 0 or not right.has(unknown):
        raise RecordError(f"the line is not linear in {factor}")
    without = right.xreplace({unknown: 0})
    return Equality(line.left, tidy(sympy.factor(right.diff(unknown)) * target + sympy.factor(without)))


@_cached
def take_part(line: Equality, name: str, imaginary: bool) -> Equality:
    """The real or the imaginary part of the right side, whose symbols are all real."""
    real = {symbol: sympy.Dummy(real=True) for symbol in line.right.free_symbols}
    real_part, imaginary_part = line.right.xreplace(real).as_real_imag()
    part = imaginary_part if imaginary else real_part
    return Equality(read(name), tidy(part.xreplace({dummy: symbol for symbol, dummy in real.items()})))


@_cached
def take_terms(line: Equality, name: str, having: str, lacking: str) -> Equality:
    """The part of an integral that comes from the terms with some symbols, or without them."""
    wanted, unwanted = (set(map(read, names.split())) for names in (having, lacking))
    (integral,) = line.right.atoms(sympy.Integral)
    terms = sympy.Add.make_args(sympy.expand_mul(integral.function))
    kept = [term for term in terms if all(map(term.has, wanted)) and not any(map(term.has, unwanted))]
    part = sympy.Integral(sympy.Add(*kept), *integral.limits)
    return Equality(read(name), tidy(line.right.xreplace({integral: part})))


def _each_integral(line: Equality, variable: Expr, change: Callable[[Expr], Expr]) -> Equality:
    """Of nested integrals, that over `variable` is taken first."""

    def is_wanted(node: Expr) -> bool:
        return isinstance(node, sympy.Integral) and variable in node.variables

    def changed(integral: Expr) -> Expr:
        others = list(integral.limits)
        own = others.pop(integral.variables.index(variable))
        if any(limits.has(variable) or own.has(limits[0]) for limits in others):
            raise RecordError("the order of the integrals cannot be changed")
        result = change(sympy.Integral(integral.function, own))
        return sympy.Integral(result, *others) if others else result

    return _on_both_sides(line, lambda side: side.replace(is_wanted, changed))


def _new_limit(new: Equality, old: Expr, limit: Expr) -> Expr:
    if limit in (0, sympy.oo):  # a factor before the variable is taken as positive
        return new.right.as_independent(old, as_Add=False)[1].xreplace({old: limit})
    return new.right.xreplace({old: limit})


@_cached
def change_variable(line: Equality, change: Equality, variable: str) -> Equality:
    """In the integrals over `variable`, turn to the one that `change` defines, such as `x = kappa*r`."""
    old = solve(change, variable)

    def transformed(integral: Expr) -> Expr:
        _, low, high = integral.limits[0]
        body = tidy(integral.function.xreplace({old.left: old.right}) * old.right.diff(change.left))
        limits = (_new_limit(change, old.left, limit) for limit in (low, high))
        for _ in range(2):  # a factor that has left a root may be common to the terms around it
            body = tidy(sympy.factor_terms(body, clear=False))
        return sympy.Integral(body, (change.left, *limits))

    return _each_integral(line, old.left, transformed)


def _antiderivative(term: Expr, variable: Expr) -> Expr:
    """Only of a derivative, a power, or an exponential, sine or cosine of a multiple. SymPy may search for minutes."""
    factor, varying = term.as_independent(variable, as_Add=False)
    if isinstance(varying, sympy.Derivative) and varying.variables == (variable,):
        return factor * varying.expr
    base, exponent = varying.as_base_exp()
    is_power = varying == 1 or (base == variable and exponent.is_number)
    is_wave = isinstance(varying, sympy.exp | sympy.sin | sympy.cos) and varying.args[0].diff(variable, 2) == 0
    if not (is_power or is_wave):
        raise RecordError("the integral is not elementary")
    return factor * sympy.integrate(varying, variable, conds="none")


@_cached
def integrate(line: Equality, variable: str) -> Equality:
    """Carry out the integrals over `variable`, which must be elementary."""

    def done(integral: Expr) -> Expr:
        symbol, low, high = integral.limits[0]
        terms = sympy.Add.make_args(sympy.expand_mul(integral.function))
        primitive = sympy.Add(*(_antiderivative(sympy.powsimp(term), symbol) for term in terms))
        return primitive.xreplace({symbol: high}) - primitive.xreplace({symbol: low})

    return _each_integral(line, read(variable), done)


@_cached
def integrate_numerically(line: Equality, variable: str) -> Equality:
    """Multiply out the integrand, and have mpmath do the integral of each term, which must be a plain number."""

    def done(integral: Expr) -> Expr:
        terms = sympy.Add.make_args(sympy.expand(integral.function, power_exp=False))
        parts = (term.as_independent(read(variable), as_Add=False) for term in terms)
        return sympy.Add(*(factor * value_of(sympy.Integral(rest, *integral.limits)) for factor, rest in parts))

    return _each_integral(line, read(variable), done)


@_cached
def look_up(line: Equality, known: str) -> Equality:
    """Use a stated integral, which mpmath confirms. The line's integrand may differ from it by a number."""
    stated = read_equality(known)
    confirm(stated)
    value = stated.right.evalf(17) if stated.right.has(sympy.gamma) and stated.right.is_number else stated.right

    def evaluated(integral: Expr) -> Expr:
        if integral.limits != stated.left.limits:
            raise RecordError("its integral has other limits than the stated one")
        return constant_ratio(integral.function, stated.left.function) * value

    return _each_integral(line, stated.left.limits[0][0], evaluated)


def _taylor(expr: Expr, small: Expr, order: int) -> Expr:
    terms = (expr.diff(small, n).xreplace({small: 0}) * small**n / sympy.factorial(n) for n in range(order + 1))
    return sympy.Add(*terms)


@_cached
def expand(line: Equality, quantities: str, order: int) -> Equality:
    """Taylor's series about 0, in all of the quantities together."""
    size = sympy.Dummy()
    scaled = {symbol: size * symbol for symbol in map(read, quantities.split())}
    return _on_both_sides(line, lambda side: _taylor(side.xreplace(scaled), size, order).xreplace({size: 1}))


@_cached
def expand_cosines(line: Equality, order: int) -> Equality:
    """Taylor's series of each cosine, for a small argument."""
    angle = sympy.Dummy()
    series = sympy.Lambda(angle, _taylor(sympy.cos(angle), angle, order))
    return _on_both_sides(line, lambda side: side.replace(sympy.cos, series))
