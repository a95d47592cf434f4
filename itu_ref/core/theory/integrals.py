"""Confirm a stated integral with mpmath.

The integrals of turbulence have fractional powers at 0 and at infinity, and many wave without end. So the range is
cut at 1. A sixth power of the variable makes the fractional powers whole, and a wave is followed up the imaginary
axis, where it dies away.
"""

import cmath
from functools import cache

import mpmath
import sympy
from scipy.special import hankel1e, hankel2e

from ..errors import RecordError
from ..notation.types import Expr
from .formulas import Equality

DIGITS = 9
_SPARE_DIGITS = 80  # for integrands such as (1 - cos x)/x^(8/3), which cancel near their ends
_PARAMETERS = (0.3, 0.8)  # an integral with parameters is confirmed near each of these
_WAVES = (sympy.sin, sympy.cos, sympy.besselj)
_RISING, _FALLING = sympy.Function("rising"), sympy.Function("falling")


def _envelope(x: complex, sign: int) -> complex:
    """Hankel's function of order 1 and of either kind, without its wave. SciPy has no value for a huge argument."""
    if abs(x) > 1e8:
        return cmath.sqrt(2 / (cmath.pi * x)) * cmath.exp(-sign * 0.75j * cmath.pi)
    return complex(hankel1e(1, x) if sign > 0 else hankel2e(1, x))


_ENVELOPES = {"rising": lambda x: _envelope(complex(x), 1), "falling": lambda x: _envelope(complex(x), -1)}


def _smooth(body: Expr, x: Expr, power: int) -> float:
    """From 0 to 1 for a positive power, and from 1 to infinity for a negative one."""
    function = sympy.lambdify(x, body, [_ENVELOPES, "mpmath"])

    def transformed(u: mpmath.mpf) -> mpmath.mpf:
        with mpmath.workdps(_SPARE_DIGITS):
            return mpmath.re(function(u**power)) * abs(power) * u ** (power - 1)

    return float(mpmath.quad(transformed, [0, 0.5, 0.75, 1], method="gauss-legendre", maxdegree=4))


def _wavy_tail(body: Expr, x: Expr) -> float:
    """From 1 to infinity. Each wave is written in powers of exp(ix); negative powers mirror the positive ones."""
    wave = sympy.Dummy()
    in_powers = {
        sympy.cos(x): (wave + 1 / wave) / 2,
        sympy.sin(x): (wave - 1 / wave) / (2 * sympy.I),
        sympy.besselj(1, x): (_RISING(x) * wave + _FALLING(x) / wave) / 2,
    }
    terms = sympy.expand(body.xreplace(in_powers))
    rising = sum(terms.coeff(wave, power) * sympy.exp(sympy.I * power * x) for power in (1, 2))
    function = sympy.lambdify(x, rising, [_ENVELOPES, "mpmath"])
    upwards = mpmath.quad(
        lambda y: 1j * function(mpmath.mpc(1, y)), [0, 2, 8, 40], method="gauss-legendre", maxdegree=4
    )
    return _smooth(terms.coeff(wave, 0), x, -6) + 2 * float(upwards.real)


@mpmath.workdps(15)
def value_of(integral: Expr) -> float:
    """An integral that has no parameters."""
    (x, low, high), body = integral.limits[0], integral.function
    if low is -sympy.oo:  # only normal densities reach so far, and they have ended by 12
        return float(mpmath.quad(sympy.lambdify(x, body, "mpmath"), [-12, -4, 0, 4, 12], method="gauss-legendre"))
    if (low, high) != (0, sympy.oo):
        return float(mpmath.quad(sympy.lambdify(x, body, "mpmath"), [float(low), float(high)]))
    tail = _wavy_tail(body, x) if body.has(*_WAVES) else _smooth(body, x, -6)
    return _smooth(body, x, 6) + tail


def _point(symbols: set[Expr], near: float) -> dict[Expr, Expr]:
    return {symbol: sympy.Float(near * (1 + index / 7)) for index, symbol in enumerate(sorted(symbols, key=str))}


@cache
def confirm(stated: Equality) -> None:
    """Raise RecordError unless the integral on the left has the value on the right."""
    parameters = stated.left.free_symbols
    for near in _PARAMETERS if parameters else _PARAMETERS[:1]:
        point = _point(parameters, near)
        found, claimed = value_of(stated.left.xreplace(point)), float(stated.right.xreplace(point))
        if not abs(found - claimed) <= 10.0**-DIGITS * abs(claimed):
            raise RecordError(f"mpmath finds {found:.10g} for the integral that is stated as {claimed:.10g}")


def constant_ratio(integrand: Expr, stated: Expr) -> Expr:
    """The number by which an integrand differs from the stated one."""
    ratio = integrand / stated
    if ratio.is_number:
        return ratio
    try:
        first, *others = (float(ratio.xreplace(_point(ratio.free_symbols, near))) for near in (0.4, 0.9, 1.7))
    except TypeError:  # it still has an unknown function, or is complex
        raise RecordError("its integrand is not the stated one") from None
    if not all(abs(other - first) <= 1e-11 * abs(first) for other in others):
        raise RecordError("its integrand is not the stated one")
    return sympy.Integer(round(first)) if abs(first - round(first)) < 1e-12 * abs(first) else sympy.Float(first)
