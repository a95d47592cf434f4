"""Elementary functions as plain arithmetic, so that machine code can work on several elements at once.

A loop that calls the C library runs one element at a time. Each of these is good to a few units of the last place,
and `power` to that times the size of its result's logarithm. Numba compiles them; they are not for Python to call.
"""

import math

import numpy as np

_ROUNDER = 1.5 * 2.0**52  # added to a number, it leaves the nearest integer in the low bits
# In two or three parts, so that a whole multiple of the first ones is exact.
_LN2 = (6.93147180369123816490e-01, 1.90821492927058770002e-10)
_HALF_PI = (1.57079632673412561417e00, 6.07710050630396597660e-11, 2.02226624879595063154e-21)
# Taylor series, the highest power first.
_EXPM1 = tuple(1 / math.factorial(n) for n in range(13, 0, -1))
_ATANH = tuple(1 / n for n in range(21, 0, -2))
_ATAN_LOW, _ATAN_HIGH = (tuple((-1) ** (n // 2) / n for n in range(top, top - 20, -2)) for top in (19, 39))
_SIN = tuple((-1) ** (n // 2) / math.factorial(n) for n in range(17, 0, -2))
_COS = tuple((-1) ** (n // 2) / math.factorial(n) for n in range(16, -1, -2))


def series(x: float, terms: tuple[float, ...]) -> float:
    total = 0.0
    for term in terms:
        total = total * x + term
    return total


def two_to_the(n: np.int32) -> float:
    return np.int64((n + 1023) << 52).view(np.float64)


def exp(x: float) -> float:
    x = -750.0 if x < -750 else 710.0 if x > 710 else x
    rounded = x / math.log(2) + _ROUNDER
    k, n = rounded - _ROUNDER, np.int32(np.float64(rounded).view(np.int64))
    r = x - k * _LN2[0] - k * _LN2[1]
    return (1 + r * series(r, _EXPM1)) * two_to_the(n >> 1) * two_to_the(n - (n >> 1))


def expm1(x: float) -> float:
    return x * series(x, _EXPM1) if abs(x) < 0.34 else exp(x) - 1


def log(x: float) -> float:
    is_tiny = x < 1e-300  # it may be subnormal
    bits = np.float64(x * 2.0**100 if is_tiny else x).view(np.int64)
    n = (bits - np.float64(math.sqrt(0.5)).view(np.int64)) >> 52
    m = np.int64(bits - (n << 52)).view(np.float64)  # from √½ to √2
    s = (m - 1) / (m + 1)
    value = (n - 100.0 * is_tiny) * math.log(2) + 2 * s * series(s * s, _ATANH)
    return value if 0 < x < math.inf else -math.inf if x == 0 else x if x > 0 else math.nan


def log10(x: float) -> float:
    return log(x) * (1 / math.log(10))


def power(x: float, y: float) -> float:
    size = 1.0 if y == 0 else exp(y * log(abs(x)))
    signed = size if y == 2 * np.floor(y / 2) else -size if y == np.floor(y) else math.nan
    return signed if x < 0 else size


def turned_sine(x: float, quarters: int) -> float:
    rounded = x * (2 / math.pi) + _ROUNDER
    k, n = rounded - _ROUNDER, np.float64(rounded).view(np.int64) + quarters
    r = x - k * _HALF_PI[0] - k * _HALF_PI[1] - k * _HALF_PI[2]
    value = series(r * r, _COS) if n & 1 else r * series(r * r, _SIN)
    return -value if n & 2 else value


def sin(x: float) -> float:
    return turned_sine(x, 0)


def cos(x: float) -> float:
    return turned_sine(x, 1)


def atan(x: float) -> float:
    size = abs(x)
    is_steep, is_flat = size > 1 + math.sqrt(2), size < math.sqrt(2) - 1
    above = -1.0 if is_steep else size if is_flat else size - 1
    below = size if is_steep else 1.0 if is_flat else size + 1
    t = above / below
    start = math.pi / 2 if is_steep else 0.0 if is_flat else math.pi / 4
    # In two halves, for a longer series would be left as a loop.
    fifth = t * t * t * t * t
    total = series(t * t, _ATAN_LOW) + fifth * fifth * fifth * fifth * series(t * t, _ATAN_HIGH)
    return math.copysign(start + t * total, x)


FUNCTIONS = (series, two_to_the, exp, expm1, log, log10, power, turned_sine, sin, cos, atan)
