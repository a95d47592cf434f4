"""Names for the things that pass between the rooms."""

from typing import Any, TypeAlias

import mpmath
import numpy as np
import sympy
from numpy.typing import NDArray

Expr: TypeAlias = sympy.Basic  # a formula, or a part of one
Exact: TypeAlias = sympy.Expr  # a number with no rounding
Mpf: TypeAlias = mpmath.mpf
Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Given: TypeAlias = Any  # what a caller passed, before it is checked; or a result, in the caller's kind of container
Values: TypeAlias = Any  # inside a kernel: a number, or an array of them that broadcasts
