"""A record compiled for one set of arguments, edition and reading.

Which steps a method takes depends on which arguments the caller gave, so each such set gets a plan of its own, made on
first use and kept. A plan holds the graph, and runs it in two ways: on plain floats for a single case inside every
range, which is the quickest, and on NumPy arrays for everything else, errors and warnings included.
"""

import math
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from ..compiler.graph import BINDERS, Node, reachable
from ..compiler.lower import Missing, Setting, lower
from ..compiler.missing import explain_missing, first_lack
from ..compiler.primitives.forms import Function
from ..compiler.targets.arrays import ALL, share
from ..compiler.targets.scalars import MathPrinter
from ..errors import InputError, shorten
from ..notation.symbols import Var
from ..notation.types import Array, Given, Mask
from ..records import READINGS, Limit, MethodRecord, Record
from .blocks import Arrays, Runner, load_for_floats
from .inputs import convert
from .inputs.possible import check_possible

MAX_SAMPLES = 100_000


class Plan:
    def __init__(self, record: Record, given: Sequence[Var], setting: Setting) -> None:
        self.record, self.given, self.setting = record, tuple(given), setting
        self.lacking: Limit | None = None  # broken by the elements that need an argument which was left out
        try:
            self.program = lower(record, given, setting)
        except Missing:
            self._lower_in_part(explain_missing(record, given, setting))
        self.inputs = list(self.program.inputs.values())
        self.outputs = [self.program.result, *(node for _, node in self.program.limits)]
        self.runner = Runner(self.program.inputs)
        self._check_nothing_is_ignored()
        self.unused = self._unused()

    def _lower_in_part(self, message: str) -> None:
        try:
            self.program = lower(self.record, self.given, replace(self.setting, partial=True))
        except Missing:
            raise InputError(message) from None
        self.lacking = Limit(self.record.section.names, "", "", message, hard=True)
        self.program.limits.insert(0, (self.lacking, self.program.served))

    def _unused(self) -> str:
        """A warning for the arguments that cannot change the result, or an empty string."""
        meanings = {v.meaning: node in self.program.result.free for v, node in self.program.inputs.items()}
        idle = [meaning for meaning, counts in meanings.items() if not counts]
        if not idle:
            return ""
        names = f"{', '.join(m.argument for m in idle)} {'has' if len(idle) == 1 else 'have'}"
        used = ", ".join(meaning.argument for meaning in meanings if meaning not in idle) or "no argument"
        hints = "".join(f" {hint}" for hint in dict.fromkeys(m.idle for m in idle if m.idle))
        return f"{self.record.id}: {names} no effect on the result, which here comes from {used}.{hints}"

    def _check_nothing_is_ignored(self) -> None:
        needed = self.program.result.free
        for symbol, node in self.program.inputs.items():
            axis, companion = symbol.meaning.axis, self.record.inputs.get(symbol.meaning.companion)
            if companion and companion not in self.given:
                raise InputError(f"{self.record.id} needs {companion.meaning.heading} with {symbol.meaning.argument}.")
            group = [n for n, v in self.record.inputs.items() if v.meaning.axis == axis and v != symbol]
            is_alone = bool(group) and all(self.record.inputs[name] not in self.given for name in group)
            if axis and (node not in needed or (is_alone and isinstance(self.record, MethodRecord))):
                hint = f"it goes with {', '.join(group)}, and gives way to a value that is passed directly"
                raise InputError(f"{self.record.id} would ignore {symbol.meaning.argument}: {hint}.")

    @property
    def uses_maps(self) -> bool:
        return any(node.op == "grid" for node in reachable(self.outputs))

    @cached_property
    def exact(self) -> "Plan":
        """The same without closed forms, for golden values."""
        return Plan(self.record, self.given, replace(self.setting, fast=False))

    @cached_property
    def readable(self) -> "Plan":
        """The same for people to read: as exact, with powers as they are printed."""
        return Plan(self.record, self.given, replace(self.setting, fast=False, readable=True))

    @cached_property
    def _scalar(self) -> tuple[Function, list[tuple[str, float, float, tuple[str, ...]]]] | None:
        if any(v.meaning.axis or v.meaning.whole for v in self.given):
            return None
        if any(node.op in BINDERS for node in reachable(self.outputs)):
            return None
        meanings = [v.meaning for v in self.given]
        checks = [(m.argument, m.interval.low, m.interval.high, m.choices) for m in meanings]
        return load_for_floats(MathPrinter(self.outputs, self.inputs).kernel()), checks

    def scalar(self, arguments: Mapping[str, Given]) -> float | None:
        """The result for plain numbers inside every range. None sends anything else the general way."""
        if not self._scalar:
            return None
        kernel, checks = self._scalar
        values = []
        for name, low, high, choices in checks:
            value = arguments[name]
            if choices:
                value = choices.index(value) if type(value) is str and value in choices else None
            if not ((type(value) is int or isinstance(value, float)) and low <= value <= high):
                return None
            values.append(float(value))
        try:
            result, *inside = kernel(0, *values)
        except (ArithmeticError, ValueError):
            return None
        return result if all(inside) and math.isfinite(result) else None

    def arrays(self, arguments: Mapping[str, Given]) -> dict[Var, Array]:
        """Raw arguments as arrays, with sampled data in ascending order."""
        arrays = {v: convert.as_array(v.meaning, arguments[v.meaning.argument]) for v in self.given}
        return arrays | {v: arrays[v][order].astype(float) for v, order in self.sample_order(arrays).items()}

    def sample_order(self, arrays: Arrays) -> dict[Var, NDArray[np.intp]]:
        """Check each set of samples, and give the order that sorts it by its abscissae."""
        orders = {}
        for symbol in (v for v in self.given if v.meaning.axis):
            name, samples = symbol.meaning.argument, arrays[symbol]
            axis = self.record.inputs[symbol.meaning.axis]
            if samples.ndim != 1 or not axis.meaning.fewest <= len(samples) <= MAX_SAMPLES:
                raise InputError(f"{name} must be one row of {axis.meaning.fewest} to {MAX_SAMPLES} samples.")
            if axis not in arrays or arrays[axis].shape != samples.shape:
                raise InputError(f"{name} needs one sample for each of {axis.meaning.argument}.")
            if check_possible(symbol.meaning, samples):
                raise InputError(f"{name}[{np.argmax(np.isnan(samples))}] is NaN: leave that sample out.")
            if symbol == axis and len(np.unique(samples)) < len(samples):
                raise InputError(f"{name} has a value twice: each sample needs its own.")
            orders[symbol] = np.argsort(arrays[axis], kind="stable")
        return orders

    def shape(self, arrays: Arrays) -> tuple[int, ...]:
        shapes = {v.meaning.argument: np.shape(a) for v, a in arrays.items() if not v.meaning.axis and np.ndim(a)}
        try:
            return np.broadcast_shapes(*shapes.values())
        except ValueError:
            listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
            raise InputError(f"{self.record.id}: these shapes do not broadcast together: {listed}.") from None

    def undefined(self, arrays: Arrays, shape: tuple[int, ...]) -> Mask | None:
        """Refuse impossible input. Return where an input is NaN, or None if nowhere."""
        gaps = [np.isnan(a) for v, a in arrays.items() if not v.meaning.axis and check_possible(v.meaning, a)]
        if not gaps:
            return None
        mask = np.zeros(shape, dtype=bool)
        for gap in gaps:
            mask |= gap
        return mask

    def compute(self, outputs: Sequence[Node], arrays: Arrays) -> list[Array]:
        """Any nodes of the graph as full float arrays, with no checks."""
        shape = self.shape(arrays)
        full = [np.empty(shape) for _ in outputs]
        for place, results in self.runner.blocks(outputs, arrays, shape):
            for array, result in zip(full, results, strict=True):
                place(array)[...] = result
        return full

    def survey(self, arrays: Arrays) -> tuple[Array, dict[Limit | None, Mask]]:
        """The result, and where each limit is broken. The key None is for results that are not finite."""
        shape = self.shape(arrays)
        undefined = self.undefined(arrays, shape)
        values = np.empty(shape)
        limits = [*(limit for limit, _ in self.program.limits), None]
        broken: dict[Limit | None, Mask] = {}
        for place, (result, *inside) in self.runner.blocks(self.outputs, arrays, shape):
            place(values)[...] = result
            for limit, holds in zip(limits, [*inside, np.isfinite(result)], strict=True):
                if share(holds) != ALL:
                    if limit not in broken:
                        broken[limit] = np.zeros(shape, dtype=bool)
                    place(broken[limit])[...] = np.logical_not(holds)
        if undefined is not None:
            values[undefined] = np.nan
            for mask in broken.values():
                mask[undefined] = False
        return values, {limit: broken[limit] for limit in limits if limit in broken}


