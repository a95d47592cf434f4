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
    """eˣ = 2ⁿ·eʳ, with n the whole number that leaves r smallest."""
    if x < -750:  # beyond these, the result is 0 or infinite all the same
        x = -750.0
    elif x > 710:
        x = 710.0
    rounded = x / math.log(2) + _ROUNDER
    k, n = rounded - _ROUNDER, np.int32(np.float64(rounded).view(np.int64))
    r = x - k * _LN2[0] - k * _LN2[1]
    return (1 + r * series(r, _EXPM1)) * two_to_the(n >> 1) * two_to_the(n - (n >> 1))


def expm1(x: float) -> float:
    return x * series(x, _EXPM1) if abs(x) < 0.34 else exp(x) - 1


def log(x: float) -> float:
    """ln x = n·ln 2 + ln m, with n read from the bits of the exponent."""
    if x < 1e-300:  # it may be subnormal, and so have no exponent to read
        scaled, shift = x * 2.0**100, 100.0
    else:
        scaled, shift = x, 0.0
    bits = np.float64(scaled).view(np.int64)
    n = (bits - np.float64(math.sqrt(0.5)).view(np.int64)) >> 52
    m = np.int64(bits - (n << 52)).view(np.float64)  # from √½ to √2
    s = (m - 1) / (m + 1)
    value = (n - shift) * math.log(2) + 2 * s * series(s * s, _ATANH)
    # Early returns would stay branches in the machine code, and halve its speed.
    outside = x if x > 0 else math.nan
    outside = -math.inf if x == 0 else outside
    return value if 0 < x < math.inf else outside


def log10(x: float) -> float:
    return log(x) * (1 / math.log(10))


def power(x: float, y: float) -> float:
    size = 1.0 if y == 0 else exp(y * log(abs(x)))
    if y == 2 * np.floor(y / 2):
        of_negative = size
    elif y == np.floor(y):
        of_negative = -size
    else:
        of_negative = math.nan
    return of_negative if x < 0 else size


def turned_sine(x: float, quarters: int) -> float:
    """The sine of x plus some quarter turns."""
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
    # The series gives the angle from the nearest of 90°, 0° and 45°.
    if size > 1 + math.sqrt(2):
        start, above, below = math.pi / 2, -1.0, size
    elif size < math.sqrt(2) - 1:
        start, above, below = 0.0, size, 1.0
    else:
        start, above, below = math.pi / 4, size - 1, size + 1
    t = above / below
    # In two halves, for a longer series would be left as a loop.
    fifth = t * t * t * t * t
    total = series(t * t, _ATAN_LOW) + fifth * fifth * fifth * fifth * series(t * t, _ATAN_HIGH)
    return math.copysign(start + t * total, x)


FUNCTIONS = (series, two_to_the, exp, expm1, log, log10, power, turned_sine, sin, cos, atan)
