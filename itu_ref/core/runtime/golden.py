"""Golden values: evaluated with mpmath at two precisions, and returned only if those agree.

Agreement proves nothing if both precisions lose the same small term, so lost_terms.py looks for that too.
"""

import threading
from collections.abc import Mapping, Sequence
from fractions import Fraction
from weakref import WeakKeyDictionary

import mpmath
import numpy as np

from ..compiler.graph import Node, reachable
from ..compiler.primitives.forms import from_fraction, mp
from ..compiler.targets.scalars import MpmathPrinter
from ..errors import InputError, PrecisionError, shorten
from ..notation.symbols import Meaning
from ..notation.types import Exact, Given, Mask, Mpf, Values
from ..records import Limit
from . import ranges
from .blocks import load
from .inputs import convert
from .lost_terms import Evaluation
from .plan import Plan

DEFAULT_DIGITS = 50
MAX_DIGITS = 1000
_GUARDS = (10, 16, 40, 100, 250)  # extra working digits, tried in turn until two agree
_MOST_EXTRA = 2000  # digits added to keep a small term in sight, beyond which we give up
_kernels: WeakKeyDictionary[Plan, dict[tuple[Node, ...], "_Kernel"]] = WeakKeyDictionary()
_lock = threading.RLock()  # guards `mp`, and mpmath's caches of constants, which are not thread-safe


def check_digits(digits: Given) -> int:
    if isinstance(digits, bool) or not isinstance(digits, int | np.integer) or not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"digits = {shorten(digits)}: it must be a whole number from 1 to {MAX_DIGITS}.")
    return int(digits)


def _exact_array(meaning: Meaning, value: Given) -> Values:
    if convert.is_masked(value) and not convert.is_quantity(value) and not meaning.choices:
        value = convert.unmasked(value)
    if convert.is_quantity(value):
        items = list(value) if np.ndim(value) else None
    else:
        items = list(value) if isinstance(value, list | tuple) or np.ndim(value) else None
    if items is None:
        single = value[()] if type(value) is np.ndarray else value
        return np.array(convert.as_exact(meaning, single), dtype=object)
    try:
        return np.stack([_exact_array(meaning, item) for item in items]) if items else np.array([], dtype=object)
    except ValueError as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{meaning.argument} = {shorten(value)}: it needs a regular array.") from None


def _to_mp(number: Exact) -> Mpf:
    if isinstance(number, np.ndarray | tuple):
        return [_to_mp(item) for item in number]
    if isinstance(number, Fraction) or number.is_Rational:
        return from_fraction(Fraction(number.numerator, number.denominator))
    return +mp.make_mpf(number.evalf(mp.dps + 5)._mpf_)


def _agree(a: Mpf, b: Mpf, digits: int) -> bool:
    if isinstance(a, bool) or not (mp.isfinite(a) and mp.isfinite(b)):
        return bool(a == b or (a != a and b != b))
    return bool(abs(a - b) <= abs(b) * mp.mpf(10) ** -(digits + 1))


class _Kernel:
    """Some nodes of a plan, as a function in mpmath."""

    def __init__(self, plan: Plan, outputs: tuple[Node, ...]) -> None:
        printer = MpmathPrinter(outputs, plan.inputs)
        source = printer.kernel()
        self.function, self.data, self.inputs = load(source), source.data, plan.inputs
        self.variables = {printer.name(node): node for node in reachable(outputs) if node.op != "const"}

    def run(self, point: Sequence[Exact]) -> tuple[list[Mpf], Evaluation]:
        """The outputs at the working precision, and all that was computed on the way."""
        data = [node.data if node.op == "grid" else _to_mp(node.data) for node in self.data]
        outputs, variables = self.function(data, 0, *map(_to_mp, point))
        computed = dict(zip(self.data, data, strict=True))
        computed |= {node: variables[name] for name, node in self.variables.items() if name in variables}
        return list(outputs), Evaluation(computed, dict(zip(self.inputs, point, strict=True)))


def _confirmed(kernel: _Kernel, point: Sequence[Exact], digits: int, extra: int = 0) -> list[Mpf] | None:
    """The outputs, once two precisions agree and neither has lost a term that matters. None if they never do."""
    previous: list[Mpf] = []
    for guard in _GUARDS:
        with mp.workdps(digits + extra + guard):
            values, evaluation = kernel.run(point)
            for i in range(1, len(previous)):  # an intermediate that shrinks with the precision is zero
                if abs(values[i]) < 1000 * mp.eps and not _agree(previous[i], values[i], 1):
                    previous[i] = values[i] = mp.zero
            is_agreed = bool(previous) and all(_agree(a, b, digits) for a, b in zip(previous, values, strict=True))
            if is_agreed or guard == _GUARDS[-1]:
                needed = evaluation.bits_needed() * 3 // 10  # in digits
                if needed > mp.dps:
                    return _confirmed(kernel, point, digits, needed) if needed <= _MOST_EXTRA else None
            if is_agreed:
                with mp.workdps(digits + 2):
                    return [v if isinstance(v, bool) else mpmath.mp.make_mpf((+v)._mpf_) for v in values]
        previous = values
    return None


def _at_point(plan: Plan, outputs: tuple[Node, ...], point: Sequence[Exact], digits: int) -> list[Mpf]:
    with _lock:
        kernels = _kernels.setdefault(plan, {})
        if outputs not in kernels:
            kernels[outputs] = _Kernel(plan, outputs)
        values = _confirmed(kernels[outputs], point, digits)
    if values is None:
        raise PrecisionError(f"{plan.record.id}: could not confirm {digits} digits; the result may be exactly zero.")
    return values


def evaluate(plan: Plan, arguments: Mapping[str, Given], digits: int, policy: str, steps: bool = False) -> list[Mpf]:
    """The result, followed on request by each intermediate. Arrays give arrays of `mpmath.mpf`."""
    digits, plan = check_digits(digits), plan.exact
    exact = {v: _exact_array(v.meaning, arguments[v.meaning.argument]) for v in plan.given}
    floats = {v: array.astype(float) for v, array in exact.items()}
    for symbol, order in plan.sample_order(floats).items():
        exact[symbol], floats[symbol] = exact[symbol][order], floats[symbol][order]
    shape = plan.shape(floats)
    undefined = plan.undefined(floats, shape)
    # What is impossible is refused before any slow integral is attempted on it.
    if any(limit.hard for limit, _ in plan.program.limits):
        ranges.enforce(plan, floats, plan.survey(floats)[1], "ignore")
    wanted = [plan.program.result, *(step.node for step in plan.program.intermediates if steps)]
    results = [np.full(shape, mpmath.nan, dtype=object) for _ in wanted]
    limits = dict(plan.program.limits if policy != "ignore" else ())
    broken: dict[Limit | None, Mask] = {limit: np.zeros(shape, dtype=bool) for limit in limits}
    broken[None] = np.zeros(shape, dtype=bool)
    for index in np.ndindex(shape):
        if undefined is not None and undefined[index]:
            continue
        point = [a if v.meaning.axis else np.broadcast_to(a, shape)[index] for v, a in exact.items()]
        values = _at_point(plan, (*wanted, *limits.values()), point, digits)
        for array, value in zip(results, values, strict=False):
            array[index] = value
        for mask, holds in zip(broken.values(), [*values[len(wanted) :], mpmath.isfinite(values[0])], strict=True):
            mask[index] = not holds
    if (blank := ranges.enforce(plan, floats, broken, policy)) is not None:
        results[0][blank] = mpmath.nan
    return [array[()] for array in results]