PLANS: dict[tuple[object, ...], Plan] = {}
MAX_DRAFTED_PLANS = 500  # there is no end to drafts, and a plan holds its buffers
_DRAFTED_KEYS: deque[tuple[object, ...]] = deque()


def plan_for(record: Record, names: Iterable[str], edition: int | None = None, reading: str = "intended") -> Plan:
    """The compiled form for a call that gives these arguments. It is made on first use."""
    checked, names = record.checked_edition(edition), tuple(names)
    if not isinstance(reading, str) or reading not in READINGS:
        raise InputError(f"reading = {shorten(reading)}: it must be one of {', '.join(READINGS)}.")
    key = (record, edition, reading, *names)
    if plan := PLANS.get(key):
        return plan
    plan = PLANS[key] = Plan(record, [record.argument(name) for name in names], Setting(checked, reading))
    if record.revision:
        _DRAFTED_KEYS.append(key)
        if len(_DRAFTED_KEYS) > MAX_DRAFTED_PLANS:
            PLANS.pop(_DRAFTED_KEYS.popleft(), None)
    return plan


def _optional(record: Record, symbol: Var, among: Iterable[Var], edition: int | None = None) -> bool:
    others = [other for other in among if other != symbol]
    return not first_lack(record, others, Setting(record.checked_edition(edition)))


@cache
def omissible(record: Record) -> set[str]:
    """The arguments that can be left out, given the others."""
    return {name for name, symbol in record.inputs.items() if _optional(record, symbol, record.arguments)}


def main_arguments(record: Record, edition: int | None = None) -> list[str]:
    """The arguments of the plainest full call: no measured data, no look-ups, no unused ones."""
    symbols = list(record.arguments)
    if isinstance(record, MethodRecord):
        symbols = [symbol for symbol in symbols if symbol not in record.alternatives]
    else:  # an equation inherits alternatives from what it calls, listed last
        for symbol in symbols[::-1]:
            if symbol.meaning.default is None and _optional(record, symbol, symbols, edition):
                symbols.remove(symbol)
    plan = plan_for(record, (symbol.meaning.argument for symbol in symbols), edition)
    read = {leaf for node in plan.outputs for leaf in node.free}
    return [v.meaning.argument for v, node in plan.program.inputs.items() if node in read]
