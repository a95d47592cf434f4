"""Golden values: evaluated with mpmath at two precisions, and returned only if those agree."""

import threading
from collections.abc import Mapping, Sequence
from fractions import Fraction
from weakref import WeakKeyDictionary

import mpmath
import numpy as np

from ..compiler.graph import Node
from ..compiler.primitives.forms import Function, from_fraction, mp
from ..compiler.targets.scalars import MpmathPrinter
from ..errors import InputError, PrecisionError, shorten
from ..notation.symbols import Meaning
from ..notation.types import Exact, Given, Mask, Mpf, Values
from ..records import Limit
from . import ranges
from .blocks import load
from .inputs import convert
from .plan import Plan

DEFAULT_DIGITS = 50
MAX_DIGITS = 1000
_GUARDS = (10, 16, 40, 100, 250)  # extra working digits, tried in turn until two agree
_kernels: WeakKeyDictionary[Plan, dict[tuple[Node, ...], tuple[Function, list[Node]]]] = WeakKeyDictionary()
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


def _confirmed(plan: Plan, outputs: tuple[Node, ...], point: Sequence[Exact], digits: int) -> list[Mpf]:
    kernels = _kernels.setdefault(plan, {})
    if outputs not in kernels:
        source = MpmathPrinter(outputs, plan.inputs).kernel()
        kernels[outputs] = load(source), source.data
    kernel, leaves = kernels[outputs]
    previous: list[Mpf] = []
    for guard in _GUARDS:
        with mp.workdps(digits + guard):
            data = [node.data if node.op == "grid" else _to_mp(node.data) for node in leaves]
            values = list(kernel(data, 0, *map(_to_mp, point)))
            for i in range(1, len(previous)):  # an intermediate that shrinks with the precision is zero
                if abs(values[i]) < 1000 * mp.eps and not _agree(previous[i], values[i], 1):
                    previous[i] = values[i] = mp.zero
            if previous and all(_agree(a, b, digits) for a, b in zip(previous, values, strict=True)):
                with mp.workdps(digits + 2):
                    return [v if isinstance(v, bool) else mpmath.mp.make_mpf((+v)._mpf_) for v in values]
        previous = values
    raise PrecisionError(f"{plan.record.id}: could not confirm {digits} digits; the result may be exactly zero.")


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
        with _lock:
            values = _confirmed(plan, (*wanted, *limits.values()), point, digits)
        for array, value in zip(results, values, strict=False):
            array[index] = value
        for mask, holds in zip(broken.values(), [*values[len(wanted) :], mpmath.isfinite(values[0])], strict=True):
            mask[index] = not holds
    if (blank := ranges.enforce(plan, floats, broken, policy)) is not None:
        results[0][blank] = mpmath.nan
    return [array[()] for array in results]
